//! One line's work as Markdown with LaTeX maths.

use super::Renderer;
use crate::expr::Id;
use crate::notation::{latex, latex_name, printed_length};
use crate::rewrite::{Derivation, Implicit, Relation};
use crate::syntax::{excerpt, visible};
use crate::workspace::{Answer, Listed};

/// Text between more backquotes than it has in a row, where Markdown takes nothing as markup.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

impl Renderer<'_> {
    fn maths(&self, id: Id) -> String {
        const LONGEST: usize = 4000;
        match printed_length(self.arena, id) > LONGEST {
            true => "\\text{(too long to show)}".to_owned(),
            false => latex(self.arena, id, self.style),
        }
    }

    fn aligned(mut self, derivation: &Derivation) -> String {
        self.style.partial = derivation.implicit.is_some();
        let start = match derivation.implicit {
            Some(Implicit { y, x, order }) => {
                let power = if order > 1 { format!("^{{{order}}}") } else { String::new() };
                format!("\\frac{{d{power}{}}}{{d{}{power}}}", self.maths(y), self.maths(x))
            }
            None => self.maths(derivation.start),
        };
        let mut rows = vec![format!("&{start}")];
        for step in &derivation.steps {
            let letters = step
                .letters
                .iter()
                .map(|&(letter, part)| format!(",\\ {letter} = {}", self.maths(part)));
            let assumptions = step.assumes.iter().map(|assumption| {
                let relation = match assumption.relation {
                    Relation::NotEqual => "\\ne",
                    Relation::AtLeast => "\\ge",
                    Relation::Above => ">",
                };
                format!(
                    ",\\ {} {relation} {}",
                    self.maths(assumption.left),
                    self.maths(assumption.right)
                )
            });
            let remarks: String = letters.chain(assumptions).collect();
            rows.push(format!(
                "&= {} && \\text{{{}}}{remarks}",
                self.maths(step.result),
                step.rule.name
            ));
        }
        format!("\\begin{{aligned}}\n{}\n\\end{{aligned}}", rows.join(" \\\\\n"))
    }

    fn displays(&self, answer: &Answer) -> Option<Vec<String>> {
        Some(match answer {
            Answer::Explained { answer, derivations, .. } => {
                let steps = derivations.iter().map(|derivation| self.aligned(derivation));
                let summary = match **answer {
                    Answer::Backprop(_) => return None,
                    Answer::Matrix(_) => self.displays(answer),
                    _ => None,
                };
                steps.chain(summary.into_iter().flatten()).collect()
            }
            Answer::Defined(listed) => {
                let parameters: Vec<String> =
                    listed.parameters.iter().map(|name| latex_name(name)).collect();
                let head = Listed::head_of(&latex_name(&listed.name), &parameters);
                vec![format!("{head} = {}", self.maths(listed.body))]
            }
            Answer::Value(id) | Answer::Pretty(id) | Answer::Evaluated { result: id, .. } => {
                vec![self.maths(*id)]
            }
            Answer::Gradient { partials, .. } => {
                partials.iter().map(|&partial| self.maths(partial)).collect()
            }
            Answer::Matrix(matrix) => {
                let row = |row: &Vec<Id>| {
                    row.iter().map(|&entry| self.maths(entry)).collect::<Vec<_>>().join(" & ")
                };
                let rows: Vec<String> = matrix.rows.iter().map(row).collect();
                vec![format!("\\begin{{bmatrix}}\n{}\n\\end{{bmatrix}}", rows.join(" \\\\\n"))]
            }
            _ => return None,
        })
    }
}

pub fn handout_section(renderer: &Renderer, number: usize, line: &str, answer: &Answer) -> String {
    let title = if line.len() > 400 { excerpt(line) } else { visible(line).into_owned() };
    let quotes = fence(&title, 1);
    let pad = if title.contains('`') { " " } else { "" };
    let body = match renderer.displays(answer) {
        Some(displays) => displays.iter().map(|maths| format!("$$\n{maths}\n$$\n\n")).collect(),
        None => {
            let text = renderer.answer(answer).unwrap_or_default().plain;
            format!("{0}text\n{text}\n{0}\n\n", fence(&text, 3))
        }
    };
    format!("## {number}. {quotes}{pad}{title}{pad}{quotes}\n\n{body}")
}
