//! Checks every entry of the tables of functions, rules and slips, so that a new entry is tested
//! as soon as it is written. Derivatives are judged by finite differences, not by the rules.

mod enclosures;
mod functions;
mod rules;
mod slips;

const POINTS: [f64; 11] = [-3.0, -1.75, -1.0, -0.625, -0.25, 0.0, 0.375, 0.75, 1.0, 1.5, 2.0];

/// Beyond this, a value is taken for a pole that rounding has missed.
const POLE: f64 = 1e9;

fn is_close(left: f64, right: f64) -> bool {
    (left - right).abs() <= 1e-6 * (1.0 + left.abs())
}

/// The slope at a point, or NaN if the function is not smooth there.
fn slope(function: &dyn Fn(f64) -> f64, at: f64) -> f64 {
    let estimate = |step: f64| {
        let rise = |reach: f64| function(at + reach) - function(at - reach);
        (8.0 * rise(step) - rise(2.0 * step)) / (12.0 * step)
    };
    let (coarse, fine) = (estimate(2e-3), estimate(1e-3));
    if is_close(coarse, fine) && function(at).is_finite() { fine } else { f64::NAN }
}

/// Every pair of points.
fn pairs() -> impl Iterator<Item = [f64; 2]> {
    POINTS.into_iter().flat_map(|first| POINTS.map(|second| [first, second]))
}
