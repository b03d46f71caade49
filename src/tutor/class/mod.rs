//! A class's answers as a spreadsheet or a quiz system saves them, and the files that go back.

mod cells;
mod columns;
mod headings;
mod students;
mod times;

use crate::language::syntax::{Diagnostic, excerpt};
use cells::{Record, filled, rows};
use columns::{Columns, Shape};
use headings::{Purpose, purpose};

pub use cells::{csv_file, readings, spoiled};
pub use students::Student;

/// A larger file is refused before it is marked.
pub const MOST_ANSWERS: usize = 500_000;
pub const LARGEST_CLASS_FILE: u64 = 64 << 20;
/// Titles and empty rows may come before the headings, but not more than this.
const MOST_ROWS_BEFORE: usize = 50;
const LAYOUTS: &str = "expected the columns `student`, `problem` and `answer`, or a column of \
    students and one for each problem";

/// One student's answer to one problem, each by its place in the class.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Submission {
    pub student: usize,
    pub problem: usize,
    pub answer: String,
    /// What is wrong with the row itself, so that it cannot be marked.
    pub fault: Option<&'static str>,
}

#[derive(Debug, Default)]
pub struct Class {
    /// The headings of the columns that identify a student.
    pub identifiers: Vec<String>,
    pub students: Vec<Student>,
    /// What the file calls each problem.
    pub problems: Vec<String>,
    pub submissions: Vec<Submission>,
    pub notes: Vec<String>,
}

/// How surely a row is the headings.
fn heading_score(row: &Record) -> usize {
    let known = row.iter().take(64).filter(|cell| purpose(cell).is_some_and(Purpose::is_telling));
    let is_nameless = row.first().is_some_and(String::is_empty) && filled(row) > 0;
    if filled(row) < 2 && !is_nameless { 0 } else { 1 + 2 * known.count() }
}

/// The delimiter, and the place of the headings among the rows.
fn layout(text: &str) -> Option<(u8, usize)> {
    let mut best = None;
    for delimiter in [b',', b';', b'\t'] {
        let first: Vec<Record> = rows(text, delimiter).take(MOST_ROWS_BEFORE).collect();
        for (place, row) in first.iter().enumerate() {
            let alike = first.iter().filter(|other| other.len() == row.len()).count();
            let rank = (heading_score(row), alike, std::cmp::Reverse(place));
            if rank.0 > 0 && best.is_none_or(|(known, _)| rank > known) {
                best = Some((rank, delimiter));
            }
        }
    }
    best.map(|((_, _, place), delimiter)| (delimiter, place.0))
}

fn too_many() -> Diagnostic {
    Diagnostic::new("it has more than the limit of 500,000 answers; mark it in parts")
}

/// The headings, and the rows under them that hold anything.
fn table(text: &str) -> Result<(Record, Vec<Record>), Diagnostic> {
    if text.contains('\0') {
        return Err(Diagnostic::new(
            "this is not a text file; save it as CSV, in UTF-8 or with a byte-order mark",
        ));
    }
    let (delimiter, place) = layout(text)
        .ok_or_else(|| Diagnostic::new(format!("no headings were found; {LAYOUTS}")))?;
    // An export has up to three cells for each answer, and a few more for each row.
    if text.bytes().filter(|&byte| byte == delimiter).count() > 8 * MOST_ANSWERS {
        return Err(too_many());
    }
    let marked = format!("{text}\nend");
    let mut all = rows(&marked, delimiter).skip(place);
    let (heading, mut body) =
        (all.next().unwrap_or_default(), Vec::from_iter(all.filter(|row| filled(row) > 0)));
    if body.pop().is_none_or(|last| last != ["end"]) {
        return Err(Diagnostic::new(
            "a quotation mark is never closed, so the file may have been cut short",
        ));
    }
    body.retain(|row| *row != heading && !(filled(row) == 1 && row[0].starts_with("```")));
    Ok((heading, body))
}

/// The problems of a file with a row for each answer, and each row's place among them. Against a set,
/// problems that are called by numbers are in the order of those.
fn listed_problems(
    body: &[Record],
    column: usize,
    count: Option<usize>,
) -> Result<(Vec<String>, Vec<usize>), Diagnostic> {
    let names = body.iter().map(|row| row.get(column).map_or("", String::as_str));
    let number = |name: &str| headings::numbered(name).map(|own| own.1).or(name.parse().ok());
    let numbers: Option<Vec<usize>> = names.clone().map(number).collect();
    if let (Some(numbers), Some(count)) = (numbers, count) {
        return match numbers.iter().find(|number| !(1..=count).contains(number)) {
            Some(stray) => {
                Err(Diagnostic::new(format!("it has a problem {stray}, but the set has {count}")))
            }
            None => Ok((
                (1..=count).map(|own| own.to_string()).collect(),
                numbers.iter().map(|own| own - 1).collect(),
            )),
        };
    }
    let (mut problems, mut known) = (Vec::new(), rustc_hash::FxHashMap::default());
    let place_of = |name| {
        *known.entry(name).or_insert_with(|| {
            problems.push(str::to_owned(name));
            problems.len() - 1
        })
    };
    let places = names.map(place_of).collect();
    match count.filter(|&count| count != problems.len()) {
        Some(count) => Err(Diagnostic::new(format!(
            "the set has {count} problems, but the file names {}; number them from 1",
            problems.len()
        ))),
        None => Ok((problems, places)),
    }
}

/// `count` is the number of problems in the set that the file answers, if there is one.
pub fn read_class(text: &str, count: Option<usize>) -> Result<Class, Diagnostic> {
    const TOO_LONG: &str =
        "the row has more cells than there are headings; put quotes around a cell that has a comma";
    let (heading, mut body) = table(text)?;
    let mut class = Class::default();
    let columns = Columns::of(&heading, &body, count, &mut class.notes)?;
    body.retain(|row| !columns.is_summary(row));
    let (problems, listed) = match &columns.shape {
        Shape::Wide(answers) => {
            let problem =
                |&column: &usize| headings::without_item_number(&heading[column]).to_owned();
            (answers.iter().map(problem).collect(), Vec::new())
        }
        &Shape::Long { problem, .. } => listed_problems(&body, problem, count)?,
    };
    class.problems = problems;
    if body.len() * if listed.is_empty() { class.problems.len() } else { 1 } > MOST_ANSWERS {
        return Err(too_many());
    }
    class.identifiers = columns.identifiers.iter().map(|own| heading[own.0].clone()).collect();
    let owners = students::identify(&body, &columns.identifiers, &mut class);
    let keys: Vec<_> = (0..body.len()).map(|row| (owners[row], listed.get(row).copied())).collect();
    let counted = times::latest(&body, &keys, &columns).map_err(|row| {
        Diagnostic::new(format!(
            "`{}` has several attempts, and their times cannot be read or could have the day or month first; write them as 2026-01-31 14:05",
            excerpt(&class.students[owners[row]].name)
        ))
    })?;
    if counted.len() < body.len() {
        let rule = if columns.has_order() {
            "the latest attempt counts"
        } else {
            "there are no times, so the last row counts"
        };
        let first = (0..body.len()).find(|row| !counted.contains(row)).unwrap_or(0);
        let name = excerpt(&class.students[owners[first]].name);
        class
            .notes
            .push(format!("some students, such as `{name}`, answered more than once; {rule}"));
    }
    for place in counted {
        let row = &body[place];
        let is_stray = |column: usize| {
            !row[column].is_empty() && heading.get(column).is_none_or(String::is_empty)
        };
        let fault = (columns.first_answer() + 1..row.len()).any(is_stray).then_some(TOO_LONG);
        let submission = |problem, column: usize| {
            // Moodle writes a dash for no answer.
            let answer = row.get(column).filter(|cell| *cell != "-").cloned().unwrap_or_default();
            Submission { student: owners[place], problem, answer, fault }
        };
        match &columns.shape {
            Shape::Wide(answers) => class
                .submissions
                .extend((0..).zip(answers).map(|(problem, &column)| submission(problem, column))),
            &Shape::Long { answer, .. } => {
                class.submissions.push(submission(listed[place], answer))
            }
        }
    }
    if class.submissions.is_empty() {
        return Err(Diagnostic::new(format!("there are no answers to mark; {LAYOUTS}")));
    }
    Ok(class)
}
