//! The shape of a line: a comment, a command with its arguments, a definition or an expression.

use super::names::word;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_till, take_until, take_while};
use nom::character::complete::{char, one_of};
use nom::combinator::{not, opt, recognize};
use nom::multi::{many0_count, separated_list1};
use nom::sequence::{delimited, preceded};
use nom::{IResult, Parser};

use super::Piece;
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
    let equals = (spaces, opt(char(':')), char('='), not(char('=')));
    (name, opt(parameters), equals).map(|(name, parameters, _)| (name, parameters)).parse(input)
}

/// The name that starts a call, which may have primes.
fn called_name(input: &str) -> Parsed<'_, &str> {
    let open = (many0_count(one_of("'′’″")), spaces, alt((tag("("), tag("\\left("))));
    (name, open).map(|(name, _)| name).parse(input)
}

fn limit(piece: Piece<'_>) -> Option<LineKind<'_>> {
    let start = (opt(tag("\\displaystyle")), spaces, opt(char('\\')), tag("lim"));
    let opening: Parsed<_> =
        (start, opt(tag("\\limits")), spaces, char('_'), spaces, char('{')).parse(piece.text);
    let (inside, _) = opening.ok()?;
    let mut rest = inside;
    // The subscript ends at the first brace that closes nothing inside it.
    loop {
        let next: Parsed<_> = (take_until("}"), char('}')).parse(rest);
        rest = next.ok()?.0;
        let read = &inside[..inside.len() - rest.len() - 1];
        if read.matches('{').count() == read.matches('}').count() || read.len() > 1 << 10 {
            return Some(LineKind::Limit { approach: piece.part(read), body: piece.part(rest) });
        }
    }
}

pub fn split_line(piece: Piece<'_>) -> LineKind<'_> {
    let piece = piece.part(piece.text);
    let ends_name = |c| is_space(c) || "#($\\".contains(c);
    let command: Parsed<_> = preceded(char(':'), take_till(ends_name)).parse(piece.text);
    if let Ok((rest, name)) = command {
        return LineKind::Command { name: piece.part(name), rest: piece.part(rest) };
    }
    let code = piece.without_comment();
    if code.text.is_empty() {
        return LineKind::Blank;
    } else if !code.text.contains(['=', '_']) {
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
