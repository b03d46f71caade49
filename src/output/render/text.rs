//! Text marked with roles, and the one place where roles become colours.

use nu_ansi_term::{Color, Style};
use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::language::notation::{Role, Sink};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text {
    pub plain: String,
    /// Where each run starts. Text before the first is plain.
    runs: Vec<(u32, Role)>,
}

/// Only the terminal's own mid-tone colours are used, which suit light and dark backgrounds.
fn style(role: Role) -> Style {
    const CURVES: [Color; 6] =
        [Color::Cyan, Color::Magenta, Color::Green, Color::Red, Color::Blue, Color::Yellow];
    match role {
        Role::Plain => Style::new(),
        Role::Number => Color::Magenta.normal(),
        Role::Variable => Color::Cyan.normal(),
        Role::Focus => Color::Red.bold(),
        Role::Function => Color::Blue.bold(),
        Role::Rule => Color::Green.normal(),
        Role::Heading => Style::new().bold(),
        Role::Faint => Style::new().dimmed(),
        Role::Changed => Color::Red.bold().underline(),
        Role::Good => Color::Green.bold(),
        Role::Bad => Color::Red.bold(),
        Role::Note => Color::Yellow.bold(),
        Role::Curve(curve) => CURVES[usize::from(curve) % CURVES.len()].normal(),
    }
}

pub fn paint(role: Role, text: &str) -> String {
    style(role).paint(text).to_string()
}

impl Sink for Text {
    #[inline]
    fn put(&mut self, role: Role, text: &str) {
        if self.runs.last().map_or(Role::Plain, |&(_, last)| last) != role && !text.is_empty() {
            self.runs.push((self.plain.len() as u32, role));
        }
        self.plain.push_str(text);
    }
}

impl From<String> for Text {
    fn from(plain: String) -> Text {
        Text { plain, runs: Vec::new() }
    }
}

impl Text {
    pub fn of(role: Role, text: &str) -> Text {
        Text::default().then(role, text)
    }

    pub fn then(mut self, role: Role, text: &str) -> Text {
        self.put(role, text);
        self
    }

    pub fn and(mut self, other: &Text) -> Text {
        self.append(other);
        self
    }

    pub fn pieces(&self) -> impl Iterator<Item = (Role, &str)> {
        let starts = [(0, Role::Plain)].into_iter().chain(self.runs.iter().copied());
        let ends = self.runs.iter().map(|&(start, _)| start as usize).chain([self.plain.len()]);
        starts
            .zip(ends)
            .map(|((start, role), end)| (role, &self.plain[start as usize..end]))
            .filter(|(_, text)| !text.is_empty())
    }

    pub fn append(&mut self, other: &Text) {
        other.pieces().for_each(|(role, text)| self.put(role, text));
    }

    pub fn width(&self) -> usize {
        self.plain.width()
    }

    pub fn padded(self, width: usize) -> Text {
        let spaces = " ".repeat(width.saturating_sub(self.width()));
        self.then(Role::Plain, &spaces)
    }

    /// The text without its first few spaces.
    pub fn without_indent(&self, count: usize) -> Text {
        self.slice(
            self.plain.bytes().take(count).take_while(|&byte| byte == b' ').count(),
            self.plain.len(),
        )
    }

    fn slice(&self, from: usize, to: usize) -> Text {
        let first = self.runs.partition_point(|&(start, _)| start as usize <= from);
        let role = first.checked_sub(1).map_or(Role::Plain, |run| self.runs[run].1);
        let inside = self.runs[first..].iter().take_while(|&&(start, _)| (start as usize) < to);
        let runs =
            [(0, role)].into_iter().chain(inside.map(|&(start, role)| (start - from as u32, role)));
        Text { plain: self.plain[from..to].to_owned(), runs: runs.collect() }
    }

    /// How many bytes from `from` fit in `width` columns.
    fn fitting(&self, from: usize, width: usize) -> usize {
        let mut used = 0;
        let overflow = self.plain[from..].char_indices().find(|&(_, c)| {
            used += c.width().unwrap_or(0);
            used > width
        });
        overflow.map_or(self.plain.len(), |(place, _)| from + place)
    }

    pub fn cut(self, width: usize) -> Text {
        match self.width() <= width {
            true => self,
            false => {
                self.slice(0, self.fitting(0, width.saturating_sub(3))).then(Role::Faint, "...")
            }
        }
    }

    /// Lines that break at spaces where they can. All but the first are indented.
    pub fn wrapped(&self, width: usize, indent: usize) -> Vec<Text> {
        let mut lines = Vec::new();
        let mut from = 0;
        loop {
            let margin = if lines.is_empty() { 0 } else { indent };
            let mut to = self.fitting(from, width.saturating_sub(margin).max(8));
            if to < self.plain.len() && !self.plain[to..].starts_with(' ') {
                let space =
                    self.plain[from..to].rfind(' ').filter(|&space| space > (to - from) / 3);
                to = space.map_or(to, |space| from + space);
            }
            lines.push(Text::default().padded(margin).and(&self.slice(from, to)));
            from = self.plain.len() - self.plain[to..].trim_start_matches(' ').len();
            if from == self.plain.len() {
                return lines;
            }
        }
    }

    /// Lines of maths that break before the outermost operator that lets each fit, or after a
    /// comma. All but the first are indented.
    pub fn broken_at_operators(&self, width: usize, indent: usize) -> Vec<Text> {
        const BREAKS: [(&str, usize); 9] = [
            (", ", 2),
            (" or ", 1),
            (" and ", 1),
            (" = ", 1),
            (" + ", 1),
            (" - ", 1),
            ("/", 0),
            ("*", 0),
            (" ", 1),
        ];
        if self.plain.len() <= width || self.width() <= width {
            return vec![self.clone()];
        }
        let (mut depth, mut places) = (0usize, Vec::new());
        for (place, letter) in self.plain.char_indices() {
            depth = (depth + usize::from("([".contains(letter)))
                .saturating_sub(usize::from(")]".contains(letter)));
            let is_after_operator = self.plain[..place].ends_with(['+', '-', '=', ' ']);
            let is_in_operator = (self.plain[..place].ends_with(['d', '∂'])
                && self.plain[place..].starts_with("/d"))
                || self.plain[place..].starts_with("/∂");
            if let Some(rank) = BREAKS
                .iter()
                .position(|(text, _)| self.plain[place..].starts_with(text))
                .filter(|_| !is_after_operator && !is_in_operator)
            {
                // A plus and a minus bind alike.
                places.push((
                    place + BREAKS[rank].1,
                    depth * BREAKS.len() + if rank == 5 { 4 } else { rank },
                ));
            }
        }
        let (mut lines, mut from) = (Vec::new(), 0);
        while from < self.plain.len() {
            let margin = if lines.is_empty() { 0 } else { indent };
            let end = self.fitting(from, width.saturating_sub(margin).max(8));
            let within = &places[places.partition_point(|place| place.0 <= from + (end - from) / 5)
                ..places.partition_point(|place| place.0 <= end)];
            let best =
                within.iter().rev().min_by_key(|place| place.1).filter(|_| end < self.plain.len());
            let to = best.map_or(end, |place| place.0);
            lines.push(Text::default().padded(margin).and(&self.slice(from, to)));
            from = to;
        }
        lines
    }

    pub fn split_lines(&self) -> Vec<Text> {
        let mut from = 0;
        let line = |line: &str| {
            let text = self.slice(from, from + line.len());
            from += line.len() + 1;
            text
        };
        self.plain.split('\n').map(line).collect()
    }

    /// Joins lines, without the spaces at their ends.
    pub fn lines(lines: impl IntoIterator<Item = Text>) -> Text {
        let mut joined = Text::default();
        for (place, line) in lines.into_iter().enumerate() {
            joined.put(Role::Plain, if place == 0 { "" } else { "\n" });
            joined.append(&line.slice(0, line.plain.trim_end_matches(' ').len()));
        }
        joined
    }

    pub fn painted(&self) -> String {
        self.pieces().map(|(role, text)| paint(role, text)).collect()
    }
}
