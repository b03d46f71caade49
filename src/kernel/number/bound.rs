//! Upper bounds on sizes: a few digits and any exponent, always rounded up.

use std::cmp::Ordering;

use dashu_int::{IBig, Word};

/// `fraction * 2^exponent`, where the fraction is 0 or from 1/2 up to 1.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bound {
    fraction: f64,
    exponent: i64,
}

/// More than makes up for the rounding of one operation on floats.
const UPWARDS: f64 = 1.0 + 4.0 * f64::EPSILON;

impl Bound {
    pub const ZERO: Bound = Bound { fraction: 0.0, exponent: 0 };

    fn new(value: f64, exponent: i64) -> Bound {
        let (fraction, shift) = libm::frexp(value * UPWARDS);
        Bound { fraction, exponent: exponent.saturating_add(shift.into()) }
    }

    pub fn power_of_two(exponent: i64) -> Bound {
        Bound { fraction: 0.5, exponent: exponent.saturating_add(1) }
    }

    /// A bound on the size of `whole * 2^exponent`.
    pub fn of(whole: &IBig, exponent: i64) -> Bound {
        // The leading two words say enough, and the rest are within the rounding upwards.
        let (dropped, leading) = match *whole.as_sign_words().1 {
            [] => (0, 0.0),
            [only] => (0, only as f64),
            [ref rest @ .., low, high] => {
                (rest.len(), high as f64 * (Word::MAX as f64 + 1.0) + (low as f64 + 1.0))
            }
        };
        let shift = dropped as i64 * i64::from(Word::BITS);
        Bound::new(
            leading * if whole.as_sign_words().1.len() > 1 { UPWARDS } else { 1.0 },
            exponent.saturating_add(shift),
        )
    }

    pub fn is_zero(self) -> bool {
        self.fraction == 0.0
    }

    /// The bound is below 2 to this power.
    pub fn top(self) -> i64 {
        if self.is_zero() { i64::MIN } else { self.exponent }
    }

    pub fn plus(self, other: Bound) -> Bound {
        let (large, small) = if self.top() >= other.top() { (self, other) } else { (other, self) };
        if small.is_zero() {
            return large;
        }
        let gap = large.exponent.saturating_sub(small.exponent).min(f64::MANTISSA_DIGITS.into());
        Bound::new(large.fraction + small.fraction / (1u64 << gap) as f64, large.exponent)
    }

    pub fn times(self, other: Bound) -> Bound {
        Bound::new(self.fraction * other.fraction, self.exponent.saturating_add(other.exponent))
    }

    /// The bound times `2^bits`.
    pub fn shifted(self, bits: i64) -> Bound {
        Bound { exponent: self.exponent.saturating_add(bits), ..self }
    }

    /// The bound exactly, as a whole number and a power of two.
    pub fn parts(self) -> (IBig, i64) {
        let whole = libm::ldexp(self.fraction, f64::MANTISSA_DIGITS as i32) as i64;
        (whole.into(), self.exponent.saturating_sub(f64::MANTISSA_DIGITS.into()))
    }
}

impl PartialOrd for Bound {
    fn partial_cmp(&self, other: &Bound) -> Option<Ordering> {
        (self.top(), self.fraction).partial_cmp(&(other.top(), other.fraction))
    }
}
