//! Where each branch of a `cases` gives the derivative: strictly inside its own stretch. At an edge
//! the rules say nothing, so the result has no value there.

use crate::algebra::context::{Condition, Context};
use crate::algebra::exact::Algebra;
use crate::kernel::expr::{Branch, Id, Ids, Node, Outcome, defined};
use crate::kernel::number::{Relation, Signs, Truth};

/// A comparison without its edge, or nothing if it holds only there.
fn strictly(algebra: &mut Algebra, comparison: Id, var: Id) -> Option<Id> {
    match algebra.node(comparison) {
        Node::Compare(relation, left, right) if algebra.contains(comparison, var) => {
            let strict = Relation::allowing(relation.signs() - Signs::ZERO)?;
            Some(algebra.relate(left, strict, right))
        }
        _ => Some(comparison),
    }
}

/// The comparisons without those that the others imply, lower bounds first as in `0 < x < 1`.
fn pruned(algebra: &mut Algebra, mut comparisons: Ids) -> Outcome<Ids> {
    /// Each is tested against all the others.
    const MOST_COMPARED: usize = 16;
    let mut place = 0;
    while place < comparisons.len() && (2..=MOST_COMPARED).contains(&comparisons.len()) {
        let (mut others, mut tested) = (Vec::new(), None);
        for (other, &comparison) in comparisons.iter().enumerate() {
            match defined(Condition::of(algebra, comparison))?.flatten() {
                condition if other == place => tested = condition,
                condition => others.extend(condition),
            }
        }
        if let Some(tested) = tested
            && Context::default().assuming(&others).tells(algebra, tested)? == Truth::Yes
        {
            comparisons.remove(place);
        } else {
            place += 1;
        }
    }
    if let [first, second] = comparisons[..]
        && let Node::Compare(Relation::Above, subject, low) = algebra.node(first)
        && matches!(algebra.node(second), Node::Compare(Relation::Below, same, _) if same == subject)
    {
        comparisons[0] = algebra.relate(low, Relation::Below, subject);
    }
    Ok(comparisons)
}

/// The branches that hold on open stretches, each with the condition for being inside one.
pub fn open_branches(algebra: &mut Algebra, cases: Id, var: Id) -> Outcome<Vec<Branch>> {
    let (mut open, mut past_earlier) = (Vec::new(), Ids::new());
    for Branch { value, condition } in algebra.branches(cases) {
        algebra.meter.spend(past_earlier.len() as u64)?;
        let required = condition.map(|whole| algebra.conjuncts(whole)).unwrap_or_default();
        let inside: Option<Ids> =
            required.iter().map(|&part| strictly(algebra, part, var)).collect();
        if let Some(inside) = inside {
            let all = pruned(algebra, [past_earlier.as_slice(), &inside].concat().into())?;
            open.push(Branch { value, condition: (!all.is_empty()).then(|| algebra.all(&all)) });
        }
        for &comparison in
            required.iter().filter(|&&part| algebra.contains(part, var)).collect::<Vec<_>>()
        {
            let Node::Compare(relation, left, right) = algebra.node(comparison) else { continue };
            let outside = if required.len() == 1 { relation.negated() } else { Relation::NotEqual };
            let outside = algebra.relate(left, outside, right);
            match strictly(algebra, outside, var) {
                Some(outside) => past_earlier.push(outside),
                None => return Ok(open),
            }
        }
    }
    Ok(open)
}
