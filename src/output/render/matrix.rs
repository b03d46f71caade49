//! Matrices with labelled rows and columns.

use super::pretty::Picture;
use super::table::{GAP, natural_width, table};
use super::{Renderer, Text};
use crate::kernel::expr::Id;
use crate::language::notation::Role;
use crate::questions::Matrix;

impl Renderer<'_> {
    pub(super) fn matrix(&self, matrix: &Matrix) -> Text {
        if let Some(stacked) = self.stacks.then(|| self.stacked_matrix(matrix)).flatten() {
            return stacked;
        }
        let room = self.view.room();
        let heading = |var: Id| Text::of(Role::Heading, self.arena.name(var));
        let label = |id| self.clipped(id, 24);
        let mut rows = vec![
            [Text::default()]
                .into_iter()
                .chain(matrix.variables.iter().map(|&var| heading(var)))
                .collect::<Vec<_>>(),
        ];
        for (&id, entries) in matrix.row_labels.iter().zip(&matrix.rows) {
            rows.push(
                [label(id)]
                    .into_iter()
                    .chain(entries.iter().map(|&entry| self.infix(entry)))
                    .collect(),
            );
        }
        if natural_width(&rows) <= room {
            return Text::lines(table(rows, room));
        }
        // No entry may be cut, so a wide matrix is listed entry by entry.
        let entries = rows[1..].iter().flat_map(|row| {
            row[1..].iter().zip(&rows[0][1..]).map(move |(entry, column)| (&row[0], column, entry))
        });
        let line = |(row, column, entry): (&Text, &Text, &Text)| {
            Text::of(Role::Plain, "[")
                .and(row)
                .then(Role::Plain, ", ")
                .and(column)
                .then(Role::Plain, "]: ")
                .and(entry)
        };
        Text::lines(entries.map(line))
    }

    fn stacked_matrix(&self, matrix: &Matrix) -> Option<Text> {
        let room = self.view.room();
        if matrix.variables.len() * (GAP + 1) > room {
            return None;
        }
        let cells: Vec<Vec<Picture>> = matrix
            .rows
            .iter()
            .map(|row| row.iter().map(|&entry| self.stacked(entry, room)).collect())
            .collect();
        let headings: Vec<Picture> = matrix
            .variables
            .iter()
            .map(|&var| Picture::of(Role::Heading, self.arena.name(var)))
            .collect();
        let width = |column: usize| {
            cells.iter().chain([&headings]).map(|row| row[column].width()).max().unwrap_or(0) + 2
        };
        let joined = |row: &Vec<Picture>| {
            row.iter().enumerate().fold(Picture::from(Text::default()), |all, (column, cell)| {
                all.beside(cell.clone().centred(width(column)))
            })
        };
        let (mut body, mut labels) = (Vec::new(), Vec::new());
        for (row, &label) in cells.iter().map(joined).zip(&matrix.row_labels) {
            body.extend((!body.is_empty()).then(|| Text::default().padded(row.width())));
            labels.resize(body.len() + row.baseline, Text::default());
            labels.push(self.clipped(label, 24));
            body.extend(row.rows);
        }
        let margin = labels.iter().map(Text::width).max().unwrap_or(0) + 1;
        let labels = Picture {
            rows: labels.into_iter().map(|label| label.padded(margin)).collect(),
            baseline: 0,
        };
        let whole =
            labels.beside(self.square_brackets(Role::Plain, Picture { rows: body, baseline: 0 }));
        let top = Text::default().padded(margin + 1).and(&joined(&headings).rows[0]);
        (whole.width() <= room).then(|| Text::lines([top].into_iter().chain(whole.rows)))
    }
}
