//! Answers on paper: Markdown with LaTeX maths, or LaTeX itself.

use super::Renderer;
use crate::algebra::rules::{Derivation, Line};
use crate::kernel::expr::Id;
use crate::language::notation::{
    Entry, Prose, Run, Table, latex, latex_name, latex_runs, latex_text, latex_words,
    printed_length,
};
use crate::language::syntax::{excerpt, visible};
use crate::output::answer::{Answer, Listed, Report};
use crate::questions::Finding;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Markdown,
    Latex,
}

/// Text between more backquotes than it has in a row, where Markdown takes nothing as markup.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// A line as it was typed, as Markdown code.
pub fn code_span(line: &str) -> String {
    let title = if line.len() > 400 { excerpt(line) } else { visible(line).into_owned() };
    let (quotes, pad) = (fence(&title, 1), if title.contains('`') { " " } else { "" });
    format!("{quotes}{pad}{title}{pad}{quotes}")
}

impl Markup {
    /// Words that stay words.
    pub fn escaped(self, words: &str) -> String {
        let words = visible(words);
        let is_markup = |(place, c): (usize, char)| {
            let starts_list = if place == 0 {
                "-+=".contains(c)
            } else {
                ".)".contains(c) && words[..place].chars().all(|letter| letter.is_ascii_digit())
            };
            "\\`*_[]<>#|$&~!".contains(c) || starts_list
        };
        match self {
            Markup::Latex => latex_text(&words),
            Markup::Markdown => words
                .char_indices()
                .flat_map(|index| [is_markup(index).then_some('\\'), Some(index.1)])
                .flatten()
                .collect(),
        }
    }

    fn display(self, maths: &str) -> String {
        match self {
            Markup::Markdown => format!("$$\n{maths}\n$$\n\n"),
            Markup::Latex => format!("\\[\n\\fitted{{{maths}}}\n\\]\n\n"),
        }
    }

    /// A whole document, whose first line is a comment that says what it is.
    pub fn document(self, mark: &str, title: &str, body: &str) -> String {
        const PREAMBLE: &str = "\\documentclass{article}\n\\usepackage{amsmath,graphicx}\n\\usepackage[margin=2cm]{geometry}\n\
            \\setlength{\\parindent}{0pt}\n\\setlength{\\parskip}{1ex}\n\\newsavebox{\\working}\n\
            \\newcommand{\\fitted}[1]{\\sbox{\\working}{$\\displaystyle #1$}%\n  \
            \\ifdim\\wd\\working>\\linewidth\\resizebox{\\linewidth}{!}{\\usebox{\\working}}\\else\\usebox{\\working}\\fi}\n\\begin{document}";
        let (mark, title, body) = (self.comment(mark), self.escaped(title), body.trim_end());
        match self {
            Markup::Markdown => format!("{mark}\n# {title}\n\n{body}\n"),
            Markup::Latex => format!(
                "{mark}\n{PREAMBLE}\n\\section*{{{title}}}\n\n{body}\n\n\\end{{document}}\n"
            ),
        }
    }

    pub fn comment(self, words: &str) -> String {
        match self {
            Markup::Markdown => format!("<!-- {words} -->"),
            Markup::Latex => format!("% {words}"),
        }
    }

    /// A numbered question.
    pub fn item(self, number: usize, question: &str) -> String {
        match self {
            Markup::Markdown => format!("**{number}.** {question}\n\n"),
            Markup::Latex => format!("\\textbf{{{number}.}} {question}\n\n"),
        }
    }
}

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
                format!("$\\displaystyle {maths}$")
            }
            Run::Maths(maths) => format!("${maths}$"),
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

    fn aligned(&self, derivation: &Derivation) -> String {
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
        format!("\\begin{{aligned}}\n{}\n\\end{{aligned}}", rows.join(" \\\\\n"))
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

    /// An answer that is a drawing or plain text. LaTeX could not show its characters.
    fn verbatim(text: &str, markup: Markup) -> String {
        if markup == Markup::Latex || text.is_empty() {
            String::new()
        } else {
            format!("{0}text\n{text}\n{0}\n\n", fence(text, 3))
        }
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
            Finding::Backprop(_) => {
                Renderer::verbatim(&self.answer(answer).unwrap_or_default().plain, markup)
            }
            _ => {
                let plot = report
                    .plot
                    .iter()
                    .map(|plot| Renderer::verbatim(&self.plot(plot, 0).plain, markup));
                report.entries.iter().map(|entry| self.entry(entry, markup)).chain(plot).collect()
            }
        }
    }

    /// An answer as a part of a document.
    pub fn on_paper(&self, answer: &Answer, markup: Markup) -> String {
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
                    .map(|derivation| {
                        markup.display(&self.in_notation_of(derivation).aligned(derivation))
                    })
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
            | Answer::Tree(_)
            | Answer::Plot(_)
            | Answer::Explore(_)
            | Answer::Exported(_)
            | Answer::Judged(_)
            | Answer::Worked(_)
            | Answer::Page(_) => {
                Renderer::verbatim(&self.answer(answer).unwrap_or_default().plain, markup)
            }
            Answer::Nothing | Answer::Done(_) | Answer::Undone { .. } | Answer::Request(_) => {
                String::new()
            }
        }
    }
}
