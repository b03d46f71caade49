//! Answers as text, JSON, documents and code.

pub mod answer;
pub mod drawing;
pub mod export;
pub mod one_line;
mod parts;
pub mod render;
pub mod words;
