//! Lessons: scripts whose special comments are narration, pauses and questions.

use super::Terms;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Exercise {
    /// `EXPR[, VAR]` to be differentiated, or a command. Lines that set it up may come first, each
    /// ending in `;`.
    pub problem: String,
    pub topic: Option<&'static str>,
    /// Its line in a lesson's file.
    pub number: usize,
    pub terms: Terms,
    /// A teacher's own words for it.
    pub wording: Option<String>,
}

impl Exercise {
    pub fn new(problem: String, number: usize) -> Exercise {
        Exercise { terms: Terms::of(&problem), problem, topic: None, number, wording: None }
    }

    /// Whether it asks a command's answer, and not only a derivative.
    pub fn is_command(&self) -> bool {
        self.problem.split('#').next().is_some_and(|code| code.contains(':'))
    }
}

impl Cue {
    pub fn exercise(&self) -> Option<&Exercise> {
        if let Cue::Ask(exercise) = self { Some(exercise) } else { None }
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cue {
    Title(String),
    Say(String),
    Pause,
    Run { line: String, number: usize },
    Ask(Exercise),
}

#[derive(Debug)]
pub struct Lesson {
    pub cues: Vec<Cue>,
}

macro_rules! shipped {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("../../assets/lessons/", $name, ".gradus")))),*]
    };
}

/// The built-in lessons by name, in the order to take them.
pub static LESSONS: &[(&str, &str)] = shipped!(
    "tour",
    "limits",
    "continuity",
    "epsilon",
    "secants",
    "definition",
    "power",
    "product",
    "chain",
    "domains",
    "implicit",
    "motion",
    "rates",
    "estimates",
    "mean-value",
    "lhopital",
    "sketching",
    "optimisation",
    "gradients",
    "surfaces",
    "backprop"
);

/// Whether a line starts an item of a list, with a dash or a number.
fn starts_item(line: &str) -> bool {
    let unnumbered = line.trim_start_matches(|c: char| c.is_ascii_digit());
    line.starts_with("- ")
        || (unnumbered.len() < line.len()
            && [". ", ") "].iter().any(|mark| unnumbered.starts_with(mark)))
}

impl Lesson {
    pub fn parse<'a>(lines: impl IntoIterator<Item = &'a str>) -> Lesson {
        let mut cues = Vec::new();
        let mut is_mid_paragraph = false;
        for (index, line) in lines.into_iter().map(str::trim).enumerate() {
            let (mark, text) = line.split_at_checked(2).unwrap_or((line, ""));
            let text = text.trim().to_owned();
            let is_narration = mark == "#>" && !text.is_empty();
            match (mark, cues.last_mut()) {
                ("#>", Some(Cue::Say(paragraph))) if is_mid_paragraph && is_narration => {
                    paragraph.push(if starts_item(&text) { '\n' } else { ' ' });
                    paragraph.push_str(&text);
                }
                ("#>", _) if is_narration => cues.push(Cue::Say(text)),
                ("#=", _) => cues.push(Cue::Title(text)),
                ("#.", _) => cues.push(Cue::Pause),
                ("#?", _) => cues.push(Cue::Ask(Exercise::new(text, index + 1))),
                _ if line.is_empty() || line.starts_with('#') => {}
                _ => cues.push(Cue::Run { line: line.to_owned(), number: index + 1 }),
            }
            is_mid_paragraph = is_narration;
        }
        Lesson { cues }
    }

    pub fn exercises(&self) -> impl Iterator<Item = &Exercise> {
        self.cues.iter().filter_map(Cue::exercise)
    }

    pub fn title(&self) -> &str {
        match self.cues.first() {
            Some(Cue::Title(title)) => title,
            _ => "",
        }
    }
}
