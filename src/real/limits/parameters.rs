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
    Branch, Fault, Features, Func, Id, Ids, Kind, Node, Outcome, Side, UNDECIDED, decided, defined,
    optional,
};
use crate::kernel::number::{Sign, Truth};
use crate::kernel::work::Budgeted;
use crate::language::failure::{Done, refuse};
use crate::real::parameters::{Merged, Resolved, Signature, Splitter, Verdicts, merge};
use crate::real::spot::Spot;

#[derive(Clone, Debug, Default)]
pub struct Tending {
    /// Canonical. It may be infinite, or a `cases` on the parameters.
    pub value: Option<Id>,
    /// What happens on each side that was looked at.
    pub left: Option<End>,
    pub right: Option<End>,
    /// Written statements that were taken for granted about parameters.
    pub assumed: Ids,
    /// The limit in each case, if the parameters make several.
    pub cases: Vec<Merged<Tending>>,
}

/// The work that one limit may take, so that a hopeless one ends soon.
const BUDGET: u64 = 6_000_000;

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
    care: Care,
) -> Outcome<Tending> {
    let (mut limit, mut assumed) = (Tending::default(), Vec::new());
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
            false => end(algebra, id, approach.on_side(side), context, &mut assumed)?,
        };
        *(if side == Side::Left { &mut limit.left } else { &mut limit.right }) = Some(found);
    }
    for condition in assumed {
        if care == Care::EveryCase {
            return Err(Fault::Undecided { on: Some(condition.subject) });
        }
        limit.assumed.push(condition.statement(algebra)?);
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

/// What becomes of a condition on the parameters that the function needs for a value.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Care {
    Assume,
    EveryCase,
}

impl Tending {
    fn signature(&self) -> Signature {
        let side = |(tag, end): (&'static str, Option<End>)| {
            (
                if end == Some(End::Outside) { "outside" } else { tag },
                end.and_then(End::value).into_iter().collect(),
            )
        };
        match self.value {
            Some(value) => vec![("limit", Ids::from_slice(&[value]))],
            None => [("left", self.left), ("right", self.right)].map(side).into(),
        }
    }
}

fn by_cases(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    approach: Approach,
    care: Care,
) -> Outcome<Tending> {
    if algebra.post_order(&[id]).into_iter().any(|part| algebra.counts_with(part, approach.var)) {
        return Err(UNDECIDED);
    }
    let (mut splitter, mut cells, mut assumed) =
        (Splitter::new(algebra, context, &[approach.var]), Vec::new(), Ids::new());
    while let Some(cell) = splitter.next_cell() {
        let (id, point) = (cell.pin(algebra, id), algebra.put(approach.point, &cell.pinned)?);
        let found = both_sides(algebra, id, Approach { point, ..approach }, &cell.context, care);
        let is_whole = cells.is_empty() && cell.is_whole();
        let Some(limit) = splitter.settle(
            algebra,
            &cell,
            if is_whole { found.map(Some) } else { defined(found) },
        )?
        else {
            continue;
        };
        if let (true, Some(limit)) = (is_whole, &limit) {
            return Ok(limit.clone());
        }
        let limit = limit.filter(|limit| {
            [limit.left, limit.right].into_iter().flatten().any(|end| end != End::Outside)
        });
        assumed.extend(limit.iter().flat_map(|limit| limit.assumed.clone()));
        cells.push(Resolved {
            cell,
            answer: limit.map(|limit| {
                let signature = limit.signature();
                (limit, signature)
            }),
        });
    }
    let Verdicts { mut cases, assumed: outside } =
        merge(algebra, context, cells, &splitter.assumed)?;
    assumed.extend(outside);
    if cases.len() < 2 {
        let outside =
            Tending { left: Some(End::Outside), right: Some(End::Outside), ..Tending::default() };
        return Ok(Tending { assumed, ..cases.pop().map_or(outside, |only| only.answer) });
    }
    let branch = |case: &Merged<Tending>| Some((case.answer.value?, algebra.all(&case.conditions)));
    let branches: Vec<(Id, Id)> = cases.iter().filter_map(branch).collect();
    let branches: Vec<Branch> = branches
        .into_iter()
        .flat_map(|(value, all)| {
            split_alternatives(algebra, all)
                .into_iter()
                .map(move |way| Branch { value, condition: Some(way) })
        })
        .collect();
    let value = (!branches.is_empty())
        .then(|| {
            let written = algebra.cases(&branches);
            algebra.tidy(written)
        })
        .transpose()?;
    Ok(Tending { value, left: None, right: None, assumed, cases })
}

/// The ways in which a statement can hold, none with an `or` in it.
fn split_alternatives(algebra: &mut Algebra, statement: Id) -> Ids {
    let conjuncts = algebra.conjuncts(statement);
    let Some(place) = conjuncts.iter().position(|&part| algebra.kind(part) == Kind::Any) else {
        return Ids::from_slice(&[statement]);
    };
    let ways = algebra.alternatives(conjuncts[place]).into_iter().flat_map(|way| {
        let all = [&conjuncts[..place], &algebra.conjuncts(way), &conjuncts[place + 1..]].concat();
        let whole = algebra.all(&all);
        split_alternatives(algebra, whole)
    });
    ways.collect()
}

fn limit_within(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    approach: Approach,
    budget: u64,
    care: Care,
) -> Outcome<Tending> {
    let found =
        algebra.within_budget(budget, |algebra| by_cases(algebra, context, id, approach, care));
    let (mut limit, mut seen) = (optional(found)?.ok_or(UNDECIDED)?, FxHashSet::default());
    limit.assumed.retain(|&mut statement| seen.insert(statement));
    Ok(limit)
}

/// Refuses a limit from a side on which only some values of a parameter give a power a value, as
/// only some do to `x^a` left of 0.
fn require_sides(algebra: &mut Algebra, context: &Context, id: Id, approach: Approach) -> Done<()> {
    let is_general = |part| match algebra.node(part) {
        Node::Pow(base, exponent) => {
            algebra.contains(base, approach.var)
                && !algebra.contains(exponent, approach.var)
                && !algebra.is_constant(exponent)
        }
        _ => false,
    };
    let powers = algebra.find_all(id, Features::SYMBOLIC_POWER, is_general);
    let bases: Vec<_> = powers.iter().map(|&power| (power, algebra.args(power)[0])).collect();
    let without = algebra.substitute(id, &bases);
    for &(power, base) in &bases {
        let sign = algebra.call(Func::Sign, base);
        for &side in approach.sides(algebra) {
            let mut end = |id| decided(one_sided(algebra, context, id, approach.on_side(side)));
            if end(sign)? == Some(End::Tends(Id::MINUS_ONE)) && end(without)? != Some(End::Outside)
            {
                return refuse(
                    "where {} is negative, {} turns on whether its exponent is whole, even or odd; give the exponent a value, or take a side on which it is positive",
                    &[base, power],
                );
            }
        }
    }
    Ok(())
}

/// The limit in every case that can be told apart, where the function needs something of its parameters too.
pub fn limit_in_every_case(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    approach: Approach,
) -> Done<Tending> {
    const MOST_CASES: usize = 9;
    require_sides(algebra, context, id, approach)?;
    let usual = limit(algebra, context, id, approach)?;
    let careful = if usual.assumed.is_empty() {
        None
    } else {
        decided(limit_within(algebra, context, id, approach, BUDGET, Care::EveryCase))?
    };
    Ok(careful.filter(|limit| limit.cases.len() <= MOST_CASES).unwrap_or(usual))
}

/// What an expression does on one side of a point throughout a context. It names what that turns on.
pub fn one_sided_throughout(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    approach: Approach,
) -> Outcome<End> {
    let limit = both_sides(algebra, id, approach, context, Care::EveryCase)?;
    limit.left.or(limit.right).ok_or(UNDECIDED)
}

/// The limit of an expression in either style.
pub fn limit(
    algebra: &mut Algebra,
    context: &Context,
    id: Id,
    approach: Approach,
) -> Done<Tending> {
    match decided(limit_within(algebra, context, id, approach, BUDGET, Care::Assume))? {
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
    let limit = limit_within(algebra, context, id, approach, SMALL_BUDGET, Care::Assume)?;
    limit.left.or(limit.right).ok_or(UNDECIDED)
}
