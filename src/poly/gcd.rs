//! The heuristic gcd of Char, Geddes and Gonnet: put a large integer for a variable, take the gcd
//! of what is left, and read a polynomial off its digits. Every guess is checked by division.

use super::{MOST_VARIABLES, Poly};
use crate::expr::{Meter, Number, Outcome};

/// A common divisor, which is the greatest unless the guesses fail; then it is 1.
pub fn gcd(left: &Poly, right: &Poly, meter: &mut Meter) -> Outcome<Poly> {
    meter.spend(left.work() + right.work())?;
    let found = whole_gcd(&left.primitive().1, &right.primitive().1, meter)?;
    Ok(found.map_or_else(|| Poly::constant(Number::ONE), |divisor| divisor.primitive().1))
}

fn whole_gcd(left: &Poly, right: &Poly, meter: &mut Meter) -> Outcome<Option<Poly>> {
    const GUESSES: usize = 4;
    if left.0.is_empty() || right.0.is_empty() {
        return Ok(Some(left.plus(right)));
    }
    let ((left_content, left), (right_content, right)) = (left.primitive(), right.primitive());
    let content = left_content.gcd(&right_content);
    let var = (0..MOST_VARIABLES).find(|&var| left.degree(var) > 0 || right.degree(var) > 0);
    let Some(var) = var.filter(|_| !left.is_constant() && !right.is_constant()) else {
        return Ok(Some(Poly::constant(content)));
    };
    let largest = |poly: &Poly| poly.0.iter().map(|(_, coefficient)| coefficient.abs()).max();
    let bound = largest(&left).min(largest(&right)).unwrap_or(Number::ONE);
    let mut radix = &(&bound * &Number::integer(2)) + &Number::integer(29);
    for _ in 0..GUESSES {
        let words = 1 + radix.bits() * u64::from(left.degree(var).max(right.degree(var))) / 64;
        meter.spend(
            (left.work() + right.work()) * (1 + words * words.isqrt() / 4) + words * words / 16,
        )?;
        let at = |poly: &Poly| {
            poly.map(|mut monomial, coefficient| {
                let degree = std::mem::take(&mut monomial[var]);
                Some((monomial, coefficient * &radix.pow(degree.into())))
            })
        };
        if let Some(image) = whole_gcd(&at(&left), &at(&right), meter)? {
            let guess = from_digits(&image, var, &radix, meter)?.primitive().1;
            if guess.is_constant()
                || (left.divided_by(&guess, meter)?.is_some()
                    && right.divided_by(&guess, meter)?.is_some())
            {
                return Ok(Some(guess.scaled(&content)));
            }
        }
        radix = &(&radix * &Number::integer(7)) + &Number::integer(4);
    }
    Ok(None)
}

/// Writes each coefficient in base `radix`, with digits of either sign, as powers of `var`.
fn from_digits(image: &Poly, var: usize, radix: &Number, meter: &mut Meter) -> Outcome<Poly> {
    let mut terms = Vec::new();
    for (mut monomial, mut value) in image.0.iter().cloned() {
        while !value.is_zero() {
            let exact = &value / radix;
            meter.spend(1 + 4 * exact.work())?;
            let higher = (&exact + &Number::HALF).floor();
            terms.push((monomial, &value - &(&higher * radix)));
            value = higher;
            monomial[var] = monomial[var].saturating_add(1);
        }
    }
    Ok(Poly::from_terms(terms))
}
