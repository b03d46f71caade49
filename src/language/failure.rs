//! Why a line has no answer.

use super::notation::Prose;
use super::syntax::{Diagnostic, Piece};
use crate::kernel::expr::{Fault, Id};
use crate::kernel::work::Stop;

#[derive(Clone, Debug)]
pub enum Failure {
    Stopped(Fault),
    /// There is no answer, or none that can be found, for a reason that the user is told.
    Refused(Prose),
    /// The arguments are not what the command takes, so its usage is shown too.
    Misused(Prose),
    /// Something is wrong with the text itself.
    Typed(Diagnostic),
}

pub type Done<T> = Result<T, Failure>;

/// A refusal, with the next of the written expressions in place of each `{}`.
pub fn refuse<T>(template: &str, parts: &[Id]) -> Done<T> {
    Err(Failure::Refused(Prose::new(template, parts)))
}

pub fn misuse<T>(template: &str, parts: &[Id]) -> Done<T> {
    Err(Failure::Misused(Prose::new(template, parts)))
}

pub fn fail<T>(message: impl Into<String>) -> Done<T> {
    Err(Diagnostic::new(message).into())
}

pub fn fail_at<T>(piece: Piece, message: impl Into<String>) -> Done<T> {
    Err(Diagnostic::at(piece.span(), message).into())
}

impl From<Diagnostic> for Failure {
    fn from(problem: Diagnostic) -> Failure {
        Failure::Typed(problem)
    }
}

impl From<Fault> for Failure {
    fn from(fault: Fault) -> Failure {
        Failure::Stopped(fault)
    }
}

impl From<Stop> for Failure {
    fn from(stop: Stop) -> Failure {
        Failure::Stopped(stop.into())
    }
}
