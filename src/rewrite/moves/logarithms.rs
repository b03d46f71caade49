//! The laws of logarithms and exponentials that patterns cannot express.

use super::one;
use crate::expr::{Family, Features, Func, Id, Ids, NegativeBase, Node, Number, Outcome};
use crate::rewrite::Chapter::Logarithms;
use crate::rewrite::rule::Head;
use crate::rewrite::{Condition, Engine, Rule};

pub static POWER_FROM_EXPONENT: Rule = Rule::new(
    Logarithms,
    "exponential of a logarithm",
    "e^(v*ln(u)) = u^v",
    ":simplify e^(2*ln(x))",
)
.widening()
.on_any_of(Head::Term, Features::LOGARITHM, power_from_exponent);
pub static SPLIT_LOGARITHM: Rule = Rule::new(
    Logarithms,
    "logarithm of a product or power",
    "ln(u*v^2) = ln(u) + 2*ln(v)",
    ":simplify ln(x^3)/ln(x)",
)
.when(Condition::Positive)
.on_any_of(Head::Term, Features::LOGARITHM, |engine, id| one(split(engine, id)));
pub static JOIN_LOGARITHMS: Rule = Rule::new(
    Logarithms,
    "sum of logarithms",
    "ln(u) + ln(v) = ln(u*v)",
    ":simplify ln(x) - ln(y)",
)
.widening()
.on_any_of(Head::Sum, Features::LOGARITHM, join);
pub static CHANGE_OF_BASE: Rule =
    Rule::new(Logarithms, "change of base", "log(u, v) = ln(v)/ln(u)", ":simplify log2(x)*ln(2)");
pub static TO_EXPONENTIALS: Rule = Rule::new(
    Logarithms,
    "write with exponentials",
    "cosh(u) = (e^u + e^(-u))/2",
    ":simplify 2*cosh(x) - e^x",
);

fn power_from_exponent(engine: &mut Engine, id: Id) -> Outcome<Ids> {
    let Node::Pow(Id::E, exponent) = engine.arena.node(id) else { return Ok(Ids::new()) };
    let mut factors = Ids::new();
    for term in engine.arena.terms(exponent) {
        factors.push(match logarithm_in(engine, term) {
            Some((logarithm, operand)) => {
                let rest = super::exchange(engine, term, &[logarithm], &[])?;
                engine.raise(operand, rest)?
            }
            None => engine.raise(Id::E, term)?,
        });
    }
    one(engine.multiply(&factors))
}

/// Joins two logarithms that have equal or opposite multipliers.
fn join(engine: &mut Engine, sum: Id) -> Outcome<Ids> {
    struct Multiple {
        term: Id,
        operand: Id,
        multiplier: Id,
    }
    let terms = engine.arena.parts(sum);
    let mut seen: Vec<Multiple> = Vec::new();
    let mut results = Ids::new();
    for &term in &terms {
        let Some((logarithm, operand)) = logarithm_in(engine, term) else { continue };
        let multiplier = super::exchange(engine, term, &[logarithm], &[])?;
        let opposite = engine.negate(multiplier);
        if let Some(other) =
            seen.iter().find(|other| [multiplier, opposite].contains(&other.multiplier))
        {
            let (formula, values) = match other.multiplier == multiplier {
                true => ("w*ln(u*v)", [other.operand, operand, multiplier]),
                false if engine.arena.leads_with_minus(multiplier) => {
                    ("w*ln(u/v)", [other.operand, operand, opposite])
                }
                false => ("w*ln(u/v)", [operand, other.operand, multiplier]),
            };
            let mut kept: Ids =
                terms.iter().copied().filter(|&kept| kept != term && kept != other.term).collect();
            kept.push(engine.fill(formula, &values)?);
            results.push(engine.add(&kept)?);
        }
        seen.push(Multiple { term, operand, multiplier });
    }
    Ok(results)
}

/// A factor that is a natural logarithm, and its argument.
fn logarithm_in(engine: &Engine, term: Id) -> Option<(Id, Id)> {
    engine.arena.factors(&term).iter().find_map(|&factor| match engine.arena.node(factor) {
        Node::Call(Func::Ln, operand) => Some((factor, operand)),
        _ => None,
    })
}

pub fn to_natural(engine: &mut Engine, id: Id) -> Outcome<Id> {
    let formula = match engine.arena.node(id) {
        Node::Call(Func::Log, _) => CHANGE_OF_BASE.sides().1,
        Node::Call(Func::Log2, _) => "ln(u)/ln(2)",
        Node::Call(Func::Log10, _) => "ln(u)/ln(10)",
        _ => return Ok(id),
    };
    engine.fill(formula, &engine.arena.parts(id))
}

pub fn to_exponentials(engine: &mut Engine, id: Id) -> Outcome<Id> {
    let Node::Call(func, operand) = engine.arena.node(id) else { return Ok(id) };
    let row = func.row();
    let Some(definition) =
        row.definition.filter(|_| row.family == Family::Hyperbolic || func == Func::Sigmoid)
    else {
        return Ok(id);
    };
    let formula = match func {
        Func::Tanh => "(e^(2*u) - 1)/(e^(2*u) + 1)",
        Func::Coth => "(e^(2*u) + 1)/(e^(2*u) - 1)",
        Func::Sech => "2/(e^u + e^(-u))",
        Func::Csch => "2/(e^u - e^(-u))",
        _ => definition,
    };
    engine.fill(formula, &[operand])
}

/// Splits a natural logarithm as far as signs allow.
pub fn split(engine: &mut Engine, id: Id) -> Outcome<Id> {
    match engine.arena.node(id) {
        Node::Call(Func::Ln, operand) => logarithm_of(engine, operand),
        _ => Ok(id),
    }
}

/// The logarithm of something that is positive.
fn logarithm_of(engine: &mut Engine, operand: Id) -> Outcome<Id> {
    let mut terms = Ids::new();
    let mut rest = operand;
    match engine.arena.node(operand) {
        Node::Number if engine.arena.coefficient(operand).is_positive() => {
            let mut value = engine.arena.coefficient(operand).clone();
            for prime in [2, 3, 5, 7].map(Number::integer) {
                let mut count = 0;
                for (step, direction) in [(prime.clone(), 1), (prime.recip(), -1)] {
                    while value.bits() < 64 && divides(&prime, &value, direction) {
                        (value, count) = (&value / &step, count + direction);
                    }
                }
                let parts = [engine.arena.constant(prime), engine.arena.integer(count)];
                terms.push(engine.fill("v*ln(u)", &parts)?);
            }
            rest = engine.arena.constant(value);
        }
        Node::Pow(base, exponent) => {
            let loses_sign = engine.arena.number(exponent).map(NegativeBase::under)
                == Some(NegativeBase::LosesSign);
            if !loses_sign || engine.range(base).is_non_negative() {
                let inner = logarithm_of(engine, base)?;
                return engine.multiply(&[exponent, inner]);
            }
        }
        Node::Product => {
            let mut kept = Ids::new();
            // No factor of a positive product is 0.
            for part in engine.arena.parts(operand) {
                if engine.range(part).is_non_negative() {
                    terms.push(logarithm_of(engine, part)?);
                } else {
                    kept.push(part);
                }
            }
            rest = engine.multiply(&kept)?;
        }
        _ => {}
    }
    terms.push(engine.apply(Func::Ln, &[rest])?);
    engine.add(&terms)
}

/// Whether a prime divides the numerator (`direction` 1) or the denominator (-1).
fn divides(prime: &Number, value: &Number, direction: i64) -> bool {
    let whole = if direction > 0 { value.numerator() } else { value.denominator() };
    (&whole / prime).is_integer()
}
