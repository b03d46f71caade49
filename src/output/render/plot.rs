//! A plot for the terminal: its panels, their ticks, and the legend.

use super::braille::{Raster, sign_glyph, swatch};
use super::{Renderer, Text};
use crate::language::notation::Role;
use crate::picture::{Pen, Plot, Sign, Tick, ticks};

/// The rows under the panels that the axis and its numbers take.
pub const AXIS_ROWS: usize = 2;

/// The numbers beside a panel with some rows.
fn height_ticks(plot: &Plot, size: [f64; 2], rows: usize) -> Vec<Tick> {
    ticks(plot.viewport_at(size).heights, (rows / 3).max(3), None)
}

impl Renderer<'_> {
    /// A plot that fills the screen but for the prompt, or `spare` more rows.
    pub fn plot(&self, plot: &Plot, spare: usize) -> Text {
        let legend = self.legend(plot, self.view.width());
        let rows = self.view.screen.map_or(if spare > 0 { 12 } else { 18 }, |(_, rows)| {
            rows.saturating_sub(2 + AXIS_ROWS + legend.len() + spare).clamp(6, 40)
        });
        Text::lines(self.panels(plot, self.view.width().min(200), rows).into_iter().chain(legend))
    }

    /// The panels in some rows, and the axis under them.
    pub fn panels(&self, plot: &Plot, width: usize, rows: usize) -> Vec<Text> {
        const USUAL_MARGIN: usize = 4;
        const WIDEST_LABEL: usize = 16;
        let (view, lower) =
            (self.view, if plot.below.is_some() { (rows * 2 / 5).max(2) } else { 0 });
        let heights = [rows.saturating_sub(lower + lower.min(1)).max(2), lower];
        let columns_with = |margin: usize| width.saturating_sub(margin + 2).max(4);
        let labels = plot.panels().zip(heights).flat_map(|(panel, rows)| {
            height_ticks(panel, Raster::size(columns_with(USUAL_MARGIN), rows), rows)
        });
        // A margin that seldom changes keeps a moving picture still.
        let margin = labels
            .map(|tick| tick.label.len() + 1)
            .max()
            .unwrap_or(0)
            .clamp(USUAL_MARGIN, WIDEST_LABEL);
        let (columns, mut lines) = (columns_with(margin), Vec::new());
        for (panel, rows) in plot.panels().zip(heights) {
            let size = Raster::size(columns, rows);
            let mut raster = Raster::new(panel.viewport_at(size), columns, rows, view);
            raster.draw_axes();
            raster.draw(&panel.scene(self.arena, &raster.canvas), self);
            let mut labels = vec![String::new(); rows];
            for tick in
                height_ticks(panel, size, rows).into_iter().filter(|own| own.label.len() <= margin)
            {
                labels[raster.cell_of(raster.canvas.dot([0.0, tick.at]))[1]] = tick.label;
            }
            lines.extend(raster.rows().zip(labels).map(|(row, label)| {
                let edge =
                    if label.is_empty() { view.glyph("│", "|") } else { view.glyph("┤", "+") };
                let label = format!(
                    "{:>margin$}",
                    label.clone() + if label.len() < margin { " " } else { "" }
                );
                Text::of(Role::Plain, &label).then(Role::Faint, edge).and(&row)
            }));
            let axis = self.horizontal_axis(&raster, panel.counts_in_pi, margin, columns);
            lines.extend(axis.into_iter().take(if panel.below.is_some() { 1 } else { AXIS_ROWS }));
        }
        lines
    }

    /// The axis, and under it those of its labels that have room.
    fn horizontal_axis(
        &self,
        raster: &Raster,
        counts_in_pi: bool,
        margin: usize,
        columns: usize,
    ) -> [Text; AXIS_ROWS] {
        let view = self.view;
        let (mut axis, mut numbers) = (vec![view.glyph('─', '-'); columns], String::new());
        let pi = counts_in_pi.then(|| view.glyph("π", "pi"));
        for Tick { at, label } in ticks(raster.canvas.viewport.across, (columns / 10).max(4), pi) {
            let (column, length) =
                (raster.cell_of(raster.canvas.dot([at, 0.0]))[0], label.chars().count());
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

    /// An entry for each curve that has words.
    pub fn curve_entries(&self, plot: &Plot, room: usize) -> Vec<Text> {
        let curves = plot.panels().flat_map(|panel| &panel.curves);
        let entries = curves.filter(|curve| !curve.words.is_empty()).filter_map(|curve| {
            let Pen::Curve(index) = curve.pen else { return None };
            let sample = Text::of(Role::Curve(index), &format!("  {} ", swatch(index, self.view)));
            Some(sample.and(&self.prose_within(&curve.words, room)).cut(room))
        });
        entries.collect()
    }

    pub fn legend(&self, plot: &Plot, width: usize) -> Vec<Text> {
        let mut entries = self.curve_entries(plot, width);
        for sign in [Sign::Max, Sign::Min, Sign::Inflection, Sign::Saddle, Sign::Hole] {
            let (letter, meaning) = sign_glyph(sign, self.view);
            let is_used =
                plot.marks.iter().any(|own| own.sign == sign && plot.viewport.contains(own.at));
            entries.extend(meaning.filter(|_| is_used).map(|meaning| {
                Text::of(Role::Focus, &format!("  {letter} ")).then(Role::Faint, meaning)
            }));
        }
        let mut lines: Vec<Text> = Vec::new();
        for entry in entries {
            match lines.last_mut().filter(|line| line.width() + entry.width() <= width) {
                Some(line) => line.append(&entry),
                None => lines.push(entry),
            }
        }
        if !plot.outside.is_empty() {
            lines.extend(
                Text::of(Role::Plain, "  ").and(&self.prose(&plot.outside)).wrapped(width, 4),
            );
        }
        lines
    }
}
