//! Derivations as a blackboard: each whole line, with what changed marked and the rule beside it.

use super::pretty::Picture;
use super::{Renderer, Text};
use crate::algebra::rules::{Derivation, Line, Notation, Rule, Step};
use crate::kernel::expr::{Arena, Id};
use crate::language::notation::{Edge, Role, Style};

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

fn expression(line: &Line) -> Option<Id> {
    match line {
        Line::Continues(id) | Line::Statement(id) | Line::Aside(id) => Some(*id),
        Line::Words(_) | Line::Table(_) => None,
    }
}

/// The space between a line and its caption.
const GAP: usize = 3;

impl Renderer<'_> {
    /// The step's name, what its letters stand for, and what it assumes.
    pub fn caption(&self, step: &Step) -> Text {
        let mut caption = Text::of(Role::Rule, &self.view.spelled(&step.name));
        if !step.about.is_empty() {
            caption = caption.then(Role::Plain, ": ").and(&self.prose_within(&step.about, 48));
        }
        for (place, &condition) in step.assumes.iter().take(6).enumerate() {
            let joint = if place == 0 { ", for " } else { " and " };
            caption =
                caption.then(Role::Note, joint).and(&self.on_the_board().clipped(condition, 200));
        }
        caption
    }

    /// A line of a derivation. One that is too long is broken at its outermost operators.
    fn line(&self, indent: usize, before: Option<&Line>, line: &Line, is_first: bool) -> Picture {
        let room = self.view.screen.map_or(usize::MAX, |_| self.view.width());
        let lead = Text::default().padded(indent).then(
            Role::Plain,
            if matches!(line, Line::Continues(_)) && !is_first { "= " } else { "  " },
        );
        let after = match line {
            Line::Continues(id) | Line::Statement(id) | Line::Aside(id) => *id,
            Line::Words(words) => {
                return Picture::from_rows(lead.and(&self.prose(words)).wrapped(room, indent + 4));
            }
            Line::Table(table) => return Picture::from_rows(self.table(table, indent + 2)),
        };
        let mut changed = Vec::new();
        if let Some(before) = before
            .and_then(expression)
            .filter(|&earlier| self.arena.is_statement(earlier) == self.arena.is_statement(after))
        {
            changes(self.arena, before, Edge { parent: after, child: after }, &mut changed);
        }
        let (board, tinted) = (
            self.on_the_board(),
            Vec::from_iter(changed.into_iter().map(|edge| (edge, Role::Changed))),
        );
        let marked = Renderer { style: Style { tinted: &tinted, ..board.style }, ..board };
        let stacked = self
            .stacks
            .then(|| marked.stacked_in_rows(after, self.view.room().saturating_sub(indent + 2)));
        match stacked.flatten() {
            Some(picture) => Picture::from(lead).beside(picture),
            None => Picture::from_rows(
                lead.and(&marked.infix(after)).broken_at_operators(room, indent + 4),
            ),
        }
    }

    /// A line with its caption at `column`, or under it if there is no room.
    fn captioned(&self, line: Picture, caption: &Text, column: usize) -> Vec<Text> {
        let room = self.view.screen.map_or(usize::MAX, |_| self.view.width());
        let column = column.max(line.width() + GAP);
        // A caption that is only too far right to line up can still stand beside its line.
        let column = if column + caption.width() > room { line.width() + GAP } else { column };
        if column + caption.width() <= room {
            let gap = Text::default().padded(column - line.width());
            return line.beside(gap.and(caption).into()).rows;
        }
        [line.rows, Text::default().padded(6).and(caption).wrapped(room, 8)].concat()
    }

    /// The rows of each step. The captions line up as far right as lets the most of them stay on
    /// their own line.
    fn rows_of(&self, indent: usize, start: Option<&Line>, steps: &[Step]) -> Vec<Vec<Text>> {
        let befores = [start].into_iter().chain(steps.iter().map(|step| Some(&step.line)));
        let lines: Vec<(Picture, Text)> = befores
            .zip(steps)
            .map(|(before, step)| {
                (self.line(indent, before, &step.line, false), self.caption(step))
            })
            .collect();
        let room = self.view.screen.map_or(120, |_| self.view.width());
        let widths: Vec<(usize, usize)> = lines
            .iter()
            .zip(steps)
            .filter(|(_, step)| expression(&step.line).is_some())
            .map(|((line, caption), _)| (line.width() + GAP, caption.width()))
            .collect();
        let fitting = |column: usize| {
            widths
                .iter()
                .filter(|(line, caption)| *line <= column && column + caption <= room)
                .count()
        };
        let column = widths
            .iter()
            .take(64)
            .map(|width| width.0)
            .max_by_key(|&column| (fitting(column), usize::MAX - column))
            .unwrap_or(0);
        let rows = |((line, caption), step): ((Picture, Text), &Step)| match step.line {
            Line::Table(_) => [
                vec![Text::default().padded(indent + 2).and(&caption).then(Role::Rule, ":")],
                line.rows,
            ]
            .concat(),
            // A sentence that is no rule's says all that there is to say.
            Line::Words(_) if step.rules.is_empty() && step.about.is_empty() => line.rows,
            _ => self.captioned(line, &caption, column),
        };
        lines.into_iter().zip(steps).map(rows).collect()
    }

    pub(super) fn in_notation_of(mut self, derivation: &Derivation) -> Self {
        self.style.partial = derivation.notation == Notation::Partial && !self.view.ascii;
        if derivation.notation == Notation::Total {
            (self.style.leibniz, self.style.partial, self.style.is_total) =
                (true, !self.view.ascii, true);
        }
        if let Notation::Leibniz { is_partial } = derivation.notation {
            (self.style.leibniz, self.style.partial) = (true, is_partial && !self.view.ascii);
        }
        self
    }

    /// The starting line, then a frame for each step.
    pub fn frames(&self, derivation: &Derivation) -> Vec<Frame> {
        let this = self.focused(derivation.by).in_notation_of(derivation);
        let plain = |text| Frame { text, detail: Text::default() };
        let start = derivation.start.as_ref();
        let mut frames = Vec::from_iter(
            start.map(|line| plain(Text::lines(this.line(0, None, line, true).rows))),
        );
        let befores =
            [start].into_iter().chain(derivation.steps.iter().map(|step| Some(&step.line)));
        for ((rows, step), before) in this
            .rows_of(0, start, &derivation.steps)
            .into_iter()
            .zip(&derivation.steps)
            .zip(befores)
        {
            let spacing = (self.stacks && !frames.is_empty()).then(Text::default);
            let detail = if self.view.screen.is_some() {
                this.detail(before, step)
            } else {
                Text::default()
            };
            frames.push(Frame { text: Text::lines(spacing.into_iter().chain(rows)), detail });
        }
        if derivation.steps.is_empty() {
            frames.push(plain(Text::of(Role::Faint, "  (no rule changes it)")));
        }
        frames
    }

    /// The formulas of a step's rules, and the smaller steps that it is made of.
    fn detail(&self, before: Option<&Line>, step: &Step) -> Text {
        const LARGEST: u32 = 2000;
        let formula = |rule: &Rule| {
            Text::of(Role::Faint, &format!("    {}: ", self.view.spelled(&rule.name)))
                .then(Role::Plain, &rule.formula)
                .wrapped(self.view.width(), 8)
        };
        let mut rows: Vec<Text> = step.rules.iter().flat_map(formula).collect();
        if step
            .details
            .iter()
            .filter_map(|detail| expression(&detail.line))
            .all(|line| self.arena.size(line) < LARGEST)
        {
            rows.extend(self.rows_of(4, before, &step.details).concat());
        }
        if rows.is_empty() {
            rows.push(Text::of(Role::Faint, "    (this step has no smaller ones)"));
        }
        Text::lines(rows)
    }
}
