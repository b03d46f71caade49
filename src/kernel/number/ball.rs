//! Ball arithmetic: a midpoint of any precision, and a radius within which the true value lies.

use dashu_base::{BitTest, Signed, SquareRoot, UnsignedAbs};
use dashu_int::IBig;

use super::bound::Bound;
use super::{Number, Sign, Signs};
use crate::kernel::work::{Meter, Stop};

/// Why a calculation gave no number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NoValue {
    /// There certainly is none.
    Undefined,
    /// More precision might tell.
    Unsure,
    /// The size is beyond what an exponent can hold.
    OutOfRange,
    Stopped(Stop),
}

impl From<Stop> for NoValue {
    fn from(stop: Stop) -> NoValue {
        NoValue::Stopped(stop)
    }
}

pub type Reckoned<T = Ball> = Result<T, NoValue>;

/// The values within `radius` of `middle * 2^exponent`.
#[derive(Clone, Debug)]
pub struct Ball {
    middle: IBig,
    exponent: i64,
    pub(super) radius: Bound,
}

/// Arithmetic on balls whose midpoints keep this many bits.
#[derive(Clone, Copy, Debug)]
pub struct Precision<'a> {
    pub bits: usize,
    pub meter: &'a Meter,
}

/// Sizes stay within 2 to this power, so that sums of exponents cannot overflow.
pub(super) const WIDEST_EXPONENT: i64 = 1 << 60;

/// The length of a whole number without its sign.
fn magnitude_bits(whole: &IBig) -> i64 {
    let words = whole.as_sign_words().1;
    let unused = words.last().map_or(0, |top| top.leading_zeros());
    words.len() as i64 * i64::from(dashu_int::Word::BITS) - i64::from(unused)
}

impl From<i64> for Ball {
    fn from(whole: i64) -> Ball {
        Ball::exactly(whole.into())
    }
}

impl Ball {
    pub(super) fn exactly(middle: IBig) -> Ball {
        Ball { middle, exponent: 0, radius: Bound::ZERO }
    }

    pub(super) fn widened(self, more: Bound) -> Ball {
        Ball { radius: self.radius.plus(more), ..self }
    }

    pub(super) fn centre(&self) -> Ball {
        Ball { radius: Bound::ZERO, ..self.clone() }
    }

    /// The ball times `2^bits`.
    pub fn shifted(self, bits: i64) -> Ball {
        Ball { exponent: self.exponent + bits, radius: self.radius.shifted(bits), ..self }
    }

    pub fn negated(&self) -> Ball {
        Ball { middle: -&self.middle, ..*self }
    }

    pub fn magnitude(&self) -> Ball {
        if self.middle.is_negative() { self.negated() } else { self.clone() }
    }

    fn middle_size(&self) -> Bound {
        Bound::of(&self.middle, self.exponent)
    }

    /// A bound on the size of every value in the ball.
    pub(super) fn size(&self) -> Bound {
        self.middle_size().plus(self.radius)
    }

    /// Every value in the ball is below 2 to this power in size.
    pub fn top(&self) -> i64 {
        self.size().top()
    }

    /// The radius is below 2 to this power.
    pub fn error_top(&self) -> i64 {
        self.radius.top()
    }

    /// The midpoint is at least 2 to this power in size, unless it is 0.
    fn floor_exponent(&self) -> i64 {
        self.exponent + magnitude_bits(&self.middle) - 1
    }

    /// Whether every value is at least half the midpoint, which division and roots rely on.
    fn is_clear_of_zero(&self) -> bool {
        !self.middle.is_zero() && self.radius.top() < self.floor_exponent()
    }

    pub fn signs(&self) -> Signs {
        match (self.is_clear_of_zero(), self.middle.is_negative()) {
            (true, true) => Signs::NEGATIVE,
            (true, false) => Signs::POSITIVE,
            _ if self.middle.is_zero() && self.radius.is_zero() => Signs::ZERO,
            _ => Signs::all(),
        }
    }

    pub fn sign(&self) -> Option<Sign> {
        self.signs().certain()
    }

    /// The whole number nearest to the midpoint, whose size the caller has bounded.
    pub(super) fn nearest_whole(&self) -> IBig {
        match usize::try_from(self.exponent) {
            Ok(bits) if !self.middle.is_zero() => &self.middle << bits,
            Ok(_) => IBig::ZERO,
            Err(_) => ((&self.middle >> (-self.exponent - 1) as usize) + IBig::ONE) >> 1,
        }
    }

    /// The midpoint exactly, unless that would be too long to write down.
    pub fn middle(&self) -> Option<Number> {
        const LONGEST_BITS: i64 = 1 << 18;
        if self.middle.is_zero() {
            return Some(Number::ZERO);
        }
        let scale = || Number::integer(2).pow(self.exponent);
        (self.exponent.abs() < LONGEST_BITS).then(|| &Number::from(self.middle.clone()) * &scale())
    }

    /// The value, if the ball is a single number.
    pub fn exact(&self) -> Option<Number> {
        self.radius.is_zero().then(|| self.middle()).flatten()
    }

    /// The float nearest to the midpoint, which is 0 or infinite beyond the range of floats.
    pub fn to_f64(&self) -> f64 {
        let dropped = self.middle.bit_len().saturating_sub(u128::BITS as usize);
        let exponent = (self.exponent + dropped as i64).clamp(i16::MIN.into(), i16::MAX.into());
        libm::ldexp((&self.middle >> dropped).to_f64().value(), exponent as i32)
    }
}

impl<'a> Precision<'a> {
    /// The same with some more bits, to absorb the rounding inside a longer calculation.
    pub fn guarded(self, more: usize) -> Precision<'a> {
        Precision { bits: self.bits + more, ..self }
    }

    /// Pays for some multiplications. The units are scaled so that one takes about as long as
    /// any other unit of work.
    pub(super) fn pay(self, multiplications: u64) -> Reckoned<()> {
        let words = self.bits as u64 / 64 + 1;
        Ok(self.meter.spend(multiplications * (2 + words * words.isqrt() / 16).max(3))?)
    }

    pub(super) fn round(self, ball: Ball) -> Ball {
        let excess = ball.middle.bit_len().saturating_sub(self.bits);
        if excess == 0 {
            return ball;
        }
        let exponent = ball.exponent + excess as i64;
        let is_exact = ball.middle.trailing_zeros().is_none_or(|zeros| zeros >= excess);
        let rounded = Ball { middle: ball.middle >> excess, exponent, radius: ball.radius };
        if is_exact { rounded } else { rounded.widened(Bound::power_of_two(exponent)) }
    }

    pub fn number(self, value: &Number) -> Reckoned {
        let (top, bottom) = value.to_big().into_parts();
        let top = self.round(Ball::exactly(top));
        match bottom.is_one() {
            true => Ok(top),
            false => self.divide(&top, &self.round(Ball::exactly(bottom.into()))),
        }
    }

    /// The smallest ball that holds both.
    pub fn hull(self, first: &Ball, second: &Ball) -> Ball {
        let reach = self.subtract(first, second).shifted(-1).size();
        self.add(first, second).shifted(-1).widened(reach)
    }

    pub fn add(self, left: &Ball, right: &Ball) -> Ball {
        self.meter.record(2);
        let sizes = [left.middle_size().top(), right.middle_size().top()];
        let (large, small) = if sizes[0] >= sizes[1] { (left, right) } else { (right, left) };
        if small.middle.is_zero() || sizes[0].abs_diff(sizes[1]) > self.bits as u64 + 2 {
            return large.clone().widened(small.size());
        }
        let exponent = left.exponent.min(right.exponent);
        let aligned = |ball: &Ball| &ball.middle << (ball.exponent - exponent) as usize;
        let radius = left.radius.plus(right.radius);
        self.round(Ball { middle: aligned(left) + aligned(right), exponent, radius })
    }

    pub fn subtract(self, left: &Ball, right: &Ball) -> Ball {
        self.add(left, &right.negated())
    }

    pub fn multiply(self, left: &Ball, right: &Ball) -> Reckoned {
        self.pay(1)?;
        let radius = left.size().times(right.radius).plus(right.middle_size().times(left.radius));
        let middle = &left.middle * &right.middle;
        self.in_range(Ball { middle, exponent: left.exponent + right.exponent, radius })
    }

    fn in_range(self, ball: Ball) -> Reckoned {
        if ball.top() > WIDEST_EXPONENT {
            Err(NoValue::OutOfRange)
        } else if ball.middle.is_zero() || ball.exponent < -WIDEST_EXPONENT {
            Ok(Ball::from(0).widened(ball.size()))
        } else {
            Ok(self.round(ball))
        }
    }

    pub fn divide(self, top: &Ball, bottom: &Ball) -> Reckoned {
        match bottom.sign() {
            None => return Err(NoValue::Unsure),
            Some(Sign::Zero) => return Err(NoValue::Undefined),
            Some(_) => self.pay(if bottom.middle.bit_len() < 64 { 1 } else { 3 })?,
        }
        let shift = (self.bits + bottom.middle.bit_len()).saturating_sub(top.middle.bit_len());
        let scaled = &top.middle << shift;
        let middle = &scaled / &bottom.middle;
        let exponent = top.exponent - bottom.exponent - shift as i64;
        let is_exact = &middle * &bottom.middle == scaled;
        let cut = if is_exact { Bound::ZERO } else { Bound::power_of_two(exponent) };
        let quotient = Ball { middle, exponent, radius: cut };
        let spread = top.radius.plus(quotient.size().times(bottom.radius));
        self.in_range(quotient.widened(spread.shifted(1 - bottom.floor_exponent())))
    }

    pub fn sqrt(self, square: &Ball) -> Reckoned {
        match square.sign() {
            None => return Err(NoValue::Unsure),
            Some(Sign::Negative) => return Err(NoValue::Undefined),
            Some(Sign::Zero) => return Ok(Ball::from(0)),
            Some(Sign::Positive) => self.pay(4)?,
        }
        let mut shift = (2 * self.bits).saturating_sub(square.middle.bit_len());
        shift += ((square.exponent - shift as i64) & 1) as usize;
        let scaled = (&square.middle << shift).unsigned_abs();
        let root = scaled.sqrt();
        let exponent = (square.exponent - shift as i64) / 2;
        let cut = if root.sqr() == scaled { Bound::ZERO } else { Bound::power_of_two(exponent) };
        let root = Ball { middle: root.into(), exponent, radius: cut };
        let spread = square.radius.shifted(-root.floor_exponent());
        Ok(self.round(root.widened(spread)))
    }

    pub fn whole_power(self, base: &Ball, exponent: i64) -> Reckoned {
        let steps = u64::BITS - exponent.unsigned_abs().leading_zeros();
        let inner = self.guarded(steps as usize);
        let mut power = Ball::from(1);
        for bit in (0..steps).rev() {
            power = inner.multiply(&power, &power)?;
            if exponent.unsigned_abs() >> bit & 1 == 1 {
                power = inner.multiply(&power, base)?;
            }
        }
        if exponent < 0 { self.divide(&Ball::from(1), &power) } else { Ok(self.round(power)) }
    }
}
