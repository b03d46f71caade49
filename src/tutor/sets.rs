//! Whether one statement has solutions that another lacks. A comparison without a value is false.

use crate::algebra::context::{Condition, Locality, Need, conditions};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Id, Ids, Node, Outcome, defined, optional};
use crate::kernel::number::{Number, Relation, Truth};
use crate::kernel::work::Budgeted;
use crate::language::notation::Prose;
use crate::questions::Desk;
use crate::real::solve::{
    Chart, Coordinates, Point, Told, Wanted, Window, coordinates_of, differences, position,
    witnesses,
};
use crate::real::spot::{Assignment, Spot};

/// The work that one comparison may take.
const BUDGET: u64 = 2_500_000;
const MOST_WAYS: usize = 64;

/// What one statement has that another has not.
#[derive(Clone, Debug)]
pub enum Excess {
    /// It is not proved where the parameters only had some values tried.
    None {
        is_proved: bool,
    },
    Some(Extra),
    Unknown,
}

#[derive(Clone, Debug)]
pub struct Extra {
    /// There is at least one.
    pub points: Vec<Coordinates>,
    /// They are all that there are.
    pub is_listed: bool,
}

impl Extra {
    /// `x = 2`, of its first point.
    pub fn first(&self) -> Prose {
        position(&self.points[0])
    }
}

impl Excess {
    pub fn is_none(&self) -> bool {
        matches!(self, Excess::None { .. })
    }

    pub fn extra(self) -> Option<Extra> {
        if let Excess::Some(extra) = self { Some(extra) } else { None }
    }
}

pub fn always(algebra: &mut Algebra) -> Id {
    algebra.equation(Id::ZERO, Id::ZERO)
}

pub fn never(algebra: &mut Algebra) -> Id {
    algebra.equation(Id::ZERO, Id::ONE)
}

/// Statements joined by "or", of which there may be none.
pub fn any_of(algebra: &mut Algebra, statements: &[Id]) -> Id {
    if statements.is_empty() { never(algebra) } else { algebra.either(statements) }
}

pub fn all_of(algebra: &mut Algebra, statements: &[Id]) -> Id {
    if statements.is_empty() { always(algebra) } else { algebra.all(statements) }
}

/// Every comparison of a statement.
pub fn comparisons(algebra: &Algebra, statement: Id) -> Ids {
    match algebra.node(statement) {
        Node::All | Node::Any => {
            algebra.args(statement).iter().flat_map(|&part| comparisons(algebra, part)).collect()
        }
        _ => Ids::from_slice(&[statement]),
    }
}

/// The lists of comparisons, all of one of which hold where a statement does, or where it does not.
fn ways(algebra: &mut Algebra, statement: Id, is_denied: bool) -> Option<Vec<Vec<Condition>>> {
    let mut parts = algebra.parts(statement).into_iter();
    let all = match algebra.node(statement) {
        Node::Compare(relation, left, right) => {
            let relation = if is_denied { relation.negated() } else { relation };
            vec![vec![Condition { subject: algebra.difference(left, right), relation }]]
        }
        node if (node == Node::Any) != is_denied => {
            parts.map(|part| ways(algebra, part, is_denied)).collect::<Option<Vec<_>>>()?.concat()
        }
        _ => parts.try_fold(vec![Vec::new()], |known: Vec<Vec<Condition>>, part| {
            let more = ways(algebra, part, is_denied)?;
            let each =
                known.iter().flat_map(|way| more.iter().map(move |own| [&way[..], own].concat()));
            (known.len() * more.len() <= MOST_WAYS).then(|| each.collect())
        })?,
    };
    Some(all)
}

pub fn holds(spot: &mut Spot, statement: Id) -> Outcome<bool> {
    let is_any = match spot.algebra.node(statement) {
        Node::Compare(..) => return Ok(defined(spot.holds(statement))? == Some(true)),
        node => node == Node::Any,
    };
    for part in spot.algebra.parts(statement) {
        if holds(spot, part)? == is_any {
            return Ok(is_any);
        }
    }
    Ok(!is_any)
}

/// The canonical number by which the difference of one comparison's sides is that of another.
pub fn ratio(algebra: &mut Algebra, first: Id, second: Id) -> Outcome<Option<Number>> {
    let (Node::Compare(_, left, right), Node::Compare(_, other, its_right)) =
        (algebra.node(first), algebra.node(second))
    else {
        return Ok(None);
    };
    let quotient = defined(algebra.fill("(u - v)/(w - z)", &[left, right, other, its_right]))?;
    let quotient = quotient.map(|own| defined(algebra.together(own))).transpose()?.flatten();
    Ok(quotient.and_then(|own| algebra.number(own)).filter(|number| !number.is_zero()).cloned())
}

/// Whether two comparisons are one, but for terms that have changed sides and a number as a factor.
pub fn is_same_comparison(algebra: &mut Algebra, first: Id, second: Id) -> Outcome<bool> {
    let (Some(ratio), Node::Compare(own, ..), Node::Compare(other, ..)) =
        (ratio(algebra, first, second)?, algebra.node(first), algebra.node(second))
    else {
        return Ok(false);
    };
    Ok(own == if ratio.is_negative() { other.flipped() } else { other })
}

/// The values that a statement gives, if it is only a list of points.
pub fn listed_points(
    algebra: &Algebra,
    statement: Id,
    variables: &[Id],
) -> Option<Vec<Vec<Assignment>>> {
    let point = |way: Id| {
        let given = algebra.conjuncts(way);
        let value_of = |&var: &Id| {
            given.iter().find_map(|&own| match algebra.node(own) {
                Node::Compare(Relation::Equal, left, right)
                    if left == var && algebra.is_constant(right) =>
                {
                    Some((var, right))
                }
                Node::Compare(Relation::Equal, left, right)
                    if right == var && algebra.is_constant(left) =>
                {
                    Some((var, left))
                }
                _ => None,
            })
        };
        variables.iter().map(value_of).collect::<Option<Vec<_>>>()
    };
    algebra.alternatives(statement).into_iter().map(point).collect()
}

/// Compares statements in some variables. Their other letters are parameters.
pub struct Comparer<'p> {
    pub variables: &'p [Id],
    /// Where one variable is looked at, unless the first statement lists its points.
    pub window: Window,
}

impl Comparer<'_> {
    fn at_points(
        &self,
        desk: &mut Desk,
        points: Vec<Vec<Assignment>>,
        [first, second]: [Id; 2],
    ) -> Outcome<Excess> {
        let mut found: Vec<Coordinates> = Vec::new();
        for mut at in points {
            let values =
                at.iter_mut().map(|(_, value)| desk.algebra.tidy(*value).map(|own| *value = own));
            if defined(values.collect::<Outcome<()>>())?.is_none() {
                continue;
            }
            let spot = &mut desk.at(&at);
            if holds(spot, first)? && !holds(spot, second)? {
                found.push(coordinates_of(desk.algebra, &at)?);
            }
        }
        Ok(match found.is_empty() {
            true => Excess::None { is_proved: true },
            false => Excess::Some(Extra { points: found, is_listed: true }),
        })
    }

    fn on_line(&self, desk: &mut Desk, [first, second]: [Id; 2]) -> Outcome<Excess> {
        let var = self.variables[0];
        let mut gaps = Ids::new();
        for gap in [differences(desk.algebra, first), differences(desk.algebra, second)].concat() {
            gaps.extend(
                (desk.algebra.contains(gap, var) && defined(desk.algebra.tidy(gap))?.is_some())
                    .then_some(gap),
            );
        }
        let solver = &mut desk.solver(var, &self.window);
        solver.restrictions.clear();
        let mut chart = Chart::new(solver, &gaps, &[])?;
        let row = chart.row(solver, |spot| Ok(holds(spot, first)? && !holds(spot, second)?))?;
        let wanted: Vec<bool> = row.iter().map(|&told| told == Told::Is(true)).collect();
        let set = chart.set(solver, &wanted)?;
        let search = chart.search(solver.algebra, set)?;
        let is_listed = search.is_complete() && search.found.stretches().count() == 0;
        let mut points: Vec<Point> = search.found.points().cloned().collect();
        if points.is_empty() {
            // A number inside a stretch says more than its end does.
            let inside = (0..wanted.len())
                .filter(|&place| wanted[place])
                .min_by_key(|&place| chart.places[place].is_point);
            points.extend(inside.map(|place| chart.point(solver.algebra, place)).transpose()?);
        }
        Ok(match points.is_empty() {
            true if search.is_complete() => Excess::None { is_proved: true },
            true => Excess::Unknown,
            false => Excess::Some(Extra {
                points: points.into_iter().map(|point| vec![(var, point)]).collect(),
                is_listed,
            }),
        })
    }

    fn in_space(&self, desk: &mut Desk, [first, second]: [Id; 2]) -> Outcome<Excess> {
        let (Some(own), denied) =
            (ways(desk.algebra, first, false), ways(desk.algebra, second, true))
        else {
            return Ok(Excess::Unknown);
        };
        let mut is_sure = true;
        for way in own {
            let search = witnesses(desk.algebra, &desk.context, &way, self.variables, Wanted::All)?;
            let is_finite =
                search.is_complete() && search.found.iter().all(|cell| !cell.is_endless);
            let mut points: Vec<_> = search.found.into_iter().map(|cell| cell.at).collect();
            for other in denied.iter().flatten().filter(|_| !is_finite) {
                let search = witnesses(
                    desk.algebra,
                    &desk.context,
                    &[&way[..], other].concat(),
                    self.variables,
                    Wanted::Any,
                )?;
                is_sure &= search.is_complete();
                points.extend(search.found.into_iter().map(|cell| cell.at));
            }
            is_sure &= is_finite || denied.is_some();
            if let Excess::Some(extra) = self.at_points(desk, points, [first, second])? {
                return Ok(Excess::Some(Extra { is_listed: is_finite, ..extra }));
            }
        }
        Ok(if is_sure { Excess::None { is_proved: true } } else { Excess::Unknown })
    }

    fn with_numbers(&self, desk: &mut Desk, both: [Id; 2]) -> Outcome<Excess> {
        let found = desk.within_budget(BUDGET, |desk| {
            match listed_points(desk.algebra, both[0], self.variables) {
                Some(points) => self.at_points(desk, points, both),
                None if self.variables.len() == 1 => self.on_line(desk, both),
                None => self.in_space(desk, both),
            }
        });
        Ok(optional(found)?.unwrap_or(Excess::Unknown))
    }

    /// Tries the parameters at values of each sign and at 0, since their cases are not known here.
    fn with_parameters(
        &self,
        desk: &mut Desk,
        both: [Id; 2],
        parameters: &[Id],
    ) -> Outcome<Excess> {
        const VALUES: [&str; 11] = ["2", "3", "5", "1/2", "7", "1", "-1", "0", "-3", "1/3", "4"];
        let assumed = desk.assumed_of(parameters);
        let (mut tried, mut is_sure) = (0, true);
        for (first, stride) in [1, 0, 4]
            .into_iter()
            .flat_map(|stride| (0..VALUES.len()).map(move |first| (first, stride)))
            .take(VALUES.len() * parameters.len().min(3))
        {
            let mut at = Vec::new();
            for (place, &letter) in parameters.iter().enumerate() {
                at.push((
                    letter,
                    desk.algebra.instantiate(VALUES[(first + place * stride) % VALUES.len()], &[]),
                ));
            }
            let spot = &mut desk.at(&at);
            let mut is_allowed = true;
            for &Condition { subject, relation } in &assumed {
                is_allowed &=
                    optional(spot.sign_of(subject))?.is_some_and(|sign| relation.allows(sign));
            }
            if !is_allowed {
                continue;
            }
            let special = both.map(|statement| desk.algebra.substitute(statement, &at));
            match self.with_numbers(desk, special)? {
                Excess::Some(Extra { mut points, .. }) => {
                    points.truncate(1);
                    for (letter, value) in at {
                        let value = desk.algebra.tidy(value)?;
                        points[0].push((letter, Point::new(desk.algebra, value)?));
                    }
                    return Ok(Excess::Some(Extra { points, is_listed: false }));
                }
                Excess::Unknown => is_sure = false,
                Excess::None { .. } => tried += 1,
            }
        }
        Ok(if is_sure && tried > 1 { Excess::None { is_proved: false } } else { Excess::Unknown })
    }

    /// Whether two statements can be seen to be one.
    pub fn is_plainly_same(&self, desk: &mut Desk, first: Id, second: Id) -> Outcome<bool> {
        if first == second || !is_same_comparison(desk.algebra, first, second)? {
            return Ok(first == second);
        }
        for (own, other) in [(first, second), (second, first)] {
            let needed = defined(conditions(desk.algebra, other, Need::Value))?.unwrap_or_default();
            if !desk.context.needing(own, Need::Value).proves_all(desk.algebra, &needed)? {
                return Ok(false);
            }
        }
        Ok(true)
    }

    /// Where the first statement holds and the second does not.
    pub fn excess(&self, desk: &mut Desk, first: Id, second: Id) -> Outcome<Excess> {
        if self.is_plainly_same(desk, first, second)? {
            return Ok(Excess::None { is_proved: true });
        }
        let whole = desk.algebra.sum(&[first, second]);
        let mut parameters = desk.algebra.variables(whole);
        parameters.retain(|letter| !self.variables.contains(letter));
        match parameters.is_empty() {
            true => self.with_numbers(desk, [first, second]),
            false => self.with_parameters(desk, [first, second], &parameters),
        }
    }

    pub fn is_within(&self, desk: &mut Desk, first: Id, second: Id) -> Outcome<bool> {
        Ok(self.excess(desk, first, second)?.is_none())
    }

    pub fn are_same(&self, desk: &mut Desk, first: Id, second: Id) -> Outcome<bool> {
        Ok(self.is_within(desk, first, second)? && self.is_within(desk, second, first)?)
    }

    pub fn is_empty(&self, desk: &mut Desk, statement: Id) -> Outcome<Truth> {
        let nowhere = never(desk.algebra);
        Ok(match self.excess(desk, statement, nowhere)? {
            Excess::None { .. } => Truth::Yes,
            Excess::Some(_) => Truth::No,
            Excess::Unknown => Truth::Unknown,
        })
    }
}
