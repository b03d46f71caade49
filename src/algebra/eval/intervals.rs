//! Intervals of floats, which bound every value that an expression takes over a stretch.

use std::f64::consts::{FRAC_PI_2, PI};

use super::{Arithmetic, Evaluator};
use crate::kernel::expr::{Arena, Course, Func, Id};
use crate::kernel::number::{Interval, NoValue, Number, Reckoned, Signs};

#[derive(Clone, Copy)]
pub struct Intervals;

/// The values of a function that only rises or only falls, from those at the ends.
fn monotonic(func: Func, operands: Interval) -> Interval {
    let row = func.row();
    let ends = match row.course {
        Course::Falls => [operands.high, operands.low],
        Course::Rises | Course::Other => [operands.low, operands.high],
    };
    let bound = |end: f64, outwards: f64| match (row.evaluate)(end, 0.0) {
        value if value.is_nan() => outwards * f64::INFINITY,
        // A result of 0 may be a tiny value rounded, unless its argument is one that gives 0.
        0.0 if end != 0.0 && end != 1.0 => outwards * f64::MIN_POSITIVE,
        value => value,
    };
    let mut values = Interval::around(bound(ends[0], -1.0), bound(ends[1], 1.0));
    values.nonzero |= operands.nonzero && (row.evaluate)(0.0, 0.0) == 0.0;
    values
}

impl Arithmetic for Intervals {
    type Value = Interval;

    const IS_STRETCH: bool = true;

    fn number(self, value: &Number) -> Reckoned<Interval> {
        Ok(Interval::exactly(value))
    }

    fn pi(self) -> Reckoned<Interval> {
        Ok(Interval::rounded_nonzero(PI))
    }

    fn add(self, left: &Interval, right: &Interval) -> Interval {
        left.plus(*right)
    }

    fn negate(self, value: &Interval) -> Interval {
        value.negated()
    }

    fn multiply(self, left: &Interval, right: &Interval) -> Reckoned<Interval> {
        Ok(left.times(*right))
    }

    fn power(self, base: &Interval, exponent: &Number) -> Reckoned<Interval> {
        Ok(if exponent.is_zero() { Interval::between(1.0, 1.0) } else { base.power(exponent) })
    }

    fn call(self, func: Func, arguments: &[Interval]) -> Option<Reckoned<Interval>> {
        let operands = arguments[0];
        let values = match func {
            Func::Sin => operands.wave(f64::sin, FRAC_PI_2),
            Func::Cos => operands.wave(f64::cos, 0.0),
            Func::Abs => operands.magnitude(),
            Func::Cosh => monotonic(func, operands.magnitude()),
            _ if func.row().course != Course::Other => monotonic(func, operands),
            _ => return None,
        };
        Some(Ok(values.intersect(func.row().range)))
    }

    fn either(self, first: &Interval, second: &Interval) -> Interval {
        first.hull(*second)
    }

    fn signs(self, value: &Interval) -> Signs {
        value.signs()
    }

    fn exact(self, value: &Interval) -> Option<Number> {
        (value.low == value.high).then(|| Number::from_f64(value.low)).flatten()
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Bounds {
    pub values: Interval,
    /// There may be no value somewhere in the stretch, or a jump.
    pub is_broken: bool,
}

/// Bounds on an expression while each variable stays in its interval. Nothing, if it certainly
/// has no value there.
pub fn bounds_over(arena: &Arena, id: Id, variable: impl Fn(Id) -> Interval) -> Option<Bounds> {
    let given = |var| Ok(variable(var));
    let mut evaluator = Evaluator::new(arena, Intervals, &given);
    match evaluator.value(id) {
        Ok(values) => Some(Bounds { values, is_broken: evaluator.is_broken }),
        Err(NoValue::Undefined) => None,
        Err(_) => Some(Bounds { values: Interval::ALL, is_broken: true }),
    }
}
