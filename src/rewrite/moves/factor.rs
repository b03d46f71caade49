//! Factoring and cancelling, by way of polynomials.

use super::atoms::Ring;
use super::expand::expand;
use super::{exchange, factors_of};
use crate::expr::{Features, Id, Ids, Outcome};
use crate::poly;
use crate::rewrite::Chapter::Algebra;
use crate::rewrite::rule::Head;
use crate::rewrite::{Engine, Rule};

pub static DIFFERENCE_OF_POWERS: Rule = Rule::new(
    Algebra,
    "factor a difference or sum of powers",
    "u^2 - v^2 = (u - v)*(u + v)",
    ":factor x^2 - 1",
)
.on(Head::Sum, |engine, sum| factor_if(engine, sum, &DIFFERENCE_OF_POWERS));
pub static FACTOR: Rule =
    Rule::new(Algebra, "factor", "u^2 + 3*u + 2 = (u + 1)*(u + 2)", ":factor x^2 + 3*x + 2")
        .on(Head::Sum, |engine, sum| factor_if(engine, sum, &FACTOR));

pub fn rule_for(engine: &Engine, sum: Id) -> &'static Rule {
    if engine.arena.args(sum).len() == 2 { &DIFFERENCE_OF_POWERS } else { &FACTOR }
}

fn factor_if(engine: &mut Engine, sum: Id, rule: &Rule) -> Outcome<Ids> {
    if rule_for(engine, sum) != rule {
        return Ok(Ids::new());
    }
    let factored = factor(engine, sum)?;
    let mut results = Ids::from_slice(&[factored, square_free(engine, factored)?]);
    results.dedup();
    Ok(results)
}

/// Joins the brackets that are repeated equally often: `(x - 1)^2*(x + 1)^2` is `(x^2 - 1)^2`.
fn square_free(engine: &mut Engine, factored: Id) -> Outcome<Id> {
    let mut brackets = factors_of(engine, factored);
    brackets.retain(|factor| {
        let (base, count) = engine.arena.as_power(*factor);
        engine.arena.is_sum(base) && count != Id::ONE && engine.arena.is_integer(count)
    });
    let Some(count) = brackets.first().map(|&first| engine.arena.as_power(first).1) else {
        return Ok(factored);
    };
    brackets.retain(|factor| engine.arena.as_power(*factor).1 == count);
    let bases: Ids = brackets.iter().map(|&factor| engine.arena.as_power(factor).0).collect();
    let product = engine.multiply(&bases)?;
    let joined = expand(engine, product)?;
    let raised = engine.raise(joined, count)?;
    exchange(engine, factored, &brackets, &[raised])
}

pub fn factor(engine: &mut Engine, sum: Id) -> Outcome<Id> {
    let Some((ring, polynomials)) = Ring::of(engine, &[sum])? else { return Ok(sum) };
    let (content, primitive) = polynomials[0].primitive();
    let pieces = poly::factors(primitive, &mut engine.arena.meter)?;
    if pieces.iter().filter(|piece| piece.terms().len() > 1).count() < 2 {
        return Ok(sum);
    }
    let mut factors = Ids::from_slice(&[engine.arena.constant(content)]);
    for piece in &pieces {
        factors.push(ring.expression(engine, piece)?);
    }
    engine.multiply(&factors)
}

/// A sum above the line and one below that have a common divisor, each with its factored form.
pub fn shared_factor(engine: &mut Engine, term: Id) -> Outcome<Option<[(Id, Id); 2]>> {
    if engine.arena.is_sum(term) || !engine.arena.has(term, Features::DIVISION) {
        return Ok(None);
    }
    let mut brackets = factors_of(engine, term);
    brackets.retain(|factor| {
        let (base, exponent) = engine.arena.as_power(*factor);
        engine.arena.is_sum(base) && engine.arena.is_integer(exponent)
    });
    let powers: Vec<_> = brackets.iter().map(|&factor| engine.arena.as_power(factor)).collect();
    let (below, above): (Vec<_>, Vec<_>) =
        powers.iter().partition(|(_, exponent)| engine.arena.leads_with_minus(*exponent));
    for &(top, _) in &above {
        for &(bottom, _) in &below {
            let Some((ring, pair)) = Ring::of(engine, &[top, bottom])? else { continue };
            let divisor = poly::gcd(&pair[0], &pair[1], &mut engine.arena.meter)?;
            if divisor.terms().len() < 2 {
                continue;
            }
            let shared = ring.expression(engine, &divisor)?;
            let mut split = [(top, top), (bottom, bottom)];
            for ((_, factored), polynomial) in split.iter_mut().zip(&pair) {
                let Some(rest) = polynomial.divided_by(&divisor, &mut engine.arena.meter)? else {
                    continue;
                };
                let rest = ring.expression(engine, &rest)?;
                *factored = engine.multiply(&[shared, rest])?;
            }
            return Ok(Some(split));
        }
    }
    Ok(None)
}

/// A quotient in lowest terms, in one step.
pub fn lowest_terms(engine: &mut Engine, mut term: Id) -> Outcome<Id> {
    while let Some(split) = shared_factor(engine, term)? {
        let before = term;
        let (mut removed, mut added) = (Ids::new(), Ids::new());
        for factor in factors_of(engine, term) {
            let (base, exponent) = engine.arena.as_power(factor);
            if let Some(&(_, factored)) = split.iter().find(|(whole, _)| *whole == base) {
                removed.push(factor);
                added.push(engine.raise(factored, exponent)?);
            }
        }
        term = exchange(engine, term, &removed, &added)?;
        if term == before {
            break;
        }
    }
    Ok(term)
}
