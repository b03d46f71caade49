//! What the keys do.

use std::cmp::Ordering;

use super::{Exploration, Overlay, nearest, with_values};
use crate::kernel::number::Number;
use crate::picture::heights::{body, chosen_heights};
use crate::picture::landmarks::{Feature, is_same_place};
use crate::picture::ticks::round_step;
use crate::picture::{Extent, Place, Viewport};

/// A count is 1 for right, up, in or onwards, and -1 for the other way.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Move {
    Across(i32),
    /// It slides the parameter that is picked, if one is.
    Up(i32),
    Jump(i32),
    Zoom(i32),
    Pick,
    Derivative,
    Secant(i32),
    Taylor(i32),
    /// One of Newton's steps, or one down the gradient.
    Step,
}

const ZOOMS: std::ops::RangeInclusive<i32> = -8..=20;
const HIGHEST_DEGREE: usize = 15;
/// Beyond this the floats that draw are too coarse.
const FARTHEST: f64 = 1e12;

/// The next multiple of a step in a direction.
fn stepped(step: &Number, value: f64, direction: i32) -> Number {
    nearest(step, value + 0.501 * f64::from(direction) * step.to_f64())
}

/// Left to right, and then bottom to top.
pub(super) fn order(first: &[f64], second: &[f64]) -> Ordering {
    let differing = first.iter().zip(second).find(|(a, b)| !is_same_place(**a, **b));
    differing.map_or(Ordering::Equal, |(a, b)| a.total_cmp(b))
}

impl Exploration {
    pub fn make(&mut self, next: Move) {
        self.remark = None;
        self.algebra.meter.restart();
        match next {
            Move::Across(direction) => self.walk(0, direction),
            Move::Up(direction) if self.is_map() && self.picked.is_none() => {
                self.walk(1, direction)
            }
            Move::Up(direction) => self.slide(direction),
            Move::Jump(direction) => {
                self.jumps += direction;
                self.jump();
            }
            Move::Zoom(direction) => self.zoom_by(direction),
            Move::Pick if self.sliders.is_empty() => self.remark = Some("there is no parameter"),
            Move::Pick => {
                let next = self.picked.map_or(0, |picked| picked + 1);
                // On a map, the arrows go back to the point after the last parameter.
                let first = (!self.is_map()).then_some(0);
                self.picked = if next < self.sliders.len() { Some(next) } else { first };
            }
            Move::Step => self.step(),
            Move::Derivative | Move::Secant(_) | Move::Taylor(_) if self.is_map() => {
                self.remark = Some("that key is for one variable");
            }
            Move::Derivative => self.orders_below = (self.orders_below + 1) % 3,
            Move::Secant(direction) => self.shrink_secant(direction),
            Move::Taylor(direction) => {
                let degree = if let Overlay::Taylor { degree } = self.overlay { degree } else { 0 };
                self.show(match degree.saturating_add_signed(direction as isize) {
                    degree @ 1..=HIGHEST_DEGREE => Overlay::Taylor { degree },
                    _ => Overlay::Nothing,
                });
            }
        }
    }

    fn show(&mut self, overlay: Overlay) {
        (self.overlay, self.readings) = (overlay, None);
    }

    /// Takes note that the point has moved, other than by a step.
    fn arrive(&mut self) {
        if let Overlay::Trail(_) = self.overlay {
            self.overlay = Overlay::Nothing;
        }
        self.readings = None;
        self.follow();
    }

    fn walk(&mut self, axis: usize, direction: i32) {
        let step = round_step(self.viewport.extents()[axis].width() / 70.0);
        let value = stepped(&step, self.place()[axis], direction);
        (self.point[axis], self.jumps) = (self.algebra.constant(value), 0);
        self.arrive();
    }

    fn slide(&mut self, direction: i32) {
        let Some(slider) = self.sliders.get_mut(self.picked.unwrap_or(0)) else {
            return self.remark = Some("there is no parameter to slide");
        };
        let value = stepped(&slider.step(), slider.value.to_f64(), direction);
        if !slider.range.padded(1e-9 * slider.range.width()).contains(value.to_f64()) {
            return self.remark = Some("that is the end of its range");
        }
        slider.value = value;
        self.picked.get_or_insert(0);
        self.formulas = self.general.map(|id| with_values(&mut self.algebra, id, &self.sliders));
        (self.survey, self.readings) = (None, None);
        if let Overlay::Trail(_) = self.overlay {
            self.overlay = Overlay::Nothing;
        }
    }

    /// Makes the jumps that are waiting, if the landmarks are known.
    pub(super) fn jump(&mut self) {
        let count = self.variables.len();
        while let Some(survey) = self.survey.as_ref().filter(|_| self.jumps != 0) {
            let (here, direction) = (self.place(), self.jumps.cmp(&0));
            let mut ahead = survey.landmarks.iter().filter(|landmark| {
                order(&landmark.at[..count], &here) == direction && landmark.at[0].abs() < FARTHEST
            });
            let Some(next) = (if direction.is_gt() { ahead.next() } else { ahead.next_back() })
            else {
                let is_all = survey.is_complete && survey.period.is_none();
                self.remark = Some(if is_all {
                    "no more that way; try the other bracket"
                } else {
                    "no more found that way"
                });
                self.jumps = 0;
                return;
            };
            self.point = next.exact.clone();
            self.jumps -= self.jumps.signum();
            self.arrive();
        }
    }

    fn zoom_by(&mut self, direction: i32) {
        let (cursor, factor) = (self.cursor(), 0.5f64.powi(direction));
        let extents = self.viewport.extents();
        let zoomed = [0, 1].map(|axis| {
            let centre = Some(cursor[axis]).filter(|own| own.abs() < FARTHEST);
            let (centre, extent) = (centre.unwrap_or(extents[axis].at(0.5)), extents[axis]);
            // The point drifts to the middle as the picture grows.
            let share = (extent.fraction(centre).clamp(0.0, 1.0) + 0.5) / 2.0;
            let width = factor * extent.width();
            Extent { low: centre - share * width, high: centre + (1.0 - share) * width }
        });
        let is_clear = |extent: &Extent| extent.width() > 1e-10 * extent.high.abs();
        if !ZOOMS.contains(&(self.zoom + direction)) || !zoomed.iter().all(is_clear) {
            return self.remark = Some("that is as far as the zoom goes");
        }
        (self.zoom, self.viewport) = (self.zoom + direction, Viewport::of(zoomed));
        self.follow();
    }

    /// Shifts the viewport as little as will show the point.
    pub(super) fn follow(&mut self) {
        let cursor = self.cursor();
        self.visited = self.visited.with(cursor[0]);
        // Near a pole the point runs off the top, and the picture stays.
        let has_pole = self.landmarks().iter().any(|own| own.feature == Feature::Pole);
        let home = self.home.viewport;
        if self.zoom == 0
            && (home.contains(cursor) || (has_pole && home.across.contains(cursor[0])))
        {
            self.viewport = home;
            return;
        }
        let extents = self.viewport.extents();
        self.viewport = Viewport::of([0, 1].map(|axis| {
            let (extent, inner) =
                (extents[axis], extents[axis].padded(-extents[axis].width() / 8.0));
            let is_lost = cursor[axis].abs() < FARTHEST && !extent.contains(cursor[axis]);
            let shift = cursor[axis] - cursor[axis].clamp(inner.low, inner.high);
            if is_lost {
                Extent { low: extent.low + shift, high: extent.high + shift }
            } else {
                extent
            }
        }));
        // Along a graph, the heights are chosen again for the stretch that is now shown.
        if self.zoom == 0 && !self.is_map() && self.viewport.extents() != extents {
            let (source, named) = (self.formulas[0], [cursor[1]]);
            let body = body(&self.algebra, [source; 2], self.viewport.across, &named);
            self.viewport.heights =
                chosen_heights(&Vec::from_iter(body)).unwrap_or(self.viewport.heights);
        }
    }

    /// Makes the secant's run the next round number down, or up.
    fn shrink_secant(&mut self, direction: i32) {
        let width = self.viewport.across.width();
        let run = match &self.overlay {
            Overlay::Secant { run } => round_step(run.to_f64() * 2.1f64.powi(-direction) * 0.95),
            _ => round_step(width / 6.0),
        };
        let is_useful = (1e-5 * width..width).contains(&run.to_f64());
        self.show(if is_useful { Overlay::Secant { run } } else { Overlay::Nothing });
    }

    /// The longest step down the gradient, of those tried, that goes well downhill.
    fn descent(&self, at: Place) -> Option<Place> {
        let [height, slopes @ ..] = self.values_at(at);
        let steepness = slopes[0].hypot(slopes[1]);
        let longest = self.viewport.heights.width() / 6.0 / steepness;
        let end = |rate: f64| [0, 1].map(|axis| at[axis] - rate * slopes[axis]);
        let falls =
            |&rate: &f64| self.values_at(end(rate))[0] < height - 0.4 * rate * steepness.powi(2);
        (0..40).map(|halvings| longest * 0.5f64.powi(halvings)).find(falls).map(end)
    }

    fn step(&mut self) {
        const MOST_REMEMBERED: usize = 200;
        let at = self.place();
        let [height, slope, _] = self.values_at(at);
        let has_slope = self.readings.as_ref().is_none_or(|known| known.may_have_slope());
        let next =
            if self.is_map() { self.descent(at) } else { Some([at[0] - height / slope, 0.0]) };
        let is_usable = |next: &Place| has_slope && next.iter().all(|own| own.abs() < FARTHEST);
        let Some(next) = next.filter(is_usable) else {
            return self.remark = Some(match self.is_map() {
                true => "no step down was found here",
                false => "no step was found here",
            });
        };
        // Each step starts from the decimal that is shown.
        let decimal = |value: f64| {
            let places =
                if self.is_map() { 4 } else { 9 } - value.abs().log10().ceil().max(0.0) as i64;
            nearest(&Number::from(10).pow(-places - i64::from(self.zoom.max(0) / 3)), value)
        };
        let values = next.map(decimal);
        if self.point.iter().zip(&values).all(|(&id, value)| self.algebra.number(id) == Some(value))
        {
            return self.remark = Some("another step would not change these digits");
        }
        let mut trail = match std::mem::take(&mut self.overlay) {
            Overlay::Trail(trail) if trail.len() < MOST_REMEMBERED => trail,
            _ => Vec::new(),
        };
        trail.push(self.cursor());
        for (id, value) in self.point.iter_mut().zip(values) {
            *id = self.algebra.constant(value);
        }
        self.show(Overlay::Trail(trail));
        self.follow();
    }
}
