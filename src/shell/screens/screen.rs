//! What every screen does.

use std::sync::Arc;
use std::sync::atomic::AtomicBool;

use super::key::Key;
use crate::kernel::expr::Arena;
use crate::language::notation::Style;
use crate::output::drawing::Drawing;
use crate::output::render::{Renderer, Text, View};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    Stay,
    Leave,
}

pub trait Screen: std::fmt::Debug {
    /// The lines for a window, which may have a new size each time.
    fn frame(&mut self, view: View) -> Vec<Text>;

    fn press(&mut self, key: Key, view: View) -> Flow;

    /// What stays in the scrollback.
    fn remains(&mut self, view: View) -> Text;

    /// If more work would improve the frame, the flag that interrupts that work.
    fn unfinished_work(&self) -> Option<Arc<AtomicBool>> {
        None
    }

    fn work(&mut self) {}

    /// The picture as the keys have left it.
    fn keepsake(&self) -> Option<Keepsake> {
        None
    }
}

/// A picture that is kept for `:export`.
#[derive(Debug)]
pub struct Keepsake {
    pub easel: Easel,
    pub drawing: Drawing,
}

/// A screen's own copy of a line's expressions, since a lesson goes on to other lines.
#[derive(Debug)]
pub struct Easel {
    pub arena: Arena,
    pub exp_as_call: bool,
    pub stacks: bool,
}

impl Easel {
    pub fn of(renderer: &Renderer) -> Easel {
        Easel {
            arena: renderer.arena.clone(),
            exp_as_call: renderer.style.exp_as_call,
            stacks: renderer.stacks,
        }
    }

    pub fn renderer(&self, view: View) -> Renderer<'_> {
        Renderer {
            arena: &self.arena,
            view,
            style: Style { exp_as_call: self.exp_as_call, ..Style::default() },
            stacks: self.stacks,
        }
    }
}
