//! What a row of the function table says about its function.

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
    /// Other spellings of `cases`.
    Piecewise,
    /// `floor` and `ceil`.
    Steps,
    /// Those that have values only at whole numbers, and so no slopes.
    Counting,
    Other,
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

/// One function. Formulas are in plain syntax, with `u` and `v` for the arguments.
#[derive(Debug)]
pub struct Row<Func> {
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
    /// Otherwise the name is a function only before a bracket, and where the user has no use for it.
    pub is_reserved: bool,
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

impl<Func> Row<Func> {
    /// The values that a row has unless it says otherwise.
    pub const USUAL: Self = Row {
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
        is_reserved: true,
        values: &[],
        inverse: None,
        latex: None,
        python: None,
        rust: None,
    };
}
