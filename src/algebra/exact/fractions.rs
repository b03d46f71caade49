//! Rational functions over kernels, kept as canonical products. Brackets that cancel with nothing
//! are never multiplied out or factored, so a denominator stays as it was typed.

use smallvec::SmallVec;

use super::{Algebra, Operation, Ring, Roots};
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome, copied};
use crate::kernel::number::Number;
use crate::kernel::poly::{Poly, gcd};

/// A term as what stands above the bar, and what below.
#[derive(Clone, Copy, Debug)]
pub struct Quotient {
    pub top: Id,
    pub bottom: Id,
}

/// A whole power of a sum.
#[derive(Clone, Copy)]
struct Factored {
    sum: Id,
    exponent: Id,
}

impl Algebra {
    /// The number's denominator goes below too.
    pub fn quotient(&mut self, term: Id) -> Outcome<Quotient> {
        if self.is_sum(term) {
            return Ok(Quotient { top: term, bottom: Id::ONE });
        }
        let coefficient = self.coefficient(term).clone();
        let mut above = Ids::from_slice(&[self.constant(coefficient.numerator())]);
        let mut below = Ids::from_slice(&[self.constant(coefficient.denominator())]);
        for factor in copied(self.factors(&term)) {
            match self.is_negative_number(self.as_power(factor).1) {
                true => below.push(self.invert(factor)?),
                false => above.push(factor),
            }
        }
        Ok(Quotient { top: self.multiply(&above)?, bottom: self.multiply(&below)? })
    }

    /// Whether a term has a factor, other than its number, below the bar.
    pub fn has_denominator(&self, term: Id) -> bool {
        let is_below = |&factor: &Id| self.is_negative_number(self.as_power(factor).1);
        self.has(term, Features::DIVISION) && self.factors(&term).iter().any(is_below)
    }

    /// The lower of two exponents of one base, if they can be compared.
    pub fn lower_exponent(&mut self, base: Id, first: Id, second: Id) -> Outcome<Option<Id>> {
        if let (Some(left), Some(right)) = (self.number(first), self.number(second)) {
            return Ok(Some(if left <= right { first } else { second }));
        }
        let gap = self.subtract(first, second)?;
        if let Some(gap) = self.number(gap) {
            return Ok(Some(if gap.is_negative() { first } else { second }));
        }
        // Of `e^x` and `e^(2*x)`, the first divides the second.
        let [left, right] = [first, second].map(|exponent| self.coefficient(exponent));
        let is_alike = self.factors(&first) == self.factors(&second) && left.sign() == right.sign();
        let nearer = if left.abs() <= right.abs() { first } else { second };
        Ok((is_alike && self.is_positive_constant(base)?).then_some(nearer))
    }

    /// What all the terms share, with its number. With `clears`, every denominator counts as
    /// shared.
    pub fn common_factor(&mut self, terms: &[Id], clears: bool) -> Outcome<Id> {
        struct Shared {
            base: Id,
            lowest: Option<Id>,
            count: usize,
        }
        let mut shared: SmallVec<[Shared; 6]> = SmallVec::new();
        let mut number = Number::ZERO;
        for (place, &term) in terms.iter().enumerate() {
            self.meter.spend(1 + shared.len() as u64 / 4 + number.work())?;
            number = number.gcd(self.coefficient(term));
            for (base, exponent) in self.powers(term) {
                let is_cleared = clears && self.is_negative_number(exponent);
                let Some(known) = shared.iter_mut().find(|known| known.base == base) else {
                    let entry = Shared { base, lowest: Some(exponent), count: 1 };
                    shared.extend((place == 0 || is_cleared).then_some(entry));
                    continue;
                };
                known.count += 1;
                let lower = known.lowest.map(|lowest| self.lower_exponent(base, lowest, exponent));
                let cleared =
                    known.lowest.filter(|&lowest| clears && self.is_negative_number(lowest));
                known.lowest =
                    lower.transpose()?.flatten().or(is_cleared.then_some(exponent)).or(cleared);
            }
        }
        let mut factors = Ids::from_slice(&[self.constant(number)]);
        for Shared { base, lowest, count } in shared {
            let is_taken =
                |&lowest: &Id| count == terms.len() || (clears && self.is_negative_number(lowest));
            if let Some(lowest) = lowest.filter(is_taken) {
                factors.push(self.raise(base, lowest)?);
            }
        }
        self.multiply(&factors)
    }

    /// The sum of the terms, each multiplied by a factor.
    pub fn distribute(&mut self, factor: Id, terms: &[Id]) -> Outcome<Id> {
        let products = terms.iter().map(|&term| self.multiply(&[factor, term]));
        let products: Ids = products.collect::<Outcome<_>>()?;
        self.add(&products)
    }

    /// One fraction in lowest terms, in which each bracket is a polynomial in kernels with no
    /// factor common to its terms. It is 0 if the expression is, as a function of free kernels.
    pub fn together(&mut self, id: Id) -> Outcome<Id> {
        if !self.has(id, Features::SUM) {
            return Ok(id);
        }
        self.remembered(Operation::Together, id, |algebra| algebra.as_one_fraction(id))
    }

    fn as_one_fraction(&mut self, id: Id) -> Outcome<Id> {
        Ok(match self.node(id) {
            Node::Sum => {
                let terms = self.parts(id).into_iter().map(|term| self.together(term));
                let terms: Ids = terms.collect::<Outcome<_>>()?;
                self.add_fractions(&terms)?
            }
            Node::Product => {
                let product = self.map_parts(id, Algebra::together)?;
                self.cancel(product)?
            }
            Node::Pow(base, exponent) if self.is_integer(exponent) => {
                let base = self.together(base)?;
                self.raise(base, exponent)?
            }
            _ => id,
        })
    }

    fn add_fractions(&mut self, terms: &[Id]) -> Outcome<Id> {
        let terms: Ids = terms.iter().copied().filter(|&term| term != Id::ZERO).collect();
        if terms.len() < 2 {
            return Ok(self.sum(&terms));
        }
        let common = self.common_factor(&terms, true)?;
        let scale = self.invert(common)?;
        let top = self.distribute(scale, &terms)?;
        let top = self.primitive(top)?;
        let fraction = self.multiply(&[common, top])?;
        self.cancel(fraction)
    }

    /// An expression multiplied out, as what its terms share times a polynomial.
    pub fn primitive(&mut self, id: Id) -> Outcome<Id> {
        let is_plain = |term: &Id| {
            let is_kernel = |&factor: &Id| {
                let (base, exponent) = self.as_power(factor);
                let is_natural =
                    self.number(exponent).is_some_and(|n| n.is_integer() && n.is_positive());
                is_natural && matches!(self.node(base), Node::Var | Node::Call(..) | Node::Unknown)
            };
            self.factors(term).iter().all(is_kernel)
        };
        let terms = self.terms(id);
        if terms.iter().all(is_plain) && self.common_factor(&terms, false)? == Id::ONE {
            return Ok(id);
        }
        self.remembered(Operation::Primitive, id, |algebra| algebra.content_times_rest(id))
    }

    fn content_times_rest(&mut self, id: Id) -> Outcome<Id> {
        let ring = Ring::over(self, Roots::Reduced, &[id])?;
        let mut poly = ring.poly(self, id)?;
        let mut factors = Ids::new();
        while !poly.is_zero() {
            let content = poly.content();
            let shared = ring.monomial(self, &content)?;
            factors.push(if shared == id { id } else { self.together(shared)? });
            // Clearing a root from below the bar can raise it high enough to be reduced again.
            let bare = poly.over_term(&content);
            poly = ring.reduced(self, bare.clone())?;
            if poly == bare {
                break;
            }
        }
        factors.push(ring.expression(self, &poly)?);
        self.multiply(&factors)
    }

    fn brackets(&self, term: Id, is_below: bool) -> SmallVec<[Factored; 4]> {
        let brackets =
            self.powers(term).into_iter().map(|(sum, exponent)| Factored { sum, exponent });
        let is_wanted = |candidate: &Factored| {
            self.is_sum(candidate.sum)
                && self.is_integer(candidate.exponent)
                && self.is_negative_number(candidate.exponent) == is_below
        };
        let mut wanted: SmallVec<[Factored; 4]> = brackets.filter(is_wanted).collect();
        wanted.sort_by_key(|bracket| self.size(bracket.sum));
        wanted
    }

    /// A product of fractions in lowest terms.
    fn cancel(&mut self, mut term: Id) -> Outcome<Id> {
        'pairs: while self.has(term, Features::DIVISION) && self.node(term) == Node::Product {
            for above in self.brackets(term, false) {
                for below in self.brackets(term, true) {
                    if let Some(cancelled) = self.cancel_pair(term, above, below)? {
                        term = cancelled;
                        continue 'pairs;
                    }
                }
            }
            break;
        }
        Ok(term)
    }

    /// The factor that two sums share, with their ring and their polynomials in it.
    fn shared_factor(&mut self, sums: [Id; 2]) -> Outcome<Option<(Poly, Ring, [Poly; 2])>> {
        let is_apart = !self.may_share_variables(sums[0], sums[1]) && !self.is_constant(sums[1]);
        if is_apart || self.coprime.contains(&sums) {
            return Ok(None);
        }
        let ring = Ring::over(self, Roots::Reduced, &sums)?;
        let polys = [ring.poly(self, sums[0])?, ring.poly(self, sums[1])?];
        let is_proper = |poly: &Poly| {
            !poly.is_zero()
                && poly.terms().iter().flat_map(|term| &term.exponents).all(|&own| own >= 0)
        };
        let common = polys.iter().all(is_proper).then(|| gcd(&polys[0], &polys[1], &self.meter));
        let common = common.transpose()?.filter(|common| common.terms().len() > 1);
        if common.is_none() {
            self.coprime.insert(sums);
        }
        Ok(common.map(|common| (common, ring, polys)))
    }

    /// Whether a bracket of one fraction has a factor in common with a bracket of another.
    pub fn have_like_brackets(&mut self, first: Id, second: Id) -> Outcome<bool> {
        let [own, others] =
            [first, second].map(|id| [false, true].map(|side| self.brackets(id, side)).concat());
        for (one, other) in own.iter().flat_map(|one| others.iter().map(move |other| (one, other)))
        {
            if one.sum == other.sum || self.shared_factor([other.sum, one.sum])?.is_some() {
                return Ok(true);
            }
        }
        Ok(own.is_empty())
    }

    fn cancel_pair(&mut self, term: Id, above: Factored, below: Factored) -> Outcome<Option<Id>> {
        let Some((common, ring, polys)) = self.shared_factor([above.sum, below.sum])? else {
            return Ok(None);
        };
        let shared = ring.expression(self, &common)?;
        let mut factors = Ids::from_slice(&[term]);
        for (Factored { sum, exponent }, poly) in [above, below].into_iter().zip(&polys) {
            let rest = poly.over(&common, &self.meter)?;
            let rest = ring.expression(self, &rest)?;
            let opposite = self.negate(exponent);
            factors.push(self.raise(sum, opposite)?);
            factors.extend([self.raise(shared, exponent)?, self.raise(rest, exponent)?]);
        }
        Ok(Some(self.multiply(&factors)?).filter(|&cancelled| cancelled != term))
    }
}
