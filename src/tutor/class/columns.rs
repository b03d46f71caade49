//! Which columns hold the answers. There is one rule for every export: a column that identifies a
//! student, or records a time, a state or a score, is no answer, and the rest are.

use rustc_hash::FxHashSet;

use super::LAYOUTS;
use super::cells::Record;
use super::headings::{Purpose, is_label, numbered, purpose, without_item_number};
use super::times::is_time;
use crate::language::syntax::{Diagnostic, excerpt};

pub enum Shape {
    /// A column for each problem.
    Wide(Vec<usize>),
    /// A row for each answer.
    Long { problem: usize, answer: usize },
}

pub struct Columns {
    pub identifiers: Vec<(usize, Purpose)>,
    pub attempt: Option<usize>,
    pub times: Vec<usize>,
    pub shape: Shape,
}

struct Table<'a> {
    heading: &'a Record,
    body: &'a [Record],
    /// Nothing for a column that may hold answers.
    purposes: Vec<Option<Purpose>>,
}

impl Table<'_> {
    fn cells(&self, column: usize) -> impl Iterator<Item = &str> + Clone {
        let all = self.body.iter().filter_map(move |row| row.get(column));
        all.map(String::as_str).filter(|cell| !cell.is_empty() && *cell != "-")
    }

    fn holds_only(&self, column: usize, test: impl Fn(&str) -> bool) -> bool {
        self.cells(column).next().is_some() && self.cells(column).all(test)
    }

    fn with(&self, wanted: Option<Purpose>) -> Vec<usize> {
        (0..self.heading.len()).filter(|&column| self.purposes[column] == wanted).collect()
    }

    fn listed(&self, columns: &[usize]) -> String {
        const MOST_LISTED: usize = 30;
        let names = columns
            .iter()
            .take(MOST_LISTED)
            .map(|&column| format!("`{}`", excerpt(&self.heading[column])));
        let more = (columns.len() > MOST_LISTED).then(|| "and more".to_owned());
        Some(names.chain(more).collect::<Vec<_>>().join(", "))
            .filter(|text| !text.is_empty())
            .unwrap_or("none".to_owned())
    }

    /// Tells the columns that a heading does not, by what they hold and where they stand.
    fn read_contents(&mut self) {
        let is_email = |cell: &str| {
            cell.split_once('@').is_some_and(|(_, host)| host.contains('.')) && !cell.contains(' ')
        };
        for column in self.with(None) {
            let points = self.heading[column].replace(',', ".").parse::<f64>().ok();
            let follows_item = column > 0
                && without_item_number(&self.heading[column - 1]) != self.heading[column - 1];
            self.purposes[column] = if self.heading[column].is_empty() && column > 0 {
                Some(Purpose::Record)
            } else if follows_item && points.is_some() {
                // An item that is worth nothing and has no answers is only text.
                let is_unscored = points == Some(0.0) || self.cells(column).next().is_none();
                if is_unscored && self.cells(column - 1).next().is_none() {
                    self.purposes[column - 1] = Some(Purpose::Record);
                }
                Some(Purpose::Record)
            } else if self.holds_only(column, is_email) {
                Some(Purpose::Email)
            } else if self.holds_only(column, is_time)
                && !self.heading[column].contains(|c: char| c.is_ascii_digit())
            {
                Some(Purpose::Time)
            } else {
                None
            };
        }
        // A form numbers its responses in a column before their times. That is no student's number.
        if let [Some(Purpose::Id), Some(Purpose::Time), ..] = self.purposes[..]
            && self.cells(0).all(|cell| cell.parse::<u16>().is_ok())
            && self.purposes[1..].iter().flatten().any(|own| own.identifies())
        {
            self.purposes[0] = Some(Purpose::Attempt);
        }
    }

    /// Of several columns for each question, as `Question 1`, `Response 1` and `Right answer 1`, keeps
    /// the students' own. Says whether the answers are numbered so.
    fn choose_numbered(&mut self) -> bool {
        let mut families: Vec<(String, Vec<usize>)> = Vec::new();
        for (column, (words, _)) in self
            .with(None)
            .into_iter()
            .filter_map(|column| Some((column, numbered(&self.heading[column])?)))
        {
            match families.iter_mut().find(|family| family.0 == words) {
                Some(family) => family.1.push(column),
                None => families.push((words, vec![column])),
            }
        }
        let is_answer =
            |family: &&(String, Vec<usize>)| purpose(&family.0) == Some(Purpose::Answer);
        let variety = |family: &&(String, Vec<usize>)| -> usize {
            family.1.iter().map(|&column| self.cells(column).collect::<FxHashSet<_>>().len()).sum()
        };
        let is_repeated =
            families.len() > 1 && families.iter().all(|own| own.1.len() == families[0].1.len());
        let unnamed = match &families[..] {
            [_, middle, _] if is_repeated && middle.1.len() > 1 => Some(middle),
            [first, second]
                if is_repeated && first.1.len() > 1 && variety(&first) != variety(&second) =>
            {
                [first, second].into_iter().max_by_key(variety)
            }
            [only]
                if only.1.len() > 1
                    && self.purposes.contains(&Some(Purpose::Time))
                    && self.with(None).last() == only.1.last() =>
            {
                Some(only).filter(|own| {
                    purpose(&own.0).is_none() && own.1.last() == Some(&(own.1[0] + own.1.len() - 1))
                })
            }
            _ => None,
        };
        let Some((_, answers)) = families.iter().find(is_answer).or(unnamed).cloned() else {
            return false;
        };
        // In a language that is not known, the names are what comes before the email address.
        let end = self.purposes.iter().rposition(|own| own.is_some_and(Purpose::identifies));
        let has_name = self.purposes.contains(&Some(Purpose::Name));
        for column in self.with(None).into_iter().filter(|column| !answers.contains(column)) {
            let is_name = !has_name && column < end.unwrap_or(2).max(2).min(answers[0]);
            self.purposes[column] = Some(if is_name { Purpose::Name } else { Purpose::Record });
        }
        true
    }

    /// Columns in the order of the numbers in their headings, if each has one.
    fn in_order_of_numbers(&self, mut columns: Vec<usize>) -> Vec<usize> {
        let number = |&column: &usize| numbered(&self.heading[column]).map(|own| own.1);
        if columns.iter().all(|column| number(column).is_some()) {
            columns.sort_by_key(number);
        }
        columns
    }

    /// The answer columns for a set of problems, without those that are more than it needs.
    fn for_set(&self, count: usize, notes: &mut Vec<String>) -> Result<Vec<usize>, Diagnostic> {
        let all = self.with(None);
        // Only what could be no answer is left out: a wrong guess would shift every later column.
        let is_wordy = |column: usize| {
            let is_words = |cell: &str| {
                cell.len() > 3 && is_label(cell) && !cell.contains(|c: char| c.is_ascii_digit())
            };
            let is_answer = |cell: &str| {
                ["none", "exist", "undefined", "infinity", "real", "solution", "true", "false"]
                    .iter()
                    .any(|word| cell.to_lowercase().contains(word))
            };
            !self.heading[column].contains(|c: char| c.is_ascii_digit())
                && self.holds_only(column, |cell| is_words(cell) && !is_answer(cell))
        };
        let is_text_item = |column: usize| {
            self.cells(column).next().is_none()
                && without_item_number(&self.heading[column]) != self.heading[column]
        };
        let tests: [&dyn Fn(usize) -> bool; 3] = [&|_| false, &is_wordy, &is_text_item];
        for is_extra in tests {
            let (extra, kept): (Vec<usize>, Vec<usize>) =
                all.iter().partition(|&&column| is_extra(column));
            if kept.len() == count {
                notes.extend((!extra.is_empty()).then(|| {
                    format!("the set has no problem for {}, which is left out", self.listed(&extra))
                }));
                return Ok(self.in_order_of_numbers(kept));
            }
        }
        let others: Vec<usize> = (0..self.heading.len())
            .filter(|column| !all.contains(column) && !self.heading[*column].is_empty())
            .collect();
        let advice = match all.len().checked_sub(count) {
            Some(surplus) => format!("Delete the {surplus} that answer none of them"),
            None => format!("{} more are needed, in the set's order", count - all.len()),
        };
        Err(Diagnostic::new(format!(
            "the set has {count} problems, but {} columns hold answers: {}. The other columns are {}. {advice}",
            all.len(),
            self.listed(&all),
            self.listed(&others)
        )))
    }

    /// The columns that are headed by their problems.
    fn headed_by_problems(&self, notes: &mut Vec<String>) -> Result<Vec<usize>, Diagnostic> {
        let (labels, problems): (Vec<usize>, Vec<usize>) =
            self.with(None).into_iter().partition(|&column| is_label(&self.heading[column]));
        if problems.is_empty() {
            return Err(Diagnostic::new(format!(
                "no column is headed by a problem; the columns are {}. Name the problem set too, as in \
                 `:mark answers.csv, results.csv, week7.gradus`",
                self.listed(&Vec::from_iter(0..self.heading.len()))
            )));
        }
        notes.extend(labels.iter().map(|&column| {
            format!(
                "the column {} is not headed by a problem, so it is left out",
                self.listed(&[column])
            )
        }));
        Ok(problems)
    }
}

impl Columns {
    pub fn of(
        heading: &Record,
        body: &[Record],
        count: Option<usize>,
        notes: &mut Vec<String>,
    ) -> Result<Columns, Diagnostic> {
        let mut table =
            Table { heading, body, purposes: heading.iter().map(|own| purpose(own)).collect() };
        table.read_contents();
        let is_numbered = table.choose_numbered();
        let has_identifier = table.purposes.iter().flatten().any(|own| own.identifies());
        let [problems, answers] =
            [Purpose::Problem, Purpose::Answer].map(|own| table.with(Some(own)));
        let is_spare = |count: usize| table.with(None).len() > count;
        if !has_identifier
            && !is_numbered
            && table.purposes[0].is_none()
            && count.is_none_or(is_spare)
        {
            table.purposes[0] = Some(Purpose::Name);
        }
        let shape = match (&problems[..], &answers[..], count) {
            (&[problem], &[answer], _) if has_identifier => Shape::Long { problem, answer },
            ([], &[answer], Some(1)) => Shape::Wide(vec![answer]),
            ([], [], Some(count)) => Shape::Wide(table.for_set(count, notes)?),
            ([], [], None) => Shape::Wide(table.headed_by_problems(notes)?),
            ([_, _, ..], ..) | (_, [_, _, ..], _) => {
                return Err(Diagnostic::new(
                    "two columns have the same heading, so it is unclear which to read",
                ));
            }
            _ => return Err(Diagnostic::new(format!("a column is missing; {LAYOUTS}"))),
        };
        let identifiers =
            (0..).zip(&table.purposes).filter_map(|(column, own)| Some((column, (*own)?)));
        Ok(Columns {
            identifiers: identifiers.filter(|own| own.1.identifies()).collect(),
            attempt: table.with(Some(Purpose::Attempt)).last().copied(),
            times: table.with(Some(Purpose::Time)),
            shape,
        })
    }

    fn answers(&self) -> &[usize] {
        match &self.shape {
            Shape::Wide(answers) => answers,
            Shape::Long { answer, .. } => std::slice::from_ref(answer),
        }
    }

    pub fn first_answer(&self) -> usize {
        self.answers().iter().copied().min().unwrap_or(0)
    }

    pub fn has_order(&self) -> bool {
        self.attempt.is_some() || !self.times.is_empty()
    }

    /// Whether a row is a line of averages under the students.
    pub fn is_summary(&self, row: &Record) -> bool {
        const NAMES: [&str; 5] =
            ["overall average", "group average", "average", "total", "points possible"];
        let is_empty = |column: usize| row.get(column).is_none_or(String::is_empty);
        let later_names = self.identifiers.iter().skip(1).map(|own| own.0);
        let is_nobody = !self.times.is_empty()
            && self.identifiers.len() > 1
            && later_names.chain(self.times.iter().chain(self.answers()).copied()).all(is_empty);
        is_nobody
            || row
                .first()
                .is_some_and(|first| NAMES.iter().any(|name| name.eq_ignore_ascii_case(first)))
    }
}
