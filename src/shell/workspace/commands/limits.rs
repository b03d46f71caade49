//! `:limit` and `:definition`.

use crate::kernel::expr::{Features, Id, Ids};
use crate::language::notation::{Entry, Prose};
use crate::language::syntax::Piece;
use crate::language::trouble::Trouble;
use crate::output::answer::{Answer, Findings, Report};
use crate::questions::value_at;
use crate::real::limits::{self, Approach, End, Limit, by_definition, explain_limit};
use crate::shell::workspace::arguments::{self, Arguments};
use crate::shell::workspace::euler::Use;
use crate::shell::workspace::job::{Done, Job, fail};
use crate::shell::workspace::lines;
use crate::tutor::{Kind, Task};

/// The answer that a limit is, with notes on its sides and its assumptions.
fn worded(job: &mut Job, limit: &Limit, what: &str) -> Done {
    let algebra = &mut *job.desk.algebra;
    let sides = [limit.left, limit.right]
        .map(|end| end.and_then(End::value).map(|own| algebra.written(own)));
    let result = limit.value.map(|own| algebra.written(own));
    let assumed =
        limit.assumed.iter().map(|own| own.statement(algebra)).collect::<Result<Ids, _>>()?;
    if !assumed.is_empty() {
        job.desk.notes.push(Prose::new("this assumes {}", &[algebra.all(&assumed)]));
    }
    let side_words = |end: Option<End>, value: Option<Id>| match (end, value) {
        (_, Some(value)) => Prose::new("it tends to {}", &[value]),
        (Some(End::Outside), _) => "it has no values".into(),
        _ => "it oscillates".into(),
    };
    let words = match (result, [limit.left, limit.right]) {
        (_, [Some(End::Outside) | None, Some(End::Outside) | None]) if result.is_none() => {
            return fail("the expression has no values near that point, so it has no limit there");
        }
        (Some(value), ends) => {
            if let Some(outside) = ends.iter().position(|own| *own == Some(End::Outside)) {
                let side = ["right", "left"][outside];
                job.reading.note(format!("the expression has values only to the {side} of the point, so this is the limit from the {side}"));
            } else if limit.is_partial {
                job.reading.note("in the cases that are not listed there is no limit");
            }
            Prose::default().maths(value)
        }
        (None, [left, right]) if left == right || left.is_none() || right.is_none() => {
            format!("no {what}: it oscillates").into()
        }
        (None, [left, right]) => Prose::from(format!("no {what}: "))
            .and(side_words(left, sides[0]))
            .words(" from the left, and ")
            .and(side_words(right, sides[1]))
            .words(" from the right"),
    };
    let findings =
        Findings::Limit { result, sides: if result.is_some() { [None; 2] } else { sides } };
    Ok(Answer::Report(Box::new(Report {
        findings,
        entries: vec![Entry::Sentence(words)],
        is_complete: None,
        plot: None,
    })))
}

fn limit_of(job: &mut Job, body: Id, approach: Approach) -> Done {
    job.note_absent(body, &[approach.var]);
    job.has_steps = true;
    let limit = limits::limit(job.desk.algebra, &job.desk.context, body, approach)?;
    let answer = worded(job, &limit, "limit")?;
    if job.desk.is_explaining() {
        explain_limit(job.desk.algebra, &job.desk.context, body, approach, &limit, true)?
            .into_iter()
            .for_each(|own| job.desk.record(own));
    }
    job.pose(|algebra| Task {
        ask: Prose::default().maths(approach.of(algebra, body)),
        start: body,
        right: answer.expression(),
        kind: Kind::Limit,
    });
    Ok(answer)
}

pub fn limit(job: &mut Job, arguments: &Arguments) -> Done {
    let body = arguments.subject(job)?;
    arguments
        .approach
        .map_or(job.misuse("give the point"), |approach| limit_of(job, body, approach))
}

pub fn pasted_limit(job: &mut Job, approach: Piece, body: Piece) -> Done {
    job.usage = "\\lim_{x \\to 0} EXPR";
    let (approach, body) = (arguments::approach(job, approach)?, job.expression(body)?);
    let body = job.prepared(body, Use::Unlisted, &[approach.var])?;
    job.read.clear();
    job.read.push(approach.of(job.desk.algebra, body));
    limit_of(job, body, approach)
}

pub fn definition(job: &mut Job, arguments: &Arguments) -> Done {
    let (source, point) = (arguments.subject(job)?, arguments.fixed_point(job)?.first().copied());
    let var = job.variable_of(source, arguments.named.first().copied())?;
    if job.desk.algebra.has(source, Features::UNKNOWN) {
        return fail("the definition needs a formula, but this has an unknown function");
    }
    let place = point.map(|own| job.desk.algebra.tidy(own.1)).transpose()?;
    job.has_steps = true;
    let explain = |job: &mut Job| {
        let (limit, derivations) =
            by_definition(job.desk.algebra, &job.desk.context, source, var, place)?;
        derivations.into_iter().for_each(|own| job.desk.record(own));
        let slope = limit.value.filter(|&own| !job.desk.algebra.has(own, Features::INFINITY));
        if let (None, Some(place)) = (slope, place) {
            // What is in the way has a name.
            let pending = job.desk.algebra.diff(source, var);
            if let Err(Trouble::Refused(why)) =
                job.desk.quietly(|desk| value_at(desk, pending, &[(var, place)]))
            {
                let sides = [limit.left, limit.right]
                    .map(|end| end.and_then(End::value).map(|own| job.desk.algebra.written(own)));
                let report = Report {
                    findings: Findings::Limit { result: None, sides },
                    entries: vec![Entry::Sentence(why)],
                    is_complete: None,
                    plot: None,
                };
                return Ok(Answer::Report(Box::new(report)));
            }
        }
        match job
            .desk
            .steps
            .iter()
            .flatten()
            .last()
            .and_then(|own| own.latest())
            .filter(|_| slope.is_some() && limit.assumed.is_empty())
        {
            Some(written)
                if [limit.left, limit.right].iter().all(|own| *own != Some(End::Outside)) =>
            {
                Ok(Answer::Value(written))
            }
            _ => worded(job, &limit, "derivative"),
        }
    };
    let answer = lines::explained(job, Piece::whole(""), false, explain)?;
    job.pose(|algebra| {
        let pending = algebra.diff(source, var);
        let ask = Prose::new("from the definition, {}", &[pending])
            .and(point.map_or(Prose::default(), |own| Prose::new(" at {} = {}", &[var, own.1])));
        Task {
            ask,
            start: pending,
            right: answer.expression(),
            kind: if point.is_some() { Kind::Limit } else { Kind::Derivative },
        }
    });
    Ok(answer)
}
