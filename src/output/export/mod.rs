//! Expressions as program code and as Graphviz graphs.

mod coder;
mod dot;
mod language;
mod program;
mod stable;

pub use dot::dot_graph;
pub use language::Language;
pub use program::{program, with_seams};
