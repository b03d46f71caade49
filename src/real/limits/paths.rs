//! Limits along paths to a point in several variables. Two that differ show that there is no limit.

use super::{Approach, End, is_infinite, one_sided};
use crate::algebra::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::order_in;
use crate::kernel::expr::{Id, Outcome, Side, optional};
use crate::real::spot::Assignment;

/// How far the other variables are from the point when one is `u` from it, the simplest first.
const SHAPES: [&str; 13] = [
    "0",
    "u",
    "-u",
    "2*u",
    "u^2",
    "-u^2",
    "u^3",
    "u^4",
    "u^2 - u",
    "u + u^2",
    "u^3 - u",
    "u + u^3",
    "u^2 + u^3",
];

#[derive(Clone, Debug)]
pub struct Path {
    /// Each other variable, written in the one that moves.
    pub others: Vec<Assignment>,
    pub approach: Approach,
    /// The written function along it.
    pub body: Id,
    pub end: End,
}

/// What the paths that were tried show.
pub enum Trial {
    /// No path has values.
    Outside,
    /// They agree, as this one says.
    Agree(Path),
    /// One has no limit, or two differ.
    Fail(Vec<Path>),
}

fn differ(algebra: &mut Algebra, context: &Context, [first, second]: [Id; 2]) -> Outcome<bool> {
    if is_infinite(algebra, first).or(is_infinite(algebra, second)).is_some() {
        return Ok(first != second);
    }
    Ok(optional(order_in(algebra, context, first, second))?.is_some_and(|order| order.is_ne()))
}

/// The ends of one path: one, if its two sides agree.
fn ends_of(algebra: &mut Algebra, context: &Context, path: Path) -> Outcome<Vec<Path>> {
    const BUDGET: u64 = 400_000;
    let mut ends = Vec::new();
    for side in [Side::Right, Side::Left] {
        let approach = path.approach.on_side(side);
        let end = algebra.attempt(BUDGET, |algebra| {
            optional(one_sided(algebra, context, path.body, approach))
        })?;
        let end = end.flatten().filter(|&end| end != End::Outside);
        ends.extend(end.map(|end| Path { approach, end, ..path.clone() }));
    }
    Ok(match &ends[..] {
        [right, left] if right.end == left.end => vec![Path { end: right.end, ..path }],
        _ => ends,
    })
}

/// Tries paths to a canonical point.
pub fn along_paths(
    algebra: &mut Algebra,
    context: &Context,
    source: Id,
    point: &[Assignment],
) -> Outcome<Trial> {
    let mut first: Option<Path> = None;
    for (shape, &(var, place)) in
        SHAPES.iter().flat_map(|shape| point.iter().map(move |own| (shape, own)))
    {
        let (offset, mut others) = (algebra.subtract(var, place)?, Vec::new());
        for &(other, its_place) in point.iter().filter(|own| own.0 != var) {
            let away = algebra.fill(shape, &[offset])?;
            let moved = algebra.add(&[its_place, away])?;
            others.push((other, algebra.written(moved)));
        }
        let (body, approach) =
            (algebra.substitute(source, &others), Approach { var, point: place, side: Side::Both });
        for path in ends_of(algebra, context, Path { others, approach, body, end: End::Outside })? {
            let Some(value) = path.end.value() else { return Ok(Trial::Fail(vec![path])) };
            let known = first.get_or_insert_with(|| path.clone());
            if let Some(earlier) = known.end.value()
                && differ(algebra, context, [earlier, value])?
            {
                return Ok(Trial::Fail(vec![known.clone(), path]));
            }
        }
    }
    Ok(first.map_or(Trial::Outside, Trial::Agree))
}
