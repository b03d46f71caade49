//! Lines, marks and labels, in dots from the bottom left corner.

use super::{Extent, Place, Viewport};
use crate::language::notation::Prose;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pen {
    /// Each has a colour and dashes of its own.
    Curve(u8),
    /// An asymptote, or a line that leads the eye.
    Guide,
    /// A box, or a grid.
    Faint,
    Ink,
}

#[derive(Clone, Debug)]
pub struct Line {
    pub points: Vec<Place>,
    pub pen: Pen,
}

/// What a marked point is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sign {
    Max,
    Min,
    Inflection,
    Saddle,
    Hole,
    /// The point that is being moved.
    Cursor,
    Point,
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub at: Place,
    pub sign: Sign,
    /// Written beside it, on paper.
    pub words: Prose,
}

/// Which part of a label is at its place.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Anchor {
    Start,
    Middle,
    End,
}

#[derive(Clone, Debug)]
pub struct Label {
    pub at: Place,
    pub anchor: Anchor,
    pub words: Prose,
    pub pen: Pen,
}

#[derive(Clone, Debug, Default)]
pub struct Scene {
    /// Later ones are on top.
    pub lines: Vec<Line>,
    pub marks: Vec<Mark>,
    pub labels: Vec<Label>,
}

impl Scene {
    /// Adds another scene, moved by a distance.
    pub fn add(&mut self, mut other: Scene, [right, up]: Place) {
        let points = other.lines.iter_mut().flat_map(|line| &mut line.points);
        let marks = other.marks.iter_mut().map(|mark| &mut mark.at);
        for at in points.chain(marks).chain(other.labels.iter_mut().map(|label| &mut label.at)) {
            *at = [at[0] + right, at[1] + up];
        }
        self.lines.append(&mut other.lines);
        self.marks.append(&mut other.marks);
        self.labels.append(&mut other.labels);
    }

    pub fn line(&mut self, pen: Pen, points: &[Place]) {
        self.lines.push(Line { points: points.to_vec(), pen });
    }

    pub fn label(&mut self, pen: Pen, anchor: Anchor, at: Place, words: Prose) {
        self.labels.push(Label { at, anchor, words, pen });
    }
}

/// A viewport at a size.
#[derive(Clone, Copy, Debug)]
pub struct Canvas {
    pub viewport: Viewport,
    pub size: [f64; 2],
    /// The least distance that can be seen.
    pub grain: f64,
    /// The room that one character takes.
    pub letter: [f64; 2],
}

impl Canvas {
    pub fn dot(&self, at: Place) -> Place {
        // Far enough to keep a line's direction, and near enough to compute with.
        const FARTHEST: f64 = 1e7;
        let extents = self.viewport.extents();
        [0, 1].map(|axis| {
            extents[axis].fraction(at[axis]).clamp(-FARTHEST, FARTHEST) * self.size[axis]
        })
    }

    pub fn holds(&self, dot: Place) -> bool {
        (0..2).all(|axis| (-0.5..=self.size[axis] + 0.5).contains(&dot[axis]))
    }

    /// The part of a segment that is on the canvas.
    fn clipped(&self, from: Place, to: Place) -> Option<[Place; 2]> {
        // A curve that runs along the edge is kept.
        const SLACK: f64 = 1e-3;
        let (mut enters, mut leaves) = (0f64, 1f64);
        for axis in 0..2 {
            let run = to[axis] - from[axis];
            let edges = Extent { low: 0.0, high: self.size[axis] }.padded(SLACK);
            if run != 0.0 {
                let [first, second] = [edges.low, edges.high].map(|edge| (edge - from[axis]) / run);
                (enters, leaves) = (enters.max(first.min(second)), leaves.min(first.max(second)));
            } else if !edges.contains(from[axis]) {
                return None;
            }
        }
        let along = |share: f64| match share {
            1.0 => to,
            _ => [0, 1].map(|axis| from[axis] + share * (to[axis] - from[axis])),
        };
        (enters <= leaves).then(|| [along(enters), along(leaves)])
    }

    /// The visible runs of a path through the viewport, in dots.
    pub fn runs(&self, path: &[Place]) -> Vec<Vec<Place>> {
        let mut dots: Vec<Place> = path.iter().map(|&at| self.dot(at)).collect();
        if let [only] = dots[..] {
            dots.push(only);
        }
        let mut runs: Vec<Vec<Place>> = Vec::new();
        let is_known = |pair: &&[Place]| !pair.as_flattened().iter().any(|own| own.is_nan());
        for pair in dots.windows(2).filter(is_known) {
            let Some([from, to]) = self.clipped(pair[0], pair[1]) else { continue };
            match runs.last_mut().filter(|run| run.last() == Some(&from)) {
                Some(run) => run.push(to),
                None => runs.push(vec![from, to]),
            }
        }
        runs.iter().map(|run| thinned(run, self.grain / 6.0)).collect()
    }
}

/// A line without the points that lie within a tolerance of the rest of it.
fn thinned(points: &[Place], tolerance: f64) -> Vec<Place> {
    let (mut kept, mut waiting) = (vec![points[0]], vec![[0, points.len() - 1]]);
    while let Some([first, last]) = waiting.pop() {
        let gap = |index: usize| distance(points[index], [points[first], points[last]]);
        let farthest = (first + 1..last).map(|index| (gap(index), index));
        match farthest.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|far| far.0 > tolerance) {
            Some((_, index)) => waiting.extend([[index, last], [first, index]]),
            None => kept.push(points[last]),
        }
    }
    kept
}

/// From a point to a segment.
fn distance(point: Place, [from, to]: [Place; 2]) -> f64 {
    let [run, offset] = [to, point].map(|end| [end[0] - from[0], end[1] - from[1]]);
    let length = (run[0] * run[0] + run[1] * run[1]).max(f64::MIN_POSITIVE);
    let share = ((offset[0] * run[0] + offset[1] * run[1]) / length).clamp(0.0, 1.0);
    let [across, up] = [0, 1].map(|axis| offset[axis] - share * run[axis]);
    (across * across + up * up).sqrt()
}

impl Line {
    /// Points along it, at most a step apart.
    pub fn along(&self, step: f64) -> impl Iterator<Item = Place> {
        let between = move |pair: &[Place]| {
            let (from, run) = (pair[0], [0, 1].map(|axis| pair[1][axis] - pair[0][axis]));
            let count = (run[0].abs().max(run[1].abs()) / step).ceil().max(1.0);
            (1..=count as usize)
                .map(move |index| [0, 1].map(|axis| from[axis] + run[axis] * index as f64 / count))
        };
        self.points.first().copied().into_iter().chain(self.points.windows(2).flat_map(between))
    }
}

/// Where on a canvas a label can still go.
pub struct Room {
    size: [f64; 2],
    taken: Vec<Viewport>,
}

impl Room {
    /// All of a canvas but its marks.
    pub fn around(canvas: &Canvas, marks: &[Mark]) -> Room {
        let taken =
            marks.iter().map(|mark| Room::area(mark.at, canvas.letter.map(|own| own / 2.0)));
        Room { size: canvas.size, taken: taken.collect() }
    }

    pub fn area(centre: Place, size: [f64; 2]) -> Viewport {
        let extent = |axis: usize| Extent { low: centre[axis], high: centre[axis] };
        Viewport::of([0, 1].map(|axis| extent(axis).padded(size[axis] / 2.0)))
    }

    /// Takes the first of some places at which a label is whole and covers no other.
    pub fn take(
        &mut self,
        size: [f64; 2],
        mut places: impl Iterator<Item = Place>,
    ) -> Option<Place> {
        let is_free = |&centre: &Place| {
            let own = Room::area(centre, size).extents();
            let meets = |other: &Viewport| {
                own.iter().zip(other.extents()).all(|(a, b)| a.low < b.high && b.low < a.high)
            };
            own.iter().zip(self.size).all(|(extent, end)| extent.low >= 0.0 && extent.high <= end)
                && !self.taken.iter().any(meets)
        };
        let centre = places.find(is_free)?;
        self.reserve(centre, size);
        Some(centre)
    }

    pub fn reserve(&mut self, centre: Place, size: [f64; 2]) {
        self.taken.push(Room::area(centre, size));
    }
}
