//! The greatest and least values in several variables, by Lagrange's method.

use std::cmp::Ordering;

use super::several::{
    NOT_SMOOTH, determinant, gradient, is_smooth, partials, position, shortfall, subsets,
};
use super::{Desk, Extrema, Extreme, Location, Reported};
use crate::algebra::context::{Condition, Context, Need, conditions};
use crate::algebra::eval::bounds_over;
use crate::algebra::exact::{Algebra, Ring, Roots};
use crate::algebra::rules::{Derivation, Line, Step};
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Id, Ids, Node, Outcome};
use crate::kernel::number::{Interval, Number, Relation, Sign};
use crate::language::notation::{Entry, Prose, Table};
use crate::language::trouble::{Found, refuse};
use crate::real::solve::{Point, Solution, Solutions, solve_system};

const MOST_CONSTRAINTS: usize = 6;

/// Whether a polynomial grows without bound, with the given sign, in every direction. Its leading
/// terms, when each variable is weighted by its highest power, must keep that sign.
fn grows_everywhere(algebra: &mut Algebra, id: Id, variables: &[Id], sign: Sign) -> Outcome<bool> {
    const MOST_BOXES: usize = 4000;
    let ring = Ring::over(algebra, Roots::Kept, &[variables, &[id]].concat())?;
    let poly = ring.poly(algebra, id)?;
    let kernels = ring.kernels(algebra)?;
    let degrees: Vec<i32> = (0..variables.len()).map(|own| poly.degree(own)).collect();
    if kernels[..variables.len()] != *variables
        || !kernels[variables.len()..].iter().all(|&own| algebra.is_numeric(own))
        || degrees.contains(&0)
    {
        return Ok(false);
    }
    let mut leading = Ids::new();
    for term in poly.terms() {
        let weight =
            term.exponents.iter().zip(&degrees).fold(Number::ZERO, |all, (&own, &most)| {
                &all + &Number::ratio(own.into(), most.into())
            });
        match weight.cmp(&Number::ONE) {
            _ if term.exponents.iter().take(variables.len()).any(|&own| own < 0) => {
                return Ok(false);
            }
            Ordering::Greater => return Ok(false),
            Ordering::Equal => leading.push(ring.monomial(algebra, term)?),
            Ordering::Less => {}
        }
    }
    let leading = algebra.add(&leading)?;
    let face = |(place, end): (usize, f64)| {
        (0..variables.len())
            .map(|own| if own == place { Interval::between(end, end) } else { Interval::UNIT })
            .collect::<Vec<_>>()
    };
    let mut boxes: Vec<_> =
        (0..variables.len()).flat_map(|place| [(place, -1.0), (place, 1.0)]).map(face).collect();
    for _ in 0..MOST_BOXES {
        let Some(sides) = boxes.pop() else { return Ok(true) };
        let side = |var: Id| {
            variables.iter().position(|&own| own == var).map_or(Interval::ALL, |place| sides[place])
        };
        if bounds_over(algebra, leading, side).and_then(|own| own.values.signs().certain())
            != Some(sign)
        {
            let widest = (0..sides.len())
                .max_by(|&a, &b| sides[a].width().total_cmp(&sides[b].width()))
                .unwrap_or(0);
            for half in [
                Interval::between(sides[widest].low, sides[widest].middle()),
                Interval::between(sides[widest].middle(), sides[widest].high),
            ] {
                boxes.push([&sides[..widest], &[half], &sides[widest + 1..]].concat());
            }
        }
    }
    Ok(false)
}

/// A canonical expression, and how it must compare with 0.
type Constraint = Condition;

/// Whether a bound has to be attained: the region is closed and bounded, or else the function moves
/// away from the bound in every direction.
fn is_attained(
    algebra: &mut Algebra,
    source: Id,
    variables: &[Id],
    constraints: &[Constraint],
    away: Sign,
) -> Outcome<bool> {
    let needed = conditions(algebra, source, Need::Value)?;
    if !Context::default().proves_all(algebra, &needed)? {
        return Ok(false);
    }
    let (mut source, mut free, mut rest) =
        (algebra.tidy(source)?, Ids::from_slice(variables), constraints.to_vec());
    let mut facts = Context::default();
    for place in 0..rest.len() {
        facts = facts.assuming(&[rest[place]]);
        for var in free
            .clone()
            .into_iter()
            .filter(|_| rest[place].relation == Relation::Equal)
            .collect::<Ids>()
        {
            if let Some(&[constant, slope]) =
                algebra.coefficients(rest[place].subject, var, var, 1)?.as_deref()
                && algebra.is_numeric(slope)
            {
                let value = [(var, algebra.fill("-u/v", &[constant, slope])?)];
                source = algebra.put(source, &value)?;
                rest.iter_mut().try_for_each(|own| {
                    algebra.put(own.subject, &value).map(|put| own.subject = put)
                })?;
                free.retain(|own| *own != var);
            }
        }
    }
    let mut bounded: Ids = free
        .iter()
        .copied()
        .filter(|&var| facts.range(algebra, var).is_ok_and(Interval::is_bounded))
        .collect();
    for Constraint { subject, relation } in rest {
        let own = algebra.variables(subject);
        for sign in [Sign::Positive, Sign::Negative]
            .into_iter()
            .filter(|&sign| !relation.allows(sign) && !own.is_empty())
        {
            bounded.extend(if grows_everywhere(algebra, subject, &own, sign)? {
                own.clone()
            } else {
                Ids::new()
            });
        }
    }
    Ok(free.iter().all(|var| bounded.contains(var))
        || grows_everywhere(algebra, source, &free, away)?)
}

fn meets_all(
    algebra: &mut Algebra,
    solution: &Solution,
    constraints: &[Constraint],
) -> Outcome<bool> {
    for own in constraints {
        if !solution.sign(algebra, own.subject)?.is_some_and(|sign| own.relation.allows(sign)) {
            return Ok(false);
        }
    }
    Ok(true)
}

/// The points that meet the constraints, at which the gradients of the function and of the
/// constraints that hold with equality are dependent.
fn lagrange_points(
    algebra: &mut Algebra,
    source: Id,
    variables: &[Id],
    constraints: &[Constraint],
    digits: usize,
) -> Outcome<Solutions> {
    let mut all = Solutions::default();
    let has_every_equation = |active: &Vec<usize>| {
        (0..constraints.len())
            .all(|own| active.contains(&own) || constraints[own].relation != Relation::Equal)
    };
    for active in subsets(constraints.len()).filter(has_every_equation) {
        let mut equations: Ids = active.iter().map(|&own| constraints[own].subject).collect();
        let rows = [source]
            .iter()
            .chain(&equations)
            .map(|&own| gradient(algebra, own, variables))
            .collect::<Outcome<Vec<_>>>()?;
        for columns in subsets(variables.len()).filter(|own| own.len() == rows.len()) {
            equations.push(determinant(algebra, &rows, &columns)?);
        }
        let found = solve_system(algebra, &equations, &[source], variables, digits)?;
        all.has_doubt |= found.has_doubt;
        for (list, solutions) in
            [(&mut all.isolated, found.isolated), (&mut all.samples, found.samples)]
        {
            for solution in solutions {
                if meets_all(algebra, &solution, constraints)?
                    && !list.iter().any(|known| known.is_near(&solution))
                {
                    list.push(solution);
                }
            }
        }
    }
    Ok(all)
}

/// Whether the function is found to take a value beyond a given one, within the constraints.
fn goes_beyond(
    algebra: &mut Algebra,
    source: Id,
    variables: &[Id],
    constraints: &[Constraint],
    bound: f64,
    direction: f64,
) -> Outcome<bool> {
    for step in [1e-3, 1.0, 1e3] {
        let beyond = bound + direction * step * (1.0 + bound.abs());
        let [Some(low), Some(high)] =
            [1.0, 1.1].map(|own| Number::from_f64(bound + own * (beyond - bound)))
        else {
            break;
        };
        let level = algebra
            .constant(Number::simplest_between(&low.clone().min(high.clone()), &low.max(high)));
        let mut equations: Ids = constraints
            .iter()
            .filter(|own| own.relation == Relation::Equal)
            .map(|own| own.subject)
            .collect();
        equations.push(algebra.difference(source, level));
        let found = solve_system(algebra, &equations, &[], variables, 1)?;
        for solution in found.isolated.iter().chain(&found.samples) {
            if meets_all(algebra, solution, constraints)? {
                return Ok(true);
            }
        }
    }
    Ok(false)
}

fn explain_lagrange(
    desk: &mut Desk,
    slopes: &[Id],
    variables: &[Id],
    statements: &[Id],
    constraints: &[Constraint],
) -> Outcome<Derivation> {
    let (algebra, mut derivation, mut equations) =
        (&mut *desk.algebra, Derivation::default(), Ids::new());
    for (&var, &slope) in variables.iter().zip(slopes) {
        let mut terms = Ids::new();
        for (place, constraint) in constraints.iter().enumerate() {
            let multiplier = algebra.variable(&if constraints.len() == 1 {
                "λ".to_owned()
            } else {
                format!("λ_{}", place + 1)
            });
            let partial = slope_of(algebra, constraint.subject, var)?;
            terms.push(algebra.multiply(&[multiplier, partial])?);
        }
        let right = algebra.add(&terms)?;
        let right = algebra.written(right);
        equations.push(algebra.equation(slope, right));
    }
    equations.extend_from_slice(statements);
    derivation.state(
        if constraints.is_empty() { "set the gradient to 0" } else { "Lagrange's equations" },
        algebra.all(&equations),
    );
    Ok(derivation)
}

/// The greatest and least values under some written equations and inequalities.
pub fn constrained_extrema(
    desk: &mut Desk,
    source: Id,
    variables: &[Id],
    statements: &[Id],
) -> Found<Reported<Extrema>> {
    let slopes = partials(desk, source, variables)?;
    let mut constraints = Vec::new();
    for comparison in
        statements.iter().flat_map(|&own| desk.algebra.conjuncts(own)).collect::<Ids>()
    {
        constraints.extend(Constraint::of(desk.algebra, comparison)?);
        let is_closed = match desk.algebra.node(comparison) {
            Node::Compare(relation, ..) => relation.allows(Sign::Zero),
            _ => false,
        };
        if !is_closed || constraints.len() > MOST_CONSTRAINTS {
            return refuse(
                &format!(
                    "there may be up to {MOST_CONSTRAINTS} constraints, each with `=`, `<=` or `>=`"
                ),
                &[],
            );
        }
    }
    let mut derivation = explain_lagrange(desk, &slopes, variables, statements, &constraints)?;
    let (algebra, digits) = (&mut *desk.algebra, desk.digits);
    let solutions = lagrange_points(algebra, source, variables, &constraints, digits)?;
    let mut valued = Vec::new();
    for solution in solutions.isolated.iter().chain(&solutions.samples) {
        valued.push((solution, solution.value(algebra, source, digits)?));
    }
    let everything: Ids = constraints.iter().map(|own| own.subject).chain([source]).collect();
    let everything = algebra.sum(&everything);
    let is_smooth = is_smooth(algebra, everything, variables)?;
    let (mut extremes, mut entries, mut is_complete) =
        (Vec::new(), Vec::new(), !solutions.has_doubt && is_smooth);
    for (label, away, direction) in [("max", Sign::Negative, 1.0), ("min", Sign::Positive, -1.0)] {
        let size = |value: &Point| direction * value.value.unwrap_or(0.0);
        let best = valued.iter().map(|own| &own.1).max_by(|a, b| size(a).total_cmp(&size(b)));
        let is_sure = is_attained(algebra, source, variables, &constraints, away)?;
        let is_beaten = |algebra: &mut Algebra, y: &Point| {
            goes_beyond(algebra, source, variables, &constraints, y.value.unwrap_or(0.0), direction)
        };
        let y = match best {
            Some(y) if is_sure || !is_beaten(algebra, y)? => y,
            _ => {
                entries.push(Entry::Labelled(label, "none is attained".into()));
                extremes.push(None);
                continue;
            }
        };
        let at: Vec<&Solution> =
            valued.iter().filter(|own| own.1.is_near(y)).map(|own| own.0).collect();
        let is_endless =
            at.iter().any(|own| solutions.samples.iter().any(|sample| sample.is_near(own)));
        let places = Prose::joined(at.iter().map(|own| position(variables, own)), " and ");
        let caution = if is_sure {
            ""
        } else {
            ", if there is one: gradus could not rule out a bound that is only approached"
        };
        let among = if is_endless { ", among infinitely many points" } else { "" };
        entries.push(Entry::Labelled(
            label,
            y.valued(algebra).words(" at ").and(places).words(among).words(caution),
        ));
        is_complete &= is_sure && !is_endless;
        let at = at
            .into_iter()
            .map(|own| Location::In(variables.iter().copied().zip(own.points.clone()).collect()))
            .collect();
        extremes.push(Some(Extreme { y: y.clone(), at }));
    }
    let doubt = shortfall(
        &Solutions { has_doubt: solutions.has_doubt, ..Solutions::default() },
        variables,
        "candidates",
    );
    entries.extend(doubt.or((!is_smooth).then(|| Entry::Sentence(NOT_SMOOTH.into()))));
    let rows = valued
        .iter()
        .map(|(solution, value)| vec![position(variables, solution), value.valued(algebra)]);
    let table = Table::Columns(
        [vec!["candidate".into(), "value".into()]].into_iter().chain(rows).collect(),
    );
    derivation.push(Step::remark("solve, and compare the values", Line::Table(table)));
    desk.record(derivation);
    let min = extremes.pop().flatten();
    Ok(Reported { found: Extrema { max: extremes.pop().flatten(), min }, entries, is_complete })
}
