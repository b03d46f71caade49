//! Exact rational numbers: machine words while they fit, big numbers after that.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Div, Mul, Neg, Sub};
use std::sync::Arc;

use Number::{Big, Small};
use dashu_base::{BitTest, Gcd, Signed, UnsignedAbs};
use dashu_int::{IBig, UBig};
use dashu_ratio::RBig;

use super::Sign;

/// A rational in lowest terms. Each value has one representation, so derived equality is right.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Number {
    /// The denominator is positive and the numerator is never `i64::MIN`, so negation is safe.
    Small {
        top: i64,
        bottom: i64,
    },
    Big(Arc<RBig>),
}

impl Number {
    pub const ZERO: Number = Number::integer(0);
    pub const ONE: Number = Number::integer(1);
    pub const MINUS_ONE: Number = Number::integer(-1);
    pub const HALF: Number = Small { top: 1, bottom: 2 };

    pub const fn integer(value: i32) -> Number {
        Small { top: value as i64, bottom: 1 }
    }

    /// `top/bottom`, where `bottom` is not zero.
    pub fn ratio(top: i64, bottom: i64) -> Number {
        Number::reduce(top.into(), bottom.into())
    }

    fn reduce(top: i128, bottom: i128) -> Number {
        if let (Ok(top), Ok(bottom)) = (i64::try_from(top), i64::try_from(bottom))
            && top != i64::MIN
            && bottom != i64::MIN
        {
            if bottom == 1 {
                return Small { top, bottom };
            }
            let common = top.unsigned_abs().gcd(bottom.unsigned_abs()) as i64 * bottom.signum();
            return Small { top: top / common, bottom: bottom / common };
        }
        RBig::from_parts_signed(top.into(), bottom.into()).into()
    }

    pub fn to_big(&self) -> RBig {
        match self {
            Small { top, bottom } => RBig::from_parts((*top).into(), bottom.unsigned_abs().into()),
            Big(value) => RBig::clone(value),
        }
    }

    pub fn is_zero(&self) -> bool {
        matches!(self, Small { top: 0, .. })
    }

    pub fn is_one(&self) -> bool {
        matches!(self, Small { top: 1, bottom: 1 })
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Small { top, .. } => *top < 0,
            Big(value) => value.numerator().is_negative(),
        }
    }

    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    pub fn sign(&self) -> Sign {
        match (self.is_zero(), self.is_negative()) {
            (true, _) => Sign::Zero,
            (_, true) => Sign::Negative,
            _ => Sign::Positive,
        }
    }

    pub fn is_integer(&self) -> bool {
        match self {
            Small { bottom, .. } => *bottom == 1,
            Big(value) => value.is_int(),
        }
    }

    pub fn has_even_numerator(&self) -> bool {
        match self {
            Small { top, .. } => top % 2 == 0,
            Big(value) => !value.numerator().bit(0),
        }
    }

    /// As an exponent, such a number needs a base that is not negative.
    pub fn has_even_denominator(&self) -> bool {
        match self {
            Small { bottom, .. } => bottom % 2 == 0,
            Big(value) => !value.denominator().bit(0),
        }
    }

    pub fn to_i64(&self) -> Option<i64> {
        match self {
            Small { top, bottom: 1 } => Some(*top),
            _ => None,
        }
    }

    pub fn to_f64(&self) -> f64 {
        match self {
            Small { top, bottom } => *top as f64 / *bottom as f64,
            Big(value) => value.to_f64().value(),
        }
    }

    pub fn numerator(&self) -> Number {
        match self {
            Small { top, .. } => Small { top: *top, bottom: 1 },
            Big(value) => value.numerator().clone().into(),
        }
    }

    pub fn denominator(&self) -> Number {
        match self {
            Small { bottom, .. } => Small { top: *bottom, bottom: 1 },
            Big(value) => IBig::from(value.denominator().clone()).into(),
        }
    }

    pub fn abs(&self) -> Number {
        if self.is_negative() { -self } else { self.clone() }
    }

    /// The reciprocal of a number that is not zero.
    pub fn recip(&self) -> Number {
        &Number::ONE / self
    }

    pub fn floor(&self) -> Number {
        match self {
            Small { top, bottom } => Small { top: top.div_euclid(*bottom), bottom: 1 },
            Big(value) => value.floor().into(),
        }
    }

    /// The length of the longer of numerator and denominator.
    pub fn bits(&self) -> u64 {
        match self {
            Small { top, bottom } => u64::from(64 - (top.abs() | bottom).leading_zeros()),
            Big(value) => value.numerator().bit_len().max(value.denominator().bit_len()) as u64,
        }
    }

    /// Roughly what arithmetic with this number costs, in the meter's units.
    pub fn work(&self) -> u64 {
        let Big(value) = self else { return 0 };
        let words = self.bits() / 64 + 1;
        // Reducing a fraction takes a gcd, which is quadratic.
        let bottom_words = value.denominator().bit_len() as u64 / 64;
        3 + words * words.isqrt() / 16 + bottom_words * (4 + words.min(64) / 8 + words / 64)
    }

    /// The largest positive rational of which both numbers are whole multiples.
    pub fn gcd(&self, other: &Number) -> Number {
        if self.is_zero() || other.is_zero() {
            return (self + other).abs();
        }
        if let (&Small { top: a, bottom: b }, &Small { top: c, bottom: d }) = (self, other) {
            let gcd =
                |left: i64, right: i64| i128::from(left.unsigned_abs().gcd(right.unsigned_abs()));
            let bottom = if b == d { b.into() } else { i128::from(b) * i128::from(d) / gcd(b, d) };
            return Number::reduce(gcd(a, c), bottom);
        }
        let (a, b) = (self.to_big(), other.to_big());
        let top = a.numerator().gcd(b.numerator());
        let bottom = a.denominator() / a.denominator().gcd(b.denominator()) * b.denominator();
        RBig::from_parts(top.into(), bottom).into()
    }

    /// A whole power. The caller estimates the size first, and never inverts zero.
    pub fn pow(&self, exponent: i64) -> Number {
        if exponent < 0 {
            return self.recip().pow(-exponent);
        }
        if let (Small { top, bottom }, Ok(exponent)) = (self, u32::try_from(exponent))
            && let (Some(top), Some(bottom)) =
                (top.checked_pow(exponent), bottom.checked_pow(exponent))
            && top != i64::MIN
        {
            return Small { top, bottom };
        }
        let (top, bottom) = self.to_big().into_parts();
        RBig::from_parts(top.pow(exponent as usize), bottom.pow(exponent as usize)).into()
    }

    /// The decimal logarithm of the longer of numerator and denominator.
    pub fn digits(&self) -> f64 {
        match self {
            Small { top, bottom } => (top.abs().max(*bottom) as f64).log10(),
            Big(_) => self.bits() as f64 * std::f64::consts::LOG10_2,
        }
    }

    /// The `index`th root of a number that is not negative, if that root is rational.
    pub fn exact_root(&self, index: u64) -> Option<Number> {
        if self.is_zero() || self.is_one() {
            return Some(self.clone());
        }
        if index > self.bits() {
            return None;
        }
        let root_of = |whole: UBig| {
            let root = whole.nth_root(index as usize);
            (root.pow(index as usize) == whole).then_some(root)
        };
        let (top, bottom) = self.to_big().into_parts();
        Some(RBig::from_parts(root_of(top.unsigned_abs())?.into(), root_of(bottom)?).into())
    }

    /// Splits a positive integer into `outside^index * inside`.
    pub fn split_root(&self, index: u64) -> (Number, Number) {
        let (mut outside, mut inside) = (Number::ONE, self.clone());
        for trial in self.trial_divisors() {
            let power = trial.pow(index as i64);
            if power > inside {
                break;
            }
            while (&inside / &power).is_integer() {
                inside = &inside / &power;
                outside = &outside * &trial;
            }
        }
        match inside.exact_root(index) {
            Some(root) => (&outside * &root, Number::ONE),
            None => (outside, inside),
        }
    }

    /// A positive integer as powers of its small primes, and of what is left.
    pub fn small_factors(&self) -> Vec<(Number, i64)> {
        let (mut rest, mut factors) = (self.clone(), Vec::new());
        for trial in self.trial_divisors() {
            if &trial * &trial > rest {
                break;
            }
            let mut count = 0;
            while (&rest / &trial).is_integer() {
                (rest, count) = (&rest / &trial, count + 1);
            }
            factors.extend((count > 0).then_some((trial, count)));
        }
        factors.extend((!rest.is_one()).then_some((rest, 1)));
        factors
    }

    /// Only small divisors are tried, and none of a huge number, since factoring can take for ever.
    fn trial_divisors(&self) -> impl Iterator<Item = Number> + use<> {
        const LARGEST_TRIAL: i32 = 1000;
        const LONGEST_BITS: u64 = 4096;
        (2..=if self.bits() > LONGEST_BITS { 0 } else { LARGEST_TRIAL }).map(Number::integer)
    }

    /// How many decimal places the number has, if its decimal expansion ends.
    pub fn decimal_places(&self) -> Option<usize> {
        let (_, mut bottom) = self.to_big().into_parts();
        let twos = bottom.trailing_zeros().unwrap_or(0);
        bottom >>= twos;
        let fives = bottom.remove(&UBig::from(5u8)).unwrap_or(0);
        bottom.is_one().then_some(twos.max(fives))
    }

    /// The digits of a terminating decimal that is not negative, such as `0.025`.
    pub fn to_decimal(&self) -> String {
        let places = self.decimal_places().unwrap_or(0);
        let mut digits = (self * &Number::integer(10).pow(places as i64)).to_string();
        if places > 0 {
            digits.insert_str(0, &"0".repeat((places + 1).saturating_sub(digits.len())));
            digits.insert(digits.len() - places, '.');
        }
        digits
    }

    /// The exact value of a finite float.
    pub fn from_f64(value: f64) -> Option<Number> {
        RBig::try_from(value).ok().map(Number::from)
    }

    /// The number with the smallest denominator strictly between two different ones.
    pub fn simplest_between(low: &Number, high: &Number) -> Number {
        RBig::simplest_in(low.to_big(), high.to_big()).into()
    }

    /// Reads a run of ASCII digits.
    pub fn from_digits(digits: &str) -> Option<Number> {
        match digits.parse::<i64>() {
            Ok(top) => Some(Small { top, bottom: 1 }),
            Err(_) => digits.parse::<IBig>().ok().map(Number::from),
        }
    }
}

impl From<RBig> for Number {
    fn from(value: RBig) -> Number {
        match (i64::try_from(value.numerator()), i64::try_from(value.denominator())) {
            (Ok(top), Ok(bottom)) if top != i64::MIN => Small { top, bottom },
            _ => Big(Arc::new(value)),
        }
    }
}

impl From<IBig> for Number {
    fn from(value: IBig) -> Number {
        RBig::from(value).into()
    }
}

impl From<i64> for Number {
    fn from(value: i64) -> Number {
        if value == i64::MIN { Number::ratio(value, 1) } else { Small { top: value, bottom: 1 } }
    }
}

/// Implements an operator from its whole-number case and its formula for `a/b` and `c/d`, which
/// cannot overflow `i128`.
macro_rules! operator {
    ($name:ident, $method:ident, $whole:expr, |$a:ident, $b:ident, $c:ident, $d:ident| $parts:expr) => {
        impl $name for &Number {
            type Output = Number;

            #[inline]
            fn $method(self, other: &Number) -> Number {
                if let (Some(left), Some(right)) = (self.to_i64(), other.to_i64())
                    && let Some(whole) = $whole(left, right)
                {
                    return whole.into();
                }
                match (self, other) {
                    (Small { top: $a, bottom: $b }, Small { top: $c, bottom: $d }) => {
                        let [$a, $b, $c, $d] = [*$a, *$b, *$c, *$d].map(i128::from);
                        let (top, bottom) = $parts;
                        Number::reduce(top, bottom)
                    }
                    (Big(left), Big(right)) => (&**left).$method(&**right).into(),
                    _ => self.to_big().$method(other.to_big()).into(),
                }
            }
        }
    };
}

fn exact_quotient(top: i64, bottom: i64) -> Option<i64> {
    (top.checked_rem(bottom)? == 0).then(|| top / bottom)
}

operator!(Add, add, i64::checked_add, |a, b, c, d| (a * d + c * b, b * d));
operator!(Sub, sub, i64::checked_sub, |a, b, c, d| (a * d - c * b, b * d));
operator!(Mul, mul, i64::checked_mul, |a, b, c, d| (a * c, b * d));
operator!(Div, div, exact_quotient, |a, b, c, d| (a * d, b * c));

impl Neg for &Number {
    type Output = Number;

    fn neg(self) -> Number {
        match self {
            Small { top, bottom } => Small { top: -top, bottom: *bottom },
            Big(value) => (-RBig::clone(value)).into(),
        }
    }
}

impl Ord for Number {
    fn cmp(&self, other: &Number) -> Ordering {
        match (self, other) {
            (Small { top: a, bottom: b }, Small { top: c, bottom: d }) => {
                (i128::from(*a) * i128::from(*d)).cmp(&(i128::from(*c) * i128::from(*b)))
            }
            _ => self.to_big().cmp(&other.to_big()),
        }
    }
}

impl PartialOrd for Number {
    fn partial_cmp(&self, other: &Number) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Small { top, bottom: 1 } => top.fmt(out),
            Small { top, bottom } => write!(out, "{top}/{bottom}"),
            Big(value) => value.fmt(out),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn arithmetic_promotes_and_comes_back() {
        let large = Number::from(i64::MAX);
        let square = &large * &large;
        assert_eq!(square.to_string(), "85070591730234615847396907784232501249");
        assert_eq!(&square / &large, large);
        assert_eq!((-&Number::from(i64::MIN)).to_string(), "9223372036854775808");
    }

    #[test]
    fn roots_and_decimals_are_exact() {
        assert_eq!(Number::integer(72).split_root(2), (Number::integer(6), Number::integer(2)));
        assert_eq!(Number::ratio(8, 27).exact_root(3), Some(Number::ratio(2, 3)));
        assert_eq!(Number::ratio(1, 40).to_decimal(), "0.025");
        assert_eq!(Number::ratio(1, 3).decimal_places(), None);
    }
}
