//! Commands that list and change definitions and settings.

use crate::syntax::{Diagnostic, Piece, excerpt};
use crate::workspace::euler::{Use, has_variable_e};
use crate::workspace::job::{Done, Job, fail};
use crate::workspace::settings::Setting;
use crate::workspace::{Answer, Listed, SETTINGS};

pub fn vars(job: &mut Job, arguments: &[Piece]) -> Done {
    match *arguments {
        [] => {
            let arena = &mut job.engine.arena;
            let listed = job.state.definitions.iter().map(|(name, binding)| {
                let body = binding.body.restore(arena);
                Listed::of(name, binding, body, has_variable_e(arena, body))
            });
            Ok(Answer::Definitions(listed.collect()))
        }
        [piece] => {
            let id = job.formula(piece, &[])?;
            let id = job.prepared(id, Use::Listed, &[])?;
            Ok(Answer::Variables(job.engine.arena.variables(id)))
        }
        [_, extra, ..] => job.misuse_at(extra, "too many arguments"),
    }
}

fn words<'a>(rest: Piece<'a>, separator: char) -> Vec<Piece<'a>> {
    let words = rest.without_comment().text.split(|c: char| c == separator || c.is_whitespace());
    words.filter(|word| !word.is_empty()).map(|word| rest.part(word)).collect()
}

pub fn unset(job: &mut Job, rest: Piece) -> Done {
    let names = words(rest, ',');
    if names.is_empty() {
        return job.misuse("name a definition");
    }
    let before = job.state.definitions.clone();
    for piece in &names {
        let name = piece.name().unwrap_or_default();
        if !before.contains_key(&name) {
            let problem =
                Diagnostic::at(piece.span(), format!("`{}` is not defined", excerpt(piece.text)));
            return Err(problem
                .suggesting(
                    &name,
                    before.keys().map(String::as_str).filter(|known| known.len() > 1),
                )
                .into());
        }
        job.state.definitions.remove_mut(&name);
    }
    Ok(Answer::Done(format!("removed {}", excerpt(rest.without_comment().text))))
}

pub fn undo(job: &mut Job) -> Done {
    match job.history.iter().rfind(|past| past.can_undo) {
        Some(past) => Ok(Answer::Undone { line: excerpt(&past.line) }),
        None => fail("there is nothing to undo"),
    }
}

pub fn reset(job: &mut Job) -> Done {
    job.state.definitions = Default::default();
    job.state.last = None;
    Ok(Answer::Done("removed every definition; `:undo` brings them back".to_owned()))
}

pub fn describe(job: &Job, settings: &[&Setting]) -> String {
    let row = |setting: &&Setting| {
        let (key, value) = (setting.key, setting.value(&job.state.settings));
        format!("| `{key} = {value}` | {}: {} |\n", setting.help, setting.values.join(", "))
    };
    settings.iter().map(row).collect()
}

pub fn set(job: &mut Job, rest: Piece) -> Done {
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
