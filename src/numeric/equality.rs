//! Whether two expressions are the same function. Rewriting can prove that they are. Otherwise
//! floating point picks out points worth a look, and high precision has the last word on each.

use super::precise::{Evaluator, NoValue, attempt, is_stable, is_zero};
use super::{SamplePoint, float_at, sample_points};
use crate::expr::{Func, Id, Node, Number, Outcome};
use crate::rewrite::Engine;

pub struct Comparison {
    pub left: Id,
    pub right: Id,
    /// For a derivative: the function and its raw derivative. Only points where it is smooth count,
    /// and the right side must have a value at all of them.
    pub smooth: Option<[Id; 2]>,
}

#[derive(Debug)]
pub struct Counterexample {
    pub point: SamplePoint,
    pub left: f64,
    /// None if the right side has no value there.
    pub right: Option<f64>,
    pub difference: Option<f64>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Side {
    Left,
    Right,
}

#[derive(Debug)]
pub enum Verdict {
    /// `only` is a point at which just one side has a value.
    Equal {
        proved: bool,
        points: usize,
        only: Option<(Side, SamplePoint)>,
    },
    Different(Counterexample),
    Undecided,
}

/// How many points that look alike in floating point are checked in high precision too.
const CONFIRMED_POINTS: usize = 12;
/// How many that look suspect are.
const SUSPECT_POINTS: usize = 40;

enum Finding {
    Agrees,
    Differs(Counterexample),
    Only(Side),
    Nothing,
}

pub fn compare(engine: &mut Engine, comparison: &Comparison) -> Outcome<Verdict> {
    let &Comparison { left, right, smooth } = comparison;
    let roots: Vec<Id> =
        [left, right].into_iter().chain(smooth.map(|[source, _]| source)).collect();
    let all = engine.arena.sum(&roots);
    engine.adopt(all)?;
    let difference = engine.arena.difference(left, right);
    let difference = engine.tidy(difference)?;
    let difference = engine.shortest(difference)?;
    let proved = difference == Id::ZERO;
    let variables = engine.arena.variables(all);
    let nodes = engine.arena.post_order(&roots);
    let longest = nodes.iter().filter_map(|&id| engine.arena.number(id)).map(Number::bits).max();
    let bits = 128 + 2 * longest.unwrap_or(0).min(512) as usize;
    let (mut agreed, mut looked_alike, mut suspects, mut only) = (0, 0, 0, None);
    for point in sample_points(&engine.arena, &roots, &variables) {
        engine.arena.meter.spend((nodes.len() * (1 + variables.len() / 16)) as u64)?;
        if !smooth.is_none_or(|guards| is_smooth(engine, guards, &point)) {
            continue;
        }
        let [a, b] = [left, right].map(|side| float_at(&engine.arena, side, &point));
        let is_alike =
            !a.is_nan() && !b.is_nan() && (proved || (a - b).abs() <= 1e-11 * a.abs().max(b.abs()));
        looked_alike += usize::from(is_alike);
        let is_one_sided = a.is_nan() != b.is_nan();
        let is_wanted = match is_alike {
            true => agreed < if proved { 1 } else { CONFIRMED_POINTS },
            false if is_one_sided => smooth.is_some() || only.is_none(),
            false => !a.is_nan(),
        };
        if !is_wanted || (!is_alike && suspects == SUSPECT_POINTS) {
            continue;
        }
        suspects += usize::from(!is_alike);
        match examine(engine, comparison, difference, &point, bits)? {
            Finding::Agrees => agreed += 1,
            Finding::Differs(counterexample) => return Ok(Verdict::Different(counterexample)),
            Finding::Only(Side::Left) if smooth.is_some() => {
                return Ok(Verdict::Different(Counterexample {
                    point,
                    left: a,
                    right: None,
                    difference: None,
                }));
            }
            Finding::Only(side) if smooth.is_none() => only = Some((side, point)),
            Finding::Only(_) | Finding::Nothing => {}
        }
    }
    let enough = if variables.is_empty() { 1 } else { 3 };
    Ok(match agreed >= enough || (proved && (agreed > 0 || only.is_none())) {
        true => Verdict::Equal { proved, points: looked_alike.max(agreed), only },
        false => Verdict::Undecided,
    })
}

fn is_smooth(engine: &Engine, [source, raw]: [Id; 2], point: &SamplePoint) -> bool {
    let arena = &engine.arena;
    let nudged = |step: i64| {
        let nudge = |(place, (var, value)): (usize, &(Id, Number))| {
            (*var, value + &Number::ratio(step * (1 + place as i64), 1 << 36))
        };
        point.iter().enumerate().map(nudge).collect::<Vec<_>>()
    };
    let is_corner = |id| matches!(arena.node(id), Node::Call(Func::Sign | Func::Atan2, operand) if float_at(arena, operand, point).abs() < 1e-13);
    [source, raw]
        .iter()
        .all(|&guard| float_at(arena, guard, point).is_finite() && !arena.any(guard, is_corner))
        && [-1, 1].iter().all(|&step| !float_at(arena, source, &nudged(step)).is_nan())
}

fn examine(
    engine: &mut Engine,
    comparison: &Comparison,
    difference: Id,
    point: &SamplePoint,
    bits: usize,
) -> Outcome<Finding> {
    let wanted = [comparison.left, comparison.right, difference]
        .into_iter()
        .chain(comparison.smooth.into_iter().flatten());
    let mut values = Vec::new();
    for bits in [bits, 2 * bits] {
        let mut evaluator = Evaluator::new(engine, bits, point);
        values.push(
            wanted.clone().map(|id| attempt(evaluator.value(id))).collect::<Outcome<Vec<_>>>()?,
        );
    }
    let (coarse, fine) = (&values[0], &values[1]);
    // A value that blows up as the precision rises is a division by a rounded zero.
    let settled = |place: usize| match (&coarse[place], &fine[place]) {
        (Ok(a), Ok(b)) if is_stable(a, b) || super::precise::magnitude(b) < -32 => Some(true),
        (Err(NoValue::Undefined), Err(NoValue::Undefined)) => Some(false),
        _ => None,
    };
    if (3..fine.len()).any(|guard| settled(guard) != Some(true)) {
        return Ok(Finding::Nothing);
    }
    Ok(match (settled(0), settled(1), fine.as_slice(), &coarse[2]) {
        (Some(true), Some(false), ..) => Finding::Only(Side::Left),
        (Some(false), Some(true), ..) => Finding::Only(Side::Right),
        (Some(true), Some(true), [Ok(left), Ok(right), Ok(gap), ..], Ok(coarse_gap))
            if !is_zero(gap) && is_stable(coarse_gap, gap) =>
        {
            let [left, right, gap] = [left, right, gap].map(|value| value.to_f64().value());
            Finding::Differs(Counterexample {
                point: point.clone(),
                left,
                right: Some(right),
                difference: Some(gap),
            })
        }
        (Some(true), Some(true), [_, _, Ok(_), ..], _) => Finding::Agrees,
        _ => Finding::Nothing,
    })
}
