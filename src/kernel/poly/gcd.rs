//! Greatest common divisors. Most pairs share nothing, which one look modulo a prime proves.

use super::modular::{Field, Residues};
use super::{Poly, Term};
use crate::kernel::number::Number;
use crate::kernel::work::{Meter, Metered};

/// Large, so that two polynomials seldom seem to share a factor by chance.
const PRIME: u64 = (1 << 31) - 1;

/// A polynomial in one of its variables, with fixed residues for the others. Nothing, if that
/// lowers its degree, since a common factor might then be lost.
fn image(poly: &Poly, variable: usize, field: Field) -> Metered<Option<Residues>> {
    let length = poly.degree(variable) as usize + 1;
    field.meter.spend((length + poly.terms().len()) as u64)?;
    let mut residues = vec![0; length];
    for term in poly.terms() {
        let Some(mut value) = field.of_number(&term.coefficient) else { return Ok(None) };
        let mut dice = fastrand::Rng::with_seed(0);
        for (place, &exponent) in term.exponents.iter().enumerate() {
            let point = dice.u64(..PRIME);
            if place != variable && exponent != 0 {
                value = value * field.raise(point, exponent as u64) % PRIME;
            }
        }
        let sum = &mut residues[term.exponents[variable] as usize];
        *sum = (*sum + value) % PRIME;
    }
    Ok((residues[length - 1] != 0).then_some(residues))
}

/// Whether it is certain that no common factor holds the variable.
fn rules_out(first: &Poly, second: &Poly, variable: usize, meter: &Meter) -> Metered<bool> {
    let field = Field { prime: PRIME, meter };
    Ok(match (image(first, variable, field)?, image(second, variable, field)?) {
        (Some(first), Some(second)) => field.gcd(first, second)?.len() == 1,
        _ => false,
    })
}

/// The gcd of the coefficients of the powers of a variable.
pub fn content_in(poly: &Poly, variable: usize, meter: &Meter) -> Metered<Poly> {
    let mut content = Poly::default();
    for exponent in poly.exponents_of(variable) {
        content = gcd(&content, &poly.coefficient(variable, exponent), meter)?;
        if content.is_constant() {
            break;
        }
    }
    Ok(content)
}

/// The primitive gcd of two polynomials without negative exponents.
pub fn gcd(first: &Poly, second: &Poly, meter: &Meter) -> Metered<Poly> {
    if first.is_zero() || second.is_zero() {
        return Ok(first.plus(second).primitive());
    }
    meter.spend((first.terms().len() + second.terms().len()) as u64)?;
    let contents = [first.content(), second.content()];
    let shared = contents[0].exponents.iter().zip(&contents[1].exponents);
    let monomial =
        Term { exponents: shared.map(|(&a, &b)| a.min(b)).collect(), coefficient: Number::ONE };
    let [first, second] = [first.over_term(&contents[0]), second.over_term(&contents[1])];
    let mut possible = Vec::new();
    for variable in first.variables().filter(|&variable| second.degree(variable) > 0) {
        if !rules_out(&first, &second, variable, meter)? {
            possible.push(variable);
        }
    }
    let lowest = |&variable: &usize| first.degree(variable).min(second.degree(variable));
    let Some(variable) = possible.into_iter().min_by_key(lowest) else {
        return Ok(monomial.into());
    };
    for (part, whole) in [(&first, &second), (&second, &first)] {
        if whole.divided(part, meter)?.is_some() {
            return Ok(part.times_term(&monomial));
        }
    }
    Ok(euclid(first, second, variable, meter)?.times_term(&monomial))
}

/// Euclid's algorithm in one variable. Taking the content out of each remainder keeps the
/// coefficients small.
fn euclid(first: Poly, second: Poly, variable: usize, meter: &Meter) -> Metered<Poly> {
    let contents = [content_in(&first, variable, meter)?, content_in(&second, variable, meter)?];
    let mut older = first.over(&contents[0], meter)?;
    let mut newer = second.over(&contents[1], meter)?;
    while !newer.is_zero() {
        let degree = newer.degree(variable);
        let lead = newer.coefficient(variable, degree);
        while !older.is_zero() && older.degree(variable) >= degree {
            let highest = older.degree(variable);
            let shift = Poly::monomial(variable, highest - degree, older.variable_count());
            let factor = older.coefficient(variable, highest).times(&shift, meter)?;
            older = older.times(&lead, meter)?.minus(&newer.times(&factor, meter)?);
        }
        if !older.is_zero() {
            older = older.over(&content_in(&older, variable, meter)?, meter)?.primitive();
        }
        std::mem::swap(&mut older, &mut newer);
    }
    Ok(older.times(&gcd(&contents[0], &contents[1], meter)?, meter)?.primitive())
}

/// The resultant in one variable, up to its sign: the determinant of Sylvester's matrix, by
/// Bareiss's elimination, in which every division is exact.
pub fn resultant(first: &Poly, second: &Poly, variable: usize, meter: &Meter) -> Metered<Poly> {
    let degrees = [first, second].map(|poly| poly.degree(variable) as usize);
    let (size, count) = (degrees[0] + degrees[1], first.variable_count());
    meter.spend((size as u64).pow(3))?;
    let mut rows: Vec<Vec<Poly>> = Vec::new();
    for (poly, shifts) in [(first, degrees[1]), (second, degrees[0])] {
        let entry =
            |column: usize, shift: usize| poly.coefficient(variable, column as i32 - shift as i32);
        rows.extend(
            (0..shifts).map(|shift| (0..size).map(|column| entry(column, shift)).collect()),
        );
    }
    let mut last_pivot = Poly::constant(Number::ONE, count);
    for column in 0..size {
        let Some(place) = rows.iter().position(|row| !row[column].is_zero()) else {
            return Ok(Poly::constant(Number::ZERO, count));
        };
        let pivot = rows.swap_remove(place);
        for row in &mut rows {
            for later in column + 1..size {
                let kept = row[later].times(&pivot[column], meter)?;
                let taken = pivot[later].times(&row[column], meter)?;
                row[later] = kept.minus(&taken).over(&last_pivot, meter)?;
            }
        }
        last_pivot = pivot[column].clone();
    }
    Ok(last_pivot)
}
