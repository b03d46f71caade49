//! What fills the window and answers single keys. A screen only makes frames; the REPL draws them.

mod explorer;
mod key;
mod screen;
mod stepper;
mod tree_walk;

pub use explorer::Explorer;
pub use key::Key;
pub use screen::{Easel, Flow, Keepsake, Screen};
pub use stepper::Stepper;
pub use tree_walk::TreeWalk;
