//! Proofs that an expression is 0 wherever it has a value. Zero is never taken from numbers, though
//! a number can show quickly that there is nothing to prove.

use super::simplest;
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::laws::logarithms::{self, Wholes};
use crate::algebra::laws::roots::{self, Splitting};
use crate::algebra::laws::trig::{Squares, in_sines_and_cosines, without_squares};
use crate::algebra::laws::{Law, angles, by_definition, by_identity};
use crate::algebra::rules::Usage;
use crate::kernel::expr::{Features, Func, Id, Node, Outcome};
use crate::kernel::number::{Signs, Truth};

/// The work that one attempt at a proof may take.
const BUDGET: u64 = 400_000;

/// Laws that bring in new arguments, which have to be flattened in their turn.
const DEFINING: [Law; 3] = [
    |algebra, context, kernel| by_identity(algebra, context, Usage::Always, kernel),
    |algebra, _, kernel| defined_plainly(algebra, kernel),
    logarithms::as_exponential,
];

/// Laws that only share out what is there, each used once in this order.
const SPLITTING: [Law; 11] = [
    roots::power_of_power,
    |algebra, _, kernel| rational_powers(algebra, kernel),
    |algebra, _, kernel| roots::denest(algebra, kernel),
    |algebra, context, kernel| roots::split_root(algebra, context, kernel, Splitting::AllFactors),
    |algebra, context, kernel| logarithms::split(algebra, context, kernel, Wholes::InPrimes),
    roots::known_sign,
    roots::split_magnitude,
    roots::sign_as_quotient,
    |algebra, _, kernel| logarithms::prime_bases(algebra, kernel),
    |algebra, _, kernel| angles::without_quarter_turns(algebra, kernel),
    |algebra, _, kernel| in_sines_and_cosines(algebra, kernel),
];

/// One kernel in the plainest kernels that it is made of.
fn flatten(algebra: &mut Algebra, context: &Context, kernel: Id) -> Outcome<Id> {
    if algebra.args(kernel).is_empty() {
        return Ok(kernel);
    }
    let is_factored =
        logarithms::operand(algebra, kernel).is_some() || algebra.has(kernel, Features::MAGNITUDE);
    let inside = algebra.map_parts(kernel, |algebra, part| {
        if algebra.is_statement(part) {
            return Ok(part);
        }
        let flat = flattened(algebra, context, part)?;
        let fraction = algebra.together(flat)?;
        if is_factored { algebra.factor(fraction) } else { algebra.expand(fraction) }
    })?;
    algebra.map_kernels(inside, &mut |algebra, kernel| {
        for law in DEFINING {
            let defined = law(algebra, context, kernel)?;
            if defined != kernel {
                return flattened(algebra, context, defined);
            }
        }
        SPLITTING.into_iter().try_fold(kernel, |id, law| {
            algebra.map_kernels(id, &mut |algebra, kernel| law(algebra, context, kernel))
        })
    })
}

/// A function by its definition, if that is in exponentials, logarithms or another inverse.
fn defined_plainly(algebra: &mut Algebra, kernel: Id) -> Outcome<Id> {
    use Func::*;
    match algebra.node(kernel) {
        Node::Call(Sin | Cos | Tan | Cot | Sec | Csc | Asin | Abs | Sign | Atan2, _) => Ok(kernel),
        _ => by_definition(algebra, kernel),
    }
}

/// `e^(2*ln(u) + v)` as `u^2*e^v`.
fn rational_powers(algebra: &mut Algebra, kernel: Id) -> Outcome<Id> {
    let Node::Pow(Id::E, exponent) = algebra.node(kernel) else { return Ok(kernel) };
    let is_logarithm = |term: &Id| match algebra.factors(term) {
        &[only] => matches!(algebra.node(only), Node::Call(Func::Ln, _)),
        _ => false,
    };
    let Some(term) = algebra.terms(exponent).into_iter().find(is_logarithm) else {
        return Ok(kernel);
    };
    let alone = algebra.raise(Id::E, term)?;
    let power = logarithms::power_from_exponent(algebra, alone)?;
    algebra.fill("e^(u - v)*w", &[exponent, term, power])
}

/// An expression in as few kinds of kernel as possible, so that equal parts look equal.
pub fn flattened(algebra: &mut Algebra, context: &Context, id: Id) -> Outcome<Id> {
    algebra.map_kernels(id, &mut |algebra, kernel| flatten(algebra, context, kernel))
}

/// Whether one factor of the fraction is 0 by Pythagoras, with or without products made sums.
fn vanishes(algebra: &mut Algebra, id: Id) -> Outcome<bool> {
    let fraction = algebra.together(id)?;
    for (base, exponent) in algebra.powers(fraction) {
        if algebra.is_sum(base)
            && algebra.has(base, Features::TRIG)
            && algebra.coefficient(exponent).is_positive()
        {
            let reduced = without_squares(algebra, base, Squares::OfSines)?;
            if algebra.together(reduced)? == Id::ZERO
                || angles::linearised(algebra, reduced)? == Id::ZERO
            {
                return Ok(true);
            }
        }
    }
    Ok(fraction == Id::ZERO)
}

/// Whether a canonical expression is 0 wherever it has a value in a context. Only algebra says yes.
pub fn is_zero(algebra: &mut Algebra, context: &Context, id: Id) -> Outcome<Truth> {
    if let Some(value) = algebra.number(id) {
        return Ok(value.is_zero().into());
    } else if context.probe(algebra, id)?.is_some_and(|signs| !signs.contains(Signs::ZERO)) {
        return Ok(Truth::No);
    }
    let proved = algebra.attempt(BUDGET, |algebra| {
        if vanishes(algebra, id)? {
            return Ok(true);
        }
        let flat = flattened(algebra, context, id)?;
        let split = algebra.map_kernels(flat, &mut angles::split_sum)?;
        Ok((flat != id && vanishes(algebra, flat)?) || (split != flat && vanishes(algebra, split)?))
    })?;
    let is_proved = proved == Some(true) || simplest(algebra, context, id)? == Id::ZERO;
    Ok(if is_proved { Truth::Yes } else { Truth::Unknown })
}
