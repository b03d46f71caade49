//! A class's answers as a spreadsheet saves them, and the results to go back into one.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use crate::kernel::expr::Func;
use crate::language::syntax::{Diagnostic, excerpt, visible};

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Submission {
    pub student: String,
    pub problem: String,
    pub answer: String,
    /// What is wrong with the row itself, so that it cannot be marked.
    pub fault: Option<&'static str>,
}

#[derive(Debug, Default)]
pub struct Class {
    pub submissions: Vec<Submission>,
    pub notes: Vec<String>,
}

pub const RESULTS_HEADER: &str = "student,problem,answer,verdict,gradus says";

const STUDENT: &[&str] =
    &["student", "students", "student name", "name", "pupil", "student id", "id"];
const PROBLEM: &[&str] = &["problem", "problems", "question"];
const ANSWER: &[&str] = &["answer", "answers", "response"];
/// Titles and empty rows may come before the headings, but not more than this.
const MOST_ROWS_BEFORE: usize = 50;

type Record = Vec<String>;

fn cell(raw: &str) -> String {
    let raw: String = raw.nfc().collect();
    let spaced = raw
        .split(|c: char| c.is_whitespace() || c == '\u{feff}')
        .filter(|word| !word.is_empty())
        .collect::<Vec<_>>()
        .join(" ");
    // A spreadsheet marks text that looks like a formula or a date with an apostrophe.
    match spaced.strip_prefix('\'') {
        Some(text) if needs_apostrophe(text) => text.to_owned(),
        _ => spaced,
    }
}

fn needs_apostrophe(text: &str) -> bool {
    let is_like_date = text.contains(['/', '-', ':', 'e', 'E'])
        && text.starts_with(|c: char| c.is_ascii_digit())
        && text.chars().all(|c| c.is_ascii_digit() || "/-:. eE".contains(c));
    text.starts_with(['=', '+', '-', '@', '\t', '\r', '＝', '＋', '－', '＠']) || is_like_date
}

fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Record> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    reader.into_records().map_while(Result::ok).map(|record| record.iter().map(cell).collect())
}

fn columns(row: &Record, names: &[&str]) -> Vec<usize> {
    let named = |name: &&str| {
        (0..row.len())
            .filter(|&column| row[column].trim_matches([':', '"', ' ']).eq_ignore_ascii_case(name))
            .collect::<Vec<_>>()
    };
    names.iter().map(named).find(|found| !found.is_empty()).unwrap_or_default()
}

fn filled(row: &Record) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// How surely a row is the headings.
fn heading_score(row: &Record) -> usize {
    let named =
        [STUDENT, PROBLEM, ANSWER].iter().filter(|names| !columns(row, names).is_empty()).count();
    let is_nameless = row.first().is_some_and(String::is_empty) && filled(row) > 0;
    if filled(row) < 2 && !is_nameless { 0 } else { 1 + 2 * named }
}

/// The delimiter, and the place of the headings among the rows.
fn layout(text: &str) -> Option<(u8, usize)> {
    let each = [b',', b';', b'\t'].into_iter().flat_map(|delimiter| {
        let first: Vec<Record> = rows(text, delimiter).take(MOST_ROWS_BEFORE).collect();
        let alike = |row: &Record| first.iter().filter(|other| other.len() == row.len()).count();
        first
            .iter()
            .enumerate()
            .map(|(place, row)| {
                ((heading_score(row), alike(row), std::cmp::Reverse(place)), delimiter)
            })
            .collect::<Vec<_>>()
    });
    each.filter(|scored| scored.0.0 > 0)
        .max_by_key(|scored| scored.0)
        .map(|((_, _, place), delimiter)| (delimiter, place.0))
}

/// Whether a heading is a word such as "Email", which no problem is.
fn is_label(heading: &str) -> bool {
    let words: Vec<&str> = heading.split(' ').collect();
    let is_word = |word: &&str| word.len() > 2 && Func::named(word).is_none();
    heading.chars().all(|c| c.is_alphanumeric() || " _".contains(c))
        && words.iter().any(|word| is_word(word) && word.chars().all(char::is_alphabetic))
        || (heading.len() > 1
            && heading.starts_with(['Q', 'q'])
            && heading[1..].trim().parse::<u32>().is_ok())
}

pub fn read_class(text: &str) -> Result<Class, Diagnostic> {
    const LAYOUTS: &str = "expected the columns `student`, `problem` and `answer`, or a column of students and one for each problem";
    if text.contains('\0') {
        return Err(Diagnostic::new(
            "this is not a text file; save it as CSV, in UTF-8 or with a byte-order mark",
        ));
    }
    let (delimiter, place) = layout(text)
        .ok_or_else(|| Diagnostic::new(format!("no headings were found; {LAYOUTS}")))?;
    let mut all = rows(text, delimiter).skip(place);
    let heading = all.next().unwrap_or_default();
    let [students, problems, answers] =
        [STUDENT, PROBLEM, ANSWER].map(|names| columns(&heading, names));
    if students.len().max(problems.len()).max(answers.len()) > 1 {
        return Err(Diagnostic::new(
            "two columns have the same heading, so it is unclear which to read",
        ));
    } else if problems.len() != answers.len() || (students.is_empty() && !problems.is_empty()) {
        return Err(Diagnostic::new(format!("a column is missing; {LAYOUTS}")));
    } else if rows(&format!("{text}\nend"), delimiter).last().is_none_or(|last| last != ["end"]) {
        return Err(Diagnostic::new(
            "a quotation mark is never closed, so the file may have been cut short",
        ));
    }
    let (student, mut class) = (students.first().copied().unwrap_or(0), Class::default());
    let mut asked: Vec<usize> = (0..heading.len())
        .filter(|&column| column != student && !heading[column].is_empty() && problems.is_empty())
        .collect();
    for column in asked.extract_if(.., |column| is_label(&heading[*column])) {
        class.notes.push(format!(
            "the column `{}` is not headed by a problem, so it is left out",
            excerpt(&heading[column])
        ));
    }
    let is_fence = |row: &Record| filled(row) == 1 && row[0].starts_with("```");
    let mut spellings: FxHashMap<String, String> = FxHashMap::default();
    for row in all.filter(|row| filled(row) > 0 && *row != heading && !is_fence(row)) {
        let at = |column: usize| row.get(column).cloned().unwrap_or_default();
        // A student is known by the first spelling of their name.
        let name = spellings
            .entry(at(student).nfkc().collect::<String>().to_lowercase())
            .or_insert_with(|| at(student));
        let is_too_long = (0..row.len()).any(|column| {
            !row[column].is_empty()
                && heading.get(column).is_none_or(String::is_empty)
                && column > student.max(answers.first().copied().unwrap_or(0))
        });
        let fault = match () {
            () if is_too_long => Some(
                "the row has more cells than there are headings; put quotes around a cell that has a comma",
            ),
            () if at(student).is_empty() => Some("the row names no student"),
            () => None,
        };
        let submission =
            |problem, answer| Submission { student: name.clone(), problem, answer, fault };
        match (&problems[..], &answers[..]) {
            (&[problem], &[answer]) => class.submissions.push(submission(at(problem), at(answer))),
            _ => class.submissions.extend(
                asked.iter().map(|&column| submission(heading[column].clone(), at(column))),
            ),
        }
    }
    if class.submissions.is_empty() {
        return Err(Diagnostic::new(format!("there are no answers to mark; {LAYOUTS}")));
    }
    Ok(class)
}

/// A CSV file with the given rows under the usual headings, every cell of which stays text.
pub fn results_file(rows: impl Iterator<Item = [String; 5]>) -> String {
    let mut writer = csv::Writer::from_writer(format!("{RESULTS_HEADER}\n").into_bytes());
    for row in rows {
        let cells = row
            .map(|cell| visible(&cell).into_owned())
            .map(|cell| if needs_apostrophe(&cell) { format!("'{cell}") } else { cell });
        // Writing to memory cannot fail.
        let _ = writer.write_record(cells);
    }
    let text = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned();
    // Without the mark, Excel takes the file for Windows-1252.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}
