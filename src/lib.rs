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
//! text → syntax → workspace → calculus, rewrite → Answer → render → terminal or JSON
//! ```
//!
//! Each module imports only those before it in this list: `expr`, `notation`, `syntax`, `poly`,
//! `rewrite`, `calculus`, `numeric`, `export`, `teach`, `workspace`, `render`, `session`, `console`,
//! `repl`, `cli`. The manual's page `code` says what each is for and how to add to it.

mod calculus;
mod cli;
mod console;
mod export;
mod expr;
mod notation;
mod numeric;
mod poly;
mod render;
mod repl;
mod rewrite;
mod session;
mod syntax;
#[cfg(test)]
mod table_tests;
mod teach;
mod workspace;

pub use cli::run_command_line;
pub use session::{Reply, Session};
