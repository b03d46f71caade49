//! What the parser is told about the workspace, and what it tells back.

use super::{Convention, Note, Piece};
use crate::kernel::expr::{Arena, Id, Ids};
use crate::kernel::number::Number;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Names {
    #[default]
    Auto,
    Words,
    Letters,
}

pub trait Scope {
    /// The parameters of a name that has a definition.
    fn parameters(&self, _name: &str) -> Option<&[String]> {
        None
    }

    /// The variables that a formula has through its names.
    fn variables(&self, arena: &mut Arena, written: Id) -> Ids {
        arena.free_variables(written)
    }

    /// The whole number that a name stands for, where it may be a derivative's order.
    fn order(&self, _arena: &mut Arena, _name: Id) -> Option<Number> {
        None
    }
    /// The variables of a name declared with `:unknown`. A function has none.
    fn unknown(&self, _name: &str) -> Option<&[String]> {
        None
    }

    /// Whether the name is the user's own, so that it is neither split nor taken for a built-in
    /// one.
    fn is_taken(&self, name: &str) -> bool {
        self.parameters(name).is_some() || self.unknown(name).is_some()
    }

    /// Whether a word stays one variable where others are split into letters.
    fn keeps_whole(&self, name: &str) -> bool {
        self.is_taken(name)
    }

    /// Whether the program wrote the text, so that every name in it is just what it says.
    fn is_saved(&self) -> bool {
        false
    }

    fn defined_names(&self) -> Vec<&str>;
    fn names(&self) -> Names;
    /// Whether `e` is known to be Euler's number before the formula is seen.
    fn e_is_constant(&self) -> bool;
}

/// The scope of the program's own tables.
pub struct Builtin;

impl Scope for Builtin {
    fn is_saved(&self) -> bool {
        true
    }

    fn defined_names(&self) -> Vec<&str> {
        Vec::new()
    }

    fn names(&self) -> Names {
        Names::Words
    }

    fn e_is_constant(&self) -> bool {
        true
    }
}

#[derive(Clone, Copy)]
pub struct Source<'a> {
    pub piece: Piece<'a>,
    pub scope: &'a dyn Scope,
    pub is_latex: bool,
}

/// What was noticed while reading a line.
#[derive(Debug, Default)]
pub struct Reading {
    pub notes: Vec<Note>,
    pub clues: super::Clues,
    /// The line used a form outside the plain syntax, so the REPL shows how it was read.
    pub is_informal: bool,
    pub asks_derivative: bool,
    /// Two operands stood side by side with a space between, perhaps for want of a comma.
    pub has_spaced_product: bool,
    pub pins_e: bool,
    /// A name with a definition was met, so the formula has to be written out.
    pub has_names: bool,
}

impl Reading {
    /// A generated formula could earn a million notes; the first few say it all.
    const MOST_NOTES: usize = 8;

    pub fn is_full(&self) -> bool {
        self.notes.len() >= Self::MOST_NOTES
    }

    pub fn note(&mut self, text: impl Into<String>) {
        self.add(Note { text: text.into(), convention: None });
    }

    pub fn convention(&mut self, convention: Convention, text: &str) {
        self.add(Note { text: text.to_owned(), convention: Some(convention) });
    }

    fn add(&mut self, note: Note) {
        if !self.is_full() && !self.notes.contains(&note) {
            self.notes.push(note);
        }
    }
}

/// What a piece of text may be.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Expect {
    Expression,
    /// An equation or inequality, or else an expression.
    Statement,
    /// The same, or several joined by `or`.
    Alternatives,
    /// A line of working, which may also have `±`, `∞` and pending limits.
    Working,
}
