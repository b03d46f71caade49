//! A function of two variables as a map: its critical points, and contours at round heights.

use super::landmarks::{Landmark, Survey};
use super::shapes::{around, closed_shape, roomy};
use super::ticks::{number, round_values};
use super::window::WORK_PER_NODE;
use super::{Canvas, Curve, Extent, Level, Pen, Place, Plot, Stroke, Viewport};
use crate::algebra::context::{Context, breaks};
use crate::algebra::eval::float_at;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Arena, Id, optional};
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;

/// A height, and how much it changes from one dot to the next.
struct Sample {
    height: f64,
    steepness: f64,
}

fn samples(arena: &Arena, [id, up]: [Id; 2], canvas: &Canvas) -> Vec<Sample> {
    const COUNT: usize = 20;
    let Viewport { across, heights } = canvas.viewport;
    let height = |at: Place| float_at(arena, id, |var| at[usize::from(var == up)]);
    let share = |index: usize| (index as f64 + 0.5) / COUNT as f64;
    let dot = [across.width() / canvas.size[0], heights.width() / canvas.size[1]];
    let sample = |index: usize| {
        let [x, y] = [across.at(share(index / COUNT)), heights.at(share(index % COUNT))];
        let own = height([x, y]);
        let steepness = (height([x + dot[0], y]) - own).hypot(height([x, y + dot[1]]) - own);
        Sample { height: own, steepness }
    };
    (0..COUNT * COUNT).map(sample).filter(|own| own.steepness.is_finite()).collect()
}

/// Evenly spaced round heights, so that steep ground has close contours. They stop where the
/// contours would run together.
pub fn round_levels(arena: &Arena, function: [Id; 2], canvas: &Canvas) -> Vec<Level> {
    const MOST_LEVELS: f64 = 12.0;
    let mut samples = samples(arena, function, canvas);
    samples.sort_by(|a, b| a.steepness.total_cmp(&b.steepness));
    let Some(usual) = samples.get(samples.len() * 2 / 5).map(|own| own.steepness) else {
        return Vec::new();
    };
    // Contours on usual ground have the room of two labels between them.
    let mut rise = 1.8 * canvas.letter[1] * usual;
    let clear = samples.iter().filter(|own| own.steepness <= 2.0 * usual).map(|own| own.height);
    let all = Extent::around(samples.iter().map(|own| own.height));
    let mut range = Extent::around(clear).filter(|own| own.is_drawable()).or(all);
    // Most of the ground around one hill is flat, and says nothing of the hill.
    if samples[samples.len() * 9 / 10].steepness > 20.0 * usual {
        (range, rise) = (all, f64::INFINITY);
    }
    let Some(range) = range.filter(|own| own.is_drawable()) else { return Vec::new() };
    let count = (range.width() / rise).clamp(if rise.is_finite() { 7.0 } else { 5.0 }, MOST_LEVELS);
    let level = |height| Level { height, label: Some(number(height, 10)) };
    round_values(range, count as usize).into_iter().map(level).collect()
}

/// The contours of a function, over as much of a viewport as was given.
pub fn contours(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    axes: [Id; 2],
    given: [Option<Extent>; 2],
) -> Done<Plot> {
    const MOST_EDGES: usize = 4;
    algebra.meter.spend(8 * WORK_PER_NODE * algebra.post_order(&[id]).len() as u64)?;
    let survey = Survey::of_surface(algebra, context, id, axes)?;
    let mut turns: Vec<Place> = survey.landmarks.iter().map(|landmark| landmark.at).collect();
    // Waves have critical points without end, so only those nearest to the origin are shown.
    turns.sort_by(|a, b| a[0].hypot(a[1]).total_cmp(&b[0].hypot(b[1])));
    turns.truncate(if survey.is_complete { usize::MAX } else { 4 });
    let edges = optional(breaks(algebra, id, axes[0]))?.unwrap_or_default();
    let rims =
        edges.iter().take(MOST_EDGES).filter_map(|&edge| closed_shape(algebra, edge, axes[1]));
    let near_turns = around(&turns).or(around(&[[0.0; 2]])).map(roomy);
    let corners = rims.chain(near_turns).flat_map(|Viewport { across, heights }| {
        [[across.low, heights.low], [across.high, heights.high]]
    });
    let chosen = around(&corners.collect::<Vec<_>>()).map(Viewport::extents);
    let viewport =
        chosen.map(|chosen| Viewport::of([0, 1].map(|axis| given[axis].unwrap_or(chosen[axis]))));
    let has_levels = |&viewport: &Viewport| {
        let canvas = Canvas { viewport, size: [100.0; 2], grain: 1.0, letter: [2.0, 4.0] };
        !round_levels(algebra, [id, axes[1]], &canvas).is_empty()
    };
    let Some(viewport) = viewport.filter(has_levels) else {
        return refuse("{} has no contours here; give ranges, as in `x=0..10, y=0..10`", &[id]);
    };
    let stroke = Stroke::Contours { id, up: axes[1] };
    let curves = vec![Curve::new(stroke, Pen::Curve(0), Prose::new("contours of {}", &[id]))];
    Ok(Plot {
        keeps_shape: given.contains(&None),
        axes: (axes[0], Some(axes[1])),
        marks: survey.landmarks.iter().filter_map(Landmark::mark).collect(),
        ..Plot::new(axes[0], curves, viewport)
    })
}
