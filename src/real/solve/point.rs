//! Numbers and stretches as an answer gives them.

use super::{Real, Solver};
use crate::algebra::context::{Context, Need};
use crate::algebra::eval::{Approximation, Effort};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::simplest;
use crate::kernel::expr::{Features, Id, Outcome, defined, optional};
use crate::kernel::number::{Decimal, Sign};

#[derive(Clone, Debug)]
pub struct Point {
    /// Written.
    pub exact: Option<Id>,
    /// Nothing, if the point holds other variables or its digits could not be settled.
    pub decimal: Option<Decimal>,
    pub value: Option<f64>,
    /// It comes again at every whole multiple of this written distance.
    pub period: Option<Id>,
}

/// An end that is missing is infinite.
#[derive(Clone, Debug)]
pub struct Stretch {
    pub from: Option<Point>,
    pub to: Option<Point>,
    pub closed: [bool; 2],
    pub period: Option<Id>,
}

#[derive(Clone, Debug, Default)]
pub struct Set {
    pub points: Vec<Point>,
    pub stretches: Vec<Stretch>,
    /// It repeats, and lacks only single points.
    pub fills_period: bool,
}

impl Point {
    /// Whether two points agree in all the digits that floats have.
    pub fn is_near(&self, other: &Point) -> bool {
        match (self.value, other.value) {
            (Some(own), Some(other)) => (own - other).abs() <= 1e-14 * own.abs().max(other.abs()),
            _ => self.exact == other.exact && self.decimal == other.decimal,
        }
    }

    pub fn written(exact: Id) -> Point {
        Point { exact: Some(exact), decimal: None, value: None, period: None }
    }
}

impl Set {
    pub fn is_empty(&self) -> bool {
        self.points.is_empty() && self.stretches.is_empty()
    }

    /// The stretches, with each point as one that has no length.
    pub fn into_stretches(self) -> Vec<Stretch> {
        let lone = |point: Point| {
            let end = Some(Point { period: None, ..point.clone() });
            Stretch { from: end.clone(), to: end, closed: [true; 2], period: point.period }
        };
        let mut all: Vec<Stretch> =
            self.points.into_iter().map(lone).chain(self.stretches).collect();
        let start = |own: &Stretch| {
            own.from.as_ref().and_then(|from| from.value).unwrap_or(f64::NEG_INFINITY)
        };
        all.sort_by(|a, b| start(a).total_cmp(&start(b)));
        all
    }
}

/// A canonical number in the form that a teacher would leave it in: `3 + 2*sqrt(2)`, though
/// `(1 + sqrt(2))^2` is shorter.
pub fn neat_number(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    const BUDGET: u64 = 100_000;
    if algebra.args(id).is_empty() {
        return Ok(id);
    }
    let given = Context::default().needing(id, Need::Value);
    let simple = simplest(algebra, &given, id)?;
    if !algebra.is_numeric(id) || !algebra.has(simple, Features::SUM) {
        return Ok(simple);
    }
    let opened = algebra.attempt(BUDGET, |algebra| {
        let opened = algebra.rewrite_up(simple, rationalised)?;
        let fraction = algebra.together(opened)?;
        Ok(if algebra.is_sum(opened) && algebra.size(opened) <= algebra.size(fraction) {
            opened
        } else {
            fraction
        })
    })?;
    let has_brackets = |own: Id| {
        algebra.terms(own).iter().any(|&term| {
            algebra
                .powers(term)
                .iter()
                .filter(|power| algebra.is_sum(power.0) && algebra.is_integer(power.1))
                .map(|power| if power.1 == Id::ONE { 1 } else { 2 })
                .sum::<u32>()
                > 1
        })
    };
    let slack = if has_brackets(simple) { 4 } else { 0 };
    Ok(opened.filter(|&own| algebra.size(own) < algebra.size(simple) + slack).unwrap_or(simple))
}

/// A number multiplied out, without a surd in a bracket below the bar.
fn rationalised(algebra: &mut Algebra, id: Id) -> Outcome<Id> {
    let (base, exponent) = algebra.as_power(id);
    if algebra.is_sum(base)
        && algebra.is_integer(exponent)
        && algebra.is_negative_number(exponent)
        && !algebra.has(base, Features::CALL)
        && let Some(conjugate) = crate::algebra::laws::roots::conjugate(algebra, base)?
    {
        let norm = algebra.multiply(&[base, conjugate])?;
        let norm = algebra.expand(norm)?;
        if algebra.number(norm).is_some_and(|own| !own.is_zero()) {
            let power = algebra.fill("(u/v)^(-w)", &[conjugate, norm, exponent])?;
            return algebra.expand(power);
        }
    }
    algebra.expand(id)
}

impl Solver<'_> {
    pub fn point(&mut self, real: &Real) -> Outcome<Point> {
        self.value_at(self.var, real)
    }

    /// The value of a canonical formula that has one at a point.
    pub fn value_at(&mut self, formula: Id, at: &Real) -> Outcome<Point> {
        /// A longer closed form says less than its decimal.
        const LONGEST_EXACT: u32 = 60;

        let mut formula = defined(self.pinned(formula, at))?.unwrap_or(formula);
        if formula != self.var
            && self.varies(formula)
            && self.sure_sign(formula, at)? == Some(Sign::Zero)
        {
            formula = Id::ZERO;
        }
        let mut exact = Some(formula).filter(|&own| !self.varies(own));
        if let Some(point) = at.as_exact() {
            let value = self.algebra.put(formula, &[(self.var, point)]);
            exact = optional(value.and_then(|own| {
                if formula == self.var { Ok(own) } else { neat_number(self.algebra, own) }
            }))?;
        }
        let settled = match exact {
            Some(exact) => Approximation::of(self.algebra, exact, self.digits, Effort::Usual)?,
            None => Approximation::of_balls(
                &self.algebra.meter,
                self.digits,
                Effort::Usual,
                |precision| self.ball_of(formula, at, precision),
            )?,
        };
        let (decimal, value) = settled.map_or((None, None), |own| (Some(own.decimal), own.float));
        let exact = exact
            .filter(|&own| self.algebra.size(own) <= LONGEST_EXACT || decimal.is_none())
            .map(|own| self.algebra.written(own));
        Ok(Point { exact, decimal, value, period: None })
    }
}
