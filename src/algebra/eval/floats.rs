//! Floats, which are quick and prove nothing. They pick out points that are worth a closer look.

use super::{Arithmetic, Evaluator};
use crate::kernel::expr::{Arena, Func, Id, IsolatedRoot};
use crate::kernel::number::{NegativeBase, Number, Reckoned, Sign, Signs};

#[derive(Clone, Copy)]
struct Floats;

impl Arithmetic for Floats {
    type Value = f64;

    fn number(self, value: &Number) -> Reckoned<f64> {
        Ok(value.to_f64())
    }

    fn pi(self) -> Reckoned<f64> {
        Ok(std::f64::consts::PI)
    }

    fn root(self, _: &Arena, root: &IsolatedRoot) -> Reckoned<f64> {
        Ok(root.bounds.middle())
    }

    fn add(self, left: &f64, right: &f64) -> f64 {
        left + right
    }

    fn negate(self, value: &f64) -> f64 {
        -value
    }

    fn multiply(self, left: &f64, right: &f64) -> Reckoned<f64> {
        Ok(left * right)
    }

    fn power(self, base: &f64, exponent: &Number) -> Reckoned<f64> {
        let size = base.abs().powf(exponent.to_f64());
        let keeps_sign = NegativeBase::under(exponent) == NegativeBase::KeepsSign;
        Ok(if keeps_sign { size.copysign(*base) } else { size })
    }

    fn call(self, func: Func, arguments: &[f64]) -> Option<Reckoned<f64>> {
        Some(Ok((func.row().evaluate)(arguments[0], arguments[arguments.len() - 1])))
    }

    fn either(self, _: &f64, _: &f64) -> f64 {
        f64::NAN
    }

    fn signs(self, value: &f64) -> Signs {
        value.partial_cmp(&0.0).map_or(Signs::all(), |order| Sign::from(order).into())
    }

    fn exact(self, value: &f64) -> Option<Number> {
        Number::from_f64(*value)
    }
}

/// The value in floating point, or NaN if there seems to be none.
pub fn float_at(arena: &Arena, id: Id, variable: impl Fn(Id) -> f64) -> f64 {
    Evaluator::new(arena, Floats, &|var| Ok(variable(var))).value(id).unwrap_or(f64::NAN)
}
