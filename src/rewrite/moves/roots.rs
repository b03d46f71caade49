//! Roots, `abs` and `sign`, using what is provable about signs.

use super::{exchange, factors_of, one};
use crate::expr::{Features, Func, Id, Ids, Node, Number, Outcome};
use crate::rewrite::Chapter::Roots;
use crate::rewrite::rule::Head;
use crate::rewrite::{Condition, Engine, Rule};

pub static SPLIT_ROOT: Rule = Rule::new(
    Roots,
    "root of a product",
    "sqrt(u*v) = sqrt(u)*sqrt(v)",
    ":simplify sqrt(x^4*y)/x^2",
)
.when(Condition::Positive)
.on_any_of(Head::Term, Features::ROOT.or(Features::SYMBOLIC_POWER), |engine, term| {
    one(split_roots(engine, term))
});
pub static KNOWN_SIGN: Rule =
    Rule::new(Roots, "the sign is known", "abs(u) = u", ":simplify abs(x^2 + 1)")
        .when(Condition::Positive)
        .on_any_of(Head::Term, Features::MAGNITUDE, known_sign);
pub static SPLIT_ABS: Rule = Rule::new(
    Roots,
    "absolute value of a product",
    "abs(u*v) = abs(u)*abs(v)",
    ":simplify abs(2*x)/2",
)
.on_any_of(Head::Term, Features::MAGNITUDE, split_abs);

/// Splits each root of a product as far as signs allow.
pub fn split_roots(engine: &mut Engine, term: Id) -> Outcome<Id> {
    if engine.arena.is_sum(term) {
        return Ok(term);
    }
    let (mut removed, mut added) = (Ids::new(), Ids::new());
    for factor in factors_of(engine, term) {
        let (base, exponent) = engine.arena.as_power(factor);
        if engine.arena.node(base) == Node::Product {
            removed.push(factor);
            added.push(split_root(engine, base, exponent)?);
        }
    }
    exchange(engine, term, &removed, &added)
}

fn split_root(engine: &mut Engine, product: Id, exponent: Id) -> Outcome<Id> {
    let power = engine.arena.number(exponent).cloned();
    let is_odd_root = power.as_ref().is_some_and(|power| !power.has_even_denominator());
    let is_nonzero =
        power.is_some_and(|power| power.is_negative()) || engine.range(product).nonzero;
    let parts = engine.arena.parts(product);
    let is_all_signed = parts.iter().all(|&part| {
        let values = engine.range(part);
        values.is_non_negative() || values.is_non_positive()
    });
    let (mut outside, mut inside) = (Ids::new(), Ids::new());
    for part in parts {
        let mut values = engine.range(part);
        // A factor that can be 0 lets the others be negative there, so it has to stay with them.
        values.nonzero |= is_nonzero || is_all_signed;
        if is_odd_root || values.is_positive() {
            outside.push(engine.raise(part, exponent)?);
        } else if values.is_negative() {
            let magnitude = engine.negate(part);
            outside.push(engine.raise(magnitude, exponent)?);
            inside.push(Id::MINUS_ONE);
        } else {
            inside.push(part);
        }
    }
    let inside = engine.multiply(&inside)?;
    outside.push(engine.raise(inside, exponent)?);
    engine.multiply(&outside)
}

fn known_sign(engine: &mut Engine, id: Id) -> Outcome<Ids> {
    let (base, exponent) = engine.arena.as_power(id);
    let Node::Call(func @ (Func::Abs | Func::Sign), operand) = engine.arena.node(base) else {
        return Ok(Ids::new());
    };
    let values = engine.range(operand);
    let is_even_power = engine.arena.number(exponent).is_some_and(Number::has_even_numerator);
    let value = match func {
        Func::Abs if values.is_non_negative() => operand,
        Func::Abs if values.is_non_positive() => engine.negate(operand),
        Func::Sign if values.is_positive() || (values.nonzero && is_even_power) => Id::ONE,
        Func::Sign if values.is_negative() => Id::MINUS_ONE,
        _ => return Ok(Ids::new()),
    };
    one(engine.raise(value, exponent))
}

fn split_abs(engine: &mut Engine, term: Id) -> Outcome<Ids> {
    let (mut removed, mut added) = (Ids::new(), Ids::new());
    for factor in factors_of(engine, term) {
        let (base, exponent) = engine.arena.as_power(factor);
        let Node::Call(func @ (Func::Abs | Func::Sign), operand) = engine.arena.node(base) else {
            continue;
        };
        if engine.arena.is_sum(operand) || !engine.arena.is_integer(exponent) {
            continue;
        }
        removed.push(factor);
        let coefficient = engine.arena.constant(engine.arena.coefficient(operand).clone());
        for part in factors_of(engine, operand).into_iter().chain([coefficient]) {
            let (inner, count) = engine.arena.as_power(part);
            let (inner, count) =
                if engine.arena.is_integer(count) { (inner, count) } else { (part, Id::ONE) };
            let call = engine.apply(func, &[inner])?;
            let raised = engine.raise(call, count)?;
            added.push(engine.raise(raised, exponent)?);
        }
    }
    one(exchange(engine, term, &removed, &added))
}
