//! A plot on a page: a grid with its numbers, the curves, their marked points, and the legend.

use super::{LETTER, Sheet};
use crate::language::notation::Prose;
use crate::output::render::Renderer;
use crate::picture::{Anchor, Canvas, Line, Pen, Place, Plot, Room, Scene, Sign, ticks};

/// With its numbers, this fits the text of LaTeX's `article`.
const WIDTH: f64 = 270.0;
const HEIGHTS: [f64; 2] = [190.0, 100.0];
const TICK: f64 = 3.0;

/// The grid, the lines through 0, and the numbers. Gives the width of those on the left.
fn frame(scene: &mut Scene, canvas: &Canvas, counts_in_pi: bool) -> f64 {
    let ([width, height], viewport) = (canvas.size, canvas.viewport);
    let (mut widest, mut free_from) = (0f64, f64::NEG_INFINITY);
    for tick in ticks(viewport.across, 7, counts_in_pi.then_some("π")) {
        let (at, half) =
            (canvas.dot([tick.at, 0.0])[0], LETTER[0] * (tick.label.len() + 1) as f64 / 2.0);
        scene
            .line(if tick.at == 0.0 { Pen::Ink } else { Pen::Faint }, &[[at, -TICK], [at, height]]);
        if at - half > free_from {
            scene.label(Pen::Ink, Anchor::Middle, [at, -TICK - LETTER[1] / 2.0], tick.label.into());
            free_from = at + half;
        }
    }
    for tick in ticks(viewport.heights, (height / 36.0) as usize, None) {
        let at = canvas.dot([0.0, tick.at])[1];
        widest = widest.max(LETTER[0] * (tick.label.len() + 1) as f64);
        scene.line(if tick.at == 0.0 { Pen::Ink } else { Pen::Faint }, &[[-TICK, at], [width, at]]);
        scene.label(Pen::Ink, Anchor::End, [-TICK - 2.0, at], tick.label.into());
    }
    scene.lines.sort_by_key(|line| line.pen == Pen::Ink);
    scene.line(Pen::Ink, &[[0.0, 0.0], [width, 0.0], [width, height], [0.0, height], [0.0, 0.0]]);
    widest + TICK
}

/// The places around a mark for its words, the usual one first.
fn beside(at: Place, sign: Sign, [width, height]: [f64; 2]) -> Vec<Place> {
    let first = if sign == Sign::Min { -1.0 } else { 1.0 };
    let sides = [0.0, 1.0, -1.0].into_iter().flat_map(|right| [[right, first], [right, -first]]);
    let place = |[right, up]: [f64; 2], gap: f64| {
        [at[0] + right * (width / 2.0 + gap), at[1] + up * (height / 2.0 + gap)]
    };
    let sides: Vec<[f64; 2]> = sides.chain([[1.0, 0.0], [-1.0, 0.0]]).collect();
    [4.0, 10.0, 18.0, 28.0]
        .into_iter()
        .flat_map(|gap| sides.iter().map(move |&side| place(side, gap)))
        .collect()
}

impl Renderer<'_> {
    /// Writes each mark's coordinates where they cover no curve and no other words.
    fn name_marks(&self, scene: &mut Scene, canvas: &Canvas) {
        let mut room = Room::around(canvas, &scene.marks);
        let size_of = |words: &Prose| [self.extent_of(words) + 2.0, LETTER[1]];
        for label in &scene.labels {
            room.reserve(label.at, size_of(&label.words));
        }
        let inked: Vec<Place> = scene.lines.iter().flat_map(|line| line.along(2.0)).collect();
        for mark in scene.marks.clone().into_iter().filter(|mark| !mark.words.is_empty()) {
            let size = size_of(&mark.words);
            let is_clear =
                |&at: &Place| !inked.iter().any(|&dot| Room::area(at, size).contains(dot));
            if let Some(at) =
                room.take(size, beside(mark.at, mark.sign, size).into_iter().filter(is_clear))
            {
                scene.label(Pen::Ink, Anchor::Middle, at, mark.words);
            }
        }
    }

    /// One entry to a line, downwards from 0. Gives the width and the height that they take.
    fn paper_legend(&self, scene: &mut Scene, plot: &Plot) -> [f64; 2] {
        const SAMPLE: f64 = 24.0;
        const PITCH: f64 = 1.4 * LETTER[1];
        let curves = plot.panels().flat_map(|panel| &panel.curves);
        let entries =
            curves.map(|curve| (Some(curve.pen), &curve.words)).chain([(None, &plot.outside)]);
        let (mut width, mut depth) = (0f64, 0.0);
        for (pen, words) in entries.filter(|entry| !entry.1.is_empty()) {
            let pitch = PITCH.max(self.height_of(words));
            let middle = -depth - pitch / 2.0;
            scene
                .lines
                .extend(pen.map(|pen| Line { points: vec![[0.0, middle], [SAMPLE, middle]], pen }));
            let start = if pen.is_some() { SAMPLE + LETTER[0] } else { 0.0 };
            scene.label(Pen::Ink, Anchor::Start, [start, middle], words.clone());
            (width, depth) = (width.max(start + self.extent_of(words)), depth + pitch);
        }
        [width, depth]
    }

    pub(super) fn plot_sheet(&self, plot: &Plot) -> Sheet {
        let (mut all, mut top, mut left) = (Scene::default(), -LETTER[1], 0f64);
        let name = |var| Prose::default().maths(var);
        let (across, up) = plot.axes;
        let mut right = WIDTH + 2.0 * LETTER[0] + self.extent_of(&name(across));
        for (panel, height) in plot.panels().zip(HEIGHTS) {
            let size = [WIDTH, height];
            let mut viewport = panel.viewport_at(size);
            if !panel.marks.is_empty() && !panel.keeps_shape {
                // The words of a highest or lowest point need room beyond it.
                viewport.heights = viewport.heights.padded(viewport.heights.width() / 14.0);
            }
            let canvas = Canvas { viewport, size, grain: 0.6, letter: LETTER };
            let (mut scene, mut curves) = (Scene::default(), panel.scene(self.arena, &canvas));
            left = left.max(frame(&mut scene, &canvas, panel.counts_in_pi));
            self.name_marks(&mut curves, &canvas);
            scene.add(curves, [0.0; 2]);
            scene.label(
                Pen::Ink,
                Anchor::Start,
                [WIDTH + LETTER[0], LETTER[1] / 3.0],
                name(across),
            );
            all.add(scene, [0.0, top - height]);
            top -= height + 2.0 * LETTER[1];
        }
        up.into_iter()
            .for_each(|up| all.label(Pen::Ink, Anchor::Start, [0.0, -LETTER[1] / 2.2], name(up)));
        let mut legend = Scene::default();
        let [width, depth] = self.paper_legend(&mut legend, plot);
        all.add(legend, [0.0, top + LETTER[1] / 3.0]);
        right = right.max(width);
        let (mut scene, height) = (Scene::default(), depth - top);
        scene.add(all, [left, height]);
        Sheet { scene, size: [left + right, height] }
    }
}
