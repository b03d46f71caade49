//! Slopes at points where the rules say nothing, from the definition.

use super::Desk;
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Step};
use crate::algebra::simplify::{Goal, Level, Subject, exact_signs, simplified};
use crate::calculus::derivative::derivative;
use crate::kernel::expr::{Branch, Features, Id, Kind, Node, Outcome, Side, defined};
use crate::kernel::number::{Relation, Signs};
use crate::language::notation::Prose;
use crate::language::trouble::{Found, Trouble};
use crate::real::limits::{Approach, End, Limit, by_definition, is_infinite, limit};
use crate::real::solve::{Real, Solver, Window};

/// What stands in the way of a slope, given the limits of a function and of its difference
/// quotient.
fn obstacle(algebra: &mut Algebra, heights: &Limit, value: Id, slopes: Option<&Limit>) -> Prose {
    let sides = |limit: &Limit| [limit.left, limit.right].map(|end| end.and_then(End::value));
    let Some(slopes) = slopes else {
        let found = sides(heights).map(|own| own.map(|height| algebra.written(height)));
        let value = algebra.written(value);
        return match found {
            [Some(left), Some(right)] if left != right => {
                Prose::new("has a jump there, from {} to {}", &[left, right])
            }
            _ if let Some(&near) = found.iter().flatten().find(|&&own| own != value) => {
                Prose::new("has a jump there: it tends to {}, but its value is {}", &[near, value])
            }
            _ => "is not continuous there".into(),
        };
    };
    let is_steep = |own: Option<Id>| own.is_some_and(|slope| is_infinite(algebra, slope).is_some());
    match sides(slopes) {
        _ if is_steep(slopes.value) => "has a vertical tangent there".into(),
        [left, right] if is_steep(left) && is_steep(right) => "has a cusp there".into(),
        [Some(left), Some(right)] => {
            let slopes = [left, right].map(|own| algebra.written(own));
            Prose::new("has a corner there, with slope {} on the left and {} on the right", &slopes)
        }
        _ => "has a difference quotient that oscillates there".into(),
    }
}

/// The canonical slope of a formula at a point where its value is known, or else what is in the
/// way.
fn next_slope(
    algebra: &mut Algebra,
    formula: Id,
    value: Id,
    approach: &mut Approach,
) -> Found<Result<Id, Prose>> {
    let heights = limit(algebra, &Context::default(), formula, *approach)?;
    let finite = heights.value.filter(|&own| is_infinite(algebra, own).is_none());
    let gap = finite.map(|own| algebra.subtract(own, value)).transpose()?;
    if gap.map(|own| exact_signs(algebra, own)).transpose()? != Some(Signs::ZERO) {
        return Ok(Err(obstacle(algebra, &heights, value, None)));
    }
    // A simplified derivative may have values on a side where the function has none.
    match (heights.left, heights.right) {
        (Some(End::Outside), _) => approach.side = Side::Right,
        (_, Some(End::Outside)) => approach.side = Side::Left,
        _ => {}
    }
    let quotient =
        algebra.instantiate("(u - v)/(w - z)", &[formula, value, approach.var, approach.point]);
    let slopes = limit(algebra, &Context::default(), quotient, *approach)?;
    let slope = slopes.value.filter(|&own| is_infinite(algebra, own).is_none());
    Ok(slope.ok_or_else(|| obstacle(algebra, &heights, value, Some(&slopes))))
}

fn slope_of_order(
    algebra: &mut Algebra,
    source: Id,
    approach: &mut Approach,
    order: usize,
) -> Found<Option<Id>> {
    let (var, point) = (approach.var, approach.point);
    let at = Real::exact(algebra, point);
    let Some(formula) = Solver::new(algebra, var, Window::default(), 1).formula_at(source, &at)?
    else {
        return Ok(None);
    };
    let (mut formula, mut value) = (source, algebra.put(formula, &[(var, point)])?);
    for reached in 1..=order {
        value = next_slope(algebra, formula, value, approach)?.map_err(|why| {
            let place = [var, algebra.written(point)];
            let opening = match reached {
                1 => "there is no slope at {} = {}: the curve ".to_owned(),
                _ => format!(
                    "derivative {reached} does not exist at {{}} = {{}}: derivative {} ",
                    reached - 1
                ),
            };
            Trouble::Refused(Prose::new(&opening, &place).and(why))
        })?;
        if reached < order {
            let subject = Subject::new(algebra, &Context::default(), formula)?;
            formula = derivative(algebra, &subject, var, Goal::Compact(Level::Full))?;
        }
    }
    Ok(Some(simplified(algebra, &Context::default(), value)?))
}

/// The written derivative of some order at a canonical number. Nothing, if the function has no
/// value there. A corner, cusp, jump or vertical tangent is refused by name.
pub fn slope_by_definition(
    desk: &mut Desk,
    source: Id,
    var: Id,
    point: Id,
    order: usize,
) -> Found<Option<Id>> {
    let mut approach = Approach { var, point, side: Side::Both };
    let Some(slope) = slope_of_order(desk.algebra, source, &mut approach, order)? else {
        return Ok(None);
    };
    if approach.side != Side::Both {
        let side = if approach.side == Side::Left { "left" } else { "right" };
        desk.notes.push(format!("the function has values only to the {side} of that point, so the slope is one-sided").into());
    }
    if desk.is_explaining() {
        let worked = if order == 1 {
            by_definition(desk.algebra, &desk.context, source, var, Some(point)).ok()
        } else {
            None
        };
        let derivations = worked.map(|(_, derivations)| derivations).unwrap_or_else(|| {
            let pending = desk.algebra.diff_times(source, var, order);
            let place = desk.algebra.written(point);
            let asked = desk.algebra.build(Kind::At, &[pending, var, place]);
            let mut derivation = Derivation::new(asked, Some(var));
            derivation.push(Step::new(&crate::real::limits::book::DEFINITION, slope));
            vec![derivation]
        });
        derivations.into_iter().for_each(|own| desk.record(own));
    }
    Ok(Some(slope))
}

/// A `cases` with one strict comparison loosened, if that alone gives it a value at a point.
fn loosened(algebra: &mut Algebra, cases: Id, at: (Id, Id), slope: Id) -> Outcome<Option<Id>> {
    let mut branches = algebra.branches(cases);
    for place in (0..branches.len()).rev() {
        let Some(condition) = branches[place].condition else { continue };
        let mut comparisons = algebra.conjuncts(condition);
        let mut is_wider = false;
        for comparison in &mut comparisons {
            if let Node::Compare(relation @ (Relation::Above | Relation::Below), left, right) =
                algebra.node(*comparison)
                && let Some(gap) = defined(algebra.fill("u - v", &[left, right]))?
                && algebra.linear(gap, at.0)?.is_some()
                && algebra.put(gap, &[at])? == Id::ZERO
            {
                let wider = Relation::allowing(relation.signs() | Signs::ZERO).unwrap_or(relation);
                (*comparison, is_wider) = (algebra.relate(left, wider, right), true);
            }
        }
        branches[place].condition = Some(algebra.all(&comparisons));
        let wider = algebra.cases(&branches);
        if is_wider && defined(algebra.put(wider, &[at]))? == Some(algebra.tidy(slope)?) {
            return Ok(Some(wider));
        }
        branches[place].condition = Some(condition);
    }
    Ok(None)
}

/// The derivative of a piecewise function, with a value at each edge where the definition gives
/// one.
pub fn with_edges(algebra: &mut Algebra, source: Id, inside: Id, var: Id) -> Outcome<Id> {
    const MOST_EDGES: usize = 16;
    const BUDGET: u64 = 2_000_000;
    if !algebra.has(source, Features::PIECES)
        || algebra.has(source, Features::UNKNOWN)
        || algebra.variables(source)[..] != [var]
    {
        return Ok(inside);
    }
    let refined = algebra.attempt(BUDGET, |algebra| {
        let solver = &mut Solver::new(algebra, var, Window::default(), 1);
        let (cuts, mut answer) = (solver.cuts(source)?, inside);
        for cut in cuts.iter().filter(|_| cuts.len() <= MOST_EDGES) {
            let Some(point) = cut.as_exact() else { continue };
            if solver.formula_at(inside, cut)?.is_some() {
                continue;
            }
            let (algebra, mut approach) =
                (&mut *solver.algebra, Approach { var, point, side: Side::Both });
            let slope = match slope_of_order(algebra, source, &mut approach, 1) {
                Ok(Some(slope)) if approach.side == Side::Both => slope,
                Err(Trouble::Stopped(fault)) => return Err(fault),
                _ => continue,
            };
            let place = algebra.written(point);
            let edge = Branch { value: slope, condition: Some(algebra.equation(var, place)) };
            answer = match algebra.node(answer) {
                Node::Cases
                    if let Some(wider) = loosened(algebra, answer, (var, point), slope)? =>
                {
                    wider
                }
                Node::Cases if algebra.args(answer).len().is_multiple_of(2) => {
                    let branches = [algebra.branches(answer), vec![edge]].concat();
                    algebra.cases(&branches)
                }
                _ => algebra.cases(&[edge, Branch { value: answer, condition: None }]),
            };
        }
        Ok(answer)
    })?;
    Ok(refined.unwrap_or(inside))
}
