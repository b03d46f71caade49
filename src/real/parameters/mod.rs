//! Problems with letters besides their variable. Roots are found as formulas. The letters' values
//! are then split into cells, in each of which those roots keep their order, so that one number
//! from a cell shows what holds throughout it.

mod cases;
mod cell;
mod formulas;
mod linear;
mod marks;
mod points;
mod roots;

pub use cases::{Merged, Resolved, Signature, Verdicts, merge, without_implied};
pub use cell::{Cell, Splitter, is_possible};
pub use formulas::{Conditional, Parametric, solve_with_parameters};
pub use linear::{Determined, by_determinants};
pub use marks::{Marks, Survey};
pub use points::isolated_points;
