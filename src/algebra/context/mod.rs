//! Where an expression has a value or a slope, as conditions read from the function table; and what
//! follows from those conditions about signs. Everything that needs a domain asks here.

mod conditions;
mod facts;
mod known;
mod locality;

pub use conditions::{Condition, Need, breaks, conditions, own_conditions};
pub use known::Context;
pub use locality::{Locality, chosen};
