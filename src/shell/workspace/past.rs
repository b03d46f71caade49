//! The lines that have been run.

use super::state::State;

/// A line that succeeded, with what it takes to run it again.
#[derive(Clone, Debug)]
pub struct Past {
    pub line: String,
    pub(super) before: State,
    pub(super) can_undo: bool,
    pub recall: Recall,
    pub(super) shows_steps: bool,
}

/// How a line is shown again, in a handout.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Recall {
    /// It only managed the workspace.
    Never,
    AsIs,
    WithSteps,
}
