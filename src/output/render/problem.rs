//! Errors with a caret under the cause, and notes.

use unicode_width::UnicodeWidthStr;

use super::{Text, View};
use crate::language::notation::Role;
use crate::language::syntax::{Diagnostic, visible};

fn labelled(role: Role, label: &str, message: &str, view: View) -> Vec<Text> {
    let text = Text::of(role, label).then(Role::Plain, &visible(message));
    if view.screen.is_some() { text.wrapped(view.width(), 2) } else { vec![text] }
}

pub fn note(message: &str, view: View) -> Text {
    Text::lines(labelled(Role::Note, "note: ", message, view))
}

/// The message, then as much of the line as fits around the cause, then the caret.
pub fn problem(problem: &Diagnostic, line: &str, view: View) -> Text {
    let mut lines = labelled(Role::Bad, "error: ", &problem.message, view);
    let parts = problem.span.and_then(|span| {
        Some((line.get(..span.start)?, line.get(span.start..span.end)?, line.get(span.end..)?))
    });
    if let Some((before, cause, after)) = parts {
        let room = view.width() - 4;
        let start = before.char_indices().rev().nth(room * 2 / 3).map(|(start, _)| start);
        let before = format!(
            "  {}{}",
            if start.is_some() { "..." } else { "" },
            visible(&before[start.unwrap_or(0)..])
        );
        let shown = |text: &str| visible(&text.chars().take(room).collect::<String>()).into_owned();
        let cause = shown(cause);
        let carets = "^".repeat(cause.width().min(room.saturating_sub(before.width())).max(1));
        lines.push(
            Text::of(Role::Plain, &before)
                .then(Role::Bad, &cause)
                .then(Role::Plain, &shown(after))
                .cut(view.width()),
        );
        lines.push(Text::default().padded(before.width()).then(Role::Bad, &carets));
    }
    Text::lines(lines)
}
