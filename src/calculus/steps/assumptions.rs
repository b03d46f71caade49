//! What a step takes for granted: the conditions that its line no longer shows.

use crate::algebra::context::{Condition, Context, Need, conditions};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::trig::in_sines_and_cosines;
use crate::algebra::simplify::{is_zero, simplest};
use crate::kernel::expr::{Features, Func, Id, Node, Outcome};
use crate::kernel::number::{Relation, Signs, Truth};

/// Finding the conditions of a longer line is not worth more work than this.
const BUDGET: u64 = 100_000;

/// An expression's conditions, with each "is not 0" said of single factors.
fn in_factors(algebra: &mut Algebra, id: Id) -> Outcome<Vec<Condition>> {
    let mut found = Vec::new();
    for condition in conditions(algebra, id, Need::Value)? {
        if condition.relation != Relation::NotEqual {
            found.push(condition);
            continue;
        }
        // A tangent is 0 where the sine is, and a secant never.
        let plain = algebra.map_kernels(condition.subject, &mut in_sines_and_cosines)?;
        let product = algebra.factor(plain)?;
        for (base, exponent) in algebra.powers(product) {
            let base = if let Node::Call(Func::Abs, operand) = algebra.node(base) {
                operand
            } else {
                base
            };
            if !algebra.is_negative_number(exponent) {
                found.push(Condition { subject: base, ..condition });
            }
        }
    }
    Ok(found)
}

/// Whether a condition follows in a context, perhaps as one of `others` in another form.
fn follows(
    algebra: &mut Algebra,
    context: &Context,
    others: &[Condition],
    condition: Condition,
) -> Outcome<bool> {
    let Condition { subject, relation } = condition;
    if context.proves(algebra, subject, relation)? {
        return Ok(true);
    }
    for other in others {
        if context.proves(algebra, other.subject, relation)? {
            let gap = algebra.subtract(subject, other.subject)?;
            if is_zero(algebra, context, gap)? == Truth::Yes {
                return Ok(true);
            }
        }
    }
    let simplest = simplest(algebra, &Context::default(), subject)?;
    Ok(simplest != subject
        && algebra.has(subject, Features::TRIG)
        && context.proves(algebra, simplest, relation)?)
}

/// The conditions of one written line that do not follow from those of the next, as written
/// comparisons.
pub fn lost_conditions(algebra: &mut Algebra, before: Id, after: Id) -> Outcome<Vec<Id>> {
    let lost = algebra.attempt(BUDGET, |algebra| {
        let kept = in_factors(algebra, after)?;
        let context = Context::default().needing(after, Need::Value).assuming(&kept);
        let whole = conditions(algebra, after, Need::Value)?;
        let mut lost: Vec<Condition> = Vec::new();
        for condition in in_factors(algebra, before)? {
            if kept.contains(&condition) || follows(algebra, &context, &whole, condition)? {
                continue;
            }
            // With `x >= 0` known, `x != 0` is said as `x > 0`.
            let is_wave = algebra.has(condition.subject, Features::CIRCULAR);
            let known = if is_wave {
                Signs::all()
            } else {
                context.signs(algebra, condition.subject)? | Signs::ZERO
            };
            let earlier = lost.iter().position(|known| known.subject == condition.subject);
            let earlier = earlier.map_or(Signs::all(), |place| lost.remove(place).relation.signs());
            let relation = Relation::allowing(condition.relation.signs() & known & earlier);
            lost.push(Condition { relation: relation.unwrap_or(condition.relation), ..condition });
        }
        lost.into_iter().map(|condition| condition.statement(algebra)).collect()
    })?;
    Ok(lost.unwrap_or_default())
}
