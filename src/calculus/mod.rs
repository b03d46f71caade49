//! Derivatives, and what is built from them. The rules act on the expression as it was written,
//! so a quotient gets the quotient rule; the rewriter then simplifies their raw output.

mod gradient;
mod implicit;
mod leibniz;
mod neaten;
mod points;
mod resolve;
mod rules;
mod series;
mod steps;
mod tree;

pub use gradient::gradient;
pub use implicit::{Equation, implicit};
pub use points::{Point, guards, has_value, value_at};
pub use resolve::{derivative, resolve, simplify};
pub use rules::{Case, Differentiator, rules};
pub use series::{Singular, tangent, taylor};
pub use tree::{Tree, derivative_tree, structure_tree};
