//! Canonical powers. Everything is real, so each law is used only where signs allow it.

use super::rules::{
    EVEN_POWER_OF_ABS, POWER_OF_POWER, POWER_OF_PRODUCT, ROOT_OF_SQUARE, SURD, UNDO_EXPONENTIAL,
};
use crate::expr::{Func, Id, NegativeBase, Node, Number, Outcome, Undefined, limits};
use crate::rewrite::Engine;

impl Engine {
    pub fn raise_to(&mut self, base: Id, exponent: Number) -> Outcome<Id> {
        let exponent = self.arena.constant(exponent);
        self.raise(base, exponent)
    }

    pub fn raise(&mut self, base: Id, exponent: Id) -> Outcome<Id> {
        if exponent == Id::ZERO || base == Id::ONE {
            return Ok(Id::ONE);
        }
        if exponent == Id::ONE {
            return Ok(base);
        }
        let Some(power) = self.arena.number(exponent).cloned() else {
            return self.raise_symbolic(base, exponent);
        };
        if let Some(value) = self.arena.number(base).cloned() {
            return self.raise_number(&value, &power);
        }
        let on_negative = NegativeBase::under(&power);
        if on_negative == NegativeBase::Undefined
            && self.arena.is_constant(base)
            && self.range(base).is_negative()
        {
            return Err(Undefined::EvenRootOfNegative.into());
        }
        // A reciprocal is only a way of writing a quotient, so it needs no step of its own.
        let is_reciprocal = exponent == Id::MINUS_ONE;
        match self.arena.node(base) {
            Node::Pow(inner, first) => {
                let loses_sign = self.arena.number(first).is_some_and(Number::has_even_numerator);
                let needs_abs =
                    loses_sign && !(self.arena.coefficient(first) * &power).has_even_numerator();
                if is_reciprocal
                    || self.allows(if needs_abs { &ROOT_OF_SQUARE } else { &POWER_OF_POWER })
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
            Node::Product
                if power.is_integer() && (is_reciprocal || self.allows(&POWER_OF_PRODUCT)) =>
            {
                let mut factors = self.arena.parts(base);
                for factor in &mut factors {
                    *factor = self.raise(*factor, exponent)?;
                }
                return self.multiply(&factors);
            }
            Node::Product if !power.is_integer() => {
                let coefficient = self.arena.coefficient(base).clone();
                let index = power.denominator().to_i64().unwrap_or(i64::MAX) as u64;
                let keeps_sign =
                    coefficient.is_negative() && on_negative == NegativeBase::Undefined;
                let outside = if keeps_sign { coefficient.abs() } else { coefficient.clone() };
                if !outside.is_one()
                    && outside.abs().exact_root(index).is_some()
                    && self.allows(&POWER_OF_PRODUCT)
                {
                    let inside = self.with_coefficient(base, &coefficient / &outside);
                    let factors =
                        [self.raise_number(&outside, &power)?, self.raise(inside, exponent)?];
                    return self.multiply(&factors);
                }
            }
            Node::Sum
                if on_negative != NegativeBase::Undefined && self.arena.leads_with_minus(base) =>
            {
                let turned = self.negate(base);
                let raised = self.arena.pow(turned, exponent);
                return Ok(if on_negative == NegativeBase::KeepsSign {
                    self.negate(raised)
                } else {
                    raised
                });
            }
            Node::Call(Func::Abs, operand)
                if power.has_even_numerator() && self.allows(&EVEN_POWER_OF_ABS) =>
            {
                return self.raise(operand, exponent);
            }
            _ => {}
        }
        Ok(self.arena.pow(base, exponent))
    }

    /// An exponent that is not a rational number takes its base to be positive.
    fn raise_symbolic(&mut self, base: Id, exponent: Id) -> Outcome<Id> {
        if self.arena.is_constant(exponent) && self.arena.is_constant(base) {
            let (bases, exponents) = (self.range(base), self.range(exponent));
            if base == Id::ZERO && exponents.is_negative() {
                return Err(Undefined::DivisionByZero.into());
            } else if base == Id::ZERO && exponents.is_positive() {
                return Ok(Id::ZERO);
            } else if bases.is_negative() && exponents.high < exponents.low.ceil() {
                return Err(Undefined::IrrationalPowerOfNegative.into());
            }
        }
        match (self.arena.node(base), self.arena.node(exponent)) {
            (Node::E, Node::Call(Func::Ln, operand)) if self.allows(&UNDO_EXPONENTIAL) => {
                return Ok(operand);
            }
            (Node::Pow(inner, first), _) => {
                let loses_sign = inner != Id::E
                    && self.arena.number(first).is_some_and(Number::has_even_numerator);
                if !loses_sign && self.allows(&POWER_OF_POWER) {
                    let (product, _) =
                        self.behind(None, |engine| engine.multiply(&[first, exponent]));
                    return self.raise(inner, product?);
                }
            }
            _ => {}
        }
        Ok(self.arena.pow(base, exponent))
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
            self.arena.meter.spend((digits * digits.sqrt()) as u64 / 1024)?;
            if let Some(whole) = power.to_i64() {
                return Ok(self.arena.constant(base.pow(whole)));
            }
            if let Some(surd) = self.surd(base, power)? {
                return Ok(surd);
            }
        }
        let [base, power] = [base, power].map(|number| self.arena.constant(number.clone()));
        Ok(self.arena.pow(base, power))
    }

    /// A simpler form of a positive number to a fractional power: a rational times powers of whole
    /// numbers, with exponents between 0 and 1.
    fn surd(&mut self, base: &Number, power: &Number) -> Outcome<Option<Id>> {
        const LARGEST_INDEX: i64 = 64;
        self.arena.meter.spend(4 * base.work())?;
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
            self.arena.meter.spend(base.bits() * (1 + base.work()))?;
            match base.split_root(index as u64) {
                (outside, _) if outside.is_one() => return Ok(None),
                (outside, inside) => [(outside, power.numerator()), (inside, power.clone())],
            }
        };
        if !self.allows(&SURD) {
            return Ok(None);
        }
        let factors = [
            self.raise_number(&parts[0].0, &parts[0].1)?,
            self.raise_number(&parts[1].0, &parts[1].1)?,
        ];
        self.multiply(&factors).map(Some)
    }
}
