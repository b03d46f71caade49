//! Who each row is from. Students are told apart by all the columns that identify them.

use rustc_hash::FxHashMap;
use unicode_normalization::UnicodeNormalization;

use super::Class;
use super::cells::Record;
use super::headings::Purpose;
use crate::language::syntax::excerpt;

#[derive(Clone, Debug)]
pub struct Student {
    /// No two have the same.
    pub name: String,
    /// What the identifying columns hold, as first spelled.
    pub cells: Vec<String>,
}

/// A cell without the differences of case, width and closing punctuation that typing makes.
fn plain(cell: &str) -> String {
    let text = cell.nfkc().collect::<String>().to_lowercase();
    if ["anonymous", "anonyme", "anonym", "anónimo", "anonimo", "anônimo", "anoniem"]
        .contains(&text.as_str())
    {
        String::new()
    } else {
        text.trim_end_matches(['.', ',', ';', ' ']).to_owned()
    }
}

/// Gives each student their name, with their number or address if that is shared.
fn name_all(students: &mut [Student], identifiers: &[(usize, Purpose)]) {
    let joined = |student: &Student, is_name: bool| {
        let cells = student.cells.iter().zip(identifiers);
        let own = cells
            .filter(|(cell, own)| (own.1 == Purpose::Name) == is_name && !plain(cell).is_empty());
        own.map(|pair| pair.0.as_str()).collect::<Vec<_>>().join(" ")
    };
    let mut counts: FxHashMap<String, usize> = FxHashMap::default();
    students
        .iter()
        .for_each(|student| *counts.entry(plain(&joined(student, true))).or_default() += 1);
    for (number, student) in (1..).zip(students) {
        let [name, others] = [true, false].map(|is_name| joined(student, is_name));
        student.name = match (name.is_empty(), others.is_empty()) {
            (true, true) => format!("unnamed {number}"),
            (true, false) => others,
            (false, false) if counts[&plain(&name)] > 1 => format!("{name} ({others})"),
            (false, _) => name,
        };
    }
}

/// Adds the students to a class, and gives the place of each row's.
pub fn identify(
    body: &[Record],
    identifiers: &[(usize, Purpose)],
    class: &mut Class,
) -> Vec<usize> {
    let (mut places, mut owners, mut unnamed) = (FxHashMap::default(), Vec::new(), 0);
    for row in body {
        let cells: Vec<String> =
            identifiers.iter().map(|own| row.get(own.0).cloned().unwrap_or_default()).collect();
        let (key, next): (Vec<String>, _) =
            (cells.iter().map(|cell| plain(cell)).collect(), class.students.len());
        let is_unnamed = key.iter().all(String::is_empty);
        let place = if is_unnamed { next } else { *places.entry(key).or_insert(next) };
        class.students.extend((place == next).then(|| Student { name: String::new(), cells }));
        unnamed += usize::from(is_unnamed);
        owners.push(place);
    }
    name_all(&mut class.students, identifiers);
    if unnamed > 0 {
        class
            .notes
            .push(format!("rows that name no student are each marked as one: there are {unnamed}"));
    }
    for column in (0..identifiers.len()).filter(|&column| identifiers[column].1 != Purpose::Name) {
        let mut seen = FxHashMap::default();
        let mut named =
            class.students.iter().filter(|student| !plain(&student.cells[column]).is_empty());
        let shared = named.find_map(|student| {
            Some([seen.insert(plain(&student.cells[column]), student)?, student])
        });
        class.notes.extend(shared.map(|[first, second]| {
            let [first, second, cell] =
                [&first.name, &second.name, &first.cells[column]].map(|own| excerpt(own));
            format!("`{first}` and `{second}` share `{cell}`, but are marked as two students")
        }));
    }
    owners
}
