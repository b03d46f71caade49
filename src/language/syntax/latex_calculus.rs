//! LaTeX's derivatives, which look like fractions, and its `cases` environment.

use super::plain::UNEQUAL_ORDERS;
use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::tag;
use nom::bytes::complete::take_until;
use nom::character::complete::{alpha1, char, digit1, space0};
use nom::combinator::peek;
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
    (alt((upright, tag("\\partial"), tag("\\differentialD"), tag("d"))), space0, opt(tag("\\,")))
        .map(drop)
        .parse(input)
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

/// One word in a text font.
fn text_word(input: &str) -> Lexed<'_, &str> {
    let font = alt((tag("\\textrm"), tag("\\text"), tag("\\mathrm"), tag("\\mbox")));
    preceded(font, braced((alpha1, opt(alt((char('.'), char(',')))))).map(|(word, _)| word))
        .parse(input)
}

fn is_alignment(after: &str) -> bool {
    ["=", "<", ">", "\\le ", "\\leq", "\\ge", "\\ne"]
        .iter()
        .any(|sign| after.trim_start().starts_with(sign))
}

/// The text after the `[4pt]` that may follow the end of a row.
fn after_row_gap(input: &str) -> &str {
    let gap: Lexed<_> = (char('['), take_until("]"), char(']')).parse(input);
    let is_length = |inside: &str| {
        let unit =
            inside.trim().trim_start_matches(|c: char| c.is_ascii_digit() || "-. ".contains(c));
        ["pt", "em", "ex", "mm", "cm", "in", "mu", "px"].contains(&unit)
    };
    gap.ok().filter(|(_, (_, inside, _))| is_length(inside)).map_or(input, |(rest, _)| rest)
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
            return Err(self.error(rest, UNEQUAL_ORDERS));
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
        let Ok((rest, "cases" | "dcases" | "aligned" | "array" | "gathered")) =
            braced(alpha1).parse(rest)
        else {
            let message = format!("`\\{}` is supported only for `cases`", excerpt(command));
            return Err(self.error(rest, message));
        };
        if command == "begin" {
            // An array's columns.
            let is_array = self.rest[..self.rest.len() - rest.len()].contains("array");
            let rest =
                braced(alpha1).parse(rest).ok().filter(|_| is_array).map_or(rest, |(rest, _)| rest);
            self.open_cases();
            self.insert(Symbol::Callee(Callee::Cases), rest);
            self.emit(Symbol::Open(Bracket::Round), rest);
        } else {
            self.emit(Symbol::Close(Bracket::Round), rest);
        }
        Ok(())
    }

    /// Skips the brace that is put before an array of rows, or the blank one after it.
    pub fn braced_rows(&mut self) -> bool {
        let opening = (
            tag("\\left"),
            space0,
            alt((tag("\\{"), tag("\\lbrace"))),
            space0,
            peek(tag("\\begin")),
        );
        let Ok((rest, _)) = alt((recognize(opening), tag::<_, _, ()>("\\right.")))
            .parse(self.rest)
            .map(|(rest, _)| (rest, ()))
        else {
            return false;
        };
        let is_of_rows = !self.rest.starts_with("\\right") || self.piece.text.contains("\\end");
        if is_of_rows {
            self.rest = rest;
        }
        is_of_rows
    }

    /// Reads `\text{ or }` or `\text{ and }`.
    pub fn joining_word(&mut self) -> bool {
        let (symbol, rest) = match text_word(self.rest) {
            Ok((rest, "or")) if self.is_in_cases() || self.reads_statement => (Symbol::Or, rest),
            Ok((rest, "and")) if self.is_in_cases() || self.reads_statement => (Symbol::And, rest),
            _ => return false,
        };
        self.emit(symbol, rest);
        true
    }

    /// Reads the `&`, the `\\` or the words between the cells of a `cases`, if one is next.
    pub fn cases_layout(&mut self) -> bool {
        let (symbol, rest) = match (text_word(self.rest), self.rest.as_bytes()) {
            (Ok((rest, "if" | "for" | "when")), _) => (Symbol::If, rest),
            (Ok((rest, "otherwise" | "else" | "elsewhere")), _) => (Symbol::Otherwise, rest),
            // In a system, `&` only lines up the signs.
            (_, [b'&', ..])
                if is_alignment(&self.rest[1..])
                    || matches!(self.previous(), Some(Symbol::Relation(_))) =>
            {
                self.rest = &self.rest[1..];
                return true;
            }
            (_, [b'&', ..]) => (Symbol::If, &self.rest[1..]),
            (_, [b'\\', b'\\', ..]) => (Symbol::Comma, after_row_gap(&self.rest[2..])),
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
