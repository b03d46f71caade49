//! Bounds on a real value. Every operation rounds outwards, so what an interval proves is true.
//!
//! The standard library's float functions promise no accuracy. Bounds rest only on IEEE arithmetic
//! and on the few functions of `libm` whose error its sources bound by one unit in the last place.

use super::{NegativeBase, Number, Signs};

/// All the values that an expression can take lie within its interval.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Interval {
    pub low: f64,
    pub high: f64,
    /// Zero is excluded, even if it is within the bounds.
    pub nonzero: bool,
}

const INFINITY: f64 = f64::INFINITY;

impl Interval {
    pub const ALL: Interval = Interval::between(-INFINITY, INFINITY);
    pub const NONZERO: Interval = Interval::ALL.without_zero();
    pub const NON_NEGATIVE: Interval = Interval::from(0.0);
    pub const POSITIVE: Interval = Interval::NON_NEGATIVE.without_zero();
    pub const UNIT: Interval = Interval::between(-1.0, 1.0);

    pub const fn between(low: f64, high: f64) -> Interval {
        Interval { low, high, nonzero: low > 0.0 || high < 0.0 }
    }

    pub const fn from(low: f64) -> Interval {
        Interval::between(low, INFINITY)
    }

    pub const fn without_zero(self) -> Interval {
        Interval { nonzero: true, ..self }
    }

    /// Bounds that were rounded: widens them, but never across zero.
    pub fn around(low: f64, high: f64) -> Interval {
        const SLACK: f64 = 1e-14;
        const TINY: f64 = 1e-290;
        if low.is_nan() || high.is_nan() {
            return Interval::ALL;
        }
        let lower = |bound: f64| match bound.min(f64::MAX) {
            0.0 => 0.0,
            bound if bound.abs() < TINY => {
                if bound > 0.0 {
                    0.0
                } else {
                    -TINY
                }
            }
            bound => bound - bound.abs() * SLACK,
        };
        Interval::between(lower(low), -lower(-high))
    }

    pub fn exactly(value: &Number) -> Interval {
        let float = value.to_f64();
        let is_float = |part: Number| part.bits() <= f64::MANTISSA_DIGITS.into();
        let is_dyadic = value.denominator().to_i64().is_some_and(|bottom| bottom.count_ones() == 1);
        match is_dyadic && is_float(value.numerator()) {
            true => Interval::between(float, float),
            false => Interval::rounded_nonzero(float.abs().copysign(value.sign().unit() as f64)),
        }
    }

    /// All the values of the given signs.
    pub fn with_signs(signs: Signs) -> Interval {
        Interval {
            low: if signs.contains(Signs::NEGATIVE) { -INFINITY } else { 0.0 },
            high: if signs.contains(Signs::POSITIVE) { INFINITY } else { 0.0 },
            nonzero: !signs.contains(Signs::ZERO),
        }
    }

    pub fn signs(self) -> Signs {
        let mut signs = Signs::empty();
        signs.set(Signs::NEGATIVE, self.low < 0.0);
        signs.set(Signs::ZERO, self.low <= 0.0 && self.high >= 0.0 && !self.nonzero);
        signs.set(Signs::POSITIVE, self.high > 0.0);
        if signs.is_empty() { Signs::all() } else { signs }
    }

    pub fn width(self) -> f64 {
        self.high - self.low
    }

    pub fn middle(self) -> f64 {
        self.low / 2.0 + self.high / 2.0
    }

    pub fn is_empty(self) -> bool {
        self.low > self.high || (self.nonzero && self.low == 0.0 && self.high == 0.0)
    }

    pub fn is_bounded(self) -> bool {
        self.low.is_finite() && self.high.is_finite()
    }

    /// The smallest interval that holds both.
    pub fn hull(self, other: Interval) -> Interval {
        let nonzero = self.nonzero && other.nonzero;
        Interval { low: self.low.min(other.low), high: self.high.max(other.high), nonzero }
    }

    pub fn is_positive(self) -> bool {
        self.low >= 0.0 && self.nonzero
    }

    pub fn is_negative(self) -> bool {
        self.high <= 0.0 && self.nonzero
    }

    pub fn is_non_negative(self) -> bool {
        self.low >= 0.0
    }

    pub fn is_non_positive(self) -> bool {
        self.high <= 0.0
    }

    pub fn negated(self) -> Interval {
        Interval { low: -self.high, high: -self.low, ..self }
    }

    pub fn intersect(self, other: Interval) -> Interval {
        let nonzero = self.nonzero || other.nonzero;
        Interval { low: self.low.max(other.low), high: self.high.min(other.high), nonzero }
    }

    pub fn plus(self, other: Interval) -> Interval {
        // The error of a floating-point sum is known exactly, and `1 - 1` must stay 0.
        let sum_below = |a: f64, b: f64| {
            let sum = a + b;
            let is_exact = sum - a == b && sum - b == a;
            if is_exact { sum } else { sum.next_down().max(-INFINITY) }
        };
        let mut sum =
            Interval::between(sum_below(self.low, other.low), -sum_below(-self.high, -other.high));
        let same_side = (self.is_non_negative() && other.is_non_negative())
            || (self.is_non_positive() && other.is_non_positive());
        sum.nonzero |= same_side && (self.nonzero || other.nonzero);
        sum
    }

    pub fn times(self, other: Interval) -> Interval {
        let (mut low, mut high) = (INFINITY, -INFINITY);
        for a in [self.low, self.high] {
            for b in [other.low, other.high] {
                let corner = match (a.abs(), b.abs()) {
                    (0.0, _) | (_, 0.0) => Interval::between(0.0, 0.0),
                    (1.0, _) | (_, 1.0) => Interval::between(a * b, a * b),
                    _ => Interval::rounded_nonzero(a * b),
                };
                (low, high) = (low.min(corner.low), high.max(corner.high));
            }
        }
        Interval { low, high, nonzero: self.nonzero && other.nonzero }
    }

    /// The bounds of a value that is not zero, though rounding may have made it a signed zero.
    pub fn rounded_nonzero(value: f64) -> Interval {
        let value = if value == 0.0 { f64::MIN_POSITIVE.copysign(value) } else { value };
        Interval::around(value, value).without_zero()
    }

    pub fn magnitude(self) -> Interval {
        let high = self.low.abs().max(self.high.abs());
        Interval { low: self.low.max(-self.high).max(0.0), high, ..self }
    }

    /// The bounds of `|self|^exponent`, for an exponent other than 0.
    fn magnitude_to(self, exponent: &Number) -> Interval {
        let base = self.magnitude();
        let raise = |bound: f64| match bound {
            1.0 => Interval::between(1.0, 1.0),
            0.0 | INFINITY => {
                let end = if (bound == 0.0) == exponent.is_positive() { 0.0 } else { INFINITY };
                Interval::between(end, end)
            }
            _ => match exponent.to_i64() {
                Some(-1) => Interval::rounded_nonzero(1.0 / bound),
                Some(2) => Interval::rounded_nonzero(bound * bound),
                // The exponent may itself be rounded, and a power magnifies that.
                _ => Interval::rounded_nonzero(libm::pow(bound, exponent.to_f64()))
                    .times(Interval::between(1.0 - 1e-12, 1.0 + 1e-12)),
            },
        };
        let (a, b) = (raise(base.low), raise(base.high));
        let nonzero = base.nonzero || exponent.is_negative();
        Interval { low: a.low.min(b.low).min(f64::MAX), high: a.high.max(b.high), nonzero }
    }

    /// The bounds of a rising function that is accurate, and that is 0 only at `zero`.
    pub fn rising(self, function: fn(f64) -> f64, zero: f64) -> Interval {
        let at = |end: f64| match function(end) {
            _ if end == zero => Interval::between(0.0, 0.0),
            value => Interval::rounded_nonzero(value),
        };
        Interval::between(at(self.low).low, at(self.high).high)
    }

    /// The bounds of a rational power, over those values that have one.
    pub fn power(self, exponent: &Number) -> Interval {
        let raised = |part: Interval| part.magnitude_to(exponent);
        let [above, below] = [self, self.negated()].map(|side| side.intersect(Self::NON_NEGATIVE));
        match NegativeBase::under(exponent) {
            NegativeBase::LosesSign => raised(self),
            NegativeBase::KeepsSign if self.is_non_positive() => raised(below).negated(),
            NegativeBase::KeepsSign if self.low < 0.0 => {
                raised(above).hull(raised(below).negated())
            }
            NegativeBase::KeepsSign | NegativeBase::Undefined => raised(above),
        }
    }

    /// The bounds of the sine, or of the cosine, which peaks a quarter turn earlier.
    pub fn wave(self, function: fn(f64) -> f64, first_peak: f64) -> Interval {
        use std::f64::consts::{PI, TAU};
        let slack = 1e-14 * (1.0 + self.magnitude().high);
        let passes = |phase: f64| {
            ((self.low - slack - phase) / TAU).ceil() <= ((self.high + slack - phase) / TAU).floor()
        };
        if !self.is_bounded() {
            return Interval::UNIT;
        }
        let [first, last] = [self.low, self.high].map(function);
        let ends = Interval::around(first.min(last), first.max(last));
        let low = if passes(first_peak + PI) { -1.0 } else { ends.low.max(-1.0) };
        let high = if passes(first_peak) { 1.0 } else { ends.high.min(1.0) };
        Interval::between(low, high)
    }
}
