//! Limits, signs, roots and sets. Every answer is certain, or says where it is not.

pub mod limits;
pub mod solve;
pub mod spot;
