//! Commands that show how an answer comes about.

use crate::kernel::expr::Node;
use crate::language::failure::{Done, fail, fail_at};
use crate::language::syntax::{LineKind, Piece};
use crate::output::answer::Answer;
use crate::questions::{Arguments, Forest, resolved, structure_tree};
use crate::shell::workspace::asking::without_method;
use crate::shell::workspace::asking::{explained, forest};
use crate::shell::workspace::job::Job;
use crate::shell::workspace::lines::kind_of;
use crate::shell::workspace::past::Recall;
use crate::shell::workspace::problems::asks_derivative;

pub fn steps(job: &mut Job, line: Piece, is_paced: bool) -> Done<Answer> {
    let (is_nested, line) = (job.desk.is_explaining(), without_method(job, line)?);
    if matches!(kind_of(job, line), LineKind::Command { name, .. } if name.text.to_lowercase().starts_with("step"))
    {
        return fail_at(line, "one `:steps` is enough");
    } else if !line.without_comment().text.is_empty() {
        return explained(job, line, is_paced, |job| job.run(line));
    }
    let Some(past) =
        job.history.iter().rfind(|past| past.recall == Recall::WithSteps).filter(|_| !is_nested)
    else {
        return fail("there is no answer to explain yet; try `:steps x*sin(x)`");
    };
    let now = std::mem::replace(&mut job.state, past.before.clone());
    job.state.settings.steps = now.settings.steps;
    job.refresh();
    let earlier = Piece::whole(&past.line);
    let explained = explained(job, earlier, is_paced, |job| job.run(earlier));
    job.state = now;
    job.reading.notes.clear();
    job.desk.notes.clear();
    job.desk.absent.clear();
    job.read.clear();
    match explained? {
        Answer::Explained { answer, derivations, methods, .. } => {
            Ok(Answer::Explained { answer, derivations, methods, is_paced, is_repeat: true })
        }
        other => Ok(other),
    }
}

pub fn tree(job: &mut Job, arguments: &Arguments) -> Done<Answer> {
    let (mut id, mut named) = (arguments.formulas[0], arguments.variables.first().copied());
    // A derivative that is asked for is the one to draw.
    if let Node::Diff(body, var) = job.desk.algebra.node(id)
        && asks_derivative(job.desk.algebra, id, arguments)
    {
        (id, named) = (body, Some(var));
    }
    let id = resolved(&mut job.desk, id)?;
    let mut variables = job.desk.algebra.variables(id);
    if named.is_some() || variables.len() < 2 {
        let first = job.desk.variable_of(id, named)?;
        // Someone who steps through the tree may change the variable.
        variables
            .retain(|var| *var != first && job.desk.is_explaining() && job.screen_rows.is_some());
        variables.truncate(7);
        variables.insert(0, first);
    }
    Ok(Answer::Tree(forest(job, id, &variables)?))
}

pub fn ast(job: &mut Job, arguments: &Arguments) -> Done<Answer> {
    let id = arguments.subject(&mut job.desk)?;
    Ok(Answer::Tree(Forest { trees: vec![structure_tree(&mut job.desk, id)?], columns: None }))
}
