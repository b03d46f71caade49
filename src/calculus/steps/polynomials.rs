//! Moves on sums and products: collecting, multiplying out, and factoring.

use super::Board;
use super::board::Moved;
use super::term::{Factor, WrittenTerm};
use crate::algebra::simplify::numeric_content;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome, copied};
use crate::kernel::number::Number;

/// A product with more terms than this is collected as it is multiplied out.
const MOST_UNCOLLECTED: usize = 12;

/// Which brackets of a term are multiplied out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Brackets {
    Above,
    /// Those above, apart from any that the goal has too.
    Unfinished,
    Below,
}

/// Which of the factors that all the terms of a sum have are taken out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Common {
    All,
    /// The numbers and the brackets.
    Brackets,
    Numbers,
}

impl Board<'_> {
    pub(super) fn collect(&mut self, sum: Id) -> Moved {
        if !self.algebra.is_sum(sum) {
            return Ok(None);
        }
        let mut kept: Vec<(Id, Number, WrittenTerm)> = Vec::new();
        for term in self.terms(sum) {
            self.algebra.meter.spend(1 + kept.len() as u64 / 16)?;
            let bare = self.write(&WrittenTerm { number: Number::ONE, ..term.clone() });
            let shape = self.shape(bare);
            let scale = self.algebra.coefficient(shape).clone();
            let factors = copied(self.algebra.factors(&shape));
            let key = self.algebra.product(&factors);
            match kept.iter_mut().find(|(known, ..)| *known == key) {
                Some((_, first, total)) => {
                    total.number = &total.number + &(&(&term.number * &scale) / first)
                }
                None => kept.push((key, scale, term)),
            }
        }
        let terms: Vec<WrittenTerm> = kept.into_iter().map(|(.., term)| term).collect();
        Ok((terms.len() < self.algebra.args(sum).len()).then(|| self.write_sum(&terms)))
    }

    /// Opens the brackets that only a minus sign stands before.
    pub(super) fn remove_brackets(&mut self, id: Id) -> Moved {
        let Node::Neg(sum) = self.algebra.node(id) else { return Ok(None) };
        if !self.algebra.is_sum(sum) {
            return Ok(None);
        }
        let minus = WrittenTerm::of_number(Number::MINUS_ONE);
        let terms: Vec<WrittenTerm> =
            self.terms(sum).into_iter().map(|term| term.times(&minus)).collect();
        Ok(Some(self.write_sum(&terms)))
    }

    /// The terms of a term times some brackets.
    fn distributed(
        &mut self,
        outside: WrittenTerm,
        brackets: &[Factor],
    ) -> Outcome<Vec<WrittenTerm>> {
        let mut terms = vec![outside];
        for (place, bracket) in brackets.iter().enumerate() {
            let mut sum = bracket.base;
            if bracket.exponent != Id::ONE {
                let power = Factor { is_below: false, ..*bracket }.node(self.algebra);
                sum = self.expanded(power)?;
            }
            let inner = self.terms(sum);
            self.algebra.meter.spend((terms.len() * inner.len()) as u64)?;
            let products =
                terms.iter().flat_map(|term| inner.iter().map(|other| term.clone().times(other)));
            let products =
                products.collect::<Vec<_>>().into_iter().map(|term| term.cancelled(self.algebra));
            terms = products.collect::<Outcome<_>>()?;
            // The middle terms of `(u + v)*(u - v)` are never written down.
            let is_conjugate = match &terms[..] {
                [_, second, third, _] if place == 1 => {
                    let middle = self.write_sum(&[second.clone(), third.clone()]);
                    self.algebra.tidy(middle)? == Id::ZERO
                }
                _ => false,
            };
            if is_conjugate
                || terms.len() > MOST_UNCOLLECTED
                || (place > 0 && place + 1 < brackets.len())
            {
                let written = self.write_sum(&terms);
                let collected = self.collect(written)?.unwrap_or(written);
                terms = self.terms(collected);
            }
        }
        Ok(terms)
    }

    fn expanded(&mut self, written: Id) -> Outcome<Id> {
        let canonical = self.algebra.tidy(written)?;
        let expanded = self.algebra.expand(canonical)?;
        let terms: Ids =
            self.algebra.terms(expanded).into_iter().map(|term| self.present(term)).collect();
        Ok(self.algebra.sum(&terms))
    }

    /// What stands on the other side of the bar stays there, unless it is only a number.
    pub(super) fn multiply_out(&mut self, id: Id, which: Brackets) -> Moved {
        if self.algebra.is_sum(id) {
            return Ok(None);
        }
        let term = self.term(id);
        let term = if which == Brackets::Below { term.inverted() } else { term };
        let (mut brackets, mut outside) = (Vec::new(), WrittenTerm::of_number(term.number.clone()));
        let mut apart = WrittenTerm::of_number(Number::ONE);
        for factor in term.factors {
            let is_bracket = factor.bracket_power(self.algebra).is_some_and(|power| power > 0);
            if is_bracket && which == Brackets::Unfinished && self.is_finished(factor.base) {
                apart.factors.push(factor);
            } else if is_bracket {
                brackets.push(factor);
            } else if factor
                .power(self.algebra)
                .map_or(factor.is_below, |power| power.is_negative())
            {
                apart.factors.push(factor);
            } else {
                outside.factors.push(factor);
            }
        }
        if !apart.factors.is_empty() || which == Brackets::Below {
            apart.number = outside.number.denominator().recip();
            outside.number = outside.number.numerator();
        }
        if which == Brackets::Below && outside.number.is_negative() {
            (apart.number, outside.number) = (-&apart.number, -&outside.number);
        }
        let is_alone = outside.factors.is_empty() && outside.number.abs().is_one();
        if brackets.is_empty()
            || (is_alone
                && brackets.len() == 1
                && brackets[0].bracket_power(self.algebra) == Some(1))
        {
            return Ok(None);
        }
        let terms = self.distributed(outside, &brackets)?;
        let sum = self.write_sum(&terms);
        let whole = self.term(sum).times(&apart);
        let whole = if which == Brackets::Below { whole.inverted() } else { whole };
        Ok(Some(self.write(&whole)))
    }

    /// `(u + v)/w` as `u/w + v/w`.
    pub(super) fn split_fraction(&mut self, id: Id) -> Moved {
        let mut term = self.term(id);
        let is_bracket = |factor: &Factor| factor.bracket_power(self.algebra) == Some(1);
        let place = term.factors.iter().position(is_bracket);
        let has_bar = term.has_denominator(self.algebra) || !term.number.is_integer();
        let Some(place) = place.filter(|_| has_bar) else { return Ok(None) };
        let bracket = term.factors.remove(place);
        let terms = self.distributed(term, &[bracket])?;
        Ok(Some(self.write_sum(&terms)))
    }

    /// The factor of a term whose base is the given canonical one, or its opposite.
    fn exponent_in(&mut self, term: &WrittenTerm, base: Id) -> Outcome<Option<Id>> {
        for factor in &term.factors {
            let tidied = self.algebra.tidy(factor.base)?;
            let is_opposite = self.algebra.is_sum(tidied)
                && factor.bracket_power(self.algebra).is_some()
                && self.algebra.negate(tidied) == base;
            if tidied == base || is_opposite {
                return factor.signed_exponent(self.algebra).map(Some);
            }
        }
        Ok(None)
    }

    pub(super) fn common_factor(&mut self, sum: Id, which: Common) -> Moved {
        if !self.algebra.is_sum(sum) {
            return Ok(None);
        }
        let terms = self.terms(sum);
        let number = terms.iter().fold(Number::ZERO, |all, term| all.gcd(&term.number));
        let is_negative = terms.iter().all(|term| term.number.is_negative());
        let is_shared = terms.iter().all(|term| term.number.denominator() == number.denominator());
        let number = if is_shared { number } else { number.numerator() };
        let mut common = WrittenTerm::of_number(if is_negative { -&number } else { number });
        'factors: for factor in terms[0].factors.iter().filter(|_| which != Common::Numbers) {
            if which == Common::Brackets && !self.algebra.is_sum(factor.base) {
                continue;
            }
            let base = self.algebra.tidy(factor.base)?;
            if self.exponent_in(&common, base)?.is_some() {
                continue;
            }
            // A root above one bar and below another is no common factor to look at.
            let mut places =
                terms.iter().flat_map(|term| &term.factors).filter(|own| own.base == factor.base);
            if factor.is_radical && places.any(|own| own.is_below != factor.is_below) {
                continue;
            }
            let mut lowest = factor.signed_exponent(self.algebra)?;
            for term in &terms[1..] {
                let Some(power) = self.exponent_in(term, base)? else { continue 'factors };
                let Some(lower) = self.algebra.lower_exponent(base, lowest, power)? else {
                    continue 'factors;
                };
                lowest = lower;
            }
            let is_same = lowest == factor.signed_exponent(self.algebra)?;
            common.factors.push(if is_same {
                *factor
            } else {
                Factor::new(self.algebra, factor.base, lowest)
            });
        }
        if common.number.is_zero() || (common.factors.is_empty() && common.number.is_one()) {
            return Ok(None);
        }
        let divisor = common.inverted();
        let inner = terms.into_iter().map(|term| term.times(&divisor).cancelled(self.algebra));
        let inner: Vec<WrittenTerm> = inner.collect::<Outcome<_>>()?;
        common.factors.push(Factor::plain(self.write_sum(&inner)));
        Ok(Some(self.write(&common)))
    }

    /// The canonical form of a sum that is multiplied out, collected, and without a common factor.
    pub(super) fn polynomial(&mut self, sum: Id) -> Outcome<Option<Id>> {
        if !self.algebra.is_sum(sum) || !self.is_settled(sum)? {
            return Ok(None);
        }
        let canonical = self.algebra.tidy(sum)?;
        let terms = self.algebra.terms(canonical);
        let is_bare = self.algebra.common_factor(&terms, true)? == Id::ONE;
        Ok((is_bare && self.algebra.expand(canonical)? == canonical).then_some(canonical))
    }

    /// Factors a polynomial completely, if it is two terms that split into several brackets or if it
    /// is not, as `is_binomial` says.
    pub(super) fn factor(&mut self, sum: Id, is_binomial: bool) -> Moved {
        let has_two_terms = self.algebra.args(sum).len() == 2;
        if is_binomial && !has_two_terms {
            return Ok(None);
        }
        let Some(polynomial) = self.polynomial(sum)? else { return Ok(None) };
        let product = self.algebra.factor_sum(polynomial)?;
        let powers = self.algebra.powers(product);
        let brackets = powers.iter().filter(|power| self.algebra.is_sum(power.0)).count();
        let fits = is_binomial == (has_two_terms && brackets > 1);
        Ok((fits && product != polynomial).then(|| self.present(product)))
    }

    /// The distinct sums in a written expression, in canonical form.
    pub(super) fn sums_in(&mut self, written: Id) -> Outcome<Ids> {
        let sums = self.algebra.find_all(written, Features::SUM, |part| self.algebra.is_sum(part));
        sums.into_iter().map(|sum| self.algebra.tidy(sum)).collect()
    }

    /// Takes out of a polynomial just those factors that are brackets elsewhere.
    pub(super) fn factor_like(&mut self, sum: Id, line: Id) -> Moved {
        let Some(polynomial) = self.polynomial(sum)? else { return Ok(None) };
        let (mut rest, mut factors) = (polynomial, Ids::new());
        let known = [self.sums_in(self.goal.unwrap_or(line))?, self.sums_in(line)?].concat();
        for bracket in known {
            let expanded = self.algebra.expand(bracket)?;
            while self.algebra.is_sum(expanded)
                && self.algebra.is_sum(rest)
                && !self.algebra.has(expanded, Features::DIVISION)
                && let Some(quotient) = self.algebra.exact_quotient(rest, expanded)?
                && (self.algebra.is_sum(quotient) || !factors.is_empty())
                && numeric_content(self.algebra, quotient).is_integer()
            {
                factors.push(bracket);
                rest = quotient;
            }
        }
        factors.push(rest);
        let product = self.algebra.multiply(&factors)?;
        Ok((factors.len() > 1).then(|| self.present(product)))
    }

    /// Gathers the terms of a sum as one of the goal's sums has them.
    pub(super) fn group(&mut self, sum: Id) -> Moved {
        let Some(goal) = self.goal.filter(|_| self.algebra.is_sum(sum)) else { return Ok(None) };
        let canonical = self.algebra.tidy(sum)?;
        let expanded = self.algebra.expand(canonical)?;
        for target in self.sums_in(goal)? {
            let opened = self.algebra.expand(target)?;
            let is_gathered = self.algebra.terms(target).len() < self.algebra.args(sum).len();
            if opened != target && is_gathered && self.is_settled(sum)? {
                let opposite = self.algebra.negate(target);
                if opened == expanded || self.algebra.negate(opened) == expanded {
                    return Ok(Some(self.present(if opened == expanded {
                        target
                    } else {
                        opposite
                    })));
                }
            }
        }
        Ok(None)
    }
}
