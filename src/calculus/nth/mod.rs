//! The nth derivative as a formula in `n`. A pattern proposes it, and induction proves it.

mod fractions;
mod induction;
mod patterns;

pub use induction::{is_inductive, without_phases};
pub use patterns::{Pattern, pattern};
