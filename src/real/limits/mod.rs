//! Limits. The value comes from series and from comparing growth, never from numbers near the
//! point. The steps come from a student's methods, and arrive at that value.

mod approach;
pub mod book;
mod definition;
mod expansion;
mod explain;
mod forms;
mod growth;
mod gruntz;
mod methods;
mod named;
mod parameters;
mod paths;
mod prepare;
mod quotients;
mod series;
mod several;
mod squeezing;
mod standard;

pub use approach::{Approach, End, is_infinite};
pub use definition::difference_quotient;
pub use expansion::power_series;
pub use explain::{Tools, explain_limit, limit_form, limit_rule};
pub use named::METHODS;
pub use parameters::{Tending, limit, limit_in_every_case, one_sided, one_sided_throughout};
pub use paths::{Path, Trial, along_paths};
pub use several::Nearing;
