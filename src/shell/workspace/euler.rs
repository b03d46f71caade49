//! Whether `e` is Euler's number. It is read as a variable, and settled once the whole line is
//! known.

use super::settings::Euler;
use crate::kernel::expr::{Arena, Features, Func, Id, Node};
use crate::language::syntax::Reading;
use crate::questions::Desk;

/// What is about to be done with the variables.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    /// All are listed, as in the main job.
    Listed,
    Unlisted,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Evidence {
    None,
    /// Only something like `d/e^2`.
    NumberPower,
    Clear,
}

/// Whether an expression holds an `e` that has not been replaced by the number.
pub fn has_variable_e(arena: &Arena, id: Id) -> bool {
    arena.find_variable("e").is_some_and(|e| arena.contains(id, e))
}

fn evidence(arena: &Arena, root: Id, e: Id) -> Evidence {
    if arena.has(root, Features::EULER) {
        return Evidence::Clear;
    }
    let mut strongest = Evidence::None;
    arena.scan(root, &mut |id| {
        strongest = strongest.max(match arena.node(id) {
            Node::Pow(base, exponent) if base == e && arena.is_constant(exponent) => {
                Evidence::NumberPower
            }
            Node::Pow(first, _) | Node::Call(Func::Ln | Func::Log, first) if first == e => {
                Evidence::Clear
            }
            _ => Evidence::None,
        });
        strongest != Evidence::Clear
    });
    strongest
}

/// An expression with Euler's number in place of `e`, or nothing if that is to stay a variable.
/// `named` are the variables that the line names or gives values to.
pub fn settled(
    Desk { algebra: arena, guards, .. }: &mut Desk,
    reading: &mut Reading,
    setting: Euler,
    root: Id,
    purpose: Use,
    named: &[Id],
) -> Option<Id> {
    let Some(e) = arena.find_variable("e").filter(|&e| arena.contains(root, e)) else {
        return Some(root);
    };
    let is_named_inside = arena.has(root, Features::PENDING)
        && arena.any(root, |id| matches!(arena.node(id), Node::Diff(_, var) if var == e));
    if setting == Euler::Variable || reading.pins_e || named.contains(&e) || is_named_inside {
        return None;
    }
    if purpose == Use::Listed && setting == Euler::Auto {
        match evidence(arena, root, e) {
            Evidence::None => {
                reading
                    .note("`e` is listed as a variable; `:set e constant` makes it Euler's number");
                return None;
            }
            Evidence::NumberPower => reading
                .note("`e` is taken as Euler's number; `:set e variable` makes it a variable"),
            Evidence::Clear => {}
        }
    }
    for guard in guards {
        *guard = arena.substitute(*guard, &[(e, Id::E)]);
    }
    Some(arena.substitute(root, &[(e, Id::E)]))
}
