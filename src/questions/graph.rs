//! The graph of backpropagation, with its numbers.

use crate::kernel::expr::Id;
use crate::kernel::number::Decimal;

/// A number as a float, and as a decimal too if it is beyond their range.
#[derive(Clone, Debug, Default)]
pub struct Figure {
    pub value: f64,
    pub beyond: Option<Decimal>,
}

/// How a node depends on one of its inputs.
#[derive(Clone, Debug)]
pub struct Local {
    /// The input's place in the list of nodes.
    pub input: usize,
    pub formula: Id,
    pub value: Figure,
    /// The node's adjoint times the value.
    pub passed: Figure,
}

#[derive(Clone, Debug)]
pub struct GraphNode {
    /// A variable: an input's own name, or `v1`, `v2`, ...
    pub name: Id,
    /// In terms of earlier nodes. An input has none.
    pub formula: Option<Id>,
    pub value: Figure,
    pub locals: Vec<Local>,
    pub adjoint: Figure,
    /// What each later node added to the adjoint.
    pub contributions: Vec<Figure>,
}

#[derive(Clone, Debug)]
pub struct Partial {
    pub var: Id,
    pub reverse: Figure,
    /// Two checks.
    pub forward: f64,
    pub finite: f64,
}

#[derive(Clone, Debug)]
pub struct Backprop {
    /// Inputs first, and the result last.
    pub nodes: Vec<GraphNode>,
    pub gradient: Vec<Partial>,
}
