//! The derivative rules applied one at a time, each wherever it is due.

use super::neaten::neaten;
use super::rules::{
    CONSTANT, CONSTANT_FACTOR, Case, DIFFERENCE, Differentiator, SUM, VARIABLE,
    VARIABLE_AND_CONSTANT,
};
use crate::expr::{Arena, Features, Id, Node, Outcome};
use crate::rewrite::{ARITHMETIC, Derivation, Engine, Relation, Step};

/// The expressions still to be differentiated, from left to right.
fn pending(arena: &Arena, line: Id) -> Vec<Id> {
    let mut seen = rustc_hash::FxHashSet::default();
    let mut bodies = Vec::new();
    arena.scan(line, &mut |id| match arena.node(id) {
        Node::Diff(body, _) => {
            bodies.extend(seen.insert(body).then_some(body));
            false
        }
        _ => arena.has(id, Features::PENDING),
    });
    bodies
}

/// Adds the steps from `d/dx[source]` to the rules' raw output. With `is_neat`, each line has its
/// bookkeeping done.
pub fn differentiate(
    engine: &mut Engine,
    source: Id,
    var: Id,
    is_neat: bool,
    derivation: &mut Derivation,
) -> Outcome<()> {
    let mut rules = Differentiator::new(var);
    let mut line = engine.arena.diff(source, var);
    loop {
        engine.arena.meter.spend(u64::from(engine.arena.size(line).min(1 << 20)))?;
        let mut due = Vec::new();
        for body in pending(&engine.arena, line) {
            let case = rules.case(&mut engine.arena, body);
            let (rule, letters) = rules.describe(&engine.arena, body, case);
            due.push((body, case, Step { letters, ..Step::new(rule, line) }));
        }
        // `d/dx[x] + d/dx[1]` is one stroke on a blackboard.
        let is_due = |rule| due.iter().any(|(.., step)| step.rule == rule);
        if is_due(&VARIABLE) && is_due(&CONSTANT) {
            for (.., step) in &mut due {
                if [&VARIABLE, &CONSTANT].contains(&step.rule) {
                    step.rule = &VARIABLE_AND_CONSTANT;
                }
            }
        }
        // Splitting sums and constant factors first lets their parts share the later steps.
        let is_linear = |step: &&Step| [&SUM, &DIFFERENCE, &CONSTANT_FACTOR].contains(&step.rule);
        let steps = || due.iter().map(|(.., step)| step);
        let Some(rule) = steps().find(is_linear).or(steps().next()).map(|step| step.rule) else {
            return Ok(());
        };
        let mut step = Step::new(rule, line);
        let mut changes = Vec::new();
        for (body, case, own) in due.into_iter().filter(|(.., own)| own.rule == rule) {
            let result = rules.apply(engine, body, case, |_, engine, part| {
                Ok(if part == var && rule == &CONSTANT_FACTOR {
                    Id::ONE
                } else {
                    engine.arena.diff(part, var)
                })
            })?;
            changes.push((engine.arena.diff(body, var), result));
            step.letters.extend(own.letters);
            if let Case::GeneralPower { base, .. } | Case::Exponential { base, .. } = case {
                let base = engine.tidy(base)?;
                step.assumes.extend(engine.assumption(base, Relation::Above)?);
            }
        }
        line = engine.arena.substitute(line, &changes);
        derivation.push(&engine.arena, Step { result: line, ..step });
        if is_neat {
            line = neaten(&mut engine.arena, line);
            derivation.push(&engine.arena, Step::new(&ARITHMETIC, line));
        }
    }
}
