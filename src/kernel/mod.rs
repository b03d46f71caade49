//! Work, numbers, polynomials and expressions. Nothing here knows of calculus or of text.

pub mod expr;
pub mod number;
pub mod poly;
pub mod work;
