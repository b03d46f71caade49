//! Notes on input that could be read in two ways. Each shows the reading taken and the other.

use nom::Input;

use super::Span;
use super::calls::Built;
use super::grammar::{Grammar, refuse};
use super::token::{Bracket, Symbol, Token, Tokens};
use crate::kernel::expr::Id;

/// The note on a `dy/dx` whose `y` has not been declared.
pub fn undeclared_rate(y: &str, x: &str) -> String {
    let [y, x] = [y, x].map(super::excerpt);
    format!(
        "`d{y}/d{x}` is read as a quotient; to make `{y}` depend on `{x}`, declare \
         `:unknown {y}({x})`, or use `:implicit`"
    )
}

impl Grammar<'_> {
    /// Notes on `1/2x`, `e^2x` and `2\frac12`, where the factor from `input` to `rest` follows the
    /// operator and factor that begin at `latest`.
    pub fn note_side_by_side(&self, latest: Tokens, input: Tokens, rest: Tokens) {
        let before = &latest.0[..latest.0.len() - input.0.len()];
        let factor = || self.quote(input.span_to(rest));
        let from = |place: usize| self.quote(latest.take_from(place).span_to(input));
        if latest.peek(0) == Symbol::Slash && input.peek(0) != Symbol::Constant(Id::PI) {
            return self.note(|| {
                let (divisor, factor) = (from(1), factor());
                format!(
                    "`/{divisor}{factor}` is read as `/{divisor}*{factor}`, dividing by `{divisor}` \
                     alone; for the other reading write `/({divisor}*{factor})`"
                )
            });
        }
        let symbols =
            |back: usize| before.len().checked_sub(back).map(|place| before[place].symbol);
        let is_signed = symbols(2) == Some(Symbol::Minus) && symbols(3) == Some(Symbol::Caret);
        let is_simple =
            matches!(symbols(1), Some(Symbol::Number(_) | Symbol::Name(_) | Symbol::Constant(_)));
        let is_raised = is_simple && (is_signed || symbols(2) == Some(Symbol::Caret));
        let is_letter = matches!(input.peek(0), Symbol::Name(_) | Symbol::Constant(_));
        // Nobody means `x^(2*y)` by `x^2y`.
        let base = symbols(3 + usize::from(is_signed));
        let is_monomial = matches!(symbols(1), Some(Symbol::Number(_)))
            && matches!(base, Some(Symbol::Name(name)) if self.arena().name(name) != "e");
        if is_raised && is_letter && !is_monomial && !input.first().spaced && !self.source.is_latex
        {
            self.note(|| {
                let (exponent, factor) =
                    (from(before.len() - 1 - usize::from(is_signed)), factor());
                let start = usize::from(matches!(latest.peek(0), Symbol::Star));
                let power = from(start);
                let base = power.strip_suffix(&exponent).unwrap_or("^");
                format!(
                    "`{power}{factor}` is read as `({power})*{factor}`; for the other reading \
                     write `{base}({exponent}*{factor})`"
                )
            });
        }
        let is_numeric_fraction = input.peek(0) == Symbol::TexFraction
            && input.0[1..input.0.len() - rest.0.len()].iter().all(|token| {
                matches!(token.symbol, Symbol::Number(_) | Symbol::Open(_) | Symbol::Close(_))
            });
        if is_numeric_fraction && !is_raised && matches!(symbols(1), Some(Symbol::Number(_))) {
            self.note(|| {
                "a number before a fraction multiplies it; write `+` for a mixed number".to_owned()
            });
        }
    }

    /// Notes on `dy/dx`, where `slash` is at the `/`.
    pub fn note_leibniz_quotient(&self, latest: Tokens, slash: Tokens) {
        let top = latest.0[latest.0.len() - slash.0.len() - 1];
        let is_raised = latest.0.len() - slash.0.len() > 2
            && latest.0[latest.0.len() - slash.0.len() - 2].symbol == Symbol::Caret;
        if let (true, Symbol::Number(Id::ONE), Symbol::Number(_)) =
            (is_raised, top.symbol, slash.peek(1))
        {
            let index = self.quote(slash.0[1].span());
            return self.note(|| format!("`^1/{index}` is read as a power of 1, divided by {index}; for a root write `^(1/{index})`"));
        }
        let (Symbol::Name(above), Symbol::Name(below)) = (top.symbol, slash.peek(1)) else {
            return;
        };
        let differential = |name| {
            let arena = self.arena();
            let letter = arena.name(name).strip_prefix('d')?;
            (letter.chars().count() == 1).then(|| letter.to_owned())
        };
        if let (Some(y), Some(x)) = (differential(above), differential(below)) {
            self.note(|| undeclared_rate(&y, &x));
        }
    }

    /// Refuses `f^-1(3)` and `(f^-1)'(3)`, where the exponent -1 of the name at `input` ends at `rest`.
    pub fn refuse_inverse(&self, input: Tokens, rest: Tokens) -> Built<()> {
        let Symbol::Name(name) = input.peek(0) else { return Ok(()) };
        let is_applied = matches!(
            (rest.peek(0), rest.peek(1)),
            (Symbol::Open(Bracket::Round), _) | (Symbol::Close(_), Symbol::Prime)
        );
        let typed = super::excerpt(self.arena().name(name));
        if !is_applied || !self.is_function(name) {
            return Ok(());
        }
        refuse(
            input.span_to(rest),
            format!(
                "`{typed}^-1` is unclear; for the inverse function use `:inverse`, and for the reciprocal write `1/{typed}`"
            ),
        )
    }

    /// Notes on `√2x`.
    pub fn note_short_radical(&self, input: Tokens, rest: Tokens) {
        let is_followed = self.starts_factor(rest) && !rest.first().spaced;
        if is_followed && !matches!(input.peek(1), Symbol::Open(_)) {
            let root = input.span_to(rest);
            self.note(|| {
                format!("the root covers only `{}`; use brackets for more", self.quote(root))
            });
        }
    }

    /// Notes on `sin x/2` and `sin x y`, where a function's argument has no brackets.
    pub fn note_bare_argument(&self, function: Span, argument: Span) {
        self.note(|| {
            let (function, argument) = (self.quote(function), self.quote(argument));
            format!("the argument of `{function}` is read as `{argument}`; use brackets for another reading")
        });
    }

    /// Notes on `x2` beside `3x`, which may be a square that lost its `^`.
    pub fn note_lost_power(&self, tokens: &[Token]) {
        if !self.reading().is_informal || self.source.is_latex || tokens.len() > 200 {
            return;
        }
        let arena = self.arena();
        let names: Vec<&str> = tokens
            .iter()
            .filter_map(|token| {
                if let Symbol::Name(name) = token.symbol { Some(arena.name(name)) } else { None }
            })
            .collect();
        for name in names.iter().filter(|name| !self.source.scope.keeps_whole(name)) {
            if let Some(stem) = name
                .strip_suffix(['2', '3', '4'])
                .filter(|stem| names.contains(stem) || (*stem == "x" && !names.contains(&"x1")))
            {
                self.note(|| {
                    format!(
                        "`{name}` is read as one variable; a power is `{stem}^{}`",
                        &name[stem.len()..]
                    )
                });
            }
        }
    }
}
