//! Whether `e` is Euler's number. It is read as a variable, and settled once the whole line is known.

use super::job::Job;
use super::settings::Euler;
use crate::expr::{Features, Func, Id, Node};

/// What is about to be done with the variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// All are listed, as in the main job.
    Listed,
    Unlisted,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    None,
    /// Only something like `d/e^2`.
    NumberPower,
    Clear,
}

impl Job<'_> {
    fn evidence(&self, roots: &[Id], e: Id) -> Evidence {
        let arena = &self.engine.arena;
        let mut strongest = Evidence::None;
        for &root in roots {
            if arena.has(root, Features::EULER) {
                return Evidence::Clear;
            }
            arena.scan(root, &mut |id| {
                strongest = strongest.max(match arena.node(id) {
                    Node::Pow(base, exponent) if base == e && arena.is_constant(exponent) => {
                        Evidence::NumberPower
                    }
                    Node::Pow(first, _) | Node::Call(Func::Ln | Func::Log, first) if first == e => {
                        Evidence::Clear
                    }
                    _ => Evidence::None,
                });
                strongest != Evidence::Clear
            });
        }
        strongest
    }

    /// Replaces the variable `e` by the number, unless it is to stay a variable. `named` are the
    /// variables that the line names or gives values to.
    pub fn settle_e(&mut self, roots: &mut [Id], purpose: Use, named: &[Id]) {
        let setting = self.state.settings.e;
        self.e_is_variable |=
            setting == Euler::Variable || self.state.definitions.contains_key("e");
        let arena = &self.engine.arena;
        let Some(e) = arena.find_variable("e") else { return };
        let is_named_inside = |&root: &Id| {
            arena.has(root, Features::PENDING)
                && arena.any(root, |id| matches!(arena.node(id), Node::Diff(_, var) if var == e))
        };
        if !roots.iter().any(|&root| arena.contains(root, e)) {
            return;
        }
        if setting == Euler::Variable
            || self.reading.pins_e
            || named.contains(&e)
            || roots.iter().any(is_named_inside)
        {
            self.e_is_variable = true;
            return;
        }
        if purpose == Use::Listed && setting == Euler::Auto {
            match self.evidence(roots, e) {
                Evidence::None => {
                    self.reading.note(
                        "`e` is listed as a variable; `:set e constant` makes it Euler's number",
                    );
                    self.e_is_variable = true;
                    return;
                }
                Evidence::NumberPower => self
                    .reading
                    .note("`e` is taken as Euler's number; `:set e variable` makes it a variable"),
                Evidence::Clear => {}
            }
        }
        for root in roots.iter_mut().chain(&mut self.reading.guards) {
            *root = self.engine.arena.substitute(*root, &[(e, Id::E)]);
        }
    }
}
