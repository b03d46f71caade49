//! Equations and inequalities over the reals. Roots are isolated first and named afterwards. The
//! line is then cut at every root and break, and one sample in each piece gives its sign.

pub mod book;
mod cells;
mod chart;
mod comparison;
mod consequence;
mod describe;
mod equality;
mod exact;
mod examiner;
mod explain;
mod isolate;
mod moves;
mod neat;
mod norm;

mod period;
mod point;
mod real;
mod reduce;
mod samples;
mod sets;
mod solver;
mod systems;
mod tables;
mod transform;
mod zeros;

pub use cells::{OTHER_POINTS, Wanted, Witness, witnesses};
pub use chart::{Chart, Place};
pub use comparison::{Comparison, Region, Verdict};
pub use describe::{Describer, infinity, position, tuple};
pub use equality::{compare, with_stand_ins};
pub use explain::{
    bisection, equation_methods, equation_rule, explain_domain, explain_equation,
    explain_statement, explain_zeros, needs, sign_change,
};
pub use moves::Move;
pub use neat::neat_number;
pub use period::period_of;
pub use point::{Coordinates, Part, Point, Set, Stretch, coordinates_of};
pub use real::{Real, Window};
pub use reduce::{InUnit, Reducer, factored};
pub use sets::{differences, domain_of, scattered_powers, solve};
pub use solver::{Height, Solver, Told};
pub use systems::{Solutions, System, compare_points, insert_point};
pub use tables::{SignTable, changes_at, sign_table, signed_parts};
