//! What a line can change. Copies share their parts, so keeping one per line is cheap.

use std::rc::Rc;

use rpds::RedBlackTreeMap;

use super::Settings;
use crate::syntax::{Binding, Names, Scope};

#[derive(Clone, Debug, Default)]
pub struct State {
    pub definitions: RedBlackTreeMap<String, Binding>,
    pub settings: Settings,
    /// What `_` stands for.
    pub last: Option<Rc<Binding>>,
}

impl State {
    pub fn has_same_definitions_and_settings(&self, other: &State) -> bool {
        let are_both_empty = self.definitions.is_empty() && other.definitions.is_empty();
        self.settings == other.settings
            && (are_both_empty || self.definitions.ptr_eq(&other.definitions))
    }

    /// Takes the settings and definitions of `other`, and keeps the names that it does not define.
    pub fn overlay(&mut self, other: &State) {
        self.settings = other.settings;
        for (name, binding) in &other.definitions {
            self.definitions.insert_mut(name.clone(), binding.clone());
        }
    }
}

/// The state as a formula sees it: a parameter hides a definition of the same name.
pub struct Visible<'a> {
    pub state: &'a State,
    pub parameters: &'a [String],
}

impl Scope for Visible<'_> {
    fn binding(&self, name: &str) -> Option<&Binding> {
        match name {
            "_" => self.state.last.as_deref(),
            _ => self
                .state
                .definitions
                .get(name)
                .filter(|_| !self.parameters.iter().any(|hidden| hidden == name)),
        }
    }

    fn defined_names(&self) -> Vec<&str> {
        self.state.definitions.keys().map(String::as_str).collect()
    }

    fn names(&self) -> Names {
        self.state.settings.names
    }

    /// A line can name `e` as a variable under any setting, so that is settled after reading.
    fn e_is_constant(&self) -> bool {
        false
    }
}
