//! Pictures for the page. A plot or a tree is laid out as one scene, measured in points, and SVG and
//! TikZ each write that scene.

mod plot;
mod svg;
mod tikz;
mod tree;

use super::answer::Answer;
use super::render::Renderer;
use crate::language::notation::Prose;
use crate::picture::{Pen, Plot, Scene, Sign};
use crate::questions::{Forest, Tree};

/// The most room that a character takes, and the distance between two lines of words.
const LETTER: [f64; 2] = [5.4, 13.0];
const MARGIN: f64 = 6.0;
/// An expression that is longer than this is cut.
const LONGEST_MATHS: usize = 70;

/// The colours of the curves, which stay apart in grey and for the colour-blind.
const COLOURS: [&str; 6] = ["0072B2", "D55E00", "009E73", "CC79A7", "5B3A9B", "B8860B"];
/// The lengths of their dashes and gaps.
const DASHES: [&[f64]; 6] =
    [&[], &[6.0, 2.5], &[2.5, 2.0], &[7.0, 2.0, 1.5, 2.0], &[1.2, 1.8], &[11.0, 3.0]];

fn colour(pen: Pen) -> &'static str {
    match pen {
        Pen::Curve(index) => COLOURS[usize::from(index) % COLOURS.len()],
        Pen::Guide => "666666",
        Pen::Faint => "DDDDDD",
        Pen::Ink => "222222",
    }
}

/// A pen's thickness and its dashes.
fn stroke_of(pen: Pen) -> (f64, &'static [f64]) {
    match pen {
        Pen::Curve(index) => (1.1, DASHES[usize::from(index) % DASHES.len()]),
        Pen::Guide => (0.6, &[3.0, 3.0]),
        Pen::Faint | Pen::Ink => (0.4, &[]),
    }
}

fn radius_of(sign: Sign) -> f64 {
    if matches!(sign, Sign::Cursor | Sign::Hole) { 2.4 } else { 1.7 }
}

#[derive(Clone, Debug)]
pub enum Drawing {
    Plot(Box<Plot>),
    Trees(Vec<Tree>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Svg,
    Tikz,
}

impl Format {
    /// The first line of every such file.
    pub fn opening(self) -> &'static str {
        match self {
            Format::Svg => "<!-- gradus picture -->",
            Format::Tikz => "% gradus picture: it needs \\usepackage{amsmath,tikz}",
        }
    }

    pub fn endings(self) -> &'static [&'static str] {
        match self {
            Format::Svg => &[".svg"],
            Format::Tikz => &[".tex", ".tikz"],
        }
    }
}

impl Drawing {
    fn of_forest(forest: &Forest) -> Option<Drawing> {
        let trees = if forest.trees.is_empty() {
            Vec::from_iter(forest.columns.clone())
        } else {
            forest.trees.clone()
        };
        (!trees.is_empty()).then_some(Drawing::Trees(trees))
    }

    /// The picture in an answer, if it has one.
    pub fn of(answer: &Answer) -> Option<Drawing> {
        match answer {
            Answer::Plot(plot) => Some(Drawing::Plot(plot.clone())),
            Answer::Explore(exploration) => Some(Drawing::Plot(exploration.plot().into())),
            Answer::Tree(forest) => Drawing::of_forest(forest),
            Answer::Found(report) => match &report.plot {
                Some(plot) => Some(Drawing::Plot(plot.clone().into())),
                None => Drawing::of_forest(&report.trees),
            },
            Answer::Explained { answer, .. } => Drawing::of(answer),
            _ => None,
        }
    }
}

/// A scene with its width and height.
struct Sheet {
    scene: Scene,
    size: [f64; 2],
}

impl Sheet {
    /// Sheets one under another, each in the middle.
    fn stacked(sheets: Vec<Sheet>, gap: f64) -> Sheet {
        let width = sheets.iter().map(|sheet| sheet.size[0]).fold(0.0, f64::max);
        let (mut scene, mut height) = (Scene::default(), 0.0);
        for sheet in sheets.into_iter().rev() {
            scene.add(sheet.scene, [(width - sheet.size[0]) / 2.0, height]);
            height += sheet.size[1] + gap;
        }
        Sheet { scene, size: [width, height - gap] }
    }
}

impl Renderer<'_> {
    /// The words as plain text, with a long expression cut.
    fn lettering(&self, words: &Prose) -> String {
        self.prose_within(words, LONGEST_MATHS).plain
    }

    /// Room that is enough for some words, in either format.
    fn extent_of(&self, words: &Prose) -> f64 {
        LETTER[0] * svg::typeset_length(&self.lettering(words))
    }

    pub fn drawn(&self, drawing: &Drawing, format: Format) -> String {
        let renderer = Renderer { view: Default::default(), ..*self };
        let sheet = match drawing {
            Drawing::Plot(plot) => renderer.plot_sheet(plot),
            Drawing::Trees(trees) => Sheet::stacked(
                trees.iter().map(|tree| renderer.tree_sheet(tree)).collect(),
                2.0 * LETTER[1],
            ),
        };
        let body = match format {
            Format::Svg => svg::written(&renderer, &sheet),
            Format::Tikz => tikz::written(&renderer, &sheet),
        };
        format!("{}\n{body}", format.opening())
    }
}
