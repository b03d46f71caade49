//! Commands that judge answers, and that start quizzes and lessons.

use crate::calculus::{Differentiator, derivative};
use crate::expr::Id;
use crate::numeric::{Comparison, Verdict, compare};
use crate::rewrite::{Goal, Level};
use crate::syntax::{Diagnostic, Names, Piece, excerpt};
use crate::teach::{LESSONS, Lesson, TOPICS, diagnose};
use crate::workspace::euler::Use;
use crate::workspace::job::{Done, Job, fail, fail_at};
use crate::workspace::{Answer, Judgement, Request};

fn judge(job: &mut Job, source: Id, var: Id, answer: Id) -> Done {
    let answer = job.prepared(answer, Use::Unlisted, &[var])?;
    let right = derivative(job.engine, source, var, Goal::Simplify(Level::Basic), None)?;
    let raw = Differentiator::new(var).raw(job.engine, source)?;
    // The raw derivative of `sqrt(x - x)` has no value anywhere.
    let raw = if job.engine.tidy(raw).is_ok() { raw } else { right };
    let verdict = compare(
        job.engine,
        &Comparison { left: right, right: answer, smooth: Some([source, raw]) },
    )?;
    let diagnosis = match verdict {
        Verdict::Different(_) => diagnose(job.engine, source, var, answer)?,
        _ => None,
    };
    let hint = diagnosis.map(|diagnosis| diagnosis.hint.replace("{}", &job.quote(diagnosis.place)));
    let known = job.engine.arena.variables(source);
    if let Some(&stray) = job
        .engine
        .arena
        .variables(answer)
        .iter()
        .find(|&&other| other != var && !known.contains(&other))
    {
        job.reading.note(format!(
            "the answer has a variable `{}`, which the expression does not",
            job.quote(stray)
        ));
    }
    Ok(Answer::Judged(Judgement { verdict, is_check: true, hint }))
}

pub fn check(job: &mut Job, arguments: &[Piece]) -> Done {
    let (&[expression, answer] | &[expression, answer, _]) = arguments else {
        return job.misuse("wrong number of arguments");
    };
    let (source, var) = job.problem(Some(expression), arguments.get(2).copied())?;
    let answer = job.formula(answer, &[])?;
    judge(job, source, var, answer)
}

pub fn equal(job: &mut Job, arguments: &[Piece]) -> Done {
    let &[left, right] = arguments else { return job.misuse("wrong number of arguments") };
    let (left, right) = (job.formula(left, &[])?, job.formula(right, &[])?);
    let (left, right) =
        (job.prepared(left, Use::Unlisted, &[])?, job.prepared(right, Use::Unlisted, &[])?);
    let verdict = compare(job.engine, &Comparison { left, right, smooth: None })?;
    if let Verdict::Equal { only: Some((side, point)), .. } = &verdict {
        let (has, lacks) =
            if *side == crate::numeric::Side::Left { (left, right) } else { (right, left) };
        let values: Vec<String> = point
            .iter()
            .take(8)
            .map(|(var, value)| format!("{} = {value}", job.quote(*var)))
            .collect();
        let (has, lacks, point) = (job.quote(has), job.quote(lacks), values.join(", "));
        job.reading.note(format!(
            "the domains differ: at {point}, `{has}` has a value but `{lacks}` has none"
        ));
    }
    Ok(Answer::Judged(Judgement { verdict, is_check: false, hint: None }))
}

fn question(job: &mut Job, text: Piece) -> Done<(Id, Id)> {
    job.usage = "#? EXPR[, VAR]";
    let posed = match *text.arguments().as_slice() {
        [expression] => job.problem(Some(expression), None),
        [expression, var] => job.problem(Some(expression), Some(var)),
        _ => job.misuse("wrong number of arguments"),
    };
    job.usage = "";
    job.read.clear();
    job.reading = Default::default();
    posed
}

pub fn pose(job: &mut Job, text: Piece) -> Done {
    let (source, var) = question(job, text)?;
    Ok(Answer::Value(job.engine.arena.diff(source, var)))
}

pub fn mark(job: &mut Job, text: Piece, answer: Piece) -> Done {
    let (source, var) = question(job, text)?;
    // When every variable is one letter, `2xy` can only be a product.
    if job
        .engine
        .arena
        .variables(source)
        .iter()
        .all(|&var| job.engine.arena.name(var).chars().count() == 1)
    {
        job.state.settings.names = Names::Letters;
    }
    job.state.last = None;
    let id = job.formula(answer, &[])?;
    if job.reading.asks_derivative || !job.reading.guards.is_empty() {
        return fail_at(
            answer,
            "that asks for the derivative instead of giving it; work it out, or type `hint`",
        );
    }
    judge(job, source, var, id)
}

pub fn quiz(job: &mut Job, arguments: &[Piece]) -> Done {
    let is_seed = |piece: &Piece| {
        piece.text.is_empty() || piece.text.starts_with(|c: char| c.is_ascii_digit())
    };
    let (topic, seed) = match *arguments {
        [] => (None, None),
        [seed] if is_seed(&seed) => (None, Some(seed)),
        [topic] => (Some(topic), None),
        [topic, seed] => (Some(topic).filter(|topic| !topic.text.is_empty()), Some(seed)),
        _ => return job.misuse("too many arguments"),
    };
    let name = topic.unwrap_or(Piece::whole("mixed"));
    let names = || TOPICS.iter().map(|topic| topic.name);
    let Some(topic) = TOPICS.iter().find(|topic| topic.name == name.text) else {
        let message = format!(
            "unknown topic `{}`; the topics are {}",
            excerpt(name.text),
            names().collect::<Vec<_>>().join(", ")
        );
        return Err(Diagnostic::at(name.span(), message).suggesting(name.text, names()).into());
    };
    match seed.map_or(Ok(fastrand::u64(1..10_000)), |seed| seed.text.parse()) {
        Ok(seed) => Ok(Answer::Request(Request::Quiz { topic, seed })),
        Err(_) => fail("the seed is a whole number, as in `:quiz chain, 7`"),
    }
}

pub fn lesson(_: &mut Job, rest: Piece) -> Done {
    let wanted = super::path(rest);
    if !wanted.is_empty() {
        return Ok(Answer::Request(Request::Lesson(wanted)));
    }
    let row = |(name, script): &(&str, &str)| {
        format!("| `{name}` | {} |\n", Lesson::parse(script.lines()).title())
    };
    let rows: String = LESSONS.iter().map(row).collect();
    Ok(Answer::Page(format!(
        "{rows}\n`:lesson NAME` plays one, and `:lesson FILE` plays your own (see `:help teaching`)."
    )))
}
