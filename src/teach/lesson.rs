//! Lessons: scripts whose special comments are narration, pauses and questions.

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Question {
    /// `EXPR[, VAR]`, to be differentiated.
    pub problem: String,
    pub topic: Option<&'static str>,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Cue {
    Title(String),
    Say(String),
    Pause,
    Run { line: String, number: usize },
    Ask(Question),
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
pub static LESSONS: &[(&str, &str)] =
    shipped!("tour", "power", "product", "chain", "domains", "gradients", "backprop");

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
                    *paragraph += &format!(" {text}")
                }
                ("#>", _) if is_narration => cues.push(Cue::Say(text)),
                ("#=", _) => cues.push(Cue::Title(text)),
                ("#.", _) => cues.push(Cue::Pause),
                ("#?", _) => cues.push(Cue::Ask(Question { problem: text, topic: None })),
                _ if line.is_empty() || line.starts_with('#') => {}
                _ => cues.push(Cue::Run { line: line.to_owned(), number: index + 1 }),
            }
            is_mid_paragraph = is_narration;
        }
        Lesson { cues }
    }

    pub fn title(&self) -> &str {
        match self.cues.first() {
            Some(Cue::Title(title)) => title,
            _ => "",
        }
    }
}
