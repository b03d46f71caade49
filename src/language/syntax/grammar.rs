//! The grammar of expressions. Operands that start with a name or a function are in `calls`.
//!
//! ```text
//! sum     = term { ("+" | "-") term }
//! term    = { sign } power { ("*" | "/") signed | power }     side by side is a product
//! signed  = { sign } power
//! power   = operand { "'" } [ "^" signed ]
//! operand = number | name [ arguments ] | function | "(" sum ")" | "|" sum "|"
//!         | "√" power | "d/dx" ( "(" sum ")" | sum ) | "\frac" operand operand | "\sqrt" ...
//! ```

use std::cell::{Cell, RefCell, RefMut};

use nom::combinator::opt;
use nom::error::{ErrorKind, ParseError};
use nom::multi::many0_count;
use nom::{IResult, Input, Parser};

use super::reading::Source;
use super::token::{Bracket, Symbol, Token, Tokens};
use super::{Convention, Diagnostic, Expect, Reading, Span};
use crate::kernel::expr::{Arena, Func, Id, Ids, Kind, Limit, Node};
use crate::kernel::number::Relation;
use crate::kernel::work::limits;

/// A parser's failure. Only a `Fatal` one has a message, so trying alternatives costs nothing.
#[derive(Debug)]
pub enum Miss {
    Other,
    Fatal(Box<Diagnostic>),
}

impl ParseError<Tokens<'_>> for Miss {
    fn from_error_kind(_: Tokens, _: ErrorKind) -> Miss {
        Miss::Other
    }

    fn append(_: Tokens, _: ErrorKind, other: Miss) -> Miss {
        other
    }
}

pub type Parsed<'t, T = Id> = IResult<Tokens<'t>, T, Miss>;

pub fn fatal(problem: Diagnostic) -> nom::Err<Miss> {
    nom::Err::Failure(Miss::Fatal(Box::new(problem)))
}

pub fn refuse<T>(span: Span, message: impl Into<String>) -> Result<T, nom::Err<Miss>> {
    Err(fatal(Diagnostic::at(span, message)))
}

#[inline]
pub fn symbol<'t>(wanted: Symbol) -> impl Fn(Tokens<'t>) -> Parsed<'t, Token> {
    move |input| match input.peek(0) == wanted {
        true => Ok((input.take_from(1), input.first())),
        false => Err(nom::Err::Error(Miss::Other)),
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Prefix {
    Plus,
    Minus,
    Either,
}

#[inline]
fn sign(input: Tokens) -> Parsed<Prefix> {
    match input.peek(0) {
        Symbol::Plus => Ok((input.take_from(1), Prefix::Plus)),
        Symbol::Minus => Ok((input.take_from(1), Prefix::Minus)),
        Symbol::PlusMinus => Ok((input.take_from(1), Prefix::Either)),
        _ => Err(nom::Err::Error(Miss::Other)),
    }
}

pub struct Grammar<'a> {
    pub source: Source<'a>,
    arena: RefCell<&'a mut Arena>,
    reading: RefCell<&'a mut Reading>,
    depth: Cell<usize>,
    /// The innermost open bracket is a bar, so a bar after an operand closes it.
    in_bars: Cell<bool>,
}

/// After this many divisions in one chain, further divisors are gathered, so the chain stays flat.
const LONGEST_DIVISION_CHAIN: usize = 8;

impl<'a> Grammar<'a> {
    pub fn new(source: Source<'a>, arena: &'a mut Arena, reading: &'a mut Reading) -> Grammar<'a> {
        let (arena, reading) = (RefCell::new(arena), RefCell::new(reading));
        Grammar { source, arena, reading, depth: Cell::new(0), in_bars: Cell::new(false) }
    }

    pub fn arena(&self) -> RefMut<'_, &'a mut Arena> {
        self.arena.borrow_mut()
    }

    pub fn reading(&self) -> RefMut<'_, &'a mut Reading> {
        self.reading.borrow_mut()
    }

    pub fn quote(&self, span: Span) -> String {
        self.source.piece.quote(span)
    }

    /// Adds a note, without the cost of wording it when there are enough already.
    pub fn note(&self, text: impl FnOnce() -> String) {
        if !self.reading().is_full() {
            let text = text();
            self.reading().note(text);
        }
    }

    pub fn run(&self, tokens: &[Token], expect: Expect) -> Result<Id, Diagnostic> {
        let parsed = match expect {
            Expect::Expression => self.sum(Tokens(tokens)),
            Expect::Statement | Expect::Alternatives | Expect::Working => {
                self.whole_statement(Tokens(tokens), expect)
            }
        };
        match parsed {
            Ok((rest, id)) if rest.peek(0) == Symbol::End => {
                self.note_lost_power(tokens);
                Ok(id)
            }
            Ok((rest, _)) => Err(self.stray(rest)),
            Err(nom::Err::Failure(Miss::Fatal(problem))) => Err(*problem),
            Err(_) => Err(self.stray(Tokens(tokens))),
        }
    }

    /// Why a token cannot follow a complete expression.
    fn stray(&self, input: Tokens) -> Diagnostic {
        let token = input.first();
        let typed = self.quote(token.span());
        let message = match (token.symbol, input.peek(1)) {
            (Symbol::Relation(Relation::Equal), _) => {
                "this is an equation; use `:solve` to solve it, `:implicit` for dy/dx, \
                 or `name = EXPR` to define a name"
                    .to_owned()
            }
            (Symbol::Relation(_), _) => {
                "this is an inequality; use `:solve` to solve it".to_owned()
            }
            (Symbol::Comma, Symbol::Number(_)) if !input.0[1].spaced => {
                "unexpected `,`; a decimal takes a point, as in 1.5, and thousands take no mark"
                    .to_owned()
            }
            (Symbol::Close(_), _) => format!("this `{typed}` closes nothing"),
            _ => format!("unexpected `{typed}`"),
        };
        Diagnostic::at(token.span(), message)
    }

    /// Runs a parser one level deeper. nom itself has no guard against deep input.
    pub fn nested<'t, T>(
        &self,
        input: Tokens<'t>,
        parser: impl FnOnce(Tokens<'t>) -> Parsed<'t, T>,
    ) -> Parsed<'t, T> {
        if self.depth.replace(self.depth.get() + 1) >= limits::NESTING {
            return refuse(input.first().span(), Limit::Nesting.to_string());
        }
        let parsed = parser(input);
        self.depth.set(self.depth.get() - 1);
        parsed
    }

    /// Runs a parser that will count the current level again itself.
    pub fn shallow<T>(&self, parser: impl FnOnce() -> T) -> T {
        self.depth.set(self.depth.get() - 1);
        let parsed = parser();
        self.depth.set(self.depth.get() + 1);
        parsed
    }

    /// The start of a sum or product. A first part of the same kind is opened, since it prints
    /// without brackets and must read back the same.
    fn spread(&self, first: Id, kind: Kind) -> Ids {
        // Brackets within brackets would copy a huge part once for each level.
        const WIDEST: usize = 1 << 12;
        let arena = self.arena();
        let is_opened = arena.kind(first) == kind && arena.args(first).len() < WIDEST;
        if is_opened { arena.parts(first) } else { Ids::from_slice(&[first]) }
    }

    pub fn sum<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        let (mut rest, first) = self.term(input)?;
        if sign(rest).is_err() {
            return Ok((rest, first));
        }
        let mut terms = self.spread(first, Kind::Sum);
        while let (after, Some(sign)) = opt(sign).parse(rest)? {
            let (after, term) = self.term(after)?;
            terms.push(self.with_sign(sign, term));
            rest = after;
        }
        Ok((rest, self.arena().sum(&terms)))
    }

    /// Signs, then what `operand` reads.
    pub fn signed<'t>(
        &self,
        input: Tokens<'t>,
        operand: fn(&Self, Tokens<'t>) -> Parsed<'t>,
    ) -> Parsed<'t> {
        let (rest, Some(sign)) = opt(sign).parse(input)? else { return operand(self, input) };
        let (rest, id) = self.nested(rest, |rest| self.signed(rest, operand))?;
        Ok((rest, self.with_sign(sign, id)))
    }

    fn with_sign(&self, sign: Prefix, id: Id) -> Id {
        match sign {
            Prefix::Plus => id,
            Prefix::Minus => self.arena().neg(id),
            Prefix::Either => self.arena().plus_minus(id),
        }
    }

    pub fn term<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        self.signed(input, Self::chain)
    }

    fn chain<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        let (mut rest, first) = self.power(input)?;
        if !matches!(rest.peek(0), Symbol::Star | Symbol::Slash) && !self.starts_factor(rest) {
            return Ok((rest, first));
        }
        let mut factors = self.spread(first, Kind::Product);
        let (mut divisors, mut divisions) = (Ids::new(), 0);
        let mut latest = input;
        loop {
            let (after, factor) = match rest.peek(0) {
                Symbol::Star | Symbol::Slash => self.signed(rest.take_from(1), Self::power)?,
                _ if self.starts_factor(rest) => self.juxtaposed(latest, rest)?,
                _ => break,
            };
            if let Some(restricted) = self.restricted(&factors, factor, rest) {
                factors = Ids::from_slice(&[restricted]);
            } else if rest.peek(0) != Symbol::Slash {
                factors.push(factor);
            } else if divisions < LONGEST_DIVISION_CHAIN {
                self.note_leibniz_quotient(latest, rest);
                let top = self.arena().product(&factors);
                factors = Ids::from_slice(&[self.arena().div(top, factor)]);
                divisions += 1;
            } else {
                divisors.push(factor);
            }
            (latest, rest) = (rest, after);
        }
        let mut arena = self.arena();
        let top = arena.product(&factors);
        if divisors.is_empty() {
            return Ok((rest, top));
        }
        let bottom = arena.product(&divisors);
        Ok((rest, arena.div(top, bottom)))
    }

    pub fn starts_factor(&self, input: Tokens) -> bool {
        use Symbol::*;
        match input.peek(0) {
            Number(_) | Constant(_) | Name(_) | Callee(_) | Open(_) => true,
            Derivative { .. } | Rate { .. } | Limit(_) | Radical(_) | TexFraction | TexRoot => true,
            Bar => !self.in_bars.get(),
            _ => false,
        }
    }

    /// A factor with no operator before it. `latest` is where the factor before it began.
    pub fn juxtaposed<'t>(&self, latest: Tokens<'t>, input: Tokens<'t>) -> Parsed<'t> {
        let (before, token) = (latest.0[latest.0.len() - input.0.len() - 1], input.first());
        // LaTeX's `x^23x` has two numbers, of which the first is raised.
        if let (Symbol::Number(_), Symbol::Number(_)) = (before.symbol, token.symbol)
            && (token.spaced || !self.source.is_latex)
        {
            return refuse(token.span(), "two numbers in a row; put an operator between them");
        }
        self.reading().is_informal = true;
        self.reading().has_spaced_product |=
            token.spaced && !self.source.is_latex && self.depth.get() == 0;
        let (rest, factor) = self.power(input)?;
        self.note_side_by_side(latest, input, rest);
        Ok((rest, factor))
    }

    pub fn power<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        let (mut rest, mut base) = self.operand(input)?;
        if !matches!(
            rest.peek(0),
            Symbol::Prime | Symbol::Caret | Symbol::Factorial | Symbol::Degree
        ) {
            return Ok((rest, base));
        }
        match (rest.peek(0), rest.peek(1)) {
            (Symbol::Factorial, Symbol::Factorial) => {
                return refuse(
                    rest.first().span(),
                    "`!!` is not supported; for a factorial's factorial, write `(n!)!`",
                );
            }
            (Symbol::Factorial, _) => {
                (rest, base) = (rest.take_from(1), self.arena().call(Func::Factorial, base))
            }
            (Symbol::Degree, _) => {
                let mut arena = self.arena();
                let (turned, half_turn) = (arena.product(&[base, Id::PI]), arena.integer(180));
                (rest, base) = (rest.take_from(1), arena.div(turned, half_turn));
            }
            _ => {}
        }
        let (rest, primes) = many0_count(symbol(Symbol::Prime)).parse(rest)?;
        if primes > 0 {
            let var = self.primed_by(&self.variables_of(base), primes, input.span_to(rest))?;
            base = self.arena().diff_times(base, var, primes);
        }
        let (after, Some(_)) = opt(symbol(Symbol::Caret)).parse(rest)? else {
            return Ok((rest, base));
        };
        let (rest, exponent) = self.nested(after, |after| self.signed(after, Self::exponent))?;
        if self.arena().node(exponent) == Node::Neg(Id::ONE) {
            self.refuse_inverse(input, rest)?;
        }
        Ok((rest, self.arena().pow(base, exponent)))
    }

    fn exponent<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        let (rest, exponent) = self.power(input)?;
        let is_bare = !matches!(input.peek(0), Symbol::Open(_) | Symbol::Callee(_));
        if is_bare && input.peek(1) == Symbol::Caret {
            let text = "`^` groups to the right: `a^b^c` is `a^(b^c)`";
            self.reading().convention(Convention::PowerTower, text);
        }
        Ok((rest, exponent))
    }

    pub fn operand<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        let (token, rest) = (input.first(), input.take_from(1));
        match token.symbol {
            Symbol::Number(id) | Symbol::Constant(id) => Ok((rest, id)),
            Symbol::Name(name) => self.name(name, input),
            Symbol::Callee(callee) => self.nested(input, |input| self.call(callee, input)),
            Symbol::Derivative { .. } => self.nested(input, |input| self.leibniz(input)),
            Symbol::Limit(var) => self.nested(input, |input| self.limit(var, input)),
            Symbol::Rate { of, var, order } => self.rate(of, var, order, input),
            Symbol::Open(Bracket::Bar) | Symbol::Bar => {
                self.reading().is_informal = true;
                let (rest, inside) = self.enclosed(input, |rest| self.sum(rest))?;
                Ok((rest, self.arena().call(Func::Abs, inside)))
            }
            Symbol::Open(Bracket::Curly | Bracket::Brace)
                if token.symbol == Symbol::Open(Bracket::Curly) || !self.source.is_latex =>
            {
                self.reading().is_informal = true;
                self.enclosed(input, |rest| self.in_braces(rest))
            }
            Symbol::Open(bracket) => {
                self.reading().is_informal |= bracket != Bracket::Round;
                self.enclosed(input, |rest| self.sum(rest))
            }
            Symbol::Radical(index) => {
                let (rest, radicand) = self.nested(rest, |rest| self.signed(rest, Self::power))?;
                self.note_short_radical(input, rest);
                let index = self.arena().integer(index.into());
                Ok((rest, self.root(radicand, index)))
            }
            Symbol::TexFraction => {
                let group = |rest| self.tex_argument(rest);
                let (rest, (top, bottom)) = (group, group).parse(rest)?;
                Ok((rest, self.arena().div(top, bottom)))
            }
            Symbol::TexRoot => {
                let has_index = rest.peek(0) == Symbol::Open(Bracket::Square);
                let (rest, index) = if has_index { self.operand(rest)? } else { (rest, Id::TWO) };
                let (rest, radicand) = self.tex_argument(rest)?;
                Ok((rest, self.root(radicand, index)))
            }
            Symbol::End if self.source.piece.text.is_empty() => {
                refuse(token.span(), "expected an expression")
            }
            Symbol::End => refuse(
                token.span(),
                "the expression ends too soon: expected a number, a name or `(`",
            ),
            _ => {
                let typed = self.quote(token.span());
                refuse(token.span(), format!("expected a number, a name or `(` before `{typed}`"))
            }
        }
    }

    /// One token or one group, with no call or power after it.
    pub fn tex_argument<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        match input.peek(0) {
            Symbol::Name(name) => Ok((input.take_from(1), self.lone_name(name, input)?)),
            _ => self.nested(input, |input| self.operand(input)),
        }
    }

    fn root(&self, radicand: Id, index: Id) -> Id {
        let mut arena = self.arena();
        match arena.number(index).and_then(|index| index.to_i64()) {
            Some(2) => arena.call(Func::Sqrt, radicand),
            Some(3) => arena.call(Func::Cbrt, radicand),
            _ => {
                let exponent = arena.div(Id::ONE, index);
                arena.pow(radicand, exponent)
            }
        }
    }

    /// An opening bracket, what `inside` reads, and the bracket that matches.
    pub fn enclosed<'t, T>(
        &self,
        input: Tokens<'t>,
        inside: impl FnOnce(Tokens<'t>) -> Parsed<'t, T>,
    ) -> Parsed<'t, T> {
        let open = input.first();
        let close = if let Symbol::Open(bracket) = open.symbol {
            Symbol::Close(bracket)
        } else {
            Symbol::Bar
        };
        let outer = self.in_bars.replace(close == Symbol::Bar);
        let (rest, found) = self.nested(input.take_from(1), inside)?;
        self.in_bars.set(outer);
        match (symbol(close)(rest), rest.peek(0)) {
            (Ok((rest, _)), _) => Ok((rest, found)),
            (_, Symbol::End) => {
                refuse(open.span(), format!("this `{}` is never closed", self.quote(open.span())))
            }
            (_, Symbol::Close(_)) => {
                let [opened, closed] = [open, rest.first()].map(|token| self.quote(token.span()));
                refuse(
                    rest.first().span(),
                    format!("this `{closed}` does not match the `{opened}` before it"),
                )
            }
            _ => Err(fatal(self.stray(rest))),
        }
    }

    /// `d/dx`, of the bracket that comes at once, or else of all the rest.
    fn leibniz<'t>(&self, operator: Tokens<'t>) -> Parsed<'t> {
        let is_mixed =
            |token: &&Token| matches!(token.symbol, Symbol::Derivative { is_mixed: true, .. });
        let (input, operators) =
            operator.take_split(1 + operator.0.iter().take_while(is_mixed).count());
        let is_bracket = matches!(
            input.peek(0),
            Symbol::Open(Bracket::Round | Bracket::Square | Bracket::Curly)
        );
        let (rest, mut body) = if is_bracket { self.power(input)? } else { self.sum(input)? };
        let goes_on = match rest.peek(0) {
            Symbol::Plus | Symbol::Minus => !matches!(rest.peek(1), Symbol::Derivative { .. }),
            next => self.starts_factor(rest) || matches!(next, Symbol::Star | Symbol::Slash),
        };
        // Square brackets are how steps are written, and nobody takes those for a factor.
        if goes_on && input.peek(0) == Symbol::Open(Bracket::Round) {
            let bracket = self.quote(input.span_to(rest));
            self.note(|| format!("the derivative is of `{bracket}` alone; bracket the whole to differentiate it all"));
        }
        self.reading().is_informal = true;
        self.reading().asks_derivative = true;
        for token in operators.0.iter().rev() {
            let Symbol::Derivative { var, order, .. } = token.symbol else { continue };
            body = self.arena().diff_times(body, var, order.into());
        }
        Ok((rest, body))
    }
}
