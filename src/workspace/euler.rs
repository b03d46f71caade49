//! Whether `e` is Euler's number. It is read as a variable, and settled once the whole line is known.

use super::job::Job;
use super::settings::Euler;
use crate::expr::{Arena, Features, Func, Id, Node};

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

/// Whether an expression holds an `e` that has not been replaced by the number.
pub fn has_variable_e(arena: &Arena, id: Id) -> bool {
    arena.find_variable("e").is_some_and(|e| arena.contains(id, e))
}

impl Job<'_> {
    fn evidence(&self, root: Id, e: Id) -> Evidence {
        let arena = &self.engine.arena;
        if arena.has(root, Features::EULER) {
            return Evidence::Clear;
        }
        let mut strongest = Evidence::None;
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
        strongest
    }

    /// Replaces the variable `e` by the number, unless it is to stay a variable. `named` are the
    /// variables that the line names or gives values to.
    pub fn settle_e(&mut self, root: Id, purpose: Use, named: &[Id]) -> Id {
        let setting = self.state.settings.e;
        self.e_is_variable |=
            setting == Euler::Variable || self.state.definitions.contains_key("e");
        let arena = &self.engine.arena;
        let Some(e) = arena.find_variable("e") else { return root };
        let is_named_inside = || {
            arena.has(root, Features::PENDING)
                && arena.any(root, |id| matches!(arena.node(id), Node::Diff(_, var) if var == e))
        };
        if !arena.contains(root, e) {
            return root;
        }
        if setting == Euler::Variable
            || self.reading.pins_e
            || named.contains(&e)
            || is_named_inside()
        {
            self.e_is_variable = true;
            return root;
        }
        if purpose == Use::Listed && setting == Euler::Auto {
            match self.evidence(root, e) {
                Evidence::None => {
                    self.reading.note(
                        "`e` is listed as a variable; `:set e constant` makes it Euler's number",
                    );
                    self.e_is_variable = true;
                    return root;
                }
                Evidence::NumberPower => self
                    .reading
                    .note("`e` is taken as Euler's number; `:set e variable` makes it a variable"),
                Evidence::Clear => {}
            }
        }
        let settled = self.engine.arena.substitute(root, &[(e, Id::E)]);
        for guard in &mut self.reading.guards {
            *guard = self.engine.arena.substitute(*guard, &[(e, Id::E)]);
        }
        settled
    }
}
