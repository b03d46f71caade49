//! The dots that a curve passes through. Bounds say where a closer look could add a dot, so neither
//! a narrow spike nor a fast wave falls between samples.

use std::collections::VecDeque;
use std::ops::RangeInclusive;

use super::{Extent, Stroke};
use crate::algebra::eval::{bounds_over, float_at};
use crate::kernel::expr::{Arena, Id};
use crate::kernel::number::Interval;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dot {
    pub column: usize,
    /// From the top.
    pub row: usize,
}

/// A window, and how many dots it has each way. The outer dots stand on its edges.
#[derive(Clone, Copy, Debug)]
pub struct Grid {
    pub across: Extent,
    pub heights: Extent,
    pub columns: usize,
    pub rows: usize,
}

/// How many pieces of one column are looked at.
const PIECES_PER_COLUMN: usize = 96;
const PARAMETRIC_SAMPLES: usize = 4000;

impl Grid {
    /// The row of a height, which may be just off the grid.
    pub fn row(&self, height: f64) -> i64 {
        let last = (self.rows - 1) as f64;
        ((1.0 - self.heights.fraction(height)) * last).round().clamp(-1.0, last + 1.0) as i64
    }

    pub fn column(&self, place: f64) -> i64 {
        let last = (self.columns - 1) as f64;
        (self.across.fraction(place) * last).round().clamp(-1.0, last + 1.0) as i64
    }

    pub fn dot(&self, [across, up]: [f64; 2]) -> Option<Dot> {
        let column =
            usize::try_from(self.column(across)).ok().filter(|&column| column < self.columns)?;
        let row = usize::try_from(self.row(up)).ok().filter(|&row| row < self.rows)?;
        (!across.is_nan() && !up.is_nan()).then_some(Dot { column, row })
    }

    /// The rows on the grid between two heights.
    fn rows_between(&self, first: f64, second: f64) -> RangeInclusive<i64> {
        self.row(first.max(second)).max(0)..=self.row(first.min(second)).min(self.rows as i64 - 1)
    }

    /// What some dots in a run cover of one axis.
    fn span(extent: Extent, count: usize, dots: [usize; 2]) -> Interval {
        let edge =
            |dot: usize| extent.at(((dot as f64 - 0.5) / (count - 1) as f64).clamp(0.0, 1.0));
        Interval::between(edge(dots[0]), edge(dots[1]))
    }
}

fn graph_column(arena: &Arena, [id, within]: [Id; 2], grid: &Grid, column: usize) -> Vec<bool> {
    let height = |at: f64| {
        if within != id && float_at(arena, within, |_| at).is_nan() {
            f64::NAN
        } else {
            float_at(arena, id, |_| at)
        }
    };
    let mut is_drawn = vec![false; grid.rows];
    let mut waiting = VecDeque::from([Grid::span(grid.across, grid.columns, [column, column + 1])]);
    for _ in 0..PIECES_PER_COLUMN {
        let Some(piece) = waiting.pop_front() else { break };
        let (Some(bounds), Some(outer)) =
            (bounds_over(arena, id, |_| piece), bounds_over(arena, within, |_| piece))
        else {
            continue;
        };
        let possible = grid.rows_between(bounds.values.low, bounds.values.high);
        if possible.clone().all(|row| is_drawn[row as usize]) {
            continue;
        }
        let [first, middle, last] = [piece.low, piece.middle(), piece.high].map(height);
        let is_whole = !bounds.is_broken && !outer.is_broken;
        for [from, to] in
            if is_whole { [[first, middle], [middle, last]] } else { [[middle; 2]; 2] }
        {
            grid.rows_between(from, to)
                .filter(|_| !from.is_nan() && !to.is_nan())
                .for_each(|row| is_drawn[row as usize] = true);
        }
        waiting.extend([
            Interval::between(piece.low, piece.middle()),
            Interval::between(piece.middle(), piece.high),
        ]);
    }
    is_drawn
}

/// The dots within some columns and rows in which an expression changes sign, or else all that
/// bounds cannot rule out.
fn crossings(
    arena: &Arena,
    [zero, up]: [Id; 2],
    grid: &Grid,
    block: [[usize; 2]; 2],
    found: &mut [Vec<Dot>; 2],
) {
    let [across, heights] = [
        Grid::span(grid.across, grid.columns, block[0]),
        Grid::span(grid.heights, grid.rows, block[1]),
    ];
    let bounds = bounds_over(arena, zero, |var| if var == up { heights } else { across });
    let Some(bounds) =
        bounds.filter(|bound| !bound.values.is_positive() && !bound.values.is_negative())
    else {
        return;
    };
    let longer = usize::from(block[1][1] - block[1][0] > block[0][1] - block[0][0]);
    let [from, to] = block[longer];
    if to - from > 1 {
        for half in [[from, from.midpoint(to)], [from.midpoint(to), to]] {
            let mut part = block;
            part[longer] = half;
            crossings(arena, [zero, up], grid, part, found);
        }
    } else if bounds.values.is_bounded() {
        let value = |at: [f64; 2]| float_at(arena, zero, |var| at[usize::from(var == up)]);
        let cross = [
            [across.low, heights.middle()],
            [across.high, heights.middle()],
            [across.middle(), heights.low],
            [across.middle(), heights.high],
        ]
        .map(value);
        let changes =
            cross.iter().any(|&cros| cros <= 0.0) && cross.iter().any(|&cros| cros >= 0.0);
        found[usize::from(!changes)]
            .push(Dot { column: block[0][0], row: grid.rows - 1 - block[1][0] });
    }
}

pub fn parametric_points(
    arena: &Arena,
    coordinates: [Id; 2],
    range: Extent,
) -> impl Iterator<Item = [f64; 2]> {
    (0..=PARAMETRIC_SAMPLES).map(move |index| {
        coordinates
            .map(|id| float_at(arena, id, |_| range.at(index as f64 / PARAMETRIC_SAMPLES as f64)))
    })
}

/// The dots of a curve, as far as possible in their order along it.
pub fn trace(arena: &Arena, curve: Stroke, grid: &Grid) -> Vec<Dot> {
    let mut dots: Vec<Dot> = Vec::new();
    match curve {
        Stroke::Graph { id, within } => {
            for column in (0..grid.columns).take_while(|_| !arena.meter.is_cancelled()) {
                let is_drawn = graph_column(arena, [id, within], grid, column);
                let mut rows: Vec<usize> = (0..grid.rows).filter(|&row| is_drawn[row]).collect();
                if let (Some(last), Some(top), Some(bottom)) =
                    (dots.last(), rows.first(), rows.last())
                {
                    let (row, is_beside) = (last.row, last.column + 1 == column);
                    if row.abs_diff(*bottom) < row.abs_diff(*top) {
                        rows.reverse();
                    }
                    // Neighbouring columns share the height at their common edge.
                    if is_beside && rows.len() > 1 && rows[0] == row && rows.len() < grid.rows / 2 {
                        rows.remove(0);
                    }
                }
                dots.extend(rows.into_iter().map(|row| Dot { column, row }));
            }
        }
        Stroke::Equation { zero, up } => {
            let mut found = [Vec::new(), Vec::new()];
            crossings(arena, [zero, up], grid, [[0, grid.columns], [0, grid.rows]], &mut found);
            let [changing, touching] = found;
            dots = if changing.is_empty() { touching } else { changing };
        }
        Stroke::Parametric { coordinates, range } => {
            dots.extend(parametric_points(arena, coordinates, range).filter_map(|at| grid.dot(at)));
            dots.dedup();
        }
    }
    dots
}
