//! Lines and planes through a point, from their slopes or their directions.

use super::desk::{Desk, listed};
use super::finding::{Finding, Flat, Ray};
use super::resolve::rewrite;
use super::taylor::power_terms;
use crate::algebra::exact::Typed;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::algebra::simplify::Goal;
use crate::calculus::derivative::book;
use crate::kernel::expr::{Id, Ids, Node};
use crate::language::failure::Done;
use crate::language::notation::Prose;
use crate::real::spot::Assignment;

/// The line or plane through a written height with the given slopes, multiplied out if that is no
/// longer. `output` is the letter that stands for its height.
pub(super) fn through(
    desk: &mut Desk,
    (output, height): Assignment,
    slopes: &[(Assignment, Id)],
    mut derivation: Derivation,
) -> Done<Flat> {
    let all: Ids =
        slopes.iter().flat_map(|&((_, centre), slope)| [centre, slope]).chain([height]).collect();
    let all = desk.algebra.sum(&all);
    let (typed, mut rises) = (Typed::of(desk.algebra, all)?, Ids::new());
    for &(centre, slope) in slopes {
        let slope = desk.algebra.tidy(slope)?;
        rises.extend(power_terms(desk.algebra, &typed, slope, centre, 1)?);
    }
    let terms: Ids = desk
        .algebra
        .terms(height)
        .into_iter()
        .filter(|&term| term != Id::ZERO)
        .chain(rises.clone())
        .collect();
    let point_slope = desk.algebra.sum(&terms);
    let expanded = desk.quietly(|desk| rewrite(desk, point_slope, Goal::Expand))?;
    let algebra = &mut *desk.algebra;
    let is_plain = !algebra
        .any(expanded, |id| matches!(algebra.node(id), Node::Call(..) | Node::Pi | Node::E));
    let answer = if is_plain || algebra.size(expanded) <= algebra.size(point_slope) {
        expanded
    } else {
        point_slope
    };
    let left = power_terms(algebra, &typed, Id::ONE, (output, height), 1)?;
    let (left, right) = (algebra.sum(&left), algebra.sum(&rises));
    derivation.push(
        Step::by(&book::POINT_SLOPE, Line::Statement(algebra.equation(left, right)))
            .seeking(point_slope),
    );
    let name = format!("solve for {}", algebra.name(output));
    derivation.push(
        Step::remark(&name, Line::Statement(algebra.equation(output, answer))).seeking(answer),
    );
    if let Some(last) = derivation.steps.last_mut() {
        last.result = Some(answer);
    }
    desk.record(derivation);
    Ok(Flat { height: output, formula: answer, is_upright: false })
}

/// The line or plane through a point at right angles to a written vector that is not 0. It is solved
/// for the last variable that it can be.
pub(super) fn across(
    desk: &mut Desk,
    point: &[Assignment],
    vector: &[Id],
    mut derivation: Derivation,
) -> Done<Finding> {
    let last = vector.iter().rposition(|&own| own != Id::ZERO).unwrap_or(0);
    let mut slopes = Vec::new();
    for (&centre, &own) in point.iter().zip(vector).take(last) {
        let slope = desk.algebra.instantiate("-u/v", &[own, vector[last]]);
        slopes.push((centre, desk.quietly(|desk| rewrite(desk, slope, Goal::FULL))?));
    }
    if point.len() > 2 {
        let mut terms = Ids::new();
        for (&centre, &own) in point.iter().zip(vector) {
            let (typed, size) = (Typed::of(desk.algebra, own)?, desk.algebra.tidy(own)?);
            terms.extend(power_terms(desk.algebra, &typed, size, centre, 1)?);
        }
        let left = desk.algebra.sum(&terms);
        let about = Prose::from("at right angles to (").and(listed(vector, ", ")).words(")");
        derivation.push(
            Step::remark("the plane", Line::Statement(desk.algebra.equation(left, Id::ZERO)))
                .about(about),
        );
    } else if last == 0 {
        derivation.say("vertical", "The line is vertical.".into());
    }
    let is_plain = point.len() == 2 && last == 1;
    let mut flat = if is_plain {
        through(desk, point[last], &slopes, derivation)?
    } else {
        let flat =
            desk.quietly(|desk| through(desk, point[last], &slopes, Derivation::default()))?;
        let (line, name) = (
            desk.algebra.equation(flat.height, flat.formula),
            format!("solve for {}", desk.algebra.name(flat.height)),
        );
        derivation.push(Step::remark(&name, Line::Statement(line)).seeking(flat.formula));
        desk.record(derivation);
        flat
    };
    flat.is_upright = last + 1 < point.len();
    Ok(Finding::Flat(flat))
}

/// The line through a point along a written vector that is not 0.
pub(super) fn along(
    desk: &mut Desk,
    point: &[Assignment],
    vector: &[Id],
    mut derivation: Derivation,
) -> Done<Finding> {
    if let &[run, rise] = vector {
        let turned = if rise == Id::ZERO { rise } else { desk.algebra.neg(rise) };
        return across(desk, point, &[turned, run], derivation);
    }
    let all: Ids =
        point.iter().flat_map(|&(var, place)| [var, place]).chain(vector.iter().copied()).collect();
    let all = desk.algebra.sum(&all);
    let (parameter, mut coordinates) = (desk.free_variable(["t", "s", "u"], all), Ids::new());
    for (&(_, place), &own) in point.iter().zip(vector) {
        let moved = desk.algebra.fill("u*v", &[own, parameter])?;
        let terms: Ids = [place, desk.algebra.written(moved)]
            .into_iter()
            .filter(|&own| own != Id::ZERO)
            .collect();
        coordinates.push(desk.algebra.sum(&terms));
    }
    let words = Prose::new("The line is the point plus {} times (", &[parameter])
        .and(listed(vector, ", "))
        .words(").");
    derivation.say("point and direction", words);
    desk.record(derivation);
    let variables = point.iter().map(|own| own.0).collect();
    Ok(Finding::Ray(Ray { variables, parameter, coordinates }))
}
