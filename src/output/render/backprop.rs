//! Backpropagation as three tables: the forward pass, the backward pass, and the gradient checked.

use super::table::table;
use super::{Frame, Renderer, Text, number};
use crate::language::notation::Role;
use crate::questions::{Backprop, Figure, GraphNode};

fn figure(figure: &Figure) -> Text {
    figure
        .beyond
        .as_ref()
        .map_or_else(|| float(figure.value), |digits| Text::of(Role::Number, &digits.to_string()))
}

fn float(value: f64) -> Text {
    let fixed = format!("{value:.6}");
    let is_ordinary = (1e-3..1e9).contains(&value.abs());
    Text::of(
        Role::Number,
        &if is_ordinary {
            fixed.trim_end_matches('0').trim_end_matches('.').to_owned()
        } else {
            number(value, 6)
        },
    )
}

fn headings(names: &[&str]) -> Vec<Text> {
    names.iter().map(|name| Text::of(Role::Faint, name)).collect()
}

/// Rows that appear together, with what can be opened under them.
struct Panel {
    rows: Vec<Vec<Text>>,
    detail: Text,
}

impl Renderer<'_> {
    /// One frame for each node of each pass, and one for the gradient.
    pub fn backprop(&self, passes: &Backprop) -> Vec<Frame> {
        let forward = passes.nodes.iter().map(|node| {
            let formula = node.formula.map_or_else(
                || Text::of(Role::Faint, "input"),
                |formula| self.clipped(formula, 200),
            );
            Panel {
                rows: vec![vec![self.infix(node.name), formula, figure(&node.value)]],
                detail: Text::default(),
            }
        });
        let backward = passes.nodes.iter().rev().map(|node| self.backward_rows(passes, node));
        let gradient = passes.gradient.iter().map(|partial| {
            let gap = |other: f64| {
                Text::of(
                    Role::Faint,
                    &format!(" ({})", number((other - partial.reverse.value).abs(), 2)),
                )
            };
            let checks =
                [partial.forward, partial.finite].map(|other| float(other).and(&gap(other)));
            [vec![self.infix(partial.var), figure(&partial.reverse)], checks.to_vec()].concat()
        });
        let gradient = [Panel { rows: gradient.collect(), detail: Text::default() }];
        let columns = ["by", "reverse mode", "forward mode (gap)", "finite difference (gap)"];
        [
            self.section("Forward pass", &["node", "formula", "value"], forward.collect()),
            self.section(
                "Backward pass",
                &["node", "adjoint", "local derivative", "passes back"],
                backward.collect(),
            ),
            self.section("Gradient", &columns, gradient.into()),
        ]
        .concat()
    }

    fn backward_rows(&self, passes: &Backprop, node: &GraphNode) -> Panel {
        let mut adjoint = figure(&node.adjoint);
        let mut sum = Text::default();
        for (place, part) in
            node.contributions.iter().enumerate().filter(|_| node.contributions.len() > 1)
        {
            let sign = match (place, part.value.is_sign_negative()) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            };
            sum = sum
                .then(Role::Plain, sign)
                .then(Role::Number, figure(part).plain.trim_start_matches('-'));
        }
        let mut rows = Vec::new();
        let mut detail = Vec::new();
        for local in &node.locals {
            let (output, input) =
                (self.infix(node.name), self.infix(passes.nodes[local.input].name));
            let partial = self.view.glyph("∂", "d");
            let mut slope = Text::of(
                Role::Plain,
                &format!("{partial}{}/{partial}{} = ", output.plain, input.plain),
            )
            .and(&self.clipped(local.formula, 200));
            if self.arena.rational(local.formula).is_none() {
                slope = slope.then(Role::Plain, " = ").and(&figure(&local.value));
            }
            let passed = figure(&local.passed);
            let times = self.view.glyph(" × ", " * ");
            let product = figure(&node.adjoint)
                .then(Role::Plain, times)
                .and(&figure(&local.value))
                .then(Role::Plain, " = ")
                .and(&passed);
            detail.push(
                Text::of(Role::Faint, &format!("    adjoint{times}local derivative: "))
                    .and(&product),
            );
            let name = if rows.is_empty() { output } else { Text::default() };
            rows.push(vec![
                name,
                std::mem::take(&mut adjoint),
                slope,
                passed.then(Role::Plain, " to ").and(&input),
            ]);
        }
        let met =
            (!sum.plain.is_empty()).then(|| Text::of(Role::Faint, "sum of paths: ").and(&sum));
        match (rows.is_empty(), met) {
            (true, met) => {
                rows.push([self.infix(node.name), adjoint].into_iter().chain(met).collect())
            }
            (false, Some(met)) => {
                let lead = [0, 1].map(|cell| std::mem::take(&mut rows[0][cell]));
                rows.insert(0, lead.into_iter().chain([met]).collect());
            }
            (false, None) => {}
        }
        Panel { rows, detail: Text::lines(detail) }
    }

    fn section(&self, title: &str, columns: &[&str], groups: Vec<Panel>) -> Vec<Frame> {
        let rows = [headings(columns)]
            .into_iter()
            .chain(groups.iter().flat_map(|group| group.rows.clone()));
        let mut lines = table(rows.collect(), self.view.room() - 2)
            .into_iter()
            .map(|line| Text::default().padded(2).and(&line));
        let mut opening = Some(Text::of(Role::Heading, title));
        let frame = |group: Panel| {
            let count = group.rows.len() + usize::from(opening.is_some());
            Frame {
                text: Text::lines(opening.take().into_iter().chain(lines.by_ref().take(count))),
                detail: group.detail,
            }
        };
        groups.into_iter().map(frame).collect()
    }
}
