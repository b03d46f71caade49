//! Words in LaTeX, and sentences that mix them with maths.

use super::latex::escaped;
use super::{Phrase, Prose};
use crate::kernel::expr::Id;

/// The maths for a character that text mode would act on, or cannot show.
pub(super) fn latex_symbol(letter: char) -> Option<String> {
    const SYMBOLS: &[(char, &str)] = &[
        ('\\', "\\backslash"),
        ('^', "\\hat{\\ }"),
        ('~', "\\sim"),
        ('<', "<"),
        ('>', ">"),
        ('|', "|"),
        ('²', "{}^2"),
        ('∞', "\\infty"),
        ('π', "\\pi"),
        ('·', "\\cdot"),
        ('−', "-"),
        ('³', "{}^3"),
        ('°', "{}^\\circ"),
        ('∂', "\\partial"),
        ('∪', "\\cup"),
        ('∇', "\\nabla"),
        ('′', "'"),
        ('√', "\\surd"),
        ('∈', "\\in"),
        ('≤', "\\le"),
        ('≥', "\\ge"),
        ('≠', "\\ne"),
        ('≈', "\\approx"),
        ('±', "\\pm"),
        ('→', "\\to"),
        ('↗', "\\nearrow"),
        ('↘', "\\searrow"),
        ('×', "\\times"),
        ('‖', "\\|"),
        ('#', "\\#"),
        ('$', "\\$"),
        ('%', "\\%"),
        ('&', "\\&"),
        ('_', "\\_"),
        ('{', "\\lbrace"),
        ('}', "\\rbrace"),
    ];
    let known = SYMBOLS.iter().find(|entry| entry.0 == letter).map(|entry| entry.1.to_owned());
    known.or_else(|| (!(' '..='~').contains(&letter)).then(|| escaped(&letter.to_string())))
}

/// Words for LaTeX's text mode, with nothing that acts as markup.
pub fn latex_text(words: &str) -> String {
    let escape = |letter: char| match letter {
        '\\' => "\\textbackslash{}".to_owned(),
        '^' => "\\textasciicircum{}".to_owned(),
        '<' | '>' | '|' => format!("{letter}{{}}"),
        '#' | '$' | '%' | '&' | '_' | '{' | '}' => format!("\\{letter}"),
        // LaTeX's European fonts have these.
        'À'..='ž' if !"×÷ĦħĸĿŀŉŦŧ".contains(letter) => letter.to_string(),
        _ if "‘’“”„–—…°£€«»¿¡§".contains(letter) => letter.to_string(),
        _ => latex_symbol(letter)
            .map_or(letter.to_string(), |symbol| format!("\\ensuremath{{{symbol}}}")),
    };
    words.chars().map(escape).collect()
}

/// The same within maths.
pub fn latex_words(words: &str) -> String {
    let letters: Vec<char> = words.replace('ô', "o").chars().collect();
    let run = |run: &[char]| {
        latex_symbol(run[0]).map_or(format!("\\text{{{}}}", String::from_iter(run)), |symbol| {
            format!("{{{symbol}}}")
        })
    };
    letters
        .chunk_by(|&a, &b| latex_symbol(a).is_none() && latex_symbol(b).is_none())
        .map(run)
        .collect()
}

/// A part of a sentence that is set in one mode.
pub enum Run {
    /// Not yet escaped.
    Words(String),
    /// LaTeX.
    Maths(String),
}

/// The maths for a word that is really a symbol, a number or a letter: `=`, `(-∞,` or `f'`.
fn as_maths(word: &str) -> Option<String> {
    let letters = word.chars().filter(|&letter| letter.is_alphabetic() && letter != 'π').count();
    let is_letter = letters == 1
        && !["a", "A", "I"].contains(&word)
        && !word.contains(|letter: char| letter.is_ascii_digit());
    let is_safe = |letter: char| letter.is_ascii_alphanumeric() || "=+-*/()[],.'".contains(letter);
    let each = |letter: char| {
        latex_symbol(letter)
            .map(|symbol| symbol + " ")
            .or_else(|| is_safe(letter).then(|| letter.to_string()))
    };
    word.chars().map(each).collect::<Option<String>>().filter(|_| letters == 0 || is_letter)
}

/// A sentence with its expressions, and the signs and brackets around them, as runs of maths.
pub fn latex_runs(prose: &Prose, maths: impl Fn(Id) -> String) -> Vec<Run> {
    let mut runs = Vec::new();
    let mut add = |run: Run| match (runs.last_mut(), run) {
        (Some(Run::Words(all)), Run::Words(more)) | (Some(Run::Maths(all)), Run::Maths(more)) => {
            *all += &more
        }
        (_, run) => runs.push(run),
    };
    for phrase in &prose.0 {
        let words = match phrase {
            Phrase::Words(words) => words,
            Phrase::Maths(id) => {
                add(Run::Maths(maths(*id)));
                continue;
            }
        };
        for word in words.split_inclusive(' ') {
            let bare = word.trim_end();
            let stem = bare.trim_end_matches([',', '.', ';', ':']);
            match as_maths(stem) {
                Some(symbols) if !symbols.is_empty() => add(Run::Maths(symbols)),
                _ if stem.is_empty() => {}
                _ => add(Run::Words(stem.to_owned())),
            }
            if stem.len() < word.len() {
                add(Run::Words(word[stem.len()..].to_owned()));
            }
        }
    }
    joined(runs)
}

/// Takes a space or a comma between two runs of maths into them.
fn joined(runs: Vec<Run>) -> Vec<Run> {
    let mut all: Vec<Run> = Vec::new();
    for run in runs {
        match (&mut all[..], run) {
            ([.., Run::Maths(first), Run::Words(gap)], Run::Maths(second))
                if [" ", ", "].contains(&gap.as_str()) =>
            {
                *first += if gap == " " { " " } else { ",\\ " };
                *first += &second;
                all.pop();
            }
            (_, run) => all.push(run),
        }
    }
    for run in &mut all {
        if let Run::Maths(maths) = run {
            maths.truncate(maths.trim_end().len());
        }
    }
    all
}
