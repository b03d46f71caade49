//! Trees, in columns when they fit and with each derivative on its own line when they do not.

use super::table::{natural_width, table};
use super::{Renderer, Text};
use crate::calculus::derivative::Tree;
use crate::language::notation::Role;

/// A row's cells, and the guide lines for a line under it.
struct Row {
    cells: Vec<Text>,
    under: String,
}

impl Renderer<'_> {
    pub fn tree(&self, tree: &Tree) -> Text {
        let mut rows = Vec::new();
        self.focused(tree.var).branch(tree, 0, "", "", &mut rows);
        let room = self.view.room();
        let cells: Vec<Vec<Text>> = rows.iter().map(|row| row.cells.clone()).collect();
        if tree.var.is_none() || self.view.screen.is_none() || natural_width(&cells) <= room {
            return Text::lines(table(cells, room));
        }
        let heads = table(
            cells.iter().map(|cells| cells.iter().take(2).cloned().collect()).collect(),
            room,
        );
        let lines = rows.iter().zip(heads).flat_map(|(row, head)| {
            let arrow =
                Text::of(Role::Faint, &row.under).then(Role::Faint, self.view.glyph("→ ", "-> "));
            [Some(head), row.cells.get(2).map(|derivative| arrow.and(derivative).cut(room))]
        });
        Text::lines(lines.flatten())
    }

    fn branch(&self, tree: &Tree, place: usize, lead: &str, guides: &str, rows: &mut Vec<Row>) {
        let branch = &tree.branches[place];
        let room = self.view.room();
        let [middle, last, through] = self.view.glyph(["├─ ", "└─ ", "│  "], ["|- ", "`- ", "|  "]);
        let mut cells = vec![
            Text::of(Role::Faint, lead).and(&self.clipped(branch.part, room)),
            Text::of(Role::Rule, &branch.label),
        ];
        cells.extend(branch.derivative.map(|derivative| self.clipped(derivative, room)));
        let has_children = !branch.children.is_empty() || branch.left_out > 0;
        rows.push(Row {
            cells,
            under: format!("{guides}{}", if has_children { through } else { "   " }),
        });
        // Deep levels stop moving right, so that they keep room for their text.
        let guides = if guides.chars().count() > room / 2 {
            guides.chars().take(room / 2).collect()
        } else {
            guides.to_owned()
        };
        for (index, &child) in branch.children.iter().enumerate() {
            let is_last = index + 1 == branch.children.len() && branch.left_out == 0;
            let (joint, below) = if is_last { (last, "   ") } else { (middle, through) };
            self.branch(
                tree,
                child,
                &format!("{guides}{joint}"),
                &format!("{guides}{below}"),
                rows,
            );
        }
        if branch.left_out > 0 {
            let count = Text::of(Role::Faint, &format!("{guides}{last}({} more)", branch.left_out));
            rows.push(Row { cells: vec![count], under: String::new() });
        }
    }
}
