//! Operands that start with a function, whose arguments may have no brackets.

use nom::combinator::opt;
use nom::multi::separated_list1;
use nom::sequence::preceded;
use nom::{Input, Parser};

use super::grammar::{Grammar, Miss, Parsed, refuse, symbol};
use super::token::{Bracket, Callee, Symbol, Tokens};
use super::{Convention, Span};
use crate::kernel::expr::{Family, Func, Id, Ids, Kind, Limit, Node};
use crate::kernel::work::limits;

pub type Built<T = Id> = Result<T, nom::Err<Miss>>;

impl Callee {
    fn usage(self) -> String {
        match self {
            Callee::Pow => "pow(base, exponent)".to_owned(),
            Callee::Diff => "diff(EXPR[, VAR[, N]]...)".to_owned(),
            Callee::Cases => "cases(VALUE if CONDITION, ..., VALUE otherwise)".to_owned(),
            Callee::LogWithBaseLast => "math.log(x) or math.log(x, base)".to_owned(),
            Callee::Func(Func::Log) => "log(base, x) or log(x)".to_owned(),
            Callee::Func(func) if func.arity() == 2 => format!("{}(y, x)", func.name()),
            Callee::Func(func) => format!("{}(x)", func.name()),
        }
    }
}

fn opens_arguments(input: Tokens) -> bool {
    matches!(input.peek(0), Symbol::Open(Bracket::Round | Bracket::Square | Bracket::Curly))
}

/// Whether a group holds one bracket and nothing else.
fn closes_with_its_group(group: Tokens) -> bool {
    let mut depth = 0;
    let closes = |token: &super::token::Token| {
        depth += i32::from(matches!(token.symbol, Symbol::Open(_)));
        depth -= i32::from(matches!(token.symbol, Symbol::Close(_)));
        depth == 0
    };
    let end = group.0[1..].iter().position(closes);
    end.is_some_and(|end| group.peek(end + 2) == Symbol::Close(Bracket::Brace))
}

impl Grammar<'_> {
    pub fn arguments<'t>(&self, input: Tokens<'t>) -> Parsed<'t, Ids> {
        self.enclosed(input, |rest| {
            let (rest, first) = self.sum(rest)?;
            let mut arguments = Ids::from_slice(&[first]);
            if rest.peek(0) != Symbol::Comma {
                return Ok((rest, arguments));
            }
            let comma = || symbol(Symbol::Comma);
            let (rest, others) =
                preceded(comma(), separated_list1(comma(), |rest| self.sum(rest))).parse(rest)?;
            arguments.extend(others);
            Ok((rest, arguments))
        })
    }

    /// The variable of a derivative, which may be a quantity's rate, as in `diff(L, q')`.
    fn variable<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        let name = match input.peek(0) {
            Symbol::Name(var) if !self.arena().name(var).starts_with('_') => {
                self.arena().name(var).to_owned()
            }
            _ => {
                return refuse(
                    input.first().span(),
                    format!("expected a variable; usage: {}", Callee::Diff.usage()),
                );
            }
        };
        let is_quantity = self.source.scope.unknown(&name).is_some();
        let primes = input.0[1..]
            .iter()
            .take_while(|token| is_quantity && token.symbol == Symbol::Prime)
            .count();
        Ok((input.take_from(1 + primes), self.arena().variable(&(name + &"'".repeat(primes)))))
    }

    /// The order after a variable, in digits or by a name for a whole number.
    fn order<'t>(&self, input: Tokens<'t>) -> Parsed<'t, usize> {
        let count = match (input.peek(0), input.peek(1)) {
            (Symbol::Comma, Symbol::Number(count)) => self.arena().number(count).cloned(),
            (Symbol::Comma, Symbol::Name(name))
                if let Some(count) = self.source.scope.order(&mut self.arena(), name) =>
            {
                Some(count)
            }
            _ => return Ok((input, 1)),
        };
        if count.as_ref().is_some_and(|count| !count.is_integer()) || input.peek(2) == Symbol::Caret
        {
            return refuse(
                input.0[1].span(),
                "the order is a whole number in digits, within the limit of 1,000",
            );
        }
        Ok((
            input.take_from(2),
            count.and_then(|count| count.to_i64()).unwrap_or(i64::MAX) as usize,
        ))
    }

    /// The inside of `diff(...)`.
    fn diff_arguments<'t>(&self, input: Tokens<'t>, span: Span) -> Parsed<'t> {
        let (mut rest, mut body) = self.sum(input)?;
        self.reading().asks_derivative = true;
        if rest.peek(0) != Symbol::Comma {
            let [var] = self.variables_of(body)[..] else {
                return refuse(span, format!("name the variable; usage: {}", Callee::Diff.usage()));
            };
            return Ok((rest, self.arena().diff(body, var)));
        }
        let mut total = 0;
        while let (after, Some(_)) = opt(symbol(Symbol::Comma)).parse(rest)? {
            let (var, order);
            (rest, (var, order)) =
                (|rest| self.variable(rest), |rest| self.order(rest)).parse(after)?;
            total += order;
            if total > limits::ORDER {
                return refuse(after.span_to(rest), Limit::Order.to_string());
            }
            body = self.arena().diff_times(body, var, order);
        }
        Ok((rest, body))
    }

    pub fn call<'t>(&self, mut callee: Callee, input: Tokens<'t>) -> Parsed<'t> {
        let span = input.first().span();
        let small =
            |mark| opt(preceded(symbol(mark), |rest| self.signed(rest, Self::tex_argument)));
        let marks = (small(Symbol::Subscript), small(Symbol::Caret), small(Symbol::Subscript));
        let (rest, (base, mut power, late_base)) = { marks }.parse(input.take_from(1))?;
        let base = base.or(late_base);
        // A pasted `tan⁻¹` may have lost its height.
        let is_flat_inverse = matches!(
            (rest.peek(0), rest.peek(1), rest.peek(2)),
            (Symbol::Minus, Symbol::Number(Id::ONE), Symbol::Open(_) | Symbol::Name(_))
        ) && !rest.first().spaced;
        let rest = if is_flat_inverse && power.is_none() {
            power = Some(self.arena().neg(Id::ONE));
            rest.take_from(2)
        } else {
            rest
        };
        self.reading().is_informal |= base.is_some() || power.is_some();
        if power.is_some_and(|power| self.arena().node(power) == Node::Neg(Id::ONE)) {
            (callee, power) = (Callee::Func(self.inverse(callee, span)?), None);
        }
        let (rest, result) = if callee == Callee::Diff && opens_arguments(rest) {
            self.shallow(|| self.enclosed(rest, |rest| self.diff_arguments(rest, span)))?
        } else if callee == Callee::Cases && opens_arguments(rest) {
            self.shallow(|| self.enclosed(rest, |rest| self.cases(rest)))?
        } else {
            let (rest, mut arguments) = self.shallow(|| self.any_arguments(callee, span, rest))?;
            if let (Callee::Func(Func::Log), &[first, second]) = (callee, arguments.as_slice()) {
                self.note_base_first(first, second);
            }
            arguments.insert_many(0, base);
            (rest, self.build_call(callee, &arguments, span)?)
        };
        Ok((rest, power.map_or(result, |power| self.arena().pow(result, power))))
    }

    /// Other tools put a logarithm's base last, so a number there may be meant as one.
    fn note_base_first(&self, first: Id, second: Id) {
        let is_usual_base = {
            let arena = self.arena();
            let is_base = |id| id == Id::TWO || arena.rational(id) == Some(10.into());
            let is_number = arena.is_constant(second) || arena.name(second) == "e";
            is_number && (!arena.is_constant(first) || (is_base(second) && !is_base(first)))
        };
        if is_usual_base {
            self.note(|| {
                "in `log(base, x)` the base comes first; some other tools put it last".to_owned()
            });
        }
    }

    fn inverse(&self, callee: Callee, span: Span) -> Built<Func> {
        let name = self.quote(span);
        let inverse = if let Callee::Func(func) = callee { func.row().inverse } else { None };
        let Some(inverse) = inverse else {
            return refuse(
                span,
                format!("`{name}^-1` is unclear; for the reciprocal write `1/{name}(x)`"),
            );
        };
        let inverse_name = inverse.name();
        self.note(|| {
            format!(
                "`{name}^-1` is read as `{inverse_name}`; for the reciprocal write `1/{name}(x)`"
            )
        });
        Ok(inverse)
    }

    fn any_arguments<'t>(&self, callee: Callee, span: Span, input: Tokens<'t>) -> Parsed<'t, Ids> {
        if opens_arguments(input) {
            return self.arguments(input);
        }
        if input.peek(0) == Symbol::Open(Bracket::Brace) && opens_arguments(input.take_from(1)) {
            if !matches!(callee, Callee::Func(func) if func.arity() == 1)
                && closes_with_its_group(input)
            {
                return self.enclosed(input, |rest| self.arguments(rest));
            }
            // The `\sin{\left(x \right)}` that programs write.
            let (rest, group) = self.enclosed(input, |rest| self.sum(rest))?;
            return Ok((rest, Ids::from_slice(&[group])));
        }
        if !self.starts_factor(input) && !matches!(input.peek(0), Symbol::Minus | Symbol::Bar) {
            let name = self.quote(span);
            return refuse(
                span,
                format!("`{name}` is a function and needs an argument; usage: {}", callee.usage()),
            );
        }
        self.reading().is_informal = true;
        let (rest, argument) =
            self.nested(input, |input| self.signed(input, Self::bare_argument))?;
        let is_delimited = matches!(input.peek(0), Symbol::Bar | Symbol::Open(_));
        let next_is_function = |ahead| matches!(rest.peek(ahead), Symbol::Callee(_));
        let could_go_on = match rest.peek(0) {
            Symbol::Star if self.source.is_latex => false,
            // Nobody means `ln(x*x)` by `lnx*x`.
            Symbol::Star if rest.peek(1) == input.peek(0) && rest.0.len() + 1 == input.0.len() => {
                false
            }
            Symbol::Slash => matches!(rest.peek(1), Symbol::Number(_) | Symbol::Constant(_)),
            Symbol::Star => !next_is_function(1),
            _ => self.starts_factor(rest) && !next_is_function(0),
        };
        let has_gap = input.0[..input.0.len() - rest.0.len()].windows(2).any(|pair| {
            pair[1].spaced
                && matches!((pair[0].symbol, pair[1].symbol), (Symbol::Name(_), Symbol::Name(_)))
        });
        if !is_delimited && (could_go_on || (has_gap && !self.source.is_latex)) {
            self.note_bare_argument(span, input.span_to(rest));
        }
        Ok((rest, Ids::from_slice(&[argument])))
    }

    /// The factors side by side after a function, up to the next function or operator.
    fn bare_argument<'t>(&self, input: Tokens<'t>) -> Parsed<'t> {
        let (mut rest, first) = self.power(input)?;
        let mut factors = Ids::from_slice(&[first]);
        let mut latest = input;
        let is_delimited =
            matches!(input.peek(0), Symbol::Bar | Symbol::Open(_) | Symbol::Callee(_));
        while !is_delimited && self.starts_factor(rest) {
            let after_number =
                matches!(latest.peek(0), Symbol::Number(_) | Symbol::Constant(Id::PI));
            let stops = match rest.peek(0) {
                Symbol::Callee(_) | Symbol::Derivative { .. } | Symbol::Rate { .. } => true,
                Symbol::Name(name) => self.arena().name(name) == "e" && !after_number,
                Symbol::Constant(Id::PI) => false,
                _ => !after_number,
            };
            if stops {
                break;
            }
            let (after, factor) = self.nested(rest, |rest| self.juxtaposed(latest, rest))?;
            factors.push(factor);
            (latest, rest) = (rest, after);
        }
        Ok((rest, self.arena().product(&factors)))
    }

    fn build_call(&self, callee: Callee, arguments: &[Id], span: Span) -> Built {
        let mut arena = self.arena();
        match (callee, arguments) {
            (Callee::Pow, &[base, exponent]) => Ok(arena.pow(base, exponent)),
            (Callee::LogWithBaseLast, &[operand]) => Ok(arena.call(Func::Ln, operand)),
            (Callee::LogWithBaseLast, &[operand, base]) => {
                Ok(arena.build(Kind::Call(Func::Log), &[base, operand]))
            }
            (Callee::Func(func), &[first, ref others @ ..])
                if func.row().family == Family::Piecewise && !others.is_empty() =>
            {
                Ok(others
                    .iter()
                    .fold(first, |all, &next| arena.build(Kind::Call(func), &[all, next])))
            }
            (Callee::Func(Func::Log), &[operand]) => {
                let text = "`log(x)` is the natural logarithm; for another base write `log10(x)` or `log(base, x)`";
                self.reading().convention(Convention::NaturalLog, text);
                Ok(arena.call(Func::Ln, operand))
            }
            (Callee::Func(func), _) if func.arity() == arguments.len() => {
                Ok(arena.build(Kind::Call(func), arguments))
            }
            _ => refuse(span, format!("wrong number of arguments; usage: {}", callee.usage())),
        }
    }
}
