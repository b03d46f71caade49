//! Answers of which many are right: a δ, a direction, a line in space, a measured value.

use super::judge::Judge;
use super::judgement::{Judgement, Standing};
use super::meanings::with_each_sign;
use super::offered::{Chain, Clause, Item, Offered};
use super::sets::Excess;
use crate::algebra::simplify::{order_in, sign_in};
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Side, defined, optional};
use crate::kernel::number::{Number, Sign, Truth};
use crate::language::failure::{Done, Failure};
use crate::language::notation::Prose;
use crate::questions::{Closeness, Desk, Ray, Task};
use crate::real::limits::{Approach, limit};
use crate::real::solve::{Comparison, Point, Region, Verdict, compare};

/// Whether two written expressions are shown to be equal.
fn are_equal(desk: &mut Desk, [left, right]: [Id; 2]) -> Done<bool> {
    let comparison = Comparison { left, right, scope: Region::Common };
    Ok(compare(desk.algebra, &desk.context, comparison)?.is_equal() == Truth::Yes)
}

fn are_parallel(desk: &mut Desk, first: &[Id], second: &[Id]) -> Done<bool> {
    for (one, other) in (0..first.len()).flat_map(|one| (0..one).map(move |other| (one, other))) {
        let products = [[first[one], second[other]], [first[other], second[one]]];
        let products = products.map(|factors| desk.algebra.product(&factors));
        if !are_equal(desk, products)? {
            return Ok(false);
        }
    }
    Ok(first.len() == second.len())
}

/// The coordinates of a line that is given as `(x - 1)/6 = (y - 2)/3 = (z - 3)/2`.
fn symmetric_form(desk: &mut Desk, ray: &Ray, offered: &Offered) -> Done<Option<Ids>> {
    let [Clause { item: Item::Chain(chain), .. }] = &offered.clauses[..] else { return Ok(None) };
    let mut coordinates = Ids::new();
    for &var in &ray.variables {
        let side = chain.sides().into_iter().find(|&own| desk.algebra.variables(own)[..] == [var]);
        let Some(side) = side.map(|own| desk.algebra.tidy(own)).transpose()? else {
            return Ok(None);
        };
        let Some([start, slope]) = desk.algebra.linear(side, var)? else { return Ok(None) };
        coordinates.push(desk.algebra.fill("(u - v)/w", &[ray.parameter, start, slope])?);
    }
    Ok(Some(coordinates))
}

impl Judge {
    /// Whether a written inequality in ε keeps the function within ε, as tried with a small one.
    pub(super) fn keeps_within(
        &self,
        desk: &mut Desk,
        closeness: Closeness,
        line: Id,
    ) -> Done<Judgement> {
        let Approach { var, point, side } = closeness.approach;
        let is_pole = desk.algebra.has(closeness.limit, Features::INFINITY);
        let tolerance = desk.algebra.integer(1000);
        let tolerance =
            if is_pole { tolerance } else { desk.algebra.instantiate("1/u", &[tolerance]) };
        let template = match side {
            Side::Both => "0 < abs(u - v) and abs(u - v) < 1/4",
            Side::Left => "0 < v - u and v - u < 1/4",
            Side::Right => "0 < u - v and u - v < 1/4",
        };
        let (near, goal) =
            (desk.algebra.instantiate(template, &[var, point]), closeness.goal(desk, tolerance));
        let line = desk.algebra.substitute(line, &[(closeness.tolerance, tolerance)]);
        let within = desk.algebra.all(&[line, near]);
        Ok(match self.comparer(Default::default()).excess(desk, within, goal)? {
            Excess::None { .. } => Judgement::aside("that keeps it near enough"),
            Excess::Some(_) => Judgement::wrong(Prose::new(
                "That does not keep the function within {}.",
                &[closeness.tolerance],
            )),
            Excess::Unknown => Judgement::on_answer(Verdict::Undecided),
        })
    }

    /// A lone formula on the way to a limit in space is the function, or what that is along the last path.
    pub(super) fn in_space(&self, desk: &mut Desk, offered: &Offered) -> Done<Option<Judgement>> {
        let (Task::LimitInSpace, [Clause { item: Item::Chain(chain), .. }]) =
            (self.problem.solved.task, &offered.clauses[..])
        else {
            return Ok(None);
        };
        let (line, subject) = (chain.values[0], self.problem.subject);
        let path = self.entries.last().and_then(|entry| entry.case);
        if let Some(path) = path.filter(|_| chain.names.is_empty()) {
            let clause = |item| Clause { item, ..offered.clauses[0].clone() };
            let each = desk.algebra.conjuncts(path).into_iter().map(|own| {
                clause(Item::Chain(Chain { names: Ids::new(), values: desk.algebra.parts(own) }))
            });
            let both = Offered {
                clauses: each.chain([offered.clauses[0].clone()]).collect(),
                ..offered.clone()
            };
            if let Some(judgement) = self.along_a_path(desk, &both)?.filter(Judgement::is_accepted)
            {
                let is_answer = self.problem.value().is_some() && desk.algebra.is_constant(line);
                return Ok(Some(judgement).filter(|_| !is_answer));
            }
        }
        let is_formula = chain.sides().len() == 1
            && !desk.algebra.is_constant(line)
            && self.problem.names_in(desk, line).is_empty();
        let is_other = is_formula && !are_equal(desk, [subject, line])?;
        Ok(is_other.then(|| Judgement::wrong("That is not the same function.".into())))
    }

    /// Any δ does that is positive and never above the greatest. That is tried for a range of ε.
    pub(super) fn some_delta(
        &self,
        desk: &mut Desk,
        closeness: Closeness,
        answer: Id,
    ) -> Done<Judgement> {
        let letter = closeness.tolerance;
        if desk.algebra.variables(answer).iter().any(|&own| own != letter) {
            return Ok(Judgement::wrong(Prose::new(
                "δ may depend on {}, and on nothing else.",
                &[letter],
            )));
        } else if let Some(right) = self.problem.value()
            && desk.algebra.tidy(right)? == desk.algebra.tidy(answer)?
        {
            return Ok(Judgement::right(true));
        }
        let powers =
            [0, -1, 1, -2, 2, -4, 4, -9, 9, -40, 40].map(|power| Number::integer(10).pow(power));
        for number in powers
            .into_iter()
            .chain([2, 3, 5, 7, 30].map(Number::integer))
            .chain([2, 3, 5].map(|own| Number::ratio(1, own)))
        {
            let tolerance = desk.algebra.constant(number);
            let given = defined(desk.at(&[(letter, tolerance)]).value(answer))?;
            let is_positive =
                given.map(|own| sign_in(desk.algebra, &desk.context, own)).transpose()?
                    == Some(Sign::Positive);
            let Some(given) = given.filter(|_| is_positive) else {
                return Ok(Judgement::wrong(Prose::new(
                    "For {} = {}, that is no positive number.",
                    &[letter, desk.algebra.written(tolerance)],
                )));
            };
            if let Some(greatest) = optional(closeness.greatest_delta(desk, tolerance))?.flatten()
                && order_in(desk.algebra, &desk.context, given, greatest)?.is_gt()
            {
                let words = Prose::new(
                    "For {} = {}, that δ is too large.",
                    &[letter, desk.algebra.written(tolerance)],
                );
                return Ok(Judgement::wrong(words));
            }
        }
        Ok(Judgement::right(false))
    }

    /// Any positive multiple of a vector has its direction.
    pub(super) fn some_direction(&self, desk: &mut Desk, offered: &Offered) -> Done<Judgement> {
        let (wanted, given) = (self.wanted_values(), offered.formulas());
        let products: Ids = wanted
            .iter()
            .zip(&given)
            .map(|(&own, &other)| desk.algebra.product(&[own, other]))
            .collect();
        let dot = desk.algebra.sum(&products);
        let size = desk.algebra.call(Func::Abs, dot);
        let is_right = given.len() == wanted.len()
            && are_parallel(desk, &wanted, &given)?
            && are_equal(desk, [dot, size])?
            && !are_equal(desk, [dot, Id::ZERO])?;
        Ok(if is_right {
            Judgement::right(true)
        } else {
            Judgement::wrong("That is not the gradient's direction.".into())
        })
    }

    /// A line in space may start from any of its points, and be run along at any speed.
    pub(super) fn some_ray(
        &self,
        desk: &mut Desk,
        ray: &Ray,
        offered: &Offered,
    ) -> Done<Judgement> {
        let given = symmetric_form(desk, ray, offered)?.unwrap_or_else(|| offered.formulas());
        let all = desk.algebra.sum(&given);
        let mut letters = desk.algebra.variables(all);
        letters.retain(|&mut own| {
            own == ray.parameter
                || !ray.coordinates.iter().any(|&right| desk.algebra.contains(right, own))
        });
        let (&[parameter], true) = (&letters[..], given.len() == ray.coordinates.len()) else {
            return Ok(Judgement::wrong(
                "Give each coordinate in one parameter, as in `(1 + 2*t, t, 3)`.".into(),
            ));
        };
        let (mut offsets, mut own_steps, mut steps) = (Ids::new(), Ids::new(), Ids::new());
        for (&own, &right) in given.iter().zip(&ray.coordinates) {
            let [own, right] = [desk.algebra.tidy(own)?, desk.algebra.tidy(right)?];
            let (Some([from, own_step]), Some([start, step])) = (
                desk.algebra
                    .linear(own, parameter)?
                    .or(Some([own, Id::ZERO]).filter(|_| !desk.algebra.contains(own, parameter))),
                desk.algebra.linear(right, ray.parameter)?.or(Some([right, Id::ZERO])),
            ) else {
                return Ok(Judgement::wrong("That is not a straight line.".into()));
            };
            offsets.push(desk.algebra.subtract(from, start)?);
            own_steps.push(own_step);
            steps.push(step);
        }
        Ok(
            if own_steps.iter().all(|&own| own == Id::ZERO)
                || !are_parallel(desk, &own_steps, &steps)?
            {
                Judgement::wrong("That line has another direction.".into())
            } else if !are_parallel(desk, &offsets, &steps)? {
                Judgement::wrong("That line has the right direction, but misses the point.".into())
            } else {
                Judgement::right(true)
            },
        )
    }

    /// `value ± uncertainty`, each right to the last place that the uncertainty is given to.
    pub(super) fn some_measure(
        &self,
        desk: &mut Desk,
        uncertainty: Id,
        line: Id,
        offered: &Offered,
    ) -> Done<Judgement> {
        let (&[high, low], Some(value)) = (&with_each_sign(desk, line)?[..], self.problem.value())
        else {
            return Ok(Judgement::wrong(
                "Give the value with its uncertainty, as in `9.8 ± 0.1`.".into(),
            ));
        };
        let given = [
            desk.algebra.fill("(u + v)/2", &[high, low])?,
            desk.algebra.fill("abs(u - v)/2", &[high, low])?,
        ];
        let Some(spread) = desk.algebra.number(given[1]).cloned().filter(Number::is_positive)
        else {
            return Ok(Judgement::wrong("Give the uncertainty as a decimal.".into()));
        };
        let typed = offered.digits.iter().find(|own| own.value == spread && own.places > 0);
        let mut unit = Number::integer(10)
            .pow(-(typed.map(|own| own.places).or(spread.decimal_places()).unwrap_or(0) as i64));
        while typed.is_none() && (&spread / &(&unit * &Number::integer(10))).is_integer() {
            unit = &unit * &Number::integer(10);
        }
        let half = desk.algebra.constant(&unit * &Number::HALF);
        for (own, (right, name)) in
            given.into_iter().zip([(value, "value"), (uncertainty, "uncertainty")])
        {
            let gap = desk.algebra.fill("abs(u - v)", &[own, right])?;
            if !desk.algebra.is_numeric(gap)
                || order_in(desk.algebra, &desk.context, gap, half)?.is_gt()
            {
                return Ok(Judgement::wrong(format!("Look again at the {name}.").into()));
            }
        }
        let mut digits = Vec::new();
        for (number, count) in [(value, 6), (uncertainty, 3)] {
            let point = desk
                .algebra
                .tidy(number)
                .and_then(|own| Point::with_digits(desk.algebra, own, count))?;
            digits.extend(point.decimal().map(ToString::to_string));
        }
        Ok(Judgement::right(false).rounded(Some(format!("it is {}", digits.join(" ± ")).into())))
    }

    /// A line on the way to a limit at the origin, with `r` and `θ` in terms of the two variables.
    pub(super) fn out_of_polar_form(&self, desk: &mut Desk, offered: &Offered) -> Offered {
        let (Task::LimitInSpace, &[(x, Id::ZERO), (y, Id::ZERO)]) =
            (self.problem.solved.task, &self.problem.arguments.point[..])
        else {
            return offered.clone();
        };
        let algebra = &mut *desk.algebra;
        let (radius, length) =
            (algebra.variable("r"), algebra.instantiate("sqrt(u^2 + v^2)", &[x, y]));
        let mut pairs = vec![(radius, length)];
        for name in ["θ", "theta", "t"] {
            let angle = algebra.variable(name);
            for (func, side) in [(Func::Cos, x), (Func::Sin, y)] {
                pairs.push((algebra.call(func, angle), algebra.div(side, length)));
            }
        }
        pairs.retain(|_| ![x, y].contains(&radius));
        offered.map(&mut |formula| match algebra.node(formula) {
            Node::Limit { body, var, .. } if var == radius => algebra.substitute(body, &pairs),
            _ => algebra.substitute(formula, &pairs),
        })
    }

    /// A line such as `along y = x, 1/2`, on the way to a limit in several variables.
    pub(super) fn along_a_path(
        &self,
        desk: &mut Desk,
        offered: &Offered,
    ) -> Done<Option<Judgement>> {
        let (point, mut path, mut claims) = (&self.problem.arguments.point, Vec::new(), Ids::new());
        for clause in offered
            .clauses
            .iter()
            .filter(|_| matches!(self.problem.solved.task, Task::LimitInSpace))
        {
            match &clause.item {
                Item::Chain(chain)
                    if let [var, value] = chain.sides()[..]
                        && self.problem.variables.contains(&var) =>
                {
                    path.push((var, value))
                }
                Item::Chain(chain) => claims.extend(chain.values.iter().copied()),
                _ => return Ok(None),
            }
        }
        let is_change_of_letters =
            path.iter().any(|&(var, value)| desk.algebra.contains(value, var));
        let mut free = point.iter().filter(|own| path.iter().all(|fixed| fixed.0 != own.0));
        let (Some(&(var, place)), None, false) =
            (free.next(), free.next(), path.is_empty() || is_change_of_letters)
        else {
            return Ok(None);
        };
        let approach = Approach { var, point: desk.algebra.tidy(place)?, side: Side::Both };
        let end = |desk: &mut Desk, formula: Id| {
            let body = desk.algebra.substitute(formula, &path);
            Ok::<_, Failure>(limit(desk.algebra, &desk.context, body, approach)?.value)
        };
        for &(other, its_place) in point {
            let wanted = desk.algebra.tidy(its_place)?;
            if end(desk, other)? != Some(wanted) {
                return Ok(Some(Judgement::wrong("That path does not go to the point.".into())));
            }
        }
        let right = end(desk, self.problem.subject)?;
        for claim in claims {
            let claim = self.problem.worked_out(desk, claim, &self.meanings(desk))?;
            let is_right = match (end(desk, claim)?, right) {
                (Some(own), Some(right)) => own == right || are_equal(desk, [own, right])?,
                (own, right) => own == right,
            };
            if !is_right {
                return Ok(Some(Judgement::wrong(
                    "That is not what it tends to along that path.".into(),
                )));
            }
        }
        let equations: Ids =
            path.iter().map(|&(var, value)| desk.algebra.equation(var, value)).collect();
        Ok(Some(Judgement {
            standing: Standing::Case(desk.algebra.all(&equations)),
            ..Judgement::right(true)
        }))
    }
}
