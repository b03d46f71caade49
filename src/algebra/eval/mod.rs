//! Numerical values. There is one walk over an expression, for any kind of number: floats to look,
//! intervals to bound a stretch, and balls to be certain.

mod balls;
mod floats;
mod intervals;
mod narrow;
mod settle;
mod walk;

pub use balls::ball_at;
pub use floats::float_at;
pub use intervals::{Bounds, Intervals, bounds_over, enclosure};
pub use settle::{Approximation, Effort, settle, signs_of};
pub use walk::{Arithmetic, Evaluator};
