//! Curves as samples: where they have values, where they may be joined, and what range to show.

use crate::expr::{Arena, Id};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Bounds {
    pub low: f64,
    pub high: f64,
}

impl Bounds {
    pub fn width(self) -> f64 {
        self.high - self.low
    }

    /// Where a value lies, from 0 at the low end to 1 at the high end.
    pub fn fraction(self, value: f64) -> f64 {
        (value - self.low) / self.width()
    }
}

#[derive(Debug)]
pub struct Plot {
    pub curves: Vec<Id>,
    /// The second curve is the first one's derivative, so it is drawn only where that has a value.
    pub with_derivative: bool,
    pub var: Id,
    pub across: Bounds,
}

#[derive(Clone, Copy, Debug)]
pub struct Sample {
    pub height: f64,
    /// The curve runs unbroken from the sample before.
    pub is_joined: bool,
}

impl Plot {
    fn height(&self, arena: &Arena, curve: usize, at: f64) -> f64 {
        let value = |id| arena.evaluate(id, &|_| at);
        let is_outside = self.with_derivative && value(self.curves[0]).is_nan();
        if is_outside { f64::NAN } else { value(self.curves[curve]) }
    }

    /// Evenly spaced samples of one curve, from end to end.
    pub fn samples(&self, arena: &Arena, curve: usize, count: usize) -> Vec<Sample> {
        let place = |index: usize| {
            self.across.low + self.across.width() * index as f64 / (count - 1) as f64
        };
        let sample = |index: usize| Sample {
            height: self.height(arena, curve, place(index)),
            is_joined: index > 0 && self.is_unbroken(arena, curve, place(index - 1), place(index)),
        };
        (0..count).map(sample).collect()
    }

    /// Follows the steeper half again and again. Across a pole or a jump, the rise never shrinks.
    fn is_unbroken(&self, arena: &Arena, curve: usize, mut left: f64, mut right: f64) -> bool {
        const HALVINGS: usize = 10;
        let (mut low, mut high) =
            (self.height(arena, curve, left), self.height(arena, curve, right));
        let rise = (high - low).abs();
        for _ in 0..HALVINGS {
            let middle = left.midpoint(right);
            let height = self.height(arena, curve, middle);
            if !(height + low + high).is_finite() {
                return false;
            } else if (height - low).abs() > (high - height).abs() {
                (right, high) = (middle, height);
            } else {
                (left, low) = (middle, height);
            }
            if (high - low).abs() <= 0.3 * rise {
                return true;
            }
        }
        false
    }

    /// A range of heights that shows the body of every curve, and lets poles run off the edge.
    pub fn heights(samples: &[Vec<Sample>]) -> Option<Bounds> {
        let bodies: Vec<Body> = samples.iter().filter_map(|curve| Body::of(curve)).collect();
        let first = bodies.first()?.bounds;
        let Bounds { mut low, mut high } = first;
        for body in &bodies[1..] {
            // The first curve is the subject, so the others may not flatten it.
            let slack = match first.width() > 1e-9 * first.high.abs() {
                true if body.runs_off => {
                    (first.low.max(0.0) - first.high.min(0.0)) + first.width() / 4.0
                }
                true => 3.0 * first.width() + first.low.abs().max(first.high.abs()),
                false => f64::INFINITY,
            };
            low = low.min(body.bounds.low.max(first.low - slack));
            high = high.max(body.bounds.high.min(first.high + slack));
        }
        let is_flat = high - low <= 1e-9 * high.abs().max(1e-290);
        // A level line on the very edge would pass for the frame.
        let is_level = |body: &Body| body.bounds.width() <= 1e-9 * body.bounds.high.abs();
        let margin = match (is_flat, bodies.iter().any(is_level)) {
            (true, _) => high.abs().max(2.0) / 2.0,
            (false, true) => (high - low) / 5.0,
            (false, false) => 0.0,
        };
        Some(Bounds { low: low - margin, high: high + margin })
    }
}

/// The heights of one curve that are worth showing.
struct Body {
    bounds: Bounds,
    /// The curve goes far beyond them, as at a pole.
    runs_off: bool,
}

impl Body {
    fn of(samples: &[Sample]) -> Option<Body> {
        let heights = samples.iter().map(|sample| sample.height);
        let mut heights: Vec<f64> = heights.filter(|height| height.abs() < 1e300).collect();
        heights.sort_by(f64::total_cmp);
        let whole = Bounds { low: *heights.first()?, high: *heights.last()? };
        let (low, high) = (heights[heights.len() * 3 / 20], heights[heights.len() * 17 / 20]);
        let spread = high - low;
        let is_unbroken = samples.iter().skip(1).all(|sample| sample.is_joined);
        if spread <= 1e-9 * whole.width() || (is_unbroken && whole.width() < 60.0 * spread) {
            return Some(Body { bounds: whole, runs_off: false });
        }
        let bounds = Bounds {
            low: if whole.low > low - 3.0 * spread { whole.low } else { low - spread },
            high: if whole.high < high + 3.0 * spread { whole.high } else { high + spread },
        };
        Some(Body { bounds, runs_off: bounds != whole })
    }
}
