//! What fills the window and answers single keys. A screen only makes frames; the REPL draws them.

mod key;
mod screen;
mod stepper;
mod tree_walk;

pub use key::Key;
pub use screen::{Easel, Flow, Screen};
pub use stepper::Stepper;
pub use tree_walk::TreeWalk;
