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

impl Renderer<'_> {
    pub fn plot(&self, plot: &Plot) -> Text {
        const MARGIN: usize = 8;
        let view = self.view;
        let legend = self.legend(plot);
        let rows =
            view.screen.map_or(18, |(_, rows)| rows.saturating_sub(4 + legend.len()).clamp(6, 40));
        let sampled = |columns: usize| {
            (0..plot.curves.len())
                .map(|curve| plot.samples(self.arena, curve, 2 * columns))
                .collect::<Vec<_>>()
        };
        let heights = Plot::heights(&sampled(160)).unwrap_or(Bounds { low: -1.0, high: 1.0 });
        let mut canvas = Canvas {
            cells: vec![Vec::new(); rows],
            heights,
            is_dashed: !view.colour && !view.ascii,
        };
        let labels: Vec<(usize, String)> = ticks(heights, rows / 3)
            .into_iter()
            .map(|tick| (canvas.dot_row(tick) as usize / 4, number(tick, 10)))
            .collect();
        let margin =
            labels.iter().map(|(_, label)| label.len()).max().unwrap_or(0).min(2 * MARGIN) + 1;
        let columns = view.width().min(200).saturating_sub(margin + 2).max(4);
        canvas.cells.fill(vec![Cell::default(); columns]);
        // The first curve is drawn last, so that it is on top.
        for (curve, samples) in sampled(columns).iter().enumerate().rev() {
            canvas.draw(curve, samples);
        }
        let column_of = |value: f64| {
            (plot.across.fraction(value) * (2 * columns - 1) as f64).round() as usize / 2
        };
        let zero_row =
            (heights.low < 0.0 && heights.high > 0.0).then(|| canvas.dot_row(0.0) as usize / 4);
        let zero_column = (plot.across.low < 0.0 && plot.across.high > 0.0).then(|| column_of(0.0));
        let mut lines = Vec::new();
        for (row, cells) in canvas.cells.iter().enumerate() {
            let label = labels.iter().find(|(at, _)| *at == row).map(|(_, label)| label.as_str());
            let edge =
                if label.is_some() { view.glyph("┤", "+") } else { view.glyph("│", "|") };
            let mut line =
                Text::of(Role::Plain, &format!("{:>1$} ", label.unwrap_or(""), margin - 1))
                    .then(Role::Faint, edge);
            for (column, cell) in cells.iter().enumerate() {
                let (role, glyph) =
                    match (cell.dots, zero_row == Some(row), zero_column == Some(column)) {
                        (0, true, true) => (Role::Faint, view.glyph('┼', '+')),
                        (0, true, false) => (Role::Faint, view.glyph('─', '-')),
                        (0, false, true) => (Role::Faint, view.glyph('│', '|')),
                        (0, ..) => (Role::Plain, ' '),
                        (dots, ..) => (
                            Role::Curve(cell.curve),
                            view.glyph(braille(dots), MARKS[usize::from(cell.curve)]),
                        ),
                    };
                line.put(role, glyph.encode_utf8(&mut [0; 4]));
            }
            lines.push(line);
        }
        let mut axis = vec![view.glyph('─', '-'); columns];
        let mut numbers = String::new();
        for tick in ticks(plot.across, columns / 10) {
            let (column, label) = (column_of(tick).min(columns - 1), number(tick, 10));
            let start = (margin + 1 + column)
                .saturating_sub(label.len() / 2)
                .min((margin + 2 + columns).saturating_sub(label.len() + 1));
            if start > numbers.len() || numbers.is_empty() {
                axis[column] = view.glyph('┬', '+');
                numbers = format!("{numbers:start$}{label}");
            }
        }
        lines.push(
            Text::default()
                .padded(margin)
                .then(Role::Faint, view.glyph("└", "+"))
                .then(Role::Faint, &String::from_iter(axis)),
        );
        lines.push(numbers.into());
        Text::lines(lines.into_iter().chain(legend))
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
