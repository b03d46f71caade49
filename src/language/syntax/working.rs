//! What only a line of working has: `±`, `∞` and pending limits.
//!
//! ```text
//! limit = "lim" "[" name "->" sum [ side ] "]" ( term | sum )
//! ```

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case};
use nom::character::complete::{one_of, space0};
use nom::combinator::opt;
use nom::{Input, Parser};

use super::grammar::{Grammar, Parsed, refuse};
use super::line::ARROWS;
use super::names::{spelling, word};
use super::plain::Lexed;
use super::token::{Bracket, Lexer, Symbol, Tokens};
use crate::kernel::expr::{Id, Kind, Side};

const PLUS_MINUS: [&str; 5] = ["±", "+-", "+/-", "\\pm", "+−"];
const INFINITIES: [&str; 5] = ["infinity", "inf", "∞", "\\infty", "oo"];
const SIDES: [(&str, Side); 8] = [
    ("^{+}", Side::Right),
    ("^+", Side::Right),
    ("+", Side::Right),
    ("⁺", Side::Right),
    ("^{-}", Side::Left),
    ("^-", Side::Left),
    ("-", Side::Left),
    ("⁻", Side::Left),
];

impl<'a> Lexer<'a> {
    /// Reads `lim[x->`, in any brackets or in none.
    fn limit_opening(&mut self) -> bool {
        let name =
            (opt(tag("\\")), alt((tag_no_case("limit"), tag_no_case("lim"))), opt(tag("\\limits")));
        let opening: Lexed<_> =
            (name, space0, opt(tag("_")), space0, opt(one_of("[({")), space0, word, space0)
                .parse(self.rest);
        let Ok((rest, (.., bracket, _, letter, _))) = opening else { return false };
        let Some(rest) = ARROWS.iter().find_map(|arrow| rest.strip_prefix(arrow)) else {
            return false;
        };
        let rest = rest.trim_start();
        let mut depth = 0;
        let ends = |&(_, next): &(usize, char)| {
            depth += i32::from("([{".contains(next)) - i32::from(")]}".contains(next));
            depth < 0 || (bracket.is_none() && depth == 0 && next == ' ')
        };
        const LONGEST_POINT: usize = 200;
        let Some((end, _)) = rest.char_indices().take(LONGEST_POINT).find(ends) else {
            return false;
        };
        let typed = rest[..end].trim_end();
        let sided = SIDES.iter().find_map(|&(mark, side)| Some((typed.strip_suffix(mark)?, side)));
        let (point, side) = sided.unwrap_or((typed, Side::Both));
        let var = self.arena.variable(&spelling(letter));
        self.emit(Symbol::Limit(var), rest);
        self.point_end =
            Some(PointEnd { left: rest.len() - point.len(), side, body: &rest[end + 1..] });
        true
    }

    /// Reads a mark that only working has, if one is next.
    #[inline]
    pub fn working_mark(&mut self) -> bool {
        self.reads_working && self.any_working_mark()
    }

    fn any_working_mark(&mut self) -> bool {
        let (text, is_whole) = (self.rest, |rest: &&str| !rest.starts_with(char::is_alphabetic));
        if let Some(PointEnd { side, body, .. }) =
            self.point_end.take_if(|end| end.left >= text.len())
        {
            self.emit(Symbol::Side(side), body);
        } else if let Some(rest) = PLUS_MINUS.iter().find_map(|mark| text.strip_prefix(mark)) {
            self.emit(Symbol::PlusMinus, rest);
        } else if let Some(rest) =
            INFINITIES.iter().find_map(|mark| text.strip_prefix(mark).filter(is_whole))
        {
            self.emit(Symbol::Constant(Id::INFINITY), rest);
        } else {
            return self.point_end.is_none() && self.limit_opening();
        }
        true
    }
}

/// Where the point of a limit ends.
pub struct PointEnd<'a> {
    /// How many bytes are left there.
    left: usize,
    side: Side,
    /// The text after the approach.
    body: &'a str,
}

impl Grammar<'_> {
    /// A limit of all that follows, up to the next limit.
    pub fn limit<'t>(&self, var: Id, input: Tokens<'t>) -> Parsed<'t> {
        let (rest, point) = self.sum(input.take_from(1))?;
        let Symbol::Side(side) = rest.peek(0) else {
            return refuse(rest.first().span(), "expected a limit such as `lim[x->2] x^2`");
        };
        let (rest, mut depth) = (rest.take_from(1), 0);
        let has_another = rest.0.iter().find_map(|token| {
            depth += i32::from(matches!(token.symbol, Symbol::Open(_)))
                - i32::from(matches!(token.symbol, Symbol::Close(_)));
            match token.symbol {
                Symbol::Limit(_) => Some(true),
                Symbol::Relation(_) => Some(false),
                _ => (depth < 0).then_some(false),
            }
        });
        let is_bracketed = matches!(rest.peek(0), Symbol::Open(Bracket::Round | Bracket::Square));
        let (rest, body) = match has_another {
            Some(true) if is_bracketed => self.power(rest)?,
            Some(true) => self.term(rest)?,
            _ => self.sum(rest)?,
        };
        Ok((rest, self.arena().build(Kind::Limit(side), &[body, var, point])))
    }
}
