//! Making a definition.

use std::rc::Rc;

use super::definition::{Definition, Formula, Meaning, Meanings, names_in};
use super::euler::{Use, has_variable_e};
use super::expansion::{Bench, Expander, MOST_GUARDS, Own};
use super::job::Job;
use super::naming::{definable, parameter_names};
use super::settings::Euler;
use super::state::State;
use super::visible::Visible;
use crate::algebra::simplify::Subject;
use crate::kernel::expr::{Arena, Fault, Features, Id, Stored};
use crate::kernel::work::limits;
use crate::language::failure::{Done, Failure, fail};
use crate::language::syntax::{Clues, Expect, Piece, Scope, excerpt};
use crate::output::answer::{Answer, Listed};
use crate::questions::guards;

/// A definition that uses more nodes than this is not written out until it is used, so that a long
/// chain of them costs no more than its length.
const CHECKED_UP_TO: usize = 300;

/// What each name in a formula means now.
pub fn meanings_now(
    arena: &mut Arena,
    state: &State,
    written: Id,
    parameters: &[String],
) -> Meanings {
    let (scope, mut meanings) = (Visible { state, parameters }, Meanings::new());
    for name in names_in(arena, written).into_iter().filter(|name| !parameters.contains(name)) {
        if state.restoring.as_ref().is_some_and(|restoring| restoring.plain.contains(&name)) {
            meanings.insert(name, Meaning::Plain);
        } else if let Some(definition) = state.definitions.get(&name).cloned() {
            let mut variables = Vec::new();
            if definition.formula.parameters.is_empty() && arena.uses_unknown(written, &name) {
                let var = arena.variable(&name);
                let implied = scope.variables(arena, var);
                variables.extend(implied.iter().map(|&var| arena.name(var).to_owned()));
            }
            meanings.insert(name, Meaning::Defined { definition, variables });
        }
    }
    meanings
}

/// The formula with its names written out, and its variables as they are for good.
fn written_out(job: &mut Job, written: Id, own: &Own) -> Done<Formula> {
    let id = job.expanded(written, own)?;
    let id = if job.desk.algebra.has(id, Features::PENDING) {
        job.prepared(id, &own.variables)?
    } else {
        id
    };
    let mut formula = Formula::of(job.desk.algebra, id);
    for guard in std::mem::take(&mut job.desk.guards) {
        let parts = guards(&mut job.desk, guard)?;
        formula
            .guards
            .extend(parts.into_iter().map(|part| Stored::capture(job.desk.algebra, part)));
    }
    let letters = job
        .desk
        .algebra
        .free_variables(id)
        .into_iter()
        .map(|var| job.desk.algebra.name(var).to_owned());
    let is_written_out = job.state.restoring.is_some();
    formula.meanings.extend(
        letters
            .filter(|name| is_written_out || job.state.definitions.contains_key(name))
            .map(|name| (name, Meaning::Plain)),
    );
    Ok(formula)
}

/// The formula as it is written. `_` will not keep its meaning, so its expression is put in.
fn as_written(job: &mut Job, mut written: Id, parameters: &[String]) -> Done<Formula> {
    let (mut inherited, mut needed) = (Meanings::new(), Vec::new());
    for (name, last) in job.state.last.clone().iter() {
        let arena = &mut *job.desk.algebra;
        if let Some(var) = arena.find_variable(name).filter(|&var| arena.contains(written, var)) {
            let value = last.formula.written.restore(arena);
            written = arena.substitute(written, &[(var, value)]);
            inherited.extend(last.formula.meanings.clone());
            job.reading.pins_e |= last.formula.pins_e;
            for guard in &last.formula.guards {
                let guard = guard.restore(job.desk.algebra);
                needed.extend(guards(&mut job.desk, guard)?);
            }
        }
    }
    let arena = &mut *job.desk.algebra;
    needed
        .retain(|&guard| arena.size(guard) < 10_000 && arena.nesting(guard) < limits::NESTING / 2);
    let mut meanings = meanings_now(arena, &job.state, written, parameters);
    meanings.extend(inherited);
    let guards =
        needed.iter().take(MOST_GUARDS).map(|&guard| Stored::capture(arena, guard)).collect();
    Ok(Formula { meanings, guards, ..Formula::of(arena, written) })
}

/// While nothing decides `e`, a definition keeps it open for the lines that use it.
fn settle_e(job: &mut Job, formula: &mut Formula, own: &Own) {
    job.reading.pins_e |= formula.used().any(|(_, used)| used.formula.pins_e);
    let written = formula.written.restore(job.desk.algebra);
    let is_open = job.state.settings.e == Euler::Auto
        && !job.reading.pins_e
        && !own.binds_e
        && !job.desk.algebra.has(written, Features::EULER | Features::PENDING);
    if !is_open && !matches!(formula.meanings.get("e"), Some(Meaning::Defined { .. })) {
        let settled = job.settle_e(written, Use::Unlisted, &own.variables);
        formula.written = Stored::capture(job.desk.algebra, settled);
        formula.pins_e =
            job.reading.pins_e || (job.e_is_variable && has_variable_e(job.desk.algebra, settled));
    }
}

/// Gives a name a formula, unless that closes a circle.
pub fn install(job: &mut Job, name: &str, formula: Formula) -> Done<Rc<Definition>> {
    let written = formula.written.restore(job.desk.algebra);
    let mut free = names_in(job.desk.algebra, written);
    free.retain(|free| {
        !formula.meanings.contains_key(free)
            && !formula.parameters.contains(free)
            && (free != "e" || formula.pins_e)
    });
    let may_lead_back = !free.is_empty()
        || formula.used().any(|(_, used)| used.inherited > 0 || used.formula.written.has_letters());
    free.into_iter().for_each(|free| job.state.awaited.insert_mut(free));
    let definition = formula.define(name);
    job.state.definitions.insert_mut(name.to_owned(), definition.clone());
    if job.state.declarations.unknowns.contains_key(name) {
        job.state.declare().forget(name);
    }
    if may_lead_back && job.state.restoring.is_none() && job.state.awaited.contains(name) {
        refuse_circle(job.desk.algebra, &job.state, name)?;
    }
    Ok(definition)
}

pub fn refuse_circle(arena: &mut Arena, state: &State, name: &str) -> Done<()> {
    let var = arena.variable(name);
    match Expander::new(Bench::Arena(arena), state).line(var, &Own::default()) {
        Err(Failure::Typed(_)) => fail(format!(
            "`{}` would be defined in terms of itself, in a circle; for an equation, use `:solve` or `:implicit`",
            excerpt(name)
        )),
        Err(Failure::Stopped(Fault::Cancelled)) => Err(Fault::Cancelled.into()),
        _ => Ok(()),
    }
}

/// Says which definitions keep the value that a name had until now.
fn note_left_behind(job: &mut Job, name: &str, older: &Rc<Definition>) {
    const MOST_NAMED: usize = 4;
    let keeps = |(other, definition): &(&String, &Rc<Definition>)| {
        *other != name && definition.formula.used().any(|(_, used)| Rc::ptr_eq(used, older))
    };
    let mut users: Vec<String> = job
        .state
        .definitions
        .iter()
        .filter(keeps)
        .take(MOST_NAMED + 1)
        .map(|(other, _)| format!("`{}`", excerpt(other)))
        .collect();
    let (verb, them) = match users.len() {
        0 => return,
        1 => ("has", "it"),
        _ => ("have", "them"),
    };
    users.iter_mut().skip(MOST_NAMED).for_each(|rest| *rest = "others".to_owned());
    let value = older.formula.written.restore(job.desk.algebra);
    job.reading.note(format!(
        "{} still {verb} `{} = {}`; `:update` redoes {them}",
        users.join(", "),
        excerpt(name),
        job.quote(value)
    ));
}

pub fn define(job: &mut Job, name: Piece, parameters: &[Piece], body: Piece) -> Done<Answer> {
    let (name, parameters) = (definable(name)?, parameter_names(parameters)?);
    if body.text.is_empty() {
        return fail(format!(
            "expected an expression after `=`; `:unset {}` removes a definition",
            excerpt(&name)
        ));
    }
    job.reading.clues = Clues::naming(parameters.clone(), false);
    let written = job.written(body, Expect::Expression, &parameters)?;
    let own = Visible { state: &job.state, parameters: &parameters }.own(job.desk.algebra);
    let calls_last = job.state.last.keys().any(|last| job.desk.algebra.uses_unknown(written, last));
    let is_old = job.state.restoring.as_ref().is_some_and(|restoring| restoring.is_written_out);
    let mut formula = if is_old || calls_last {
        written_out(job, written, &own)?
    } else {
        as_written(job, written, &parameters)?
    };
    settle_e(job, &mut formula, &own);
    // A name that is free in its own definition can only be the variable that it was.
    let is_new = !job.state.declarations.unknowns.contains_key(&name)
        && !formula.meanings.contains_key(&name)
        && !parameters.contains(&name);
    if is_new
        && job
            .desk
            .algebra
            .find_variable(&name)
            .is_some_and(|var| job.desk.algebra.contains(written, var))
        && name != "e"
    {
        formula.meanings.insert(name.clone(), Meaning::Plain);
        job.reading.note(format!(
            "`{}` on the right stays a variable; for an equation, use `:solve` or `:implicit`",
            excerpt(&name)
        ));
    }
    formula.parameters = parameters;
    let older = job.state.definitions.get(&name).cloned();
    let definition = install(job, &name, formula)?;
    let mut shown = listed(job, &name, &definition);
    if job.state.restoring.is_none() && definition.inherited <= CHECKED_UP_TO {
        let var = job.desk.algebra.variable(&name);
        let value =
            Expander::new(Bench::Desk(&mut job.desk), &job.state).line(var, &Own::default())?;
        Subject::new(job.desk.algebra, &job.desk.context, value)?;
        super::assumptions::require_allowed(job, &[(var, value)])?;
        shown.value = Some(value).filter(|&value| {
            shown.is_behind || job.reading.asks_derivative || job.desk.algebra.is_constant(value)
        });
    }
    if let Some(older) = older
        .filter(|older| older.is_used.get() && older.formula.written != definition.formula.written)
    {
        note_left_behind(job, &name, &older);
    }
    Ok(Answer::Defined(shown))
}

/// A definition as it is listed.
pub fn listed(job: &mut Job, name: &str, definition: &Definition) -> Listed {
    let Formula { parameters, written, pins_e, meanings, .. } = &definition.formula;
    let (arena, is_e_taken) = (&mut *job.desk.algebra, job.state.definitions.contains_key("e"));
    let mut written = written.restore(arena);
    // While `e` names something else, an `e` that is still open is shown as the number it means.
    if let Some(e) =
        arena.find_variable("e").filter(|_| is_e_taken && !pins_e && !meanings.contains_key("e"))
    {
        written = arena.substitute(written, &[(e, Id::E)]);
    }
    Listed {
        name: name.to_owned(),
        parameters: parameters.clone(),
        written,
        value: None,
        is_behind: definition.formula.used().any(|(name, used)| !job.state.is_current(name, used)),
        exp_as_call: is_e_taken || *pins_e,
    }
}
