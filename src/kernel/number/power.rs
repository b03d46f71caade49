//! Where a power has a value. Evaluating, tidying, domains, limits and solving all ask here.

use super::rational::Number;
use super::signs::{Relation, Signs};

/// How a rational exponent treats a negative base.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NegativeBase {
    Undefined,
    KeepsSign,
    LosesSign,
}

impl NegativeBase {
    pub fn under(exponent: &Number) -> NegativeBase {
        if exponent.has_even_denominator() {
            NegativeBase::Undefined
        } else if exponent.has_even_numerator() {
            NegativeBase::LosesSign
        } else {
            NegativeBase::KeepsSign
        }
    }
}

/// What is known of an exponent.
#[derive(Clone, Copy, Debug)]
pub enum Exponent<'a> {
    Rational(&'a Number),
    /// Irrational, or varying, and with one of these signs. Under it a negative base has values
    /// only at scattered points, which are no part of a function's domain; nor is `0^0`.
    Other(Signs),
}

impl Exponent<'_> {
    /// How a base must compare with 0 to be raised to this power, unless any base can be.
    pub fn needs(self) -> Option<Relation> {
        let (takes_negative, takes_zero) = match self {
            Exponent::Rational(power) => (!power.has_even_denominator(), !power.is_negative()),
            Exponent::Other(signs) => (false, signs == Signs::POSITIVE),
        };
        let mut bases = Signs::POSITIVE;
        bases.set(Signs::NEGATIVE, takes_negative);
        bases.set(Signs::ZERO, takes_zero);
        Relation::allowing(bases)
    }
}
