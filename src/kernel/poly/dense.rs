//! Dense polynomials in one variable with whole coefficients, for factoring and for real roots.

use dashu_base::{BitTest, Gcd};
use dashu_int::{IBig, UBig};

use super::{Exponents, Poly, Term};
use crate::kernel::number::{Number, Sign};
use crate::kernel::work::{Meter, Metered};

/// Coefficients from the constant up, without zeros at the top.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Dense(pub(super) Vec<IBig>);

impl Dense {
    /// A primitive multiple of a polynomial in which only `variable` occurs.
    pub fn of(poly: &Poly, variable: usize, meter: &Meter) -> Metered<Dense> {
        let length = poly.degree(variable) as usize + 1;
        // Everything that is done with one takes at least quadratic time.
        meter.spend((length * length / 16) as u64)?;
        let mut coefficients = vec![IBig::ZERO; length];
        for term in poly.primitive().terms() {
            let whole = term.coefficient.to_big().numerator().clone();
            coefficients[term.exponents[variable] as usize] = whole;
        }
        Ok(Dense(coefficients))
    }

    pub fn to_poly(&self, variable: usize, variables: usize) -> Poly {
        let term = |(power, coefficient): (usize, &IBig)| {
            let mut exponents = Exponents::from_elem(0, variables);
            exponents[variable] = power as i32;
            Term { exponents, coefficient: coefficient.clone().into() }
        };
        Poly::new(self.0.iter().enumerate().map(term).collect())
    }

    pub fn degree(&self) -> usize {
        self.0.len() - 1
    }

    pub(super) fn lead(&self) -> &IBig {
        &self.0[self.degree()]
    }

    pub(super) fn longest_bits(&self) -> usize {
        self.0.iter().map(BitTest::bit_len).max().unwrap_or(0)
    }

    /// Pays for some operations on coefficients like these.
    pub(super) fn pay(&self, operations: usize, meter: &Meter) -> Metered<()> {
        meter.spend((operations * (2 + self.longest_bits() / 256) / 8) as u64)
    }

    pub(super) fn primitive(mut self) -> Dense {
        let nonzero = self.0.iter().filter(|coefficient| !coefficient.is_zero());
        let common = nonzero.fold(UBig::ZERO, |common, coefficient| common.gcd(coefficient));
        let common = IBig::from(common) * self.lead().signum();
        self.0.iter_mut().for_each(|coefficient| *coefficient /= &common);
        self
    }

    pub(super) fn times(&self, other: &Dense, meter: &Meter) -> Metered<Dense> {
        self.pay(4 * self.0.len() * other.0.len(), meter)?;
        let mut product = vec![IBig::ZERO; self.degree() + other.0.len()];
        for (shift, factor) in self.0.iter().enumerate() {
            for (sum, part) in product[shift..].iter_mut().zip(&other.0) {
                *sum += factor * part;
            }
        }
        Ok(Dense(product))
    }

    /// The quotient, if it is whole and there is no remainder.
    pub(super) fn divided(&self, divisor: &Dense, meter: &Meter) -> Metered<Option<Dense>> {
        let mut rest = self.0.clone();
        let mut quotient = vec![IBig::ZERO; self.0.len().saturating_sub(divisor.degree())];
        self.pay(4 * quotient.len() * divisor.0.len(), meter)?;
        for shift in (0..quotient.len()).rev() {
            quotient[shift] = &rest[shift + divisor.degree()] / divisor.lead();
            for (left, part) in rest[shift..].iter_mut().zip(&divisor.0) {
                *left -= &quotient[shift] * part;
            }
            if !rest[shift + divisor.degree()].is_zero() {
                return Ok(None);
            }
        }
        Ok(rest.iter().all(IBig::is_zero).then_some(Dense(quotient)))
    }

    pub fn sign_at(&self, point: &Number, meter: &Meter) -> Metered<Sign> {
        let length = self.0.len() as u64;
        let words = 1 + point.bits() / 64;
        meter.spend(length * (1 + length * words * words.isqrt() / 64))?;
        let (top, bottom) = point.to_big().into_parts();
        let (mut value, mut scale) = (IBig::ZERO, UBig::ONE);
        for coefficient in self.0.iter().rev() {
            value = value * &top + coefficient * &scale;
            scale *= &bottom;
        }
        Ok(value.cmp(&IBig::ZERO).into())
    }
}
