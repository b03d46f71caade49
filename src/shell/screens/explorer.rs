//! `:explore`: keys move a point over a graph.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::key::Key;
use super::screen::{Easel, Flow, Keepsake, Screen};
use crate::output::drawing::Drawing;
use crate::output::render::{Text, View};
use crate::picture::{Exploration, Move};

#[derive(Debug)]
pub struct Explorer {
    easel: Easel,
    exploration: Box<Exploration>,
    shows_keys: bool,
}

impl Explorer {
    pub fn new(easel: Easel, exploration: Box<Exploration>) -> Explorer {
        Explorer { easel, exploration, shows_keys: false }
    }
}

fn move_of(key: Key) -> Option<Move> {
    Some(match key {
        Key::Left => Move::Across(-1),
        Key::Right => Move::Across(1),
        Key::Up => Move::Up(1),
        Key::Down => Move::Up(-1),
        Key::Tab => Move::Pick,
        Key::Letter(']') | Key::PageDown => Move::Jump(1),
        Key::Letter('[') | Key::PageUp => Move::Jump(-1),
        Key::Letter('+' | '=') => Move::Zoom(1),
        Key::Letter('-' | '_') => Move::Zoom(-1),
        Key::Letter('d') => Move::Derivative,
        Key::Letter('s') => Move::Secant(1),
        Key::Letter('S') => Move::Secant(-1),
        Key::Letter('t') => Move::Taylor(1),
        Key::Letter('T') => Move::Taylor(-1),
        Key::Letter('n') => Move::Step,
        _ => return None,
    })
}

impl Screen for Explorer {
    fn frame(&mut self, view: View) -> Vec<Text> {
        let renderer = self.easel.renderer(view);
        if self.shows_keys {
            return renderer.key_page(&self.exploration);
        }
        let mut lines = renderer.explored(&self.exploration, view.height().saturating_sub(1));
        lines.push(renderer.key_row(&self.exploration));
        lines.split_off(lines.len().saturating_sub(view.height()))
    }

    fn press(&mut self, key: Key, _: View) -> Flow {
        match key {
            Key::Other => {}
            Key::Quit => return Flow::Leave,
            _ if self.shows_keys => self.shows_keys = false,
            Key::Letter('?') => self.shows_keys = true,
            _ => move_of(key).into_iter().for_each(|next| self.exploration.make(next)),
        }
        Flow::Stay
    }

    fn remains(&mut self, view: View) -> Text {
        Text::lines(
            self.easel.renderer(view).explored(&self.exploration, view.height().saturating_sub(2)),
        )
    }

    fn unfinished_work(&self) -> Option<Arc<AtomicBool>> {
        self.exploration.is_thinking().then(|| self.exploration.arena().meter.cancel_flag().clone())
    }

    fn work(&mut self) {
        // Work that a key has interrupted is taken up again after that key.
        let _ = self.exploration.think();
    }

    fn keepsake(&self) -> Option<Keepsake> {
        let easel = Easel { arena: self.exploration.arena().clone(), ..self.easel };
        Some(Keepsake { easel, drawing: Drawing::Plot(self.exploration.plot().into()) })
    }
}
