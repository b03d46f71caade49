//! Problems: putting a line as one, marking answers to it, and working through it.

use rustc_hash::FxHashMap;

use super::arguments::read_arguments;
use super::asking::{self, explained, nth_order, pasted_limit, report};
use super::job::Job;
use super::offered::offered;
use super::{Response, Workspace};
use crate::algebra::rules::{Chapter, Derivation, Line as Shown, Step};
use crate::algebra::simplify::{Goal, Level};
use crate::kernel::expr::{Arena, Fault, Features, Id, Ids, Node, Stored};
use crate::kernel::number::Truth;
use crate::language::failure::{Done, Failure, fail, fail_at};
use crate::language::notation::Prose;
use crate::language::syntax::{LineKind, Piece, Reading, excerpt, split_line};
use crate::output::answer::{Answer, Worked};
use crate::questions::{
    Arguments, DIFF, Finding, QUESTIONS, Solved, derivative_of, point_words, rewriting,
};
use crate::real::spot::Assignment;
use crate::tutor::{Judge, Judgement, Offered, apply, find_rules, next_steps};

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
    match arguments.formulas[0] {
        asked if asks_derivative(job.desk.algebra, asked, &arguments) => {
            match job.desk.algebra.node(asked) {
                Node::Diff(..) => derivative_of(&mut job.desk, asked),
                _ => rewriting(&mut job.desk, asked, Goal::FULL),
            }
        }
        _ => (DIFF.answer)(&mut job.desk, &arguments),
    }
}

/// Whether a formula has a derivative pending, and the arguments after it name no other.
pub fn asks_derivative(arena: &Arena, asked: Id, arguments: &Arguments) -> bool {
    let is_its_own = |&var: &Id| matches!(arena.node(asked), Node::Diff(_, by) if by == var);
    arena.has(asked, Features::PENDING)
        && arguments.counts.is_empty()
        && arguments.variables.iter().all(is_its_own)
}

/// The question that some work asks, as a problem to be judged.
pub fn posed(job: &mut Job, work: impl FnOnce(&mut Job) -> Done<Solved>) -> Done<Solved> {
    let (usage, steps) = (job.usage, job.desk.steps.take());
    let worked = work(job);
    (job.usage, job.desk.steps) = (usage, steps);
    let mut solved = worked?;
    job.desk.guards.clear();
    job.reading.asks_derivative = false;
    let is_one =
        matches!(solved.finding, Finding::Expression(_) | Finding::Value(..) | Finding::Limit(_));
    if !is_one && solved.finding.numbers().is_none() {
        return fail("this has no single answer to judge, so it cannot be a problem");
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
    Ok(solved)
}

/// Judges an answer that has to be the student's own: it may not ask gradus for the derivative.
fn marked(job: &mut Job, judge: &mut Judge, answer: Piece) -> Done<Judgement> {
    job.state.last = Default::default();
    job.desk.guards.clear();
    let offered = offered(job, answer, &judge.solved)?;
    if let Offered::Lines(lines) = &offered
        && (lines.last().is_some_and(|&line| job.desk.algebra.has(line, Features::PENDING))
            || !job.desk.guards.is_empty())
    {
        return fail_at(answer, "that asks for the derivative instead of giving it; work it out");
    }
    let judgement = judge.judge(&mut job.desk, &offered)?;
    // One stray letter is a slip, as in `+ C`. Several are words.
    let Offered::Lines(lines) = &offered else { return Ok(judgement) };
    let (algebra, solved) = (&mut *job.desk.algebra, &judge.solved);
    let [given, known] = [
        algebra.sum(lines),
        algebra.sum(&[solved.start, solved.finding.expression().unwrap_or(solved.start)]),
    ];
    let strays =
        algebra.variables(given).into_iter().filter(|&var| !algebra.contains(known, var)).count();
    if strays > 1 && judgement.verdict.is_equal() != Truth::Yes {
        return fail_at(answer, "this is not a formula in the problem's own variables");
    }
    Ok(judgement)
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

/// What a student does next in their working.
#[derive(Clone, Copy, Debug)]
pub enum Play<'a> {
    /// A line of working, or a rule's name.
    Typed(&'a str),
    /// The first hint on a line names the next rule, and the second shows what it gives.
    Hint {
        is_first: bool,
    },
    Show,
}

fn by_rule(job: &mut Job, typed: &str, line: Id) -> Done<Option<Result<(Id, String), Answer>>> {
    let yours = job.state.declarations.rules.clone();
    let known: Vec<_> = yours.iter().map(|your| your.rule.clone()).collect();
    let numbered = typed.rsplit_once(' ').and_then(|(name, place)| {
        Some((name.trim_end_matches(','), Some(place.parse::<usize>().ok()?)))
    });
    let mut readings = [(typed, None)]
        .into_iter()
        .chain(numbered)
        .flat_map(|(name, place)| [(name.to_owned(), place), (format!("{name} rule"), place)]);
    let Some((rules, place)) = readings.find_map(|(name, place)| {
        Some((find_rules(&name, &known), place)).filter(|found| !found.0.is_empty())
    }) else {
        return Ok(None);
    };
    let mut places = apply(job.desk.algebra, &job.desk.context, &rules, &yours, line)?;
    // A derivative rule or a routine move is used on a whole line at once, as on the board.
    if matches!(rules[0].chapter, Chapter::Derivatives | Chapter::Algebra | Chapter::Arithmetic)
        && place.is_none()
    {
        let parts: Ids = places.iter().map(|place| place.part).collect();
        for part in &parts[1..] {
            let further =
                apply(job.desk.algebra, &job.desk.context, &rules, &yours, places[0].line)
                    .unwrap_or_default();
            places[0] =
                further.into_iter().find(|option| option.part == *part).unwrap_or(places[0]);
        }
        places.truncate(1);
    }
    Ok(Some(
        match place
            .or((places.len() == 1).then_some(1))
            .and_then(|number| places.get(number.checked_sub(1)?))
        {
            Some(chosen) => Ok((chosen.line, rules[0].name.to_string())),
            None => Err(Answer::Applied { places, chosen: None }),
        },
    ))
}

fn work(job: &mut Job, solved: Solved, earlier: &[Stored], next: Play) -> Done<Answer> {
    let lines: Ids = earlier.iter().map(|line| line.restore(job.desk.algebra)).collect();
    let (last, answer) = (
        lines.last().copied().unwrap_or(solved.start),
        solved.finding.expression().unwrap_or(solved.start),
    );
    let typed = match next {
        Play::Typed(typed) => Piece::whole(typed).without_comment(),
        Play::Hint { is_first } => {
            let steps =
                next_steps(job.desk.algebra, &job.desk.context, solved.start, last, answer)?;
            let Some(step) = steps.first() else {
                return Ok(Answer::Hint(Prose::new(
                    "nothing is left to do but write {}",
                    &[answer],
                )));
            };
            let about = if step.about.is_empty() {
                Prose::default()
            } else {
                Prose::from(", with ").and(step.about.clone())
            };
            let gives = step
                .result
                .filter(|_| !is_first)
                .map_or("; `hint` again shows the line".into(), |line| {
                    Prose::new(", which gives {}", &[line])
                });
            return Ok(Answer::Hint(
                Prose::from(format!("next comes: {}", step.name)).and(about).and(gives),
            ));
        }
        Play::Show => {
            let mut derivation = Derivation::new(solved.start, None);
            derivation
                .steps
                .extend(lines.iter().map(|&line| Step::remark("yours", Shown::Continues(line))));
            derivation.steps.extend(next_steps(
                job.desk.algebra,
                &job.desk.context,
                solved.start,
                last,
                answer,
            )?);
            return Ok(Answer::Explained {
                answer: Box::new(report(job, solved)?),
                derivations: vec![derivation],
                methods: Default::default(),
                is_paced: false,
                is_repeat: false,
            });
        }
    };
    let (new, rule) = match by_rule(job, typed.text.trim(), last)? {
        Some(Ok((line, rule))) => (Ids::from_slice(&[line]), Some(rule)),
        Some(Err(choice)) => return Ok(choice),
        None => match offered(job, typed, &solved)? {
            Offered::Lines(lines) => (lines, None),
            Offered::Nothing => {
                return fail("expected a line of working, or a rule's name");
            }
        },
    };
    let (mut judge, mut before, mut worked) = (Judge::new(solved), last, None);
    for line in new {
        let judgement = judge.line(&mut job.desk, line, Some(before))?;
        let is_right = judgement.verdict.is_equal() == Truth::Yes;
        (before, worked) = (line, Some(Worked { line, rule: rule.clone(), judgement }));
        if !is_right {
            break;
        }
    }
    worked.map_or(fail("expected a line of working"), |worked| Ok(Answer::Worked(Box::new(worked))))
}

impl Workspace {
    /// Runs some work on a problem's solved. Only what the work itself notices is reported.
    fn with_task(
        &mut self,
        problem: &str,
        work: impl FnOnce(&mut Job, Solved) -> Done<Answer>,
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
        self.with_task(problem, |_, solved| Ok(Answer::Posed(solved.ask)))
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
        self.with_task(problem, |job, solved| {
            marked(job, &mut Judge::new(solved), Piece::whole(answer).without_comment())
                .map(Answer::Judged)
        })
    }

    /// One move in a student's working, whose good lines so far are `earlier`.
    pub fn work(&mut self, problem: &str, earlier: &[Stored], next: Play) -> Response {
        self.with_task(problem, |job, solved| work(job, solved, earlier, next))
    }

    /// Marks many answers to one problem. Each has a work limit of its own.
    pub fn mark_all(&mut self, problem: &str, answers: &[&str]) -> Vec<Marked> {
        const WORK_PER_ANSWER: u64 = 6_000_000;
        let mut known: FxHashMap<&str, Marked> = FxHashMap::default();
        let mut waiting = answers.iter().copied().peekable();
        while waiting.peek().is_some() && !self.is_cancelled() {
            let response = self.with_task(problem, |job, solved| {
                let mut judge = Judge::new(solved);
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
