//! The commands that are no questions, and the table of them all.

mod explain;
mod explore;
mod export;
mod help;
mod manage;
mod paths;
mod plot;
mod rule_book;
mod subjects;
mod table;
mod teaching;

pub use help::help_topics;
pub use table::{Completes, abouts, commands, is_command, run};
