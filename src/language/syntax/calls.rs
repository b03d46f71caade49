//! Operands that start with a name or a function: calls, primes, and arguments without brackets.

use nom::combinator::opt;
use nom::multi::{many0_count, separated_list1};
use nom::sequence::preceded;
use nom::{Input, Parser};

use super::grammar::{Grammar, Miss, Parsed, fatal, refuse, symbol};
use super::token::{Bracket, Callee, Symbol, Tokens};
use super::{Binding, Convention, Diagnostic, Span, excerpt};
use crate::kernel::expr::{Family, Features, Func, Id, Ids, Kind, Limit, Node};
use crate::kernel::work::limits;
use crate::language::notation::GREEK;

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
    matches!(input.peek(0), Symbol::Open(Bracket::Round | Bracket::Square))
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

    /// A definition's body and guards, brought into the arena.
    fn restore(&self, binding: &Binding, span: Span) -> Built<(Id, Ids)> {
        let mut arena = self.arena();
        let nodes =
            binding.guards.iter().chain([&binding.body]).map(|part| part.node_count() as u64);
        if arena.meter.spend(nodes.sum()).is_err() {
            return refuse(span, Limit::Work.to_string());
        }
        self.reading().pins_e |= binding.pins_e;
        let guards = binding.guards.iter().map(|guard| guard.restore(&mut arena)).collect();
        let body = binding.body.restore(&mut arena);
        let open_e =
            arena.find_variable("e").filter(|_| self.source.scope.binds_e() && !binding.pins_e);
        Ok((open_e.map_or(body, |e| arena.substitute(body, &[(e, Id::E)])), guards))
    }

    fn binding(&self, name: Id, span: Span) -> Built<Option<&Binding>> {
        let arena = self.arena();
        match self.source.scope.binding(arena.name(name)) {
            None if arena.name(name) == "_" => {
                refuse(span, "`_` is the last answer, but there is none that is one expression")
            }
            found => Ok(found),
        }
    }

    /// A name that is neither called nor primed.
    pub fn lone_name(&self, name: Id, input: Tokens) -> Built {
        let span = input.first().span();
        if let Some(mention) = self.mention(name) {
            return self.bare_unknown(mention, input);
        }
        let Some(binding) = self.binding(name, span)? else { return Ok(name) };
        let (body, guards) = self.restore(binding, span)?;
        self.reading().guards.extend(guards);
        if self.arena().is_constant(body) && !self.reading().constants.contains(&name) {
            self.reading().constants.push(name);
        }
        Ok(body)
    }

    pub fn name<'t>(&self, name: Id, input: Tokens<'t>) -> Parsed<'t> {
        let (span, rest) = (input.first().span(), input.take_from(1));
        let is_called = |rest: Tokens| rest.peek(0) == Symbol::Open(Bracket::Round);
        if !is_called(rest) && rest.peek(0) != Symbol::Prime {
            if rest.peek(0) == Symbol::Open(Bracket::Square) {
                self.check_square_call(name, input)?;
            }
            return Ok((rest, self.lone_name(name, input)?));
        }
        if let Some(mention) = self.mention(name) {
            return self.unknown(mention, input);
        }
        let Some(binding) = self.binding(name, span)? else {
            self.check_undefined_call(name, input)?;
            return Ok((rest, name));
        };
        let (rest, primes) = many0_count(symbol(Symbol::Prime)).parse(rest)?;
        let (mut body, mut guards) = self.restore(binding, span)?;
        let mut parameters: Ids =
            binding.parameters.iter().map(|name| self.arena().variable(name)).collect();
        if parameters.is_empty() {
            parameters = self.arena().free_variables(body);
        }
        if primes > 0 {
            body = self.primed(body, Some(&parameters), primes, input.span_to(rest))?;
        }
        let is_product =
            parameters.is_empty() || (rest.first().spaced && binding.parameters.is_empty());
        if !is_called(rest) || is_product {
            if is_called(rest) && !rest.first().spaced {
                self.note(|| {
                    format!("`{}` has no variable, so it multiplies the bracket", self.quote(span))
                });
            } else if is_called(rest) && parameters.len() == 1 {
                self.note(|| {
                    format!(
                        "`{0} (...)` is read as a product; for a call write `{0}(...)`",
                        self.quote(span)
                    )
                });
            }
            self.reading().guards.extend(guards);
            return Ok((rest, body));
        }
        let (rest, arguments) = self.arguments(rest)?;
        self.check_call(binding, &parameters, &arguments, span)?;
        guards.push(body);
        for part in &mut guards {
            *part = self.applied(*part, &parameters, &arguments);
        }
        let result = guards.pop().unwrap_or(body);
        self.reading().guards.extend(guards);
        if self.arena().nesting(result) > limits::NESTING {
            return refuse(span, Limit::Nesting.to_string());
        }
        Ok((rest, result))
    }

    fn check_call(
        &self,
        binding: &Binding,
        parameters: &[Id],
        arguments: &[Id],
        span: Span,
    ) -> Built<()> {
        let is_ambiguous = binding.parameters.is_empty() && parameters.len() > 1;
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

    /// A body at the given arguments. A derivative has to be taken first, so it waits in an `At`.
    fn applied(&self, body: Id, parameters: &[Id], arguments: &[Id]) -> Id {
        let mut arena = self.arena();
        if let (true, &[var], &[value]) =
            (arena.has(body, Features::PENDING), parameters, arguments)
        {
            return arena.build(Kind::At, &[body, var, value]);
        }
        let pairs: Vec<_> = parameters.iter().copied().zip(arguments.iter().copied()).collect();
        arena.substitute(body, &pairs)
    }

    /// `Floor[x]` is a call from Mathematica, not a product.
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
        let is_misspelt = ["In", "lg", "tg", "sn", "sq"].contains(&stem);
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

    /// `body` with `order` primes.
    pub fn primed(
        &self,
        mut body: Id,
        parameters: Option<&[Id]>,
        order: usize,
        span: Span,
    ) -> Built {
        if order > limits::ORDER {
            return refuse(span, Limit::Order.to_string());
        }
        let mut arena = self.arena();
        let variables = parameters.map_or_else(|| arena.free_variables(body), Ids::from_slice);
        let &[var] = variables.as_slice() else {
            return refuse(
                span,
                "`'` needs exactly one variable or parameter; name one with `diff(EXPR, VAR)`",
            );
        };
        self.reading().asks_derivative = true;
        for _ in 0..order {
            body = arena.diff(body, var);
        }
        Ok(body)
    }

    /// The inside of `diff(...)`. Its variables are never replaced by definitions.
    fn diff_arguments<'t>(&self, input: Tokens<'t>, span: Span) -> Parsed<'t> {
        let (mut rest, mut body) = self.sum(input)?;
        self.reading().asks_derivative = true;
        if rest.peek(0) != Symbol::Comma {
            let variables = self.arena().free_variables(body);
            if variables.len() != 1 {
                return refuse(span, format!("name the variable; usage: {}", Callee::Diff.usage()));
            }
            return Ok((rest, self.arena().diff(body, variables[0])));
        }
        let (source, mut total) = (body, 0);
        while let (after, Some(_)) = opt(symbol(Symbol::Comma)).parse(rest)? {
            let var = match after.peek(0) {
                Symbol::Name(var) if self.arena().name(var) != "_" => var,
                _ => {
                    return refuse(
                        after.first().span(),
                        format!("expected a variable; usage: {}", Callee::Diff.usage()),
                    );
                }
            };
            let mut order = 1;
            rest = after.take_from(1);
            if let (Symbol::Comma, Symbol::Number(count)) = (rest.peek(0), rest.peek(1)) {
                let arena = self.arena();
                let is_decimal = !arena.is_integer(count) && arena.number(count).is_some();
                if is_decimal || rest.peek(2) == Symbol::Caret {
                    return refuse(
                        rest.0[1].span(),
                        "the order is a whole number in digits, within the limit of 1,000",
                    );
                }
                order = arena.number(count).and_then(|n| n.to_i64()).unwrap_or(i64::MAX) as usize;
                rest = rest.take_from(2);
            }
            total += order;
            if total > limits::ORDER {
                return refuse(after.span_to(rest), Limit::Order.to_string());
            }
            self.note_absent(source, var);
            for _ in 0..order {
                body = self.arena().diff(body, var);
            }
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
            Symbol::Star | Symbol::Slash => !next_is_function(1),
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
