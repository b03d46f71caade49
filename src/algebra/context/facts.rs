//! What is provable about signs and sizes, given some conditions: in `sqrt(x - 1)*abs(x)`, `x` is
//! at least 1.

use rustc_hash::FxHashMap;

use super::Condition;
use crate::algebra::eval::{Evaluator, Intervals, bounds_over};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Arena, Func, Id, Ids, Node, Outcome};
use crate::kernel::number::{Interval, NegativeBase, Number, Signs};

/// Bounds on canonical expressions.
#[derive(Clone, Debug, Default)]
pub struct Facts {
    given: FxHashMap<Id, Interval>,
    /// The sums among those, to be recognised in any multiple.
    sums: Ids,
}

/// More sums than this come only from generated input, and each is compared with every other.
const MOST_SUMS: usize = 32;

/// The number that `sum` is `other` times, if it is a multiple of it.
fn ratio(arena: &Arena, sum: Id, other: Id) -> Option<Number> {
    let (terms, others) = (arena.args(sum), arena.args(other));
    let ratio = arena.coefficient(terms[0]) / arena.coefficient(others[0]);
    let is_multiple = |(term, other): (&Id, &Id)| {
        arena.factors(term) == arena.factors(other)
            && *arena.coefficient(*term) == arena.coefficient(*other) * &ratio
    };
    (terms.len() == others.len() && terms.iter().zip(others).all(is_multiple)).then_some(ratio)
}

/// A quadratic with no real root keeps one sign.
fn quadratic_range(arena: &Arena, terms: &[Id]) -> Interval {
    let &[square, linear, constant] = terms else { return Interval::ALL };
    let [a, b, c] = [square, linear, constant].map(|term| arena.coefficient(term));
    let is_quadratic = match (arena.factors(&square), arena.factors(&linear)) {
        (&[squared], &[base]) => arena.node(squared) == Node::Pow(base, Id::TWO),
        _ => false,
    };
    match is_quadratic && arena.number(constant).is_some() && b * b < &(a * c) * &4.into() {
        true => Interval::with_signs(a.sign().into()),
        false => Interval::ALL,
    }
}

impl Facts {
    pub fn assume(&mut self, algebra: &mut Algebra, condition: Condition) -> Outcome<()> {
        self.learn(algebra, condition.subject, Interval::with_signs(condition.relation.signs()))
    }

    pub fn learn(&mut self, algebra: &mut Algebra, id: Id, bounds: Interval) -> Outcome<()> {
        if algebra.is_numeric(id) || bounds == Interval::ALL {
            return Ok(());
        }
        algebra.meter.spend(1)?;
        let known = self.given.entry(id).or_insert(Interval::ALL);
        *known = known.intersect(bounds);
        let bounds = *known;
        let signs = Interval::with_signs(bounds.signs());
        match algebra.node(id) {
            Node::Sum => {
                if self.sums.len() < MOST_SUMS && !self.sums.contains(&id) {
                    self.sums.push(id);
                }
                if let &[term, last] = algebra.args(id)
                    && algebra.is_numeric(last)
                {
                    let shift = self.range(algebra, last).negated();
                    self.learn(algebra, term, bounds.plus(shift))?;
                }
                Ok(())
            }
            Node::Product => self.learn_factors(algebra, id, bounds),
            Node::Pow(base, exponent) if let Some(power) = algebra.number(exponent) => {
                let mut bases = match NegativeBase::under(power) {
                    NegativeBase::KeepsSign => signs,
                    _ => Interval { nonzero: bounds.nonzero, ..Interval::ALL },
                };
                let is_unsigned = NegativeBase::under(power) != NegativeBase::KeepsSign;
                let size = if is_unsigned { bounds.high } else { bounds.magnitude().high };
                if power.is_positive() && (0.0..f64::INFINITY).contains(&size) {
                    let reach = Interval::between(0.0, size).power(&power.recip());
                    bases = bases.intersect(reach.hull(reach.negated()));
                }
                self.learn(algebra, base, bases)
            }
            Node::Call(Func::Abs, operand) if bounds.high >= 0.0 => {
                self.learn(algebra, operand, Interval { low: -bounds.high, ..bounds })
            }
            Node::Call(Func::Ln, operand) if bounds.is_non_negative() => {
                self.learn(algebra, operand, Interval::from(1.0))
            }
            _ => Ok(()),
        }
    }

    fn learn_factors(
        &mut self,
        algebra: &mut Algebra,
        product: Id,
        bounds: Interval,
    ) -> Outcome<()> {
        let mut sign = Interval::with_signs(bounds.signs());
        let mut unsigned = Ids::new();
        for factor in algebra.parts(product) {
            if bounds.nonzero {
                self.learn(algebra, factor, Interval::NONZERO)?;
            }
            match self.range(algebra, factor).signs() {
                Signs::NEGATIVE => sign = sign.negated(),
                Signs::POSITIVE => {}
                _ => unsigned.push(factor),
            }
        }
        match (unsigned.as_slice(), algebra.factors(&product)) {
            (_, &[only]) => {
                let scale = Interval::exactly(&algebra.coefficient(product).recip());
                self.learn(algebra, only, bounds.times(scale))
            }
            (&[only], _) => self.learn(algebra, only, sign),
            (&[first, second], _) if sign.is_positive() => self.learn_pair(algebra, first, second),
            _ => Ok(()),
        }
    }

    /// Two factors of one sign, such as `1 + x` and `1/(1 - x)`, have the sign of any constant
    /// that is a positive mixture of them.
    fn learn_pair(&mut self, algebra: &mut Algebra, first: Id, second: Id) -> Outcome<()> {
        let [first, second] = [first, second].map(|factor| match algebra.as_power(factor) {
            (base, Id::MINUS_ONE) => base,
            _ => factor,
        });
        let [left, other] = [first, second].map(|id| algebra.coefficient(algebra.terms(id)[0]));
        let weight = -&(left / other);
        if weight.is_positive() {
            let weighted = algebra.scale(second, &weight)?;
            let mixture = algebra.add(&[first, weighted])?;
            if let Some(sign) =
                algebra.number(mixture).map(Number::sign).filter(|sign| sign.unit() != 0)
            {
                self.learn(algebra, first, Interval::with_signs(sign.into()))?;
                self.learn(algebra, second, Interval::with_signs(sign.into()))?;
            }
        }
        Ok(())
    }

    /// Bounds on a canonical expression, wherever it has a value.
    pub fn range(&self, arena: &Arena, id: Id) -> Interval {
        let narrow = |part: Id, mut values: Interval| {
            if arena.is_sum(part) {
                values = values.intersect(quadratic_range(arena, arena.args(part)));
                for &sum in self.sums.iter().filter(|&&sum| sum != part) {
                    if let Some(ratio) = ratio(arena, part, sum) {
                        values =
                            values.intersect(self.given[&sum].times(Interval::exactly(&ratio)));
                    }
                }
            }
            self.given.get(&part).map_or(values, |&given| values.intersect(given))
        };
        let mut evaluator =
            Evaluator::new(arena, Intervals, &|_| Ok(Interval::ALL)).narrowed(&narrow);
        evaluator.value(id).unwrap_or(Interval::ALL)
    }

    /// Whether a point may be one of those that the facts describe.
    pub fn allow(&self, arena: &Arena, point: impl Fn(Id) -> Interval) -> bool {
        self.given.iter().all(|(&id, &allowed)| {
            bounds_over(arena, id, &point).is_some_and(|bounds| {
                bounds.values.low >= allowed.low && bounds.values.high <= allowed.high
            })
        })
    }
}
