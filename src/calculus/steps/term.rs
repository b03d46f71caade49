//! A written term taken apart into its number and its factors, in the order in which they stand.

use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome};
use crate::kernel::number::{NegativeBase, Number};
use crate::language::notation::is_bare;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Factor {
    /// Both are written.
    pub base: Id,
    pub exponent: Id,
    pub is_below: bool,
    /// It is written with a root sign.
    pub is_radical: bool,
}

#[derive(Clone, Debug)]
pub struct WrittenTerm {
    pub number: Number,
    pub factors: Vec<Factor>,
}

impl Factor {
    pub fn plain(base: Id) -> Factor {
        Factor { base, exponent: Id::ONE, is_below: false, is_radical: false }
    }

    /// A power with a canonical exponent, as an answer would write it.
    pub fn new(algebra: &mut Algebra, base: Id, exponent: Id) -> Factor {
        let is_below = algebra.is_negative_number(exponent);
        let size = if is_below { algebra.negate(exponent) } else { exponent };
        let is_radical = size == Id::HALF || algebra.number(size) == Some(&Number::ratio(1, 3));
        Factor {
            base,
            exponent: algebra.written(size),
            is_below,
            is_radical: is_radical && base != Id::E,
        }
    }

    /// The exponent, if it is a number. It is negative below the bar.
    pub fn power(&self, algebra: &Algebra) -> Option<Number> {
        algebra.rational(self.exponent).map(|power| if self.is_below { -&power } else { power })
    }

    /// The same as a canonical expression, whatever it is.
    pub fn signed_exponent(&self, algebra: &mut Algebra) -> Outcome<Id> {
        let exponent = algebra.tidy(self.exponent)?;
        Ok(if self.is_below { algebra.negate(exponent) } else { exponent })
    }

    /// The whole power, if it is a sum raised to one.
    pub fn bracket_power(&self, algebra: &Algebra) -> Option<i64> {
        self.power(algebra)?.to_i64().filter(|_| algebra.is_sum(self.base))
    }

    pub fn inverted(self) -> Factor {
        Factor { is_below: !self.is_below, ..self }
    }

    /// The factor by itself, as if it stood above the bar.
    pub fn node(&self, algebra: &mut Algebra) -> Id {
        match (self.is_radical, algebra.rational(self.exponent)) {
            (_, Some(power)) if power.is_one() => self.base,
            (true, Some(Number::HALF)) => algebra.call(Func::Sqrt, self.base),
            (true, _) => algebra.call(Func::Cbrt, self.base),
            (false, _) => algebra.pow(self.base, self.exponent),
        }
    }
}

impl WrittenTerm {
    pub fn of_number(number: Number) -> WrittenTerm {
        WrittenTerm { number, factors: Vec::new() }
    }

    pub fn read(algebra: &mut Algebra, written: Id) -> WrittenTerm {
        let mut term = WrittenTerm::of_number(Number::ONE);
        term.take(algebra, written, false);
        term
    }

    fn take(&mut self, algebra: &mut Algebra, id: Id, is_below: bool) {
        algebra.meter.record(1);
        let is_number = !matches!(algebra.node(id), Node::Sum);
        if let Some(value) =
            algebra.rational(id).filter(|value| is_number && !(is_below && value.is_zero()))
        {
            self.number = if is_below { &self.number / &value } else { &self.number * &value };
            return;
        }
        let (base, exponent, is_radical) = match algebra.node(id) {
            Node::Neg(operand) => {
                self.number = -&self.number;
                return self.take(algebra, operand, is_below);
            }
            Node::Product => {
                return algebra
                    .parts(id)
                    .into_iter()
                    .for_each(|part| self.take(algebra, part, is_below));
            }
            Node::Div(top, bottom) => {
                self.take(algebra, top, is_below);
                return self.take(algebra, bottom, !is_below);
            }
            Node::Pow(base, exponent) => match algebra.rational(exponent) {
                Some(power) if power.is_zero() => return,
                Some(power) if power.is_one() => return self.take(algebra, base, is_below),
                _ => (base, exponent, false),
            },
            Node::Call(Func::Exp, exponent) => (Id::E, exponent, false),
            Node::Call(Func::Sqrt, base) => (base, algebra.literal(&Number::HALF, false), true),
            Node::Call(Func::Cbrt, base) => {
                (base, algebra.literal(&Number::ratio(1, 3), false), true)
            }
            _ => (id, Id::ONE, false),
        };
        self.factors.push(Factor { base, exponent, is_below, is_radical });
    }

    pub fn times(mut self, other: &WrittenTerm) -> WrittenTerm {
        self.number = &self.number * &other.number;
        self.factors.extend(&other.factors);
        self
    }

    /// The reciprocal of a term that is not 0.
    pub fn inverted(&self) -> WrittenTerm {
        let factors = self.factors.iter().map(|factor| factor.inverted()).collect();
        WrittenTerm { number: self.number.recip(), factors }
    }

    pub fn has_denominator(&self, algebra: &Algebra) -> bool {
        self.factors.iter().any(|factor| {
            factor.power(algebra).map_or(factor.is_below, |power| power.is_negative())
        })
    }

    /// The same factor to the power of the two together, and whether that changes the sign.
    fn merged(
        algebra: &mut Algebra,
        first: Factor,
        second: Factor,
    ) -> Outcome<Option<(Factor, bool)>> {
        let (mut kept, mut other) = (first, second);
        let [base, others] = [algebra.tidy(first.base)?, algebra.tidy(second.base)?];
        let mut changes_sign = false;
        if base != others {
            let turn = |factor: &Factor, algebra: &Algebra| {
                factor
                    .power(algebra)
                    .map(|power| NegativeBase::under(&power))
                    .filter(|&how| how != NegativeBase::Undefined)
            };
            if turn(&other, algebra).is_none() {
                (kept, other) = (second, first);
            }
            let is_opposite = algebra.is_sum(base) && algebra.negate(base) == others;
            let Some(how) = turn(&other, algebra).filter(|_| is_opposite) else { return Ok(None) };
            changes_sign = how == NegativeBase::KeepsSign;
        }
        let exponents = [kept.signed_exponent(algebra)?, other.signed_exponent(algebra)?];
        let exponent = algebra.add(&exponents)?;
        Ok(Some((Factor::new(algebra, kept.base, exponent), changes_sign)))
    }

    /// Merges each pair of factors that have the same base and are `wanted`. Says whether any was.
    pub fn merge(
        &mut self,
        algebra: &mut Algebra,
        wanted: impl Fn(&Algebra, &Factor, &Factor) -> bool,
    ) -> Outcome<bool> {
        let (mut kept, count) = (Vec::<Factor>::new(), self.factors.len());
        'factors: for factor in std::mem::take(&mut self.factors) {
            algebra.meter.spend(1 + kept.len() as u64 / 4)?;
            for earlier in &mut kept {
                if wanted(algebra, earlier, &factor)
                    && let Some((merged, changes_sign)) =
                        WrittenTerm::merged(algebra, *earlier, factor)?
                {
                    *earlier = merged;
                    self.number = if changes_sign { -&self.number } else { self.number.clone() };
                    continue 'factors;
                }
            }
            kept.push(factor);
        }
        let has_merged = kept.len() < count;
        kept.retain(|factor| factor.exponent != Id::ZERO);
        self.factors = kept;
        Ok(has_merged)
    }

    /// Merges every pair that can be.
    pub fn cancelled(mut self, algebra: &mut Algebra) -> Outcome<WrittenTerm> {
        self.merge(algebra, |_, _, _| true).map(|_| self)
    }

    /// The term as it is written. Constants and plain variables go first, unless a derivative is
    /// pending, when the order of a rule's formula matters more.
    pub fn write(&self, algebra: &mut Algebra, prefers_decimals: bool) -> Id {
        if self.number.is_zero() {
            return Id::ZERO;
        }
        let is_pending =
            self.factors.iter().any(|factor| algebra.has(factor.base, Features::PENDING));
        let mut factors = self.factors.clone();
        factors.sort_by_key(|factor| match algebra.node(factor.base) {
            _ if is_pending => 0,
            _ if algebra.is_constant(factor.base)
                && algebra.is_constant(factor.exponent)
                && !algebra.has(factor.base, Features::CALL) =>
            {
                0
            }
            Node::Var if algebra.is_integer(factor.exponent) => 1,
            Node::Unknown if is_bare(algebra, factor.base) => {
                let is_rate = algebra.unknown(factor.base).is_some_and(|call| call.orders != [0]);
                if is_rate { 4 } else { 1 }
            }
            _ => 2,
        });
        let (mut above, mut below) = (Ids::new(), Ids::new());
        let size = self.number.abs();
        // `1/2*x^(-1/2)` shows the power rule better than `x^(-1/2)/2` does.
        let is_bare_power = |factor: &Factor| {
            !factor.is_radical
                && factor
                    .power(algebra)
                    .is_some_and(|power| power.is_negative() || power == Number::HALF)
        };
        let leads = factors.iter().all(|factor| !factor.is_below)
            && (is_pending || factors.iter().any(is_bare_power));
        if (prefers_decimals && size.decimal_places().is_some()) || leads {
            above.extend((!size.is_one()).then(|| algebra.literal(&size, prefers_decimals)));
        } else {
            for (side, part) in [(&mut above, size.numerator()), (&mut below, size.denominator())] {
                side.extend((!part.is_one()).then(|| algebra.constant(part)));
            }
        }
        for factor in &factors {
            let node = factor.node(algebra);
            if factor.is_below { &mut below } else { &mut above }.push(node);
        }
        let mut magnitude = algebra.product(&above);
        if !below.is_empty() {
            let bottom = algebra.product(&below);
            magnitude = algebra.div(magnitude, bottom);
        }
        if self.number.is_negative() { algebra.neg(magnitude) } else { magnitude }
    }
}
