//! `:update`: reading definitions again, with the names as they are now.

use std::rc::Rc;

use rustc_hash::FxHashMap;

use super::define::refuse_circle;
use super::definition::{Definition, Meaning};
use super::job::Job;
use crate::kernel::expr::{Fault, Limit};
use crate::kernel::work::limits;
use crate::language::failure::{Done, fail_at};
use crate::language::syntax::{Piece, excerpt};
use crate::output::answer::Answer;

struct Updater<'j, 'a> {
    job: &'j mut Job<'a>,
    /// What each definition has become, by its serial number.
    redone: FxHashMap<u64, Rc<Definition>>,
    /// The names that are being redone. Within their own definitions they keep their earlier ones.
    open: Vec<String>,
    changed: Vec<String>,
}

impl Updater<'_, '_> {
    fn name(&mut self, name: &str) -> Done<()> {
        let Some(current) = self.job.state.definitions.get(name).cloned() else { return Ok(()) };
        if self.open.len() > limits::NESTING {
            return Err(Fault::from(Limit::Nesting).into());
        }
        self.open.push(name.to_owned());
        // `f = f + 1` builds on earlier definitions of its name, which are redone first.
        let earlier = |definition: &Rc<Definition>| {
            definition
                .formula
                .used()
                .find(|(used, _)| *used == name)
                .map(|(_, older)| older.clone())
        };
        let chain: Vec<_> = std::iter::successors(Some(current.clone()), earlier)
            .take_while(|version| !self.redone.contains_key(&version.serial))
            .collect();
        for version in chain.into_iter().rev() {
            let redone = self.version(name, &version)?;
            self.redone.insert(redone.serial, redone.clone());
            self.redone.insert(version.serial, redone);
        }
        self.open.pop();
        let redone = &self.redone[&current.serial];
        if !Rc::ptr_eq(redone, &current) {
            self.job.state.definitions.insert_mut(name.to_owned(), redone.clone());
            self.changed.push(name.to_owned());
        }
        Ok(())
    }

    fn version(&mut self, name: &str, definition: &Rc<Definition>) -> Done<Rc<Definition>> {
        let mut formula = definition.formula.clone();
        self.job.desk.algebra.meter.spend(formula.written.node_count() as u64)?;
        let mut is_changed = false;
        for (other, meaning) in &mut formula.meanings {
            let Meaning::Defined { definition: used, .. } = meaning else { continue };
            let latest = if self.open.contains(other) {
                self.redone.get(&used.serial)
            } else {
                self.name(other)?;
                self.job.state.definitions.get(other)
            };
            if let Some(latest) = latest.filter(|latest| !Rc::ptr_eq(latest, used)) {
                (*used, is_changed) = (latest.clone(), true);
            }
        }
        Ok(if is_changed { formula.define(name) } else { definition.clone() })
    }
}

pub fn update(job: &mut Job, rest: Piece) -> Done<Answer> {
    let mut names = Vec::new();
    for piece in rest.without_comment().arguments() {
        match piece.name().filter(|name| job.state.definitions.contains_key(name)) {
            Some(name) => names.push(name),
            None => return fail_at(piece, format!("`{}` is not defined", excerpt(piece.text))),
        }
    }
    if names.is_empty() {
        let current = job
            .state
            .all_definitions()
            .into_iter()
            .filter(|(name, definition)| job.state.is_current(name, definition));
        names.extend(current.map(|(name, _)| name.to_owned()));
    }
    let mut updater =
        Updater { job, redone: FxHashMap::default(), open: Vec::new(), changed: Vec::new() };
    names.iter().try_for_each(|name| updater.name(name))?;
    let changed = updater.changed;
    for name in changed.iter().filter(|name| job.state.awaited.contains(*name)) {
        refuse_circle(job.desk.algebra, &job.state, name)?;
    }
    Ok(Answer::Done(if changed.is_empty() {
        "everything is up to date".to_owned()
    } else {
        format!("updated {}", excerpt(&changed.join(", ")))
    }))
}
