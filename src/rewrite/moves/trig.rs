//! The Pythagorean, quotient and reciprocal identities, circular and hyperbolic alike.

use super::atoms::Ring;
use super::expand::expand;
use super::{exchange, factors_of};
use crate::expr::Func::*;
use crate::expr::{Features, Func, Id, Ids, Node, Outcome};
use crate::rewrite::Chapter::Trigonometry;
use crate::rewrite::rule::Head;
use crate::rewrite::{Engine, Rule};

pub static QUOTIENTS: Rule = Rule::new(
    Trigonometry,
    "quotient and reciprocal identities",
    "sin(u)/cos(u) = tan(u)",
    "ln(cos(x))",
)
.widening()
.on_any_of(Head::Term, Features::TRIG, quotients);
pub static PYTHAGORAS: Rule = Rule::new(
    Trigonometry,
    "Pythagorean identity",
    "sin(u)^2 = 1 - cos(u)^2",
    ":simplify 2*sin(x)^2 + 3*cos(x)^2",
)
.on_any_of(Head::Sum, Features::TRIG, pythagoras);
pub static SQUARE_AS_PRODUCT: Rule = Rule::new(
    Trigonometry,
    "Pythagorean identity, then cancel",
    "cos(u)^2/(1 - sin(u)) = 1 + sin(u)",
    ":simplify tan(x)^2/(sec(x) - 1)",
)
.widening()
.on_any_of(Head::Term, Features::TRIG, square_as_product);
pub static TO_SINES: Rule = Rule::new(
    Trigonometry,
    "write with sine and cosine",
    "tan(u) = sin(u)/cos(u)",
    ":simplify (tan(x) + 1)/(sin(x) + cos(x))",
);

/// The six ratios of one family.
pub struct Ratios {
    pub sine: Func,
    pub cosine: Func,
    tangent: Func,
    cotangent: Func,
    secant: Func,
    cosecant: Func,
}

pub const FAMILIES: [Ratios; 2] = [
    Ratios { sine: Sin, cosine: Cos, tangent: Tan, cotangent: Cot, secant: Sec, cosecant: Csc },
    Ratios {
        sine: Sinh,
        cosine: Cosh,
        tangent: Tanh,
        cotangent: Coth,
        secant: Sech,
        cosecant: Csch,
    },
];

impl Ratios {
    /// A ratio's powers of the sine and the cosine.
    fn exponents(&self, func: Func) -> Option<(i64, i64)> {
        let all =
            [self.sine, self.cosine, self.tangent, self.cotangent, self.secant, self.cosecant];
        let exponents = [(1, 0), (0, 1), (1, -1), (-1, 1), (0, -1), (-1, 0)];
        all.iter().position(|&ratio| ratio == func).map(|place| exponents[place])
    }
}

/// Each function's square in terms of its partner.
const SQUARES: &[(Func, Func, &str)] = &[
    (Sin, Cos, "1 - cos(u)^2"),
    (Cos, Sin, "1 - sin(u)^2"),
    (Tan, Sec, "sec(u)^2 - 1"),
    (Sec, Tan, "tan(u)^2 + 1"),
    (Cot, Csc, "csc(u)^2 - 1"),
    (Csc, Cot, "cot(u)^2 + 1"),
    (Sinh, Cosh, "cosh(u)^2 - 1"),
    (Cosh, Sinh, "sinh(u)^2 + 1"),
    (Tanh, Sech, "1 - sech(u)^2"),
    (Sech, Tanh, "1 - tanh(u)^2"),
    (Coth, Csch, "csch(u)^2 + 1"),
    (Csch, Coth, "coth(u)^2 - 1"),
];

/// Which squares to get rid of.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Square {
    Sine,
    Cosine,
}

pub fn to_sines(engine: &mut Engine, id: Id) -> Outcome<Id> {
    let Node::Call(func, angle) = engine.arena.node(id) else { return Ok(id) };
    let is_quotient = |family: &Ratios| {
        family.exponents(func).is_some_and(|(sine, cosine)| sine < 0 || cosine < 0)
    };
    match func.row().definition {
        Some(definition) if FAMILIES.iter().any(is_quotient) => engine.fill(definition, &[angle]),
        _ => Ok(id),
    }
}

/// A factor as a function of an angle to a whole power.
pub fn ratio_power(engine: &Engine, factor: Id) -> Option<(Func, Id, i64)> {
    let (base, exponent) = engine.arena.as_power(factor);
    let Node::Call(func, angle) = engine.arena.node(base) else { return None };
    let count = engine.arena.number(exponent)?.to_i64().filter(|count| count.abs() < 1 << 20)?;
    Some((func, angle, count))
}

fn square_of(engine: &mut Engine, func: Func, angle: Id) -> Outcome<Option<Id>> {
    let row = SQUARES.iter().find(|(squared, ..)| *squared == func);
    row.map(|(.., formula)| engine.fill(formula, &[angle])).transpose()
}

/// Replaces squares of the chosen calls by their partners', and multiplies out.
fn replace_squares(
    engine: &mut Engine,
    id: Id,
    is_chosen: impl Fn(Func, Id) -> bool,
) -> Outcome<Id> {
    let mut terms = engine.arena.terms(id);
    let mut changed = false;
    for term in &mut terms {
        for factor in factors_of(engine, *term) {
            let found = ratio_power(engine, factor)
                .filter(|&(func, angle, count)| count >= 2 && is_chosen(func, angle));
            let Some((func, angle, count)) = found else { continue };
            let Some(square) = square_of(engine, func, angle)? else { continue };
            let call = engine.arena.as_power(factor).0;
            let parts = [
                engine.raise_to(square, (count / 2).into())?,
                engine.raise_to(call, (count % 2).into())?,
            ];
            *term = exchange(engine, *term, &[factor], &parts)?;
            changed = true;
        }
    }
    if !changed {
        return Ok(id);
    }
    let replaced = engine.add(&terms)?;
    expand(engine, replaced)
}

pub fn eliminate(engine: &mut Engine, id: Id, square: Square) -> Outcome<Id> {
    let chosen =
        FAMILIES.map(|family| if square == Square::Sine { family.sine } else { family.cosine });
    replace_squares(engine, id, |func, _| chosen.contains(&func))
}

/// For each squared ratio: the sum without it, and that sum with the partner's square divided out.
fn pythagoras(engine: &mut Engine, sum: Id) -> Outcome<Ids> {
    let mut squared: Vec<(Func, Id)> = Vec::new();
    for term in engine.arena.args(sum) {
        for (func, angle, count) in
            engine.arena.factors(term).iter().filter_map(|&factor| ratio_power(engine, factor))
        {
            if count >= 2 && !squared.contains(&(func, angle)) {
                squared.push((func, angle));
            }
        }
    }
    let mut results = Ids::new();
    for (func, angle) in squared.into_iter().take(4) {
        let Some(square) = square_of(engine, func, angle)? else { continue };
        let reduced = replace_squares(engine, sum, |other, at| (other, at) == (func, angle))?;
        results.push(reduced);
        let Some((ring, pair)) = Ring::of(engine, &[reduced, square])? else { continue };
        let (mut rest, mut count) = (pair[0].clone(), 0);
        while !rest.terms().is_empty()
            && let Some(quotient) = rest.divided_by(&pair[1], &mut engine.arena.meter)?
        {
            (rest, count) = (quotient, count + 2);
        }
        if count > 0 {
            let call = engine.arena.call(func, angle);
            let parts = [ring.expression(engine, &rest)?, engine.raise_to(call, count.into())?];
            results.push(engine.multiply(&parts)?);
        }
    }
    Ok(results)
}

/// Writes `cos(u)^2` as `(1 - sin(u))*(1 + sin(u))` where one of those is across the line from it.
fn square_as_product(engine: &mut Engine, term: Id) -> Outcome<Ids> {
    let mut results = Ids::new();
    let brackets = engine.sum_factors(term);
    for factor in factors_of(engine, term) {
        let found = ratio_power(engine, factor)
            .filter(|&(.., count)| count.abs() >= 2 && !brackets.is_empty());
        let Some((func, angle, count)) = found else { continue };
        let Some(square) = square_of(engine, func, angle)? else { continue };
        let square = super::factor::factor(engine, square)?;
        if engine.sum_factors(square).iter().any(|bracket| brackets.contains(bracket)) {
            let call = engine.arena.as_power(factor).0;
            let parts = [
                engine.raise_to(square, count.signum().into())?,
                engine.raise_to(call, (count - 2 * count.signum()).into())?,
            ];
            results.push(exchange(engine, term, &[factor], &parts)?);
        }
    }
    Ok(results)
}

/// The ways to write each angle's ratios. None divides by what the term did not divide by.
fn quotients(engine: &mut Engine, term: Id) -> Outcome<Ids> {
    let factors = factors_of(engine, term);
    let mut results = Ids::new();
    let mut done = Ids::new();
    for &first in &factors {
        let Some((func, angle, _)) = ratio_power(engine, first).filter(|_| !done.contains(&first))
        else {
            continue;
        };
        let Some(family) = FAMILIES.iter().find(|family| family.exponents(func).is_some()) else {
            continue;
        };
        let (mut sines, mut cosines, mut removed) = (0, 0, Ids::new());
        for &factor in &factors {
            if let Some((func, at, count)) = ratio_power(engine, factor)
                && let Some((sine, cosine)) = family.exponents(func).filter(|_| at == angle)
            {
                (sines, cosines) = (sines + sine * count, cosines + cosine * count);
                removed.push(factor);
            }
        }
        done.extend_from_slice(&removed);
        // Tangents count up from 0 and cotangents down.
        let mut choices = match (sines.signum(), cosines.signum()) {
            (1, -1) => vec![sines.min(-cosines), sines, 0],
            (-1, 1) => vec![-cosines.min(-sines), -cosines, 0],
            _ => vec![0],
        };
        choices.dedup();
        for tangents in choices {
            for uses_reciprocals in [true, false] {
                let signed = |count: i64, func, reciprocal| {
                    if count < 0 && uses_reciprocals { (reciprocal, -count) } else { (func, count) }
                };
                let powers = [
                    if tangents < 0 {
                        (family.cotangent, -tangents)
                    } else {
                        (family.tangent, tangents)
                    },
                    signed(sines - tangents, family.sine, family.cosecant),
                    signed(cosines + tangents, family.cosine, family.secant),
                ];
                let mut added = Ids::new();
                for (func, count) in powers.into_iter().filter(|&(_, count)| count != 0) {
                    let call = engine.apply(func, &[angle])?;
                    added.push(engine.raise_to(call, count.into())?);
                }
                results.push(exchange(engine, term, &removed, &added)?);
            }
        }
    }
    results.dedup();
    Ok(results)
}
