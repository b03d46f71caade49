//! A point that is moved over a graph or a map of contours. Floats draw each frame at once; the
//! exact values are worked out afterwards, and may be interrupted.

mod drawing;
mod moves;
mod readings;
mod status;

use super::landmarks::{Landmark, Survey};
use super::ticks::round_step;
use super::window::{Figures, plan};
use super::{Curve, Extent, Pen, Place, Plot, Stroke, Viewport, contours};
use crate::algebra::context::Context;
use crate::algebra::eval::float_at;
use crate::algebra::exact::Algebra;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Arena, Id, Ids};
use crate::kernel::number::Number;
use crate::kernel::work::Meter;
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::real::spot::Assignment;
use readings::Readings;

pub use moves::Move;
pub use status::Detail;

/// What is to be explored.
pub struct Setup {
    pub source: Id,
    /// One or two. Its other letters are parameters.
    pub variables: Ids,
    pub ranges: Vec<(Id, Extent)>,
    /// Where letters start.
    pub starts: Vec<Assignment>,
}

#[derive(Clone, Debug)]
struct Slider {
    var: Id,
    range: Extent,
    value: Number,
}

/// What is drawn at the point, besides its tangent.
#[derive(Clone, Debug, Default, PartialEq)]
enum Overlay {
    #[default]
    Nothing,
    Secant {
        run: Number,
    },
    Taylor {
        degree: usize,
    },
    /// The places that Newton's method, or descent, has left.
    Trail(Vec<Place>),
}

#[derive(Debug)]
pub struct Exploration {
    algebra: Algebra,
    context: Context,
    variables: Ids,
    /// The function, and then its first two derivatives or its gradient.
    general: [Id; 3],
    /// The same with the sliders' values put in.
    formulas: [Id; 3],
    sliders: Vec<Slider>,
    picked: Option<usize>,
    /// The canonical value of each variable.
    point: Ids,
    home: Plot,
    viewport: Viewport,
    /// How many times the viewport has been halved.
    zoom: i32,
    visited: Extent,
    /// How many derivatives are drawn below.
    orders_below: usize,
    overlay: Overlay,
    /// The landmarks for the sliders' values, once they have been sought.
    survey: Option<Survey>,
    /// Jumps to the right, or to the left if negative, that wait for the landmarks.
    jumps: i32,
    readings: Option<Readings>,
    /// Why the last key did nothing.
    remark: Option<&'static str>,
}

/// The multiple of a step that is nearest to a value.
fn nearest(step: &Number, value: f64) -> Number {
    step * &Number::from_f64((value / step.to_f64()).round()).unwrap_or(Number::ZERO)
}

impl Slider {
    const USUAL: Extent = Extent { low: -5.0, high: 5.0 };

    fn step(&self) -> Number {
        round_step(self.range.width() / 50.0)
    }

    fn new(algebra: &mut Algebra, setup: &Setup, var: Id) -> Done<Slider> {
        let start = setup.start(var).map(|id| algebra.tidy(id)).transpose()?;
        let Some(value) = start.map_or(Some(Number::ONE), |id| algebra.rational(id)) else {
            return refuse("the parameter {} has to start at a fraction or a decimal", &[var]);
        };
        let usual = || Slider::USUAL.with(2.0 * value.to_f64());
        let mut slider = Slider { var, range: setup.range(var).unwrap_or_else(usual), value };
        if start.is_none() && setup.range(var).is_some() {
            // A parameter of 0 would hide what it does.
            let round =
                |share| nearest(&round_step(slider.range.width() / 10.0), slider.range.at(share));
            slider.value = if round(0.5).is_zero() { round(0.7) } else { round(0.5) };
        } else if !slider.range.contains(slider.value.to_f64()) {
            return refuse("{} starts outside its range", &[var]);
        }
        Ok(slider)
    }
}

impl Setup {
    fn range(&self, var: Id) -> Option<Extent> {
        self.ranges.iter().find(|own| own.0 == var).map(|own| own.1)
    }

    fn start(&self, var: Id) -> Option<Id> {
        self.starts.iter().find(|own| own.0 == var).map(|own| own.1)
    }
}

fn with_values(arena: &mut Arena, id: Id, sliders: &[Slider]) -> Id {
    let values: Vec<Assignment> =
        sliders.iter().map(|own| (own.var, arena.literal(&own.value, false))).collect();
    arena.substitute(id, &values)
}

/// The plot that the exploration starts with and comes back to.
fn home(algebra: &mut Algebra, context: &Context, setup: &Setup, sliders: &[Slider]) -> Done<Plot> {
    let (var, id) = (setup.variables[0], with_values(algebra, setup.source, sliders));
    if let [across, up] = setup.variables[..] {
        return contours(
            algebra,
            context,
            id,
            [across, up],
            [across, up].map(|own| setup.range(own)),
        );
    }
    let heights = setup.ranges.iter().find(|own| algebra.name(own.0) == "y" && own.0 != var);
    let curves = vec![Curve::new(Stroke::graph(id), Pen::Curve(0), Prose::default())];
    let figures =
        Figures { curves, var, across: setup.range(var), heights: heights.map(|own| own.1) };
    plan(algebra, context, figures)
}

impl Exploration {
    pub fn new(algebra: &mut Algebra, context: &Context, setup: &Setup) -> Done<Exploration> {
        const MOST_SLIDERS: usize = 6;
        // A frame of a longer formula could not keep up with the keys.
        const MOST_PARTS: usize = 1200;
        let mut letters = algebra.variables(setup.source);
        letters.retain(|letter| !setup.variables.contains(letter));
        let (source, var) = (setup.source, setup.variables[0]);
        let slope = slope_of(algebra, source, var)?;
        let third = match setup.variables.get(1) {
            Some(&up) => slope_of(algebra, source, up)?,
            None => slope_of(algebra, slope, var)?,
        };
        let general = [source, slope, third];
        if letters.len() > MOST_SLIDERS {
            return refuse(&format!("at most {MOST_SLIDERS} parameters can be explored"), &[]);
        } else if algebra.post_order(&general).len() > MOST_PARTS {
            return refuse("this formula is too long to explore; `:plot` may draw it", &[]);
        }
        let sliders = letters.iter().map(|&letter| Slider::new(algebra, setup, letter));
        let sliders: Vec<Slider> = sliders.collect::<Done<_>>()?;
        let home = home(algebra, context, setup, &sliders)?;
        let mut exploration = Exploration {
            formulas: general.map(|id| with_values(algebra, id, &sliders)),
            algebra: algebra.copy(),
            context: context.clone(),
            variables: setup.variables.clone(),
            general,
            sliders,
            picked: None,
            point: Ids::new(),
            viewport: home.viewport,
            home,
            zoom: 0,
            visited: Slider::USUAL,
            orders_below: 0,
            overlay: Overlay::Nothing,
            survey: None,
            jumps: 0,
            readings: None,
            remark: None,
        };
        exploration.start(setup)?;
        exploration.think()?;
        // From here on a key interrupts the work, and that is no reason to cancel the line.
        exploration.algebra.meter = Meter::default();
        Ok(exploration)
    }

    /// Puts the point where it was told to be, or else on a round place where there is a slope.
    fn start(&mut self, setup: &Setup) -> Done<()> {
        const SHARES: [f64; 9] = [0.65, 0.75, 0.55, 0.35, 0.85, 0.25, 0.45, 0.15, 0.5];
        let extents = self.viewport.extents();
        let round =
            |share: f64| extents.map(|own| nearest(&round_step(own.width() / 12.0), own.at(share)));
        let is_good = |place: &[Number; 2]| {
            let at = [0, 1].map(|axis| place[axis].to_f64());
            let [height, slope, _] = self.values_at(at);
            (slope * height).is_finite() && (self.is_map() || extents[1].contains(height))
        };
        let chosen = SHARES.map(round).into_iter().find(is_good).unwrap_or(round(SHARES[0]));
        for (&var, value) in self.variables.iter().zip(chosen) {
            let id = match setup.start(var) {
                Some(id) if self.algebra.is_numeric(id) => self.algebra.tidy(id)?,
                Some(id) => return refuse("{} is not a number", &[id]),
                None => self.algebra.constant(value),
            };
            self.point.push(id);
        }
        let at = self.place();
        if !at.iter().all(|own| own.abs() < 1e12) {
            return refuse("the point is too far out to draw", &[]);
        }
        self.visited = Extent { low: at[0], high: at[0] };
        self.follow();
        Ok(())
    }

    pub fn arena(&self) -> &Arena {
        &self.algebra
    }

    /// Whether there are two variables.
    pub fn is_map(&self) -> bool {
        self.variables.len() > 1
    }

    pub fn has_sliders(&self) -> bool {
        !self.sliders.is_empty()
    }

    /// The values of the variables, with 0 for a second that there is not.
    fn place(&self) -> Place {
        [0, 1].map(|axis| {
            self.point.get(axis).map_or(0.0, |&id| float_at(&self.algebra, id, |_| 0.0))
        })
    }

    fn values_at(&self, at: Place) -> [f64; 3] {
        let given = |var| at[usize::from(var != self.variables[0])];
        self.formulas.map(|id| float_at(&self.algebra, id, given))
    }

    /// Where the point is drawn.
    fn cursor(&self) -> Place {
        let at = self.place();
        if self.is_map() { at } else { [at[0], self.values_at(at)[0]] }
    }

    fn landmarks(&self) -> &[Landmark] {
        self.survey.as_ref().map_or(&[], |survey| &survey.landmarks)
    }
}
