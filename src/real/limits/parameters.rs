//! A whole limit: its sides, its waves, and the cases that its parameters make.

use rustc_hash::FxHashSet;

use super::growth::Growth;
use super::{Approach, End, is_infinite, prepare};
use crate::algebra::context::{Condition, Context, Need};
use crate::algebra::exact::Algebra;
use crate::algebra::laws::angles::{common_unit, multiple_of};
use crate::algebra::laws::by_identity;
use crate::algebra::laws::trig::Ratio;
use crate::algebra::rules::Usage;
use crate::algebra::simplify::{is_zero, sign_in, simplest};
use crate::kernel::expr::{
    Branch, Fault, Features, Func, Id, Ids, Node, Outcome, Side, UNDECIDED, decided, optional,
};
use crate::kernel::number::{Relation, Sign, Truth};
use crate::kernel::work::Budgeted;
use crate::language::failure::{Done, refuse};
use crate::real::spot::Spot;

#[derive(Clone, Debug, PartialEq)]
pub struct Tending {
    /// Canonical. It may be infinite, or a `cases` on the parameters.
    pub value: Option<Id>,
    /// What happens on each side that was looked at.
    pub left: Option<End>,
    pub right: Option<End>,
    /// What was taken for granted about parameters.
    pub assumed: Vec<Condition>,
    /// For some values of the parameters there is no limit.
    pub is_partial: bool,
}

/// The work that one limit may take, so that a hopeless one ends soon.
const BUDGET: u64 = 6_000_000;

/// Signs of parameters are split on at most this often in a row.
const MOST_SPLITS: usize = 4;

/// The limit of a prepared expression. It may still hold waves.
fn value(growth: &mut Growth, prepared: Id) -> Outcome<Id> {
    let lead = growth.lead(prepared)?;
    Ok(match lead.trend {
        Sign::Zero => simplest(growth.algebra, &growth.context, lead.coefficient)?,
        Sign::Negative if !growth.has_wave(lead.coefficient) => Id::ZERO,
        Sign::Negative => {
            for term in growth.algebra.terms(lead.coefficient) {
                for factor in Ids::from_slice(growth.algebra.factors(&term)) {
                    if growth.has_wave(factor)
                        && !growth.context.range(growth.algebra, factor)?.is_bounded()
                    {
                        return Err(Fault::Undecided { on: Some(lead.coefficient) });
                    }
                }
            }
            Id::ZERO
        }
        Sign::Positive => {
            let sign = growth.constant_sign(lead.coefficient)?;
            growth.algebra.with_coefficient(Id::INFINITY, sign.unit().into())
        }
    })
}

/// Whether the expression has different limits along the points where the waves in `cause` have
/// different phases. Their angle grows continuously, so it passes through every phase.
fn oscillates(growth: &mut Growth, moved: Id, cause: Id) -> Outcome<bool> {
    const PHASES: [&str; 6] = ["0", "pi/2", "pi", "3*pi/2", "pi/4", "1"];
    let waves = growth.waves.iter().filter(|wave| growth.algebra.contains(cause, wave.symbol));
    let ratio = |call: Option<Id>| Ratio::of(growth.algebra, call?);
    let Some(first) = waves.filter_map(|wave| ratio(wave.call)).next() else { return Ok(false) };
    let all: Vec<Ratio> = growth.waves.iter().filter_map(|wave| ratio(wave.call)).collect();
    let unit = common_unit(growth.algebra, first.angle, &all)?;
    let mut seen: Option<Id> = None;
    for phase in PHASES {
        let phase = growth.algebra.fill(phase, &[])?;
        let mut fixed = Vec::new();
        for wave in growth.waves.clone() {
            if let Some(ratio) = wave.call.and_then(|call| Ratio::of(growth.algebra, call))
                && let Some(multiple) = multiple_of(growth.algebra, ratio.angle, unit)?
            {
                let angle = growth.algebra.scale(phase, &multiple)?;
                fixed.push((wave.symbol, growth.algebra.apply(ratio.func, &[angle])?));
            }
        }
        let pinned = growth.algebra.substitute(moved, &fixed);
        let found = prepare::prepared(growth, pinned).and_then(|ready| value(growth, ready));
        let Some(found) = optional(found)?.filter(|&found| !growth.has_wave(found)) else {
            continue;
        };
        let earlier = *seen.get_or_insert(found);
        let is_endless =
            [earlier, found].iter().any(|&value| is_infinite(growth.algebra, value).is_some());
        let gap = growth.algebra.subtract(earlier, found)?;
        if earlier != found && (is_endless || growth.constant_sign(gap)? != Sign::Zero) {
            return Ok(true);
        }
    }
    Ok(false)
}

/// An expression along its path with only its waves replaced, whether or not it can be prepared.
fn with_wave_symbols(growth: &mut Growth, id: Id, approach: Approach) -> Outcome<Id> {
    let path = approach.path(growth.algebra, growth.x)?;
    let moved = growth.algebra.put(id, &[(approach.var, path)])?;
    let plain =
        growth.algebra.rewrite_up(moved, crate::algebra::laws::trig::in_sines_and_cosines)?;
    let mut pairs = Vec::new();
    for call in growth
        .algebra
        .find_all(plain, Features::CIRCULAR, |part| Ratio::of(growth.algebra, part).is_some())
    {
        if let Ok(symbol) = prepare::prepared(growth, call) {
            pairs.extend(growth.has_wave(symbol).then_some((call, symbol)));
        }
    }
    Ok(growth.algebra.substitute(plain, &pairs))
}

fn end(
    algebra: &mut Algebra,
    id: Id,
    approach: Approach,
    context: &Context,
    assumed: &mut Vec<Condition>,
) -> Outcome<End> {
    let growth = &mut Growth::new(algebra, context);
    let found = prepare::along(growth, id, approach).and_then(|prepared| value(growth, prepared));
    assumed.extend(std::mem::take(&mut growth.assumed));
    match found {
        Ok(cause) | Err(Fault::Undecided { on: Some(cause) }) if growth.has_wave(cause) => {
            let moved = with_wave_symbols(growth, id, approach)?;
            if oscillates(growth, moved, cause)? {
                return Ok(End::Oscillates);
            }
            // Waves that move together cancel only by an identity.
            let (canonical, given) = (algebra.tidy(id)?, context.needing(id, Need::Value));
            let simpler = match simplest(algebra, &given, canonical)? {
                same if same == canonical => {
                    by_identity(algebra, &given, Usage::ToFactor, canonical)?
                }
                simpler => simpler,
            };
            if simpler == canonical {
                Err(UNDECIDED)
            } else {
                end(algebra, simpler, approach, context, assumed)
            }
        }
        Ok(value) => Ok(End::Tends(value)),
        Err(Fault::Undefined { .. }) => Ok(End::Outside),
        Err(doubt) => Err(doubt),
    }
}

fn both_sides(
    algebra: &mut Algebra,
    id: Id,
    approach: Approach,
    context: &Context,
) -> Outcome<Tending> {
    let mut limit =
        Tending { value: None, left: None, right: None, assumed: Vec::new(), is_partial: false };
    let point = [(approach.var, approach.point)];
    let is_plain = algebra.variables(id).iter().all(|&var| var == approach.var)
        && is_infinite(algebra, approach.point).is_none()
        && algebra.is_numeric(approach.point)
        && !algebra.has(id, Features::UNKNOWN)
        && Spot::new(algebra, context, &point).meets_need(id, Need::Continuity(approach.var))?
            == Truth::Yes;
    for &side in approach.sides(algebra) {
        let found = match is_plain {
            true => {
                let value = Spot::new(algebra, context, &point).value(id)?;
                End::Tends(simplest(algebra, context, value)?)
            }
            false => end(algebra, id, approach.on_side(side), context, &mut limit.assumed)?,
        };
        *(if side == Side::Left { &mut limit.left } else { &mut limit.right }) = Some(found);
    }
    let ends: Vec<End> = [limit.left, limit.right]
        .into_iter()
        .flatten()
        .filter(|&end| end != End::Outside)
        .collect();
    limit.value = match ends[..] {
        [End::Tends(only)] => Some(only),
        [End::Tends(left), End::Tends(right)] if left == right => Some(left),
        [End::Tends(left), End::Tends(right)]
            if !algebra.has(left, Features::INFINITY)
                && !algebra.has(right, Features::INFINITY) =>
        {
            let gap = algebra.subtract(left, right)?;
            (is_zero(algebra, context, gap)? == Truth::Yes
                || sign_in(algebra, context, gap)? == Sign::Zero)
                .then_some(right)
        }
        _ => None,
    };
    Ok(limit)
}

/// A limit under some conditions on the parameters.
struct Leaf {
    conditions: Vec<Condition>,
    limit: Tending,
}

/// A parameter and the value at which an expression in it is 0, if it is linear in that.
fn zero_of(algebra: &mut Algebra, subject: Id) -> Outcome<Option<(Id, Id)>> {
    for var in algebra.variables(subject) {
        if let Some([constant, slope]) = algebra.linear(subject, var)?
            && algebra.is_numeric(slope)
        {
            return Ok(Some((var, algebra.fill("-u/v", &[constant, slope])?)));
        }
    }
    Ok(None)
}

/// An expression in parameters with the same sign as `cause`, without its logarithms.
fn plain_cause(algebra: &mut Algebra, cause: Id) -> Outcome<Id> {
    let mut sides = [Id::ONE; 2];
    for term in algebra.terms(cause) {
        let count = algebra.coefficient(term).clone();
        let operand = match algebra.factors(&term) {
            [] => Id::E,
            &[only] if let Node::Call(Func::Ln, operand) = algebra.node(only) => operand,
            _ => return Ok(cause),
        };
        let power = algebra.raise_to(operand, count.abs())?;
        let side = &mut sides[usize::from(count.is_negative())];
        *side = algebra.multiply(&[*side, power])?;
    }
    algebra.subtract(sides[0], sides[1])
}

fn leaves(
    algebra: &mut Algebra,
    id: Id,
    approach: Approach,
    context: &Context,
    conditions: &[Condition],
) -> Outcome<Vec<Leaf>> {
    let cause = match both_sides(algebra, id, approach, context) {
        Err(Fault::Undecided { on: Some(cause) }) if conditions.len() < MOST_SPLITS => cause,
        other => return other.map(|limit| vec![Leaf { conditions: conditions.to_vec(), limit }]),
    };
    let mut subject = plain_cause(algebra, cause)?;
    let is_turned = algebra.leads_with_minus(subject);
    subject = if is_turned { algebra.negate(subject) } else { subject };
    let mut found = Vec::new();
    for sign in Sign::ALL {
        let condition = Condition { subject, relation: sign.relation() };
        if context.tells(algebra, condition)? == Truth::No {
            continue;
        }
        let (mut context, mut id, mut approach) = (context.clone(), id, approach);
        if sign == Sign::Zero {
            let zero = [zero_of(algebra, subject)?.ok_or(UNDECIDED)?];
            id = algebra.substitute(id, &zero);
            approach.point = algebra.put(approach.point, &zero)?;
        } else {
            let relation = if is_turned { sign.opposite() } else { sign }.relation();
            context = context.assuming(&[condition, Condition { subject: cause, relation }]);
        }
        found.extend(leaves(
            algebra,
            id,
            approach,
            &context,
            &[conditions, &[condition]].concat(),
        )?);
    }
    Ok(found)
}

/// The values of one parameter in order, each stretch told by its upper end alone.
fn in_order(algebra: &mut Algebra, leaves: &[Leaf]) -> Outcome<Option<Vec<Branch>>> {
    let subjects: Ids = leaves
        .iter()
        .flat_map(|leaf| &leaf.conditions)
        .map(|condition| condition.subject)
        .collect();
    let all = algebra.sum(&subjects);
    if algebra.variables(all).len() > 1
        || algebra.degree(all) != 1.0
        || algebra.has(all, Features::CALL)
    {
        return Ok(None);
    }
    let mut branches = Vec::new();
    let runs: Vec<&[Leaf]> = leaves.chunk_by(|a, b| a.limit.value == b.limit.value).collect();
    for (place, run) in runs.iter().enumerate() {
        let Some(value) = run[0].limit.value else { return Ok(None) };
        let is_last = place + 1 == runs.len();
        let (leaf, far) = if is_last {
            (&run[0], Relation::Below)
        } else {
            (&run[run.len() - 1], Relation::Above)
        };
        let Some(&edge) = leaf.conditions.iter().rfind(|condition| condition.relation != far)
        else {
            return Ok(None);
        };
        let relation = match edge.relation {
            Relation::Equal if run.len() > 1 && is_last => Relation::AtLeast,
            Relation::Equal if run.len() > 1 => Relation::AtMost,
            other => other,
        };
        branches.push(Branch {
            value,
            condition: Some(Condition { relation, ..edge }.statement(algebra)?),
        });
    }
    Ok(Some(branches))
}

fn by_cases(algebra: &mut Algebra, mut leaves: Vec<Leaf>) -> Outcome<Tending> {
    let assumed: Vec<Condition> =
        leaves.iter().flat_map(|leaf| leaf.limit.assumed.clone()).collect();
    if leaves.iter().all(|leaf| leaf.limit.value == leaves[0].limit.value) {
        return Ok(Tending { assumed, ..leaves.swap_remove(0).limit });
    }
    let mut branches = in_order(algebra, &leaves)?.unwrap_or_default();
    if branches.is_empty() {
        for leaf in &leaves {
            let statements = leaf
                .conditions
                .iter()
                .map(|condition| condition.statement(algebra))
                .collect::<Outcome<Ids>>()?;
            branches.extend(
                leaf.limit
                    .value
                    .map(|value| Branch { value, condition: Some(algebra.all(&statements)) }),
            );
        }
    }
    let cases = algebra.cases(&branches);
    let is_partial = leaves.iter().any(|leaf| leaf.limit.value.is_none());
    Ok(Tending { value: Some(algebra.tidy(cases)?), left: None, right: None, assumed, is_partial })
}

fn limit_within(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    approach: Approach,
    budget: u64,
) -> Outcome<Tending> {
    let found =
        algebra.within_budget(budget, |algebra| leaves(algebra, id, approach, context, &[]));
    let leaves = optional(found)?.filter(|leaves| !leaves.is_empty()).ok_or(UNDECIDED)?;
    let mut limit = by_cases(algebra, leaves)?;
    let mut seen = FxHashSet::default();
    limit.assumed.retain(|&condition| seen.insert(condition));
    Ok(limit)
}

/// The limit of an expression in either style.
pub fn limit(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    approach: Approach,
) -> Done<Tending> {
    match decided(limit_within(algebra, context, id, approach, BUDGET))? {
        Some(limit) => Ok(limit),
        None if algebra.has(id, Features::UNKNOWN) => {
            refuse("a limit needs a formula, but this has an unknown function", &[])
        }
        None => refuse("gradus cannot decide this limit, and does not guess from numbers", &[]),
    }
}

/// What an expression does on one side of a point. It is undecided unless little work shows it to
/// be the same for all values of the parameters.
pub fn one_sided(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    approach: Approach,
) -> Outcome<End> {
    const SMALL_BUDGET: u64 = 600_000;
    let limit = limit_within(algebra, context, id, approach, SMALL_BUDGET)?;
    limit.left.or(limit.right).ok_or(UNDECIDED)
}
