//! The one line-in, reply-out function that arguments, pipes, the REPL, lessons and tests share.

mod activity;
mod class_summary;
mod files;
mod input;
mod marking;
mod papers;
mod problem_sets;
mod reply;
mod score;
mod word;
mod working;
mod worksheets;
mod writing;

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::screens::{Keepsake, Screen};
use crate::language::syntax::Diagnostic;
use crate::output::answer::{Answer, Request};
use crate::output::render::View;
use crate::shell::workspace::Workspace;
use crate::tutor::{Cue, quiz};
use activity::Activity;
use reply::Replier;
use word::Word;
use working::Working;

pub use files::{Script, trouble};
pub use input::LineReader;
pub use reply::{Block, Reply};
pub use writing::{Access, write_atomically};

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
    /// Those of the latest reply, for the REPL to show.
    pub(crate) screens: Vec<Box<dyn Screen>>,
    /// What `:export svg` draws.
    pub(crate) picture: Option<Keepsake>,
    activity: Option<Box<Activity>>,
    /// It takes the lines before a quiz or lesson does.
    working: Option<Box<Working>>,
    /// The working that the last line ended.
    finished: Option<Box<Working>>,
}

/// Runs work with enough stack for expressions nested up to the limit, unless the system refuses
/// that much. Only the pages that are touched take memory.
pub fn with_deep_stack<T>(work: impl FnOnce() -> T) -> Result<T, Diagnostic> {
    // Frames are far larger without optimisation.
    const NEEDED: usize = if cfg!(debug_assertions) { 96 << 20 } else { 48 << 20 };
    const RESERVED: usize = NEEDED + (4 << 20);
    if stacker::remaining_stack().is_some_and(|room| room >= NEEDED) {
        return Ok(work());
    }
    // Reserving a stack panics if it fails, so the room for it is tried first.
    let mut trial = Vec::<u8>::new();
    trial.try_reserve_exact(RESERVED).map_err(|_| {
        Diagnostic::new(format!(
            "gradus needs {} MB of address space for its stack",
            RESERVED >> 20
        ))
    })?;
    drop(std::hint::black_box(trial));
    Ok(stacker::grow(RESERVED, work))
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
        let mut replier = Replier::new(self.view, self.is_interactive, is_json);
        self.workspace.screen_rows = self.view.screen.map(|(_, rows)| rows);
        let script = place.map(|(file, _)| file);
        if let Err(problem) =
            with_deep_stack(|| self.dispatch(line, script, &mut replier)).flatten()
        {
            replier.fail(problem.placed(place), line);
        }
        self.screens = std::mem::take(&mut replier.screens);
        self.picture = replier.picture.take().or(self.picture.take());
        replier.finish(line)
    }

    /// Loads a saved workspace that was named on the command line, as `:load` would.
    pub(crate) fn restore(&mut self, script: &Script, is_json: bool) -> Reply {
        let line = format!(":load {}", script.name);
        let mut replier = Replier::new(self.view, false, is_json);
        if let Err(problem) = script.load(&mut self.workspace, &line, &mut replier) {
            replier.fail(problem, &line);
        }
        replier.finish(&line)
    }

    fn dispatch(
        &mut self,
        line: &str,
        script: Option<&str>,
        replier: &mut Replier,
    ) -> Result<(), Diagnostic> {
        // A line that starts with `=` can only go on from the working that has just ended.
        let mut finished = self.finished.take();
        if let Some(mut working) = finished.take_if(|_| line.trim().starts_with('=')) {
            working.is_over = false;
            self.working = Some(working);
        }
        let outcome = if let Some(working) =
            self.working.as_mut().filter(|_| Word::is_taken(line, Working::WORDS))
        {
            working.respond(line, replier)
        } else if let Some(activity) =
            self.activity.as_mut().filter(|_| Word::is_taken(line, Activity::WORDS))
        {
            activity.respond(line, replier)
        } else {
            let response = self.workspace.run(line);
            // So can a line that means nothing by itself, such as another form of the answer.
            if response.answer.is_err()
                && let Some(mut working) = finished
                && let Some(judged) = working.afterthought(line)
            {
                let outcome = working.take(judged, replier);
                self.finished = Some(working);
                return outcome;
            }
            let Answer::Request(request) = replier.respond(&self.workspace, response)? else {
                return Ok(());
            };
            self.serve(request, line, script, replier)
        };
        self.finished = self.working.take_if(|working| working.is_over);
        self.activity.take_if(|activity| activity.is_over());
        outcome
    }

    fn serve(
        &mut self,
        request: Request,
        line: &str,
        script: Option<&str>,
        replier: &mut Replier,
    ) -> Result<(), Diagnostic> {
        let activity = match request {
            Request::Quit => {
                replier.quit();
                return Ok(());
            }
            Request::Save(path) => return writing::save(&self.workspace, &path, replier),
            Request::Load(path) => {
                return files::load(&mut self.workspace, &path, script, line, replier);
            }
            Request::Handout(path) => return papers::handout(&mut self.workspace, &path, replier),
            Request::Picture { format, file } => {
                return papers::picture(self.picture.as_ref(), format, file.as_deref(), replier);
            }
            Request::Worksheet(sheet) => {
                return worksheets::worksheet(&self.workspace, &sheet, replier);
            }
            Request::Mark(request) => return marking::mark(&self.workspace, &request, replier),
            Request::Work(problem) => {
                return Working::start(problem, &self.workspace, replier)
                    .map(|working| self.working = Some(Box::new(working)));
            }
            Request::Lesson(name) => {
                let lesson =
                    problem_sets::with_draws(files::lesson(&name)?, &name, &self.workspace);
                Activity::new(lesson, &name, &self.workspace)
            }
            Request::SetQuiz(file) => {
                let mut set = problem_sets::ProblemSet::read(&file, &self.workspace, replier)?;
                let again = set
                    .seed
                    .map(|seed| format!("The same again with `:quiz {}, {seed}`.", file.path));
                let after_title = usize::from(!set.lesson.title().is_empty());
                set.lesson.cues.splice(after_title..after_title, again.map(Cue::Say));
                Activity::new(set.lesson, &file.path, &self.workspace)
            }
            Request::Quiz { topic, seed } => {
                Activity::new(quiz(topic, seed), "quiz", &self.workspace)
            }
        };
        self.working = None;
        self.activity.insert(Box::new(activity)).advance(replier)
    }

    pub(crate) fn prompt(&self) -> &'static str {
        match (&self.working, &self.activity) {
            (Some(_), _) => "= ",
            (None, Some(_)) => "answer> ",
            (None, None) => "> ",
        }
    }

    /// Whether the next line is taken as the answer to a question.
    pub(crate) fn is_asking(&self) -> bool {
        self.activity.is_some() || self.working.is_some()
    }

    /// Ends the working, or else a quiz or lesson, early and with its score.
    pub(crate) fn end_activity(&mut self) -> Reply {
        let mut replier = Replier::new(self.view, self.is_interactive, false);
        if self.working.take().is_none()
            && let Some(mut activity) = self.activity.take()
        {
            activity.end(&mut replier);
        }
        replier.finish("")
    }

    /// Setting this flag cancels the running line.
    pub(crate) fn cancel_flag(&self) -> Arc<AtomicBool> {
        Arc::clone(self.workspace.algebra.meter.cancel_flag())
    }
}
