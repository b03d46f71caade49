//! Taylor polynomials and tangents.

use super::points::defined_at;
use super::{Differentiator, Point, derivative, has_value, simplify, value_at};
use crate::expr::{Id, Ids, Node, Number, Outcome};
use crate::rewrite::{Engine, Goal, Level};

/// The derivative of this order (0 for the function itself) has no value at the point.
pub struct Singular {
    pub order: usize,
}

/// The next derivative, if the rules give it a value at the point.
fn slope_at(engine: &mut Engine, function: Id, var: Id, point: &Point) -> Outcome<Option<Id>> {
    let raw = Differentiator::new(var).raw(engine, function)?;
    if !has_value(engine, raw, point)? {
        return Ok(None);
    }
    let level = if engine.arena.size(function) < 60 { Level::Full } else { Level::Basic };
    derivative(engine, function, var, Goal::Compact(level), None).map(Some)
}

/// Writes `coefficient*(var - centre)^degree` with the bracket kept whole, as written terms.
fn power_terms(
    engine: &mut Engine,
    coefficient: Id,
    (var, centre): (Id, Id),
    degree: usize,
) -> Outcome<Ids> {
    // A name that no one can type, and that sorts last.
    let blank = engine.arena.variable("\u{10ffff}");
    let offset = engine.arena.difference(var, centre);
    let (offset, power) = (engine.tidy(offset)?, engine.raise_to(blank, (degree as i64).into())?);
    let shift = engine.subtract(offset, var)?;
    let shift = engine.present(shift);
    let terms: Ids = [var]
        .into_iter()
        .chain(engine.arena.terms(shift))
        .filter(|&term| term != Id::ZERO)
        .collect();
    let offset = engine.arena.sum(&terms);
    let term = engine.multiply(&[coefficient, power])?;
    let term = engine.present(term);
    let terms = engine.arena.terms(term).into_iter().filter(|&term| term != Id::ZERO);
    Ok(terms
        .collect::<Ids>()
        .into_iter()
        .map(|term| engine.arena.substitute(term, &[(blank, offset)]))
        .collect())
}

pub fn taylor(
    engine: &mut Engine,
    source: Id,
    centre: (Id, Id),
    degree: usize,
) -> Outcome<Result<Id, Singular>> {
    engine.adopt(source)?;
    if defined_at(engine, source, &[centre])?.is_none() {
        return Ok(Err(Singular { order: 0 }));
    }
    let (mut function, mut factorial) = (source, Number::ONE);
    let mut coefficients = Vec::new();
    for order in 0..=degree {
        if order > 0 {
            let Some(slope) = slope_at(engine, function, centre.0, &[centre])? else {
                return Ok(Err(Singular { order }));
            };
            (function, factorial) = (slope, &factorial * &(order as i64).into());
        }
        let value = value_at(engine, function, &[centre], None)?;
        let parts = [engine.tidy(value)?, engine.arena.constant(factorial.recip())];
        coefficients.push(engine.multiply(&parts)?);
    }
    let typed = engine.arena.sum(&[source, centre.1]);
    engine.adopt(typed)?;
    let mut terms = Ids::new();
    for (order, coefficient) in coefficients.into_iter().enumerate() {
        terms.extend(power_terms(engine, coefficient, centre, order)?);
    }
    Ok(Ok(engine.arena.sum(&terms)))
}

/// The tangent line or plane, multiplied out if that is no longer.
pub fn tangent(engine: &mut Engine, source: Id, point: &Point) -> Outcome<Result<Id, Singular>> {
    engine.adopt(source)?;
    if defined_at(engine, source, point)?.is_none() {
        return Ok(Err(Singular { order: 0 }));
    }
    let mut terms = Ids::from_slice(&[value_at(engine, source, point, None)?]);
    terms.retain(|&mut height| height != Id::ZERO);
    for &(var, centre) in point {
        let Some(slope) = slope_at(engine, source, var, point)? else {
            return Ok(Err(Singular { order: 1 }));
        };
        let slope = value_at(engine, slope, point, None)?;
        let slope = engine.tidy(slope)?;
        terms.extend(power_terms(engine, slope, (var, centre), 1)?);
    }
    let point_slope = engine.arena.sum(&terms);
    let expanded = simplify(engine, point_slope, Goal::Expand, None)?;
    let is_plain = !engine
        .arena
        .any(expanded, |id| matches!(engine.arena.node(id), Node::Call(..) | Node::Pi | Node::E));
    Ok(Ok(if is_plain || engine.arena.size(expanded) <= engine.arena.size(point_slope) {
        expanded
    } else {
        point_slope
    }))
}
