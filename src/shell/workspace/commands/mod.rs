//! Commands: finding one in the table, and reading its arguments.

mod calculate;
mod draw;
mod explore;
mod help;
mod limits;
mod manage;
mod related;
mod rule_book;
mod solving;
mod table;
mod teaching;

use super::arguments::{Arguments, Slot};
use super::job::{Done, Job, fail_at};
use crate::language::syntax::{Diagnostic, Piece, excerpt};
use crate::output::answer::{Answer, Request};

pub use calculate::derivative_task;
pub use help::help_topics;
pub use limits::pasted_limit;
pub use table::COMMANDS;

/// What a command's arguments are, for completion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completes {
    Expressions,
    Line,
    /// An expression, or a command.
    Problem,
    Setting,
    HelpTopic,
    Rule,
    QuizTopic,
    Lesson,
    Path,
    Language,
    Nothing,
}

enum Handler {
    /// Takes arguments of these kinds, between commas.
    Takes(&'static [Slot], fn(&mut Job, &Arguments) -> Done),
    /// Takes the rest of the line whole.
    Rest(fn(&mut Job, Piece) -> Done),
    File(fn(String) -> Request),
}

/// What people want to do, by which `:help` sorts the commands.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Group {
    Differentiate,
    Explain,
    Rewrite,
    Evaluate,
    Solve,
    Show,
    Practise,
    Teach,
    Manage,
}

pub struct Command {
    pub group: Group,
    /// Starts with the colon and the name.
    pub usage: &'static str,
    pub summary: &'static str,
    pub example: &'static str,
    pub completes: Completes,
    handler: Handler,
}

impl Command {
    pub fn name(&self) -> &'static str {
        self.usage[1..].split(' ').next().unwrap_or_default()
    }
}

/// A path without the quotes around it or the comment after it.
fn path(rest: Piece) -> String {
    for quote in ['"', '\''] {
        if let Some((quoted, _)) =
            rest.text.strip_prefix(quote).and_then(|text| text.split_once(quote))
        {
            return quoted.to_owned();
        }
    }
    let uncommented = [" #", "\t#"]
        .iter()
        .fold(rest, |rest, mark| rest.split_once(mark).map_or(rest, |(path, _)| path));
    if rest.text.starts_with('#') { String::new() } else { uncommented.text.to_owned() }
}

fn find(name: Piece) -> Done<&'static Command> {
    let wanted = match name.text {
        "q" | "exit" => "quit",
        "h" | "?" => "help",
        other => other,
    };
    COMMANDS.iter().find(|command| command.name() == wanted).ok_or_else(|| {
        let typed = format!(":{}", excerpt(wanted));
        let names = COMMANDS.iter().map(|command| &command.usage[..=command.name().len()]);
        let mut problem = Diagnostic::at(name.span(), format!("unknown command `{typed}`"))
            .suggesting(&typed, names);
        if !problem.message.ends_with('?') {
            problem.message += "; `:help` lists them";
        }
        problem.into()
    })
}

pub fn run(job: &mut Job, name: Piece, rest: Piece) -> Done {
    let command = find(name)?;
    job.usage = command.usage;
    match command.handler {
        Handler::Takes(slots, handler) => {
            let arguments = Arguments::read(job, slots, &rest.without_comment().arguments())?;
            handler(job, &arguments)
        }
        Handler::Rest(handler) => handler(job, rest),
        Handler::File(_) if path(rest).is_empty() => job.misuse("name a file"),
        Handler::File(request) => Ok(Answer::Request(request(path(rest)))),
    }
}

/// Runs a command that only works something out, since a problem may come from someone else.
pub fn run_as_problem(job: &mut Job, name: Piece, rest: Piece) -> Done {
    match find(name)?.group {
        Group::Differentiate | Group::Rewrite | Group::Evaluate | Group::Solve => {
            run(job, name, rest)
        }
        _ => fail_at(
            name,
            format!("`:{}` works nothing out, so it cannot be a problem", excerpt(name.text)),
        ),
    }
}
