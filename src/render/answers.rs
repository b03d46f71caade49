//! Each kind of answer as text.

use super::pretty::Picture;
use super::table::{GAP, natural_width, table};
use super::{Frame, Renderer, Text, number, page};
use crate::expr::Id;
use crate::notation::{Role, Sink, Style, write_infix};
use crate::numeric::{Counterexample, Verdict};
use crate::workspace::{Answer, Judgement, Listed, Matrix};

/// The longest definition that is listed whole when no terminal limits it.
pub const LONGEST_LISTED: usize = 1 << 20;

impl Renderer<'_> {
    /// Nothing, if the answer is only for a person at a terminal and there is none.
    pub fn answer(&self, answer: &Answer) -> Option<Text> {
        let is_watched = self.view.screen.is_some();
        Some(match answer {
            Answer::Gradient { variables, .. } if variables.is_empty() => return None,
            Answer::Gradient { variables, partials, trees } => {
                let mut text = self.gradient(variables, partials);
                for (tree, &var) in trees.iter().zip(variables) {
                    let heading = format!("d/d{}\n", self.arena.name(var));
                    text = text
                        .then(Role::Plain, "\n\n")
                        .then(Role::Heading, &heading)
                        .and(&self.tree(tree));
                }
                text
            }
            Answer::Defined(listed) if is_watched => self.definition(listed, self.view.width()),
            Answer::Done(message) if is_watched => Text::of(Role::Faint, message),
            Answer::Undone { line } if is_watched => {
                Text::of(Role::Faint, &format!("undid `{line}`"))
            }
            Answer::Definitions(all) if all.is_empty() && is_watched => {
                Text::of(Role::Faint, "nothing is defined; try `f = x^2`")
            }
            Answer::Definitions(all) if !all.is_empty() => {
                let room = if is_watched { 3 * self.view.width() } else { LONGEST_LISTED };
                Text::lines(all.iter().map(|listed| self.definition(listed, room)))
            }
            Answer::Value(id) => self.labelled(Text::default(), *id),
            Answer::Pretty(id) => Text::lines(self.stacked(*id, self.view.room()).rows),
            Answer::Evaluated { result, value } => self.evaluated(*result, *value),
            Answer::Explained { .. } | Answer::Backprop(_) => {
                Text::lines(self.paced(answer).into_iter().map(|frame| frame.text))
            }
            Answer::Variables(variables) => {
                let names: Vec<&str> = variables.iter().map(|&var| self.arena.name(var)).collect();
                Text::of(Role::Variable, &names.join(", "))
            }
            Answer::Matrix(matrix) => self.matrix(matrix),
            Answer::Tree(tree) => self.tree(tree),
            Answer::Plot(plot) => self.plot(plot),
            Answer::Exported(text) => text.clone().into(),
            Answer::Judged(judgement) => self.judgement(judgement),
            Answer::Page(markdown) => page(markdown, self.view),
            _ => return None,
        })
    }

    /// An answer that has steps, frame by frame.
    pub fn paced(&self, answer: &Answer) -> Vec<Frame> {
        match answer {
            Answer::Backprop(passes) => self.backprop(passes),
            Answer::Explained { answer, derivations, .. } => {
                let mut frames = self.paced(answer);
                for derivation in derivations {
                    let mut own = self.frames(derivation);
                    if !frames.is_empty() {
                        own[0].text = Text::of(Role::Plain, "\n").and(&own[0].text);
                    }
                    frames.append(&mut own);
                }
                let is_more = matches!(
                    **answer,
                    Answer::Matrix(_) | Answer::Evaluated { value: Some(_), .. }
                );
                let summary = self.answer(answer).filter(|_| is_more);
                frames.extend(summary.map(|text| Frame {
                    text: Text::of(Role::Plain, "\n").and(&text),
                    detail: Text::default(),
                }));
                frames
            }
            _ => Vec::new(),
        }
    }

    /// A label and an expression, stacked if that is the setting.
    pub fn labelled(&self, mut label: Text, id: Id) -> Text {
        if self.stacks {
            let room = self.view.room().saturating_sub(label.width());
            return Text::lines(Picture::from(label).beside(self.stacked(id, room)).rows);
        }
        // Marking runs is wasted on text that will not be coloured.
        match self.view.colour {
            true => write_infix(self.arena, id, self.style, &mut label),
            false => write_infix(self.arena, id, self.style, &mut label.plain),
        }
        label
    }

    fn gradient(&self, variables: &[Id], partials: &[Id]) -> Text {
        let mut text = Text::from(String::with_capacity(128));
        for (place, (&var, &partial)) in variables.iter().zip(partials).enumerate() {
            if place > 0 {
                text.put(Role::Plain, if self.stacks { "\n\n" } else { "\n" });
            }
            let mut line = if self.stacks { Text::default() } else { std::mem::take(&mut text) };
            line.put(
                if self.view.colour { Role::Focus } else { Role::Plain },
                self.arena.name(var),
            );
            line.put(Role::Plain, ": ");
            let line = self.focused(Some(var)).labelled(line, partial);
            text = if self.stacks { text.and(&line) } else { line };
        }
        text
    }

    fn definition(&self, listed: &Listed, room: usize) -> Text {
        let own =
            Renderer { style: Style { exp_as_call: listed.exp_as_call, ..self.style }, ..*self };
        let room = room.saturating_sub(listed.head.len() + 6).max(10);
        Text::of(Role::Heading, &listed.head)
            .then(Role::Plain, " = ")
            .and(&own.clipped(listed.body, room))
    }

    fn evaluated(&self, result: Id, value: Option<f64>) -> Text {
        let exact = self.picture(result, self.view.room().saturating_sub(20));
        let decimal =
            value.map(|value| number(value, 12)).filter(|_| !self.is_plain_number(result));
        let Some(decimal) = decimal else { return Text::lines(exact.rows) };
        let is_exact = self.arena.rational(result).is_some_and(|exact| {
            exact.decimal_places().is_some() && exact.bits() < 30 && decimal.len() < 12
        });
        let sign = if is_exact { " = " } else { self.view.glyph(" ≈ ", " ~ ") };
        Text::lines(
            exact.beside(Text::of(Role::Plain, sign).then(Role::Number, &decimal).into()).rows,
        )
    }

    fn is_plain_number(&self, id: Id) -> bool {
        let magnitude =
            if let crate::expr::Node::Neg(operand) = self.arena.node(id) { operand } else { id };
        self.arena.number(magnitude).is_some_and(|value| value.bits() < 50)
    }

    fn matrix(&self, matrix: &Matrix) -> Text {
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
        if let Some(stacked) = self.stacks.then(|| self.stacked_matrix(matrix)).flatten() {
            return stacked;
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

    /// Where two functions differ, and their values there.
    fn counterexample(&self, found: &Counterexample, is_check: bool) -> String {
        let values: Vec<String> = found
            .point
            .iter()
            .take(12)
            .map(|(var, value)| format!("{} = {value}", self.arena.name(*var)))
            .collect();
        let place =
            if values.is_empty() { String::new() } else { format!("at {}, ", values.join(", ")) };
        let (first, second) =
            if is_check { ("the derivative", "your answer") } else { ("the first", "the second") };
        let (left, right) = (
            number(found.left, 7),
            found.right.map_or("undefined".to_owned(), |right| number(right, 7)),
        );
        match found.difference.filter(|_| left == right) {
            Some(0.0) => {
                format!("{place}{first} and {second} are both near {left}, but not the same")
            }
            Some(gap) => format!(
                "{place}{first} and {second} are both near {left}, but differ by {}",
                number(gap.abs(), 3)
            ),
            None => format!("{place}{first} is {left} but {second} is {right}"),
        }
    }

    fn judgement(&self, &Judgement { ref verdict, is_check, ref hint }: &Judgement) -> Text {
        let [yes, no] = if is_check { ["Right", "Not right"] } else { ["Equal", "Not equal"] };
        let (role, word, reason) = match verdict {
            Verdict::Equal { proved: true, .. } => {
                (Role::Good, yes, "proved by rewriting".to_owned())
            }
            Verdict::Equal { points, .. } => {
                let count =
                    if *points > 1 { format!(" at {points} points") } else { String::new() };
                (Role::Good, yes, format!("agrees numerically{count}, but not proved"))
            }
            Verdict::Different(found) => (Role::Bad, no, self.counterexample(found, is_check)),
            Verdict::Undecided => (
                Role::Note,
                "Cannot decide",
                "too few points were found where both have a value".to_owned(),
            ),
        };
        let verdict = Text::of(role, word).then(Role::Plain, &format!(": {reason}."));
        let hint = hint.as_ref().map(|hint| {
            Text::of(Role::Note, "Hint: ")
                .and(&page::inline(hint, self.view))
                .then(Role::Plain, ".")
        });
        Text::lines(
            [verdict].into_iter().chain(hint).flat_map(|line| line.wrapped(self.view.room(), 2)),
        )
    }
}
