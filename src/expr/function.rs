//! What a row of the function table says about its function.

use std::sync::LazyLock;

use rustc_hash::FxHashMap;

use super::{Features, Func, Interval};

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
    Other,
}

impl Family {
    pub fn features(self) -> Features {
        match self {
            Family::Circular => Features::CIRCULAR,
            Family::Hyperbolic => Features::HYPERBOLIC,
            Family::Logarithm => Features::LOGARITHM,
            Family::Magnitude => Features::MAGNITUDE,
            Family::Power | Family::Other => Features::NONE,
        }
    }
}

/// The arguments at which a function has a real value.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Domain {
    All,
    /// Between the bounds, which belong to the domain unless `open`.
    Within {
        bounds: Interval,
        open: bool,
    },
    /// Outside the interval from -1 to 1, whose ends belong to the domain unless `open`.
    OutsideUnit {
        open: bool,
    },
    /// Wherever the function's `definition` has a value.
    AsDefined,
}

impl Domain {
    /// Whether no value of the interval is in the domain.
    pub fn excludes(self, values: Interval) -> bool {
        match self {
            Domain::All | Domain::AsDefined => false,
            Domain::Within { bounds, open: true } => {
                values.high <= bounds.low || values.low >= bounds.high
            }
            Domain::Within { bounds, open: false } => {
                values.high < bounds.low
                    || values.low > bounds.high
                    || (bounds.low == 0.0 && values.is_negative())
                    || (bounds.nonzero && bounds.low == 0.0 && values.is_non_positive())
            }
            Domain::OutsideUnit { open: true } => values.magnitude().high <= 1.0,
            Domain::OutsideUnit { open: false } => values.magnitude().high < 1.0,
        }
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
    pub domain: Domain,
    /// The domain in words, to finish the sentence "it needs ...".
    pub needs: &'static str,
    pub range: Interval,
    /// Whether the function rises over its whole domain.
    pub rises: bool,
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
        domain: Domain::All,
        needs: "",
        range: Interval::ALL,
        rises: false,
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

    pub fn arity(self) -> usize {
        self.row().slopes.len()
    }

    /// This function's place in a set of functions.
    pub fn bit(self) -> u64 {
        1 << self as u32
    }

    pub fn named(name: &str) -> Option<Func> {
        static BY_NAME: LazyLock<FxHashMap<&str, Func>> = LazyLock::new(|| {
            let entries = |&func: &Func| func.row().names.iter().map(move |&name| (name, func));
            Func::ALL.iter().flat_map(entries).collect()
        });
        if name.len() < 2 { None } else { BY_NAME.get(name).copied() }
    }
}
