//! Canonical products.

use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Features, Id, Ids, Kind, Outcome};
use crate::kernel::number::{NegativeBase, Number};

impl Algebra {
    pub fn invert(&mut self, id: Id) -> Outcome<Id> {
        self.raise(id, Id::MINUS_ONE)
    }

    pub fn divide(&mut self, top: Id, bottom: Id) -> Outcome<Id> {
        let reciprocal = self.invert(bottom)?;
        self.multiply(&[top, reciprocal])
    }

    pub fn multiply(&mut self, parts: &[Id]) -> Outcome<Id> {
        match *parts {
            [Id::ONE, only] | [only, Id::ONE] | [only] => return Ok(only),
            _ if parts.contains(&Id::ZERO) => return Ok(Id::ZERO),
            _ => {}
        }
        let mut coefficient = Number::ONE;
        let mut factors = Ids::new();
        for part in parts {
            let number = self.coefficient(*part);
            if !number.is_one() {
                coefficient =
                    if coefficient.is_one() { number.clone() } else { &coefficient * number };
                self.meter.spend(coefficient.work())?;
            }
            self.factors(part).iter().for_each(|&factor| factors.push(factor));
        }
        self.meter.spend(factors.len() as u64)?;
        if let &[only] = factors.as_slice()
            && self.is_sum(only)
            && coefficient.abs().is_one()
        {
            return Ok(if coefficient.is_one() { only } else { self.negate(only) });
        }
        if parts.iter().any(|&part| self.has(part, Features::SUM)) {
            self.orient_sums(&mut factors, &mut coefficient);
        }
        let mut has_merged = false;
        if factors.len() > 1 {
            factors.sort_by(|&a, &b| self.compare(self.as_power(a).0, self.as_power(b).0));
            has_merged = self.merge_like_bases(&mut factors)?
                || (factors.len() > 1
                    && self.is_constant(factors[0])
                    && self.merge_surds(&mut factors)?);
        }
        if !coefficient.is_one() {
            factors.insert(0, self.constant(coefficient));
        }
        if has_merged { self.multiply(&factors) } else { Ok(self.product(&factors)) }
    }

    /// Makes each sum start with a positive term, unless a root of it the other way round is here.
    fn orient_sums(&mut self, factors: &mut Ids, coefficient: &mut Number) {
        let mut fixed = Ids::new();
        for factor in factors.iter_mut() {
            let (base, exponent) = self.as_power(*factor);
            if self.is_sum(base) && self.leads_with_minus(base) {
                if exponent == Id::ONE {
                    *factor = self.negate(base);
                    *coefficient = -&*coefficient;
                } else {
                    fixed.push(base);
                }
            }
        }
        for base in fixed {
            let opposite = self.negate(base);
            for factor in factors.iter_mut() {
                let (other, exponent) = self.as_power(*factor);
                let turn = self.number(exponent).map(NegativeBase::under);
                if other != opposite || matches!(turn, None | Some(NegativeBase::Undefined)) {
                    continue;
                }

                *factor = self.pow(base, exponent);
                if turn == Some(NegativeBase::KeepsSign) {
                    *coefficient = -&*coefficient;
                }
            }
        }
    }

    /// Adds the exponents of equal bases. Says whether the result needs another pass.
    fn merge_like_bases(&mut self, factors: &mut Ids) -> Outcome<bool> {
        let base_of = |algebra: &Algebra, factor| algebra.as_power(factor).0;
        if !factors.windows(2).any(|pair| base_of(self, pair[0]) == base_of(self, pair[1])) {
            return Ok(false);
        }
        let (mut merged, mut is_unsettled) = (Ids::new(), false);
        let mut rest = factors.as_slice();
        while let Some(&first) = rest.first() {
            let base = base_of(self, first);
            let (run, after) =
                rest.split_at(rest.iter().take_while(|&&f| base_of(self, f) == base).count());
            rest = after;
            let exponents: Ids = run.iter().map(|&factor| self.as_power(factor).1).collect();
            if run.len() == 1 {
                merged.extend_from_slice(run);
                continue;
            }
            let exponent = self.add(&exponents)?;
            let power = self.raise(base, exponent)?;
            let is_plain = matches!(self.kind(power), Kind::Pow | Kind::Var(_) | Kind::Call(_));
            is_unsettled |= !is_plain || base_of(self, power) != base;
            merged.push(power);
        }
        *factors = merged;
        Ok(is_unsettled)
    }

    /// Joins two like roots of numbers, as in `sqrt(2)*sqrt(3)`. Says whether it did.
    fn merge_surds(&mut self, factors: &mut Ids) -> Outcome<bool> {
        let is_surd = |factor: Id| {
            let (base, exponent) = self.as_power(factor);
            let is_root = self.number(exponent).is_some_and(|n| n.numerator().is_one());
            self.has(factor, Features::ROOT) && self.is_integer(base) && is_root
        };
        let surds =
            factors.iter().take_while(|&&factor| self.number(self.as_power(factor).0).is_some());
        // Pairs are compared, so only this many are.
        const MOST_SURDS: usize = 64;
        let mut pairs = (1..surds.count().min(MOST_SURDS))
            .flat_map(|late| (0..late).map(move |early| (early, late)));
        let found = pairs.find(|&(early, late)| {
            let exponents = [early, late].map(|place| self.as_power(factors[place]).1);
            exponents[0] == exponents[1] && is_surd(factors[early]) && is_surd(factors[late])
        });
        let Some((early, late)) = found else { return Ok(false) };
        let (other, exponent) = self.as_power(factors.remove(late));
        let base = self.multiply(&[self.as_power(factors[early]).0, other])?;
        factors[early] = self.raise(base, exponent)?;
        Ok(true)
    }
}
