//! The paths along which a function of two variables keeps a height. Bounds rule out blocks of the
//! canvas, and in the cells that are left a path joins the edges on which the height is passed.

use rustc_hash::FxHashMap;

use super::{Canvas, Place};
use crate::algebra::eval::{Bounds, bounds_over, float_at};
use crate::kernel::expr::{Arena, Id};
use crate::kernel::number::Interval;

/// A cell's side, in corners. A cell that may hide a cusp or a small loop is split down to 1.
const CELL: u32 = 8;

type Corner = [u32; 2];
/// Its lower corner first.
type Edge = [Corner; 2];

/// What has been found of one height.
#[derive(Default)]
struct Found {
    segments: Vec<[Edge; 2]>,
    crossings: FxHashMap<Edge, Place>,
    /// The smallest cells that bounds cannot rule out, though the height is not passed in them.
    touched: Vec<Place>,
}

struct Tracer<'a> {
    arena: &'a Arena,
    id: Id,
    up: Id,
    heights: &'a [f64],
    canvas: &'a Canvas,
    last: Corner,
    values: FxHashMap<Corner, f64>,
    found: Vec<Found>,
    /// How many more cells may be split.
    closer_looks: usize,
}

impl Tracer<'_> {
    fn place(&self, corner: Corner) -> Place {
        let extents = self.canvas.viewport.extents();
        [0, 1].map(|axis| extents[axis].at(f64::from(corner[axis]) / f64::from(self.last[axis])))
    }

    fn value_at(&self, at: Place) -> f64 {
        float_at(self.arena, self.id, |var| at[usize::from(var == self.up)])
    }

    fn value(&mut self, corner: Corner) -> f64 {
        let known = self.values.get(&corner).copied();
        known.unwrap_or_else(|| {
            let value = self.value_at(self.place(corner));
            self.values.insert(corner, value);
            value
        })
    }

    /// Where a height is passed on an edge. A pole or a jump passes it without meeting it.
    fn crossing(&mut self, edge: Edge, height: f64, is_broken: bool) -> Option<Place> {
        let [first, second] = edge.map(|corner| self.value(corner) - height);
        if first.is_nan() || second.is_nan() || (first > 0.0) == (second > 0.0) {
            return None;
        }
        let [mut from, mut to] = edge.map(|corner| self.place(corner));
        let along = |from: Place, to: Place, share: f64| {
            [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis]))
        };
        if !is_broken {
            return Some(along(from, to, first / (first - second))).filter(|at| !at[0].is_nan());
        }
        for _ in 0..7 {
            let middle = along(from, to, 0.5);
            let is_like_first = (self.value_at(middle) > height) == (first > 0.0);
            *(if is_like_first { &mut from } else { &mut to }) = middle;
        }
        let step = (self.value_at(from) - self.value_at(to)).abs();
        (step < (first - second).abs() / 4.0).then_some(from)
    }

    /// Joins the edges of a cell on which one height is passed. Says whether there were any.
    fn join(&mut self, [low, high]: [Corner; 2], level: usize, is_broken: bool) -> bool {
        let (height, [right, top]) = (self.heights[level], [[high[0], low[1]], [low[0], high[1]]]);
        let mut passed = Vec::new();
        for edge in [[low, right], [right, high], [top, high], [low, top]] {
            if let Some(at) = self.crossing(edge, height, is_broken) {
                self.found[level].crossings.insert(edge, at);
                passed.push(edge);
            }
        }
        // At a saddle, the middle tells which corners are cut off.
        if passed.len() == 4 {
            let [from, to] = [low, high].map(|corner| self.place(corner));
            let middle = self.value_at([0, 1].map(|axis| from[axis].midpoint(to[axis])));
            if (middle > height) != (self.value(low) > height) {
                passed.rotate_left(1);
            }
        }
        self.found[level].segments.extend(passed.chunks_exact(2).map(|pair| [pair[0], pair[1]]));
        passed.len() > 1
    }

    fn search(&mut self, block @ [low, high]: [Corner; 2]) {
        let [from, to] = block.map(|corner| self.place(corner));
        let stretch = |axis: usize| Interval::between(from[axis], to[axis]);
        let bounds = bounds_over(self.arena, self.id, |var| stretch(usize::from(var == self.up)));
        let Some(Bounds { values, is_broken }) = bounds else { return };
        let heights = self.heights;
        let possible = (0..heights.len())
            .filter(|&level| (values.low..=values.high).contains(&heights[level]));
        if possible.clone().next().is_none() || self.arena.meter.is_cancelled() {
            return;
        }
        let longer = usize::from(high[1] - low[1] > high[0] - low[0]);
        let side = high[longer] - low[longer];
        if side <= CELL && high[0] - low[0] == high[1] - low[1] {
            let joined = possible.filter(|&level| self.join(block, level, is_broken)).count();
            if joined > 0 || heights.len() > 1 {
                return;
            } else if side == 1 || self.closer_looks == 0 {
                return self.found[0].touched.extend(Some(from).filter(|_| !is_broken));
            }
            self.closer_looks -= 1;
        }
        let unit = if side > CELL { CELL } else { 1 };
        let (mut first, mut second) = (block, block);
        let cut = low[longer] + side / unit / 2 * unit;
        (first[1][longer], second[0][longer]) = (cut, cut);
        self.search(first);
        self.search(second);
    }
}

impl Found {
    /// The segments, end to end where they share an edge.
    fn paths(&self) -> Vec<Vec<Place>> {
        if self.segments.is_empty() {
            return self.touched.iter().map(|&at| vec![at]).collect();
        }
        let mut neighbours: FxHashMap<Edge, Vec<Edge>> = FxHashMap::default();
        for &[first, second] in &self.segments {
            neighbours.entry(first).or_default().push(second);
            neighbours.entry(second).or_default().push(first);
        }
        let mut follow = |path: &mut Vec<Edge>| {
            while let Some(&end) = path.last()
                && let Some(next) = neighbours.get_mut(&end).and_then(Vec::pop)
            {
                neighbours.entry(next).or_default().retain(|&edge| edge != end);
                path.push(next);
            }
        };
        let path_from = |segment: &[Edge; 2]| {
            let mut path = vec![segment[0]];
            follow(&mut path);
            path.reverse();
            follow(&mut path);
            (path.len() > 1).then(|| path.iter().map(|edge| self.crossings[edge]).collect())
        };
        self.segments.iter().filter_map(path_from).collect()
    }
}

/// The paths of each height.
pub fn trace(
    arena: &Arena,
    [id, up]: [Id; 2],
    heights: &[f64],
    canvas: &Canvas,
) -> Vec<Vec<Vec<Place>>> {
    let side = canvas.grain * if heights.len() > 1 { 3.0 } else { 2.0 };
    let last = canvas.size.map(|size| (size / side).ceil().max(1.0) as u32 * CELL);
    let mut tracer = Tracer {
        arena,
        id,
        up,
        heights,
        canvas,
        last,
        values: FxHashMap::default(),
        found: heights.iter().map(|_| Found::default()).collect(),
        closer_looks: 4 * (last[0] + last[1]) as usize,
    };
    tracer.search([[0, 0], last]);
    tracer.found.iter().map(Found::paths).collect()
}
