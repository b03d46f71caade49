//! Canonical calls: domains, parity and exact values, all from the function table.

use crate::algebra::eval::float_at;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{
    Family, Fault, Features, Func, Id, Kind, Limit, Node, Outcome, Parity, Requirement, Undefined,
};
use crate::kernel::number::{Number, Signs, Truth};

impl Algebra {
    pub fn apply(&mut self, func: Func, arguments: &[Id]) -> Outcome<Id> {
        let (row, first) = (func.row(), arguments[0]);
        match func {
            Func::Exp => return self.raise(Id::E, first),
            Func::Sqrt => return self.raise(first, Id::HALF),
            Func::Cbrt => return self.raise_to(first, Number::ratio(1, 3)),
            _ => {}
        }
        let is_numeric = arguments.iter().all(|&argument| self.is_numeric(argument));
        if is_numeric || func.arity() > 1 {
            let value =
                self.exact_value(func, arguments, is_numeric).map_err(|fault| match fault {
                    Fault::Undefined { .. } => Undefined::OutsideDomain(func).into(),
                    other => other,
                });
            if let Some(value) = value? {
                return Ok(value);
            }
        }
        if row.parity != Parity::Neither && self.leads_with_minus(first) {
            let turned = self.negate(first);
            let call = self.apply(func, &[turned])?;
            return Ok(if row.parity == Parity::Odd { self.negate(call) } else { call });
        }
        match (func, self.node(first)) {
            (Func::Ln, Node::Pow(Id::E, exponent)) => Ok(exponent),
            _ => Ok(self.build(Kind::Call(func), arguments)),
        }
    }

    fn exact_value(
        &mut self,
        func: Func,
        arguments: &[Id],
        is_numeric: bool,
    ) -> Outcome<Option<Id>> {
        /// A definition can repeat its argument, so nested calls would double the work each time.
        const LARGEST_ARGUMENT: u32 = 24;
        let (row, first) = (func.row(), arguments[0]);
        for &Requirement(formula, relation) in row.requires {
            let value = self.fill(formula, arguments)?;
            if relation.holds(self.constant_signs(value)?) == Truth::No {
                return Err(Undefined::OutsideDomain(func).into());
            }
        }
        match func {
            Func::Binomial => return self.falling(first, arguments[1], true),
            Func::Log if first == Id::E => return self.apply(Func::Ln, &arguments[1..]).map(Some),
            _ if !is_numeric && row.family != Family::Piecewise => return Ok(None),
            Func::Factorial => return self.falling(first, first, false),
            Func::Floor => return self.whole_part(first),
            Func::Ceil => return self.fill("-floor(-u)", arguments).map(Some),
            Func::Sin => return self.sine(first),
            Func::Log => return self.logarithm(first, arguments[1]),
            _ => {}
        }
        if let Some(value) = self.listed_value(func, first)? {
            return Ok(Some(value));
        }
        let is_choice = matches!(row.family, Family::Magnitude | Family::Piecewise);
        let is_possible = match row.family {
            Family::Circular => self.half_turns(first).is_some(),
            _ => is_choice || (self.size(first) < LARGEST_ARGUMENT && func != Func::Asin),
        };
        let Some(definition) = row.definition.filter(|_| is_possible) else { return Ok(None) };
        let value = self.fill(definition, arguments)?;
        let is_plain = !self.has(value, Features::CALL | Features::EULER);
        Ok((is_plain || (is_choice && self.node(value) != Node::Cases)).then_some(value))
    }

    /// `u*(u - 1)*...` with some number of factors, perhaps over that number's factorial.
    fn falling(&mut self, top: Id, count: Id, is_divided: bool) -> Outcome<Option<Id>> {
        const MOST_FACTORS: i64 = 20_000;
        let Some(count) = self.number(count).and_then(Number::to_i64) else { return Ok(None) };
        if count > MOST_FACTORS {
            return Err(Limit::Work.into());
        }
        // The long product is touched only once for each run of short factors.
        const RUN: i64 = 32;
        let (mut product, mut run) = (Id::ONE, Id::ONE);
        for place in 0..count {
            let [taken, below] =
                [place, if is_divided { place + 1 } else { 1 }].map(|number| self.integer(number));
            run = self.fill("u*(v - w)/z", &[run, top, taken, below])?;
            if (place + 1) % RUN == 0 || place + 1 == count {
                (product, run) = (self.multiply(&[product, run])?, Id::ONE);
            }
        }
        Ok(Some(product))
    }

    /// The floor of a number. A float only proposes it.
    fn whole_part(&mut self, value: Id) -> Outcome<Option<Id>> {
        if let Some(exact) = self.number(value).map(Number::floor) {
            return Ok(Some(self.constant(exact)));
        }
        let Some(guess) = Number::from_f64(float_at(self, value, |_| f64::NAN).floor()) else {
            return Ok(None);
        };
        let whole = self.constant(guess);
        let [above, below] =
            [self.fill("u - v", &[value, whole])?, self.fill("v + 1 - u", &[value, whole])?];
        let is_between = self.constant_signs(above)? == Signs::POSITIVE
            && self.constant_signs(below)? == Signs::POSITIVE;
        Ok(is_between.then_some(whole))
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
    pub fn half_turns(&self, angle: Id) -> Option<Number> {
        let is_multiple = angle == Id::ZERO || self.factors(&angle) == [Id::PI];
        is_multiple.then(|| self.coefficient(angle).clone())
    }

    fn sine(&mut self, angle: Id) -> Outcome<Option<Id>> {
        let Some(half_turns) = self.half_turns(angle) else { return Ok(None) };
        let whole = half_turns.floor();
        let part = &half_turns - &whole;
        let acute = self.constant((&Number::ONE - &part).min(part));
        let acute = self.multiply(&[acute, Id::PI])?;
        let value = self.listed_value(Func::Sin, acute)?;
        Ok(value.map(|value| if whole.has_even_numerator() { value } else { self.negate(value) }))
    }

    fn logarithm(&mut self, base: Id, operand: Id) -> Outcome<Option<Id>> {
        // Guess the exponent in twelfths, which covers roots up to the fourth, then check it
        // exactly.
        let ln = |id| match self.number(id) {
            Some(value) if value.is_integer() => value.digits() * std::f64::consts::LN_10,
            _ => float_at(self, id, |_| f64::NAN).ln(),
        };
        let twelfths = (12.0 * ln(operand) / ln(base)).round();
        if twelfths.is_nan()
            || twelfths.abs()
                > 12.0
                    * crate::kernel::work::limits::POWER_DIGITS as f64
                    * std::f64::consts::LOG2_10
        {
            return Ok(None);
        }
        let exponent = self.constant(Number::ratio(twelfths as i64, 12));
        Ok((self.raise(base, exponent)? == operand).then_some(exponent))
    }
}
