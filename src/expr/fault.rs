//! The ways a computation stops early, and the meter that makes sure it does.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Id;

/// The limits that the manual promises.
pub mod limits {
    pub const LINE_BYTES: usize = 16 << 20;
    pub const PRINTED_BYTES: usize = 16 << 20;
    pub const NESTING: usize = 1000;
    pub const ORDER: usize = 1000;
    pub const POWER_DIGITS: usize = 100_000;
    /// A unit is about one node built or one term visited.
    pub const WORK: u64 = 24_000_000;
    /// Long lines earn more work, so that a job that is merely big is not refused.
    pub const WORK_PER_INPUT_BYTE: u64 = 40;
}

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
    OutsideDomain(super::Func),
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
    /// A search has used its share of work, and keeps the best form it has.
    OutOfBudget,
}

pub type Outcome<T> = Result<T, Fault>;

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

/// Counts work rather than time, so that the same line always gets the same answer.
#[derive(Clone, Debug)]
pub struct Meter {
    used: u64,
    limit: u64,
    budget_end: u64,
    cancel: Arc<AtomicBool>,
}

impl Default for Meter {
    fn default() -> Meter {
        Meter { used: 0, limit: limits::WORK, budget_end: u64::MAX, cancel: Arc::default() }
    }
}

impl Meter {
    pub fn restart(&mut self) {
        self.used = 0;
        self.limit = limits::WORK;
        self.budget_end = u64::MAX;
    }

    pub fn cancel_flag(&self) -> &Arc<AtomicBool> {
        &self.cancel
    }

    pub fn allow_input(&mut self, bytes: usize) {
        self.limit += bytes as u64 * limits::WORK_PER_INPUT_BYTE;
    }

    /// Counts work in code that cannot stop; the next `spend` notices it.
    pub fn record(&mut self, work: u64) {
        self.used = self.used.saturating_add(work);
    }

    /// Asks for work before doing it. Work that is refused is not counted.
    #[inline]
    pub fn spend(&mut self, work: u64) -> Outcome<()> {
        let used = self.used.saturating_add(work);
        if self.cancel.load(Ordering::Relaxed) {
            Err(Fault::Cancelled)
        } else if used > self.budget_end {
            Err(Fault::OutOfBudget)
        } else if used > self.limit {
            Err(Limit::Work.into())
        } else {
            self.used = used;
            Ok(())
        }
    }

    /// Opens a budget inside the current one, and returns what `close_budget` needs. Optional work
    /// stops at half the line's limit, so that it never causes a refusal.
    pub fn open_budget(&mut self, work: u64) -> u64 {
        let outer = self.budget_end;
        self.budget_end = outer.min(self.used.saturating_add(work)).min(self.limit / 2);
        outer
    }

    pub fn close_budget(&mut self, outer: u64) {
        self.budget_end = outer;
    }

    pub fn is_out_of_budget(&self) -> bool {
        self.used >= self.budget_end
    }
}
