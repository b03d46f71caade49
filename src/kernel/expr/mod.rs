//! Expressions: a hash-consed graph of nodes, and the table of functions.
//!
//! One arena holds two styles of expression. The *written* style has the shape that people type
//! and read, with `Neg`, `Div`, `sqrt` and unsigned literals. The *canonical* style, made by
//! `algebra`, has only sorted sums, sorted products, powers, calls and signed numbers.

mod arena;
mod build;
mod entry;
mod fault;
mod function;
mod functions;
mod lookup;
mod node;
mod order;
mod stored;
mod walk;

pub use arena::Arena;
pub use build::Branch;
pub use fault::{
    Fault, Limit, NO_VALUE, Outcome, UNDECIDED, Undefined, decided, defined, optional,
};
pub use function::{Course, Family, Parity, Requirement};
pub use functions::Func;
pub use lookup::Funcs;
pub use node::{Features, Id, Ids, IsolatedRoot, Kind, Memo, Node, Side, Unknown, copied};
pub use stored::Stored;
