//! What a row of the function table says about its function.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Features, Func};
use crate::kernel::number::{Interval, Relation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Parity {
    Even,
    Odd,
    Neither,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Family {
    Circular,
    Hyperbolic,
    Logarithm,
    /// `abs` and `sign`.
    Magnitude,
    /// Other spellings of a power, which the rewriter replaces by their definitions.
    Power,
    /// Other spellings of `cases`. Their names are not reserved.
    Piecewise,
    Other,
}

impl Family {
    pub fn features(self) -> Features {
        match self {
            Family::Circular => Features::CIRCULAR,
            Family::Hyperbolic => Features::HYPERBOLIC,
            Family::Logarithm => Features::LOGARITHM,
            Family::Magnitude => Features::MAGNITUDE,
            Family::Piecewise => Features::PIECES,
            Family::Power | Family::Other => Features::empty(),
        }
    }
}

/// A formula in a function's arguments, and how it must compare with 0.
#[derive(Clone, Copy, Debug)]
pub struct Requirement(pub &'static str, pub Relation);

/// Which way a function goes over the whole of its domain, which is then one interval.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Course {
    Rises,
    Falls,
    Other,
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

/// One function. Formulas are in plain syntax, with `u` and `v` for the arguments.
#[derive(Debug)]
pub struct Row {
    /// The name that is printed, then the others that are read.
    pub names: &'static [&'static str],
    /// The partial derivative for each argument.
    pub slopes: &'static [&'static str],
    /// The value in floating point; a function of one argument ignores the second.
    pub evaluate: fn(f64, f64) -> f64,
    /// The function in terms of simpler ones, for exact values, high precision and exported code.
    pub definition: Option<&'static str>,
    /// What must hold for it to have a value. It has no slope where one only just holds.
    pub requires: &'static [Requirement],
    /// A formula that is 0 wherever else it has no slope.
    pub breaks_at: Option<&'static str>,
    /// Whether it jumps at a break, rather than merely turning.
    pub jumps: bool,
    /// The domain in words, to finish the sentence "it needs ...".
    pub needs: &'static str,
    pub range: Interval,
    pub course: Course,
    pub parity: Parity,
    pub family: Family,
    /// Arguments and their exact values. Parity and periods supply the rest.
    pub values: &'static [(&'static str, &'static str)],
    /// The function meant by `name^-1`.
    pub inverse: Option<Func>,
    /// LaTeX's own command for the function, if it has one.
    pub latex: Option<&'static str>,
    /// The function's name in Python's `math` module, if it is there.
    pub python: Option<&'static str>,
    /// The method of Rust's `f64`, if there is one.
    pub rust: Option<&'static str>,
}

impl Row {
    /// The values that a row has unless it says otherwise.
    pub const USUAL: Row = Row {
        names: &[],
        slopes: &[],
        evaluate: |u, _| u,
        definition: None,
        requires: &[],
        breaks_at: None,
        jumps: false,
        needs: "",
        range: Interval::ALL,
        course: Course::Other,
        parity: Parity::Neither,
        family: Family::Other,
        values: &[],
        inverse: None,
        latex: None,
        python: None,
        rust: None,
    };
}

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
