//! The one line-in, reply-out function that arguments, pipes, the REPL, lessons and tests share.

mod activity;
mod files;
mod input;
mod reply;
mod score;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

pub use files::write_atomically;
pub use input::LineReader;
pub use reply::{Block, Reply};

use crate::render::View;
use crate::syntax::Diagnostic;
use crate::teach::quiz;
use crate::workspace::{Answer, Request, Workspace};
use activity::Activity;
use reply::Replier;

/// A workspace of definitions and settings that answers one line at a time.
///
/// ```
/// let mut session = gradus::Session::new();
/// session.run("f = x^2*sin(y)");
/// assert_eq!(session.run(":diff f, x").text(), "2*x*sin(y)\n");
/// assert!(session.run("1/0").error().is_some());
/// ```
#[derive(Debug, Default)]
pub struct Session {
    pub(crate) workspace: Workspace,
    pub(crate) view: View,
    /// A person types the lines, so the session may echo them and wait for keys.
    pub(crate) is_interactive: bool,
    activity: Option<Box<Activity>>,
}

/// Runs work with enough stack for expressions nested up to the limit. Only the pages that are
/// touched take memory.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> T {
    const NEEDED: usize = 192 << 20;
    stacker::maybe_grow(NEEDED, NEEDED + (32 << 20), work)
}

impl Session {
    /// An empty workspace with the default settings.
    pub fn new() -> Session {
        Session::default()
    }

    /// Runs one line: an expression, a definition or a command. A line that fails changes nothing.
    pub fn run(&mut self, line: &str) -> Reply {
        self.reply(line, false, None)
    }

    /// Runs one line and gives the object that `--json` prints, or nothing for a blank line or a
    /// comment.
    ///
    /// ```
    /// let json = gradus::Session::new().run_json("x^2");
    /// assert_eq!(json.unwrap(), r#"{"input":"x^2","gradient":{"x":"2*x"}}"#);
    /// ```
    pub fn run_json(&mut self, line: &str) -> Option<String> {
        self.reply(line, true, None).json
    }

    /// `place` is the file and line number, for errors.
    pub(crate) fn reply(
        &mut self,
        line: &str,
        is_json: bool,
        place: Option<(&str, usize)>,
    ) -> Reply {
        with_deep_stack(|| {
            let mut replier = Replier::new(self.view, self.is_interactive, is_json);
            self.workspace.screen_rows = self.view.screen.map(|(_, rows)| rows);
            if let Err(problem) = self.dispatch(line, &mut replier) {
                replier.fail(placed(problem, place), line);
            }
            replier.finish(line)
        })
    }

    fn dispatch(&mut self, line: &str, replier: &mut Replier) -> Result<(), Diagnostic> {
        if let Some(activity) = self.activity.as_mut().filter(|_| Activity::takes(line)) {
            let outcome = activity.respond(line, replier);
            self.activity.take_if(|activity| activity.is_over());
            return outcome;
        }
        let response = self.workspace.run(line);
        let activity = match replier.respond(&self.workspace, response)? {
            Answer::Request(Request::Quit) => {
                replier.quit();
                return Ok(());
            }
            Answer::Request(Request::Save(path)) => {
                return files::save(&self.workspace, &path, replier);
            }
            Answer::Request(Request::Handout(path)) => {
                return files::handout(&mut self.workspace, &path, replier);
            }
            Answer::Request(Request::Load(path)) => {
                return files::load(&mut self.workspace, &path, line, replier);
            }
            Answer::Request(Request::Lesson(name)) => {
                Activity::new(files::lesson(&name)?, &name, &self.workspace)
            }
            Answer::Request(Request::Quiz { topic, seed }) => {
                Activity::new(quiz(topic, seed), "quiz", &self.workspace)
            }
            _ => return Ok(()),
        };
        let outcome = self.activity.insert(Box::new(activity)).advance(replier);
        self.activity.take_if(|activity| activity.is_over());
        outcome
    }

    /// Whether the next line is taken as the answer to a question.
    pub(crate) fn is_asking(&self) -> bool {
        self.activity.is_some()
    }

    /// Ends a quiz or lesson early, with its score.
    pub(crate) fn end_activity(&mut self) -> Reply {
        let mut replier = Replier::new(self.view, self.is_interactive, false);
        if let Some(mut activity) = self.activity.take() {
            activity.end(&mut replier);
        }
        replier.finish("")
    }

    /// Setting this flag cancels the running line.
    pub(crate) fn cancel_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(self.workspace.engine.arena.meter.cancel_flag())
    }
}

/// A problem with its file and line in front.
fn placed(problem: Diagnostic, place: Option<(&str, usize)>) -> Diagnostic {
    match place {
        Some((file, number)) => {
            Diagnostic { message: format!("{file}:{number}: {}", problem.message), ..problem }
        }
        None => problem,
    }
}

/// An empty workspace that stops when `parent` is cancelled.
fn sibling(parent: &Workspace) -> Workspace {
    let mut workspace = Workspace::default();
    workspace.engine.arena.meter = parent.engine.arena.meter.clone();
    workspace.screen_rows = parent.screen_rows;
    workspace
}
