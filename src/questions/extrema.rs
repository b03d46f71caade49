//! The greatest and least values of a function of one variable, and whether they are attained.

use std::cmp::Ordering;

use super::curve::{Curve, compare_values, derivative_on_the_board};
use super::study::{end_at, least_period};
use super::{Desk, Reported};
use crate::algebra::eval::bounds_over;
use crate::algebra::rules::{Derivation, Line, Step};
use crate::kernel::expr::{Id, Outcome};
use crate::kernel::number::Sign;
use crate::language::notation::{Entry, Prose, Table};
use crate::language::trouble::{Found, refuse};
use crate::real::limits::{End, is_infinite};
use crate::real::solve::{Describer, Height, Point, Real, Solver, Window, infinity};

#[derive(Clone, Debug)]
pub enum Location {
    On(Point),
    /// Each variable's value.
    In(Vec<(Id, Point)>),
}

#[derive(Clone, Debug)]
pub struct Extreme {
    pub y: Point,
    pub at: Vec<Location>,
}

/// Nothing for a bound that is not attained.
#[derive(Clone, Debug, Default)]
pub struct Extrema {
    pub max: Option<Extreme>,
    pub min: Option<Extreme>,
}

/// A value that the function takes or approaches.
struct Candidate {
    height: Height,
    /// Where its formula is worked out.
    at: Real,
    /// The place on the chart at which it is attained, if it is.
    place: Option<usize>,
    /// Where it is, or how it is approached.
    words: Prose,
}

fn candidates(solver: &mut Solver, curve: &Curve, source: Id) -> Outcome<Vec<Candidate>> {
    let (chart, var, mut found) = (&curve.chart, solver.var, Vec::new());
    let last = chart.places.len() - 1;
    for (place, own) in chart.places.iter().enumerate() {
        let at = own.at.clone();
        for (_, direction) in [(0, Sign::Negative), (last, Sign::Positive)]
            .into_iter()
            .filter(|end| end.0 == place && !own.is_point)
        {
            if let Some(End::Tends(value)) = end_at(solver.algebra, source, var, direction)? {
                let height = is_infinite(solver.algebra, value)
                    .map_or(Height::Finite(value), Height::Infinite);
                found.push(Candidate {
                    height,
                    at: at.clone(),
                    place: None,
                    words: Prose::new("{} → ", &[var]).and(infinity(direction)),
                });
            } else if curve.formulas[place].is_some() {
                solver.doubts.push(Window {
                    from: chart.before(place).cloned(),
                    to: chart.after(place).cloned(),
                });
            }
        }
        let is_inner = curve.neighbours(place).iter().all(Option::is_some)
            && curve.slopes[place].is_some_and(|sign| sign != Sign::Zero);
        if is_inner && own.is_point
            || !solver.is_listed(chart, place)
            || (!own.is_point && curve.slopes[place] != Some(Sign::Zero))
        {
            continue;
        }
        let position = solver.point(&at)?.alone();
        if let Some(formula) = curve.formulas[place] {
            found.push(Candidate {
                height: Height::Finite(formula),
                at: at.clone(),
                place: Some(place),
                words: Prose::new("{} = ", &[var]).and(position.clone()),
            });
        }
        for (index, joint) in curve.joints[place].iter().flat_map(|joint| [(0, joint), (1, joint)])
        {
            if !joint.is_continuous[index]
                && matches!(joint.heights[index], Height::Finite(_) | Height::Infinite(_))
            {
                let words = Prose::new("{} → ", &[var])
                    .and(position.clone())
                    .words([" from the left", " from the right"][index]);
                found.push(Candidate {
                    height: joint.heights[index],
                    at: at.clone(),
                    place: None,
                    words,
                });
            }
        }
    }
    Ok(found)
}

fn compare(solver: &mut Solver, own: &Candidate, other: &Candidate) -> Outcome<Ordering> {
    let rank = |height| if let Height::Infinite(sign) = height { sign } else { Sign::Zero };
    match (own.height, other.height) {
        (Height::Finite(first), Height::Finite(second)) => {
            compare_values(solver, (first, &own.at), (second, &other.at))
        }
        _ => Ok(rank(own.height).cmp(&rank(other.height))),
    }
}

/// One bound: its words, its value if it is attained, and whether the doubts could change it.
struct Bound {
    entry: Entry,
    extreme: Option<Extreme>,
    is_certain: bool,
}

fn bound(
    solver: &mut Solver,
    curve: &Curve,
    source: Id,
    all: &[Candidate],
    wanted: Ordering,
) -> Outcome<Bound> {
    let (label, beyond) = if wanted.is_gt() { ("max", "above") } else { ("min", "below") };
    let mut best = vec![&all[0]];
    for candidate in &all[1..] {
        match compare(solver, candidate, best[0])? {
            Ordering::Equal => best.push(candidate),
            order if order == wanted => best = vec![candidate],
            _ => {}
        }
    }
    let Height::Finite(formula) = best[0].height else {
        let words =
            Prose::from(format!("none: it is unbounded {beyond}, as ")).and(best[0].words.clone());
        return Ok(Bound { entry: Entry::Labelled(label, words), extreme: None, is_certain: true });
    };
    let y = solver.value_at(formula, &best[0].at)?;
    // A doubt does not matter where the function plainly stays short of the bound.
    let stays_short = |doubt: &Window| {
        let values = bounds_over(solver.algebra, source, |_| doubt.bounds()).map(|own| own.values);
        values.is_none_or(|own| {
            y.value.is_some_and(|y| if wanted.is_gt() { own.high < y } else { own.low > y })
        })
    };
    let is_certain = solver.doubts.iter().all(stays_short);
    let mut is_attained = vec![false; curve.formulas.len()];
    best.iter().filter_map(|own| own.place).for_each(|place| is_attained[place] = true);
    let value = y.valued(solver.algebra);
    if !is_attained.contains(&true) {
        let words = Prose::from("none: it approaches ")
            .and(value)
            .words(" as ")
            .and(best[0].words.clone())
            .words(", but never gets there");
        return Ok(Bound { entry: Entry::Labelled(label, words), extreme: None, is_certain });
    }
    let set = solver.set(&curve.chart, &is_attained)?;
    let mut at: Vec<Point> = set.points.clone();
    for place in (0..is_attained.len()).filter(|&own| is_attained[own] && !set.stretches.is_empty())
    {
        let point = solver.point(&curve.chart.places[place].at)?;
        at.extend((!at.iter().any(|known| known.is_near(&point))).then_some(point));
    }
    let describer = &mut Describer::new(solver.algebra, solver.var);
    let places = Prose::joined(describer.parts(&set), " and ");
    let counting = describer.counting().map_or(Prose::default(), |own| Prose::from(", ").and(own));
    let entry = Entry::Labelled(label, value.words(" at ").and(places).and(counting));
    Ok(Bound {
        entry,
        extreme: Some(Extreme { y, at: at.into_iter().map(Location::On).collect() }),
        is_certain,
    })
}

pub fn extrema(desk: &mut Desk, source: Id, var: Id, window: &Window) -> Found<Reported<Extrema>> {
    let slope = derivative_on_the_board(desk, source, var, 1, source, window)?;
    let period = least_period(desk.algebra, source, var)?.filter(|_| !window.is_finite());
    let named = desk.named_at(source, 0, var);
    // Half of the line has every value that the whole of it has, if the function repeats.
    let solver = &mut Solver::new(desk.algebra, var, window.clone(), desk.digits);
    let chart = solver.chart_over(period, &[slope], &[source])?;
    let curve = Curve::new(solver, chart, source, slope)?;
    let all = candidates(solver, &curve, source)?;
    if all.is_empty() {
        return refuse("{} has no value in that range", &[source]);
    }
    let [max, min] = [
        bound(solver, &curve, source, &all, Ordering::Greater)?,
        bound(solver, &curve, source, &all, Ordering::Less)?,
    ];
    let mut rows = vec![vec!["where".into(), Prose::default().maths(named)]];
    for candidate in &all {
        let value = match candidate.height {
            Height::Finite(formula) => {
                solver.value_at(formula, &candidate.at)?.valued(solver.algebra)
            }
            Height::Infinite(sign) => infinity(sign),
            Height::Missing | Height::Undecided => continue,
        };
        rows.push(vec![candidate.words.clone(), value]);
    }
    let is_complete = max.is_certain && min.is_certain;
    let doubts = if is_complete { Vec::new() } else { solver.doubted()? };
    let mut entries = vec![max.entry, min.entry];
    entries.extend(Describer::new(desk.algebra, var).doubts(&doubts).map(Entry::Sentence));
    if period.is_some() && !window.is_whole_line() {
        desk.notes.push(
            "the function repeats, so only those of the points that are in the range count".into(),
        );
    }
    let table =
        Step::remark("compare the critical points and the ends", Line::Table(Table::Columns(rows)));
    desk.record(Derivation { steps: vec![table], ..Derivation::default() });
    Ok(Reported { found: Extrema { max: max.extreme, min: min.extreme }, entries, is_complete })
}
