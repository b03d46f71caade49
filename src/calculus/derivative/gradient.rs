//! Simplified derivatives, and gradients that cost about the size of their answer. In a wide sum
//! each variable meets only its own terms, and terms of a shape already seen are not worked out
//! again.

use rustc_hash::FxHashMap;

use super::Differentiator;
use super::level::by_level_stretches;
use crate::algebra::context::{Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{Goal, Level, Subject};
use crate::kernel::expr::{Arena, Fault, Id, Ids, Limit, Node, Outcome, Stored, defined};
use crate::kernel::work::limits;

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
fn narrowed(arena: &mut Arena, whole: Id, var: Id) -> Id {
    let Some(sum) = wide_sum(arena, whole) else { return whole };
    let terms: Ids =
        arena.args(sum).iter().copied().filter(|&term| arena.contains(term, var)).collect();
    with_terms(arena, whole, sum, &terms)
}

/// The product rule's output is quadratic, so a long product has its like factors merged first.
fn has_long_product(arena: &Arena, id: Id) -> bool {
    const LONG: usize = 200;
    let is_long = |part| arena.node(part) == Node::Product && arena.args(part).len() > LONG;
    arena.size(id) as usize > 2 * LONG && arena.any(id, is_long)
}

/// What the rules are applied to, and their raw output. That is the subject itself, unless it is
/// so large or so odd that it has to be rewritten first.
pub fn differentiable_form(
    algebra: &mut Algebra,
    subject: &Subject,
    var: Id,
    level: Level,
) -> Outcome<[Id; 2]> {
    let source = narrowed(algebra, subject.written, var);
    let mut source = by_level_stretches(algebra, &subject.context, source, var)?;
    let context = subject.context.needing(source, Need::Value);
    if has_long_product(algebra, source) {
        source = subject.rewrite(algebra, &context, source, Goal::Simplify(Level::Basic))?;
    }
    let mut rules =
        if level == Level::None { Differentiator::new(var) } else { Differentiator::lean(var) };
    let mut raw = rules.raw(algebra, source)?;
    // A rule can put its inner part a few levels deeper, which is fine, but not again and again.
    if algebra.nesting(raw) > 4 * limits::NESTING + 8 {
        return Err(Limit::Nesting.into());
    }
    if level != Level::None && defined(algebra.tidy(raw))?.is_none() {
        // The rules divide by 0 in `sqrt(x - x)`, though what it equals is smooth.
        source = subject.rewrite(algebra, &context, source, Goal::FULL)?;
        raw = rules.raw(algebra, source)?;
    }
    Ok([source, raw])
}

/// The written derivative of a subject that has nothing pending in it.
pub fn derivative(algebra: &mut Algebra, subject: &Subject, var: Id, goal: Goal) -> Outcome<Id> {
    let [source, raw] = differentiable_form(algebra, subject, var, goal.level())?;
    let context = subject.context.needing(source, Need::Slope(var));
    match wide_sum(algebra, subject.written) {
        // Only its own terms have a say in how a part of a wide sum is written.
        Some(_) if source != subject.written => {
            Subject::new(algebra, &subject.context, source)?.rewrite(algebra, &context, raw, goal)
        }
        _ => subject.rewrite(algebra, &context, raw, goal),
    }
}

/// The canonical derivative of an expression in either style, only tidied.
pub fn slope_of(algebra: &mut Algebra, id: Id, var: Id) -> Outcome<Id> {
    let raw = Differentiator::lean(var).raw(algebra, id)?;
    algebra.tidy(raw)
}

/// An expression with a formula in place of an unknown function and of its derivatives.
pub fn with_formula(
    algebra: &mut Algebra,
    id: Id,
    name: &str,
    parameters: &[Id],
    formula: Id,
) -> Outcome<Id> {
    let mut done: FxHashMap<Id, Id> = FxHashMap::default();
    for part in algebra.post_order(&[id]) {
        let parts: Ids = algebra.args(part).iter().map(|part| done[part]).collect();
        let rebuilt = match algebra
            .unknown(part)
            .cloned()
            .filter(|call| call.name == name && call.orders.len() == parameters.len())
        {
            None => algebra.rebuild(part, &parts),
            Some(unknown) => {
                let mut body = formula;
                for (&parameter, &order) in parameters.iter().zip(&unknown.orders) {
                    body = (0..order).try_fold(body, |lower, _| {
                        slope_of(algebra, lower, parameter).map(|slope| algebra.written(slope))
                    })?;
                }
                let pairs: Vec<(Id, Id)> = parameters.iter().copied().zip(parts).collect();
                algebra.substitute(body, &pairs)
            }
        };
        done.insert(part, rebuilt);
    }
    Ok(done[&id])
}

/// The derivative by each of the variables.
pub fn gradient(
    algebra: &mut Algebra,
    subject: &Subject,
    variables: &[Id],
    level: Level,
) -> Outcome<Vec<Id>> {
    /// With fewer variables, sorting the terms by variable saves nothing.
    const MANY: usize = 5;
    let (whole, goal) = (subject.written, Goal::Simplify(level));
    let Some(sum) = wide_sum(algebra, whole).filter(|_| variables.len() >= MANY) else {
        return variables.iter().map(|&var| derivative(algebra, subject, var, goal)).collect();
    };

    let mut terms_of: FxHashMap<Id, Ids> = FxHashMap::default();
    for term in algebra.parts(sum) {
        let letters = algebra.variables(term);
        algebra.meter.spend(letters.len() as u64)?;
        for var in letters {
            terms_of.entry(var).or_default().push(term);
        }
    }
    let mut by_shape: FxHashMap<Stored, Stored> = FxHashMap::default();
    let mut scratch = Algebra::default();
    let mut partials = Vec::with_capacity(variables.len());
    for &var in variables {
        let terms = terms_of.get(&var).map_or(&[][..], |terms| terms);
        let source = with_terms(algebra, whole, sum, terms);
        let job = algebra.diff(source, var);
        let letters = algebra.variables(job);
        let shape = Stored::capture_over(algebra, job, &letters);
        algebra.meter.spend(shape.node_count() as u64)?;
        if !by_shape.contains_key(&shape) {
            let answer = match solve_apart(algebra, &mut scratch, &shape, &letters, goal) {
                // The part at fault has to be found again in the arena that will print it.
                Err(Fault::Undefined { .. }) => {
                    let part = Subject::new(algebra, &subject.context, source)?;
                    let partial = derivative(algebra, &part, var, goal)?;
                    Stored::capture_over(algebra, partial, &letters)
                }
                other => other?,
            };
            by_shape.insert(shape.clone(), answer);
        }
        partials.push(by_shape[&shape].restore_over(algebra, &letters));
    }
    Ok(partials)
}

/// Works in a small arena, whose tables are quick to clear, on the large one's meter.
fn solve_apart(
    algebra: &mut Algebra,
    scratch: &mut Algebra,
    shape: &Stored,
    letters: &[Id],
    goal: Goal,
) -> Outcome<Stored> {
    scratch.clear();
    let letters: Ids =
        letters.iter().map(|&var| scratch.arena.variable(algebra.name(var))).collect();
    let job = shape.restore_over(&mut scratch.arena, &letters);
    let (source, var) = (scratch.arena.args(job)[0], scratch.arena.args(job)[1]);
    std::mem::swap(&mut algebra.meter, &mut scratch.arena.meter);
    let partial = Subject::new(scratch, &Context::default(), source)
        .and_then(|part| derivative(scratch, &part, var, goal));
    std::mem::swap(&mut algebra.meter, &mut scratch.arena.meter);
    Ok(Stored::capture_over(&scratch.arena, partial?, &letters))
}
