//! The forms of a rational function of kernels: as it stands, with its common factor outside, as
//! one fraction, and spread over its denominators.

use super::cost::numeric_content;
use super::{Simplifier, Stage};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome, optional};
use crate::kernel::number::Number;

/// A longer sum is only simplified term by term, and multiplied out.
const WIDE: usize = 256;

pub(super) fn has_bracket(algebra: &Algebra, id: Id) -> bool {
    let is_bracket =
        |&(base, exponent): &(Id, Id)| algebra.is_sum(base) && algebra.is_integer(exponent);
    algebra.has(id, Features::SUM) && algebra.powers(id).iter().any(is_bracket)
}

/// Whether a term has a sum to a whole power above 1.
fn has_high_bracket(algebra: &Algebra, term: Id) -> bool {
    algebra.factors(&term).iter().any(|&factor| {
        let (base, exponent) = algebra.as_power(factor);
        let power = algebra.number(exponent).and_then(Number::to_i64);
        algebra.is_sum(base) && !algebra.is_constant(base) && power.is_some_and(|power| power > 1)
    })
}

/// Terms in groups that have the same `key`, in the order in which each first appears.
pub(super) fn grouped<K: PartialEq>(terms: &[Id], key: impl Fn(Id) -> K) -> Vec<Ids> {
    let mut groups: Vec<(K, Ids)> = Vec::new();
    for &term in terms {
        let term_key = key(term);
        match groups.iter_mut().find(|(known, _)| *known == term_key) {
            Some((_, group)) => group.push(term),
            None => groups.push((term_key, Ids::from_slice(&[term]))),
        }
    }
    groups.into_iter().map(|(_, group)| group).collect()
}

/// The factors of a term that are not rational functions of the variables.
pub fn transcendental_part(algebra: &Algebra, term: Id) -> Ids {
    let is_transcendental = |&factor: &Id| {
        algebra.has(factor, Features::CALL | Features::SYMBOLIC_POWER)
            && !algebra.is_constant(factor)
    };
    algebra.factors(&term).iter().copied().filter(is_transcendental).collect()
}

impl Simplifier<'_> {
    /// The best form that has the same kernels, or others of the same angles.
    pub(super) fn best_arrangement(&mut self, id: Id) -> Outcome<Id> {
        self.remembered(Stage::Arrangement, id, |search, id| {
            let mut best = id;
            if !has_bracket(search.algebra, id) {
                best = search.with_best_calls(id)?;
                return search.offer_trig_forms(&mut best, id, None).map(|()| best);
            } else if search.algebra.args(id).len() > WIDE {
                search.offer(&mut best, |search| search.termwise(id))?;
                return search.offer(&mut best, |search| search.algebra.expand(id)).map(|()| best);
            }
            // Brackets that take long to multiply out give a form that is too long to win.
            let budget = 4000 + 150 * u64::from(search.algebra.size(id));
            let fraction = search.algebra.attempt(budget, |algebra| algebra.together(id))?;
            let fraction = fraction.filter(|&form| !search.is_swollen(form, id));
            if let Some(fraction) = fraction {
                search.offer(&mut best, |search| search.best_fraction(fraction))?;
                if search.algebra.is_expanded_polynomial(id) {
                    return Ok(best);
                } else if !has_bracket(search.algebra, fraction) && fraction != id {
                    return search
                        .offer(&mut best, |search| search.best_arrangement(fraction))
                        .map(|()| best);
                }
            }
            search.offer_trig_forms(&mut best, id, fraction)?;
            // Where this much has cancelled, no form that keeps the terms apart can win.
            if search.algebra.is_sum(id)
                && 2 * search.length(best) < search.length(id)
                && !search.has_fault(best)
            {
                let fraction = fraction.filter(|_| search.algebra.has(best, Features::SUM));
                if let Some(fraction) = fraction {
                    search.offer_spread(&mut best, fraction)?;
                }
                return Ok(best);
            }
            search.offer(&mut best, |search| search.termwise(id))?;
            if search.algebra.is_sum(id) {
                search.offer(&mut best, |search| search.with_common_factor(id, false))?;
            }
            // Of two terms, this gives only what the one fraction gave.
            if search.algebra.is_sum(id)
                && (fraction.is_none()
                    || search.algebra.args(id).len() > 2 && !search.algebra.has(id, Features::CALL))
            {
                search.offer(&mut best, |search| search.with_common_factor(id, true))?;
            }
            // A power that all the terms share is never better for being multiplied out.
            if fraction.is_some_and(|fraction| !has_high_bracket(search.algebra, fraction)) {
                search.offer_spread(&mut best, id)?;
            }
            Ok(best)
        })
    }

    /// A quotient of two polynomials without their common factor. That is wanted even where it is a
    /// little longer, as for `(x^3 - 8)/(x^2 - 4)`.
    pub(super) fn in_lowest_terms(&mut self, term: Id) -> Outcome<Id> {
        let algebra = &mut *self.algebra;
        let is_plain =
            |&(base, _): &(Id, Id)| algebra.is_sum(base) && algebra.is_expanded_polynomial(base);
        let sides = algebra.powers(term);
        if sides.len() != 2 || !sides.iter().all(is_plain) || !algebra.has_denominator(term) {
            return Ok(term);
        }
        let Some(fraction) = optional(algebra.together(term))? else { return Ok(term) };
        let [before, after] = [algebra.quotient(term)?, algebra.quotient(fraction)?];
        let has_cancelled = algebra.degree(after.bottom) < algebra.degree(before.bottom);
        Ok(if has_cancelled && !self.is_swollen(fraction, term) { fraction } else { term })
    }

    /// The same for a quotient in exponentials or roots, such as `(e^x - e^(3*x))/(1 + e^x)^4`, if that
    /// is hardly longer.
    pub(super) fn without_hidden_factor(&mut self, term: Id) -> Outcome<Id> {
        const MARGIN: u32 = 3 * super::cost::SYMBOL;
        let brackets = |algebra: &Algebra, id: Id| -> Vec<(Id, Number)> {
            let whole = |&(base, exponent): &(Id, Id)| {
                let count = algebra.rational(exponent).filter(|count| count.is_integer())?;
                algebra.is_sum(base).then(|| (base, count.clone()))
            };
            algebra.powers(id).iter().filter_map(whole).collect()
        };
        let before = brackets(self.algebra, term);
        let may_hide = |(base, count): &(Id, Number)| {
            count.is_negative()
                && self.algebra.has(*base, Features::SYMBOLIC_POWER | Features::ROOT)
        };
        if !before.iter().any(may_hide) || before.iter().all(|(_, count)| count.is_negative()) {
            return Ok(term);
        }
        let Some(fraction) = optional(self.algebra.together(term))? else { return Ok(term) };
        let has_cancelled = brackets(self.algebra, fraction).iter().any(|(base, count)| {
            count.is_negative() && before.iter().any(|(own, was)| own == base && was < count)
        });
        let is_wanted = has_cancelled && self.cost(fraction) <= self.cost(term) + MARGIN;
        Ok(if is_wanted { fraction } else { term })
    }

    /// A bracket's best form, with any number that its terms share outside it.
    fn as_factor(&mut self, sum: Id) -> Outcome<Id> {
        let best = self.best_arrangement(sum)?;
        let is_kept = self.is_typed(sum) && self.cost(sum) <= self.cost(best) + super::cost::SYMBOL;
        if is_kept {
            return Ok(sum);
        } else if !self.algebra.is_sum(best) {
            return Ok(best);
        }
        let content = numeric_content(self.algebra, best);
        if self.presenter.typed.has_decimals && !content.is_integer() {
            return Ok(best);
        }
        let parts = [self.algebra.scale(best, &content.recip())?, self.algebra.constant(content)];
        self.algebra.multiply(&parts)
    }

    /// A term with each of its brackets changed.
    pub(super) fn map_brackets(
        &mut self,
        term: Id,
        change: fn(&mut Self, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        match self.algebra.node(term) {
            Node::Sum => change(self, term),
            Node::Product => {
                self.map_parts(term, |algebra, part| algebra.map_brackets(part, change))
            }
            Node::Pow(base, exponent)
                if self.algebra.is_sum(base) && self.algebra.is_integer(exponent) =>
            {
                let base = change(self, base)?;
                self.algebra.raise(base, exponent)
            }
            _ => Ok(term),
        }
    }

    fn termwise(&mut self, id: Id) -> Outcome<Id> {
        let changed = match self.algebra.is_sum(id) {
            true => self.map_parts(id, Self::best_arrangement)?,
            false => self.map_brackets(id, Self::as_factor)?,
        };
        self.with_best_calls(changed)
    }

    /// With `clears`, the denominators come out too, but nothing is multiplied out.
    fn with_common_factor(&mut self, sum: Id, clears: bool) -> Outcome<Id> {
        let terms = self.algebra.parts(sum);
        if clears && !terms.iter().any(|&term| self.algebra.has_denominator(term)) {
            return Ok(sum);
        }
        let common = self.algebra.common_factor(&terms, clears)?;
        if common == Id::ONE {
            return Ok(sum);
        }
        let scale = self.algebra.invert(common)?;
        let inner = self.algebra.distribute(scale, &terms)?;
        let inner = self.map_brackets(inner, Self::as_factor)?;
        let product = self.algebra.multiply(&[common, inner])?;
        self.with_best_calls(product)
    }

    /// Offers the expression multiplied out, and with like parts of that gathered again.
    pub(super) fn offer_spread(&mut self, best: &mut Id, id: Id) -> Outcome<()> {
        let expanded =
            optional(self.algebra.expand(id))?.filter(|&wide| !self.is_swollen(wide, *best));
        let Some(expanded) = expanded else { return Ok(()) };
        let terms = self.algebra.terms(expanded);
        let shortest_possible = super::cost::SYMBOL * (2 * terms.len() as u32 - 1);
        if expanded != id && shortest_possible < self.cost(*best) {
            self.offer(best, |search| search.map_parts_of_sum(expanded, Self::with_best_calls))?;
        }
        let groups = grouped(&terms, |term| transcendental_part(self.algebra, term));
        if groups.len() > 1 && groups.len() < terms.len() {
            self.offer(best, |search| {
                let mut parts = Ids::new();
                for group in &groups {
                    let sum = search.algebra.sum(group);
                    parts.push(search.best_arrangement(sum)?);
                }
                search.algebra.add(&parts)
            })?;
        }
        Ok(())
    }

    pub(super) fn map_parts_of_sum(
        &mut self,
        id: Id,
        change: fn(&mut Self, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        if self.algebra.is_sum(id) { self.map_parts(id, change) } else { change(self, id) }
    }

    /// A fraction in lowest terms, with each bracket in its best form.
    pub(super) fn best_fraction(&mut self, fraction: Id) -> Outcome<Id> {
        self.remembered(Stage::Fraction, fraction, Self::with_best_brackets)
    }

    fn with_best_brackets(&mut self, fraction: Id) -> Outcome<Id> {
        let fraction = self.cancelled_by_conjugates(fraction)?;
        let each = self.map_brackets(fraction, Self::bracket)?;
        let mut best = self.with_best_calls(each)?;
        // Factors that are no shorter by themselves may merge with those of another bracket.
        let is_bracket = |&&(base, _): &&(Id, Id)| self.algebra.is_sum(base);
        let brackets = self.algebra.powers(fraction);
        let brackets: Vec<_> = brackets.iter().filter(is_bracket).collect();
        if brackets.len() > 1 && brackets.iter().any(|bracket| self.algebra.degree(bracket.0) > 1.0)
        {
            self.offer(&mut best, |search| {
                let factored = search.map_brackets(fraction, Self::factored)?;
                search.with_best_calls(factored)
            })?;
        }
        Ok(best)
    }
}
