//! Derivatives. The rules act on the expression as it was written, so a quotient gets the quotient
//! rule; the simplifier then takes their raw output.

pub mod book;
mod differentiator;
mod gradient;
mod leibniz;
mod level;
mod pieces;

pub use differentiator::{Case, Differentiator, LogTerm, logarithm_terms};
pub use gradient::{derivative, differentiable_form, gradient, slope_of, with_formula};
pub use leibniz::leibniz;
pub use level::by_level_stretches;
