//! From canonical form to the house style: signs, fraction bars, roots and the order of factors.

use smallvec::SmallVec;

use super::{Algebra, Typed};
use crate::kernel::expr::{Features, Func, Id, Ids, Kind, Memo, Node, Parity, copied};
use crate::kernel::number::{NegativeBase, Number};
use crate::language::notation::is_bare;

/// Writes expressions in the manner of one that was typed.
#[derive(Debug)]
pub struct Presenter<'a> {
    pub typed: &'a Typed,
    written: Memo,
    /// Terms as they stand later in a sum, where a sign costs nothing.
    following: Memo,
    /// Smaller parts are written again rather than remembered.
    remembers_from_size: u32,
}

/// A written term apart from its sign.
#[derive(Clone, Copy)]
struct Signed {
    is_negative: bool,
    magnitude: Id,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Order {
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

/// Where a factor goes in a product: `2*pi*x*(x + 1)*sqrt(y)*e^x*sin(x)*(ln(x) + 1)*y'`.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Rank {
    Constant,
    Variable,
    Polynomial,
    Root,
    Exponential,
    Call,
    Bracket,
    Rate,
}

fn rank(algebra: &Algebra, factor: Id) -> Rank {
    let (base, exponent) = algebra.as_power(factor);
    let is_whole = algebra.is_integer(exponent);
    match algebra.node(base) {
        _ if algebra.is_constant(factor) && !algebra.has(factor, Features::CALL) => Rank::Constant,
        _ if algebra.number(exponent).is_none() => Rank::Exponential,
        Node::Var if is_whole => Rank::Variable,
        Node::Unknown if is_bare(algebra, base) => {
            let is_rate = algebra.unknown(base).is_some_and(|call| call.orders != [0]);
            if is_rate { Rank::Rate } else { Rank::Variable }
        }
        Node::Call(..) | Node::Unknown | Node::Cases => Rank::Call,
        Node::Sum if algebra.has(base, Features::CALL | Features::SYMBOLIC_POWER) => Rank::Bracket,
        _ if is_whole => Rank::Polynomial,
        _ => Rank::Root,
    }
}

/// Turns round the sum in a factor, if it has terms of both signs.
fn turned(algebra: &mut Algebra, factor: Id) -> Option<Turned> {
    if !algebra.has(factor, Features::SUM) {
        return None;
    }
    let (base, exponent) = algebra.as_power(factor);
    let (sum, parity) = match algebra.node(base) {
        Node::Sum => (base, Parity::Odd),
        Node::Call(func, operand) if algebra.is_sum(operand) => (operand, func.row().parity),
        _ => return None,
    };
    let changes_sign = match (parity, NegativeBase::under(algebra.number(exponent)?)) {
        (Parity::Neither, _) | (Parity::Odd, NegativeBase::Undefined) => return None,
        (parity, on_negative) => parity == Parity::Odd && on_negative == NegativeBase::KeepsSign,
    };
    if algebra.args(sum).iter().all(|&term| algebra.coefficient(term).is_positive()) {
        return None;
    }
    let opposite = algebra.negate(sum);
    let base = if base == sum { opposite } else { algebra.with_child(base, 0, opposite) };
    let factor = if exponent == Id::ONE { base } else { algebra.pow(base, exponent) };
    Some(Turned { factor, sum: opposite, changes_sign })
}

fn with_sign(algebra: &mut Algebra, term: Signed) -> Id {
    if term.is_negative { algebra.neg(term.magnitude) } else { term.magnitude }
}

impl Algebra {
    /// A canonical expression in the house style, when nothing typed suggests another.
    pub fn written(&mut self, canonical: Id) -> Id {
        Presenter::for_one(&Typed::default()).whole(self, canonical, Order::Shortest)
    }
}

impl<'a> Presenter<'a> {
    pub fn new(typed: &'a Typed) -> Presenter<'a> {
        Presenter {
            typed,
            written: Memo::default(),
            following: Memo::default(),
            remembers_from_size: 0,
        }
    }

    /// One that writes a single expression, and so seldom meets a small part twice.
    pub fn for_one(typed: &'a Typed) -> Presenter<'a> {
        Presenter { remembers_from_size: 48, ..Presenter::new(typed) }
    }

    /// A whole answer. A polynomial goes by falling degree if that is asked for or usual.
    pub fn whole(&mut self, algebra: &mut Algebra, canonical: Id, order: Order) -> Id {
        let is_kept = self.typed.is_polynomial
            || order == Order::FallingDegree
            || algebra.args(canonical).len() > 2;
        if algebra.is_sum(canonical) && is_kept && algebra.is_expanded_polynomial(canonical) {
            return self.sum(algebra, canonical, Order::FallingDegree);
        }
        self.present(algebra, canonical)
    }

    pub fn present(&mut self, algebra: &mut Algebra, canonical: Id) -> Id {
        let node = algebra.node(canonical);
        let is_natural = |value: &Number| value.is_integer() && !value.is_negative();
        if matches!(node, Node::Var | Node::E | Node::Pi | Node::Infinity | Node::Isolated)
            || (matches!(algebra.kind(canonical), Kind::Number(_))
                && is_natural(algebra.coefficient(canonical)))
        {
            return canonical;
        } else if let Some(written) = self.written.get(canonical) {
            return written;
        }
        let written = match node {
            Node::Sum => {
                let ordered = self.sum(algebra, canonical, Order::Shortest);
                self.as_typed(algebra, canonical, ordered).unwrap_or(ordered)
            }
            Node::Number | Node::Product | Node::Pow(..) | Node::Call(..) => {
                let term = self.term(algebra, canonical, true);
                with_sign(algebra, term)
            }
            _ => self.inside(algebra, canonical),
        };
        if algebra.size(canonical) >= self.remembers_from_size {
            self.written.set(canonical, written);
        }
        written
    }

    /// The same node with its children presented.
    fn inside(&mut self, algebra: &mut Algebra, id: Id) -> Id {
        let mut parts = algebra.parts(id);
        for part in &mut parts {
            *part = self.present(algebra, *part);
        }
        algebra.rebuild(id, &parts)
    }

    /// A bracket with its terms in the order in which they were typed, unless that costs a sign.
    fn as_typed(&mut self, algebra: &mut Algebra, sum: Id, written: Id) -> Option<Id> {
        let typed = *self.typed.brackets.get(&sum)?;
        if typed == written || algebra.args(typed).len() != algebra.args(sum).len() {
            return None;
        }
        let mut terms = algebra.parts(typed);
        for term in &mut terms {
            let canonical =
                algebra.tidy(*term).ok().filter(|tidied| algebra.args(sum).contains(tidied))?;
            let signed = self.following_term(algebra, canonical);
            *term = with_sign(algebra, signed);
        }
        Some(algebra.sum(&terms))
            .filter(|&reordered| algebra.size(reordered) <= algebra.size(written))
    }

    fn sum(&mut self, algebra: &mut Algebra, sum: Id, order: Order) -> Id {
        /// Only the first few terms are tried for a bracket that could absorb the leading sign.
        const TRIED: usize = 8;
        let canonical = algebra.parts(sum);
        let mut terms: SmallVec<[Signed; 6]> =
            canonical.iter().map(|&term| self.following_term(algebra, term)).collect();
        let (top_degree, last) = (algebra.degree(canonical[0]), terms.len() - 1);
        let is_free = order == Order::Shortest;
        let can_lead = |place: &usize| is_free || algebra.degree(canonical[*place]) == top_degree;
        match (0..=last).take_while(can_lead).find(|&place| !terms[place].is_negative) {
            // A surd is written `3 + sqrt(2)`.
            Some(0)
                if !terms[last].is_negative
                    && algebra.number(canonical[last]).is_some()
                    && algebra.is_constant(sum)
                    && algebra.has(sum, Features::ROOT) =>
            {
                terms.rotate_right(1)
            }
            Some(0) => {}
            Some(_)
                if is_free && !terms[last].is_negative && algebra.is_constant(canonical[last]) =>
            {
                terms.reverse();
            }
            Some(place) => terms[..=place].rotate_right(1),
            None => {
                for place in (0..=last).take(if is_free { TRIED } else { 0 }) {
                    let turned = self.term(algebra, canonical[place], true);
                    if !turned.is_negative {
                        terms[place] = turned;
                        terms[..=place].rotate_right(1);
                        break;
                    }
                }
            }
        }
        let written: Ids = terms.into_iter().map(|term| with_sign(algebra, term)).collect();
        algebra.sum(&written)
    }

    /// Gives sums the way round that the user typed them, and then, if the term stands where a
    /// minus sign would cost a symbol, turns one to absorb it. Says whether the sign changed.
    fn turn_sums(
        &self,
        algebra: &mut Algebra,
        factors: &mut [Id],
        is_negative: bool,
        leads: bool,
    ) -> bool {
        let is_typed = |sum: &Id| self.typed.brackets.contains_key(sum);
        let mut changed = false;
        for factor in factors.iter_mut().filter(|_| !self.typed.brackets.is_empty()) {
            if is_typed(&algebra.as_power(*factor).0) && self.typed.brackets.len() == 1 {
                continue;
            }
            if let Some(turned) = turned(algebra, *factor).filter(|turned| is_typed(&turned.sum)) {
                *factor = turned.factor;
                changed ^= turned.changes_sign;
            }
        }
        if !leads || is_negative == changed {
            return changed;
        }
        // A teacher would rather write the sign than turn a bracket that the problem has.
        let choices = factors.iter().enumerate().filter_map(|(place, &factor)| {
            let (base, exponent) = algebra.as_power(factor);
            let turned = turned(algebra, factor).filter(|turned| turned.changes_sign)?;
            let is_plain = algebra.is_sum(base) && exponent == Id::ONE;
            let reluctance = (is_typed(&base), !algebra.is_sum(base), !is_plain);
            Some((reluctance, place, turned.factor))
        });
        let Some((_, place, factor)) = choices.min_by_key(|&(reluctance, ..)| reluctance) else {
            return changed;
        };
        factors[place] = factor;
        !changed
    }

    /// Whether a factor is written below the bar. An exponential is, only if one was typed so.
    pub fn is_below(&self, algebra: &Algebra, factor: Id) -> bool {
        let (base, exponent) = algebra.as_power(factor);
        if exponent == Id::ONE || !algebra.leads_with_minus(exponent) {
            return false;
        }
        let is_negative = |&term: &Id| algebra.coefficient(term).is_negative();
        let is_exponential = algebra.is_constant(base) && !algebra.is_constant(exponent);
        algebra.terms(exponent).iter().all(is_negative)
            && (!is_exponential || self.typed.divides_by_exponential)
    }

    /// `x^(sqrt(x) - 1/2)` as `x^sqrt(x)` and `x^(-1/2)`, unless the exponent was typed so.
    fn split_exponents(&self, algebra: &mut Algebra, factors: &mut Ids) {
        for place in 0..factors.len() {
            let (base, exponent) = algebra.as_power(factors[place]);
            let terms = algebra.terms(exponent);
            let [ref others @ .., last] = terms[..] else { continue };
            let is_root_below = algebra
                .number(last)
                .is_some_and(|value| value.is_negative() && !value.is_integer());
            if is_root_below
                && !algebra.is_constant(base)
                && others.iter().any(|&term| algebra.contains(term, base))
                && !self.typed.brackets.contains_key(&exponent)
            {
                let rest = algebra.sum(others);
                factors[place] = algebra.pow(base, rest);
                factors.push(algebra.pow(base, last));
            }
        }
    }

    fn following_term(&mut self, algebra: &mut Algebra, term: Id) -> Signed {
        if algebra.args(term).is_empty() || algebra.size(term) < self.remembers_from_size {
            return self.term(algebra, term, false);
        }
        let written = self.following.get(term).unwrap_or_else(|| {
            let signed = self.term(algebra, term, false);
            let written = with_sign(algebra, signed);
            self.following.set(term, written);
            written
        });
        match algebra.node(written) {
            Node::Neg(magnitude) => Signed { is_negative: true, magnitude },
            _ => Signed { is_negative: false, magnitude: written },
        }
    }

    fn term(&mut self, algebra: &mut Algebra, term: Id, leads: bool) -> Signed {
        let is_natural =
            algebra.number(term).is_some_and(|value| value.is_integer() && !value.is_negative());
        if is_natural || algebra.node(term) == Node::Var {
            return Signed { is_negative: false, magnitude: term };
        }
        // A call or a natural power of a variable has no sign, number or bar to see to.
        match algebra.node(term) {
            Node::Call(..) if !algebra.has(term, Features::SUM) => {
                return Signed { is_negative: false, magnitude: self.inside(algebra, term) };
            }
            Node::Pow(base, exponent)
                if algebra.node(base) == Node::Var
                    && algebra.is_integer(exponent)
                    && !algebra.is_negative_number(exponent) =>
            {
                return Signed { is_negative: false, magnitude: term };
            }
            _ => {}
        }
        let coefficient = algebra.coefficient(term).clone();
        let mut factors = copied(algebra.factors(&term));
        let mut is_negative = coefficient.is_negative();
        if algebra.has(term, Features::SUM) {
            is_negative ^= self.turn_sums(algebra, &mut factors, is_negative, leads);
            if algebra.has(term, Features::SYMBOLIC_POWER) {
                self.split_exponents(algebra, &mut factors);
            }
        }
        if factors.len() > 1 {
            factors.sort_by_key(|&factor| rank(algebra, factor));
        }
        let (mut above, mut below) = (Ids::new(), Ids::new());
        let size = coefficient.abs();
        if size.is_integer() {
            if !size.is_one() {
                above.push(algebra.constant(size));
            }
        } else if self.typed.has_decimals && size.decimal_places().is_some() {
            above.push(algebra.decimal(size));
        } else {
            for (side, number) in [(&mut above, size.numerator()), (&mut below, size.denominator())]
            {
                side.extend((!number.is_one()).then(|| algebra.constant(number)));
            }
        }
        // `x/y^n` saves a sign, but `1/y^n` saves nothing.
        let may_sink = algebra.has(term, Features::DIVISION | Features::SYMBOLIC_POWER);
        let is_above = |&&factor: &&Id| !may_sink || !self.is_below(algebra, factor);
        let rising = above.len() + factors.iter().filter(is_above).count();
        for &factor in &factors {
            let (base, exponent) = algebra.as_power(factor);
            let is_number = algebra.number(exponent).is_some();
            if algebra.node(factor) == Node::Var {
                above.push(factor);
            } else if may_sink && (is_number || rising > 0) && self.is_below(algebra, factor) {
                let exponent = algebra.negate(exponent);
                below.push(self.power(algebra, base, exponent));
            } else if exponent == Id::HALF
                && below.first() == Some(&base)
                && algebra.is_integer(base)
                && rising > 1
            {
                below[0] = self.power(algebra, base, exponent);
            } else {
                above.push(self.power(algebra, base, exponent));
            }
        }
        let mut magnitude = algebra.product(&above);
        if !below.is_empty() {
            let bottom = algebra.product(&below);
            magnitude = algebra.div(magnitude, bottom);
        }
        Signed { is_negative, magnitude }
    }

    fn power(&mut self, algebra: &mut Algebra, base: Id, exponent: Id) -> Id {
        let base = match algebra.node(base) {
            Node::Call(..) => self.inside(algebra, base),
            _ => self.present(algebra, base),
        };
        match algebra.number(exponent) {
            Some(power) if power.is_one() => base,
            Some(power) if power.is_integer() && power.is_positive() => algebra.pow(base, exponent),
            Some(&Number::HALF) => algebra.call(Func::Sqrt, base),
            Some(power) if *power == Number::ratio(1, 3) && base != Id::E => {
                algebra.call(Func::Cbrt, base)
            }
            _ => {
                let exponent = self.present(algebra, exponent);
                algebra.pow(base, exponent)
            }
        }
    }
}
