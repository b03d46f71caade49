//! From canonical form to the house style: signs, fraction bars, roots and the order of factors.

use super::{Engine, Goal};
use crate::expr::{Features, Func, Id, Ids, Memo, NegativeBase, Node, Number, Parity, copied};

/// The written forms found so far.
#[derive(Debug, Default)]
pub struct Presented {
    whole: Memo,
    following: Memo,
}

impl Presented {
    pub fn clear(&mut self) {
        self.whole.clear();
        self.following.clear();
    }
}

/// A written term apart from its sign.
#[derive(Clone, Copy)]
struct Signed {
    is_negative: bool,
    magnitude: Id,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Order {
    /// A positive term goes first, which saves a sign.
    Shortest,
    FallingDegree,
}

/// A factor with the sum inside it turned round, as from `x - 1` to `1 - x`.
struct Turned {
    factor: Id,
    sum: Id,
    changes_sign: bool,
}

impl Engine {
    /// The length of a canonical expression as it would be printed.
    pub(super) fn cost(&mut self, canonical: Id) -> u32 {
        let written = self.present(canonical);
        self.arena.size(written)
    }

    /// Like `present`, for a whole answer: a polynomial goes by falling degree.
    pub(super) fn present_whole(&mut self, canonical: Id, goal: Goal) -> Id {
        let terms = self.arena.args(canonical).len();
        let is_kept = self.source.is_polynomial || goal == Goal::Expand || terms > 2;
        if self.arena.is_sum(canonical) && is_kept && self.arena.is_expanded_polynomial(canonical) {
            return self.present_sum(canonical, Order::FallingDegree);
        }
        self.present(canonical)
    }

    pub fn present(&mut self, canonical: Id) -> Id {
        let node = self.arena.node(canonical);
        if matches!(node, Node::Var | Node::E | Node::Pi | Node::Diff(..) | Node::At { .. }) {
            return canonical;
        }
        if let Some(written) = self.presented.whole.get(canonical) {
            return written;
        }
        let written = if node == Node::Sum {
            self.present_sum(canonical, Order::Shortest)
        } else {
            let term = self.present_term(canonical, true);
            self.with_sign(term)
        };
        self.presented.whole.set(canonical, written);
        written
    }

    fn with_sign(&mut self, term: Signed) -> Id {
        if term.is_negative { self.arena.neg(term.magnitude) } else { term.magnitude }
    }

    /// A term that does not lead its sum. The search meets the same one in many sums.
    fn present_following(&mut self, term: Id) -> Signed {
        if let Some(written) = self.presented.following.get(term) {
            return match self.arena.node(written) {
                Node::Neg(magnitude) => Signed { is_negative: true, magnitude },
                _ => Signed { is_negative: false, magnitude: written },
            };
        }
        let signed = self.present_term(term, false);
        if self.arena.size(term) > 4 {
            let written = self.with_sign(signed);
            self.presented.following.set(term, written);
        }
        signed
    }

    fn present_sum(&mut self, sum: Id, order: Order) -> Id {
        let canonical = self.arena.parts(sum);
        let mut terms: smallvec::SmallVec<[Signed; 6]> =
            canonical.iter().map(|&term| self.present_following(term)).collect();
        let top_degree = self.arena.degree(canonical[0]);
        let can_lead = |place: &usize| {
            order == Order::Shortest || self.arena.degree(canonical[*place]) == top_degree
        };
        match (0..terms.len()).take_while(can_lead).find(|&place| !terms[place].is_negative) {
            Some(0) => {}
            Some(_)
                if order == Order::Shortest
                    && !terms[terms.len() - 1].is_negative
                    && self.arena.is_constant(canonical[terms.len() - 1]) =>
            {
                terms.reverse();
            }
            Some(place) => terms[..=place].rotate_right(1),
            None => {
                for place in 0..terms.len().min(8) {
                    let turned = self.present_term(canonical[place], true);
                    if !turned.is_negative && order == Order::Shortest {
                        terms[place] = turned;
                        terms[..=place].rotate_right(1);
                        break;
                    }
                }
            }
        }
        let written: Ids = terms.into_iter().map(|term| self.with_sign(term)).collect();
        self.arena.sum(&written)
    }

    /// Turns round the sum in a factor, if it has terms of both signs.
    fn turned(&mut self, factor: Id) -> Option<Turned> {
        if !self.arena.has(factor, Features::SUM) {
            return None;
        }
        let (base, exponent) = self.arena.as_power(factor);
        let (sum, parity) = match self.arena.node(base) {
            Node::Sum => (base, Parity::Odd),
            Node::Call(func, operand) if self.arena.is_sum(operand) => (operand, func.row().parity),
            _ => return None,
        };
        let changes_sign = match (parity, NegativeBase::under(self.arena.number(exponent)?)) {
            (Parity::Neither, _) | (Parity::Odd, NegativeBase::Undefined) => return None,
            (parity, on_negative) => {
                parity == Parity::Odd && on_negative == NegativeBase::KeepsSign
            }
        };
        let terms = self.arena.args(sum);
        let negatives =
            terms.iter().filter(|&&term| self.arena.coefficient(term).is_negative()).count();
        if negatives == 0 || negatives == terms.len() {
            return None;
        }
        let opposite = self.negate(sum);
        let base = if base == sum { opposite } else { self.arena.with_child(base, 0, opposite) };
        let factor = if exponent == Id::ONE { base } else { self.arena.pow(base, exponent) };
        Some(Turned { factor, sum: opposite, changes_sign })
    }

    /// Gives sums the way round that the user typed them, and then, if the term stands where a
    /// minus sign would cost a symbol, turns one to absorb it. Says whether the sign changed.
    fn turn_sums(&mut self, factors: &mut [Id], is_negative: bool, leads: bool) -> bool {
        let mut changed = false;
        if !self.source.sums.is_empty() {
            for factor in factors.iter_mut() {
                if let Some(turned) =
                    self.turned(*factor).filter(|turned| self.source.sums.contains(&turned.sum))
                {
                    *factor = turned.factor;
                    changed ^= turned.changes_sign;
                }
            }
        }
        if !leads || is_negative == changed {
            return changed;
        }
        let mut best: Option<(u8, usize, Id)> = None;
        for (place, &factor) in factors.iter().enumerate() {
            let Some(turned) = self.turned(factor).filter(|turned| turned.changes_sign) else {
                continue;
            };
            let (base, exponent) = self.arena.as_power(factor);
            let reluctance = u8::from(self.source.sums.contains(&base))
                + 2 * u8::from(exponent != Id::ONE)
                + 4 * u8::from(!self.arena.is_sum(base));
            if best.is_none_or(|(least, ..)| reluctance < least) {
                best = Some((reluctance, place, turned.factor));
            }
        }
        let Some((_, place, factor)) = best else { return changed };
        factors[place] = factor;
        !changed
    }

    fn present_term(&mut self, term: Id, leads: bool) -> Signed {
        let is_natural =
            self.arena.number(term).is_some_and(|value| value.is_integer() && !value.is_negative());
        if is_natural || self.arena.node(term) == Node::Var {
            return Signed { is_negative: false, magnitude: term };
        }
        let coefficient = self.arena.coefficient(term).clone();
        let mut factors = copied(self.arena.factors(&term));
        let mut is_negative = coefficient.is_negative();
        if self.arena.has(term, Features::SUM) {
            is_negative ^= self.turn_sums(&mut factors, is_negative, leads);
        }
        if factors.len() > 1 {
            factors.sort_by_key(|&factor| self.rank(factor));
        }
        let coefficient = coefficient.abs();
        let is_decimal = self.source.has_decimals
            && !coefficient.is_integer()
            && coefficient.decimal_places().is_some();
        let (mut above, mut below) = (Ids::new(), Ids::new());
        if is_decimal {
            above.push(self.arena.decimal(coefficient.clone()));
        } else if !coefficient.is_one() {
            for (side, number) in
                [(&mut above, coefficient.numerator()), (&mut below, coefficient.denominator())]
            {
                side.extend((!number.is_one()).then(|| self.arena.constant(number)));
            }
        }
        let is_decay = |engine: &Engine, factor| {
            let (arena, exponent) = (&engine.arena, engine.arena.as_power(factor).1);
            let is_negative = |&term: &Id| arena.coefficient(term).is_negative();
            if arena.is_sum(exponent) {
                arena.args(exponent).iter().all(is_negative)
            } else {
                is_negative(&exponent)
            }
        };
        // `x/e^x` saves a sign, but `1/e^x` saves nothing.
        let rising =
            factors.iter().filter(|&&factor| !is_decay(self, factor)).count() + above.len();
        let has_bar = !below.is_empty() || factors.len() > 1;
        for &factor in &factors {
            let (base, exponent) = self.arena.as_power(factor);
            let is_number = self.arena.number(exponent).is_some();
            if is_decay(self, factor) && (is_number || rising > 0 || (has_bar && !above.is_empty()))
            {
                let exponent = self.negate(exponent);
                below.push(self.present_power(base, exponent));
            } else if exponent == Id::HALF
                && below.first() == Some(&base)
                && self.arena.is_integer(base)
                && rising > 1
            {
                below[0] = self.present_power(base, exponent);
            } else {
                above.push(self.present_power(base, exponent));
            }
        }
        let mut magnitude = self.arena.product(&above);
        if !below.is_empty() {
            let bottom = self.arena.product(&below);
            magnitude = self.arena.div(magnitude, bottom);
        }
        Signed { is_negative, magnitude }
    }

    /// Where a factor goes in a product: `2*pi*x*(x + 1)*sqrt(y)*e^x*sin(x)*(ln(x) + 1)`.
    fn rank(&self, factor: Id) -> u8 {
        let (base, exponent) = self.arena.as_power(factor);
        let is_whole = self.arena.is_integer(exponent);
        match self.arena.node(base) {
            _ if self.arena.is_constant(factor) && !self.arena.has(factor, Features::CALL) => 0,
            _ if self.arena.number(exponent).is_none() => 4,
            Node::Var if is_whole => 1,
            Node::Call(..) => 5,
            Node::Sum if self.arena.has(base, Features::CALL | Features::SYMBOLIC_POWER) => 6,
            _ if is_whole => 2,
            _ => 3,
        }
    }

    fn present_power(&mut self, base: Id, exponent: Id) -> Id {
        let base = match self.arena.node(base) {
            Node::Call(..) => {
                let mut arguments = self.arena.parts(base);
                for argument in &mut arguments {
                    *argument = self.present(*argument);
                }
                self.arena.rebuild(base, &arguments)
            }
            _ => self.present(base),
        };
        match self.arena.number(exponent) {
            Some(power) if power.is_one() => base,
            Some(power) if power.is_integer() && power.is_positive() => {
                self.arena.pow(base, exponent)
            }
            Some(&Number::HALF) if base != Id::E => self.arena.call(Func::Sqrt, base),
            Some(power) if *power == Number::ratio(1, 3) && base != Id::E => {
                self.arena.call(Func::Cbrt, base)
            }
            _ => {
                let exponent = self.present(exponent);
                self.arena.pow(base, exponent)
            }
        }
    }
}
