//! An expression in another form, or its value.

use super::arguments::Argument::Value;
use super::arguments::Slot::Many;
use super::arguments::{Arguments, SUBJECT};
use super::desk::{Desk, at_words};
use super::finding::Finding;
use super::question::{About, Group, Question, Solved, Task};
use super::resolve::rewritten;
use super::values::{note_unless_smooth, value_at};
use crate::algebra::eval::{Approximation, Effort};
use crate::algebra::simplify::{Goal, Level, exact_signs};
use crate::kernel::expr::{Features, Id, Kind, Node};
use crate::kernel::number::{NoValue, Signs};
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;

pub static SIMPLIFY: Question = Question {
    about: About {
        group: Group::Rewrite,
        usage: ":simplify EXPR",
        summary: "The form that a teacher would leave it in",
        example: ":simplify (x^2-1)/(x-1)",
    },
    slots: &[SUBJECT],
    answer: |desk, arguments| {
        let level = if desk.level == Level::Basic { Level::Basic } else { Level::Full };
        rewriting(desk, arguments.formulas[0], Goal::Simplify(level))
    },
};

pub static EXPAND: Question = Question {
    about: About {
        group: Group::Rewrite,
        usage: ":expand EXPR",
        summary: "Multiplies out, and splits logarithms and angles",
        example: ":expand (x+1)^3",
    },
    slots: &[SUBJECT],
    answer: |desk, arguments| rewriting(desk, arguments.formulas[0], Goal::Expand),
};

pub static FACTOR: Question = Question {
    about: About {
        group: Group::Rewrite,
        usage: ":factor EXPR",
        summary: "Factors over the rationals",
        example: ":factor x^3-x",
    },
    slots: &[SUBJECT],
    answer: |desk, arguments| rewriting(desk, arguments.formulas[0], Goal::Factor),
};

pub static EVAL: Question = Question {
    about: About {
        group: Group::Evaluate,
        usage: ":eval EXPR, VAR=VALUE...",
        summary: "The exact value and its decimal",
        example: ":eval sin(x)^2, x=pi/3",
    },
    slots: &[SUBJECT, Many(&[Value])],
    answer: eval,
};

/// An expression rewritten as the answer, with a note if it is a slope that does not exist.
pub fn rewriting(desk: &mut Desk, id: Id, goal: Goal) -> Done<Solved> {
    let result = rewritten(desk, id, goal)?;
    if desk.algebra.is_constant(result) {
        note_unless_smooth(desk, &[])?;
    }
    let (verb, task) = match (goal, desk.algebra.node(id)) {
        (Goal::Expand, _) => ("multiply out {}", Task::Rewriting(goal)),
        (Goal::Factor, _) => ("factor {}", Task::Rewriting(goal)),
        (_, Node::Diff(..)) => ("simplify {}", Task::Derivative),
        _ => ("simplify {}", Task::Rewriting(goal)),
    };
    Ok(Solved {
        ask: Prose::new(verb, &[id]),
        start: id,
        task,
        finding: Finding::Expression(result),
    })
}

/// The decimal of a written number. If there is none, a note says why.
fn approximation(desk: &mut Desk, result: &mut Id) -> Done<Option<Approximation>> {
    let algebra = &mut *desk.algebra;
    let mut found = Approximation::of(algebra, *result, algebra.digits, Effort::Quick)?;
    if matches!(found, Err(NoValue::Unsure)) {
        let canonical = algebra.tidy(*result)?;
        *result = if exact_signs(algebra, canonical)? == Signs::ZERO { Id::ZERO } else { *result };
        found = Approximation::of(algebra, *result, algebra.digits, Effort::Utmost)?;
    }
    desk.notes.push(Prose::from(match found {
        Ok(found) => return Ok(Some(found)),
        Err(NoValue::Undefined) => return refuse("{} is undefined", &[*result]),
        Err(NoValue::OutOfRange) => "the value is too large or too small even for its exponent to be written, so it has no decimal",
        Err(NoValue::Unsure | NoValue::Stopped(_)) => "its digits cannot be settled within the work limit",
    }));
    Ok(None)
}

fn eval(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (id, point) = (arguments.formulas[0], &arguments.point);
    let is_pending = desk.algebra.has(id, Features::PENDING);
    if desk.guards.is_empty() && !is_pending {
        desk.note_absent(id, &arguments.named);
    }
    let mut result = value_at(desk, id, point)?;
    note_unless_smooth(desk, point)?;
    // What is left of the variables gets its values later.
    desk.guards.extend((is_pending && point.is_empty()).then_some(id));
    let digits =
        if desk.algebra.is_numeric(result) { approximation(desk, &mut result)? } else { None };
    let start = point
        .iter()
        .fold(id, |body, &(var, value)| desk.algebra.build(Kind::At, &[body, var, value]));
    let ask = Prose::default().maths(id).and(at_words(point));
    Ok(Solved { ask, start, task: Task::Value, finding: Finding::Value(result, digits) })
}
