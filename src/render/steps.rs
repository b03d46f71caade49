//! Derivations as a blackboard: each whole line, with what changed marked and the rule beside it.

use super::pretty::Picture;
use super::{Renderer, Text};
use crate::expr::{Arena, Id};
use crate::notation::{Edge, Role, Style};
use crate::rewrite::{Assumption, Derivation, Relation, Step};

/// What one key press shows.
#[derive(Clone, Debug)]
pub struct Frame {
    pub text: Text,
    /// What opens under it on request.
    pub detail: Text,
}

/// Marks the smallest parts of `after` that differ from `before`.
fn changes(arena: &Arena, before: Id, edge: Edge, found: &mut Vec<Edge>) {
    const MOST: usize = 64;
    let after = edge.child;
    let (old, new) = (arena.args(before), arena.args(after));
    if before == after || found.len() >= MOST {
        return;
    }
    let kept = new
        .iter()
        .take(MOST)
        .filter(|part| old.iter().take(MOST).any(|other| other == *part))
        .count();
    if arena.kind(before) != arena.kind(after)
        || new.is_empty()
        || (kept == 0 && old.len() != new.len())
    {
        return found.push(edge);
    }
    for (place, &child) in
        new.iter().enumerate().take(MOST).filter(|(_, child)| !old.contains(child))
    {
        match old.get(place).filter(|_| old.len() == new.len()) {
            Some(&counterpart) => changes(arena, counterpart, Edge { parent: after, child }, found),
            None => found.push(Edge { parent: after, child }),
        }
    }
}

impl Renderer<'_> {
    pub fn assumption(&self, assumption: &Assumption) -> Text {
        let relation = match assumption.relation {
            Relation::NotEqual => self.view.glyph(" ≠ ", " != "),
            Relation::AtLeast => self.view.glyph(" ≥ ", " >= "),
            Relation::Above => " > ",
        };
        self.clipped(assumption.left, 200)
            .then(Role::Plain, relation)
            .and(&self.clipped(assumption.right, 200))
    }

    /// The rule's name, what its letters stand for, and what it assumes.
    pub fn caption(&self, step: &Step) -> Text {
        let mut caption = Text::of(Role::Rule, step.rule.name);
        for (place, &(letter, part)) in step.letters.iter().take(6).enumerate() {
            let separator = match (place, letter) {
                (0, _) => ": ",
                (_, "u") => "; ",
                _ => ", ",
            };
            caption = caption
                .then(Role::Plain, &format!("{separator}{letter} = "))
                .and(&self.clipped(part, 48));
        }
        for (place, assumption) in step.assumes.iter().take(6).enumerate() {
            caption = caption
                .then(Role::Note, if place == 0 { ", for " } else { " and " })
                .and(&self.assumption(assumption));
        }
        caption
    }

    fn line(&self, lead: &str, before: Id, after: Id) -> Picture {
        let mut changed = Vec::new();
        changes(self.arena, before, Edge { parent: after, child: after }, &mut changed);
        let marked = Renderer {
            style: Style { changed: &changed, blackboard: true, ..self.style },
            ..*self
        };
        Picture::of(Role::Plain, lead)
            .beside(marked.picture(after, self.view.room().saturating_sub(lead.len())))
    }

    /// A line with its caption at `column`, or under it if there is no room.
    fn captioned(&self, line: Picture, caption: &Text, column: usize) -> Vec<Text> {
        let room = self.view.screen.map_or(usize::MAX, |_| self.view.width());
        let column = column.max(line.width() + 3);
        if column + caption.width() <= room {
            let gap = Text::default().padded(column - line.width());
            return line.beside(gap.and(caption).into()).rows;
        }
        let mut rows = if line.rows.len() == 1 { line.rows[0].wrapped(room, 4) } else { line.rows };
        rows.extend(Text::default().padded(6).and(caption).wrapped(room, 8));
        rows
    }

    /// The starting line, then a frame for each step.
    pub fn frames(&self, derivation: &Derivation) -> Vec<Frame> {
        let mut this = self.focused(derivation.by);
        this.style.partial = derivation.implicit.is_some() && !self.view.ascii;
        let befores =
            [derivation.start].into_iter().chain(derivation.steps.iter().map(|step| step.result));
        let lines: Vec<(Picture, Text)> = befores
            .clone()
            .zip(&derivation.steps)
            .map(|(before, step)| (this.line("= ", before, step.result), this.caption(step)))
            .collect();
        // The captions line up as far right as lets the most of them stay on their own line.
        let room = self.view.screen.map_or(120, |_| self.view.width());
        let fitting = |column: usize| {
            lines
                .iter()
                .filter(|(line, caption)| {
                    line.width() + 3 <= column && column + caption.width() <= room
                })
                .count()
        };
        let candidates = lines.iter().take(64).map(|(line, _)| line.width() + 3);
        let column =
            candidates.max_by_key(|&column| (fitting(column), usize::MAX - column)).unwrap_or(0);
        let spacing = || self.stacks.then(Text::default);
        let start = this.captioned(
            this.line("  ", derivation.start, derivation.start),
            &Text::default(),
            0,
        );
        let mut frames = vec![Frame {
            text: Text::lines(start.into_iter().filter(|row| !row.plain.trim().is_empty())),
            detail: Text::default(),
        }];
        for (((line, caption), step), before) in lines.iter().zip(&derivation.steps).zip(befores) {
            let text = Text::lines(spacing().into_iter().chain(this.captioned(
                line.clone(),
                caption,
                column,
            )));
            frames.push(Frame { text, detail: this.detail(before, step, column) });
        }
        if derivation.steps.is_empty() {
            frames.push(Frame {
                text: Text::of(Role::Faint, "  (no rule changes it)"),
                detail: Text::default(),
            });
        }
        frames
    }

    fn detail(&self, mut before: Id, step: &Step, column: usize) -> Text {
        let formula = Text::of(Role::Faint, "    rule: ").then(Role::Plain, step.rule.formula);
        let mut rows = formula.wrapped(self.view.width(), 10);
        let mut lines = Vec::new();
        for detail in step.details.iter().filter(|detail| self.arena.size(detail.result) < 2000) {
            let caption = Text::of(Role::Faint, detail.rule.name);
            lines.push((self.line("    = ", before, detail.result), caption));
            before = detail.result;
        }
        let column = lines.iter().map(|(line, _)| line.width() + 3).fold(column, usize::max);
        for (line, caption) in lines {
            rows.extend(self.captioned(line, &caption, column));
        }
        Text::lines(rows)
    }
}
