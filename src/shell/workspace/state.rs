//! What a line can change. Copies share their parts, so keeping one per line is cheap.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rpds::{RedBlackTreeMap, RedBlackTreeSet};

use super::assumptions::Assumption;
use super::definition::{Definition, with_earlier};
use super::settings::Settings;
use crate::algebra::rules::Identity;
use crate::kernel::expr::{Arena, Id, Ids, Stored, Unknown};

/// The value of an unknown function, or of one of its derivatives, at some numbers.
#[derive(Clone, Debug)]
pub struct GivenValue {
    pub name: String,
    /// Canonical.
    pub call: Stored,
    pub value: Stored,
    pub pins_e: bool,
}

#[derive(Clone, Debug, Default)]
pub struct Declarations {
    /// Each unknown function, with the variables that it depends on if it is a quantity.
    pub unknowns: BTreeMap<String, Vec<String>>,
    pub givens: Vec<GivenValue>,
    pub rules: Vec<Rc<Identity>>,
    pub assumptions: Vec<Assumption>,
}

/// What the lines of a saved workspace have said so far about the definitions to come.
#[derive(Clone, Debug, Default)]
pub struct Restoring {
    /// Formats 1 and 2 hold definitions that were written out when they were made.
    pub is_written_out: bool,
    pub plain: BTreeSet<String>,
    /// What names without parameters are functions of.
    pub variables: BTreeMap<String, Vec<String>>,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub definitions: RedBlackTreeMap<String, Rc<Definition>>,
    /// The names that have been free in a definition. Only one of these can close a circle.
    pub awaited: RedBlackTreeSet<String>,
    pub declarations: Rc<Declarations>,
    pub settings: Settings,
    /// What `_`, `_1` or `_x` stand for.
    pub last: Rc<BTreeMap<String, Rc<Definition>>>,
    pub restoring: Option<Rc<Restoring>>,
}

impl Declarations {
    fn is_empty(&self) -> bool {
        self.unknowns.is_empty() && self.rules.is_empty() && self.assumptions.is_empty()
    }

    /// The quantity that a name is, or one of its rates if it ends in primes.
    pub fn quantity(&self, arena: &mut Arena, marked: &str) -> Option<Id> {
        let name = marked.trim_end_matches('\'');
        let variables = self.unknowns.get(name).filter(|variables| !variables.is_empty())?.clone();
        let arguments: Ids = variables.iter().map(|var| arena.variable(var)).collect();
        let mut orders = vec![0; variables.len()];
        orders[0] = marked.len() - name.len();
        Some(
            arena.apply_unknown(
                Unknown { name: name.to_owned(), orders, variables }.into(),
                &arguments,
            ),
        )
    }

    pub fn forget(&mut self, name: &str) {
        self.unknowns.remove(name);
        self.givens.retain(|given| given.name != name);
    }

    pub fn give(&mut self, given: GivenValue) {
        self.givens.retain(|known| known.call != given.call);
        self.givens.push(given);
    }

    pub fn assume(&mut self, assumption: Assumption) {
        self.assumptions.retain(|known| known.text != assumption.text);
        self.assumptions.push(assumption);
    }

    /// Drops what is assumed of a letter. Says whether anything was.
    pub fn release(&mut self, letter: &str) -> bool {
        self.assumptions
            .extract_if(.., |assumption| assumption.letters.iter().any(|own| own == letter))
            .count()
            > 0
    }

    pub fn add_rule(&mut self, rule: Rc<Identity>) {
        self.rules.retain(|known| !known.rule.name.eq_ignore_ascii_case(&rule.rule.name));
        self.rules.push(rule);
    }
}

impl State {
    /// Whether nothing has a name.
    pub fn is_empty(&self) -> bool {
        self.definitions.is_empty() && self.declarations.is_empty()
    }

    pub fn definition(&self, name: &str) -> Option<&Rc<Definition>> {
        if name.starts_with('_') { self.last.get(name) } else { self.definitions.get(name) }
    }

    /// Whether a definition is the one that its name has now.
    pub fn is_current(&self, name: &str, definition: &Rc<Definition>) -> bool {
        self.definitions.get(name).is_some_and(|current| Rc::ptr_eq(current, definition))
    }

    /// Every definition, with those that have been replaced but are still used, oldest first.
    pub fn all_definitions(&self) -> Vec<(&str, &Rc<Definition>)> {
        with_earlier(self.definitions.iter().map(|(name, definition)| (name.as_str(), definition)))
    }

    pub fn declare(&mut self) -> &mut Declarations {
        Rc::make_mut(&mut self.declarations)
    }

    /// Whether the two differ in nothing but the last answer.
    pub fn has_same_content(&self, other: &State) -> bool {
        let shares_all = self.definitions.ptr_eq(&other.definitions)
            && Rc::ptr_eq(&self.declarations, &other.declarations);
        self.settings == other.settings && (shares_all || (self.is_empty() && other.is_empty()))
    }

    /// Takes the settings and names of `other`, and keeps the names that it does not have.
    pub fn overlay(&mut self, other: &State) {
        self.settings = other.settings;
        let declarations = Rc::make_mut(&mut self.declarations);
        for name in &other.awaited {
            self.awaited.insert_mut(name.clone());
        }
        for (name, definition) in &other.definitions {
            declarations.forget(name);
            self.definitions.insert_mut(name.clone(), definition.clone());
        }
        for (name, variables) in &other.declarations.unknowns {
            self.definitions.remove_mut(name);
            declarations.forget(name);
            declarations.unknowns.insert(name.clone(), variables.clone());
        }
        let assumed =
            other.declarations.assumptions.iter().flat_map(|assumption| &assumption.letters);
        for name in assumed.chain(other.definitions.keys()) {
            declarations.release(name);
        }
        declarations.assumptions.extend(other.declarations.assumptions.iter().cloned());
        other.declarations.givens.iter().cloned().for_each(|given| declarations.give(given));
        other.declarations.rules.iter().cloned().for_each(|rule| declarations.add_rule(rule));
    }
}
