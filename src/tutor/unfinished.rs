//! What is left to do in an answer that is right.

use crate::algebra::exact::Algebra;
use crate::calculus::steps::WrittenTerm;
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome};
use crate::kernel::number::Number;
use crate::language::notation::Prose;
use crate::real::solve::Point;

/// The numbers among a term's factors, each with whether it is below the bar.
fn numbers(algebra: &Algebra, id: Id, is_below: bool, found: &mut Vec<(Number, bool)>) {
    match algebra.node(id) {
        Node::Number => found.push((algebra.coefficient(id).clone(), is_below)),
        Node::Neg(_) | Node::Product => {
            algebra.args(id).iter().for_each(|&part| numbers(algebra, part, is_below, found))
        }
        Node::Div(top, bottom) => {
            // The 1 of `1/x` is no factor to work out.
            if top != Id::ONE && algebra.node(top) != Node::Neg(Id::ONE) {
                numbers(algebra, top, is_below, found);
            }
            numbers(algebra, bottom, !is_below, found);
        }
        _ => {}
    }
}

fn has_loose_numbers(algebra: &Algebra, term: Id) -> bool {
    let mut found = Vec::new();
    numbers(algebra, term, false, &mut found);
    match &found[..] {
        [] => false,
        [(only, _)] => only.is_one() || only.is_zero(),
        [(first, rest), (second, other)] => {
            rest == other || first.is_one() || !first.gcd(second).is_one()
        }
        _ => true,
    }
}

fn loose_end(algebra: &mut Algebra, id: Id) -> Outcome<Option<&'static str>> {
    Ok(match algebra.node(id) {
        Node::Diff(..) => Some("{} has still to be differentiated"),
        Node::Pow(base, exponent)
            if exponent == Id::ONE
                || exponent == Id::ZERO
                || (algebra.rational(id).is_some()
                    && algebra.size(base) == 1
                    && algebra.rational(id).is_some_and(|value| value.bits() < 12)) =>
        {
            Some("work out {}")
        }
        // An angle in degrees is read as this.
        Node::Div(top, bottom)
            if algebra.args(top).last() == Some(&Id::PI)
                && algebra.number(bottom) == Some(&180.into()) =>
        {
            None
        }
        Node::Product | Node::Div(..) if has_loose_numbers(algebra, id) => {
            Some("work out the numbers in {}")
        }
        Node::Product | Node::Div(..) => {
            let bases: Ids =
                WrittenTerm::read(algebra, id).factors.iter().map(|factor| factor.base).collect();
            (1..bases.len())
                .any(|place| bases[..place].contains(&bases[place]))
                .then_some("combine the like factors in {}")
        }
        Node::Call(func, _) if func != Func::Factorial && algebra.is_numeric(id) => {
            let canonical = algebra.tidy(id)?;
            let value = Point::neat(algebra, canonical)?.value;
            let is_call = |part| matches!(algebra.node(part), Node::Call(..));
            let is_root =
                matches!(algebra.node(id), Node::Call(Func::Sqrt | Func::Cbrt | Func::Exp, _));
            let is_known = if is_root {
                algebra.number(value).is_some()
            } else {
                !algebra.any(value, is_call)
            };
            is_known.then_some("work out {}")
        }
        Node::Sum if algebra.rational(id).is_some() => Some("work out {}"),
        Node::Sum => {
            let canonical = algebra.tidy(id)?;
            let expanded =
                algebra.attempt(20_000, |algebra| algebra.expand(canonical))?.unwrap_or(canonical);
            let is_shorter = 4 * algebra.size(expanded) < 3 * algebra.size(canonical);
            (algebra.terms(canonical).len() < algebra.args(id).len() || is_shorter)
                .then_some("collect the like terms in {}")
        }
        _ => None,
    })
}

/// The first thing in a written answer that a teacher would want worked out, if there is one.
pub fn left_to_do(algebra: &mut Algebra, answer: Id) -> Outcome<Option<Prose>> {
    const LARGEST: u32 = 2000;
    if algebra.size(answer) > LARGEST {
        return Ok(None);
    }
    let is_pending = algebra.has(answer, Features::PENDING);
    for part in algebra.post_order(&[answer]) {
        if (!is_pending || matches!(algebra.node(part), Node::Diff(..)))
            && let Some(advice) = loose_end(algebra, part)?
        {
            return Ok(Some(Prose::new(advice, &[part])));
        }
    }
    Ok(None)
}
