//! Whether a function of several variables can go beyond the best of its candidates.

use crate::algebra::context::{Condition, Context, Need, conditions};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::sign_in;
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome};
use crate::kernel::number::{Interval, Relation, Sign};
use crate::real::solve::neat_number;

/// Whether some conditions keep every variable within bounds, as each term is held in by the rest.
fn is_bounded(
    algebra: &mut Algebra,
    context: &Context,
    conditions: &[Condition],
    variables: &[Id],
) -> Outcome<bool> {
    const ROUNDS: usize = 3;
    let mut known = context.assuming(conditions);
    for &Condition { subject, relation } in
        conditions.iter().cycle().take(ROUNDS * conditions.len())
    {
        for term in algebra.terms(subject) {
            let rest = algebra.subtract(term, subject)?;
            known = known.bounding(
                term,
                known.range(algebra, rest)?.plus(Interval::with_signs(relation.signs())),
            );
        }
    }
    variables.iter().try_fold(true, |all, &var| Ok(all && known.range(algebra, var)?.is_bounded()))
}

/// Whether a written function is continuous on a region, which is closed and bounded.
pub(super) fn is_compact(
    algebra: &mut Algebra,
    context: &Context,
    source: Id,
    region: &[Condition],
    variables: &[Id],
) -> Outcome<bool> {
    let whole: Ids = region.iter().map(|condition| condition.subject).chain([source]).collect();
    let whole = algebra.sum(&whole);
    let may_jump = |part| match algebra.node(part) {
        Node::Call(func, _) => func.row().jumps,
        Node::Pow(base, exponent) => {
            (base == Id::ZERO || !algebra.is_constant(base)) && !algebra.is_constant(exponent)
        }
        node => node == Node::Cases,
    };
    if algebra.any(whole, may_jump) {
        return Ok(false);
    }
    let (mut closed, mut open) = (Vec::new(), Vec::new());
    for Condition { subject, relation } in
        [region, &conditions(algebra, whole, Need::Value)?].concat()
    {
        let list = if relation.allows(Sign::Zero) { &mut closed } else { &mut open };
        list.push(Condition { subject: algebra.tidy(subject)?, relation });
    }
    // What has to be strict must follow from closed conditions that do not lean on it.
    let mut plain = closed.clone();
    plain.retain(|condition| !algebra.has(condition.subject, Features::DEMANDS));
    Ok(context.assuming(&plain).proves_all(algebra, &open)?
        && is_bounded(algebra, context, &closed, variables)?)
}

/// That a canonical function is beyond a level, said of what is inside its exponentials and
/// logarithms, which may be a polynomial.
pub(super) fn beyond(
    algebra: &mut Algebra,
    context: &Context,
    function: Id,
    level: Id,
    relation: Relation,
) -> Outcome<Condition> {
    let varying = |algebra: &Algebra, parts: &[Id]| {
        Ids::from_iter(parts.iter().copied().filter(|&part| !algebra.is_constant(part)))
    };
    let mut inward = None;
    match (algebra.node(function), &varying(algebra, algebra.args(function))[..]) {
        (Node::Sum, &[term]) => {
            inward =
                Some((term, algebra.fill("u - v + w", &[level, function, term])?, Sign::Positive))
        }
        (Node::Product, &[factor]) => {
            let scale = algebra.divide(function, factor)?;
            inward =
                Some((factor, algebra.divide(level, scale)?, sign_in(algebra, context, scale)?));
        }
        (Node::Pow(base, exponent), &[only])
            if only == exponent && sign_in(algebra, context, level)? == Sign::Positive =>
        {
            let rate = algebra.fill("ln(u)", &[base])?;
            inward = Some((
                exponent,
                algebra.fill("ln(u)/v", &[level, rate])?,
                sign_in(algebra, context, rate)?,
            ));
        }
        (Node::Call(Func::Ln, operand), [_]) => {
            inward = Some((operand, algebra.raise(Id::E, level)?, Sign::Positive))
        }
        _ => {}
    }
    match inward {
        Some((inner, level, sign)) if sign != Sign::Zero => {
            let level = neat_number(algebra, level)?;
            beyond(
                algebra,
                context,
                inner,
                level,
                if sign == Sign::Negative { relation.flipped() } else { relation },
            )
        }
        _ => Ok(Condition { subject: algebra.subtract(function, level)?, relation }),
    }
}
