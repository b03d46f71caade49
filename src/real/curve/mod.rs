//! What a function does: its shape along a line, and its greatest and least values.

mod bounds;
mod breaks;
mod extrema;
mod matrices;
mod regions;
mod shape;
mod symmetry;

pub use breaks::{Breaks, Flaw, Junction, Quality, breaks_at, breaks_on_line, formulas_beside};
pub use extrema::{Candidate, Extrema, Extreme, Sites, best, compared, extrema_on_line, extreme};
pub use matrices::{choices, determinant, partial_slopes};
pub use regions::extrema_in_region;
pub use shape::{Critical, Curve, Joint, Kink, Turn};
pub use symmetry::{asymptote, is_invariant, least_period};
