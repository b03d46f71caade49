//! Exact values at points, and whether a derivative really exists there. `1/x` has a value at -1,
//! but the derivative of `ln(x)` has none.

use rustc_hash::FxHashSet;

use super::resolve::{ONLY_THE_FORMULA, resolve};
use super::{Desk, rewrite};
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Step};
use crate::algebra::simplify::{Goal, Level, exact_signs};
use crate::calculus::derivative::{Differentiator, book};
use crate::kernel::expr::{Features, Id, Ids, Kind, Node, Outcome, defined};
use crate::kernel::number::{Signs, Truth};
use crate::language::notation::derivative_run;
use crate::language::trouble::Found;
use crate::real::spot::{Assignment, Spot};

/// A written expression with each call of an unknown function whose value was given replaced.
pub fn with_givens(desk: &mut Desk, id: Id) -> Outcome<Id> {
    if desk.givens.is_empty() || !desk.algebra.has(id, Features::UNKNOWN) {
        return Ok(id);
    }
    let mut done = rustc_hash::FxHashMap::default();
    for part in desk.algebra.post_order(&[id]) {
        let parts: Ids = desk.algebra.args(part).iter().map(|own| done[own]).collect();
        let mut rebuilt = desk.algebra.rebuild(part, &parts);
        if desk.algebra.node(rebuilt) == Node::Unknown {
            desk.algebra.meter.spend(desk.givens.len() as u64 / 8)?;
            let call = defined(desk.algebra.tidy(rebuilt))?;
            rebuilt = desk
                .givens
                .iter()
                .find(|given| Some(given.0) == call)
                .map_or(rebuilt, |given| given.1);
        }
        done.insert(part, rebuilt);
    }
    Ok(done[&id])
}

/// Puts numbers in as early as it can: a parameter before any derivative is taken, and a variable
/// straight after the derivative by it.
fn placed(algebra: &mut Algebra, id: Id, numbers: &[Assignment]) -> Outcome<Id> {
    algebra.meter.spend(1 + numbers.len() as u64 / 8)?;
    if !algebra.has(id, Features::PENDING) {
        return Ok(algebra.substitute(id, numbers));
    }
    let without = |var: Id| -> Vec<Assignment> {
        numbers.iter().copied().filter(|own| own.0 != var).collect()
    };
    Ok(match algebra.node(id) {
        Node::Diff(body, var) => {
            let (source, order) = derivative_run(algebra, body, var);
            let source = placed(algebra, source, &without(var))?;
            let pending = algebra.diff_times(source, var, order);
            let value = numbers.iter().find(|own| own.0 == var);
            value.map_or(pending, |&(_, value)| algebra.build(Kind::At, &[pending, var, value]))
        }
        Node::At { body, var, value } => {
            let parts =
                [placed(algebra, body, &without(var))?, var, placed(algebra, value, numbers)?];
            algebra.rebuild(id, &parts)
        }
        _ => {
            let parts = algebra.parts(id).into_iter().map(|part| placed(algebra, part, numbers));
            let parts: Ids = parts.collect::<Outcome<_>>()?;
            algebra.rebuild(id, &parts)
        }
    })
}

/// The simplified value of a written expression, which may have derivatives pending in it.
pub fn value_at(desk: &mut Desk, id: Id, point: &[Assignment]) -> Found<Id> {
    let (mut written, mut late) = (id, point.to_vec());
    if desk.algebra.has(id, Features::PENDING) {
        // A number for its variable would hide a quantity that has a value of its own.
        let is_early = |own: &Assignment| {
            desk.algebra.is_numeric(own.1)
                && point.iter().all(|other| desk.algebra.node(other.0) == Node::Var)
        };
        let numbers: Vec<Assignment> = late.extract_if(.., |own| is_early(own)).collect();
        let pending = placed(desk.algebra, id, &numbers)?;
        written = resolve(desk, pending)?;
        for guard in guards(desk, pending)? {
            if !is_regular(desk.algebra, guard, &late)? {
                desk.notes.push(ONLY_THE_FORMULA.into());
            }
        }
    }
    let substituted = desk.algebra.substitute(written, &late);
    let mut derivation = Derivation::new(written, None);
    derivation.push(Step::new(&book::SUBSTITUTE, substituted));
    desk.continue_with(derivation);
    rewrite(desk, substituted, Goal::FULL)
}

/// Each guard is a full derivation of its own, so only the first orders are checked.
const MOST_GUARDS: usize = 24;

/// What must have a value for the derivatives pending in `id` to exist: each differentiated
/// expression and its raw derivative. An expression with nothing pending is its own guard.
pub fn guards(desk: &mut Desk, id: Id) -> Found<Ids> {
    if !desk.algebra.has(id, Features::PENDING) {
        return Ok(Ids::from_slice(&[id]));
    }
    let (mut found, level) = (Ids::new(), std::mem::replace(&mut desk.level, Level::Basic));
    let notes = desk.notes.len();
    let collected = desk.quietly(|desk| collect(desk, id, &mut found, &mut FxHashSet::default()));
    desk.level = level;
    desk.notes.truncate(notes);
    collected.map(|()| found)
}

fn collect(desk: &mut Desk, id: Id, found: &mut Ids, seen: &mut FxHashSet<Id>) -> Found<()> {
    if !desk.algebra.has(id, Features::PENDING) || !seen.insert(id) {
        return Ok(());
    }
    if let Node::At { body, var, value } = desk.algebra.node(id) {
        collect(desk, value, found, seen)?;
        let value = resolve(desk, value)?;
        // A derivative of one variable at a number has been checked already, by its definition.
        let is_checked = desk.algebra.is_numeric(value)
            && desk.algebra.variables(body)[..] == [var]
            && !desk.algebra.has(body, Features::UNKNOWN);
        for guard in if is_checked { Ids::new() } else { guards(desk, body)? } {
            found.push(desk.algebra.substitute(guard, &[(var, value)]));
        }
        return Ok(());
    }
    for part in desk.algebra.parts(id) {
        collect(desk, part, found, seen)?;
    }
    if let Node::Diff(body, var) = desk.algebra.node(id)
        && found.len() < MOST_GUARDS
    {
        let source = resolve(desk, body)?;
        found.push(source);
        // The derivative of a `cases` says for itself where it exists.
        if !desk.algebra.has(source, Features::PIECES) {
            found.push(Differentiator::new(var).raw(desk.algebra, source)?);
        }
    }
    Ok(())
}

/// Whether a guard has a value at a point, and is not at a jump there.
pub fn is_regular(algebra: &mut Algebra, guard: Id, point: &[Assignment]) -> Outcome<bool> {
    let there = algebra.substitute(guard, point);
    if !(Spot::new(algebra, &Context::default(), &[]).meets_need(there, Need::Value)? == Truth::Yes)
    {
        return Ok(false);
    }
    for call in algebra.find_all(
        there,
        Features::CALL,
        |own| matches!(algebra.node(own), Node::Call(func, _) if func.row().jumps),
    ) {
        if let Node::Call(func, _) = algebra.node(call)
            && let Some(formula) = func.row().breaks_at
            && let Some(subject) = {
                let parts = algebra.parts(call);
                defined(algebra.fill(formula, &parts))?
            }
            && algebra.is_numeric(subject)
            && exact_signs(algebra, subject)? == Signs::ZERO
        {
            return Ok(false);
        }
    }
    Ok(true)
}
