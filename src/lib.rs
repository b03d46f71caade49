//! Derivatives, explained one named rule at a time.
//!
//! A [`Session`] takes the same lines as the `gradus` program, and gives a [`Reply`] to each:
//!
//! ```
//! let mut session = gradus::Session::new();
//! assert_eq!(session.run("x^2*y").text(), "x: 2*x*y\ny: x^2\n");
//! assert_eq!(session.run(":simplify (x^2 - 1)/(x - 1)").text(), "x + 1\n");
//! ```
//!
//! # The way a line travels
//!
//! ```text
//! text → syntax → workspace → analysis, simplify, steps → Answer → render → terminal or JSON
//! ```
//!
//! Imports run one way. The manual's page `code` has their order, says what each module is for, and
//! how to add to it.

mod algebra;
mod analysis;
mod calculus;
mod cli;
mod console;
mod domain;
mod eval;
mod export;
mod expr;
mod laws;
mod limits;
mod notation;
mod number;
mod plot;
mod poly;
mod render;
mod repl;
mod rules;
mod session;
mod simplify;
mod solve;
mod steps;
mod syntax;
#[cfg(test)]
mod table_tests;
mod teach;
mod trouble;
mod work;
mod workspace;

pub use cli::run_command_line;
pub use session::{Reply, Session};
