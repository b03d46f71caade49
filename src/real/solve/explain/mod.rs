//! The steps of solving. Each line is the whole state of the work, so it has the solutions of the
//! line before, unless its rule may gain some.

mod bisection;
mod equation;
mod inequality;
mod linear;
mod one_rule;
mod quadratic;

pub use bisection::{bisection, sign_change};
pub use equation::{equation_methods, explain_equation, explain_zeros};
pub use inequality::{explain_domain, explain_statement, needs};
pub use one_rule::equation_rule;
