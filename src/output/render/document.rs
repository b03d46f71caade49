//! Answers on paper: Markdown with LaTeX maths, or LaTeX itself.

use super::{Markup, Paper, Renderer, View};
use crate::algebra::rules::{Derivation, Line};
use crate::kernel::expr::Id;
use crate::language::notation::{
    Entry, Prose, Run, Table, latex, latex_name, latex_runs, latex_words, printed_length,
};
use crate::output::drawing::{Drawing, Format};

use crate::output::answer::{Answer, Listed, Report};
use crate::questions::Finding;

impl Renderer<'_> {
    fn maths(&self, id: Id) -> String {
        const LONGEST: usize = 4000;
        if printed_length(self.arena, id) > LONGEST {
            "\\text{(too long to show)}".to_owned()
        } else {
            latex(self.arena, id, self.style)
        }
    }

    /// Words and expressions within displayed maths.
    fn displayed_prose(&self, prose: &Prose) -> String {
        let each = |run| match run {
            Run::Words(words) => latex_words(&words),
            Run::Maths(maths) => format!("{{{maths}}}"),
        };
        latex_runs(prose, |id| self.maths(id)).into_iter().map(each).collect()
    }

    /// Words and expressions as running text.
    pub fn paragraph(&self, prose: &Prose, markup: Markup) -> String {
        let each = |run| match run {
            Run::Words(words) => markup.escaped(&words),
            Run::Maths(maths) if maths.contains("\\frac") || maths.contains("\\lim") => {
                markup.inline(&format!("\\displaystyle {maths}"))
            }
            Run::Maths(maths) => markup.inline(&maths),
        };
        latex_runs(prose, |id| self.maths(id)).into_iter().map(each).collect()
    }

    fn array(&self, table: &Table) -> String {
        let (rows, first, others) = match table {
            Table::Signs(rows) => (rows, "l|", "c"),
            Table::Columns(rows) => (rows, "l", "l"),
        };
        let row = |row: &Vec<Prose>| {
            row.iter().map(|cell| self.displayed_prose(cell)).collect::<Vec<_>>().join(" & ")
        };
        let lines: Vec<String> = rows.iter().map(row).collect();
        format!(
            "\\begin{{array}}{{{first}{}}}\n{} \\\\ \\hline\n{}\n\\end{{array}}",
            others.repeat(rows[0].len() - 1),
            lines[0],
            lines[1..].join(" \\\\\n")
        )
    }

    fn aligned_line(&self, line: &Line, lead: &str) -> String {
        match line {
            Line::Continues(id) => format!("&{lead}{}", self.maths(*id)),
            Line::Statement(id) | Line::Aside(id) => format!("&{}", self.maths(*id)),
            Line::Words(words) => format!("&{}", self.displayed_prose(words)),
            Line::Table(table) => format!("&{}", self.array(table)),
        }
    }

    /// The steps in `aligned` blocks, each short enough to share a page.
    pub fn aligned(&self, derivation: &Derivation) -> Vec<String> {
        const MOST_ROWS: usize = 14;
        let blocks = self.in_notation_of(derivation).aligned_rows(derivation);
        let size = blocks.len().div_ceil(blocks.len().div_ceil(MOST_ROWS).max(1)).max(1);
        let block = |rows: &[String]| {
            format!("\\begin{{aligned}}\n{}\n\\end{{aligned}}", rows.join(" \\\\\n"))
        };
        blocks.chunks(size).map(block).collect()
    }

    fn aligned_rows(&self, derivation: &Derivation) -> Vec<String> {
        let mut rows =
            Vec::from_iter(derivation.start.as_ref().map(|line| self.aligned_line(line, "")));
        for step in &derivation.steps {
            let about = (!step.about.is_empty())
                .then(|| format!(",\\ {}", self.displayed_prose(&step.about)));
            let assumed = step.assumes.iter().map(|&assume| format!(",\\ {}", self.maths(assume)));
            let remarks: String = about.into_iter().chain(assumed).collect();
            rows.push(format!(
                "{} && {}{remarks}",
                self.aligned_line(&step.line, "= "),
                self.displayed_prose(&step.name.as_str().into())
            ));
        }
        rows
    }

    fn entry(&self, entry: &Entry, markup: Markup) -> String {
        match entry {
            Entry::Sentence(words) | Entry::Labelled("", words) => {
                format!("{}\n\n", self.paragraph(words, markup))
            }
            Entry::Labelled(label, words) => {
                format!("{label}: {}\n\n", self.paragraph(words, markup))
            }
            Entry::Table(table) => markup.display(&self.array(table)),
            Entry::Case(condition, own) => {
                let heading = Entry::Sentence(condition.clone().words(":"));
                [heading].iter().chain(own).map(|entry| self.entry(entry, markup)).collect()
            }
        }
    }

    /// An answer as the terminal shows it.
    fn as_on_screen(&self, answer: &Answer, markup: Markup) -> String {
        let view = View { ascii: self.view.ascii || markup == Markup::Latex, ..self.view };
        markup.verbatim(&Renderer { view, ..*self }.answer(answer).unwrap_or_default().plain)
    }

    fn found_on_paper(&self, answer: &Answer, report: &Report, markup: Markup) -> String {
        /// amsmath's matrices have at most this many columns.
        const MOST_COLUMNS: usize = 10;
        let with_names = |place, id| {
            report
                .named(place)
                .into_iter()
                .chain([id])
                .map(|form| self.maths(form))
                .collect::<Vec<_>>()
                .join(" = ")
        };
        match &report.solved.finding {
            Finding::Value(result, Some(digits)) if self.arena.number(*result).is_none() => {
                let decimal = latex_words(&digits.decimal.to_string());
                markup.display(&format!("{} \\approx {decimal}", self.maths(*result)))
            }
            Finding::Expression(id) | Finding::Value(id, _) => markup.display(&with_names(0, *id)),
            Finding::Gradient(gradient) => gradient
                .partials
                .iter()
                .enumerate()
                .map(|(place, &partial)| markup.display(&with_names(place, partial)))
                .collect(),
            Finding::Matrix(matrix) => {
                let row = |row: &Vec<Id>| {
                    row.iter().map(|&entry| self.maths(entry)).collect::<Vec<_>>().join(" & ")
                };
                let rows = matrix.rows.iter().map(row).collect::<Vec<_>>().join(" \\\\\n");
                markup.display(&match matrix.variables.len() {
                    ..=MOST_COLUMNS => format!("\\begin{{bmatrix}}\n{rows}\n\\end{{bmatrix}}"),
                    count => format!(
                        "\\left[\\begin{{array}}{{{}}}\n{rows}\n\\end{{array}}\\right]",
                        "c".repeat(count)
                    ),
                })
            }
            Finding::Backprop(_) => self.as_on_screen(answer, markup),
            _ => report.entries.iter().map(|entry| self.entry(entry, markup)).collect(),
        }
    }

    pub fn add_drawing(&self, paper: &mut Paper, drawing: &Drawing) {
        let format = if paper.markup == Markup::Latex { Format::Tikz } else { Format::Svg };
        paper.add_figure(self.drawn(drawing, format));
    }

    /// Adds an answer to a document, with its picture.
    pub fn add_to(&self, paper: &mut Paper, answer: &Answer) {
        paper.body += &self.on_paper(answer, paper.markup);
        // The tree that a screen shows under every gradient would fill the pages.
        if let Some(drawing) =
            Drawing::of(answer).filter(|_| !matches!(answer.finding(), Some(Finding::Gradient(_))))
        {
            self.showing(answer).add_drawing(paper, &drawing);
        }
    }

    fn on_paper(&self, answer: &Answer, markup: Markup) -> String {
        const MOST_DERIVATIONS: usize = 20;
        match answer {
            // A step for each entry would bury the matrix.
            Answer::Explained { answer, derivations, .. }
                if derivations.len() > MOST_DERIVATIONS
                    && matches!(answer.finding(), Some(Finding::Matrix(_))) =>
            {
                self.on_paper(answer, markup)
            }
            Answer::Explained { answer, derivations, .. } => {
                let steps: String = derivations
                    .iter()
                    .flat_map(|derivation| self.aligned(derivation))
                    .map(|block| markup.display(&block))
                    .collect();
                if answer.adds_to_its_steps()
                    || matches!(answer.finding(), Some(Finding::Backprop(_)))
                {
                    steps + &self.on_paper(answer, markup)
                } else {
                    steps
                }
            }
            Answer::Defined(listed) => {
                let parameters: Vec<String> =
                    listed.parameters.iter().map(|name| latex_name(name)).collect();
                markup.display(&format!(
                    "{} = {}",
                    Listed::head_of(&latex_name(&listed.name), &parameters),
                    self.maths(listed.written)
                ))
            }
            Answer::Found(report) => self.found_on_paper(answer, report, markup),
            Answer::Pretty(id) => markup.display(&self.maths(*id)),
            Answer::Applied { places, chosen } => {
                markup.display(&self.maths(places[chosen.unwrap_or(0)].line))
            }
            Answer::Declared { words, .. } | Answer::Posed(words) | Answer::Hint(words) => {
                format!("{}\n\n", self.paragraph(words, markup))
            }
            Answer::Inventory(_)
            | Answer::Variables(_)
            | Answer::Exported(_)
            | Answer::Judged(_)
            | Answer::Worked(_)
            | Answer::Page(_) => self.as_on_screen(answer, markup),
            Answer::Tree(_)
            | Answer::Plot(_)
            | Answer::Explore(_)
            | Answer::Nothing
            | Answer::Done(_)
            | Answer::Undone { .. }
            | Answer::Request(_) => String::new(),
        }
    }
}
