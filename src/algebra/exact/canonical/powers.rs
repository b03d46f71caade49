//! Canonical powers. Everything is real, so each law is used only where signs allow it.

use crate::algebra::eval::bounds_over;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Func, Id, Node, Outcome, Undefined};
use crate::kernel::number::{Exponent, Interval, NegativeBase, Number, Signs, Truth};
use crate::kernel::work::limits;

/// Raising takes about `digits^1.5` steps, of which this many make a unit of work.
const DIGIT_STEPS_PER_UNIT: f64 = 1024.0;

impl Algebra {
    pub fn raise_to(&mut self, base: Id, exponent: Number) -> Outcome<Id> {
        let exponent = self.constant(exponent);
        self.raise(base, exponent)
    }

    pub fn raise(&mut self, base: Id, exponent: Id) -> Outcome<Id> {
        if exponent == Id::ZERO || base == Id::ONE {
            return Ok(Id::ONE);
        }
        if exponent == Id::ONE {
            return Ok(base);
        }
        if matches!(self.node(base), Node::Var) && self.number(exponent).is_some() {
            return Ok(self.pow(base, exponent));
        }
        let Some(power) = self.number(exponent).cloned() else {
            return self.raise_symbolic(base, exponent);
        };
        if let Some(value) = self.number(base).cloned() {
            return self.raise_number(&value, &power);
        }
        let on_negative = NegativeBase::under(&power);
        if on_negative == NegativeBase::Undefined && self.constant_signs(base)? == Signs::NEGATIVE {
            return Err(Undefined::EvenRootOfNegative.into());
        }
        match self.node(base) {
            Node::Pow(inner, first) => {
                let is_rational = self.number(first).is_some();
                let loses_sign = self.number(first).is_some_and(Number::has_even_numerator);
                let needs_abs =
                    loses_sign && !(self.coefficient(first) * &power).has_even_numerator();
                // The square root of `x^(2*n)` is not `x^n` where `x` is negative.
                if is_rational
                    || on_negative != NegativeBase::Undefined
                    || self.is_positive_constant(inner)?
                {
                    let inner = if needs_abs && inner != Id::E {
                        self.apply(Func::Abs, &[inner])?
                    } else {
                        inner
                    };
                    let product = self.scale(first, &power)?;
                    return self.raise(inner, product);
                }
            }
            Node::Product if power.is_integer() => {
                let mut factors = self.parts(base);
                for factor in &mut factors {
                    *factor = self.raise(*factor, exponent)?;
                }
                return self.multiply(&factors);
            }
            Node::Product => {
                let coefficient = self.coefficient(base).clone();
                let index = power.denominator().to_i64().unwrap_or(i64::MAX) as u64;
                let keeps_sign =
                    coefficient.is_negative() && on_negative == NegativeBase::Undefined;
                let outside = if keeps_sign { coefficient.abs() } else { coefficient.clone() };
                if !outside.is_one() && outside.abs().exact_root(index).is_some() {
                    let inside = self.with_coefficient(base, &coefficient / &outside);
                    let factors =
                        [self.raise_number(&outside, &power)?, self.raise(inside, exponent)?];
                    return self.multiply(&factors);
                }
            }
            Node::Sum if on_negative != NegativeBase::Undefined && self.leads_with_minus(base) => {
                let turned = self.negate(base);
                let raised = self.pow(turned, exponent);
                return Ok(if on_negative == NegativeBase::KeepsSign {
                    self.negate(raised)
                } else {
                    raised
                });
            }
            Node::Call(Func::Abs, operand) if power.has_even_numerator() => {
                return self.raise(operand, exponent);
            }
            _ => {}
        }
        Ok(self.pow(base, exponent))
    }

    pub fn is_positive_constant(&self, id: Id) -> Outcome<bool> {
        Ok(id == Id::E || self.constant_signs(id)? == Signs::POSITIVE)
    }

    /// An exponent that is not a rational number.
    fn raise_symbolic(&mut self, base: Id, exponent: Id) -> Outcome<Id> {
        if self.is_numeric(exponent) && self.is_numeric(base) && base != Id::E {
            let (bases, exponents) = (self.constant_signs(base)?, self.constant_signs(exponent)?);
            let bounds = bounds_over(self, exponent, |_| Interval::ALL);
            let is_fractional =
                bounds.is_some_and(|rough| rough.values.high < rough.values.low.ceil());
            let is_refused = Exponent::Other(exponents)
                .needs()
                .is_some_and(|needed| needed.holds(bases) == Truth::No);
            if base == Id::ZERO && (exponents == Signs::POSITIVE || exponents == Signs::NEGATIVE) {
                return if is_refused {
                    Err(Undefined::DivisionByZero.into())
                } else {
                    Ok(Id::ZERO)
                };
            } else if is_refused && is_fractional {
                return Err(Undefined::IrrationalPowerOfNegative.into());
            }
        }
        match (self.node(base), self.node(exponent)) {
            (Node::E, Node::Call(Func::Ln, operand)) => Ok(operand),
            (Node::Pow(inner, first), _) => {
                let is_even_root = self.number(first).is_some_and(Number::has_even_denominator);
                if !is_even_root && !self.is_positive_constant(inner)? {
                    return Ok(self.pow(base, exponent));
                }
                let product = self.multiply(&[first, exponent])?;
                self.raise(inner, product)
            }
            _ => Ok(self.pow(base, exponent)),
        }
    }

    fn raise_number(&mut self, base: &Number, power: &Number) -> Outcome<Id> {
        if base.is_zero() {
            return if power.is_negative() {
                Err(Undefined::DivisionByZero.into())
            } else {
                Ok(Id::ZERO)
            };
        }
        if base.is_negative() {
            let magnitude = self.raise_number(&-base, power)?;
            return match NegativeBase::under(power) {
                NegativeBase::Undefined => Err(Undefined::EvenRootOfNegative.into()),
                NegativeBase::KeepsSign => Ok(self.negate(magnitude)),
                NegativeBase::LosesSign => Ok(magnitude),
            };
        }
        if base.is_one() {
            return Ok(Id::ONE);
        }
        let digits = base.digits() * power.to_f64().abs();
        let is_small = digits < limits::POWER_DIGITS as f64 || power.abs().is_one();
        if is_small {
            self.meter.spend((digits * digits.sqrt() / DIGIT_STEPS_PER_UNIT) as u64)?;
            if let Some(whole) = power.to_i64() {
                return Ok(self.constant(base.pow(whole)));
            }
            if let Some(surd) = self.surd(base, power)? {
                return Ok(surd);
            }
        }
        let [base, power] = [base, power].map(|number| self.constant(number.clone()));
        Ok(self.pow(base, power))
    }

    /// A simpler form of a positive number to a fractional power: a rational times powers of whole
    /// numbers, with exponents between 0 and 1.
    fn surd(&mut self, base: &Number, power: &Number) -> Outcome<Option<Id>> {
        const LARGEST_INDEX: i64 = 64;
        self.meter.spend(4 * base.work())?;
        let whole = power.floor();
        let index = power.denominator().to_i64().filter(|&index| index <= LARGEST_INDEX);
        let Some(index) = index else { return Ok(None) };
        let exact = (2..=index)
            .filter(|part| index % part == 0)
            .find_map(|part| Some((base.exact_root(part as u64)?, part)));
        let parts = if let Some((root, part)) = exact {
            [(root, power * &part.into()), (Number::ONE, Number::ONE)]
        } else if !base.is_integer() {
            [(base.numerator(), power.clone()), (base.denominator(), -power)]
        } else if !whole.is_zero() {
            [(base.clone(), power - &whole), (base.clone(), whole)]
        } else {
            self.meter.spend(base.bits() * (1 + base.work()))?;
            match base.split_root(index as u64) {
                (outside, _) if outside.is_one() => return Ok(None),
                (outside, inside) => [(outside, power.numerator()), (inside, power.clone())],
            }
        };

        let factors = [
            self.raise_number(&parts[0].0, &parts[0].1)?,
            self.raise_number(&parts[1].0, &parts[1].1)?,
        ];
        self.multiply(&factors).map(Some)
    }
}
