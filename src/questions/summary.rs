//! A studied curve in words, and as a table of variations.

use super::Study;
use super::curve::{Critical, Curve, Turn};
use crate::kernel::expr::{Outcome, Side};
use crate::kernel::number::Sign;
use crate::language::notation::{Entry, Prose, Table};
use crate::real::solve::{Describer, Height, Point, Real, Solver, infinity};

fn height_cell(solver: &mut Solver, height: Height, at: &Real) -> Outcome<Prose> {
    Ok(match height {
        Height::Finite(value) => solver.value_at(value, at)?.brief(solver.algebra),
        Height::Infinite(sign) => infinity(sign),
        Height::Missing | Height::Undecided => Prose::default(),
    })
}

/// The row of the function itself: its values and limits, with arrows between them.
fn course_row(
    solver: &mut Solver,
    curve: &Curve,
    places: &[usize],
    label: Prose,
) -> Outcome<Vec<Prose>> {
    let chart = &curve.chart;
    let mut row = solver.table_row(chart, places, label, |solver, place| {
        let at = &chart.places[place].at;
        Ok(match (curve.joints[place], curve.formulas[place]) {
            (None, _) if chart.places[place].is_doubtful => "?".into(),
            (None, _) => {
                curve.slopes[place].map_or("×", |sign| ["↘", "→", "↗"][sign as usize]).into()
            }
            (Some(_), Some(formula)) => solver.value_at(formula, at)?.brief(solver.algebra),
            (Some(_), None) if let Some(height) = curve.hole(solver, place)? => {
                height_cell(solver, Height::Finite(height), at)?
            }
            (Some(joint), None) => height_cell(solver, joint.heights[0], at)?
                .words("‖")
                .and(height_cell(solver, joint.heights[1], at)?),
        })
    })?;
    let last = chart.places.len() - 1;
    for (place, cell, side) in [(0, 1, Side::Right), (last, row.len() - 1, Side::Left)] {
        if let (false, Some(formula)) = (chart.places[place].is_point, curve.formulas[place]) {
            let height = solver.height(formula, None, side, &chart.places[place].at)?;
            row[cell] = height_cell(solver, height, &chart.places[place].at)?;
        }
    }
    Ok(row)
}

pub(super) fn is_inflection(curve: &Curve, bends: &[Option<Sign>], place: usize) -> bool {
    let [Some(left), Some(right)] = curve.neighbours(place) else { return false };
    let turns = bends[left].zip(bends[right]).is_some_and(|(a, b)| a.times(b) == Sign::Negative);
    turns && curve.joints[place].is_some_and(|joint| joint.is_continuous == [true; 2])
}

pub(super) fn variations(
    solver: &mut Solver,
    curve: &Curve,
    bends: &[Option<Sign>],
    name: &str,
) -> Outcome<Table> {
    let chart = &curve.chart;
    let differs = |row: &[Option<Sign>], place: usize| {
        row[place - 1] != row[place] || row[place] != row[place + 1]
    };
    let is_break =
        |place: usize| curve.formulas[place].is_none() && curve.neighbours(place) != [None; 2];
    let places = solver.table_places(chart, |place| {
        differs(&curve.slopes, place) || differs(bends, place) || is_break(place)
    });
    let rows = vec![
        solver.table_heading(chart, &places)?,
        solver.sign_row(chart, &places, format!("{name}'").into(), &curve.slopes)?,
        solver.sign_row(chart, &places, format!("{name}''").into(), bends)?,
        course_row(solver, curve, &places, name.into())?,
        solver.table_row(chart, &places, Prose::default(), |solver, place| {
            Ok(Prose::from(match curve.critical(solver, place)?.map(|own| own.turn) {
                Some(turn @ (Turn::Max | Turn::Min)) => turn.name(),
                _ if is_inflection(curve, bends, place) => "infl.",
                _ if curve.hole(solver, place)?.is_some() => "hole",
                _ => "",
            }))
        })?,
    ];
    Ok(Table::Signs(rows))
}

fn pair(describer: &mut Describer, [x, y]: [&Point; 2], repeats_height: bool) -> Prose {
    match x.period {
        Some(_) if !repeats_height => {
            Prose::new("at {} = ", &[describer.var]).and(describer.brief(x))
        }
        _ => Prose::from("(")
            .and(describer.brief(x))
            .words(", ")
            .and(y.brief(describer.algebra))
            .words(")"),
    }
}

pub(super) fn entries(
    describer: &mut Describer,
    study: &Study,
    mut symmetry: Vec<Prose>,
    intercept: Option<Point>,
) -> Vec<Entry> {
    let (var, repeats) = (describer.var, study.period.is_some());
    symmetry.extend(study.period.map(|period| Prose::new("period {}", &[period])));
    let mut zeros: Vec<Prose> = study.zeros.points.iter().map(|own| describer.brief(own)).collect();
    zeros.extend(study.zeros.stretches.iter().map(|own| describer.interval(own)));
    let mut lines: Vec<Prose> = study
        .vertical
        .iter()
        .map(|own| Prose::new("{} = ", &[var]).and(describer.brief(own)))
        .collect();
    let height = if describer.algebra.name(var) == "y" { "z" } else { "y" };
    let line = |id, side: &str| Prose::from(format!("{height} = ")).maths(id).words(side);
    match study.asymptotes {
        [Some(left), Some(right)] if left == right => lines.push(line(left, "")),
        [left, right] => lines.extend(
            [
                left.map(|own| line(own, " on the left")),
                right.map(|own| line(own, " on the right")),
            ]
            .into_iter()
            .flatten(),
        ),
    }
    let mut turns = |turn| {
        let described = |own: &Critical| {
            pair(describer, [&own.at, &own.y], repeats)
                .words(&own.shape.map_or(String::new(), |shape| format!(" at {shape}")))
        };
        study.critical.iter().filter(|own| own.turn == turn).map(described).collect::<Vec<_>>()
    };
    let [maxima, minima, others] = [Turn::Max, Turn::Min, Turn::Neither].map(&mut turns);
    let has_none = maxima.is_empty() && minima.is_empty();
    let [holes, inflections] = [&study.holes, &study.inflections]
        .map(|all| all.iter().map(|[x, y]| pair(describer, [x, y], repeats)).collect());
    let stretches = [&study.increasing, &study.decreasing, &study.concave_up, &study.concave_down];
    let [up, down, convex, concave] =
        stretches.map(|all| all.iter().map(|own| describer.interval(own)).collect());
    let domain = Prose::joined(describer.parts(&study.domain), " or ");
    let rows: [(&str, Vec<Prose>); 15] = [
        ("domain", vec![if domain.is_empty() { "nothing".into() } else { domain }]),
        ("symmetry", symmetry),
        ("zeros", if zeros.is_empty() { vec!["none".into()] } else { zeros }),
        ("y-intercept", Vec::from_iter(intercept.map(|own| own.brief(describer.algebra)))),
        ("asymptotes", lines),
        ("holes", holes),
        ("increasing", up),
        ("decreasing", down),
        ("local max", maxima),
        ("local min", minima),
        ("extrema", Vec::from_iter(has_none.then(|| "none".into()))),
        ("also critical", others),
        ("concave up", convex),
        ("concave down", concave),
        ("inflections", inflections),
    ];
    let rows = rows.into_iter().filter(|(_, parts)| !parts.is_empty());
    let mut entries: Vec<Entry> =
        rows.map(|(label, parts)| Entry::Labelled(label, Prose::joined(parts, ", "))).collect();
    entries.extend(describer.counting().map(|words| Entry::Labelled("", words)));
    entries
}
