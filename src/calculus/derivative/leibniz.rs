//! The Leibniz rule. A high derivative of a product needs only the derivatives of its two halves,
//! which stay small, where the product rule taken again and again multiplies them out.

use crate::kernel::expr::{Arena, Features, Id, Ids, Node};
use crate::kernel::number::Number;
use crate::language::notation::derivative_run;

/// Below this order, the product rule is what a student expects to see.
const LOWEST_ORDER: usize = 6;

/// A pending high derivative of a product, as the sum that the rule gives.
pub fn leibniz(arena: &mut Arena, id: Id) -> Option<Id> {
    let Node::Diff(body, var) = arena.node(id) else { return None };
    let (body, order) = derivative_run(arena, body, var);
    if order < LOWEST_ORDER
        || arena.node(body) != Node::Product
        || arena.has(body, Features::PENDING)
    {
        return None;
    }
    let factors = arena.parts(body);
    let cut = 1 + factors.iter().position(|&factor| arena.contains(factor, var))?;
    if !factors[cut..].iter().any(|&factor| arena.contains(factor, var)) {
        return None;
    }
    let [left, right] = [&factors[..cut], &factors[cut..]].map(|half| {
        let half = arena.product(half);
        let orders = std::iter::successors(Some(half), |&lower| Some(arena.diff(lower, var)));
        orders.take(order + 1).collect::<Vec<Id>>()
    });
    let (mut binomial, mut terms) = (Number::ONE, Ids::new());
    for taken in 0..=order {
        let mut factors = Ids::from_slice(&[left[order - taken], right[taken]]);
        factors.insert_many(0, (!binomial.is_one()).then(|| arena.constant(binomial.clone())));
        terms.push(arena.product(&factors));
        binomial = &binomial * &Number::ratio((order - taken) as i64, taken as i64 + 1);
    }
    Some(arena.sum(&terms))
}
