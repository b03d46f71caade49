//! Equations and inequalities over the reals. Roots are isolated first and named afterwards. The
//! line is then cut at every root and break, and one sample in each piece gives its sign.

mod chart;
mod describe;
mod equality;
mod exact;
mod examiner;
mod explain;
mod isolate;
mod parameters;
mod period;
mod point;
mod real;
mod reduce;
mod samples;
mod sets;
mod signs;
mod systems;
mod transform;
mod zeros;

use rustc_hash::FxHashMap;

use crate::algebra::exact::Algebra;
use crate::kernel::expr::Id;
use crate::kernel::work::{Budgeted, Meter};

pub use chart::{Chart, Place};
pub use describe::{Describer, infinity};
pub use equality::{Comparison, Counterexample, Scope, Verdict, compare, with_stand_ins};
pub use explain::{explain_domain, explain_solution, explain_zeros, signed_parts};
pub use parameters::solve_with_parameters;
pub use period::period_of;
pub use point::{Point, Set, Stretch, neat_number};
pub use real::{Real, Window};
pub use samples::{SamplePoint, float_at_point, sample_points};
pub use sets::{Solved, domain_of, solve};
pub use signs::Height;
pub use systems::{Solution, Solutions, explain_system, solve_system};

/// Questions about functions of one variable, within a window.
pub struct Solver<'a> {
    pub algebra: &'a mut Algebra,
    pub var: Id,
    pub window: Window,
    /// How many digits a point's decimal has.
    pub digits: usize,
    /// Where something may have been missed.
    pub doubts: Vec<Window>,
    known_zeros: FxHashMap<Id, Vec<Real>>,
}

impl<'a> Solver<'a> {
    pub fn new(algebra: &'a mut Algebra, var: Id, window: Window, digits: usize) -> Solver<'a> {
        Solver {
            algebra,
            var,
            window,
            digits,
            doubts: Vec::new(),
            known_zeros: FxHashMap::default(),
        }
    }

    fn varies(&self, id: Id) -> bool {
        self.algebra.contains(id, self.var)
    }
}

impl Budgeted for Solver<'_> {
    fn meter(&self) -> &Meter {
        &self.algebra.meter
    }
}
