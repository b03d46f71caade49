//! Operands that start with a name. A defined name is left as it is written: alone it is a variable,
//! and called or primed it is an unknown function.

use nom::multi::many0_count;
use nom::{Input, Parser};

use super::calls::Built;
use super::diagnostic::{Diagnostic, Span, excerpt};
use super::grammar::refuse;
use super::grammar::{Grammar, Parsed, fatal, symbol};
use super::token::{Bracket, Symbol, Tokens};
use crate::kernel::expr::{Func, Id, Ids, Limit, Unknown};
use crate::kernel::work::limits;
use crate::language::notation::GREEK;

impl Grammar<'_> {
    /// The parameters of a name that has a definition.
    fn defined(&self, name: Id, span: Span) -> Built<Option<Ids>> {
        let typed = self.arena().name(name).to_owned();
        let Some(parameters) = self.source.scope.parameters(&typed) else {
            return match typed.as_str() {
                "_" => refuse(
                    span,
                    "`_` is the last answer, but there is none that is one expression; among several, use `_1` or `_x`",
                ),
                _ if typed.starts_with('_') => {
                    refuse(span, format!("the last answer has no part `{}`", excerpt(&typed)))
                }
                _ => Ok(None),
            };
        };
        self.reading().has_names = true;
        Ok(Some(parameters.iter().map(|parameter| self.arena().variable(parameter)).collect()))
    }

    pub fn variables_of(&self, written: Id) -> Ids {
        self.source.scope.variables(&mut self.arena(), written)
    }

    /// A name that is neither called nor primed.
    pub fn lone_name(&self, name: Id, input: Tokens) -> Built {
        match self.mention(name) {
            Some(mention) => self.bare_unknown(mention, input),
            None => self.defined(name, input.first().span()).map(|_| name),
        }
    }

    pub fn name<'t>(&self, name: Id, input: Tokens<'t>) -> Parsed<'t> {
        if let Some(parsed) = self.notation(name, input) {
            return parsed;
        }
        let rest = input.take_from(1);
        if !is_called(rest) && rest.peek(0) != Symbol::Prime {
            if rest.peek(0) == Symbol::Open(Bracket::Square) {
                self.check_square_call(name, input)?;
            }
            return Ok((rest, self.lone_name(name, input)?));
        }
        let (rest, primes) = many0_count(symbol(Symbol::Prime)).parse(rest)?;
        self.primed_call(name, primes, input, rest)
    }

    /// The name at `input`, differentiated some times, and perhaps called at `rest`.
    pub fn primed_call<'t>(
        &self,
        name: Id,
        primes: usize,
        input: Tokens<'t>,
        rest: Tokens<'t>,
    ) -> Parsed<'t> {
        let span = input.first().span();
        if let Some(mention) = self.mention(name) {
            return self.unknown(mention, primes, input, rest);
        }
        let Some(declared) = self.defined(name, span)? else {
            self.check_undefined_call(name, input)?;
            return Ok((rest, name));
        };

        let parameters =
            if declared.is_empty() { self.variables_of(name) } else { declared.clone() };
        if primes > 0 {
            self.primed_by(&parameters, primes, input.span_to(rest))?;
        }
        let is_product = parameters.is_empty() || (rest.first().spaced && declared.is_empty());
        if !is_called(rest) || is_product {
            if is_called(rest) {
                self.note_product(span, rest, &parameters);
            }
            return Ok((
                rest,
                if primes == 0 { name } else { self.applied(name, primes, &parameters, None) },
            ));
        }
        let (rest, arguments) = self.arguments(rest)?;
        self.check_call(!declared.is_empty(), &parameters, &arguments, span)?;
        Ok((rest, self.applied(name, primes, &parameters, Some(&arguments))))
    }

    /// A defined name at some arguments, or else bare at its own variables.
    fn applied(&self, name: Id, primes: usize, parameters: &[Id], arguments: Option<&[Id]>) -> Id {
        let mut arena = self.arena();
        let mut orders = vec![0; parameters.len()];
        orders[0] = primes;
        let variables = parameters
            .iter()
            .filter(|_| arguments.is_none())
            .map(|&var| arena.name(var).to_owned())
            .collect();
        let call = Unknown { name: arena.name(name).to_owned(), orders, variables };
        arena.apply_unknown(call.into(), arguments.unwrap_or(parameters))
    }

    fn note_product(&self, name: Span, bracket: Tokens, parameters: &[Id]) {
        let name = self.quote(name);
        if !bracket.first().spaced {
            self.note(|| format!("`{name}` has no variable, so it multiplies the bracket"));
        } else if parameters.len() == 1 {
            self.note(|| {
                format!("`{name} (...)` is read as a product; for a call write `{name}(...)`")
            });
        }
    }

    fn check_call(
        &self,
        has_parameters: bool,
        parameters: &[Id],
        arguments: &[Id],
        span: Span,
    ) -> Built<()> {
        let is_ambiguous = !has_parameters && parameters.len() > 1;
        if !is_ambiguous && parameters.len() == arguments.len() {
            return Ok(());
        }
        let names: Vec<_> =
            parameters.iter().take(8).map(|&var| excerpt(self.arena().name(var))).collect();
        let name = self.quote(span);
        let usage = format!("{name}({})", names.join(", "));
        if is_ambiguous {
            let advice =
                format!("define it as `{usage} = ...` to call it, or write `{name}*(...)`");
            return refuse(
                span,
                format!("`{name}` has several variables and no parameters; {advice}"),
            );
        }
        refuse(span, format!("wrong number of arguments; usage: {usage}"))
    }

    /// `Round[x]` is a call from Mathematica, not a product.
    fn check_square_call(&self, name: Id, input: Tokens) -> Built<()> {
        let typed = excerpt(self.arena().name(name));
        let is_word = typed.len() > 2 && typed.bytes().all(|byte| byte.is_ascii_alphabetic());
        match is_word && !self.source.scope.is_taken(&typed) {
            true => self.check_undefined_call(name, input),
            false => Ok(()),
        }
    }

    /// `f(x)` with no `f` is a product, but `sinn(x)` and `f'` are mistakes.
    fn check_undefined_call(&self, name: Id, input: Tokens) -> Built<()> {
        let (span, next) = (input.first().span(), input.0[1]);
        let typed = excerpt(self.arena().name(name));
        if next.symbol == Symbol::Prime {
            return refuse(
                span,
                format!(
                    "`{typed}` is not defined, so it has no derivative; define it, as in \
                     `{typed} = x^2`, declare it with `:unknown {typed}`, or bracket an \
                     expression, as in `(x^2)'`"
                ),
            );
        }
        let stem = typed.split(|c: char| c == '_' || c.is_ascii_digit()).next().unwrap_or_default();
        let is_greek = GREEK.iter().any(|(spelled, _)| *spelled == stem);
        let is_misspelt = super::runs::MISSPELT.contains(&stem);
        if (stem.chars().count() >= 3 && !is_greek && !next.spaced) || is_misspelt {
            let problem = Diagnostic::at(span, format!("unknown function `{typed}`"));
            let functions = || Func::ALL.iter().flat_map(|func| func.row().names.iter().copied());
            let glued =
                functions().filter(|func| typed.ends_with(func) && typed.len() == func.len() + 1);
            let product = glued.map(|func| format!("{}*{func}", &typed[..1])).next();
            let known = functions().chain(["pow", "diff"]).chain(self.source.scope.defined_names());
            return Err(fatal(match (product, stem) {
                (Some(product), _) => problem.suggesting(&product, [product.as_str()]),
                (_, "tg") => problem.suggesting("tan", known),
                (_, "lg") => problem.suggesting("log10", known),
                _ => problem.suggesting(&typed, known),
            }));
        }
        // `x(x + 1)` is plainly a product: nobody applies a function to itself.
        let close =
            input.0.iter().take(64).position(|token| matches!(token.symbol, Symbol::Close(_)));
        let is_inside = input.0[1..close.unwrap_or(1).max(1)]
            .iter()
            .any(|token| token.symbol == Symbol::Name(name));
        let is_usual_variable =
            ["x", "y", "z", "t"].contains(&typed.as_str()) && close.is_some_and(|end| end > 3);
        if !is_inside && !is_usual_variable && !next.spaced {
            self.note(|| {
                format!(
                    "`{typed}` is not defined, so `{typed}(...)` is read as the product \
                     `{typed}*(...)`; `:unknown {typed}` makes it a function"
                )
            });
        }
        Ok(())
    }

    /// The variable that some primes differentiate by.
    pub fn primed_by(&self, variables: &[Id], order: usize, span: Span) -> Built {
        self.reading().asks_derivative = true;
        match variables {
            _ if order > limits::ORDER => refuse(span, Limit::Order.to_string()),
            &[var] => Ok(var),
            _ => refuse(
                span,
                "`'` needs exactly one variable or parameter; name one with `diff(EXPR, VAR)`",
            ),
        }
    }
}

fn is_called(rest: Tokens) -> bool {
    rest.peek(0) == Symbol::Open(Bracket::Round)
}
