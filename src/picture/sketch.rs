//! A studied curve with its asymptotes, and with its extrema, inflections and holes marked.

use super::frame::{Figures, plan};
use super::{Extent, Mark, Plot, Stroke};
use crate::algebra::context::Context;
use crate::algebra::eval::float_at;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Arena, Fault, Id};
use crate::language::failure::{Done, Failure};
use crate::language::notation::Prose;
use crate::questions::Study;
use crate::real::curve::{Critical, Turn};
use crate::real::solve::Point;

/// The places in a window at which a point is, or comes again.
fn places(arena: &Arena, point: &Point, across: Extent) -> impl Iterator<Item = f64> {
    const MOST_TURNS: i32 = 8;
    let (first, period) = (
        point.float().unwrap_or(f64::NAN),
        point.period.map(|period| float_at(arena, period, |_| 0.0)),
    );
    let turns = if period.is_some() { -MOST_TURNS..=MOST_TURNS } else { 0..=0 };
    turns
        .map(move |turn| first + f64::from(turn) * period.unwrap_or(0.0))
        .filter(move |at| (across.low..=across.high).contains(at))
}

/// Nothing, if there is nothing to draw or no work left to draw it with.
pub fn sketch(
    algebra: &mut Algebra,
    context: &Context,
    var: Id,
    study: &Study,
) -> Done<Option<Plot>> {
    let (Some(source), window, [left, right]) = (study.source, &study.window, study.asymptotes)
    else {
        return Ok(None);
    };
    let graph =
        |id: Id, words: &str| (Stroke::Graph { id, within: source }, Prose::new(words, &[id]));
    let lines = [
        left.filter(|_| window.from.is_none()),
        right.filter(|_| window.to.is_none() && (right != left || window.from.is_some())),
    ];
    let curves = [graph(source, "{}")]
        .into_iter()
        .chain(lines.into_iter().flatten().map(|line| graph(line, "asymptote: {}")))
        .collect();
    let across = Some(Extent { low: window.bounds().low, high: window.bounds().high })
        .filter(|extent| extent.is_drawable());
    let mut plot = match plan(algebra, context, Figures { curves, var, across, heights: None }) {
        Err(Failure::Stopped(Fault::Cancelled)) => return Err(Fault::Cancelled.into()),
        Err(_) => return Ok(None),
        Ok(plot) => plot,
    };
    let letter =
        |turn| [(Turn::Max, 'M'), (Turn::Min, 'm')].into_iter().find(|&(marked, _)| marked == turn);
    let turns = study
        .critical
        .iter()
        .filter_map(|Critical { at, y, turn, .. }| Some(([at, y], letter(*turn)?.1)));
    let others = [(&study.inflections, 'i'), (&study.holes, 'o')]
        .into_iter()
        .flat_map(|(all, letter)| all.iter().map(move |[x, y]| ([x, y], letter)));
    for ([x, y], letter) in others.chain(turns) {
        let height = |at: f64| match x.period.is_some() && study.period.is_none() && letter != 'o' {
            true => float_at(algebra, source, |_| at),
            false => y.float().unwrap_or(f64::NAN),
        };
        plot.marks.extend(
            places(algebra, x, plot.across).map(|at| Mark { at: [at, height(at)], letter }),
        );
    }
    plot.poles =
        study.vertical.iter().flat_map(|pole| places(algebra, pole, plot.across)).collect();
    Ok(Some(plot))
}
