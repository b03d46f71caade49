//! The black-box tests, in one binary so that they link once.

mod oracle;
mod properties;
mod random;
mod support;
