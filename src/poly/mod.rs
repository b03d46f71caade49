//! Sparse polynomials with rational coefficients: exact division, gcd and factoring.

mod factor;
mod gcd;
mod roots;

use std::cmp::Reverse;
use std::collections::BTreeMap;

pub use factor::factors;
pub use gcd::gcd;

use crate::expr::{Meter, Number, Outcome};

pub const MOST_VARIABLES: usize = 16;

/// The degree in each variable.
pub type Monomial = [u16; MOST_VARIABLES];

/// Terms in falling dictionary order, none with a coefficient of 0.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Poly(Vec<(Monomial, Number)>);

fn product(left: &Monomial, right: &Monomial) -> Monomial {
    std::array::from_fn(|var| left[var].saturating_add(right[var]))
}

fn quotient(top: &Monomial, bottom: &Monomial) -> Option<Monomial> {
    let divides = top.iter().zip(bottom).all(|(above, below)| above >= below);
    divides.then(|| std::array::from_fn(|var| top[var] - bottom[var]))
}

impl Poly {
    pub fn from_terms(mut terms: Vec<(Monomial, Number)>) -> Poly {
        terms.sort_by_key(|(monomial, _)| Reverse(*monomial));
        terms.dedup_by(|(monomial, coefficient), (kept, total)| {
            let is_alike = monomial == kept;
            if is_alike {
                *total = &*total + coefficient;
            }
            is_alike
        });
        terms.retain(|(_, coefficient)| !coefficient.is_zero());
        Poly(terms)
    }

    fn constant(value: Number) -> Poly {
        Poly::from_terms(vec![(Monomial::default(), value)])
    }

    pub fn terms(&self) -> &[(Monomial, Number)] {
        &self.0
    }

    fn degree(&self, var: usize) -> u16 {
        self.0.iter().map(|(monomial, _)| monomial[var]).max().unwrap_or(0)
    }

    fn variables(&self) -> impl Iterator<Item = usize> {
        (0..MOST_VARIABLES).filter(|&var| self.degree(var) > 0)
    }

    fn is_constant(&self) -> bool {
        self.0.iter().all(|(monomial, _)| *monomial == Monomial::default())
    }

    /// What one pass over the terms costs.
    fn work(&self) -> u64 {
        self.0.iter().map(|(_, coefficient)| 1 + coefficient.work()).sum()
    }

    /// Applies a change to each term, and drops those that it gives up.
    fn map(&self, change: impl Fn(Monomial, &Number) -> Option<(Monomial, Number)>) -> Poly {
        Poly::from_terms(
            self.0
                .iter()
                .filter_map(|(monomial, coefficient)| change(*monomial, coefficient))
                .collect(),
        )
    }

    fn scaled(&self, factor: &Number) -> Poly {
        self.map(|monomial, coefficient| Some((monomial, coefficient * factor)))
    }

    fn plus(&self, other: &Poly) -> Poly {
        Poly::from_terms([self.terms(), other.terms()].concat())
    }

    fn times(&self, other: &Poly, meter: &mut Meter) -> Outcome<Poly> {
        meter.spend(self.work() * other.work())?;
        let rows =
            self.0.iter().map(|(a, x)| other.0.iter().map(move |(b, y)| (product(a, b), x * y)));
        Ok(Poly::from_terms(rows.flatten().collect()))
    }

    /// What multiplies `var^degree`.
    fn coefficient(&self, var: usize, degree: u16) -> Poly {
        self.map(|mut monomial, value| {
            (std::mem::take(&mut monomial[var]) == degree).then(|| (monomial, value.clone()))
        })
    }

    fn derivative(&self, var: usize) -> Poly {
        self.map(|mut monomial, coefficient| {
            let degree = monomial[var];
            monomial[var] = degree.checked_sub(1)?;
            Some((monomial, coefficient * &Number::integer(degree.into())))
        })
    }

    /// A number, and a polynomial with whole coprime coefficients and a positive first one.
    pub fn primitive(&self) -> (Number, Poly) {
        let Some((_, lead)) = self.0.first() else { return (Number::ONE, self.clone()) };
        let content =
            self.0.iter().fold(Number::ZERO, |content, (_, coefficient)| content.gcd(coefficient));
        let content = if lead.is_negative() { -&content } else { content };
        let primitive = if content.is_one() { self.clone() } else { self.scaled(&content.recip()) };
        (content, primitive)
    }

    /// The quotient, if there is no remainder.
    pub fn divided_by(&self, divisor: &Poly, meter: &mut Meter) -> Outcome<Option<Poly>> {
        let Some(((lead, lead_coefficient), others)) = divisor.0.split_first() else {
            return Ok(None);
        };
        meter.spend(self.work())?;
        let mut remainder: BTreeMap<Monomial, Number> = self.0.iter().cloned().collect();
        let highest: Monomial = std::array::from_fn(|var| self.degree(var));
        let mut terms = Vec::new();
        while let Some((monomial, coefficient)) = remainder.pop_last() {
            if coefficient.is_zero() {
                continue;
            }
            let Some(step) =
                quotient(&monomial, lead).filter(|_| quotient(&highest, &monomial).is_some())
            else {
                return Ok(None);
            };
            let factor = &coefficient / lead_coefficient;
            meter.spend(divisor.work() * (1 + factor.work()))?;
            for (other, value) in others {
                let entry = remainder.entry(product(&step, other)).or_insert(Number::ZERO);
                *entry = &*entry - &(&factor * value);
            }
            terms.push((step, factor));
        }
        Ok(Some(Poly(terms)))
    }
}
