//! Telling words from a product of names.

use super::diagnostic::{Diagnostic, excerpt};
use super::names::is_letter;
use super::piece::Piece;
use super::reading::Scope;
use super::unicode::is_space;
use super::words::{callee, is_greek, starts_operand};

/// Words that are short enough to pass for a product of letters.
const SHORT_WORDS: [&str; 24] = [
    "and", "are", "as", "at", "by", "can", "do", "for", "get", "how", "if", "in", "int", "is",
    "let", "lim", "max", "min", "of", "on", "or", "the", "to", "wrt",
];
/// Words of the grammar, inside `cases` and between statements.
const KEYWORDS: [&str; 5] = ["if", "otherwise", "else", "and", "or"];

fn is_prose(word: &str, scope: &dyn Scope) -> bool {
    if !word.chars().all(|c| is_letter(c) || c == '\'') {
        return false;
    }
    let lower = word.to_lowercase();
    let is_long = word.chars().count() > 3
        && !is_greek(word)
        && callee(&lower).is_none()
        && lower != "cases"
        && !super::runs::is_run(word);
    (is_long || SHORT_WORDS.contains(&lower.as_str()))
        && !word.ends_with('\'')
        && !scope.keeps_whole(word)
}

/// The first word that stands beside an operand with only space between them.
pub fn stray_word<'a>(piece: Piece<'a>, scope: &dyn Scope) -> Option<Piece<'a>> {
    if piece.text.bytes().all(|byte| byte.is_ascii_graphic()) {
        return None;
    }
    let has_conditions = || piece.text.contains(['<', '>', '=', '≤', '≥', '≠', '⩽', '⩾']);
    let (mut before, mut chunks) =
        ("", piece.text.split(is_space).filter(|chunk| !chunk.is_empty()).peekable());
    while let Some(chunk) = chunks.next() {
        let word = chunk.trim_end_matches([':', '?', '.', '!']);
        let has_neighbour = !before.is_empty() || chunks.peek().is_some();
        if has_neighbour
            && (2..40).contains(&word.len())
            && word.starts_with(is_letter)
            && is_prose(word, scope)
        {
            // In `2 at` and `3 rate` the number is a coefficient.
            let follows = before.ends_with(|c: char| c.is_alphanumeric() || c == ')')
                && before.parse::<f64>().is_err()
                && callee(before).is_none();
            let is_list = |next: &str| {
                ["max", "min"].contains(&word.to_lowercase().as_str())
                    && next.starts_with(['(', '['])
            };
            let leads = chunks.peek().is_some_and(|next| starts_operand(next));
            let is_grammar = chunks.peek().is_some_and(|next| is_list(next))
                || (KEYWORDS.contains(&word) && has_conditions());
            if (leads
                || (follows
                    && (word.len() > 3 || chunks.peek().is_some_and(|next| next.len() > 1))))
                && !is_grammar
            {
                return Some(piece.part(word));
            }
        }
        before = chunk;
    }
    None
}

pub fn refuse_words(piece: Piece, scope: &dyn Scope) -> Result<(), Diagnostic> {
    stray_word(piece, scope).map_or(Ok(()), |word| {
        let message = format!(
            "`{}` looks like a word; put a comma between arguments, or `*` for a product",
            excerpt(word.text)
        );
        Err(Diagnostic::at(word.span(), message))
    })
}
