//! Whether two expressions are the same function. Only algebra proves that they are, and only a
//! certain difference at a point shows that they are not. Floats just choose where to look.

use super::comparison::{Comparison, Counterexample, Proof, Region, Verdict};
use super::examiner::Examiner;
use super::samples::sample_points;
use crate::algebra::context::{Condition, Context, Need, conditions};
use crate::algebra::exact::Algebra;
use crate::algebra::simplify::is_zero;
use crate::calculus::derivative::with_formula;
use crate::kernel::expr::{Features, Func, Id, Ids, Node, Outcome, optional};
use crate::kernel::number::Truth;
use crate::kernel::work::Budgeted;

/// Fewer points than this in agreement decide nothing.
const ENOUGH_POINTS: usize = 3;

/// The work that looking beside every corner and edge may take.
const EDGES_BUDGET: u64 = 3_000_000;

/// An expression with a formula for each unknown function. Nothing about them is special, so what
/// holds for these is likely to hold for all.
pub fn with_stand_ins(
    algebra: &mut Algebra,
    mut id: Id,
    stand_ins: &mut Vec<(Id, Id)>,
) -> Outcome<Id> {
    while let Some(&call) =
        algebra.find_all(id, Features::UNKNOWN, |part| algebra.node(part) == Node::Unknown).first()
    {
        let Some(unknown) = algebra.unknown(call).cloned() else { break };
        let count = unknown.orders.len();
        let letters: Ids = (1..=count)
            .map(|place| {
                algebra.variable(&if count == 1 { "u".to_owned() } else { format!("u{place}") })
            })
            .collect();
        let head = algebra.call_unknown(&unknown.name, vec![0; count], &letters);
        let place = stand_ins.iter().position(|known| known.0 == head).unwrap_or(stand_ins.len());
        let mixed = letters
            .iter()
            .try_fold(Id::ZERO, |all, &letter| algebra.fill("2*u + v", &[all, letter]))?;
        let values = [mixed, algebra.integer(place as i64 + 2), letters[0], letters[count - 1]];
        let formula = algebra.fill("e^(u/v) + w^v*z", &values)?;
        let formula = algebra.written(formula);
        stand_ins.extend((place == stand_ins.len()).then_some((head, formula)));
        id = with_formula(algebra, id, &unknown.name, &letters, formula)?;
    }
    Ok(id)
}

/// Whether one written expression has a value wherever some facts hold, as far as bounds can tell.
fn is_covered(algebra: &mut Algebra, id: Id, context: &Context) -> Outcome<bool> {
    let all = conditions(algebra, id, Need::Value)?;
    let is_general_power = |part| match algebra.node(part) {
        Node::Pow(base, exponent) => !algebra.is_constant(base) && !algebra.is_constant(exponent),
        _ => false,
    };
    let is_plain = !algebra.has(id, Features::PIECES) && !algebra.any(id, is_general_power);
    Ok(is_plain && context.proves_all(algebra, &all)?)
}

impl Region {
    /// What must hold at a point for it to count, and an expression that has to have a value there.
    fn demands(self, algebra: &mut Algebra) -> Outcome<(Vec<Condition>, Id)> {
        Ok(match self {
            Region::Common => (Vec::new(), Id::ZERO),
            Region::OnCurve { zero, .. } => (Vec::new(), zero),
            Region::Throughout(source, need) => (conditions(algebra, source, need)?, source),
            Region::Where(statement) => {
                let all = algebra
                    .conjuncts(statement)
                    .into_iter()
                    .filter_map(|conjunct| Condition::of(algebra, conjunct).transpose());
                let all: Vec<Condition> = all.collect::<Outcome<_>>()?;
                let edges: Ids = all
                    .iter()
                    .map(|condition| algebra.call(Func::Abs, condition.subject))
                    .collect();
                (all, algebra.sum(&edges))
            }
        })
    }
}

/// Whether the numerator of a canonical difference is a multiple of an expression that is 0.
fn is_multiple(algebra: &mut Algebra, difference: Id, zero: Id) -> Outcome<bool> {
    let [difference, zero] = [difference, algebra.tidy(zero)?]
        .map(|side| algebra.together(side).and_then(|fraction| algebra.quotient(fraction)));
    Ok(algebra.exact_quotient(difference?.top, zero?.top)?.is_some())
}

pub fn compare(
    algebra: &mut Algebra,
    context: &Context,
    comparison: Comparison,
) -> Outcome<Verdict> {
    let Comparison { left, right, scope } = comparison;
    let demanded = context.needing(left, Need::Value).assuming(&scope.demands(algebra)?.0);
    let mut seeks_holes = !is_covered(algebra, right, &demanded)?;
    if scope == Region::Common && !seeks_holes {
        seeks_holes = !is_covered(algebra, left, &context.needing(right, Need::Value))?;
    }
    let difference = algebra.fill("u - v", &[left, right])?;
    let is_proved =
        is_zero(algebra, &demanded.needing(right, Need::Value), difference)? == Truth::Yes;
    if let Region::OnCurve { zero, .. } = scope
        && (is_proved || is_multiple(algebra, difference, zero)?)
    {
        return Ok(Verdict::Equal { proof: Some(Proof(())), points: 0, only: None });
    }

    let mut stand_ins = Vec::new();
    let mut concrete = |id| with_stand_ins(algebra, id, &mut stand_ins);
    let (left, right, difference) = (concrete(left)?, concrete(right)?, concrete(difference)?);
    let scope = match scope {
        Region::Throughout(source, need) => Region::Throughout(concrete(source)?, need),
        Region::OnCurve { zero, y } => Region::OnCurve { zero: concrete(zero)?, y },
        Region::Common | Region::Where(_) => scope,
    };
    let (mut needed, source) = scope.demands(algebra)?;
    let mut whole = algebra.sum(&[left, right, source]);
    let letters = algebra.variables(whole);
    for &assumed in context.assumptions() {
        if letters.iter().any(|&letter| algebra.contains(assumed.subject, letter)) {
            needed.push(assumed);
            whole = algebra.sum(&[whole, assumed.subject]);
        }
    }
    let variables = algebra.variables(whole);
    let points = sample_points(algebra, &[left, right, source], &variables);
    let comparison = Comparison { left, right, scope };
    let mut examiner = Examiner {
        algebra,
        context,
        comparison,
        difference,
        needed,
        is_proved,
        agreed: 0,
        different: None,
        only: None,
    };
    let looked_alike = if let Region::OnCurve { .. } = scope {
        0
    } else {
        examiner.at_samples(&points, seeks_holes)?
    };
    if examiner.different.is_none() && (!is_proved || (seeks_holes && examiner.only.is_none())) {
        let searched = examiner.within_budget(EDGES_BUDGET, |examiner| match scope {
            Region::OnCurve { zero, y } => examiner.on_curve(zero, y, &points),
            _ => examiner.at_edges(whole, &points),
        });
        optional(searched)?;
    }
    let Examiner { is_proved: proved, agreed, different, only, .. } = examiner;
    let named =
        |found: Counterexample| Box::new(Counterexample { stand_ins: stand_ins.clone(), ..found });
    let enough = if variables.is_empty() { 1 } else { ENOUGH_POINTS };
    Ok(match different {
        Some(found) => Verdict::Different(Some(named(found))),
        None if agreed >= enough || (proved && (agreed > 0 || only.is_none())) => Verdict::Equal {
            proof: proved.then_some(Proof(())),
            points: looked_alike.max(agreed),
            only: only.map(named),
        },
        None => Verdict::Undecided,
    })
}
