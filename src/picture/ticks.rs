//! Round numbers, for the ticks on an axis and the levels of contours.

use std::f64::consts::PI;

use super::Extent;
use crate::kernel::number::Number;

pub struct Tick {
    pub at: f64,
    pub label: String,
}

/// A number with up to `digits` significant digits, and no zeros at the end.
pub fn number(value: f64, digits: usize) -> String {
    let rounded: f64 = format!("{value:.*e}", digits - 1).parse().unwrap_or(value);
    match rounded.abs() {
        0.0 => "0".to_owned(),
        1e-4..1e12 => rounded.to_string(),
        _ => format!("{rounded:e}"),
    }
}

/// The least of 1, 2 and 5 times a power of ten that is about as large as a size.
pub fn round_step(rough: f64) -> Number {
    let exponent = rough.log10().floor().clamp(-300.0, 300.0);
    let is_enough = |&digit: &i64| digit as f64 * 10f64.powf(exponent) >= 0.85 * rough;
    let digit = [1, 2, 5].into_iter().find(is_enough).unwrap_or(10);
    &Number::from(digit) * &Number::from(10).pow(exponent as i64)
}

/// Round values, about `count` of them, within the bounds.
pub fn round_values(bounds: Extent, count: usize) -> Vec<f64> {
    let step = round_step(bounds.width() / count.max(1) as f64).to_f64();
    let first = (bounds.low / step - 1e-9).ceil();
    (0..=2 * count)
        .map(|index| (first + index as f64) * step)
        .filter(|&tick| bounds.fraction(tick) <= 1.0 + 1e-9)
        .collect()
}

/// The places on the horizontal axis that are multiples of a simple fraction of pi, with their
/// labels.
fn pi_ticks(across: Extent, count: usize, pi: &str) -> Option<Vec<Tick>> {
    let turns = Extent { low: across.low / PI, high: across.high / PI };
    let fine =
        [6, 4, 2].into_iter().find(|&parts| turns.width() * f64::from(parts) <= count as f64);
    let parts = f64::from(fine.unwrap_or(1));
    let scaled = Extent { low: turns.low * parts, high: turns.high * parts };
    let label = |tick: f64| {
        let share = Number::ratio(tick.round() as i64, parts as i64);
        let top = match share.numerator().to_string().as_str() {
            "0" => return "0".to_owned(),
            "1" => pi.to_owned(),
            "-1" => format!("-{pi}"),
            other => format!("{other}{pi}"),
        };
        if share.is_integer() { top } else { format!("{top}/{}", share.denominator()) }
    };
    let all = round_values(scaled, count.min(scaled.width() as usize));
    let suits = all.len() >= 3 && turns.high.abs().max(turns.low.abs()) <= 40.0;
    suits.then(|| {
        all.into_iter().map(|tick| Tick { at: tick * PI / parts, label: label(tick) }).collect()
    })
}

/// About `count` ticks. They count in pi if there is a way to write it, and that suits.
pub fn ticks(bounds: Extent, count: usize, pi: Option<&str>) -> Vec<Tick> {
    pi.and_then(|pi| pi_ticks(bounds, count + count / 4, pi)).unwrap_or_else(|| {
        let tick = |at| Tick { at, label: number(at, 12) };
        round_values(bounds, count).into_iter().map(tick).collect()
    })
}
