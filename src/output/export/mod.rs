//! Expressions as program code and as Graphviz graphs.

mod dot;
mod program;
mod stable;

pub use dot::dot_graph;
pub use program::program;
pub use stable::Language;
