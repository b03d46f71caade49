//! Gradients that cost about the size of their answer. In a wide sum each variable meets only its
//! own terms, and terms of a shape already seen are not worked out again.

use rustc_hash::FxHashMap;

use super::derivative;
use crate::expr::{Arena, Fault, Id, Ids, Node, Outcome, Stored};
use crate::rewrite::{Engine, Goal, Level};

/// A sum with more terms than this is not shown or searched term by term.
const WIDE: usize = 64;

/// The wide sum that an expression is a constant multiple of.
fn wide_sum(arena: &Arena, id: Id) -> Option<Id> {
    let mut varying = arena.args(id).iter().filter(|&&part| !arena.is_constant(part));
    match arena.node(id) {
        Node::Sum => (arena.args(id).len() > WIDE).then_some(id),
        Node::Div(_, bottom) if !arena.is_constant(bottom) => None,
        Node::Neg(_) | Node::Product | Node::Div(..) => match (varying.next(), varying.next()) {
            (Some(&only), None) => wide_sum(arena, only),
            _ => None,
        },
        _ => None,
    }
}

fn with_terms(arena: &mut Arena, whole: Id, sum: Id, terms: &[Id]) -> Id {
    let kept = arena.sum(terms);
    if whole == sum { kept } else { arena.substitute(whole, &[(sum, kept)]) }
}

/// An expression without the terms of its wide sum that do not hold the variable.
pub fn narrowed(arena: &mut Arena, whole: Id, var: Id) -> Id {
    let Some(sum) = wide_sum(arena, whole) else { return whole };
    let terms: Ids =
        arena.args(sum).iter().copied().filter(|&term| arena.contains(term, var)).collect();
    with_terms(arena, whole, sum, &terms)
}

/// The derivative by each of the variables.
pub fn gradient(
    engine: &mut Engine,
    whole: Id,
    variables: &[Id],
    level: Level,
) -> Outcome<Vec<Id>> {
    let goal = Goal::Simplify(level);
    let Some(sum) = wide_sum(&engine.arena, whole).filter(|_| variables.len() > 4) else {
        return variables.iter().map(|&var| derivative(engine, whole, var, goal, None)).collect();
    };
    engine.adopt(whole)?;
    let mut terms_of: FxHashMap<Id, Ids> = FxHashMap::default();
    for term in engine.arena.parts(sum) {
        let own = engine.arena.variables(term);
        engine.arena.meter.spend(own.len() as u64)?;
        for var in own {
            terms_of.entry(var).or_default().push(term);
        }
    }
    let mut by_shape: FxHashMap<Stored, Stored> = FxHashMap::default();
    let mut scratch = Engine::default();
    let mut partials = Vec::with_capacity(variables.len());
    for &var in variables {
        let terms = terms_of.get(&var).map_or(&[][..], |terms| terms);
        let source = with_terms(&mut engine.arena, whole, sum, terms);
        let job = engine.arena.diff(source, var);
        let letters = engine.arena.variables(job);
        let shape = Stored::capture_over(&engine.arena, job, &letters);
        engine.arena.meter.spend(shape.node_count() as u64)?;
        if !by_shape.contains_key(&shape) {
            let answer = match solve_apart(engine, &mut scratch, &shape, &letters, goal) {
                // The part at fault has to be found again in the arena that will print it.
                Err(Fault::Undefined { .. }) => {
                    let partial = derivative(engine, source, var, goal, None)?;
                    Stored::capture_over(&engine.arena, partial, &letters)
                }
                other => other?,
            };
            by_shape.insert(shape.clone(), answer);
        }
        partials.push(by_shape[&shape].restore_over(&mut engine.arena, &letters));
    }
    Ok(partials)
}

/// Works in a small arena, whose tables are quick to clear, on the large one's meter.
fn solve_apart(
    engine: &mut Engine,
    scratch: &mut Engine,
    shape: &Stored,
    letters: &[Id],
    goal: Goal,
) -> Outcome<Stored> {
    scratch.clear();
    let letters: Ids =
        letters.iter().map(|&var| scratch.arena.variable(engine.arena.name(var))).collect();
    let job = shape.restore_over(&mut scratch.arena, &letters);
    let (source, var) = (scratch.arena.args(job)[0], scratch.arena.args(job)[1]);
    std::mem::swap(&mut engine.arena.meter, &mut scratch.arena.meter);
    let partial = derivative(scratch, source, var, goal, None);
    std::mem::swap(&mut engine.arena.meter, &mut scratch.arena.meter);
    Ok(Stored::capture_over(&scratch.arena, partial?, &letters))
}
