//! Teaching: what went wrong in an answer, problems to practise on, and lessons.

mod diagnose;
mod lesson;
mod problems;

#[cfg(test)]
pub use diagnose::mistaken_answers;
pub use diagnose::{Diagnosis, diagnose};
pub use lesson::{Cue, LESSONS, Lesson, Question};
pub use problems::{TOPICS, Topic, quiz};
