//! What a rule is: one entry that the engine applies, the rule book prints and the tests check.

use super::Engine;
use crate::expr::{Features, Func, Id, Ids, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chapter {
    Derivatives,
    Arithmetic,
    Algebra,
    Roots,
    Trigonometry,
    Logarithms,
}

/// What must hold for a rule to be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Condition {
    /// It holds wherever its left side has a value.
    Always,
    /// It holds wherever its left side has a value, and its right side may have more.
    Widens,
    /// The letters must be provably positive.
    Positive,
    /// It brings in one of these functions, so it waits until the user has.
    Familiar(&'static [Func]),
}

/// The kinds of canonical node that a move looks at.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Head {
    Sum,
    /// A product, or a lone power or call.
    Term,
}

/// Gives the forms that a move could turn a canonical expression into.
pub type Propose = fn(&mut Engine, Id) -> Outcome<Ids>;

#[derive(Clone, Copy, Debug)]
pub enum How {
    /// A step of tidying, of differentiation or of a plan, applied by the code that names it.
    Named,
    /// The formula itself is the pattern, read from left to right.
    Identity,
    /// The search tries it on each node of the kind that has one of the features.
    Move { on: Head, needs: Option<Features>, propose: Propose },
}

#[derive(Debug)]
pub struct Rule {
    pub name: &'static str,
    pub chapter: Chapter,
    /// An equation in plain syntax.
    pub formula: &'static str,
    pub condition: Condition,
    /// A line whose steps use the rule.
    pub example: &'static str,
    pub how: How,
}

impl Rule {
    pub const fn new(
        chapter: Chapter,
        name: &'static str,
        formula: &'static str,
        example: &'static str,
    ) -> Rule {
        Rule { name, chapter, formula, condition: Condition::Always, example, how: How::Named }
    }

    pub const fn when(self, condition: Condition) -> Rule {
        Rule { condition, ..self }
    }

    pub const fn widening(self) -> Rule {
        self.when(Condition::Widens)
    }

    pub const fn on(self, on: Head, propose: Propose) -> Rule {
        Rule { how: How::Move { on, needs: None, propose }, ..self }
    }

    pub const fn on_any_of(self, on: Head, needs: Features, propose: Propose) -> Rule {
        Rule { how: How::Move { on, needs: Some(needs), propose }, ..self }
    }

    /// The two sides of the formula.
    pub fn sides(&self) -> (&'static str, &'static str) {
        self.formula.split_once(" = ").unwrap_or((self.formula, self.formula))
    }
}

impl PartialEq for Rule {
    fn eq(&self, other: &Rule) -> bool {
        std::ptr::eq(self, other)
    }
}
