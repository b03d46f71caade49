//! The derivatives that are pending in a line, and how much each takes.

use super::WrittenTerm;
use crate::algebra::exact::Algebra;
use crate::calculus::derivative::{Case, Differentiator};
use crate::kernel::expr::{Features, Id, Node};
use crate::language::notation::is_bare;

/// A derivative that can be taken now, because none is pending inside it.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) struct Pending {
    pub node: Id,
    pub body: Id,
    pub var: Id,
}

/// How much a derivative takes.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Weight {
    /// A constant or the variable, which never gets a line to itself.
    Trivial,
    Linear,
    TableEntry,
    Structured,
}

pub(super) fn pending_in(algebra: &Algebra, line: Id) -> Vec<Pending> {
    let ready = |node: Id| match algebra.node(node) {
        Node::Diff(body, var) if !algebra.has(body, Features::PENDING) => {
            Some(Pending { node, body, var })
        }
        _ => None,
    };
    algebra
        .find_all(line, Features::PENDING, |node| ready(node).is_some())
        .into_iter()
        .filter_map(ready)
        .collect()
}

pub(super) fn weight(algebra: &mut Algebra, body: Id, var: Id) -> Weight {
    algebra.meter.record(1);
    let is_plain = |algebra: &Algebra, inner: Id| inner == var || is_bare(algebra, inner);
    match Differentiator::new(var).case(algebra, body) {
        Case::Constant | Case::Variable => Weight::Trivial,
        Case::Unknown if is_bare(algebra, body) => Weight::Trivial,
        Case::Unknown
            if algebra
                .args(body)
                .iter()
                .all(|&part| part == var || !algebra.contains(part, var)) =>
        {
            Weight::TableEntry
        }
        Case::Sum => {
            let terms = algebra.parts(body).into_iter().map(|term| weight(algebra, term, var));
            terms.fold(Weight::Linear, Weight::max)
        }
        Case::Negation(inner)
        | Case::ConstantFactor { inner, .. }
        | Case::ConstantDivisor { inner, .. } => weight(algebra, inner, var).max(Weight::Linear),
        Case::Quotient { top, bottom }
            if !algebra.contains(top, var)
                && WrittenTerm::read(algebra, bottom).factors.iter().all(|factor| {
                    factor.base == var && !algebra.contains(factor.exponent, var)
                        || !algebra.contains(factor.base, var)
                            && !algebra.contains(factor.exponent, var)
                }) =>
        {
            Weight::TableEntry
        }
        Case::Power { base: inner, .. }
        | Case::Exponential { exponent: inner, .. }
        | Case::Function { inner, .. }
        | Case::Composition { inner, .. }
            if is_plain(algebra, inner) =>
        {
            Weight::TableEntry
        }
        _ => Weight::Structured,
    }
}

/// The number that a true quotient's denominator starts with, and the quotient without it. The
/// quotient rule would square that number.
pub(super) fn number_below(
    algebra: &mut Algebra,
    Pending { body, var, .. }: Pending,
) -> Option<(Id, Id)> {
    let Node::Div(top, bottom) = algebra.node(body) else { return None };
    let factors = algebra.parts(bottom);
    let is_multiple = algebra.node(bottom) == Node::Product && algebra.number(factors[0]).is_some();
    if !is_multiple || !algebra.contains(top, var) || !algebra.contains(bottom, var) {
        return None;
    }
    let rest = algebra.product(&factors[1..]);
    Some((factors[0], algebra.div(top, rest)))
}

/// Whether a constant can come out of a derivative that takes more than one line.
pub(super) fn has_constant_factor(algebra: &mut Algebra, pending: Pending) -> bool {
    let Pending { body, var, .. } = pending;
    let has_one = match Differentiator::new(var).case(algebra, body) {
        Case::ConstantFactor { .. } | Case::ConstantDivisor { .. } | Case::Negation(_) => true,
        _ => number_below(algebra, pending).is_some(),
    };
    has_one && weight(algebra, body, var) == Weight::Structured
}
