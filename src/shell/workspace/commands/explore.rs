//! `:explore`: which letters are the variables, and which slide.

use super::plot::extent;
use crate::kernel::expr::{Id, Ids, Node};
use crate::language::failure::{Done, fail, misuse};
use crate::output::answer::Answer;
use crate::picture::{Exploration, Setup};
use crate::questions::{Arguments, sides};
use crate::shell::workspace::job::Job;

/// `x`, with `y` if both are there; or else the usual variable, or the first that has a range.
fn variables_of(job: &mut Job, arguments: &Arguments, source: Id) -> Ids {
    let (own, algebra) = (job.desk.variables_of(source, &[]), &mut *job.desk.algebra);
    let letters = algebra.variables(source);
    let named = |name: &str| letters.iter().copied().find(|&letter| algebra.name(letter) == name);
    if let (Some(across), Some(up)) = (named("x"), named("y")) {
        return Ids::from_slice(&[across, up]);
    }
    let declared =
        job.desk.own.iter().copied().filter(|var| letters.contains(var)).collect::<Ids>();
    if (1..=2).contains(&declared.len()) {
        return declared;
    }
    let usual = ["x", "t", "θ", "theta", "y"].into_iter().find_map(named);
    let ranged = arguments.ranges.iter().map(|range| range.var).find(|var| letters.contains(var));
    match usual.or(ranged) {
        Some(var) => Ids::from_slice(&[var]),
        None if own.is_empty() => Ids::from_slice(&[algebra.variable("x")]),
        None if own.len() == 2 => own,
        None => Ids::from_slice(&own[own.len() - 1..]),
    }
}

pub fn explore(job: &mut Job, arguments: &Arguments) -> Done<Answer> {
    let mut source = arguments.subject(&mut job.desk)?;
    if job.desk.algebra.is_statement(source) {
        let (algebra, [left, right]) = (&*job.desk.algebra, sides(job.desk.algebra, source)?);
        if algebra.node(left) != Node::Var || algebra.contains(right, left) {
            return misuse("give a function to explore; `:plot` draws an equation", &[]);
        }
        source = right;
    }
    let (variables, letters) =
        (variables_of(job, arguments, source), job.desk.algebra.variables(source));
    job.desk.require_formula(source, &letters, "exploring")?;
    let is_height = |var: Id| {
        job.desk.algebra.name(var) == "y" && arguments.ranges.iter().any(|own| own.var == var)
    };
    let is_stray =
        |&&var: &&Id| !letters.contains(&var) && !variables.contains(&var) && !is_height(var);
    if let Some(&stray) = arguments.named.iter().find(is_stray) {
        return fail(format!("`{}` does not occur in the expression", job.quote(stray)));
    }
    let ranges = arguments.ranges.iter().map(|range| Ok((range.var, extent(job, range)?)));
    let ranges = ranges.collect::<Done<_>>()?;
    let setup = Setup { source, variables, ranges, starts: arguments.point.clone() };
    Ok(Answer::Explore(Exploration::new(job.desk.algebra, &job.desk.context, &setup)?.into()))
}
