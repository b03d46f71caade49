//! The ways a computation stops early.

use super::{Func, Id};
use crate::kernel::work::Stop;

#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
pub enum Limit {
    #[error("the line is longer than the limit of 16 MB")]
    Line,
    #[error(
        "the expression is nested deeper than the limit of 1,000 levels, or 4,000 through names"
    )]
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
    /// A function of whole numbers was to be differentiated.
    OnlyWhole,
    /// The place in question is outside its domain.
    OutOfReach,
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
    /// A sign could not be told. `on` is the canonical expression in letters that has it, if
    /// knowing more about those would settle it.
    Undecided {
        on: Option<Id>,
    },
    /// More precision, or more terms, might tell.
    Imprecise,
}

pub type Outcome<T> = Result<T, Fault>;

pub const UNDECIDED: Fault = Fault::Undecided { on: None };
pub const NO_VALUE: Fault = Fault::Undefined { part: None, why: Undefined::OutOfReach };

/// The result of a search for a prettier form, which may just stop. Never for what is claimed.
pub fn optional<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    Ok(defined(decided(outcome))?.flatten())
}

/// The result, or nothing if it could not be told, which the caller has to report as a doubt.
pub fn decided<T>(outcome: Outcome<T>) -> Outcome<Option<T>> {
    match outcome {
        Err(Fault::Undecided { .. } | Fault::Imprecise | Fault::OutOfBudget) => Ok(None),
        other => other.map(Some),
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
