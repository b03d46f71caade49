//! Canonical sums.

use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Id, Ids, Outcome, copied};
use crate::kernel::number::Number;

impl Algebra {
    pub fn add(&mut self, parts: &[Id]) -> Outcome<Id> {
        let mut terms = Ids::new();
        for &part in parts {
            if self.is_sum(part) {
                terms.extend(self.args(part).iter().copied());
            } else if part != Id::ZERO {
                terms.push(part);
            }
        }
        self.meter.spend(terms.len() as u64)?;
        terms.sort_by(|&a, &b| self.compare_terms(a, b));
        let mut merged = Ids::new();
        let mut has_inner_sum = false;
        let mut rest = terms.as_slice();
        while let Some(first) = rest.first() {
            let factors = self.factors(first);
            let alike =
                1 + rest[1..].iter().take_while(|term| self.factors(term) == factors).count();

            let (run, after) = rest.split_at(alike);
            rest = after;
            if alike == 1 {
                merged.extend(run.iter().copied());
                continue;
            }
            let mut total = Number::ZERO;
            for &term in run {
                total = &total + self.coefficient(term);
                self.meter.spend(total.work())?;
            }
            if !total.is_zero() {
                let term = self.with_coefficient(*first, total);
                has_inner_sum |= self.is_sum(term);
                merged.push(term);
            }
        }
        if has_inner_sum { self.add(&merged) } else { Ok(self.sum(&merged)) }
    }

    pub fn subtract(&mut self, left: Id, right: Id) -> Outcome<Id> {
        let negated = self.negate(right);
        self.add(&[left, negated])
    }

    /// A term that is not a sum, with another coefficient.
    pub fn with_coefficient(&mut self, term: Id, coefficient: Number) -> Id {
        if self.number(term).is_some() {
            return self.constant(coefficient);
        }
        let mut factors = copied(self.factors(&term));
        if coefficient == Number::MINUS_ONE && factors.len() == 1 && self.is_sum(factors[0]) {
            return self.negate(factors[0]);
        }
        if coefficient.is_zero() {
            return Id::ZERO;
        } else if !coefficient.is_one() {
            factors.insert(0, self.constant(coefficient));
        }
        self.product(&factors)
    }

    /// Changes the sign of each term, which keeps their order.
    pub fn negate(&mut self, id: Id) -> Id {
        if !self.is_sum(id) {
            return self.with_coefficient(id, -self.coefficient(id));
        }
        let mut terms = self.terms(id);
        for term in &mut terms {
            let opposite = -self.coefficient(*term);
            *term = self.with_coefficient(*term, opposite);
        }
        self.sum(&terms)
    }

    /// Multiplies each term by a number that is not zero.
    pub fn scale(&mut self, id: Id, factor: &Number) -> Outcome<Id> {
        let mut terms = self.terms(id);
        for term in &mut terms {
            let coefficient = self.coefficient(*term) * factor;
            self.meter.spend(coefficient.work())?;
            *term = self.with_coefficient(*term, coefficient);
        }
        self.add(&terms)
    }
}
