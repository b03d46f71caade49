//! Commands that differentiate, rewrite and explain.

use crate::algebra::simplify::{Goal, Level};
use crate::calculus::derivative::{Tree, derivative_tree, structure_tree};
use crate::kernel::expr::{Fault, Id, Ids, Limit, Node};
use crate::kernel::work::limits;
use crate::language::notation::Prose;
use crate::language::syntax::Piece;
use crate::output::answer::{Answer, Matrix};
use crate::questions::value_at;
use crate::real::spot::Assignment;
use crate::shell::workspace::arguments::Arguments;
use crate::shell::workspace::euler::Use;
use crate::shell::workspace::job::{Done, Job, fail, fail_at};
use crate::shell::workspace::lines;
use crate::shell::workspace::settings::Trees;
use crate::tutor::{Kind, Task};

/// How many rows a tree may have.
fn tree_room(job: &Job) -> usize {
    job.screen_rows.map_or(200, |rows| rows.saturating_sub(6).clamp(12, 200))
}

/// The subject, and the variables that are named after it or else all that it has.
fn with_variables(job: &mut Job, arguments: &Arguments, purpose: Use) -> Done<(Id, Ids)> {
    let id = arguments
        .pending_subject(job, if arguments.named.is_empty() { purpose } else { Use::Unlisted })?;
    let id = job.resolved(id)?;
    job.note_absent(id, &arguments.named);
    Ok((
        id,
        if arguments.variables.is_empty() {
            job.desk.algebra.variables(id)
        } else {
            arguments.variables.clone()
        },
    ))
}

/// The derivative by each variable, and at the point if there is one.
fn partials_at(job: &mut Job, id: Id, variables: &[Id], point: &[Assignment]) -> Done<Vec<Id>> {
    if point.is_empty() {
        return lines::partials(job, id, variables);
    }
    job.has_steps = true;
    let at_point = |&var: &Id| {
        let pending = job.desk.algebra.diff(id, var);
        Ok(value_at(&mut job.desk, pending, point)?)
    };
    variables.iter().map(at_point).collect()
}

pub fn grad(job: &mut Job, arguments: &Arguments) -> Done {
    let (id, variables) = with_variables(job, arguments, Use::Listed)?;
    if variables.is_empty() {
        job.reading.note("the expression has no variables, so its gradient is empty");
    }
    let partials = partials_at(job, id, &variables, &arguments.point)?;
    let mut room = match (job.state.settings.trees, job.screen_rows) {
        _ if !arguments.point.is_empty() || job.desk.is_explaining() => 0,
        (Trees::Auto, Some(rows)) => rows.saturating_sub(variables.len() + 2),
        (Trees::On, _) if variables.len() <= 64 => usize::MAX,
        _ => 0,
    };
    let mut trees = Vec::new();
    for &var in &variables {
        let most = tree_room(job).min(room);
        let tree = (room >= 3)
            .then(|| {
                derivative_tree(job.desk.algebra, &job.desk.context, id, var, job.desk.level, most)
            })
            .transpose()?;
        let is_whole = |tree: &Tree| {
            tree.branches.iter().all(|branch| branch.left_out == 0)
                && tree.branches.len() + 2 <= room
        };
        let Some(tree) = tree.filter(|own| room >= 1000 || is_whole(own)) else {
            trees.clear();
            break;
        };
        room -= tree.branches.len() + 2;
        trees.push(tree);
    }
    Ok(Answer::Gradient { variables, partials, trees })
}

/// Works out a pending derivative, which may be put as a problem.
pub fn derivative_task(job: &mut Job, pending: Id) -> Done {
    let result = job.rewritten(pending, Goal::Simplify(job.desk.level))?;
    job.pose(|_| Task {
        ask: Prose::default().maths(pending),
        start: pending,
        right: Some(result),
        kind: Kind::Derivative,
    });
    Ok(Answer::Value(result))
}

pub fn diff(job: &mut Job, arguments: &Arguments) -> Done {
    let mut orders: Vec<(Option<Id>, usize)> =
        arguments.variables.iter().map(|&var| (Some(var), 1)).collect();
    for (index, &(order, before)) in arguments.counts.iter().enumerate() {
        match before.checked_sub(1) {
            _ if index > 0 && arguments.counts[index - 1].1 == before => {
                return job.misuse("expected a variable between two orders");
            }
            Some(place) => orders[place].1 = order,
            None => orders.push((None, order)),
        }
    }
    orders.extend(orders.is_empty().then_some((None, 1)));
    orders.sort_by_key(|own| own.0.is_some());
    if orders.iter().map(|own| own.1).sum::<usize>() > limits::ORDER {
        return Err(Fault::from(Limit::Order).into());
    }
    let source = arguments.subject(job)?;
    let mut pending = source;
    for (var, order) in orders {
        let var = job.variable_of(source, var)?;
        pending = job.desk.algebra.diff_times(pending, var, order);
    }
    derivative_task(job, pending)
}

pub fn simplify(job: &mut Job, arguments: &Arguments) -> Done {
    rewrite(
        job,
        arguments,
        Goal::Simplify(if job.desk.level == Level::Basic { Level::Basic } else { Level::Full }),
    )
}

pub fn rewrite(job: &mut Job, arguments: &Arguments, goal: Goal) -> Done {
    let id = arguments.pending_subject(job, Use::Unlisted)?;
    let answer = lines::value(job, id, goal)?;
    let verb = match goal {
        Goal::Expand => "multiply out {}",
        Goal::Factor => "factor {}",
        Goal::Simplify(_) | Goal::Compact(_) => "simplify {}",
    };
    let is_derivative =
        matches!(job.desk.algebra.node(id), Node::Diff(..)) && matches!(goal, Goal::Simplify(_));
    let kind = if is_derivative { Kind::Derivative } else { Kind::Rewriting(goal) };
    job.pose(|_| Task {
        ask: Prose::new(verb, &[id]),
        start: id,
        right: answer.expression(),
        kind,
    });
    Ok(answer)
}

pub fn steps(job: &mut Job, line: Piece, is_paced: bool) -> Done {
    let is_nested = job.desk.is_explaining();
    if line.text.starts_with(":step") {
        return fail_at(line, "one `:steps` is enough");
    } else if !line.without_comment().text.is_empty() {
        return lines::explained(job, line, is_paced, |job| lines::line(job, line));
    }
    let Some(past) = job.history.iter().rfind(|past| past.has_steps).filter(|_| !is_nested) else {
        return fail("there is no answer to explain yet; try `:steps x*sin(x)`");
    };
    let now = std::mem::replace(&mut job.state, past.before.clone());
    job.state.settings.steps = now.settings.steps;
    job.refresh();
    let earlier = Piece::whole(&past.line);
    let explained = lines::explained(job, earlier, is_paced, |job| lines::line(job, earlier));
    job.state = now;
    job.reading.notes.clear();
    job.desk.notes.clear();
    job.read.clear();
    match explained? {
        Answer::Explained { answer, derivations, .. } => {
            Ok(Answer::Explained { answer, derivations, is_paced, is_repeat: true })
        }
        other => Ok(other),
    }
}

pub fn tree(job: &mut Job, arguments: &Arguments) -> Done {
    let id = arguments.subject(job)?;
    let (var, room) = (job.variable_of(id, arguments.variables.first().copied())?, tree_room(job));
    Ok(Answer::Tree(derivative_tree(
        job.desk.algebra,
        &job.desk.context,
        id,
        var,
        job.desk.level,
        room,
    )?))
}

pub fn ast(job: &mut Job, arguments: &Arguments) -> Done {
    let id = arguments.subject(job)?;
    Ok(Answer::Tree(structure_tree(job.desk.algebra, id, tree_room(job))?))
}

/// The gradient of each expression, as the rows of a matrix.
fn rows(
    job: &mut Job,
    expressions: &[Id],
    variables: &[Id],
    point: &[Assignment],
) -> Done<Vec<Vec<Id>>> {
    if variables.is_empty() {
        return fail("there are no variables to differentiate by");
    }
    job.desk.algebra.meter.spend(16 * expressions.len() as u64 * variables.len() as u64)?;
    expressions.iter().map(|&id| partials_at(job, id, variables, point)).collect()
}

pub fn hessian(job: &mut Job, arguments: &Arguments) -> Done {
    let (id, variables) = with_variables(job, arguments, Use::Unlisted)?;
    // At a point the first derivatives stay pending, so that it is checked against the function.
    let first = match arguments.point[..] {
        [] => lines::partials(job, id, &variables)?,
        _ => variables.iter().map(|&var| job.desk.algebra.diff(id, var)).collect(),
    };
    let mut rows = rows(job, &first, &variables, &arguments.point)?;
    // The two orders of a mixed derivative are equal, so they should look it.
    for (row, column) in (0..rows.len()).flat_map(|row| (0..row).map(move |column| (row, column))) {
        let shorter = std::cmp::min_by_key(rows[column][row], rows[row][column], |&entry| {
            job.desk.algebra.size(entry)
        });
        (rows[column][row], rows[row][column]) = (shorter, shorter);
    }
    Ok(Answer::Matrix(Matrix { row_labels: variables.clone(), variables, rows }))
}

pub fn jacobian(job: &mut Job, arguments: &Arguments) -> Done {
    let expressions = arguments.subjects(job)?;
    let all = job.desk.algebra.sum(&expressions);
    job.note_absent(all, &arguments.named);
    let variables = job.desk.algebra.variables(all);
    let rows = rows(job, &expressions, &variables, &arguments.point)?;
    Ok(Answer::Matrix(Matrix { variables, row_labels: expressions, rows }))
}
