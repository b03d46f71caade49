//! The nth derivative of each kind of term.

use super::fractions::partial_fractions;
use crate::algebra::context::{Condition, Context};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::angles;
use crate::algebra::laws::by_definition;
use crate::algebra::laws::whole::with_whole_numbers;
use crate::algebra::simplify::sign_in;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, UNDECIDED, decided};
use crate::kernel::number::{Number, Relation, Sign};

const HIGHEST_DEGREE: usize = 12;

pub struct Pattern {
    /// The canonical function as a sum of terms whose derivatives are known.
    pub prepared: Id,
    /// Canonical.
    pub formula: Id,
    /// It holds from this order on, if not before.
    pub from: usize,
    /// The signs that other letters were taken to have.
    pub assumed: Vec<Condition>,
}

/// A term as a constant, a whole power of the variable, and whatever else varies.
struct Term {
    constant: Id,
    degree: usize,
    others: Vec<(Id, Id)>,
}

struct Finder<'a> {
    algebra: &'a mut Algebra,
    context: &'a Context,
    var: Id,
    order: Id,
    from: usize,
    assumed: Vec<Condition>,
}

impl Finder<'_> {
    fn term(&mut self, id: Id) -> Outcome<Term> {
        let mut term = Term { constant: id, degree: 0, others: Vec::new() };
        for (base, exponent) in self.algebra.powers(id) {
            if !self.algebra.contains(base, self.var) && !self.algebra.contains(exponent, self.var)
            {
                continue;
            }
            term.constant = self.algebra.fill("u/v^w", &[term.constant, base, exponent])?;
            match self
                .algebra
                .number(exponent)
                .and_then(Number::to_i64)
                .and_then(|count| usize::try_from(count).ok())
            {
                Some(degree) if base == self.var => term.degree = degree,
                _ => term.others.push((base, exponent)),
            }
        }
        Ok(term)
    }

    fn slope(&mut self, linear: Id) -> Outcome<Id> {
        Ok(self.algebra.linear(linear, self.var)?.ok_or(UNDECIDED)?[1])
    }

    /// A canonical number to a power, with its sign as a power of -1.
    fn power(&mut self, base: Id, count: Id) -> Outcome<Id> {
        let is_negative = self.algebra.leads_with_minus(base);
        self.algebra.fill(if is_negative { "(-1)^v*(-u)^v" } else { "u^v" }, &[base, count])
    }

    /// A power of the variable as the coefficients of the powers of a linear part.
    fn in_powers_of(&mut self, linear: Id, degree: usize) -> Outcome<Ids> {
        let ([start, slope], part, degree) = (
            self.algebra.linear(linear, self.var)?.ok_or(UNDECIDED)?,
            self.algebra.dummy("part"),
            self.algebra.integer(degree as i64),
        );
        let power = self.algebra.fill("((u - v)/w)^z", &[part, start, slope, degree])?;
        self.algebra.coefficients(power, part, part, HIGHEST_DEGREE)?.ok_or(UNDECIDED)
    }

    /// The nth derivative of a linear part to a power, by that part.
    fn of_power(&mut self, linear: Id, exponent: Id) -> Outcome<Id> {
        let parts = [linear, exponent, self.order];
        match self.algebra.number(exponent).and_then(Number::to_i64) {
            Some(count @ 0..) => {
                self.from = self.from.max(count as usize + 1);
                Ok(Id::ZERO)
            }
            Some(_) => self.algebra.fill("(-1)^w*(w - v - 1)!*u^(v - w)/(-v - 1)!", &parts),
            None => self.algebra.fill("w!*binomial(v, w)*u^(v - w)", &parts),
        }
    }

    /// A polynomial times a power or a logarithm of a linear part.
    fn of_linear(&mut self, linear: Id, exponent: Option<Id>, degree: usize) -> Outcome<Id> {
        let mut terms = Ids::new();
        for (place, coefficient) in self
            .in_powers_of(linear, degree)?
            .into_iter()
            .enumerate()
            .filter(|&(_, coefficient)| coefficient != Id::ZERO)
        {
            let count = self.algebra.integer(place as i64);
            let derivative = match exponent {
                Some(exponent) => {
                    let raised = self.algebra.add(&[exponent, count])?;
                    self.of_power(linear, raised)?
                }
                None => {
                    self.from = self.from.max(place + 1);
                    self.algebra.fill(
                        "(-1)^(w - v - 1)*v!*(w - v - 1)!*u^(v - w)",
                        &[linear, count, self.order],
                    )?
                }
            };
            terms.push(self.algebra.multiply(&[coefficient, derivative])?);
        }
        let (sum, slope) = (self.algebra.add(&terms)?, self.slope(linear)?);
        let scale = self.power(slope, self.order)?;
        self.algebra.multiply(&[sum, scale])
    }

    /// A polynomial times exponentials and at most one wave, by Leibniz's rule.
    fn of_growth(&mut self, term: &Term) -> Outcome<Id> {
        let (mut rate, mut growth, mut wave) = (Id::ZERO, Id::ONE, None);
        for &(base, exponent) in &term.others {
            match self.algebra.node(base) {
                _ if !self.algebra.contains(base, self.var) => {
                    let slope = self.slope(exponent)?;
                    rate = self.algebra.fill("u + v*ln(w)", &[rate, slope, base])?;
                    growth = self.algebra.fill("u*v^w", &[growth, base, exponent])?;
                }
                Node::Call(func @ (Func::Sin | Func::Cos), angle)
                    if exponent == Id::ONE && wave.is_none() =>
                {
                    wave = Some((func, angle, self.slope(angle)?))
                }
                _ => return Err(UNDECIDED),
            }
        }
        let (size, turn) = match wave {
            None => (rate, Id::ZERO),
            Some((.., speed)) if rate == Id::ZERO => (speed, self.algebra.fill("pi/2", &[])?),
            Some((.., speed)) => {
                let sign = decided(sign_in(self.algebra, self.context, rate))?;
                let is_falling =
                    sign.map_or(self.algebra.leads_with_minus(rate), |sign| sign == Sign::Negative);
                let relation = if is_falling { Relation::Below } else { Relation::Above };
                self.assumed
                    .extend(sign.is_none().then_some(Condition { subject: rate, relation }));
                let size = self.algebra.fill(
                    if is_falling { "-sqrt(u^2 + v^2)" } else { "sqrt(u^2 + v^2)" },
                    &[rate, speed],
                )?;
                (size, self.algebra.fill("atan(v/u)", &[rate, speed])?)
            }
        };
        let (mut terms, mut polynomial) =
            (Ids::new(), self.algebra.raise_to(self.var, (term.degree as i64).into())?);
        for taken in 0..=term.degree {
            let taken = self.algebra.integer(taken as i64);
            let left = self.algebra.subtract(self.order, taken)?;
            let scale = self.algebra.fill("u/v^w", &[Id::ONE, size, taken])?;
            let mut factors = Ids::from_slice(&[
                self.algebra.fill("binomial(u, v)", &[self.order, taken])?,
                polynomial,
                scale,
            ]);
            if let Some((func, angle, _)) = wave {
                let turned = self.algebra.fill("u + v*w", &[angle, left, turn])?;
                factors.push(self.algebra.apply(func, &[turned])?);
            }
            terms.push(self.algebra.multiply(&factors)?);
            polynomial = slope_of(self.algebra, polynomial, self.var)?;
        }
        let (sum, scale) = (self.algebra.add(&terms)?, self.power(size, self.order)?);
        self.algebra.multiply(&[sum, scale, growth])
    }

    fn of_term(&mut self, id: Id) -> Outcome<Id> {
        let term = self.term(id)?;
        if term.degree > HIGHEST_DEGREE && !term.others.is_empty() {
            return Err(UNDECIDED);
        }
        let derivative = match term.others[..] {
            [] => {
                let degree = self.algebra.integer(term.degree as i64);
                self.of_power(self.var, degree)?
            }
            [(base, Id::ONE)] if let Node::Call(Func::Ln, linear) = self.algebra.node(base) => {
                self.of_linear(linear, None, term.degree)?
            }
            [(base, exponent)]
                if !self.algebra.contains(exponent, self.var)
                    && self.algebra.linear(base, self.var)?.is_some() =>
            {
                self.of_linear(base, Some(exponent), term.degree)?
            }
            _ => self.of_growth(&term)?,
        };
        self.algebra.multiply(&[term.constant, derivative])
    }

    /// A kernel in exponentials, or as logarithms of linear parts.
    fn opened(algebra: &mut Algebra, var: Id, kernel: Id) -> Outcome<Id> {
        match algebra.node(kernel) {
            Node::Call(Func::Sinh | Func::Cosh, _) => by_definition(algebra, kernel),
            Node::Call(Func::Log, base) => {
                algebra.fill("ln(v)/ln(u)", &[base, algebra.args(kernel)[1]])
            }
            Node::Call(Func::Ln, operand)
                if algebra.contains(operand, var) && algebra.linear(operand, var)?.is_none() =>
            {
                // Sizes and signs differ by a constant, which has no derivatives.
                let (product, mut terms) = (algebra.factor(operand)?, Ids::new());
                for (base, exponent) in algebra.powers(product) {
                    terms.push(algebra.fill("v*ln(u)", &[base, exponent])?);
                }
                algebra.add(&terms)
            }
            _ => Ok(kernel),
        }
    }

    fn prepared(&mut self, canonical: Id) -> Outcome<Id> {
        let (var, mut terms) = (self.var, Ids::new());
        let opened = self
            .algebra
            .map_kernels(canonical, &mut |algebra, kernel| Finder::opened(algebra, var, kernel))?;
        let expanded = self.algebra.expand(opened)?;
        let flat = if self.algebra.has(expanded, Features::CIRCULAR) {
            angles::linearised(self.algebra, expanded)?
        } else {
            expanded
        };
        let is_rational = |algebra: &Algebra, term: Id| {
            algebra
                .kernels(term)
                .iter()
                .all(|&kernel| kernel == var || !algebra.contains(kernel, var))
        };
        let (rational, others): (Ids, Ids) =
            self.algebra.terms(flat).into_iter().partition(|&term| is_rational(self.algebra, term));
        let rational = self.algebra.add(&rational)?;
        terms.push(if self.algebra.has_denominator(rational) {
            partial_fractions(self.algebra, self.context, rational, var)?
        } else {
            rational
        });
        terms.extend(others);
        self.algebra.add(&terms)
    }
}

/// What the nth derivative of a canonical function seems to be. It is undecided if no pattern fits.
pub fn pattern(
    algebra: &mut Algebra,
    context: &Context,
    canonical: Id,
    [var, order]: [Id; 2],
) -> Outcome<Pattern> {
    let finder = &mut Finder { algebra, context, var, order, from: 1, assumed: Vec::new() };
    let prepared = finder.prepared(canonical)?;
    let terms: Ids = finder
        .algebra
        .terms(prepared)
        .into_iter()
        .map(|term| finder.of_term(term))
        .collect::<Outcome<_>>()?;
    let sum = finder.algebra.add(&terms)?;
    let whole = Condition::whole(finder.algebra, order)?;
    let counting = Context::of_assumptions(vec![whole]);
    let formula = finder.algebra.rewrite_up(sum, |algebra, part| match algebra.node(part) {
        Node::Pow(Id::MINUS_ONE, _) => with_whole_numbers(algebra, &counting, part),
        _ => Ok(part),
    })?;
    Ok(Pattern {
        prepared,
        formula,
        from: finder.from,
        assumed: std::mem::take(&mut finder.assumed),
    })
}
