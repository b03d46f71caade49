//! Questions with parameters: one answer for each case, found from one member of it.

mod along;
mod extrema;
mod lift;
mod scaling;
mod several;
mod signature;

use super::desk::{Desk, listed};
use super::finding::{Case, Finding};
use crate::algebra::context::{Condition, Context};
use crate::algebra::rules::{Derivation, Step};
use crate::kernel::expr::{Features, Id, Ids, Outcome, UNDECIDED, defined, optional};
use crate::kernel::number::Relation;
use crate::kernel::work::Budgeted;
use crate::language::failure::{Done, Failure, refuse};
use crate::language::notation::Prose;
use crate::real::parameters::{Cell, Merged, Resolved, Splitter, Verdicts, merge};
use signature::signature;

pub(super) use along::Family;
pub(super) use several::InSpace;

/// More cases than this are not worth reading, so the parameters are taken to be positive.
const MOST_CASES: usize = 9;

/// A case's answer, and the steps that are its own.
struct Worked {
    finding: Finding,
    steps: Vec<Step>,
}

/// The letters of some expressions that are not among the variables.
pub(super) fn parameters_of(desk: &mut Desk, all: &[Id], variables: &[Id]) -> Ids {
    let whole = desk.algebra.sum(all);
    let letters = if desk.algebra.has(whole, Features::UNKNOWN) {
        Ids::new()
    } else {
        desk.algebra.variables(whole)
    };
    letters.into_iter().filter(|letter| !variables.contains(letter)).collect()
}

fn split(
    desk: &mut Desk,
    variables: &[Id],
    work: &mut impl FnMut(&mut Desk, &Cell) -> Done<Worked>,
) -> Done<Verdicts<Worked>> {
    let (outer, mut cells) = (desk.context.clone(), Vec::new());
    let mut splitter = Splitter::new(desk.algebra, &outer, variables);
    let mut is_partial = false;
    while let Some(cell) = splitter.next_cell() {
        desk.context = cell.context.clone();
        let notes = desk.notes.len();
        let worked = work(desk, &cell);
        desk.context = outer.clone();
        desk.notes.truncate(notes);
        let outcome = match worked {
            Ok(worked) => Ok(Some(worked)),
            // A border that cannot be worked is left outside what the answer assumes.
            Err(Failure::Stopped(UNDECIDED)) if !cell.pinned.is_empty() => {
                is_partial = true;
                Ok(None)
            }
            Err(Failure::Stopped(fault)) => defined(Err(fault)),
            Err(other) => return Err(other),
        };
        if let Some(worked) = splitter.settle(desk.algebra, &cell, outcome)? {
            let answer = worked
                .map(|worked| {
                    signature(desk.algebra, &worked.finding).map(|signature| (worked, signature))
                })
                .transpose()?;
            cells.push(Resolved { cell, answer });
        }
    }
    if is_partial && cells.iter().all(|own| own.answer.is_none()) {
        return Err(UNDECIDED.into());
    }
    Ok(merge(desk.algebra, &outer, cells, &splitter.assumed)?)
}

/// The answer in every case. Nothing, if there is none in closed form.
fn by_cases(
    desk: &mut Desk,
    variables: &[Id],
    parameters: &[Id],
    mut work: impl FnMut(&mut Desk, &Cell) -> Done<Worked>,
) -> Done<Option<Finding>> {
    const BUDGET: u64 = 12_000_000;
    let mut attempt = |desk: &mut Desk| {
        let steps = desk.steps.as_mut().map(std::mem::take);
        let tried = desk.within_budget(BUDGET, |desk| match split(desk, variables, &mut work) {
            Err(Failure::Stopped(fault)) => Err(fault),
            other => Ok(other),
        });
        desk.steps = steps;
        optional(tried)?.transpose()
    };
    let mut verdicts = attempt(desk)?;
    let unsigned: Vec<Condition> = parameters
        .iter()
        .filter(|&&letter| desk.assumed_of(&[letter]).is_empty())
        .map(|&subject| Condition { subject, relation: Relation::Above })
        .collect();
    if verdicts.as_ref().is_none_or(|found| found.cases.len() > MOST_CASES) && !unsigned.is_empty()
    {
        let positive = Context::of_assumptions([desk.context.assumptions(), &unsigned].concat());
        let usual = std::mem::replace(&mut desk.context, positive);
        let narrower = attempt(desk);
        desk.context = usual;
        if let Some(narrower) = narrower?.filter(|found| !found.cases.is_empty()) {
            let statements: Ids = unsigned
                .iter()
                .map(|condition| condition.statement(desk.algebra))
                .collect::<Outcome<_>>()?;
            desk.notes.push(
                Prose::from("other signs make too many cases; `:assume` chooses them, as in ")
                    .and(listed(&statements, ", ")),
            );
            desk.assumes.extend(statements);
            verdicts = Some(narrower);
        }
    }
    let Some(Verdicts { cases, assumed }) = verdicts else { return Ok(None) };
    desk.assumes.extend(assumed);
    let mut all = Vec::new();
    for Merged { conditions, answer } in cases.into_iter().rev() {
        let mut derivation = Derivation::default();
        if !conditions.is_empty() {
            derivation.say("case", Prose::new("If {}:", &[desk.algebra.all(&conditions)]));
        }
        derivation.steps.extend(answer.steps);
        desk.record(derivation);
        all.push(Case { conditions, finding: answer.finding });
    }
    match all.len() {
        0 => refuse(
            "there are no values of the other letters for which the problem makes sense",
            &[],
        ),
        1 => Ok(all.pop().map(|only| only.finding)),
        _ => Ok(Some(Finding::Cases(all))),
    }
}

fn no_closed_form<T>() -> Done<T> {
    refuse(
        "gradus finds no closed form in the other letters; give them values, or narrow them with `:assume`",
        &[],
    )
}
