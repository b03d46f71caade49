//! Asking a question, and getting its answer ready to be shown.

use super::arguments::read_arguments;
use super::job::Job;
use super::settings::{Pace, Trees};
use crate::algebra::rules::Derivation;
use crate::calculus::derivative::{Tree, derivative_tree};
use crate::kernel::expr::{Id, Outcome};
use crate::language::failure::{Done, fail_at};
use crate::language::syntax::Piece;
use crate::output::answer::{Answer, Report};
use crate::output::words::entries;
use crate::picture::sketch;
use crate::questions::{Finding, Gradient, Question, Solved, limit_of};

/// How many rows a tree may have.
pub fn tree_room(job: &Job) -> usize {
    job.screen_rows.map_or(200, |rows| rows.saturating_sub(6).clamp(12, 200))
}

/// A derivative tree for each variable, if they all fit.
fn gradient_trees(job: &mut Job, id: Id, variables: &[Id]) -> Outcome<Vec<Tree>> {
    let mut room = match (job.state.settings.trees, job.screen_rows) {
        (Trees::Auto, Some(rows)) => rows.saturating_sub(variables.len() + 2),
        (Trees::On, _) if variables.len() <= 64 => usize::MAX,
        _ => 0,
    };
    let mut trees = Vec::new();
    for &var in variables {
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
        let Some(tree) = tree.filter(|tree| room >= 1000 || is_whole(tree)) else {
            return Ok(Vec::new());
        };
        room -= tree.branches.len() + 2;
        trees.push(tree);
    }
    Ok(trees)
}

/// An answer with its words and its pictures.
pub fn report(job: &mut Job, solved: Solved) -> Done<Answer> {
    let (mut plot, mut trees) = (None, Vec::new());
    match &solved.finding {
        Finding::Study(line) => {
            plot = sketch(job.desk.algebra, &job.desk.context, line.var, &line.search.found)?
        }
        Finding::Gradient(Gradient { drawn: Some(id), variables, .. }) => {
            trees = gradient_trees(job, *id, variables)?
        }
        _ => {}
    }
    let entries = entries(job.desk.algebra, &solved.finding);
    Ok(Answer::Found(Box::new(Report { solved, entries, plot, trees })))
}

pub fn solved(job: &mut Job, question: &Question, rest: Piece) -> Done<Solved> {
    job.usage = question.about.usage;
    let arguments = read_arguments(job, question.slots, &rest.without_comment().arguments())?;
    (question.answer)(&mut job.desk, &arguments)
}

pub fn ask(job: &mut Job, question: &Question, rest: Piece) -> Done<Answer> {
    let is_explaining = job.desk.is_explaining();
    let answer = solved(job, question, rest).and_then(|solved| report(job, solved))?;
    // A question may show its steps unasked.
    Ok(if job.desk.is_explaining() && !is_explaining {
        with_steps(job, answer, false)
    } else {
        answer
    })
}

pub fn pasted_limit(job: &mut Job, approach: Piece, body: Piece) -> Done<Solved> {
    job.usage = "\\lim_{x \\to 0} EXPR";
    let (approach, body) = (super::arguments::approach(job, approach)?, job.expression(body)?);
    let body = job.prepared(body, &[approach.var])?;
    job.read.clear();
    job.read.push(approach.of(job.desk.algebra, body));
    limit_of(&mut job.desk, body, approach)
}

fn with_steps(job: &mut Job, answer: Answer, is_paced: bool) -> Answer {
    let mut derivations = job.desk.steps.take().unwrap_or_default();
    if job.state.settings.steps == Pace::Every {
        derivations.iter_mut().for_each(Derivation::unfold);
    }
    Answer::Explained { answer: answer.into(), derivations, is_paced, is_repeat: false }
}

/// Does some work with its steps.
pub fn explained(
    job: &mut Job,
    typed: Piece,
    is_paced: bool,
    work: impl FnOnce(&mut Job) -> Done<Answer>,
) -> Done<Answer> {
    (job.desk.steps, job.usage) = (Some(Vec::new()), "");
    match work(job)? {
        answer @ Answer::Found(_) => Ok(with_steps(job, answer, is_paced)),
        _ => fail_at(
            typed,
            "this line has no steps; they explain derivatives, limits, and the commands that simplify, evaluate or solve",
        ),
    }
}
