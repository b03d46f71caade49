//! A scene in Braille dots, two across and four down in each character, or in plain characters.

use super::{Renderer, Text, View};
use crate::language::notation::{Role, Sink};
use crate::picture::{Canvas, Pen, Place, Scene, Sign, Viewport};

const CHARACTERS: [char; 6] = ['*', 'o', '#', 'x', '%', '&'];
/// Which dots along each curve are drawn, so that curves differ without colour too.
const DASHES: [u8; 6] =
    [0b1111_1111, 0b0101_0101, 0b0011_0011, 0b0000_1111, 0b0001_0001, 0b0011_1111];
const DOT_BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

#[derive(Clone, Copy, Default)]
enum Cell {
    #[default]
    Empty,
    Dots {
        bits: u8,
        curve: u8,
    },
    Letter(char, Role),
}

fn braille(bits: u8) -> char {
    char::from_u32(0x2800 + u32::from(bits)).unwrap_or(' ')
}

/// The character of a mark, and its meaning if the legend gives one.
pub fn sign_glyph(sign: Sign, view: View) -> (char, Option<&'static str>) {
    match sign {
        Sign::Max => ('M', Some("max")),
        Sign::Min => ('m', Some("min")),
        Sign::Inflection => ('i', Some("inflection")),
        Sign::Saddle => ('S', Some("saddle")),
        Sign::Hole => ('o', Some("hole")),
        Sign::Cursor => (view.glyph('●', '@'), None),
        Sign::Point => (view.glyph('•', '+'), None),
    }
}

fn dashes(curve: u8, view: View) -> u8 {
    if view.colour || view.ascii { u8::MAX } else { DASHES[usize::from(curve) % DASHES.len()] }
}

fn curve_glyph(curve: u8, bits: u8, view: View) -> char {
    view.glyph(braille(bits), CHARACTERS[usize::from(curve) % CHARACTERS.len()])
}

/// A short piece of a curve, for the legend.
pub fn swatch(curve: u8, view: View) -> String {
    let bits = |cell: usize| {
        let drawn = (0..2).filter(|side| dashes(curve, view) >> (2 * cell + side) & 1 == 1);
        drawn.map(|side| DOT_BITS[1][side]).sum()
    };
    (0..4).map(|cell| curve_glyph(curve, bits(cell), view)).collect()
}

/// Rows of characters that show a viewport. Its outer dots stand on the viewport's edges.
pub struct Raster {
    pub canvas: Canvas,
    cells: Vec<Vec<Cell>>,
    view: View,
}

impl Raster {
    pub fn size(columns: usize, rows: usize) -> [f64; 2] {
        [(2 * columns - 1) as f64, (4 * rows - 1) as f64]
    }

    pub fn new(viewport: Viewport, columns: usize, rows: usize, view: View) -> Raster {
        let canvas =
            Canvas { viewport, size: Raster::size(columns, rows), grain: 1.0, letter: [2.0, 4.0] };
        Raster { canvas, cells: vec![vec![Cell::Empty; columns]; rows], view }
    }

    /// A dot's column, and its row from the top.
    fn pixel(&self, [across, up]: Place) -> [usize; 2] {
        let [width, height] = self.canvas.size;
        [
            across.round().clamp(0.0, width) as usize,
            (height - up).round().clamp(0.0, height) as usize,
        ]
    }

    /// The column and the row of the character in which a dot is.
    pub fn cell_of(&self, dot: Place) -> [usize; 2] {
        let [column, row] = self.pixel(dot);
        [column / 2, row / 4]
    }

    fn put(&mut self, [column, row]: [usize; 2], letter: char, role: Role) {
        if let Some(cell) = self.cells[row].get_mut(column) {
            *cell = Cell::Letter(letter, role);
        }
    }

    /// The lines through 0, which everything else covers.
    pub fn draw_axes(&mut self) {
        let Viewport { across, heights } = self.canvas.viewport;
        let [column, row] = self.cell_of(self.canvas.dot([0.0; 2]));
        let [has_upright, has_level] = [across, heights].map(|own| own.low < 0.0 && own.high > 0.0);
        if has_level {
            self.cells[row].fill(Cell::Letter(self.view.glyph('─', '-'), Role::Faint));
        }
        for place in (0..self.cells.len()).filter(|_| has_upright) {
            let [crossed, plain] = self.view.glyph(['┼', '│'], ['+', '|']);
            self.put(
                [column, place],
                if has_level && place == row { crossed } else { plain },
                Role::Faint,
            );
        }
    }

    pub fn draw(&mut self, scene: &Scene, renderer: &Renderer) {
        let view = self.view;
        for line in &scene.lines {
            let mut pixels: Vec<[usize; 2]> = line.along(0.5).map(|dot| self.pixel(dot)).collect();
            pixels.dedup();
            for (index, [column, row]) in without_corners(pixels).into_iter().enumerate() {
                let cell = &mut self.cells[row / 4][column / 2];
                let known = if let Cell::Dots { bits, .. } = *cell { bits } else { 0 };
                match line.pen {
                    Pen::Curve(curve) if dashes(curve, view) >> (index % 8) & 1 == 0 => {}
                    Pen::Curve(curve) => {
                        *cell = Cell::Dots { bits: known | DOT_BITS[row % 4][column % 2], curve }
                    }
                    _ => *cell = Cell::Letter(view.glyph('┊', ':'), Role::Faint),
                }
            }
        }
        for label in &scene.labels {
            let (text, [column, row]) =
                (renderer.prose(&label.words).plain, self.cell_of(label.at));
            let start = column.saturating_sub(text.chars().count() / 2);
            (start..)
                .zip(text.chars())
                .for_each(|(at, letter)| self.put([at, row], letter, Role::Plain));
        }
        for mark in &scene.marks {
            self.put(self.cell_of(mark.at), sign_glyph(mark.sign, view).0, Role::Focus);
        }
    }

    pub fn rows(&self) -> impl Iterator<Item = Text> {
        self.cells.iter().map(|cells| {
            let mut line = Text::default();
            for &cell in cells {
                let (glyph, role) = match cell {
                    Cell::Empty => (' ', Role::Plain),
                    Cell::Dots { bits, curve } => {
                        (curve_glyph(curve, bits, self.view), Role::Curve(curve))
                    }
                    Cell::Letter(letter, role) => (letter, role),
                };
                line.put(role, glyph.encode_utf8(&mut [0; 4]));
            }
            line
        })
    }
}

/// A path of dots without those that only fill the corner between two diagonal neighbours.
fn without_corners(pixels: Vec<[usize; 2]>) -> Vec<[usize; 2]> {
    let mut kept: Vec<[usize; 2]> = Vec::with_capacity(pixels.len());
    for pixel in pixels {
        if let [.., before, _] = kept[..]
            && (0..2).all(|axis| before[axis].abs_diff(pixel[axis]) == 1)
        {
            kept.pop();
        }
        kept.push(pixel);
    }
    kept
}
