//! Divisors of a polynomial in one variable, or homogeneous in two, guessed from its complex roots:
//! a few of them multiply to a polynomial with whole coefficients. Rational roots are the first case.

use num_complex::Complex64;

use super::{Monomial, Poly};
use crate::expr::{Meter, Number, Outcome};

const HIGHEST_DEGREE: u16 = 40;
/// How many real roots or conjugate pairs one divisor may have.
const MOST_PIECES: usize = 3;

pub fn divisor(poly: &Poly, meter: &mut Meter) -> Outcome<Option<Poly>> {
    let variables: Vec<usize> = poly.variables().collect();
    let (var, partner) = match *variables.as_slice() {
        [var] => (var, None),
        [var, partner]
            if poly
                .0
                .iter()
                .all(|(monomial, _)| monomial[var] + monomial[partner] == poly.degree(var)) =>
        {
            (var, Some(partner))
        }
        _ => return Ok(None),
    };
    let degree = poly.degree(var);
    let mut coefficients = vec![0.0; usize::from(degree) + 1];
    for (monomial, coefficient) in &poly.0 {
        coefficients[usize::from(degree - monomial[var])] = coefficient.to_f64();
    }
    let exact = |falling: &[f64]| {
        let top = falling.len() as u16 - 1;
        let terms = falling.iter().zip(0..).map(|(value, below)| {
            let mut monomial = Monomial::default();
            monomial[var] = top - below;
            partner.inspect(|&partner| monomial[partner] = below);
            (monomial, Number::from(value.round() as i64))
        });
        Poly::from_terms(terms.collect())
    };
    // The smallest rational roots need no floating point, whatever the degree or the coefficients.
    for constant in [-1.0, 1.0, -2.0, 2.0] {
        let guess = exact(&[1.0, constant]);
        if degree > 2 && poly.divided_by(&guess, meter)?.is_some() {
            return Ok(Some(guess));
        }
    }
    if !(3..=HIGHEST_DEGREE).contains(&degree)
        || coefficients.iter().any(|value| value.abs() > 1e30)
    {
        return Ok(None);
    }
    let pieces = real_factors(&coefficients, meter)?;
    let mut partial = vec![(0, vec![coefficients[0]])];
    for _ in 0..MOST_PIECES {
        let mut longer = Vec::new();
        for (next, so_far) in &partial {
            meter.spend(pieces.len() as u64)?;
            for (place, piece) in pieces.iter().enumerate().skip(*next) {
                let product = convolve(so_far, piece);
                let is_whole = product.iter().all(|value| (value - value.round()).abs() < 0.02);
                if is_whole
                    && product.len() <= usize::from(degree)
                    && poly.divided_by(&exact(&product), meter)?.is_some()
                {
                    return Ok(Some(exact(&product)));
                }
                longer.push((place + 1, product));
            }
        }
        partial = longer;
    }
    Ok(None)
}

fn convolve(left: &[f64], right: &[f64]) -> Vec<f64> {
    let mut product = vec![0.0; left.len() + right.len() - 1];
    for (i, a) in left.iter().enumerate() {
        for (j, b) in right.iter().enumerate() {
            product[i + j] += a * b;
        }
    }
    product
}

/// The monic real factors of degree 1 and 2, by the Durand-Kerner iteration.
fn real_factors(falling: &[f64], meter: &mut Meter) -> Outcome<Vec<Vec<f64>>> {
    const MOST_ROUNDS: usize = 200;
    let degree = falling.len() - 1;
    let radius = (falling[degree] / falling[0]).abs().powf(1.0 / degree as f64).max(0.5);
    let start = |place| {
        Complex64::from_polar(radius, 0.4 + std::f64::consts::TAU * place as f64 / degree as f64)
    };
    let mut roots: Vec<Complex64> = (0..degree).map(start).collect();
    for _ in 0..MOST_ROUNDS {
        meter.spend((1 + degree * degree / 12) as u64)?;
        let mut is_settled = true;
        for place in 0..degree {
            let root = roots[place];
            let value = falling
                .iter()
                .fold(Complex64::ZERO, |total, coefficient| total * root + coefficient);
            let others = roots.iter().enumerate().filter(|(other, _)| *other != place);
            let step = value
                / others.fold(Complex64::from(falling[0]), |product, (_, other)| {
                    product * (root - other)
                });
            is_settled &= step.norm_sqr() < 1e-26 * (1.0 + root.norm_sqr());
            roots[place] -= step;
        }
        if is_settled {
            break;
        }
    }
    let factor = |root: Complex64| match root.im {
        im if im.abs() < 1e-6 * (1.0 + root.re.abs()) => Some(vec![1.0, -root.re]),
        im if im > 0.0 => Some(vec![1.0, -2.0 * root.re, root.norm_sqr()]),
        _ => None,
    };
    Ok(roots.into_iter().filter_map(factor).collect())
}
