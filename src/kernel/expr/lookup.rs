//! Functions by name, and sets of them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::arena::Arena;
use super::function::Family;
use super::functions::Func;
use super::node::{Id, Node};

impl Func {
    pub fn name(self) -> &'static str {
        self.row().names[0]
    }

    /// The definition of a function that only chooses among formulas, as a `cases`.
    pub fn branches(self) -> Option<&'static str> {
        let row = self.row();
        row.definition.filter(|_| matches!(row.family, Family::Magnitude | Family::Piecewise))
    }

    pub fn arity(self) -> usize {
        self.row().slopes.len()
    }

    /// The function with this name, if that is not reserved.
    pub fn unreserved(name: &str) -> Option<Func> {
        Func::ALL
            .iter()
            .copied()
            .find(|func| !func.row().is_reserved && func.row().names.contains(&name))
    }

    /// The function with this reserved name.
    pub fn named(name: &str) -> Option<Func> {
        static BY_NAME: LazyLock<FxHashMap<&str, Func>> = LazyLock::new(|| {
            let entries = |&func: &Func| func.row().names.iter().map(move |&name| (name, func));
            let reserved = Func::ALL.iter().filter(|func| func.row().is_reserved);
            reserved.flat_map(entries).collect()
        });
        if name.len() < 2 { None } else { BY_NAME.get(name).copied() }
    }
}

/// A set of functions.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Funcs(u64);

impl Funcs {
    pub fn with(self, func: Func) -> Funcs {
        Funcs(self.0 | 1 << func as u32)
    }

    pub fn has(self, func: Func) -> bool {
        self.with(func) == self
    }

    pub fn covers(self, other: Funcs) -> bool {
        other.0 & !self.0 == 0
    }
}

impl FromIterator<Func> for Funcs {
    fn from_iter<I: IntoIterator<Item = Func>>(functions: I) -> Funcs {
        functions.into_iter().fold(Funcs::default(), Funcs::with)
    }
}

impl Arena {
    /// Whether a node is a factorial or the like of something with a variable in it.
    pub fn counts_with(&self, id: Id, var: Id) -> bool {
        matches!(self.node(id), Node::Call(func, _) if func.row().family == Family::Counting)
            && self.contains(id, var)
    }
}
