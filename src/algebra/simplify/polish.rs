//! Small changes to a finished form, each kept only if it lowers the cost.

use super::kernels::LARGEST_MATCHED;
use super::trig::wave_degree;
use super::{Simplifier, Stage};
use crate::algebra::exact::Quotient;
use crate::algebra::laws::angles::ratios;
use crate::algebra::laws::roots::{self, as_root};
use crate::algebra::laws::trig::{self, Ratio};
use crate::algebra::laws::{functions_in, logarithms};
use crate::algebra::rules::{Usage, with_functions};
use crate::kernel::expr::{Features, Funcs, Id, Ids, Node, Outcome, copied, optional};
use crate::kernel::number::Number;

/// Pairs of factors are tried only in a term with at most this many.
const MOST_PAIRED: usize = 12;

/// A division that comes out even is short, so a long one is given up.
const CONJUGATES_BUDGET: u64 = 2_500;

impl Simplifier<'_> {
    pub(super) fn with_best_calls(&mut self, id: Id) -> Outcome<Id> {
        let features = Features::CALL | Features::ROOT | Features::SYMBOLIC_POWER | Features::SUM;
        if !self.algebra.has(id, features) || self.algebra.size(id) > LARGEST_MATCHED {
            return Ok(id);
        }
        self.remembered(Stage::Calls, id, |search, id| {
            let mut best = id;
            for form in optional(search.alternatives(id))?.unwrap_or_default() {
                search.offer(&mut best, |_| Ok(form))?;
            }
            if best == id { Ok(id) } else { search.with_best_calls(best) }
        })
    }

    fn alternatives(&mut self, id: Id) -> Outcome<Ids> {
        let mut forms = Ids::new();
        if self.algebra.has(id, Features::CALL) {
            self.by_identities(id, &mut forms)?;
        }
        if self.algebra.is_sum(id) {
            if self.algebra.has(id, Features::LOGARITHM) {
                for joined in logarithms::joined(self.algebra, id)? {
                    forms.push(self.best_form(joined)?);
                }
            }
            return Ok(forms);
        } else if self.algebra.factors(&id).len() > MOST_PAIRED {
            return Ok(forms);
        }
        if self.algebra.has(id, Features::TRIG) {
            self.respellings(id, &mut forms)?;
        }
        if self.algebra.node(id) == Node::Product {
            forms.extend(roots::joined_roots(self.algebra, id)?);
            if self.algebra.has(id, Features::SUM) {
                self.absorptions(id, &mut forms)?;
                self.merged_brackets(id, &mut forms)?;
            }
        }
        Ok(forms)
    }

    fn by_identities(&mut self, id: Id, forms: &mut Ids) -> Outcome<()> {
        let functions = functions_in(self.algebra, id);
        if functions == Funcs::default() {
            return Ok(());
        }
        for identity in with_functions(functions, Some(Usage::IfShorter)) {
            forms.extend(identity.results(self.algebra, self.context, id)?);
        }
        Ok(())
    }

    fn respellings(&mut self, term: Id, forms: &mut Ids) -> Outcome<()> {
        let mut seen: Vec<Ratio> = Vec::new();
        for (base, exponent) in self.algebra.powers(term) {
            let Some(ratio) = Ratio::of(self.algebra, base) else { continue };
            let has_pole = !ratio.is_sine_or_cosine() || self.algebra.is_negative_number(exponent);
            if has_pole && !seen.iter().any(|known| known.shares_angle(ratio)) {
                seen.push(ratio);
                forms.extend(trig::spellings(self.algebra, term, ratio)?);
            }
        }
        Ok(())
    }

    /// Merges a root with factors that are its base in another form, as in
    /// `(x - 1)*(x + 1)/sqrt(x^2 - 1)`.
    fn absorptions(&mut self, term: Id, forms: &mut Ids) -> Outcome<()> {
        for root in copied(self.algebra.factors(&term)) {
            let Some((base, power)) = as_root(self.algebra, root) else { continue };
            let rest = self.algebra.divide(term, root)?;
            if !self.algebra.has(base, Features::SUM)
                || !super::forms::has_bracket(self.algebra, rest)
            {
                continue;
            }
            let opened = self.algebra.together(base)?;
            if !self.algebra.have_like_brackets(opened, rest)? {
                continue;
            }
            for step in [Number::ONE, Number::MINUS_ONE] {
                let moved = self.algebra.raise_to(opened, -&step)?;
                let product = self.algebra.multiply(&[rest, moved])?;
                let others = self.algebra.together(product)?;
                // Unless the base is below the bar already, it must have cancelled whole.
                if self.algebra.size(others) >= self.algebra.size(rest)
                    || (power.is_positive()
                        && !self.cancels_whole(rest, opened, step.is_positive())?)
                {
                    continue;
                }
                let others = self.map_brackets(others, Self::bracket)?;
                let root = self.algebra.raise_to(base, &power + &step)?;
                forms.push(self.algebra.multiply(&[others, root])?);
            }
        }
        Ok(())
    }

    fn cancels_whole(&mut self, term: Id, fraction: Id, from_above: bool) -> Outcome<bool> {
        let Quotient { top, bottom } = self.algebra.quotient(term)?;
        let divisor = self.algebra.quotient(fraction)?.top;
        Ok(self.algebra.exact_quotient(if from_above { top } else { bottom }, divisor)?.is_some())
    }

    /// Multiplies out two short brackets that have the same exponent, as in `(x - 1)*(x + 1)`.
    fn merged_brackets(&mut self, term: Id, forms: &mut Ids) -> Outcome<()> {
        const MOST_TERMS: usize = 5;
        let mut brackets = self.algebra.powers(term);
        brackets.retain(|&mut (base, exponent)| {
            self.algebra.is_sum(base) && self.algebra.is_integer(exponent)
        });
        for (place, &(first, exponent)) in brackets.iter().enumerate() {
            for &(second, other) in &brackets[place + 1..] {
                let algebra = &mut *self.algebra;
                let terms = algebra.args(first).len() + algebra.args(second).len();
                if exponent != other
                    || terms > MOST_TERMS + 1
                    || !algebra.may_share_variables(first, second) && !algebra.is_constant(first)
                {
                    continue;
                }
                let product = algebra.multiply(&[first, second])?;
                let merged = algebra.expand(product)?;
                // Only terms that cancel make it clearer, and not merely shorter.
                if algebra.terms(merged).len() + 2 <= terms {
                    let merged = algebra.primitive(merged)?;
                    forms.push(algebra.fill("u/v^w*z^w", &[term, product, exponent, merged])?);
                }
            }
        }
        Ok(())
    }

    /// Cancels brackets that divide one another once roots and sines are squared.
    pub(super) fn cancelled_by_conjugates(&mut self, fraction: Id) -> Outcome<Id> {
        let algebra = &mut *self.algebra;
        if !algebra.has(fraction, Features::DIVISION)
            || !algebra.has(fraction, Features::TRIG | Features::ROOT)
            || algebra.factors(&fraction).len() > MOST_PAIRED
        {
            return Ok(fraction);
        }
        let (mut above, mut below) = (Ids::from_slice(&[Id::ONE]), Ids::new());
        for (base, exponent) in algebra.powers(fraction) {
            let Some(power) = algebra.number(exponent).cloned() else { continue };
            let part = match algebra.node(base) {
                Node::Sum if power.is_integer() => base,
                Node::Sum if (&power + &power).is_integer() && power.is_negative() => {
                    algebra.raise(base, Id::HALF)?
                }
                Node::Call(..) if power.is_integer() && power.abs() > Number::ONE => {
                    algebra.raise(base, Id::TWO)?
                }
                Node::Var if power.is_integer() => base,
                _ => continue,
            };
            if power.is_negative() { &mut below } else { &mut above }.push(part);
        }
        let mut best = fraction;
        for (top, bottom) in
            above.iter().flat_map(|&top| below.iter().map(move |&bottom| (top, bottom)))
        {
            for (dividend, divisor, formula) in
                [(top, bottom, "u*v*z/w"), (bottom, top, "u*w/(v*z)")]
            {
                if self.may_divide(dividend, divisor)
                    && let Some(Some(quotient)) =
                        self.algebra.attempt(CONJUGATES_BUDGET, |algebra| {
                            roots::quotient_by_conjugates(algebra, dividend, divisor)
                        })?
                {
                    self.offer(&mut best, |search| {
                        let cancelled = search
                            .algebra
                            .fill(formula, &[fraction, divisor, dividend, quotient])?;
                        search.algebra.together(cancelled)
                    })?;
                }
            }
        }
        if best == fraction { Ok(best) } else { self.cancelled_by_conjugates(best) }
    }

    /// Plain division has been tried, so a quotient needs roots or sines, and a short sum below.
    fn may_divide(&self, dividend: Id, divisor: Id) -> bool {
        const MOST_TERMS: usize = 4;
        let algebra = &*self.algebra;
        if !algebra.is_sum(divisor) || algebra.args(divisor).len() > MOST_TERMS {
            return false;
        }
        // No conjugate removes a kernel that is neither a wave nor under a root.
        let (own, others) = (algebra.kernels(divisor), algebra.kernels(dividend));
        let is_lasting = |&kernel: &Id| match algebra.node(kernel) {
            Node::Var => !algebra.has(divisor, Features::ROOT | Features::MAGNITUDE),
            _ => !algebra.has(kernel, Features::TRIG | Features::ROOT | Features::MAGNITUDE),
        };
        if own.iter().any(|kernel| is_lasting(kernel) && !others.contains(kernel)) {
            return false;
        }

        let has_root = algebra.terms(divisor).iter().any(|&term| {
            algebra.factors(&term).iter().any(|&factor| as_root(algebra, factor).is_some())
        });
        // Among sines and cosines, degrees add as they do in any polynomial.
        let is_high_enough = || {
            let (waves, dividends) = (ratios(algebra, divisor), ratios(algebra, dividend));
            let is_plain = waves.iter().chain(&dividends).all(|ratio| ratio.is_sine_or_cosine());
            waves.iter().all(|wave| dividends.iter().any(|ratio| ratio.shares_angle(*wave)))
                && (!is_plain || wave_degree(algebra, dividend) >= wave_degree(algebra, divisor))
        };
        let are_waves = [dividend, divisor].iter().all(|&id| algebra.has(id, Features::TRIG));
        has_root || (are_waves && is_high_enough())
    }
}
