//! The kinds of line: an expression, a definition, a given value, a pasted limit and a command.

use super::arguments::LIMIT_NOTE;
use super::asking::{pasted_limit, report};
use super::define::define;
use super::euler::Use;
use super::job::Job;
use super::{commands, naming};
use crate::algebra::simplify::{Goal, Level};
use crate::kernel::expr::Features;
use crate::language::failure::Done;
use crate::language::syntax::{LineKind, Piece, split_line};
use crate::output::answer::Answer;
use crate::questions::{Solved, gradient_of, rewriting};

pub fn line(job: &mut Job, line: Piece) -> Done<Answer> {
    match split_line(line) {
        LineKind::Blank => Ok(Answer::Nothing),
        LineKind::Command { name, rest } => commands::run(job, name, rest),
        LineKind::Definition { name, parameters, body } => define(job, name, &parameters, body),
        LineKind::Given { name, place, value } => naming::give(job, name, place, value),
        LineKind::Limit { approach, body } => {
            pasted_limit(job, approach, body).and_then(|solved| report(job, solved))
        }
        LineKind::Expression(piece) => {
            note_misplaced_words(job, piece);
            expression(job, piece).and_then(|solved| report(job, solved))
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

fn expression(job: &mut Job, piece: Piece) -> Done<Solved> {
    let id = job.expression(piece)?;
    let purpose = if job.reading.asks_derivative { Use::Unlisted } else { Use::Listed };
    let id = job.settle_e(id, purpose, &[]);
    let is_constant = job.desk.algebra.is_constant(id);
    if !job.reading.asks_derivative && !is_constant && !job.desk.algebra.has(id, Features::PENDING)
    {
        let variables = job.desk.algebra.variables(id);
        if !variables.is_empty() {
            return gradient_of(&mut job.desk, id, variables, &[], None);
        }
    }
    let level = if is_constant { Level::Full } else { job.desk.level };
    rewriting(&mut job.desk, id, Goal::Simplify(level))
}
