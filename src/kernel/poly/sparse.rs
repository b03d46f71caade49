//! Sparse polynomials in any number of variables.

use smallvec::SmallVec;

use crate::kernel::number::Number;
use crate::kernel::work::{Meter, Metered};

/// One exponent for each variable. Only multiplying out allows negative ones.
pub type Exponents = SmallVec<[i32; 6]>;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub exponents: Exponents,
    pub coefficient: Number,
}

/// Terms in falling dictionary order of their exponents, none of them zero.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Poly {
    terms: Vec<Term>,
}

fn combined(left: &[i32], right: &[i32], combine: impl Fn(i32, i32) -> i32) -> Exponents {
    left.iter().zip(right).map(|(&a, &b)| combine(a, b)).collect()
}

impl Term {
    pub fn times(&self, other: &Term) -> Term {
        Term {
            exponents: combined(&self.exponents, &other.exponents, i32::saturating_add),
            coefficient: &self.coefficient * &other.coefficient,
        }
    }

    pub fn over(&self, other: &Term) -> Term {
        Term {
            exponents: combined(&self.exponents, &other.exponents, i32::saturating_sub),
            coefficient: &self.coefficient / &other.coefficient,
        }
    }

    pub fn divides(&self, other: &Term) -> bool {
        self.exponents.iter().zip(&other.exponents).all(|(power, others)| power <= others)
    }

    pub fn degree(&self) -> i64 {
        self.exponents.iter().copied().map(i64::from).sum()
    }
}

impl From<Term> for Poly {
    fn from(term: Term) -> Poly {
        Poly { terms: if term.coefficient.is_zero() { Vec::new() } else { vec![term] } }
    }
}

impl Poly {
    /// Exponents stay below this, so that adding two never saturates unnoticed.
    pub const HIGHEST_EXPONENT: i32 = 1 << 28;

    pub fn new(mut terms: Vec<Term>) -> Poly {
        terms.sort_by(|a, b| b.exponents.iter().cmp(&a.exponents));
        terms.dedup_by(|later, kept| {
            let is_alike = later.exponents.iter().eq(&kept.exponents);
            if is_alike {
                kept.coefficient = &kept.coefficient + &later.coefficient;
            }
            is_alike
        });
        terms.retain(|term| !term.coefficient.is_zero());
        Poly { terms }
    }

    pub fn constant(coefficient: Number, variables: usize) -> Poly {
        Term { exponents: SmallVec::from_elem(0, variables), coefficient }.into()
    }

    /// One of `variables` variables, to a power.
    pub fn monomial(variable: usize, exponent: i32, variables: usize) -> Poly {
        let mut exponents = Exponents::from_elem(0, variables);
        exponents[variable] = exponent;
        Term { exponents, coefficient: Number::ONE }.into()
    }

    pub fn terms(&self) -> &[Term] {
        &self.terms
    }

    pub fn into_terms(self) -> Vec<Term> {
        self.terms
    }

    pub fn is_zero(&self) -> bool {
        self.terms.is_empty()
    }

    pub fn is_constant(&self) -> bool {
        self.terms.iter().all(|term| term.exponents.iter().all(|&exponent| exponent == 0))
    }

    pub fn variable_count(&self) -> usize {
        self.terms.first().map_or(0, |term| term.exponents.len())
    }

    /// The variables that occur.
    pub fn variables(&self) -> impl Iterator<Item = usize> {
        let occurs = |&place: &usize| self.terms.iter().any(|term| term.exponents[place] != 0);
        (0..self.variable_count()).filter(occurs)
    }

    pub fn degree(&self, variable: usize) -> i32 {
        self.terms.iter().map(|term| term.exponents[variable]).max().unwrap_or(0)
    }

    /// What one product of two terms like these costs.
    fn weight(&self) -> u64 {
        let longest = self.terms.iter().map(|term| term.coefficient.work()).max().unwrap_or(0);
        1 + longest + self.variable_count() as u64 / 8
    }

    pub fn plus(&self, other: &Poly) -> Poly {
        Poly::new([self.terms.as_slice(), &other.terms].concat())
    }

    pub fn minus(&self, other: &Poly) -> Poly {
        self.plus(&other.scaled(&Number::MINUS_ONE))
    }

    pub fn scaled(&self, factor: &Number) -> Poly {
        self.times_term(&Term {
            exponents: SmallVec::from_elem(0, self.variable_count()),
            coefficient: factor.clone(),
        })
    }

    pub fn times_term(&self, factor: &Term) -> Poly {
        let kept = if factor.coefficient.is_zero() { &[][..] } else { &self.terms };
        Poly { terms: kept.iter().map(|term| term.times(factor)).collect() }
    }

    pub fn times(&self, other: &Poly, meter: &Meter) -> Metered<Poly> {
        /// Partial products are collected this often, which bounds the memory and the time
        /// between two looks at the meter.
        const BATCH: usize = 1 << 14;
        let row_work = other.terms.len() as u64 * (self.weight() + other.weight());
        let mut terms = Vec::with_capacity((self.terms.len() * other.terms.len()).min(BATCH));
        let mut collected = 0;
        for factor in &self.terms {
            meter.spend(row_work)?;
            terms.extend(other.terms.iter().map(|term| term.times(factor)));
            if terms.len() > 2 * collected + BATCH {
                terms = Poly::new(terms).terms;
                collected = terms.len();
            }
        }
        let is_too_high = |term: &Term| {
            term.exponents.iter().any(|exponent| exponent.saturating_abs() > Poly::HIGHEST_EXPONENT)
        };
        if terms.iter().any(is_too_high) {
            return Err(meter.refuse());
        }
        Ok(Poly::new(terms))
    }

    /// A positive whole power. For sparse terms, multiplying in turn beats squaring.
    pub fn power(&self, exponent: u32, meter: &Meter) -> Metered<Poly> {
        if let [first, second] = &self.terms[..]
            && exponent > 3
        {
            return Poly::binomial_power([first, second], exponent, meter);
        }
        // No power has fewer terms than this, so a hopeless one is refused before it is begun.
        let fewest = u64::from(exponent) * (self.terms.len() as u64).saturating_sub(1);
        meter
            .foresee((fewest * u64::from(exponent) / 2).saturating_mul(self.terms.len() as u64))?;
        (1..exponent).try_fold(self.clone(), |power, _| self.times(&power, meter))
    }

    /// By the binomial theorem, in which each term is a simple multiple of the one before.
    fn binomial_power([first, second]: [&Term; 2], exponent: u32, meter: &Meter) -> Metered<Poly> {
        let count = i64::from(exponent);
        let is_too_high = |own: &i32| i64::from(*own).abs() * count > Poly::HIGHEST_EXPONENT.into();
        if first.exponents.iter().chain(&second.exponents).any(is_too_high) {
            return Err(meter.refuse());
        }
        let bits = u64::from(exponent) * (first.coefficient.bits() + second.coefficient.bits());
        meter.foresee(u64::from(exponent).saturating_mul(1 + bits / 1024))?;
        let exponents = first.exponents.iter().map(|own| own * exponent as i32).collect();
        let mut terms = vec![Term { exponents, coefficient: first.coefficient.pow(count) }];
        let ratio = second.over(first);
        for place in 1..=count {
            let mut term = terms[terms.len() - 1].times(&ratio);
            term.coefficient = &term.coefficient * &Number::ratio(count + 1 - place, place);
            meter.spend(2 + 4 * term.coefficient.work())?;
            terms.push(term);
        }
        Ok(Poly { terms })
    }

    /// The largest term that divides every term, with the sign of the first.
    pub fn content(&self) -> Term {
        let Some((first, others)) = self.terms.split_first() else {
            return Term { exponents: Exponents::new(), coefficient: Number::ONE };
        };
        let mut content = Term { coefficient: first.coefficient.abs(), ..first.clone() };
        for term in others {
            content.coefficient = content.coefficient.gcd(&term.coefficient);
            for (least, &exponent) in content.exponents.iter_mut().zip(&term.exponents) {
                *least = exponent.min(*least);
            }
        }
        if first.coefficient.is_negative() {
            content.coefficient = -&content.coefficient;
        }
        content
    }

    pub fn over_term(&self, divisor: &Term) -> Poly {
        Poly { terms: self.terms.iter().map(|term| term.over(divisor)).collect() }
    }

    /// The multiple with whole coefficients that share no factor, the first of them positive.
    pub fn primitive(&self) -> Poly {
        self.scaled(&self.content().coefficient.recip())
    }

    /// The quotient, if there is no remainder.
    pub fn divided(&self, divisor: &Poly, meter: &Meter) -> Metered<Option<Poly>> {
        let (Some(lead), Some(last)) = (divisor.terms.first(), divisor.terms.last()) else {
            return Ok(None);
        };
        let is_too_high = |place| divisor.degree(place) > self.degree(place);
        let cannot = self.terms.last().is_some_and(|term| !last.divides(term))
            || (!self.is_zero() && divisor.variables().any(is_too_high));
        if cannot {
            return Ok(None);
        }
        let (mut rest, mut quotient) = (self.clone(), Vec::new());
        while let Some(first) = rest.terms.first() {
            if !lead.divides(first) {
                return Ok(None);
            }
            let term = first.over(lead);
            meter.spend(
                (rest.terms.len() / 2 + divisor.terms.len()) as u64
                    * (1 + term.coefficient.work() + self.variable_count() as u64 / 8),
            )?;
            let opposite = Term { coefficient: -&term.coefficient, ..term.clone() };
            rest.terms.extend(divisor.terms.iter().map(|term| term.times(&opposite)));
            rest = Poly::new(rest.terms);
            quotient.push(term);
        }
        Ok(Some(Poly { terms: quotient }))
    }

    /// The quotient by something that is known to divide.
    pub fn over(&self, divisor: &Poly, meter: &Meter) -> Metered<Poly> {
        Ok(self.divided(divisor, meter)?.unwrap_or_default())
    }

    pub fn derivative(&self, variable: usize) -> Poly {
        let lowered = |term: &Term| {
            let mut term = term.clone();
            term.coefficient = &term.coefficient * &Number::integer(term.exponents[variable]);
            term.exponents[variable] -= 1;
            term
        };
        Poly::new(self.terms.iter().map(lowered).collect())
    }

    /// What multiplies one power of a variable.
    pub fn coefficient(&self, variable: usize, exponent: i32) -> Poly {
        let with_power = self.terms.iter().filter(|term| term.exponents[variable] == exponent);
        let mut terms: Vec<Term> = with_power.cloned().collect();
        terms.iter_mut().for_each(|term| term.exponents[variable] = 0);
        Poly { terms }
    }

    /// The powers of a variable that occur, highest first.
    pub fn exponents_of(&self, variable: usize) -> Vec<i32> {
        let mut exponents: Vec<i32> =
            self.terms.iter().map(|term| term.exponents[variable]).collect();
        exponents.sort_unstable_by(|a, b| b.cmp(a));
        exponents.dedup();
        exponents
    }

    /// The polynomial with a variable replaced by another polynomial.
    pub fn with(&self, variable: usize, value: &Poly, meter: &Meter) -> Metered<Poly> {
        let mut sum = Poly::default();
        for exponent in (0..=self.degree(variable)).rev() {
            meter.spend(self.terms.len() as u64)?;
            sum = sum.times(value, meter)?.plus(&self.coefficient(variable, exponent));
        }
        Ok(sum)
    }
}
