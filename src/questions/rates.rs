//! Slopes that come from other slopes: related rates, inverse functions, parametric curves, and
//! directions.

use super::implicit::{both_sides, simplify_right_side, solve_for_rate};
use super::{Desk, resolve, rewrite, value_at};
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::{Goal, exact_signs, simplified};
use crate::calculus::derivative::{book, slope_of};
use crate::calculus::steps::quantity;
use crate::kernel::expr::{Features, Func, Id, Ids, Kind, Node, Outcome, defined};
use crate::kernel::number::{Signs, Truth};
use crate::language::notation::Prose;
use crate::language::trouble::{Found, Trouble, refuse};
use crate::real::solve::{Describer, Point, Solver, Window, solve};
use crate::real::spot::{Assignment, Spot};

/// An equation in quantities that vary, which are all its variables apart from the time.
pub struct Rates {
    pub equation: Id,
    pub time: Id,
    /// Each variable that has a value, and each that has a rate.
    pub values: Vec<Assignment>,
    pub rates: Vec<Assignment>,
}

fn listed(parts: &[Id]) -> Prose {
    Prose::joined(parts.iter().map(|&own| Prose::default().maths(own)), " and ")
}

/// Every solution of an equation in one variable, if there are finitely many and all are known.
fn all_solutions(desk: &mut Desk, equation: Id, var: Id) -> Outcome<Option<Vec<Point>>> {
    let solved =
        solve(&mut Solver::new(desk.algebra, var, Window::default(), desk.digits), equation)?;
    let is_finite = solved.doubts.is_empty()
        && solved.set.stretches.is_empty()
        && solved.set.points.iter().all(|own| own.period.is_none());
    Ok(is_finite.then_some(solved.set.points))
}

fn choices(algebra: &mut Algebra, var: Id, points: &[Point]) -> Prose {
    let mut describer = Describer::new(algebra, var);
    Prose::joined(points.iter().take(4).map(|own| describer.solution(own)), " or ")
}

/// Finds the one quantity that has no value from the equation, if the rate depends on it.
fn missing_value(desk: &mut Desk, problem: &Rates, rate: Id) -> Found<Option<Assignment>> {
    let there = desk.algebra.substitute(problem.equation, &problem.values);
    let missing = desk.algebra.variables(there);
    let Node::Compare(_, left, right) = desk.algebra.node(there) else { return Ok(None) };
    let gap = desk.algebra.fill("u - v", &[left, right])?;
    let var = match missing[..] {
        [] if desk.algebra.is_numeric(gap)
            && !exact_signs(desk.algebra, gap)?.contains(Signs::ZERO) =>
        {
            let sides = [
                simplified(desk.algebra, &desk.context, left)?,
                simplified(desk.algebra, &desk.context, right)?,
            ];
            return refuse(
                "the values do not satisfy the equation: its left side is {}, but its right side is {}",
                &sides,
            );
        }
        [var]
            if desk.algebra.contains(rate, var) && !desk.algebra.has(there, Features::UNKNOWN) =>
        {
            var
        }
        _ => return Ok(None),
    };
    match all_solutions(desk, there, var)?.as_deref() {
        Some([]) => refuse("no value of {} satisfies the equation with those values", &[var]),
        Some([Point { exact: Some(value), .. }]) => Ok(Some((var, *value))),
        Some(several @ [_, _, ..]) => {
            let allowed =
                Prose::from("the equation allows ").and(choices(desk.algebra, var, several));
            Err(Trouble::Refused(allowed.and(Prose::new(", so give {} a value", &[var]))))
        }
        _ => refuse("the equation does not give {} one exact value, so give it one", &[var]),
    }
}

/// The one rate that is not given.
pub fn related_rates(desk: &mut Desk, problem: &Rates) -> Found<Id> {
    let (algebra, time) = (&mut *desk.algebra, problem.time);
    let quantities: Ids =
        algebra.variables(problem.equation).into_iter().filter(|&own| own != time).collect();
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
    let given_rate = |var: Id| problem.rates.iter().find(|own| own.0 == var).map(|own| own.1);
    let open: Ids =
        rates.iter().filter(|own| given_rate(own.0).is_none()).map(|own| own.1).collect();
    let sought = match open[..] {
        [only] => only,
        [] => return refuse("every rate is given, so there is none to find", &[]),
        _ => {
            return Err(Trouble::Refused(
                Prose::from("the rates ")
                    .and(listed(&open))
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
    let formula = defined(algebra.tidy(formula))?.map_or(formula, |own| algebra.written(own));
    let found = missing_value(desk, problem, formula)?;
    let values: Vec<Assignment> = problem.values.iter().copied().chain(found).collect();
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
        let plain: Vec<Assignment> = moving.iter().map(|&(var, own)| (own, var)).collect();
        let numbers: Vec<Assignment> = rates
            .iter()
            .filter_map(|&(var, own)| Some((own, given_rate(var)?)))
            .chain(values)
            .chain([(sought, sought)])
            .collect();
        let last = algebra.substitute(last, &plain);
        let last = algebra.substitute(last, &numbers);
        derivation.state("put the values in", last);
        solve_for_rate(algebra, last, sought, answer, &mut derivation)?;
        derivation.steps[0].result = Some(sought);
        desk.record(derivation);
    }
    Ok(answer)
}

/// Records `name = formula`, and the way from there to its simplified value.
fn conclude(
    desk: &mut Desk,
    mut derivation: Derivation,
    step: Step,
    name: Id,
    formula: Id,
) -> Found<Id> {
    let answer = desk.quietly(|desk| rewrite(desk, formula, Goal::FULL))?;
    if desk.is_explaining() {
        derivation.push(
            Step { line: Line::Statement(desk.algebra.equation(name, formula)), ..step }
                .seeking(formula),
        );
        simplify_right_side(desk.algebra, name, formula, answer, &mut derivation)?;
        desk.record(derivation);
    }
    Ok(answer)
}

/// The slope of the inverse function where the original's input is the given one.
pub fn inverse_slope(desk: &mut Desk, source: Id, input: Assignment) -> Found<Id> {
    let pending = desk.algebra.diff(source, input.0);
    let output = desk.quietly(|desk| value_at(desk, source, &[input]))?;
    let slope = value_at(desk, pending, &[input])?;
    if slope == Id::ZERO {
        return refuse(
            "the slope at {} = {} is 0, so the inverse has no slope there",
            &[input.0, input.1],
        );
    }
    let inverse = desk.free_name(["g", "h", "k"], source);
    let (name, formula) =
        (desk.algebra.call_unknown(inverse, vec![1], &[output]), desk.algebra.div(Id::ONE, slope));
    let about = Prose::new("the input {} gives the output {}", &[input.1, output]);
    conclude(
        desk,
        Derivation::default(),
        Step::new(&book::INVERSE, formula).about(about),
        name,
        formula,
    )
}

/// The same where the original's output is given, from which its input has to be found.
pub fn inverse_slope_at_output(desk: &mut Desk, source: Id, var: Id, output: Id) -> Found<Id> {
    let equation = desk.algebra.equation(source, output);
    let mut inputs = Vec::new();
    if desk.algebra.has(source, Features::UNKNOWN) {
        for (call, _) in desk.givens.clone() {
            let (input, wanted) = (desk.algebra.args(call)[0], desk.algebra.tidy(output)?);
            let value = desk.quietly(|desk| value_at(desk, source, &[(var, input)])).ok();
            if value.map(|own| desk.algebra.tidy(own)).transpose()? == Some(wanted)
                && !inputs.iter().any(|own: &Point| own.exact == Some(input))
            {
                inputs.push(Point::written(input));
            }
        }
    } else if desk.algebra.variables(equation).len() > 1 {
        return refuse("with other variables the input cannot be found; give it, as in `x=1`", &[]);
    } else {
        let Some(all) = all_solutions(desk, equation, var)? else {
            return refuse(
                "gradus cannot show that just one input gives {}; give the input, as in `x=1`",
                &[output],
            );
        };
        inputs = all;
    }
    let only = match &inputs[..] {
        [] => return refuse("no input is known to give the output {}", &[output]),
        [only] => only,
        _ => {
            return Err(Trouble::Refused(
                Prose::from("the function is not one-to-one: choose ").and(choices(
                    desk.algebra,
                    var,
                    &inputs,
                )),
            ));
        }
    };
    let mut derivation =
        Derivation { start: Some(Line::Statement(equation)), by: Some(var), steps: Vec::new() };
    derivation.say("find the input", choices(desk.algebra, var, &inputs));
    desk.record(derivation);
    if let Some(input) = only.exact {
        return inverse_slope(desk, source, (var, input));
    }
    // The input has no closed form, so the slope is a decimal.
    let pending = desk.algebra.diff(source, var);
    let slope = resolve(desk, pending)?;
    let (gap, reciprocal) =
        (desk.algebra.fill("u - v", &[source, output])?, desk.algebra.div(Id::ONE, slope));
    let solver = &mut Solver::new(desk.algebra, var, Window::default(), desk.digits);
    for root in solver.zeros(gap)? {
        if solver.point(&root)?.is_near(only)
            && let Some(formula) = solver.formula_at(reciprocal, &root)?
            && let Some(value) =
                solver.value_at(formula, &root)?.decimal.and_then(|own| own.to_number())
        {
            desk.notes.push(
                Prose::new("the input has no closed form, so the slope is rounded: {}", &[var])
                    .and(only.stated(desk.algebra)),
            );
            let answer = desk.algebra.literal(&value, true);
            let mut derivation = Derivation::new(reciprocal, None);
            derivation.push(Step::new(&book::INVERSE, answer));
            desk.record(derivation);
            return Ok(answer);
        }
    }
    refuse("the inverse has no slope there", &[])
}

/// The derivative of the given order of `y` by `x`, where both are written in a parameter.
pub fn parametric(desk: &mut Desk, [x, y]: [Id; 2], parameter: Id, order: usize) -> Found<Id> {
    let pending = desk.algebra.diff(x, parameter);
    let run = resolve(desk, pending)?;
    if desk.quietly(|desk| rewrite(desk, run, Goal::FULL))? == Id::ZERO {
        return refuse("{} does not change with {}, so the curve has no slope", &[x, parameter]);
    }
    let both = desk.algebra.sum(&[x, y, parameter]);
    let (across, height) =
        (desk.free_variable(["x", "u", "p"], both), desk.free_name(["y", "v", "q"], both));
    (1..=order).try_fold(y, |latest, reached| {
        let pending = desk.algebra.diff(latest, parameter);
        let rise = resolve(desk, pending)?;
        let (name, formula) =
            (quantity(desk.algebra, height, across, reached), desk.algebra.div(rise, run));
        conclude(desk, Derivation::default(), Step::new(&book::PARAMETRIC, formula), name, formula)
    })
}

/// The slope at a point along a written direction, which is made a unit vector.
pub fn directional(
    desk: &mut Desk,
    source: Id,
    point: &[Assignment],
    direction: &[Id],
) -> Found<Id> {
    let squares: Ids = direction.iter().map(|&own| desk.algebra.pow(own, Id::TWO)).collect();
    let squares = desk.algebra.sum(&squares);
    let root = desk.algebra.build(Kind::Call(Func::Sqrt), &[squares]);
    let length = simplified(desk.algebra, &desk.context, root)?;
    if length == Id::ZERO {
        return refuse("the direction has no length", &[]);
    }
    let (mut terms, mut gradient) = (Ids::new(), Vec::new());
    for (&(var, _), &along) in point.iter().zip(direction) {
        if !(Spot::new(desk.algebra, &Context::default(), point)
            .meets_need(source, Need::Slope(var))?
            == Truth::Yes)
        {
            return refuse(
                "the function is undefined or not smooth at that point, so its gradient gives no slope there",
                &[],
            );
        }
        let pending = desk.algebra.diff(source, var);
        if desk.is_explaining() {
            resolve(desk, pending)?;
        }
        let partial = desk.quietly(|desk| value_at(desk, pending, point))?;
        gradient.push(Prose::default().maths(partial));
        terms.push(desk.algebra.product(&[partial, along]));
    }
    let (mut derivation, size) = (Derivation::default(), desk.algebra.equation(root, length));
    derivation.say(
        "gradient",
        Prose::from("At the point, the gradient is ")
            .and(super::several::tuple(gradient))
            .words("."),
    );
    derivation.state("the length of the direction", size);
    let dot = desk.algebra.sum(&terms);
    let (name, formula) =
        (desk.free_variable(["D", "S", "M"], source), desk.algebra.div(dot, length));
    conclude(desk, derivation, Step::new(&book::DIRECTIONAL, formula), name, formula)
}
