//! Exact algebra: the canonical form, rational functions over kernels, and the way back to the
//! written form.
//!
//! A *kernel* is a part that is not a sum, a product or a whole power: a variable, a call, a root
//! or an exponential. Nothing here knows about the signs of variables, so every result is right
//! wherever its input has a value.

mod canonical;
mod fractions;
mod polynomials;
mod present;
mod ring;
mod typed;

use std::ops::{Deref, DerefMut};

use rustc_hash::FxHashMap;

use crate::kernel::expr::{Arena, Id, Ids, Memo, Outcome, Stored, optional};
use crate::kernel::work::{Budgeted, Meter};
use crate::language::syntax::read_builtin;

pub use fractions::Quotient;
pub use present::{Order, Presenter};
pub use ring::{Ring, Roots};
pub use typed::Typed;

/// An arena, and results that depend on nothing but their arguments. Its own methods take and give
/// canonical expressions; those of the arena, reached through it, build nodes as they are told.
#[derive(Debug, Default)]
pub struct Algebra {
    pub arena: Arena,
    /// How many digits the decimals of this line show.
    pub digits: usize,
    tidied: Memo,
    results: FxHashMap<(Operation, Id), Id>,
    /// Pairs of sums that have no factor in common.
    coprime: rustc_hash::FxHashSet<[Id; 2]>,
    formulas: FxHashMap<&'static str, Stored>,
    counter: Option<Id>,
}

/// Work whose result is kept, because the forms of one answer share their parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Operation {
    Together,
    Primitive,
    Expand(Roots),
    Factor,
}

/// The letters of a built-in formula, in the order in which their values are given.
const LETTERS: [&str; 4] = ["u", "v", "w", "z"];

impl Algebra {
    /// Forgets every expression, so that no line can affect the next.
    pub fn clear(&mut self) {
        self.arena.clear();
        self.arena.meter.restart();
        self.tidied.clear();
        if !self.results.is_empty() {
            self.results = FxHashMap::default();
        }
        if !self.coprime.is_empty() {
            self.coprime = Default::default();
        }
        self.counter = None;
    }

    /// The same expressions, for work that goes on after the line.
    pub fn copy(&self) -> Algebra {
        Algebra { arena: self.arena.clone(), digits: self.digits, ..Algebra::default() }
    }

    /// The whole number that counts periods in this line's answers: a letter that it has not used.
    pub fn counter(&mut self) -> Id {
        let is_free = |name: &&str| self.arena.find_variable(name).is_none();
        let name = ["k", "n", "m", "j"].into_iter().find(is_free).unwrap_or("k_0");
        let counter = self.counter.unwrap_or_else(|| self.arena.variable(name));
        *self.counter.insert(counter)
    }

    fn remembered(
        &mut self,
        operation: Operation,
        id: Id,
        work: impl FnOnce(&mut Algebra) -> Outcome<Id>,
    ) -> Outcome<Id> {
        if let Some(&known) = self.results.get(&(operation, id)) {
            return Ok(known);
        }
        let result = work(self)?;
        self.results.insert((operation, id), result);
        Ok(result)
    }

    /// A built-in formula as it is written, with values for its letters.
    pub fn instantiate(&mut self, formula: &'static str, values: &[Id]) -> Id {
        let template = self.formulas.entry(formula).or_insert_with(|| {
            let mut scratch = Arena::default();
            let id = read_builtin(&mut scratch, formula);
            let letters = LETTERS.map(|letter| scratch.variable(letter));
            Stored::capture_over(&scratch, id, &letters)
        });
        template.restore_over(&mut self.arena, values)
    }

    /// The canonical form of a built-in formula with values for its letters.
    pub fn fill(&mut self, formula: &'static str, values: &[Id]) -> Outcome<Id> {
        let written = self.instantiate(formula, values);
        self.tidy(written)
    }

    /// The canonical form with some parts replaced.
    pub fn put(&mut self, id: Id, replacements: &[(Id, Id)]) -> Outcome<Id> {
        let replaced = self.substitute(id, replacements);
        self.tidy(replaced)
    }

    /// A node with each child changed, in canonical form.
    pub fn map_parts(
        &mut self,
        id: Id,
        mut change: impl FnMut(&mut Algebra, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        let parts = self.parts(id).into_iter().map(|part| change(self, part));
        let parts: Ids = parts.collect::<Outcome<_>>()?;
        self.recombine(id, &parts)
    }

    /// Rewrites a canonical expression from its leaves up. `change` sees each distinct node once,
    /// with its children already rewritten.
    pub fn rewrite_up(
        &mut self,
        root: Id,
        mut change: impl FnMut(&mut Algebra, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        let mut done: FxHashMap<Id, Id> = FxHashMap::default();
        for id in self.post_order(&[root]) {
            let rebuilt = self.map_parts(id, |_, part| Ok(done[&part]))?;
            done.insert(id, change(self, rebuilt)?);
        }
        Ok(done[&root])
    }

    /// Runs work that may be done without, within a budget.
    pub fn attempt<T>(
        &mut self,
        work: u64,
        job: impl FnOnce(&mut Algebra) -> Outcome<T>,
    ) -> Outcome<Option<T>> {
        optional(self.within_budget(work, job))
    }

    /// A variable that nobody can type, for a calculation's own use.
    pub fn dummy(&mut self, purpose: &str) -> Id {
        self.variable(&format!("\u{10ffff}{purpose}"))
    }
}

impl Budgeted for Algebra {
    fn meter(&self) -> &Meter {
        &self.meter
    }
}

impl Deref for Algebra {
    type Target = Arena;

    #[inline(always)]
    fn deref(&self) -> &Arena {
        &self.arena
    }
}

impl DerefMut for Algebra {
    #[inline(always)]
    fn deref_mut(&mut self) -> &mut Arena {
        &mut self.arena
    }
}
