//! The ways a computation stops early.

use super::{Func, Id};
use crate::kernel::work::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("the line is longer than the limit of 16 MB")]
    Line,
    #[error("the expression is nested deeper than the limit of 1,000 levels")]
    Nesting,
    #[error("the order is above the limit of 1,000")]
    Order,
    #[error("the answer would be longer than the limit of 16 MB for one printed expression")]
    Printed,
    #[error("this needs more than the work limit for one line")]
    Work,
}

/// Why a part of an expression has no real value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Undefined {
    DivisionByZero,
    EvenRootOfNegative,
    IrrationalPowerOfNegative,
    OutsideDomain(Func),
    NoCaseHolds,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fault {
    Cancelled,
    Limit(Limit),
    /// `part` is filled in by the innermost caller that knows how the part was written.
    Undefined {
        part: Option<Id>,
        why: Undefined,
    },
    /// Optional work has used its share.
    OutOfBudget,
}

pub type Outcome<T> = Result<T, Fault>;

/// The result of work that may be done without: nothing, if it met a part with no value or used up
/// its budget.
pub fn optional<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Ok(result) => Ok(Some(result)),
        Err(Fault::Undefined { .. } | Fault::OutOfBudget) => Ok(None),
        Err(fault @ (Fault::Cancelled | Fault::Limit(_))) => Err(fault),
    }
}

/// The result, or nothing if a part has no value.
pub fn defined<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(Fault::Undefined { .. }) => Ok(None),
        other => other.map(Some),
    }
}

impl From<Limit> for Fault {
    fn from(limit: Limit) -> Fault {
        Fault::Limit(limit)
    }
}

impl From<Undefined> for Fault {
    fn from(why: Undefined) -> Fault {
        Fault::Undefined { part: None, why }
    }
}

impl From<Stop> for Fault {
    fn from(stop: Stop) -> Fault {
        match stop {
            Stop::Cancelled => Fault::Cancelled,
            Stop::OverLimit => Limit::Work.into(),
            Stop::OutOfBudget => Fault::OutOfBudget,
        }
    }
}
