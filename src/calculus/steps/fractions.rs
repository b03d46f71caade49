//! Moves on fractions: exponents, cancelling, common denominators and conjugates.

use super::Board;
use super::board::Moved;
use super::term::{Factor, WrittenTerm};
use crate::algebra::exact::Roots;
use crate::algebra::laws::roots::conjugate;
use crate::algebra::simplify::transcendental_part;
use crate::kernel::expr::{Features, Id, Node, Outcome};
use crate::kernel::number::{Number, Relation};

/// Which terms of a sum are put over one denominator.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Among {
    All,
    /// Those that the goal does not have as they are.
    Unfinished,
    /// Each group that has the same functions in it.
    Alike,
}

impl Board<'_> {
    /// Writes negative powers below the bar or, with `only_roots`, just halves and thirds as roots.
    pub(super) fn usual_powers(&mut self, id: Id, only_roots: bool) -> Moved {
        let mut term = self.term(id);
        let is_negative = |factor: &Factor| {
            self.algebra.rational(factor.exponent).is_some_and(|power| power.is_negative())
        };
        if self.algebra.is_sum(id) || term.factors.iter().any(is_negative) == only_roots {
            return Ok(None);
        }
        let mut has_changed = false;
        for factor in &mut term.factors {
            if let Some(power) = factor.power(self.algebra) {
                let exponent = self.algebra.constant(power);
                let usual = Factor::new(self.algebra, factor.base, exponent);
                has_changed |=
                    (usual.is_below, usual.is_radical) != (factor.is_below, factor.is_radical);
                *factor = usual;
            }
        }
        Ok(has_changed.then(|| self.write(&term)))
    }

    /// Merges like bases that are on opposite sides of the bar, or else on the same side.
    pub(super) fn merge_powers(&mut self, id: Id, across_bar: bool) -> Moved {
        let mut term = self.term(id);
        let has_merged = term.merge(self.algebra, |algebra, first, second| {
            let is_below = |factor: &Factor| {
                factor.power(algebra).map_or(factor.is_below, |power| power.is_negative())
            };
            (is_below(first) != is_below(second)) == across_bar
        })?;
        Ok(has_merged.then(|| self.write(&term)))
    }

    fn lowest_denominator(&mut self, terms: &[WrittenTerm]) -> Outcome<WrittenTerm> {
        let content = terms.iter().fold(Number::ONE, |all, term| all.gcd(&term.number));
        let is_decimal = self.typed().has_decimals && content.decimal_places().is_some();
        let mut common =
            WrittenTerm::of_number(if is_decimal { Number::ONE } else { content.denominator() });
        for term in terms {
            // Whatever this term still has below the bar is missing from the denominator.
            let cleared = term.clone().times(&common).cancelled(self.algebra)?;
            for factor in cleared.factors {
                match factor.power(self.algebra) {
                    Some(power) if power.is_negative() => {
                        let exponent = self.algebra.constant(-&power);
                        common.factors.push(Factor::new(self.algebra, factor.base, exponent));
                    }
                    None if factor.is_below => common.factors.push(factor.inverted()),
                    _ => {}
                }
            }
            common = common.cancelled(self.algebra)?;
        }
        Ok(common)
    }

    fn over_one_bar(&mut self, terms: &[WrittenTerm]) -> Moved {
        let common = self.lowest_denominator(terms)?;
        if terms.len() < 2 || (common.factors.is_empty() && common.number.is_one()) {
            return Ok(None);
        }
        let tops = terms.iter().map(|term| term.clone().times(&common).cancelled(self.algebra));
        let tops: Vec<WrittenTerm> = tops.collect::<Outcome<_>>()?;
        let mut fraction = common.inverted();
        fraction.factors.push(Factor::plain(self.write_sum(&tops)));
        Ok(Some(self.write(&fraction)))
    }

    /// A term with each whole power of a quotient shared out, so that its denominator shows.
    fn opened(&mut self, written: Id) -> Outcome<WrittenTerm> {
        let opened =
            self.each_factor(written, |board, factor| match board.algebra.node(factor) {
                Node::Pow(base, exponent)
                    if matches!(board.algebra.node(base), Node::Div(..))
                        && board.algebra.is_integer(exponent) =>
                {
                    board.algebra.tidy(factor).map(|tidied| Some(board.present(tidied)))
                }
                _ => Ok(None),
            })?;
        Ok(self.term(opened.unwrap_or(written)))
    }

    pub(super) fn common_denominator(&mut self, sum: Id, among: Among) -> Moved {
        let mut groups: Vec<(Option<Vec<Id>>, Vec<WrittenTerm>)> = Vec::new();
        for written in self.algebra.terms(sum) {
            let term = self.opened(written)?;
            let key = match among {
                Among::All => Some(Vec::new()),
                Among::Unfinished => (!self.is_finished(written)).then(Vec::new),
                Among::Alike => {
                    let canonical = self.algebra.tidy(written)?;
                    Some(transcendental_part(self.algebra, canonical).to_vec())
                }
            };
            match groups.iter_mut().find(|(known, _)| key.is_some() && *known == key) {
                Some((_, group)) => group.push(term),
                None => groups.push((key, vec![term])),
            }
        }
        let (mut parts, mut has_changed) = (Vec::new(), false);
        for (_, group) in groups.iter().filter(|_| among == Among::All || groups.len() > 1) {
            let joined = self.over_one_bar(group)?;
            has_changed |= joined.is_some();
            parts.push(joined.unwrap_or_else(|| self.write_sum(group)));
        }
        Ok(has_changed.then(|| self.join(&parts)))
    }

    /// A conjugate would tidy an unsettled term unannounced, so it waits for the other moves.
    pub(super) fn settled_by_conjugate(&mut self, id: Id, is_below: bool) -> Moved {
        if self.is_settled(id)? { self.by_conjugate(id, is_below, false) } else { Ok(None) }
    }

    /// Multiplies above and below by the conjugate of a bracket with a root, on the given side.
    /// Near a limit's point it does not matter if that is 0 somewhere.
    pub fn by_conjugate(&mut self, id: Id, is_below: bool, may_vanish: bool) -> Moved {
        let mut term = self.term(id);
        for place in 0..term.factors.len() {
            let factor = term.factors[place];
            let canonical = self.algebra.tidy(factor.base)?;
            let is_candidate =
                factor.bracket_power(self.algebra).is_some_and(|power| (power < 0) == is_below)
                    && self.algebra.has(canonical, Features::ROOT)
                    && self.algebra.expand(canonical)? == canonical;
            let Some(mut other) =
                is_candidate.then(|| conjugate(self.algebra, canonical)).transpose()?.flatten()
            else {
                continue;
            };
            // The conjugate keeps the first term as it is written, so that no sign turns unseen.
            let first = self.algebra.tidy(self.algebra.terms(factor.base)[0])?;
            if may_vanish && !self.algebra.terms(other).contains(&first) {
                other = self.algebra.negate(other);
            }
            if self
                .algebra
                .terms(other)
                .iter()
                .all(|&term| self.algebra.coefficient(term).is_negative())
            {
                other = self.algebra.negate(other);
            }
            let product = self.algebra.multiply(&[canonical, other])?;
            let norm = self.algebra.expand_with(product, Roots::Reduced)?;
            let roots = |board: &Self, id| {
                board
                    .algebra
                    .kernels(id)
                    .iter()
                    .filter(|&&kernel| board.algebra.has(kernel, Features::ROOT))
                    .count()
            };
            let is_safe = may_vanish
                || self.context.proves(self.algebra, other, Relation::NotEqual)?
                || self.context.proves(self.algebra, norm, Relation::NotEqual)?;
            if is_safe && norm != Id::ZERO && roots(self, norm) < roots(self, canonical) {
                term.factors[place].base = self.present(norm);
                term.factors.push(Factor { base: self.present(other), ..factor }.inverted());
                return Ok(Some(self.write(&term)));
            }
        }
        Ok(None)
    }
}
