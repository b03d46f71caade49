//! The bookkeeping that a teacher does without comment while differentiating: `1*x`, `+ 0`,
//! `x^(2 - 1)`, numbers and signs to the front. Unlike tidying, it leaves everything in its place.

use rustc_hash::FxHashMap;

use crate::expr::{Arena, Features, Id, Ids, Node, Number};

pub fn neaten(arena: &mut Arena, id: Id) -> Id {
    Neatener { prefer_decimal: arena.has(id, Features::DECIMAL), arena, done: FxHashMap::default() }
        .neat(id)
}

struct Neatener<'a> {
    arena: &'a mut Arena,
    prefer_decimal: bool,
    done: FxHashMap<Id, Id>,
}

impl Neatener<'_> {
    fn neat(&mut self, id: Id) -> Id {
        // What is still to be differentiated stays as it was typed.
        if self.arena.args(id).is_empty() || matches!(self.arena.node(id), Node::Diff(..)) {
            return id;
        }
        if let Some(&done) = self.done.get(&id) {
            return done;
        }
        let parts: Ids = self.arena.parts(id).into_iter().map(|part| self.neat(part)).collect();
        let result = match (self.arena.node(id), parts.as_slice()) {
            (Node::Sum, _) => self.sum(&parts),
            (Node::Product, _) => self.product(&parts, Number::ONE),
            (Node::Neg(_), _) => self.product(&parts, Number::MINUS_ONE),
            (Node::Div(..), &[Id::ZERO, _]) => Id::ZERO,
            (Node::Div(..), &[top, bottom]) => match self.arena.node(top) {
                Node::Neg(magnitude) => {
                    let quotient = self.arena.div(magnitude, bottom);
                    self.arena.neg(quotient)
                }
                _ => self.arena.div(top, bottom),
            },
            (Node::Pow(..), &[base, exponent]) => match self.arena.rational(exponent) {
                Some(exponent) if exponent.is_zero() => Id::ONE,
                Some(exponent) if exponent.is_one() => base,
                Some(value) => {
                    let exponent =
                        self.arena.literal(&value, self.arena.has(exponent, Features::DECIMAL));
                    self.arena.pow(base, exponent)
                }
                None => self.arena.pow(base, exponent),
            },
            _ => self.arena.rebuild(id, &parts),
        };
        self.done.insert(id, result);
        result
    }

    fn sum(&mut self, parts: &[Id]) -> Id {
        let terms = parts.iter().flat_map(|&part| self.arena.terms(part));
        let terms: Ids = terms.filter(|&term| term != Id::ZERO).collect();
        self.arena.sum(&terms)
    }

    /// Reduces `6/4` to `3/2`.
    fn cancel_numbers(&mut self, number: &mut Number, below: &mut Ids) {
        for divisor in below.iter_mut() {
            if number.is_integer() && self.arena.is_integer(*divisor) && *divisor != Id::ZERO {
                let value = self.arena.coefficient(*divisor);
                let shared = number.gcd(value);
                *number = &*number / &shared;
                *divisor = self.arena.constant(value / &shared);
            }
        }
        below.retain(|divisor| *divisor != Id::ONE);
    }

    /// Adds a factor, joining `x*x^2` into `x^3`.
    fn multiply_in(&mut self, factors: &mut Ids, factor: Id) {
        let whole_power = |id| {
            let (base, exponent) = self.arena.as_power(id);
            let count = self
                .arena
                .number(exponent)
                .filter(|count| count.is_integer() && count.is_positive())?;
            (self.arena.node(base) == Node::Var).then_some((base, count))
        };
        let joined = whole_power(factor).and_then(|(base, count)| {
            factors.iter().enumerate().take(8).find_map(|(place, &earlier)| {
                let (_, other) = whole_power(earlier).filter(|&(other, _)| other == base)?;
                Some((place, base, count + other))
            })
        });
        let Some((place, base, count)) = joined else { return factors.push(factor) };
        let exponent = self.arena.constant(count);
        factors[place] = self.arena.pow(base, exponent);
    }

    fn product(&mut self, parts: &[Id], mut number: Number) -> Id {
        let (mut above, mut below) = (Ids::new(), Ids::new());
        let mut unread: Ids = parts.iter().rev().copied().collect();
        while let Some(part) = unread.pop() {
            match (self.arena.node(part), self.arena.number(part)) {
                (_, Some(value)) if value.bits() < 256 && number.bits() < 256 => {
                    number = &number * value
                }
                (Node::Neg(operand), _) => {
                    number = -&number;
                    unread.push(operand);
                }
                (Node::Product, _) if above.len() < 64 => {
                    unread.extend(self.arena.args(part).iter().rev().copied())
                }
                (Node::Div(top, bottom), _)
                    if !self.arena.has(parts[parts.len() - 1], Features::PENDING) =>
                {
                    unread.push(top);
                    below.push(bottom);
                }
                _ => self.multiply_in(&mut above, part),
            }
        }
        if number.is_zero() {
            return Id::ZERO;
        }
        self.cancel_numbers(&mut number, &mut below);
        if !number.abs().is_one() {
            above.insert(0, self.arena.literal(&number.abs(), self.prefer_decimal));
        }
        let mut magnitude = self.arena.product(&above);
        if !below.is_empty() {
            let flat = |&part: &Id| {
                if self.arena.node(part) == Node::Product {
                    self.arena.parts(part)
                } else {
                    Ids::from_slice(&[part])
                }
            };
            let below: Ids = below.iter().flat_map(flat).collect();
            let bottom = self.arena.product(&below);
            magnitude = self.arena.div(magnitude, bottom);
        }
        if number.is_negative() { self.arena.neg(magnitude) } else { magnitude }
    }
}
