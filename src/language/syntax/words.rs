//! Runs of letters: which are functions, which are names, and how `names = letters` splits them.

use nom::Parser;
use nom::bytes::complete::take_while1;
use nom::character::complete::{char, digit1};
use nom::sequence::delimited;

use super::Names;
use super::names::{is_letter, is_name_part, spelling};
use super::token::{Callee, Lexer, Symbol};
use super::unicode::{everyday, is_space, subscript, superscript};
use crate::kernel::expr::{Func, Id};
use crate::language::notation::GREEK;

/// Longer than any function's name, and than any name worth looking for inside a word.
const LONGEST_WORD: usize = 32;

pub fn callee(name: &str) -> Option<Callee> {
    match name {
        "pow" => Some(Callee::Pow),
        "diff" => Some(Callee::Diff),
        _ => Func::named(name).map(Callee::Func),
    }
}

pub fn is_reserved(name: &str) -> bool {
    name == "pi" || callee(name).is_some()
}

pub fn is_greek(name: &str) -> bool {
    GREEK.iter().any(|(spelled, _)| *spelled == name)
}

/// Whether text starts with something that a function could be applied to.
pub fn starts_operand(text: &str) -> bool {
    text.trim_start_matches(is_space)
        .chars()
        .next()
        .map(everyday)
        .is_some_and(|c| is_letter(c) || c.is_ascii_digit() || "([{|._%\\π√∛∂".contains(c))
}

/// Whether the end of a word is what a function is usually applied to, as `x` and `2x` are.
fn is_usual_argument(text: &str) -> bool {
    ["x", "X", "y", "θ"].contains(&text.trim_start_matches(|c: char| c.is_ascii_digit()))
}

impl<'a> Lexer<'a> {
    pub fn name_symbol(&mut self, name: &str) -> Symbol {
        match name {
            "pi" => Symbol::Constant(Id::PI),
            "e" if self.scope.e_is_constant() => Symbol::Constant(Id::E),
            _ if name.len() == 1 => Symbol::Name(self.arena.variable(name)),
            _ => {
                callee(name).map_or_else(|| Symbol::Name(self.arena.variable(name)), Symbol::Callee)
            }
        }
    }

    /// Reads the word at the start of the text.
    pub fn word(&mut self, typed: &'a str) {
        if self.capital_constant(typed)
            || (typed.len() > 1
                && (self.keyword() || self.library_name(typed) || self.buried_function(typed)))
        {
            return;
        }
        if let Some(after) =
            typed.strip_prefix("cosec").filter(|after| after.len() <= 2 && !after.starts_with('h'))
            && !self.scope.keeps_whole(typed)
            && !self.scope.is_saved()
            && (!after.is_empty() || self.rest[typed.len()..].starts_with(['(', ' ', '^', '²']))
        {
            return self.emit(Symbol::Callee(Callee::Func(Func::Csc)), &self.rest["cosec".len()..]);
        }
        let is_product = !self.products.is_empty()
            && self
                .arena
                .find_variable(&spelling(typed))
                .is_some_and(|name| self.products.contains(&name));
        if is_product || (self.scope.names() == Names::Letters && !typed.starts_with('Δ')) {
            return self.letters(typed);
        }
        self.whole_word(typed);
    }

    /// Reads the start of a word that has a function in it by another spelling, as `Tanx`,
    /// `xlog_10x` and `arc tan` do.
    fn buried_function(&mut self, typed: &'a str) -> bool {
        let may_hold_one = typed.starts_with(|c: char| c.is_ascii_uppercase())
            || typed == "arc"
            || typed.contains("log_");
        if !may_hold_one
            || self.scope.names() == Names::Words
            || self.scope.is_saved()
            || self.scope.keeps_whole(typed)
        {
            return false;
        }
        let after = &self.rest[typed.len()..];
        if let Some((factor, base)) = typed.split_once("log_") {
            let is_applied = base.starts_with(|c: char| c.is_ascii_digit())
                && (is_usual_argument(base) || (!factor.is_empty() && starts_operand(after)));
            if !is_applied || factor.chars().count() > 2 || !factor.chars().all(is_letter) {
                return false;
            }
            self.letters(factor);
            self.emit(Symbol::Callee(Callee::Func(Func::Log)), &self.rest["log".len()..]);
        } else if typed.eq_ignore_ascii_case("arc") {
            let next = after.trim_start_matches(is_space);
            let inverse =
                |end| Some((callee(&format!("arc{}", next.get(..end)?.to_lowercase()))?, end));
            let Some((callee, end)) = (3..=4).rev().find_map(inverse) else { return false };
            self.emit(Symbol::Callee(callee), &next[end..]);
        } else {
            let applied = |end| {
                let name = typed.get(..end).filter(|_| is_usual_argument(&typed[end..]))?;
                // `Asinx` is an amplitude and a sine.
                let name = Some(name).filter(|name| !["Asin", "Acos"].contains(name))?;
                Some((callee(&name.to_ascii_lowercase())?, end))
            };
            let Some((callee, end)) = (2..typed.len().min(LONGEST_WORD)).rev().find_map(applied)
            else {
                return false;
            };
            self.emit(Symbol::Callee(callee), &self.rest[end..]);
        }
        self.reading.is_informal = true;
        true
    }

    fn whole_word(&mut self, typed: &'a str) {
        let typed = match typed.strip_prefix("log_") {
            Some(base) if self.is_log_base(typed, base) => &typed[..3],
            _ if typed.starts_with("log") && typed[3..].starts_with(|c| subscript(c).is_some()) => {
                &typed[..3]
            }
            _ => typed,
        };
        let rest = &self.rest[typed.len()..];
        let mut braced = delimited(char::<_, ()>('{'), take_while1(is_name_part), char('}'));
        if typed.ends_with('_')
            && let Ok((rest, index)) = braced.parse(rest)
        {
            self.reading.is_informal = true;
            let symbol = self.name_symbol(&spelling(&format!("{typed}{index}")));
            return self.emit(symbol, rest);
        }
        let symbol = if let Some(callee) = self.capitalised(typed, rest) {
            Symbol::Callee(callee)
        } else if typed.is_ascii() {
            self.name_symbol(typed)
        } else {
            self.name_symbol(&spelling(typed))
        };
        self.has_long_name |= typed.len() > 1
            && matches!(symbol, Symbol::Name(_))
            && !typed.as_bytes()[1].is_ascii_digit();
        self.emit(symbol, rest);
    }

    /// Whether a word such as `log_2` is a logarithm about to be applied, not a variable.
    fn is_log_base(&self, typed: &str, base: &str) -> bool {
        let rest = &self.rest[typed.len()..];
        !self.scope.is_taken(typed) && (base.is_empty() || starts_operand(rest))
    }

    /// `Sin` and `SIN` are functions only before an operand, since they are legal names too.
    fn capitalised(&mut self, typed: &str, rest: &str) -> Option<Callee> {
        if typed.len() < 2 || !typed.starts_with(|c: char| c.is_ascii_uppercase()) {
            return None;
        }
        let is_raised =
            |c: char| "^-{}".contains(c) || c.is_ascii_digit() || superscript(c).is_some();
        // `Asin(t)` is an amplitude and a sine.
        if ["Asin", "Acos"].contains(&typed) && self.scope.names() != Names::Words {
            return None;
        }
        let callee = callee(&typed.to_ascii_lowercase())?;
        let is_applied = starts_operand(rest) || starts_operand(rest.trim_start_matches(is_raised));
        let is_function = is_applied && !self.scope.is_taken(typed);
        self.reading.is_informal |= is_function;
        is_function.then_some(callee)
    }

    /// The length of the longest name at the start of `typed` that is not to be split.
    pub fn whole_prefix(&self, typed: &str, spelled_greek: bool) -> Option<usize> {
        let ends = (2..=typed.len().min(LONGEST_WORD)).rev();
        ends.filter(|&end| typed.is_char_boundary(end)).find(|&end| {
            let name = &typed[..end];
            let splits_digits = name.ends_with(|c: char| c.is_ascii_digit())
                && typed[end..].starts_with(|c: char| c.is_ascii_digit());
            let is_known = is_reserved(name)
                || (spelled_greek && is_greek(name))
                || self.scope.keeps_whole(name);
            is_known && !splits_digits
        })
    }

    /// Reads single letters, each with its digits or subscript, and the names that stay whole.
    fn letters(&mut self, mut typed: &'a str) {
        while !typed.is_empty() {
            // The `2` of `sin2x`.
            if let Ok((_, digits)) = digit1::<_, ()>(typed)
                && digits.len() < LONGEST_WORD
            {
                let number = self.number(digits, None);
                self.emit(number, &self.rest[digits.len()..]);
                typed = &typed[digits.len()..];
                continue;
            } else if !typed.starts_with(is_letter) {
                return;
            }
            let first = typed.chars().next().map_or(1, char::len_utf8);
            let mut end = self.whole_prefix(typed, true).unwrap_or(first);
            let mut symbol = None;
            if let Some(callee) = self.capitalised(typed, &self.rest[typed.len()..]) {
                (end, symbol) = (typed.len(), Some(Symbol::Callee(callee)));
            } else if !is_reserved(&typed[..end]) {
                let tail = &typed[end..];
                let is_index = |c: char| c.is_ascii_digit() || subscript(c).is_some();
                end += match tail.strip_prefix('_') {
                    Some(index) if index.starts_with(is_index) => {
                        tail.len() - index.trim_start_matches(is_index).len()
                    }
                    Some("") if self.rest[typed.len()..].starts_with('{') => {
                        return self.whole_word(typed);
                    }
                    Some(_) => tail.len(),
                    None => tail.len() - tail.trim_start_matches(is_index).len(),
                };
            }
            let symbol = symbol.unwrap_or_else(|| self.name_symbol(&spelling(&typed[..end])));
            self.emit(symbol, &self.rest[end..]);
            typed = &typed[end..];
        }
    }
}
