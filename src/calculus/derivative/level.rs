//! Functions with a part that stays at its corner, or at the edge of its domain, on a whole stretch:
//! `sqrt(max(x, 0))`, or `max(x, abs(x))`. The rules give no slope there, though there is one, so such
//! a function is first written by cases.

use crate::algebra::context::{Condition, Context, Locality, breaks};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::{Within, is_zero};
use crate::kernel::expr::{
    Branch, Fault, Features, Id, Ids, Node, Outcome, UNDECIDED, decided, defined,
};
use crate::kernel::number::{Relation, Sign, Truth};

/// The work that looking for such stretches may take.
const BUDGET: u64 = 200_000;

/// Where an expression has one formula.
struct Sheet {
    conditions: Vec<Condition>,
    formula: Id,
}

/// The stretches of a canonical expression, without the edges between them along the variable.
fn stretches(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    var: Id,
    known: &[Condition],
) -> Outcome<Vec<Sheet>> {
    algebra.meter.spend(64)?;
    let within = context.assuming(known);
    let subject = match defined(Within(algebra, &within).formula(id)) {
        Err(Fault::Undecided { on: Some(subject) })
            if known.iter().all(|condition| condition.subject != subject) =>
        {
            subject
        }
        other => {
            return Ok(Vec::from_iter(
                other?.map(|formula| Sheet { conditions: known.to_vec(), formula }),
            ));
        }
    };
    let mut found = Vec::new();
    for sign in Sign::ALL {
        let condition = Condition { subject, relation: sign.relation() };
        if (sign != Sign::Zero || !algebra.contains(subject, var))
            && within.tells(algebra, condition)? != Truth::No
        {
            found.extend(stretches(algebra, context, id, var, &[known, &[condition]].concat())?);
        }
    }
    Ok(found)
}

/// A canonical expression with the branches that a context settles.
fn settled(algebra: &mut Algebra, context: &Context, id: Id) -> Outcome<Id> {
    if !algebra.has(id, Features::CHOICES) {
        return Ok(id);
    }
    let cases = match algebra.node(id) {
        Node::Call(func, _) if let Some(definition) = func.branches() => {
            let parts = algebra.parts(id);
            algebra.instantiate(definition, &parts)
        }
        _ => id,
    };
    if algebra.node(cases) == Node::Cases
        && let Some(value) = decided(Within(algebra, context).branch(cases))?
    {
        let value = algebra.tidy(value)?;
        return settled(algebra, context, value);
    }
    algebra.map_parts(id, |algebra, part| settled(algebra, context, part))
}

/// The branches of a canonical function, if one of its breaks is a whole stretch.
fn level_branches(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    var: Id,
) -> Outcome<Vec<Sheet>> {
    for subject in breaks(algebra, id, var)?
        .into_iter()
        .filter(|&subject| algebra.has(subject, Features::CHOICES))
        .collect::<Ids>()
    {
        let (all, mut is_level) =
            (decided(stretches(algebra, context, subject, var, &[]))?.unwrap_or_default(), false);
        for Sheet { conditions, formula } in &all {
            is_level = is_level
                || is_zero(algebra, &context.assuming(conditions), *formula)? == Truth::Yes;
        }
        let mut branches = Vec::new();
        for Sheet { conditions, .. } in all.into_iter().filter(|_| is_level) {
            let within = context.assuming(&conditions);
            let Some(formula) = defined(settled(algebra, &within, id))? else { continue };
            if formula == id {
                return Err(UNDECIDED);
            }
            for inner in level_branches(algebra, &within, formula, var)? {
                branches.push(Sheet {
                    conditions: [&conditions[..], &inner.conditions].concat(),
                    ..inner
                });
            }
        }
        if is_level {
            return Ok(branches);
        }
    }
    Ok(vec![Sheet { conditions: Vec::new(), formula: id }])
}

/// An expression with each power of 0 as the case in which it has a value.
fn without_powers_of_zero(algebra: &mut Algebra, id: Id) -> Id {
    let powers = algebra.find_all(id, Features::SYMBOLIC_POWER, |part| matches!(algebra.node(part), Node::Pow(Id::ZERO, exponent) if !algebra.is_constant(exponent)));
    let as_case = |power: Id| {
        let exponent = algebra.args(power)[1];
        let condition = Some(algebra.relate(exponent, Relation::Above, Id::ZERO));
        (power, algebra.cases(&[Branch { value: Id::ZERO, condition }]))
    };
    let pairs: Vec<(Id, Id)> = powers.into_iter().map(as_case).collect();
    if pairs.is_empty() { id } else { algebra.substitute(id, &pairs) }
}

/// A written function by cases if it needs them, and else as it is.
pub fn by_level_stretches(
    algebra: &mut Algebra,
    context: &Context,
    source: Id,
    var: Id,
) -> Outcome<Id> {
    let canonical = algebra.tidy(source)?;
    if !algebra.has(canonical, Features::CHOICES) {
        return Ok(without_powers_of_zero(algebra, source));
    }
    let all =
        algebra.attempt(BUDGET, |algebra| level_branches(algebra, context, canonical, var))?;
    let mut branches = Vec::new();
    for Sheet { conditions, formula } in
        all.into_iter().flatten().filter(|stretch| stretch.formula != canonical)
    {
        let statements = conditions
            .iter()
            .map(|condition| condition.statement(algebra))
            .collect::<Outcome<Ids>>()?;
        let condition = (!statements.is_empty()).then(|| algebra.all(&statements));
        branches.push(Branch { value: algebra.written(formula), condition });
    }
    let rewritten = if branches.is_empty() { source } else { algebra.cases(&branches) };
    Ok(without_powers_of_zero(algebra, rewritten))
}
