//! The black-box tests, in one binary so that they link once.

mod answers;
mod drawings;
mod exploring;
mod exporting;
mod files;
mod fuzz;
mod limits;
mod oracle;
mod properties;
mod random;
mod reading;
mod scripts;
mod steps;
mod support;
mod teaching;
#[cfg(unix)]
mod terminal;
mod transcripts;
mod workspace;
