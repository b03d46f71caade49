//! Expressions: a hash-consed graph of nodes, exact numbers, and the table of functions.
//!
//! One arena holds two styles of expression. The *written* style has the shape that people type
//! and read, with `Neg`, `Div`, `sqrt` and unsigned literals. The *canonical* style, made by the
//! rewriter, has only sorted sums, sorted products, powers, calls and signed numbers.

mod arena;
mod entry;
mod fault;
mod float;
mod function;
mod functions;
mod interval;
mod node;
mod number;
mod order;
mod stored;
mod walk;

pub use arena::Arena;
pub use fault::{Fault, Limit, Meter, Outcome, Undefined, limits};
pub use float::NegativeBase;
pub use function::{Domain, Family, Parity};
pub use functions::Func;
pub use interval::Interval;
pub use node::{Features, Id, Ids, Kind, Memo, Node, copied};
pub use number::Number;
pub use stored::Stored;
