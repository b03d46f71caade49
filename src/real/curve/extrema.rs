//! The greatest and least values of a function of one variable, and whether they are attained.

use std::cmp::Ordering;

use super::shape::Curve;
use crate::algebra::context::Context;
use crate::algebra::eval::{Bounds, bounds_over, enclosure};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::order_in;
use crate::kernel::expr::{Id, Outcome, Side, decided, optional};
use crate::kernel::number::{Interval, Sign};
use crate::language::notation::Prose;
use crate::real::search::{Doubt, Search};
use crate::real::solve::{Chart, Coordinates, Height, Point, Set, Solver, Told, Window, infinity};

#[derive(Clone, Debug)]
pub enum Sites {
    OnLine {
        set: Set,
        /// Its points, and one or more of each of its stretches.
        examples: Vec<Point>,
    },
    InSpace {
        points: Vec<Coordinates>,
        is_endless: bool,
    },
}

#[derive(Clone, Debug)]
pub enum Extreme {
    Attained {
        y: Point,
        at: Sites,
    },
    Approached {
        y: Point,
        how: Prose,
    },
    Unbounded {
        how: Prose,
    },
    /// No value that the function takes is the best.
    Unattained,
}

#[derive(Clone, Debug)]
pub struct Extrema {
    pub max: Search<Extreme>,
    pub min: Search<Extreme>,
    /// Where each candidate is, and its value.
    pub compared: Vec<Vec<Prose>>,
}

/// A value that the function takes or approaches.
pub struct Candidate<T> {
    pub height: Height,
    /// Where it is attained, if it is.
    pub site: Option<T>,
    /// Where it is, or how it is approached.
    pub words: Prose,
}

pub(super) fn candidates(
    solver: &mut Solver,
    curve: &mut Curve,
    source: Id,
) -> Outcome<Vec<Candidate<usize>>> {
    let (var, last, mut found) = (solver.var, curve.chart.places.len() - 1, Vec::new());
    for (end, side, direction) in
        [(0, Side::Right, Sign::Negative), (last, Side::Left, Sign::Positive)]
    {
        let is_open = curve.chart.places[end].is_doubtful || curve.formulas[end].is_some();
        if !curve.chart.places[end].is_point && is_open {
            match optional(solver.height(curve.formulas[end].unwrap_or(source), None, side))? {
                None | Some(Height::Missing) => curve.chart.places[end].is_doubtful = true,
                Some(height) => found.push(Candidate {
                    height,
                    site: None,
                    words: Prose::new("{} → ", &[var]).and(infinity(direction)),
                }),
            }
        }
    }
    let far_right = found.pop_if(|_| !curve.chart.places[last].is_point);
    for place in curve.chart.listed.clone() {
        let is_level = curve.slopes[place] == Told::Is(Sign::Zero);
        let is_passed =
            !curve.neighbours(place).contains(&None) && curve.slopes[place].known().is_some();
        let (value, joint) = match (curve.joints[place], curve.formulas[place]) {
            (Some(joint), _) if is_level || !is_passed => (joint.value, Some(joint)),
            (None, Some(formula)) if is_level => {
                (Some(solver.at(&curve.chart.places[place].at).put(formula)?), None)
            }
            _ => continue,
        };
        let position = curve.chart.point(solver.algebra, place)?.alone();
        let words = |sign: &str| Prose::default().maths(var).words(sign).and(position.clone());
        found.extend(value.map(|value| Candidate {
            height: Height::Finite(value),
            site: Some(place),
            words: words(" = "),
        }));
        for (index, side) in [" from the left", " from the right"].into_iter().enumerate() {
            let apart = joint.filter(|joint| {
                !joint.is_continuous[index] && joint.heights[index] != Height::Missing
            });
            found.extend(apart.map(|joint| Candidate {
                height: joint.heights[index],
                site: None,
                words: words(" → ").words(side),
            }));
        }
    }
    found.extend(far_right);
    Ok(found)
}

/// The candidates that tie for the greatest value or for the least.
pub fn best<'c, T>(
    algebra: &mut Algebra,
    context: &Context,
    all: &'c [Candidate<T>],
    wanted: Ordering,
) -> Outcome<Search<Vec<&'c Candidate<T>>>> {
    let rank = |height| if let Height::Infinite(sign) = height { sign } else { Sign::Zero };
    let (mut best, mut is_sure) = (Vec::<&Candidate<T>>::new(), true);
    let is_worst =
        |candidate: &&Candidate<T>| rank(candidate.height).cmp(&Sign::Zero) == wanted.reverse();
    for candidate in all.iter().filter(|candidate| !is_worst(candidate)) {
        let order = match (candidate.height, best.first().map(|leader| leader.height)) {
            (_, None) => Some(wanted),
            (Height::Finite(value), Some(Height::Finite(leading))) => {
                decided(order_in(algebra, context, value, leading))?
            }
            (height, Some(leading)) => Some(rank(height).cmp(&rank(leading))),
        };
        if order == Some(wanted) {
            (best, is_sure) = (vec![candidate], true);
        } else if order != Some(wanted.reverse()) {
            best.push(candidate);
            is_sure &= order.is_some();
        }
    }
    let doubt = Doubt::Whether("the values that agree in every digit tried are equal");
    Ok(Search::new(best, Vec::from_iter((!is_sure).then_some(doubt))))
}

/// The bound that the best candidates make. `sites` is given those that attain it.
pub fn extreme<T>(
    algebra: &mut Algebra,
    best: &[&Candidate<T>],
    sites: impl FnOnce(&mut Algebra, Vec<&T>) -> Outcome<Sites>,
) -> Outcome<Extreme> {
    let Some(first) = best.first() else { return Ok(Extreme::Unattained) };
    let how = first.words.clone();
    let Height::Finite(value) = first.height else { return Ok(Extreme::Unbounded { how }) };
    let (y, attaining) = (
        Point::neat(algebra, value)?,
        Vec::from_iter(best.iter().filter_map(|candidate| candidate.site.as_ref())),
    );
    Ok(if attaining.is_empty() {
        Extreme::Approached { y, how }
    } else {
        Extreme::Attained { y, at: sites(algebra, attaining)? }
    })
}

pub fn compared<T>(algebra: &mut Algebra, all: &[Candidate<T>]) -> Outcome<Vec<Vec<Prose>>> {
    let row = |candidate: &Candidate<T>| {
        let value = match candidate.height {
            Height::Finite(value) => Point::neat(algebra, value)?.valued(algebra),
            Height::Infinite(sign) => infinity(sign),
            Height::Missing => Prose::default(),
        };
        Ok(vec![candidate.words.clone(), value])
    };
    // An edge that only approaches a corner says nothing more than the corner does.
    let is_repeated = |candidate: &&Candidate<T>| {
        candidate.site.is_none()
            && all.iter().any(|other| other.site.is_some() && other.height == candidate.height)
    };
    all.iter().filter(|candidate| !is_repeated(candidate)).map(row).collect()
}

fn bound(
    solver: &mut Solver,
    curve: &Curve,
    source: Id,
    all: &[Candidate<usize>],
    wanted: Ordering,
) -> Outcome<Search<Extreme>> {
    let (context, var, mut chart) = (solver.context, solver.var, curve.chart.clone());
    let best = best(solver.algebra, context, all, wanted)?;
    let found = extreme(solver.algebra, &best.found, |algebra, places| {
        let is_attained =
            Vec::from_iter((0..chart.places.len()).map(|place| places.contains(&&place)));
        let set =
            chart.set(&mut Solver::new(algebra, context, var, Window::default()), &is_attained)?;
        let examples = match set.stretches().count() {
            0 => set.points().cloned().collect(),
            _ => {
                places.iter().map(|&&place| chart.point(algebra, place)).collect::<Outcome<_>>()?
            }
        };
        Ok(Sites::OnLine { set, examples })
    })?;
    // A doubt does not matter where the function plainly stays short of the bound.
    let level = match &found {
        Extreme::Attained { y, .. } | Extreme::Approached { y, .. } => {
            enclosure(solver.algebra, y.value)
        }
        Extreme::Unbounded { .. } => return Ok(Search::new(found, Vec::new())),
        Extreme::Unattained => Interval::ALL,
    };
    for place in (0..chart.places.len()).filter(|&place| curve.chart.places[place].is_doubtful) {
        let stretch = chart.window(place..place + 1).bounds();
        let reaches = |Bounds { values, .. }| {
            if wanted.is_gt() { values.high >= level.low } else { values.low <= level.high }
        };
        chart.places[place].is_doubtful =
            bounds_over(solver.algebra, source, |_| stretch).is_some_and(reaches);
    }
    let mut search = chart.search(solver.algebra, found)?;
    search.absorb(best);
    Ok(search)
}

/// The bounds of a function whose written derivative is `slope`. Nothing, if it has no value.
pub fn extrema_on_line(
    solver: &mut Solver,
    source: Id,
    slope: Id,
    period: Option<Id>,
) -> Outcome<Option<Extrema>> {
    let chart = Chart::over(solver, period, &[slope], &[source])?;
    let mut curve = Curve::new(solver, chart, source, slope)?;
    let all = candidates(solver, &mut curve, source)?;
    if all.is_empty() && curve.chart.search(solver.algebra, ())?.is_complete() {
        return Ok(None);
    }
    Ok(Some(Extrema {
        max: bound(solver, &curve, source, &all, Ordering::Greater)?,
        min: bound(solver, &curve, source, &all, Ordering::Less)?,
        compared: compared(solver.algebra, &all)?,
    }))
}
