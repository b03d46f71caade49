//! Curves in Braille dots, two across and four down in each character, or in plain characters.

use super::{Renderer, Text, number};
use crate::notation::{Role, Sink};
use crate::numeric::{Bounds, Plot, Sample};

const MARKS: [char; 6] = ['*', 'o', '#', 'x', '@', '%'];
/// Which dots along each curve are drawn, so that curves differ without colour too.
const DASHES: [u8; 6] =
    [0b1111_1111, 0b0101_0101, 0b0011_0011, 0b0000_1111, 0b0001_0001, 0b0011_1111];
const DOT_BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    curve: u8,
}

fn braille(dots: u8) -> char {
    char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' ')
}

/// Round values, about `count` of them, within the bounds.
fn ticks(bounds: Bounds, count: usize) -> Vec<f64> {
    let rough = bounds.width() / count.max(1) as f64;
    let power = 10f64.powf(rough.log10().floor());
    let step = [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|&step| step >= 0.85 * rough)
        .unwrap_or(rough);
    let first = (bounds.low / step - 1e-9).ceil();
    (0..=2 * count)
        .map(|index| (first + index as f64) * step)
        .filter(|&tick| bounds.fraction(tick) <= 1.0 + 1e-9)
        .collect()
}

struct Canvas {
    cells: Vec<Vec<Cell>>,
    heights: Bounds,
    is_dashed: bool,
}

impl Canvas {
    /// The row of dots for a height, which may be just off the canvas.
    fn dot_row(&self, height: f64) -> i64 {
        let last = (4 * self.cells.len() - 1) as f64;
        ((1.0 - self.heights.fraction(height)) * last).round().clamp(-1.0, last + 1.0) as i64
    }

    fn row_of(&self, height: f64) -> usize {
        (self.dot_row(height).max(0) as usize / 4).min(self.cells.len() - 1)
    }

    fn draw(&mut self, curve: usize, samples: &[Sample]) {
        let mut drawn = 0;
        for (column, sample) in
            samples.iter().enumerate().filter(|(_, sample)| sample.height.is_finite())
        {
            let row = self.dot_row(sample.height);
            let from =
                if sample.is_joined { self.dot_row(samples[column - 1].height) } else { row };
            let length = (row - from).abs().max(1);
            for step in 1..=length {
                let (column, row) = (
                    if 2 * step <= length { column - 1 } else { column },
                    from + (row - from).signum() * step,
                );
                drawn += 1;
                let is_gap = self.is_dashed && DASHES[curve] >> (drawn % 8) & 1 == 0;
                if let Some(cells) = usize::try_from(row)
                    .ok()
                    .and_then(|row| self.cells.get_mut(row / 4))
                    .filter(|_| !is_gap)
                {
                    let cell = &mut cells[column / 2];
                    *cell = Cell {
                        dots: cell.dots | DOT_BITS[row as usize % 4][column % 2],
                        curve: curve as u8,
                    };
                }
            }
        }
    }
}

/// The column of characters in which a value on the horizontal axis falls.
fn column_of(across: Bounds, value: f64, columns: usize) -> usize {
    let dot = (across.fraction(value) * (2 * columns - 1) as f64).round() as usize;
    (dot / 2).min(columns - 1)
}

fn crosses_zero(bounds: Bounds) -> bool {
    bounds.low < 0.0 && bounds.high > 0.0
}

impl Renderer<'_> {
    pub fn plot(&self, plot: &Plot) -> Text {
        const WIDEST_LABEL: usize = 16;
        let view = self.view;
        let legend = self.legend(plot);
        let rows =
            view.screen.map_or(18, |(_, rows)| rows.saturating_sub(4 + legend.len()).clamp(6, 40));
        let sampled = |columns: usize| -> Vec<_> {
            let curves = 0..plot.curves.len();
            curves.map(|curve| plot.samples(self.arena, curve, 2 * columns)).collect()
        };
        let heights = Plot::heights(&sampled(160)).unwrap_or(Bounds { low: -1.0, high: 1.0 });
        let is_dashed = !view.colour && !view.ascii;
        let mut canvas = Canvas { cells: vec![Vec::new(); rows], heights, is_dashed };

        let mut labels = vec![String::new(); rows];
        for tick in ticks(heights, rows / 3) {
            labels[canvas.row_of(tick)] = number(tick, 10);
        }
        let margin = labels.iter().map(String::len).max().unwrap_or(0).min(WIDEST_LABEL) + 1;
        let columns = view.width().min(200).saturating_sub(margin + 2).max(4);
        canvas.cells.fill(vec![Cell::default(); columns]);
        // The first curve is drawn last, so that it is on top.
        for (curve, samples) in sampled(columns).iter().enumerate().rev() {
            canvas.draw(curve, samples);
        }

        let zero_row = crosses_zero(heights).then(|| canvas.row_of(0.0));
        let zero_column = crosses_zero(plot.across).then(|| column_of(plot.across, 0.0, columns));
        let lines = canvas.cells.iter().zip(labels).enumerate().map(|(row, (cells, label))| {
            let edge =
                if label.is_empty() { view.glyph("│", "|") } else { view.glyph("┤", "+") };
            Text::of(Role::Plain, &format!("{label:>0$} ", margin - 1))
                .then(Role::Faint, edge)
                .and(&self.plot_row(cells, zero_row == Some(row), zero_column))
        });
        Text::lines(lines.chain(self.horizontal_axis(plot.across, margin, columns)).chain(legend))
    }

    /// A row of the curves, over the lines through zero.
    fn plot_row(&self, cells: &[Cell], is_zero_row: bool, zero_column: Option<usize>) -> Text {
        let view = self.view;
        let mut line = Text::default();
        for (column, &Cell { dots, curve }) in cells.iter().enumerate() {
            let (role, glyph) = match (is_zero_row, zero_column == Some(column)) {
                _ if dots != 0 => {
                    (Role::Curve(curve), view.glyph(braille(dots), MARKS[usize::from(curve)]))
                }
                (true, true) => (Role::Faint, view.glyph('┼', '+')),
                (true, false) => (Role::Faint, view.glyph('─', '-')),
                (false, true) => (Role::Faint, view.glyph('│', '|')),
                (false, false) => (Role::Plain, ' '),
            };
            line.put(role, glyph.encode_utf8(&mut [0; 4]));
        }
        line
    }

    /// The axis, and under it those of its labels that have room.
    fn horizontal_axis(&self, across: Bounds, margin: usize, columns: usize) -> [Text; 2] {
        let view = self.view;
        let mut axis = vec![view.glyph('─', '-'); columns];
        let mut numbers = String::new();
        for tick in ticks(across, columns / 10) {
            let (column, label) = (column_of(across, tick, columns), number(tick, 10));
            let centred = (margin + 1 + column).saturating_sub(label.len() / 2);
            let start = centred.min((margin + 1 + columns).saturating_sub(label.len()));
            if start > numbers.len() || numbers.is_empty() {
                axis[column] = view.glyph('┬', '+');
                numbers = format!("{numbers:start$}{label}");
            }
        }
        let corner = Text::default().padded(margin).then(Role::Faint, view.glyph("└", "+"));
        [corner.then(Role::Faint, &String::from_iter(axis)), numbers.into()]
    }

    fn legend(&self, plot: &Plot) -> Vec<Text> {
        let mut lines = vec![Text::default()];
        for (curve, &id) in plot.curves.iter().enumerate() {
            let dashes = if self.view.colour { 0xff } else { DASHES[curve] };
            let dots = |cell: usize| {
                (0..2)
                    .filter(|side| dashes >> (2 * cell + side) & 1 == 1)
                    .map(|side| DOT_BITS[1][side])
                    .sum()
            };
            let swatch: String =
                (0..4).map(|cell| self.view.glyph(braille(dots(cell)), MARKS[curve])).collect();
            let mut entry = Text::of(Role::Curve(curve as u8), &format!("  {swatch} "));
            if plot.with_derivative && curve == 1 {
                entry.put(Role::Faint, &format!("d/d{}: ", self.arena.name(plot.var)));
            }
            let entry = entry.and(&self.clipped(id, self.view.width())).cut(self.view.width());
            match lines.last_mut().filter(|line| line.width() + entry.width() <= self.view.width())
            {
                Some(line) => line.append(&entry),
                None => lines.push(entry),
            }
        }
        lines
    }
}
