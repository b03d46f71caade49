//! Clearing a root, a sine or a cosine from a denominator.

use super::algebra::factor_out;
use super::expand::expand_with_roots;
use super::factor::lowest_terms;
use super::trig::{Square, eliminate};
use super::{exchange, factors_of};
use crate::expr::{Features, Func, Id, Ids, Node, Outcome};
use crate::rewrite::Chapter::Roots;
use crate::rewrite::rule::Head;
use crate::rewrite::{Engine, Rule};

pub static CONJUGATE: Rule = Rule::new(
    Roots,
    "multiply by the conjugate and cancel",
    "1/(sqrt(u + 1) + sqrt(u)) = sqrt(u + 1) - sqrt(u)",
    ":simplify 1/(sqrt(x + 1) + sqrt(x))",
)
.widening()
.on_any_of(Head::Term, Features::ROOT.or(Features::TRIG), conjugates);

/// How a factor's square is to be rewritten, if the factor is one that can be cleared.
fn clearable(engine: &Engine, factor: Id) -> Option<Option<Square>> {
    match engine.arena.node(factor) {
        Node::Pow(_, Id::HALF) => Some(None),
        Node::Call(Func::Sin | Func::Sinh, _) => Some(Some(Square::Sine)),
        Node::Call(Func::Cos | Func::Cosh, _) => Some(Some(Square::Cosine)),
        _ => None,
    }
}

fn conjugates(engine: &mut Engine, term: Id) -> Outcome<Ids> {
    const MOST_TERMS: usize = 6;
    let mut results = Ids::new();
    let factors = factors_of(engine, term);
    for &factor in &factors {
        let (divisor, exponent) = engine.arena.as_power(factor);
        let is_below = engine.arena.is_integer(exponent) && engine.arena.leads_with_minus(exponent);
        if !is_below
            || !engine.arena.is_sum(divisor)
            || engine.arena.args(divisor).len() > MOST_TERMS
        {
            continue;
        }
        let mut roots: Ids = engine
            .arena
            .args(divisor)
            .iter()
            .flat_map(|part| engine.arena.factors(part))
            .copied()
            .collect();
        roots.dedup();
        for root in roots {
            if let Some(square) = clearable(engine, root) {
                results.extend(clear(engine, term, divisor, root, square)?);
            }
        }
    }
    Ok(results)
}

fn clear(
    engine: &mut Engine,
    term: Id,
    divisor: Id,
    root: Id,
    square: Option<Square>,
) -> Outcome<Option<Id>> {
    let mut parts = engine.arena.parts(divisor);
    for part in &mut parts {
        if engine.arena.factors(part).contains(&root) {
            *part = engine.negate(*part);
        }
    }
    let conjugate = engine.add(&parts)?;
    let times_conjugate = |engine: &mut Engine, side: Id| {
        let product = engine.multiply(&[side, conjugate])?;
        let expanded = expand_with_roots(engine, product)?;
        square.map_or(Ok(expanded), |square| eliminate(engine, expanded, square))
    };
    let bottom = times_conjugate(engine, divisor)?;
    // Clearing a ratio pays off only where it collapses the divisor, and the rest is costly.
    if square.is_some() && engine.arena.terms(bottom).len() > parts.len() {
        return Ok(None);
    }
    let mut above = factors_of(engine, term);
    above.retain(|factor| engine.arena.is_sum(*factor));
    let top = engine.multiply(&above)?;
    let top = times_conjugate(engine, top)?;
    let (top, bottom) = (factor_out(engine, top)?, factor_out(engine, bottom)?);
    let quotient = engine.divide(top, bottom)?;
    let rest = exchange(engine, term, &above, &[divisor])?;
    let cleared = engine.multiply(&[rest, quotient])?;
    let cleared = lowest_terms(engine, cleared)?;
    // The conjugate may be 0 where the input has a value, so no trace of it may stay below the line.
    let is_safe = engine.arena.terms(cleared).iter().all(|&part| {
        factors_of(engine, part).iter().all(|&factor| {
            let (base, exponent) = engine.arena.as_power(factor);
            let was_below = |&old: &Id| {
                let (old_base, old_exponent) = engine.arena.as_power(old);
                old_base == base && engine.arena.leads_with_minus(old_exponent)
            };
            !engine.arena.leads_with_minus(exponent)
                || engine.arena.factors(&term).iter().any(was_below)
                || engine.range(base).nonzero
        })
    });
    Ok(is_safe.then_some(cleared))
}
