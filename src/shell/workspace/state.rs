//! What a line can change. Copies share their parts, so keeping one per line is cheap.

use std::collections::BTreeMap;
use std::rc::Rc;

use rpds::RedBlackTreeMap;

use super::Settings;
use crate::algebra::rules::Identity;
use crate::kernel::expr::Stored;
use crate::language::syntax::{Binding, Names, Scope};

/// The value of an unknown function, or of one of its derivatives, at some numbers.
#[derive(Clone, Debug)]
pub struct GivenValue {
    pub name: String,
    /// Canonical.
    pub call: Stored,
    pub value: Binding,
}

#[derive(Clone, Debug, Default)]
pub struct Declarations {
    /// Each unknown function, with the variables that it depends on if it is a quantity.
    pub unknowns: BTreeMap<String, Vec<String>>,
    pub givens: Vec<GivenValue>,
    pub rules: Vec<Rc<Identity>>,
}

#[derive(Clone, Debug, Default)]
pub struct State {
    pub definitions: RedBlackTreeMap<String, Binding>,
    pub declarations: Rc<Declarations>,
    pub settings: Settings,
    /// What `_` stands for.
    pub last: Option<Rc<Binding>>,
}

impl Declarations {
    fn is_empty(&self) -> bool {
        self.unknowns.is_empty() && self.rules.is_empty()
    }

    pub fn forget(&mut self, name: &str) {
        self.unknowns.remove(name);
        self.givens.retain(|given| given.name != name);
    }

    pub fn give(&mut self, given: GivenValue) {
        self.givens.retain(|known| known.call != given.call);
        self.givens.push(given);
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
        for (name, binding) in &other.definitions {
            declarations.forget(name);
            self.definitions.insert_mut(name.clone(), binding.clone());
        }
        for (name, variables) in &other.declarations.unknowns {
            self.definitions.remove_mut(name);
            declarations.forget(name);
            declarations.unknowns.insert(name.clone(), variables.clone());
        }
        other.declarations.givens.iter().cloned().for_each(|given| declarations.give(given));
        other.declarations.rules.iter().cloned().for_each(|rule| declarations.add_rule(rule));
    }
}

/// The state as a formula sees it: a parameter hides a definition of the same name, and is never
/// split into letters.
pub struct Visible<'a> {
    pub state: &'a State,
    pub parameters: &'a [String],
}

impl Visible<'_> {
    fn hides(&self, name: &str) -> bool {
        self.parameters.iter().any(|hidden| hidden == name)
    }
}

impl Scope for Visible<'_> {
    fn binding(&self, name: &str) -> Option<&Binding> {
        match name {
            "_" => self.state.last.as_deref(),
            _ => self.state.definitions.get(name).filter(|_| !self.hides(name)),
        }
    }

    fn unknown(&self, name: &str) -> Option<&[String]> {
        self.state.declarations.unknowns.get(name).filter(|_| !self.hides(name)).map(Vec::as_slice)
    }

    fn keeps_whole(&self, name: &str) -> bool {
        self.is_taken(name) || self.hides(name)
    }

    fn binds_e(&self) -> bool {
        self.hides("e")
    }

    fn defined_names(&self) -> Vec<&str> {
        self.state
            .definitions
            .keys()
            .chain(self.state.declarations.unknowns.keys())
            .map(String::as_str)
            .collect()
    }

    fn names(&self) -> Names {
        self.state.settings.names
    }

    /// A line can name `e` as a variable under any setting, so that is settled after reading.
    fn e_is_constant(&self) -> bool {
        false
    }
}
