//! The engine's state, and its one entry point.

use rustc_hash::FxHashSet;

use super::ARITHMETIC;
use super::explain::{Derivation, Step};
use super::facts::Facts;
use super::pattern::Patterns;
use super::present::Presented;
use super::route::Form;
use super::search::{Searched, optional};
use super::tidy::Gate;
use crate::expr::{Arena, Fault, Features, Func, Id, Memo, Node, Outcome, Undefined};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Level {
    #[default]
    Full,
    Basic,
    None,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Simplify(Level),
    /// Simplify a derivative that is to be differentiated again, so that it does not swell.
    Compact(Level),
    Expand,
    Factor,
}

/// What the expression that the user typed says about how to write the answer.
#[derive(Debug, Default)]
pub(super) struct Source {
    pub written: Option<Id>,
    pub has_decimals: bool,
    /// The canonical forms of its sums.
    pub sums: FxHashSet<Id>,
    /// The terms of those that are exponents, with either sign.
    pub exponent_terms: FxHashSet<Id>,
    /// One bit for each function that it uses.
    functions: u64,
    pub is_polynomial: bool,
}

impl Source {
    pub fn uses(&self, func: Func) -> bool {
        self.functions & func.bit() != 0
    }
}

#[derive(Debug, Default)]
pub struct Engine {
    pub arena: Arena,
    pub(super) tidied: Memo,
    pub(super) presented: Presented,
    pub(super) gate: Option<Gate>,
    pub(super) source: Source,
    pub(super) facts: Facts,
    pub(super) searched: Searched,
    pub(super) patterns: Patterns,
    pub(super) is_recording: bool,
}

impl Engine {
    /// Forgets everything but compiled patterns, so that no line can affect the next.
    pub fn clear(&mut self) {
        self.arena.clear();
        self.arena.meter.restart();
        self.tidied.clear();
        self.presented.clear();
        self.gate = None;
        self.source.written = None;
        self.forget_search();
    }

    pub(super) fn forget_search(&mut self) {
        self.facts.clear();
        self.searched.clear();
    }

    /// Takes a written expression as the one being worked on, and fails if a part of it has no
    /// value anywhere, even a part that a later step would drop.
    pub fn adopt(&mut self, written: Id) -> Outcome<()> {
        if self.source.written == Some(written) {
            return Ok(());
        }
        self.presented.clear();
        self.source.written = None;
        self.source.sums.clear();
        self.source.sums.shrink_to(64);
        self.source.exponent_terms = FxHashSet::default();
        self.source.functions = 0;
        self.source.has_decimals = self.arena.has(written, Features::DECIMAL);
        self.inspect(written, written, &mut FxHashSet::default())?;
        self.source.is_polynomial = self.is_typed_expanded(written);
        self.source.written = Some(written);
        Ok(())
    }

    fn inspect(&mut self, id: Id, root: Id, seen: &mut FxHashSet<Id>) -> Outcome<()> {
        let count = self.arena.args(id).len();
        if count == 0 || (self.arena.size(id) > 48 && !seen.insert(id)) {
            return Ok(());
        }
        for place in 0..count {
            self.inspect(self.arena.args(id)[place], root, seen)?;
        }
        match self.arena.node(id) {
            Node::Sum if id != root && count <= 64 => {
                let sum = self.tidy(id)?;
                self.source.sums.insert(sum);
            }
            Node::Pow(_, exponent) if self.arena.is_integer(exponent) => {}
            Node::Div(_, divisor) => self.check_divisor(id, divisor)?,
            Node::Pow(base, exponent) => {
                self.tidy(id)?;
                self.note_exponent(exponent)?;
                if self.arena.rational(exponent).is_some_and(|exponent| exponent.is_negative()) {
                    self.check_divisor(id, base)?;
                }
            }
            Node::Call(func, operand) => {
                self.source.functions |= func.bit();
                self.tidy(id)?;
                if func == Func::Exp {
                    self.note_exponent(operand)?;
                }
            }
            _ => {}
        }
        Ok(())
    }

    fn note_exponent(&mut self, written: Id) -> Outcome<()> {
        if self.arena.is_sum(written) && self.arena.args(written).len() <= 64 {
            let sum = self.tidy(written)?;
            for term in self.arena.terms(sum) {
                let opposite = self.negate(term);
                self.source.exponent_terms.extend([term, opposite]);
            }
        }
        Ok(())
    }

    /// Fails if a divisor is 0 everywhere, also when only algebra shows it. One evaluation at an
    /// arbitrary point clears nearly every divisor.
    fn check_divisor(&mut self, part: Id, divisor: Id) -> Outcome<()> {
        let canonical = self.tidy(divisor)?;
        let mut is_zero = canonical == Id::ZERO;
        if self.arena.has(canonical, Features::SUM) && self.arena.size(canonical) < 400 {
            let somewhere =
                |var| 0.37 + self.arena.name(var).bytes().map(f64::from).sum::<f64>() % 23.0 / 41.0;
            if self.arena.evaluate(canonical, &somewhere).abs() < 1e-7 {
                is_zero = self.is_identically_zero(canonical)?;
            }
        }
        if is_zero {
            Err(Fault::Undefined { part: Some(part), why: Undefined::DivisionByZero })
        } else {
            Ok(())
        }
    }

    /// Whether rewriting turns a canonical expression into 0.
    pub fn is_identically_zero(&mut self, canonical: Id) -> Outcome<bool> {
        Ok(self.shortest(canonical)? == Id::ZERO)
    }

    /// The shortest canonical form found, with no regard for how anything was typed.
    pub fn shortest(&mut self, canonical: Id) -> Outcome<Id> {
        let typed = std::mem::take(&mut self.source.sums);
        let shortest = self.search(canonical, false);
        self.source.sums = typed;
        self.forget_search();
        Ok(shortest?.id)
    }

    fn is_typed_expanded(&self, written: Id) -> bool {
        fn is_monomial(arena: &Arena, id: Id) -> bool {
            match arena.node(id) {
                _ if arena.is_constant(id) => !arena.has(id, Features::SUM | Features::CALL),
                Node::Var => true,
                Node::Pow(base, exponent) => {
                    arena.node(base) == Node::Var && arena.is_integer(exponent)
                }
                Node::Div(top, bottom) => arena.is_constant(bottom) && is_monomial(arena, top),
                Node::Neg(_) | Node::Product => {
                    arena.args(id).iter().all(|&part| is_monomial(arena, part))
                }
                _ => false,
            }
        }
        let is_term = |&term: &Id| self.arena.size(term) < 10_000 && is_monomial(&self.arena, term);
        self.arena.is_sum(written) && self.arena.args(written).iter().all(is_term)
    }

    /// Rewrites a written expression that came from the adopted one. The steps taken are added to
    /// `derivation`; asking for them changes no decision.
    pub fn rewrite(
        &mut self,
        written: Id,
        goal: Goal,
        derivation: Option<&mut Derivation>,
    ) -> Outcome<Id> {
        if let Goal::Simplify(Level::None) | Goal::Compact(Level::None) = goal {
            return Ok(written);
        }
        self.is_recording = derivation.is_some();
        let canonical = self.tidy(written)?;
        let form = self.reach(canonical, goal);
        self.is_recording = false;
        let form = form?;
        // `1 - x` is not turned into the longer `-x + 1`.
        let is_as_typed = matches!(goal, Goal::Simplify(_))
            && self.source.written == Some(written)
            && self.arena.args(written).len() == 2
            && self.present(form.id) == written;
        let answer = if is_as_typed { written } else { self.present_whole(form.id, goal) };
        if let Some(derivation) = derivation {
            // Tidying a rule at a time can meet a part with no value that is gone when done at once.
            if optional(self.explain(written, &form, answer, derivation))?.is_none() {
                derivation.push(&self.arena, Step::new(&ARITHMETIC, answer));
            }
        }
        self.forget_search();
        Ok(answer)
    }

    fn reach(&mut self, canonical: Id, goal: Goal) -> Outcome<Form> {
        match goal {
            Goal::Expand => self.expand_everywhere(canonical),
            Goal::Factor => self.factor_fully(canonical),
            _ if self.source.is_polynomial && self.arena.is_expanded_polynomial(canonical) => {
                Ok(canonical.into())
            }
            Goal::Simplify(Level::Full) => self.search(canonical, false),
            Goal::Compact(Level::Full) => self.search(canonical, true),
            Goal::Compact(_) => self.compact(canonical.into()),
            Goal::Simplify(_) => Ok(canonical.into()),
        }
    }
}
