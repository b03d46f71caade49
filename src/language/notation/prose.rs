//! Sentences with expressions in them, which each output writes in its own notation.

use super::{Style, clipped};
use crate::kernel::expr::{Arena, Id};

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Phrase {
    Words(String),
    Maths(Id),
}

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Prose(pub Vec<Phrase>);

/// Rows of cells, the first of which is the heading.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Table {
    /// Each row starts with its label. Then come points and the gaps between them, in turn.
    Signs(Vec<Vec<Prose>>),
    Columns(Vec<Vec<Prose>>),
}

/// One part of an answer that is more than an expression.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Entry {
    Sentence(Prose),
    /// A heading, and what stands beside it.
    Labelled(&'static str, Prose),
    Table(Table),
    /// The condition of a case, and what holds in it.
    Case(Prose, Vec<Entry>),
}

impl From<&str> for Prose {
    fn from(words: &str) -> Prose {
        Prose::default().words(words)
    }
}

impl From<String> for Prose {
    fn from(words: String) -> Prose {
        Prose(vec![Phrase::Words(words)])
    }
}

impl Prose {
    /// An expression in a sentence is cut to this many characters.
    pub const LONGEST_MATHS: usize = 200;

    /// The words, with the next of the written expressions in place of each `{}`.
    pub fn new(template: &str, parts: &[Id]) -> Prose {
        let mut prose = Prose::default();
        for (place, words) in template.split("{}").enumerate() {
            let part = place.checked_sub(1).and_then(|before| parts.get(before));
            prose.0.extend(part.map(|&part| Phrase::Maths(part)));
            prose = prose.words(words);
        }
        prose
    }

    pub fn words(mut self, words: &str) -> Prose {
        self.0.extend((!words.is_empty()).then(|| Phrase::Words(words.to_owned())));
        self
    }

    pub fn maths(mut self, id: Id) -> Prose {
        self.0.push(Phrase::Maths(id));
        self
    }

    pub fn and(mut self, other: Prose) -> Prose {
        self.0.extend(other.0);
        self
    }

    /// The parts, with the same words between each two.
    pub fn joined(parts: impl IntoIterator<Item = Prose>, between: &str) -> Prose {
        parts.into_iter().reduce(|all, part| all.words(between).and(part)).unwrap_or_default()
    }

    /// Puts one expression for another in all of its maths.
    pub fn substitute(&mut self, arena: &mut Arena, change: (Id, Id)) {
        for phrase in &mut self.0 {
            if let Phrase::Maths(id) = phrase {
                *id = arena.substitute(*id, &[change]);
            }
        }
    }

    /// A question such as "the domain of f" or "solve f = 0" as an instruction. A bare formula stays so.
    pub fn as_sentence(&self) -> Prose {
        let Some(Phrase::Words(first)) = self.0.first() else { return self.clone() };
        let is_noun = ["the ", "each ", "where ", "whether ", "a ", "an "]
            .iter()
            .any(|start| first.starts_with(start));
        let text = if is_noun { format!("find {first}") } else { first.clone() };
        let mut letters = text.chars();
        let opening: String = letters
            .next()
            .into_iter()
            .flat_map(|own| [own.to_ascii_uppercase()])
            .chain(letters)
            .collect();
        Prose::from(opening).and(Prose(self.0[1..].to_vec())).words(".")
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Plain text, with `quote` on either side of each expression.
    pub fn plain(&self, arena: &Arena, style: Style, quote: &str) -> String {
        let text = |phrase: &Phrase| match phrase {
            Phrase::Words(words) => words.clone(),
            Phrase::Maths(id) => {
                format!("{quote}{}{quote}", clipped(arena, *id, style, Prose::LONGEST_MATHS))
            }
        };
        let text: String = self.0.iter().map(text).collect();
        // Two expressions with a sign between them are one.
        let joined = |text: String, sign: &str| {
            text.replace(&format!("{quote} {sign} {quote}"), &format!(" {sign} "))
        };
        ["=", "≈", "+", "<", "≤", ">", "≥", "≠", "→"].into_iter().fold(text, joined)
    }
}
