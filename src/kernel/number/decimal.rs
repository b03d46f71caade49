//! Numbers rounded to some significant digits, all of which are certain.

use std::fmt;

use dashu_base::UnsignedAbs;
use dashu_int::IBig;

use super::{Ball, NoValue, Number, Precision, Reckoned, Sign};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    is_negative: bool,
    /// Without zeros at the end.
    digits: String,
    /// The power of ten of the first digit.
    exponent: i64,
    /// How many digits were asked for.
    asked: usize,
}

/// Below this power of ten, a number is written with an exponent.
const LOWEST_PLAIN: i64 = -4;

/// Up to this power of ten, a number is written plainly even if it has fewer digits.
const HIGHEST_PLAIN: i64 = 5;

impl Decimal {
    /// `whole * 10^scale`.
    fn new(whole: IBig, scale: i64, asked: usize) -> Decimal {
        let is_negative = whole < IBig::ZERO;
        let all = whole.unsigned_abs().to_string();
        let exponent = if all == "0" { 0 } else { scale + all.len() as i64 - 1 };
        Decimal { is_negative, digits: all.trim_end_matches('0').to_owned(), exponent, asked }
    }

    /// A half is rounded away from zero.
    pub fn of_number(value: &Number, digits: usize) -> Decimal {
        if value.is_zero() {
            return Decimal::new(IBig::ZERO, 0, digits);
        }
        let ten = Number::integer(10);
        let estimate = value.numerator().digits() - value.denominator().digits();
        let mut scale = estimate.floor() as i64 - 1 - digits as i64;
        let mut scaled = &value.abs() * &ten.pow(-scale);
        let too_long = ten.pow(digits as i64);
        while scaled >= too_long {
            scaled = &scaled / &ten;
            scale += 1;
        }
        let whole = (&scaled + &Number::HALF).floor().to_big().numerator().clone();
        Decimal::new(if value.is_negative() { -whole } else { whole }, scale, digits)
    }

    /// The same with at most so many digits, unless rounding again could round the wrong way.
    pub fn shortened(&self, digits: usize) -> Option<Decimal> {
        if digits >= self.asked {
            return Some(self.clone());
        }
        let is_half = self.digits.len() == digits + 1 && self.digits.ends_with('5');
        let whole: IBig = self.digits.parse().unwrap_or_default();
        let rounded = Decimal::of_number(&whole.into(), digits);
        let exponent = rounded.exponent + self.exponent - self.digits.len().max(1) as i64 + 1;
        (!is_half).then_some(Decimal { is_negative: self.is_negative, exponent, ..rounded })
    }

    /// The digits on which every value in the ball agrees.
    pub fn of_ball(ball: &Ball, digits: usize, precision: Precision) -> Reckoned<Decimal> {
        match ball.sign() {
            None => return Err(NoValue::Unsure),
            Some(Sign::Zero) => return Ok(Decimal::new(IBig::ZERO, 0, digits)),
            Some(_) => {}
        }
        // Scaling first keeps the exact ends short, however large the number is.
        let scale = (ball.top() as f64 * std::f64::consts::LOG10_2) as i64;
        let power = precision.whole_power(&10.into(), -scale)?;
        let scaled = precision.multiply(ball, &power)?;
        let (reach, exponent) = scaled.radius.parts();
        let middle = scaled.middle().ok_or(NoValue::OutOfRange)?;
        let exponent = exponent.max(-4 * precision.bits as i64);
        let reach = &Number::from(reach) * &Number::integer(2).pow(exponent.min(1 << 12));
        let [low, high] =
            [&middle - &reach, &middle + &reach].map(|end| Decimal::of_number(&end, digits));
        if low != high {
            return Err(NoValue::Unsure);
        }
        Ok(Decimal { exponent: low.exponent + scale, ..low })
    }

    /// The number that is shown, unless its exponent makes that too long to write out.
    pub fn to_number(&self) -> Option<Number> {
        const LONGEST: u64 = 100_000;
        let whole = Number::from_digits(&self.digits).unwrap_or(Number::ZERO);
        let scale = self.exponent + 1 - self.digits.len() as i64;
        let size =
            (scale.unsigned_abs() < LONGEST).then(|| &whole * &Number::integer(10).pow(scale));
        size.map(|size| if self.is_negative { -&size } else { size })
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Decimal { digits, exponent, .. } = self;
        if digits.is_empty() {
            return out.write_str("0");
        }
        out.write_str(if self.is_negative { "-" } else { "" })?;
        let highest = (self.asked as i64 - 1).max(HIGHEST_PLAIN);
        if !(LOWEST_PLAIN..=highest).contains(exponent) {
            let point = if digits.len() > 1 { "." } else { "" };
            return write!(out, "{}{point}{}e{exponent}", &digits[..1], &digits[1..]);
        }
        match usize::try_from(exponent + 1) {
            Ok(whole) if whole >= digits.len() => write!(out, "{digits:0<whole$}"),
            Ok(whole @ 1..) => write!(out, "{}.{}", &digits[..whole], &digits[whole..]),
            _ => write!(out, "0.{}{digits}", "0".repeat((-exponent - 1) as usize)),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn rounding_carries_and_drops_zeros() {
        let shown = |top, bottom, digits| Decimal::of_number(&Number::ratio(top, bottom), digits);
        assert_eq!(shown(2, 3, 4).to_string(), "0.6667");
        assert_eq!(shown(-99_996, 1000, 4).to_string(), "-100");
        assert_eq!(shown(1, 80_000, 4).to_string(), "1.25e-5");
        assert_eq!(shown(123_456_789, 1, 4).to_string(), "1.235e8");
    }
}
