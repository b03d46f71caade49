//! Kinds of number: exact rationals, intervals of floats, and balls of any precision.

mod ball;
mod bound;
mod decimal;
mod elementary;
mod interval;
mod power;
mod rational;
mod signs;

pub use ball::{Ball, NoValue, Precision, Reckoned};
pub use decimal::Decimal;
pub use interval::Interval;
pub use power::{Exponent, NegativeBase};
pub use rational::Number;
pub use signs::{Relation, Sign, Signs, Truth};
