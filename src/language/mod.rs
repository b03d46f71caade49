//! Reading and writing expressions and sentences.

pub mod failure;
pub mod notation;
pub mod syntax;
