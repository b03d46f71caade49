//! The series of a prepared expression.

use rustc_hash::FxHashMap;

use super::growth::Growth;
use super::series::{Series, SeriesRing, SeriesTerm};
use super::{Approach, prepare};
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Fault, Func, Id, NO_VALUE, Node, Outcome, UNDECIDED, optional};
use crate::kernel::number::{Number, Relation};

/// The small quantity in which a series is taken.
pub struct Scale {
    /// Its logarithm, which counts as a constant beside it.
    pub logarithm: Id,
    /// The parts that vary about as fast, each with the power of it that they are near to.
    pub fastest: Vec<(Id, Id)>,
}

pub struct Expansion<'g, 'a> {
    pub ring: SeriesRing<'g, 'a>,
    scale: &'g Scale,
    known: FxHashMap<Id, Series>,
}

impl<'g, 'a> Expansion<'g, 'a> {
    pub fn new(growth: &'g mut Growth<'a>, scale: &'g Scale, length: usize) -> Self {
        Expansion { ring: SeriesRing { growth, length }, scale, known: FxHashMap::default() }
    }

    fn algebra(&mut self) -> &mut Algebra {
        self.ring.growth.algebra
    }

    pub fn of(&mut self, id: Id) -> Outcome<Series> {
        if let Some(known) = self.known.get(&id) {
            return Ok(known.clone());
        }
        let series = self.anew(id)?;
        self.known.insert(id, series.clone());
        Ok(series)
    }

    fn anew(&mut self, id: Id) -> Outcome<Series> {
        let fastest = &self.scale.fastest;
        let algebra = &*self.ring.growth.algebra;
        algebra.meter.spend(u64::from(algebra.size(id)) / 8)?;
        let power = fastest.iter().find(|(known, _)| *known == id).map(|&(_, power)| power);
        match (algebra.node(id), power) {
            _ if !algebra.any(id, |part| fastest.iter().any(|(known, _)| *known == part)) => {
                Ok(Series::monomial(id, Id::ZERO))
            }
            (Node::Var, Some(power)) => Ok(Series::monomial(Id::ONE, power)),
            (Node::Pow(Id::E, exponent), power) => {
                self.exponential(exponent, power.unwrap_or(Id::ZERO))
            }
            (Node::Sum, _) => {
                let parts = algebra.parts(id).into_iter().map(|part| self.of(part));
                let parts: Vec<Series> = parts.collect::<Outcome<_>>()?;
                self.ring.add(&parts)
            }
            (Node::Product, _) => algebra.parts(id).into_iter().try_fold(
                Series::monomial(Id::ONE, Id::ZERO),
                |all, part| {
                    let factor = self.of(part)?;
                    self.ring.multiply(&all, &factor)
                },
            ),
            (Node::Pow(base, exponent), _) => {
                self.of(base).and_then(|base| self.power(base, exponent))
            }
            (Node::Call(Func::Ln, operand), _) => self.logarithm(operand),
            (Node::Call(func @ (Func::Sin | Func::Cos), angle), _) => self.wave(func, angle),
            (Node::Call(func, operand), _) if func.arity() == 1 => self.by_slope(func, operand),
            _ => Err(UNDECIDED),
        }
    }

    /// `e^exponent` is the small quantity to `power`, times an exponential that varies more slowly.
    fn exponential(&mut self, exponent: Id, power: Id) -> Outcome<Series> {
        let taken = self.ring.times(&[Id::MINUS_ONE, power, self.scale.logarithm])?;
        let whole = self.of(exponent)?;
        let rest = self.ring.add(&[whole, Series::monomial(taken, Id::ZERO)])?;
        let (constant, small) = self.ring.constant_and_rest(rest)?.ok_or(UNDECIDED)?;
        let factor = Series::monomial(self.algebra().raise(Id::E, constant)?, power);
        let series = self.ring.exp(&small)?;
        self.ring.multiply(&factor, &series)
    }

    fn power(&mut self, base: Series, exponent: Id) -> Outcome<Series> {
        /// Up to here, multiplying keeps a polynomial exact and needs no leading term.
        const HIGHEST_MULTIPLIED: i64 = 6;
        let number = self.algebra().number(exponent).cloned();
        if let Some(count @ 2..=HIGHEST_MULTIPLIED) = number.as_ref().and_then(Number::to_i64) {
            return (1..count).try_fold(base.clone(), |all, _| self.ring.multiply(&all, &base));
        }
        let Some((first, small)) = self.ring.relative(base)? else {
            return if number.is_some_and(|power| power.is_positive()) {
                Ok(Series::default())
            } else {
                Err(NO_VALUE)
            };
        };
        self.ring.growth.require(first.coefficient, Relation::NotEqual)?;
        let coefficient = self.algebra().raise(first.coefficient, exponent)?;
        let factor = Series::monomial(coefficient, self.ring.times(&[first.exponent, exponent])?);
        let series = self.ring.binomial(&small, exponent)?;
        self.ring.multiply(&factor, &series)
    }

    fn logarithm(&mut self, operand: Id) -> Outcome<Series> {
        let whole = self.of(operand)?;
        let (first, small) = self.ring.relative(whole)?.ok_or(NO_VALUE)?;
        let values = [first.coefficient, first.exponent, self.scale.logarithm];
        let constant = self.algebra().fill("ln(u) + v*w", &values)?;
        let constant = self.algebra().expand(constant)?;
        let slope = self.ring.binomial(&small, Id::MINUS_ONE)?;
        self.integrated(constant, &slope, small)
    }

    /// A function's series from its value at the start, and the series of its slope and argument.
    fn integrated(&mut self, constant: Id, slope: &Series, argument: Series) -> Outcome<Series> {
        let change = self.ring.weighted(argument, Id::ONE)?;
        let rate = self.ring.multiply(slope, &change)?;
        let (Id::ZERO, rate) = self.ring.constant_and_rest(rate)?.ok_or(UNDECIDED)? else {
            return Err(UNDECIDED);
        };
        let integral = self.ring.weighted(rate, Id::MINUS_ONE)?;
        self.ring.add(&[Series::monomial(constant, Id::ZERO), integral])
    }

    fn wave(&mut self, func: Func, angle: Id) -> Outcome<Series> {
        let whole = self.of(angle)?;
        let (start, small) = self.ring.constant_and_rest(whole)?.ok_or(UNDECIDED)?;
        let formulas = if func == Func::Sin { ["cos(u)", "sin(u)"] } else { ["-sin(u)", "cos(u)"] };
        let mut parts = Vec::new();
        for (series, formula) in self.ring.sin_cos(&small)?.into_iter().zip(formulas) {
            let factor = self.algebra().fill(formula, &[start])?;
            let factor = self
                .algebra()
                .map_kernels(factor, &mut crate::algebra::laws::angles::without_quarter_turns)?;
            parts.push(self.ring.multiply(&series, &Series::monomial(factor, Id::ZERO))?);
        }
        self.ring.add(&parts)
    }

    /// Any other function, by integrating its slope. That works at the end of a domain too.
    fn by_slope(&mut self, func: Func, operand: Id) -> Outcome<Series> {
        let whole = self.of(operand)?;
        let (start, _) = self.ring.constant_and_rest(whole.clone())?.ok_or(UNDECIDED)?;
        let start = self.algebra().together(start)?;
        let constant = self.algebra().apply(func, &[start])?;
        let slope = self.algebra().fill(func.row().slopes[0], &[operand])?;
        let slope = self.of(slope)?;
        self.integrated(constant, &slope, whole)
    }
}

/// The terms of an expression's series in the distance from a point on one side, up to a power.
/// Nothing, if it has no series in plain powers of that distance, or none is found.
pub fn power_series(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    approach: Approach,
    degree: usize,
) -> Outcome<Option<Vec<(Number, Id)>>> {
    let logarithm = algebra.dummy("logarithm");
    let mut growth = Growth::new(algebra, context);
    let scale = Scale { logarithm, fastest: vec![(growth.x, Id::MINUS_ONE)] };
    let found = (|| {
        let prepared = prepare::along(&mut growth, id, approach)?;
        let highest = growth.algebra.integer(degree as i64);
        growth.with_enough_terms(degree + 1, |growth, length| {
            let mut expansion = Expansion::new(growth, &scale, length);
            let mut series = expansion.of(prepared)?;
            if let Some(order) = series.order
                && expansion.ring.compare(order, highest)?.is_le()
            {
                return Err(Fault::Imprecise);
            }
            let mut terms = Vec::new();
            for SeriesTerm { exponent, coefficient } in series.terms.drain(..) {
                if expansion.ring.compare(exponent, highest)?.is_le()
                    && !expansion.ring.growth.is_zero(coefficient)?
                {
                    let algebra = expansion.algebra();
                    let exponent = algebra
                        .number(exponent)
                        .filter(|_| !algebra.contains(coefficient, logarithm));
                    terms.push((exponent.cloned().ok_or(UNDECIDED)?, coefficient));
                }
            }
            Ok(terms)
        })
    })();
    Ok(optional(found)?.filter(|_| growth.waves.is_empty()))
}
