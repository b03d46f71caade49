//! The lexer for pasted LaTeX. It gives the same tokens as the plain lexer, and a few more.

use nom::Parser;
use nom::branch::alt;
use nom::bytes::complete::{tag, take_while1};
use nom::character::complete::{alpha1, anychar, char, digit1, satisfy, space0};
use nom::combinator::{opt, recognize};
use nom::multi::fold_many1;
use nom::sequence::{delimited, preceded};

use super::plain::{Lexed, mantissa};
use super::token::{Bracket, Lexer, Symbol};
use super::unicode::everyday;
use super::words::{callee, is_letter, is_name, is_reserved, spelling};
use super::{Diagnostic, excerpt};
use crate::expr::{Func, Id};
use crate::notation::GREEK;

#[rustfmt::skip]
const SPACING: &[&str] = &[
    ",", ";", ":", "!", ">", " ", "(", ")", "[", "]", "quad", "qquad", "space", "thinspace",
    "enspace", "displaystyle", "textstyle", "limits", "nolimits",
];
const FONTS: &[&str] = &["operatorname", "mathrm", "mathit", "mathbf", "text", "textrm", "mathop"];

fn command(input: &str) -> Lexed<'_, &str> {
    preceded(char('\\'), alt((alpha1, recognize(anychar)))).parse(input)
}

fn braced<'a, T>(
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
    preceded(char('_'), alt((braced(name_text), single, spelled))).parse(input)
}

/// A letter, Greek or in a font, with its subscript.
fn variable(input: &str) -> Lexed<'_, String> {
    let stem = alt((
        satisfy(is_letter).map(|letter| everyday(letter).to_string()),
        greek.map(|(spelled, _)| (*spelled).to_owned()),
        preceded(tag("\\mathit"), braced(name_text)),
    ));
    (stem, opt(subscript)).map(|(stem, index)| subscripted(stem, index)).parse(input)
}

fn subscripted(stem: String, index: Option<String>) -> String {
    index.map_or(stem.clone(), |index| format!("{stem}_{index}"))
}

/// The two groups of `\frac{d}{dx}`: the order above, the variable, the order below.
fn derivative_groups(input: &str) -> Lexed<'_, (Option<&str>, String, Option<&str>)> {
    let d = || {
        let spellings = ["\\mathrm{d}", "\\mathrm d", "\\text{d}", "\\partial", "d"];
        (alt(spellings.map(tag)), space0)
    };
    let order = || opt(preceded(char('^'), alt((braced(digit1), digit1))));
    let above = alt((braced(preceded(d(), order())), (space0, char('d')).map(|_| None)));
    let below = braced(preceded(d(), (variable, order())));
    (above, below).map(|(above, (name, below))| (above, name, below)).parse(input)
}

/// A command that still waits for arguments, which are single characters unless braced.
struct Waiting {
    depth: usize,
    arguments: u8,
}

pub fn scan(lexer: &mut Lexer) -> Result<(), Diagnostic> {
    lexer.reading.is_informal = true;
    let mut waiting: Vec<Waiting> = Vec::new();
    let mut depth = 0;
    while let Some(first) = lexer.rest.chars().next() {
        let before = lexer.count();
        let is_argument = waiting.last().is_some_and(|command| command.depth == depth);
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
            Symbol::Open(_) => depth += 1,
            Symbol::Close(Bracket::Raised) => {}
            Symbol::Close(_) => depth = usize::saturating_sub(depth, 1),
            Symbol::TexFraction => waiting.push(Waiting { depth, arguments: 2 }),
            Symbol::TexRoot => waiting.push(Waiting { depth, arguments: 1 }),
            _ => {}
        }
    }
    Ok(())
}

impl<'a> Lexer<'a> {
    fn latex_token(&mut self, first: char, is_argument: bool) -> Result<(), Diagnostic> {
        let after = &self.rest[first.len_utf8()..];
        if matches!(first, '$' | '~') {
            (self.rest, self.spaced) = (after, true);
        } else if let Ok((rest, name)) = command(self.rest) {
            self.latex_command(name, rest)?;
        } else if is_argument && first.is_ascii_digit() {
            let digit = self.number(&self.rest[..1], None);
            self.emit(digit, after);
        } else if let Ok((rest, digits)) = mantissa(self.rest) {
            self.check_length(digits, rest)?;
            if digits.len() > 1 && self.previous() == Some(Symbol::Caret) {
                let digits = excerpt(digits);
                self.reading.note(format!(
                    "`^{digits}` is read as `^{{{digits}}}`, though LaTeX would raise one digit"
                ));
            }
            let number = self.number(digits, None);
            self.emit(number, rest);
        } else if first == 'd' && self.derivative_operator()? {
            // The operator has been read.
        } else if is_letter(first) {
            let end = self.whole_prefix(self.rest, false).filter(|_| !is_argument);
            let (name, rest) = self.rest.split_at(end.unwrap_or(first.len_utf8()));
            self.latex_name(spelling(name), rest);
        } else {
            self.other(first)?;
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
            "frac" | "dfrac" | "tfrac" | "cfrac" => match derivative_groups(rest) {
                Ok((rest, (above, name, below))) => {
                    return self.derivative(&name, above, below, rest);
                }
                Err(_) => Symbol::TexFraction,
            },
            "sqrt" => Symbol::TexRoot,
            "cdot" | "times" | "ast" => Symbol::Star,
            "div" => Symbol::Slash,
            "{" | "lbrace" => Symbol::Open(Bracket::Round),
            "}" | "rbrace" => Symbol::Close(Bracket::Round),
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
                && self.scope.binding(&name).is_none() =>
            {
                let problem = self.error(rest, format!("unknown function `{}`", excerpt(&name)));
                return Err(problem.suggesting(&name, Func::ALL.iter().map(|func| func.name())));
            }
            _ => self.latex_name(name, rest),
        }
        Ok(())
    }
}
