//! A studied curve with its asymptotes, and with its extrema, inflections and holes marked.

use super::landmarks::{Feature, Landmark, Survey};
use super::window::{Figures, plan_with};
use super::{Curve, Extent, Pen, Plot, Stroke};
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Fault, optional};
use crate::language::failure::{Done, Failure};
use crate::language::notation::Prose;
use crate::questions::{OnLine, Study};

/// The vertical asymptotes of a survey, as lines.
pub fn poles(survey: &Survey, heights: Extent) -> impl Iterator<Item = Curve> {
    survey.landmarks.iter().filter(|own| own.feature == Feature::Pole).map(move |pole| {
        let ends = [heights.low, heights.high].map(|height| [pole.at[0], height]);
        Curve::new(Stroke::Straight(ends), Pen::Guide, Prose::default())
    })
}

/// Nothing, if there is nothing to draw or no work left to draw it with.
pub fn sketch(
    algebra: &mut Algebra,
    context: &Context,
    line: &OnLine<Study>,
) -> Done<Option<Plot>> {
    let study = &line.search.found;
    let (Some(source), window, [left, right]) = (study.source, &study.window, study.asymptotes)
    else {
        return Ok(None);
    };
    let Some(survey) = optional(Survey::of_study(algebra, study, line.search.is_complete()))?
    else {
        return Ok(None);
    };
    let left = left.filter(|_| window.from.is_none());
    let right = right.filter(|_| window.to.is_none());
    let mut curves =
        vec![Curve::new(Stroke::graph(source), Pen::Curve(0), Prose::default().maths(source))];
    for (id, side) in [(left, -1.0), (right.filter(|_| right != left), 1.0)] {
        // An asymptote on one side only is drawn on that side of the middle landmark.
        let middle = survey.landmarks.get(survey.landmarks.len() / 2).map_or(0.0, |own| own.at[0]);
        let over = Extent::around([middle, side * 1e299]).filter(|_| left != right);
        curves.extend(id.map(|id| {
            let (stroke, pen) =
                (Stroke::Graph { id, within: source, over }, Pen::Curve(curves.len() as u8));
            Curve::new(stroke, pen, Prose::new("asymptote y = {}", &[id]))
        }));
    }
    let across = Some(Extent { low: window.bounds().low, high: window.bounds().high })
        .filter(|extent| extent.is_drawable());
    let figures = Figures { curves, var: line.var, across, heights: None };
    let planned = figures
        .charge(algebra)
        .map_err(Failure::from)
        .and_then(|()| plan_with(algebra, context, figures, std::slice::from_ref(&survey)));
    let mut plot = match planned {
        Err(Failure::Stopped(Fault::Cancelled)) => return Err(Fault::Cancelled.into()),
        Err(_) => return Ok(None),
        Ok(plot) => plot,
    };
    plot.marks = survey.landmarks.iter().filter_map(Landmark::mark).collect();
    plot.curves.extend(poles(&survey, plot.viewport.heights));
    Ok(Some(plot))
}
