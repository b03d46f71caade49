//! The black-box tests, in one binary so that they link once.

mod agreement;
mod answers;
mod certainty;
mod claims;
mod classes;
mod continuity;
mod course;
mod course_properties;
mod drawings;
mod exploring;
mod exporting;
mod families;
mod files;
mod fuzz;
mod layers;
mod limits;
mod marking;
mod methods;
mod names;
mod oracle;
mod parameters;
mod properties;
mod random;
mod reading;
mod released;
mod replay;
mod scripts;
mod solving;
mod steps;
mod support;
mod teaching;
#[cfg(unix)]
mod terminal;
mod transcripts;
mod unknowns;
mod workspace;
