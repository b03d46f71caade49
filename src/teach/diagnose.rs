//! Finding the slip in a wrong derivative: derive again with one mistaken rule at one place, or at
//! every place, and see which gives the student's answer.

use super::slips::{Place, SLIPS, Slip, WRONG_SIGN};
use crate::calculus::{Case, Differentiator};
use crate::expr::{Arena, Id, Outcome};
use crate::numeric::{SamplePoint, float_at, sample_points};
use crate::rewrite::Engine;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Diagnosis {
    /// Has `{}` where the place is to be written.
    pub hint: &'static str,
    pub place: Id,
}

/// Every part that the rules visit, outermost first.
fn places(engine: &mut Engine, source: Id, var: Id) -> Outcome<Vec<Place>> {
    const MOST_PLACES: usize = 200;
    let mut rules = Differentiator::new(var);
    let mut found = vec![Place {
        id: source,
        case: rules.case(&mut engine.arena, source),
        var,
        is_term: false,
    }];
    let mut next = 0;
    while let Some(&place) = found.get(next).filter(|_| found.len() < MOST_PLACES) {
        for id in rules.parts(engine, place.id, place.case)?.into_iter().take(MOST_PLACES) {
            let is_term = place.case == Case::Sum;
            if !found.iter().any(|known| known.id == id && known.is_term == is_term) {
                found.push(Place { id, case: rules.case(&mut engine.arena, id), var, is_term });
            }
        }
        next += 1;
    }
    Ok(found)
}

/// The derivative with a slip made at the given places, which are outermost first.
fn derive_with(
    engine: &mut Engine,
    source: Id,
    slip: &Slip,
    at: &[(Place, [Id; 2])],
) -> Outcome<Id> {
    let mut rules = Differentiator::remembering(at[0].0.var);
    for &(place, [u, v]) in at.iter().rev() {
        let slopes = [rules.raw(engine, u)?, rules.raw(engine, v)?];
        let wrong = engine.instantiate(slip.formula, &[u, v, slopes[0], slopes[1]]);
        rules.known.retain(|&id, _| at.iter().any(|(other, _)| other.id == id));
        rules.known.insert(place.id, wrong);
    }
    rules.raw(engine, source)
}

/// The answers that one mistaken rule gives, likeliest first.
pub fn mistaken_answers(engine: &mut Engine, source: Id, var: Id) -> Outcome<Vec<(Diagnosis, Id)>> {
    let places = places(engine, source, var)?;
    let mut answers = Vec::new();
    for slip in SLIPS {
        let at: Vec<_> = places
            .iter()
            .filter_map(|&place| Some((place, (slip.parts)(engine, place)?)))
            .collect();
        for chosen in at.chunks(1).chain((at.len() > 1).then_some(at.as_slice())) {
            answers.push((
                Diagnosis { hint: slip.hint, place: chosen[0].0.id },
                derive_with(engine, source, slip, chosen)?,
            ));
        }
    }
    let right = Differentiator::new(var).raw(engine, source)?;
    for other in engine.arena.variables(source).into_iter().filter(|&other| other != var).take(8) {
        let partial = Differentiator::new(other).raw(engine, source)?;
        let hint =
            "`{}` is not held constant; in a partial derivative every other variable is a constant";
        answers.extend(
            [engine.arena.sum(&[right, partial]), partial]
                .map(|wrong| (Diagnosis { hint, place: other }, wrong)),
        );
    }
    answers.push((
        Diagnosis { hint: "the sign of the whole derivative of `{}` is wrong", place: source },
        engine.arena.neg(right),
    ));
    Ok(answers)
}

fn agree(arena: &Arena, left: Id, right: Id, points: &[SamplePoint]) -> bool {
    let mut agreed = 0;
    for point in points {
        let [a, b] = [left, right].map(|side| float_at(arena, side, point));
        if a.is_finite() && b.is_finite() {
            if (a - b).abs() > 1e-8 * a.abs().max(b.abs()) + 1e-12 {
                return false;
            }
            agreed += 1;
        }
    }
    agreed >= points.len().clamp(1, 3)
}

pub fn diagnose(
    engine: &mut Engine,
    source: Id,
    var: Id,
    answer: Id,
) -> Outcome<Option<Diagnosis>> {
    const POINTS: usize = 16;
    const LARGEST: u32 = 600;
    if engine.arena.size(source) > LARGEST || engine.arena.size(answer) > 10 * LARGEST {
        return Ok(None);
    }
    let all = engine.arena.sum(&[source, answer, var]);
    let right = Differentiator::new(var).raw(engine, source)?;
    let arena = &engine.arena;
    let mut points = sample_points(arena, &[source], &arena.variables(all));
    points.retain(|point| {
        [source, answer, right].iter().all(|&id| float_at(arena, id, point).abs() < 1e9)
    });
    points.truncate(POINTS);
    // An answer that is right wherever it has a value has made no slip.
    if agree(arena, right, answer, &points) {
        return Ok(None);
    }
    let undone = Differentiator::new(var).raw(engine, answer)?;
    let is_antiderivative = agree(&engine.arena, undone, source, &points);
    let antiderivative =
        Diagnosis { hint: "this is an antiderivative of `{}`, not its derivative", place: source };
    let mut found = mistaken_answers(engine, source, var)?
        .into_iter()
        .filter(|&(_, wrong)| agree(&engine.arena, wrong, answer, &points));
    // For `cos(x)`, a slip in the sign and integrating look alike, and the sign is likelier.
    let slip = found.find(|(diagnosis, _)| !is_antiderivative || diagnosis.hint == WRONG_SIGN);
    Ok(slip.map(|(diagnosis, _)| diagnosis).or(is_antiderivative.then_some(antiderivative)))
}
