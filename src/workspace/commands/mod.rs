//! The command table. Parsing, completion and `:help` all come from it.

mod calculate;
mod explore;
mod help;
mod manage;
mod rule_book;
mod teaching;

pub use help::help_topics;
pub use rule_book::rule_names;
pub use teaching::{mark, pose};

use super::job::{Done, Job};
use super::{Answer, Request};
use crate::rewrite::{Goal, Level};
use crate::syntax::{Diagnostic, Piece, excerpt};

/// What a command's arguments are, for completion.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Completes {
    Expressions,
    Line,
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
    /// Takes the arguments between commas.
    Arguments(fn(&mut Job, &[Piece]) -> Done),
    /// Takes the rest of the line whole.
    Rest(fn(&mut Job, Piece) -> Done),
    File(fn(String) -> Request),
    Bare(fn(&mut Job) -> Done),
}

pub struct Command {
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

const fn command(
    usage: &'static str,
    summary: &'static str,
    example: &'static str,
    handler: Handler,
) -> Command {
    let completes = match handler {
        Handler::File(_) => Completes::Path,
        Handler::Bare(_) => Completes::Nothing,
        Handler::Arguments(_) | Handler::Rest(_) => Completes::Expressions,
    };
    Command { usage, summary, example, completes, handler }
}

const fn completing(completes: Completes, command: Command) -> Command {
    Command { completes, ..command }
}

use Handler::{Arguments, Bare, File, Rest};

pub static COMMANDS: &[Command] = &[
    command(
        ":grad EXPR[, VAR...]",
        "The derivative by each variable, with its tree",
        ":grad x^2*sin(3*y)",
        Arguments(calculate::grad),
    ),
    command(
        ":diff EXPR[, VAR[, N]]...",
        "One derivative, of any order, mixed too",
        ":diff x^3*y^2, x, 2, y",
        Arguments(calculate::diff),
    ),
    command(
        ":simplify EXPR",
        "The shortest equal form",
        ":simplify (x^2-1)/(x-1)",
        Arguments(|job, arguments| {
            let level = if job.state.settings.simplify == Level::Basic {
                Level::Basic
            } else {
                Level::Full
            };
            calculate::rewrite(job, arguments, Goal::Simplify(level))
        }),
    ),
    command(
        ":expand EXPR",
        "Multiplies brackets out",
        ":expand (x+1)^3",
        Arguments(|job, arguments| calculate::rewrite(job, arguments, Goal::Expand)),
    ),
    command(
        ":factor EXPR",
        "Factors over the rationals",
        ":factor x^3-x",
        Arguments(|job, arguments| calculate::rewrite(job, arguments, Goal::Factor)),
    ),
    completing(
        Completes::Line,
        command(
            ":steps [LINE]",
            "Explains LINE, or the last answer",
            ":steps x^2*sin(3*x)",
            Rest(|job, line| calculate::steps(job, line, false)),
        ),
    ),
    completing(
        Completes::Line,
        command(
            ":step [LINE]",
            "The same, one key at a time",
            ":step x/(x^2+1)",
            Rest(|job, line| calculate::steps(job, line, true)),
        ),
    ),
    command(
        ":tree EXPR[, VAR]",
        "Each part, its rule and its derivative",
        ":tree x^2*sin(3*x)",
        Arguments(calculate::tree),
    ),
    command(
        ":ast EXPR",
        "The structure of an expression as typed",
        ":ast -x^2/3",
        Arguments(calculate::ast),
    ),
    completing(
        Completes::Rule,
        command(":rules [NAME]", "The rule book", ":rules quotient rule", Rest(rule_book::rules)),
    ),
    command(
        ":eval EXPR, VAR=VALUE...",
        "The exact value and its decimal",
        ":eval sin(x)^2, x=pi/3",
        Arguments(explore::eval),
    ),
    command(
        ":hessian EXPR[, VAR...]",
        "The matrix of second derivatives",
        ":hessian x^2*y^3",
        Arguments(calculate::hessian),
    ),
    command(
        ":jacobian EXPR, EXPR...",
        "The matrix of first derivatives",
        ":jacobian r*cos(t), r*sin(t)",
        Arguments(calculate::jacobian),
    ),
    command(
        ":taylor EXPR, VAR=VALUE, N",
        "The Taylor polynomial of degree N",
        ":taylor ln(x), x=1, 3",
        Arguments(explore::taylor),
    ),
    command(
        ":tangent EXPR, VAR=VALUE...",
        "The tangent line or plane",
        ":tangent x^2, x=1",
        Arguments(explore::tangent),
    ),
    command(
        ":implicit EQUATION, Y, X[, N]",
        "dY/dX along a curve",
        ":implicit x^2+y^2=25, y, x",
        Arguments(calculate::implicit),
    ),
    command(
        ":backprop EXPR, VAR=VALUE...",
        "Backpropagation on the shared graph",
        ":backprop ln(x1)+x1*x2-sin(x2), x1=2, x2=5",
        Arguments(explore::backprop),
    ),
    command(
        ":plot EXPR...[, VAR=FROM..TO]",
        "Curves; one comes with its derivative",
        ":plot sin(x), x=-pi..pi",
        Arguments(explore::plot),
    ),
    command(
        ":pretty EXPR",
        "Stacked fractions and raised powers",
        ":pretty x^2/sqrt(1-x)",
        Arguments(|job, arguments| Ok(Answer::Pretty(job.only_expression(arguments)?))),
    ),
    completing(
        Completes::Language,
        command(
            ":export latex|python|rust|dot, EXPR",
            "Another notation",
            ":export latex, x^2/sqrt(1-x)",
            Arguments(explore::export),
        ),
    ),
    command(
        ":check EXPR, ANSWER[, VAR]",
        "Is ANSWER the derivative? If not, why?",
        ":check sin(3*x), cos(3*x)",
        Arguments(teaching::check),
    ),
    command(
        ":equal A, B",
        "Are A and B the same function?",
        ":equal sin(2*x), 2*sin(x)*cos(x)",
        Arguments(teaching::equal),
    ),
    completing(
        Completes::QuizTopic,
        command(
            ":quiz [TOPIC][, SEED]",
            "Practice problems",
            ":quiz chain, 7",
            Arguments(teaching::quiz),
        ),
    ),
    completing(
        Completes::Lesson,
        command(
            ":lesson [NAME|FILE]",
            "Lists the lessons, or plays one",
            ":lesson tour",
            Rest(teaching::lesson),
        ),
    ),
    command(
        ":vars [EXPR]",
        "The definitions, or the variables of EXPR",
        ":vars a*x^2",
        Arguments(manage::vars),
    ),
    command(":unset NAME...", "Removes definitions", ":unset f, g", Rest(manage::unset)),
    command(":undo", "Takes back the last change", ":undo", Bare(manage::undo)),
    command(":reset", "Removes every definition", ":reset", Bare(manage::reset)),
    command(
        ":save FILE",
        "Writes the definitions and settings",
        ":save ~/week 3.gradus",
        File(Request::Save),
    ),
    command(
        ":load FILE",
        "Runs a saved workspace or a script",
        ":load ~/week 3.gradus",
        File(Request::Load),
    ),
    command(
        ":handout FILE",
        "Writes the work so far as Markdown",
        ":handout today.md",
        File(Request::Handout),
    ),
    completing(
        Completes::Setting,
        command(
            ":set [KEY VALUE]",
            "Shows or changes the settings",
            ":set display pretty",
            Rest(manage::set),
        ),
    ),
    completing(
        Completes::HelpTopic,
        command(
            ":help [TOPIC]",
            "This list, or a page of the manual",
            ":help syntax",
            Rest(help::help),
        ),
    ),
    command(
        ":quit",
        "Leaves; so does Ctrl-D",
        ":quit",
        Bare(|_| Ok(Answer::Request(Request::Quit))),
    ),
];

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

pub fn run(job: &mut Job, name: Piece, rest: Piece) -> Done {
    let wanted = match name.text {
        "q" | "exit" => "quit",
        "h" | "?" => "help",
        other => other,
    };
    let Some(command) = COMMANDS.iter().find(|command| command.name() == wanted) else {
        let typed = format!(":{}", excerpt(wanted));
        let names = COMMANDS.iter().map(|command| &command.usage[..=command.name().len()]);
        let mut problem = Diagnostic::at(name.span(), format!("unknown command `{typed}`"))
            .suggesting(&typed, names);
        if !problem.message.ends_with('?') {
            problem.message += "; `:help` lists them";
        }
        return Err(problem.into());
    };
    job.usage = command.usage;
    match command.handler {
        Arguments(handler) => handler(job, &rest.without_comment().arguments()),
        Rest(handler) => handler(job, rest),
        File(_) if path(rest).is_empty() => job.misuse("name a file"),
        File(request) => Ok(Answer::Request(request(path(rest)))),
        Bare(_) if !rest.without_comment().text.is_empty() => {
            job.misuse_at(rest, "too many arguments")
        }
        Bare(handler) => handler(job),
    }
}
