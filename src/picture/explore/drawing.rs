//! The plot of the present frame.

use super::readings::Reading;
use super::{Exploration, Overlay};
use crate::language::notation::Prose;

use crate::picture::heights::{body, chosen_heights};
use crate::picture::landmarks::Landmark;
use crate::picture::sketch::poles;
use crate::picture::{Curve, Level, Mark, Pen, Place, Plot, Sign, Stroke, Viewport};

const TANGENT: Pen = Pen::Curve(1);
const OVERLAY: Pen = Pen::Curve(2);

fn mark(at: Place, sign: Sign) -> Mark {
    Mark { at, sign, words: Prose::default() }
}

impl Exploration {
    /// The floats at the point. One that is known exactly replaces its float, which may be NaN there.
    fn heights(&self) -> [f64; 3] {
        let rough = self.values_at(self.place());
        [0, 1, 2].map(|index| match self.readings.as_ref().map(|known| &known.values[index]) {
            Some(Reading::Value(point)) => point.float().unwrap_or(f64::NAN),
            Some(Reading::Missing) => f64::NAN,
            Some(Reading::Unknown) | None => rough[index],
        })
    }

    pub fn plot(&self) -> Plot {
        let mut plot = Plot {
            viewport: self.viewport,
            curves: Vec::new(),
            marks: self.landmarks().iter().filter_map(Landmark::mark).collect(),
            outside: Prose::default(),
            ..self.home.clone()
        };
        if self.is_map() {
            self.draw_map(&mut plot);
        } else {
            self.draw_graph(&mut plot);
        }
        plot
    }

    fn draw_map(&self, plot: &mut Plot) {
        let (at, [height, slopes @ ..]) = (self.place(), self.heights());
        let (id, up) = (self.formulas[0], self.variables[1]);
        let stretch = self.viewport.heights.width() / 5.0 / slopes[0].hypot(slopes[1]);
        if stretch.is_finite() {
            let tip = [0, 1].map(|axis| at[axis] + stretch * slopes[axis]);
            plot.curves.push(Curve::new(Stroke::Arrow([at, tip]), TANGENT, "uphill".into()));
        }
        if let Overlay::Trail(trail) = &self.overlay {
            let path = Stroke::Path([trail, &[at][..]].concat());
            plot.curves.push(Curve::new(path, Pen::Curve(3), "descent".into()));
            plot.marks.extend(trail.iter().map(|&at| mark(at, Sign::Point)));
        }
        let own = Stroke::Levels { id, up, levels: vec![Level { height, label: None }] };
        plot.curves.push(Curve::new(own, OVERLAY, "this level".into()));

        let words = Prose::new("f = {}", &[self.general[0]]);
        plot.curves.push(Curve::new(Stroke::Contours { id, up }, Pen::Curve(0), words));
        plot.marks.push(mark(at, Sign::Cursor));
    }

    fn draw_graph(&self, plot: &mut Plot) {
        let (source, [height, slope, _]) = (self.formulas[0], self.heights());
        let at = [self.place()[0], height];
        let words = Prose::new("f = {}", &[self.general[0]]);
        plot.curves.push(Curve::new(Stroke::graph(source), Pen::Curve(0), words));
        match &self.overlay {
            Overlay::Nothing => {}
            Overlay::Secant { run } => {
                let across = at[0] + run.to_f64();
                let other = [across, self.values_at([across, 0.0])[0]];
                plot.curves.push(Curve::new(
                    Stroke::Straight([at, other]),
                    OVERLAY,
                    "secant".into(),
                ));
                plot.marks.push(mark(other, Sign::Point));
            }
            Overlay::Taylor { .. } => {
                let polynomial = self.readings.as_ref().and_then(|known| known.polynomial);
                plot.curves.extend(
                    polynomial.map(|id| Curve::new(Stroke::graph(id), OVERLAY, "Taylor".into())),
                );
            }
            Overlay::Trail(trail) => {
                let nexts = trail.iter().skip(1).chain([&at]);
                let legs = trail.iter().zip(nexts).flat_map(|(&from, next)| [from, [next[0], 0.0]]);
                let path = Stroke::Path(legs.chain([at]).collect());
                plot.curves.push(Curve::new(path, OVERLAY, "Newton".into()));
                plot.marks.extend(trail.iter().map(|&at| mark(at, Sign::Point)));
            }
        }
        let run = self.viewport.across.width();
        let tangent = Stroke::Straight([at, [at[0] + run, height + run * slope]]);
        plot.curves.push(Curve::new(tangent, TANGENT, "tangent".into()));
        plot.curves
            .extend(self.survey.iter().flat_map(|survey| poles(survey, self.viewport.heights)));
        plot.marks.push(mark(at, Sign::Cursor));
        let is_seen = self.viewport.heights.contains(height);
        if !is_seen {
            let ends =
                [self.viewport.heights.low, self.viewport.heights.high].map(|up| [at[0], up]);
            plot.curves.push(Curve::new(Stroke::Straight(ends), TANGENT, Prose::default()));
        }
        plot.below = self.derivatives().map(Box::new);
    }

    /// The panel in which the derivatives grow as the point moves.
    fn derivatives(&self) -> Option<Plot> {
        let (within, across, heights) = (self.formulas[0], self.viewport.across, self.heights());
        let orders = 1..=self.orders_below;
        let each = orders.clone().filter_map(|order| {
            body(&self.algebra, [self.formulas[order], within], across, &[0.0, heights[order]])
        });
        let chosen = chosen_heights(&each.collect::<Vec<_>>())?;
        let curve = |order: usize| {
            let stroke =
                Stroke::Graph { id: self.formulas[order], within, over: Some(self.visited) };
            Curve::new(
                stroke,
                Pen::Curve(2 + order as u8),
                format!("f{}", "'".repeat(order)).into(),
            )
        };
        let (curves, at) = (orders.clone().map(curve).collect(), self.place()[0]);
        Some(Plot {
            counts_in_pi: self.home.counts_in_pi,
            marks: orders.map(|order| mark([at, heights[order]], Sign::Cursor)).collect(),
            ..Plot::new(self.variables[0], curves, Viewport { across, heights: chosen })
        })
    }
}
