//! Limits, signs, roots and sets. Every answer is certain, or says where it is not.

pub mod curve;
pub mod limits;
pub mod parameters;
pub mod search;
pub mod solve;
pub mod spot;
