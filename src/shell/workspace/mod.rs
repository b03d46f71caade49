//! Definitions, settings and commands: a line goes in, an [`Answer`] comes out. A line works on a
//! copy of the state, so one that fails leaves the workspace as it was.

mod arguments;
mod asking;
mod assumptions;
mod commands;
mod define;
mod definition;
mod euler;
mod expansion;
mod job;
mod labels;
mod last;
mod lines;
mod marks;
mod naming;
mod neaten;
mod next;
mod offered;
mod past;
mod problems;
mod restore;
mod saved;
mod sentences;
mod settings;
mod state;
mod update;
mod visible;
mod working;

use std::collections::VecDeque;

use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Id, Limit};
use crate::kernel::work::limits;
use crate::language::failure::Done;
use crate::language::syntax::{Convention, Diagnostic, Piece};
use crate::output::answer::Answer;
use job::Job;
use past::Past;

pub use commands::{Completes, abouts, commands, help_topics};
pub use marks::{Grade, Marked};
pub use past::Recall;
pub use restore::{SavedFormat, saved_format, saved_length};
pub use settings::{Display, SETTINGS};
pub use state::State;
pub use working::Play;

/// How far back `:undo` and `:handout` reach.
const REMEMBERED_LINES: usize = 1000;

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
    pub algebra: Algebra,
    pub state: State,
    /// The rows of the terminal, if there is one.
    pub screen_rows: Option<usize>,
    history: VecDeque<Past>,
    conventions_noted: Vec<Convention>,
}

impl Workspace {
    pub fn run(&mut self, line: &str) -> Response {
        if line.len() > limits::LINE_BYTES {
            return Response {
                answer: Err(Diagnostic::new(Limit::Line.to_string())),
                notes: Vec::new(),
                read_as: Vec::new(),
                exp_as_call: false,
            };
        }
        let (response, after) =
            self.attempt(self.state.clone(), line, |job| lines::line(job, Piece::whole(line)));
        match &response.answer {
            Ok(Answer::Undone { .. }) => self.undo(),
            // A handout keeps the comments.
            Ok(Answer::Nothing) if line.trim_start().starts_with('#') => {
                self.adopt(line, after, Recall::AsIs)
            }
            Ok(Answer::Nothing | Answer::Request(_) | Answer::Page(_)) | Err(_) => {}
            Ok(answer) => {
                let recall = match answer {
                    Answer::Explained { is_repeat: true, .. }
                    | Answer::Done(_)
                    | Answer::Inventory(_) => Recall::Never,
                    _ if answer.finding().is_some() => Recall::WithSteps,
                    _ => Recall::AsIs,
                };
                self.adopt(line, after, recall);
                let shows_steps = matches!(answer, Answer::Explained { .. });
                self.history.back_mut().into_iter().for_each(|past| past.shows_steps = shows_steps);
            }
        }
        response
    }

    /// Runs some work on a state, and gives the state after it.
    fn attempt(
        &mut self,
        state: State,
        line: &str,
        work: impl FnOnce(&mut Job) -> Done<Answer>,
    ) -> (Response, State) {
        self.algebra.clear();
        self.algebra.meter.allow_input(line.len());
        let mut job =
            Job::new(&mut self.algebra, state, &self.history, self.screen_rows, lines::line);
        let answer = work(&mut job)
            .and_then(|answer| job.printable(answer))
            .map_err(|failure| job.diagnostic(failure));
        job.gather_notes();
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
        (Response { answer, notes, read_as, exp_as_call: job.e_is_variable }, job.state)
    }

    /// Makes a new state the current one, as the doing of `line`.
    pub fn adopt(&mut self, line: &str, after: State, recall: Recall) {
        let uses_last = line.contains('_') || line.contains(':');
        let can_undo = !after.has_same_content(&self.state);
        let mut before = std::mem::replace(&mut self.state, after);
        // Only undoing the line, or running it again if it may use `_`, needs the answer before it.
        if !can_undo && !uses_last {
            before.last = Default::default();
        }
        if self.history.len() == REMEMBERED_LINES {
            self.history.pop_front();
        }
        self.history.push_back(Past {
            line: line.trim().to_owned(),
            before,
            can_undo,
            recall,
            shows_steps: false,
        });
    }

    fn undo(&mut self) {
        if let Some(place) = self.history.iter().rposition(|past| past.can_undo)
            && let Some(past) = self.history.remove(place)
        {
            self.state = past.before;
        }
    }

    /// An empty workspace that stops when this one is cancelled.
    pub fn sibling(&self) -> Workspace {
        let mut workspace = Workspace { screen_rows: self.screen_rows, ..Workspace::default() };
        workspace.algebra.meter = self.algebra.meter.clone();
        workspace
    }

    pub fn gauge(&self) -> &crate::kernel::work::Gauge {
        &self.algebra.meter.gauge
    }

    pub fn is_cancelled(&self) -> bool {
        self.algebra.meter.is_cancelled()
    }

    pub fn history(&self) -> Vec<Past> {
        self.history.iter().cloned().collect()
    }

    /// A problem as it would have been put at an earlier line.
    pub fn pose_again(&mut self, past: &Past, problem: &str) -> Response {
        let now = std::mem::replace(&mut self.state, past.before.clone());
        let response = self.pose(problem, crate::tutor::Terms::of(problem));
        self.state = now;
        response
    }

    /// Runs an earlier line again, with its steps if it has any. The workspace does not change.
    pub fn replay(&mut self, past: &Past) -> Response {
        let line = Piece::whole(&past.line);
        let work = |job: &mut Job| {
            let plain = |job: &mut Job| lines::line(job, line);
            if past.recall == Recall::WithSteps {
                asking::explained(job, line, false, plain)
            } else {
                plain(job)
            }
        };
        self.attempt(past.before.clone(), &past.line, work).0
    }
}
