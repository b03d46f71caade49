//! Exact values at points, and whether a derivative really exists there. `1/x` has a value at -1,
//! but the derivative of `ln(x)` has none.

use rustc_hash::FxHashSet;

use super::desk::Desk;
use super::resolve::{ONLY_THE_FORMULA, resolve, rewrite};
use super::slopes::mixed_by_definition;
use crate::algebra::context::Need;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Derivation, Step};
use crate::algebra::simplify::{Goal, Level, exact_signs};
use crate::calculus::derivative::{Differentiator, book};
use crate::kernel::expr::{Features, Id, Ids, Kind, Node, Outcome, defined};
use crate::kernel::number::{Signs, Truth};
use crate::language::failure::Done;
use crate::language::notation::derivative_run;
use crate::real::spot::Assignment;

/// Puts numbers in as early as it can: a parameter before any derivative is taken, and a variable
/// straight after the derivative by it.
fn placed(algebra: &mut Algebra, id: Id, numbers: &[Assignment]) -> Outcome<Id> {
    algebra.meter.spend(1 + numbers.len() as u64 / 8)?;
    if !algebra.has(id, Features::PENDING) {
        return Ok(algebra.substitute(id, numbers));
    }
    let without = |var: Id| -> Vec<Assignment> {
        numbers.iter().copied().filter(|number| number.0 != var).collect()
    };
    Ok(match algebra.node(id) {
        Node::Diff(body, var) => {
            let (source, order) = derivative_run(algebra, body, var);
            let source = placed(algebra, source, &without(var))?;
            let pending = algebra.diff_times(source, var, order);
            let value = numbers.iter().find(|number| number.0 == var);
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
pub fn value_at(desk: &mut Desk, id: Id, point: &[Assignment]) -> Done<Id> {
    let (mut written, mut late) = (id, point.to_vec());
    if let Some(slope) = mixed_by_definition(desk, id, point)? {
        return Ok(slope);
    } else if desk.algebra.has(id, Features::PENDING) {
        // A number for its variable would hide a quantity that has a value of its own.
        let is_early = |given: &Assignment| {
            desk.algebra.is_numeric(given.1)
                && point.iter().all(|other| desk.algebra.node(other.0) == Node::Var)
        };
        let numbers: Vec<Assignment> = late.extract_if(.., |given| is_early(given)).collect();
        let pending = placed(desk.algebra, id, &numbers)?;
        written = resolve(desk, pending)?;
        for guard in guards(desk, pending)? {
            if !is_regular(desk, guard, &late)? {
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
pub fn guards(desk: &mut Desk, id: Id) -> Done<Ids> {
    if !desk.algebra.has(id, Features::PENDING) {
        return Ok(Ids::from_slice(&[id]));
    }
    let (mut found, notes) = (Ids::new(), desk.notes.len());
    let collected = desk.at_level(Level::Basic, |desk| {
        desk.quietly(|desk| collect(desk, id, &mut found, &mut FxHashSet::default()))
    });
    desk.notes.truncate(notes);
    collected.map(|()| found)
}

fn collect(desk: &mut Desk, id: Id, found: &mut Ids, seen: &mut FxHashSet<Id>) -> Done<()> {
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
pub fn is_regular(desk: &mut Desk, guard: Id, point: &[Assignment]) -> Outcome<bool> {
    let there = desk.algebra.substitute(guard, point);
    if desk.at(&[]).meets_need(there, Need::Value)? != Truth::Yes {
        return Ok(false);
    }
    let algebra = &mut *desk.algebra;
    for call in algebra.find_all(there, Features::CALL, |part| algebra.is_jumping_call(part)) {
        let parts = algebra.parts(call);
        if let Node::Call(func, _) = algebra.node(call)
            && let Some(formula) = func.row().breaks_at
            && let Some(subject) = defined(algebra.fill(formula, &parts))?
            && algebra.is_numeric(subject)
            && exact_signs(algebra, subject)? == Signs::ZERO
        {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Notes if a value comes from a derivative that does not exist at the point.
pub fn note_unless_smooth(desk: &mut Desk, point: &[Assignment]) -> Done<()> {
    for guard in std::mem::take(&mut desk.guards) {
        for part in guards(desk, guard)? {
            if !is_regular(desk, part, point)? {
                desk.notes.push(ONLY_THE_FORMULA.into());
                return Ok(());
            }
        }
        // The answer may still hold other variables, which get their values later.
        desk.guards.extend(point.is_empty().then_some(guard));
    }
    Ok(())
}

/// Notes on the desk which functions of a variable have been differentiated, so that a search along
/// it keeps to where they have slopes.
pub fn note_differentiated(desk: &mut Desk, var: Id) -> Done<()> {
    for guard in desk.guards.clone() {
        let mut sources = Ids::new();
        desk.algebra.scan(guard, &mut |part| {
            let node = desk.algebra.node(part);
            sources.extend(if let Node::Diff(body, by) = node {
                (by == var).then_some(body)
            } else {
                None
            });
            desk.algebra.has(part, Features::PENDING) && !matches!(node, Node::At { .. })
        });
        for pending in sources.into_iter().take(MOST_GUARDS) {
            let source = desk.quietly(|desk| resolve(desk, pending))?;
            let is_plain = desk.algebra.variables(source)[..] == [var]
                && !desk.algebra.has(source, Features::UNKNOWN);
            desk.differentiated.extend(
                (is_plain && desk.algebra.has(source, Features::DEMANDS)).then_some(source),
            );
        }
    }
    Ok(())
}
