//! What a mistaken derivative rule is made of.
//!
//! A rule has two stages. Its core is a formula in the parts `u` and `v` and their derivatives `w`
//! and `z`. Its link then joins that core, as `u`, to the inner expression or the denominator `v`,
//! whose derivative is `w`. A slip replaces either stage, so two can be made at one place.
//! In the core of a function, `z` is its right derivative.

use crate::algebra::rules::Rule;
use crate::kernel::expr::{Func, Id};
use crate::language::notation::Prose;

/// What a rule is applied to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    /// `u*v`.
    Product,
    /// `u/v`.
    Quotient,
    /// `u^v`, where only `u` varies.
    Power,
    /// `v^u`, where only `u` varies.
    Exponential,
    /// `u^v`, where both vary.
    GeneralPower,
    /// A function of `u`.
    Call(Func),
    /// An unknown function of `u`, whose own derivative there is `v`.
    Unknown,

    /// `u*v`, where `u` is a constant.
    Multiple,
    /// The constant `u`, whose own rule would give `v` if it varied.
    Constant,
    /// The term `u` of a sum.
    Term,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Fits {
    Only(Shape),
    /// A power, an exponential or a function of more than the variable.
    Composite,
    /// A power with a negative exponent.
    NegativePower,
    /// One of these functions.
    Calls(&'static [Func]),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rate {
    Common = 2,
    Usual = 3,
    Rare = 5,
}

/// What the outer function's derivative is taken at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Operand {
    InnerSlope,
    Variable,
}

#[derive(Debug)]
pub struct Slip {
    /// The rule that was misused. It is the function's own if this is empty.
    pub rule: &'static str,
    pub fits: Fits,
    pub rate: Rate,
    pub core: Option<&'static str>,
    pub link: Option<&'static str>,
    pub argument: Option<Operand>,
    /// What the student did, then what to do. It follows the rule's name and a colon.
    /// `{@}` is the place, `{'}` the right core and `{x}`
    /// the variable. Other braces hold a formula, which a leading `=` simplifies and a trailing
    /// `=` shows both ways.
    pub hint: &'static str,
}

impl Misstep {
    /// A use of one of the book's mistaken rules. The hint is a template for some written parts.
    pub fn of(rule: &Rule, part: Id, hint: &str, parts: &[Id]) -> Misstep {
        Misstep { rule: rule.name.to_string(), part, hint: Prose::new(hint, parts) }
    }
}

/// What a mistaken rule would have given.
pub struct Suspect {
    /// Written.
    pub gives: Id,
    pub misstep: Misstep,
}

/// One slip that was found.
#[derive(Clone, Debug, PartialEq)]
pub struct Misstep {
    pub rule: String,
    pub part: Id,
    pub hint: Prose,
}
