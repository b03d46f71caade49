//! The paths that curves take. Bounds say where a closer look could change a path, so neither a
//! narrow spike nor a fast wave falls between samples, and no pole or jump is bridged.

use std::collections::VecDeque;

use super::{Canvas, Extent, Place, Viewport};
use crate::algebra::eval::{bounds_over, float_at};
use crate::kernel::expr::{Arena, Id};
use crate::kernel::number::Interval;

/// How many pieces of one column are looked at.
const PIECES_PER_COLUMN: usize = 64;
const PARAMETRIC_SAMPLES: usize = 4000;

/// A short stretch of a graph, by its ends.
#[derive(Clone, Copy)]
struct Piece {
    ends: [Place; 2],
    /// Bounds show that there is no break between them.
    is_whole: bool,
}

/// Adds a piece to the path that it continues, or else starts another.
fn extend(paths: &mut Vec<Vec<Place>>, Piece { ends: [from, to], is_whole }: Piece) {
    if is_whole && !from[1].is_nan() && !to[1].is_nan() {
        match paths.last_mut().filter(|path| path.last() == Some(&from)) {
            Some(path) => path.push(to),
            None => paths.push(vec![from, to]),
        }
    } else if !to[1].is_nan() {
        paths.push(vec![to]);
    }
}

pub fn graph(
    arena: &Arena,
    [id, within]: [Id; 2],
    over: Option<Extent>,
    canvas: &Canvas,
) -> Vec<Vec<Place>> {
    let Viewport { across, heights } = canvas.viewport;
    let point = |at: f64| {
        let is_outside = within != id && float_at(arena, within, |_| at).is_nan();
        [at, if is_outside { f64::NAN } else { float_at(arena, id, |_| at) }]
    };
    let bounds = |[from, to]: [Place; 2]| {
        let stretch = Interval::between(from[0], to[0]);
        let mut own = bounds_over(arena, id, |_| stretch)?;
        own.is_broken |= within != id && bounds_over(arena, within, |_| stretch)?.is_broken;
        Some(own)
    };
    let grain = canvas.grain * heights.width() / canvas.size[1];
    let seen = |height: f64| height.clamp(heights.low - grain, heights.high + grain);
    let drawn = over.map_or(across, |over| Extent {
        low: over.low.max(across.low),
        high: over.high.min(across.high),
    });
    let columns = (drawn.width() / across.width() * canvas.size[0] / canvas.grain).ceil();
    let (mut paths, mut last) = (Vec::new(), point(drawn.low));
    for column in (1..=columns as usize).take_while(|_| !arena.meter.is_cancelled()) {
        let next = point(drawn.at(column as f64 / columns));
        let (mut waiting, mut pieces) = (VecDeque::from([[last, next]]), Vec::new());
        last = next;
        let mut looks = 0;
        while let Some(ends @ [from, to]) = waiting.pop_front() {
            let Some(bounds) = bounds(ends) else { continue };
            let [low, high] = [from[1].min(to[1]), from[1].max(to[1])].map(seen);
            let [least, most] = [bounds.values.low, bounds.values.high].map(seen);
            let is_plain = !bounds.is_broken && least >= low - grain && most <= high + grain;
            let is_hidden = most < heights.low || least > heights.high;
            looks += 2;
            if is_plain || is_hidden || looks > PIECES_PER_COLUMN {
                pieces.push(Piece { ends, is_whole: !bounds.is_broken });
            } else {
                let middle = point(from[0].midpoint(to[0]));
                waiting.extend([[from, middle], [middle, to]]);
            }
        }
        pieces.sort_by(|a, b| a.ends[0][0].total_cmp(&b.ends[0][0]));
        pieces.into_iter().for_each(|piece| extend(&mut paths, piece));
    }
    paths
}

pub fn parametric(arena: &Arena, coordinates: [Id; 2], range: Extent) -> Vec<Vec<Place>> {
    let time = |index: usize| range.at(index as f64 / PARAMETRIC_SAMPLES as f64);
    let point = |index: usize| {
        let at = coordinates.map(|id| float_at(arena, id, |_| time(index)));
        if at[0].is_nan() { [f64::NAN; 2] } else { at }
    };
    let (mut paths, mut from) = (Vec::new(), point(0));
    for index in (1..=PARAMETRIC_SAMPLES).take_while(|_| !arena.meter.is_cancelled()) {
        let (stretch, to) = (Interval::between(time(index - 1), time(index)), point(index));
        let is_whole =
            |&id: &Id| bounds_over(arena, id, |_| stretch).is_some_and(|own| !own.is_broken);
        extend(&mut paths, Piece { ends: [from, to], is_whole: coordinates.iter().all(is_whole) });
        from = to;
    }
    paths
}

/// The line through two points, from well before a viewport to well after it.
pub fn straight([from, to]: [Place; 2], viewport: Viewport) -> Vec<Place> {
    let extents = viewport.extents();
    let share = |axis: usize| ((to[axis] - from[axis]) / extents[axis].width()).abs();
    let away = |axis: usize| extents[axis].fraction(from[axis]).abs();
    let reach = (2.0 + away(0).max(away(1))) / share(0).max(share(1));
    let end = |sign: f64| [0, 1].map(|axis| from[axis] + sign * reach * (to[axis] - from[axis]));
    vec![end(-1.0), end(1.0)]
}
