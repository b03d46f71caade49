//! Complete factoring over the rationals. Contents and repeated factors come off by gcds. What is
//! left is factored with numbers in place of all its variables but one, and each way of splitting
//! that image is lifted back.

use super::gcd::content_in;
use super::zassenhaus::{first_subset, irreducible_factors};
use super::{Dense, Poly, Term, gcd};
use crate::kernel::number::Number;
use crate::kernel::work::{Meter, Metered};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Power {
    pub base: Poly,
    pub exponent: u32,
}

/// The variable of lowest degree, which makes every later step smallest.
fn main_variable(poly: &Poly) -> Option<usize> {
    poly.variables().min_by_key(|&variable| poly.degree(variable))
}

/// Primitive square-free parts that share no factor, and multiply to the polynomial over its
/// `content`.
pub fn square_free(poly: &Poly, meter: &Meter) -> Metered<Vec<Power>> {
    let (mut waiting, mut parts) = (vec![poly.over_term(&poly.content())], Vec::new());
    while let Some(mut poly) = waiting.pop() {
        let Some(variable) = main_variable(&poly) else { continue };
        if poly.variables().nth(1).is_some() {
            let content = content_in(&poly, variable, meter)?;
            if !content.is_constant() {
                poly = poly.over(&content, meter)?;
                waiting.push(content);
            }
        }
        let mut repeated = match poly.degree(variable) {
            1 => Poly::constant(Number::ONE, poly.variable_count()),
            _ => gcd(&poly, &poly.derivative(variable), meter)?,
        };
        if repeated.is_constant() {
            parts.push(Power { base: poly.primitive(), exponent: 1 });
            continue;
        }
        let mut distinct = poly.over(&repeated, meter)?;
        for exponent in 1.. {
            let higher = gcd(&distinct, &repeated, meter)?;
            let base = distinct.over(&higher, meter)?.primitive();
            parts.extend((!base.is_constant()).then_some(Power { base, exponent }));
            if higher.is_constant() {
                break;
            }
            repeated = repeated.over(&higher, meter)?;
            distinct = higher;
        }
    }
    Ok(parts)
}

/// Primitive irreducible factors that multiply to the polynomial over its `content`.
pub fn factor(poly: &Poly, meter: &Meter) -> Metered<Vec<Power>> {
    let mut factors = Vec::new();
    for Power { base, exponent } in square_free(poly, meter)? {
        let found = split(base, meter)?;
        factors.extend(found.into_iter().map(|base| Power { base, exponent }));
    }
    Ok(factors)
}

/// The factors of one of the parts that `square_free` gives.
fn split(poly: Poly, meter: &Meter) -> Metered<Vec<Poly>> {
    let Some(variable) = main_variable(&poly) else { return Ok(Vec::new()) };
    if poly.variables().nth(1).is_none() {
        return univariate(&poly, variable, meter);
    }
    let content = content_in(&poly, variable, meter)?;
    if !content.is_constant() {
        return Ok([split(poly.over(&content, meter)?, meter)?, split(content, meter)?].concat());
    } else if poly.degree(variable) == 1 {
        return Ok(vec![poly]);
    }
    let Image { point, factors } = best_image(&poly, variable, meter)?;
    if factors.len() == 1 {
        return Ok(vec![poly]);
    }
    let (mut rest, mut images) = (shifted(&poly, &point, 1, meter)?, factors);
    let (mut found, mut size) = (Vec::new(), 1);
    while 2 * size <= images.len() {
        let lifted = |chosen: &[usize]| lift(&rest, variable, &images, chosen, meter);
        match first_subset(images.len(), size, lifted)? {
            Some((chosen, factor)) => {
                for &place in chosen.iter().rev() {
                    images.remove(place);
                }
                rest = rest.over(&factor, meter)?;
                found.push(factor);
            }
            None => size += 1,
        }
    }
    found.push(rest);
    found.iter().map(|factor| Ok(shifted(factor, &point, -1, meter)?.primitive())).collect()
}

fn univariate(poly: &Poly, variable: usize, meter: &Meter) -> Metered<Vec<Poly>> {
    let factors = irreducible_factors(Dense::of(poly, variable, meter)?, meter)?;
    Ok(factors.iter().map(|factor| factor.to_poly(variable, poly.variable_count())).collect())
}

/// A polynomial's factors when its other variables are given the values of a point.
struct Image {
    point: Vec<i64>,
    factors: Vec<Poly>,
}

/// An image can split further than the polynomial does, so the best of a few is taken.
fn best_image(poly: &Poly, variable: usize, meter: &Meter) -> Metered<Image> {
    const IMAGES_COMPARED: usize = 3;
    let count = poly.variable_count();
    let mut dice = fastrand::Rng::with_seed(0);
    let mut images: Vec<Image> = Vec::new();
    let mut reach = 1;
    while images.len() < IMAGES_COMPARED && images.iter().all(|image| image.factors.len() > 1) {
        reach += 1;
        let mut point = vec![0; count];
        let mut image = poly.clone();
        for other in poly.variables().filter(|&other| other != variable) {
            point[other] = dice.i64(-reach..=reach);
            image = image.with(other, &Poly::constant(point[other].into(), count), meter)?;
        }
        let is_faithful = image.degree(variable) == poly.degree(variable)
            && gcd(&image, &image.derivative(variable), meter)?.is_constant();
        if is_faithful {
            images.push(Image { point, factors: univariate(&image, variable, meter)? });
        }
    }
    images.sort_by_key(|image| image.factors.len());
    Ok(images.swap_remove(0))
}

/// The polynomial with each variable moved by its part of the point, forwards or back.
fn shifted(poly: &Poly, point: &[i64], direction: i64, meter: &Meter) -> Metered<Poly> {
    let mut moved = point.iter().enumerate().filter(|&(_, &offset)| offset != 0);
    moved.try_fold(poly.clone(), |poly, (variable, offset)| {
        let offset = Poly::constant((direction * offset).into(), point.len());
        poly.with(variable, &Poly::monomial(variable, 1, point.len()).plus(&offset), meter)
    })
}

/// The quotient and remainder by a polynomial in `variable` alone.
fn divide(poly: &Poly, divisor: &Poly, variable: usize, meter: &Meter) -> Metered<[Poly; 2]> {
    let (mut quotient, mut rest) = (Poly::default(), poly.clone());
    let (lead, degree) = (&divisor.terms()[0], divisor.degree(variable));
    while !rest.is_zero() && rest.degree(variable) >= degree {
        let highest = rest.degree(variable);
        let top = rest.terms().iter().filter(|term| term.exponents[variable] == highest);
        let part = Poly::new(top.map(|term| term.over(lead)).collect());
        rest = rest.minus(&part.times(divisor, meter)?);
        quotient = quotient.plus(&part);
    }
    Ok([quotient, rest])
}

/// The inverse of one polynomial in `variable` modulo another.
fn inverse(poly: &Poly, modulus: &Poly, variable: usize, meter: &Meter) -> Metered<Poly> {
    let (mut older, mut newer) = (modulus.clone(), poly.clone());
    let mut older_factor = Poly::default();
    let mut newer_factor = Poly::constant(Number::ONE, poly.variable_count());
    while !newer.is_constant() {
        let [quotient, remainder] = divide(&older, &newer, variable, meter)?;
        let factor = older_factor.minus(&quotient.times(&newer_factor, meter)?);
        (older, newer) = (newer, remainder);
        (older_factor, newer_factor) = (newer_factor, factor);
    }
    Ok(newer_factor.scaled(&newer.content().coefficient.recip()))
}

/// The factor of `poly` whose image at the origin is the product of the chosen images, if there is
/// one. Both it and its cofactor are given the whole leading coefficient, so that neither has to
/// be guessed, and then corrected one total degree of the other variables at a time.
fn lift(
    poly: &Poly,
    variable: usize,
    images: &[Poly],
    chosen: &[usize],
    meter: &Meter,
) -> Metered<Option<Poly>> {
    let count = poly.variable_count();
    let height = |term: &Term| term.degree() - i64::from(term.exponents[variable]);
    let layer = |poly: &Poly, wanted: i64| {
        Poly::new(poly.terms().iter().filter(|term| height(term) == wanted).cloned().collect())
    };
    let lead = poly.coefficient(variable, poly.degree(variable));
    let target = poly.times(&lead, meter)?;
    let mut starts = [(); 2].map(|()| layer(&lead, 0));
    for (place, image) in images.iter().enumerate() {
        let side = &mut starts[usize::from(!chosen.contains(&place))];
        *side = side.times(&image.scaled(&image.terms()[0].coefficient.recip()), meter)?;
    }
    let mut sides = starts.clone();
    for side in &mut sides {
        let top = Poly::monomial(variable, side.degree(variable), count);
        *side = side.plus(&lead.minus(&layer(&lead, 0)).times(&top, meter)?);
    }
    let share = inverse(&starts[1], &starts[0], variable, meter)?;
    let highest = target.terms().iter().map(height).max().unwrap_or(0);
    for wanted in 1..=highest + 1 {
        let error = target.minus(&sides[0].times(&sides[1], meter)?);
        if error.is_zero() {
            return sides[0].over(&content_in(&sides[0], variable, meter)?, meter).map(Some);
        }
        let error = layer(&error, wanted);
        let [_, first] = divide(&error.times(&share, meter)?, &starts[0], variable, meter)?;
        let rest = error.minus(&first.times(&starts[1], meter)?);
        let [second, _] = divide(&rest, &starts[0], variable, meter)?;
        sides = [sides[0].plus(&first), sides[1].plus(&second)];
    }
    Ok(None)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;
    use proptest::test_runner::{Config, RngSeed};

    use super::*;

    fn poly(variables: usize) -> impl Strategy<Value = Poly> {
        let exponents = prop::collection::vec(0..3, variables);
        let term = (exponents, -9..=9).prop_map(|(exponents, coefficient)| Term {
            exponents: exponents.into(),
            coefficient: Number::integer(coefficient),
        });
        prop::collection::vec(term, 1..5).prop_map(Poly::new).prop_filter("zero", |p| !p.is_zero())
    }

    proptest! {
        #![proptest_config(Config {
            rng_seed: RngSeed::Fixed(1),
            failure_persistence: None,
            ..Config::default()
        })]

        /// If any factor could be split further, the product would show more than its parts do.
        #[test]
        fn a_product_has_the_factors_of_its_parts(
            parts in (1..4usize).prop_flat_map(|count| prop::collection::vec(poly(count), 2..4)),
        ) {
            let meter = Meter::default();
            let multiply = |left: Poly, right: Poly| left.times(&right, &meter).unwrap();
            let whole = parts.iter().cloned().reduce(multiply).unwrap();
            let count = |poly: &Poly| -> u32 {
                factor(poly, &meter).unwrap().iter().map(|power| power.exponent).sum()
            };
            prop_assert_eq!(count(&whole), parts.iter().map(count).sum::<u32>());
            let powers = factor(&whole, &meter).unwrap().into_iter();
            let powers = powers.map(|power| power.base.power(power.exponent, &meter).unwrap());
            prop_assert_eq!(powers.fold(whole.content().into(), multiply), whole);
        }
    }
}
