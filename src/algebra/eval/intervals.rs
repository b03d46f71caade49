//! Intervals of floats, which bound every value that an expression takes over a stretch.

use std::f64::consts::{FRAC_PI_2, PI};

use super::walk::from_definition;
use super::{Arithmetic, Evaluator};
use crate::kernel::expr::{Arena, Course, Func, Id, IsolatedRoot, Parity};
use crate::kernel::number::{Interval, NoValue, Number, Reckoned, Signs};

#[derive(Clone, Copy)]
pub struct Intervals;

/// The values of a function that only rises or only falls, from its definition at the ends. Over
/// the whole stretch, a definition that repeats its argument would give looser bounds.
fn monotonic(func: Func, operands: Interval) -> Interval {
    let row = func.row();
    let at = |end: f64| {
        // The definitions of odd functions cancel badly below 0.
        let is_mirrored = row.parity == Parity::Odd && end < 0.0;
        let size = if is_mirrored { -end } else { end };
        let value = match end.is_finite() {
            true => from_definition(Intervals, func, &[Interval::between(size, size)]),
            false => Err(NoValue::Unsure),
        };
        let value = value.unwrap_or(Interval::ALL);
        if is_mirrored { value.negated() } else { value }
    };
    let [low, high] = match row.course {
        Course::Falls => [operands.high, operands.low],
        Course::Rises | Course::Other => [operands.low, operands.high],
    };
    let values = Interval::between(at(low).low, at(high).high);
    match row.parity {
        Parity::Odd => values.intersect(Interval::with_signs(operands.signs())),
        Parity::Even | Parity::Neither => values,
    }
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

    fn root(self, _: &Arena, root: &IsolatedRoot) -> Reckoned<Interval> {
        Ok(root.bounds)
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
            Func::Sin => operands.wave(libm::sin, FRAC_PI_2),
            Func::Cos => operands.wave(libm::cos, 0.0),
            Func::Exp => operands.rising(libm::exp, f64::NEG_INFINITY),
            Func::Ln => operands.intersect(Interval::NON_NEGATIVE).rising(libm::log, 1.0),
            Func::Atan | Func::Erf => {
                let function = if func == Func::Atan { libm::atan } else { libm::erf };
                Interval { nonzero: operands.nonzero, ..operands.rising(function, 0.0) }
            }
            Func::Sqrt => operands.power(&Number::HALF),
            Func::Abs => operands.magnitude(),
            Func::Floor => Interval::between(operands.low.floor(), operands.high.floor()),
            Func::Factorial | Func::Binomial => Interval::ALL,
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

/// Bounds on an expression, whatever its variables are.
pub fn enclosure(arena: &Arena, id: Id) -> Interval {
    bounds_over(arena, id, |_| Interval::ALL).map_or(Interval::ALL, |bounds| bounds.values)
}
