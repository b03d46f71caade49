//! Parts of a line that know where in the line they are.

use nom::Offset;

use super::names::spelling;
use super::unicode::is_space;
use super::{Span, excerpt};
use crate::language::notation::GREEK;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Piece<'a> {
    pub text: &'a str,
    start: usize,
    /// It was cut from a formula in LaTeX, though it may not show that itself.
    is_from_latex: bool,
}

impl<'a> Piece<'a> {
    pub fn whole(text: &'a str) -> Piece<'a> {
        Piece { text, start: 0, is_from_latex: false }
    }

    pub fn span(self) -> Span {
        Span { start: self.start, end: self.start + self.text.len() }
    }

    pub fn quote(self, span: Span) -> String {
        excerpt(&self.text[span.start - self.start..span.end - self.start])
    }

    /// The piece for a slice of this piece's text, without the space around it.
    pub fn part(self, text: &'a str) -> Piece<'a> {
        let text = text.trim_start_matches(is_space);
        let start = self.start + self.text.offset(text);
        Piece { text: text.trim_end_matches(is_space), start, ..self }
    }

    pub fn split_once(self, separator: &str) -> Option<(Piece<'a>, Piece<'a>)> {
        self.text.split_once(separator).map(|(left, right)| (self.part(left), self.part(right)))
    }

    pub fn strip_prefix(self, prefix: &str) -> Option<Piece<'a>> {
        self.text.strip_prefix(prefix).map(|rest| self.part(rest))
    }

    pub fn strip_suffix(self, suffix: &str) -> Option<Piece<'a>> {
        self.text.strip_suffix(suffix).map(|rest| self.part(rest))
    }

    /// Calls `visit` with the place of each byte that is outside all brackets, and not escaped.
    fn scan_outside(self, mut visit: impl FnMut(usize, u8)) {
        let bytes = self.text.as_bytes();
        let (mut depth, mut escaped) = (0usize, false);
        for (place, &byte) in bytes.iter().enumerate() {
            match byte {
                b'(' | b'[' | b'{' => depth += 1,
                b')' | b']' | b'}' => depth = depth.saturating_sub(1),
                b'\\' if bytes[place..].starts_with(b"\\begin") => depth += 1,
                b'\\' if bytes[place..].starts_with(b"\\end") => depth = depth.saturating_sub(1),
                _ if depth == 0 && !escaped => visit(place, byte),
                _ => {}
            }
            escaped = byte == b'\\';
        }
    }

    fn split_outside(self, is_separator: impl Fn(usize, u8) -> bool) -> Vec<Piece<'a>> {
        let (mut pieces, mut start) = (Vec::new(), 0);
        self.scan_outside(|place, byte| {
            if is_separator(place, byte) {
                pieces.push(self.part(&self.text[start..place]));
                start = place + 1;
            }
        });
        pieces.extend((!self.text.is_empty()).then(|| self.part(&self.text[start..])));
        pieces
    }

    /// The parts between any of some separators that are outside all brackets, each with the
    /// separator before it.
    pub fn split_on<'s>(self, separators: &[&'s str]) -> Vec<(&'s str, Piece<'a>)> {
        let (mut pieces, mut start, mut before) = (Vec::new(), 0, "");
        self.scan_outside(|place, _| {
            let rest = &self.text.as_bytes()[place..];
            let found = separators.iter().find(|separator| rest.starts_with(separator.as_bytes()));
            if let Some(&separator) = found.filter(|_| place >= start) {
                pieces.push((before, self.part(&self.text[start..place])));
                (start, before) = (place + separator.len(), separator);
            }
        });
        pieces.push((before, self.part(&self.text[start..])));
        pieces
    }

    /// The parts between commas that are outside all brackets.
    pub fn arguments(self) -> Vec<Piece<'a>> {
        self.split_outside(|_, byte| byte == b',')
    }

    /// The parts between the signs `=` that are outside all brackets.
    pub fn sides(self) -> Vec<Piece<'a>> {
        let whole = self.unwrapped();
        let is_paired = |place: usize| whole.text[..place].ends_with(['<', '>', '!']);
        whole.split_outside(|place, byte| byte == b'=' && !is_paired(place))
    }

    /// The formula inside the marks that LaTeX puts around one.
    pub fn unwrapped(self) -> Piece<'a> {
        const WRAPPERS: [(&str, &str); 5] =
            [("$$", "$$"), ("$", "$"), ("\\(", "\\)"), ("\\[", "\\]"), ("{\\displaystyle", "}")];
        let bare = self.part(self.text.trim_end_matches(['.', ',']));
        let inside = |(open, close): &(&str, &str)| bare.strip_prefix(open)?.strip_suffix(close);
        let inner = WRAPPERS.iter().find_map(inside).unwrap_or(self);
        Piece { is_from_latex: self.is_latex(), ..inner }
    }

    /// The variable that this piece names, also as `θ`, `x₁`, `\theta` or `$x_{1}$`.
    pub fn name(self) -> Option<String> {
        let text = self.text.trim_matches('$');
        if let Some(rest) = text
            .strip_prefix("\\Delta")
            .filter(|rest| rest.starts_with([' ', '\\']) && !rest.contains("Delta"))
        {
            return Piece::whole(rest.trim_start()).name().map(|name| format!("Δ{name}"));
        }
        let greek = text
            .strip_prefix('\\')
            .filter(|rest| GREEK.iter().any(|(name, _)| rest.starts_with(name)));
        let mut text = greek.unwrap_or(text).to_owned();
        if text.contains("_{") && text.ends_with('}') {
            text = text.replace(['{', '}'], "");
        }
        super::is_name(&text).then(|| spelling(&text))
    }

    pub fn without_comment(self) -> Piece<'a> {
        self.text.split_once('#').map_or(self, |(code, _)| self.part(code))
    }

    pub fn is_latex(self) -> bool {
        let bytes = self.text.as_bytes();
        self.is_from_latex
            || bytes.contains(&b'\\')
            || bytes.contains(&b'$')
            || (bytes.contains(&b'{') && self.text.contains("^{"))
    }
}
