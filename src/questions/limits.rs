//! Limits, and the derivative as one.

use super::arguments::Argument::{self, Value, Variable};
use super::arguments::Slot::{One, Optional};
use super::arguments::{Arguments, SUBJECT};
use super::desk::{Desk, at_words};
use super::finding::{Finding, Tendency};
use super::question::{About, Group, Question, Solved, Task};
use super::values::value_at;
use crate::algebra::rules::Derivation;
use crate::kernel::expr::{Features, Id, Ids, Outcome};
use crate::language::failure::{Done, Failure, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::limits::{Approach, End, Tending, difference_quotient, explain_limit, limit};

pub static LIMIT: Question = Question {
    about: About {
        group: Group::Evaluate,
        usage: ":limit EXPR, VAR=POINT",
        summary: "A limit: at 0, 0+, 0- or inf",
        example: ":limit sin(x)/x, x=0",
    },
    slots: &[SUBJECT, One(Argument::Approach)],
    answer: |desk, arguments| {
        let body = arguments.subject(desk)?;
        arguments
            .approach
            .map_or(misuse("give the point", &[]), |approach| limit_of(desk, body, approach))
    },
};

pub static DEFINITION: Question = Question {
    about: About {
        group: Group::Differentiate,
        usage: ":definition EXPR[, VAR[=VALUE]]",
        summary: "The derivative as a limit, with its steps",
        example: ":definition sqrt(x)",
    },
    slots: &[SUBJECT, Optional(Variable), Optional(Value)],
    answer: definition,
};

/// The answer that a limit is, with notes on its sides and its assumptions.
fn tendency(desk: &mut Desk, limit: &Tending, what: &str) -> Done<Tendency> {
    let algebra = &mut *desk.algebra;
    let ends = [limit.left, limit.right];
    let sides = ends.map(|end| end.and_then(End::value).map(|value| algebra.written(value)));
    let assumed = limit
        .assumed
        .iter()
        .map(|condition| condition.statement(algebra))
        .collect::<Outcome<Ids>>()?;
    desk.notes.extend(
        (!assumed.is_empty()).then(|| Prose::new("this assumes {}", &[algebra.all(&assumed)])),
    );
    if let Some(value) = limit.value {
        if let Some(outside) = ends.iter().position(|end| *end == Some(End::Outside)) {
            let side = ["right", "left"][outside];
            desk.notes.push(format!("the expression has values only to the {side} of the point, so this is the limit from the {side}").into());
        } else if limit.is_partial {
            desk.notes.push("in the cases that are not listed there is no limit".into());
        }
        return Ok(Tendency {
            result: Some(algebra.written(value)),
            sides: [None; 2],
            lack: Prose::default(),
        });
    }
    let on_side = |index: usize| match (ends[index], sides[index]) {
        (_, Some(value)) => Prose::new("it tends to {}", &[value]),
        (Some(End::Outside), _) => "it has no values".into(),
        _ => "it oscillates".into(),
    };
    let why = match ends {
        [Some(End::Outside) | None, Some(End::Outside) | None] => {
            return refuse(
                "the expression has no values near that point, so it has no limit there",
                &[],
            );
        }
        [left, right] if left == right || left.is_none() || right.is_none() => {
            "it oscillates".into()
        }
        _ => on_side(0).words(" from the left, and ").and(on_side(1)).words(" from the right"),
    };
    Ok(Tendency { result: None, sides, lack: Prose::from(format!("no {what}: ")).and(why) })
}

pub fn limit_of(desk: &mut Desk, body: Id, approach: Approach) -> Done<Solved> {
    desk.note_absent(body, &[approach.var]);
    let found = limit(desk.algebra, &desk.context, body, approach)?;
    let finding = Finding::Limit(tendency(desk, &found, "limit")?);
    if let Some(steps) = &mut desk.steps {
        steps.extend(explain_limit(desk.algebra, &desk.context, body, approach, &found, true)?);
    }
    let ask = Prose::default().maths(approach.of(desk.algebra, body));
    Ok(Solved { ask, start: body, task: Task::Limit, finding })
}

fn definition(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (source, point) = (arguments.subject(desk)?, arguments.fixed_point(desk.algebra)?);
    let var = desk.variable_of(source, arguments.named.first().copied())?;
    if desk.algebra.has(source, Features::UNKNOWN) {
        return refuse("the definition needs a formula, but this has an unknown function", &[]);
    }
    let place = point.first().map(|&(_, place)| desk.algebra.tidy(place)).transpose()?;
    let (found, derivations) =
        difference_quotient(desk.algebra, &desk.context, source, var, place)?;
    let last = derivations.last().and_then(Derivation::latest);
    // The steps are the point of asking.
    desk.steps.get_or_insert_default().extend(derivations);
    let (start, ends) = (desk.algebra.diff(source, var), [found.left, found.right]);
    let has_slope = found.value.is_some_and(|value| !desk.algebra.has(value, Features::INFINITY));
    let finding = match last {
        Some(slope)
            if has_slope && found.assumed.is_empty() && !ends.contains(&Some(End::Outside)) =>
        {
            Finding::Expression(slope)
        }
        // What is in the way has a name.
        _ if !has_slope
            && place.is_some()
            && let Err(Failure::Refused(lack)) =
                desk.quietly(|desk| value_at(desk, start, point)) =>
        {
            let sides =
                ends.map(|end| end.and_then(End::value).map(|value| desk.algebra.written(value)));
            Finding::Limit(Tendency { result: None, sides, lack })
        }
        _ => Finding::Limit(tendency(desk, &found, "derivative")?),
    };
    let ask = Prose::new("from the definition, {}", &[start]).and(at_words(point));
    Ok(Solved {
        ask,
        start,
        task: if place.is_some() { Task::Limit } else { Task::Derivative },
        finding,
    })
}
