//! Choosing a window from what the curves do: their zeros, turns, bends and breaks.

use super::trace::parametric_points;
use super::{Extent, Grid, Plot, Stroke, trace};
use crate::algebra::context::{Context, Locality};
use crate::algebra::eval::{bounds_over, float_at};
use crate::algebra::exact::Algebra;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Arena, Features, Id, Outcome};
use crate::kernel::number::{Interval, Number};
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::real::curve::least_period;
use crate::real::solve::{Real, Solver, Window, period_of};

/// What is to be drawn, with as much of the window as was given.
pub struct Figures {
    pub curves: Vec<(Stroke, Prose)>,
    pub var: Id,
    pub across: Option<Extent>,
    pub heights: Option<Extent>,
}

const USUAL: Extent = Extent { low: -5.0, high: 5.0 };
/// The work that finding each kind of feature may take.
const BUDGET: u64 = 400_000;
/// Drawing takes about this much work for each node.
const WORK_PER_NODE: u64 = 8000;
const SAMPLES: usize = 320;
const MOST_WAVE_FEATURES: usize = 24;

/// Where the derivatives of the given orders are 0, and where the function breaks.
fn features(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    var: Id,
    within: Option<Extent>,
    orders: &[usize],
) -> Outcome<Vec<f64>> {
    let mut found = Vec::new();
    for &order in orders {
        let places = algebra.attempt(BUDGET, |algebra| {
            let mut end = |pick: fn(Extent) -> f64| {
                Some(Real::number(algebra, Number::from_f64(pick(within?))?))
            };
            let window = Window { from: end(|extent| extent.low), to: end(|extent| extent.high) };
            let canonical = algebra.tidy(id)?;
            let function =
                (0..order).try_fold(canonical, |lower, _| slope_of(algebra, lower, var))?;
            let solver = &mut Solver::new(algebra, context, var, window);
            let mut places = solver.zeros(function)?.points;
            places.retain(|place| solver.at(place).formula(id).is_ok());
            Ok([places, solver.cuts(id)?.points].concat())
        })?;
        found.extend(places.into_iter().flatten().map(|root| root.bounds.middle()));
    }
    Ok(found)
}

/// A window that is a little wider than the features, and that stays near the domain.
fn chosen_across(
    algebra: &mut Algebra,
    context: &Context,
    graphs: &[Id],
    var: Id,
) -> Outcome<Extent> {
    let mut places = Vec::new();
    for &id in graphs {
        match algebra.attempt(BUDGET, |algebra| least_period(algebra, context, id, var))?.flatten()
        {
            Some(period) => places
                .extend([-1.0, 1.0].map(|sign| sign * float_at(algebra, period, |_| 0.0) / 1.4)),
            None => places.extend(features(algebra, context, id, var, None, &[0, 1, 2])?),
        }
    }
    if algebra.has(graphs[0], Features::CIRCULAR) {
        // A wave that does not repeat has features without end.
        places.sort_by(|a, b| a.abs().total_cmp(&b.abs()));
        places.truncate(MOST_WAVE_FEATURES);
    }
    let Some(span) = Extent::around(places.iter().copied()) else { return Ok(USUAL) };
    // The ends of the features alone say little about how a curve with few of them goes on.
    places.sort_by(f64::total_cmp);
    places.dedup();
    let is_flat_beyond = |end: f64| {
        graphs.iter().all(|&id| {
            float_at(algebra, id, |_| end).abs()
                < 2.0 * float_at(algebra, id, |_| span.at(0.4)).abs()
        })
    };
    let share = if is_flat_beyond(span.at(-2.0)) || is_flat_beyond(span.at(3.0)) {
        1.2
    } else if places.len() <= 3 {
        0.6
    } else {
        0.2
    };
    let is_periodic = algebra.has(graphs[0], Features::CIRCULAR);
    let margin = if span.is_drawable() {
        span.width() * if is_periodic { 0.2 } else { share }
    } else {
        4f64.max(span.high.abs() / 100.0)
    };
    let is_outside = |end: f64| graphs.iter().all(|&id| float_at(algebra, id, |_| end).is_nan());
    let wide = span.padded(margin);
    let (lacks_left, lacks_right) = (is_outside(wide.low), is_outside(wide.high));
    let reach = if lacks_left != lacks_right { 2.0 * margin } else { margin };
    let slim = if lacks_left && lacks_right { span.width() } else { span.width() + reach } / 12.0;
    let height = |at: f64| float_at(algebra, graphs[0], |_| at);
    let across = Extent {
        low: if lacks_left {
            span.low - slim
        } else {
            level_end(height, &places, span.low, -reach)
        },
        high: if lacks_right {
            span.high + slim
        } else {
            level_end(height, &places, span.high, reach)
        },
    };
    Ok(if across.is_drawable() { across } else { USUAL })
}

/// A place about `reach` beyond the last feature, but nearer if the curve would by then be so far
/// away as to flatten the features.
fn level_end(height: impl Fn(f64) -> f64, features: &[f64], last: f64, reach: f64) -> f64 {
    const MOST_TIMES_AS_HIGH: f64 = 3.0;
    const SHARES: [f64; 6] = [1.0, 0.7, 0.5, 0.35, 0.25, 0.15];
    let heights = Extent::around(features.iter().map(|&at| height(at)));
    let has_pole = features.iter().any(|&at| !height(at).is_finite());
    let Some(heights) = heights.filter(|height| height.is_drawable() && !has_pole) else {
        return last + reach;
    };
    let room = heights.padded(MOST_TIMES_AS_HIGH * heights.width());
    let ends = SHARES.map(|share| last + share * reach);
    let fits = |&end: &f64| (room.low..=room.high).contains(&height(end));
    ends.into_iter().find(fits).unwrap_or(ends[SHARES.len() - 1])
}

/// The heights of one graph that are worth showing.
struct Body {
    heights: Extent,
    /// The curve goes far beyond them, as at a pole.
    runs_off: bool,
}

fn body(arena: &Arena, [id, within]: [Id; 2], across: Extent, turns: &[f64]) -> Option<Body> {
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
    let is_tame = |&at: &f64| is_bounded_on(at - 1e-9 * across.width(), at + 1e-9 * across.width());
    let turning: Vec<f64> = turns.iter().copied().filter(is_tame).map(height).collect();
    let whole = Extent::around(heights.iter().chain(&turning).copied())?;
    let (low, high) = (*heights.get(heights.len() * 3 / 20)?, heights[heights.len() * 17 / 20]);
    let spread = high - low;
    if spread <= 1e-9 * low.abs().max(high.abs())
        || (0..SAMPLES).all(|index| is_bounded_on(place(index), place(index + 1)))
    {
        return Some(Body { heights: whole, runs_off: false });
    }
    let kept = Extent::around([low, high].into_iter().chain(turning))?;
    let spread = spread.max(kept.width() / 3.0);
    let heights = Extent {
        low: if whole.low > kept.low - 3.0 * spread { whole.low } else { kept.low - spread },
        high: if whole.high < kept.high + 3.0 * spread { whole.high } else { kept.high + spread },
    };
    Some(Body { heights, runs_off: heights != whole })
}

/// Heights that show the body of every graph. A derivative may not flatten its function.
fn chosen_heights(bodies: &[(Body, bool)]) -> Option<Extent> {
    let first = bodies.first()?.0.heights;
    let Extent { mut low, mut high } = first;
    for (body, is_derivative) in &bodies[1..] {
        let slack = match first.is_drawable() {
            true if body.runs_off => {
                (first.low.max(0.0) - first.high.min(0.0)) + first.width() / 4.0
            }
            true if *is_derivative => {
                first.width() / 2.0 + first.low.max(-first.high).max(0.0) + first.width().min(1.0)
            }
            true => 3.0 * first.width() + first.low.abs().max(first.high.abs()),
            false => f64::INFINITY,
        };
        low = low.min(body.heights.low.max(first.low - slack));
        high = high.max(body.heights.high.min(first.high + slack));
    }
    let whole = Extent { low, high };
    // A level line on the very edge would pass for the frame.
    Some(match (whole.is_drawable(), bodies.iter().all(|body| body.0.heights.is_drawable())) {
        (false, _) => whole.padded(high.abs().max(2.0) / 2.0),
        (true, false) => whole.padded(whole.width() / 5.0),
        (true, true) => whole,
    })
}

/// The corners of what an equation draws, unless it runs on without end.
fn closed_shape(arena: &Arena, curve: Stroke) -> Option<[Extent; 2]> {
    const DOTS: usize = 65;
    let seen_in = |[across, heights]: [Extent; 2]| {
        let grid = Grid { across, heights, columns: DOTS, rows: DOTS };
        let dots = trace(arena, curve, &grid);
        let is_inside = dots
            .iter()
            .all(|dot| (1..DOTS - 1).contains(&dot.column) && (1..DOTS - 1).contains(&dot.row));
        let share = |dot: usize| dot as f64 / (DOTS - 1) as f64;
        let wide = Extent::around(dots.iter().map(|dot| across.at(share(dot.column))))?
            .padded(across.width() / 48.0);
        let tall = Extent::around(dots.iter().map(|dot| heights.at(1.0 - share(dot.row))))?
            .padded(heights.width() / 48.0);
        is_inside.then_some([wide, tall])
    };
    let rough = [8.0, 64.0, 1024.0]
        .into_iter()
        .find_map(|reach| seen_in([Extent { low: -reach, high: reach }; 2]))?;
    let closer = |window: [Extent; 2]| {
        seen_in(window.map(|extent| extent.padded(extent.width() / 4.0))).unwrap_or(window)
    };
    Some(closer(closer(rough)))
}

fn hull(first: Option<Extent>, second: Extent) -> Option<Extent> {
    Extent::around(first.into_iter().chain([second]).flat_map(|extent| [extent.low, extent.high]))
}

pub fn plan(
    algebra: &mut Algebra,
    context: &Context,
    Figures { curves, var, across, heights }: Figures,
) -> Done<Plot> {
    let (mut graphs, mut all, mut shape) = (Vec::new(), Vec::new(), [None; 2]);
    for &(curve, _) in &curves {
        match curve {
            Stroke::Graph { id, within } => graphs.push([id, within]),
            Stroke::Equation { zero, .. } => all.extend([zero; 4]),
            Stroke::Parametric { coordinates, .. } => all.extend(coordinates),
        }
    }
    let nodes: usize = all
        .iter()
        .chain(graphs.iter().map(|graph| &graph[0]))
        .map(|&id| algebra.post_order(&[id]).len())
        .sum();
    algebra.meter.spend(WORK_PER_NODE * nodes as u64)?;
    let subjects: Vec<Id> =
        graphs.iter().filter(|graph| graph[0] == graph[1]).map(|pair| pair[0]).collect();
    let natural = if across.is_none() && all.is_empty() {
        Some(chosen_across(algebra, context, &subjects, var)?)
    } else {
        None
    };
    for &(curve, _) in &curves {
        let window = match curve {
            Stroke::Graph { .. } => continue,
            Stroke::Equation { .. } => {
                closed_shape(algebra, curve).unwrap_or([across.unwrap_or(USUAL); 2])
            }
            Stroke::Parametric { coordinates, range } => [0, 1].map(|axis| {
                let extent = Extent::around(
                    parametric_points(algebra, coordinates, range).map(|point| point[axis]),
                )
                .unwrap_or(USUAL);
                extent.padded(if extent.is_drawable() { extent.width() / 40.0 } else { 1.0 })
            }),
        };
        shape = [hull(shape[0], window[0]), hull(shape[1], window[1])];
    }
    let is_chosen = across.is_none() || heights.is_none();
    let across = across.or(shape[0]).or(natural).unwrap_or(USUAL);
    let mut bodies = Vec::new();
    for &[id, within] in &graphs {
        let turns = if heights.is_none() && id == within {
            features(algebra, context, id, var, Some(across), &[1])?
        } else {
            Vec::new()
        };
        bodies.extend(
            body(algebra, [id, within], across, &turns).map(|extent| (extent, id != within)),
        );
    }
    let Some(heights) = heights
        .or(shape[1])
        .or_else(|| chosen_heights(&bodies))
        .filter(|_| !bodies.is_empty() || !all.is_empty())
    else {
        return refuse(
            &format!(
                "there is no value to draw from {} to {}; give another range, as in `x=0..100`",
                across.low, across.high
            ),
            &[],
        );
    };
    let mut counts_in_pi = false;
    for &id in &subjects {
        let waves = algebra.find_all(id, Features::CIRCULAR, |part| {
            crate::algebra::laws::trig::Ratio::of(algebra, part).is_some()
        });
        let period = algebra.attempt(BUDGET, |algebra| period_of(algebra, &waves, var))?.flatten();
        counts_in_pi |= period.is_some_and(|period| algebra.half_turns(period).is_some());
    }
    let ratio = across.width() / heights.width();
    let keeps_shape = !all.is_empty() && is_chosen && (0.1..10.0).contains(&ratio);
    Ok(Plot {
        curves,
        across,
        heights,
        keeps_shape,
        counts_in_pi,
        marks: Vec::new(),
        poles: Vec::new(),
    })
}
