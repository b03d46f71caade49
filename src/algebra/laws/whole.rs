//! What follows from a letter's being a whole number.

use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Family, Func, Id, Ids, Node, Outcome};
use crate::kernel::number::Number;

/// A kernel without the whole turns in its angle, the even part of a sign's exponent, or a needless
/// `floor`.
pub fn with_whole_numbers(algebra: &mut Algebra, context: &Context, kernel: Id) -> Outcome<Id> {
    if context.assumptions().is_empty() {
        return Ok(kernel);
    }
    match algebra.node(kernel) {
        Node::Call(Func::Floor | Func::Ceil, operand) if context.is_whole(algebra, operand) => {
            Ok(operand)
        }
        Node::Pow(Id::MINUS_ONE, exponent) => {
            let mut kept = Ids::new();
            for term in algebra.terms(exponent) {
                let half = algebra.scale(term, &Number::HALF)?;
                kept.extend((!context.is_whole(algebra, half)).then_some(term));
            }
            let rest = algebra.add(&kept)?;
            algebra.raise(Id::MINUS_ONE, rest)
        }
        Node::Call(func, angle) if func.row().family == Family::Circular => {
            let expanded = algebra.expand(angle)?;
            for term in algebra.terms(expanded) {
                let count = algebra.divide(term, Id::PI)?;
                if algebra.is_constant(count) || !context.is_whole(algebra, count) {
                    continue;
                }
                let rest = algebra.subtract(expanded, term)?;
                let sign = if matches!(func, Func::Tan | Func::Cot) {
                    Id::ONE
                } else {
                    algebra.raise(Id::MINUS_ONE, count)?
                };
                let [sign, call] = [sign, algebra.apply(func, &[rest])?]
                    .map(|part| with_whole_numbers(algebra, context, part));
                return algebra.multiply(&[sign?, call?]);
            }
            Ok(kernel)
        }
        _ => Ok(kernel),
    }
}
