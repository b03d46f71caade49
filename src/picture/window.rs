//! The default viewport. It shows every landmark that is known; where they are too far apart to be
//! seen together it shows the most, and says what is outside.

use super::heights::{body, chosen_heights};
use super::landmarks::{Feature, Landmark, Survey, is_same_place};
use super::shapes::{
    Shape, around, distinct_factors, equation_shape, parametric_shape, roomy, singular_points,
};
use super::sketch::poles;
use super::{Curve, Extent, Plot, Stroke, Viewport};
use super::{Level, Mark, Place, Sign};
use crate::algebra::context::Context;
use crate::algebra::eval::float_at;
use crate::algebra::exact::Algebra;
use crate::algebra::laws::trig::Ratio;
use crate::kernel::expr::{Features, Id, Ids, Outcome};
use crate::language::failure::{Done, refuse};
use crate::language::notation::Prose;
use crate::real::solve::{Point, period_of};

/// What is to be drawn, with as much of the viewport as was given.
pub struct Figures {
    pub curves: Vec<Curve>,
    pub var: Id,
    pub across: Option<Extent>,
    pub heights: Option<Extent>,
}

pub const USUAL: Extent = Extent { low: -5.0, high: 5.0 };
/// Drawing takes about this much work for each node.
pub const WORK_PER_NODE: u64 = 8000;
/// A wave that does not repeat has landmarks without end.
const MOST_PLACES: usize = 20;
/// Two places can be told apart if the viewport is at most this many times as wide as their gap.
const RESOLUTION: f64 = 60.0;

/// The places that matter, in order. Of those that repeat, they are the ones within a period of 0.
fn places_of(surveys: &[Survey], mut places: Vec<f64>) -> Vec<f64> {
    for survey in surveys {
        let reach = survey.period.map_or(f64::INFINITY, |period| period * 0.76);
        let own = survey.landmarks.iter().filter(|own| !own.repeats || own.at[0].abs() <= reach);
        places.extend(own.map(|landmark| landmark.at[0]));
        places.extend(survey.period.iter().flat_map(|period| [-0.7 * period, 0.7 * period]));
    }
    places.sort_by(f64::total_cmp);
    places.dedup_by(|a, b| is_same_place(*a, *b));
    while places.len() > MOST_PLACES {
        let last = places.len() - 1;
        places.remove(if -places[0] > places[last] { 0 } else { last });
    }
    places
}

/// The run of places in which the most can be told apart, and of those the longest.
fn clearest(places: &[f64]) -> &[f64] {
    let told_apart = |run: &[f64]| {
        let least = (run[run.len() - 1] - run[0]) / RESOLUTION;
        let next = |&seen: &f64| run.iter().copied().find(|&at| at > seen + least);
        std::iter::successors(Some(run[0]), next).count()
    };
    let runs = (1..=places.len()).flat_map(|length| places.windows(length));
    runs.max_by_key(|run| told_apart(run)).unwrap_or_default()
}

/// How far from a place a curve has gone nearly all the way to a horizontal asymptote.
fn way_to_level(height: impl Fn(f64) -> f64, from: f64, levels: &[f64]) -> Option<f64> {
    let start = Some(height(from)).filter(|own| own.is_finite())?;
    let has_arrived = |at: f64| {
        levels.iter().any(|level| (height(at) - level).abs() < (start - level).abs() / 25.0)
    };
    let ways = || (-30..70).map(|power| 1.25f64.powi(power));
    let each = [-1.0, 1.0]
        .into_iter()
        .filter_map(|side| ways().find(|way| has_arrived(from + side * way)));
    each.reduce(f64::max).map(|way| 1.2 * way)
}

/// A stretch that is a little wider than some places, and that stays near the domain.
fn with_margins(algebra: &Algebra, graphs: &[Id], places: &[f64], levels: &[f64]) -> Extent {
    let has_levels = !levels.is_empty();
    let Some(span) = Extent::around(
        places.iter().copied().chain(has_levels.then_some(0.0).filter(|_| places.is_empty())),
    ) else {
        return USUAL;
    };
    // The ends of the features alone say little about how a curve with few of them goes on.
    let is_flat_beyond = |end: f64| {
        graphs.iter().all(|&id| {
            float_at(algebra, id, |_| end).abs()
                < 2.0 * float_at(algebra, id, |_| span.at(0.4)).abs()
        })
    };
    let share = if has_levels && places.len() == 2 {
        // It takes some way to come near an asymptote.
        3.0
    } else if is_flat_beyond(span.at(-2.0)) || is_flat_beyond(span.at(3.0)) {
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
        let way = way_to_level(|at| float_at(algebra, graphs[0], |_| at), span.low, levels);
        way.unwrap_or(4f64.max(span.high.abs() / 100.0))
    };
    let is_outside = |end: f64| graphs.iter().all(|&id| float_at(algebra, id, |_| end).is_nan());
    let wide = span.padded(margin);
    let (lacks_left, lacks_right) = (is_outside(wide.low), is_outside(wide.high));
    let reach = if lacks_left != lacks_right { 2.0 * margin } else { margin };
    let slim = if lacks_left && lacks_right { span.width() } else { span.width() + reach } / 12.0;
    let height = |at: f64| float_at(algebra, graphs[0], |_| at);
    let across = Extent {
        low: if lacks_left { span.low - slim } else { level_end(height, places, span.low, -reach) },
        high: if lacks_right {
            span.high + slim
        } else {
            level_end(height, places, span.high, reach)
        },
    };
    if across.is_drawable() { across } else { USUAL }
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

/// The landmarks beyond a stretch, unless they only repeat those in it.
fn outside(algebra: &mut Algebra, surveys: &[Survey], across: Extent, var: Id) -> Outcome<Prose> {
    const MOST_NAMED: usize = 2;
    let mut beyond: Vec<&Landmark> = surveys.iter().flat_map(|survey| &survey.landmarks).collect();
    beyond.retain(|landmark| !landmark.repeats && !across.contains(landmark.at[0]));
    let away = |landmark: &Landmark| (across.fraction(landmark.at[0]) - 0.5).abs();
    beyond.sort_by(|a, b| away(a).total_cmp(&away(b)));
    beyond.sort_by_key(|landmark| landmark.feature != Feature::Pole);
    let mut named = Vec::new();
    for landmark in beyond.iter().take(MOST_NAMED) {
        let place = Point::neat(algebra, landmark.exact[0])?;
        let place = match (place.exact.filter(|&id| algebra.size(id) < 10), place.rounded(8)) {
            (None, Some(digits)) => format!(" ≈ {digits}").into(),
            _ => Prose::from(" = ").and(place.alone()),
        };
        let name = Prose::from(format!("{} at ", landmark.feature.name()));
        named.push(name.maths(var).and(place));
    }
    named.extend((beyond.len() > MOST_NAMED).then(|| "and more".into()));
    let list = Prose::joined(named, ", ");
    Ok(if list.is_empty() { list } else { Prose::from("outside: ").and(list) })
}

/// Whether some graph has a wave whose period is a multiple of pi.
fn counts_in_pi(algebra: &mut Algebra, graphs: &[Id], var: Id) -> Outcome<bool> {
    const BUDGET: u64 = 400_000;
    for &id in graphs {
        let waves =
            algebra.find_all(id, Features::CIRCULAR, |part| Ratio::of(algebra, part).is_some());
        let period = algebra.attempt(BUDGET, |algebra| period_of(algebra, &waves, var))?.flatten();
        if period.is_some_and(|period| algebra.half_turns(period).is_some()) {
            return Ok(true);
        }
    }
    Ok(false)
}

impl Figures {
    /// Each graph, with the function that it is a derivative of or else with itself.
    fn graphs(&self) -> impl Iterator<Item = [Id; 2]> {
        self.curves.iter().filter_map(|curve| match curve.stroke {
            Stroke::Graph { id, within, .. } => Some([id, within]),
            _ => None,
        })
    }

    /// Where upright lines stand, and single points.
    fn given_places(&self) -> Vec<Place> {
        let each = self.curves.iter().filter_map(|curve| match curve.stroke {
            Stroke::Straight([from, _]) => Some([from[0], f64::NAN]),
            Stroke::Path(ref points) => points.first().copied(),
            _ => None,
        });
        each.collect()
    }

    fn subjects(&self) -> Vec<Id> {
        self.graphs().filter(|[id, within]| id == within).map(|[id, _]| id).collect()
    }

    pub(super) fn charge(&self, algebra: &Algebra) -> Outcome<()> {
        let nodes = |id: Id| algebra.post_order(&[id]).len();
        let each = self.curves.iter().map(|curve| match curve.stroke {
            Stroke::Graph { id, .. } => nodes(id),
            Stroke::Levels { id, .. } | Stroke::Contours { id, .. } => 4 * nodes(id),
            Stroke::Parametric { coordinates, .. } => coordinates.map(nodes).iter().sum(),
            Stroke::Path(_) | Stroke::Straight(_) | Stroke::Arrow(_) => 0,
        });
        Ok(algebra.meter.spend(WORK_PER_NODE * each.sum::<usize>() as u64)?)
    }

    /// What holds the curves that are no graphs, if there are any.
    fn shape(&self, algebra: &mut Algebra, context: &Context) -> Done<Option<Shape>> {
        const MOST_FACTORS: usize = 4;
        let mut shapes = Vec::new();
        for curve in &self.curves {
            shapes.extend(match curve.stroke {
                Stroke::Levels { id, up, ref levels } => {
                    let heights: Vec<f64> = levels.iter().map(|level| level.height).collect();
                    let factors =
                        if heights == [0.0] { distinct_factors(algebra, id)? } else { None };
                    let each =
                        factors.unwrap_or(Ids::from_slice(&[id])).into_iter().take(MOST_FACTORS);
                    let each = each.map(|own| {
                        equation_shape(algebra, context, own, [self.var, up], &heights, self.across)
                    });
                    each.collect::<Done<Vec<_>>>()?.concat()
                }
                Stroke::Parametric { coordinates, range } => {
                    vec![Shape {
                        viewport: parametric_shape(algebra, coordinates, range),
                        is_graph: false,
                    }]
                }
                _ => Vec::new(),
            });
        }
        let hull = |axis: usize| {
            let extents = shapes.iter().map(|own| own.viewport.extents()[axis]);
            Extent::around(extents.flat_map(|extent| [extent.low, extent.high]))
        };
        let is_graph = shapes.iter().all(|shape| shape.is_graph);
        let shape = |(across, heights)| Shape { viewport: Viewport { across, heights }, is_graph };
        Ok(hull(0).zip(hull(1)).map(shape))
    }
}

/// Has each equation traced by its distinct factors, and adds the points that tracing could miss.
fn prepare_equations(
    algebra: &mut Algebra,
    context: &Context,
    figures: &mut Figures,
) -> Outcome<()> {
    const MOST_POINTS: usize = 12;
    let mut points = Vec::new();
    for curve in &mut figures.curves {
        if let Stroke::Levels { id, up, levels } = &mut curve.stroke
            && let [Level { label: None, .. }] = levels[..]
            && let Some(factors) = distinct_factors(algebra, *id)?
        {
            *id = algebra.product(&factors);
            let found = singular_points(algebra, context, *id, [figures.var, *up])?;
            let each = found.into_iter().take(MOST_POINTS);
            points.extend(
                each.map(|at| Curve::new(Stroke::Path(vec![at]), curve.pen, Prose::default())),
            );
        }
    }
    figures.curves.extend(points);
    Ok(())
}

pub fn plan(algebra: &mut Algebra, context: &Context, mut figures: Figures) -> Done<Plot> {
    figures.charge(algebra)?;
    prepare_equations(algebra, context, &mut figures)?;
    let (subjects, mut surveys) = (figures.subjects(), Vec::new());
    for (place, &id) in subjects.iter().enumerate() {
        surveys.push(Survey::of_graph(algebra, context, [id, figures.var], figures.across)?);
        for &earlier in subjects[..place].iter().filter(|_| figures.across.is_none()) {
            surveys.push(Survey::of_meetings(algebra, context, [earlier, id], figures.var)?);
        }
    }
    let points = figures.given_places().into_iter().filter(|at| !at[1].is_nan());
    let points: Vec<Mark> =
        points.map(|at| Mark { at, sign: Sign::Point, words: Prose::default() }).collect();
    let mut plot = plan_with(algebra, context, figures, &surveys)?;
    // A hole cannot be seen unless it is marked.
    let holes = surveys
        .iter()
        .flat_map(|survey| &survey.landmarks)
        .filter(|own| own.feature == Feature::Hole);
    plot.marks = holes.filter_map(Landmark::mark).chain(points).collect();
    let heights = plot.viewport.heights;
    plot.curves.extend(surveys.iter().flat_map(|survey| poles(survey, heights)));
    Ok(plot)
}

/// The same, when the landmarks are known already.
pub fn plan_with(
    algebra: &mut Algebra,
    context: &Context,
    figures: Figures,
    surveys: &[Survey],
) -> Done<Plot> {
    let (subjects, shape) = (figures.subjects(), figures.shape(algebra, context)?);
    let given = figures.given_places();
    let places = places_of(surveys, given.iter().map(|at| at[0]).collect());
    let levels: Vec<f64> = surveys.iter().flat_map(|survey| &survey.levels).copied().collect();
    let shape = match shape {
        None if subjects.is_empty() => {
            let corners = given.iter().map(|at| [at[0], if at[1].is_nan() { 0.0 } else { at[1] }]);
            around(&corners.chain([[0.0; 2]]).collect::<Vec<_>>())
                .map(|own| Shape { viewport: roomy(own), is_graph: false })
        }
        shape => shape.map(|shape| shape.holding(&given)),
    };
    let across = figures.across.or(shape.map(|shape| shape.viewport.across));
    let across =
        across.unwrap_or_else(|| with_margins(algebra, &subjects, clearest(&places), &levels));
    let landmarks = surveys.iter().flat_map(|survey| &survey.landmarks);
    let shown = landmarks.filter(|landmark| across.contains(landmark.at[0])).map(|own| own.at[1]);
    let levels = levels.into_iter().filter(|_| figures.across.is_none());
    let named: Vec<f64> = shown.chain(levels).chain(given.iter().map(|at| at[1])).collect();
    let bodies: Vec<_> =
        figures.graphs().filter_map(|graph| body(algebra, graph, across, &named)).collect();
    let heights = figures.heights.or(shape.map(|shape| shape.viewport.heights));
    let heights = heights.or_else(|| chosen_heights(&bodies));
    let Some(heights) = heights.filter(|_| !bodies.is_empty() || shape.is_some()) else {
        let Extent { low, high } = across;
        let advice = "give another range, as in `x=0..100`";
        return refuse(&format!("there is no value to draw from {low} to {high}; {advice}"), &[]);
    };
    let is_chosen = figures.across.is_none() || figures.heights.is_none();
    let is_squarish = (0.1..10.0).contains(&(across.width() / heights.width()));
    let up = figures.curves.iter().find_map(|curve| match curve.stroke {
        Stroke::Levels { up, .. } => Some(up),
        _ => None,
    });
    Ok(Plot {
        keeps_shape: shape.is_some_and(|shape| !shape.is_graph) && is_chosen && is_squarish,
        counts_in_pi: counts_in_pi(algebra, &subjects, figures.var)?,
        outside: match figures.across {
            None => outside(algebra, surveys, across, figures.var)?,
            Some(_) => Prose::default(),
        },
        axes: (figures.var, up),
        ..Plot::new(figures.var, figures.curves, Viewport { across, heights })
    })
}
