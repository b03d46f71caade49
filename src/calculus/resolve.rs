//! Taking the derivatives that an expression asks for, and simplifying.

use rustc_hash::FxHashMap;

use super::gradient::narrowed;
use super::leibniz::leibniz;
use super::rules::{CONSTANT, Differentiator, LEIBNIZ, SUBSTITUTE};
use super::steps::differentiate;
use crate::expr::{Arena, Fault, Features, Id, Limit, Node, Outcome, limits};
use crate::rewrite::{ARITHMETIC, Derivation, Engine, Goal, Level, Step};

type Record<'a> = Option<&'a mut Derivation>;

/// The derivative of a written expression that has no derivative pending in it.
pub fn derivative(
    engine: &mut Engine,
    whole: Id,
    var: Id,
    goal: Goal,
    mut record: Record,
) -> Outcome<Id> {
    engine.adopt(whole)?;
    let mut source = narrowed(&mut engine.arena, whole, var);
    if source != whole {
        engine.adopt(source)?;
        restate(engine, &mut record, &CONSTANT, source, var);
    }
    if has_long_product(&engine.arena, source) {
        source = engine.rewrite(source, Goal::Simplify(Level::Basic), None)?;
        restate(engine, &mut record, &ARITHMETIC, source, var);
    }
    let is_raw = matches!(goal, Goal::Simplify(Level::None) | Goal::Compact(Level::None));
    let mut rules = if is_raw { Differentiator::new(var) } else { Differentiator::lean(var) };
    let mut raw = rules.raw(engine, source)?;
    // A rule can put its inner part a few levels deeper, which is fine, but not again and again.
    if engine.arena.nesting(raw) > 4 * limits::NESTING + 8 {
        return Err(Limit::Nesting.into());
    }

    if !is_raw && matches!(engine.tidy(raw), Err(Fault::Undefined { .. })) {
        // The rules divide by 0 in `sqrt(x - x)`, though what it equals is smooth.
        source = engine.rewrite(source, Goal::Simplify(Level::Full), None)?;
        raw = rules.raw(engine, source)?;
        restate(engine, &mut record, &ARITHMETIC, source, var);
    }
    if let Some(derivation) = record.as_deref_mut() {
        differentiate(engine, source, var, !is_raw, derivation)?;
    }
    engine.rewrite(raw, goal, record)
}

/// The product rule's output is quadratic, so a long product has its like factors merged first.
fn has_long_product(arena: &Arena, id: Id) -> bool {
    const LONG: usize = 200;
    let is_long = |part| arena.node(part) == Node::Product && arena.args(part).len() > LONG;
    arena.size(id) as usize > 2 * LONG && arena.any(id, is_long)
}

fn restate(
    engine: &mut Engine,
    record: &mut Record,
    rule: &'static crate::rewrite::Rule,
    source: Id,
    var: Id,
) {
    if let Some(derivation) = record {
        let line = engine.arena.diff(source, var);
        derivation.push(&engine.arena, Step::new(rule, line));
    }
}

struct Resolver<'a> {
    level: Level,
    record: Record<'a>,
    done: FxHashMap<Id, Id>,
}

impl Resolver<'_> {
    fn part(&mut self, engine: &mut Engine, id: Id, is_inner: bool) -> Outcome<Id> {
        if !engine.arena.has(id, Features::PENDING) {
            return Ok(id);
        }
        if let Some(&done) = self.done.get(&id) {
            return Ok(done);
        }
        if let Some(result) = self.by_leibniz(engine, id)? {
            self.done.insert(id, result);
            return Ok(result);
        }
        let is_derivative = matches!(engine.arena.node(id), Node::Diff(..));
        let mut parts = engine.arena.parts(id);
        let is_higher = is_inner || engine.arena.has(parts[0], Features::PENDING);
        for part in &mut parts {
            *part = self.part(engine, *part, is_derivative)?;
        }
        let ready = engine.arena.rebuild(id, &parts);
        let mut own = self.record.as_ref().map(|_| Derivation::new(ready, None));
        let result = match engine.arena.node(ready) {
            Node::Diff(body, var) => {
                let goal =
                    if is_higher { Goal::Compact(self.level) } else { Goal::Simplify(self.level) };
                derivative(engine, body, var, goal, own.as_mut())?
            }
            Node::At { body, var, value } => {
                let result = engine.arena.substitute(body, &[(var, value)]);
                own.iter_mut().for_each(|own| own.steps.push(Step::new(&SUBSTITUTE, result)));
                result
            }
            _ => ready,
        };
        self.lift(&mut engine.arena, own);
        self.done.insert(id, result);
        Ok(result)
    }

    /// The full simplifier does better order by order, so this is for `basic` alone.
    fn by_leibniz(&mut self, engine: &mut Engine, id: Id) -> Outcome<Option<Id>> {
        let sum = (self.level == Level::Basic).then(|| leibniz(&mut engine.arena, id));
        let Some(sum) = sum.flatten() else { return Ok(None) };
        let mut own = self.record.as_ref().map(|_| Derivation::new(id, None));
        own.iter_mut().for_each(|own| own.steps.push(Step::new(&LEIBNIZ, sum)));
        let result = simplify(engine, sum, Goal::Simplify(self.level), own.as_mut())?;
        self.lift(&mut engine.arena, own);
        Ok(Some(result))
    }

    /// Adds the steps of one part, each shown within the whole line.
    fn lift(&mut self, arena: &mut Arena, part: Option<Derivation>) {
        let (Some(whole), Some(part)) = (self.record.as_deref_mut(), part) else { return };
        let around = whole.last_line();
        for mut step in part.steps {
            for line in
                step.details.iter_mut().map(|detail| &mut detail.result).chain([&mut step.result])
            {
                *line = arena.substitute(around, &[(part.start, *line)]);
            }
            whole.steps.push(step);
        }
    }
}

/// Takes every pending derivative, simplifying between orders, and leaves the rest as written.
pub fn resolve(engine: &mut Engine, id: Id, level: Level, record: Record) -> Outcome<Id> {
    Resolver { level, record, done: FxHashMap::default() }.part(engine, id, false)
}

/// Resolves an expression and rewrites it as a whole.
pub fn simplify(engine: &mut Engine, id: Id, goal: Goal, mut record: Record) -> Outcome<Id> {
    const MOST_PASSES: usize = 4;
    let level = if let Goal::Simplify(level) = goal { level } else { Level::Full };
    let written = resolve(engine, id, level, record.as_deref_mut())?;
    let is_simplifying = matches!(goal, Goal::Simplify(_));
    if is_simplifying && matches!(engine.arena.node(id), Node::Diff(..)) {
        return Ok(written);
    }
    let steps_before = record.as_ref().map_or(0, |derivation| derivation.steps.len());
    engine.adopt(written)?;
    let mut result = engine.rewrite(written, goal, record.as_deref_mut())?;
    if goal != Goal::Simplify(Level::Full) {
        return Ok(result);
    }
    // An answer is read afresh, as the user's next line would read it, until that changes nothing.
    let mut source = written;
    for _ in 1..MOST_PASSES {
        if result == source || engine.arena.size(result) > 10_000 {
            break;
        }
        source = result;
        engine.adopt(source)?;
        let saved = record.as_deref().cloned();
        result = engine.rewrite(source, goal, record.as_deref_mut())?;
        if engine.arena.size(result) > engine.arena.size(source) {
            result = source;
            record.iter_mut().zip(saved).for_each(|(derivation, saved)| **derivation = saved);
        }
    }
    let arena = &engine.arena;
    let may_be_exact = |part| {
        arena.is_constant(part) && arena.rational(part).is_none() && !arena.args(part).is_empty()
    };
    let is_reordered = arena.size(result) == arena.size(written) + 1 && arena.is_sum(result);
    if arena.size(result) > arena.size(written)
        && !is_reordered
        && !arena.is_constant(result)
        && !arena.any(written, may_be_exact)
    {
        record.iter_mut().for_each(|derivation| derivation.steps.truncate(steps_before));
        return Ok(written);
    }
    Ok(result)
}
