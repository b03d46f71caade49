//! Slopes at points where the rules say nothing, from the definition.

use super::desk::Desk;
use crate::algebra::context::Need;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Step};
use crate::algebra::simplify::{Goal, Level, Subject, exact_signs, order_in};
use crate::calculus::derivative::derivative;
use crate::kernel::expr::{
    Arena, Branch, Fault, Features, Func, Id, Ids, Kind, Node, Outcome, Side, defined, optional,
};
use crate::kernel::number::{Relation, Signs, Truth};
use crate::kernel::work::Budgeted;
use crate::language::failure::{Done, Failure, refuse};
use crate::language::notation::Prose;
use crate::real::limits::book::DEFINITION;
use crate::real::limits::{Approach, End, Tending, difference_quotient, is_infinite, limit};
use crate::real::solve::Window;
use crate::real::spot::Assignment;

/// What stands in the way of a slope, given the limits of a function and of its difference
/// quotient.
fn obstacle(
    algebra: &mut Algebra,
    heights: &Tending,
    value: Id,
    slopes: Option<&Tending>,
) -> Prose {
    let sides = |limit: &Tending| [limit.left, limit.right].map(|end| end.and_then(End::value));
    let Some(slopes) = slopes else {
        let found = sides(heights).map(|side| side.map(|height| algebra.written(height)));
        let value = algebra.written(value);
        return match found {
            [Some(left), Some(right)] if left != right => {
                Prose::new("has a jump there, from {} to {}", &[left, right])
            }
            _ if let Some(&near) = found.iter().flatten().find(|&&height| height != value) => {
                Prose::new("has a jump there: it tends to {}, but its value is {}", &[near, value])
            }
            _ => "is not continuous there".into(),
        };
    };
    let is_steep =
        |side: Option<Id>| side.is_some_and(|slope| is_infinite(algebra, slope).is_some());
    match sides(slopes) {
        _ if is_steep(slopes.value) => "has a vertical tangent there".into(),
        [left, right] if is_steep(left) && is_steep(right) => "has a cusp there".into(),
        [Some(left), Some(right)] => {
            let slopes = [left, right].map(|slope| algebra.written(slope));
            Prose::new("has a corner there, with slope {} on the left and {} on the right", &slopes)
        }
        _ => "has a difference quotient that oscillates there".into(),
    }
}

/// The canonical slope of a formula at a point where its value is known, or else what is in the
/// way.
fn next_slope(
    Desk { algebra, context, .. }: &mut Desk,
    formula: Id,
    value: Id,
    approach: &mut Approach,
) -> Done<Result<Id, Prose>> {
    let heights = limit(algebra, context, formula, *approach)?;
    let finite = heights.value.filter(|&height| is_infinite(algebra, height).is_none());
    let gap = finite.map(|height| algebra.subtract(height, value)).transpose()?;
    if gap.map(|gap| exact_signs(algebra, gap)).transpose()? != Some(Signs::ZERO) {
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
    let slopes = limit(algebra, context, quotient, *approach)?;
    let slope = slopes.value.filter(|&slope| is_infinite(algebra, slope).is_none());
    Ok(slope.ok_or_else(|| obstacle(algebra, &heights, value, Some(&slopes))))
}

fn slope_of_order(
    desk: &mut Desk,
    source: Id,
    approach: &mut Approach,
    order: usize,
) -> Done<Option<Id>> {
    let (var, point) = (approach.var, approach.point);
    let Some(mut value) = defined(desk.at(&[(var, point)]).value(source))? else { return Ok(None) };
    let mut formula = source;
    for reached in 1..=order {
        value = next_slope(desk, formula, value, approach)?.map_err(|why| {
            let place = [var, desk.algebra.written(point)];
            let opening = match reached {
                1 => "there is no slope at {} = {}: the curve ".to_owned(),
                _ => format!(
                    "derivative {reached} does not exist at {{}} = {{}}: derivative {} ",
                    reached - 1
                ),
            };
            Failure::Refused(Prose::new(&opening, &place).and(why))
        })?;
        if reached < order {
            let subject = Subject::new(desk.algebra, &desk.context, formula)?;
            formula = derivative(desk.algebra, &subject, var, Goal::Compact(Level::Full))?;
        }
    }
    Ok(Some(desk.simplified(value)?))
}

/// The written derivative of some order at a canonical number. Nothing, if the function has no
/// value there. A corner, cusp, jump or vertical tangent is refused by name.
pub fn slope_by_definition(
    desk: &mut Desk,
    source: Id,
    var: Id,
    point: Id,
    order: usize,
) -> Done<Option<Id>> {
    let mut approach = Approach { var, point, side: Side::Both };
    let Some(slope) = slope_of_order(desk, source, &mut approach, order)? else {
        return Ok(None);
    };
    if approach.side != Side::Both {
        let side = if approach.side == Side::Left { "left" } else { "right" };
        desk.notes.push(format!("the function has values only to the {side} of that point, so the slope is one-sided").into());
    }
    if desk.is_explaining() {
        let worked = if order == 1 {
            difference_quotient(desk.algebra, &desk.context, source, var, Some(point)).ok()
        } else {
            None
        };
        let derivations = worked.map(|(_, derivations)| derivations).unwrap_or_else(|| {
            let pending = desk.algebra.diff_times(source, var, order);
            let place = desk.algebra.written(point);
            let asked = desk.algebra.build(Kind::At, &[pending, var, place]);
            let mut derivation = Derivation::new(asked, Some(var));
            derivation.push(Step::new(&DEFINITION, slope));
            vec![derivation]
        });
        derivations.into_iter().for_each(|derivation| desk.record(derivation));
    }
    Ok(Some(slope))
}

/// The slope by one variable at a number, as a function of the other variables. It has no value
/// where the slope is not known to exist.
fn partial_by_definition(
    desk: &mut Desk,
    source: Id,
    (var, place): Assignment,
) -> Done<Option<Id>> {
    let (point, algebra) = (desk.algebra.tidy(place)?, &mut *desk.algebra);
    let height = algebra.substitute(source, &[(var, point)]);
    let quotient = algebra.instantiate("(u - v)/(w - z)", &[source, height, var, point]);
    let found = limit(algebra, &desk.context, quotient, Approach { var, point, side: Side::Both })?;
    let Some(value) = found.value.filter(|&value| !algebra.has(value, Features::INFINITY)) else {
        return Ok(None);
    };
    let assumed = found.assumed;
    let branch = Branch {
        value: algebra.written(value),
        condition: (!assumed.is_empty()).then(|| algebra.all(&assumed)),
    };
    Ok(Some(algebra.cases(&[branch])))
}

/// A pending derivative by several variables, at a point where the rules do not apply. The order
/// of the variables may matter there. Nothing, for any other expression or point.
pub fn mixed_by_definition(desk: &mut Desk, pending: Id, point: &[Assignment]) -> Done<Option<Id>> {
    let (mut source, mut order) = (pending, Ids::new());
    while let Node::Diff(inner, var) = desk.algebra.node(source) {
        (source, order) = (inner, [var].into_iter().chain(order).collect());
    }
    let there = desk.algebra.substitute(source, point);
    let place = |var: Id| point.iter().copied().find(|&(known, _)| known == var);
    let Some(places) = order.iter().map(|&var| place(var)).collect::<Option<Vec<_>>>() else {
        return Ok(None);
    };
    let mut is_plain = order.iter().all(|&var| var == order[0])
        || !desk.algebra.is_numeric(there)
        || desk.algebra.has(source, Features::PENDING)
        || desk.at(&[]).meets_need(there, Need::Value)? != Truth::Yes;
    is_plain = is_plain
        || order.iter().try_fold(true, |all, &var| {
            Ok::<_, Fault>(all && desk.is_smooth(source, var, point)?)
        })?;
    if is_plain {
        return Ok(None);
    }
    let others: Vec<Assignment> =
        point.iter().copied().filter(|(var, _)| !order.contains(var)).collect();
    let mut slope = Some(desk.algebra.substitute(source, &others));
    for (index, &(var, value)) in places.iter().enumerate() {
        let is_last_by_it = !order[index + 1..].contains(&var);
        let Some(formula) = slope.filter(|_| is_last_by_it) else {
            slope = None;
            break;
        };
        slope = partial_by_definition(desk, formula, (var, value))?;
    }
    let slope = slope.filter(|&value| desk.algebra.is_numeric(value));
    let Some(slope) = slope.map(|value| defined(desk.simplified(value))).transpose()?.flatten()
    else {
        return refuse(
            "{} is not smooth at that point, and the definition gives no {} there",
            &[source, pending],
        );
    };
    let asked = point
        .iter()
        .fold(pending, |body, &(var, value)| desk.algebra.build(Kind::At, &[body, var, value]));
    desk.record(Derivation {
        steps: vec![Step::new(&DEFINITION, slope)],
        ..Derivation::new(asked, None)
    });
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

fn add_edge(algebra: &mut Algebra, answer: Id, (var, point): Assignment, slope: Id) -> Outcome<Id> {
    let place = algebra.written(point);
    let edge = Branch { value: slope, condition: Some(algebra.equation(var, place)) };
    let branches = match algebra.node(answer) {
        Node::Cases if let Some(wider) = loosened(algebra, answer, (var, point), slope)? => {
            return Ok(wider);
        }
        Node::Cases if defined(algebra.put(answer, &[(var, point)]))?.is_none() => {
            [algebra.branches(answer), vec![edge]].concat()
        }
        _ => vec![edge, Branch { value: answer, condition: None }],
    };
    Ok(algebra.cases(&branches))
}

/// The derivative of a piecewise function, with a value at each edge where the definition gives one.
pub fn with_edges(desk: &mut Desk, source: Id, inside: Id, var: Id) -> Outcome<Id> {
    const BUDGET: u64 = 2_000_000;
    let algebra = &*desk.algebra;
    let has_pieces = algebra.has(source, Features::PIECES) || algebra.has(inside, Features::PIECES);
    if !(has_pieces || multiplies_signs(algebra, source))
        || algebra.has(source, Features::UNKNOWN)
        || algebra.variables(source)[..] != [var]
    {
        return Ok(inside);
    }
    let refined = desk.within_budget(BUDGET, |desk| {
        let mut answer = inside;
        for (point, slope) in slopes_at_seams(desk, source, var)? {
            let wanted = desk.algebra.tidy(slope)?;
            let is_needed = match defined(desk.at(&[(var, point)]).value(inside))? {
                Some(given) => order_in(desk.algebra, &desk.context, given, wanted)?.is_ne(),
                None => has_pieces,
            };
            if is_needed {
                answer = add_edge(desk.algebra, answer, (var, point), slope)?;
            }
        }
        Ok(answer)
    });
    Ok(optional(refined)?.unwrap_or(inside))
}

/// Whether the rules may give a product of signs. At a seam `sign(0)` is the mean of the two sides,
/// which is right for one sign wherever there is a slope, but not for two.
fn multiplies_signs(arena: &Arena, source: Id) -> bool {
    let is_such = |part| match arena.node(part) {
        Node::Call(Func::Abs, operand) => arena.has(operand, Features::MAGNITUDE),
        node => matches!(node, Node::Call(Func::Sign, _)),
    };
    !arena.find_all(source, Features::MAGNITUDE, is_such).is_empty()
}

/// Each place where the rules do not apply to a function of one variable but it has a slope all the
/// same, with that written slope.
pub fn slopes_at_seams(desk: &mut Desk, source: Id, var: Id) -> Outcome<Vec<Assignment>> {
    const MOST_SEAMS: usize = 16;
    let (cuts, mut found) = (desk.solver(var, &Window::default()).cuts(source)?.points, Vec::new());
    for cut in cuts.iter().filter(|_| cuts.len() <= MOST_SEAMS) {
        let Some(point) = cut.exact(desk.algebra) else { continue };
        let mut approach = Approach { var, point, side: Side::Both };
        match slope_of_order(desk, source, &mut approach, 1) {
            Ok(Some(slope)) if approach.side == Side::Both => found.push((point, slope)),
            Err(Failure::Stopped(fault)) => return Err(fault),
            _ => {}
        }
    }
    Ok(found)
}
