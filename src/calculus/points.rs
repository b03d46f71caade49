//! Exact values at points, and whether a derivative really exists there. `1/x` has a value at -1,
//! but the derivative of `ln(x)` has none.

use super::rules::SUBSTITUTE;
use super::{Differentiator, resolve, simplify};
use crate::expr::{Fault, Features, Func, Id, Ids, Node, Outcome};
use crate::rewrite::{Derivation, Engine, Goal, Level, Step};

/// Variables with the written expressions that replace them.
pub type Point = [(Id, Id)];

pub fn value_at(
    engine: &mut Engine,
    written: Id,
    point: &Point,
    mut record: Option<&mut Derivation>,
) -> Outcome<Id> {
    let substituted = engine.arena.substitute(written, point);
    if let Some(derivation) = record.as_deref_mut() {
        derivation.push(&engine.arena, Step::new(&SUBSTITUTE, substituted));
    }
    simplify(engine, substituted, Goal::Simplify(Level::Full), record)
}

/// What must have a value for the derivatives pending in `id` to exist: each differentiated
/// expression and its raw derivative. An expression with nothing pending is its own guard.
pub fn guards(engine: &mut Engine, id: Id) -> Outcome<Ids> {
    if !engine.arena.has(id, Features::PENDING) {
        return Ok(Ids::from_slice(&[id]));
    }
    let mut found = Ids::new();
    collect(engine, id, &mut found, &mut Default::default())?;
    Ok(found)
}

/// Each guard is a full derivation of its own, so only the first orders are checked.
const MOST_GUARDS: usize = 24;

fn collect(
    engine: &mut Engine,
    id: Id,
    found: &mut Ids,
    seen: &mut rustc_hash::FxHashSet<Id>,
) -> Outcome<()> {
    if !engine.arena.has(id, Features::PENDING) || !seen.insert(id) {
        return Ok(());
    }
    if let Node::At { body, var, value } = engine.arena.node(id) {
        collect(engine, value, found, seen)?;
        let value = resolve(engine, value, Level::Basic, None)?;
        for guard in guards(engine, body)? {
            found.push(engine.arena.substitute(guard, &[(var, value)]));
        }
        return Ok(());
    }
    for part in engine.arena.parts(id) {
        collect(engine, part, found, seen)?;
    }
    if let Node::Diff(body, var) = engine.arena.node(id)
        && found.len() < MOST_GUARDS
    {
        let source = resolve(engine, body, Level::Basic, None)?;
        found.extend([source, Differentiator::new(var).raw(engine, source)?]);
    }
    Ok(())
}

/// An expression with a point's values put in, unless it has no value there.
pub(super) fn defined_at(engine: &mut Engine, id: Id, point: &Point) -> Outcome<Option<Id>> {
    let substituted = engine.arena.substitute(id, point);
    match engine.adopt(substituted).and_then(|()| engine.tidy(substituted)) {
        Err(Fault::Undefined { .. }) => Ok(None),
        other => other.map(|_| Some(substituted)),
    }
}

/// Whether a guard has a value at a point, and is not at a corner or jump of `abs` or `sign`.
pub fn has_value(engine: &mut Engine, guard: Id, point: &Point) -> Outcome<bool> {
    let Some(substituted) = defined_at(engine, guard, point)? else { return Ok(false) };
    if engine.arena.has(substituted, Features::MAGNITUDE) {
        for id in engine.arena.post_order(&[substituted]) {
            if let Node::Call(Func::Sign, operand) = engine.arena.node(id)
                && engine.tidy(operand)? == Id::ZERO
            {
                return Ok(false);
            }
        }
    }
    Ok(true)
}
