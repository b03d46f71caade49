//! Limits, and the derivative as one.

use super::arguments::Argument::{self, Value, Variable};
use super::arguments::Slot::{Many, One, Optional};
use super::arguments::{Arguments, SUBJECT};
use super::desk::{Desk, at_words};
use super::finding::{Case, Finding, Tendency};
use super::limits_in_space::limit_question;
use super::question::{About, Group, Question, Solved, Task};
use super::values::value_at;
use crate::algebra::context::{Condition, Context};
use crate::algebra::rules::{Derivation, Method};
use crate::kernel::expr::{Branch, Features, Id, Ids, Node, Outcome, decided};
use crate::kernel::number::Relation;
use crate::language::failure::{Done, Failure, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::limits::{
    Approach, End, METHODS, Tending, Tools, difference_quotient, explain_limit, limit, limit_form,
    limit_in_every_case, one_sided,
};

pub static LIMIT: Question = Question {
    about: About {
        group: Group::Limits,
        usage: ":limit EXPR, VAR=POINT...",
        summary: "A limit: at 0, 0+, 0- or inf",
        example: ":limit sin(x)/x, x=0",
    },
    slots: &[SUBJECT, One(Argument::Approach), Many(&[Argument::Approach])],
    answer: |desk, arguments| match (
        arguments.subject(desk)?,
        arguments.approach,
        &arguments.other_approaches[..],
    ) {
        (_, None, _) => misuse("give the point", &[]),
        (body, Some(approach), []) => limit_of(desk, body, approach),
        (body, Some(first), others) => limit_question(desk, body, &[&[first], others].concat()),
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
    desk.assumes.extend(limit.assumed.iter().copied());
    if !limit.cases.is_empty() {
        let (result, notes, mut cases) =
            (limit.value.map(|value| algebra.written(value)), desk.notes.len(), Vec::new());
        for case in &limit.cases {
            cases.push(Case {
                conditions: case.conditions.clone(),
                finding: Finding::Limit(tendency(
                    desk,
                    &Tending { assumed: Ids::new(), ..case.answer.clone() },
                    what,
                )?),
            });
        }
        desk.notes.truncate(notes);
        return Ok(Tendency { result, sides: [None; 2], lack: format!("no {what}").into(), cases });
    }
    if let Some(value) = limit.value {
        if let Some(outside) = ends.iter().position(|end| *end == Some(End::Outside)) {
            let side = ["right", "left"][outside];
            desk.notes.push(format!("the expression has values only to the {side} of the point, so this is the limit from the {side}").into());
        }
        return Ok(Tendency {
            result: Some(algebra.written(value)),
            sides: [None; 2],
            lack: Prose::default(),
            cases: Vec::new(),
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
    Ok(Tendency {
        result: None,
        sides,
        lack: Prose::from(format!("no {what}: ")).and(why),
        cases: Vec::new(),
    })
}

fn explain(desk: &mut Desk, body: Id, approach: Approach, found: &Tending) -> Done<()> {
    let by = |desk: &mut Desk, tools| {
        explain_limit(desk.algebra, &desk.context, body, approach, found, tools)
    };
    let method_of = |derivations: &[Derivation]| {
        let rules = || {
            derivations.iter().flat_map(|derivation| &derivation.steps).flat_map(|step| &step.rules)
        };
        METHODS
            .iter()
            .find(|(_, telling)| rules().any(|rule| telling.contains(&rule)))
            .map(|entry| entry.0)
    };
    let mut derivations = by(desk, Tools::Any)?;
    let usual = method_of(&derivations);
    let fits = |desk: &mut Desk, method| {
        let worked = by(desk, Tools::StartingWith(method))?;
        let telling =
            METHODS.iter().find(|entry| entry.0 == method).map_or(&[][..], |entry| entry.1);
        let mut rules =
            worked.iter().flat_map(|derivation| &derivation.steps).flat_map(|step| &step.rules);
        // Nearly every method cancels in the end.
        let is_another = method == Method::Factoring && method_of(&worked) != Some(method);
        if !is_another && rules.any(|rule| telling.contains(&rule)) {
            return Ok(());
        }
        let form = limit_form(desk.algebra, &desk.context, body, approach)?;
        let is_contest = form.as_ref().is_some_and(|form| {
            ["0/0", "∞/∞"].contains(&&*form.plain(desk.algebra, Default::default(), ""))
        });
        let why = match (method, form) {
            (Method::Lhopital | Method::Derivative | Method::Series, Some(form)) if !is_contest => {
                format!("the form is {}, not 0/0", form.plain(desk.algebra, Default::default(), ""))
            }
            (Method::Lhopital, _) if is_contest => {
                "the quotient of the derivatives is no easier, or has no limit".to_owned()
            }
            (Method::Lhopital, _) => {
                "it needs the form 0/0 or ∞/∞, and a quotient of the derivatives that has a limit"
                    .to_owned()
            }
            (Method::Laws, Some(form)) => format!(
                "the form is {}, which the laws do not settle",
                form.plain(desk.algebra, Default::default(), "")
            ),
            (Method::Laws, _) => "a part has no finite limit there".to_owned(),
            (Method::Factoring, _) => "no factor cancels".to_owned(),
            (Method::Conjugate, _) => "there is no difference of roots to clear".to_owned(),
            (Method::LeadingPower, _) => "no power leads far out".to_owned(),
            (Method::Squeeze, _) => {
                "it is not a bounded wave times a part that tends to 0".to_owned()
            }
            (Method::StandardLimit, _) => "no standard limit is a factor of it".to_owned(),
            (Method::Derivative, _) => "it is not a difference quotient".to_owned(),
            _ => "it is not a quotient of two power series".to_owned(),
        };
        refuse(&why, &[])
    };
    if let Some(method) = desk
        .choose(&METHODS.map(|entry| entry.0), usual, fits)?
        .filter(|&method| Some(method) != usual)
    {
        derivations = by(desk, Tools::StartingWith(method))?;
    }
    derivations.into_iter().for_each(|derivation| desk.record(derivation));
    Ok(())
}

/// The same approach, from those sides on which what is assumed of its variable holds.
fn within_assumptions(desk: &mut Desk, approach: Approach) -> Done<Approach> {
    let (assumed, mut sides) = (desk.assumed_of(&[approach.var]), Vec::new());
    let statements: Ids = assumed
        .into_iter()
        .filter(|condition| condition.whole_letter(desk.algebra).is_none())
        .collect::<Vec<_>>()
        .into_iter()
        .map(|condition| condition.statement(desk.algebra))
        .collect::<Outcome<_>>()?;
    if statements.is_empty() {
        return Ok(approach);
    }
    let all = desk.algebra.all(&statements);
    let allowed = desk.algebra.cases(&[Branch { value: Id::ONE, condition: Some(all) }]);
    for &side in approach.sides(desk.algebra) {
        let end =
            decided(one_sided(desk.algebra, &Context::default(), allowed, approach.on_side(side)))?;
        sides.extend((end != Some(End::Outside)).then_some(side));
    }
    match sides[..] {
        [] => refuse("it is assumed that {}, which does not hold near that point", &[all]),
        [side] => Ok(approach.on_side(side)),
        _ => Ok(approach),
    }
}

/// The steps of each case in turn, under its conditions.
fn explain_cases(desk: &mut Desk, body: Id, approach: Approach, found: &Tending) -> Done<()> {
    for case in &found.cases {
        let algebra = &mut *desk.algebra;
        let (mut pinned, mut known) = (Vec::new(), Vec::new());
        for &statement in case.conditions.iter().chain(&found.assumed) {
            match algebra.node(statement) {
                Node::Compare(Relation::Equal, letter, value)
                    if algebra.node(letter) == Node::Var =>
                {
                    pinned.push((letter, value));
                }
                _ => known.extend(Condition::of(algebra, statement)?),
            }
        }
        let (body, point) =
            (algebra.substitute(body, &pinned), algebra.put(approach.point, &pinned)?);
        let (context, approach) = (desk.context.assuming(&known), Approach { point, ..approach });
        let mut heading = Derivation::default();
        heading.say("case", Prose::new("If {}:", &[algebra.all(&case.conditions)]));
        let worked = explain_limit(algebra, &context, body, approach, &case.answer, Tools::Any)?;
        [heading].into_iter().chain(worked).for_each(|derivation| desk.record(derivation));
    }
    Ok(())
}

pub fn limit_of(desk: &mut Desk, body: Id, approach: Approach) -> Done<Solved> {
    desk.note_absent(body, &[approach.var]);
    let approach = within_assumptions(desk, approach)?;
    let found = limit_in_every_case(desk.algebra, &desk.context, body, approach)?;
    let finding = Finding::Limit(tendency(desk, &found, "limit")?);
    if desk.is_explaining() && found.cases.is_empty() {
        explain(desk, body, approach, &found)?;
    } else if desk.is_explaining() {
        explain_cases(desk, body, approach, &found)?;
    }
    let ask = Prose::default().maths(approach.of(desk.algebra, body));
    Ok(Solved { ask, start: body, task: Task::Limit, finding })
}

/// The steps of a limit that is a part of another question. Its notes and methods are not that one's.
pub(super) fn limit_steps(desk: &mut Desk, body: Id, approach: Approach) -> Done<()> {
    if desk.is_explaining()
        && let Ok(found) = limit(desk.algebra, &desk.context, body, approach)
    {
        let worked =
            explain_limit(desk.algebra, &desk.context, body, approach, &found, Tools::Any)?;
        worked.into_iter().for_each(|derivation| desk.record(derivation));
    }
    Ok(())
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
    desk.choose(&[Method::Definition], Some(Method::Definition), |_, _| Ok(()))?;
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
            Finding::Limit(Tendency { result: None, sides, lack, cases: Vec::new() })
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
