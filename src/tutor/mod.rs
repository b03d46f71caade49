//! Teaching: judging an answer and finding what went wrong in it, applying one rule, problems to
//! practise on, lessons, and a class's answers.

mod algebra_slips;
mod apply;
mod book;
mod breaks;
mod cases;
mod claims;
mod class;
mod curve_slips;
mod diagnose;
mod entries;
mod equation_slips;
mod hints;
mod judge;
mod judgement;
mod key;
mod lesson;
mod limit_slips;
mod loose_answers;
mod meanings;
mod mistaken;
mod offered;
mod parts;
mod places;
mod problem;
mod problems;
mod rounding;
mod sets;
mod slip;
mod slips;
mod solutions;
mod statements;
mod topics;
mod unfinished;
mod value_steps;
mod values;

pub use apply::{apply, book, find_rules};
pub use class::{RESULTS_HEADER, Submission, read_class, results_file};
pub use judge::{Accepted, Judge};
pub use judgement::{Judgement, Standing};
pub use lesson::{Cue, Exercise, LESSONS, Lesson};
pub use offered::{Chain, Clause, Digits, Item, Offered};
pub use problem::{Aim, Problem};
pub use problems::{Theme, quiz, worksheet};
pub use sets::Extra;
