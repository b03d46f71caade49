//! Teaching: judging an answer and finding what went wrong in it, applying one rule, problems to
//! practise on, lessons, and a class's answers.

mod algebra_slips;
mod apply;
mod class;
mod diagnose;
mod judge;
mod lesson;
mod mistaken;
mod problems;
mod slip;
mod slips;
mod unfinished;

pub use apply::{apply, book, find_rules, next_steps};
pub use class::{RESULTS_HEADER, Submission, read_class, results_file};
pub use judge::{Judge, Judgement, Offered};
pub use lesson::{Cue, Exercise, LESSONS, Lesson};
pub use problems::{Theme, quiz, worksheet};
