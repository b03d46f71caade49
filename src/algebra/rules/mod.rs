//! Rules, the matcher that applies those that are patterns, and derivations made of them.

mod derivation;
mod identities;
mod identity;
mod method;
mod pattern;
mod rule;

pub use derivation::{Derivation, Line, Notation, Step, end_at};
pub use identities::{HALF_ANGLE, Usage, built_in, built_in_rules, with_functions};
pub use identity::{Identity, Rewrite};
pub use rule::{Chapter, Rule};

pub use method::{Method, Methods};

pub(crate) use rule::rule_book;
