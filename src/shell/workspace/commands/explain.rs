//! Commands that show how an answer comes about.

use crate::calculus::derivative::{derivative_tree, structure_tree};
use crate::language::failure::{Done, fail, fail_at};
use crate::language::syntax::Piece;
use crate::output::answer::Answer;
use crate::questions::Arguments;
use crate::shell::workspace::asking::{explained, tree_room};
use crate::shell::workspace::job::Job;
use crate::shell::workspace::past::Recall;

pub fn steps(job: &mut Job, line: Piece, is_paced: bool) -> Done<Answer> {
    let is_nested = job.desk.is_explaining();
    if line.text.starts_with(":step") {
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
        Answer::Explained { answer, derivations, .. } => {
            Ok(Answer::Explained { answer, derivations, is_paced, is_repeat: true })
        }
        other => Ok(other),
    }
}

pub fn tree(job: &mut Job, arguments: &Arguments) -> Done<Answer> {
    let id = arguments.subject(&mut job.desk)?;
    let (var, room) =
        (job.desk.variable_of(id, arguments.variables.first().copied())?, tree_room(job));
    Ok(Answer::Tree(derivative_tree(
        job.desk.algebra,
        &job.desk.context,
        id,
        var,
        job.desk.level,
        room,
    )?))
}

pub fn ast(job: &mut Job, arguments: &Arguments) -> Done<Answer> {
    let id = arguments.subject(&mut job.desk)?;
    Ok(Answer::Tree(structure_tree(job.desk.algebra, id, tree_room(job))?))
}
