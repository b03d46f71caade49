//! The shape of canonical expressions, and their order. The order depends on structure alone.

use std::cmp::{Ordering, Reverse};

use smallvec::SmallVec;

use super::{Arena, Features, Id, Ids, Kind, Node};
use crate::kernel::number::Number;

impl Arena {
    /// The terms of a sum; anything else is its own only term.
    #[inline]
    pub fn terms(&self, id: Id) -> Ids {
        if self.kind(id) == Kind::Sum { self.parts(id) } else { Ids::from_slice(&[id]) }
    }

    /// The factors of a canonical term, without its numeric coefficient.
    #[inline(always)]
    pub fn factors<'a>(&'a self, id: &'a Id) -> &'a [Id] {
        match self.kind(*id) {
            Kind::Product => {
                let all = self.args(*id);
                &all[usize::from(matches!(self.kind(all[0]), Kind::Number(_)))..]
            }
            Kind::Number(_) => &[],
            _ => std::slice::from_ref(id),
        }
    }

    /// The numeric coefficient of a canonical term.
    #[inline(always)]
    pub fn coefficient(&self, id: Id) -> &Number {
        static ONE: Number = Number::ONE;
        let first = if self.kind(id) == Kind::Product { self.args(id)[0] } else { id };
        self.number(first).unwrap_or(&ONE)
    }

    /// A factor as a base and an exponent, which is 1 if it is not a power.
    #[inline]
    pub fn as_power(&self, id: Id) -> (Id, Id) {
        match (self.kind(id), self.args(id)) {
            (Kind::Pow, &[base, exponent]) => (base, exponent),
            _ => (id, Id::ONE),
        }
    }

    /// The factors of a canonical term, each as a base and an exponent.
    pub fn powers(&self, term: Id) -> SmallVec<[(Id, Id); 4]> {
        let mut powers = SmallVec::new();
        for &factor in self.factors(&term) {
            powers.push(self.as_power(factor));
        }
        powers
    }

    /// Whether an exponent is a number that puts its factor below the bar.
    pub fn is_negative_number(&self, id: Id) -> bool {
        self.number(id).is_some_and(Number::is_negative)
    }

    pub fn is_sum(&self, id: Id) -> bool {
        self.kind(id) == Kind::Sum
    }

    /// Whether this is a call of a function such as `floor`.
    pub fn is_jumping_call(&self, id: Id) -> bool {
        matches!(self.kind(id), Kind::Call(func) if func.row().jumps)
    }

    pub fn is_integer(&self, id: Id) -> bool {
        self.number(id).is_some_and(Number::is_integer)
    }

    /// Whether a canonical expression's first term has a negative coefficient.
    pub fn leads_with_minus(&self, id: Id) -> bool {
        let first = if self.is_sum(id) { self.args(id)[0] } else { id };
        self.coefficient(first).is_negative()
    }

    /// Whether a canonical expression is a sum of constants times whole powers of variables.
    pub fn is_expanded_polynomial(&self, id: Id) -> bool {
        let is_plain = |&factor: &Id| {
            let (base, exponent) = self.as_power(factor);
            let is_whole = self.number(exponent).is_some_and(|n| n.is_integer() && n.is_positive());
            let is_scalar = self.is_constant(factor) && !self.has(factor, Features::SUM);
            is_scalar || (self.node(base) == Node::Var && is_whole)
        };
        let terms = if self.is_sum(id) { self.args(id) } else { std::slice::from_ref(&id) };
        terms.iter().all(|term| self.factors(term).iter().all(is_plain))
    }

    /// A total order on expressions.
    pub fn compare(&self, left: Id, right: Id) -> Ordering {
        if left == right {
            return Ordering::Equal;
        }
        let (left_kind, right_kind) = (self.kind(left), self.kind(right));
        // Large expressions go by size first, which saves walking down two long chains.
        const LARGE: u32 = 24;
        let weight = |id| self.size(id).max(LARGE);
        rank(left_kind).cmp(&rank(right_kind)).then_with(|| match (left_kind, right_kind) {
            (Kind::Number(_) | Kind::Decimal(_), _) => self.number(left).cmp(&self.number(right)),
            (Kind::Var(_), _) => self.name(left).cmp(self.name(right)),
            (Kind::Isolated(first), Kind::Isolated(second)) => first.cmp(&second),
            (Kind::Call(f), Kind::Call(g)) if f != g => f.cmp(&g),
            (Kind::Unknown(f), Kind::Unknown(g)) if f != g => {
                // `F_1` comes before `F_2`, and both before `F_12`.
                let key = |id| {
                    self.unknown(id).map(|call| {
                        (
                            &call.name,
                            call.orders.iter().sum::<usize>(),
                            Reverse(&call.orders),
                            &call.variables,
                        )
                    })
                };
                key(left).cmp(&key(right))
            }
            (Kind::Compare(first), Kind::Compare(other)) if first != other => first.cmp(&other),
            (Kind::Limit(first), Kind::Limit(other)) if first != other => first.cmp(&other),
            _ => weight(left).cmp(&weight(right)).then_with(|| {
                compare_lists(self.args(left), self.args(right), |a, b| self.compare(a, b))
            }),
        })
    }

    /// Orders canonical terms by falling degree. Like terms compare equal.
    pub fn compare_terms(&self, left: Id, right: Id) -> Ordering {
        let by_degree = self.degree(right).partial_cmp(&self.degree(left));
        by_degree.unwrap_or(Ordering::Equal).then_with(|| {
            compare_lists(self.factors(&left), self.factors(&right), |a, b| {
                let ((a_base, a_exponent), (b_base, b_exponent)) =
                    (self.as_power(a), self.as_power(b));
                self.compare(a_base, b_base).then_with(|| self.compare(b_exponent, a_exponent))
            })
        })
    }
}

/// Dictionary order, except that a longer list comes first, which puts a constant term last.
fn compare_lists(left: &[Id], right: &[Id], compare: impl Fn(Id, Id) -> Ordering) -> Ordering {
    match left.iter().zip(right).find(|(a, b)| a != b) {
        Some((&a, &b)) => compare(a, b),
        None => right.len().cmp(&left.len()),
    }
}

fn rank(kind: Kind) -> u8 {
    match kind {
        Kind::Number(_) => 0,
        Kind::Decimal(_) => 1,
        Kind::Pi => 2,
        Kind::Var(_) => 3,
        Kind::E => 4,
        Kind::Call(_) => 5,
        Kind::Unknown(_) => 6,
        Kind::Pow => 7,
        Kind::Product => 8,
        Kind::Sum => 9,
        Kind::Neg => 10,
        Kind::Div => 11,
        Kind::Diff => 12,
        Kind::At => 13,
        Kind::Cases => 14,
        Kind::Compare(_) => 15,
        Kind::All => 16,
        Kind::Any => 17,
        Kind::Limit(_) => 18,
        Kind::Infinity => 19,
        Kind::Isolated(_) => 20,
    }
}
