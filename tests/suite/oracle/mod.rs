//! An independent judge of answers. It shares no code with the program: it has its own parser, and
//! differentiates with dual numbers whose rounding error is tracked.

mod approximate;
mod dual;
mod formula;

pub use approximate::{Approximate, NoValue};
pub use dual::Point;
pub use formula::Formula;

/// Why `answer` is not `expected` at a point, if it provably is not.
pub fn mismatch(expected: Approximate, answer: &Formula, point: Point) -> Option<String> {
    match answer.value(point) {
        Ok(found) if found.differs_from(expected) => {
            Some(format!("is {} at {point:?}, not {}", found.value, expected.value))
        }
        Err(NoValue::Undefined) => Some(format!("has no value at {point:?}")),
        Ok(_) | Err(NoValue::Unsure) => None,
    }
}
