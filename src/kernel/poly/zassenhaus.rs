//! Factoring in one variable: factor modulo a prime, lift the factors to a high power of it, and
//! find which products of them are true factors.

use dashu_base::{BitTest, ExtendedGcd, RemEuclid, SquareRoot, UnsignedAbs};
use dashu_int::IBig;

use super::Dense;
use super::modular::{Field, Residues, SameDegree, trimmed};
use crate::kernel::work::{Meter, Metered};

/// Each prime tried rules out more degrees, and the one with the fewest factors is used.
const PRIMES_COMPARED: usize = 5;
const LOW_DEGREE: usize = 12;

/// Calls `found` on every choice of `size` places below `count`, until it gives something.
pub fn first_subset<T>(
    count: usize,
    size: usize,
    mut found: impl FnMut(&[usize]) -> Metered<Option<T>>,
) -> Metered<Option<(Vec<usize>, T)>> {
    let mut chosen: Vec<usize> = (0..size).collect();
    loop {
        if let Some(result) = found(&chosen)? {
            return Ok(Some((chosen, result)));
        }
        let Some(moved) = (0..size).rfind(|&place| chosen[place] + size - place < count) else {
            return Ok(None);
        };
        chosen[moved] += 1;
        (moved + 1..size).for_each(|place| chosen[place] = chosen[place - 1] + 1);
    }
}

fn odd_primes() -> impl Iterator<Item = u64> {
    let is_prime = |&candidate: &u64| (2..=candidate.isqrt()).all(|trial| candidate % trial != 0);
    (3..).filter(is_prime)
}

fn reduced(poly: &Dense, field: Field) -> Residues {
    trimmed(poly.0.iter().map(|coefficient| field.of_whole(coefficient)).collect())
}

fn factor_count(groups: &[SameDegree]) -> usize {
    groups.iter().map(|group| (group.product.len() - 1) / group.degree).sum()
}

/// Which degrees a true factor could have, given the factors modulo one prime.
fn possible_degrees(groups: &[SameDegree], highest: usize) -> Vec<bool> {
    let mut is_possible = vec![false; highest + 1];
    is_possible[0] = true;
    for group in groups {
        for _ in 0..(group.product.len() - 1) / group.degree {
            for degree in (group.degree..=highest).rev() {
                is_possible[degree] |= is_possible[degree - group.degree];
            }
        }
    }
    is_possible
}

/// A quadratic splits just when its discriminant is a square.
fn factor_quadratic(poly: Dense) -> Vec<Dense> {
    let [c, b, a] = [0, 1, 2].map(|power| &poly.0[power]);
    let discriminant: IBig = b * b - IBig::from(4) * a * c;
    let root = IBig::from((&discriminant).unsigned_abs().sqrt());
    if &root * &root != discriminant {
        return vec![poly];
    }
    [b - &root, b + &root].map(|constant| Dense(vec![constant, 2 * a]).primitive()).into()
}

/// The irreducible factors of a primitive square-free polynomial.
pub fn irreducible_factors(poly: Dense, meter: &Meter) -> Metered<Vec<Dense>> {
    match poly.degree() {
        0 | 1 => return Ok(vec![poly]),
        2 => return poly.pay(64, meter).map(|()| factor_quadratic(poly)),
        _ => {}
    }
    let mut best: Option<(Field, Vec<SameDegree>)> = None;
    let (mut compared, mut degrees) = (0, vec![true; poly.degree() + 1]);
    for field in odd_primes().map(|prime| Field { prime, meter }) {
        poly.pay(poly.0.len(), meter)?;
        let image = reduced(&poly, field);
        if image.len() < poly.0.len() || !field.is_square_free(&image)? {
            continue;
        }
        let groups = field.by_degree(field.monic(&image))?;
        degrees
            .iter_mut()
            .zip(possible_degrees(&groups, poly.degree()))
            .for_each(|(all, own)| *all &= own);
        if !degrees[1..poly.degree()].contains(&true) {
            return Ok(vec![poly]);
        }
        if best.as_ref().is_none_or(|(_, known)| factor_count(&groups) < factor_count(known)) {
            best = Some((field, groups));
        }
        compared += 1;
        // A few factors are quicker to lift than to rule out.
        if compared == PRIMES_COMPARED || (compared >= 3 && poly.degree() <= LOW_DEGREE) {
            break;
        }
    }
    let Some((field, groups)) = best else { return Ok(vec![poly]) };
    let mut dice = fastrand::Rng::with_seed(field.prime);
    let mut factors = Vec::new();
    for group in groups {
        factors.extend(field.split(group, &mut dice)?);
    }
    lift(&poly, &factors, field)?.recombine(poly, meter)
}

/// Monic factors modulo a number that exceeds twice any coefficient of a true factor.
struct Lifted {
    factors: Vec<Dense>,
    modulus: IBig,
}

/// The coefficients nearest to zero.
fn balanced(mut poly: Dense, modulus: &IBig) -> Dense {
    for coefficient in &mut poly.0 {
        *coefficient = (&*coefficient).rem_euclid(modulus).into();
        if &*coefficient * 2 > *modulus {
            *coefficient -= modulus;
        }
    }
    poly
}

/// Hensel lifting. The error at each power of the prime is shared out by partial fractions.
fn lift(poly: &Dense, residues: &[Residues], field: Field) -> Metered<Lifted> {
    let whole = field.monic(&reduced(poly, field));
    let mut shares = Vec::new();
    for factor in residues {
        let [others, _] = field.divide(&whole, factor)?;
        shares.push(field.inverse_modulo(&others, factor)?);
    }
    // Mignotte's bound, with room for the leading coefficient that a candidate is scaled by.
    let norm_bits = poly.longest_bits() + poly.0.len().ilog2() as usize / 2 + 1;
    let needed_bits = poly.degree() + norm_bits + poly.lead().bit_len() + 2;
    let widened = |factor: &Residues| Dense(factor.iter().map(|&part| part.into()).collect());
    let mut factors: Vec<Dense> = residues.iter().map(widened).collect();
    let mut modulus = IBig::from(field.prime);
    while modulus.bit_len() < needed_bits {
        let next = &modulus * field.prime;
        let (_, inverse, _) = poly.lead().gcd_ext(&next);
        let mut product = Dense(vec![IBig::ONE]);
        for factor in &factors {
            product = balanced(product.times(factor, field.meter)?, &next);
        }
        let gaps = poly.0.iter().zip(&product.0).map(|(wanted, has)| wanted * &inverse - has);
        let error = trimmed(gaps.map(|gap| field.of_whole(&(gap / &modulus))).collect());
        for ((factor, residue), share) in factors.iter_mut().zip(residues).zip(&shares) {
            let error = field.remainder(&error, residue)?;
            let correction = field.remainder(&field.times(&error, share)?, residue)?;
            for (coefficient, part) in factor.0.iter_mut().zip(correction) {
                *coefficient += &modulus * part;
            }
        }
        modulus = next;
    }
    Ok(Lifted { factors, modulus })
}

impl Lifted {
    /// The true factor that some lifted ones multiply to, and what is left of `poly`.
    fn candidate(
        &self,
        poly: &Dense,
        chosen: &[usize],
        meter: &Meter,
    ) -> Metered<Option<[Dense; 2]>> {
        let product = |length: usize| {
            chosen.iter().try_fold(Dense(vec![poly.lead().clone()]), |product, &place| {
                let part = Dense(self.factors[place].0.iter().take(length).cloned().collect());
                Ok(balanced(product.times(&part, meter)?, &self.modulus))
            })
        };
        // The constant terms alone rule out nearly every wrong choice.
        meter.spend(4 * chosen.len() as u64)?;
        let constant = product(1)?.0.swap_remove(0);
        if !constant.is_zero() && !(&poly.0[0] * poly.lead() % constant).is_zero() {
            return Ok(None);
        }
        let factor = product(usize::MAX)?.primitive();
        Ok(poly.divided(&factor, meter)?.map(|rest| [factor, rest]))
    }

    fn recombine(mut self, mut poly: Dense, meter: &Meter) -> Metered<Vec<Dense>> {
        let (mut found, mut size) = (Vec::new(), 1);
        while 2 * size <= self.factors.len() {
            let candidate = |chosen: &[usize]| self.candidate(&poly, chosen, meter);
            match first_subset(self.factors.len(), size, candidate)? {
                Some((chosen, [factor, rest])) => {
                    for &place in chosen.iter().rev() {
                        self.factors.remove(place);
                    }
                    found.push(factor);
                    poly = rest;
                }
                None => size += 1,
            }
        }
        found.push(poly);
        Ok(found)
    }
}
