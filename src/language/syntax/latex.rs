//! The lexer for pasted LaTeX. It gives the same tokens as the plain lexer, and a few more.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{alpha1, anychar, char, digit1, satisfy, space0};
use nom::combinator::not;
use nom::combinator::{opt, recognize};
use nom::multi::fold_many1;
use nom::sequence::terminated;
use nom::sequence::{delimited, preceded};

use super::names::{is_letter, is_name, spelling};
use super::plain::{Lexed, mantissa};
use super::token::{Bracket, Callee, Lexer, Symbol};
use super::unicode::everyday;
use super::words::{callee, is_reserved};
use super::{Diagnostic, excerpt};
use crate::kernel::expr::{Func, Id};
use crate::kernel::number::Relation;
use crate::language::notation::GREEK;

#[rustfmt::skip]
const SPACING: &[&str] = &[
    ",", ";", ":", "!", ">", " ", "(", ")", "[", "]", "quad", "qquad", "space", "thinspace",
    "enspace", "displaystyle", "textstyle", "limits", "nolimits",
];
const FONTS: &[&str] = &["operatorname", "mathrm", "mathit", "mathbf", "text", "textrm", "mathop"];

fn command(input: &str) -> Lexed<'_, &str> {
    preceded(char('\\'), alt((alpha1, recognize(anychar)))).parse(input)
}

pub fn braced<'a, T>(
    inside: impl Parser<&'a str, Output = T, Error = ()>,
) -> impl Parser<&'a str, Output = T, Error = ()> {
    delimited((space0, char('{'), space0), inside, (space0, char('}')))
}

fn greek(input: &str) -> Lexed<'_, &'static (&'static str, char)> {
    command.map_opt(|name| GREEK.iter().find(|(spelled, _)| *spelled == name)).parse(input)
}

/// The text of a subscript, or of a name in a font.
fn name_text(input: &str) -> Lexed<'_, String> {
    let letters = || take_while1(|c: char| is_letter(c) || c.is_ascii_digit());
    let font = command.map_opt(|name| FONTS.contains(&name).then_some(()));
    let part = alt((
        letters().map(spelling),
        tag("\\_").map(|_| "_".to_owned()),
        braced(greek).map(|(_, letter)| letter.to_string()),
        greek.map(|(spelled, _)| (*spelled).to_owned()),
        preceded(font, braced(letters())).map(spelling),
    ));
    fold_many1(part, String::new, |name, part| name + &part).parse(input)
}

fn subscript(input: &str) -> Lexed<'_, String> {
    let single = alt((digit1, recognize(satisfy(is_letter)))).map(spelling);
    let spelled = greek.map(|(spelled, _)| (*spelled).to_owned());
    preceded((space0, char('_'), space0), alt((braced(name_text), single, spelled))).parse(input)
}

/// A letter, Greek or in a font, with its subscript.
pub fn variable(input: &str) -> Lexed<'_, String> {
    let stem = alt((
        satisfy(is_letter).map(|letter| everyday(letter).to_string()),
        greek.map(|(spelled, _)| (*spelled).to_owned()),
        preceded(tag("\\mathit"), braced(name_text)),
    ));
    (stem, opt(subscript)).map(|(stem, index)| subscripted(stem, index)).parse(input)
}

/// `\Delta x`, which is one variable.
fn increment(input: &str) -> Lexed<'_, String> {
    let delta = alt((terminated(tag("\\Delta"), not(alpha1)), tag("Δ")));
    preceded((delta, space0), alt((braced(variable), variable)))
        .map(|name| format!("Δ{name}"))
        .parse(input)
}

fn subscripted(stem: String, index: Option<String>) -> String {
    index.map_or(stem.clone(), |index| format!("{stem}_{index}"))
}

/// How many primes come next.
fn primes(input: &str) -> Lexed<'_, usize> {
    let mark = || {
        terminated(
            alt((
                tag("\\prime").map(|_| 1),
                tag("\\doubleprime").map(|_| 2),
                tag("\\tripleprime").map(|_| 3),
            )),
            space0,
        )
    };
    let several =
        fold_many1(alt((mark(), char('\'').map(|_| 1))), || 0, |count, more| count + more);
    alt((preceded(char('^'), alt((braced(several), mark()))), mark())).parse(input)
}

/// A bracket in a group of its own, as in Wikipedia's `{\bigl (}`.
fn lone_bracket(input: &str) -> Lexed<'_, Symbol> {
    let size = command.map_opt(|name| name.to_ascii_lowercase().starts_with("big").then_some(()));
    let bracket = alt((
        char('(').map(|_| Symbol::Open(Bracket::Round)),
        char(')').map(|_| Symbol::Close(Bracket::Round)),
        char('[').map(|_| Symbol::Open(Bracket::Square)),
        char(']').map(|_| Symbol::Close(Bracket::Square)),
        char('|').map(|_| Symbol::Bar),
    ));
    delimited((char('{'), space0, size, space0), bracket, (space0, char('}'))).parse(input)
}

/// A command that still waits for arguments, which are single characters unless braced.
struct Waiting {
    depth: usize,
    arguments: u8,
}

pub fn scan(lexer: &mut Lexer) -> Result<(), Diagnostic> {
    lexer.reading.is_informal = true;
    let mut waiting: Vec<Waiting> = Vec::new();
    while let Some(first) = lexer.rest.chars().next() {
        if lexer.working_mark() {
            continue;
        }
        let before = lexer.count();
        let is_argument = waiting.last().is_some_and(|command| command.depth == lexer.depth);
        lexer.latex_token(first, is_argument)?;
        let Some(symbol) = lexer.previous().filter(|_| lexer.count() > before) else { continue };
        if is_argument
            && symbol != Symbol::Open(Bracket::Square)
            && let Some(command) = waiting.last_mut()
        {
            command.arguments -= 1;
            waiting.pop_if(|command| command.arguments == 0);
        }
        match symbol {
            Symbol::TexFraction => waiting.push(Waiting { depth: lexer.depth, arguments: 2 }),
            Symbol::TexRoot => waiting.push(Waiting { depth: lexer.depth, arguments: 1 }),
            // Nobody who writes `\log_10` means the base 1.
            Symbol::Subscript if !lexer.rest.trim_start().starts_with("10") => {
                waiting.push(Waiting { depth: lexer.depth, arguments: 1 })
            }
            _ => {}
        }
    }
    Ok(())
}

impl<'a> Lexer<'a> {
    fn latex_token(&mut self, first: char, is_argument: bool) -> Result<(), Diagnostic> {
        let after = &self.rest[first.len_utf8()..];
        if let Some((_, rest)) = self.skips.pop_if(|(left, _)| *left == self.rest.len()) {
            self.emit(Symbol::Close(Bracket::Brace), rest);
        } else if self.joining_word()
            || self.braced_rows()
            || (self.is_in_cases() && self.cases_layout())
        {
            // The layout has been read.
        } else if let Ok((rest, count)) = primes(self.rest) {
            (0..count).for_each(|_| self.insert(Symbol::Prime, rest));
            self.rest = rest;
        } else if let Ok((rest, name)) = increment(self.rest) {
            let symbol = self.name_symbol(&name);
            self.emit(symbol, rest);
        } else if first == '_' {
            self.underscore(after)?;
        } else if let Ok((rest, symbol)) = lone_bracket(self.rest) {
            self.emit(symbol, rest);
        } else if matches!(first, '$' | '~') {
            (self.rest, self.spaced) = (after, true);
        } else if let Ok((rest, name)) = command(self.rest) {
            self.latex_command(name, rest)?;
        } else if is_argument && first.is_ascii_digit() {
            let digit = self.number(&self.rest[..1], None);
            self.emit(digit, after);
        } else if let Ok((rest, digits)) = mantissa(self.rest) {
            self.check_length(digits, rest)?;
            let (digits, rest) = self
                .bare_exponent(digits)
                .map_or((digits, rest), |length| self.rest.split_at(length));
            let number = self.number(digits, None);
            self.emit(number, rest);
        } else if (first == 'd' && self.derivative_operator()?)
            || (is_letter(first) && self.keyword())
        {
            // The operator or the word has been read.
        } else if is_letter(first) {
            let end = self.whole_prefix(self.rest, false).filter(|_| !is_argument);
            let (name, rest) = self.rest.split_at(end.unwrap_or(first.len_utf8()));
            self.latex_name(spelling(name), rest);
        } else {
            self.other(first)?;
        }
        Ok(())
    }

    /// The length of an exponent with no braces. LaTeX raises one digit, but no editor writes
    /// `x^10` for `x^1*0`, so there a person means them all.
    fn bare_exponent(&mut self, digits: &str) -> Option<usize> {
        if digits.len() < 2 || self.previous() != Some(Symbol::Caret) {
            return None;
        }
        let (shown, is_whole) = (
            excerpt(digits),
            matches!(digits.as_bytes(), [b'0' | b'1' | b'.', ..] | [_, b'0' | b'.', ..]),
        );
        if is_whole {
            self.reading.note(format!(
                "`^{shown}` is read as `^{{{shown}}}`, though LaTeX would raise one digit"
            ));
        } else if !matches!(self.before_previous(), Some(Symbol::Callee(_))) {
            self.reading.note(format!(
                "as in LaTeX, `^{shown}` raises one digit; for all of them write `^{{{shown}}}`"
            ));
        }
        (!is_whole).then_some(1)
    }

    /// Reads a `_` that no name has taken: a logarithm's base, or the last answer.
    fn underscore(&mut self, after: &'a str) -> Result<(), Diagnostic> {
        let follows_operand = matches!(
            self.previous(),
            Some(Symbol::Name(_) | Symbol::Constant(_) | Symbol::Close(_) | Symbol::Callee(_))
        );
        let has_script =
            after.trim_start().starts_with(|c: char| c.is_alphanumeric() || "{\\".contains(c));
        if self.previous() == Some(Symbol::Callee(Callee::Func(Func::Log))) {
            if after.starts_with(|c: char| c.is_ascii_digit())
                && after[1..].starts_with(|c: char| c.is_ascii_digit())
                && !after.starts_with("10")
            {
                self.reading
                    .note("as in LaTeX, the base is one digit; for more, write `\\log_{16}`");
            }
            self.emit(Symbol::Subscript, after);
        } else if after.trim_start().starts_with('{') || (follows_operand && has_script) {
            return Err(self
                .error(after, "a subscript belongs to a name, and holds only letters and digits"));
        } else {
            self.other('_')?;
        }
        Ok(())
    }

    fn latex_name(&mut self, stem: String, rest: &'a str) {
        let (rest, index) = match subscript(rest) {
            Ok((rest, index)) if !is_reserved(&stem) => (rest, Some(index)),
            _ => (rest, None),
        };
        let symbol = self.name_symbol(&subscripted(stem, index));
        self.emit(symbol, rest);
    }

    fn latex_command(&mut self, name: &str, rest: &'a str) -> Result<(), Diagnostic> {
        let size = name.trim_end_matches(['l', 'r']).to_ascii_lowercase();
        let symbol = match name {
            "frac" | "dfrac" | "tfrac" | "cfrac" => match self.fraction_as_derivative(rest)? {
                true => return Ok(()),
                false => Symbol::TexFraction,
            },
            "begin" | "end" => return self.environment(name, rest),
            "le" | "leq" | "leqslant" => Symbol::Relation(Relation::AtMost),
            "ge" | "geq" | "geqslant" => Symbol::Relation(Relation::AtLeast),
            "ne" | "neq" => Symbol::Relation(Relation::NotEqual),
            "lt" => Symbol::Relation(Relation::Below),
            "gt" => Symbol::Relation(Relation::Above),
            "lfloor" | "lceil" => {
                self.insert(
                    Symbol::Callee(Callee::Func(if name == "lfloor" {
                        Func::Floor
                    } else {
                        Func::Ceil
                    })),
                    rest,
                );
                Symbol::Open(Bracket::Round)
            }
            "rfloor" | "rceil" => Symbol::Close(Bracket::Round),
            _ if let Some(func) = Func::unreserved(name) => Symbol::Callee(Callee::Func(func)),
            "lim" | "infty" | "to" => {
                return Err(self.error(rest, "a limit is a line of its own, or `:limit EXPR, x=0`"));
            }
            "sqrt" => Symbol::TexRoot,
            "exponentialE" => Symbol::Constant(Id::E),
            "lor" | "vee" => Symbol::Or,
            "land" | "wedge" => Symbol::And,
            "colon" => Symbol::Colon,
            "lparen" => Symbol::Open(Bracket::Round),
            "rparen" => Symbol::Close(Bracket::Round),
            "differentialD" => {
                return Err(self
                    .error(rest, "a differential belongs in a derivative, as in `\\frac{d}{dx}`"));
            }
            "placeholder" => {
                return Err(self.error(rest, "a box of the formula has been left empty"));
            }
            "int" => {
                return Err(self.error(rest, "`\\int` is not supported: gradus has no integrals"));
            }
            "cdot" | "times" | "ast" => Symbol::Star,
            "div" => Symbol::Slash,
            "{" | "lbrace" => Symbol::Open(Bracket::Curly),
            "}" | "rbrace" => Symbol::Close(Bracket::Curly),
            "lbrack" => Symbol::Open(Bracket::Square),
            "rbrack" => Symbol::Close(Bracket::Square),
            "lvert" => Symbol::Open(Bracket::Bar),
            "rvert" => Symbol::Close(Bracket::Bar),
            "vert" | "mid" => Symbol::Bar,
            _ if size == "big"
                || size == "bigg"
                || ["left", "right", "mleft", "mright"].contains(&name) =>
            {
                self.sized(name, rest);
                return Ok(());
            }
            _ if SPACING.contains(&name) => {
                (self.rest, self.spaced) = (rest, true);
                return Ok(());
            }
            _ if FONTS.contains(&name) => return self.font(name, rest),
            _ if is_reserved(name) || greek(self.rest).is_ok() => {
                self.latex_name(name.to_owned(), rest);
                return Ok(());
            }
            _ => {
                let message = format!("the LaTeX command `\\{}` is not supported", excerpt(name));
                let known = Func::ALL.iter().map(|func| func.name()).chain(["frac", "cdot"]);
                return Err(self.error(rest, message).suggesting(name, known));
            }
        };
        self.emit(symbol, rest);
        Ok(())
    }

    /// Skips a size such as `\left` or `\Bigr`, but keeps what it says about a bar after it.
    fn sized(&mut self, name: &str, rest: &'a str) {
        let opens = name.ends_with("left") || name.ends_with('l');
        let closes = name.ends_with("right") || name.ends_with('r');
        let bar: Lexed<_> = preceded(space0, alt((tag("|"), tag("\\vert")))).parse(rest);
        match bar {
            Ok((rest, _)) if opens => self.emit(Symbol::Open(Bracket::Bar), rest),
            Ok((rest, _)) if closes => self.emit(Symbol::Close(Bracket::Bar), rest),
            _ => self.rest = rest.trim_start(),
        }
    }

    fn font(&mut self, font: &str, rest: &'a str) -> Result<(), Diagnostic> {
        let single = preceded(space0, satisfy(is_letter)).map(String::from);
        let parsed = alt((braced(name_text), single)).parse(rest);
        let Some((rest, name)) = parsed.ok().filter(|(_, name)| is_name(name)) else {
            return Err(self.error(rest, format!("`\\{font}` needs a name in braces")));
        };
        match name.as_str() {
            "e" if font != "mathit" => self.emit(Symbol::Constant(Id::E), rest),
            "sgn" => self.latex_name("sign".to_owned(), rest),
            _ if font == "operatorname"
                && callee(&name).is_none()
                && !self.scope.is_taken(&name) =>
            {
                let problem = self.error(rest, format!("unknown function `{}`", excerpt(&name)));
                return Err(problem.suggesting(&name, Func::ALL.iter().map(|func| func.name())));
            }
            _ => self.latex_name(name, rest),
        }
        Ok(())
    }
}
