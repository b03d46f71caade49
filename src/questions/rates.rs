//! The one rate that an equation leaves open.

use super::arguments::Sweep;
use super::both_sides::{both_sides, solve_for_rate};
use super::desk::{Desk, listed};
use super::values::value_at;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line};
use crate::algebra::simplify::exact_signs;
use crate::calculus::derivative::slope_of;
use crate::calculus::steps::quantity;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome, defined};
use crate::kernel::number::{Relation, Signs};
use crate::language::failure::{Done, Failure, refuse};
use crate::language::notation::Prose;
use crate::real::solve::{Describer, Point, Window, solve};
use crate::real::spot::Assignment;

/// An equation in quantities that vary, which are all its variables apart from the time.
#[derive(Clone)]
pub(super) struct Rates {
    pub equation: Id,
    pub time: Id,
    /// Each variable that has a value, and each that has a rate.
    pub values: Vec<Assignment>,
    pub rates: Vec<Assignment>,
    /// Written inequalities that the values meet.
    pub conditions: Ids,
}

/// Every solution of an equation in one variable, if there are finitely many and all are known.
pub(super) fn all_solutions(
    desk: &mut Desk,
    equation: Id,
    var: Id,
    window: &Window,
) -> Outcome<Option<Vec<Point>>> {
    let solved = solve(&mut desk.solver(var, window), equation)?;
    Ok(solved.found.finite().filter(|_| solved.is_complete()))
}

pub(super) fn alternatives(algebra: &mut Algebra, var: Id, points: &[Point]) -> Prose {
    let mut describer = Describer::new(algebra, var);
    Prose::joined(points.iter().take(4).map(|point| describer.solution(point)), " or ")
}

/// The one letter that some values leave in an equation, and its value, among those that meet some
/// written conditions.
pub(super) fn missing_value(
    desk: &mut Desk,
    equation: Id,
    values: &[Assignment],
    conditions: &[Id],
) -> Done<Option<Assignment>> {
    let there = desk.algebra.substitute(equation, values);
    let missing = desk.algebra.variables(there);
    let Node::Compare(_, left, right) = desk.algebra.node(there) else { return Ok(None) };
    let gap = desk.algebra.fill("u - v", &[left, right])?;
    let var = match missing[..] {
        [] if desk.algebra.is_numeric(gap)
            && !exact_signs(desk.algebra, gap)?.contains(Signs::ZERO) =>
        {
            let sides = [desk.simplified(left)?, desk.simplified(right)?];
            return refuse(
                "the values do not satisfy the equation: its left side is {}, but its right side is {}",
                &sides,
            );
        }
        [var] if !desk.algebra.has(there, Features::UNKNOWN) => var,
        _ => return Ok(None),
    };
    let mut all = Ids::from_slice(&[there]);
    for &condition in conditions {
        let own = desk.algebra.substitute(condition, values);
        all.extend((desk.algebra.variables(own)[..] == [var]).then_some(own));
    }
    // Bounds are a window, in which a function that repeats has only a few roots.
    let bounds = desk.algebra.all(&all[all.len().min(2) - 1..]);
    let sweep = Sweep::of(desk.algebra, bounds, var)?
        .filter(|own| own.ends.iter().all(|&end| desk.algebra.is_numeric(end)));
    let (whole, window) = (desk.algebra.all(&all), sweep.map(|own| own.window(desk)).transpose()?);
    match all_solutions(desk, whole, var, &window.unwrap_or_default())?.as_deref() {
        Some([]) => refuse("no value of {} satisfies the equation with those values", &[var]),
        Some([Point { exact: Some(value), .. }]) => Ok(Some((var, *value))),
        Some(several @ [_, _, ..]) => {
            let allowed =
                Prose::from("the equation allows ").and(alternatives(desk.algebra, var, several));
            let positive = desk.algebra.relate(var, Relation::Above, Id::ZERO);
            let advice =
                Prose::new(", so give {} a value, or a condition such as {}", &[var, positive]);
            Err(Failure::Refused(allowed.and(advice)))
        }
        _ => refuse("the equation does not give {} one exact value, so give it one", &[var]),
    }
}

/// The one rate that is not given.
pub(super) fn related_rates(desk: &mut Desk, problem: &Rates) -> Done<Id> {
    let (algebra, time) = (&mut *desk.algebra, problem.time);
    let quantities: Ids =
        algebra.variables(problem.equation).into_iter().filter(|&var| var != time).collect();
    let varying = |algebra: &mut Algebra, order| -> Vec<Assignment> {
        let named = |&var: &Id| {
            (var, {
                let name = algebra.name(var).to_owned();
                quantity(algebra, &name, time, order)
            })
        };
        quantities.iter().map(named).collect()
    };
    let (moving, rates) = (varying(algebra, 0), varying(algebra, 1));
    let given_rate = |var: Id| problem.rates.iter().find(|rate| rate.0 == var).map(|rate| rate.1);
    let open: Ids =
        rates.iter().filter(|rate| given_rate(rate.0).is_none()).map(|rate| rate.1).collect();
    let sought = match open[..] {
        [only] => only,
        [] => return refuse("every rate is given, so there is none to find", &[]),
        _ => {
            return Err(Failure::Refused(
                Prose::from("the rates ")
                    .and(listed(&open, " and "))
                    .words(" are not given; give all but one, with 0 for a constant"),
            ));
        }
    };
    let Node::Compare(_, left, right) = algebra.node(problem.equation) else {
        return refuse("expected an equation", &[]);
    };
    let zero = algebra.difference(left, right);
    let (mut known, mut coefficient) =
        (Ids::from_slice(&[slope_of(algebra, zero, time)?]), Id::ZERO);
    for &var in &quantities {
        let partial = slope_of(algebra, zero, var)?;
        match given_rate(var) {
            Some(rate) => known.push(algebra.product(&[partial, rate])),
            None => coefficient = partial,
        }
    }
    let known = algebra.sum(&known);
    let formula = algebra.instantiate("-u/v", &[known, coefficient]);
    let formula = defined(algebra.tidy(formula))?.map_or(formula, |tidied| algebra.written(tidied));
    let there = desk.algebra.substitute(problem.equation, &problem.values);
    let is_needed =
        desk.algebra.variables(there).iter().all(|&var| desk.algebra.contains(formula, var));
    let found = is_needed
        .then(|| missing_value(desk, problem.equation, &problem.values, &problem.conditions));
    let found = found.transpose()?.flatten();
    let values: Vec<Assignment> = problem.values.iter().copied().chain(found).collect();
    for &var in quantities.iter().chain([&time]) {
        if !desk.is_smooth(zero, var, &values)? {
            return refuse(
                "the equation is undefined or not smooth at those values, so it ties no rates together",
                &[],
            );
        }
    }
    if desk.quietly(|desk| value_at(desk, coefficient, &values))? == Id::ZERO {
        return refuse(
            "with those values {} drops out of the equation, so it cannot be found",
            &[sought],
        );
    }
    let answer = desk.quietly(|desk| value_at(desk, formula, &values))?;
    if desk.is_explaining() {
        let algebra = &mut *desk.algebra;
        let mut derivation = Derivation {
            start: Some(Line::Statement(problem.equation)),
            by: Some(time),
            steps: Vec::new(),
            ..Derivation::default()
        };
        let [left, right] = [left, right].map(|side| {
            let side = algebra.substitute(side, &moving);
            algebra.diff(side, time)
        });
        let pending = algebra.equation(left, right);
        let last = both_sides(algebra, pending, &mut derivation)?;
        if let Some((var, value)) = found {
            derivation.state("from the equation", algebra.equation(var, value));
        }
        let plain: Vec<Assignment> = moving.iter().map(|&(var, rate)| (rate, var)).collect();
        let numbers: Vec<Assignment> = rates
            .iter()
            .filter_map(|&(var, rate)| Some((rate, given_rate(var)?)))
            .chain(values)
            .chain([(sought, sought)])
            .collect();
        let last = algebra.substitute(last, &plain);
        let last = algebra.substitute(last, &numbers);
        derivation.state("put the values in", last);
        solve_for_rate(desk, last, sought, answer, &mut derivation)?;
        derivation.steps[0].result = Some(sought);
        desk.record(derivation);
    }
    Ok(answer)
}
