//! The state as a formula sees it while it is read.

use super::expansion::{Bench, Expander, Own};
use super::state::State;
use crate::algebra::eval::ball_at;
use crate::kernel::expr::{Arena, Id, Ids};
use crate::kernel::number::{Number, Precision};
use crate::language::syntax::{Names, Scope};

/// A parameter hides a definition of the same name, and is never split into letters.
pub struct Visible<'a> {
    pub state: &'a State,
    pub parameters: &'a [String],
}

impl Visible<'_> {
    fn hides(&self, name: &str) -> bool {
        self.parameters.iter().any(|hidden| hidden == name)
    }

    pub fn own(&self, arena: &mut Arena) -> Own {
        Own {
            variables: self.parameters.iter().map(|name| arena.variable(name)).collect(),
            binds_e: self.hides("e"),
        }
    }
}

impl Scope for Visible<'_> {
    fn parameters(&self, name: &str) -> Option<&[String]> {
        self.state
            .definition(name)
            .filter(|_| !self.hides(name))
            .map(|definition| &definition.formula.parameters[..])
    }

    fn variables(&self, arena: &mut Arena, written: Id) -> Ids {
        let said = self
            .state
            .restoring
            .as_ref()
            .and_then(|restoring| restoring.variables.get(arena.name(written)));
        if let Some(names) = said {
            return names.iter().map(|name| arena.variable(name)).collect();
        }
        let own = self.own(arena);
        let mut expander = Expander::new(Bench::Arena(arena), self.state);
        let mut found =
            expander.line(written, &own).map(|body| expander.implied(body)).unwrap_or_default();
        // A name for a number is no function of itself.
        found.retain(|&mut var| var != written || self.parameters(arena.name(var)).is_none());
        found
    }

    fn order(&self, arena: &mut Arena, name: Id) -> Option<Number> {
        self.parameters(arena.name(name))
            .filter(|_| !["x", "y", "z"].contains(&arena.name(name)))?;
        let value =
            Expander::new(Bench::Arena(arena), self.state).line(name, &Own::default()).ok()?;
        let value = ball_at(arena, value, &[], Precision { bits: 64, meter: &arena.meter })
            .ok()?
            .exact()?;
        (value.is_integer() && !value.is_negative()).then_some(value)
    }

    fn unknown(&self, name: &str) -> Option<&[String]> {
        self.state.declarations.unknowns.get(name).filter(|_| !self.hides(name)).map(Vec::as_slice)
    }

    fn keeps_whole(&self, name: &str) -> bool {
        self.is_taken(name) || self.hides(name)
    }

    fn defined_names(&self) -> Vec<&str> {
        self.state
            .definitions
            .keys()
            .chain(self.state.declarations.unknowns.keys())
            .map(String::as_str)
            .collect()
    }

    fn is_saved(&self) -> bool {
        self.state.restoring.is_some()
    }

    fn names(&self) -> Names {
        self.state.settings.names
    }

    /// A line can name `e` as a variable under any setting, so that is settled after reading.
    fn e_is_constant(&self) -> bool {
        false
    }
}
