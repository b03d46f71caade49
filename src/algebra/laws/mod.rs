//! The laws that are not patterns, each as a function from one canonical expression to an equal
//! one. None narrows the domain. The simplifier, the steps, limits and the solver all share them.

pub mod angles;
pub mod logarithms;
pub mod roots;
pub mod trig;
pub mod whole;

use super::context::Context;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Usage, with_functions};
use crate::kernel::expr::{Arena, Features, Funcs, Id, Node, Outcome};

/// A law, as tables of them hold it.
pub type Law = fn(&mut Algebra, &Context, Id) -> Outcome<Id>;

/// The functions that occur anywhere in an expression.
pub fn functions_in(arena: &Arena, id: Id) -> Funcs {
    let mut functions = Funcs::default();
    arena.scan(id, &mut |part| {
        if let Node::Call(func, _) = arena.node(part) {
            functions = functions.with(func);
        }
        arena.has(part, Features::CALL)
    });
    functions
}

/// What the first identity of a usage makes of an expression, or else the expression.
pub fn by_identity(algebra: &mut Algebra, context: &Context, usage: Usage, id: Id) -> Outcome<Id> {
    for identity in with_functions(functions_in(algebra, id), Some(usage)) {
        if let Some(&result) = identity.results(algebra, context, id)?.first() {
            return Ok(result);
        }
    }
    Ok(id)
}

/// A call replaced by its definition in simpler functions, if it has one.
pub fn by_definition(algebra: &mut Algebra, call: Id) -> Outcome<Id> {
    match algebra.node(call) {
        Node::Call(func, _) if let Some(definition) = func.row().definition => {
            let arguments = algebra.parts(call);
            algebra.fill(definition, &arguments)
        }
        _ => Ok(call),
    }
}
