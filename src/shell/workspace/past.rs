//! The lines that have been run.

use super::state::State;

/// A line that succeeded, with what it takes to run it again.
#[derive(Clone, Debug)]
pub struct Past {
    pub line: String,
    pub(super) before: State,
    pub(super) can_undo: bool,
    pub(super) has_steps: bool,
    /// It worked something out, rather than managing the workspace.
    pub is_work: bool,
}
