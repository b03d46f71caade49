//! The lexer for the plain syntax and for maths as people type it.

use nom::branch::alt;
use nom::bytes::complete::{tag, take_while, take_while1};
use nom::character::complete::{char, digit1, one_of, space0};
use nom::combinator::{opt, recognize};
use nom::sequence::preceded;
use nom::{IResult, Parser};

use super::names::{is_letter, is_name_part, spelling, word};
use super::token::{Bracket, Callee, Lexer, Symbol};
use super::unicode::{everyday, is_space, subscript, superscript, vulgar_fraction};
use super::words::{is_reserved, starts_operand};
use super::{Diagnostic, visible};
use crate::kernel::expr::{Func, Id, Limit};
use crate::kernel::number::{Number, Relation};
use crate::kernel::work::limits;

pub type Lexed<'a, T> = IResult<&'a str, T, ()>;

pub const UNEQUAL_ORDERS: &str = "the orders above and below the line must be the same";

pub fn scan(lexer: &mut Lexer) -> Result<(), Diagnostic> {
    lexer.reading.is_informal |= !lexer.rest.is_ascii();
    while let Some(first) = lexer.rest.chars().next() {
        if lexer.working_mark() {
            continue;
        }
        let may_be_operator =
            lexer.rest.strip_prefix('(').unwrap_or(lexer.rest).starts_with(['d', '∂']);
        if may_be_operator && lexer.derivative_operator()? {
            continue;
        }
        if let Some(symbol) = lone_operator(first) {
            let rest = &lexer.rest[1..];
            lexer.emit(symbol, rest);
            continue;
        }
        match is_letter(first).then(|| word(lexer.rest)) {
            Some(Ok((_, typed))) => lexer.word(typed),
            _ => lexer.other(first)?,
        }
    }
    Ok(())
}

/// The ASCII marks that mean the same whatever stands around them.
#[inline]
fn lone_operator(mark: char) -> Option<Symbol> {
    Some(match mark {
        '+' => Symbol::Plus,
        '-' => Symbol::Minus,
        '/' => Symbol::Slash,
        '^' => Symbol::Caret,
        '(' => Symbol::Open(Bracket::Round),
        ')' => Symbol::Close(Bracket::Round),
        _ => return None,
    })
}

pub fn mantissa(input: &str) -> Lexed<'_, &str> {
    // `1..2` is a range, not the number `1.`.
    let point = |input| match char('.').parse(input)? {
        (rest, _) if str::starts_with(rest, '.') => Err(nom::Err::Error(())),
        // At the end of the input, `digit0` loses its place, and `recognize` with it.
        (rest, _) => take_while(|c: char| c.is_ascii_digit()).parse(rest),
    };
    alt((recognize((digit1, opt(point))), recognize((char('.'), digit1)))).parse(input)
}

fn power_of_ten(input: &str) -> Lexed<'_, &str> {
    preceded(one_of("eE"), recognize((opt(one_of("+-−")), digit1))).parse(input)
}

/// The `^2` or `²` of `d^2/dx^2`.
fn order(input: &str) -> Lexed<'_, Option<String>> {
    let raised = take_while1(|c| superscript(c).is_some_and(|digit| digit.is_ascii_digit()))
        .map(|run: &str| run.chars().filter_map(superscript).collect());
    opt(alt((preceded(alt((tag("^"), tag("**"))), digit1).map(str::to_owned), raised))).parse(input)
}

impl<'a> Lexer<'a> {
    /// Reads `d/dx` or `(d/dx)` if an operand follows; otherwise it is a quotient.
    pub fn derivative_operator(&mut self) -> Result<bool, Diagnostic> {
        if self.declared_rate()? {
            return Ok(true);
        }
        let inside = self.rest.strip_prefix('(');
        let start = inside.unwrap_or(self.rest);
        let mut operator =
            (one_of("d∂"), order, space0, char('/'), space0, one_of("d∂"), word, order);
        let flat = (
            one_of("d∂"),
            one_of("23456789"),
            char('/'),
            one_of("d∂"),
            recognize(nom::character::complete::satisfy(is_letter)),
            one_of("23456789"),
        );
        let flat: Lexed<_> = flat
            .map(|(_, above, _, _, name, below)| {
                (Some(above.to_string()), name, Some(below.to_string()))
            })
            .parse(start);
        let raised = operator
            .parse(start)
            .map(|(rest, (_, above, _, _, _, _, name, below))| (rest, (above, name, below)));
        let Ok((rest, (above, name, below))) = raised.or(flat) else {
            return Ok(false);
        };
        // The bracket after a function is the function's own.
        let is_argument = matches!(self.previous(), Some(Symbol::Callee(_)));
        let closed = rest.strip_prefix(')').filter(|_| !is_argument);
        let Some(rest) = (if inside.is_some() { closed } else { Some(rest) }) else {
            return Ok(false);
        };
        let signed = rest.strip_prefix(is_space).map(|rest| rest.trim_start_matches(is_space));
        let signed = signed.and_then(|rest| rest.strip_prefix(['-', '−', '–']));
        let is_applied = starts_operand(rest) || signed.is_some_and(|r| !r.starts_with(is_space));
        if !is_applied || matches!(self.previous(), Some(Symbol::Caret)) || is_reserved(name) {
            return Ok(false);
        }
        let order = self.matching_order(above, below, rest)?;
        let var = self.arena.variable(&spelling(name));
        self.emit(Symbol::Derivative { var, order, is_mixed: false }, rest);
        Ok(true)
    }

    /// Reads `dy/dx` or `∂²f/∂x∂y`, if the name above the line is defined or declared.
    fn declared_rate(&mut self) -> Result<bool, Diagnostic> {
        // `d2y/dx2` is how it comes out when the raised digits are pasted.
        let above = (one_of("d∂"), order, opt(digit1), space0, word, space0, char('/'), space0);
        let Ok((mut rest, (_, raised, flat, _, of, ..))) = { above }.parse(self.rest) else {
            return Ok(false);
        };
        let (of, above) = (spelling(of), raised.or(flat.map(str::to_owned)));
        let is_defined = self.scope.parameters(&of).is_some() && !self.scope.is_saved();
        let is_quotient = self.rest.starts_with('d') && self.scope.is_taken(&format!("d{of}"));
        if (!is_defined || is_quotient) && self.scope.unknown(&of).is_none() {
            return Ok(false);
        }
        let total = self.matching_order(above.clone(), above, rest)?;
        let mut below: Vec<(String, u16)> = Vec::new();
        while below.iter().map(|part| part.1).sum::<u16>() < total.max(1) {
            let Ok((after, (_, _, mut name))) = (space0::<_, ()>, one_of("d∂"), word).parse(rest)
            else {
                break;
            };
            let start = &rest[rest.len() - after.len() - name.len()..];
            if total > 1 {
                // In `dxdy` and `dx2` the variable is one letter.
                let end = name
                    .char_indices()
                    .nth(1)
                    .filter(|&(_, next)| next == 'd' || (flat.is_some() && next.is_ascii_digit()));
                name = &name[..end.map_or(name.len(), |(place, _)| place)];
            }
            let Ok((after, (raised, digits))) = (order, opt(digit1)).parse(&start[name.len()..])
            else {
                break;
            };
            let own = raised.or(digits.map(str::to_owned));
            if is_reserved(name) {
                return Ok(false);
            } else if total == 1 && own.is_some() {
                return Err(self.error(after, "for a power of a derivative, put it in brackets"));
            }
            below.push((spelling(name), self.matching_order(own.clone(), own, after)?));
            rest = after;
        }
        if below.is_empty() {
            return Ok(false);
        } else if below.iter().map(|part| part.1).sum::<u16>() != total {
            return Err(self.error(rest, UNEQUAL_ORDERS));
        }
        let of = self.arena.variable(&of);
        let is_mixed = below.len() > 1;
        if is_mixed {
            self.insert(Symbol::Open(Bracket::Brace), rest);
        }
        for (place, (name, order)) in below.iter().enumerate() {
            let (var, order) = (self.arena.variable(name), *order);
            let is_last = place + 1 == below.len();
            self.insert(
                if is_last {
                    Symbol::Rate { of, var, order }
                } else {
                    Symbol::Derivative { var, order, is_mixed: false }
                },
                rest,
            );
        }
        if is_mixed {
            self.insert(Symbol::Close(Bracket::Brace), rest);
        }
        self.rest = rest;
        Ok(true)
    }

    fn matching_order(
        &self,
        above: Option<String>,
        below: Option<String>,
        rest: &str,
    ) -> Result<u16, Diagnostic> {
        if above != below {
            return Err(self.error(rest, UNEQUAL_ORDERS));
        }
        let order = above.map_or(Some(1), |digits| digits.parse().ok());
        let order = order.filter(|&order| usize::from(order) <= limits::ORDER);
        order.ok_or_else(|| self.error(rest, Limit::Order.to_string()))
    }

    /// The number `digits` times a power of ten.
    pub fn number(&mut self, digits: &str, power: Option<&str>) -> Symbol {
        if let (Ok(whole), None) = (digits.parse(), power) {
            return Symbol::Number(self.arena.integer(whole));
        }
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let value = match fraction {
            "" => Number::from_digits(whole),
            _ => Number::from_digits(&format!("{whole}{fraction}")),
        };
        let mut value = value.unwrap_or(Number::ZERO);
        let mut shift = Number::from(-(fraction.len() as i64));
        if let Some(power) = power {
            let size = Number::from_digits(power.trim_start_matches(['+', '-', '−']));
            let size = size.unwrap_or(Number::ZERO);
            shift = if power.starts_with(['-', '−']) { &shift - &size } else { &shift + &size };
        }
        match shift.to_i64().filter(|n| n.unsigned_abs() as usize <= limits::POWER_DIGITS) {
            Some(0) => {}
            Some(shift) => {
                self.arena.meter.record(shift.unsigned_abs());
                value = &value * &Number::integer(10).pow(shift);
            }
            None => {
                let [value, ten] = [value, Number::integer(10)].map(|n| self.arena.constant(n));
                let exponent = self.arena.literal(&shift, false);
                let scale = self.arena.pow(ten, exponent);
                return Symbol::Number(self.arena.product(&[value, scale]));
            }
        }
        Symbol::Number(if value.is_integer() {
            self.arena.constant(value)
        } else {
            self.arena.decimal(value)
        })
    }

    /// Reads whatever is not a word. The LaTeX lexer falls back on this too.
    pub fn other(&mut self, first: char) -> Result<(), Diagnostic> {
        let mut rest = &self.rest[first.len_utf8()..];
        let is_after_log =
            |lexer: &Self| lexer.previous() == Some(Symbol::Callee(Callee::Func(Func::Log)));
        let symbol = match everyday(first) {
            '%' | '.' | ',' | ';' if self.foreign_mark(first) => return Ok(()),
            '<' | '>' | '!' | '=' | '≤' | '≥' | '≠' | '⩽' | '⩾' if self.relation() => {
                return Ok(());
            }
            mark if let Some(symbol) = lone_operator(mark) => symbol,
            '*' if rest.starts_with('*') => {
                self.reading.is_informal = true;
                rest = &rest[1..];
                Symbol::Caret
            }
            '*' => Symbol::Star,
            '!' => Symbol::Factorial,
            '°' => Symbol::Degree,
            '[' => Symbol::Open(Bracket::Square),
            ']' => Symbol::Close(Bracket::Square),
            '{' => Symbol::Open(Bracket::Brace),
            '}' => Symbol::Close(Bracket::Brace),
            '|' => Symbol::Bar,
            ',' => Symbol::Comma,
            ':' if self.depth > 0 => Symbol::Colon,
            '=' => Symbol::Relation(Relation::Equal),
            '\'' => Symbol::Prime,
            '″' => {
                self.insert(Symbol::Prime, rest);
                Symbol::Prime
            }
            '_' if is_after_log(self) && !self.spaced => Symbol::Subscript,
            '_' if word(rest).is_ok() || rest.starts_with(|c: char| c.is_ascii_digit()) => {
                let after = rest.trim_start_matches(is_name_part);
                let name = format!("_{}", spelling(&rest[..rest.len() - after.len()]));
                if self.scope.parameters(&name).is_none() {
                    return Err(self.error(
                        after,
                        "a name starts with a letter, and the last answer has no such part",
                    ));
                }
                rest = after;
                Symbol::Name(self.arena.variable(&name))
            }
            '_' => Symbol::Name(self.arena.variable("_")),
            'π' => Symbol::Constant(Id::PI),
            '√' => Symbol::Radical(2),
            '∛' => Symbol::Radical(3),
            '∜' => Symbol::Radical(4),
            c if is_space(c) => {
                (self.rest, self.spaced) = (rest, true);
                return Ok(());
            }
            _ if is_after_log(self) && subscript(first).is_some() => {
                self.insert(Symbol::Subscript, rest);
                return self.small_print(subscript);
            }
            _ if superscript(first).is_some() => {
                self.insert(Symbol::Caret, rest);
                return self.small_print(superscript);
            }
            _ => return self.numeral(first),
        };
        self.emit(symbol, rest);
        Ok(())
    }

    fn numeral(&mut self, first: char) -> Result<(), Diagnostic> {
        let after = &self.rest[first.len_utf8()..];
        if let Ok((rest, (digits, power))) = (mantissa, opt(power_of_ten)).parse(self.rest) {
            self.check_length(digits, rest)?;
            if let Some(power) = power {
                self.scientific = Some(self.span_to(rest));
                // `2e+3x` could as well be `2*e + 3*x`.
                self.doubts_scientific |=
                    !power.starts_with(|c: char| c.is_ascii_digit()) && word(rest).is_ok();
            }
            let symbol = self.number(digits, power);
            self.emit(symbol, rest);
        } else if let Some((top, bottom)) = vulgar_fraction(first) {
            let value = self.arena.literal(&Number::ratio(top, bottom), false);
            self.emit(Symbol::Number(value), after);
        } else {
            return Err(self.error(after, unexpected(first)));
        }
        Ok(())
    }

    /// Converting digits takes more than linear time, so it is charged for first.
    pub fn check_length(&mut self, digits: &str, rest: &str) -> Result<(), Diagnostic> {
        let length = digits.len() as u64;
        if length < 32 {
            return Ok(());
        }
        let spent = self.arena.meter.spend(length * length.isqrt() / 32);
        spent.map_err(|_| self.error(rest, Limit::Work.to_string()))
    }

    /// Reads a run of raised or lowered characters as one bracketed group.
    fn small_print(&mut self, level: fn(char) -> Option<char>) -> Result<(), Diagnostic> {
        let rest = self.rest.trim_start_matches(|c| level(c).is_some());
        let text: String = self.rest.chars().map_while(level).collect();
        self.insert(Symbol::Open(Bracket::Raised), rest);
        let mut unread = text.as_str();
        while !unread.is_empty() {
            let (after, piece) = digit1::<_, ()>(unread).unwrap_or((&unread[1..], &unread[..1]));
            self.check_length(piece, rest)?;
            let symbol = match piece.as_bytes()[0] {
                b'+' => Symbol::Plus,
                b'-' => Symbol::Minus,
                b'/' => Symbol::Slash,
                b'(' => Symbol::Open(Bracket::Round),
                b')' => Symbol::Close(Bracket::Round),
                b'0'..=b'9' => self.number(piece, None),
                _ => self.name_symbol(piece),
            };
            self.insert(symbol, rest);
            unread = after;
        }
        self.emit(Symbol::Close(Bracket::Raised), rest);
        Ok(())
    }
}

fn unexpected(c: char) -> String {
    match c {
        '±' => "`±` gives two values; ask about each by itself".to_owned(),
        '%' => "`%` is not an operator; for a percentage, divide by 100".to_owned(),
        '∞' | '→' => "for a limit, write `:limit EXPR, x=inf`".to_owned(),
        '\0' => {
            "this is not UTF-8 text; if it is UTF-16, save it with a byte-order mark".to_owned()
        }
        '∂' => "for a partial derivative write `∂/∂x EXPR`, or define the name, as in `f = x*y`"
            .to_owned(),
        '∫' => "gradus has no integrals".to_owned(),
        '\u{fffd}' => "the line has bytes that are not valid text".to_owned(),
        _ if visible(&c.to_string()) != c.to_string() => {
            format!("unexpected control character U+{:04X}", u32::from(c))
        }
        _ => format!("unexpected character `{c}`"),
    }
}
