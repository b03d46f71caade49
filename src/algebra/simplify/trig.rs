//! Forms that use the relations between circular or hyperbolic functions.

use super::Simplifier;
use super::forms::{grouped, has_bracket};
use crate::algebra::exact::{Algebra, Quotient};
use crate::algebra::laws::angles::{self, ratios};
use crate::algebra::laws::by_identity;
use crate::algebra::laws::trig::{Ratio, Squares, in_sines_and_cosines, without_squares};
use crate::algebra::rules::Usage;
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome, copied, optional};
use crate::kernel::number::Number;

/// Angles are compared in pairs, so only this many are.
const MOST_COMPARED: usize = 8;

/// The most sines and cosines that one term multiplies together.
pub(super) fn wave_degree(algebra: &Algebra, polynomial: Id) -> i64 {
    let degree = |term: Id| -> i64 {
        let waves = algebra
            .powers(term)
            .into_iter()
            .filter(|&(base, _)| Ratio::of(algebra, base).is_some());
        waves
            .filter_map(|(_, exponent)| algebra.number(exponent)?.to_i64())
            .map(|count| count.clamp(0, 1 << 16))
            .sum()
    };
    algebra.terms(polynomial).into_iter().map(degree).max().unwrap_or(0)
}

fn has_square(algebra: &Algebra, polynomial: Id) -> bool {
    let is_square = |(base, exponent): (Id, Id)| {
        Ratio::of(algebra, base).is_some()
            && algebra.number(exponent).and_then(|power| power.to_i64()) >= Some(2)
    };
    algebra.terms(polynomial).into_iter().flat_map(|term| algebra.powers(term)).any(is_square)
}

/// Whether writing products of waves as sums might pay. It does only if terms then merge, for
/// which two must differ in nothing but their waves and their number, or if half angles go.
fn may_shorten(algebra: &Algebra, polynomial: Id) -> bool {
    let rest = |term: &Id| -> Ids {
        let is_other = |factor: &Id| Ratio::of(algebra, algebra.as_power(*factor).0).is_none();
        algebra.factors(term).iter().copied().filter(is_other).collect()
    };
    let terms = algebra.terms(polynomial);
    let groups = grouped(&terms, |term| rest(&term));
    let all = ratios(algebra, polynomial);
    let has_twin = |group: &Ids| {
        let size = |term: Id| algebra.coefficient(term).abs();
        grouped(group, size).len() < group.len()
    };
    let are_multiples =
        all.iter().all(|ratio| algebra.factors(&ratio.angle) == algebra.factors(&all[0].angle));
    let is_part = |ratio: &Ratio| !algebra.coefficient(ratio.angle).is_integer();
    match are_multiples {
        true => groups.len() < terms.len() || terms.len() == 1 || all.iter().any(is_part),
        false => groups.iter().any(has_twin),
    }
}

/// Whether an identity could merge terms in some bracket of a fraction: the bracket is only waves, or
/// two of its terms are alike but for waves of which each has an even number more or fewer.
fn has_related_waves(algebra: &Algebra, fraction: Id) -> bool {
    let outline = |term: Id| {
        let (mut others, mut is_odd) = (Ids::new(), [false; 2]);
        for &factor in algebra.factors(&term) {
            let (base, exponent) = algebra.as_power(factor);
            match (Ratio::of(algebra, base), algebra.number(exponent).and_then(Number::to_i64)) {
                (Some(ratio), Some(count)) => is_odd
                    .iter_mut()
                    .zip(ratio.exponents())
                    .for_each(|(odd, own)| *odd ^= own % 2 != 0 && count % 2 != 0),
                _ => others.push(factor),
            }
        }
        (others, is_odd)
    };
    let is_related = |sum: Id| {
        let outlines: Vec<_> =
            algebra.args(sum).iter().take(4 * MOST_COMPARED).map(|&term| outline(term)).collect();
        algebra.args(sum).len() > outlines.len()
            || outlines.iter().all(|own| own.0.iter().all(|&other| algebra.is_constant(other)))
            || (1..outlines.len()).any(|place| outlines[..place].contains(&outlines[place]))
    };
    // A tangent below the bar is a fraction within a fraction, and half an angle may be doubled.
    let is_awkward = |base: Id, exponent: Id| {
        let ratio = Ratio::of(algebra, base).filter(|_| algebra.is_negative_number(exponent));
        ratio.is_some_and(|ratio| !ratio.is_sine_or_cosine())
    };
    let is_part = |ratio: &Ratio| !algebra.coefficient(ratio.angle).is_integer();
    // A term that is just the wave below the bar divides to a number.
    let powers = algebra.powers(fraction);
    let divides = |&term: &Id| {
        let is_below = |&wave: &Id| powers.contains(&(wave, Id::MINUS_ONE));
        matches!(algebra.factors(&term), [wave] if is_below(wave))
    };
    powers.iter().any(|&(base, exponent)| {
        is_awkward(base, exponent)
            || (algebra.is_sum(base) && algebra.args(base).iter().any(divides))
            || (algebra.is_sum(base) && algebra.has(base, Features::TRIG) && is_related(base))
    }) || ratios(algebra, fraction).iter().any(is_part)
}

/// Whether splitting one angle, a sum, would give functions of the other or of its terms.
fn shares_terms(algebra: &Algebra, sum: Ratio, other: Ratio) -> bool {
    let (terms, others) = (algebra.terms(sum.angle), algebra.terms(other.angle));
    let is_shared = |term: &Id| {
        let is_alike = |other: &Id| {
            let share = (algebra.coefficient(*term) / algebra.coefficient(*other)).abs();
            algebra.factors(other) == algebra.factors(term)
                && [Number::HALF, Number::ONE, 2.into()].contains(&share)
        };
        algebra.is_constant(*term) || others.iter().any(is_alike)
    };
    let is_related = terms.len() > 1 && sum.angle != other.angle && sum.six.sin == other.six.sin;
    is_related && (terms.contains(&other.angle) || terms.iter().all(is_shared))
}

impl Simplifier<'_> {
    /// `fraction` is the expression as one fraction, if that is known.
    pub(super) fn offer_trig_forms(
        &mut self,
        best: &mut Id,
        id: Id,
        fraction: Option<Id>,
    ) -> Outcome<()> {
        if !self.algebra.has(id, Features::TRIG) {
            return Ok(());
        }
        let all = ratios(self.algebra, id);
        // Angles such as `4*x` and `7*x` meet only far down, which pays in a sum of single waves alone.
        let (mut has_multiples, is_short) = (false, !self.algebra.has(id, Features::DIVISION));
        for (place, first) in all.iter().enumerate().take(MOST_COMPARED) {
            let is_relative =
                |ratio: &&Ratio| ratio.angle != first.angle && ratio.six.sin == first.six.sin;
            for second in all[place + 1..].iter().take(MOST_COMPARED).filter(is_relative) {
                has_multiples |= angles::multiple_of(self.algebra, first.angle, second.angle)?
                    .is_some_and(|own| {
                        is_short || own.numerator().is_one() || own.denominator().is_one()
                    });
            }
        }
        let is_splittable =
            |&ratio: &Ratio| all.iter().any(|&other| shares_terms(self.algebra, ratio, other));
        let has_sums = all.iter().take(MOST_COMPARED).any(is_splittable);
        let may_merge = || {
            has_bracket(self.algebra, id)
                && fraction.is_none_or(|own| has_related_waves(self.algebra, own))
        };
        if all.is_empty() || !(has_multiples || has_sums || may_merge()) {
            return Ok(());
        }
        let Some(plain) = optional(self.algebra.map_kernels(id, &mut in_sines_and_cosines))? else {
            return Ok(());
        };
        if plain != id {
            self.offer_reduced(best, id)?;
        }
        self.offer_reduced(best, plain)?;
        if has_multiples || has_sums {
            let split = self.algebra.map_kernels(plain, &mut |algebra, kernel| match has_sums {
                true => angles::split_sum(algebra, kernel),
                false => Ok(kernel),
            });
            if let Some(split) =
                optional(split.and_then(|split| angles::in_common_angles(self.algebra, split)))?
            {
                let mut form = *best;
                self.offer_reduced(&mut form, split)?;
                if has_sums || self.is_worth_other_angles(form, *best) {
                    *best = form;
                }
            }
        }
        if all.len() > 1
            && self.algebra.has(plain, Features::DIVISION)
            && all.iter().any(|ratio| ratio.angle != all[0].angle)
        {
            self.offer(best, |search| {
                let (fraction, context) = (search.algebra.together(plain)?, search.context);
                let product = search.algebra.map_brackets(fraction, &mut |algebra, sum| {
                    by_identity(algebra, context, Usage::ToFactor, sum)
                })?;
                search.with_best_calls(product)
            })?;
        }
        Ok(())
    }

    /// Whether a form in other angles is worth the lines that lead to it. One that is still a
    /// polynomial in sines and cosines has to save a third.
    fn is_worth_other_angles(&mut self, form: Id, known: Id) -> bool {
        let is_wavy_sum =
            |part| self.algebra.is_sum(part) && self.algebra.has(part, Features::TRIG);
        !self.algebra.any(form, is_wavy_sum)
            || self.algebra.has(known, Features::DIVISION)
            || self.has_fault(known)
            || 3 * self.length(form) <= 2 * self.length(known)
    }

    /// Whether each angle of a form is one that another form has, or twice one.
    fn only_doubles_angles(&mut self, form: Id, known: Id) -> Outcome<bool> {
        let mut usual = Ids::new();
        for Ratio { angle, .. } in ratios(self.algebra, known) {
            usual.extend([angle, self.algebra.scale(angle, &2.into())?]);
        }
        Ok(ratios(self.algebra, form).iter().all(|ratio| usual.contains(&ratio.angle)))
    }

    /// Offers one fraction reduced by Pythagoras, then spread out, then in multiple angles.
    fn offer_reduced(&mut self, best: &mut Id, id: Id) -> Outcome<()> {
        let reduced = self.algebra.together(id).and_then(|fraction| {
            let reduced = self.map_brackets(fraction, Self::by_pythagoras)?;
            self.algebra.together(reduced)
        });
        let fraction = optional(reduced)?.filter(|&form| !self.is_swollen(form, *best));
        let Some(fraction) = fraction else { return Ok(()) };
        self.offer(best, |search| search.best_fraction(fraction))?;
        if !self.algebra.has(fraction, Features::SUM) {
            return Ok(());
        }
        let is_wave_below = |&(base, exponent): &(Id, Id)| {
            Ratio::of(self.algebra, base).is_some() && self.algebra.is_negative_number(exponent)
        };
        if self.algebra.powers(fraction).iter().any(is_wave_below) {
            self.offer_spread(best, fraction)?;
            self.offer(best, |search| search.with_waves_inside(fraction))?;
        }
        let mut form = *best;
        self.offer(&mut form, |search| {
            let each = search.map_brackets(fraction, Self::in_multiple_angles)?;
            if each == fraction { Ok(fraction) } else { search.with_best_calls(each) }
        })?;
        if self.only_doubles_angles(form, *best)? || self.is_worth_other_angles(form, *best) {
            *best = form;
        }
        if self.algebra.node(fraction) == Node::Product {
            let mut form = *best;
            self.offer(&mut form, |search| search.whole_in_multiple_angles(fraction))?;
            if self.is_worth_other_angles(form, *best) {
                *best = form;
            }
        }
        Ok(())
    }

    /// A polynomial with every sine or cosine that divides it taken out, and the rest in whichever
    /// of the two it is shortest in.
    fn by_pythagoras(&mut self, polynomial: Id) -> Outcome<Id> {
        if !has_square(self.algebra, polynomial) {
            return Ok(polynomial);
        }
        let mut best = polynomial;
        for squares in [Squares::OfSines, Squares::OfCosines] {
            let reduced = without_squares(self.algebra, polynomial, squares)?;
            let reduced = self.algebra.primitive(reduced)?;
            let is_wave = |&(base, _): &(Id, Id)| Ratio::of(self.algebra, base).is_some();
            if !has_bracket(self.algebra, reduced)
                || self.algebra.powers(reduced).iter().any(is_wave)
            {
                return self.map_brackets(reduced, Self::by_pythagoras);
            }
            let best_fraction = self.map_brackets(reduced, Self::bracket)?;
            let shown = self.map_brackets(best, Self::bracket)?;
            if self.cost(best_fraction) < self.cost(shown) {
                best = reduced;
            }
        }
        Ok(best)
    }

    /// Shares the sines and cosines below the bar among the terms of the one bracket above it,
    /// where they become tangents and secants.
    fn with_waves_inside(&mut self, fraction: Id) -> Outcome<Id> {
        let (mut waves, mut brackets) = (Ids::new(), Ids::new());
        for factor in copied(self.algebra.factors(&fraction)) {
            match Ratio::of(self.algebra, self.algebra.as_power(factor).0) {
                Some(_) => waves.push(factor),
                None => brackets.extend(self.algebra.is_sum(factor).then_some(factor)),
            }
        }
        let &[bracket] = brackets.as_slice() else { return Ok(fraction) };
        let waves = self.algebra.multiply(&waves)?;
        let inside = self.algebra.distribute(waves, &self.algebra.parts(bracket))?;
        let inside = self.map_parts_of_sum(inside, Self::with_best_calls)?;
        self.algebra.fill("u/(v*w)*z", &[fraction, waves, bracket, inside])
    }

    fn in_multiple_angles(&mut self, polynomial: Id) -> Outcome<Id> {
        let mut best = self.bracket(polynomial)?;
        if (2..=angles::HIGHEST_MULTIPLE).contains(&wave_degree(self.algebra, polynomial))
            && may_shorten(self.algebra, polynomial)
        {
            self.offer(&mut best, |search| {
                let linear = angles::linearised(search.algebra, polynomial)?;
                let linear = search.algebra.primitive(linear)?;
                search.map_brackets(linear, Self::bracket)
            })?;
        }
        Ok(best)
    }

    /// All the factors with sines and cosines on one side of the bar, multiplied together first.
    fn whole_in_multiple_angles(&mut self, fraction: Id) -> Outcome<Id> {
        let Quotient { top, bottom } = self.algebra.quotient(fraction)?;
        let mut sides = [top, bottom];
        for side in &mut sides {
            let is_wavy = |factor: &Id| {
                self.algebra.has(*factor, Features::TRIG)
                    && self.algebra.is_integer(self.algebra.as_power(*factor).1)
            };
            let wavy: Ids = self.algebra.factors(side).iter().copied().filter(is_wavy).collect();
            if wavy.len() > 1 && wavy.iter().any(|&factor| self.algebra.is_sum(factor)) {
                let product = self.algebra.multiply(&wavy)?;
                let expanded = self.algebra.expand(product)?;
                let linear = self.in_multiple_angles(expanded)?;
                *side = self.algebra.fill("u/v*w", &[*side, product, linear])?;
            }
        }
        let whole = self.algebra.divide(sides[0], sides[1])?;
        self.with_best_calls(whole)
    }
}
