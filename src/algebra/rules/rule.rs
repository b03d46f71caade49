//! A rule as the rule book shows it. Two rules are the same if they say the same.

use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Chapter {
    Derivatives,
    Arithmetic,
    Algebra,
    Roots,
    Trigonometry,
    Logarithms,
    Limits,
    Yours,
}

impl Chapter {
    pub const ALL: [Chapter; 8] = {
        use Chapter::*;
        [Derivatives, Arithmetic, Algebra, Roots, Trigonometry, Logarithms, Limits, Yours]
    };
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Rule {
    pub name: Cow<'static, str>,
    /// What other textbooks call it.
    pub synonyms: &'static [&'static str],
    pub chapter: Chapter,
    /// An equation in plain syntax, and perhaps `, if` and a condition.
    pub formula: Cow<'static, str>,
    /// A line whose steps use the rule.
    pub example: Cow<'static, str>,
}

impl Rule {
    pub const fn new(
        chapter: Chapter,
        name: &'static str,
        formula: &'static str,
        example: &'static str,
    ) -> Rule {
        Rule {
            name: Cow::Borrowed(name),
            synonyms: &[],
            chapter,
            formula: Cow::Borrowed(formula),
            example: Cow::Borrowed(example),
        }
    }

    pub const fn also_called(mut self, synonyms: &'static [&'static str]) -> Rule {
        self.synonyms = synonyms;
        self
    }

    /// The equation, and the condition if there is one.
    pub fn statement(&self) -> (&str, Option<&str>) {
        match self.formula.split_once(", if ") {
            Some((equation, condition)) => (equation, Some(condition)),
            None => (&self.formula, None),
        }
    }
}
