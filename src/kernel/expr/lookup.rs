//! Functions by name, and sets of them.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::function::Family;
use super::functions::Func;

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

    /// `min` or `max`, which are functions only where they are applied to a list.
    pub fn piecewise(name: &str) -> Option<Func> {
        let is_named = |func: &Func| func.row().family == Family::Piecewise && func.name() == name;
        Func::ALL.iter().copied().find(is_named)
    }

    /// The function with this reserved name.
    pub fn named(name: &str) -> Option<Func> {
        static BY_NAME: LazyLock<FxHashMap<&str, Func>> = LazyLock::new(|| {
            let entries = |&func: &Func| func.row().names.iter().map(move |&name| (name, func));
            let reserved = Func::ALL.iter().filter(|func| func.row().family != Family::Piecewise);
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
