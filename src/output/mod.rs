//! Answers as text, JSON, documents and code.

pub mod answer;
pub mod export;
pub mod render;
pub mod words;
