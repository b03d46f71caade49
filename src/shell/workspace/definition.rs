//! A definition as it was written, with what each name in it meant then.

use std::cell::{Cell, RefCell};
use std::collections::BTreeMap;
use std::rc::Rc;
use std::sync::atomic::{AtomicU64, Ordering};

use crate::kernel::expr::{Arena, Features, Id, Stored};

/// What a name meant where it was written. A name without one was free, and takes whatever
/// definition it has when it is used.
#[derive(Clone, Debug)]
pub enum Meaning {
    Defined {
        definition: Rc<Definition>,
        /// What it is a function of, if it is called and has no parameters.
        variables: Vec<String>,
    },
    /// It stays a variable, whatever definition its name has.
    Plain,
}

pub type Meanings = BTreeMap<String, Meaning>;

/// A derivative that has been taken, so that it need not be at each use.
#[derive(Debug)]
pub struct Taken {
    pub pending: Stored,
    pub result: Stored,
    pub guards: Vec<Stored>,
}

/// All that a definition says.
#[derive(Clone, Debug)]
pub struct Formula {
    pub parameters: Vec<String>,
    /// A defined name is a variable in it, and a call of one is an unknown function.
    pub written: Stored,
    /// Expressions that must have a value for it to be the derivative that it came from.
    pub guards: Vec<Stored>,
    /// Its `e` is a variable whatever it later stands beside.
    pub pins_e: bool,
    pub meanings: Meanings,
}

#[derive(Debug)]
pub struct Definition {
    pub formula: Formula,
    /// Later definitions have greater ones.
    pub serial: u64,
    /// About how many nodes the definitions that it uses have.
    pub inherited: usize,
    /// Whether a definition of another name has been made from it.
    pub is_used: Cell<bool>,
    pub taken: RefCell<Option<Taken>>,
}

impl Formula {
    pub fn of(arena: &Arena, written: Id) -> Formula {
        let (parameters, guards, meanings) = Default::default();
        Formula {
            parameters,
            written: Stored::capture(arena, written),
            guards,
            pins_e: false,
            meanings,
        }
    }

    /// Each name that had a definition, and that definition.
    pub fn used(&self) -> impl Iterator<Item = (&str, &Rc<Definition>)> {
        self.meanings.iter().filter_map(|(name, meaning)| match meaning {
            Meaning::Defined { definition, .. } => Some((name.as_str(), definition)),
            Meaning::Plain => None,
        })
    }

    pub fn define(self, name: &str) -> Rc<Definition> {
        static MADE: AtomicU64 = AtomicU64::new(0);
        let mut inherited = 0usize;
        for (other, used) in self.used() {
            used.is_used.set(used.is_used.get() || other != name);
            inherited = inherited
                .saturating_add(used.inherited)
                .saturating_add(used.formula.written.node_count());
        }
        let (is_used, taken) = Default::default();
        Rc::new(Definition {
            formula: self,
            serial: MADE.fetch_add(1, Ordering::Relaxed),
            inherited,
            is_used,
            taken,
        })
    }
}

/// `f = f + 1` can make a chain too long to drop by recursion.
impl Drop for Definition {
    fn drop(&mut self) {
        let mut waiting = vec![std::mem::take(&mut self.formula.meanings)];
        while let Some(meanings) = waiting.pop() {
            for meaning in meanings.into_values() {
                if let Meaning::Defined { definition, .. } = meaning
                    && let Some(mut last) = Rc::into_inner(definition)
                {
                    waiting.push(std::mem::take(&mut last.formula.meanings));
                }
            }
        }
    }
}

/// Some definitions and all that they were made from, each with its name, oldest first.
pub fn with_earlier<'d>(
    roots: impl Iterator<Item = (&'d str, &'d Rc<Definition>)>,
) -> Vec<(&'d str, &'d Rc<Definition>)> {
    let (mut waiting, mut found) = (Vec::from_iter(roots), BTreeMap::new());
    while let Some((name, definition)) = waiting.pop() {
        if found.insert(definition.serial, (name, definition)).is_none() {
            waiting.extend(definition.formula.used());
        }
    }
    found.into_values().collect()
}

/// The names in an expression: its variables, and the functions that it calls.
pub fn names_in(arena: &Arena, root: Id) -> Vec<String> {
    let calls = arena.find_all(root, Features::UNKNOWN, |part| arena.unknown(part).is_some());
    let called = calls.into_iter().filter_map(|call| Some(arena.unknown(call)?.name.clone()));
    let mut names: Vec<String> = arena
        .variables(root)
        .into_iter()
        .map(|var| arena.name(var).to_owned())
        .chain(called)
        .collect();
    names.sort_unstable();
    names.dedup();
    names
}
