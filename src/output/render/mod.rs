//! Answers as styled text, JSON and Markdown. Colour and width first matter here.

mod answers;
mod backprop;
mod braille;
mod document;
mod explore;
mod json_findings;
pub mod json_shapes;

mod json;
mod matrix;
mod page;
mod paper;
mod plot;
mod pretty;
mod problem;
mod report;
mod steps;
mod table;
mod text;
mod tree;
mod verdict;

pub use json::error_keys;
pub use page::{page, rows};
pub use paper::{Markup, Paper};
pub use problem::{note, problem};
pub use steps::Frame;
pub use table::table;
pub use text::{Text, paint};
pub use tree::Twig;

use std::borrow::Cow;

use crate::kernel::expr::{Arena, Id};
use crate::language::notation::{Clipped, Style, write_infix};
use crate::output::answer::Answer;
pub use crate::picture::number;

/// Where text is going.
#[derive(Clone, Copy, Debug, Default)]
pub struct View {
    /// Columns and rows, if a person is watching a terminal.
    pub screen: Option<(usize, usize)>,
    pub ascii: bool,
    pub colour: bool,
}

impl View {
    /// The width for drawings and prose.
    pub fn width(&self) -> usize {
        self.screen.map_or(80, |(columns, _)| columns.max(20))
    }

    pub fn height(&self) -> usize {
        self.screen.map_or(24, |(_, rows)| rows)
    }

    /// The width for tables of expressions, which nothing cuts off a terminal.
    fn room(&self) -> usize {
        self.screen.map_or(400, |_| self.width())
    }

    /// Words as this view can show them.
    pub fn spelled<'w>(&self, words: &'w str) -> Cow<'w, str> {
        const IN_ASCII: [(char, &str); 16] = [
            ('±', "+-"),
            ('∂', "d"),
            ('∪', "U"),
            ('∞', "inf"),
            ('≤', "<="),
            ('≥', ">="),
            ('≠', "!="),
            ('≈', "~"),
            ('→', "->"),
            ('↗', "/"),
            ('↘', "\\"),
            ('×', "x"),
            ('‖', "||"),
            ('²', "^2"),
            ('·', "*"),
            ('ô', "o"),
        ];
        match self.ascii && !words.is_ascii() {
            true => IN_ASCII
                .iter()
                .fold(words.to_owned(), |text, &(symbol, plain)| text.replace(symbol, plain))
                .into(),
            false => words.into(),
        }
    }

    pub fn glyph<T>(&self, unicode: T, ascii: T) -> T {
        if self.ascii { ascii } else { unicode }
    }
}

#[derive(Clone, Copy)]
pub struct Renderer<'a> {
    pub arena: &'a Arena,
    pub view: View,
    pub style: Style<'a>,
    /// `display = pretty`.
    pub stacks: bool,
}

impl<'a> Renderer<'a> {
    pub fn infix(&self, id: Id) -> Text {
        let mut text = Text::default();
        write_infix(self.arena, id, self.style, &mut text);
        text
    }

    /// An expression cut to about `room` columns.
    pub fn clipped(&self, id: Id, room: usize) -> Text {
        let mut text = Text::default();
        write_infix(self.arena, id, self.style, &mut Clipped::new(&mut text, room));
        text
    }

    /// The same renderer, with the arena that an answer's expressions are in.
    pub fn showing(&self, answer: &'a Answer) -> Renderer<'a> {
        match answer {
            Answer::Explore(exploration) => Renderer { arena: exploration.arena(), ..*self },
            _ => *self,
        }
    }

    pub fn focused(&self, var: Option<Id>) -> Renderer<'a> {
        Renderer { style: Style { focus: var, ..self.style }, ..*self }
    }
}
