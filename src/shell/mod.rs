//! The workspace and its commands, the session around it, the REPL and the flags.

pub mod cli;
pub mod console;
pub mod repl;
mod screens;
pub mod session;
mod waiting;
pub mod workspace;
