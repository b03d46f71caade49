//! The habits of other programs: `np.sin`, `%pi`, `.^`, and Mathematica's `E` and `Pi`.

use super::names::word;
use super::token::{Callee, Lexer, Symbol};
use super::words::callee;
use crate::kernel::expr::{Func, Id};

const LIBRARIES: &[&str] = &["np", "numpy", "math", "Math", "sp", "sympy", "jnp", "torch"];

/// Whether the text calls a function as Mathematica does, with a capital and square brackets.
pub fn is_mathematica(text: &str) -> bool {
    text.match_indices('[').any(|(place, _)| {
        let before = &text[..place];
        let name = &before[before.trim_end_matches(|c: char| c.is_ascii_alphabetic()).len()..];
        name.starts_with(|c: char| c.is_ascii_uppercase())
            && callee(&name.to_ascii_lowercase()).is_some()
    })
}

impl Lexer<'_> {
    /// Reads a name from a programming library, such as `np.sin`, if one is next.
    pub fn library_name(&mut self, typed: &str) -> bool {
        let Some(after) = self.rest[typed.len()..].strip_prefix('.') else { return false };
        let Ok((rest, name)) = word(after) else { return false };
        let symbol = match name.to_ascii_lowercase().as_str() {
            _ if !LIBRARIES.contains(&typed) => return false,
            "e" => Symbol::Constant(Id::E),
            "pi" => Symbol::Constant(Id::PI),
            "log" => Symbol::Callee(Callee::LogWithBaseLast),
            "power" => Symbol::Callee(Callee::Pow),
            "arctan2" => Symbol::Callee(Callee::Func(Func::Atan2)),
            "fabs" | "absolute" => Symbol::Callee(Callee::Func(Func::Abs)),
            "min" | "minimum" => Symbol::Callee(Callee::Func(Func::Min)),
            "max" | "maximum" => Symbol::Callee(Callee::Func(Func::Max)),
            other => match callee(other) {
                Some(callee) => Symbol::Callee(callee),
                // The name alone gets the usual error.
                None => {
                    self.rest = after;
                    return true;
                }
            },
        };
        self.reading.is_informal = true;
        self.emit(symbol, rest);
        true
    }

    /// Reads `E` or `Pi` as a constant in a line from Mathematica, and else may leave a note.
    pub fn capital_constant(&mut self, typed: &str) -> bool {
        let (constant, spelling) = match typed {
            "E" => (Id::E, "e"),
            "Pi" => (Id::PI, "pi"),
            _ => return false,
        };
        let rest = &self.rest[typed.len()..];
        if self.scope.is_taken(typed) {
            return false;
        } else if *self.is_mathematica.get_or_insert_with(|| is_mathematica(self.piece.text)) {
            self.emit(Symbol::Constant(constant), rest);
            return true;
        }
        let exponent = rest.strip_prefix('^').or(rest.strip_prefix("**"));
        let is_exponential =
            exponent.is_some_and(|rest| !rest.starts_with(|c: char| c.is_ascii_digit()));
        if constant == Id::PI || is_exponential {
            let note = format!("`{typed}` is read as a variable; the constant is `{spelling}`");
            self.reading.note(note);
        }
        false
    }

    /// Reads `%e` and `%pi`, the dot of `.^`, or the stop that ends a pasted sentence.
    pub fn foreign_mark(&mut self, first: char) -> bool {
        let after = &self.rest[first.len_utf8()..];
        match (first, word(after)) {
            ('%', Ok((rest, "e"))) => self.emit(Symbol::Constant(Id::E), rest),
            ('%', Ok((rest, "pi"))) => self.emit(Symbol::Constant(Id::PI), rest),
            ('.', _) if after.starts_with(['^', '*', '/']) => self.rest = after,
            ('.' | ',' | ';', _) if self.count() > 0 && ends_formula(after) => self.rest = after,
            _ => return false,
        }
        self.reading.is_informal = true;
        true
    }
}

/// Whether nothing is left but space and the marks that close a formula.
fn ends_formula(mut rest: &str) -> bool {
    const CLOSERS: [&str; 9] = [" ", "$", "}", "\\)", "\\]", "\\,", "\\;", "\\!", "\\ "];
    while let Some(after) = CLOSERS.iter().find_map(|closer| rest.strip_prefix(closer)) {
        rest = after;
    }
    rest.is_empty()
}
