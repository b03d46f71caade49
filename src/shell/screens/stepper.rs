//! `:step`: the steps of an answer, one key at a time.

use super::key::Key;
use super::screen::{Easel, Flow, Screen};
use crate::language::notation::Role;
use crate::output::answer::Answer;
use crate::output::render::{Frame, Text, View};

#[derive(Debug)]
pub struct Stepper {
    easel: Easel,
    answer: Answer,
    /// The frames, and the size of window that they were made for.
    made: (Option<(usize, usize)>, Vec<Frame>),
    place: usize,
    is_open: bool,
}

impl Stepper {
    pub fn new(easel: Easel, answer: Answer) -> Stepper {
        Stepper { easel, answer, made: (None, Vec::new()), place: 0, is_open: false }
    }

    fn frames(&mut self, view: View) -> &[Frame] {
        if self.made.0 != view.screen || self.made.1.is_empty() {
            self.made = (view.screen, self.easel.renderer(view).paced(&self.answer));
        }
        &self.made.1
    }
}

impl Screen for Stepper {
    fn frame(&mut self, view: View) -> Vec<Text> {
        let (place, is_open, frames) = (self.place, self.is_open, self.frames(view));
        let (last, rows) = (frames.len() - 1, view.height());
        let next = if place == last { "finish" } else { "next" };
        let keys = format!("  [space] {next}  [b] back  [d] detail  [e] end  [q] quit");
        let status = Text::of(Role::Heading, &format!("{place}/{last}")).then(Role::Faint, &keys);
        let detail =
            Some(&frames[place].detail).filter(|detail| is_open && !detail.plain.is_empty());
        let recent =
            frames[(place + 1).saturating_sub(rows)..=place].iter().map(|frame| &frame.text);
        let mut lines: Vec<Text> = recent
            .chain(detail)
            .flat_map(Text::split_lines)
            .chain([Text::default()])
            .chain(status.wrapped(view.width(), 2))
            .collect();
        lines.split_off(lines.len().saturating_sub(rows))
    }

    fn press(&mut self, key: Key, view: View) -> Flow {
        let last = self.frames(view).len() - 1;
        let is_next = key.is_next() || matches!(key, Key::Letter('j') | Key::Down | Key::Right);
        let is_end = matches!(key, Key::Letter('e') | Key::End);
        match key {
            _ if key == Key::Quit || ((is_next || is_end) && self.place == last) => {
                return Flow::Leave;
            }
            _ if is_next => self.place += 1,
            _ if is_end => self.place = last,
            _ if key.is_back() || matches!(key, Key::Letter('k') | Key::Up | Key::Left) => {
                self.place = self.place.saturating_sub(1)
            }
            Key::Letter('d') | Key::Tab => self.is_open = !self.is_open,
            _ => {}
        }
        Flow::Stay
    }

    fn remains(&mut self, view: View) -> Text {
        let place = self.place;
        Text::lines(self.frames(view)[..=place].iter().map(|frame| frame.text.clone()))
    }
}
