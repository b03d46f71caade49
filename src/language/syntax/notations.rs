//! Other ways to write a derivative or a power of a function: `f_xy`, `f^(3)(x)`, `f^2(3)` and `d(x^2)/dx`.

use nom::Input;

use super::grammar::{Grammar, Parsed, refuse};
use super::token::{Bracket, Symbol, Tokens};
use crate::kernel::expr::{Id, Ids, Kind};
use crate::kernel::work::limits;

/// What is raised after a function's name.
enum Raised {
    Order(Id),
    Power(Id),
}

/// A raised number, and what follows it.
fn raised(input: Tokens) -> Option<(Tokens, Raised)> {
    use Symbol::*;
    let is_group = matches!(input.peek(1), Open(Bracket::Brace | Bracket::Raised));
    let inside = 1 + usize::from(is_group);
    let (found, length) = match [0, 1, 2].map(|ahead| input.peek(inside + ahead)) {
        _ if input.peek(0) != Caret => return None,
        [Open(Bracket::Round), Number(order), Close(Bracket::Round)] => (Raised::Order(order), 3),
        [Number(power), ..] => (Raised::Power(power), 1),
        _ => return None,
    };
    let is_closed = !is_group || matches!(input.peek(inside + length), Close(_));
    is_closed.then(|| (input.take_from(inside + length + usize::from(is_group)), found))
}

impl Grammar<'_> {
    /// The variables of a name that is the user's own.
    pub fn function_variables(&self, name: Id) -> Option<Ids> {
        let typed = self.arena().name(name).to_owned();
        match self.source.scope.parameters(&typed).or(self.source.scope.unknown(&typed))? {
            [] if self.source.scope.parameters(&typed).is_some() => Some(self.variables_of(name)),
            [] => Some(Ids::from_slice(&[self.arena().variable("x")])),
            listed => Some(listed.iter().map(|var| self.arena().variable(var)).collect()),
        }
    }

    pub fn is_function(&self, name: Id) -> bool {
        self.function_variables(name).is_some_and(|variables| !variables.is_empty())
    }

    /// A derivative, at the arguments that follow it if there are any.
    pub fn taken_at<'t>(
        &self,
        mut derivative: Id,
        variables: &[Id],
        input: Tokens<'t>,
    ) -> Parsed<'t> {
        self.reading().asks_derivative = true;
        self.reading().is_informal = true;
        if input.peek(0) != Symbol::Open(Bracket::Round) || input.first().spaced {
            return Ok((input, derivative));
        }
        let (rest, arguments) = self.arguments(input)?;
        let mut arena = self.arena();
        let moved: Vec<(Id, Id)> = variables
            .iter()
            .copied()
            .zip(arguments.iter().copied())
            .filter(|(var, value)| var != value)
            .collect();
        // The values are put in one at a time, so none may hold another's variable.
        let is_tangled = moved.iter().any(|&(var, _)| {
            moved.iter().any(|&(other, value)| other != var && arena.contains(value, var))
        });
        if arguments.len() != variables.len() || is_tangled {
            let names: Vec<&str> = variables.iter().take(8).map(|&var| arena.name(var)).collect();
            return refuse(
                input.span_to(rest),
                format!(
                    "expected a value for each of: {}; for a product, write `*`",
                    names.join(", ")
                ),
            );
        }
        for (var, value) in moved {
            derivative = arena.build(Kind::At, &[derivative, var, value]);
        }
        Ok((rest, derivative))
    }

    /// The function and the variables that a name such as `f_xy` stands for.
    fn subscripted(&self, name: Id) -> Option<(Id, Ids, Ids)> {
        let typed = Some(self.arena().name(name)).filter(|typed| typed.contains('_'))?.to_owned();
        let (stem, mut index) =
            typed.rsplit_once('_').filter(|_| !self.source.scope.keeps_whole(&typed))?;
        let function = self.source.scope.is_taken(stem).then(|| self.arena().variable(stem))?;
        let (variables, mut by) = (self.function_variables(function)?, Ids::new());
        while !index.is_empty() && by.len() <= limits::ORDER {
            let arena = self.arena();
            let &var = variables
                .iter()
                .filter(|&&var| index.starts_with(arena.name(var)))
                .max_by_key(|&&var| arena.name(var).len())?;
            index = &index[arena.name(var).len()..];
            by.push(var);
        }
        (!by.is_empty() && index.is_empty()).then_some((function, variables, by))
    }

    /// `d(...)/dx`, where `input` is at the `d`.
    fn differential_quotient<'t>(&self, input: Tokens<'t>) -> Option<Parsed<'t>> {
        const LONGEST: usize = 1 << 10;
        let mut depth = 0;
        let close = 1 + input.0[1..].iter().take(LONGEST).position(|token| {
            depth += i32::from(matches!(token.symbol, Symbol::Open(_)))
                - i32::from(matches!(token.symbol, Symbol::Close(_)));
            depth == 0
        })?;
        let (Symbol::Slash, Symbol::Name(below)) = (input.peek(close + 1), input.peek(close + 2))
        else {
            return None;
        };
        let letter = self
            .arena()
            .name(below)
            .strip_prefix('d')
            .filter(|rest| super::is_name(rest))?
            .to_owned();
        Some(self.operand(input.take_from(1)).map(|(rest, body)| {
            self.reading().asks_derivative = true;
            self.reading().is_informal = true;
            let var = self.arena().variable(&letter);
            (rest.take_from(2), self.arena().diff(body, var))
        }))
    }

    /// Reads one of these notations, if the name at `input` starts one.
    pub fn notation<'t>(&self, name: Id, input: Tokens<'t>) -> Option<Parsed<'t>> {
        if self.source.scope.is_saved() {
            return None;
        } else if let Some((function, variables, by)) = self.subscripted(name) {
            return Some(self.lone_name(function, input).and_then(|body| {
                let derivative = by.iter().fold(body, |inner, &var| self.arena().diff(inner, var));
                self.taken_at(derivative, &variables, input.take_from(1))
            }));
        } else if matches!(input.peek(1), Symbol::Open(_)) && self.arena().name(name) == "d" {
            return self.differential_quotient(input);
        }
        let (rest, raised) = raised(input.take_from(1))?;
        let is_called = rest.peek(0) == Symbol::Open(Bracket::Round) && !rest.first().spaced;
        let is_bracketed_twice =
            matches!(raised, Raised::Order(_)) && input.peek(2) != Symbol::Open(Bracket::Round);
        let variables =
            (is_called || is_bracketed_twice).then(|| self.function_variables(name))??;
        match raised {
            _ if variables.is_empty() => None,
            Raised::Order(order) => {
                let order = self.arena().number(order)?.to_i64()? as usize;
                Some(self.higher_derivative(name, order, &variables, input, rest))
            }
            Raised::Power(_) if !self.is_called_as_function(name, &variables) => None,
            Raised::Power(power) => Some(self.primed_call(name, 0, input, rest).map(|(after, call)| {
                let [head, arguments] = [input.first().span(), rest.span_to(after)].map(|span| self.quote(span));
                let exponent = self.arena().number(power).map(ToString::to_string).unwrap_or_default();
                self.note(|| format!("`{}` is read as `{head}{arguments}^{exponent}`; a derivative is `{head}^({exponent}){arguments}`", self.quote(input.span_to(after))));
                (after, self.arena().pow(call, power))
            })),
        }
    }

    /// A quantity such as `r` in `r^2(h + 1)` multiplies its bracket, as a formula in several letters does.
    fn is_called_as_function(&self, name: Id, variables: &[Id]) -> bool {
        let typed = self.arena().name(name).to_owned();
        match self.source.scope.parameters(&typed) {
            Some(parameters) => !parameters.is_empty() || variables.len() == 1,
            None => self.source.scope.unknown(&typed).is_some_and(<[String]>::is_empty),
        }
    }

    fn higher_derivative<'t>(
        &self,
        name: Id,
        order: usize,
        variables: &[Id],
        input: Tokens<'t>,
        rest: Tokens<'t>,
    ) -> Parsed<'t> {
        self.primed_by(variables, order, input.span_to(rest))?;
        self.reading().is_informal = true;
        self.primed_call(name, order, input, rest)
    }
}
