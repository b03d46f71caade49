//! Desmos's pieces: `{x < 0: -x, x^2}`, and the restriction `{x > 0}`, which is 1 where it holds.

use super::token::Bracket;
use crate::kernel::expr::Kind;
use nom::Input;

use super::grammar::{Grammar, Parsed, refuse};
use super::token::{Symbol, Tokens};
use crate::kernel::expr::Id;

impl Grammar<'_> {
    /// Some factors under the restriction at `input`, if that is what `factor` is.
    pub fn restricted(&self, factors: &[Id], factor: Id, input: Tokens) -> Option<Id> {
        if !matches!(input.peek(0), Symbol::Open(Bracket::Curly | Bracket::Brace)) {
            return None;
        }
        let mut arena = self.arena();
        let (Kind::Cases, &[Id::ONE, _]) = (arena.kind(factor), arena.args(factor)) else {
            return None;
        };
        let value = arena.product(factors);
        Some(arena.with_child(factor, 0, value))
    }

    /// The inside of braces, which may be one plain expression.
    pub fn in_braces<'t>(&self, mut input: Tokens<'t>) -> Parsed<'t> {
        let mut branches = Vec::new();
        loop {
            let (mut rest, first) = self.statement(input)?;
            if !self.arena().is_statement(first) {
                if rest.peek(0) == Symbol::Colon {
                    return refuse(
                        input.span_to(rest),
                        "a condition is a comparison, such as `x < 1`",
                    );
                }
                self.add_branches(&mut branches, first, None);
                return Ok((rest, self.arena().cases(&branches)));
            }
            let mut value = Id::ONE;
            if rest.peek(0) == Symbol::Colon {
                (rest, value) = self.sum(rest.take_from(1))?;
            } else if !branches.is_empty() || rest.peek(0) == Symbol::Comma {
                return refuse(
                    input.span_to(rest),
                    "expected `:` and a value, as in `{x < 0: -x, x^2}`; give a system without braces",
                );
            }
            self.add_branches(&mut branches, value, Some(first));
            if rest.peek(0) != Symbol::Comma {
                return Ok((rest, self.arena().cases(&branches)));
            }
            input = rest.take_from(1);
        }
    }
}
