//! Definitions, settings and commands: a line goes in, an [`Answer`] comes out. A line works on a
//! copy of the state, so one that fails leaves the workspace as it was.

mod answer;
mod commands;
mod euler;
mod job;
mod lines;
mod saved;
mod settings;
mod state;

use std::collections::VecDeque;

pub use answer::{Answer, Judgement, Listed, Matrix, Request};
pub use commands::{COMMANDS, Completes, help_topics, rule_names};
pub use saved::{SavedFormat, saved_format};
pub use settings::{Display, SETTINGS, Settings};
pub use state::State;

use crate::expr::{Id, Limit, limits};
use crate::rewrite::Engine;
use crate::syntax::{Convention, Diagnostic, Piece};
use job::{Done, Job};

/// How far back `:undo` and `:handout` reach.
const REMEMBERED_LINES: usize = 1000;

/// A line that succeeded, with what it takes to run it again.
#[derive(Clone, Debug)]
pub struct Past {
    pub line: String,
    before: State,
    can_undo: bool,
    has_steps: bool,
    /// It worked something out, rather than managing the workspace.
    pub is_work: bool,
}

#[derive(Debug)]
pub struct Response {
    pub answer: Result<Answer, Diagnostic>,
    pub notes: Vec<String>,
    /// The expressions as they were read, if the line was not in the plain syntax.
    pub read_as: Vec<Id>,
    pub exp_as_call: bool,
}

#[derive(Debug, Default)]
pub struct Workspace {
    pub engine: Engine,
    pub state: State,
    /// The rows of the terminal, if there is one.
    pub screen_rows: Option<usize>,
    history: VecDeque<Past>,
    conventions_noted: Vec<Convention>,
}

impl Workspace {
    pub fn run(&mut self, line: &str) -> Response {
        if line.len() > limits::LINE_BYTES {
            let answer = Err(Diagnostic::new(Limit::Line.to_string()));
            return Response { answer, notes: Vec::new(), read_as: Vec::new(), exp_as_call: false };
        }
        let (response, after, has_steps) =
            self.attempt(self.state.clone(), line, |job| job.line(Piece::whole(line)));
        match &response.answer {
            Ok(Answer::Undone { .. }) => self.undo(),
            Ok(Answer::Nothing | Answer::Request(_) | Answer::Page(_)) | Err(_) => {}
            Ok(answer) => {
                let is_repeat = matches!(answer, Answer::Explained { is_repeat: true, .. });
                let is_work =
                    !is_repeat && !matches!(answer, Answer::Done(_) | Answer::Definitions(_));
                self.adopt(line, after, has_steps && !is_repeat, is_work);
            }
        }
        response
    }

    /// Runs some work on a state, and gives the state after it and whether it had steps to show.
    fn attempt(
        &mut self,
        state: State,
        line: &str,
        work: impl FnOnce(&mut Job) -> Done,
    ) -> (Response, State, bool) {
        self.engine.clear();
        self.engine.arena.meter.allow_input(line.len());
        let mut job = Job::new(&mut self.engine, state, &self.history, self.screen_rows);
        let answer = work(&mut job)
            .and_then(|answer| job.printable(answer))
            .map_err(|failure| job.diagnostic(failure));
        let mut notes = Vec::new();
        for note in std::mem::take(&mut job.reading.notes) {
            if note
                .convention
                .is_none_or(|convention| !self.conventions_noted.contains(&convention))
            {
                self.conventions_noted.extend(note.convention);
                notes.push(note.text);
            }
        }
        let read_as = if job.reading.is_informal { job.read.to_vec() } else { Vec::new() };
        (
            Response { answer, notes, read_as, exp_as_call: job.e_is_variable },
            job.state,
            job.has_steps,
        )
    }

    /// Makes a new state the current one, as the doing of `line`.
    pub fn adopt(&mut self, line: &str, after: State, has_steps: bool, is_work: bool) {
        let uses_last = line.contains(['_', ':']);
        let can_undo = !after.has_same_definitions_and_settings(&self.state);
        let mut before = std::mem::replace(&mut self.state, after);
        // Only undoing the line, or running it again if it may use `_`, needs the answer before it.
        before.last.take_if(|_| !can_undo && !uses_last);
        if self.history.len() == REMEMBERED_LINES {
            self.history.pop_front();
        }
        self.history.push_back(Past {
            line: line.trim().to_owned(),
            before,
            can_undo,
            has_steps,
            is_work,
        });
    }

    fn undo(&mut self) {
        if let Some(place) = self.history.iter().rposition(|past| past.can_undo)
            && let Some(past) = self.history.remove(place)
        {
            self.state = past.before;
        }
    }

    pub fn is_cancelled(&self) -> bool {
        self.engine.arena.meter.cancel_flag().load(std::sync::atomic::Ordering::Relaxed)
    }

    pub fn history(&self) -> Vec<Past> {
        self.history.iter().cloned().collect()
    }

    /// Runs an earlier line again, with its steps if it has any. The workspace does not change.
    pub fn replay(&mut self, past: &Past) -> Response {
        let line = Piece::whole(&past.line);
        let work = |job: &mut Job| {
            if past.has_steps { job.explained(line, false) } else { job.line(line) }
        };
        self.attempt(past.before.clone(), &past.line, work).0
    }

    /// Shows a problem, `EXPR[, VAR]`, as a pending derivative.
    pub fn pose(&mut self, problem: &str) -> Response {
        self.attempt(self.state.clone(), problem, |job| commands::pose(job, Piece::whole(problem)))
            .0
    }

    /// Judges a student's answer to a problem.
    pub fn mark(&mut self, problem: &str, answer: &str) -> Response {
        let work = |job: &mut Job| {
            commands::mark(job, Piece::whole(problem), Piece::whole(answer).without_comment())
        };
        self.attempt(self.state.clone(), answer, work).0
    }
}
