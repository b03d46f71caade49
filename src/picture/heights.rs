//! The heights that show the body of each graph. A pole runs off the edge.

use super::Extent;
use crate::algebra::eval::{bounds_over, float_at};
use crate::kernel::expr::{Arena, Id};
use crate::kernel::number::Interval;

const SAMPLES: usize = 320;

/// The heights of one graph that are worth showing.
pub struct Body {
    heights: Extent,
    /// All that the curve itself reaches.
    reached: Extent,
    /// The curve goes far beyond them, as at a pole.
    runs_off: bool,
    is_derivative: bool,
    /// What has to be shown of it.
    named: Option<Extent>,
}

/// `named` are heights that have to be shown.
pub fn body(arena: &Arena, [id, within]: [Id; 2], across: Extent, named: &[f64]) -> Option<Body> {
    let height = |at: f64| {
        if float_at(arena, within, |_| at).is_nan() {
            f64::NAN
        } else {
            float_at(arena, id, |_| at)
        }
    };
    let place = |index: usize| across.at(index as f64 / SAMPLES as f64);
    let mut heights: Vec<f64> = (0..=SAMPLES)
        .map(|index| height(place(index)))
        .filter(|value| value.abs() < 1e300)
        .collect();
    heights.sort_by(f64::total_cmp);
    let is_bounded_on = |low, high| {
        bounds_over(arena, id, |_| Interval::between(low, high))
            .is_none_or(|rough| rough.values.is_bounded())
    };
    let (is_derivative, needed) = (id != within, Extent::around(named.iter().copied()));
    let whole = Extent::around(heights.iter().chain(named).copied())?;
    let reached = Extent::around(heights.iter().copied())?;
    let (low, high) = (*heights.get(heights.len() * 3 / 20)?, heights[heights.len() * 17 / 20]);
    let spread = high - low;
    if spread <= 1e-9 * low.abs().max(high.abs())
        || (0..SAMPLES).all(|index| is_bounded_on(place(index), place(index + 1)))
    {
        return Some(Body {
            heights: whole,
            reached,
            runs_off: false,
            is_derivative,
            named: needed,
        });
    }
    let kept = Extent::around([low, high].into_iter().chain(named.iter().copied()))?;
    let spread = spread.max(kept.width() / 3.0);
    let heights = Extent {
        low: if whole.low > kept.low - 3.0 * spread { whole.low } else { kept.low - spread },
        high: if whole.high < kept.high + 3.0 * spread { whole.high } else { kept.high + spread },
    };
    Some(Body { heights, reached, runs_off: heights != whole, is_derivative, named: needed })
}

/// Heights that show the body of every graph. A derivative may not flatten its function.
pub fn chosen_heights(bodies: &[Body]) -> Option<Extent> {
    let first = bodies.first()?.heights;
    let Extent { mut low, mut high } = first;
    for body in &bodies[1..] {
        let slack = match first.is_drawable() {
            true if body.runs_off => {
                (first.low.max(0.0) - first.high.min(0.0)) + first.width() / 4.0
            }
            true if body.is_derivative => {
                first.width() / 2.0 + first.low.max(-first.high).max(0.0) + first.width().min(1.0)
            }
            true => 3.0 * first.width() + first.low.abs().max(first.high.abs()),
            false => f64::INFINITY,
        };
        low = low.min(body.heights.low.max(first.low - slack));
        high = high.max(body.heights.high.min(first.high + slack));
        // A derivative that lies wholly beyond the function still shows its nearest part.
        let (own, glimpse) = (body.reached, (high - low) / 4.0);
        if body.is_derivative && own.high < low && low - own.high < 2.0 * (high - low) {
            low = own.low.max(own.high - glimpse);
        } else if body.is_derivative && own.low > high && own.low - high < 2.0 * (high - low) {
            high = own.high.min(own.low + glimpse);
        }
    }
    let needed = bodies.iter().filter_map(|body| body.named).flat_map(|own| [own.low, own.high]);
    let whole = needed.fold(Extent { low, high }, Extent::with);
    // A level line on the very edge would pass for the frame.
    Some(match (whole.is_drawable(), bodies.iter().all(|body| body.heights.is_drawable())) {
        (false, _) => whole.padded(high.abs().max(2.0) / 2.0),
        (true, false) => whole.padded(whole.width() / 5.0),
        (true, true) => whole.padded(whole.width() / 40.0),
    })
}
