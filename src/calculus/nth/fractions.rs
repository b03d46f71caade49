//! A rational function as a polynomial and partial fractions.

use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::simplest;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Id, Ids, Outcome, UNDECIDED, defined};
use crate::kernel::number::Number;

/// The canonical roots of an irreducible factor, with its leading coefficient, if they are real.
fn roots(algebra: &mut Algebra, factor: Id, var: Id) -> Outcome<(Id, Ids)> {
    let coefficients = algebra.coefficients(factor, var, var, 2)?.ok_or(UNDECIDED)?;
    let formulas: &[&'static str] = match coefficients.len() {
        2 => &["-u/v"],
        _ => &["(-v - sqrt(v^2 - 4*u*w))/(2*w)", "(-v + sqrt(v^2 - 4*u*w))/(2*w)"],
    };
    let found = formulas
        .iter()
        .map(|formula| defined(algebra.fill(formula, &coefficients))?.ok_or(UNDECIDED));
    Ok((coefficients[coefficients.len() - 1], found.collect::<Outcome<_>>()?))
}

/// A canonical sum that equals a fraction, each of whose terms has one power of a linear part.
pub(super) fn partial_fractions(
    algebra: &mut Algebra,
    context: &Context,
    fraction: Id,
    var: Id,
) -> Outcome<Id> {
    const HIGHEST_POWER: i64 = 8;
    let product = algebra.factor(fraction)?;
    // Each linear part, its zero and its power; and the fraction with those parts set apart.
    let (mut poles, mut rest) = (Vec::new(), product);
    for (base, exponent) in algebra.powers(product) {
        if !algebra.contains(base, var) || !algebra.is_negative_number(exponent) {
            continue;
        }
        let count = algebra
            .number(exponent)
            .and_then(Number::to_i64)
            .filter(|&count| count >= -HIGHEST_POWER)
            .ok_or(UNDECIDED)?;
        let (lead, zeros) = roots(algebra, base, var)?;
        rest = algebra.fill("u/v^w", &[rest, base, exponent])?;
        if let [only] = zeros[..] {
            poles.push((base, only, -count));
            continue;
        }
        rest = algebra.fill("u*v^w", &[rest, lead, exponent])?;
        for zero in zeros {
            poles.push((algebra.subtract(var, zero)?, zero, -count));
        }
    }
    let mut terms = Ids::new();
    for &(part, zero, count) in &poles {
        let mut others = rest;
        for &(other, _, power) in poles.iter().filter(|pole| pole.0 != part) {
            let power = algebra.raise_to(other, (-power).into())?;
            others = algebra.multiply(&[others, power])?;
        }
        let slope = slope_of(algebra, part, var)?;
        // The coefficients are those of the Taylor series of the rest, about the pole.
        for order in 0..count {
            let [place, left] = [order, order - count].map(|number| algebra.integer(number));
            let there = algebra.put(others, &[(var, zero)])?;
            let coefficient = algebra.fill("u/(v!*w^v)", &[there, place, slope])?;
            let coefficient = simplest(algebra, context, coefficient)?;
            terms.push(algebra.fill("u*v^w", &[coefficient, part, left])?);
            others = slope_of(algebra, others, var)?;
        }
    }
    let proper = algebra.add(&terms)?;
    let whole = algebra.subtract(product, proper)?;
    let whole = algebra.together(whole).and_then(|joined| simplest(algebra, context, joined))?;
    let whole = algebra.expand(whole)?;
    algebra.add(&[whole, proper])
}
