//! The rewrite-rule engine.
//!
//! A written expression is *tidied* into canonical form, *searched* for a shorter equal form by
//! named moves, and *presented* in written form again. When the engine is recording, the same run
//! is then *explained* as steps.

mod assumptions;
mod engine;
mod explain;
mod facts;
mod moves;
mod pattern;
mod plans;
mod present;
mod route;
mod rule;
mod search;
mod tidy;

pub use assumptions::{Assumption, Relation};
pub use engine::{Engine, Goal, Level};
pub use explain::{Derivation, Implicit, Step};
pub use rule::{Chapter, Condition, Rule};
pub use tidy::rules::ARITHMETIC;

/// Every rule of simplification, in the order of the rule book.
pub fn rules() -> impl Iterator<Item = &'static Rule> {
    tidy::rules::ALL.iter().chain(moves::ALL).copied().chain(moves::IDENTITIES)
}
