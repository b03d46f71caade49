//! Terms as products of atoms, and sums as polynomials in those atoms. `e^(2*x + 1)` is the atom
//! `e^x` squared times the atom `e`, so one piece of algebra serves roots and exponentials too.

use smallvec::SmallVec;

use crate::expr::{Id, Ids, Number, Outcome};
use crate::poly::{MOST_VARIABLES, Monomial, Poly};
use crate::rewrite::Engine;

/// `base^unit`, where the unit is 1 or has no numeric coefficient.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Atom {
    pub base: Id,
    pub unit: Id,
}

pub type Powers = SmallVec<[(Atom, Number); 4]>;

pub fn powers_of(engine: &mut Engine, term: Id) -> Powers {
    let mut powers = Powers::new();
    for factor in super::factors_of(engine, term) {
        let (base, exponent) = engine.arena.as_power(factor);
        for part in engine.arena.terms(exponent) {
            let count = engine.arena.coefficient(part).clone();
            let is_number = engine.arena.number(part).is_some();
            let unit = if is_number { Id::ONE } else { engine.with_coefficient(part, Number::ONE) };
            powers.push((Atom { base, unit }, count));
        }
    }
    powers
}

pub fn count_of(powers: &Powers, atom: Atom) -> Number {
    powers.iter().find(|(other, _)| *other == atom).map_or(Number::ZERO, |(_, count)| count.clone())
}

pub fn power(engine: &mut Engine, atom: Atom, count: &Number) -> Outcome<Id> {
    if count.is_zero() {
        return Ok(Id::ONE);
    }
    let exponent = engine.scale(atom.unit, count)?;
    engine.raise(atom.base, exponent)
}

/// The variables of a polynomial ring: each is an atom to the power `step`.
pub struct Ring(Vec<(Atom, Number)>);

impl Ring {
    const HIGHEST_DEGREE: i64 = 2000;

    /// The sums as polynomials in one ring, if they have no denominators and are not too large.
    pub fn of(engine: &mut Engine, sums: &[Id]) -> Outcome<Option<(Ring, Vec<Poly>)>> {
        let mut ring = Ring(Vec::new());
        let mut all = Vec::new();
        for &sum in sums {
            let terms = engine.arena.terms(sum);
            engine.arena.meter.spend(2 * terms.len() as u64)?;
            let terms: Vec<_> = terms
                .iter()
                .map(|&term| (powers_of(engine, term), engine.arena.coefficient(term).clone()))
                .collect();
            for (atom, count) in terms.iter().flat_map(|(powers, _)| powers) {
                let step = count.gcd(&Number::ONE);
                match ring.0.iter_mut().find(|(known, _)| known == atom) {
                    Some((_, known)) => *known = known.gcd(&step),
                    None => ring.0.push((*atom, step)),
                }
                if count.is_negative() || ring.0.len() > MOST_VARIABLES {
                    return Ok(None);
                }
            }
            all.push(terms);
        }
        let polynomial = |terms: Vec<(Powers, Number)>| {
            let terms = terms
                .into_iter()
                .map(|(powers, coefficient)| Some((ring.monomial(&powers)?, coefficient)));
            terms.collect::<Option<Vec<_>>>().map(Poly::from_terms)
        };
        let polynomials: Option<Vec<_>> = all.into_iter().map(polynomial).collect();
        Ok(polynomials.map(|polynomials| (ring, polynomials)))
    }

    fn monomial(&self, powers: &Powers) -> Option<Monomial> {
        let mut monomial = Monomial::default();
        for (degree, (atom, step)) in monomial.iter_mut().zip(&self.0) {
            let count = (&count_of(powers, *atom) / step).to_i64();
            *degree = count.filter(|&count| count <= Ring::HIGHEST_DEGREE)? as u16;
        }
        Some(monomial)
    }

    pub fn expression(&self, engine: &mut Engine, polynomial: &Poly) -> Outcome<Id> {
        let mut terms = Ids::new();
        for (monomial, coefficient) in polynomial.terms() {
            let mut factors = Ids::from_slice(&[engine.arena.constant(coefficient.clone())]);
            for (&degree, (atom, step)) in
                monomial.iter().zip(&self.0).filter(|(degree, _)| **degree > 0)
            {
                factors.push(power(engine, *atom, &(step * &Number::integer(degree.into())))?);
            }
            terms.push(engine.multiply(&factors)?);
        }
        engine.add(&terms)
    }
}
