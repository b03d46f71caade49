//! Curves in Braille dots, two across and four down in each character, or in plain characters.

use std::f64::consts::PI;

use super::{Renderer, Text, number};
use crate::kernel::number::Number;
use crate::language::notation::{Role, Sink};
use crate::picture::{Dot, Extent, Grid, Plot, trace};

const MARKS: [char; 6] = ['*', 'o', '#', 'x', '@', '%'];
/// Which dots along each curve are drawn, so that curves differ without colour too.
const DASHES: [u8; 6] =
    [0b1111_1111, 0b0101_0101, 0b0011_0011, 0b0000_1111, 0b0001_0001, 0b0011_1111];
const DOT_BITS: [[u8; 2]; 4] = [[0x01, 0x08], [0x02, 0x10], [0x04, 0x20], [0x40, 0x80]];

#[derive(Clone, Copy, Default)]
struct Cell {
    dots: u8,
    curve: u8,
    /// What stands here in place of dots.
    letter: Option<char>,
}

fn braille(dots: u8) -> char {
    char::from_u32(0x2800 + u32::from(dots)).unwrap_or(' ')
}

/// Round values, about `count` of them, within the bounds.
fn ticks(bounds: Extent, count: usize) -> Vec<f64> {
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

/// The places on the horizontal axis that are multiples of a simple fraction of pi, with their
/// labels.
fn pi_ticks(across: Extent, count: usize, pi: &str) -> Option<Vec<(f64, String)>> {
    let turns = Extent { low: across.low / PI, high: across.high / PI };
    let fine =
        [6, 4, 2].into_iter().find(|&parts| turns.width() * f64::from(parts) <= count as f64);
    let parts = f64::from(fine.unwrap_or(1));
    let scaled = Extent { low: turns.low * parts, high: turns.high * parts };
    let label = |tick: f64| {
        let share = Number::ratio(tick.round() as i64, parts as i64);
        let top = match share.numerator().to_string().as_str() {
            "0" => return "0".to_owned(),
            "1" => pi.to_owned(),
            "-1" => format!("-{pi}"),
            other => format!("{other}{pi}"),
        };
        if share.is_integer() { top } else { format!("{top}/{}", share.denominator()) }
    };
    let all = ticks(scaled, count.min(scaled.width() as usize));
    let suits = all.len() >= 3 && turns.high.abs().max(turns.low.abs()) <= 40.0;
    suits.then(|| all.into_iter().map(|tick| (tick * PI / parts, label(tick))).collect())
}

/// The window widened so that a dot stands for the same distance each way.
fn squared(grid: Grid) -> Grid {
    let unit =
        (grid.across.width() / grid.columns as f64).max(grid.heights.width() / grid.rows as f64);
    let widened =
        |extent: Extent, dots: usize| extent.padded((unit * dots as f64 - extent.width()) / 2.0);
    Grid {
        across: widened(grid.across, grid.columns),
        heights: widened(grid.heights, grid.rows),
        ..grid
    }
}

/// The column of characters in which a value on the horizontal axis falls.
fn column_of(across: Extent, value: f64, columns: usize) -> usize {
    let dot = (across.fraction(value) * (2 * columns - 1) as f64).round() as usize;
    (dot / 2).min(columns - 1)
}

fn crosses_zero(bounds: Extent) -> bool {
    bounds.low < 0.0 && bounds.high > 0.0
}

impl Renderer<'_> {
    fn cells(&self, plot: &Plot, grid: &Grid) -> Vec<Vec<Cell>> {
        let mut cells = vec![vec![Cell::default(); grid.columns / 2]; grid.rows / 4];
        for column in plot
            .poles
            .iter()
            .filter_map(|&pole| grid.dot([pole, grid.heights.low]))
            .map(|dot| dot.column / 2)
        {
            cells.iter_mut().for_each(|row| row[column].letter = Some(self.view.glyph('┊', ':')));
        }
        let is_dashed = !self.view.colour && !self.view.ascii;
        // The first curve is drawn last, so that it is on top.
        for (curve, &(shape, _)) in plot.curves.iter().enumerate().rev() {
            for (index, Dot { column, row }) in
                trace(self.arena, shape, grid).into_iter().enumerate()
            {
                let cell = &mut cells[row / 4][column / 2];
                if !is_dashed || DASHES[curve] >> (index % 8) & 1 == 1 {
                    *cell = Cell {
                        dots: cell.dots | DOT_BITS[row % 4][column % 2],
                        curve: curve as u8,
                        letter: None,
                    };
                }
            }
        }
        for (dot, letter) in
            plot.marks.iter().filter_map(|mark| Some((grid.dot(mark.at)?, mark.letter)))
        {
            cells[dot.row / 4][dot.column / 2].letter = Some(letter);
        }
        cells
    }

    /// A plot that leaves `spare` rows of the screen for other lines, if it can.
    pub fn plot(&self, plot: &Plot, spare: usize) -> Text {
        const LABEL_ROOM: usize = 7;
        const WIDEST_LABEL: usize = 16;
        let (view, legend) = (self.view, self.legend(plot));
        let fewest = if spare > 0 { 10 } else { 6 };
        let rows = view.screen.map_or(if spare > 0 { 12 } else { 18 }, |(_, rows)| {
            rows.saturating_sub(4 + legend.len() + spare).clamp(fewest, 40)
        });
        let grid_with = |margin: usize| {
            let columns = 2 * view.width().min(200).saturating_sub(margin + 2).max(4);
            let grid = Grid { across: plot.across, heights: plot.heights, columns, rows: 4 * rows };
            if plot.keeps_shape { squared(grid) } else { grid }
        };
        let (rough, mut labels) = (grid_with(LABEL_ROOM), vec![String::new(); rows]);
        let row_of = |height: f64| (rough.row(height).max(0) as usize / 4).min(rows - 1);
        for tick in ticks(rough.heights, (rows / 3).max(3)) {
            labels[row_of(tick)] = number(tick, 10);
        }
        let margin = labels.iter().map(String::len).max().unwrap_or(0).min(WIDEST_LABEL) + 1;
        let grid = Grid { heights: rough.heights, ..grid_with(margin) };
        let zero_row = crosses_zero(grid.heights).then(|| row_of(0.0));
        let zero_column =
            crosses_zero(grid.across).then(|| column_of(grid.across, 0.0, grid.columns / 2));
        let lines = self.cells(plot, &grid).into_iter().zip(labels).enumerate().map(
            |(row, (cells, label))| {
                let edge =
                    if label.is_empty() { view.glyph("│", "|") } else { view.glyph("┤", "+") };
                Text::of(Role::Plain, &format!("{label:>0$} ", margin - 1))
                    .then(Role::Faint, edge)
                    .and(&self.plot_row(&cells, zero_row == Some(row), zero_column))
            },
        );
        Text::lines(
            lines
                .chain(self.horizontal_axis(
                    grid.across,
                    plot.counts_in_pi,
                    margin,
                    grid.columns / 2,
                ))
                .chain(legend),
        )
    }

    /// A row of the curves, over the lines through zero.
    fn plot_row(&self, cells: &[Cell], is_zero_row: bool, zero_column: Option<usize>) -> Text {
        let view = self.view;
        let mut line = Text::default();
        for (column, &Cell { dots, curve, letter }) in cells.iter().enumerate() {
            let (role, glyph) = match (is_zero_row, zero_column == Some(column)) {
                _ if let Some(letter) = letter => {
                    (if letter.is_alphabetic() { Role::Focus } else { Role::Faint }, letter)
                }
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
    fn horizontal_axis(
        &self,
        across: Extent,
        counts_in_pi: bool,
        margin: usize,
        columns: usize,
    ) -> [Text; 2] {
        let view = self.view;
        let mut axis = vec![view.glyph('─', '-'); columns];
        let mut numbers = String::new();
        let in_pi =
            counts_in_pi.then(|| pi_ticks(across, columns / 8, view.glyph("π", "pi"))).flatten();
        for (tick, label) in in_pi.unwrap_or_else(|| {
            ticks(across, columns / 10).into_iter().map(|tick| (tick, number(tick, 10))).collect()
        }) {
            let (column, length) = (column_of(across, tick, columns), label.chars().count());
            let centred = (margin + 1 + column).saturating_sub(length / 2);
            let start = centred.min((margin + 1 + columns).saturating_sub(length));
            if start > numbers.chars().count() || numbers.is_empty() {
                axis[column] = view.glyph('┬', '+');
                numbers = format!("{numbers:start$}{label}");
            }
        }
        let corner = Text::default().padded(margin).then(Role::Faint, view.glyph("└", "+"));
        [corner.then(Role::Faint, &String::from_iter(axis)), numbers.into()]
    }

    fn legend(&self, plot: &Plot) -> Vec<Text> {
        let mut lines = vec![Text::default()];
        let mut entries = Vec::new();
        for (curve, (_, words)) in plot.curves.iter().enumerate() {
            let dashes = if self.view.colour { 0xff } else { DASHES[curve] };
            let dots = |cell: usize| {
                (0..2)
                    .filter(|side| dashes >> (2 * cell + side) & 1 == 1)
                    .map(|side| DOT_BITS[1][side])
                    .sum()
            };
            let swatch: String =
                (0..4).map(|cell| self.view.glyph(braille(dots(cell)), MARKS[curve])).collect();
            let entry = Text::of(Role::Curve(curve as u8), &format!("  {swatch} "));
            entries.push(
                entry.and(&self.prose_within(words, self.view.width())).cut(self.view.width()),
            );
        }
        for (letter, meaning) in
            [('M', " max"), ('m', " min"), ('i', " inflection"), ('o', " hole")]
        {
            let is_used = plot.marks.iter().any(|mark| mark.letter == letter);
            entries.extend(
                is_used.then(|| {
                    Text::of(Role::Focus, &format!("  {letter}")).then(Role::Faint, meaning)
                }),
            );
        }
        for entry in entries {
            match lines.last_mut().filter(|line| line.width() + entry.width() <= self.view.width())
            {
                Some(line) => line.append(&entry),
                None => lines.push(entry),
            }
        }
        lines
    }
}
