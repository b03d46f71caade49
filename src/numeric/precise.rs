//! Values to hundreds of bits, so that rounding is never mistaken for a difference.

use dashu_base::{Abs, Sign};
use dashu_float::FBig;
use dashu_float::round::mode::HalfEven;
use rustc_hash::FxHashMap;

use crate::expr::{Fault, Func, Id, NegativeBase, Node, Number, Outcome};
use crate::rewrite::Engine;

pub type Float = FBig<HalfEven>;

#[derive(Debug)]
pub enum NoValue {
    Undefined,
    /// Too large or too small to work with.
    OutOfReach,
    Stopped(Fault),
}

type Value = Result<Float, NoValue>;

/// The power of two that a value is about.
pub fn magnitude(value: &Float) -> isize {
    if is_zero(value) {
        isize::MIN / 2
    } else {
        value.repr().exponent() + value.repr().digits() as isize
    }
}

pub fn is_zero(value: &Float) -> bool {
    value.repr().significand().is_zero()
}

fn is_negative(value: &Float) -> bool {
    !is_zero(value) && value.sign() == Sign::Negative
}

pub struct Evaluator<'a> {
    engine: &'a mut Engine,
    bits: usize,
    known: FxHashMap<Id, Float>,
}

impl<'a> Evaluator<'a> {
    const LARGEST_MAGNITUDE: isize = 1 << 22;

    pub fn new(engine: &'a mut Engine, bits: usize, point: &[(Id, Number)]) -> Evaluator<'a> {
        let mut evaluator = Evaluator { engine, bits, known: FxHashMap::default() };
        evaluator.known = point.iter().map(|(var, value)| (*var, evaluator.exact(value))).collect();
        evaluator
    }

    fn exact(&self, value: &Number) -> Float {
        self.rounded(value.to_big().to_float(self.bits).value())
    }

    fn rounded(&self, value: Float) -> Float {
        value.with_precision(self.bits).value()
    }

    pub fn value(&mut self, id: Id) -> Value {
        if let Some(known) = self.known.get(&id) {
            return Ok(known.clone());
        }
        let is_costly = matches!(self.engine.arena.node(id), Node::Call(..) | Node::Pow(..));
        let work = (self.bits as u64 / 64).pow(2) * if is_costly { 40 } else { 1 };
        self.engine.arena.meter.spend(work).map_err(NoValue::Stopped)?;
        let value = self.compute(id)?;
        if !is_zero(&value) && magnitude(&value).abs() > Self::LARGEST_MAGNITUDE {
            return Err(NoValue::OutOfReach);
        }
        let value = self.rounded(value);
        self.known.insert(id, value.clone());
        Ok(value)
    }

    fn compute(&mut self, id: Id) -> Value {
        if let Some(value) = self.engine.arena.number(id) {
            return Ok(self.exact(value));
        }
        let parts = self.engine.arena.parts(id);
        let values = parts.iter().map(|&part| self.value(part)).collect::<Result<Vec<_>, _>>()?;
        let one = self.exact(&Number::ONE);
        match self.engine.arena.node(id) {
            Node::E => Ok(one.exp()),
            Node::Pi => Ok(Float::pi(self.bits)),
            Node::Sum => Ok(values.iter().fold(self.exact(&Number::ZERO), |sum, term| sum + term)),
            Node::Product => Ok(values.iter().fold(one, |product, factor| product * factor)),
            Node::Neg(_) => Ok(-&values[0]),
            Node::Div(..) if is_zero(&values[1]) => Err(NoValue::Undefined),
            Node::Div(..) => Ok(&values[0] / &values[1]),
            Node::Pow(Id::E, _) => exponential(&values[1]),
            Node::Pow(_, exponent) => self.power(&values[0], &values[1], exponent),
            Node::Call(func, _) => self.call(func, &parts, &values),
            _ => Err(NoValue::Undefined),
        }
    }

    fn power(&mut self, base: &Float, value: &Float, exponent: Id) -> Value {
        let canonical = self.engine.tidy(exponent).map_err(|_| NoValue::Undefined)?;
        let rational = self.engine.arena.number(canonical).cloned();
        if is_zero(base) {
            return match rational {
                Some(exponent) if exponent.is_zero() => Ok(self.exact(&Number::ONE)),
                Some(exponent) if exponent.is_positive() => Ok(base.clone()),
                _ => Err(NoValue::Undefined),
            };
        }
        let on_negative = rational.as_ref().map_or(NegativeBase::Undefined, NegativeBase::under);
        if is_negative(base) && on_negative == NegativeBase::Undefined {
            return Err(NoValue::Undefined);
        }
        let size = base.clone().abs();
        let result = match rational.as_ref().filter(|exponent| exponent.bits() < 12) {
            Some(&Number::Small { top, bottom: 1 }) => size.powi(top.into()),
            Some(&Number::Small { top, bottom: 2 }) => size.sqrt().powi(top.into()),
            _ => exponential(&(size.ln() * value))?,
        };
        Ok(if is_negative(base) && on_negative == NegativeBase::KeepsSign {
            -result
        } else {
            result
        })
    }

    fn call(&mut self, func: Func, arguments: &[Id], values: &[Float]) -> Value {
        let (u, one) = (&values[0], self.exact(&Number::ONE));
        match func {
            Func::Sin if magnitude(u) > 64 => Err(NoValue::OutOfReach),
            Func::Sin | Func::Asin | Func::Atan if magnitude(u) < -(self.bits as isize) => {
                Ok(u.clone())
            }
            Func::Sin => Ok(u.sin()),
            Func::Asin if u.clone().abs() > one => Err(NoValue::Undefined),
            Func::Asin => Ok(u.asin()),
            Func::Atan => Ok(u.atan()),
            Func::Ln if is_zero(u) || is_negative(u) => Err(NoValue::Undefined),
            Func::Ln => Ok(u.ln()),
            Func::Abs => Ok(u.clone().abs()),
            Func::Sign if is_zero(u) => Ok(u.clone()),
            Func::Sign => Ok(if is_negative(u) { -one } else { one }),
            Func::Atan2 if is_zero(u) && is_zero(&values[1]) => Err(NoValue::Undefined),
            Func::Atan2 if is_zero(u) && is_negative(&values[1]) => Ok(Float::pi(self.bits)),
            Func::Atan2 => Ok(u.atan2(&values[1])),
            Func::Erf => self.error_function(u),
            _ => {
                let definition = func.row().definition.ok_or(NoValue::OutOfReach)?;
                let defined = self.engine.instantiate(definition, arguments);
                self.value(defined)
            }
        }
    }

    /// The series `2/sqrt(pi) * e^(-u^2) * sum of 2^n u^(2n+1)/(2n+1)!!`, whose terms never cancel.
    fn error_function(&mut self, u: &Float) -> Value {
        let square = u * u;
        if square > Float::from(self.bits) {
            return Ok(self.exact(&if is_negative(u) { Number::MINUS_ONE } else { Number::ONE }));
        }
        let (mut term, mut sum, mut odd) = (u.clone(), u.clone(), 1);
        while !is_zero(&term) && magnitude(&term) > magnitude(&sum) - self.bits as isize {
            self.engine.arena.meter.spend(self.bits as u64 / 16).map_err(NoValue::Stopped)?;
            odd += 2;
            term = term * &square * 2 / odd;
            sum += &term;
        }
        Ok(sum * 2 * exponential(&-square)? / Float::pi(self.bits).sqrt())
    }
}

fn exponential(exponent: &Float) -> Value {
    match magnitude(exponent) {
        21.. => Err(NoValue::OutOfReach),
        _ => Ok(exponent.exp()),
    }
}

/// Separates a stop, which ends the line, from a value that merely is not there.
pub fn attempt(value: Value) -> Outcome<Value> {
    match value {
        Err(NoValue::Stopped(fault)) => Err(fault),
        other => Ok(other),
    }
}

/// Whether a value computed at two precisions is more than rounding noise.
pub fn is_stable(coarse: &Float, fine: &Float) -> bool {
    !is_zero(fine) && magnitude(&(fine - coarse)) < magnitude(fine) - 56
}

/// The value of an expression without variables, right to the last place, if it fits an `f64`.
pub fn decimal(engine: &mut Engine, id: Id) -> Outcome<Option<f64>> {
    if let Some(exact) = engine.arena.rational(id) {
        return Ok(Some(exact.to_f64())
            .filter(|value| value.is_finite() && (*value != 0.0 || exact.is_zero())));
    }
    let mut coarse: Option<Float> = None;
    for bits in [128, 256, 1024] {
        let Ok(fine) = attempt(Evaluator::new(engine, bits, &[]).value(id))? else {
            return Ok(None);
        };
        if coarse.is_some_and(|coarse| is_stable(&coarse, &fine)) {
            return Ok(
                Some(fine.to_f64().value()).filter(|value| value.is_finite() && *value != 0.0)
            );
        }
        coarse = Some(fine);
    }
    Ok(coarse.filter(|value| magnitude(value) < -900).map(|_| 0.0))
}
