//! Raising the precision until a sign or some digits are certain.

use super::{ball_at, bounds_over};
use crate::kernel::expr::{Arena, Id, Outcome};
use crate::kernel::number::{
    Ball, Decimal, Interval, NoValue, Number, Precision, Reckoned, Sign, Signs,
};
use crate::kernel::work::{Meter, Stop};

/// How many bits beyond those of the answer may be spent on cancellation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Effort {
    /// For a question that comes up often, and whose answer is often a true 0.
    Quick = 1 << 8,
    Usual = 1 << 11,
    /// For a number that the user asked for.
    Utmost = 1 << 16,
}

/// Enough for most answers at the first try.
const SPARE_BITS: usize = 40;

/// A value that needs more is called unsettled, even on a long line.
const MOST_WORK: u64 = 8_000_000;

/// Tries a calculation at rising precision until it is sure. The inner error says why it never was.
pub fn settle<T>(
    meter: &Meter,
    needed_bits: usize,
    effort: Effort,
    mut attempt: impl FnMut(Precision) -> Reckoned<T>,
) -> Outcome<Reckoned<T>> {
    let settled = meter.within(MOST_WORK, || {
        let mut spare = SPARE_BITS;
        loop {
            match attempt(Precision { bits: needed_bits + spare, meter }) {
                Err(NoValue::Unsure) if spare < effort as usize => {
                    spare = (3 * spare).min(effort as usize)
                }
                Err(NoValue::Stopped(stop)) => return Err::<_, Stop>(stop),
                other => return Ok(other),
            }
        }
    });
    Ok(settled?.unwrap_or(Err(NoValue::Unsure)))
}

/// A number's leading digits, and the nearest float unless it is beyond their range.
#[derive(Clone, Debug)]
pub struct Approximation {
    pub decimal: Decimal,
    pub float: Option<f64>,
}

impl Approximation {
    fn new(decimal: Decimal, float: f64, is_zero: bool) -> Approximation {
        Approximation {
            decimal,
            float: Some(float).filter(|float| float.is_normal() || float.is_subnormal() || is_zero),
        }
    }

    pub fn of_number(value: &Number, digits: usize) -> Approximation {
        Approximation::new(Decimal::of_number(value, digits), value.to_f64(), value.is_zero())
    }

    /// As many digits, up to those asked for, as both ends of an interval share.
    pub fn of_interval(bounds: Interval, digits: usize) -> Option<Approximation> {
        let ends = [Number::from_f64(bounds.low)?, Number::from_f64(bounds.high)?];
        let shared = |count| {
            let [low, high] = ends.each_ref().map(|end| Decimal::of_number(end, count));
            (low == high).then_some(low)
        };
        let decimal = (1..=digits.min(f64::DIGITS as usize)).rev().find_map(shared)?;
        Some(Approximation::new(decimal, bounds.middle(), false))
    }

    /// The number that some balls close in on as their precision rises.
    pub fn of_balls(
        meter: &Meter,
        digits: usize,
        effort: Effort,
        mut ball: impl FnMut(Precision) -> Reckoned<Ball>,
    ) -> Outcome<Reckoned<Approximation>> {
        const FLOAT_BITS: usize = 60;
        let bits = (digits as f64 * std::f64::consts::LOG2_10) as usize;
        settle(meter, bits.max(FLOAT_BITS), effort, |precision| {
            let ball = ball(precision)?;
            let is_zero = ball.sign() == Some(Sign::Zero);
            if !is_zero && ball.error_top() > ball.top() - FLOAT_BITS as i64 {
                return Err(NoValue::Unsure);
            }
            Ok(Approximation::new(
                Decimal::of_ball(&ball, digits, precision)?,
                ball.to_f64(),
                is_zero,
            ))
        })
    }

    /// The value of an expression that stands for one number.
    pub fn of(
        arena: &Arena,
        id: Id,
        digits: usize,
        effort: Effort,
    ) -> Outcome<Reckoned<Approximation>> {
        /// A longer fraction is rounded through balls, unless it lies on a half.
        const SHORT_BITS: u64 = 4096;
        let by_balls = || {
            Approximation::of_balls(&arena.meter, digits, effort, |precision| {
                ball_at(arena, id, &[], precision)
            })
        };
        let Some(value) = arena.rational(id) else { return by_balls() };
        if value.bits() > SHORT_BITS
            && !value.is_integer()
            && let Ok(found) = by_balls()?
        {
            return Ok(Ok(found));
        }
        arena.meter.spend(16 * value.work())?;
        Ok(Ok(Approximation::of_number(&value, digits)))
    }
}

/// The signs that an expression's value at a point may have: one, unless it is too near 0 to
/// tell, or none if there is no value.
pub fn signs_of(arena: &Arena, id: Id, point: &[(Id, Number)], effort: Effort) -> Outcome<Signs> {
    let enclosure = |wanted| {
        let value = point.iter().find(|(var, _)| *var == wanted);
        value.map_or(Interval::ALL, |(_, value)| Interval::exactly(value))
    };
    let Some(rough) = bounds_over(arena, id, enclosure) else { return Ok(Signs::empty()) };
    if !rough.is_broken && rough.values.signs().certain().is_some() {
        return Ok(rough.values.signs());
    }
    let sign = settle(&arena.meter, f64::MANTISSA_DIGITS as usize, effort, |precision| {
        ball_at(arena, id, point, precision)?.sign().ok_or(NoValue::Unsure)
    })?;
    Ok(match sign {
        Ok(sign) => sign.into(),
        Err(NoValue::Undefined) => Signs::empty(),
        Err(_) if rough.is_broken => Signs::all(),
        Err(_) => rough.values.signs(),
    })
}
