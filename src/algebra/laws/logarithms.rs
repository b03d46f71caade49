//! Logarithms and exponentials.

use super::roots::known_sign;
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Family, Func, Id, Ids, Kind, Node, Outcome};
use crate::kernel::number::{Number, Relation};

/// The operand of a logarithm to any base.
pub fn operand(algebra: &Algebra, id: Id) -> Option<Id> {
    match algebra.node(id) {
        Node::Call(func, _) if func.row().family == Family::Logarithm => {
            algebra.args(id).last().copied()
        }
        _ => None,
    }
}

/// The same kind of logarithm, of something else.
pub fn with_operand(algebra: &mut Algebra, logarithm: Id, operand: Id) -> Outcome<Id> {
    let last = algebra.args(logarithm).len() - 1;
    let rebuilt = algebra.with_child(logarithm, last, operand);
    algebra.tidy(rebuilt)
}

/// A logarithm in terms of natural ones.
pub fn natural(algebra: &mut Algebra, mut kernel: Id) -> Outcome<Id> {
    while operand(algebra, kernel).is_some() && algebra.kind(kernel) != Kind::Call(Func::Ln) {
        kernel = super::by_definition(algebra, kernel)?;
    }
    Ok(kernel)
}

/// What is done with the logarithm of a whole number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wholes {
    Kept,
    InPrimes,
}

/// A positive number as powers of whole numbers.
fn number_powers(algebra: &mut Algebra, number: &Number, wholes: Wholes) -> Vec<(Id, Id)> {
    let mut powers = Vec::new();
    for (whole, sign) in [(number.numerator(), 1), (number.denominator(), -1)] {
        let parts = match wholes {
            Wholes::InPrimes => whole.small_factors(),
            Wholes::Kept => Vec::from_iter((!whole.is_one()).then_some((whole, 1))),
        };
        for (prime, count) in parts {
            powers.push((algebra.constant(prime), algebra.integer(sign * count)));
        }
    }
    powers
}

/// The logarithm of a product or a power as a sum, with `abs` where a sign is unknown.
pub fn split(algebra: &mut Algebra, context: &Context, kernel: Id, wholes: Wholes) -> Outcome<Id> {
    let Some(mut inside) = operand(algebra, kernel) else { return Ok(kernel) };
    if let Node::Call(Func::Abs, signed) = algebra.node(inside) {
        inside = signed;
    }
    let number = algebra.coefficient(inside).abs();
    let mut powers = number_powers(algebra, &number, wholes);
    powers.extend(algebra.powers(inside));
    if let [] | [(_, Id::ONE)] = powers[..] {
        return Ok(kernel);
    }
    let mut terms = Ids::new();
    for (base, exponent) in powers {
        // `0^0` is 1, so under an unknown exponent a base may be 0.
        let is_nonzero = algebra.number(exponent).is_some()
            || context.proves(algebra, base, Relation::NotEqual)?;
        let (base, exponent) =
            if is_nonzero { (base, exponent) } else { (algebra.raise(base, exponent)?, Id::ONE) };
        let size = algebra.apply(Func::Abs, &[base])?;
        let size = known_sign(algebra, context, size)?;
        let logarithm = with_operand(algebra, kernel, size)?;
        terms.push(algebra.multiply(&[exponent, logarithm])?);
    }
    algebra.add(&terms)
}

/// The one natural logarithm among a term's factors.
fn logarithm_in(algebra: &Algebra, term: Id) -> Option<Id> {
    let is_natural = |factor: &&Id| algebra.kind(**factor) == Kind::Call(Func::Ln);
    let logarithms = algebra.factors(&term).iter().filter(is_natural);
    logarithms.copied().min_by_key(|&logarithm| !algebra.is_constant(logarithm))
}

/// `e^(v*ln(u))` as `u^v`.
pub fn power_from_exponent(algebra: &mut Algebra, kernel: Id) -> Outcome<Id> {
    let Node::Pow(Id::E, exponent) = algebra.node(kernel) else { return Ok(kernel) };
    let mut factors = Ids::new();
    for term in algebra.terms(exponent) {
        factors.push(match logarithm_in(algebra, term) {
            Some(logarithm) => {
                algebra.fill("u^(v/w)", &[algebra.args(logarithm)[0], term, logarithm])?
            }
            None => algebra.raise(Id::E, term)?,
        });
    }
    algebra.multiply(&factors)
}

/// `u^v` as `e^(v*ln(u))`, where the exponent is not a number and `u` is known to be positive.
pub fn as_exponential(algebra: &mut Algebra, context: &Context, kernel: Id) -> Outcome<Id> {
    let Node::Pow(base, exponent) = algebra.node(kernel) else { return Ok(kernel) };
    if base == Id::E
        || algebra.number(exponent).is_some()
        || !context.proves(algebra, base, Relation::Above)?
    {
        return Ok(kernel);
    }
    let logarithm = algebra.apply(Func::Ln, &[base])?;
    let logarithm = split(algebra, context, logarithm, Wholes::InPrimes)?;
    let mut terms = algebra.terms(exponent);
    let number = terms.last().copied().filter(|&last| algebra.number(last).is_some());
    terms.truncate(terms.len() - usize::from(number.is_some()));
    let scaled = algebra.distribute(logarithm, &terms)?;
    let scaled = algebra.expand(scaled)?;
    algebra.fill("e^u*v^w", &[scaled, base, number.unwrap_or(Id::ZERO)])
}

/// An exponential of a number as exponentials of primes: `12^x` as `2^(2*x)*3^x`.
pub fn prime_bases(algebra: &mut Algebra, kernel: Id) -> Outcome<Id> {
    let (base, exponent) = algebra.as_power(kernel);
    let number =
        algebra.number(base).filter(|value| value.is_positive() && !algebra.is_constant(exponent));
    let Some(number) = number.cloned() else { return Ok(kernel) };
    let mut factors = Ids::new();
    for (prime, count) in number_powers(algebra, &number, Wholes::InPrimes) {
        let scaled = algebra.distribute(count, &algebra.terms(exponent))?;
        factors.push(algebra.raise(prime, scaled)?);
    }
    algebra.multiply(&factors)
}

/// Each sum that has two of a sum's logarithms joined, where their multipliers are equal or
/// opposite.
pub fn joined(algebra: &mut Algebra, sum: Id) -> Outcome<Ids> {
    /// Every pair is tried.
    const MOST_LOGARITHMS: usize = 6;
    let mut multiples = Vec::new();
    for term in algebra.terms(sum) {
        let found = algebra
            .factors(&term)
            .iter()
            .copied()
            .find(|&factor| operand(algebra, factor).is_some());
        if let Some(logarithm) = found.filter(|_| multiples.len() < MOST_LOGARITHMS) {
            multiples.push((term, logarithm, algebra.divide(term, logarithm)?));
        }
    }
    let mut results = Ids::new();
    for &(term, logarithm, multiplier) in &multiples {
        for &(other_term, other, other_multiplier) in &multiples {
            let [Some(first), Some(second)] = [logarithm, other].map(|part| operand(algebra, part))
            else {
                continue;
            };
            let inside = if term == other_term || with_operand(algebra, logarithm, second)? != other
            {
                continue;
            } else if multiplier == other_multiplier {
                algebra.multiply(&[first, second])?
            } else if algebra.negate(multiplier) == other_multiplier
                && !algebra.leads_with_minus(multiplier)
            {
                algebra.divide(first, second)?
            } else {
                continue;
            };
            let joined = with_operand(algebra, logarithm, inside)?;
            let joined = algebra.multiply(&[multiplier, joined])?;
            let result = algebra.fill("u - v - w + z", &[sum, term, other_term, joined])?;
            results.extend((!results.contains(&result)).then_some(result));
        }
    }
    Ok(results)
}

/// A hyperbolic function or a sigmoid in exponentials.
pub fn in_exponentials(algebra: &mut Algebra, kernel: Id) -> Outcome<Id> {
    match algebra.node(kernel) {
        Node::Call(func, _) if func.row().family == Family::Hyperbolic || func == Func::Sigmoid => {
            let defined = super::by_definition(algebra, kernel)?;
            algebra.map_kernels(defined, &mut in_exponentials)
        }
        _ => Ok(kernel),
    }
}
