//! Floating point with a bound on its error, so that rounding is never reported as a fault.

use std::ops::{Add, Mul, Neg};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoValue {
    Undefined,
    /// Too near the edge of a domain, or too large, to tell.
    Unsure,
}

pub type Found<T> = Result<T, NoValue>;

#[derive(Clone, Copy, Debug)]
pub struct Approximate {
    pub value: f64,
    error: f64,
}

const ROUNDING: f64 = 1e-15;

impl Approximate {
    /// A result, which is exact if its inputs were and it is a simple binary fraction.
    fn rounded(value: f64, inherited: f64) -> Approximate {
        let is_simple = (value * 1024.0).fract() == 0.0 && value.abs() < 1e6;
        let rounding = if is_simple && inherited == 0.0 { 0.0 } else { value.abs() * ROUNDING };
        Approximate { value, error: inherited + rounding }
    }

    pub fn differs_from(self, other: Approximate) -> bool {
        (self.value - other.value).abs() > 100.0 * (self.error + other.error) + 1e-200
    }

    /// Which side of 0 the value is on.
    pub fn sign(self) -> Found<f64> {
        match self.value {
            0.0 if self.error == 0.0 => Ok(0.0),
            value if value.abs() > 1e3 * self.error => Ok(value.signum()),
            _ => Err(NoValue::Unsure),
        }
    }

    /// A function that has a value near here.
    pub fn map(self, function: impl Fn(f64) -> f64) -> Found<Approximate> {
        let value = function(self.value);
        let change = |step: f64| (function(self.value + step) - value).abs();
        let inherited = change(self.error) + change(-self.error);
        if !(inherited + value.abs() < 1e100 && self.error < 1e-3) {
            return Err(NoValue::Unsure);
        }
        // `tanh(30)` rounds to 1 and `exp(-900)` to 0, but neither is exact.
        let is_exact = self.error == 0.0 && self.value.abs() <= 4.0;
        Ok(Approximate::rounded(value, inherited + if is_exact { 0.0 } else { 1e-150 }))
    }

    pub fn reciprocal(self) -> Found<Approximate> {
        match self.sign()? {
            0.0 => Err(NoValue::Undefined),
            _ => self.map(f64::recip),
        }
    }
}

impl From<f64> for Approximate {
    fn from(value: f64) -> Approximate {
        Approximate::rounded(value, 0.0)
    }
}

impl Add for Approximate {
    type Output = Approximate;

    fn add(self, other: Approximate) -> Approximate {
        Approximate::rounded(self.value + other.value, self.error + other.error)
    }
}

impl Mul for Approximate {
    type Output = Approximate;

    fn mul(self, other: Approximate) -> Approximate {
        let crossed = self.error * other.value.abs() + other.error * self.value.abs();
        Approximate::rounded(self.value * other.value, crossed + self.error * other.error)
    }
}

impl Neg for Approximate {
    type Output = Approximate;

    fn neg(self) -> Approximate {
        Approximate { value: -self.value, ..self }
    }
}
