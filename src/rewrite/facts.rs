//! What is provable about the sign and size of a canonical expression, given that the input has a
//! value: in `sqrt(x - 1)*abs(x)`, `x` is at least 1.

use rustc_hash::FxHashMap;

use super::Engine;
use crate::expr::{Domain, Func, Id, Interval, NegativeBase, Node, Number, Outcome};

#[derive(Debug, Default)]
pub struct Facts {
    given: FxHashMap<Id, Interval>,
    derived: FxHashMap<Id, Interval>,
}

impl Facts {
    pub fn clear(&mut self) {
        if !self.given.is_empty() || !self.derived.is_empty() {
            *self = Facts::default();
        }
    }
}

fn exactly(value: &Number) -> Interval {
    match value.to_i64() {
        Some(whole) if whole.abs() < 1 << 52 => Interval::between(whole as f64, whole as f64),
        _ => Interval::rounded_nonzero(value.to_f64().abs().copysign(if value.is_negative() {
            -1.0
        } else {
            1.0
        })),
    }
}

impl Engine {
    /// Learns what follows from a written or canonical expression's having a value.
    pub(super) fn learn_domain(&mut self, root: Id) -> Outcome<()> {
        let mut demands = Vec::new();
        for id in self.arena.post_order(&[root]) {
            match self.arena.node(id) {
                Node::Div(_, divisor) => demands.push((divisor, Interval::NONZERO)),
                Node::Pow(base, exponent) => {
                    let Some(exponent) = self.arena.rational(exponent) else { continue };
                    if exponent.has_even_denominator() {
                        demands.push((base, Interval::NON_NEGATIVE));
                    }
                    if exponent.is_negative() {
                        demands.push((base, Interval::NONZERO));
                    }
                }
                Node::Call(Func::Log, _) => demands
                    .extend(self.arena.args(id).iter().map(|&part| (part, Interval::POSITIVE))),
                Node::Call(func, operand) => match func.row().domain {
                    Domain::Within { bounds, .. } => demands.push((operand, bounds)),
                    Domain::OutsideUnit { .. } => demands.push((operand, Interval::NONZERO)),
                    Domain::All | Domain::AsDefined => {}
                },
                _ => {}
            }
        }
        // What is learnt late can unlock what came early, as with the factors of a product.
        for &(part, bounds) in demands.iter().chain(&demands) {
            let canonical = self.tidy(part)?;
            self.learn(canonical, bounds)?;
            self.facts.derived.clear();
        }
        Ok(())
    }

    fn learn(&mut self, id: Id, bounds: Interval) -> Outcome<()> {
        if self.arena.is_constant(id) || bounds == Interval::ALL {
            return Ok(());
        }
        self.arena.meter.spend(1)?;
        let known = self.facts.given.entry(id).or_insert(Interval::ALL);
        *known = known.intersect(bounds);
        let bounds = *known;
        match self.arena.node(id) {
            Node::Sum => {
                let (scale, monic) = self.monic(id)?;
                if monic != id {
                    return self.learn(monic, bounds.times(exactly(&scale.recip())));
                }
                if let &[term, last] = self.arena.args(id)
                    && self.arena.is_constant(last)
                {
                    let shift = self.range(last).negated();
                    self.learn(term, bounds.plus(shift))?;
                }
            }
            Node::Product => self.learn_factors(id, bounds)?,
            Node::Pow(base, exponent) => match self.arena.number(exponent).map(NegativeBase::under)
            {
                Some(NegativeBase::KeepsSign) => self.learn(base, sign_only(bounds))?,
                Some(_) if bounds.nonzero => self.learn(base, Interval::NONZERO)?,
                _ => {}
            },
            Node::Call(Func::Abs, operand) if bounds.nonzero => {
                self.learn(operand, Interval::NONZERO)?
            }
            _ => {}
        }
        Ok(())
    }

    fn learn_factors(&mut self, product: Id, bounds: Interval) -> Outcome<()> {
        let factors = self.arena.parts(product);
        let mut sign = sign_only(bounds);
        let mut unsigned = Vec::new();
        for &factor in &factors {
            if bounds.nonzero {
                self.learn(factor, Interval::NONZERO)?;
            }
            let mut values = self.range(factor);
            values.nonzero |= bounds.nonzero;
            if values.is_negative() {
                sign = sign.negated();
            } else if !values.is_positive() {
                unsigned.push(factor);
            }
        }
        match (unsigned.as_slice(), self.arena.factors(&product)) {
            (_, &[only]) => {
                self.learn(only, bounds.times(exactly(&self.arena.coefficient(product).recip())))
            }
            (&[only], _) => self.learn(only, sign),
            _ => Ok(()),
        }
    }

    /// A sum as its first coefficient times a sum that starts with 1.
    fn monic(&mut self, sum: Id) -> Outcome<(Number, Id)> {
        let lead = self.arena.coefficient(self.arena.args(sum)[0]).clone();
        let monic = if lead.is_one() { sum } else { self.scale(sum, &lead.recip())? };
        Ok((lead, monic))
    }

    pub fn range(&mut self, id: Id) -> Interval {
        if let Some(value) = self.arena.number(id) {
            return exactly(value);
        }
        if let Some(&known) = self.facts.derived.get(&id) {
            return known;
        }
        let mut values = self.range_from_parts(id);
        if let Some(&given) = self.facts.given.get(&id) {
            values = values.intersect(given);
        }
        self.facts.derived.insert(id, values);
        values
    }

    fn range_from_parts(&mut self, id: Id) -> Interval {
        let parts = self.arena.parts(id);
        self.arena.meter.record(parts.len() as u64);
        match self.arena.node(id) {
            Node::E => Interval::rounded_nonzero(std::f64::consts::E),
            Node::Pi => Interval::rounded_nonzero(std::f64::consts::PI),
            Node::Sum => {
                let zero = Interval::between(0.0, 0.0);
                let mut values = parts.iter().fold(zero, |sum, &term| sum.plus(self.range(term)));
                if !self.facts.given.is_empty()
                    && let Ok((scale, monic)) = self.monic(id)
                    && let Some(given) = self.facts.given.get(&monic)
                {
                    values = values.intersect(given.times(exactly(&scale)));
                }
                values.intersect(self.quadratic_range(&parts))
            }
            Node::Product => {
                let one = Interval::between(1.0, 1.0);
                parts.iter().fold(one, |product, &factor| product.times(self.range(factor)))
            }
            Node::Pow(base, exponent) => self.power_range(base, exponent),
            Node::Call(func, operand) => self.call_range(func, operand),
            _ => Interval::ALL,
        }
    }

    /// A quadratic with no real root keeps one sign.
    fn quadratic_range(&self, terms: &[Id]) -> Interval {
        let &[square, linear, constant] = terms else { return Interval::ALL };
        let [a, b, c] = [square, linear, constant].map(|term| self.arena.coefficient(term));
        let is_quadratic = match (self.arena.factors(&square), self.arena.factors(&linear)) {
            (&[squared], &[base]) => self.arena.node(squared) == Node::Pow(base, Id::TWO),
            _ => false,
        };
        match is_quadratic
            && self.arena.number(constant).is_some()
            && b * b < &(a * c) * &Number::integer(4)
        {
            true if a.is_positive() => Interval::POSITIVE,
            true => Interval::POSITIVE.negated(),
            false => Interval::ALL,
        }
    }

    fn power_range(&mut self, base: Id, exponent: Id) -> Interval {
        let bases = self.range(base);
        let Some(power) = self.arena.number(exponent) else {
            if !bases.is_positive() {
                return Interval::ALL;
            }
            let logarithms =
                Interval::around(bases.low.ln(), bases.high.ln()).times(self.range(exponent));
            return rising(Func::Exp, logarithms).intersect(Interval::POSITIVE);
        };
        let magnitudes = bases.magnitude_to(power.to_f64());
        match NegativeBase::under(power) {
            NegativeBase::KeepsSign if bases.is_non_negative() => magnitudes,
            NegativeBase::KeepsSign if bases.is_non_positive() => magnitudes.negated(),
            NegativeBase::KeepsSign => Interval { low: -magnitudes.high, ..magnitudes },
            _ => magnitudes,
        }
    }

    fn call_range(&mut self, func: Func, operand: Id) -> Interval {
        let (row, operands) = (func.row(), self.range(operand));
        let width = operands.high - operands.low;
        let values = match func {
            Func::Abs => operands.magnitude(),
            Func::Sign => sign_only(operands),
            // Neither is steeper than 1.
            Func::Sin | Func::Cos if width < 1.0 => {
                let (value, slack) = ((row.evaluate)(operands.low, 0.0), width + 1e-15);
                Interval::around(value - slack, value + slack)
            }
            _ if row.rises => rising(func, operands),
            _ => Interval::ALL,
        };
        values.intersect(row.range)
    }
}

fn rising(func: Func, operands: Interval) -> Interval {
    let at = |bound: f64, fallback: f64| {
        Some((func.row().evaluate)(bound, 0.0)).filter(|value| !value.is_nan()).unwrap_or(fallback)
    };
    let (low, high) = (at(operands.low, f64::NEG_INFINITY), at(operands.high, f64::INFINITY));
    // A result of 0 may be a tiny value rounded, unless its argument was exact.
    let is_exact = |bound: f64| bound == 0.0 || bound == 1.0;
    let low = if low == 0.0 && !is_exact(operands.low) { -f64::MIN_POSITIVE } else { low };
    let high = if high == 0.0 && !is_exact(operands.high) { f64::MIN_POSITIVE } else { high };
    Interval::around(low, high)
}

fn sign_only(values: Interval) -> Interval {
    let low = if values.is_non_negative() { 0.0 } else { f64::NEG_INFINITY };
    let high = if values.is_non_positive() { 0.0 } else { f64::INFINITY };
    Interval { low, high, nonzero: values.nonzero }
}
