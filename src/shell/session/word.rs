//! The words that steer a quiz, a lesson or some working.

use crate::language::syntax::{LineKind, Piece, split_line};

/// What a student may type instead of an answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Word {
    Hint,
    Steps,
    Skip,
    Back,
    Show,
    Quit,
}

impl Word {
    /// The one of some words that a line is, with or without a colon.
    pub fn of(line: &str, words: &[Word]) -> Option<Word> {
        let line = Piece::whole(line).without_comment().text.trim();
        let typed = match line.strip_prefix(':').unwrap_or(line) {
            "?" => "hint",
            "help" if line == "help" => "hint",
            "exit" if line == "exit" => "quit",
            other => other,
        };
        words.iter().copied().find(|word| format!("{word:?}").eq_ignore_ascii_case(typed))
    }

    /// Whether a line is for an activity with these words. Other commands go to the workspace.
    pub fn is_taken(line: &str, words: &[Word]) -> bool {
        Word::of(line, words).is_some()
            || !matches!(split_line(Piece::whole(line)), LineKind::Command { .. } | LineKind::Blank)
    }
}
