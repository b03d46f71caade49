//! Asking a question, and getting its answer ready to be shown.

use super::arguments::read_arguments;
use super::expansion::Own;
use super::job::Job;
use super::next::next_line;
use super::settings::{Pace, Trees};
use crate::algebra::rules::{Derivation, Method};
use crate::kernel::expr::{Id, Ids, Outcome};
use crate::language::failure::{Done, fail_at};
use crate::language::notation::Prose;
use crate::language::syntax::{Clues, Diagnostic, Expect, Piece, excerpt};
use crate::output::answer::{Answer, Report};
use crate::output::one_line::one_line;
use crate::output::words::entries;
use crate::picture::sketch;
use crate::questions::{
    Arguments, DIFF, Finding, Forest, Gradient, NTH, Question, Solved, Task, Tree, derivative_tree,
    limit_of, named_forms, settle_method, tree_of_columns,
};

/// A derivative tree for each variable. Where there is a screen, also what may be drawn in their place.
pub fn forest(job: &mut Job, id: Id, variables: &[Id]) -> Outcome<Forest> {
    const MOST_COLUMNS: usize = 6;
    let most_trees = if job.screen_rows.is_some() { 8 } else { 64 };
    let each = variables
        .iter()
        .filter(|_| variables.len() <= most_trees)
        .map(|&var| derivative_tree(&mut job.desk, id, var));
    let trees: Vec<Tree> = each.collect::<Outcome<_>>()?;
    let needs_columns = variables.len() > 1 && (job.screen_rows.is_some() || trees.is_empty());
    let columns = needs_columns.then(|| {
        tree_of_columns(&mut job.desk, id, &variables[..variables.len().min(MOST_COLUMNS)])
    });
    Ok(Forest { trees, columns: columns.transpose()? })
}

/// An answer with its words and its pictures.
pub fn report(job: &mut Job, solved: Solved) -> Done<Answer> {
    if job.desk.is_explaining() {
        settle_method(&mut job.desk, &solved)?;
    }
    let (mut plot, mut trees) = (None, Forest::default());
    let is_drawn = job.state.settings.trees == Trees::On
        || (job.state.settings.trees == Trees::Auto && job.screen_rows.is_some());
    match &solved.finding {
        Finding::Study(line) => plot = sketch(job.desk.algebra, &job.desk.context, line)?,
        Finding::Gradient(Gradient { drawn: Some(id), variables, .. }) if is_drawn => {
            trees = forest(job, *id, variables)?
        }
        _ => {}
    }
    let entries = entries(job.desk.algebra, &solved.finding);
    let named = named_forms(&mut job.desk, &solved)?;
    let one_line = (job.desk.is_explaining() || !entries.is_empty())
        .then(|| one_line(job.desk.algebra, &solved.finding))
        .flatten();
    let assumes = super::assumptions::leaned_on(job, &solved);
    Ok(Answer::Found(Box::new(Report {
        solved,
        assumes,
        named,
        one_line,
        entries,
        plot,
        trees,
        next: None,
    })))
}

pub fn solved(job: &mut Job, question: &Question, rest: Piece) -> Done<Solved> {
    job.usage = question.about.usage;
    // A curve's equation is in `x` and `y` without saying so.
    if question.about.name() == "implicit" {
        job.reading.clues.named.extend(["x", "y"].map(String::from));
    }
    let arguments = read_arguments(job, question.slots, &rest.without_comment().arguments())?;
    // It is chosen now, while the arena holds only the problem's own letters.
    job.desk.algebra.counter();
    let solved = (question.answer)(&mut job.desk, &arguments);
    job.asked = arguments;
    solved
}

pub fn ask(job: &mut Job, question: &Question, rest: Piece) -> Done<Answer> {
    let is_explaining = job.desk.is_explaining();
    let solved = solved(job, question, rest)?;
    let next = job.screen_rows.and_then(|_| next_line(job, question, rest, &solved));
    let mut answer = report(job, solved)?;
    if let Answer::Found(report) = &mut answer {
        report.next = next;
    }
    // A question may show its steps unasked.
    Ok(if job.desk.is_explaining() && !is_explaining {
        with_steps(job, answer, false)
    } else {
        answer
    })
}

pub fn pasted_limit(job: &mut Job, approach: Piece, body: Piece) -> Done<Solved> {
    job.usage = "lim x->0 EXPR";
    let approach = super::arguments::approach(job, approach)?;
    job.reading.clues = Clues::naming(vec![job.desk.algebra.name(approach.var).to_owned()], true);
    job.reading.is_informal = true;
    let written = job.written(body, Expect::Expression, &[])?;
    let body = job
        .expanded(written, &Own { variables: Ids::from_slice(&[approach.var]), binds_e: false })?;
    let body = job.prepared(body, &[approach.var])?;
    job.read.clear();
    job.read.push(approach.of(job.desk.algebra, body));
    job.asked = Arguments {
        formulas: Ids::from_slice(&[body]),
        approach: Some(approach),
        ..Arguments::default()
    };
    limit_of(&mut job.desk, body, approach)
}

/// `d^n/dx^n`, which is one derivative if `n` has a value, and else all of them.
pub fn nth_order(job: &mut Job, order: Piece, [body, var]: [Piece; 2]) -> Done<Solved> {
    let (question, pieces) = match job.state.definitions.contains_key(order.text) {
        true => (&DIFF, &[body, var, order][..]),
        false => (&NTH, &[body, var][..]),
    };
    job.usage = question.about.usage;
    let arguments = read_arguments(job, question.slots, pieces)?;
    let solved = (question.answer)(&mut job.desk, &arguments)?;
    job.asked = arguments;
    if let Task::Nth { order: letter, .. } = solved.task
        && job.desk.algebra.name(letter) != order.text
    {
        job.desk.notes.push(Prose::new("the order is called {} here", &[letter]));
    }
    Ok(solved)
}

fn with_steps(job: &mut Job, answer: Answer, is_paced: bool) -> Answer {
    let mut derivations = job.desk.steps.take().unwrap_or_default();
    if job.state.settings.steps == Pace::Every {
        derivations.iter_mut().for_each(Derivation::unfold);
    }
    Answer::Explained {
        answer: answer.into(),
        derivations,
        methods: job.desk.methods.clone(),
        is_paced,
        is_repeat: false,
    }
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
        answer @ (Answer::Found(_) | Answer::Tree(_)) => Ok(with_steps(job, answer, is_paced)),
        answer @ Answer::Explained { .. } => Ok(answer),
        _ => fail_at(
            typed,
            "this line has no steps; they explain derivatives, limits, and the commands that simplify, evaluate or solve",
        ),
    }
}

/// A line without its last argument `by METHOD`, which becomes the method that is wanted.
pub fn without_method<'a>(job: &mut Job, line: Piece<'a>) -> Done<Piece<'a>> {
    let code = line.without_comment();
    let Some(name) = code
        .arguments()
        .last()
        .and_then(|last| last.strip_prefix("by "))
        .filter(|name| name.text.starts_with(char::is_alphabetic))
    else {
        return Ok(line);
    };
    let problem = || {
        Diagnostic::at(name.span(), format!("there is no method called `{}`", excerpt(name.text)))
            .suggesting(name.text, Method::names())
    };
    job.desk.methods.wanted = Some(Method::named(name.text).ok_or_else(problem)?);
    let before = &code.text[..name.span().start - code.span().start];
    Ok(code.part(before.trim_end().trim_end_matches("by").trim_end().trim_end_matches(',')))
}
