//! Viewports for curves that are not graphs.

use super::landmarks::common_zeros;
use super::window::{Figures, USUAL, plan};
use super::{Canvas, Curve, Extent, Pen, Place, Stroke, Viewport, levels, trace};
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::calculus::derivative::slope_of;
use crate::kernel::expr::{Arena, Fault, Id, Ids, Node, Outcome, optional};
use crate::kernel::number::Number;
use crate::language::failure::{Done, Failure};
use crate::language::notation::Prose;

/// What holds a curve. Unless it is a graph, both axes should have one scale.
#[derive(Clone, Copy)]
pub struct Shape {
    pub viewport: Viewport,
    pub is_graph: bool,
}

impl Shape {
    /// The same, with room for some more points.
    pub fn holding(self, points: &[Place]) -> Shape {
        let extents = self.viewport.extents();
        let wider = [0, 1].map(|axis| {
            let all = points.iter().fold(extents[axis], |all, at| all.with(at[axis]));
            if all == extents[axis] { all } else { all.padded(all.width() / 12.0) }
        });
        Shape { viewport: Viewport::of(wider), ..self }
    }
}

pub fn around(points: &[Place]) -> Option<Viewport> {
    let [across, heights] = [0, 1].map(|axis| Extent::around(points.iter().map(|at| at[axis])));
    Some(Viewport { across: across?, heights: heights? })
}

/// A viewport with room around some points for the curves that pass them.
pub fn roomy(tight: Viewport) -> Viewport {
    let size = tight.across.width().max(tight.heights.width());
    let margin = if size > 1e-9 { 0.75 * size } else { 3.0 };
    Viewport::of(tight.extents().map(|extent| extent.padded(margin)))
}

pub fn parametric_shape(arena: &Arena, coordinates: [Id; 2], range: Extent) -> Viewport {
    let paths = trace::parametric(arena, coordinates, range);
    let body = |axis: usize| {
        let mut values: Vec<f64> = paths.iter().flatten().map(|at| at[axis]).collect();
        values.sort_by(f64::total_cmp);
        // A path that breaks may run off to a pole.
        let cut = if paths.len() > 1 { values.len() / 25 } else { 0 };
        let extent =
            Extent::around(values[cut..values.len() - cut].iter().copied()).unwrap_or(USUAL);
        extent.padded(if extent.is_drawable() { extent.width() / 40.0 } else { 1.0 })
    };
    Viewport::of([0, 1].map(body))
}

/// What holds the curve of an equation, unless it runs on without end.
pub fn closed_shape(arena: &Arena, zero: Id, up: Id) -> Option<Viewport> {
    let seen_in = |viewport: Viewport| {
        let canvas = Canvas { viewport, size: [64.0; 2], grain: 1.0, letter: [1.0; 2] };
        let found = around(&levels::trace(arena, [zero, up], &[0.0], &canvas).concat().concat())?;
        let pairs = || found.extents().into_iter().zip(viewport.extents());
        let is_inside =
            pairs().all(|(own, all)| all.fraction(own.low) > 0.01 && all.fraction(own.high) < 0.99);
        let padded: Vec<Extent> =
            pairs().map(|(own, all)| own.padded(all.width() / 40.0)).collect();
        is_inside.then(|| Viewport::of([padded[0], padded[1]]))
    };
    let square = |reach: f64| Viewport::of([Extent { low: -reach, high: reach }; 2]);
    let rough = [8.0, 64.0, 1024.0].into_iter().find_map(|reach| seen_in(square(reach)))?;
    let closer = |viewport: Viewport| {
        let wider = viewport.extents().map(|extent| extent.padded(extent.width() / 4.0));
        seen_in(Viewport::of(wider)).unwrap_or(viewport)
    };
    Some(closer(closer(rough)))
}

/// The formula for one variable, if a canonical equation is linear in it.
fn solved_for(algebra: &mut Algebra, zero: Id, var: Id) -> Outcome<Option<Id>> {
    let factor = slope_of(algebra, zero, var)?;
    if factor == Id::ZERO || algebra.contains(factor, var) {
        return Ok(None);
    }
    let rest = algebra.put(zero, &[(var, Id::ZERO)])?;
    let formula = algebra.fill("-u/v", &[rest, factor])?;
    Ok(Some(algebra.written(formula)))
}

/// The viewport of the graph that an equation is, if it is one over either axis.
fn as_graph(
    algebra: &mut Algebra,
    context: &Context,
    zero: Id,
    axes: [Id; 2],
    across: Option<Extent>,
) -> Done<Option<Viewport>> {
    for (axis, across) in [(0, across), (1, None)] {
        let Some(formula) = optional(solved_for(algebra, zero, axes[1 - axis]))?.flatten() else {
            continue;
        };
        let curves = vec![Curve::new(Stroke::graph(formula), Pen::Ink, Prose::default())];
        match plan(algebra, context, Figures { curves, var: axes[axis], across, heights: None }) {
            Ok(plot) => {
                let extents = plot.viewport.extents();
                return Ok(Some(Viewport::of([extents[axis], extents[1 - axis]])));
            }
            Err(stop @ Failure::Stopped(Fault::Cancelled)) => return Err(stop),
            Err(_) => {}
        }
    }
    Ok(None)
}

/// Around where a curve meets the axes, and where its tangent is level or upright.
fn around_landmarks(
    algebra: &mut Algebra,
    context: &Context,
    zero: Id,
    axes: [Id; 2],
) -> Outcome<Option<Viewport>> {
    let mut points = Vec::new();
    for axis in axes {
        for other in [axis].into_iter().chain(optional(slope_of(algebra, zero, axis))?) {
            points.extend(common_zeros(algebra, context, &[zero, other], axes)?);
        }
    }
    Ok(around(&points).map(roomy))
}

/// The factors of an expression, each once. A repeated one would not change sign on its curve.
pub fn distinct_factors(algebra: &mut Algebra, id: Id) -> Outcome<Option<Ids>> {
    const BUDGET: u64 = 300_000;
    let product =
        algebra.attempt(BUDGET, |algebra| algebra.tidy(id).and_then(|own| algebra.factor(own)))?;
    let powers = product.map(|product| algebra.powers(product)).unwrap_or_default();
    let is_whole = |&(_, exponent): &(Id, Id)| {
        algebra.number(exponent).is_some_and(|own| own.is_integer() && own.is_positive())
    };
    // Factoring may cancel what the curve needs for its domain, so only a polynomial is taken apart.
    let is_polynomial = !algebra.any(id, |part| match algebra.node(part) {
        Node::Sum | Node::Product | Node::Neg(_) | Node::Var => false,
        Node::Pow(_, exponent) => !algebra.number(exponent).is_some_and(Number::is_integer),
        Node::Div(_, bottom) => !algebra.is_constant(bottom),
        _ => !algebra.is_constant(part),
    });
    let bases: Ids =
        powers.iter().map(|own| own.0).filter(|&base| !algebra.is_constant(base)).collect();
    Ok(Some(bases)
        .filter(|bases| is_polynomial && !bases.is_empty() && powers.iter().all(is_whole)))
}

/// Where a curve has no tangent of its own. A point that stands alone is one of these.
pub fn singular_points(
    algebra: &mut Algebra,
    context: &Context,
    zero: Id,
    axes: [Id; 2],
) -> Outcome<Vec<Place>> {
    let slopes = axes.iter().map(|&axis| optional(slope_of(algebra, zero, axis)));
    let Some(slopes) = slopes.collect::<Outcome<Option<Ids>>>()? else { return Ok(Vec::new()) };
    common_zeros(algebra, context, &[zero, slopes[0], slopes[1]], axes)
}

/// A viewport for the lowest and for the highest of some heights of a function.
pub fn equation_shape(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    axes: [Id; 2],
    heights: &[f64],
    across: Option<Extent>,
) -> Done<Vec<Shape>> {
    let mut ends = Vec::from_iter(
        Extent::around(heights.iter().copied()).iter().flat_map(|own| [own.low, own.high]),
    );
    ends.dedup();
    let (mut shapes, true_to_scale) = (Vec::new(), |viewport| Shape { viewport, is_graph: false });
    for height in ends.into_iter().filter_map(Number::from_f64) {
        let height = algebra.constant(height);
        let written = algebra.difference(id, height);
        let zero = optional(algebra.tidy(written))?.unwrap_or(written);
        let mut found = closed_shape(algebra, written, axes[1]).map(true_to_scale);
        if found.is_none() {
            found = as_graph(algebra, context, zero, axes, across)?
                .map(|viewport| Shape { viewport, is_graph: true });
        }
        if found.is_none() {
            found = around_landmarks(algebra, context, zero, axes)?.map(true_to_scale);
        }
        shapes.extend(found);
    }
    shapes.extend(
        shapes.is_empty().then(|| true_to_scale(Viewport::of([across.unwrap_or(USUAL); 2]))),
    );
    Ok(shapes)
}
