//! Errors and notes about what was typed.

use std::borrow::Cow;

/// A range of bytes in the line.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Span {
    pub start: usize,
    pub end: usize,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Diagnostic {
    pub message: String,
    pub span: Option<Span>,
}

impl Diagnostic {
    /// The same with its file and line in front.
    pub fn placed(self, place: Option<(&str, usize)>) -> Diagnostic {
        let Some((file, number)) = place else { return self };
        Diagnostic { message: format!("{file}:{number}: {}", self.message), ..self }
    }

    pub fn new(message: impl Into<String>) -> Diagnostic {
        Diagnostic { message: message.into(), span: None }
    }

    pub fn at(span: Span, message: impl Into<String>) -> Diagnostic {
        Diagnostic { message: message.into(), span: Some(span) }
    }

    /// Adds the nearest of `known` to the message, if one is near `typed`.
    pub fn suggesting<'a>(
        mut self,
        typed: &str,
        known: impl IntoIterator<Item = &'a str>,
    ) -> Diagnostic {
        if let Some(near) = nearest(typed, known) {
            self.message += &format!("; did you mean `{near}`?");
        }
        self
    }
}

/// A fixed convention, which is pointed out once per run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Convention {
    NaturalLog,
    PowerTower,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Note {
    pub text: String,
    pub convention: Option<Convention>,
}

/// The known word that `typed` is most likely a slip for.
pub fn nearest<'a>(typed: &str, known: impl IntoIterator<Item = &'a str>) -> Option<&'a str> {
    if typed.len() > 40 {
        return None;
    }
    let typed = typed.to_lowercase();
    let allowed = if typed.len() > 4 { 2 } else { 1 };
    let scored = known.into_iter().filter_map(|word| {
        let distance = strsim::damerau_levenshtein(&typed, &word.to_lowercase());
        let shared = typed.chars().zip(word.chars()).take_while(|(a, b)| a == b).count();
        let is_shortening = shared >= 3 && shared == typed.len().min(word.len());
        (distance <= allowed || is_shortening).then_some((distance, word.len() - shared, word))
    });
    scored.min_by_key(|&(distance, unshared, _)| (distance, unshared)).map(|(.., word)| word)
}

/// Text with every character that could steer a terminal replaced by one that shows it.
pub fn visible(text: &str) -> Cow<'_, str> {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.contains(steers) {
        return text.into();
    }
    let shown = |c: char| match c {
        '\t' => ' ',
        '\0'..='\u{1f}' => char::from_u32(0x2400 + u32::from(c)).unwrap_or('\u{fffd}'),
        c if steers(c) => '\u{fffd}',
        c => c,
    };
    text.chars().map(shown).collect::<String>().into()
}

/// The start of a user's text, fit to quote in a message.
pub fn excerpt(text: &str) -> String {
    const LONGEST: usize = 60;
    match text.char_indices().nth(LONGEST) {
        Some((cut, _)) => format!("{}...", visible(&text[..cut])),
        None => visible(text).into_owned(),
    }
}
