//! The limits on one line, and the meter that enforces them and listens for Ctrl-C.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};

/// The limits that the manual promises.
pub mod limits {
    pub const LINE_BYTES: usize = 16 << 20;
    pub const PRINTED_BYTES: usize = 16 << 20;
    pub const NESTING: usize = 1000;
    /// A chain of as many names may have several levels in each.
    pub const NESTING_BY_NAMES: usize = 4 * NESTING;
    pub const ORDER: usize = 1000;
    pub const POWER_DIGITS: usize = 100_000;
    pub const DECIMAL_DIGITS: usize = 10_000;
    /// A unit is about one node built or one term visited.
    pub const WORK: u64 = 7_000_000;
    /// A line of more than a screen's width earns this much for each further byte, up to a most.
    pub const SHORT_LINE_BYTES: usize = 80;
    pub const WORK_PER_EARLY_BYTE: u64 = 40_000;
    pub const MOST_EARLY_WORK: u64 = 25_000_000;
    /// Long lines earn more work, so that a job that is merely big is not refused.
    pub const WORK_PER_INPUT_BYTE: u64 = 40;
}

/// Why the meter refuses more work.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Stop {
    Cancelled,
    OverLimit,
    /// Optional work has used its share. Its caller goes on with what it has.
    OutOfBudget,
}

pub type Metered<T> = Result<T, Stop>;

/// How far a job of many parts has got.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Progress {
    /// What is being done to which parts, as in "marking answer".
    pub task: &'static str,
    pub done: usize,
    pub total: usize,
}

/// Where a job leaves its progress, for another thread to show.
#[derive(Clone, Debug, Default)]
pub struct Gauge(Arc<Mutex<Option<Progress>>>);

impl Gauge {
    pub fn set(&self, progress: Option<Progress>) {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner) = progress;
    }

    pub fn start(&self, task: &'static str, total: usize) {
        self.set(Some(Progress { task, done: 0, total }));
    }

    pub fn advance(&self) {
        self.set(self.read().map(|own| Progress { done: own.done + 1, ..own }));
    }

    pub fn read(&self) -> Option<Progress> {
        *self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Counts work rather than time, so that an answer does not depend on how busy the machine is.
#[derive(Clone, Debug)]
pub struct Meter {
    used: Cell<u64>,
    limit: u64,
    /// The length of the line, with the definitions that it uses.
    input: u64,
    budget_end: Cell<u64>,
    cancel: Arc<AtomicBool>,
    pub gauge: Gauge,
}

impl Default for Meter {
    fn default() -> Meter {
        Meter {
            used: Cell::new(0),
            limit: limits::WORK,
            input: 0,
            budget_end: Cell::new(u64::MAX),
            cancel: Arc::default(),
            gauge: Gauge::default(),
        }
    }
}

impl Meter {
    pub fn restart(&mut self) {
        self.used.set(0);
        (self.limit, self.input) = (limits::WORK, 0);
        self.budget_end.set(u64::MAX);
    }

    /// Starts again with a lower limit, for one of many small jobs.
    pub fn restart_within(&mut self, limit: u64) {
        self.restart();
        self.limit = limit;
    }

    pub fn used(&self) -> u64 {
        self.used.get()
    }

    pub fn cancel_flag(&self) -> &Arc<AtomicBool> {
        &self.cancel
    }

    pub fn is_cancelled(&self) -> bool {
        self.cancel.load(Ordering::Relaxed)
    }

    pub fn allow_input(&mut self, bytes: usize) {
        self.input += bytes as u64;
        let early = self.input.saturating_sub(limits::SHORT_LINE_BYTES as u64)
            * limits::WORK_PER_EARLY_BYTE;
        self.limit = limits::WORK
            + early.min(limits::MOST_EARLY_WORK)
            + self.input * limits::WORK_PER_INPUT_BYTE;
    }

    /// Counts work in code that cannot stop; the next `spend` notices it.
    #[inline]
    pub fn record(&self, work: u64) {
        self.used.set(self.used.get().saturating_add(work));
    }

    /// Asks for work before doing it. Work that is refused is not counted.
    #[inline]
    pub fn spend(&self, work: u64) -> Metered<()> {
        let used = self.used.get().saturating_add(work);
        if self.is_cancelled() {
            Err(Stop::Cancelled)
        } else if used > self.budget_end.get() {
            Err(Stop::OutOfBudget)
        } else if used > self.limit {
            Err(Stop::OverLimit)
        } else {
            self.used.set(used);
            Ok(())
        }
    }

    /// Refuses now what would be refused after this much more work. Nothing is counted.
    pub fn foresee(&self, work: u64) -> Metered<()> {
        let used = self.used.get();
        self.spend(work).map(|()| self.used.set(used))
    }

    /// The refusal of work that is beyond any limit.
    pub fn refuse(&self) -> Stop {
        self.spend(u64::MAX).err().unwrap_or(Stop::OverLimit)
    }

    /// Opens a budget inside the current one, and gives the end of that one. Optional work stops at
    /// three quarters of the line's limit, so that it never causes a refusal.
    fn open_budget(&self, work: u64) -> u64 {
        let outer = self.budget_end.get();
        self.budget_end
            .set(outer.min(self.used.get().saturating_add(work)).min(self.limit / 4 * 3));
        outer
    }

    /// Runs optional work, which gives nothing if it needs more than `work`.
    pub fn within<T>(&self, work: u64, job: impl FnOnce() -> Metered<T>) -> Metered<Option<T>> {
        let outer = self.open_budget(work);
        let outcome = job();
        self.budget_end.set(outer);
        match outcome {
            Err(Stop::OutOfBudget) => Ok(None),
            other => other.map(Some),
        }
    }
}

/// Something that works on a meter.
pub trait Budgeted {
    fn meter(&self) -> &Meter;

    /// Runs a job that is stopped once it has done `work`.
    fn within_budget<T>(&mut self, work: u64, job: impl FnOnce(&mut Self) -> T) -> T {
        let outer = self.meter().open_budget(work);
        let outcome = job(self);
        self.meter().budget_end.set(outer);
        outcome
    }
}
