//! Sentences with expressions in them, and the lists and tables that are made of those.

use super::plot::AXIS_ROWS;
use super::table::{natural_width, table};
use super::{Renderer, Text, View};
use crate::language::notation::{Entry, Phrase, Prose, Role, Style, Table};
use crate::output::answer::Report;
use crate::picture::Plot;

/// The columns between two cells of a table of signs.
const SIGN_GAP: usize = 2;
const FEWEST_PLOT_ROWS: usize = 9;

impl<'a> Renderer<'a> {
    /// The same renderer, for maths that is read rather than typed back.
    pub fn on_the_board(&self) -> Renderer<'a> {
        Renderer {
            style: Style { blackboard: true, symbols: !self.view.ascii, ..self.style },
            ..*self
        }
    }

    /// Words, with each expression cut to `room` columns.
    pub fn prose_within(&self, prose: &Prose, room: usize) -> Text {
        prose.0.iter().fold(Text::default(), |text, phrase| match phrase {
            Phrase::Words(words) => text.then(Role::Plain, &self.view.spelled(words)),
            Phrase::Maths(id) => text.and(&self.on_the_board().clipped(*id, room)),
        })
    }

    pub fn prose(&self, prose: &Prose) -> Text {
        self.prose_within(prose, 1 << 16)
    }

    fn sign_table(&self, rows: &[Vec<Text>], room: usize) -> Option<Vec<Text>> {
        let width = |column: usize| rows.iter().map(|row| row[column].width()).max().unwrap_or(0);
        let widths: Vec<usize> = (0..rows[0].len()).map(width).collect();
        let needed = |gap: usize| widths.iter().map(|width| width + gap).sum::<usize>() + 2;
        let gap = (1..=SIGN_GAP).rev().find(|&gap| needed(gap) <= room)?;
        let line = |row: &Vec<Text>| {
            let bar = if row[0].plain.is_empty() { "  " } else { self.view.glyph(" │", " |") };
            let label = row[0].clone().padded(widths[0]).then(Role::Faint, bar);
            row.iter().zip(&widths).skip(1).fold(label, |all, (cell, &width)| {
                let end = all.width() + gap + width;
                all.padded(end - width + (width - cell.width()).div_ceil(2)).and(cell).padded(end)
            })
        };
        Some(
            rows.iter()
                .filter(|row| row.iter().any(|cell| !cell.plain.is_empty()))
                .map(line)
                .collect(),
        )
    }

    /// A table of signs that is too wide runs down the page instead.
    pub(super) fn table(&self, shape: &Table, indent: usize) -> Vec<Text> {
        let room = self.view.screen.map_or(120, |_| self.view.width()).saturating_sub(indent);
        let (Table::Signs(cells) | Table::Columns(cells)) = shape;
        let mut rows: Vec<Vec<Text>> =
            cells.iter().map(|row| row.iter().map(|cell| self.prose(cell)).collect()).collect();
        let across = if let Table::Signs(_) = shape { self.sign_table(&rows, room) } else { None };
        let lines = across.unwrap_or_else(|| {
            if let Table::Signs(_) = shape {
                rows = (0..rows[0].len())
                    .map(|column| rows.iter().map(|row| row[column].clone()).collect())
                    .collect();
            }
            // Digits that are cut off would be lost.
            let room = room.max(natural_width(&rows));
            table(rows, room)
        });
        lines.iter().map(|line| Text::default().padded(indent).and(line)).collect()
    }

    pub(super) fn entries(&self, entries: &[Entry]) -> Vec<Text> {
        let room = self.view.screen.map_or(usize::MAX, |_| self.view.width());
        let label_width =
            |entry: &Entry| if let Entry::Labelled(label, _) = entry { label.len() + 2 } else { 0 };
        let hang = entries.iter().map(label_width).max().unwrap_or(0);
        let condition_width = |entry: &Entry| {
            if let Entry::Case(condition, _) = entry {
                self.prose(condition).width() + 3
            } else {
                0
            }
        };
        let beside = entries.iter().map(condition_width).max().unwrap_or(0);
        let lines = |entry: &Entry| match entry {
            Entry::Sentence(Prose(only)) if let [Phrase::Maths(id)] = only[..] => {
                vec![self.labelled(Text::default(), id)]
            }
            Entry::Sentence(words) => self.prose(words).broken_at_operators(room, 2),
            Entry::Labelled(label, words) => Text::of(Role::Heading, label)
                .padded(hang)
                .and(&self.prose(words))
                .broken_at_operators(room, hang),
            Entry::Table(table) if hang > 0 => {
                [vec![Text::default()], self.table(table, 1)].concat()
            }
            Entry::Table(table) => self.table(table, 0),
            Entry::Case(condition, own) => {
                let (heading, lines) = (self.prose(condition), self.entries(own));
                let is_beside =
                    beside + lines.iter().map(Text::width).max().unwrap_or(0) <= room.min(100);
                let indent = if is_beside { beside } else { 2 };
                let first = if is_beside { heading.clone() } else { Text::default() };
                let margins = [first].into_iter().chain(std::iter::repeat(Text::default()));
                let rows =
                    margins.zip(lines).map(|(margin, line)| margin.padded(indent).and(&line));
                (!is_beside).then_some(heading).into_iter().chain(rows).collect()
            }
        };
        entries.iter().flat_map(lines).collect()
    }

    /// The labelled entries with a plot on their right, and the others under both, if that fits.
    fn beside_plot(&self, entries: &[Entry], plot: &Plot) -> Option<Vec<Text>> {
        const NARROWEST_PLOT: usize = 36;
        let (width, height) = self.view.screen?;
        let count = entries.iter().take_while(|entry| matches!(entry, Entry::Labelled(..))).count();
        let room = width.checked_sub(NARROWEST_PLOT).filter(|&room| room >= NARROWEST_PLOT)?;
        let narrow = Renderer { view: View { screen: Some((room, height)), ..self.view }, ..*self };
        let (mut words, mut under) =
            (narrow.entries(&entries[..count]), self.entries(&entries[count..]));
        under.retain(|line| !line.plain.is_empty());
        let left = words.iter().map(Text::width).max().unwrap_or(0) + 1;
        let legend = self.legend(plot, width);
        let rows = height
            .checked_sub(2 + legend.len() + under.len())
            .filter(|&rows| rows >= words.len())?;
        let panels = self.panels(
            plot,
            width - left,
            rows.checked_sub(AXIS_ROWS).filter(|&own| own >= FEWEST_PLOT_ROWS)?,
        );
        words.resize(panels.len(), Text::default());
        let both = words.into_iter().zip(panels).map(|(words, row)| words.padded(left).and(&row));
        Some(both.chain(legend).chain(under).collect())
    }

    /// A plot and its words share one screen. Where they cannot, the plot comes last and stays in view.
    pub(super) fn report(&self, report: &Report) -> Text {
        let lines = self.entries(&report.entries);
        let Some(plot) = &report.plot else { return Text::lines(lines) };
        let needed = lines.len() + self.legend(plot, self.view.width()).len() + AXIS_ROWS + 3;
        if self.view.screen.is_none_or(|(_, rows)| needed + FEWEST_PLOT_ROWS + 2 <= rows) {
            let drawn = self.plot(plot, lines.len() + 1).then(Role::Plain, "\n");
            return Text::lines([drawn].into_iter().chain(lines));
        }
        Text::lines(self.beside_plot(&report.entries, plot).unwrap_or_else(|| {
            let spare = self.view.height() / 4;
            lines.into_iter().chain([Text::default(), self.plot(plot, spare)]).collect()
        }))
    }
}
