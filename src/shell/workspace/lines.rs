//! The kinds of line: an expression, a definition, a given value, a pasted limit and a command.

use super::euler::Use;
use super::job::{Done, Job, fail_at};
use super::settings::Pace;
use super::{commands, naming};
use crate::algebra::context::Context;
use crate::algebra::rules::Derivation;
use crate::algebra::simplify::{Goal, Level, Subject};
use crate::calculus::derivative::gradient;
use crate::kernel::expr::{Features, Id, Ids};
use crate::language::syntax::{Line, Piece, split_line};
use crate::output::answer::Answer;

pub const LIMIT_NOTE: &str = "for a limit, use `:limit`, as in `:limit sin(x)/x, x=0`";

pub fn line(job: &mut Job, line: Piece) -> Done {
    match split_line(line) {
        Line::Blank => Ok(Answer::Nothing),
        Line::Command { name, rest } => commands::run(job, name, rest),
        Line::Definition { name, parameters, body } => naming::define(job, name, &parameters, body),
        Line::Given { name, place, value } => naming::give(job, name, place, value),
        Line::Limit { approach, body } => commands::pasted_limit(job, approach, body),
        Line::Expression(piece) => {
            note_misplaced_words(job, piece);
            expression(job, piece)
        }
    }
}

fn note_misplaced_words(job: &mut Job, piece: Piece) {
    let word = piece.text.split(|c: char| !c.is_ascii_alphabetic()).next().unwrap_or_default();
    match word {
        _ if word.len() < 3 || job.state.definitions.contains_key(word) => {}
        "lim" | "limit" | "Limit" if word != piece.text => {
            job.reading.note(format!("`{word}` is read as a variable; {LIMIT_NOTE}"))
        }
        "help" | "quit" | "exit" if word == piece.text => {
            let command = if word == "help" { "help" } else { "quit" };
            job.reading.note(format!(
                "`{word}` is read as a variable; commands start with a colon, as in `:{command}`"
            ));
        }
        _ => {}
    }
}

/// Does some work with its steps.
pub fn explained(
    job: &mut Job,
    typed: Piece,
    is_paced: bool,
    work: impl FnOnce(&mut Job) -> Done,
) -> Done {
    job.desk.steps = Some(Vec::new());
    job.usage = "";
    let answer = match work(job)? {
        Answer::Explained { answer, derivations, .. } => {
            return Ok(Answer::Explained { answer, derivations, is_paced, is_repeat: false });
        }
        answer => Box::new(answer),
    };
    if !job.has_steps {
        return fail_at(
            typed,
            "this line has no steps; they explain derivatives, limits, and the commands that simplify, evaluate or solve",
        );
    }
    let mut derivations = job.desk.steps.take().unwrap_or_default();
    if job.state.settings.steps == Pace::Every {
        derivations.iter_mut().for_each(Derivation::unfold);
    }
    Ok(Answer::Explained { answer, derivations, is_paced, is_repeat: false })
}

fn expression(job: &mut Job, piece: Piece) -> Done {
    let id = job.expression(piece)?;
    let purpose = if job.reading.asks_derivative { Use::Unlisted } else { Use::Listed };
    let id = job.settle_e(id, purpose, &[]);
    let is_constant = job.desk.algebra.is_constant(id);
    if !job.reading.asks_derivative && !is_constant && !job.desk.algebra.has(id, Features::PENDING)
    {
        let variables = job.desk.algebra.variables(id);
        if !variables.is_empty() {
            let partials = partials(job, id, &variables)?;
            return Ok(Answer::Gradient { variables, partials, trees: Vec::new() });
        }
    }
    let level = if is_constant { Level::Full } else { job.desk.level };
    value(job, id, Goal::Simplify(level))
}

/// An expression rewritten as the answer, with a note if it is a slope that does not exist.
pub fn value(job: &mut Job, id: Id, goal: Goal) -> Done {
    let result = job.rewritten(id, goal)?;
    if job.desk.algebra.is_constant(result) {
        job.note_unless_smooth(&[])?;
    }
    Ok(Answer::Value(result))
}

pub fn partials(job: &mut Job, id: Id, variables: &[Id]) -> Done<Vec<Id>> {
    let (algebra, level) = (&mut *job.desk.algebra, job.desk.level);
    if job.desk.steps.is_some() || variables.len() == 1 || algebra.has(id, Features::UNKNOWN) {
        let pending: Ids = variables.iter().map(|&var| algebra.diff(id, var)).collect();
        return pending
            .into_iter()
            .map(|pending| job.rewritten(pending, Goal::Simplify(level)))
            .collect();
    }
    job.has_steps = true;
    let subject = Subject::new(algebra, &Context::default(), id)?;
    Ok(gradient(algebra, &subject, variables, level)?)
}
