//! A formula into which numbers have been put, as a teacher would set it: `x - 2`, not `1*x + (-2)`.

use crate::kernel::expr::{Arena, Id, Ids, Node};
use crate::kernel::number::Number;

/// A part without its minus sign, and whether it had one.
fn unsigned(arena: &Arena, id: Id) -> (Id, bool) {
    if let Node::Neg(size) = arena.node(id) { (size, true) } else { (id, false) }
}

fn signed(arena: &mut Arena, size: Id, is_negative: bool) -> Id {
    let (size, was_negative) = unsigned(arena, size);
    if is_negative != was_negative && size != Id::ZERO { arena.neg(size) } else { size }
}

fn product(arena: &mut Arena, factors: &[Id]) -> Id {
    let (mut number, mut others, mut is_negative) = (Number::ONE, Ids::new(), false);
    for &factor in factors {
        let (size, has_sign) = unsigned(arena, factor);
        is_negative ^= has_sign;
        match arena.number(size).filter(|own| own.is_integer()) {
            Some(own) => number = &number * own,
            None => others.push(size),
        }
    }
    if number.is_zero() {
        return Id::ZERO;
    } else if !number.is_one() || others.is_empty() {
        others.insert(0, arena.literal(&number, false));
    }
    let size = arena.product(&others);
    signed(arena, size, is_negative)
}

fn node(arena: &mut Arena, id: Id) -> Id {
    let whole = arena.rational(id).filter(|value| value.is_integer() && value.bits() < 40);
    if let Some(value) = whole {
        let size = arena.literal(&value.abs(), false);
        return signed(arena, size, value.is_negative());
    }
    match arena.node(id) {
        Node::Neg(operand) => signed(arena, operand, true),
        Node::Pow(base, Id::ONE) | Node::Div(base, Id::ONE) => base,
        Node::Pow(Id::ZERO, exponent)
            if arena.number(exponent).is_some_and(Number::is_positive) =>
        {
            Id::ZERO
        }
        Node::Product => product(arena, &arena.parts(id)),
        Node::Sum => {
            let terms: Ids = arena.parts(id).into_iter().filter(|&term| term != Id::ZERO).collect();
            arena.sum(&terms)
        }
        _ => id,
    }
}

/// A formula that is only numbers is left, since working it out is then the problem.
pub fn neatened(arena: &mut Arena, root: Id) -> Id {
    if arena.is_constant(root) {
        return root;
    }
    let mut done = rustc_hash::FxHashMap::default();
    for id in arena.post_order(&[root]) {
        let parts: Ids = arena.args(id).iter().map(|part| done[part]).collect();
        let rebuilt = if parts[..] == *arena.args(id) { id } else { arena.rebuild(id, &parts) };
        done.insert(id, node(arena, rebuilt));
    }
    done[&root]
}
