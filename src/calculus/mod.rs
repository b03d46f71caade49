//! The derivative rules, and the search for a teacher's steps.

pub mod derivative;
pub mod nth;
pub mod steps;
