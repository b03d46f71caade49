//! What a teacher says of a problem in the comment after it, as in `# 3 marks, exact`.

use std::fmt;

use crate::language::syntax::answers::Label;

/// Marks, in hundredths, so that sums of halves are exact.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Points(u64);

impl Points {
    pub const ONE: Points = Points(100);

    fn read(text: &str) -> Option<Points> {
        let value: f64 = text.replace(',', ".").parse().ok()?;
        (0.0..=1e6).contains(&value).then(|| Points((value * 100.0).round() as u64))
    }

    /// `1 mark` or `3 marks`.
    pub fn counted(self) -> String {
        format!("{self} mark{}", if self == Points::ONE { "" } else { "s" })
    }
}

impl fmt::Display for Points {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}", self.0 as f64 / 100.0)
    }
}

impl std::iter::Sum for Points {
    fn sum<I: Iterator<Item = Points>>(all: I) -> Points {
        Points(all.map(|points| points.0).sum())
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Terms {
    pub points: Points,
    /// A rounded decimal is not right.
    pub is_exact: bool,
    /// Of the greatest and the least value, the only one that is asked for.
    pub only: Option<Label>,
    /// The kind of each critical point is asked for too.
    pub classifies: bool,
    /// Whether the problem is printed after its wording, if that is said.
    pub is_shown: Option<bool>,
}

impl Default for Terms {
    fn default() -> Terms {
        Terms {
            points: Points::ONE,
            is_exact: false,
            only: None,
            classifies: false,
            is_shown: None,
        }
    }
}

fn words(text: &str) -> Vec<String> {
    let is_in_word = |c: char| c.is_alphanumeric() || ".,".contains(c);
    let all = text.split(|c| !is_in_word(c)).map(|word| word.trim_matches(['.', ',']));
    all.filter(|word| !word.is_empty()).map(str::to_lowercase).collect()
}

impl Terms {
    /// The terms of a problem's line. Other words in its comment are only a comment.
    pub fn of(problem: &str) -> Terms {
        const UNITS: [&str; 6] = ["mark", "marks", "point", "points", "pt", "pts"];
        let (comment, mut terms) =
            (problem.split_once('#').map_or("", |parts| parts.1), Terms::default());
        // A comma between digits is a decimal point.
        let spaced = comment.char_indices().map(|(place, c)| {
            let is_decimal = comment[place..]
                .get(1..)
                .is_some_and(|rest| rest.starts_with(|c: char| c.is_ascii_digit()));
            if c == ',' && !is_decimal { ';' } else { c }
        });
        for clause in spaced.collect::<String>().split([';', '#']) {
            let mut clause = words(clause);
            if let Some(first) = clause.first().cloned()
                && let Some(end) = first.find(char::is_alphabetic).filter(|&end| end > 0)
            {
                clause.splice(..1, [first[..end].to_owned(), first[end..].to_owned()]);
            }
            let mut rest = &clause[..];
            if let [count, unit, later @ ..] = rest
                && let Some(points) = Points::read(count).filter(|_| UNITS.contains(&unit.as_str()))
            {
                (terms.points, rest) = (points, later);
            }
            match rest.join(" ").as_str() {
                "exact" | "exactly" | "exact answer" | "exact value" => terms.is_exact = true,
                "max" => terms.only = Some(Label::Max),
                "min" => terms.only = Some(Label::Min),
                "show" => terms.is_shown = Some(true),
                "hide" => terms.is_shown = Some(false),
                _ => {}
            }
        }
        terms
    }

    /// The same, where the problem has a wording, which may ask for one extreme only.
    pub fn worded(self, wording: &str) -> Terms {
        const STARTS: [(Label, &[&str]); 2] = [
            (Label::Max, &["max", "largest", "greatest", "biggest", "highest", "longest", "most"]),
            (
                Label::Min,
                &[
                    "min", "smallest", "least", "lowest", "shortest", "cheapest", "closest",
                    "nearest",
                ],
            ),
        ];
        let mut words = words(wording);
        // `at most 40 metres` is a bound, and a minute is no minimum.
        words.dedup_by(|word, before| before == "at" && ["most", "least"].contains(&word.as_str()));
        let is_said = |start: &&str| {
            words.iter().any(|word| {
                word.strip_prefix(start)
                    .is_some_and(|rest| rest.is_empty() || rest.starts_with("im"))
            })
        };
        let said: Vec<Label> =
            STARTS.iter().filter(|own| own.1.iter().any(is_said)).map(|own| own.0).collect();
        let only = if let [only] = said[..] { Some(only) } else { None };
        let classifies = words.iter().any(|word| word.starts_with("classif") || word == "nature");
        Terms { only: self.only.or(only), classifies, ..self }
    }
}
