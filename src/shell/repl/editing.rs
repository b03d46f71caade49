//! What rustyline asks for while a line is typed: colours, the matching bracket and hints.

use rustyline::Editor;
use rustyline::history::FileHistory;
use std::borrow::Cow;

use rustyline::Context;
use rustyline::highlight::{CmdKind, Highlighter};
use rustyline::hint::{Hinter, HistoryHinter};
use rustyline::validate::Validator;

use crate::language::notation::{Role, Sink};
use crate::language::syntax::{is_name_part, is_reserved, visible};
use crate::output::render::{Text, paint};
use crate::shell::workspace::{State, commands};

pub struct Helper {
    pub state: State,
    colour: bool,
    /// The line has been entered, so no bracket stays marked in the scrollback.
    is_entered: std::cell::Cell<bool>,
}

impl Helper {
    pub fn new(colour: bool) -> Helper {
        Helper { state: State::default(), colour, is_entered: false.into() }
    }

    fn word_role(&self, word: &str, is_command: bool) -> Role {
        match word {
            _ if is_command && commands().any(|command| command.about.name().starts_with(word)) => {
                Role::Rule
            }
            _ if is_command => Role::Bad,
            "pi" | "e" => Role::Number,
            _ if is_reserved(word) => Role::Function,
            _ if self.state.definitions.contains_key(word)
                || self.state.declarations.unknowns.contains_key(word) =>
            {
                Role::Heading
            }
            _ => Role::Variable,
        }
    }
}

/// The bracket that pairs with the one at or just before the cursor.
fn partner(line: &str, cursor: usize) -> Option<usize> {
    let bytes = line.as_bytes();
    let step = |place: usize| match bytes.get(place) {
        Some(b'(' | b'[' | b'{') => 1,
        Some(b')' | b']' | b'}') => -1,
        _ => 0,
    };
    let start = [cursor.wrapping_sub(1), cursor].into_iter().find(|&place| step(place) != 0)?;
    let mut depth = 0;
    let is_balanced = |&place: &usize| {
        depth += step(place);
        depth == 0
    };
    if step(start) > 0 {
        (start..bytes.len()).find(is_balanced)
    } else {
        (0..=start).rev().find(is_balanced)
    }
}

impl Highlighter for Helper {
    fn highlight<'l>(&self, line: &'l str, cursor: usize) -> Cow<'l, str> {
        let partner = partner(line, cursor).filter(|_| !self.is_entered.get());
        let mut text = Text::default();
        let mut rest = line;
        while let Some(first) = rest.chars().next() {
            let place = line.len() - rest.len();
            let run = |belongs: fn(char) -> bool| rest.find(|c| !belongs(c)).unwrap_or(rest.len());
            let (role, length) = match first {
                '#' => (Role::Faint, run(|c| c != '\n')),
                ':' => (Role::Rule, 1),
                '0'..='9' | '.' => (Role::Number, run(|c| c.is_ascii_digit() || c == '.')),
                _ if is_name_part(first) => (
                    self.word_role(&rest[..run(is_name_part)], line[..place].ends_with(':')),
                    run(is_name_part),
                ),
                _ if partner == Some(place) => (Role::Changed, 1),
                _ => (Role::Plain, first.len_utf8()),
            };
            let is_layout = matches!(first, '\n' | '\t');
            text.put(
                role,
                &if is_layout { rest[..length].into() } else { visible(&rest[..length]) },
            );
            rest = &rest[length..];
        }
        text.painted().into()
    }

    fn highlight_hint<'h>(&self, hint: &'h str) -> Cow<'h, str> {
        paint(Role::Faint, hint).into()
    }

    fn highlight_char(&self, line: &str, _: usize, kind: CmdKind) -> bool {
        const LONGEST_REDRAWN: usize = 4096;
        self.is_entered.set(kind == CmdKind::ForcedRefresh);
        line.len() < LONGEST_REDRAWN
    }
}

impl Hinter for Helper {
    type Hint = String;

    /// Without colour, a hint could not be told from what was typed.
    fn hint(&self, line: &str, cursor: usize, context: &Context) -> Option<String> {
        HistoryHinter::new()
            .hint(line, cursor, context)
            .filter(|hint| self.colour && visible(hint) == *hint)
    }
}

impl Validator for Helper {}

impl rustyline::Helper for Helper {}

pub type LineEditor = Editor<Helper, FileHistory>;
