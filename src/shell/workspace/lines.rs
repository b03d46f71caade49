//! The kinds of line: an expression, a definition, a given value, a pasted limit and a command.

use super::arguments::require_finite;
use super::asking::{nth_order, pasted_limit, report};
use super::define::define;
use super::euler::Use;
use super::job::Job;
use super::visible::Visible;
use super::{commands, naming, sentences};
use crate::algebra::simplify::{Goal, Level};
use crate::kernel::expr::Features;
use crate::language::failure::{Done, Failure};
use crate::language::syntax::{LineKind, Piece, Scope, split_line};
use crate::output::answer::Answer;
use crate::questions::{Solved, gradient_of, rewriting};

/// What a line is, where a command's name needs no colon unless the user has given it a meaning.
pub fn kind_of<'a>(job: &Job, line: Piece<'a>) -> LineKind<'a> {
    let kind = split_line(line);
    let LineKind::Expression(code) = kind else { return kind };
    let name = code.part(code.text.split([' ', '\t']).next().unwrap_or_default());
    let is_word = name.text == "?"
        || (name.text.len() > 2 && name.text.bytes().all(|byte| byte.is_ascii_alphabetic()));
    if !is_word
        || !commands::is_command(name.text)
        || (Visible { state: &job.state, parameters: &[] }).is_taken(name.text)
    {
        return kind;
    }
    let rest = line.part(&line.text[name.span().end - line.span().start..]);
    let goes_on = rest.text.starts_with(['*', '^', '+', '='])
        || ["- ", "/ "].iter().any(|sign| rest.text.starts_with(sign));
    let is_call = name.text == "diff"
        && rest.text.starts_with('(')
        && rest.arguments().len() == 1
        && rest.text.contains(',');
    if goes_on || is_call { kind } else { LineKind::Command { name, rest } }
}

pub fn line(job: &mut Job, line: Piece) -> Done<Answer> {
    let kind = kind_of(job, line);
    let has_colon = line.text.trim_start().starts_with(':');
    let answer = match kind {
        LineKind::Blank => Ok(Answer::Nothing),
        LineKind::Command { name, rest } => commands::run(job, name, rest),
        LineKind::Definition { name, parameters, body } => define(job, name, &parameters, body),
        LineKind::Given { name, place, value } => naming::give(job, name, place, value),
        LineKind::Limit { approach, body } => {
            pasted_limit(job, approach, body).and_then(|solved| report(job, solved))
        }
        LineKind::Nth { order, var, body } => {
            nth_order(job, order, [body, var]).and_then(|solved| report(job, solved))
        }
        LineKind::Expression(piece) => {
            expression(job, piece).and_then(|solved| report(job, solved))
        }
    };
    match answer {
        Err(Failure::Typed(problem)) if !has_colon => {
            Err(sentences::explained(job, line.without_comment(), problem).into())
        }
        other => other,
    }
}

fn expression(job: &mut Job, piece: Piece) -> Done<Solved> {
    let id = job.expression(piece)?;
    // Among several variables, `inf` may be one more.
    if piece.text.contains("inf") && job.desk.algebra.free_variables(id).len() < 3 {
        require_finite(job, id, &[])?;
    }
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
