//! Canonical expressions as polynomials in their kernels: multiplying out, factoring, dividing,
//! and reading off coefficients.

use super::{Algebra, Operation, Ring, Roots};
use crate::kernel::expr::{Features, Id, Ids, Node, Outcome};
use crate::kernel::number::Number;
use crate::kernel::poly::{Poly, Power};
use crate::kernel::work::{Meter, Metered};

impl Algebra {
    /// Multiplies out the brackets that are not inside a kernel or below the bar.
    pub fn expand(&mut self, id: Id) -> Outcome<Id> {
        self.expand_with(id, Roots::Kept)
    }

    pub fn expand_with(&mut self, id: Id, roots: Roots) -> Outcome<Id> {
        let is_open = |&factor: &Id| {
            let (base, exponent) = self.as_power(factor);
            let is_high = |power: &Number| {
                power.is_positive() && (power.is_integer() || roots == Roots::Reduced)
            };
            self.is_sum(base) && self.number(exponent).is_some_and(is_high)
        };
        let has_bracket = |term: &Id| self.factors(term).iter().any(is_open);
        if !self.has(id, Features::SUM) || !self.terms(id).iter().any(has_bracket) {
            return Ok(id);
        }
        self.remembered(Operation::Expand(roots), id, |algebra| {
            let ring = Ring::over(algebra, roots, &[id])?;
            let poly = ring.poly(algebra, id)?;
            ring.expression(algebra, &poly)
        })
    }

    fn in_parts(
        &mut self,
        sum: Id,
        parts: fn(&Poly, &Meter) -> Metered<Vec<Power>>,
    ) -> Outcome<Id> {
        let ring = Ring::over(self, Roots::Kept, &[sum])?;
        let poly = ring.poly(self, sum)?;
        if poly.is_zero() {
            return Ok(Id::ZERO);
        }
        let mut factors = Ids::from_slice(&[ring.monomial(self, &poly.content())?]);
        for Power { base, exponent } in parts(&poly, &self.meter)? {
            let base = ring.expression(self, &base)?;
            factors.push(self.raise_to(base, i64::from(exponent).into())?);
        }
        self.multiply(&factors)
    }

    /// A sum as a product of irreducible polynomials in its kernels.
    pub fn factor_sum(&mut self, sum: Id) -> Outcome<Id> {
        self.remembered(Operation::Factor, sum, |algebra| {
            algebra.in_parts(sum, crate::kernel::poly::factor)
        })
    }

    /// A sum with just its repeated factors set apart, which takes no search.
    pub fn square_free_sum(&mut self, sum: Id) -> Outcome<Id> {
        self.in_parts(sum, crate::kernel::poly::square_free)
    }

    /// Changes each bracket that has a whole exponent in a term.
    pub fn map_brackets(
        &mut self,
        term: Id,
        change: &mut impl FnMut(&mut Algebra, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        match self.node(term) {
            Node::Sum => change(self, term),
            Node::Product => {
                self.map_parts(term, |algebra, part| algebra.map_brackets(part, change))
            }
            Node::Pow(base, exponent) if self.is_sum(base) && self.is_integer(exponent) => {
                let base = change(self, base)?;
                self.raise(base, exponent)
            }
            _ => Ok(term),
        }
    }

    /// One fraction, factored completely above and below.
    pub fn factor(&mut self, id: Id) -> Outcome<Id> {
        let fraction = self.together(id)?;
        self.map_brackets(fraction, &mut Algebra::factor_sum)
    }

    /// The quotient of two polynomials in kernels, if there is no remainder.
    pub fn exact_quotient(&mut self, top: Id, bottom: Id) -> Outcome<Option<Id>> {
        let ring = Ring::over(self, Roots::Reduced, &[top, bottom])?;
        let [top, bottom] = [ring.poly(self, top)?, ring.poly(self, bottom)?];
        let quotient = top.divided(&bottom, &self.meter)?;
        quotient.map(|quotient| ring.expression(self, &quotient)).transpose()
    }

    /// The coefficients of an expression as a polynomial in `kernel`, from the constant up.
    /// Nothing, if it is not one of at most that degree, or if a coefficient still holds `var`.
    pub fn coefficients(
        &mut self,
        id: Id,
        kernel: Id,
        var: Id,
        highest: usize,
    ) -> Outcome<Option<Ids>> {
        let expanded = self.expand(id)?;
        let mut gathered: Vec<Ids> = Vec::new();
        for term in self.terms(expanded) {
            let power = self.powers(term).into_iter().find(|&(base, _)| base == kernel);
            let exponent = power.map_or(Id::ZERO, |(_, exponent)| exponent);
            let degree =
                self.number(exponent).and_then(|count| usize::try_from(count.to_i64()?).ok());
            let Some(degree) = degree.filter(|&degree| degree <= highest) else { return Ok(None) };
            let power = self.raise(kernel, exponent)?;
            let rest = self.divide(term, power)?;
            if self.contains(rest, var) {
                return Ok(None);
            }
            gathered.resize(gathered.len().max(degree + 1), Ids::new());
            gathered[degree].push(rest);
        }
        gathered.iter().map(|terms| self.add(terms)).collect::<Outcome<_>>().map(Some)
    }

    /// The constant and the slope of an expression that is linear in a variable, and holds it.
    pub fn linear(&mut self, id: Id, var: Id) -> Outcome<Option<[Id; 2]>> {
        if self.degree(id) > 1.0 && self.variables(id).len() == 1 {
            return Ok(None);
        }
        let coefficients = self.coefficients(id, var, var, 1)?;
        Ok(coefficients.and_then(|found| found.as_slice().try_into().ok()))
    }

    /// The kernels of an expression: its parts that are not sums, products or whole powers.
    pub fn kernels(&self, id: Id) -> Ids {
        /// Among fewer than this, a search is quicker than a hash.
        const MANY: usize = 32;
        let (mut found, mut later) = (Ids::new(), rustc_hash::FxHashSet::default());
        self.scan(id, &mut |part| match self.node(part) {
            Node::Sum | Node::Product => true,
            Node::Pow(_, exponent) if self.is_integer(exponent) => true,
            Node::Number => false,
            _ => {
                let is_early = found[..found.len().min(MANY)].contains(&part);
                if !is_early && (found.len() < MANY || later.insert(part)) {
                    found.push(part);
                }
                false
            }
        });
        found
    }

    /// Changes each kernel of an expression, without looking inside it.
    pub fn map_kernels(
        &mut self,
        id: Id,
        change: &mut impl FnMut(&mut Algebra, Id) -> Outcome<Id>,
    ) -> Outcome<Id> {
        self.meter.spend(1)?;
        match self.node(id) {
            Node::Number => Ok(id),
            Node::Sum | Node::Product => {
                self.map_parts(id, |algebra, part| algebra.map_kernels(part, change))
            }
            Node::Pow(base, exponent) if self.is_integer(exponent) => {
                let base = self.map_kernels(base, change)?;
                self.recombine(id, &[base, exponent])
            }
            _ => change(self, id),
        }
    }
}
