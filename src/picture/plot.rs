//! Curves in a viewport, and the scene that they make on a canvas.

use rustc_hash::FxHashMap;

use super::contours::round_levels;
use super::scene::{Anchor, Canvas, Line, Mark, Pen, Room, Scene};
use super::{Extent, Place, Viewport, levels, trace};
use crate::kernel::expr::{Arena, Id};
use crate::language::notation::Prose;

/// One height of a function of two variables.
#[derive(Clone, Debug)]
pub struct Level {
    pub height: f64,
    /// What is written on its curves.
    pub label: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Stroke {
    /// It is drawn only where `within` has a value too, as a derivative is, and only `over` a stretch.
    Graph {
        id: Id,
        within: Id,
        over: Option<Extent>,
    },
    /// Where a function of two variables has some heights. `up` is its second variable.
    Levels {
        id: Id,
        up: Id,
        levels: Vec<Level>,
    },
    /// The same at round heights that suit the canvas.
    Contours {
        id: Id,
        up: Id,
    },
    Parametric {
        coordinates: [Id; 2],
        range: Extent,
    },
    Path(Vec<Place>),
    /// The whole line through two points.
    Straight([Place; 2]),
    Arrow([Place; 2]),
}

impl Stroke {
    pub fn graph(id: Id) -> Stroke {
        Stroke::Graph { id, within: id, over: None }
    }

    /// The points at which an expression is 0.
    pub fn equation(zero: Id, up: Id) -> Stroke {
        Stroke::Levels { id: zero, up, levels: vec![Level { height: 0.0, label: None }] }
    }
}

#[derive(Clone, Debug)]
pub struct Curve {
    pub stroke: Stroke,
    pub pen: Pen,
    /// Its entry in the legend, if it has one.
    pub words: Prose,
}

impl Curve {
    pub fn new(stroke: Stroke, pen: Pen, words: Prose) -> Curve {
        Curve { stroke, pen, words }
    }
}

#[derive(Clone, Debug)]
pub struct Plot {
    /// Earlier ones are on top.
    pub curves: Vec<Curve>,
    pub viewport: Viewport,
    /// The viewport may be widened to give both axes one scale.
    pub keeps_shape: bool,
    pub counts_in_pi: bool,
    /// The variable that runs across, and the one that runs up if it has a name.
    pub axes: (Id, Option<Id>),
    pub marks: Vec<Mark>,
    /// What is known to be outside the viewport.
    pub outside: Prose,
    /// A second panel, over the same stretch.
    pub below: Option<Box<Plot>>,
}

/// The two short lines that make the head of an arrow, in dots.
fn arrowhead([tail, tip]: [Place; 2], size: f64) -> Vec<Place> {
    let back = (tail[1] - tip[1]).atan2(tail[0] - tip[0]);
    let barb =
        |turn: f64| [tip[0] + size * (back + turn).cos(), tip[1] + size * (back + turn).sin()];
    vec![barb(0.5), tip, barb(-0.5)]
}

/// Which level passes through each character's room, or nothing if several do.
struct Owners {
    letter: [f64; 2],
    cells: FxHashMap<[i64; 2], Option<usize>>,
}

impl Owners {
    fn of(levels: &[Vec<Line>], letter: [f64; 2]) -> Owners {
        let mut owners = Owners { letter, cells: FxHashMap::default() };
        for (level, lines) in levels.iter().enumerate() {
            for dot in lines.iter().flat_map(|line| line.along(letter[0] / 2.0)) {
                let owner = owners.cells.entry(owners.cell(dot)).or_insert(Some(level));
                *owner = owner.filter(|&own| own == level);
            }
        }
        owners
    }

    fn cell(&self, dot: Place) -> [i64; 2] {
        [0, 1].map(|axis| (dot[axis] / self.letter[axis]).floor() as i64)
    }

    /// Whether a label of some length there would cover no other level.
    fn is_alone(&self, level: usize, dot: Place, length: usize) -> bool {
        let ([column, row], reach) = (self.cell(dot), length as i64 / 2 + 1);
        (column - reach..=column + reach)
            .all(|at| self.cells.get(&[at, row]).is_none_or(|&own| own == Some(level)))
    }
}

/// Writes each level on the longest of its lines, away from the other levels where it can.
fn label_levels(
    scene: &mut Scene,
    room: &mut Room,
    canvas: &Canvas,
    levels: &[Level],
    lines: &[Vec<Line>],
) {
    const MOST_TIMES: usize = 2;
    let owners = Owners::of(lines, canvas.letter);
    for (level, (own, lines)) in levels.iter().zip(lines).enumerate() {
        let Some(text) = &own.label else { continue };
        let size = [(text.len() + 2) as f64 * canvas.letter[0], canvas.letter[1] * 1.01];
        let mut walks: Vec<Vec<Place>> =
            lines.iter().map(|line| line.along(canvas.letter[0]).collect()).collect();
        walks.sort_by_key(|walk| std::cmp::Reverse(walk.len()));
        for (rank, walk) in
            walks.iter().filter(|walk| walk.len() > text.len()).take(MOST_TIMES).enumerate()
        {
            let (before, after) = walk.split_at(walk.len() / 3);
            let places = after.iter().chain(before.iter().rev()).copied();
            let clear = places.clone().filter(|&at| owners.is_alone(level, at, text.len()));
            if let Some(at) = room.take(size, clear.chain(places.filter(|_| rank == 0))) {
                scene.label(lines[0].pen, Anchor::Middle, at, text.as_str().into());
            }
        }
    }
}

impl Plot {
    pub fn new(var: Id, curves: Vec<Curve>, viewport: Viewport) -> Plot {
        Plot {
            curves,
            viewport,
            keeps_shape: false,
            counts_in_pi: false,
            axes: (var, None),
            marks: Vec::new(),
            outside: Prose::default(),
            below: None,
        }
    }

    /// What is shown at a size.
    pub fn viewport_at(&self, size: [f64; 2]) -> Viewport {
        if self.keeps_shape { self.viewport.squared(size) } else { self.viewport }
    }

    /// This panel and the one below it.
    pub fn panels(&self) -> impl Iterator<Item = &Plot> {
        [self].into_iter().chain(self.below.as_deref())
    }

    pub fn scene(&self, arena: &Arena, canvas: &Canvas) -> Scene {
        let mut scene = Scene::default();
        let marks = self.marks.iter().map(|mark| Mark { at: canvas.dot(mark.at), ..mark.clone() });
        scene.marks.extend(marks.filter(|mark| canvas.holds(mark.at)));
        let mut room = Room::around(canvas, &scene.marks);
        for &Curve { ref stroke, pen, .. } in self.curves.iter().rev() {
            let lines = |paths: &[Vec<Place>]| -> Vec<Line> {
                let runs = paths.iter().flat_map(|path| canvas.runs(path));
                runs.map(|points| Line { points, pen }).collect()
            };
            let paths = match *stroke {
                Stroke::Graph { id, within, over } => {
                    trace::graph(arena, [id, within], over, canvas)
                }
                Stroke::Parametric { coordinates, range } => {
                    trace::parametric(arena, coordinates, range)
                }
                Stroke::Path(ref points) => vec![points.clone()],
                Stroke::Straight(points) => vec![trace::straight(points, canvas.viewport)],
                Stroke::Arrow(ends) => {
                    let head = arrowhead(ends.map(|end| canvas.dot(end)), 1.5 * canvas.letter[0]);
                    if head.iter().all(|&dot| canvas.holds(dot)) {
                        scene.line(pen, &head);
                    }
                    vec![ends.to_vec()]
                }
                Stroke::Levels { id, up, .. } | Stroke::Contours { id, up } => {
                    let levels = match stroke {
                        Stroke::Levels { levels, .. } => levels.clone(),
                        _ => round_levels(arena, [id, up], canvas),
                    };
                    let heights: Vec<f64> = levels.iter().map(|level| level.height).collect();
                    let traced = levels::trace(arena, [id, up], &heights, canvas);
                    let traced: Vec<Vec<Line>> = traced.iter().map(|paths| lines(paths)).collect();
                    label_levels(&mut scene, &mut room, canvas, &levels, &traced);
                    scene.lines.extend(traced.concat());
                    Vec::new()
                }
            };
            scene.lines.extend(lines(&paths));
        }
        scene
    }
}
