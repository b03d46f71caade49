//! gradus
#![allow(dead_code, unused_imports)]
mod expr;
mod notation;
mod poly;
mod rewrite;
mod syntax;
