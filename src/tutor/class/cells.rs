//! What a spreadsheet does to a cell, on the way in and on the way out.

use unicode_normalization::UnicodeNormalization;

use super::times::is_date;
use crate::language::syntax::visible;

pub type Record = Vec<String>;

const FORMULA_SIGNS: [char; 8] = ['=', '+', '-', '@', '＝', '＋', '－', '＠'];

/// Whether a spreadsheet would take a text for a formula, for a date, or for a number that it cannot keep.
fn needs_apostrophe(text: &str) -> bool {
    const MOST_DIGITS_SHOWN: usize = 11;
    let starts_with_digit = text.starts_with(|c: char| c.is_ascii_digit());
    let is_like_date = text.contains(['/', '-', ':', 'e', 'E'])
        && text.chars().all(|c| c.is_ascii_digit() || "/-:. eE".contains(c));
    let is_code = text.bytes().all(|byte| byte.is_ascii_digit())
        && (text.len() > MOST_DIGITS_SHOWN || (text.len() > 1 && text.starts_with('0')));
    text.starts_with(FORMULA_SIGNS)
        || (starts_with_digit && (is_like_date || is_code))
        || is_date(text)
}

/// Lines as the items of a list, unless a sign shows that one goes on from another.
fn on_one_line(text: &str) -> String {
    const SIGNS: [char; 9] = ['+', '=', '*', '/', '^', ',', ';', '(', ':'];
    let lines = text.lines().map(str::trim).filter(|line| !line.is_empty());
    lines.fold(String::new(), |all, line| {
        let is_item = !all.is_empty()
            && !all.ends_with(SIGNS)
            && !all.ends_with(char::is_alphabetic)
            && !line.starts_with(SIGNS);
        format!("{all}{}{line}", if is_item { ", " } else { " " })
    })
}

fn cell(raw: &str) -> String {
    let raw: String = if raw.is_ascii() { raw.to_owned() } else { raw.nfc().collect() };
    let raw = if raw.contains('\n') { on_one_line(&raw) } else { raw };
    let words = raw.split(|c: char| c.is_whitespace() || c == '\u{feff}');
    let spaced = words.filter(|word| !word.is_empty()).collect::<Vec<_>>().join(" ");
    // A spreadsheet marks such text with an apostrophe, or writes it as a formula that gives it.
    let quoted = spaced.strip_prefix("=\"").and_then(|text| text.strip_suffix('"'));
    match quoted.or(spaced.strip_prefix('\'').filter(|text| needs_apostrophe(text))) {
        Some(text) => text.to_owned(),
        None => spaced,
    }
}

pub fn rows(text: &str, delimiter: u8) -> impl Iterator<Item = Record> {
    let reader = csv::ReaderBuilder::new()
        .delimiter(delimiter)
        .has_headers(false)
        .flexible(true)
        .from_reader(text.as_bytes());
    reader.into_records().map_while(Result::ok).map(|record| record.iter().map(cell).collect())
}

pub fn filled(row: &Record) -> usize {
    row.iter().filter(|cell| !cell.is_empty()).count()
}

/// Why a cell no longer holds what the student typed, if it does not.
pub fn spoiled(answer: &str) -> Option<&'static str> {
    let is_error = answer.starts_with("Err:") || (answer.starts_with('#') && answer.len() > 1);
    if is_date(answer) {
        Some(
            "this is a date, which a spreadsheet makes of a fraction such as 1/2; see the original",
        )
    } else if is_error {
        Some(
            "this is a spreadsheet's error, which it makes of an answer that starts with a sign; see the original",
        )
    } else {
        None
    }
}

/// An answer as it stands, and as it would be if a comma between digits were a decimal point or
/// stood between thousands.
pub fn readings(answer: &str) -> Vec<String> {
    let pieces: Vec<&str> = answer.split(',').collect();
    let rejoined = |joint: &dyn Fn(usize, &str) -> Option<&'static str>| {
        let mut text = pieces[0].to_owned();
        for pair in pieces.windows(2) {
            let digits = pair[1].bytes().take_while(u8::is_ascii_digit).count();
            let is_in_number = digits > 0 && pair[0].ends_with(|c: char| c.is_ascii_digit());
            text += joint(digits, pair[1]).filter(|_| is_in_number).unwrap_or(",");
            text += pair[1];
        }
        text
    };
    // Nobody writes 1 as 1,000.
    let decimal =
        rejoined(&|digits, after| (digits != 3 || !after.starts_with("000")).then_some("."));
    let grouped = rejoined(&|digits, _| (digits == 3).then_some(""));
    let others = [decimal, grouped].into_iter().filter(|text| text != answer);
    [answer.to_owned()].into_iter().chain(others).collect()
}

/// A text that stays text, also where a spreadsheet splits cells at semicolons.
fn guarded(text: &str) -> String {
    let text = visible(text);
    let piece = |(place, piece): (usize, &str)| {
        let is_formula = piece.trim_start_matches('"').starts_with(FORMULA_SIGNS)
            || piece.trim_start_matches([' ', '"']).starts_with(['=', '@']);
        let is_guarded =
            if place == 0 { needs_apostrophe(&text) || is_formula } else { is_formula };
        format!("{}{piece}", if is_guarded { "'" } else { "" })
    };
    text.split(';').enumerate().map(piece).collect::<Vec<_>>().join(";")
}

/// A CSV file, no cell of which a spreadsheet will run or change.
pub fn csv_file(rows: impl Iterator<Item = Vec<String>>) -> String {
    let mut writer = csv::Writer::from_writer(Vec::new());
    for row in rows {
        // Writing to memory cannot fail.
        let _ = writer.write_record(row.iter().map(|cell| guarded(cell)));
    }
    let text = String::from_utf8_lossy(&writer.into_inner().unwrap_or_default()).into_owned();
    // Without the mark, Excel takes the file for Windows-1252.
    if text.is_ascii() { text } else { format!("\u{feff}{text}") }
}
