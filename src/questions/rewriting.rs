//! An expression in another form, or its value.

use super::arguments::Argument::Value;
use super::arguments::Slot::Many;
use super::arguments::{Arguments, SUBJECT};
use super::desk::{Desk, at_words};
use super::finding::Finding;
use super::question::{About, Group, Question, Solved, Task};
use super::resolve::{rewrite_for, rewritten};
use super::values::{note_unless_smooth, value_at};
use crate::algebra::context::Need;
use crate::algebra::eval::{Approximation, Effort};
use crate::algebra::exact::{Algebra, Order, Presenter};
use crate::algebra::simplify::{Goal, Level, Subject, exact_signs};
use crate::calculus::steps::Board;
use crate::kernel::expr::{Features, Id, Ids, Kind, Node, Outcome};
use crate::kernel::number::{NoValue, Number, Signs};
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
        group: Group::Rewrite,
        usage: ":eval EXPR, VAR=VALUE...",
        summary: "The exact value and its decimal",
        example: ":eval sin(x)^2, x=pi/3",
    },
    slots: &[SUBJECT, Many(&[super::Argument::Measure, Value])],
    answer: eval,
};

/// An expression rewritten as the answer, with a note if it is a slope that does not exist.
pub fn rewriting(desk: &mut Desk, id: Id, goal: Goal) -> Done<Solved> {
    let result = if desk.algebra.has(id, Features::PENDING) {
        rewritten(desk, id, goal)?
    } else {
        rewrite_for(desk, id, goal, true)?
    };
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
    if !arguments.spreads.is_empty() {
        return super::measured::measured(desk, arguments);
    }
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

/// A root with each whole power that is under it brought out.
fn without_powers_under(algebra: &mut Algebra, root: Id) -> Outcome<Id> {
    let (under, exponent) = algebra.as_power(root);
    let Some(index) = algebra
        .number(exponent)
        .filter(|power| power.numerator().is_one())
        .and_then(|power| power.denominator().to_i64())
        .filter(|index| (2..=5).contains(index))
    else {
        return Ok(root);
    };
    let number = algebra.coefficient(under).clone();
    if algebra.node(under) != Node::Product || !number.is_integer() {
        return Ok(root);
    }
    let mut taken =
        Ids::from_slice(&[algebra.constant(number.abs().split_root(index as u64).0.pow(index))]);
    for (base, power) in algebra.powers(under) {
        if let Some(count) =
            algebra.number(power).and_then(Number::to_i64).filter(|&count| count >= index)
        {
            taken.push(algebra.raise_to(base, (count - count % index).into())?);
        }
    }
    let whole = algebra.multiply(&taken)?;
    let mut factors = Ids::from_slice(&[algebra.fill("(u/v)^w", &[under, whole, exponent])?]);
    for part in taken {
        factors.push(algebra.raise(part, exponent)?);
    }
    algebra.multiply(&factors)
}

/// A number such as `3/sqrt(2)` with a whole denominator.
fn without_root_below(algebra: &mut Algebra, written: Id, canonical: Id) -> Option<Id> {
    let Node::Div(_, bottom) = algebra.node(written) else { return None };
    let &[root] = algebra.factors(&canonical) else { return None };
    let (under, exponent) = algebra.as_power(root);
    let is_surd =
        algebra.number(under).is_some() && algebra.number(exponent) == Some(&Number::HALF);
    if !is_surd || algebra.rational(bottom).is_some() {
        return None;
    }
    let number = algebra.coefficient(canonical).clone();
    let top = algebra.with_coefficient(root, number.numerator());
    let (top, bottom) = (algebra.written(top), algebra.constant(number.denominator()));
    Some(if bottom == Id::ONE { top } else { algebra.div(top, bottom) })
}

/// The form that an exercise in simplifying is after, though it may be no shorter: a difference
/// quotient with its denominator cancelled, and a root with its squares taken out.
pub(super) fn as_at_school(desk: &mut Desk, subject: &Subject, shortest: Id) -> Outcome<Id> {
    const LARGEST: u32 = 60;
    if desk.algebra.size(shortest) > LARGEST {
        return Ok(shortest);
    }
    let (algebra, context) =
        (&mut *desk.algebra, desk.context.needing(subject.written, Need::Value));
    let start = algebra.tidy(shortest)?;
    if let Some(rationalised) = without_root_below(algebra, shortest, start) {
        return Ok(rationalised);
    }
    let mut best = algebra.map_kernels(start, &mut without_powers_under)?;
    let mut forms = Ids::from_slice(&[algebra.together(best)?]);
    forms.extend(algebra.attempt(100_000, |algebra| algebra.factor(best))?);
    let conjugated =
        Board::new(algebra, &context, &subject.typed).by_conjugate(shortest, false, false)?;
    forms.extend(conjugated.map(|form| algebra.tidy(form)).transpose()?);
    let lone_divisors = |algebra: &Algebra, term| {
        let mut powers = algebra.powers(term);
        powers.retain(|&mut (base, power)| {
            algebra.node(base) == Node::Var && algebra.is_negative_number(power)
        });
        Ids::from_iter(powers.into_iter().map(|power| power.0))
    };
    for form in forms {
        let left = lone_divisors(algebra, form);
        if !algebra.is_sum(best)
            && lone_divisors(algebra, best).iter().any(|divisor| !left.contains(divisor))
            && algebra.size(form) <= 3 * LARGEST
        {
            best = if algebra.has_denominator(form) { form } else { algebra.expand(form)? };
        }
    }
    Ok(if best == start {
        shortest
    } else {
        Presenter::new(&subject.typed).whole(algebra, best, Order::FallingDegree)
    })
}
