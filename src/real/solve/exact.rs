//! The roots that reductions lead to, those of polynomials, and names for roots found otherwise.

use std::f64::consts::PI;

use super::real::Form;
use super::reduce::{Equation, Reduction};
use super::{Real, Solver};
use crate::algebra::eval::bounds_over;
use crate::algebra::exact::{Ring, Roots};
use crate::kernel::expr::{Features, Id, Outcome, defined};
use crate::kernel::number::{Interval, NoValue, Number, Sign};
use crate::kernel::poly::{Dense, Isolated, real_roots};

/// Steps in a row, after which reductions are going round in circles.
pub const DEEPEST: usize = 12;
/// A window with more turns of a wave than this is not listed turn by turn.
const MOST_TURNS: f64 = 2000.0;

/// A way to write a number in terms of a simple fraction `u`, and how to find that fraction.
struct Guess {
    formula: &'static str,
    fraction: fn(f64) -> f64,
}

const GUESSES: &[Guess] = &[
    Guess { formula: "u", fraction: |root| root },
    Guess { formula: "u*pi", fraction: |root| root / PI },
    Guess { formula: "sign(u)*sqrt(abs(u))", fraction: |root| root * root.abs() },
    Guess { formula: "e^u", fraction: f64::ln },
    Guess { formula: "ln(u)", fraction: f64::exp },
];

/// The fraction with a small denominator that a float is very near to, if there is one.
fn simple_fraction(value: f64) -> Option<Number> {
    const LARGEST_DENOMINATOR: i32 = 5000;
    let slack = 1e-11 * value.abs().max(1.0);
    let [low, high] = [value - slack, value + slack]
        .map(|own| Number::from_f64(own).filter(|_| value.abs() < 1e6));
    Some(Number::simplest_between(&low?, &high?))
        .filter(|own| own.denominator() <= Number::integer(LARGEST_DENOMINATOR))
}

impl Solver<'_> {
    /// A simple number very near a root of a function, at which algebra proves that it is 0.
    fn guessed(&mut self, function: Id, root: &Real) -> Outcome<Option<Real>> {
        for Guess { formula, fraction } in GUESSES {
            let Some(fraction) = simple_fraction(fraction(root.bounds.middle())) else { continue };
            let fraction = self.algebra.constant(fraction);
            let Some(guess) = defined(self.algebra.fill(formula, &[fraction]))? else { continue };
            let guess = Real::exact(self.algebra, guess);
            if self.sure_sign(function, &guess)? == Some(Sign::Zero)
                && self.formula_at(function, &guess)?.is_some()
            {
                return Ok(Some(Real { vanishing: root.vanishing.clone(), ..guess }));
            }
        }
        Ok(None)
    }

    /// The one root of a function between two numbers where it has opposite signs.
    pub(super) fn root_between(&mut self, function: Id, ends: [Number; 2]) -> Outcome<Real> {
        let root = match Real::root(self.algebra, function, self.var, ends.clone()) {
            Ok(root) => root,
            Err(NoValue::Stopped(stop)) => return Err(stop.into()),
            Err(_) => return Err(self.algebra.meter.refuse().into()),
        };
        let [low, high] = ends.map(|end| Real::number(self.algebra, end));
        match self.guessed(function, &root)? {
            Some(guess)
                if self.compare(&low, &guess)?.is_lt() && self.compare(&guess, &high)?.is_lt() =>
            {
                Ok(guess)
            }
            _ => Ok(root),
        }
    }

    /// The roots of a square-free polynomial in the variable, if its coefficients are rational.
    fn polynomial_roots(&mut self, id: Id) -> Outcome<Option<Vec<Real>>> {
        if self.algebra.kernels(id)[..] != [self.var] || self.algebra.has_denominator(id) {
            return Ok(None);
        }
        let ring = Ring::over(self.algebra, Roots::Kept, &[id])?;
        let poly = ring.poly(self.algebra, id)?;
        let dense = Dense::of(&poly, 0, &self.algebra.meter)?;
        let (window, mut roots) = (self.window.bounds(), Vec::new());
        for Isolated { low, high } in real_roots(&dense, &self.algebra.meter)? {
            if low == high {
                roots.push(Real::number(self.algebra, low));
            } else if Interval::exactly(&low).low <= window.high
                && window.low <= Interval::exactly(&high).high
            {
                roots.push(self.root_between(id, [low, high])?);
            }
        }
        Ok(Some(roots))
    }

    /// The equations of a reduction, with each turn of its period that the window can hold.
    fn each_turn(&mut self, reduction: &Reduction) -> Outcome<Option<Vec<Equation>>> {
        let Some(period) = reduction.period else { return Ok(Some(reduction.next.clone())) };
        let (window, mut equations) = (self.window.bounds(), Vec::new());
        for &Equation { left, right } in &reduction.next {
            let count = self.algebra.fill("(u - v)/w", &[left, right, period])?;
            let Some(turns) = bounds_over(self.algebra, count, |_| window).map(|own| own.values)
            else {
                continue;
            };
            if !(turns.width() < MOST_TURNS && turns.high.abs() < 1e15) {
                return Ok(None);
            }
            for turn in turns.low.ceil() as i64..=turns.high.floor() as i64 {
                let turn = self.algebra.integer(turn);
                equations.push(Equation {
                    left,
                    right: self.algebra.fill("u + v*w", &[right, turn, period])?,
                });
            }
        }
        Ok(Some(equations))
    }

    /// Every solution in the window and perhaps some outside it, in no order, if reductions reach
    /// them all. One may be outside the equation's domain.
    pub(super) fn by_reduction(
        &mut self,
        equation: Equation,
        depth: usize,
    ) -> Outcome<Option<Vec<Real>>> {
        if equation.left == self.var && !self.varies(equation.right) {
            return Ok(Some(vec![Real::exact(self.algebra, equation.right)]));
        } else if depth > DEEPEST {
            return Ok(None);
        }
        let gap = self.algebra.subtract(equation.left, equation.right)?;
        let Some(reduction) = self.reduce(equation)? else {
            let product = self.factored(gap)?;
            let [only] = self.vanishing_bases(product)[..] else { return Ok(None) };
            return self.polynomial_roots(only);
        };
        let Some(equations) = self.each_turn(&reduction)? else { return Ok(None) };
        let mut roots = Vec::new();
        for next in equations {
            let Some(found) = self.by_reduction(next, depth + 1)? else { return Ok(None) };
            for root in found {
                if reduction
                    .unless
                    .map_or(Ok(true), |unless| self.is_true_root(gap, unless, &root))?
                {
                    roots.push(root);
                }
            }
        }
        Ok(Some(roots))
    }

    /// Whether a root of a squared equation is one of the equation itself.
    fn is_true_root(&mut self, gap: Id, conjugate: Id, root: &Real) -> Outcome<bool> {
        let is_clear = |own| {
            bounds_over(self.algebra, own, |_| root.bounds)
                .map(|own| own.values.is_positive() || own.values.is_negative())
        };
        Ok(match (is_clear(gap), is_clear(conjugate)) {
            (None | Some(true), _) => false,
            (_, Some(true)) => true,
            _ => self.sign_at(gap, root)? == Some(Sign::Zero),
        })
    }

    /// A root under a simpler name, if it has one: `2*pi/5` for `acos((sqrt(5) - 1)/4)`.
    pub(super) fn renamed(&mut self, function: Id, root: Real) -> Outcome<Real> {
        match root.form {
            Form::Exact(id)
                if self.algebra.has(id, Features::CALL)
                    && self.algebra.has(function, Features::TRIG) =>
            {
                Ok(self.guessed(function, &root)?.unwrap_or(root))
            }
            _ => Ok(root),
        }
    }
}
