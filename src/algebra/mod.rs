//! Values, canonical forms, the context, rules, and simplifying.

pub mod context;
pub mod eval;
pub mod exact;
pub mod laws;
pub mod rules;
pub mod simplify;
