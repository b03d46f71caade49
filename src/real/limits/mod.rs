//! Limits. The value comes from series and from comparing growth, never from numbers near the
//! point. The steps come from a student's methods, and arrive at that value.

mod approach;
pub mod book;
mod definition;
mod expansion;
mod forms;
mod growth;
mod gruntz;
mod methods;
mod parameters;
mod prepare;
mod quotients;
mod series;
mod standard;

pub use approach::{Approach, End, is_infinite};
pub use definition::difference_quotient;
pub use expansion::power_series;
pub use methods::explain_limit;
pub use parameters::{Tending, limit, one_sided};
