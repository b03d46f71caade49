//! What a form costs: its length, and a penalty for each thing that a teacher would not write.

use super::Simplifier;
use crate::algebra::exact::Algebra;
use crate::algebra::laws::trig::Ratio;
use crate::kernel::expr::{Family, Features, Func, Id, Node};
use crate::kernel::number::Number;

/// One number, name or operator.
pub const SYMBOL: u32 = 2;

/// A fraction inside a fraction, a number left inside one factor, or sums nested three deep.
/// Nothing that is merely shorter makes up for one.
const FAULT: u32 = 100 * SYMBOL;

/// A bracket has to save something, or the terms are clearer without it.
const NEW_BRACKET: u32 = 1;

/// Each fraction after the first in a sum, so that a common denominator wins a close contest.
const EXTRA_FRACTION: u32 = SYMBOL + 1;

const FRACTION_UNDER_ROOT: u32 = 3 * SYMBOL;

/// A root stays as the problem has it, unless splitting it saves something.
const NEW_RADICAND: u32 = SYMBOL + 1;

/// A squared denominator whose terms share a variable. With that outside, its poles can be seen.
const HIDDEN_POLE: u32 = 3 * SYMBOL;

/// Only breaks a tie.
const NEW_FUNCTION: u32 = 1;

/// A course hardly uses `sign`, so it comes in only beside an `abs`, or if it saves much.
const NEW_SIGN: u32 = 3 * SYMBOL;

/// `sin(2*x)` is worth three symbols saved, and `tan(x/2)` five.
const NEW_ANGLE: u32 = 2 * SYMBOL;
const NEW_PART_ANGLE: u32 = 4 * SYMBOL;

/// A sum of other angles hides the problem, the more so the longer it is.
const NEW_ANGLE_SYMBOL: u32 = SYMBOL;

/// The number that all of a sum's terms share, with the sign of the first.
pub fn numeric_content(algebra: &Algebra, sum: Id) -> Number {
    let terms = algebra.terms(sum);
    let content = terms.iter().fold(Number::ZERO, |all, &term| all.gcd(algebra.coefficient(term)));
    if algebra.leads_with_minus(sum) { -&content } else { content }
}

/// Whether a written expression has a bracket with a fraction in it, within another fraction.
pub fn has_nested_fraction(algebra: &Algebra, written: Id, is_typed: impl Fn(Id) -> bool) -> bool {
    fn factors(algebra: &Algebra, id: Id, found: &mut Vec<Id>) -> bool {
        let is_chain = algebra.is_chain(id);
        found.extend((!is_chain).then_some(id));
        let parts = if is_chain { algebra.args(id) } else { &[] };
        let mut has_bar = matches!(algebra.node(id), Node::Div(..));
        for &part in parts {
            has_bar |= factors(algebra, part, found);
        }
        has_bar
    }
    fn holds_fraction(algebra: &Algebra, sum: Id) -> bool {
        let holds = |&term: &Id| match algebra.is_sum(term) {
            true => holds_fraction(algebra, term),
            false => factors(algebra, term, &mut Vec::new()),
        };
        algebra.args(sum).iter().any(holds)
    }
    algebra.any(written, |part| {
        let mut found = Vec::new();
        let is_nested = |&factor: &Id| {
            let (base, exponent) = algebra.as_power(factor);
            let is_whole = algebra.rational(exponent).is_some_and(|power| power.is_integer());
            is_whole && algebra.is_sum(base) && holds_fraction(algebra, base) && !is_typed(base)
        };
        factors(algebra, part, &mut found) && found.iter().any(is_nested)
    })
}

impl Simplifier<'_> {
    pub(super) fn length(&mut self, canonical: Id) -> u32 {
        let written = self.presenter.present(self.algebra, canonical);
        SYMBOL * self.algebra.size(written)
    }

    pub(super) fn cost(&mut self, canonical: Id) -> u32 {
        self.length(canonical).saturating_add(self.penalty(canonical))
    }

    pub(super) fn has_fault(&mut self, canonical: Id) -> bool {
        self.penalty(canonical) >= FAULT
    }

    /// Whether a form is so much larger than a sound one that no arranging could make it win.
    pub(super) fn is_swollen(&mut self, form: Id, sound: Id) -> bool {
        const TIMES: f32 = 2.5;
        self.algebra.size(form) as f32 > TIMES * self.algebra.size(sound) as f32
            && !self.has_fault(sound)
    }

    pub(super) fn is_typed(&mut self, sum: Id) -> bool {
        self.presenter.typed.has_bracket(self.algebra, sum)
    }

    fn has_bar(&self, term: Id) -> bool {
        let number = self.algebra.coefficient(term);
        let is_decimal = || self.presenter.typed.has_decimals && number.decimal_places().is_some();
        let is_below = |&factor: &Id| self.presenter.is_below(self.algebra, factor);
        (!number.is_integer() && !is_decimal()) || self.algebra.factors(&term).iter().any(is_below)
    }

    /// The sums under whole powers in a term that the problem does not have, with their exponents.
    fn new_brackets(&mut self, term: Id) -> Vec<(Id, Id)> {
        let mut powers = self.algebra.powers(term);
        powers.retain(|&mut (base, exponent)| {
            self.algebra.is_sum(base) && self.algebra.is_integer(exponent)
        });
        powers.into_iter().filter(|&(base, _)| !self.is_typed(base)).collect()
    }

    fn depth(&mut self, sum: Id) -> u32 {
        let mut deepest = 0;
        for term in self.algebra.parts(sum) {
            for (inner, exponent) in self.new_brackets(term) {
                if !self.algebra.is_negative_number(exponent) {
                    deepest = deepest.max(self.depth(inner));
                }
            }
        }
        1 + deepest
    }

    fn penalty(&mut self, id: Id) -> u32 {
        if !self.algebra.has(id, Features::SUM | Features::CALL | Features::ROOT) {
            return 0;
        } else if let Some(&known) = self.penalties.get(&id) {
            return known;
        }
        let mut penalty = match self.algebra.node(id) {
            Node::Sum => self.sum_penalty(id),
            Node::Product => self.term_penalty(id),
            Node::Pow(base, exponent) => self.power_penalty(id, base, exponent),
            Node::Call(func, _) => self.call_penalty(id, func),
            _ => 0,
        };
        for part in self.algebra.parts(id) {
            penalty = penalty.saturating_add(self.penalty(part));
        }
        self.penalties.insert(id, penalty);
        penalty
    }

    fn sum_penalty(&mut self, sum: Id) -> u32 {
        if self.is_typed(sum) {
            return 0;
        }
        let fractions =
            self.algebra.args(sum).iter().filter(|&&term| self.algebra.has_denominator(term));
        let fractions = fractions.count().saturating_sub(1) as u32;
        fractions * EXTRA_FRACTION + if self.depth(sum) > 2 { FAULT } else { 0 }
    }

    fn holds_fraction(&self, sum: Id) -> bool {
        let in_bracket = |&factor: &Id| {
            self.algebra.is_sum(factor)
                && !self.presenter.typed.brackets.contains_key(&factor)
                && self.holds_fraction(factor)
        };
        self.algebra
            .terms(sum)
            .iter()
            .any(|term| self.has_bar(*term) || self.algebra.factors(term).iter().any(in_bracket))
    }

    fn hides_a_pole(&self, base: Id, exponent: Id) -> bool {
        let algebra = &*self.algebra;
        let is_squared_below =
            algebra.number(exponent).and_then(Number::to_i64).is_some_and(|power| power < -1);
        if !is_squared_below || !algebra.is_sum(base) {
            return false;
        }
        let terms = algebra.args(base);
        let has = |term: Id, var: Id| {
            algebra
                .powers(term)
                .iter()
                .any(|&(base, power)| base == var && algebra.coefficient(power).is_positive())
        };
        let is_shared =
            |var: Id| algebra.node(var) == Node::Var && terms.iter().all(|&term| has(term, var));
        algebra.powers(terms[0]).iter().any(|&(base, _)| is_shared(base))
    }

    fn power_penalty(&mut self, power: Id, base: Id, exponent: Id) -> u32 {
        let is_root = self.algebra.number(exponent).is_some_and(|power| !power.is_integer());
        if let Node::Call(func, _) = self.algebra.node(base)
            && self.algebra.is_negative_number(exponent)
        {
            // One who wrote a secant expects one, and nobody divides by a sign.
            let reciprocal = match func {
                Func::Cos => Some(Func::Sec),
                Func::Sin => Some(Func::Csc),
                _ => None,
            };
            let is_shunned =
                func == Func::Sign || reciprocal.is_some_and(|other| self.familiar.has(other));
            return NEW_FUNCTION * u32::from(is_shunned);
        }
        let is_new_radicand = is_root
            && self.algebra.is_sum(base)
            && !self.algebra.is_constant(base)
            && !self.is_typed(base);
        if self.hides_a_pole(base, exponent) {
            HIDDEN_POLE
        } else if self.algebra.is_sum(base) && self.is_typed(base) || !self.holds_fraction(base) {
            NEW_RADICAND * u32::from(is_new_radicand)
        } else if is_root {
            FRACTION_UNDER_ROOT
        } else {
            FAULT * u32::from(self.algebra.is_integer(exponent) && self.has_bar(power))
        }
    }

    fn term_penalty(&mut self, term: Id) -> u32 {
        let brackets = self.new_brackets(term);
        if brackets.is_empty() {
            return 0;
        }
        let factors = self.algebra.factors(&term).iter();
        let above =
            factors.filter(|&&factor| !self.presenter.is_below(self.algebra, factor)).count();
        let mut penalty = 0;
        for (sum, exponent) in brackets {
            let holds_fraction = self.holds_fraction(sum);
            let is_above = !self.algebra.is_negative_number(exponent);
            let content = numeric_content(self.algebra, sum).abs();
            let holds_number = !holds_fraction && content.is_integer() && !content.is_one();
            // One sum over a denominator is how a fraction is written, and no extra bracket.
            let is_numerator = above == 1 && exponent == Id::ONE && self.has_bar(term);
            penalty += NEW_BRACKET * u32::from(is_above && !is_numerator)
                + FAULT * u32::from(holds_fraction && self.has_bar(term))
                + FAULT * u32::from(holds_number);
        }
        penalty
    }

    fn is_familiar_angle(&mut self, angle: Id) -> bool {
        let (algebra, start) = (&*self.algebra, self.start);
        let angles = self.familiar_angles.get_or_insert_with(|| {
            let calls =
                algebra.find_all(start, Features::TRIG, |part| Ratio::of(algebra, part).is_some());
            calls.iter().map(|&call| algebra.args(call)[0]).collect()
        });
        angles.contains(&angle)
    }

    fn call_penalty(&mut self, call: Id, func: Func) -> u32 {
        let typed = self.presenter.typed;
        let is_other_base = |func: Func| func.row().family == Family::Logarithm && func != Func::Ln;
        let mut penalty = match self.familiar.has(func) || typed.functions.has(func) {
            true => 0,
            // A logarithm to another base is never brought in unasked.
            false if is_other_base(func) => {
                let has_one = Func::ALL
                    .iter()
                    .any(|&other| is_other_base(other) && typed.functions.has(other));
                if has_one { NEW_FUNCTION } else { FAULT }
            }
            false if func == Func::Sign && !self.algebra.has(self.start, Features::MAGNITUDE) => {
                NEW_SIGN
            }
            false => NEW_FUNCTION,
        };
        if let Some(Ratio { angle, .. }) = Ratio::of(self.algebra, call)
            && !typed.angles.contains(&angle)
            && !self.algebra.args(angle).is_empty()
            && !self.is_familiar_angle(angle)
        {
            penalty += if self.holds_fraction(angle) { NEW_PART_ANGLE } else { NEW_ANGLE };
            if self.algebra.is_sum(angle) {
                penalty += NEW_ANGLE_SYMBOL * (self.algebra.size(angle) - 1);
            }
        }
        penalty
    }
}
