//! A document that is being written, as Markdown with LaTeX maths or as LaTeX itself.

use pulldown_cmark::{Event, Options, Parser, Tag, TagEnd};

use crate::language::notation::{checked_maths, latex_text};
use crate::language::syntax::{excerpt, visible};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Markup {
    Markdown,
    Latex,
}

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[T1]{fontenc}
\usepackage{amsmath,amssymb,graphicx,tikz}
\usepackage[margin=2cm]{geometry}
\IfFileExists{lmodern.sty}{\usepackage{lmodern}}{}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\newsavebox{\working}
\newcommand{\shrunk}[1]{\sbox{\working}{#1}%
  \ifdim\wd\working>\linewidth\sbox{\working}{\resizebox{\linewidth}{!}{\usebox{\working}}}\fi
  \ifdim\ht\working>.9\textheight\resizebox{!}{.9\textheight}{\usebox{\working}}\else\usebox{\working}\fi}
\newcommand{\fitted}[1]{\shrunk{$\displaystyle #1$}}
\begin{document}";

/// More backquotes than a text has in a row, between which Markdown takes nothing as markup.
fn fence(text: &str, least: usize) -> String {
    let longest = text.split(|c| c != '`').map(str::len).max().unwrap_or(0);
    "`".repeat(least.max(longest + 1))
}

/// Maths in which Markdown finds no emphasis, tag or escape. GitHub looks for those first.
fn without_markdown(maths: &str) -> String {
    const SAFE: [(&str, &str); 14] = [
        ("\\\\", "\\cr "),
        ("\\{", "\\lbrace "),
        ("\\}", "\\rbrace "),
        ("\\|", "\\Vert "),
        ("\\,", "\\thinspace "),
        ("\\;", "\\ "),
        ("\\:", "\\ "),
        ("\\!", ""),
        ("\\_", "\\underline{\\ }"),
        ("_", " _ "),
        ("*", "\\ast "),
        ("<", "\\lt "),
        (">", "\\gt "),
        ("](", "] ("),
    ];
    let text = SAFE.iter().fold(maths.to_owned(), |text, (sign, safe)| text.replace(sign, safe));
    // A dollar sign closes only after something that is not a space.
    format!("{}{}", text.trim(), if text.ends_with("\\ ") { " {}" } else { "" })
}

impl Markup {
    /// The kind that a file's ending asks for, and the file without that ending.
    pub fn of_file(file: &str) -> Option<(Markup, &str)> {
        let (stem, ending) = file.rsplit_once('.')?;
        match ending.to_ascii_lowercase().as_str() {
            "md" | "markdown" => Some((Markup::Markdown, stem)),
            "tex" => Some((Markup::Latex, stem)),
            _ => None,
        }
    }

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

    /// A line as it was typed.
    pub fn code(self, line: &str) -> String {
        let text = if line.len() > 400 { excerpt(line) } else { visible(line).into_owned() };
        let (quotes, pad) = (fence(&text, 1), if text.contains('`') { " " } else { "" });
        match self {
            Markup::Markdown => format!("{quotes}{pad}{text}{pad}{quotes}"),
            Markup::Latex => format!("\\texttt{{{}}}", latex_text(&text)),
        }
    }

    /// Lines whose columns matter.
    pub fn verbatim(self, text: &str) -> String {
        match self {
            _ if text.is_empty() => String::new(),
            Markup::Markdown => format!("{0}text\n{text}\n{0}\n\n", fence(text, 3)),
            Markup::Latex => {
                let row = |row: &str| latex_text(row).replace("  ", " ~");
                let rows: Vec<String> =
                    text.lines().map(|own| format!("\\mbox{{}}{}", row(own))).collect();
                format!(
                    "{{\\small\\ttfamily\\frenchspacing\\raggedright\n{}\\par}}\n\n",
                    rows.join("\\\\\n")
                )
            }
        }
    }

    pub fn inline(self, maths: &str) -> String {
        match self {
            Markup::Markdown => format!("${}$", without_markdown(maths)),
            Markup::Latex => format!("${maths}$"),
        }
    }

    pub fn display(self, maths: &str) -> String {
        match self {
            Markup::Markdown => format!("$$\n{maths}\n$$\n\n"),
            Markup::Latex => format!("\\[\n\\fitted{{{maths}}}\n\\]\n\n"),
        }
    }

    pub fn bold(self, marked: &str) -> String {
        match self {
            Markup::Markdown => format!("**{marked}**"),
            Markup::Latex => format!("\\textbf{{{marked}}}"),
        }
    }

    pub fn heading(self, marked: &str) -> String {
        match self {
            Markup::Markdown => format!("## {marked}\n\n"),
            Markup::Latex => format!("\\subsection*{{{marked}}}\n\n"),
        }
    }

    /// A numbered question, with what it is worth at its end.
    pub fn item(self, number: usize, marked: &str, worth: Option<&str>) -> String {
        let (room, push) =
            if self == Markup::Latex { ("\\bigskip\n", "\\nobreak\\hfill") } else { ("", "") };
        let worth = worth.map_or(String::new(), |worth| match self {
            Markup::Markdown => format!(" ({worth})"),
            Markup::Latex => format!("{push}\\quad\\mbox{{({worth})}}"),
        });
        format!("{room}{} {}{worth}\n\n", self.bold(&format!("{number}.")), marked.trim_end())
    }

    pub fn comment(self, words: &str) -> String {
        match self {
            Markup::Markdown => format!("<!-- {words} -->"),
            Markup::Latex => format!("% {words}"),
        }
    }
}

/// Gives the LaTeX for a piece of code that is a formula.
pub type Typesetter<'a> = &'a mut dyn FnMut(&str) -> Option<String>;

pub struct Paper {
    pub markup: Markup,
    pub body: String,
    /// The file's path without its ending.
    stem: String,
    /// Each SVG picture, with the path of its file.
    pub figures: Vec<(String, String)>,
    /// What was in the narration's mathematics that is not allowed there.
    pub refused: Vec<String>,
}

impl Paper {
    pub fn new(markup: Markup, stem: &str) -> Paper {
        Paper {
            markup,
            body: String::new(),
            stem: stem.to_owned(),
            figures: Vec::new(),
            refused: Vec::new(),
        }
    }

    /// Adds a picture: TikZ in LaTeX, and beside Markdown a file of SVG.
    pub fn add_figure(&mut self, picture: String) {
        if self.markup == Markup::Latex {
            self.body +=
                &format!("\\begin{{center}}\n\\shrunk{{%\n{picture}}}\n\\end{{center}}\n\n");
            return;
        }
        let path = format!("{}-{}.svg", self.stem, self.figures.len() + 1);
        let encoded = |byte: u8| match byte.is_ascii_alphanumeric() || b"-._".contains(&byte) {
            true => char::from(byte).to_string(),
            false => format!("%{byte:02X}"),
        };
        let name = path.rsplit(std::path::is_separator).next().unwrap_or_default();
        self.body += &format!(
            "![Picture {}]({})\n\n",
            self.figures.len() + 1,
            name.bytes().map(encoded).collect::<String>()
        );
        self.figures.push((path, picture + "\n"));
    }

    fn typed_maths(&mut self, typed: &str, is_display: bool) -> String {
        match checked_maths(typed) {
            Ok(maths) if is_display => format!("\n\n{}", self.markup.display(maths.trim())),
            Ok(maths) => self.markup.inline(&maths),
            Err(part) => {
                self.refused.push(part);
                self.markup.code(typed)
            }
        }
    }

    /// A teacher's words, with their code, mathematics, bold type and lists. All else in them is text.
    pub fn narration(&mut self, words: &str, typeset: Typesetter) -> String {
        let (markup, mut text, mut numbers) = (self.markup, String::new(), Vec::new());
        let is_latex = markup == Markup::Latex;
        for (event, span) in Parser::new_ext(words, Options::ENABLE_MATH).into_offset_iter() {
            text += &match event {
                Event::Text(own) | Event::Html(own) | Event::InlineHtml(own) => {
                    markup.escaped(&own.replace('\n', " "))
                }
                Event::Code(code) => {
                    typeset(&code).map_or_else(|| markup.code(&code), |own| markup.inline(&own))
                }
                Event::InlineMath(typed) => self.typed_maths(&typed, false),
                Event::DisplayMath(typed) => self.typed_maths(&typed, true),
                // In `a*b*c` the stars are products.
                Event::Start(Tag::Emphasis) | Event::End(TagEnd::Emphasis) => {
                    markup.escaped(&words[span.start..=span.start])
                }
                Event::Start(Tag::Strong) => {
                    if is_latex { "{\\bfseries " } else { "**" }.to_owned()
                }
                Event::End(TagEnd::Strong) => if is_latex { "}" } else { "**" }.to_owned(),
                Event::End(TagEnd::Link)
                    if let Some((_, target)) = words[span].rsplit_once("](") =>
                {
                    markup.escaped(&format!(" ({target}"))
                }
                Event::Start(Tag::List(first)) => {
                    numbers.push(first);
                    String::new()
                }
                Event::End(TagEnd::List(_)) => {
                    numbers.pop().map(|_| "\n\n".to_owned()).unwrap_or_default()
                }
                Event::Start(Tag::Item) => {
                    let number = numbers
                        .last_mut()
                        .and_then(Option::as_mut)
                        .map(|next| std::mem::replace(next, *next + 1));
                    let mark = number
                        .map_or(if is_latex { "$\\bullet$" } else { "-" }.to_owned(), |own| {
                            format!("{own}.")
                        });
                    format!("\n\n{}{mark} ", if is_latex { "\\quad " } else { "" })
                }
                Event::SoftBreak | Event::HardBreak => " ".to_owned(),
                _ => String::new(),
            };
        }
        text.trim().to_owned()
    }

    /// The whole document, whose first line is a comment that says what it is.
    pub fn document(&self, mark: &str, title: &str) -> String {
        let (mark, body) = (self.markup.comment(mark), self.body.trim_end());
        match self.markup {
            Markup::Markdown => format!("{mark}\n# {title}\n\n{body}\n"),
            Markup::Latex => {
                format!(
                    "{mark}\n{PREAMBLE}\n\\section*{{{title}}}\n\n{body}\n\n\\end{{document}}\n"
                )
            }
        }
    }
}
