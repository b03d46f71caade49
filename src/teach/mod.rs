//! Teaching: what went wrong in an answer, problems to practise on, and lessons.

mod diagnose;
mod lesson;
mod problems;
mod slips;

pub use diagnose::diagnose;
#[cfg(test)]
pub use diagnose::mistaken_answers;
pub use lesson::{Cue, LESSONS, Lesson, Question};
pub use problems::{TOPICS, Topic, quiz};
