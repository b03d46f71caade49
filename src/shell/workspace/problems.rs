//! Problems: putting a line as one, and marking answers to it.

use super::arguments::read_arguments;
use super::asking::{self, explained, nth_order, pasted_limit, report};
use super::euler::Use;
use super::job::Job;
use super::{Response, State, Workspace};
use crate::algebra::simplify::{Goal, Level};
use crate::kernel::expr::{Arena, Fault, Features, Id, Ids, Node};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, Failure, fail_at};
use crate::language::notation::{Phrase, Prose, clipped, latex};
use crate::language::syntax::{Expect, LineKind, Piece, Reading, excerpt, split_line};
use crate::output::answer::Answer;
use crate::questions::{
    Arguments, DIFF, QUESTIONS, Solved, Sweep, derivative_of, point_words, rewriting,
};
use crate::real::spot::Assignment;
use crate::tutor::{Aim, Judge, Judgement, Offered, Problem, Terms, respelled};

/// Runs a problem, `EXPR[, VAR]` or a command, after any lines that set it up.
pub fn problem_of(job: &mut Job, problem: Piece) -> Done<Solved> {
    let unbracketed = problem
        .strip_prefix("(")
        .and_then(|inside| inside.strip_suffix(")"))
        .filter(|inside| inside.text.starts_with(':'));
    let mut rest = asking::without_method(job, unbracketed.unwrap_or(problem))?;
    while let Some((first, others)) =
        rest.split_once(";").filter(|(first, _)| !first.text.ends_with('\\'))
    {
        match split_line(first) {
            LineKind::Command { name, .. } if name.text == "unknown" => job.run(first)?,
            LineKind::Definition { .. } | LineKind::Given { .. } => job.run(first)?,
            _ => {
                return fail_at(
                    first,
                    "only definitions, `:unknown` and given values can come before a problem",
                );
            }
        };
        job.refresh();
        (rest, job.has_numbers_put_in) = (others, true);
    }
    job.desk.level = Level::Full;
    match super::lines::kind_of(job, rest) {
        LineKind::Command { name, rest } => match QUESTIONS
            .iter()
            .find(|question| question.about.name().eq_ignore_ascii_case(name.text))
        {
            Some(question) => asking::solved(job, question, rest),
            // A problem may come from someone else, so it can only work something out.
            None => fail_at(
                name,
                format!("`:{}` works nothing out, so it cannot be a problem", excerpt(name.text)),
            ),
        },
        LineKind::Limit { approach, body } => pasted_limit(job, approach, body),
        LineKind::Nth { order, var, body } => nth_order(job, order, [body, var]),
        _ => {
            job.usage = DIFF.about.usage;
            derivative_problem(job, &rest.arguments())
        }
    }
}

/// An expression to differentiate, unless it asks for a derivative itself. Then it is that question.
pub fn derivative_problem(job: &mut Job, pieces: &[Piece]) -> Done<Solved> {
    job.desk.level = Level::Full;
    let arguments = read_arguments(job, DIFF.slots, pieces)?;
    let solved = match arguments.formulas[0] {
        asked if asks_derivative(job.desk.algebra, asked, &arguments) => {
            match job.desk.algebra.node(asked) {
                Node::Diff(..) => derivative_of(&mut job.desk, asked),
                _ => rewriting(&mut job.desk, asked, Goal::FULL),
            }
        }
        _ => (DIFF.answer)(&mut job.desk, &arguments),
    };
    job.asked = arguments;
    solved
}

/// Whether a formula has a derivative pending, and the arguments after it name no other.
pub fn asks_derivative(arena: &Arena, asked: Id, arguments: &Arguments) -> bool {
    let is_its_own = |&var: &Id| matches!(arena.node(asked), Node::Diff(_, by) if by == var);
    arena.has(asked, Features::PENDING)
        && arguments.counts.is_empty()
        && arguments.variables.iter().all(is_its_own)
}

/// The constraints and the ranges of a problem, unless its question has them already.
fn restrictions(job: &mut Job, ask: &Prose) -> Vec<Id> {
    let (algebra, mut statements) = (&mut *job.desk.algebra, Vec::new());
    let mentions = |arena: &Arena, id: Id| {
        ask.0.iter().any(|phrase| matches!(phrase, &Phrase::Maths(own) if own == id || arena.is_statement(own) && arena.args(own).contains(&id)))
    };
    if job.asked.formulas.first().is_some_and(|&first| !algebra.is_statement(first)) {
        let constraints = job.asked.formulas.iter().filter(|&&id| algebra.is_statement(id));
        statements.extend(constraints.filter(|&&id| !mentions(algebra, id)));
    }
    for &Sweep { var, ends, open } in &job.asked.ranges {
        let (ends, mut sides) = (ends.map(|end| algebra.written(end)), Vec::new());
        let relations =
            open.map(|is_open| if is_open { Relation::Below } else { Relation::AtMost });
        for (place, [low, high]) in [[ends[0], var], [var, ends[1]]].into_iter().enumerate() {
            sides.extend(
                (!algebra.has(ends[place], Features::INFINITY))
                    .then(|| algebra.relate(low, relations[place], high)),
            );
        }
        if !sides.is_empty() && !ends.iter().all(|&end| mentions(algebra, end)) {
            statements.push(algebra.all(&sides));
        }
    }
    statements
}

/// The question that some work asks, as a problem to be judged.
pub fn posed(job: &mut Job, work: impl FnOnce(&mut Job) -> Done<Solved>) -> Done<Problem> {
    let (usage, steps) = (job.usage, job.desk.steps.take());
    let worked = work(job);
    (job.usage, job.desk.steps) = (usage, steps);
    job.has_numbers_put_in = false;
    let mut solved = worked?;
    let restrictions = restrictions(job, &solved.ask);
    if !restrictions.is_empty() {
        let each = restrictions.into_iter().map(|id| Prose::default().maths(id));
        solved.ask = solved.ask.words(", for ").and(Prose::joined(each, " and "));
    }
    let algebra = &*job.desk.algebra;
    let is_used = |&(call, _): &Assignment| {
        algebra
            .unknown(call)
            .is_some_and(|unknown| algebra.uses_unknown(solved.start, &unknown.name))
    };
    let givens: Vec<Assignment> = job.desk.givens.iter().copied().filter(is_used).collect();
    if !givens.is_empty() {
        solved.ask = solved.ask.words(", where ").and(point_words(&givens));
    }
    let problem = Problem::new(&mut job.desk, solved, std::mem::take(&mut job.asked))?;
    job.desk.guards.clear();
    job.reading.asks_derivative = false;
    Ok(problem)
}

/// Judges the lines of an answer, and notes the letters in it that mean nothing.
pub fn judged(job: &mut Job, judge: &mut Judge, lines: &[Offered]) -> Done<Judgement> {
    let [only] = lines else { return judge.chain(&mut job.desk, lines) };
    let judgement = judge.answer(&mut job.desk, only)?;
    for stray in strays(job, judge, only).into_iter().filter(|_| !judgement.is_accepted()) {
        job.reading.note(format!(
            "the answer has a variable `{}`, which the problem does not",
            job.quote(stray)
        ));
    }
    Ok(judgement)
}

/// Judges an answer as it was typed, and if that is not right, with its habits of typing undone.
pub fn leniently(
    job: &mut Job,
    judge: &mut Judge,
    answer: Piece,
    judging: impl Fn(&mut Job, &mut Judge, Piece) -> Done<Judgement>,
) -> Done<Judgement> {
    let notes = job.reading.notes.len();
    let typed = judging(job, judge, answer);
    if matches!(&typed, Err(Failure::Stopped(fault)) if !matches!(fault, Fault::Undefined { .. }))
        || typed.as_ref().is_ok_and(Judgement::is_accepted)
    {
        return typed;
    }
    let letters = judge.problem.letters(&mut job.desk);
    let mut names: Vec<String> = judge
        .problem
        .variables
        .iter()
        .chain(&letters)
        .map(|&own| job.desk.algebra.name(own).to_owned())
        .collect();
    names.retain(|name| !name.is_empty());
    let Some(text) = respelled(answer.text, &names) else { return typed };
    let first_notes = job.reading.notes.split_off(notes);
    match judging(job, judge, Piece::whole(&text)) {
        Ok(judgement) if judgement.is_accepted() || judgement.falls_short => Ok(judgement),
        _ => {
            job.reading.notes.splice(notes.., first_notes);
            typed
        }
    }
}

pub(super) fn strays(job: &mut Job, judge: &Judge, answer: &Offered) -> Ids {
    let whole = job.desk.algebra.sum(&answer.formulas());
    let is_formula = matches!(judge.problem.aim, Aim::Value | Aim::Values);
    if is_formula { judge.problem.names_in(&mut job.desk, whole) } else { Ids::new() }
}

impl Workspace {
    /// Runs some work on a problem. Only what the work itself notices is reported.
    pub(super) fn with_task(
        &mut self,
        problem: &str,
        work: impl FnOnce(&mut Job, Problem) -> Done<Answer>,
    ) -> Response {
        let asked = |job: &mut Job| {
            let piece = Piece::whole(problem).without_comment();
            let solved = posed(job, |job| problem_of(job, piece))?;
            job.read.clear();
            job.desk.notes.clear();
            job.desk.absent.clear();
            job.reading = Reading { pins_e: job.reading.pins_e, ..Default::default() };
            work(job, solved)
        };
        self.attempt(self.state.clone(), problem, asked).0
    }

    /// A problem as it is put to a student.
    pub fn pose(&mut self, problem: &str, terms: Terms) -> Response {
        self.with_task(problem, |_, posed| Ok(Answer::Posed(posed.on(terms).solved.ask)))
    }

    /// A problem's answer, with its steps or without.
    pub fn solution(&mut self, problem: &str, has_steps: bool) -> Response {
        let piece = Piece::whole(problem).without_comment();
        let work = |job: &mut Job| {
            let answer =
                |job: &mut Job| problem_of(job, piece).and_then(|solved| report(job, solved));
            if has_steps { explained(job, piece, false, answer) } else { answer(job) }
        };
        self.attempt(self.state.clone(), problem, work).0
    }

    /// The LaTeX for a piece of code, if it is a formula that reads back as it was typed.
    pub fn typeset(&mut self, code: &str) -> Option<String> {
        let mut found = None;
        let is_word = code.len() > 1 && code != "pi" && code.chars().all(char::is_alphabetic);
        let bare = |text: &str| text.replace([' ', '*'], "");
        self.attempt(State::default(), code, |job| {
            let id = job.written(Piece::whole(code), Expect::Statement, &[])?;
            let id = job.settle_e(id, Use::Unlisted, &[]);
            let is_same = bare(&clipped(job.desk.algebra, id, job.style(), 400)) == bare(code);
            found = (is_same && !is_word).then(|| latex(job.desk.algebra, id, job.style()));
            Ok(Answer::Nothing)
        });
        found
    }
}
