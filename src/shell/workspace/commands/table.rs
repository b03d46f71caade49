//! The commands: every question, and those here. Reading, completion and `:help` all come from them.

use self::Handler::*;
use super::paths::path;
use super::{explain, explore, export, help, manage, plot, rule_book, teaching};
use crate::language::failure::{Done, misuse};
use crate::language::syntax::{Diagnostic, Piece, excerpt};
use crate::output::answer::{Answer, Request};
use crate::questions::Argument::{Expression, Range, Statement, Value, Variable};
use crate::questions::Slot::{self, *};
use crate::questions::{About, Arguments, Group, QUESTIONS, Question, SUBJECT};
use crate::shell::workspace::arguments::read_arguments;
use crate::shell::workspace::asking::ask;
use crate::shell::workspace::job::Job;
use crate::shell::workspace::update::update;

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

#[derive(Clone, Copy)]
enum Handler {
    Asks(&'static Question),
    /// Takes arguments of these kinds, between commas.
    Takes(&'static [Slot], fn(&mut Job, &Arguments) -> Done<Answer>),
    /// Takes the rest of the line whole.
    Rest(fn(&mut Job, Piece) -> Done<Answer>),
    File(fn(String) -> Request),
}

#[derive(Clone, Copy)]
pub struct Command {
    pub about: About,
    pub completes: Completes,
    handler: Handler,
}

pub fn commands() -> impl Iterator<Item = Command> {
    let asking = |&question: &&'static Question| Command {
        about: question.about,
        completes: Completes::Expressions,
        handler: Asks(question),
    };
    QUESTIONS.iter().map(asking).chain(OTHERS.iter().copied())
}

pub fn abouts() -> Vec<About> {
    commands().map(|command| command.about).collect()
}

fn named(typed: &str) -> Option<Command> {
    let wanted = match typed {
        "q" | "exit" | "Exit" => "quit",
        "h" | "?" => "help",
        other => other,
    };
    commands().find(|command| command.about.name().eq_ignore_ascii_case(wanted))
}

pub fn is_command(name: &str) -> bool {
    named(name).is_some()
}

fn find(name: Piece) -> Done<Command> {
    named(name.text).ok_or_else(|| {
        let typed = format!(":{}", excerpt(name.text));
        let names = commands().map(|Command { about, .. }| &about.usage[..=about.name().len()]);
        let mut problem = Diagnostic::at(name.span(), format!("unknown command `{typed}`"))
            .suggesting(&typed, names);
        if !problem.message.ends_with('?') {
            problem.message += "; `:help` lists them";
        }
        problem.into()
    })
}

pub fn run(job: &mut Job, name: Piece, rest: Piece) -> Done<Answer> {
    let command = find(name)?;
    job.usage = command.about.usage;
    match command.handler {
        Asks(question) => ask(job, question, rest),
        Takes(slots, handler) => {
            let arguments = read_arguments(job, slots, &rest.without_comment().arguments())?;
            handler(job, &arguments)
        }
        Rest(handler) => handler(job, rest),
        File(_) if path(rest).is_empty() => misuse("name a file", &[]),
        File(request) => Ok(Answer::Request(request(path(rest)))),
    }
}

static OTHERS: &[Command] = &[
    Command {
        about: About {
            group: Group::Explain,
            usage: ":steps [LINE][, by METHOD]",
            summary: "Explains LINE, or the last answer",
            example: ":steps x^2*sin(3*x)",
        },
        completes: Completes::Line,
        handler: Rest(|job, line| explain::steps(job, line, false)),
    },
    Command {
        about: About {
            group: Group::Explain,
            usage: ":step [LINE]",
            summary: "The same, one key at a time",
            example: ":step x/(x^2+1)",
        },
        completes: Completes::Line,
        handler: Rest(|job, line| explain::steps(job, line, true)),
    },
    Command {
        about: About {
            group: Group::Explain,
            usage: ":tree EXPR[, VAR]",
            summary: "Each part, its rule and its derivative",
            example: ":tree x^2*sin(3*x)",
        },
        completes: Completes::Expressions,
        handler: Takes(&[SUBJECT, Optional(Variable)], explain::tree),
    },
    Command {
        about: About {
            group: Group::Explain,
            usage: ":ast EXPR",
            summary: "The structure of an expression as typed",
            example: ":ast -x^2/3",
        },
        completes: Completes::Expressions,
        handler: Takes(&[SUBJECT], explain::ast),
    },
    Command {
        about: About {
            group: Group::Explain,
            usage: ":rules [NAME]",
            summary: "The rule book",
            example: ":rules quotient rule",
        },
        completes: Completes::Rule,
        handler: Rest(rule_book::rules),
    },
    Command {
        about: About {
            group: Group::Rewrite,
            usage: ":apply RULE[, EXPR[, PLACE]]",
            summary: "One named rule, once",
            example: ":apply product rule, x*sin(x)",
        },
        completes: Completes::Rule,
        handler: Rest(rule_book::apply),
    },
    Command {
        about: About {
            group: Group::Show,
            usage: ":plot CURVE...[, VAR=FROM..TO]...",
            summary: "Graphs, equations, paths, families and contours",
            example: ":plot sin(x), x=-pi..pi",
        },
        completes: Completes::Expressions,
        handler: Rest(plot::plot),
    },
    Command {
        about: About {
            group: Group::Show,
            usage: ":explore EXPR[, VAR=FROM..TO]...",
            summary: "A live graph, on which keys move a tangent",
            example: ":explore x^3 - a*x, a=0..5",
        },
        completes: Completes::Expressions,
        handler: Takes(&[Subject(Statement), Many(&[Range, Value])], explore::explore),
    },
    Command {
        about: About {
            group: Group::Show,
            usage: ":pretty EXPR",
            summary: "Stacked fractions and raised powers",
            example: ":pretty x^2/sqrt(1-x)",
        },
        completes: Completes::Expressions,
        handler: Takes(&[Subject(Statement)], |job, arguments| {
            Ok(Answer::Pretty(arguments.subject(&mut job.desk)?))
        }),
    },
    Command {
        about: About {
            group: Group::Show,
            usage: ":export FORMAT[, EXPR|FILE]",
            summary: "latex, python, numpy, rust, dot; svg, tikz",
            example: ":export latex, x^2/sqrt(1-x)",
        },
        completes: Completes::Language,
        handler: Rest(export::export),
    },
    Command {
        about: About {
            group: Group::Practise,
            usage: ":check PROBLEM, ANSWER[, VAR]",
            summary: "Is ANSWER right? If not, why?",
            example: ":check sin(3*x), cos(3*x)",
        },
        completes: Completes::Problem,
        handler: Rest(teaching::check),
    },
    Command {
        about: About {
            group: Group::Practise,
            usage: ":work PROBLEM",
            summary: "You do the working, and each line is judged",
            example: ":work x^2*sin(3*x)",
        },
        completes: Completes::Problem,
        handler: Rest(teaching::work),
    },
    Command {
        about: About {
            group: Group::Practise,
            usage: ":equal A, B",
            summary: "Are A and B the same function?",
            example: ":equal sin(2*x), 2*sin(x)*cos(x)",
        },
        completes: Completes::Expressions,
        handler: Takes(&[One(Expression), One(Expression)], teaching::equal),
    },
    Command {
        about: About {
            group: Group::Practise,
            usage: ":quiz [TOPIC|SET.gradus][, SEED]",
            summary: "Practice problems",
            example: ":quiz chain, 7",
        },
        completes: Completes::QuizTopic,
        handler: Rest(teaching::quiz),
    },
    Command {
        about: About {
            group: Group::Practise,
            usage: ":lesson [NAME|FILE]",
            summary: "Lists the lessons, or plays one",
            example: ":lesson tour",
        },
        completes: Completes::Lesson,
        handler: Rest(teaching::lesson),
    },
    Command {
        about: About {
            group: Group::Teach,
            usage: ":worksheet TOPICS, COUNT[, SEED], FILE",
            summary: "Questions and key; or SET.gradus[, SEED], FILE",
            example: ":worksheet chain product, 10, 7, week3.tex",
        },
        completes: Completes::QuizTopic,
        handler: Rest(teaching::worksheet),
    },
    Command {
        about: About {
            group: Group::Teach,
            usage: ":mark ANSWERS.csv[, RESULTS.csv][, SET.gradus[, SEED]]",
            summary: "Marks a class's answers",
            example: ":mark answers.csv, results.csv",
        },
        completes: Completes::Path,
        handler: Rest(teaching::mark),
    },
    Command {
        about: About {
            group: Group::Teach,
            usage: ":handout FILE",
            summary: "Writes the work so far, as .md or .tex",
            example: ":handout today.md",
        },
        completes: Completes::Path,
        handler: File(Request::Handout),
    },
    Command {
        about: About {
            group: Group::Teach,
            usage: ":rule NAME: LEFT = RIGHT[, if CONDITION]",
            summary: "An identity of your own",
            example: ":rule cube: (a+b)^3 = a^3+3*a*b*(a+b)+b^3",
        },
        completes: Completes::Expressions,
        handler: Rest(rule_book::rule),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":unknown NAME[(VAR)]...",
            summary: "Functions and quantities with no formula",
            example: ":unknown f, g, y(x)",
        },
        completes: Completes::Expressions,
        handler: Rest(manage::unknown),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":assume CONDITION...",
            summary: "What holds of a letter, until it is unset",
            example: ":assume V > 0, n integer",
        },
        completes: Completes::Expressions,
        handler: Rest(crate::shell::workspace::assumptions::assume),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":vars [EXPR]",
            summary: "What has a name, or the variables of EXPR",
            example: ":vars a*x^2",
        },
        completes: Completes::Expressions,
        handler: Rest(manage::vars),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":update [NAME]",
            summary: "Reads definitions again, with the present names",
            example: ":update",
        },
        completes: Completes::Expressions,
        handler: Rest(update),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":unset NAME...",
            summary: "Removes definitions, unknowns or a rule",
            example: ":unset f, g",
        },
        completes: Completes::Expressions,
        handler: Rest(manage::unset),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":undo",
            summary: "Takes back the last change",
            example: ":undo",
        },
        completes: Completes::Nothing,
        handler: Takes(&[], manage::undo),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":reset",
            summary: "Removes everything that has a name",
            example: ":reset",
        },
        completes: Completes::Nothing,
        handler: Takes(&[], manage::reset),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":save FILE",
            summary: "Writes the workspace to a file",
            example: ":save ~/week 3.gradus",
        },
        completes: Completes::Path,
        handler: File(Request::Save),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":load FILE",
            summary: "Runs a saved workspace or a script",
            example: ":load ~/week 3.gradus",
        },
        completes: Completes::Path,
        handler: File(Request::Load),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":set [KEY VALUE]",
            summary: "Shows or changes the settings",
            example: ":set display pretty",
        },
        completes: Completes::Setting,
        handler: Rest(manage::set),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":help [TOPIC]",
            summary: "The commands, or a page of the manual",
            example: ":help syntax",
        },
        completes: Completes::HelpTopic,
        handler: Rest(|job, rest| help::help(job, rest, &abouts())),
    },
    Command {
        about: About {
            group: Group::Manage,
            usage: ":quit",
            summary: "Leaves; so does Ctrl-D",
            example: ":quit",
        },
        completes: Completes::Nothing,
        handler: Takes(&[], |_, _| Ok(Answer::Request(Request::Quit))),
    },
];
