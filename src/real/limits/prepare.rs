//! An expression as it is in the end, once its variable is large: every choice made, every wave
//! replaced by a bounded symbol, and every function one that has a series.

use super::Approach;
use super::growth::{Growth, Wave};
use crate::algebra::context::{Condition, Locality};
use crate::algebra::laws::by_definition;
use crate::algebra::simplify::sign_in;
use crate::kernel::expr::{Family, Fault, Features, Func, Id, NO_VALUE, Node, Outcome, UNDECIDED};
use crate::kernel::number::{Interval, Relation, Sign};

/// The first terms of `1 - erf(u)` for a large `u`, with the rest bounded by the next.
const ERF_AT_INFINITY: &str = "1 - e^(-u^2)/(u*sqrt(pi))*(1 - 1/(2*u^2) + 3/(4*u^4) + 2*v/u^6)";

/// An expression in the growing variable, along one side of a point.
pub fn along(growth: &mut Growth, id: Id, approach: Approach) -> Outcome<Id> {
    let path = approach.path(growth.algebra, growth.x)?;
    // Nothing is tidied yet, so that what cancels is still checked for a value.
    let moved = growth.algebra.substitute(id, &[(approach.var, path)]);
    prepared(growth, moved)
}

/// A part that does not vary. A power of 0 has to go, since a series takes any other power not to be 0.
fn constant(growth: &mut Growth, id: Id) -> Outcome<Id> {
    let (canonical, context) = (growth.algebra.tidy(id)?, &growth.context);
    if !growth.algebra.has(canonical, Features::SYMBOLIC_POWER) {
        return Ok(canonical);
    }
    growth.algebra.rewrite_up(canonical, |algebra, part| match algebra.node(part) {
        Node::Pow(Id::ZERO, exponent) => match sign_in(algebra, context, exponent)? {
            Sign::Positive => Ok(Id::ZERO),
            _ => Err(NO_VALUE),
        },
        _ => Ok(part),
    })
}

pub fn prepared(growth: &mut Growth, id: Id) -> Outcome<Id> {
    if !growth.varies(id) || id == growth.x {
        return constant(growth, id);
    } else if let Some(&known) = growth.prepared.get(&id) {
        return Ok(known);
    }
    let ready = match growth.algebra.node(id) {
        Node::Cases => growth.branch(id).and_then(|value| prepared(growth, value))?,
        Node::Unknown => return Err(UNDECIDED),
        _ => {
            let mut parts = growth.algebra.parts(id);
            for part in &mut parts {
                *part = prepared(growth, *part)?;
            }
            let rebuilt = growth.algebra.rebuild(id, &parts);
            growth.require_value(rebuilt)?;
            with_series(growth, rebuilt)?
        }
    };
    growth.prepared.extend([(id, ready), (ready, ready)]);
    Ok(ready)
}

fn wave(growth: &mut Growth, call: Option<Id>) -> Outcome<Id> {
    if let Some(known) = growth.waves.iter().find(|wave| call.is_some() && wave.call == call) {
        return Ok(known.symbol);
    }
    let symbol = growth.algebra.dummy(&format!("wave{}", growth.waves.len()));
    growth.context = growth.context.bounding(symbol, Interval::UNIT);
    growth.waves.push(Wave { symbol, call });
    Ok(symbol)
}

/// One node, whose parts are prepared.
fn with_series(growth: &mut Growth, id: Id) -> Outcome<Id> {
    let canonical = growth.algebra.tidy(id)?;
    if canonical != id && !matches!(growth.algebra.node(id), Node::Sum | Node::Product) {
        return prepared(growth, canonical);
    }
    let rewritten = match growth.algebra.node(canonical) {
        _ if !growth.varies(canonical) => return Ok(canonical),
        Node::Pow(base, exponent) if base != Id::E && growth.varies(exponent) => {
            match growth.grants(Condition { subject: base, relation: Relation::Above })? {
                true => growth.algebra.fill("e^(v*ln(u))", &[base, exponent])?,
                false => Id::ZERO,
            }
        }
        Node::Pow(base, exponent) if base != Id::E && growth.algebra.number(exponent).is_none() => {
            return growth.require(base, Relation::Above).map(|()| canonical);
        }
        Node::Call(func, operand) => call(growth, canonical, func, operand)?,
        _ => canonical,
    };
    if rewritten == canonical { Ok(canonical) } else { prepared(growth, rewritten) }
}

fn call(growth: &mut Growth, id: Id, func: Func, operand: Id) -> Outcome<Id> {
    use Func::*;
    let by_sign = |growth: &mut Growth| Ok::<_, Fault>(growth.sign(operand)?.unit());
    let formula = match func {
        Ln => return Ok(id),
        // A bounded operand needs no sign: `abs(sin(x))/x` tends to 0 all the same.
        Abs if let Err(Fault::Undecided { on: Some(cause) }) = growth.sign(operand)
            && growth.has_wave(cause) =>
        {
            return split_wave(growth, id, operand).ok_or(Fault::Undecided { on: Some(cause) })?;
        }
        Floor if growth.lead(operand)?.trend == crate::kernel::number::Sign::Positive => {
            let bound = wave(growth, None)?;
            return growth.algebra.fill("u - (1 + v)/2", &[operand, bound]);
        }
        Floor => {
            let whole = growth.whole_part(operand)?;
            return Ok(growth.algebra.integer(whole));
        }
        // They have values at whole numbers only, and so no series.
        Factorial | Binomial => return Err(UNDECIDED),
        Abs => "v*u",
        Sign => "v",
        Sin | Cos | Atan | Erf | Asinh | Acosh | Asin | Acos | Atanh => {
            let is_large = growth.lead(operand)?.trend == crate::kernel::number::Sign::Positive;
            match func {
                Sin | Cos if is_large => {
                    // A parameter may make the angle stand still.
                    let speed = growth.lead(operand)?.coefficient;
                    if !growth.has_wave(speed) {
                        growth.constant_sign(speed)?;
                    }
                    return wave(growth, Some(id));
                }
                Atan if is_large => "v*pi/2 - atan(1/u)",
                Erf if is_large => {
                    let (sign, bound) = (by_sign(growth)?.into(), wave(growth, None)?);
                    let size = growth.algebra.scale(operand, &sign)?;
                    let tail = growth.algebra.fill(ERF_AT_INFINITY, &[size, bound])?;
                    return growth.algebra.scale(tail, &sign);
                }
                Asinh if is_large => "v*ln(v*u + sqrt(u^2 + 1))",
                Acosh if is_large => return by_definition(growth.algebra, id),
                Atanh if tends_to_unit(growth, operand)? => {
                    return by_definition(growth.algebra, id);
                }
                _ => return Ok(id),
            }
        }
        _ if func.row().family == Family::Circular => {
            return crate::algebra::laws::trig::in_sines_and_cosines(growth.algebra, id);
        }
        _ => return by_definition(growth.algebra, id),
    };
    let sign = by_sign(growth)?;
    let sign = growth.algebra.integer(sign);
    growth.algebra.fill(formula, &[operand, sign])
}

fn tends_to_unit(growth: &mut Growth, operand: Id) -> Outcome<bool> {
    let gap = growth.algebra.fill("1 - u^2", &[operand])?;
    Ok(growth.lead(gap)?.trend == Sign::Negative)
}

/// The size of a product, as the size of its waves times that of the rest.
fn split_wave(growth: &mut Growth, id: Id, operand: Id) -> Option<Outcome<Id>> {
    let factors = growth.algebra.parts(operand);
    let is_product = growth.algebra.node(operand) == Node::Product;
    let separates =
        factors.iter().all(|&factor| !growth.has_wave(factor) || !growth.varies(factor));
    (is_product && separates).then(|| {
        let sizes = factors
            .iter()
            .map(|&factor| growth.algebra.with_child(id, 0, factor))
            .collect::<Vec<_>>();
        let product = growth.algebra.product(&sizes);
        prepared(growth, product)
    })
}
