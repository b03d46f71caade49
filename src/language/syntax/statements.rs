//! Comparisons, and the `cases` that chooses by them.
//!
//! ```text
//! statement = sum { relation sum } { "and" statement }
//! cases     = "cases" "(" sum ( "if" statement | "otherwise" ) { "," ... } ")"
//! ```

use nom::Input;

use super::grammar::{Grammar, Parsed, refuse};
use super::names::word;
use super::token::{Bracket, Callee, Lexer, Symbol, Tokens};
use super::unicode::is_space;
use crate::kernel::expr::{Branch, Func, Id, Ids};
use crate::kernel::number::Relation;

const USAGE: &str = "cases(x^2 if x < 1, 2*x - 1 otherwise)";

/// The longer spellings come first.
const RELATIONS: &[(&str, Relation)] = &[
    ("<=", Relation::AtMost),
    (">=", Relation::AtLeast),
    ("!=", Relation::NotEqual),
    ("==", Relation::Equal),
    ("<", Relation::Below),
    (">", Relation::Above),
    ("≤", Relation::AtMost),
    ("⩽", Relation::AtMost),
    ("≥", Relation::AtLeast),
    ("⩾", Relation::AtLeast),
    ("≠", Relation::NotEqual),
];

/// Whether the bracket that starts the text has a comma directly inside it.
fn opens_list(text: &str) -> bool {
    let mut depth = 0;
    for byte in text.bytes() {
        match byte {
            b'(' | b'[' | b'{' => depth += 1,
            b')' | b']' | b'}' if depth == 1 => return false,
            b')' | b']' | b'}' => depth -= 1,
            b',' if depth == 1 => return true,
            _ => {}
        }
    }
    false
}

impl Lexer<'_> {
    /// Reads a relation other than a lone `=`, if one is next.
    pub fn relation(&mut self) -> bool {
        let found = RELATIONS.iter().find(|(spelling, _)| self.rest.starts_with(spelling));
        let Some(&(spelling, relation)) = found else { return false };
        self.emit(Symbol::Relation(relation), &self.rest[spelling.len()..]);
        true
    }

    /// The function that a name stands for only where a bracket follows it.
    pub fn conditional_callee(&mut self, name: &str, rest: &str) -> Option<Callee> {
        let rest = rest.trim_start_matches(is_space);
        let rest = rest.trim_start_matches("\\left").trim_start_matches(is_space);
        if !rest.starts_with(['(', '[']) || self.scope.is_taken(name) {
            return None;
        } else if name == "cases" {
            self.open_cases();
            return Some(Callee::Cases);
        }
        Func::piecewise(&name.to_ascii_lowercase()).filter(|_| opens_list(rest)).map(Callee::Func)
    }

    /// Reads a word that is special only where it stands, if one is next.
    pub fn keyword(&mut self) -> bool {
        let Ok((rest, name)) = word(self.rest) else { return false };
        let symbol = match name {
            "if" if self.is_in_cases() => Symbol::If,
            "otherwise" if self.is_in_cases() => Symbol::Otherwise,
            "and" if self.is_in_cases() || (self.reads_statement && self.spaced) => Symbol::And,
            "cases" | "min" | "max" | "Min" | "Max" => match self.conditional_callee(name, rest) {
                Some(callee) => Symbol::Callee(callee),
                None => return false,
            },
            _ => return false,
        };
        self.emit(symbol, rest);
        true
    }
}

impl Grammar<'_> {
    /// Comparisons, or a lone expression.
    pub fn statement<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        let (mut rest, mut left) = self.sum(input)?;
        let mut comparisons = Ids::new();
        while let Symbol::Relation(relation) = rest.peek(0) {
            let right;
            (rest, right) = self.sum(rest.take_from(1))?;
            comparisons.push(self.arena().relate(left, relation, right));
            left = right;
            if rest.peek(0) == Symbol::And {
                (rest, left) = self.sum(rest.take_from(1))?;
                if !matches!(rest.peek(0), Symbol::Relation(_)) {
                    return refuse(rest.first().span(), "expected a comparison after `and`");
                }
            }
        }
        Ok((rest, if comparisons.is_empty() { left } else { self.arena().all(&comparisons) }))
    }

    /// The inside of `cases(...)`.
    pub fn cases<'t>(&self, mut input: Tokens<'t>) -> Parsed<'t> {
        let mut branches = Vec::new();
        loop {
            let (rest, value) = self.sum(input)?;
            let (rest, condition) = match rest.peek(0) {
                Symbol::If => self.condition(rest.take_from(1))?,
                Symbol::Otherwise => (rest.take_from(1), None),
                _ => {
                    let message = format!("expected `if` or `otherwise`, as in `{USAGE}`");
                    return refuse(rest.first().span(), message);
                }
            };
            branches.push(Branch { value, condition });
            input = if rest.peek(0) == Symbol::Comma { rest.take_from(1) } else { rest };
            if rest.peek(0) != Symbol::Comma || input.peek(0) == Symbol::Close(Bracket::Round) {
                return Ok((input, self.arena().cases(&branches)));
            } else if condition.is_none() {
                return refuse(input.first().span(), "`otherwise` has to be the last case");
            }
        }
    }

    fn condition<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Option<Id>> {
        let (rest, condition) = self.statement(input)?;
        if !self.arena().is_statement(condition) {
            return refuse(input.span_to(rest), "a condition is a comparison, such as `x < 1`");
        }
        Ok((rest, Some(condition)))
    }
}
