//! What a course does with derivatives: values, tangents, implicit curves, rates, extrema and
//! sketches. Each job takes a [`Desk`], on which it leaves its steps and its notes.

mod backprop;
mod curve;
mod extrema;
mod implicit;
mod lagrange;
mod newton;
mod rates;
mod resolve;
mod several;
mod slopes;
mod study;
mod summary;
mod taylor;
mod values;

use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::Derivation;
use crate::algebra::simplify::Level;
use crate::kernel::expr::Id;
use crate::language::notation::{Entry, Prose};

pub use backprop::{Backprop, Figure, GraphNode, backprop};
pub use curve::{Critical, Turn};
pub use extrema::{Extrema, Extreme, Location, extrema};
pub use implicit::{ImplicitCurve, implicit, implicit_tangent};
pub use lagrange::constrained_extrema;
pub use newton::{newton, table_of_values};
pub use rates::{
    Rates, directional, inverse_slope, inverse_slope_at_output, parametric, related_rates,
};
pub use resolve::{ONLY_THE_FORMULA, resolve, rewrite};
pub use several::{Stationary, solutions_of, stationary_points};
pub use study::{Study, critical_points, least_period, study};
pub use taylor::{tangent, taylor};
pub use values::{guards, is_regular, value_at, with_givens};

pub struct Desk<'a> {
    pub algebra: &'a mut Algebra,
    pub context: Context,
    pub level: Level,
    /// How many digits a decimal shows.
    pub digits: usize,
    /// Canonical calls of unknown functions, and the written values that they were given.
    pub givens: Vec<(Id, Id)>,
    /// The steps so far, if they were asked for.
    pub steps: Option<Vec<Derivation>>,
    pub notes: Vec<Prose>,
}

/// What a job found, and the same in words.
#[derive(Clone, Debug)]
pub struct Reported<T> {
    pub found: T,
    pub entries: Vec<Entry>,
    /// Nothing can have been missed.
    pub is_complete: bool,
}

impl Desk<'_> {
    pub fn is_explaining(&self) -> bool {
        self.steps.is_some()
    }

    pub fn record(&mut self, derivation: Derivation) {
        if let Some(steps) = &mut self.steps {
            steps.push(derivation);
        }
    }

    /// Does a part of a job whose steps would only be in the way.
    pub fn quietly<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        let steps = self.steps.take();
        let done = work(self);
        self.steps = steps;
        done
    }

    /// The first of some names that an expression does not use.
    fn free_name(&self, names: [&'static str; 3], id: Id) -> &'static str {
        self.algebra.free_name(&names, &[id]).unwrap_or("curve")
    }

    fn free_variable(&mut self, names: [&'static str; 3], id: Id) -> Id {
        let name = self.free_name(names, id);
        self.algebra.variable(name)
    }

    /// `f''(a)`, where `f` names an expression of one variable on the board.
    fn named_at(&mut self, source: Id, order: usize, argument: Id) -> Id {
        let name = self.free_name(["f", "g", "h"], source);
        self.algebra.call_unknown(name, vec![order], &[argument])
    }
}
