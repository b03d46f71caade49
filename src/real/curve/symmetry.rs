//! Symmetries, periods, and what a curve does far out.

use crate::algebra::context::{Context, Locality, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::is_zero;
use crate::kernel::expr::{Id, Outcome, Side, defined};
use crate::kernel::number::{Number, Sign, Truth};
use crate::real::solve::{Chart, Height, Solver, Told, Window, period_of};

/// Whether a function is proved to become `sign` times itself, on the same domain, when its variable
/// is replaced by `image`.
pub fn is_invariant(solver: &mut Solver, source: Id, image: Id, sign: Sign) -> Outcome<bool> {
    let algebra = &mut *solver.algebra;
    let parts =
        [algebra.substitute(source, &[(solver.var, image)]), source, algebra.integer(sign.unit())];
    let Some(gap) = defined(algebra.fill("u - w*v", &parts))? else { return Ok(false) };
    if is_zero(algebra, &solver.context.needing(source, Need::Value), gap)? != Truth::Yes {
        return Ok(false);
    }
    let mut chart = Chart::new(solver, &[], &parts[..2])?;
    let mut domain = |id| chart.row(solver, |spot| spot.formula(id).map(drop));
    let (moved, original) = (domain(parts[0])?, domain(source)?);
    Ok(moved == original && !original.contains(&Told::Unknown))
}

/// The least canonical period that algebra can prove.
pub fn least_period(
    algebra: &mut Algebra,
    context: &Context,
    source: Id,
    var: Id,
) -> Outcome<Option<Id>> {
    let Some(mut period) = period_of(algebra, &[source], var)? else { return Ok(None) };
    let solver = &mut Solver::new(algebra, context, var, Window::default());
    for divisor in [2, 2, 3] {
        let shorter = solver.algebra.scale(period, &Number::ratio(1, divisor))?;
        let image = solver.algebra.add(&[var, shorter])?;
        period =
            if is_invariant(solver, source, image, Sign::Positive)? { shorter } else { period };
    }
    Ok(Some(period))
}

/// The written line that a curve approaches far out, as seen from one side of infinity.
pub fn asymptote(solver: &mut Solver, source: Id, side: Side) -> Outcome<Option<Id>> {
    let var = solver.var;
    let line = match solver.height(source, None, side)? {
        Height::Finite(level) => level,
        Height::Missing => return Ok(None),
        Height::Infinite(_) => {
            let ratio = solver.algebra.div(source, var);
            let Height::Finite(slope) = solver.height(ratio, None, side)? else { return Ok(None) };
            let rest = solver.algebra.instantiate("u - v*w", &[source, slope, var]);
            let Height::Finite(rest) = solver.height(rest, None, side)? else { return Ok(None) };
            solver.algebra.fill("u*v + w", &[slope, var, rest])?
        }
    };
    // A line is not its own asymptote.
    let gap = solver.algebra.fill("u - v", &[source, line])?;
    Ok((solver.algebra.together(gap)? != Id::ZERO).then(|| solver.algebra.written(line)))
}
