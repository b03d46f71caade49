//! Sums and multiples of angles.

use super::expand::expand;
use super::trig::ratio_power;
use super::{exchange, factors_of, one};
use crate::expr::Func::{Cos, Cosh, Cot, Csc, Sec, Sin, Sinh, Tan};
use crate::expr::{Features, Func, Id, Ids, Node, Number, Outcome};
use crate::rewrite::Chapter::Trigonometry;
use crate::rewrite::rule::Head;
use crate::rewrite::{Engine, Rule};

pub static QUARTER_TURN: Rule = Rule::new(
    Trigonometry,
    "shift by quarter turns",
    "sin(u + pi/2) = cos(u)",
    ":simplify sin(x + pi)",
)
.on_any_of(Head::Term, Features::CIRCULAR, quarter_turns);
pub static ANGLE_SUM: Rule = Rule::new(
    Trigonometry,
    "split the angle sum",
    "sin(u + v) = sin(u)*cos(v) + cos(u)*sin(v)",
    ":simplify sin(x + y) - sin(x)*cos(y)",
);
pub static MULTIPLE_ANGLE: Rule = Rule::new(
    Trigonometry,
    "split the multiple angle",
    "sin(2*u) = 2*sin(u)*cos(u)",
    ":simplify sin(2*x)/sin(x)",
);
pub static PRODUCT_TO_SUM: Rule = Rule::new(
    Trigonometry,
    "product to sum",
    "2*sin(u)*cos(v) = sin(u + v) + sin(u - v)",
    ":simplify 2*sin(9*x)*cos(x) - sin(8*x)",
);

const LARGEST_MULTIPLE: i64 = 6;

fn quarter_turns(engine: &mut Engine, call: Id) -> Outcome<Ids> {
    let Node::Call(mut func @ (Sin | Cos | Tan | Cot | Sec | Csc), angle) = engine.arena.node(call)
    else {
        return Ok(Ids::new());
    };
    let terms = engine.arena.terms(angle);
    let quarters =
        |term: Id| Some((term, (&engine.half_turns(term)? * &Number::integer(2)).to_i64()?));
    let Some((shift, quarters)) = terms.iter().copied().find_map(quarters) else {
        return Ok(Ids::new());
    };
    let mut is_negated = false;
    for _ in 0..quarters.rem_euclid(4) {
        is_negated ^= !matches!(func, Sin | Csc);
        func = match func {
            Sin => Cos,
            Cos => Sin,
            Tan => Cot,
            Cot => Tan,
            Sec => Csc,
            _ => Sec,
        };
    }
    let rest = engine.subtract(angle, shift)?;
    let shifted = engine.apply(func, &[rest])?;
    one(Ok(if is_negated { engine.negate(shifted) } else { shifted }))
}

fn addition_formula(func: Func) -> Option<&'static str> {
    match func {
        Sin => Some(ANGLE_SUM.sides().1),
        Cos => Some("cos(u)*cos(v) - sin(u)*sin(v)"),
        Sinh => Some("sinh(u)*cosh(v) + cosh(u)*sinh(v)"),
        Cosh => Some("cosh(u)*cosh(v) + sinh(u)*sinh(v)"),
        _ => None,
    }
}

pub fn split_sum(engine: &mut Engine, id: Id) -> Outcome<Id> {
    let Node::Call(func, angle) = engine.arena.node(id) else { return Ok(id) };
    match (addition_formula(func), engine.arena.terms(angle).as_slice()) {
        (Some(formula), &[first, second]) => engine.fill(formula, &[first, second]),
        _ => Ok(id),
    }
}

/// For angles that are multiples of one another, the largest angle of which all are multiples.
pub fn units(engine: &mut Engine, root: Id) -> Ids {
    let mut units = Ids::new();
    for id in engine.arena.post_order(&[root]) {
        let Node::Call(Sin | Cos | Sinh | Cosh, angle) = engine.arena.node(id) else { continue };
        match units
            .iter()
            .position(|unit| engine.arena.factors(unit) == engine.arena.factors(&angle))
        {
            Some(place) if !engine.arena.is_sum(angle) => {
                let shared =
                    engine.arena.coefficient(units[place]).gcd(engine.arena.coefficient(angle));
                units[place] = engine.with_coefficient(angle, shared);
            }
            Some(_) => {}
            None => units.push(angle),
        }
    }
    units
}

pub fn split_multiple(engine: &mut Engine, id: Id, units: &[Id]) -> Outcome<Id> {
    let Node::Call(func @ (Sin | Cos | Sinh | Cosh), angle) = engine.arena.node(id) else {
        return Ok(id);
    };
    let Some(&unit) =
        units.iter().find(|unit| engine.arena.factors(unit) == engine.arena.factors(&angle))
    else {
        return Ok(id);
    };
    let multiple = (engine.arena.coefficient(angle) / engine.arena.coefficient(unit)).to_i64();
    let Some(multiple @ 2..=LARGEST_MULTIPLE) = multiple else { return Ok(id) };
    let is_circular = matches!(func, Sin | Cos);
    let [sine, cosine] = if is_circular { [Sin, Cos] } else { [Sinh, Cosh] };
    let [s, c] = [engine.apply(sine, &[unit])?, engine.apply(cosine, &[unit])?];
    // De Moivre: the odd terms of (c + i*s)^n make the sine, and the even ones the cosine.
    let (mut binomial, mut terms) = (1, Ids::new());
    for sines in 0..=multiple {
        if (sines % 2 == 1) == (func == sine) {
            let sign = if is_circular && sines % 4 >= 2 { -1 } else { 1 };
            let factors = [
                engine.arena.integer(sign * binomial),
                engine.raise_to(s, sines.into())?,
                engine.raise_to(c, (multiple - sines).into())?,
            ];
            terms.push(engine.multiply(&factors)?);
        }
        binomial = binomial * (multiple - sines) / (sines + 1);
    }
    engine.add(&terms)
}

/// Turns every product of sines and cosines into a sum of single ones.
pub fn products_to_sums(engine: &mut Engine, id: Id) -> Outcome<Id> {
    let expanded = expand(engine, id)?;
    let mut terms = engine.arena.terms(expanded);
    let mut changed = false;
    for term in &mut terms {
        let mut waves = Vec::new();
        for factor in factors_of(engine, *term) {
            if let Some((func @ (Sin | Cos), angle, count @ 1..=8)) = ratio_power(engine, factor) {
                waves.extend(std::iter::repeat_n((func, angle), count.min(2) as usize));
            }
        }
        let &[(first, u), (second, v), ..] = waves.as_slice() else { continue };
        let formula = match (first, second) {
            (Sin, Sin) => "(cos(u - v) - cos(u + v))/(2*sin(u)*sin(v))",
            (Sin, _) => "(sin(u + v) + sin(u - v))/(2*sin(u)*cos(v))",
            _ => "(cos(u - v) + cos(u + v))/(2*cos(u)*cos(v))",
        };
        let ratio = engine.fill(formula, &[u, v])?;
        *term = exchange(engine, *term, &[], &[ratio])?;
        changed = true;
    }
    let sum = engine.add(&terms)?;
    match changed {
        true => products_to_sums(engine, sum),
        false => Ok(if sum == id { id } else { sum }),
    }
}
