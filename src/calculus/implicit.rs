//! Implicit differentiation: on the curve `F = 0`, `dy/dx` is `-F_x/F_y`.

use super::rules::{IMPLICIT, USE_THE_EQUATION};
use super::{derivative, simplify};
use crate::expr::{Features, Id, Ids, Outcome};
use crate::rewrite::{Derivation, Engine, Goal, Implicit, Level, Step};

pub struct Equation {
    pub left: Id,
    pub right: Id,
    pub y: Id,
    pub x: Id,
}

/// The derivative of the given order, unless the equation does not depend on `y`.
pub fn implicit(
    engine: &mut Engine,
    equation: &Equation,
    order: usize,
    level: Level,
    mut record: Option<&mut Vec<Derivation>>,
) -> Outcome<Option<Id>> {
    let &Equation { left, right, y, x } = equation;
    let mut terms = engine.arena.terms(left);
    terms.extend((right != Id::ZERO).then(|| engine.arena.neg(right)));
    let zero = engine.arena.sum(&terms);
    if derivative(engine, zero, y, Goal::Simplify(Level::Full), None)? == Id::ZERO {
        return Ok(None);
    }
    let (mut first, mut latest) = (y, y);
    for reached in 1..=order {
        let (letter, differentiated) = if reached == 1 { ("F", zero) } else { ("u", latest) };
        let partials =
            [engine.arena.diff(differentiated, x), engine.arena.diff(differentiated, y), first];
        let formula = engine.instantiate(if reached == 1 { "-u/v" } else { "u + v*w" }, &partials);
        let power = if reached == 1 { String::new() } else { format!("^{reached}") };
        let title = format!("d{power}{}/d{}{power}", engine.arena.name(y), engine.arena.name(x));
        let mut derivation = Derivation::new(engine.arena.variable(&title), None);
        derivation.implicit = Some(Implicit { y, x, order: reached });
        derivation.steps.push(Step {
            letters: vec![(letter, differentiated)],
            ..Step::new(&IMPLICIT, formula)
        });
        latest = simplify(
            engine,
            formula,
            Goal::Simplify(level),
            record.is_some().then_some(&mut derivation),
        )?;
        if reached == 1 {
            first = latest;
        } else if level == Level::Full {
            latest =
                on_the_curve(engine, zero, latest, record.is_some().then_some(&mut derivation))?;
        }
        if let Some(derivations) = record.as_deref_mut() {
            derivations.push(derivation);
        }
    }
    Ok(Some(latest))
}

/// Each sum in a canonical expression, with what is left of it when a multiple of `zero` cancels
/// some of its terms.
fn reductions(engine: &mut Engine, canonical: Id, zero: Id) -> Outcome<Vec<(Id, Id)>> {
    const MOST_TERMS: usize = 24;
    let mut found = Vec::new();
    let lead = engine.arena.terms(zero)[0];
    for sum in engine.arena.post_order(&[canonical]) {
        let terms = engine.arena.terms(sum);
        for &term in terms.iter().filter(|_| (2..=MOST_TERMS).contains(&terms.len())) {
            let multiple = engine.divide(term, lead)?;
            let mut parts = Ids::from_slice(&[sum]);
            for part in engine.arena.terms(zero) {
                parts.push(engine.multiply(&[Id::MINUS_ONE, multiple, part])?);
            }
            let rest = engine.add(&parts)?;
            if !engine.arena.has(multiple, Features::DIVISION)
                && engine.arena.size(rest) < engine.arena.size(sum)
            {
                found.push((sum, rest));
            }
        }
    }
    Ok(found)
}

/// Uses the equation, `zero = 0`, where that makes a derivative shorter.
fn on_the_curve(
    engine: &mut Engine,
    zero: Id,
    written: Id,
    mut record: Option<&mut Derivation>,
) -> Outcome<Id> {
    const LARGEST: u32 = 300;
    if engine.arena.size(written).max(engine.arena.size(zero)) > LARGEST {
        return Ok(written);
    }
    let factored = simplify(engine, written, Goal::Factor, None)?;
    let (canonical, zero) = (engine.tidy(factored)?, engine.tidy(zero)?);
    let mut candidates = Vec::new();
    for reduction in reductions(engine, canonical, zero)? {
        let replaced = engine.arena.substitute(canonical, &[reduction]);
        candidates.extend(engine.tidy(replaced).ok().map(|replaced| engine.present(replaced)));
    }
    candidates.retain(|&candidate| engine.arena.size(candidate) < engine.arena.size(written));
    let Some(shortest) = candidates.into_iter().min_by_key(|&id| engine.arena.size(id)) else {
        return Ok(written);
    };
    if let Some(derivation) = record.as_deref_mut() {
        simplify(engine, written, Goal::Factor, Some(derivation))?;
        derivation.push(&engine.arena, Step::new(&USE_THE_EQUATION, shortest));
    }
    simplify(engine, shortest, Goal::Simplify(Level::Full), record)
}
