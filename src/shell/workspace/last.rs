//! What `_` stands for after an answer, or `_1` and `_x` after one that has several parts.

use std::collections::BTreeMap;
use std::rc::Rc;

use super::definition::{Definition, Formula, Meaning};
use super::euler::has_variable_e;
use super::state::State;
use crate::kernel::expr::{Arena, Features, Id, Ids, Stored};
use crate::output::answer::Answer;
use crate::questions::{Desk, Finding};
use crate::real::curve::Extreme;
use crate::real::solve::Point;

/// A point as an expression. One with no closed form is its digits.
fn expression(arena: &mut Arena, point: &Point) -> Option<Id> {
    let closed = point.exact.filter(|&exact| !arena.has(exact, Features::ISOLATED));
    closed.or_else(|| Some(arena.literal(&point.decimal()?.to_number()?, true)))
}

fn numbered<'p>(arena: &mut Arena, points: impl Iterator<Item = &'p Point>) -> Vec<(String, Id)> {
    (1..)
        .zip(points)
        .filter_map(|(number, point)| Some((format!("_{number}"), expression(arena, point)?)))
        .collect()
}

fn by_variable(arena: &Arena, variables: &[Id], values: &[Id]) -> Vec<(String, Id)> {
    variables
        .iter()
        .zip(values)
        .map(|(&var, &value)| (["_", arena.name(var)].concat(), value))
        .collect()
}

/// Nothing, if the answer leaves the last one as it was.
fn parts(arena: &mut Arena, answer: &Answer) -> Option<Vec<(String, Id)>> {
    /// A wider gradient is a program's, which has no use for these.
    const MOST_PARTS: usize = 16;
    Some(match answer.finding() {
        Some(Finding::Gradient(gradient)) if gradient.partials.len() <= MOST_PARTS => {
            by_variable(arena, &gradient.variables, &gradient.partials)
        }
        Some(Finding::Gradient(_) | Finding::Matrix(_)) => Vec::new(),
        Some(Finding::Solutions(line)) => numbered(arena, line.search.found.points()),
        Some(Finding::Conditional(line)) => {
            numbered(arena, line.search.found.solutions.iter().map(|solution| &solution.point))
        }
        Some(Finding::Critical(line)) => {
            numbered(arena, line.search.found.points.iter().map(|critical| &critical.at))
        }
        Some(Finding::Extrema(_, extrema)) => {
            let attained =
                [&extrema.max, &extrema.min].into_iter().filter_map(|bound| match &bound.found {
                    Extreme::Attained { y, .. } => Some(y),
                    _ => None,
                });
            numbered(arena, attained)
        }
        Some(Finding::System(search)) => {
            let [only] = &search.found.isolated[..] else { return Some(Vec::new()) };
            let (variables, values): (Ids, Ids) = only
                .iter()
                .filter_map(|(var, point)| Some((*var, expression(arena, point)?)))
                .unzip();
            by_variable(arena, &variables, &values)
        }
        _ => {
            return answer
                .expression()
                .filter(|&id| !arena.has(id, Features::INFINITY))
                .map(|id| vec![("_".to_owned(), id)]);
        }
    })
}

pub fn last_answers(
    desk: &mut Desk,
    state: &State,
    answer: &Answer,
    e_is_variable: bool,
) -> Option<BTreeMap<String, Rc<Definition>>> {
    // The guards of the lowest orders are the ones that matter.
    const MOST_GUARDS: usize = 8;
    let (parts, arena) = (parts(desk.algebra, answer)?, &*desk.algebra);
    let guards: Vec<Stored> =
        desk.guards.iter().take(MOST_GUARDS).map(|&guard| Stored::capture(arena, guard)).collect();
    let define = |(name, id): (String, Id)| {
        let mut formula = Formula {
            guards: guards.clone(),
            pins_e: e_is_variable && has_variable_e(arena, id),
            ..Formula::of(arena, id)
        };
        // A letter that has a number was the line's own variable, and stays one.
        for var in if state.definitions.is_empty() { Ids::new() } else { arena.variables(id) } {
            let is_number = state
                .definitions
                .get(arena.name(var))
                .is_some_and(|definition| !definition.formula.written.has_letters());
            formula
                .meanings
                .extend(is_number.then(|| (arena.name(var).to_owned(), Meaning::Plain)));
        }
        let definition = formula.define(&name);
        (name, definition)
    };
    let mut all = BTreeMap::new();
    all.extend(parts.into_iter().map(define));
    if let Some(only) = all.values().next().filter(|_| all.len() == 1).cloned() {
        all.insert("_".to_owned(), only);
    }
    Some(all)
}
