//! Canonical sums.

use super::rules::LIKE_TERMS;
use crate::expr::{Id, Ids, Number, Outcome, copied};
use crate::rewrite::Engine;

impl Engine {
    pub fn add(&mut self, parts: &[Id]) -> Outcome<Id> {
        let mut terms = Ids::new();
        for &part in parts {
            if self.arena.is_sum(part) {
                terms.extend(self.arena.args(part).iter().copied());
            } else if part != Id::ZERO {
                terms.push(part);
            }
        }
        self.arena.meter.spend(terms.len() as u64)?;
        terms.sort_by(|&a, &b| self.arena.compare_terms(a, b));
        let mut merged = Ids::new();
        let mut has_inner_sum = false;
        let mut rest = terms.as_slice();
        while let Some(first) = rest.first() {
            let factors = self.arena.factors(first);
            let alike =
                1 + rest[1..].iter().take_while(|term| self.arena.factors(term) == factors).count();
            let is_number = factors.is_empty();
            let (run, after) = rest.split_at(alike);
            rest = after;
            if alike == 1 || !(is_number || self.allows(&LIKE_TERMS)) {
                merged.extend(run.iter().copied());
                continue;
            }
            let mut total = Number::ZERO;
            for &term in run {
                total = &total + self.arena.coefficient(term);
                self.arena.meter.spend(total.work())?;
            }
            if !total.is_zero() {
                let term = self.with_coefficient(*first, total);
                has_inner_sum |= self.arena.is_sum(term);
                merged.push(term);
            }
        }
        if has_inner_sum { self.add(&merged) } else { Ok(self.arena.sum(&merged)) }
    }

    pub fn subtract(&mut self, left: Id, right: Id) -> Outcome<Id> {
        let negated = self.negate(right);
        self.add(&[left, negated])
    }

    /// A term that is not a sum, with another coefficient.
    pub(in crate::rewrite) fn with_coefficient(&mut self, term: Id, coefficient: Number) -> Id {
        let mut factors = copied(self.arena.factors(&term));
        if coefficient == Number::MINUS_ONE && factors.len() == 1 && self.arena.is_sum(factors[0]) {
            return self.negate(factors[0]);
        }
        if !coefficient.is_one() {
            factors.insert(0, self.arena.constant(coefficient));
        }
        self.arena.product(&factors)
    }

    /// Changes the sign of each term, which keeps their order.
    pub fn negate(&mut self, id: Id) -> Id {
        let mut terms = self.arena.terms(id);
        for term in &mut terms {
            *term = match (self.arena.coefficient(*term), self.arena.factors(term)) {
                // Only a gate leaves a negated sum inside a sum.
                (coefficient, &[inner]) if *coefficient == Number::MINUS_ONE => inner,
                (coefficient, _) => self.with_coefficient(*term, -coefficient),
            };
        }
        self.arena.sum(&terms)
    }

    /// Multiplies each term by a number that is not zero.
    pub fn scale(&mut self, id: Id, factor: &Number) -> Outcome<Id> {
        let mut terms = self.arena.terms(id);
        for term in &mut terms {
            let coefficient = self.arena.coefficient(*term) * factor;
            self.arena.meter.spend(coefficient.work())?;
            *term = self.with_coefficient(*term, coefficient);
        }
        self.add(&terms)
    }
}
