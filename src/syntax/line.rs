//! The shape of a line: a comment, a command with its arguments, a definition or an expression.

use nom::bytes::complete::{take_till, take_while};
use nom::character::complete::char;
use nom::combinator::{not, opt};
use nom::multi::separated_list1;
use nom::sequence::{delimited, preceded};
use nom::{IResult, Offset, Parser};

use super::unicode::is_space;
use super::words::{spelling, word};
use super::{Span, excerpt};
use crate::notation::GREEK;

/// A part of a line that knows where in the line it is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece<'a> {
    pub text: &'a str,
    start: usize,
}

impl<'a> Piece<'a> {
    pub fn whole(text: &'a str) -> Piece<'a> {
        Piece { text, start: 0 }
    }

    pub fn span(self) -> Span {
        Span { start: self.start, end: self.start + self.text.len() }
    }

    pub fn quote(self, span: Span) -> String {
        excerpt(&self.text[span.start - self.start..span.end - self.start])
    }

    /// The piece for a slice of this piece's text, without the space around it.
    pub fn part(self, text: &'a str) -> Piece<'a> {
        let text = text.trim_start_matches(is_space);
        Piece { text: text.trim_end_matches(is_space), start: self.start + self.text.offset(text) }
    }

    pub fn split_once(self, separator: &str) -> Option<(Piece<'a>, Piece<'a>)> {
        self.text.split_once(separator).map(|(left, right)| (self.part(left), self.part(right)))
    }

    /// The parts between commas that are outside all brackets.
    pub fn arguments(self) -> Vec<Piece<'a>> {
        let mut pieces = Vec::new();
        let (mut depth, mut start, mut escaped) = (0usize, 0, false);
        for (place, byte) in self.text.bytes().enumerate() {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                b',' if depth == 0 && !escaped => {
                    pieces.push(self.part(&self.text[start..place]));
                    start = place + 1;
                }
                _ => {}
            }
            escaped = byte == b'\\';
        }
        if !self.text.is_empty() {
            pieces.push(self.part(&self.text[start..]));
        }
        pieces
    }

    /// The variable that this piece names, also as `θ`, `x₁`, `\theta` or `$x_{1}$`.
    pub fn name(self) -> Option<String> {
        let text = self.text.trim_matches('$');
        let greek = text
            .strip_prefix('\\')
            .filter(|rest| GREEK.iter().any(|(name, _)| rest.starts_with(name)));
        let mut text = greek.unwrap_or(text).to_owned();
        if text.contains("_{") && text.ends_with('}') {
            text = text.replace(['{', '}'], "");
        }
        super::is_name(&text).then(|| spelling(&text))
    }
}

#[derive(Debug)]
pub enum Line<'a> {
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
    Expression(Piece<'a>),
}

impl<'a> Piece<'a> {
    pub fn without_comment(self) -> Piece<'a> {
        self.text.split_once('#').map_or(self, |(code, _)| self.part(code))
    }

    pub fn is_latex(self) -> bool {
        let bytes = self.text.as_bytes();
        bytes.contains(&b'\\')
            || bytes.contains(&b'$')
            || (bytes.contains(&b'{') && self.text.contains("^{"))
    }
}

fn spaces(input: &str) -> IResult<&str, &str, ()> {
    take_while(is_space).parse(input)
}

fn definition_head(input: &str) -> IResult<&str, (&str, Option<Vec<&str>>), ()> {
    let parameter = delimited(spaces, word, spaces);
    let parameters =
        delimited((spaces, char('(')), separated_list1(char(','), parameter), char(')'));
    let equals = (spaces, opt(char(':')), char('='), not(char('=')));
    (word, opt(parameters), equals).map(|(name, parameters, _)| (name, parameters)).parse(input)
}

pub fn split_line(piece: Piece<'_>) -> Line<'_> {
    let piece = piece.part(piece.text);
    let ends_name = |c| is_space(c) || "#($\\".contains(c);
    let command: IResult<_, _, ()> = preceded(char(':'), take_till(ends_name)).parse(piece.text);
    if let Ok((rest, name)) = command {
        return Line::Command { name: piece.part(name), rest: piece.part(rest) };
    }
    let code = piece.without_comment();
    match definition_head(code.text) {
        Ok((body, (name, parameters))) => Line::Definition {
            name: code.part(name),
            parameters: parameters.into_iter().flatten().map(|name| code.part(name)).collect(),
            body: code.part(body),
        },
        Err(_) if code.text.is_empty() => Line::Blank,
        Err(_) => Line::Expression(code),
    }
}
