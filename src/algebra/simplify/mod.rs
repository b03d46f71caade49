//! The simplifier. It puts an expression in a few forms, scores each, and writes out the winner.
//! It keeps no record of how it got there: `steps` finds a teacher's way to the same answer.

mod brackets;
mod cost;
mod expand;
mod forms;
mod kernels;
mod numbers;
mod polish;
mod signs;
mod subject;
mod trig;
mod zero;

use rustc_hash::{FxHashMap, FxHashSet};

use super::context::Context;
use super::laws::whole::with_whole_numbers;
use crate::algebra::context::Need;
use crate::algebra::exact::{Algebra, Presenter, Typed};
use crate::algebra::laws::functions_in;
use crate::kernel::expr::{Funcs, Id, Outcome, optional};
use crate::kernel::work::{Budgeted, Meter};

pub use cost::{has_nested_fraction, numeric_content};
pub use forms::transcendental_part;
pub use numbers::{exact_signs, vanishes_with};
pub use signs::{Within, order_in, sign_in};
pub use subject::{Goal, Level, Subject};
pub use zero::is_zero;

/// The best canonical form of a canonical expression, with no regard for how anything was typed.
pub fn simplest(algebra: &mut Algebra, context: &Context, canonical: Id) -> Outcome<Id> {
    let typed = Typed::default();
    Simplifier::new(algebra, context, &typed, canonical).run(canonical)
}

/// An expression in either style, simplified and written out.
pub fn simplified(algebra: &mut Algebra, context: &Context, id: Id) -> Outcome<Id> {
    let canonical = algebra.tidy(id)?;
    let best = simplest(algebra, &context.needing(id, Need::Value), canonical)?;
    Ok(algebra.written(best))
}

/// The work that any expression may have, and more for each of its symbols. When it runs out, the
/// best form so far is the answer.
const BUDGET: u64 = 60_000;
const BUDGET_PER_SYMBOL: u64 = 200;
const LARGEST_BUDGET: u64 = 2_000_000;

/// The choice of one answer.
struct Simplifier<'a> {
    algebra: &'a mut Algebra,
    context: &'a Context,
    presenter: Presenter<'a>,
    /// The functions that the problem or its raw answer has. Others cost a little more.
    familiar: Funcs,
    /// The raw answer, whose angles are familiar too.
    start: Id,
    /// Those angles, once they have been needed.
    familiar_angles: Option<FxHashSet<Id>>,
    penalties: FxHashMap<Id, u32>,
    chosen: FxHashMap<(Stage, Id), Id>,
}

/// A choice that is remembered, because forms share their parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Stage {
    Best,
    Kernel,
    Arrangement,
    Fraction,
    Bracket,
    Calls,
}

impl<'a> Simplifier<'a> {
    fn new(algebra: &'a mut Algebra, context: &'a Context, typed: &'a Typed, start: Id) -> Self {
        let presenter = Presenter::new(typed);
        let familiar = functions_in(algebra, start);
        let (penalties, chosen) = Default::default();
        Simplifier {
            algebra,
            context,
            presenter,
            familiar,
            start,
            familiar_angles: None,
            penalties,
            chosen,
        }
    }

    fn run(&mut self, canonical: Id) -> Outcome<Id> {
        let context = self.context;
        let canonical = match context.assumptions() {
            [] => canonical,
            _ => self.algebra.rewrite_up(canonical, |algebra, part| {
                with_whole_numbers(algebra, context, part)
            })?,
        };
        let size = u64::from(self.algebra.size(canonical));
        let budget = (BUDGET + BUDGET_PER_SYMBOL * size).min(LARGEST_BUDGET);
        let best = self.within_budget(budget, |simplifier| simplifier.best_form(canonical));
        let best = optional(best)?.unwrap_or(canonical);
        let lowest =
            self.within_budget(BUDGET, |simplifier| simplifier.without_hidden_factor(best));
        Ok(optional(lowest)?.unwrap_or(best))
    }

    fn remembered(
        &mut self,
        stage: Stage,
        id: Id,
        choose: fn(&mut Self, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        if self.algebra.args(id).is_empty() {
            return Ok(id);
        } else if let Some(&chosen) = self.chosen.get(&(stage, id)) {
            return Ok(chosen);
        }
        // A choice that comes back to its own question takes the expression as it is.
        self.chosen.insert((stage, id), id);
        let chosen = choose(self, id)?;
        self.chosen.insert((stage, id), chosen);
        Ok(chosen)
    }

    /// Takes another form if there is one and it costs less. An earlier form wins a tie.
    fn offer(&mut self, best: &mut Id, form: impl FnOnce(&mut Self) -> Outcome<Id>) -> Outcome<()> {
        if let Some(form) = optional(form(self))?
            && form != *best
            && (self.algebra.size(form) <= 2 * self.algebra.size(*best) + 4
                || self.has_fault(*best))
            && self.cost(form) < self.cost(*best)
        {
            *best = form;
        }
        Ok(())
    }

    /// A node with each child changed.
    fn map_parts(
        &mut self,
        id: Id,
        mut change: impl FnMut(&mut Self, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        let mut parts = self.algebra.parts(id);
        self.algebra.meter.spend(1)?;
        for part in &mut parts {
            *part = change(self, *part)?;
        }
        self.algebra.recombine(id, &parts)
    }
}

impl Budgeted for Simplifier<'_> {
    fn meter(&self) -> &Meter {
        &self.algebra.meter
    }
}
