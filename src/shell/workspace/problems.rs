//! Problems: putting a line as one, and marking answers to it.

use rustc_hash::FxHashMap;

use super::arguments::read_arguments;
use super::asking::{self, explained, nth_order, pasted_limit, report};
use super::job::Job;
use super::offered::Reader;
use super::{Response, Workspace};
use crate::algebra::simplify::{Goal, Level};
use crate::kernel::expr::{Arena, Fault, Features, Id, Ids, Node};
use crate::kernel::number::Truth;
use crate::language::failure::{Done, Failure, fail_at};
use crate::language::notation::Prose;
use crate::language::syntax::{LineKind, Piece, Reading, excerpt, split_line};
use crate::output::answer::Answer;
use crate::questions::{
    Arguments, DIFF, QUESTIONS, Solved, Task, derivative_of, point_words, rewriting,
};
use crate::real::spot::Assignment;
use crate::tutor::{Aim, Judge, Judgement, Offered, Problem};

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
        rest = others;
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

/// The question that some work asks, as a problem to be judged.
pub fn posed(job: &mut Job, work: impl FnOnce(&mut Job) -> Done<Solved>) -> Done<Problem> {
    let (usage, steps) = (job.usage, job.desk.steps.take());
    let worked = work(job);
    (job.usage, job.desk.steps) = (usage, steps);
    let mut solved = worked?;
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

fn strays(job: &mut Job, judge: &Judge, answer: &Offered) -> Ids {
    let whole = job.desk.algebra.sum(&answer.formulas());
    let is_formula = matches!(judge.problem.aim, Aim::Value | Aim::Values);
    if is_formula { judge.problem.names_in(&mut job.desk, whole) } else { Ids::new() }
}

/// Judges an answer that has to be the student's own: it may not leave the work to gradus.
fn marked(job: &mut Job, judge: &mut Judge, answer: Piece) -> Done<Judgement> {
    job.state.last = Default::default();
    job.desk.guards.clear();
    let lines = Reader::new(job, &judge.problem).lines(answer)?;
    let last = &lines[lines.len() - 1];
    if !job.desk.guards.is_empty() || judge.is_evasive(&mut job.desk, last)? {
        let what = if matches!(judge.problem.solved.task, Task::Derivative) {
            "derivative"
        } else {
            "answer"
        };
        return fail_at(
            answer,
            format!("that asks for the {what} instead of giving it; work it out"),
        );
    }
    let judgement = judged(job, judge, &lines)?;
    // One stray letter is a slip, as in `+ C`. Several are words.
    if strays(job, judge, last).len() > 1 && !judgement.is_accepted() {
        return fail_at(answer, "this is not a formula in the problem's own variables");
    }
    // An equation that is only restated has the right solutions, but is no answer.
    let is_formula = matches!(judge.problem.aim, Aim::Value | Aim::Values);
    Ok(match judgement.unfinished.clone().filter(|_| !is_formula) {
        Some(left) => Judgement::wrong(Prose::from("It is unfinished: ").and(left).words(".")),
        None => judgement,
    })
}

/// One answer of a class, in plain words.
#[derive(Clone, Debug, Default)]
pub struct Marked {
    pub equal: Truth,
    pub hint: Option<String>,
    /// The rules that were misused, if that is clear.
    pub slips: Vec<String>,
    pub error: Option<String>,
}

impl Marked {
    /// How an error starts when it is no fault of the student's.
    pub const BAD_PROBLEM: &str = "the problem cannot be read";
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
    pub fn pose(&mut self, problem: &str) -> Response {
        self.with_task(problem, |_, posed| Ok(Answer::Posed(posed.solved.ask)))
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

    /// Judges a student's answer to a problem.
    pub fn mark(&mut self, problem: &str, answer: &str) -> Response {
        self.with_task(problem, |job, posed| {
            marked(job, &mut Judge::new(posed), Piece::whole(answer).without_comment())
                .map(Answer::Judged)
        })
    }

    /// Marks many answers to one problem. Each has a work limit of its own.
    pub fn mark_all(&mut self, problem: &str, answers: &[&str]) -> Vec<Marked> {
        const WORK_PER_ANSWER: u64 = 6_000_000;
        let mut known: FxHashMap<&str, Marked> = FxHashMap::default();
        let mut waiting = answers.iter().copied().peekable();
        while waiting.peek().is_some() && !self.is_cancelled() {
            let response = self.with_task(problem, |job, posed| {
                let mut judge = Judge::new(posed);
                for answer in waiting.by_ref() {
                    if known.contains_key(answer) {
                        continue;
                    }
                    job.desk.algebra.meter.restart_within(WORK_PER_ANSWER);
                    let outcome = marked(job, &mut judge, Piece::whole(answer));
                    let has_run_away = match &outcome {
                        Err(Failure::Stopped(fault)) => !matches!(fault, Fault::Undefined { .. }),
                        _ => false,
                    };
                    known.insert(answer, summary(job, outcome));
                    // What a runaway answer has left in the arena is cleared.
                    if has_run_away {
                        break;
                    }
                }
                Ok(Answer::Nothing)
            });
            if let Err(why) = response.answer {
                let error = Some(format!("{}: {}", Marked::BAD_PROBLEM, why.message));
                known.extend(
                    waiting.by_ref().map(|answer| {
                        (answer, Marked { error: error.clone(), ..Marked::default() })
                    }),
                );
            }
        }
        answers.iter().map(|answer| known.get(answer).cloned().unwrap_or_default()).collect()
    }
}

fn summary(job: &mut Job, outcome: Done<Judgement>) -> Marked {
    match outcome {
        Ok(judgement) => Marked {
            equal: judgement.verdict.is_equal(),
            hint: judgement.hint().map(|words| job.worded(&words)),
            slips: if let [only] = &judgement.accounts[..] {
                only.iter().map(|misstep| misstep.rule.clone()).collect()
            } else {
                Vec::new()
            },
            error: (judgement.verdict.is_equal() == Truth::Unknown)
                .then(|| "gradus cannot decide whether it is right".to_owned()),
        },
        Err(failure) => {
            Marked { error: Some(job.diagnostic(failure).message), ..Marked::default() }
        }
    }
}
