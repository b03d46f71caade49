//! Commands that differentiate, rewrite and explain.

use crate::calculus::{self, Equation, derivative_tree, structure_tree};
use crate::expr::{Fault, Id, Ids, Limit, limits};
use crate::rewrite::Goal;
use crate::syntax::Piece;
use crate::workspace::euler::Use;
use crate::workspace::job::{Done, Job, fail, fail_at};
use crate::workspace::settings::Trees;
use crate::workspace::{Answer, Matrix};

/// How many rows a tree may have.
fn tree_room(job: &Job) -> usize {
    job.screen_rows.map_or(200, |rows| rows.saturating_sub(6).clamp(12, 200))
}

/// The subject, and the variables that are named after it or else all that it has.
fn with_variables(job: &mut Job, arguments: &[Piece], purpose: Use) -> Done<(Id, Ids)> {
    let id = job.subject(arguments.first().copied())?;
    let named = job.variables(arguments.get(1..).unwrap_or_default())?;
    let id = job.prepared(id, if named.is_empty() { purpose } else { Use::Unlisted }, &named)?;
    job.note_absent(id, &named);
    Ok((id, if named.is_empty() { job.engine.arena.variables(id) } else { named }))
}

pub fn grad(job: &mut Job, arguments: &[Piece]) -> Done {
    let (id, variables) = with_variables(job, arguments, Use::Listed)?;
    if variables.is_empty() {
        job.reading.note("the expression has no variables, so its gradient is empty");
    }
    let partials = job.partials(id, &variables)?;
    let mut room = match (job.state.settings.trees, job.screen_rows) {
        (Trees::Auto, Some(rows)) => rows.saturating_sub(variables.len() + 2),
        (Trees::On, _) if variables.len() <= 64 => usize::MAX,
        _ => 0,
    };
    let mut trees = Vec::new();
    for &var in &variables {
        if room < 3 || job.derivations.is_some() {
            trees.clear();
            break;
        }
        let tree = derivative_tree(
            job.engine,
            id,
            var,
            job.state.settings.simplify,
            tree_room(job).min(room),
        )?;
        let is_cut = tree.branches.iter().any(|branch| branch.left_out > 0);
        if room < 1000 && (is_cut || tree.branches.len() + 2 > room) {
            trees.clear();
            break;
        }
        room -= tree.branches.len() + 2;
        trees.push(tree);
    }
    Ok(Answer::Gradient { variables, partials, trees })
}

pub fn diff(job: &mut Job, arguments: &[Piece]) -> Done {
    let id = job.subject(arguments.first().copied())?;
    let mut orders: Vec<(Option<Id>, Option<usize>)> = Vec::new();
    for &piece in arguments.iter().skip(1) {
        let is_order = piece.text.starts_with(|c: char| c.is_ascii_digit() || c == '-');
        match orders.last_mut() {
            Some((_, order @ None)) if is_order => *order = Some(job.order(piece)?),
            None if is_order => orders.push((None, Some(job.order(piece)?))),
            _ => orders.push((Some(job.variable(piece)?), None)),
        }
    }
    if orders.is_empty() {
        orders.push((None, None));
    }
    if orders.iter().map(|(_, order)| order.unwrap_or(1)).sum::<usize>() > limits::ORDER {
        return Err(Fault::from(Limit::Order).into());
    }
    let named: Ids = orders.iter().filter_map(|&(var, _)| var).collect();
    let source = job.prepared(id, Use::Unlisted, &named)?;
    let mut pending = source;
    for (var, order) in orders {
        let var = job.variable_of(source, var)?;
        for _ in 0..order.unwrap_or(1) {
            pending = job.engine.arena.diff(pending, var);
        }
    }
    Ok(Answer::Value(job.rewritten(pending, Goal::Simplify(job.state.settings.simplify))?))
}

pub fn rewrite(job: &mut Job, arguments: &[Piece], goal: Goal) -> Done {
    let id = job.only_subject(arguments)?;
    let id = job.settle_e(id, Use::Unlisted, &[]);
    job.value(id, goal)
}

pub fn steps(job: &mut Job, line: Piece, is_paced: bool) -> Done {
    let is_nested = job.derivations.is_some();
    if !line.without_comment().text.is_empty() {
        let is_repeated = line.text.starts_with(":step");
        return if is_repeated {
            fail_at(line, "one `:steps` is enough")
        } else {
            job.explained(line, is_paced)
        };
    }
    let Some(past) = job.history.iter().rfind(|past| past.has_steps).filter(|_| !is_nested) else {
        return fail("there is no answer to explain yet; try `:steps x*sin(x)`");
    };
    let now = std::mem::replace(&mut job.state, past.before.clone());
    let explained = job.explained(Piece::whole(&past.line), is_paced);
    job.state = now;
    job.reading.notes.clear();
    job.read.clear();
    match explained? {
        Answer::Explained { answer, derivations, .. } => {
            Ok(Answer::Explained { answer, derivations, is_paced, is_repeat: true })
        }
        other => Ok(other),
    }
}

pub fn tree(job: &mut Job, arguments: &[Piece]) -> Done {
    if let Some(&extra) = arguments.get(2) {
        return job.misuse_at(extra, "too many arguments");
    }
    let (id, var) = job.problem(arguments.first().copied(), arguments.get(1).copied())?;
    Ok(Answer::Tree(derivative_tree(
        job.engine,
        id,
        var,
        job.state.settings.simplify,
        tree_room(job),
    )?))
}

pub fn ast(job: &mut Job, arguments: &[Piece]) -> Done {
    let id = job.only_expression(arguments)?;
    Ok(Answer::Tree(structure_tree(&job.engine.arena, id, tree_room(job))?))
}

/// The gradient of each expression, as the rows of a matrix.
fn rows(job: &mut Job, expressions: &[Id], variables: &[Id]) -> Done<Vec<Vec<Id>>> {
    if variables.is_empty() {
        return fail("there are no variables to differentiate by");
    }
    job.engine.arena.meter.spend(16 * expressions.len() as u64 * variables.len() as u64)?;
    expressions.iter().map(|&id| job.partials(id, variables)).collect()
}

pub fn hessian(job: &mut Job, arguments: &[Piece]) -> Done {
    let (id, variables) = with_variables(job, arguments, Use::Unlisted)?;
    let first = job.partials(id, &variables)?;
    let mut rows = rows(job, &first, &variables)?;
    // The two orders of a mixed derivative are equal, so they should look it.
    let below_diagonal = (0..rows.len()).flat_map(|row| (0..row).map(move |column| (row, column)));
    for (row, column) in below_diagonal {
        let size = |&entry: &Id| job.engine.arena.size(entry);
        let shorter = std::cmp::min_by_key(rows[column][row], rows[row][column], size);
        (rows[column][row], rows[row][column]) = (shorter, shorter);
    }
    Ok(Answer::Matrix(Matrix { row_labels: variables.clone(), variables, rows }))
}

pub fn jacobian(job: &mut Job, arguments: &[Piece]) -> Done {
    let mut expressions = Ids::from_slice(&[job.subject(arguments.first().copied())?]);
    for &piece in arguments.iter().skip(1) {
        expressions.push(job.formula(piece, &[])?);
    }
    for id in &mut expressions {
        *id = job.prepared(*id, Use::Unlisted, &[])?;
    }
    let all = job.engine.arena.sum(&expressions);
    let variables = job.engine.arena.variables(all);
    let rows = rows(job, &expressions, &variables)?;
    Ok(Answer::Matrix(Matrix { variables, row_labels: expressions, rows }))
}

pub fn implicit(job: &mut Job, arguments: &[Piece]) -> Done {
    let (equation, [y, x], order) = match *arguments {
        [equation] => (equation, ["y", "x"].map(Piece::whole), 1),
        [equation, y, x] => (equation, [y, x], 1),
        [equation, y, x, order] => (equation, [y, x], job.order(order)?),
        _ => return job.misuse("wrong number of arguments"),
    };
    let named = job.variables(&[y, x])?;
    if named[0] == named[1] {
        return job.misuse_at(x, "the two variables must differ");
    }
    let (left, right) = equation.split_once("=").unwrap_or((equation, Piece::whole("0")));
    // The dollars of a LaTeX equation belong to both of its sides.
    let is_latex = equation.is_latex();
    let names = job.state.settings.names;
    job.state.settings.names = if is_latex { crate::syntax::Names::Letters } else { names };
    let sides = [job.formula(left, &[]), job.formula(right, &[])];
    job.state.settings.names = names;
    let [left, right] = sides;
    let (left, right) =
        (job.prepared(left?, Use::Unlisted, &named)?, job.prepared(right?, Use::Unlisted, &named)?);
    let both = job.engine.arena.sum(&[left, right]);
    job.note_absent(both, &named);
    job.has_steps = true;
    let curve = Equation { left, right, y: named[0], x: named[1] };
    match calculus::implicit(
        job.engine,
        &curve,
        order,
        job.state.settings.simplify,
        job.derivations.as_mut(),
    )? {
        Some(slope) => Ok(Answer::Value(slope)),
        None => fail_at(
            equation,
            format!(
                "the equation does not depend on `{}`, so it does not define it",
                job.quote(curve.y)
            ),
        ),
    }
}
