//! Series in a small positive quantity, with any real exponents. A series keeps a number of terms
//! rather than a degree, so `x^1000/(1 + x^1000)` costs no more than `x/(1 + x)`.

use std::cmp::Ordering;

use rustc_hash::FxHashMap;

use super::growth::Growth;
use crate::kernel::expr::{Fault, Id, Ids, Outcome};
use crate::kernel::number::Sign;

/// Both are canonical.
#[derive(Clone, Copy, Debug)]
pub struct SeriesTerm {
    pub exponent: Id,
    pub coefficient: Id,
}

#[derive(Clone, Debug, Default)]
pub struct Series {
    /// By rising exponent.
    pub terms: Vec<SeriesTerm>,
    /// The exponent from which terms are missing, unless none are.
    pub order: Option<Id>,
}

impl Series {
    pub fn monomial(coefficient: Id, exponent: Id) -> Series {
        let terms = Vec::from_iter(
            (coefficient != Id::ZERO).then_some(SeriesTerm { exponent, coefficient }),
        );
        Series { terms, order: None }
    }

    /// No term has a lower exponent than this. Zero itself has none.
    fn lowest(&self) -> Option<Id> {
        self.terms.first().map(|term| term.exponent).or(self.order)
    }
}

/// Arithmetic on series of at most `length` terms.
pub struct SeriesRing<'g, 'a> {
    pub growth: &'g mut Growth<'a>,
    pub length: usize,
}

/// The exponents that sums of a small series' own can make, from 0 up.
struct Lattice {
    exponents: Ids,
    order: Option<Id>,
}

impl SeriesRing<'_, '_> {
    pub fn compare(&mut self, left: Id, right: Id) -> Outcome<Ordering> {
        let algebra = &mut *self.growth.algebra;
        if let (Some(left), Some(right)) = (algebra.number(left), algebra.number(right)) {
            return Ok(left.cmp(right));
        }
        let gap = algebra.subtract(left, right)?;
        Ok(self.growth.constant_sign(gap)?.cmp(&Sign::Zero))
    }

    fn plus(&mut self, left: Id, right: Id) -> Outcome<Id> {
        let algebra = &mut *self.growth.algebra;
        Ok(match (algebra.number(left), algebra.number(right)) {
            (Some(left), Some(right)) => {
                let sum = left + right;
                algebra.constant(sum)
            }
            _ => algebra.add(&[left, right])?,
        })
    }

    /// Products are multiplied out, so that like terms of a coefficient collect.
    pub fn times(&mut self, factors: &[Id]) -> Outcome<Id> {
        let product = self.growth.algebra.multiply(factors)?;
        self.growth.algebra.expand(product)
    }

    fn lower(&mut self, left: Option<Id>, right: Option<Id>) -> Outcome<Option<Id>> {
        Ok(match (left, right) {
            (Some(first), Some(second)) if self.compare(first, second)? == Ordering::Greater => {
                right
            }
            _ => left.or(right),
        })
    }

    fn is_missing(&mut self, exponent: Id, order: Option<Id>) -> Outcome<bool> {
        order.map_or(Ok(false), |order| Ok(self.compare(exponent, order)? != Ordering::Less))
    }

    /// Where an exponent is, or belongs, in a rising list.
    fn find<T>(
        &mut self,
        list: &[T],
        exponent_of: impl Fn(&T) -> Id,
        exponent: Id,
    ) -> Outcome<Result<usize, usize>> {
        let (mut low, mut high) = (0, list.len());
        while low < high {
            let middle = low.midpoint(high);
            match self.compare(exponent_of(&list[middle]), exponent)? {
                Ordering::Less => low = middle + 1,
                Ordering::Equal => return Ok(Ok(middle)),
                Ordering::Greater => high = middle,
            }
        }
        Ok(Err(low))
    }

    /// Terms in any order, whose coefficients are products still to be multiplied out.
    fn collected(&mut self, terms: Vec<(Id, [Id; 2])>, mut order: Option<Id>) -> Outcome<Series> {
        let mut gathered: Vec<(Id, Vec<[Id; 2]>)> = Vec::new();
        for (exponent, factors) in terms {
            self.growth.algebra.meter.spend(1)?;
            if !self.is_missing(exponent, order)? {
                match self.find(&gathered, |(known, _)| *known, exponent)? {
                    Ok(place) => gathered[place].1.push(factors),
                    Err(place) => gathered.insert(place, (exponent, vec![factors])),
                }
            }
        }
        let mut terms = Vec::new();
        for (exponent, products) in gathered {
            if terms.len() == self.length {
                order = Some(exponent);
                break;
            }
            let products =
                products.iter().map(|factors| self.times(factors)).collect::<Outcome<Ids>>()?;
            let coefficient = self.growth.algebra.add(&products)?;
            terms.extend((coefficient != Id::ZERO).then_some(SeriesTerm { exponent, coefficient }));
        }
        Ok(Series { terms, order })
    }

    pub fn add(&mut self, parts: &[Series]) -> Outcome<Series> {
        let order = parts.iter().try_fold(None, |order, part| self.lower(order, part.order))?;
        let terms = parts.iter().flat_map(|part| &part.terms);
        self.collected(
            terms.map(|term| (term.exponent, [term.coefficient, Id::ONE])).collect(),
            order,
        )
    }

    pub fn multiply(&mut self, left: &Series, right: &Series) -> Outcome<Series> {
        let (Some(left_lowest), Some(right_lowest)) = (left.lowest(), right.lowest()) else {
            return Ok(Series::default());
        };
        let first = left.order.map(|order| self.plus(order, right_lowest)).transpose()?;
        let second = right.order.map(|order| self.plus(order, left_lowest)).transpose()?;
        let order = self.lower(first, second)?;
        let mut terms = Vec::new();
        for term in &left.terms {
            for other in &right.terms {
                terms.push((
                    self.plus(term.exponent, other.exponent)?,
                    [term.coefficient, other.coefficient],
                ));
            }
        }
        self.collected(terms, order)
    }

    /// Drops leading terms that are 0 in disguise. Nothing is left only if the series is 0.
    pub fn leading(&mut self, series: &mut Series) -> Outcome<Option<SeriesTerm>> {
        while let Some(&first) = series.terms.first() {
            if !self.growth.is_zero(first.coefficient)? {
                return Ok(Some(first));
            }
            series.terms.remove(0);
        }
        if series.order.is_some() { Err(Fault::Imprecise) } else { Ok(None) }
    }

    /// A series as its first term, and the small `h` for which it is that times `1 + h`.
    pub fn relative(&mut self, mut series: Series) -> Outcome<Option<(SeriesTerm, Series)>> {
        let Some(first) = self.leading(&mut series)? else { return Ok(None) };
        series.terms.remove(0);
        let algebra = &mut *self.growth.algebra;
        let scale =
            Series::monomial(algebra.invert(first.coefficient)?, algebra.negate(first.exponent));
        Ok(Some((first, self.multiply(&series, &scale)?)))
    }

    /// A series as its constant term and its small rest. Nothing, if it grows without bound.
    pub fn constant_and_rest(&mut self, mut series: Series) -> Outcome<Option<(Id, Series)>> {
        while let Some(&first) = series.terms.first() {
            match self.compare(first.exponent, Id::ZERO)? {
                Ordering::Less if !self.growth.is_zero(first.coefficient)? => return Ok(None),
                Ordering::Less => drop(series.terms.remove(0)),
                Ordering::Equal => return Ok(Some((series.terms.remove(0).coefficient, series))),
                Ordering::Greater => break,
            }
        }
        if self.is_missing(Id::ZERO, series.order)? {
            Err(Fault::Imprecise)
        } else {
            Ok(Some((Id::ZERO, series)))
        }
    }

    fn grid(&mut self, small: &Series) -> Outcome<Lattice> {
        let mut exponents = vec![Id::ZERO];
        for done in 0..self.length {
            let Some(&from) = exponents.get(done) else { break };
            for term in &small.terms {
                let exponent = self.plus(from, term.exponent)?;
                if self.is_missing(exponent, small.order)? {
                    break;
                }
                match self.find(&exponents, |known| *known, exponent)? {
                    Err(place) if place <= self.length => exponents.insert(place, exponent),
                    Err(_) => break,
                    Ok(_) => {}
                }
            }
        }
        let order = self.lower(exponents.get(self.length).copied(), small.order)?;
        Ok(Lattice { exponents: exponents.into_iter().take(self.length).collect(), order })
    }

    /// Solves a differential equation term by term. Each of the `N` series starts at its own
    /// constant, and `step` says what a term of `small` and an earlier term contribute to the
    /// exponent times the next coefficient.
    fn recurrence<const N: usize>(
        &mut self,
        small: &Series,
        starts: [Id; N],
        mut step: impl FnMut(&mut Self, SeriesTerm, Id, [Id; N]) -> Outcome<[Id; N]>,
    ) -> Outcome<[Series; N]> {
        let grid = self.grid(small)?;
        let mut known: FxHashMap<Id, [Id; N]> = [(Id::ZERO, starts)].into_iter().collect();
        for &exponent in &grid.exponents[1..] {
            let mut sums: [Ids; N] = std::array::from_fn(|_| Ids::new());
            for &term in &small.terms {
                let opposite = self.growth.algebra.negate(term.exponent);
                let mut earlier = self.plus(exponent, opposite)?;
                if self.growth.algebra.number(earlier).is_none() {
                    let place = self.find(&grid.exponents, |known| *known, earlier)?;
                    earlier = place.map_or(earlier, |place| grid.exponents[place]);
                }
                if let Some(&values) = known.get(&earlier) {
                    let parts = step(self, term, earlier, values)?;
                    sums.iter_mut().zip(parts).for_each(|(sum, part)| sum.push(part));
                }
            }
            let (mut values, scale) = (starts, self.growth.algebra.invert(exponent)?);
            for (value, sum) in values.iter_mut().zip(sums) {
                let sum = self.growth.algebra.add(&sum)?;
                *value = self.times(&[sum, scale])?;
            }
            known.insert(exponent, values);
        }
        Ok(std::array::from_fn(|which| {
            let terms = grid
                .exponents
                .iter()
                .map(|&exponent| SeriesTerm { exponent, coefficient: known[&exponent][which] });
            Series {
                terms: terms.filter(|term| term.coefficient != Id::ZERO).collect(),
                order: grid.order,
            }
        }))
    }

    /// `e^small`.
    pub fn exp(&mut self, small: &Series) -> Outcome<Series> {
        let step = |ring: &mut Self, term: SeriesTerm, _, [value]: [Id; 1]| {
            Ok([ring.times(&[term.exponent, term.coefficient, value])?])
        };
        self.recurrence(small, [Id::ONE], step).map(|[series]| series)
    }

    /// `(1 + small)^power`.
    pub fn binomial(&mut self, small: &Series, power: Id) -> Outcome<Series> {
        let step = |ring: &mut Self, term: SeriesTerm, earlier: Id, [value]: [Id; 1]| {
            let raised = ring.times(&[power, term.exponent])?;
            let opposite = ring.growth.algebra.negate(earlier);
            let weight = ring.plus(raised, opposite)?;
            Ok([ring.times(&[weight, term.coefficient, value])?])
        };
        self.recurrence(small, [Id::ONE], step).map(|[series]| series)
    }

    /// The sine and the cosine of a small series.
    pub fn sin_cos(&mut self, small: &Series) -> Outcome<[Series; 2]> {
        self.recurrence(small, [Id::ZERO, Id::ONE], |ring, term, _, [sine, cosine]| {
            let falling = ring.times(&[Id::MINUS_ONE, term.exponent, term.coefficient, sine])?;
            Ok([ring.times(&[term.exponent, term.coefficient, cosine])?, falling])
        })
    }

    /// Each term times its exponent to a power: the derivative, or with -1 the integral, by the
    /// logarithm of the small quantity.
    pub fn weighted(&mut self, mut series: Series, power: Id) -> Outcome<Series> {
        series.terms.retain(|term| term.exponent != Id::ZERO);
        for term in &mut series.terms {
            let weight = self.growth.algebra.raise(term.exponent, power)?;
            term.coefficient = self.times(&[term.coefficient, weight])?;
        }
        Ok(series)
    }
}
