//! The shape of a line: a comment, a command with its arguments, a definition or an expression.

use nom::branch::alt;
use nom::bytes::complete::{tag, tag_no_case, take_till, take_while};
use nom::character::complete::satisfy;
use nom::character::complete::{char, one_of};
use nom::combinator::{not, opt, recognize};
use nom::multi::{many0_count, separated_list1};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::Piece;
use super::names::word;
use super::unicode::is_space;

#[derive(Debug)]
pub enum LineKind<'a> {
    Blank,
    /// The name has no colon. `rest` still has its comment, since a path may hold a `#`.
    Command {
        name: Piece<'a>,
        rest: Piece<'a>,
    },
    Definition {
        name: Piece<'a>,
        parameters: Vec<Piece<'a>>,
        body: Piece<'a>,
    },
    /// `g(2) = 4` or `f'(4) = 5`.
    Given {
        name: Piece<'a>,
        place: Piece<'a>,
        value: Piece<'a>,
    },
    /// A pasted `\lim_{x \to 0}`.
    Limit {
        approach: Piece<'a>,
        body: Piece<'a>,
    },
    /// `d^n/dx^n` of something, where the order is a letter.
    Nth {
        order: Piece<'a>,
        var: Piece<'a>,
        body: Piece<'a>,
    },
    Expression(Piece<'a>),
}

type Parsed<'a, T> = IResult<&'a str, T, ()>;

fn spaces(input: &str) -> Parsed<'_, &str> {
    take_while(is_space).parse(input)
}

/// A name, perhaps as LaTeX spells it.
fn name(input: &str) -> Parsed<'_, &str> {
    let index = opt((char('{'), take_while(char::is_alphanumeric), char('}')));
    recognize((opt(char('\\')), word, index)).parse(input)
}

fn definition_head(input: &str) -> Parsed<'_, (&str, Option<Vec<&str>>)> {
    let parameter = delimited(spaces, preceded(not(tag("\\right")), name), spaces);
    let open = (spaces, opt(tag("\\left")), char('('));
    let close = (opt(tag("\\right")), char(')'));
    let parameters = delimited(open, separated_list1(char(','), parameter), close);
    let sign = alt((tag(":="), tag("="), tag("≔"), tag("\\coloneqq"), tag("\\coloneq")));
    let equals = (spaces, sign, not(char('=')));
    (name, opt(parameters), equals).map(|(name, parameters, _)| (name, parameters)).parse(input)
}

/// The name that starts a call, which may have primes.
fn called_name(input: &str) -> Parsed<'_, &str> {
    let open = (many0_count(one_of("'′’″")), spaces, alt((tag("("), tag("\\left("))));
    (name, open).map(|(name, _)| name).parse(input)
}

pub const ARROWS: &[&str] =
    &["-->", "->", "→", "⟶", "\\to", "\\rightarrow", "\\longrightarrow", "="];

/// The inside of the bracket that starts a text, and what follows it.
fn bracketed(text: &str) -> Option<(&str, &str)> {
    const LONGEST: usize = 1 << 10;
    let mut depth = 0;
    let end = text.bytes().take(LONGEST).position(|byte| {
        depth += i32::from(b"([{".contains(&byte)) - i32::from(b")]}".contains(&byte));
        depth <= 0
    })?;
    (end > 0).then(|| (&text[1..end], &text[end + 1..]))
}

/// An approach such as `x -> 0+` that has no brackets, and what follows it.
fn bare_approach(text: &str) -> Option<(&str, &str)> {
    let (after, _) = (name, spaces).parse(text).ok()?;
    let after =
        ARROWS.iter().find_map(|arrow| after.strip_prefix(arrow))?.trim_start_matches(is_space);
    // A bracket straight after a digit or a side starts the expression.
    let ends = |&(place, next): &(usize, char)| {
        is_space(next)
            || next == ','
            || (next == '(' && place > 1 && after[..place].ends_with(['+', '-']))
            || (next == '(' && after[..place].ends_with(|c: char| c.is_ascii_digit()))
    };
    let (end, _) = after.char_indices().find(ends)?;
    let body = after[end..].trim_start_matches(|c| is_space(c) || c == ',');
    // In `x->0 + 1/x` the sign may be a side or a part of the point.
    let is_clear = !body.starts_with("+ ") && !body.starts_with("- ");
    is_clear.then(|| (text[..text.len() - after.len() + end].trim_end_matches(':'), body))
}

fn limit(piece: Piece<'_>) -> Option<LineKind<'_>> {
    let word = alt((tag_no_case("limit"), tag_no_case("lim")));
    let start = (opt(tag("\\displaystyle")), spaces, opt(char('\\')), word, opt(tag("\\limits")));
    let gap = recognize((spaces, opt(char('_')), spaces, opt(tag("as "))));
    let (rest, (_, gap)) = (start, gap).parse(piece.text).ok()?;
    let (approach, body) = bracketed(rest).or_else(|| {
        bare_approach(rest).filter(|(approach, _)| !gap.is_empty() || !approach.contains('='))
    })?;
    let is_approach =
        ARROWS.iter().any(|arrow| approach.contains(arrow)) && !approach.contains(',');
    let body = piece.part(body);
    is_approach.then(|| LineKind::Limit {
        approach: piece.part(approach),
        body: body.strip_prefix("of ").unwrap_or(body),
    })
}

fn nth(piece: Piece<'_>) -> Option<LineKind<'_>> {
    let letter = || recognize(satisfy(|c| c.is_ascii_alphabetic()));
    let order = || preceded(char('^'), alt((letter(), delimited(char('{'), letter(), char('}')))));
    let opening = (opt(tag("\\frac{")), char('d'), order(), alt((tag("/"), tag("}{"))), char('d'));
    let operator: Parsed<_> = (opening, name, order(), opt(char('}'))).parse(piece.text);
    let (body, ((_, _, above, ..), var, below, _)) = operator.ok()?;
    let is_applied = above == below && body.trim_start().starts_with(|c: char| !"*/+^".contains(c));
    is_applied.then(|| LineKind::Nth {
        order: piece.part(above),
        var: piece.part(var),
        body: piece.part(body),
    })
}

pub fn split_line(piece: Piece<'_>) -> LineKind<'_> {
    let piece = piece.part(piece.text);
    let ends_name = |c| is_space(c) || "#($\\".contains(c);
    let command: Parsed<_> = preceded(char(':'), take_till(ends_name)).parse(piece.text);
    if let Ok((rest, name)) = command {
        return LineKind::Command { name: piece.part(name), rest: piece.part(rest) };
    }
    let mut code = piece.without_comment();
    // An exercise may end in `=` or `= ?`, which after a name would be a definition that lacks its formula.
    if let Some(asked) = code
        .strip_suffix("?")
        .unwrap_or(code)
        .strip_suffix("=")
        .filter(|_| definition_head(code.text).is_err())
    {
        code = asked;
    }
    if code.text.is_empty() {
        return LineKind::Blank;
    } else if let Some(nth) =
        Some(code).filter(|code| code.text.starts_with(['d', '\\'])).and_then(nth)
    {
        return nth;
    } else if !code.text.contains(['=', '_', '>', '→', '⟶', '≔', '\\']) {
        return LineKind::Expression(code);
    }
    let inner = code.unwrapped();
    if let Some(limit) = limit(inner) {
        return limit;
    }
    if let Ok((body, (name, parameters))) = definition_head(inner.text) {
        let parameters = parameters.into_iter().flatten().map(|name| inner.part(name)).collect();
        return LineKind::Definition { name: inner.part(name), parameters, body: inner.part(body) };
    }
    match (called_name(inner.text), inner.sides().as_slice()) {
        (Ok((_, name)), &[place, value]) => {
            LineKind::Given { name: inner.part(name), place, value }
        }
        _ => LineKind::Expression(code),
    }
}
