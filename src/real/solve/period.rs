//! Periods, so that one stretch of the line can stand for all of it.

use super::{Real, Solver, Window};
use crate::algebra::context::breaks;
use crate::algebra::eval::bounds_over;
use crate::algebra::exact::Algebra;
use crate::algebra::laws::angles::multiple_of;
use crate::algebra::laws::trig::Ratio;
use crate::kernel::expr::{Features, Func, Id, Ids, Outcome, defined};
use crate::kernel::number::{Interval, Number};

/// Gathers the canonical rate of each wave. Says whether the variable occurs only in waves.
fn gather_rates(algebra: &mut Algebra, id: Id, var: Id, rates: &mut Ids) -> Outcome<bool> {
    algebra.meter.spend(1)?;
    if !algebra.contains(id, var) || id == var {
        return Ok(id != var);
    }
    if let Some(wave) = Ratio::of(algebra, id).filter(|own| own.six.sin == Func::Sin)
        && let Some(angle) = defined(algebra.tidy(wave.angle))?
        && let Some([_, rate]) = algebra.linear(angle, var)?
    {
        let turns = if matches!(wave.func, Func::Tan | Func::Cot) { 2 } else { 1 };
        rates.push(algebra.scale(rate, &turns.into())?);
        return Ok(true);
    }
    for part in algebra.parts(id) {
        if !gather_rates(algebra, part, var, rates)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// A canonical period that some expressions share, though perhaps not the least.
pub fn period_of(algebra: &mut Algebra, expressions: &[Id], var: Id) -> Outcome<Option<Id>> {
    /// With more turns of its fastest wave than this, a period is no use.
    const MOST_TURNS: i64 = 200;
    let mut rates = Ids::new();
    for &id in expressions {
        if !algebra.has(id, Features::CIRCULAR) && algebra.contains(id, var)
            || !gather_rates(algebra, id, var, &mut rates)?
        {
            return Ok(None);
        }
    }
    let (Some(&first), mut common, mut fastest) = (rates.first(), Number::ZERO, Number::ZERO)
    else {
        return Ok(None);
    };
    for rate in rates {
        let Some(multiple) = multiple_of(algebra, rate, first)? else { return Ok(None) };
        (common, fastest) = (common.gcd(&multiple), fastest.max(multiple.abs()));
    }
    let is_useful = &fastest / &common <= MOST_TURNS.into() && algebra.is_numeric(first);
    let common = algebra.constant(common);
    is_useful.then(|| algebra.fill("2*pi/abs(u*v)", &[first, common])).transpose()
}

impl Solver<'_> {
    /// A period of the domains and the signs of some expressions: `e^x*cos(x)` has one.
    pub(super) fn sign_period(&mut self, expressions: &[Id]) -> Outcome<Option<Id>> {
        let mut telling = Ids::new();
        for &id in expressions {
            let mut subjects = breaks(self.algebra, id, self.var)?;
            subjects.extend(defined(self.algebra.tidy(id))?);
            for subject in subjects {
                let is_wavy = self.algebra.has(subject, Features::CIRCULAR);
                let product = if is_wavy {
                    defined(self.factored(subject))?.unwrap_or(subject)
                } else {
                    subject
                };
                let factors = if self.algebra.is_sum(product) {
                    Ids::from_slice(&[product])
                } else {
                    self.algebra.factors(&product).into()
                };
                let can_turn = |&factor: &Id| {
                    let bounds = bounds_over(self.algebra, factor, |_| Interval::ALL);
                    bounds.is_none_or(|own| own.is_broken || own.values.signs().certain().is_none())
                };
                telling.extend(factors.into_iter().filter(can_turn));
            }
        }
        period_of(self.algebra, &telling, self.var)
    }

    /// Looks at three periods in place of the whole line, so that the middle one has neighbours.
    pub(super) fn narrow_to(&mut self, period: Id) -> Outcome<()> {
        let ends = [self.algebra.negate(period), self.algebra.scale(period, &2.into())?];
        let [from, to] = ends.map(|end| Real::exact(self.algebra, end));
        self.window = Window::between(from, to);
        self.known_zeros.clear();
        Ok(())
    }
}
