//! Numbers from expressions: high precision, comparison by sampling, backpropagation and curves.

mod backprop;
mod curves;
mod equality;
mod precise;
mod samples;

pub use backprop::{Backprop, GraphNode, backprop};
pub use curves::{Bounds, Plot, Sample};
pub use equality::{Comparison, Counterexample, Side, Verdict, compare};
pub use precise::decimal;
pub use samples::{SamplePoint, float_at, sample_points};
