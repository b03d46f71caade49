//! Several equations in as many variables. Factors split a system, a linear equation removes a
//! variable, and a Gröbner basis does the rest. Each solution is given by one real number.

use super::{Point, Real, Solver, Window};
use crate::algebra::eval::bounds_over;
use crate::algebra::exact::{Algebra, Ring, Roots};
use crate::algebra::rules::{Derivation, Line};
use crate::algebra::simplify::exact_signs;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Features, Id, Ids, Outcome, defined, optional};
use crate::kernel::number::{Interval, Number, Sign};
use crate::kernel::poly::{self, Poly, Variety};
use crate::kernel::work::{Budgeted, Meter};

/// The work that one system may take.
const BUDGET: u64 = 8_000_000;
/// Values that no exercise has as a coordinate. A solution with one of them lies on a whole curve.
const SLICES: [(i64, i64); 5] = [(37, 101), (-53, 89), (233, 97), (1, 103), (-613, 107)];

#[derive(Clone, Debug)]
pub struct Solution {
    /// Each variable, and its canonical value in terms of `parameter`.
    coordinates: Vec<(Id, Id)>,
    parameter: Id,
    at: Real,
    pub points: Vec<Point>,
}

#[derive(Clone, Debug, Default)]
pub struct Solutions {
    pub isolated: Vec<Solution>,
    /// One point of each curve or surface of solutions.
    pub samples: Vec<Solution>,
    /// Where there are infinitely many, one that is easier to read than the samples.
    pub example: Option<Solution>,
    pub has_doubt: bool,
}

impl Solutions {
    pub fn is_complete(&self) -> bool {
        !self.has_doubt && self.samples.is_empty()
    }
}

impl Solution {
    fn solver<'a>(&self, algebra: &'a mut Algebra, digits: usize) -> Solver<'a> {
        Solver::new(algebra, self.parameter, Window::default(), digits)
    }

    /// The sign of an expression here, unless it has no value.
    pub fn sign(&self, algebra: &mut Algebra, id: Id) -> Outcome<Option<Sign>> {
        let along = algebra.substitute(id, &self.coordinates);
        self.solver(algebra, 1).sign_at(along, &self.at)
    }

    pub fn value(&self, algebra: &mut Algebra, id: Id, digits: usize) -> Outcome<Point> {
        let along = algebra.put(id, &self.coordinates)?;
        self.solver(algebra, digits).value_at(along, &self.at)
    }

    pub fn is_near(&self, other: &Solution) -> bool {
        self.points.iter().zip(&other.points).all(|(own, other)| own.is_near(other))
    }
}

/// What is left of a system.
#[derive(Clone)]
struct Rest {
    /// Canonical, each equal to 0.
    equations: Ids,
    free: Ids,
    /// Every variable in terms of the free ones.
    coordinates: Vec<(Id, Id)>,
    /// A curve of solutions has been cut, to find one point of it.
    is_slice: bool,
}

struct Search<'a> {
    algebra: &'a mut Algebra,
    /// Written expressions that have to have values.
    originals: &'a [Id],
    digits: usize,
    found: Solutions,
    /// The steps so far, if they are wanted.
    derivation: Option<Derivation>,
}

impl Search<'_> {
    /// Adds a step that shows some canonical equations, unless the search is only looking around.
    fn show(&mut self, rest: &Rest, name: &str, equations: &[[Id; 2]]) {
        const MOST_LINES: usize = 30;
        let Some(derivation) = self
            .derivation
            .as_mut()
            .filter(|own| !rest.is_slice && own.steps.len() < MOST_LINES && !equations.is_empty())
        else {
            return;
        };
        let written = |sides: &[Id; 2]| {
            let [left, right] = sides.map(|side| self.algebra.written(side));
            self.algebra.equation(left, right)
        };
        let all: Ids = equations.iter().map(written).collect();
        derivation.state(name, self.algebra.all(&all));
    }

    fn record(
        &mut self,
        rest: &Rest,
        mut coordinates: Vec<(Id, Id)>,
        parameter: Id,
        at: Real,
    ) -> Outcome<()> {
        if let Some(exact) = at.as_exact() {
            for (_, value) in &mut coordinates {
                let Some(put) = defined(self.algebra.put(*value, &[(parameter, exact)]))? else {
                    return Ok(());
                };
                *value = super::neat_number(self.algebra, put)?;
            }
        }
        let mut solution = Solution { coordinates, parameter, at, points: Vec::new() };
        for &original in self.originals {
            if solution.sign(self.algebra, original)?.is_none() {
                return Ok(());
            }
        }
        for (var, _) in solution.coordinates.clone() {
            solution.points.push(solution.value(self.algebra, var, self.digits)?);
        }
        self.show(
            rest,
            "put it back",
            &solution
                .coordinates
                .iter()
                .map(|&(var, value)| [var, value])
                .filter(|_| solution.at.as_exact().is_some())
                .collect::<Vec<_>>(),
        );
        let list = if rest.is_slice { &mut self.found.samples } else { &mut self.found.isolated };
        if !list.iter().any(|known| known.is_near(&solution)) {
            list.push(solution);
        }
        Ok(())
    }

    /// Goes on with a variable replaced, unless that leaves something without a value.
    fn with(&mut self, rest: &Rest, var: Id, value: Id) -> Outcome<()> {
        let mut next = rest.clone();
        next.free.retain(|own| *own != var);
        for id in next.equations.iter_mut().chain(next.coordinates.iter_mut().map(|own| &mut own.1))
        {
            let Some(put) = defined(self.algebra.put(*id, &[(var, value)]))? else { return Ok(()) };
            *id = put;
        }
        if self.derivation.is_some() {
            let mut left = Vec::new();
            for &equation in &next.equations {
                let expanded = self.algebra.expand(equation)?;
                left.extend((expanded != Id::ZERO).then_some([expanded, Id::ZERO]));
            }
            self.show(&next, "put it in the others", &left);
        }
        self.branch(next)
    }

    fn branch(&mut self, mut rest: Rest) -> Outcome<()> {
        self.algebra.meter.spend(16)?;
        let mut equations = Ids::new();
        for (place, equation) in rest.equations.clone().into_iter().enumerate() {
            let Some(product) = defined(self.algebra.factor(equation))? else { return Ok(()) };
            if self.algebra.is_constant(product)
                && exact_signs(self.algebra, product)?.certain() == Some(Sign::Zero)
            {
                continue;
            }
            let can_vanish = |&(base, exponent): &(Id, Id)| {
                !self.algebra.is_constant(base) && !self.algebra.is_negative_number(exponent)
            };
            let bases: Ids = self
                .algebra
                .powers(product)
                .into_iter()
                .filter(can_vanish)
                .map(|(base, _)| base)
                .collect();
            let [only] = bases[..] else {
                if !bases.is_empty() {
                    self.show(&rest, "factor", &[[product, Id::ZERO]]);
                }
                return bases.into_iter().try_for_each(|base| {
                    rest.equations[place] = base;
                    self.show(&rest, "one case", &[[base, Id::ZERO]]);
                    self.branch(rest.clone())
                });
            };
            equations.extend((!equations.contains(&only)).then_some(only));
        }
        rest.equations = equations;
        match (&rest.free[..], &rest.equations[..]) {
            ([], _) => {
                let (parameter, at) =
                    (self.algebra.dummy("root"), Real::exact(self.algebra, Id::ZERO));
                self.record(&rest, rest.coordinates.clone(), parameter, at)
            }
            (_, []) => self.sliced(&rest).map(drop),
            (&[only], _) => self.in_one_variable(&rest, only),
            _ => self.eliminate(&rest),
        }
    }

    fn in_one_variable(&mut self, rest: &Rest, var: Id) -> Outcome<()> {
        self.show(rest, "what is left", &[[rest.equations[0], Id::ZERO]]);
        let solver = &mut Solver::new(self.algebra, var, Window::default(), self.digits);
        let mut roots = Vec::new();
        'roots: for root in solver.zeros(rest.equations[0])? {
            for &equation in &rest.equations {
                if solver.sign_at(equation, &root)? != Some(Sign::Zero) {
                    continue 'roots;
                }
            }
            roots.push(root);
        }
        self.found.has_doubt |=
            !solver.doubts.is_empty() || solver.algebra.has(rest.equations[0], Features::CHOICES);
        if let Some(derivation) = self
            .derivation
            .as_mut()
            .filter(|_| roots.is_empty() && !rest.is_slice && !self.found.has_doubt)
        {
            derivation.say("no solution", "which has no real solution here".into());
        }
        roots
            .into_iter()
            .try_for_each(|root| self.record(rest, rest.coordinates.clone(), var, root))
    }

    fn eliminate(&mut self, rest: &Rest) -> Outcome<()> {
        let mut linear = Vec::new();
        for (place, &equation) in rest.equations.iter().enumerate() {
            for &var in &rest.free {
                if let Some(&[constant, slope]) =
                    self.algebra.coefficients(equation, var, var, 1)?.as_deref()
                {
                    linear.push((place, var, [constant, slope]));
                }
            }
        }
        let rank = |(place, _, [_, slope]): &(usize, Id, [Id; 2])| {
            (!self.algebra.is_constant(*slope), self.algebra.size(rest.equations[*place]))
        };
        let best = linear.into_iter().min_by_key(rank);
        let is_easy = best.is_some_and(|(_, _, [_, slope])| self.algebra.is_constant(slope));
        if !is_easy && self.by_basis(rest)? {
            return Ok(());
        }
        let Some((place, var, coefficients)) = best else {
            self.found.has_doubt = true;
            return Ok(());
        };
        let value = self.algebra.fill("-u/v", &coefficients)?;
        self.show(rest, &format!("solve for {}", self.algebra.name(var)), &[[var, value]]);
        self.with(rest, var, value)?;
        if !is_easy {
            let mut degenerate = rest.clone();
            degenerate.equations.remove(place);
            degenerate.equations.extend(coefficients);
            self.branch(degenerate)?;
        }
        Ok(())
    }

    /// Says whether the equations were polynomials with rational coefficients.
    fn by_basis(&mut self, rest: &Rest) -> Outcome<bool> {
        let all = [&rest.free[..], &rest.equations].concat();
        let ring = Ring::over(self.algebra, Roots::Kept, &all)?;
        let kernels = ring.kernels(self.algebra)?;
        if !kernels.iter().all(|own| rest.free.contains(own)) {
            return Ok(false);
        }
        let polys = rest
            .equations
            .iter()
            .map(|&own| ring.poly(self.algebra, own))
            .collect::<Outcome<Vec<_>>>()?;
        match poly::solve_system(&polys, kernels.len(), &self.algebra.meter)? {
            Variety::Empty => {}
            Variety::Infinite => self.with_complex_curve(rest)?,
            Variety::Finite { roots, coordinates, values } => {
                self.each_root(rest, &kernels, &roots, &coordinates, &values)?
            }
        }
        Ok(true)
    }

    fn each_root(
        &mut self,
        rest: &Rest,
        variables: &[Id],
        roots: &Poly,
        coordinates: &[Poly],
        values: &[Poly],
    ) -> Outcome<()> {
        let parameter = self.algebra.dummy("root");
        let ring = Ring::over(self.algebra, Roots::Kept, &[parameter])?;
        let defining = ring.expression(self.algebra, roots)?;
        let first = ring.expression(self.algebra, &values[0])?;
        let first = self.algebra.put(first, &[(parameter, variables[0])])?;
        self.show(rest, "eliminate the other variables", &[[first, Id::ZERO]]);
        let solver = &mut Solver::new(self.algebra, parameter, Window::default(), self.digits);
        let mut found = Vec::new();
        for root in solver.zeros(defining)? {
            let mut pairs = Vec::new();
            for ((&var, coordinate), values) in variables.iter().zip(coordinates).zip(values) {
                let [coordinate, values] = [
                    ring.expression(solver.algebra, coordinate)?,
                    ring.expression(solver.algebra, values)?,
                ];
                // The coordinate is one of these values, so it is the only one that it is near.
                let near = solver.value_at(coordinate, &root)?;
                let mut matching = Vec::new();
                for value in solver.zeros(values)? {
                    matching.extend(solver.point(&value)?.is_near(&near).then(|| value.as_exact()));
                }
                pairs
                    .push((var, if let [Some(exact)] = matching[..] { exact } else { coordinate }));
            }
            let put = |&(var, value): &(Id, Id)| Ok((var, solver.algebra.put(value, &pairs)?));
            found.extend(
                defined(rest.coordinates.iter().map(put).collect::<Outcome<Vec<_>>>())?
                    .map(|own| (own, root)),
            );
        }
        self.found.has_doubt |= !solver.doubts.is_empty();
        found
            .into_iter()
            .try_for_each(|(coordinates, root)| self.record(rest, coordinates, parameter, root))
    }

    /// Looks for a point on a curve of solutions, and says whether it found one.
    fn sliced(&mut self, rest: &Rest) -> Outcome<bool> {
        let before = self.found.samples.len();
        for (top, bottom) in SLICES {
            for &var in &rest.free {
                let value = self.algebra.constant(Number::ratio(top, bottom));
                self.with(&Rest { is_slice: true, ..rest.clone() }, var, value)?;
                if self.found.samples.len() > before {
                    return self.find_example(rest, var).map(|()| true);
                }
            }
        }
        Ok(false)
    }

    fn find_example(&mut self, rest: &Rest, var: Id) -> Outcome<()> {
        let samples = std::mem::take(&mut self.found.samples);
        let searched = [Id::ONE, Id::ZERO, Id::TWO].into_iter().try_for_each(|value| {
            if self.found.example.is_none() {
                self.with(&Rest { is_slice: true, ..rest.clone() }, var, value)?;
                self.found.example = self.found.example.take().or(self.found.samples.pop());
            }
            Ok(())
        });
        self.found.samples = samples;
        searched
    }

    /// The complex solutions are infinitely many, but the real ones may not be: `x^2 + y^2 = 0`.
    fn with_complex_curve(&mut self, rest: &Rest) -> Outcome<()> {
        if self.sliced(rest)? || rest.is_slice {
            return Ok(());
        }
        let keeps_sign = |&own: &Id| {
            bounds_over(self.algebra, own, |_| Interval::ALL)
                .is_some_and(|own| own.values.is_non_negative() || own.values.is_non_positive())
        };
        // Where an expression that keeps its sign is 0, it is level too.
        let level = rest.equations.iter().copied().find(keeps_sign);
        self.found.has_doubt |= level.is_none();
        let (mut next, level) = (rest.clone(), level.unwrap_or(rest.equations[0]));
        for &var in &rest.free {
            let slope = slope_of(self.algebra, level, var)?;
            next.equations.extend((!next.equations.contains(&slope)).then_some(slope));
        }
        if next.equations.len() > rest.free.len() * 3 {
            self.found.has_doubt = true;
            return Ok(());
        }
        self.branch(next)
    }
}

/// The real points at which some written expressions are all 0, and `others` have values.
pub fn solve_system(
    algebra: &mut Algebra,
    equations: &[Id],
    others: &[Id],
    variables: &[Id],
    digits: usize,
) -> Outcome<Solutions> {
    Ok(search(algebra, equations, others, variables, digits, None)?.0)
}

/// The way that solving a system goes.
pub fn explain_system(
    algebra: &mut Algebra,
    equations: &[Id],
    variables: &[Id],
    digits: usize,
) -> Outcome<Derivation> {
    let written: Ids = equations.iter().map(|&own| algebra.equation(own, Id::ZERO)).collect();
    let start =
        Derivation { start: Some(Line::Statement(algebra.all(&written))), ..Derivation::default() };
    Ok(search(algebra, equations, &[], variables, digits, Some(start))?.1.unwrap_or_default())
}

fn search(
    algebra: &mut Algebra,
    equations: &[Id],
    others: &[Id],
    variables: &[Id],
    digits: usize,
    derivation: Option<Derivation>,
) -> Outcome<(Solutions, Option<Derivation>)> {
    let rest = Rest {
        equations: equations.iter().map(|&own| algebra.tidy(own)).collect::<Outcome<_>>()?,
        free: variables.into(),
        coordinates: variables.iter().map(|&var| (var, var)).collect(),
        is_slice: false,
    };

    let originals = &[equations, others].concat();
    let mut search = Search { algebra, originals, digits, found: Solutions::default(), derivation };
    let searched = search.within_budget(BUDGET, |search| search.branch(rest));
    let mut found = search.found;
    found.has_doubt |= optional(searched)?.is_none();
    let position = |own: &Solution| {
        own.points.iter().map(|point| point.value.unwrap_or(0.0)).collect::<Vec<_>>()
    };
    found
        .isolated
        .sort_by(|a, b| position(a).partial_cmp(&position(b)).unwrap_or(std::cmp::Ordering::Equal));
    Ok((found, search.derivation))
}

impl Budgeted for Search<'_> {
    fn meter(&self) -> &Meter {
        &self.algebra.meter
    }
}
