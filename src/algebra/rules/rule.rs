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
    Equations,
    Limits,
    Curves,
    /// Rules that do not hold, by whose names a slip is told.
    Slips,
    Yours,
}

impl Chapter {
    pub const ALL: [Chapter; 11] = {
        use Chapter::*;
        [
            Derivatives,
            Arithmetic,
            Algebra,
            Roots,
            Trigonometry,
            Logarithms,
            Equations,
            Limits,
            Curves,
            Slips,
            Yours,
        ]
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

/// Declares the rules of a part of the book, and `rules()`, which lists them.
macro_rules! rule_book {
    ($($name:ident: $chapter:ident, $title:literal, $formula:literal, $example:literal $(, $synonyms:expr)?;)*) => {
        $(pub static $name: Rule = Rule::new(Chapter::$chapter, $title, $formula, $example)$(.also_called(&$synonyms))?;)*

        pub fn rules() -> impl Iterator<Item = Rule> {
            [$(&$name),*].into_iter().cloned()
        }
    };
}
pub(crate) use rule_book;
