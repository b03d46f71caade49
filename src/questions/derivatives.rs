//! One derivative, and the gradient and matrices made of them.

use super::arguments::Argument::{Count, Expression, Value, Variable};
use super::arguments::Slot::{Listed, Many};
use super::arguments::{Arguments, SUBJECT};
use super::desk::{Desk, at_words, listed};
use super::finding::{Finding, Gradient, Matrix};
use super::question::{About, Group, Question, Solved, Task};
use super::resolve::{resolved, rewritten};
use super::values::value_at;
use crate::algebra::eval::{Approximation, Effort};
use crate::algebra::simplify::{Goal, Subject};
use crate::calculus::derivative::gradient;
use crate::kernel::expr::{Fault, Features, Id, Ids, Limit};
use crate::language::failure::{Done, misuse, refuse};
use crate::language::notation::Prose;
use crate::real::spot::Assignment;

pub static DIFF: Question = Question {
    about: About {
        group: Group::Differentiate,
        usage: ":diff EXPR[, VAR[, N]]...",
        summary: "One derivative, of any order, mixed too",
        example: ":diff x^3*y^2, x, 2, y",
    },
    slots: &[SUBJECT, Many(&[Variable, Count])],
    answer: diff,
};

pub static GRAD: Question = Question {
    about: About {
        group: Group::Several,
        usage: ":grad EXPR[, VAR...]",
        summary: "The derivative by each variable, or at a point",
        example: ":grad x^2*sin(3*y)",
    },
    slots: &[Listed, Many(&[Variable, Value])],
    answer: grad,
};

pub static HESSIAN: Question = Question {
    about: About {
        group: Group::Several,
        usage: ":hessian EXPR[, VAR...]",
        summary: "The matrix of second derivatives",
        example: ":hessian x^2*y^3, x=1, y=2",
    },
    slots: &[SUBJECT, Many(&[Variable, Value])],
    answer: hessian,
};

pub static JACOBIAN: Question = Question {
    about: About {
        group: Group::Several,
        usage: ":jacobian EXPR, EXPR...",
        summary: "The matrix of first derivatives",
        example: ":jacobian r*cos(t), r*sin(t)",
    },
    slots: &[SUBJECT, Many(&[Expression]), Many(&[Value])],
    answer: jacobian,
};

/// Works out a pending derivative.
pub fn derivative_of(desk: &mut Desk, pending: Id) -> Done<Solved> {
    let result = rewritten(desk, pending, Goal::Simplify(desk.level))?;
    let ask = Prose::default().maths(pending);
    Ok(Solved { ask, start: pending, task: Task::Derivative, finding: Finding::Expression(result) })
}

fn diff(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let mut orders: Vec<(Option<Id>, usize)> =
        arguments.variables.iter().map(|&var| (Some(var), 1)).collect();
    for (index, count) in arguments.counts.iter().enumerate() {
        match count.after.checked_sub(1) {
            _ if index > 0 && arguments.counts[index - 1].after == count.after => {
                return misuse("expected a variable between two orders", &[]);
            }
            Some(place) => orders[place].1 = count.value,
            None => orders.push((None, count.value)),
        }
    }
    orders.extend(orders.is_empty().then_some((None, 1)));
    orders.sort_by_key(|(var, _)| var.is_some());
    if orders.iter().map(|(_, order)| order).sum::<usize>() > crate::kernel::work::limits::ORDER {
        return Err(Fault::from(Limit::Order).into());
    }
    if let [(Some(first), 1), (Some(last), 1)] = orders[..]
        && ["n", "k", "m"].contains(&desk.algebra.name(last))
    {
        desk.notes.push(Prose::new("this is the mixed derivative by {} and then by {}; for a formula for every order, use `:nth`", &[first, last]));
    }
    let source = resolved(desk, arguments.formulas[0])?;
    let mut pending = source;
    for (var, order) in orders {
        let var = desk.variable_of(source, var)?;
        pending = desk.algebra.diff_times(pending, var, order);
    }
    derivative_of(desk, pending)
}

/// The subject, and the variables that are named after it or else all that it has.
fn with_variables(desk: &mut Desk, arguments: &Arguments) -> Done<(Id, Ids)> {
    let id = resolved(desk, arguments.formulas[0])?;
    desk.note_absent(id, &arguments.named);
    Ok((
        id,
        if arguments.variables.is_empty() {
            desk.algebra.variables(id)
        } else {
            arguments.variables.clone()
        },
    ))
}

/// The derivative by each variable, and at the point if there is one.
fn partials(desk: &mut Desk, id: Id, variables: &[Id], point: &[Assignment]) -> Done<Vec<Id>> {
    if point.is_empty()
        && !desk.is_explaining()
        && variables.len() > 1
        && !desk.algebra.has(id, Features::UNKNOWN)
    {
        let subject = Subject::new(desk.algebra, &desk.context, id)?;
        return Ok(gradient(desk.algebra, &subject, variables, desk.level)?);
    }
    let each = |&var: &Id| {
        let pending = desk.algebra.diff(id, var);
        if point.is_empty() {
            rewritten(desk, pending, Goal::Simplify(desk.level))
        } else {
            value_at(desk, pending, point)
        }
    };
    variables.iter().map(each).collect()
}

/// The main job.
pub fn gradient_of(
    desk: &mut Desk,
    id: Id,
    variables: Ids,
    point: &[Assignment],
    drawn: Option<Id>,
) -> Done<Solved> {
    let (partials, mut digits) = (partials(desk, id, &variables, point)?, Vec::new());
    for &partial in partials.iter().filter(|_| !point.is_empty()) {
        let found = desk
            .algebra
            .is_numeric(partial)
            .then(|| Approximation::of(desk.algebra, partial, desk.algebra.digits, Effort::Usual));
        digits.push(found.transpose()?.and_then(Result::ok));
    }
    Solved::plainly(
        Prose::new("the gradient of {}", &[id]).and(at_words(point)),
        id,
        Finding::Gradient(Gradient { variables, partials, digits, drawn }),
    )
}

fn grad(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let (id, variables) = with_variables(desk, arguments)?;
    if variables.is_empty() {
        desk.notes.push("the expression has no variables, so its gradient is empty".into());
    }
    let drawn = (arguments.point.is_empty() && !desk.is_explaining()).then_some(id);
    gradient_of(desk, id, variables, &arguments.point, drawn)
}

/// The gradient of each expression, as the rows of a matrix.
fn rows(
    desk: &mut Desk,
    expressions: &[Id],
    variables: &[Id],
    point: &[Assignment],
) -> Done<Vec<Vec<Id>>> {
    if variables.is_empty() {
        return refuse("there are no variables to differentiate by", &[]);
    }
    desk.algebra.meter.spend(16 * expressions.len() as u64 * variables.len() as u64)?;
    expressions.iter().map(|&id| partials(desk, id, variables, point)).collect()
}

fn hessian(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let ((id, variables), point) = (with_variables(desk, arguments)?, &arguments.point);
    // At a point the first derivatives stay pending, so that it is checked against the function.
    let first = match point[..] {
        [] => partials(desk, id, &variables, &[])?,
        _ => variables.iter().map(|&var| desk.algebra.diff(id, var)).collect(),
    };
    let mut rows = rows(desk, &first, &variables, point)?;
    // Where the rules apply, the two orders of a mixed derivative are equal, so they should look it.
    for (row, column) in (0..rows.len()).flat_map(|row| (0..row).map(move |column| (row, column))) {
        let pair = [rows[column][row], rows[row][column]];
        if !pair.iter().all(|&entry| desk.algebra.is_numeric(entry)) {
            let shorter = std::cmp::min_by_key(pair[0], pair[1], |&entry| desk.algebra.size(entry));
            (rows[column][row], rows[row][column]) = (shorter, shorter);
        }
    }
    let matrix = Matrix { row_labels: variables.clone(), variables, rows };
    Solved::plainly(
        Prose::new("the Hessian of {}", &[id]).and(at_words(point)),
        id,
        Finding::Matrix(matrix),
    )
}

fn jacobian(desk: &mut Desk, arguments: &Arguments) -> Done<Solved> {
    let expressions = arguments.subjects(desk)?;
    let all = desk.algebra.sum(&expressions);
    desk.note_absent(all, &arguments.named);
    let variables = desk.algebra.variables(all);
    let rows = rows(desk, &expressions, &variables, &arguments.point)?;
    let ask = Prose::from("the Jacobian of ")
        .and(listed(&expressions, ", "))
        .and(at_words(&arguments.point));
    Solved::plainly(ask, all, Finding::Matrix(Matrix { variables, row_labels: expressions, rows }))
}
