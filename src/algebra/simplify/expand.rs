//! `:expand`, and the multiplying out that keeps a high derivative from swelling.

use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::laws::angles;
use crate::algebra::laws::logarithms::{self, Wholes};
use crate::algebra::laws::trig::Ratio;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome};
use crate::kernel::number::Number;

/// Multiplies out every bracket, splits logarithms and angles, and does the same inside kernels.
pub fn everywhere(algebra: &mut Algebra, context: &Context, id: Id) -> Outcome<Id> {
    if algebra.args(id).is_empty() || algebra.is_statement(id) {
        return Ok(id);
    }
    let opened = algebra.map_kernels(id, &mut |algebra, kernel| {
        // The laws of logarithms come before the product inside one is multiplied out.
        let split = logarithms::split(algebra, context, kernel, Wholes::Kept)?;
        if split != kernel {
            return everywhere(algebra, context, split);
        }
        let inside =
            algebra.map_parts(kernel, |algebra, part| everywhere(algebra, context, part))?;
        let split = algebra.map_kernels(inside, &mut angles::split_sum)?;
        algebra.map_kernels(split, &mut |algebra, kernel| match Ratio::of(algebra, kernel) {
            Some(Ratio { angle, .. }) if !algebra.is_constant(angle) => {
                let unit = algebra.coefficient(angle).denominator().recip();
                let unit = algebra.with_coefficient(angle, unit);
                angles::split_multiple(algebra, kernel, unit)
            }
            _ => Ok(kernel),
        })
    })?;
    let expanded = algebra.expand(opened)?;
    let mut terms = algebra.terms(expanded);
    for term in &mut terms {
        *term = with_denominator_expanded(algebra, *term)?;
    }
    algebra.add(&terms)
}

fn with_denominator_expanded(algebra: &mut Algebra, term: Id) -> Outcome<Id> {
    if !algebra.has(term, Features::SUM) || !algebra.has_denominator(term) {
        return Ok(term);
    }
    let number = algebra.coefficient(term).clone();
    let bare = algebra.with_coefficient(term, Number::ONE);
    let quotient = algebra.quotient(bare)?;
    let bottom = algebra.expand(quotient.bottom)?;
    let parts = [algebra.constant(number), quotient.top, algebra.invert(bottom)?];
    algebra.multiply(&parts)
}

/// Multiplies into the brackets that the product rule makes, if like terms then pay for it.
pub fn if_compact(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    let mut terms = Ids::new();
    for term in algebra.terms(id) {
        let brackets =
            || algebra.factors(&term).iter().copied().filter(|&factor| algebra.is_sum(factor));
        match brackets().max_by_key(|&bracket| algebra.size(bracket)) {
            Some(bracket) if algebra.node(term) == Node::Product => {
                let rest = algebra.divide(term, bracket)?;
                let inner = if_compact(algebra, bracket)?;
                terms.push(algebra.distribute(rest, &algebra.terms(inner))?);
            }
            _ => terms.push(term),
        }
    }
    let spread = algebra.add(&terms)?;
    Ok(if algebra.size(spread) <= 2 * algebra.size(id) { spread } else { id })
}
