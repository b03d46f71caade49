//! The line on a terminal which shows that slow work is going on.

use std::io::{self, IsTerminal, Write};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError, Weak};
use std::thread::{self, Thread};
use std::time::{Duration, Instant};

use super::console::is_dumb;
use crate::kernel::work::{Gauge, Progress};

/// Quicker work shows nothing.
const PATIENCE: Duration = Duration::from_millis(300);
const TICK: Duration = Duration::from_millis(50);

#[derive(Default)]
struct Status {
    started: Option<Instant>,
    /// What stands on the terminal now.
    shown: String,
}

impl Status {
    /// Spaces rub the old words out, which any terminal can do.
    fn show(&mut self, words: String) {
        if words != self.shown {
            // The terminal may have echoed `^C` after them.
            let blank = " ".repeat(self.shown.len() + 2);
            let _ = io::stderr().write_all(format!("\r{blank}\r{words}").as_bytes());
            self.shown = words;
        }
    }
}

fn locked(status: &Mutex<Status>) -> MutexGuard<'_, Status> {
    status.lock().unwrap_or_else(PoisonError::into_inner)
}

fn words(progress: Option<Progress>) -> String {
    let doing = progress.map_or("working".to_owned(), |Progress { task, done, total }| {
        format!("{task} {} of {total}", total.min(done + 1))
    });
    format!("{doing}... Ctrl-C stops it")
}

fn watch(status: &Weak<Mutex<Status>>, gauge: &Gauge) {
    while let Some(status) = status.upgrade() {
        let mut now = locked(&status);
        let started = now.started;
        if started.is_some_and(|started| started.elapsed() >= PATIENCE) {
            now.show(words(gauge.read()));
        }
        drop(now);
        if started.is_some() { thread::sleep(TICK) } else { thread::park() }
    }
}

pub struct Waiting {
    status: Arc<Mutex<Status>>,
    gauge: Gauge,
    /// There is none unless standard error is a terminal that can go back over a line.
    watcher: Option<Thread>,
}

impl Waiting {
    pub fn new(gauge: Gauge) -> Waiting {
        let status = Arc::default();
        let (watched, read) = (Arc::downgrade(&status), gauge.clone());
        let watcher = (io::stderr().is_terminal() && !is_dumb())
            .then(|| {
                thread::Builder::new().stack_size(1 << 16).spawn(move || watch(&watched, &read))
            })
            .and_then(|spawned| Some(spawned.ok()?.thread().clone()));
        Waiting { status, gauge, watcher }
    }

    /// Runs work that prints nothing itself, and leaves the terminal's line as it was.
    pub fn during<T>(&self, work: impl FnOnce() -> T) -> T {
        let Some(watcher) = &self.watcher else { return work() };
        self.gauge.set(None);
        locked(&self.status).started = Some(Instant::now());
        watcher.unpark();
        let outcome = work();
        let mut status = locked(&self.status);
        status.started = None;
        status.show(String::new());
        outcome
    }
}
