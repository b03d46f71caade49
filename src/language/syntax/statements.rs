//! Comparisons, and the `cases` that chooses by them.
//!
//! ```text
//! statement = sum { relation sum } { ( "and" | "or" ) statement }
//! cases     = "cases" "(" sum ( "if" statement | "otherwise" ) { "," ... } ")"
//! ```

use super::grammar::{Miss, symbol};
use super::reading::Expect;
use super::words::starts_operand;
use crate::kernel::expr::Kind;
use nom::Input;
use nom::Parser;
use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::terminated;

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
        Func::unreserved(&name.to_ascii_lowercase())
            .filter(|func| func.arity() == 1 || opens_list(rest))
            .map(Callee::Func)
    }

    /// Reads a word that is special only where it stands, if one is next.
    pub fn keyword(&mut self) -> bool {
        let Ok((rest, name)) = word(self.rest) else { return false };
        let symbol = match name {
            "if" if self.is_in_cases() => Symbol::If,
            "otherwise" | "else" if self.is_in_cases() => Symbol::Otherwise,
            "and" if self.is_in_cases() || (self.reads_statement && self.spaced) => Symbol::And,
            "or" if self.is_in_cases()
                || (self.reads_statement
                    && self.spaced
                    && starts_operand(rest.trim_start().trim_start_matches(['-', '±', '+']))) =>
            {
                Symbol::Or
            }
            _ if rest.trim_start().starts_with(['(', '[', '\\']) => {
                match self.conditional_callee(name, rest) {
                    Some(callee) => Symbol::Callee(callee),
                    None => return false,
                }
            }
            _ => return false,
        };
        self.emit(symbol, rest);
        true
    }
}

impl Grammar<'_> {
    /// Whether a bracket holds comparisons, as in `(x = 1 or x = 2) and y = x`.
    fn opens_statement(input: Tokens) -> bool {
        const LONGEST: usize = 1 << 10;
        let mut depth = 0;
        let mut inside = input.0.iter().take(LONGEST).map_while(|token| {
            depth += i32::from(matches!(token.symbol, Symbol::Open(_)))
                - i32::from(matches!(token.symbol, Symbol::Close(_)));
            (depth > 0).then_some((depth, token.symbol))
        });
        input.peek(0) == Symbol::Open(Bracket::Round)
            && inside.any(|(depth, symbol)| {
                depth == 1 && matches!(symbol, Symbol::Relation(_) | Symbol::Or)
            })
    }

    /// A chain of comparisons, a statement in brackets, or a lone expression.
    fn comparisons<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        if Self::opens_statement(input) {
            return self.enclosed(input, |rest| self.statement(rest));
        }
        let (mut rest, mut left) = self.sum(input)?;
        let mut comparisons = Ids::new();
        while let Symbol::Relation(relation) = rest.peek(0) {
            let right;
            (rest, right) = self.sum(rest.take_from(1))?;
            comparisons.push(self.arena().relate(left, relation, right));
            left = right;
        }
        Ok((rest, if comparisons.is_empty() { left } else { self.arena().all(&comparisons) }))
    }

    /// Comparisons joined by `and`, or a lone expression. An `or` in brackets is brought outside.
    fn conjunction<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        const MOST_ALTERNATIVES: usize = 64;
        let (rest, all) =
            separated_list1(symbol(Symbol::And), |rest| self.comparisons(rest)).parse(input)?;
        let (mut arena, mut ways) = (self.arena(), vec![Ids::new()]);
        if let [only] = all[..] {
            return Ok((rest, only));
        }
        for part in all {
            let choices = arena.alternatives(part);
            if !arena.is_statement(part) {
                return refuse(input.span_to(rest), "expected a comparison on each side of `and`");
            } else if ways.len() * choices.len() > MOST_ALTERNATIVES {
                return refuse(input.span_to(rest), "there are too many alternatives");
            }
            let last = ways.clone();
            let extended = |way: &Ids, &choice: &Id| {
                way.iter().copied().chain(arena.conjuncts(choice)).collect()
            };
            ways = last
                .iter()
                .flat_map(|way| choices.iter().map(move |choice| (way, choice)))
                .map(|(way, choice)| extended(way, choice))
                .collect();
        }
        let ways: Ids = ways.iter().map(|way| arena.all(way)).collect();
        Ok((rest, arena.either(&ways)))
    }

    /// Comparisons joined by `and` and `or`, or a lone expression.
    pub fn statement<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        let (rest, all) =
            separated_list1(symbol(Symbol::Or), |rest| self.conjunction(rest)).parse(input)?;
        if all.len() > 1 && !all.iter().all(|&part| self.arena().is_statement(part)) {
            return refuse(input.span_to(rest), "expected a comparison on each side of `or`");
        }
        let mut arena = self.arena();
        let all: Ids = all.iter().flat_map(|&part| arena.alternatives(part)).collect();
        Ok((rest, arena.either(&all)))
    }

    /// A statement that is a whole formula, which may be a system set out as `cases`.
    pub fn whole_statement<'t>(&self, input: Tokens<'t>, expect: Expect) -> Parsed<'t> {
        let is_system = input.peek(0) == Symbol::Callee(Callee::Cases)
            && !input.0.iter().any(|token| matches!(token.symbol, Symbol::If | Symbol::Otherwise));
        if is_system {
            let row = |rest: Tokens<'t>| match rest.peek(0) {
                Symbol::Close(_) => Err(nom::Err::Error(Miss::Other)),
                _ => self.condition(rest),
            };
            let rows = |rest| {
                terminated(separated_list1(symbol(Symbol::Comma), row), opt(symbol(Symbol::Comma)))
                    .parse(rest)
            };
            let (rest, all) = self.enclosed(input.take_from(1), rows)?;
            return match all.iter().any(|&row| self.arena().kind(row) == Kind::Any) {
                true => refuse(input.span_to(rest), "a system cannot have `or` in it"),
                false => Ok((rest, self.arena().all(&all))),
            };
        }
        let (rest, statement) = self.statement(input)?;
        if expect == Expect::Statement && self.arena().kind(statement) == Kind::Any {
            return refuse(
                input.span_to(rest),
                "`or` cannot be used here; ask about each side by itself",
            );
        }
        Ok((rest, statement))
    }

    /// A branch for each of a condition's alternatives, so that no branch has an `or`.
    pub fn add_branches(&self, branches: &mut Vec<Branch>, value: Id, condition: Option<Id>) {
        let arena = self.arena();
        match condition {
            Some(any) if arena.kind(any) == Kind::Any => branches.extend(
                arena.args(any).iter().map(|&part| Branch { value, condition: Some(part) }),
            ),
            _ => branches.push(Branch { value, condition }),
        }
    }

    /// The inside of `cases(...)`.
    pub fn cases<'t>(&self, mut input: Tokens<'t>) -> Parsed<'t> {
        let mut branches = Vec::new();
        loop {
            let (rest, value) = self.sum(input)?;
            let (rest, condition) = match rest.peek(0) {
                Symbol::If => self
                    .condition(rest.take_from(1))
                    .map(|(rest, condition)| (rest, Some(condition)))?,
                Symbol::Relation(_) => {
                    return refuse(
                        rest.first().span(),
                        "this is a system; use `:solve` to solve it",
                    );
                }
                Symbol::Otherwise => (rest.take_from(1), None),
                _ => {
                    let message = format!("expected `if` or `otherwise`, as in `{USAGE}`");
                    return refuse(rest.first().span(), message);
                }
            };
            self.add_branches(&mut branches, value, condition);
            input = if rest.peek(0) == Symbol::Comma { rest.take_from(1) } else { rest };
            if rest.peek(0) != Symbol::Comma || input.peek(0) == Symbol::Close(Bracket::Round) {
                return Ok((input, self.arena().cases(&branches)));
            } else if condition.is_none() {
                return refuse(input.first().span(), "`otherwise` has to be the last case");
            }
        }
    }

    fn condition<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        let (rest, condition) = self.statement(input)?;
        if !self.arena().is_statement(condition) {
            return refuse(input.span_to(rest), "a condition is a comparison, such as `x < 1`");
        }
        Ok((rest, condition))
    }
}
