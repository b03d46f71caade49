//! Giving names a meaning: definitions, unknown functions and their given values.

use std::rc::Rc;

use rustc_hash::FxHashSet;

use super::definition::{Definition, Formula};
use super::euler::{Use, has_variable_e};
use super::job::Job;
use super::state::GivenValue;
use crate::kernel::expr::{Arena, Id, Node, Stored};
use crate::language::failure::{Done, fail, fail_at};
use crate::language::notation::{Prose, is_bare};
use crate::language::syntax::{Piece, excerpt, is_reserved};
use crate::output::answer::{Answer, Listed};
use crate::questions::{resolved, with_givens};

pub fn definable(piece: Piece) -> Done<String> {
    match piece.name() {
        Some(name) if is_reserved(&name) => fail_at(
            piece,
            format!(
                "`{name}` is built in and cannot be defined; for an equation, use `:solve` or `:implicit`"
            ),
        ),
        Some(name) if name != "_" => Ok(name),
        _ => fail_at(piece, "expected a name"),
    }
}

pub fn parameter_names(parameters: &[Piece]) -> Done<Vec<String>> {
    let (mut names, mut seen) = (Vec::new(), FxHashSet::default());
    for &piece in parameters {
        let name = definable(piece)?;
        if !seen.insert(name.clone()) {
            return fail_at(piece, format!("the parameter `{}` is named twice", excerpt(&name)));
        }
        names.push(name);
    }
    Ok(names)
}

/// The first definition in which a name is free, in a part that passes a test.
fn first_user(job: &mut Job, name: &str, is_such: impl Fn(&Arena, Id) -> bool) -> Option<String> {
    if job.state.restoring.is_some() || !job.state.awaited.contains(name) {
        return None;
    }
    let arena = &mut *job.desk.algebra;
    let uses = |(_, definition): &(&str, &Rc<Definition>)| {
        let Formula { written, meanings, parameters, .. } = &definition.formula;
        let written = written.restore(arena);
        !meanings.contains_key(name)
            && !parameters.iter().any(|parameter| parameter == name)
            && arena.any(written, |part| is_such(arena, part))
    };
    job.state.all_definitions().into_iter().find(uses).map(|(owner, _)| excerpt(owner))
}

/// Takes back a declaration. A quantity becomes a plain variable wherever it is used.
pub fn undeclare(job: &mut Job, name: &str) -> Done<()> {
    job.state.declare().forget(name);
    let is_function = |arena: &Arena, part| {
        arena.unknown(part).is_some_and(|call| {
            call.name == name
                && (!is_bare(arena, part) || call.orders.iter().any(|&order| order > 0))
        })
    };
    match first_user(job, name, is_function) {
        Some(owner) => fail(format!(
            "`{}` is used as an unknown function by `{owner}`; `:unset {owner}` first",
            excerpt(name)
        )),
        None => Ok(()),
    }
}

/// Declares `f` or `y(x)`. Gives it as it is listed.
pub fn declare(job: &mut Job, piece: Piece) -> Done<String> {
    const MOST_VARIABLES: usize = 9;
    let (head, variables) = match piece.strip_suffix(")").and_then(|call| call.split_once("(")) {
        Some((head, list)) => (head, parameter_names(&list.arguments())?),
        None => (piece, Vec::new()),
    };
    let name = definable(head)?;
    let is_quantity = |quantity: &String| {
        job.state.declarations.unknowns.contains_key(quantity) || *quantity == name
    };
    let is_depended_on = job.state.declarations.unknowns.values().flatten().any(|var| *var == name);
    if name == "e"
        || is_depended_on
        || variables.iter().any(is_quantity)
        || variables.len() > MOST_VARIABLES
    {
        return fail_at(
            piece,
            "an unknown is not `e`, and depends on up to 9 plain variables, which cannot be unknowns themselves",
        );
    }
    if job.state.declarations.unknowns.get(&name).is_some_and(|known| *known != variables) {
        undeclare(job, &name)?;
    }
    if job.state.definitions.remove_mut(&name) {
        job.reading
            .note(format!("`{}` has lost its definition; `:undo` brings it back", excerpt(&name)));
    }
    if variables.is_empty()
        && let Some(owner) = first_user(job, &name, |arena, part| arena.name(part) == name)
    {
        return fail(format!(
            "`{}` is a variable in `{owner}`; `:unset {owner}` first",
            excerpt(&name)
        ));
    }
    let listed = Listed::head_of(&name, &variables);
    job.state.declare().unknowns.insert(name, variables);
    Ok(listed)
}

/// `g(2) = 4` or `f'(4) = 5`.
pub fn give(job: &mut Job, name: Piece, place: Piece, value: Piece) -> Done<Answer> {
    let typed = name.name().unwrap_or_default();
    let stem = typed.rsplit_once('_').map_or("", |(stem, _)| stem);
    if ![&typed, stem]
        .iter()
        .any(|spelling| job.state.declarations.unknowns.contains_key(*spelling))
    {
        let advice = if is_reserved(&typed) || job.state.definitions.contains_key(&typed) {
            String::new()
        } else {
            format!("to give a value, declare the function with `:unknown {}`; ", excerpt(&typed))
        };
        return fail_at(
            place,
            format!("this is not a name to define; {advice}for an equation, use `:solve`"),
        );
    }
    let [call, given] = [job.expression(place)?, job.expression(value)?]
        .map(|id| job.settle_e(id, Use::Unlisted, &[]));
    let given = resolved(&mut job.desk, given)?;
    let given = with_givens(&mut job.desk, given)?;
    let algebra = &mut *job.desk.algebra;
    let is_at_numbers = algebra.node(call) == Node::Unknown
        && algebra.args(call).iter().all(|&part| algebra.is_numeric(part));
    let Some(name) = algebra.unknown(call).filter(|_| is_at_numbers).map(|call| call.name.clone())
    else {
        return fail_at(place, "a value is given at numbers, as in `f'(4) = 5`");
    };
    let (canonical, words) =
        (algebra.tidy(call)?, Prose::default().maths(algebra.equation(call, given)));
    let given = GivenValue {
        name: name.clone(),
        call: Stored::capture(algebra, canonical),
        value: Stored::capture(algebra, given),
        pins_e: job.e_is_variable && has_variable_e(algebra, given),
    };
    job.state.declare().give(given);
    Ok(Answer::Declared { name, words })
}
