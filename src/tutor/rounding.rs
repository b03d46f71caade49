//! Decimals that stand for exact numbers.

use std::cmp::Ordering;

use super::offered::Digits;
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::order_in;
use crate::kernel::expr::{Fault, Id, Node, Outcome, decided};
use crate::kernel::number::Number;
use crate::language::notation::Prose;
use crate::real::solve::Point;

/// Fewer significant digits than this could be a guess.
const FEWEST_DIGITS: usize = 3;

impl Digits {
    /// Whether they are a canonical number that is not negative, rounded or cut.
    fn stand_for(&self, algebra: &mut Algebra, size: Id) -> Outcome<bool> {
        let unit = Number::integer(10).pow(-(self.places as i64));
        if algebra.number(size) == Some(&self.value) {
            return Ok(false);
        }
        let [low, high] = [&self.value - &(&unit * &Number::HALF), &self.value + &unit]
            .map(|end| algebra.constant(end));
        let mut is_beyond = |end| {
            Ok::<_, Fault>(
                decided(order_in(algebra, &Context::default(), size, end))?.map(Ordering::is_ge),
            )
        };
        Ok(is_beyond(low)? == Some(true) && is_beyond(high)? == Some(false))
    }

    /// How many are significant.
    pub(super) fn count(&self) -> usize {
        (&self.value * &Number::integer(10).pow(self.places as i64)).to_string().len()
    }

    fn are_enough(&self) -> bool {
        self.count() >= FEWEST_DIGITS
    }
}

/// A line whose decimals have been replaced by the exact numbers that they stand for.
pub struct Unrounded {
    pub line: Id,
    /// Canonical, with the signs that they have in the answer.
    pub exact: Vec<Id>,
    /// One of the decimals had too few digits to count.
    pub is_rough: bool,
}

/// `numbers` are the canonical numbers that the right answer has.
pub fn unrounded(
    algebra: &mut Algebra,
    line: Id,
    typed: &[Digits],
    numbers: &[Id],
) -> Outcome<Unrounded> {
    let (mut pairs, mut exact, mut is_rough) = (Vec::new(), Vec::new(), false);
    for part in algebra.post_order(&[line]) {
        let value = algebra.number(part).filter(|_| algebra.node(part) == Node::Number);
        let Some(digits) = typed.iter().find(|digits| {
            Some(&digits.value) == value && (digits.places > 0 || digits.are_enough())
        }) else {
            continue;
        };
        let mut sizes = Vec::new();
        for &number in
            numbers.iter().filter(|&&number| algebra.is_numeric(number)).collect::<Vec<_>>()
        {
            sizes.push((number, algebra.fill("abs(u)", &[number])?));
        }
        if sizes.iter().any(|own| algebra.number(own.1) == Some(&digits.value)) {
            continue;
        }
        for (number, size) in sizes {
            // A whole number is no rounding of a fraction: it is another answer.
            let is_whole_for_fraction = digits.places == 0 && algebra.number(size).is_some();
            if !is_whole_for_fraction && digits.stand_for(algebra, size)? {
                pairs.push((part, algebra.written(size)));
                exact.extend((!exact.contains(&number)).then_some(number));
                is_rough |= !digits.are_enough();
            }
        }
    }
    Ok(Unrounded { line: algebra.substitute(line, &pairs), exact, is_rough })
}

impl Unrounded {
    /// The words for the exact values, if any were rounded.
    pub fn words(&self, algebra: &mut Algebra) -> Outcome<Option<Prose>> {
        let each = self.exact.iter().map(|&number| {
            let point = Point::new(algebra, number)?;
            let is_long = algebra.number(number).is_some_and(|fraction| fraction.bits() > 64);
            Ok(Point { exact: point.exact.filter(|_| !is_long), ..point }.valued(algebra))
        });
        let each: Vec<Prose> = each.collect::<Outcome<_>>()?;
        Ok((!each.is_empty()).then(|| Prose::from("it is ").and(Prose::joined(each, " and "))))
    }
}

pub const TOO_ROUGH: &str =
    "That is near, but give it exactly, or to at least 3 significant digits.";
