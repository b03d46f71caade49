//! Commands that list and change definitions and settings.

use crate::kernel::expr::{Id, Ids};
use crate::language::failure::{Done, fail, misuse};
use crate::language::syntax::{Diagnostic, Piece, excerpt};
use crate::output::answer::{Answer, Inventory, Listed};
use crate::output::render::rows;
use crate::questions::{Arguments, Slot};
use crate::shell::workspace::arguments::read_arguments;
use crate::shell::workspace::define::listed;
use crate::shell::workspace::euler::has_variable_e;
use crate::shell::workspace::expansion::{Bench, Expander, Own};
use crate::shell::workspace::job::Job;
use crate::shell::workspace::settings::Setting;
use crate::shell::workspace::{SETTINGS, naming};

pub fn unknown(job: &mut Job, rest: Piece) -> Done<Answer> {
    let pieces = rest.without_comment().arguments();
    let names = |piece: &Piece<'_>| {
        if piece.text.contains('(') { 1 } else { piece.text.split_whitespace().count() }
    };
    if pieces.is_empty() || pieces.iter().any(|piece| names(piece) != 1) {
        return misuse("name the functions, with commas between them", &[]);
    }
    let declared =
        pieces.iter().map(|&piece| naming::declare(job, piece)).collect::<Done<Vec<_>>>()?;
    let plain: Vec<&str> = declared.iter().filter_map(|head| head.split('(').next()).collect();
    Ok(Answer::Declared {
        name: plain.join(", "),
        words: format!("unknown: {}", declared.join(", ")).into(),
    })
}

pub fn vars(job: &mut Job, rest: Piece) -> Done<Answer> {
    let pieces = rest.without_comment().arguments();
    if !pieces.is_empty() {
        let id = read_arguments(job, &[Slot::Listed], &pieces)?.subject(&mut job.desk)?;
        return Ok(Answer::Variables(job.desk.algebra.variables(id)));
    }
    let (mut inventory, state) = (Inventory::default(), job.state.clone());
    inventory.definitions =
        state.definitions.iter().map(|(name, definition)| listed(job, name, definition)).collect();
    let names: Ids = state.definitions.keys().map(|name| job.desk.algebra.variable(name)).collect();
    let mut expander = Expander::new(Bench::Desk(&mut job.desk), &state);
    // One that cannot be written out is still listed.
    let values: Vec<Option<Id>> =
        names.into_iter().map(|name| expander.line(name, &Own::default()).ok()).collect();
    let (algebra, declarations) = (&mut *job.desk.algebra, &state.declarations);
    for (shown, value) in inventory.definitions.iter_mut().zip(values) {
        shown.value = value;
        shown.exp_as_call |= value.is_some_and(|value| has_variable_e(algebra, value));
    }
    inventory.unknowns = declarations
        .unknowns
        .iter()
        .map(|(name, variables)| Listed::head_of(name, variables))
        .collect();
    for &(call, value) in &job.desk.givens {
        let call = algebra.written(call);
        inventory.givens.push(algebra.equation(call, value));
    }
    inventory.rules = declarations
        .rules
        .iter()
        .map(|rule| (rule.rule.name.to_string(), rule.rule.formula.to_string()))
        .collect();
    inventory.assumptions =
        declarations.assumptions.iter().map(|assumption| assumption.text.clone()).collect();
    Ok(Answer::Inventory(inventory))
}

fn words<'a>(rest: Piece<'a>, separator: char) -> Vec<Piece<'a>> {
    let words = rest.without_comment().text.split(|c: char| c == separator || c.is_whitespace());
    words.filter(|word| !word.is_empty()).map(|word| rest.part(word)).collect()
}

pub fn unset(job: &mut Job, rest: Piece) -> Done<Answer> {
    let (whole, before) = (rest.without_comment().text, job.state.clone());
    let is_rule = |name: &str| {
        before.declarations.rules.iter().any(|rule| rule.rule.name.eq_ignore_ascii_case(name))
    };
    let names = if is_rule(whole) { vec![rest.without_comment()] } else { words(rest, ',') };
    if names.is_empty() {
        return misuse("name a definition", &[]);
    }
    let mut unknowns = Vec::new();
    for piece in &names {
        let name = piece.name().unwrap_or_default();
        if before.definitions.contains_key(&name) {
            job.state.definitions.remove_mut(&name);
        } else if before
            .declarations
            .assumptions
            .iter()
            .any(|assumption| assumption.letters.contains(&name))
        {
            job.state.declare().release(&name);
        } else if before.declarations.unknowns.contains_key(&name) {
            job.state.declare().forget(&name);
            unknowns.push(name);
        } else if is_rule(piece.text) {
            job.state
                .declare()
                .rules
                .retain(|rule| !rule.rule.name.eq_ignore_ascii_case(piece.text));
        } else {
            let problem =
                Diagnostic::at(piece.span(), format!("`{}` is not defined", excerpt(piece.text)));
            return Err(problem
                .suggesting(
                    &name,
                    before.definitions.keys().map(String::as_str).filter(|known| known.len() > 1),
                )
                .into());
        }
    }
    unknowns.iter().try_for_each(|name| naming::undeclare(job, name))?;
    Ok(Answer::Done(format!("removed {}", excerpt(whole))))
}

pub fn undo(job: &mut Job, _: &Arguments) -> Done<Answer> {
    match job.history.iter().rfind(|past| past.can_undo) {
        Some(past) => Ok(Answer::Undone { line: excerpt(&past.line) }),
        None => fail("there is nothing to undo"),
    }
}

pub fn reset(job: &mut Job, _: &Arguments) -> Done<Answer> {
    job.state.definitions = Default::default();
    job.state.declarations = Default::default();
    job.state.awaited = Default::default();
    job.state.last = Default::default();
    Ok(Answer::Done("removed every definition; `:undo` brings them back".to_owned()))
}

pub fn describe(job: &Job, settings: &[&Setting]) -> String {
    let row = |setting: &&Setting| {
        let (key, value) = (setting.key, setting.value(&job.state.settings));
        format!("| `{key} = {value}` | {}: {} |\n", setting.help, setting.choices())
    };
    rows(settings.iter().map(row))
}

pub fn set(job: &mut Job, rest: Piece) -> Done<Answer> {
    let words: Vec<Piece> =
        words(rest, '=').into_iter().map(|word| word.part(word.text.trim_matches(','))).collect();
    match *words.as_slice() {
        [] => Ok(Answer::Page(describe(job, &SETTINGS.iter().collect::<Vec<_>>()))),
        [key] => Ok(Answer::Page(describe(job, &[Setting::named(key)?]))),
        [key, value] => {
            job.state.settings.set(key, value)?;
            Ok(Answer::Done(format!("{} = {}", key.text, value.text)))
        }
        [_, _, extra, ..] => job.misuse_at(extra, "too many arguments"),
    }
}
