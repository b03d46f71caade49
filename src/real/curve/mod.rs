//! What a function does: its shape along a line, and its greatest and least values.

mod bounds;
mod extrema;
mod matrices;
mod regions;
mod shape;
mod symmetry;

pub use extrema::{Extrema, Extreme, Sites, extrema_on_line};
pub use matrices::{choices, determinant, partial_slopes};
pub use regions::extrema_in_region;
pub use shape::{Critical, Curve, Joint, Turn};
pub use symmetry::{asymptote, is_invariant, least_period};
