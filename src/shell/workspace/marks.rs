//! Marking: what an answer earns when it is handed in, and whether a problem is fit to be set.

use rustc_hash::FxHashMap;

use super::job::Job;
use super::neaten::neatened;
use super::offered::Reader;
use super::problems::{judged, leniently, strays};
use super::{Response, Workspace};
use crate::kernel::expr::{Fault, Features, Id};
use crate::kernel::number::Truth;
use crate::language::failure::{Done, Failure, fail, fail_at};
use crate::language::notation::{Prose, latex, plain};
use crate::language::syntax::{Diagnostic, Piece};
use crate::output::answer::Answer;
use crate::questions::{Finding, Task};
use crate::real::solve::Part;
use crate::tutor::{
    Aim, Drawn, Exercise, Item, Judge, Judgement, Problem, Terms, readings, spoiled,
    with_whole_exponents,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Grade {
    Right,
    Wrong,
    /// It is wrong as it was read, but it may have been meant otherwise.
    Doubted,
    /// It is true as far as it goes, but the rest was the task.
    Unfinished,
    Blank,
    Unreadable,
    Undecided,
    /// It is no fault of the student's.
    BadProblem,
}

impl Grade {
    pub fn name(self) -> &'static str {
        match self {
            Grade::Right => "right",
            Grade::Wrong | Grade::Doubted => "wrong",
            Grade::Unfinished => "unfinished",
            Grade::Blank => "blank",
            Grade::Unreadable | Grade::BadProblem => "unreadable",
            Grade::Undecided => "undecided",
        }
    }

    /// Nothing, if there is no verdict.
    pub fn is_right(self) -> Option<bool> {
        matches!(self, Grade::Right | Grade::Wrong | Grade::Doubted | Grade::Unfinished)
            .then_some(self == Grade::Right)
    }

    pub fn needs_a_look(self) -> bool {
        !matches!(self, Grade::Right | Grade::Wrong | Grade::Blank)
    }
}

/// One answer of a class, in plain words.
#[derive(Clone, Debug)]
pub struct Marked {
    pub grade: Grade,
    /// A hint, or why there is no verdict.
    pub remark: Option<String>,
    /// The rules that were misused, if that is clear.
    pub slips: Vec<String>,
}

impl Marked {
    pub fn because(grade: Grade, why: &str) -> Marked {
        Marked { grade, remark: Some(why.to_owned()), slips: Vec::new() }
    }

    fn of(job: &mut Job, outcome: Done<Judgement>) -> Marked {
        let judgement = match outcome {
            Ok(judgement) => judgement,
            Err(failure) => {
                return Marked::because(Grade::Unreadable, &job.diagnostic(failure).message);
            }
        };
        let grade = match judgement.verdict.is_equal() {
            Truth::Yes => Grade::Right,
            Truth::No if judgement.falls_short => Grade::Unfinished,
            Truth::No => Grade::Wrong,
            Truth::Unknown => {
                return Marked::because(
                    Grade::Undecided,
                    "gradus cannot decide whether it is right",
                );
            }
        };
        let slips = match &judgement.accounts[..] {
            [only] => only.iter().map(|misstep| misstep.rule.clone()).collect(),
            _ => Vec::new(),
        };
        Marked { grade, remark: judgement.hint().map(|words| job.worded(&words)), slips }
    }
}

fn handed_in(job: &mut Job, judge: &mut Judge, terms: Terms, answer: Piece) -> Done<Judgement> {
    leniently(job, judge, answer, |job, judge, text| own_work(job, judge, terms, text))
}

/// Judges an answer that has to be the student's own: it may not leave the work to gradus.
fn own_work(job: &mut Job, judge: &mut Judge, terms: Terms, answer: Piece) -> Done<Judgement> {
    job.state.last = Default::default();
    job.desk.guards.clear();
    let mut lines = Reader::new(job, &judge.problem).lines(answer)?;
    if let (Some(last), Some(only)) = (lines.last_mut(), judge.problem.only) {
        last.clauses.iter_mut().take(1).for_each(|first| first.label = first.label.or(Some(only)));
    }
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
    if !judgement.is_accepted() && judge.problem.only.is_some() && last.clauses.len() == 1 {
        let mut place = last.clone();
        place.clauses[0].is_place = true;
        if judge.answer(&mut job.desk, &place).is_ok_and(|own| own.is_accepted()) {
            return Ok(Judgement::short(
                "That is where it is reached, but the value is asked for.".into(),
            ));
        }
    }
    let is_unclassified = terms.classifies
        && judge.problem.aim == Aim::Critical
        && last.clauses.iter().all(|own| own.label.is_none());
    Ok(match &judgement.unfinished {
        _ if is_unclassified
            && judgement.is_accepted()
            && last.clauses.iter().any(|own| !matches!(own.item, Item::Nothing)) =>
        {
            Judgement::short("Those are the points; say which is a max and which a min.".into())
        }
        Some(left) if !judge.is_only_untidy(&mut job.desk, last)? => {
            Judgement::short(Prose::from("It is unfinished: ").and(left.clone()).words("."))
        }
        _ if terms.is_exact && judgement.exact.is_some() => Judgement::wrong(
            "That is a rounded decimal, and this problem asks for the exact value.".into(),
        ),
        _ => judgement,
    })
}

/// Why an answer that is wrong, with no slip to account for it, may have been misread.
fn doubt(job: &mut Job, judge: &mut Judge, terms: Terms, cell: &str) -> Option<String> {
    if let Some(text) = with_whole_exponents(cell)
        && handed_in(job, judge, terms, Piece::whole(&text)).is_ok_and(|own| own.is_accepted())
    {
        return Some(format!("it is right only if it means `{text}`"));
    }
    let lines = Reader::new(job, &judge.problem).lines(Piece::whole(cell)).ok()?;
    let whole = job.desk.algebra.sum(&lines.last()?.formulas());
    let stray = *judge.problem.names_in(&mut job.desk, whole).first()?;
    Some(format!(
        "it is wrong if `{}` is a variable, which the problem does not have",
        job.quote(stray)
    ))
}

/// Marks a cell by the first way to read its commas that is right, or else that can be judged.
fn mark_cell(job: &mut Job, judge: &mut Judge, terms: Terms, cell: &str) -> (Marked, bool) {
    const WORK_PER_ANSWER: u64 = 6_000_000;
    if let Some(why) = spoiled(cell) {
        return (Marked::because(Grade::Unreadable, why), false);
    }
    let (mut marks, mut has_run_away) = (Vec::new(), false);
    for reading in readings(cell) {
        job.desk.algebra.meter.restart_within(WORK_PER_ANSWER);
        let outcome = handed_in(job, judge, terms, Piece::whole(&reading));
        has_run_away |= matches!(&outcome, Err(Failure::Stopped(fault)) if !matches!(fault, Fault::Undefined { .. }));
        marks.push(Marked::of(job, outcome));
        if marks[marks.len() - 1].grade == Grade::Right {
            break;
        }
    }
    let rank = |mark: &Marked| (mark.grade != Grade::Right, mark.grade.is_right().is_none());
    let mark = marks.into_iter().min_by_key(rank).unwrap_or(Marked::because(Grade::Blank, ""));
    let is_unexplained =
        mark.grade == Grade::Wrong && (mark.slips.is_empty() || cell.contains("e^"));
    let doubt = is_unexplained.then(|| doubt(job, judge, terms, cell)).flatten();
    (doubt.map_or(mark, |why| Marked::because(Grade::Doubted, &why)), has_run_away)
}

/// Whether a problem leaves nothing to do: its function is a constant, or it is its own answer.
fn is_trivial(job: &mut Job, problem: &Problem) -> Done<bool> {
    let (algebra, finding) = (&mut *job.desk.algebra, &problem.solved.finding);
    if let Finding::Solutions(line) = finding {
        let is_whole_line = |part: &Part| matches!(part, Part::Stretch(own) if own.from.is_none() && own.to.is_none());
        return Ok(line.search.found.parts.iter().any(is_whole_line));
    } else if algebra.is_statement(problem.subject)
        || algebra.has(problem.subject, Features::PENDING)
    {
        return Ok(matches!(problem.solved.task, Task::Derivative)
            && finding.expression() == Some(Id::ZERO));
    }
    let subject = algebra.tidy(problem.subject)?;
    Ok(match problem.solved.task {
        Task::Derivative => finding.expression() == Some(Id::ZERO),
        Task::Rewriting(_) => {
            let written = algebra.written(subject);
            finding.expression().is_some_and(|answer| {
                answer == problem.subject
                    || (answer == written && algebra.size(written) == algebra.size(problem.subject))
            })
        }
        Task::Value => false,
        Task::Tangent(_) => {
            algebra.is_expanded_polynomial(subject) && algebra.degree(subject) <= 1.0
        }
        _ => algebra.is_constant(subject),
    })
}

impl Workspace {
    /// Judges a student's answer to a problem.
    pub fn mark(&mut self, exercise: &Exercise, answer: &str) -> Response {
        self.with_task(&exercise.problem, |job, posed| {
            let judge = &mut Judge::new(posed.on(exercise.terms));
            handed_in(job, judge, exercise.terms, Piece::whole(answer).without_comment())
                .map(Answer::Judged)
        })
    }

    /// Marks many answers to one problem. Each has a work limit of its own.
    pub fn mark_all(&mut self, exercise: &Exercise, answers: &[&str]) -> Vec<Marked> {
        /// The arena is emptied after this many, and after one that ran away.
        const BATCH: usize = 400;
        let mut known: FxHashMap<&str, Marked> = FxHashMap::default();
        let mut waiting = answers.iter().copied().peekable();
        let mut failure = Marked::because(Grade::Undecided, "cancelled");
        while waiting.peek().is_some() && !self.is_cancelled() {
            let response = self.with_task(&exercise.problem, |job, posed| {
                let (mut judge, end) = (Judge::new(posed.on(exercise.terms)), known.len() + BATCH);
                while let Some(answer) = waiting.find(|answer| !known.contains_key(answer)) {
                    let (mark, has_run_away) = mark_cell(job, &mut judge, exercise.terms, answer);
                    known.insert(answer, mark);
                    job.desk.algebra.meter.gauge.advance();
                    job.read.clear();
                    if has_run_away || known.len() == end {
                        break;
                    }
                }
                Ok(Answer::Nothing)
            });
            if let Err(why) = response.answer {
                failure = Marked::because(
                    Grade::BadProblem,
                    &format!("the problem cannot be read: {}", why.message),
                );
                break;
            }
        }
        answers.iter().map(|answer| known.get(answer).unwrap_or(&failure).clone()).collect()
    }

    /// Fails unless a problem has a whole answer. If it was drawn, as some names were, it may not be
    /// trivial either, and their values are given.
    pub fn vet(&mut self, problem: &str, names: &[String]) -> Result<Vec<Drawn>, Diagnostic> {
        let mut values = Vec::new();
        let response = self.with_task(problem, |job, posed| {
            if posed.solved.finding.is_complete() == Some(false) {
                return fail(
                    "gradus cannot be sure of this problem's whole answer, so it could not mark it",
                );
            } else if !names.is_empty() && is_trivial(job, &posed)? {
                return fail("there is nothing to work out");
            }
            for name in names {
                let id = job.expression(Piece::whole(name))?;
                let (id, style) = (job.prepared(id, &[])?, job.style());
                let algebra = &mut *job.desk.algebra;
                let is_sum = algebra.is_numeric(id) && algebra.size(id) > 2;
                let id = if is_sum {
                    algebra.tidy(id).map(|own| algebra.written(own))?
                } else {
                    neatened(algebra, id)
                };
                values.push(Drawn {
                    name: name.clone(),
                    value: plain(algebra, id, style),
                    typeset: latex(algebra, id, style),
                });
            }
            Ok(Answer::Nothing)
        });
        response.answer.map(|_| values)
    }
}
