//! Canonical expressions as polynomials, whose variables are the kernels that occur in them.

use smallvec::SmallVec;

use super::Algebra;
use crate::kernel::expr::{Func, Id, Ids, Kind, Node, Outcome, copied};
use crate::kernel::number::Number;
use crate::kernel::poly::{Exponents, Poly, Term};

/// What is done with a root such as `(x + 1)^(3/2)`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Roots {
    /// It stays whole, as it would on paper.
    Kept,
    /// It becomes `(x + 1)*sqrt(x + 1)`, multiplied out, so that equal polynomials look equal.
    Reduced,
}

/// `base^(unit*letters)`. In `e^(2*x) + e^(3*x)`, the one kernel is `e^x`.
#[derive(Clone, Debug)]
struct Kernel {
    base: Id,
    /// The part of the exponent that is not a number, or 1.
    letters: Id,
    unit: Number,
    /// This power of the kernel is this canonical expression, in kernels further in.
    relation: Option<(i32, Id)>,
}

#[derive(Debug)]
pub struct Ring {
    kernels: SmallVec<[Kernel; 6]>,
    roots: Roots,
}

/// A factor as `base^(multiple*letters)`, or as several of those.
struct Split {
    base: Id,
    letters: Id,
    multiple: Number,
}

/// A power with a longer exponent is a kernel of its own, since nothing could multiply it out.
const LONGEST_EXPONENT_BITS: u64 = 20;

fn split(algebra: &mut Algebra, factor: Id) -> SmallVec<[Split; 2]> {
    let (base, exponent) = algebra.as_power(factor);
    let is_short = |term: &Id| algebra.coefficient(*term).bits() <= LONGEST_EXPONENT_BITS;
    let is_exponential = base == Id::E || algebra.number(base).is_some_and(Number::is_positive);
    let terms = algebra.terms(exponent);
    if !(is_exponential || algebra.number(exponent).is_some()) || !terms.iter().all(is_short) {
        return [Split { base: factor, letters: Id::ONE, multiple: Number::ONE }]
            .into_iter()
            .collect();
    }
    let part = |term| {
        let multiple = algebra.coefficient(term).clone();
        Split { base, letters: algebra.with_coefficient(term, Number::ONE), multiple }
    };
    terms.into_iter().map(part).collect()
}

/// A whole power of a variable or a call, as most factors are. It needs no arithmetic on exponents.
#[inline]
fn plain_power(algebra: &Algebra, factor: Id) -> Option<(Id, i32)> {
    let (base, exponent) = algebra.as_power(factor);
    match algebra.kind(base) {
        Kind::Call(Func::Abs) => return None,
        Kind::Var(_) | Kind::Call(_) => {}
        _ => return None,
    }
    let count = if exponent == Id::ONE { 1 } else { algebra.number(exponent)?.to_i64()? };
    Some((base, i16::try_from(count).ok()?.into()))
}

impl Ring {
    pub fn over(algebra: &mut Algebra, roots: Roots, expressions: &[Id]) -> Outcome<Ring> {
        let mut ring = Ring { kernels: SmallVec::new(), roots };
        for &id in expressions {
            ring.scan(algebra, id)?;
        }
        for kernel in &mut ring.kernels {
            let index = kernel.unit.denominator().to_i64().and_then(|index| index.try_into().ok());
            kernel.relation = match algebra.node(kernel.base) {
                _ if kernel.letters != Id::ONE => None,
                Node::Sum | Node::Product | Node::Number => index.map(|index| (index, kernel.base)),
                Node::Call(Func::Abs, operand) if index == Some(1) => {
                    Some((2, algebra.raise(operand, Id::TWO)?))
                }
                _ => None,
            };
        }
        Ok(ring)
    }

    fn scan(&mut self, algebra: &mut Algebra, id: Id) -> Outcome<()> {
        algebra.meter.spend(1 + self.kernels.len() as u64 / 8)?;
        match algebra.node(id) {
            Node::Number => return Ok(()),
            Node::Sum | Node::Product => {
                return algebra.parts(id).into_iter().try_for_each(|part| self.scan(algebra, part));
            }
            _ => {}
        }
        if let Some((base, _)) = plain_power(algebra, id) {
            if self.place(base, Id::ONE).is_none() {
                self.kernels.push(Kernel {
                    base,
                    letters: Id::ONE,
                    unit: Number::ONE,
                    relation: None,
                });
            }
            return Ok(());
        }
        for Split { base, letters, multiple } in split(algebra, id) {
            let is_compound =
                matches!(algebra.node(base), Node::Sum | Node::Product | Node::Number);
            if letters == Id::ONE && is_compound && multiple.is_integer() && multiple.is_positive()
            {
                self.scan(algebra, base)?;
            } else if let Some(place) = self.place(base, letters) {
                self.kernels[place].unit = self.kernels[place].unit.gcd(&multiple);
            } else {
                let unit =
                    if letters == Id::ONE { multiple.gcd(&Number::ONE) } else { multiple.abs() };
                self.kernels.push(Kernel { base, letters, unit, relation: None });
                match algebra.node(base) {
                    _ if letters != Id::ONE => {}
                    Node::Call(Func::Abs, operand) => {
                        let square = algebra.raise(operand, Id::TWO)?;
                        self.scan(algebra, square)?
                    }
                    _ if is_compound => self.scan(algebra, base)?,
                    _ => {}
                }
            }
        }
        Ok(())
    }

    fn place(&self, base: Id, letters: Id) -> Option<usize> {
        self.kernels.iter().position(|kernel| kernel.base == base && kernel.letters == letters)
    }

    /// A variable of the ring to a whole power, as an expression.
    fn power(&self, algebra: &mut Algebra, variable: usize, exponent: i32) -> Outcome<Id> {
        let kernel = &self.kernels[variable];
        if kernel.letters == Id::ONE && kernel.unit.is_one() {
            let exponent = algebra.integer(exponent.into());
            return algebra.raise(kernel.base, exponent);
        }
        let multiple = &kernel.unit * &Number::integer(exponent);
        let exponent = algebra.with_coefficient(kernel.letters, multiple);
        algebra.raise(kernel.base, exponent)
    }

    /// What each variable of the ring stands for.
    pub fn kernels(&self, algebra: &mut Algebra) -> Outcome<Ids> {
        (0..self.kernels.len()).map(|variable| self.power(algebra, variable, 1)).collect()
    }

    /// One of the expressions that the ring was made over, multiplied out.
    pub fn poly(&self, algebra: &mut Algebra, id: Id) -> Outcome<Poly> {
        let mut terms = Vec::new();
        for term in algebra.terms(id) {
            self.push_terms(algebra, term, &mut terms)?;
        }
        self.reduced(algebra, Poly::new(terms))
    }

    fn push_terms(&self, algebra: &mut Algebra, term: Id, terms: &mut Vec<Term>) -> Outcome<()> {
        algebra.meter.spend(1 + self.kernels.len() as u64 / 8)?;
        let mut monomial = Term {
            exponents: Exponents::from_elem(0, self.kernels.len()),
            coefficient: algebra.coefficient(term).clone(),
        };
        let mut brackets: Option<Poly> = None;
        for factor in copied(algebra.factors(&term)) {
            if let Some((base, count)) = plain_power(algebra, factor)
                && let Some(place) = self.place(base, Id::ONE)
                && self.kernels[place].unit.is_one()
            {
                monomial.exponents[place] += count;
                continue;
            }
            for Split { base, letters, multiple } in split(algebra, factor) {
                let is_bracket = letters == Id::ONE && !matches!(algebra.node(base), Node::Var);
                let whole = multiple.to_i64().filter(|&whole| whole > 0 && is_bracket);
                match (whole, algebra.node(base), self.place(base, letters)) {
                    (Some(whole), Node::Sum | Node::Product | Node::Number, _) => {
                        let power =
                            self.poly(algebra, base)?.power(whole as u32, &algebra.meter)?;
                        brackets = Some(match brackets {
                            Some(earlier) => earlier.times(&power, &algebra.meter)?,
                            None => power,
                        });
                    }
                    (_, _, Some(place)) => {
                        let count = (&multiple / &self.kernels[place].unit).to_i64();
                        let count =
                            count.filter(|count| count.abs() < Poly::HIGHEST_EXPONENT.into());
                        monomial.exponents[place] +=
                            count.ok_or_else(|| algebra.meter.refuse())? as i32;
                    }
                    (_, _, None) => return Err(algebra.meter.refuse().into()),
                }
            }
        }
        match brackets {
            Some(brackets) => {
                terms.extend(brackets.terms().iter().map(|term| term.times(&monomial)))
            }
            None => terms.push(monomial),
        }
        Ok(())
    }

    /// A polynomial with each high power of a root replaced by what it is the root of.
    pub fn reduced(&self, algebra: &mut Algebra, mut poly: Poly) -> Outcome<Poly> {
        let is_high = |exponent: i32, index: i32| {
            exponent >= index && (self.roots == Roots::Reduced || exponent % index == 0)
        };
        let related = self.kernels.iter().enumerate();
        let related = related.filter_map(|(place, kernel)| Some((place, kernel.relation?)));
        while let Some((place, (index, value))) = related.clone().find(|&(place, (index, _))| {
            poly.terms().iter().any(|term| is_high(term.exponents[place], index))
        }) {
            let value = self.poly(algebra, value)?;
            let mut terms = Vec::new();
            for mut term in poly.into_terms() {
                if !is_high(term.exponents[place], index) {
                    terms.push(term);
                    continue;
                }
                let power = value.power((term.exponents[place] / index) as u32, &algebra.meter)?;
                term.exponents[place] %= index;
                algebra.meter.spend(power.terms().len() as u64)?;
                terms.extend(power.times_term(&term).into_terms());
            }
            poly = Poly::new(terms);
        }
        Ok(poly)
    }

    pub fn monomial(&self, algebra: &mut Algebra, term: &Term) -> Outcome<Id> {
        let mut factors = Ids::from_slice(&[algebra.constant(term.coefficient.clone())]);
        for (variable, &exponent) in term.exponents.iter().enumerate() {
            if exponent != 0 {
                factors.push(self.power(algebra, variable, exponent)?);
            }
        }
        algebra.multiply(&factors)
    }

    pub fn expression(&self, algebra: &mut Algebra, poly: &Poly) -> Outcome<Id> {
        let terms = poly.terms().iter().map(|term| self.monomial(algebra, term));
        let terms: Ids = terms.collect::<Outcome<_>>()?;
        algebra.add(&terms)
    }
}
