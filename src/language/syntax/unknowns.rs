//! Functions that have no formula: `f(x)`, `f'(x)`, `F_12(x, y)`, a bare `y`, and `dy/dx`.

use std::rc::Rc;

use nom::Input;

use super::grammar::{Grammar, Parsed, refuse};
use super::token::{Bracket, Symbol, Tokens};
use crate::kernel::expr::{Arena, Id, Ids, Limit, Unknown};
use crate::kernel::work::limits;

/// A partial derivative names each argument by one digit.
const MOST_ARGUMENTS: usize = 9;

/// A name that has been declared, with the places of any partial derivatives after it.
pub struct Mention {
    name: String,
    variables: Vec<String>,
    places: Vec<usize>,
}

impl Grammar<'_> {
    pub fn mention(&self, name: Id) -> Option<Mention> {
        let (arena, scope) = (self.arena(), self.source.scope);
        let typed = arena.name(name);
        let declared = |name: &str, places| {
            Some(Mention {
                name: name.to_owned(),
                variables: scope.unknown(name)?.to_vec(),
                places,
            })
        };
        declared(typed, Vec::new()).or_else(|| {
            let (stem, digits) = typed.rsplit_once('_')?;
            let place = |digit: char| (digit.to_digit(10)? as usize).checked_sub(1);
            let places: Vec<usize> = digits.chars().map(place).collect::<Option<_>>()?;
            declared(stem, places)
                .filter(|_| !digits.is_empty() && scope.parameters(typed).is_none())
        })
    }

    /// The arguments that an unknown has when it stands bare.
    fn own_variables(&self, mention: &Mention) -> Ids {
        if mention.variables.is_empty() {
            self.note(|| format!("`{0}` alone is read as `{0}(x)`", super::excerpt(&mention.name)));
            return Ids::from_slice(&[self.arena().variable("x")]);
        }
        mention.variables.iter().map(|name| self.arena().variable(name)).collect()
    }

    pub fn unknown<'t>(
        &self,
        mention: Mention,
        primes: usize,
        input: Tokens<'t>,
        mut rest: Tokens<'t>,
    ) -> Parsed<'t> {
        let is_quantity = !mention.variables.is_empty();
        let is_bracket = rest.peek(0) == Symbol::Open(Bracket::Round);
        let mut arguments = Ids::new();
        if is_bracket && !(is_quantity && rest.first().spaced) {
            let (after, found) = self.arguments(rest)?;
            // `r(r + 1)` is a product: nobody applies a quantity to itself.
            let is_itself = |arena: &Arena, part| {
                arena.unknown(part).is_some_and(|inner| inner.name == mention.name)
            };
            let is_product = is_quantity && found.len() == 1 && {
                let arena = self.arena();
                arena.any(found[0], |part| is_itself(&arena, part))
            };
            (rest, arguments) = (after, found);
            if is_product {
                let bare = self.own_variables(&mention);
                let quantity = self.at(mention, primes, &bare, input, rest)?;
                return Ok((rest, self.arena().product(&[quantity, arguments[0]])));
            }
        }
        if arguments.is_empty() {
            arguments = self.own_variables(&mention);
        }
        Ok((rest, self.at(mention, primes, &arguments, input, rest)?))
    }

    /// An unknown that is neither called nor primed.
    pub fn bare_unknown(&self, mention: Mention, input: Tokens) -> super::calls::Built {
        let arguments = self.own_variables(&mention);
        self.at(mention, 0, &arguments, input, input.take_from(1))
    }

    fn at(
        &self,
        Mention { name, variables, places }: Mention,
        primes: usize,
        arguments: &[Id],
        input: Tokens,
        rest: Tokens,
    ) -> super::calls::Built {
        let (count, span) = (arguments.len(), input.span_to(rest));
        let shown = super::excerpt(&name);
        if count > MOST_ARGUMENTS || (!variables.is_empty() && count != variables.len()) {
            return refuse(span, format!("wrong number of arguments for `{shown}`"));
        } else if primes > 0 && count > 1 {
            let advice = format!("write `{shown}_1(...)` for the derivative by the first");
            return refuse(span, format!("`{shown}` has several arguments here; {advice}"));
        } else if places.iter().any(|&place| place >= count) {
            return refuse(span, format!("`{shown}` has no argument at that place"));
        } else if primes + places.len() > limits::ORDER {
            return refuse(span, Limit::Order.to_string());
        }
        let mut orders = vec![0; count];
        orders[0] = primes;
        places.iter().for_each(|&place| orders[place] += 1);
        self.reading().asks_derivative |= primes + places.len() > 0;
        Ok(self.arena().apply_unknown(Rc::new(Unknown { name, orders, variables }), arguments))
    }

    /// `dy/dx`, where `y` is a quantity or has a definition.
    pub fn rate<'t>(&self, of: Id, var: Id, order: u16, input: Tokens<'t>) -> Parsed<'t> {
        let rest = input.take_from(1);
        if let Some(mut mention) = self.mention(of) {
            let arguments = self.own_variables(&mention);
            if let Some(place) = arguments.iter().position(|&argument| argument == var) {
                mention.places.extend(std::iter::repeat_n(place, order.into()));
                return Ok((rest, self.at(mention, 0, &arguments, input, rest)?));
            }
        }
        let body = self.lone_name(of, input)?;
        let derivative = self.arena().diff_times(body, var, order.into());
        self.taken_at(
            derivative,
            &self
                .function_variables(of)
                .filter(|own| !own.is_empty())
                .unwrap_or(Ids::from_slice(&[var])),
            rest,
        )
    }
}
