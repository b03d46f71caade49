//! An expression as it was typed, and the goals to which it can be rewritten.

use super::zero::is_zero;
use super::{Simplifier, expand};
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::{Algebra, Order, Presenter, Typed};
use crate::kernel::expr::{Fault, Features, Id, Outcome, Undefined};
use crate::kernel::number::{Signs, Truth};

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
    /// The same without a search for the best form, where many orders are still to come.
    Gather,
    Expand,
    Factor,
}

impl Goal {
    pub const FULL: Goal = Goal::Simplify(Level::Full);

    pub fn level(self) -> Level {
        match self {
            Goal::Simplify(level) | Goal::Compact(level) => level,
            Goal::Gather => Level::Basic,
            Goal::Expand | Goal::Factor => Level::Full,
        }
    }
}

/// A written expression that has a value somewhere, as far as algebra can tell.
#[derive(Debug)]
pub struct Subject {
    pub written: Id,
    pub typed: Typed,
    pub context: Context,
}

impl Subject {
    pub fn new(algebra: &mut Algebra, context: &Context, written: Id) -> Outcome<Subject> {
        let typed = Typed::of(algebra, written)?;
        for &(part, divisor) in &typed.divisors {
            let probed = Context::default().probe(algebra, divisor)?;
            if probed.is_some_and(|signs| signs.contains(Signs::ZERO))
                && is_zero(algebra, &context.needing(divisor, Need::Value), divisor)? == Truth::Yes
            {
                return Err(Fault::Undefined { part: Some(part), why: Undefined::DivisionByZero });
            }
        }
        Ok(Subject { written, typed, context: context.clone() })
    }

    /// Rewrites the subject itself.
    pub fn rewritten(&self, algebra: &mut Algebra, goal: Goal) -> Outcome<Id> {
        self.rewrite(algebra, &self.context.needing(self.written, Need::Value), self.written, goal)
    }

    /// Rewrites an expression that came from this one, and writes it in the same manner.
    pub fn rewrite(
        &self,
        algebra: &mut Algebra,
        context: &Context,
        id: Id,
        goal: Goal,
    ) -> Outcome<Id> {
        if goal.level() == Level::None {
            return Ok(id);
        }
        let canonical = algebra.tidy(id)?;
        let mut presenter = Presenter::for_one(&self.typed);
        let is_finished = self.typed.is_polynomial && algebra.is_expanded_polynomial(canonical);
        let reached = match goal {
            Goal::Expand => expand::everywhere(algebra, context, canonical)?,
            Goal::Factor => algebra.factor(canonical)?,
            _ if is_finished => canonical,
            Goal::Compact(Level::Full) => {
                let best =
                    Simplifier::new(algebra, context, &self.typed, canonical).run(canonical)?;
                // Beyond the simplifier's budget, the brackets of each order would nest in the next.
                let is_unsimplified = best == canonical && algebra.size(best) > LARGEST_NESTED;
                let fraction = if is_unsimplified { algebra.together(best)? } else { best };
                if algebra.size(fraction) < algebra.size(best) { fraction } else { best }
            }
            Goal::Simplify(Level::Full) => {
                Simplifier::new(algebra, context, &self.typed, canonical).run(canonical)?
            }
            Goal::Gather => {
                let spread = expand::if_compact(algebra, canonical)?;
                let fraction = match algebra.has(spread, Features::DIVISION) {
                    true => algebra.together(spread)?,
                    false => spread,
                };
                std::cmp::min_by_key(fraction, spread, |&form| algebra.size(form))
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

const LARGEST_NESTED: u32 = 200;
