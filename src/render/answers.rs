//! Each kind of answer as text.

use super::pretty::Picture;
use super::{Frame, Renderer, Text, number, page};
use crate::expr::Id;
use crate::notation::{Role, Sink, Style, write_infix};
use crate::workspace::{Answer, Listed};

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
                let summary = if is_more { self.answer(answer) } else { None };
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
        let head = Listed::head_of(&listed.name, &listed.parameters);
        let room = room.saturating_sub(head.len() + 6).max(10);
        Text::of(Role::Heading, &head).then(Role::Plain, " = ").and(&own.clipped(listed.body, room))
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
}
