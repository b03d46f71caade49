//! Reading and writing expressions and sentences.

pub mod notation;
pub mod syntax;
pub mod trouble;
