//! Why a question has no answer.

use crate::kernel::expr::{Fault, Id};
use crate::kernel::work::Stop;
use crate::language::notation::Prose;

#[derive(Clone, Debug)]
pub enum Trouble {
    Stopped(Fault),
    /// There is no answer, or none that can be found, for a reason that the user is told.
    Refused(Prose),
}

pub type Found<T> = Result<T, Trouble>;

/// A refusal, with the next of the written expressions in place of each `{}`.
pub fn refuse<T>(template: &str, parts: &[Id]) -> Found<T> {
    Err(Trouble::Refused(Prose::new(template, parts)))
}

impl From<Fault> for Trouble {
    fn from(fault: Fault) -> Trouble {
        Trouble::Stopped(fault)
    }
}

impl From<Stop> for Trouble {
    fn from(stop: Stop) -> Trouble {
        Trouble::Stopped(stop.into())
    }
}
