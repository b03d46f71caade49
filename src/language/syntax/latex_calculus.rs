//! LaTeX's derivatives, which look like fractions, and its `cases` environment.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::character::complete::{alpha1, char, digit1, space0};
use nom::combinator::{opt, recognize};
use nom::multi::many1;
use nom::sequence::preceded;

use super::latex::{braced, variable};
use super::plain::Lexed;
use super::token::{Bracket, Callee, Lexer, Symbol};
use super::{Diagnostic, excerpt};
use crate::kernel::expr::Limit;
use crate::kernel::work::limits;

/// One `dx^2` below the bar.
struct Differential {
    var: String,
    order: usize,
}

fn letter_d(input: &str) -> Lexed<'_, ()> {
    let font = alt((tag("\\mathrm"), tag("\\text"), tag("\\operatorname")));
    let upright = recognize((font, alt((braced(char('d')), preceded(space0, char('d'))))));
    (alt((upright, tag("\\partial"), tag("d"))), space0, opt(tag("\\,"))).map(drop).parse(input)
}

fn order(input: &str) -> Lexed<'_, usize> {
    let raised = opt(preceded((char('^'), space0), alt((braced(digit1), digit1))));
    (raised, space0)
        .map(|(digits, _)| digits.map_or(1, |digits: &str| digits.parse().unwrap_or(usize::MAX)))
        .parse(input)
}

fn differentials(input: &str) -> Lexed<'_, Vec<Differential>> {
    let one = (letter_d, variable, space0, order, opt((tag("\\,"), space0)));
    braced(many1(one.map(|((), var, _, order, _)| Differential { var, order }))).parse(input)
}

/// The text from the brace that closes the group in which `inside` starts.
fn group_end(inside: &str) -> Option<&str> {
    // A longer search from each of many nested fractions would take quadratic time.
    const LONGEST: usize = 1 << 12;
    let mut depth = 0usize;
    let closes = |byte: u8| {
        depth =
            depth.wrapping_add(usize::from(byte == b'{')).wrapping_sub(usize::from(byte == b'}'));
        depth == usize::MAX
    };
    inside.bytes().take(LONGEST).position(closes).map(|place| &inside[place..])
}

impl<'a> Lexer<'a> {
    /// Reads what follows `\frac` as a derivative, if it is one.
    pub fn fraction_as_derivative(&mut self, groups: &'a str) -> Result<bool, Diagnostic> {
        let opening = (space0, char('{'), space0, letter_d, order).map(|(.., order)| order);
        let (body, above, end) =
            match ({ opening }.parse(groups), groups.trim_start().strip_prefix('d')) {
                (Ok((body, above)), _) if let Some(end) = group_end(body) => {
                    (&body[..body.len() - end.len()], above, end)
                }
                (_, Some(rest)) => ("", 1, rest),
                _ => return Ok(false),
            };
        let Ok((mut rest, below)) = differentials(end.strip_prefix('}').unwrap_or(end)) else {
            return Ok(false);
        };
        let lone = (variable, space0).parse(body).ok().filter(|(rest, _)| rest.is_empty());
        if let Some((_, (name, _))) = lone.filter(|(_, (name, _))| !self.scope.is_taken(name)) {
            let note = super::ambiguity::undeclared_rate(&name, &below[0].var);
            if groups[..groups.len() - rest.len()].contains("\\partial") {
                return Err(
                    self.error(rest, note.replace(" is read as a quotient", " is not known"))
                );
            }
            self.reading.note(note);
            return Ok(false);
        }
        let total = below.iter().fold(0, |total: usize, part| total.saturating_add(part.order));
        if total > limits::ORDER {
            return Err(self.error(rest, Limit::Order.to_string()));
        } else if total != above {
            return Err(self.error(rest, "the orders above and below the line must be the same"));
        }
        // Wikipedia puts the operator in a group of its own.
        if let Some(after) = rest.trim_start().strip_prefix('}').filter(|_| body.is_empty())
            && self.retract(Symbol::Open(Bracket::Brace))
        {
            rest = after;
        }
        if !body.is_empty() {
            self.insert(Symbol::Open(Bracket::Brace), rest);
        }
        for (place, part) in below.iter().enumerate() {
            let (var, is_mixed) = (self.arena.variable(&part.var), place + 1 < below.len());
            self.insert(Symbol::Derivative { var, order: part.order as u16, is_mixed }, rest);
        }
        if body.is_empty() {
            self.rest = rest;
        } else {
            // What is above the bar is read next, and its closing brace skips what is below.
            self.skips.push((end.len(), rest));
            self.rest = &groups[groups.len() - end.len() - body.len()..];
        }
        Ok(true)
    }

    /// Reads `\begin{cases}` or `\end{cases}`.
    pub fn environment(&mut self, command: &str, rest: &'a str) -> Result<(), Diagnostic> {
        let Ok((rest, "cases" | "dcases")) = braced(alpha1).parse(rest) else {
            let message = format!("`\\{}` is supported only for `cases`", excerpt(command));
            return Err(self.error(rest, message));
        };
        if command == "begin" {
            self.open_cases();
            self.insert(Symbol::Callee(Callee::Cases), rest);
            self.emit(Symbol::Open(Bracket::Round), rest);
        } else {
            self.emit(Symbol::Close(Bracket::Round), rest);
        }
        Ok(())
    }

    /// Reads the `&`, the `\\` or the words between the cells of a `cases`, if one is next.
    pub fn cases_layout(&mut self) -> bool {
        let font = alt((tag("\\textrm"), tag("\\text"), tag("\\mathrm"), tag("\\mbox")));
        let words: Lexed<_> =
            preceded(font, braced((alpha1, opt(alt((char('.'), char(','))))))).parse(self.rest);
        let (symbol, rest) = match (words, self.rest.as_bytes()) {
            (Ok((rest, ("if" | "for" | "when", _))), _) => (Symbol::If, rest),
            (Ok((rest, ("otherwise" | "else", _))), _) => (Symbol::Otherwise, rest),
            (Ok((rest, ("and", _))), _) => (Symbol::And, rest),
            (_, [b'&', ..]) => (Symbol::If, &self.rest[1..]),
            (_, [b'\\', b'\\', ..]) => (Symbol::Comma, &self.rest[2..]),
            (_, [b'.', after @ ..]) if !after.first().is_some_and(u8::is_ascii_digit) => {
                self.rest = &self.rest[1..];
                return true;
            }
            _ => return false,
        };
        // A cell may end in a comma, and `&` may be followed by the word that it stands for.
        self.retract(Symbol::If);
        self.retract(Symbol::Comma);
        self.emit(symbol, rest);
        true
    }
}
