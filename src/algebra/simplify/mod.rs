//! The simplifier. It puts an expression in a few forms, scores each, and writes out the winner.
//! It keeps no record of how it got there: `steps` finds a teacher's way to the same answer.

mod brackets;
mod cost;
mod expand;
mod forms;
mod kernels;
mod polish;
mod trig;
mod zero;

use rustc_hash::FxHashMap;

pub use cost::{has_nested_fraction, numeric_content};
pub use forms::transcendental_part;
pub use zero::{exact_signs, is_zero};

use crate::algebra::context::{Facts, Given, Need};
use crate::algebra::exact::{Algebra, Order, Presenter, Typed};
use crate::algebra::laws::functions_in;
use crate::kernel::expr::{Fault, Funcs, Id, Outcome, Undefined, optional};
use crate::kernel::number::Signs;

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

impl Goal {
    pub const FULL: Goal = Goal::Simplify(Level::Full);

    pub fn level(self) -> Level {
        match self {
            Goal::Simplify(level) | Goal::Compact(level) => level,
            Goal::Expand | Goal::Factor => Level::Full,
        }
    }
}

/// A written expression that has a value somewhere, as far as algebra can tell.
#[derive(Debug)]
pub struct Subject {
    pub written: Id,
    pub typed: Typed,
}

impl Subject {
    pub fn new(algebra: &mut Algebra, written: Id) -> Outcome<Subject> {
        let typed = Typed::of(algebra, written)?;
        for &(part, divisor) in &typed.divisors {
            let may_be_zero = zero::probe(algebra, &Facts::default(), divisor)
                .is_some_and(|signs| signs.contains(Signs::ZERO));
            if may_be_zero && is_zero(algebra, &Given::new(divisor, Need::Value), divisor)? {
                return Err(Fault::Undefined { part: Some(part), why: Undefined::DivisionByZero });
            }
        }
        Ok(Subject { written, typed })
    }

    /// Rewrites an expression that came from this one, and writes it in the same manner.
    pub fn rewrite(&self, algebra: &mut Algebra, given: &Given, id: Id, goal: Goal) -> Outcome<Id> {
        if goal.level() == Level::None {
            return Ok(id);
        }
        let canonical = algebra.tidy(id)?;
        let mut presenter = Presenter::for_one(&self.typed);
        let is_finished = self.typed.is_polynomial && algebra.is_expanded_polynomial(canonical);
        let reached = match goal {
            Goal::Expand => expand::everywhere(algebra, given, canonical)?,
            Goal::Factor => algebra.factor(canonical)?,
            _ if is_finished => canonical,
            Goal::Compact(Level::Full) => {
                let best =
                    Simplifier::new(algebra, given, &self.typed, canonical).run(canonical)?;
                // Beyond the simplifier's budget, the brackets of each order would nest in the next.
                let is_unsimplified = best == canonical && algebra.size(best) > LARGEST_NESTED;
                let fraction = if is_unsimplified { algebra.together(best)? } else { best };
                if algebra.size(fraction) < algebra.size(best) { fraction } else { best }
            }
            Goal::Simplify(Level::Full) => {
                Simplifier::new(algebra, given, &self.typed, canonical).run(canonical)?
            }
            Goal::Compact(_) => expand::if_compact(algebra, canonical)?,
            Goal::Simplify(_) => canonical,
        };
        // `1 - x` is not turned into the longer `-x + 1`.
        let is_as_typed = matches!(goal, Goal::Simplify(_))
            && id == self.written
            && algebra.args(id).len() == 2
            && presenter.present(algebra, reached) == id;
        let order = if goal == Goal::Expand { Order::FallingDegree } else { Order::Shortest };
        Ok(if is_as_typed { id } else { presenter.whole(algebra, reached, order) })
    }
}

/// The best canonical form of a canonical expression, with no regard for how anything was typed.
pub fn simplest(algebra: &mut Algebra, given: &Given, canonical: Id) -> Outcome<Id> {
    let typed = Typed::default();
    Simplifier::new(algebra, given, &typed, canonical).run(canonical)
}

/// An expression in either style, simplified and written out.
pub fn simplified(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    let canonical = algebra.tidy(id)?;
    let best = simplest(algebra, &Given::new(id, Need::Value), canonical)?;
    Ok(algebra.written(best))
}

/// The work that any expression may have, and more for each of its symbols. When it runs out, the
/// best form so far is the answer.
const BUDGET: u64 = 60_000;
const BUDGET_PER_SYMBOL: u64 = 200;
const LARGEST_BUDGET: u64 = 2_000_000;
const LARGEST_NESTED: u32 = 200;

/// The choice of one answer.
struct Simplifier<'a> {
    algebra: &'a mut Algebra,
    given: &'a Given,
    presenter: Presenter<'a>,
    /// The functions that the problem or its raw answer has. Others cost a little more.
    familiar: Funcs,
    /// The raw answer, whose angles are familiar too.
    start: Id,
    penalties: FxHashMap<Id, u32>,
    chosen: FxHashMap<(Stage, Id), Id>,
}

/// A choice that is remembered, because forms share their parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
enum Stage {
    Best,
    Kernel,
    Arranged,
    Bracket,
    Polished,
}

impl<'a> Simplifier<'a> {
    fn new(algebra: &'a mut Algebra, given: &'a Given, typed: &'a Typed, start: Id) -> Self {
        let presenter = Presenter::new(typed);
        let familiar = functions_in(algebra, start);
        let (penalties, chosen) = Default::default();
        Simplifier { algebra, given, presenter, familiar, start, penalties, chosen }
    }

    fn run(&mut self, canonical: Id) -> Outcome<Id> {
        let size = u64::from(self.algebra.size(canonical));
        let budget =
            self.algebra.meter.open_budget((BUDGET + BUDGET_PER_SYMBOL * size).min(LARGEST_BUDGET));
        let best = self.best(canonical);
        self.algebra.meter.close_budget(budget);
        Ok(optional(best)?.unwrap_or(canonical))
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
