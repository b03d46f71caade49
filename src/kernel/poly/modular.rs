//! Polynomials in one variable modulo a prime, where gcds and factors are cheap to find.

use dashu_int::IBig;

use crate::kernel::number::Number;
use crate::kernel::work::{Meter, Metered};

/// Coefficients from the constant up, without zeros at the top.
pub type Residues = Vec<u64>;

/// The integers modulo a prime below 2^31, so that a product fits a word.
#[derive(Clone, Copy, Debug)]
pub struct Field<'a> {
    pub prime: u64,
    pub meter: &'a Meter,
}

/// The product of all of a polynomial's irreducible factors of one degree.
pub struct SameDegree {
    pub degree: usize,
    pub product: Residues,
}

/// Operations on words are this many times cheaper than a unit of work.
const OPERATIONS_PER_UNIT: usize = 16;

pub fn trimmed(mut residues: Residues) -> Residues {
    while residues.pop_if(|top| *top == 0).is_some() {}
    residues
}

impl Field<'_> {
    fn pay(self, operations: usize) -> Metered<()> {
        self.meter.spend(1 + (operations / OPERATIONS_PER_UNIT) as u64)
    }

    pub fn of_whole(self, whole: &IBig) -> u64 {
        (whole % self.prime as i64).rem_euclid(self.prime as i64) as u64
    }

    /// Nothing, if the prime divides the denominator.
    pub fn of_number(self, number: &Number) -> Option<u64> {
        if let Some(whole) = number.to_i64() {
            return Some(whole.rem_euclid(self.prime as i64) as u64);
        }
        let (top, bottom) = number.to_big().into_parts();
        let bottom = self.of_whole(&bottom.into());
        (bottom != 0).then(|| self.of_whole(&top) * self.inverse(bottom) % self.prime)
    }

    pub fn raise(self, mut base: u64, mut exponent: u64) -> u64 {
        let mut power = 1;
        while exponent > 0 {
            if exponent % 2 == 1 {
                power = power * base % self.prime;
            }
            (base, exponent) = (base * base % self.prime, exponent / 2);
        }
        power
    }

    pub fn inverse(self, residue: u64) -> u64 {
        // By Euclid, which for a small prime takes far fewer divisions than a power would.
        let (mut older, mut newer) = ([self.prime as i32, 0], [residue as i32, 1]);
        while newer[0] != 0 {
            let quotient = older[0] / newer[0];
            (older, newer) = (
                newer,
                [0, 1].map(|place| older[place].wrapping_sub(quotient.wrapping_mul(newer[place]))),
            );
        }
        i64::from(older[1]).rem_euclid(self.prime as i64) as u64
    }

    pub fn scaled(self, poly: &[u64], factor: u64) -> Residues {
        trimmed(poly.iter().map(|residue| residue * factor % self.prime).collect())
    }

    pub fn monic(self, poly: &[u64]) -> Residues {
        self.scaled(poly, poly.last().map_or(1, |&lead| self.inverse(lead)))
    }

    pub fn minus(self, left: &[u64], right: &[u64]) -> Residues {
        let at = |poly: &[u64], place: usize| poly.get(place).copied().unwrap_or(0);
        let places = 0..left.len().max(right.len());
        let gap = |place| (at(left, place) + self.prime - at(right, place)) % self.prime;
        trimmed(places.map(gap).collect())
    }

    pub fn times(self, left: &[u64], right: &[u64]) -> Metered<Residues> {
        self.pay(left.len() * right.len())?;
        let mut product = vec![0; left.len() + right.len()];
        for (shift, factor) in left.iter().enumerate() {
            for (sum, other) in product[shift..].iter_mut().zip(right) {
                *sum = (*sum + factor * other) % self.prime;
            }
        }
        Ok(trimmed(product))
    }

    /// The quotient and the remainder, by a divisor that is not zero.
    pub fn divide(self, poly: &[u64], divisor: &[u64]) -> Metered<[Residues; 2]> {
        let mut quotient = vec![0; (poly.len() + 1).saturating_sub(divisor.len())];
        let rest = self.reduced(poly.to_vec(), divisor, |power, part| quotient[power] = part)?;
        Ok([trimmed(quotient), rest])
    }

    /// The remainder, worked out in place. Each coefficient of the quotient is handed over with its power.
    fn reduced(
        self,
        mut rest: Residues,
        divisor: &[u64],
        mut take: impl FnMut(usize, u64),
    ) -> Metered<Residues> {
        let count = (rest.len() + 1).saturating_sub(divisor.len());
        self.pay(count * divisor.len())?;
        let (lower, lead) = (&divisor[..divisor.len() - 1], divisor[divisor.len() - 1]);
        let inverse = if lead == 1 || count == 0 { 1 } else { self.inverse(lead) };
        for shift in (0..count).rev() {
            let part = rest.pop().unwrap_or(0) * inverse % self.prime;
            take(shift, part);
            for (left, own) in rest[shift..].iter_mut().zip(lower).filter(|_| part != 0) {
                *left = (*left + (self.prime - part) * own) % self.prime;
            }
        }
        Ok(trimmed(rest))
    }

    pub fn remainder(self, poly: &[u64], divisor: &[u64]) -> Metered<Residues> {
        self.reduced(poly.to_vec(), divisor, |_, _| ())
    }

    pub fn gcd(self, mut first: Residues, mut second: Residues) -> Metered<Residues> {
        while !second.is_empty() {
            first = self.reduced(first, &second, |_, _| ())?;
            std::mem::swap(&mut first, &mut second);
        }
        Ok(self.monic(&first))
    }

    /// The inverse of a polynomial modulo another, with which it shares no factor.
    pub fn inverse_modulo(self, poly: &[u64], modulus: &[u64]) -> Metered<Residues> {
        let (mut older, mut newer) = (modulus.to_vec(), self.remainder(poly, modulus)?);
        let (mut older_factor, mut newer_factor) = (Vec::new(), vec![1]);
        while newer.len() > 1 {
            let [quotient, remainder] = self.divide(&older, &newer)?;
            let factor = self.minus(&older_factor, &self.times(&quotient, &newer_factor)?);
            (older, newer) = (newer, remainder);
            (older_factor, newer_factor) = (newer_factor, factor);
        }
        Ok(self.scaled(&newer_factor, self.inverse(newer.first().copied().unwrap_or(1))))
    }

    pub fn is_square_free(self, poly: &[u64]) -> Metered<bool> {
        let lowered = |(power, residue): (usize, &u64)| power as u64 * residue % self.prime;
        let slope = trimmed(poly.iter().enumerate().skip(1).map(lowered).collect());
        Ok(self.gcd(poly.to_vec(), slope)?.len() == 1)
    }

    fn power_modulo(self, base: &[u64], exponent: u64, modulus: &[u64]) -> Metered<Residues> {
        let mut power = base.to_vec();
        for bit in (0..exponent.ilog2()).rev() {
            power = self.reduced(self.times(&power, &power)?, modulus, |_, _| ())?;
            if exponent >> bit & 1 == 1 {
                power = self.reduced(self.times(&power, base)?, modulus, |_, _| ())?;
            }
        }
        Ok(power)
    }

    /// Sorts the factors of a monic square-free polynomial by degree: those of degree `d` divide
    /// `x^(p^d) - x`.
    pub fn by_degree(self, mut rest: Residues) -> Metered<Vec<SameDegree>> {
        let (mut groups, mut power, mut degree) = (Vec::new(), vec![0, 1], 1);
        while rest.len() > 2 * degree {
            power = self.power_modulo(&power, self.prime, &rest)?;
            let product = self.gcd(rest.clone(), self.minus(&power, &[0, 1]))?;
            if product.len() > 1 {
                [rest, _] = self.divide(&rest, &product)?;
                groups.push(SameDegree { degree, product });
            }
            degree += 1;
        }
        groups
            .extend((rest.len() > 1).then(|| SameDegree { degree: rest.len() - 1, product: rest }));
        Ok(groups)
    }

    /// Separates factors of one degree, by the method of Cantor and Zassenhaus.
    pub fn split(self, group: SameDegree, dice: &mut fastrand::Rng) -> Metered<Vec<Residues>> {
        let (mut waiting, mut factors) = (vec![group.product], Vec::new());
        while let Some(product) = waiting.pop() {
            if product.len() == group.degree + 1 {
                factors.push(product);
                continue;
            }
            // The norm of a random element is a square modulo about half of the factors.
            let mut conjugate =
                trimmed((1..product.len()).map(|_| dice.u64(..self.prime)).collect());
            let mut norm = conjugate.clone();
            for _ in 1..group.degree {
                conjugate = self.power_modulo(&conjugate, self.prime, &product)?;
                norm = self.remainder(&self.times(&norm, &conjugate)?, &product)?;
            }
            let character = self.power_modulo(&norm, self.prime / 2, &product)?;
            let part = self.gcd(product.clone(), self.minus(&character, &[1]))?;
            let [other, _] = self.divide(&product, &part)?;
            waiting.extend([part, other].into_iter().filter(|part| part.len() > 1));
        }
        Ok(factors)
    }
}
