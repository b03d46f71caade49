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
//! text → language → shell → questions → Answer → output → terminal or JSON
//! ```
//!
//! Imports run one way. The manual's page `code` has their order, says what each module is for, and
//! how to add to it.

mod algebra;
mod calculus;
mod kernel;
mod language;
mod output;
mod picture;
mod questions;
mod real;
mod shell;
#[cfg(test)]
#[path = "../tests/tables/mod.rs"]
mod table_tests;
mod tutor;

pub use shell::cli::run_command_line;
pub use shell::session::{Reply, Session};
