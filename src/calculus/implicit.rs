//! Implicit differentiation: on the curve `F = 0`, `dy/dx` is `-F_x/F_y`.

use super::rules::{IMPLICIT, SUBSTITUTE};
use super::{derivative, simplify};
use crate::expr::{Id, Outcome};
use crate::rewrite::{Derivation, Engine, Goal, Level, Step};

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
    let zero = if right == Id::ZERO { left } else { engine.arena.difference(left, right) };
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
            latest = on_the_curve(
                engine,
                equation,
                latest,
                record.is_some().then_some(&mut derivation),
            )?;
        }
        if let Some(derivations) = record.as_deref_mut() {
            derivations.push(derivation);
        }
    }
    Ok(Some(latest))
}

/// Puts one side of the equation for the other, where it occurs and that is shorter.
fn on_the_curve(
    engine: &mut Engine,
    equation: &Equation,
    written: Id,
    record: Option<&mut Derivation>,
) -> Outcome<Id> {
    let (side, canonical) = (engine.tidy(equation.left)?, engine.tidy(written)?);
    let other = engine.tidy(equation.right)?;
    let replaced = engine.arena.substitute(canonical, &[(side, other)]);
    let Ok(replaced) = engine.tidy(replaced) else { return Ok(written) };
    let replaced = engine.present(replaced);
    if engine.arena.size(replaced) >= engine.arena.size(written) || !engine.arena.is_sum(side) {
        return Ok(written);
    }
    if let Some(derivation) = record {
        derivation.push(&engine.arena, Step::new(&SUBSTITUTE, replaced));
    }
    Ok(replaced)
}
