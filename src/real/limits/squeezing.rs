//! Proofs that a function of several variables tends to 0 at the origin.

use super::{Approach, End, book, one_sided};
use crate::algebra::context::{Condition, Context};
use crate::algebra::eval::bounds_over;
use crate::algebra::exact::Algebra;
use crate::algebra::rules::{Line, Step};
use crate::algebra::simplify::simplified;
use crate::kernel::expr::{Func, Id, Ids, Node, Outcome, Side, optional};
use crate::kernel::number::{Interval, Number, Relation};
use crate::language::notation::Prose;

const NEAR: Interval = Interval::between(-1.0 / 1024.0, 1.0 / 1024.0);

/// Whether a function stays within bounds near the origin, wherever it has values.
fn is_bounded(algebra: &Algebra, id: Id) -> bool {
    bounds_over(algebra, id, |_| NEAR).is_some_and(|own| own.values.is_bounded())
}

/// The variable that a base is, or is the absolute value of.
fn lone_variable(algebra: &Algebra, base: Id) -> Option<Id> {
    match algebra.node(base) {
        Node::Var => Some(base),
        Node::Call(Func::Abs, inside) if algebra.node(inside) == Node::Var => Some(inside),
        _ => None,
    }
}

/// A term of a denominator that is a positive multiple of a power of one variable's size.
struct Floor {
    term: Id,
    var: Id,
    degree: Number,
}

/// Such terms of a canonical sum, if none of its terms is ever negative.
fn floors(algebra: &mut Algebra, context: &Context, sum: Id) -> Outcome<Option<Vec<Floor>>> {
    let mut all = Vec::new();
    for term in algebra.terms(sum) {
        if !context.proves(algebra, term, Relation::AtLeast)? {
            return Ok(None);
        } else if let [(base, exponent)] = algebra.powers(term)[..]
            && let (Some(var), Some(degree)) =
                (lone_variable(algebra, base), algebra.number(exponent))
            && degree.is_positive()
        {
            all.push(Floor { term, var, degree: degree.clone() });
        }
    }
    Ok(Some(all))
}

/// A canonical term taken apart for squeezing.
#[derive(Default)]
struct Sizes {
    /// Each variable above the bar, and its power.
    powers: Vec<(Id, Number)>,
    /// The one sum below the bar that may be small, and its power there.
    below: Option<(Id, Number)>,
    bounded: Ids,
}

fn sizes(algebra: &mut Algebra, term: Id) -> Outcome<Option<Sizes>> {
    let mut sizes = Sizes::default();
    for (base, exponent) in algebra.powers(term) {
        let (whole, power) = (algebra.raise(base, exponent)?, algebra.number(exponent).cloned());
        match (lone_variable(algebra, base), power) {
            (Some(var), Some(power)) if power.is_positive() => sizes.powers.push((var, power)),
            _ if is_bounded(algebra, whole) => {
                sizes.bounded.extend((!algebra.is_constant(whole)).then_some(whole))
            }
            (None, Some(power))
                if power.is_negative() && algebra.is_sum(base) && sizes.below.is_none() =>
            {
                sizes.below = Some((base, -&power))
            }
            _ => return Ok(None),
        }
    }
    Ok(Some(sizes))
}

/// Why a canonical term tends to 0, if its denominator is outweighed.
fn squeezed_term(algebra: &mut Algebra, context: &Context, term: Id) -> Outcome<Option<Prose>> {
    let Some(Sizes { mut powers, below, bounded }) = sizes(algebra, term)? else { return Ok(None) };
    let mut reasons: Vec<Prose> =
        bounded.iter().map(|&own| Prose::new("{} is bounded", &[algebra.written(own)])).collect();
    if let Some((sum, mut owed)) = below {
        let Some(floors) = floors(algebra, context, sum)? else { return Ok(None) };
        // Each variable's power pays for its share of the denominator's, the largest share first.
        let share = |own: &(Id, Number)| {
            floors.iter().find(|floor| floor.var == own.0).map(|floor| &own.1 / &floor.degree)
        };
        powers.sort_by_key(|own| std::cmp::Reverse(share(own)));
        for own in &mut powers {
            let floor =
                floors.iter().find(|floor| floor.var == own.0).filter(|_| owed.is_positive());
            let (Some(floor), Some(share)) = (floor, share(own)) else { continue };
            let paid = share.min(owed.clone());
            (own.1, owed) = (&own.1 - &(&paid * &floor.degree), &owed - &paid);
            reasons.push(Prose::new("{} ≤ {}", &[floor.term, sum].map(|own| algebra.written(own))));
        }
        if owed.is_positive() {
            return Ok(None);
        }
    }
    let mut factors = Ids::new();
    for (var, power) in powers.into_iter().filter(|own| own.1.is_positive()) {
        let size = algebra.apply(Func::Abs, &[var])?;
        factors.push(algebra.raise_to(size, power)?);
    }
    let bound = algebra.multiply(&factors)?;
    let parts = [term, bound].map(|own| algebra.written(own));
    let lead = if reasons.is_empty() {
        Prose::from("The")
    } else {
        Prose::from("As ").and(Prose::joined(reasons, " and ")).words(", the")
    };
    let claim = Prose::new(" size of {} is at most a constant times {}, which tends to 0.", &parts);
    Ok((!factors.is_empty()).then(|| lead.and(claim)))
}

/// The steps by which each term of a canonical fraction is squeezed to 0.
pub(super) fn by_squeezing(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
) -> Outcome<Option<Vec<Step>>> {
    const MOST_TERMS: usize = 12;
    let fraction = algebra.together(id)?;
    let quotient = algebra.quotient(fraction)?;
    let top = algebra.expand(quotient.top)?;
    let (terms, mut steps) = (algebra.terms(top), Vec::new());
    for &term in &terms {
        let own = algebra.divide(term, quotient.bottom)?;
        match squeezed_term(algebra, context, own)?.filter(|_| terms.len() <= MOST_TERMS) {
            Some(words) => steps.push(Step::by(&book::SQUEEZE, Line::Words(words))),
            None => return Ok(None),
        }
    }
    Ok(Some(steps))
}

/// Whether a function of the angle, and perhaps of a small radius, is bounded all the way round.
fn is_bounded_all_round(algebra: &Algebra, id: Id, angle: Id) -> bool {
    const PIECES: u32 = 448;
    (0..PIECES).all(|piece| {
        let arc = Interval::between(f64::from(piece) / 64.0, f64::from(piece + 1) / 64.0);
        let near = NEAR.intersect(Interval::POSITIVE);
        bounds_over(algebra, id, |var| if var == angle { arc } else { near })
            .is_none_or(|own| own.values.is_bounded())
    })
}

/// The steps by which a canonical function of two variables tends to 0 whatever the angle is.
pub(super) fn in_polar_form(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    [x, y]: [Id; 2],
) -> Outcome<Option<Vec<Step>>> {
    let radius = algebra.free_name(&["r", "R", "s"], &[id]).unwrap_or("radius");
    let angle = algebra.free_name(&["θ", "φ", "t"], &[id]).unwrap_or("angle");
    let [radius, angle] = [radius, angle].map(|name| algebra.variable(name));
    let polar = [(x, "u*cos(v)"), (y, "u*sin(v)")]
        .map(|(var, own)| (var, algebra.instantiate(own, &[radius, angle])));
    let context = context.assuming(&[Condition { subject: radius, relation: Relation::Above }]);
    let written = algebra.written(id);
    let put_in = algebra.substitute(written, &polar);
    let form = simplified(algebra, &context, put_in)?;
    let canonical = algebra.tidy(form)?;
    let vanishes = |algebra: &mut Algebra, term: Id| -> Outcome<bool> {
        let (turning, radial): (Ids, Ids) =
            algebra.factors(&term).iter().copied().partition(|&own| algebra.contains(own, angle));
        let [turning, radial] = [algebra.multiply(&turning)?, algebra.multiply(&radial)?];
        let end = optional(one_sided(
            algebra,
            &context,
            radial,
            Approach { var: radius, point: Id::ZERO, side: Side::Right },
        ))?;
        Ok(end == Some(End::Tends(Id::ZERO)) && is_bounded_all_round(algebra, turning, angle))
    };
    if !vanishes(algebra, canonical)? {
        let expanded = algebra.expand(canonical)?;
        for term in algebra.terms(expanded) {
            if !vanishes(algebra, term)? {
                return Ok(None);
            }
        }
    }
    let parts = [x, polar[0].1, y, polar[1].1, written, form];
    let change = Prose::new("With {} = {} and {} = {}, {} is {}.", &parts);
    let bound = Prose::new(
        "Its part in {} is bounded, and its part in {} tends to 0, whatever the direction.",
        &[angle, radius],
    );
    Ok(Some(vec![
        Step::by(&book::POLAR, Line::Words(change)),
        Step::by(&book::SQUEEZE, Line::Words(bound)),
    ]))
}
