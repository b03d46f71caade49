//! Giving names a meaning: definitions, unknown functions and their given values. A name has one
//! meaning in the whole workspace, so what is stored follows when that changes.

use rustc_hash::FxHashSet;

use super::euler::Use;
use super::job::Job;
use super::settings::Euler;
use super::state::GivenValue;
use crate::algebra::exact::Algebra;
use crate::calculus::derivative::with_formula;
use crate::kernel::expr::{Fault, Features, Id, Ids, Limit, Node, Stored, Unknown};
use crate::kernel::work::limits;
use crate::language::failure::{Done, fail, fail_at};
use crate::language::notation::Prose;
use crate::language::syntax::{Binding, Expect, Piece, excerpt, is_reserved};
use crate::output::answer::{Answer, Listed};
use crate::questions::{as_variables, guards, resolved, with_givens};

fn definable(piece: Piece) -> Done<String> {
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

fn parameter_names(parameters: &[Piece]) -> Done<Vec<String>> {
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

/// Changes every stored expression. `change` is also given the name and parameters of its owner.
fn rewrite_stored(
    job: &mut Job,
    mut change: impl FnMut(&mut Algebra, &str, &[String], Id) -> Done<Id>,
) -> Done<()> {
    let algebra = &mut *job.desk.algebra;
    let mut changed = |owner: &str, binding: &Binding| -> Done<Option<Binding>> {
        let mut new = binding.clone();
        for stored in new.guards.iter_mut().chain([&mut new.body]) {
            algebra.meter.spend(stored.node_count() as u64)?;
            let old = stored.restore(algebra);
            let id = change(algebra, owner, &binding.parameters, old)?;
            *stored = if id == old { stored.clone() } else { Stored::capture(algebra, id) };
        }
        Ok((new != *binding).then_some(new))
    };
    for (name, binding) in &job.state.definitions.clone() {
        if let Some(new) = changed(name, binding)? {
            job.state.definitions.insert_mut(name.clone(), new);
        }
    }
    for given in &mut job.state.declare().givens {
        given.value = changed(&given.name, &given.value)?.unwrap_or(given.value.clone());
    }
    // The last answer is dropped rather than be in the way.
    job.state.last =
        job.state.last.take().and_then(|last| {
            changed("_", &last).ok().map(|new| new.map_or(last.clone(), Into::into))
        });
    Ok(())
}

fn still_used<T>(name: &str, owner: &str) -> Done<T> {
    fail(format!(
        "`{}` is used as an unknown function by `{1}`; `:unset {1}` first",
        excerpt(name),
        excerpt(owner)
    ))
}

/// Takes back a declaration. A quantity becomes a plain variable wherever it is stored.
pub fn undeclare(job: &mut Job, name: &str) -> Done<()> {
    job.state.declare().forget(name);
    rewrite_stored(job, |algebra, owner, _, id| {
        let plain = as_variables(algebra, id, |other| other == name);
        if algebra.uses_unknown(plain, name) { still_used(name, owner) } else { Ok(plain) }
    })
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
    rewrite_stored(job, |algebra, owner, parameters, id| {
        let Some(plain) = algebra
            .find_variable(&name)
            .filter(|&var| algebra.contains(id, var) && !parameters.contains(&name))
        else {
            return Ok(id);
        };
        if variables.is_empty() || algebra.has(id, Features::PENDING) {
            return fail(format!(
                "`{}` is a variable in `{1}`; `:unset {1}` first",
                excerpt(&name),
                excerpt(owner)
            ));
        }
        let arguments: Ids = variables.iter().map(|var| algebra.variable(var)).collect();
        let quantity = Unknown {
            name: name.clone(),
            orders: vec![0; variables.len()],
            variables: variables.clone(),
        };
        let quantity = algebra.apply_unknown(quantity.into(), &arguments);
        Ok(algebra.substitute(id, &[(plain, quantity)]))
    })?;
    let listed = Listed::head_of(&name, &variables);
    job.state.declare().unknowns.insert(name, variables);
    Ok(listed)
}

/// A function that was unknown gets its formula wherever it is stored.
fn make_known(job: &mut Job, name: &str, parameters: &[Id], body: Id) -> Done<()> {
    let Some(variables) = job.state.declarations.unknowns.get(name).cloned() else { return Ok(()) };
    let algebra = &mut *job.desk.algebra;
    if algebra.uses_unknown(body, name) {
        return fail(format!(
            "`{}` is unknown, so it cannot be defined in terms of itself",
            excerpt(name)
        ));
    }
    let parameters: Ids = match (parameters, &variables[..]) {
        ([], []) => algebra.free_variables(body),
        ([], _) => variables.iter().map(|var| algebra.variable(var)).collect(),
        _ => parameters.into(),
    };
    job.state.declare().forget(name);
    rewrite_stored(job, |algebra, owner, _, id| {
        let known = with_formula(algebra, id, name, &parameters, body)?;
        if algebra.uses_unknown(known, name) { still_used(name, owner) } else { Ok(known) }
    })
}

pub fn define(job: &mut Job, name: Piece, parameters: &[Piece], body: Piece) -> Done<Answer> {
    let (name, names) = (definable(name)?, parameter_names(parameters)?);
    if body.text.is_empty() {
        return fail(format!(
            "expected an expression after `=`; `:unset {}` removes a definition",
            excerpt(&name)
        ));
    }
    let mut id = job.formula(body, Expect::Expression, &names)?;
    let named: Ids = names.iter().map(|parameter| job.desk.algebra.variable(parameter)).collect();
    // While nothing decides `e`, a definition keeps it open for the lines that use it.
    let is_open = job.state.settings.e == Euler::Auto
        && !job.reading.pins_e
        && !names.iter().any(|parameter| parameter == "e")
        && !job.desk.algebra.has(id, Features::EULER | Features::PENDING);
    if !is_open {
        id = job.settle_e(id, Use::Unlisted, &named);
    }
    let id = resolved(&mut job.desk, id)?;
    if job.desk.algebra.nesting(id) > limits::NESTING {
        return Err(Fault::from(Limit::Nesting).into());
    }
    make_known(job, &name, &named, id)?;
    let kept = guards_to_keep(job)?;
    let mut binding = job.binding(id, names, &kept);
    if let Some(older) = job.state.definitions.get(&name) {
        binding.body = binding.body.sharing(&older.body);
    }
    let listed = Listed::of(
        &name,
        &binding,
        id,
        job.e_is_variable || job.state.definitions.contains_key("e"),
    );
    job.state.definitions.insert_mut(name, binding);
    Ok(Answer::Defined(listed))
}

/// The conditions of the derivatives on this line, if they are small enough to save and read back.
fn guards_to_keep(job: &mut Job) -> Done<Ids> {
    const LARGEST_GUARD: u32 = 10_000;
    const MOST_GUARDS: usize = 24;
    let mut kept = Ids::new();
    for guard in std::mem::take(&mut job.desk.guards) {
        for part in guards(&mut job.desk, guard)? {
            let arena = &*job.desk.algebra;
            let is_small =
                arena.size(part) < LARGEST_GUARD && arena.nesting(part) < limits::NESTING / 2;
            if is_small && kept.len() < MOST_GUARDS && !kept.contains(&part) {
                kept.push(part);
            }
        }
    }
    Ok(kept)
}

/// `g(2) = 4` or `f'(4) = 5`.
pub fn give(job: &mut Job, name: Piece, place: Piece, value: Piece) -> Done<Answer> {
    let typed = name.name().unwrap_or_default();
    let stem = typed.rsplit_once('_').map_or("", |(stem, _)| stem);
    if ![&typed, stem]
        .iter()
        .any(|spelling| job.state.declarations.unknowns.contains_key(*spelling))
    {
        let advice = if is_reserved(&typed) {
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
        value: job.binding(given, Vec::new(), &[]),
    };
    job.state.declare().give(given);
    Ok(Answer::Declared { name, words })
}
