//! Periods, so that one stretch of the line can stand for all of it.

use super::reduce::factored;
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
    if let Some(wave) = Ratio::of(algebra, id).filter(|ratio| ratio.six.sin == Func::Sin)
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

/// A period of the domains and the signs of some expressions: `e^x*cos(x)` has one.
pub(super) fn sign_period(
    algebra: &mut Algebra,
    expressions: &[Id],
    var: Id,
) -> Outcome<Option<Id>> {
    let mut telling = Ids::new();
    for &id in expressions {
        let mut subjects = breaks(algebra, id, var)?;
        subjects.extend(defined(algebra.tidy(id))?);
        for subject in subjects {
            let product = match algebra.has(subject, Features::CIRCULAR) {
                true => defined(factored(algebra, subject))?.unwrap_or(subject),
                false => subject,
            };
            let can_turn = |&factor: &Id| {
                let bounds = bounds_over(algebra, factor, |_| Interval::ALL);
                bounds
                    .is_none_or(|rough| rough.is_broken || rough.values.signs().certain().is_none())
            };
            telling.extend(algebra.factors(&product).iter().copied().filter(can_turn));
        }
    }
    period_of(algebra, &telling, var)
}
