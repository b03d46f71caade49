//! Canonical calls: domains, parity and exact values, all from the function table.

use super::rules::{EXACT_VALUE, PARITY, UNDO_EXPONENTIAL};
use crate::expr::{
    Domain, Family, Fault, Features, Func, Id, Interval, Kind, Node, Number, Outcome, Parity,
    Undefined,
};
use crate::rewrite::Engine;

impl Engine {
    pub fn apply(&mut self, func: Func, arguments: &[Id]) -> Outcome<Id> {
        let (row, first) = (func.row(), arguments[0]);
        match func {
            Func::Exp => return self.raise(Id::E, first),
            Func::Sqrt => return self.raise(first, Id::HALF),
            Func::Cbrt => return self.raise_to(first, Number::ratio(1, 3)),
            _ => {}
        }
        if func == Func::Log || arguments.iter().all(|&argument| self.arena.is_constant(argument)) {
            let (value, _) = self.behind(None, |engine| engine.exact_value(func, arguments));
            let value = value.map_err(|fault| match fault {
                Fault::Undefined { .. } => Undefined::OutsideDomain(func).into(),
                other => other,
            });
            if let Some(value) = value?.filter(|_| self.allows(&EXACT_VALUE)) {
                return Ok(value);
            }
        }
        if row.parity != Parity::Neither
            && self.arena.leads_with_minus(first)
            && self.allows(&PARITY)
        {
            let turned = self.negate(first);
            let call = self.apply(func, &[turned])?;
            return Ok(if row.parity == Parity::Odd { self.negate(call) } else { call });
        }
        match (func, self.arena.node(first)) {
            (Func::Ln, Node::Pow(Id::E, exponent)) if self.allows(&UNDO_EXPONENTIAL) => {
                Ok(exponent)
            }
            _ => Ok(self.arena.build(Kind::Call(func), arguments)),
        }
    }

    fn exact_value(&mut self, func: Func, arguments: &[Id]) -> Outcome<Option<Id>> {
        let (row, first) = (func.row(), arguments[0]);
        let values = self.range(first);
        if row.domain.excludes(values) {
            return Err(Undefined::OutsideDomain(func).into());
        }
        match func {
            Func::Sin => return self.sine(first),
            Func::Log => return self.logarithm(first, arguments[1]),
            Func::Atan2 => return self.angle(first, arguments[1]),
            Func::Abs if values.is_non_negative() => return Ok(Some(first)),
            Func::Abs if values.is_non_positive() => return Ok(Some(self.negate(first))),
            Func::Sign => return Ok(sign_of(first, values)),
            _ => {}
        }
        if let Some(value) = self.listed_value(func, first)? {
            return Ok(Some(value));
        }
        // A definition can repeat its argument, so nested calls would double the work each time.
        let is_small = self.arena.size(first) < 24;
        let Some(definition) = row.definition.filter(|_| is_small) else { return Ok(None) };
        let is_possible = match row.family {
            Family::Circular => self.half_turns(first).is_some(),
            _ => row.domain == Domain::AsDefined || self.arena.nesting(first) <= 2,
        };
        if !is_possible {
            return Ok(None);
        }
        let value = self.fill(definition, arguments)?;
        Ok(Some(value).filter(|&value| !self.arena.has(value, Features::CALL | Features::EULER)))
    }

    fn listed_value(&mut self, func: Func, argument: Id) -> Outcome<Option<Id>> {
        for (listed, value) in func.row().values {
            if self.fill(listed, &[])? == argument {
                return self.fill(value, &[]).map(Some);
            }
        }
        Ok(None)
    }

    /// An angle divided by pi, if that is rational.
    pub(in crate::rewrite) fn half_turns(&self, angle: Id) -> Option<Number> {
        let is_multiple = angle == Id::ZERO || self.arena.factors(&angle) == [Id::PI];
        is_multiple.then(|| self.arena.coefficient(angle).clone())
    }

    fn sine(&mut self, angle: Id) -> Outcome<Option<Id>> {
        let Some(half_turns) = self.half_turns(angle) else { return Ok(None) };
        let whole = half_turns.floor();
        let part = &half_turns - &whole;
        let acute = self.arena.constant((&Number::ONE - &part).min(part));
        let acute = self.multiply(&[acute, Id::PI])?;
        let value = self.listed_value(Func::Sin, acute)?;
        Ok(value.map(|value| if whole.has_even_numerator() { value } else { self.negate(value) }))
    }

    fn logarithm(&mut self, base: Id, operand: Id) -> Outcome<Option<Id>> {
        let mut is_not_positive =
            |id| self.arena.is_constant(id) && self.range(id).is_non_positive();
        if base == Id::ONE || is_not_positive(base) || is_not_positive(operand) {
            return Err(Undefined::OutsideDomain(Func::Log).into());
        }
        if base == Id::E {
            return self.apply(Func::Ln, &[operand]).map(Some);
        }
        if !self.arena.is_constant(base) || !self.arena.is_constant(operand) {
            return Ok(None);
        }
        // Guess the exponent in floating point, then check it exactly.
        let ln = |id| match self.arena.number(id) {
            Some(value) if value.is_integer() => value.digits() * std::f64::consts::LN_10,
            _ => self.arena.evaluate(id, &|_| f64::NAN).ln(),
        };
        let twelfths = (12.0 * ln(operand) / ln(base)).round();
        if twelfths.is_nan() || twelfths.abs() > 1e7 {
            return Ok(None);
        }
        let exponent = self.arena.constant(Number::ratio(twelfths as i64, 12));
        Ok((self.raise(base, exponent)? == operand).then_some(exponent))
    }

    fn angle(&mut self, y: Id, x: Id) -> Outcome<Option<Id>> {
        let [up, across] = [y, x].map(|id| {
            let values = self.range(id);
            sign_of(id, values)
        });
        let formula = match (up, across) {
            (Some(Id::ZERO), Some(Id::ZERO)) => {
                return Err(Undefined::OutsideDomain(Func::Atan2).into());
            }
            (_, Some(Id::ONE)) => "atan(u/v)",
            (Some(Id::MINUS_ONE), Some(Id::ZERO)) => "-pi/2",
            (Some(_), Some(Id::ZERO)) => "pi/2",
            (Some(Id::MINUS_ONE), Some(_)) => "atan(u/v) - pi",
            (Some(_), Some(_)) => "atan(u/v) + pi",
            _ => return Ok(None),
        };
        let value = self.fill(formula, &[y, x])?;
        Ok(Some(value).filter(|&value| !self.arena.has(value, Features::CALL)))
    }
}

fn sign_of(id: Id, values: Interval) -> Option<Id> {
    match id {
        Id::ZERO => Some(Id::ZERO),
        _ if values.is_positive() => Some(Id::ONE),
        _ if values.is_negative() => Some(Id::MINUS_ONE),
        _ => None,
    }
}
