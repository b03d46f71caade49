//! The moves of the search, by family. Each takes a canonical expression and gives canonical ones.

pub mod algebra;
pub mod angles;
mod atoms;
mod conjugate;
pub mod expand;
pub mod factor;
mod identities;
pub mod logarithms;
pub mod roots;
pub mod trig;

pub use identities::IDENTITIES;

use super::{Engine, Rule};
use crate::expr::{Id, Ids, Outcome, copied};

/// When two moves shorten equally, the earlier one here is made.
pub static ALL: &[&Rule] = &[
    &algebra::COMMON_FACTOR,
    &algebra::COMMON_DENOMINATOR,
    &expand::EXPAND,
    &expand::DISTRIBUTE,
    &factor::DIFFERENCE_OF_POWERS,
    &factor::FACTOR,
    &algebra::GROUP,
    &algebra::SAME_EXPONENT,
    &algebra::POWER_OF_BASE,
    &roots::SPLIT_ROOT,
    &roots::KNOWN_SIGN,
    &roots::SPLIT_ABS,
    &conjugate::CONJUGATE,
    &trig::QUOTIENTS,
    &trig::PYTHAGORAS,
    &trig::SQUARE_AS_PRODUCT,
    &trig::TO_SINES,
    &angles::QUARTER_TURN,
    &angles::ANGLE_SUM,
    &angles::MULTIPLE_ANGLE,
    &angles::PRODUCT_TO_SUM,
    &logarithms::POWER_FROM_EXPONENT,
    &logarithms::SPLIT_LOGARITHM,
    &logarithms::JOIN_LOGARITHMS,
    &logarithms::CHANGE_OF_BASE,
    &logarithms::TO_EXPONENTIALS,
];

fn one(result: Outcome<Id>) -> Outcome<Ids> {
    result.map(|id| Ids::from_slice(&[id]))
}

/// A term with some of its factors replaced by others.
fn exchange(engine: &mut Engine, term: Id, removed: &[Id], added: &[Id]) -> Outcome<Id> {
    let coefficient = engine.arena.coefficient(term).clone();
    let mut factors: Ids = engine
        .arena
        .factors(&term)
        .iter()
        .copied()
        .filter(|factor| !removed.contains(factor))
        .collect();
    factors.push(engine.arena.constant(coefficient));
    factors.extend_from_slice(added);
    engine.multiply(&factors)
}

fn factors_of(engine: &Engine, term: Id) -> Ids {
    copied(engine.arena.factors(&term))
}
