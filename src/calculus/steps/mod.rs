//! Steps as they go on a blackboard. The answer is known beforehand. The derivative rules are
//! applied at a teacher's pace, and then a teacher's moves are searched for a short way to it.
//!
//! Everything here works on written expressions and keeps their order, so that a line differs
//! from the one before only where its rule acted.

mod assumptions;
mod board;
pub mod book;
mod derive;
mod factoring;
mod fractions;
mod kernels;
mod leaps;
mod methods;
mod moves;
mod pending;
mod polynomials;
mod prepare;
#[cfg(test)]
#[path = "../../../tests/tables/replay.rs"]
mod replay;
mod route;
mod school;
mod term;

pub use assumptions::lost_conditions;
pub use board::Board;
pub use derive::{derivative_steps, explain_derivative, quantity};
pub use moves::{Application, applications, identity_applications, move_rules};
pub use route::{route, steps_between};
pub use term::{Factor, WrittenTerm};

pub use factoring::factoring_steps;
pub use leaps::{name_rationalising, without_leaps};
pub use methods::{derivative_by, why_not};
