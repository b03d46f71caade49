//! Finding the slip in a wrong derivative: derive again with one mistaken rule at one place, or at
//! every place, and see which gives the student's answer.

use crate::calculus::{Case, Differentiator};
use crate::expr::{Arena, Func, Id, Outcome};
use crate::numeric::{SamplePoint, float_at, sample_points};
use crate::rewrite::Engine;

/// A place in the expression, as a mistaken rule sees it.
#[derive(Clone, Copy)]
struct Place {
    id: Id,
    case: Case,
    var: Id,
    is_term: bool,
}

struct Slip {
    /// `{}` is the place. It names the rule, and does not give the answer away.
    hint: &'static str,
    /// The wrong derivative, in which `w` and `z` are the derivatives of `u` and `v`.
    formula: &'static str,
    /// The `u` and `v` of a place where the slip can be made.
    parts: fn(&mut Engine, Place) -> Option<[Id; 2]>,
}

fn product(engine: &mut Engine, place: Place) -> Option<[Id; 2]> {
    let factors = engine.arena.parts(place.id);
    (place.case == Case::Product).then(|| [factors[0], engine.arena.product(&factors[1..])])
}

fn quotient(_: &mut Engine, place: Place) -> Option<[Id; 2]> {
    if let Case::Quotient { top, bottom } = place.case { Some([top, bottom]) } else { None }
}

fn power(_: &mut Engine, place: Place) -> Option<[Id; 2]> {
    if let Case::Power { base, exponent } = place.case { Some([base, exponent]) } else { None }
}

fn exponential(_: &mut Engine, place: Place) -> Option<[Id; 2]> {
    if let Case::Exponential { base, exponent } = place.case {
        Some([base, exponent])
    } else {
        None
    }
}

fn general_power(_: &mut Engine, place: Place) -> Option<[Id; 2]> {
    if let Case::GeneralPower { base, exponent } = place.case {
        Some([base, exponent])
    } else {
        None
    }
}

/// The place and the inner expression that the chain rule goes on to.
fn composite(_: &mut Engine, place: Place) -> Option<[Id; 2]> {
    match place.case {
        Case::Power { base: inner, .. }
        | Case::Exponential { exponent: inner, .. }
        | Case::Function { inner, .. } => (inner != place.var).then_some([place.id, inner]),
        _ => None,
    }
}

fn call_of(place: Place, functions: &[Func]) -> Option<[Id; 2]> {
    matches!(place.case, Case::Function { func, .. } if functions.contains(&func))
        .then_some([place.id; 2])
}

const WRONG_SIGN: &str = "check the sign of the derivative of `{}`";

const SLIPS: &[Slip] = &[
    Slip {
        hint: "chain rule: in `{}`, the derivative of the inner expression is left out",
        formula: "w/z",
        parts: composite,
    },
    Slip {
        hint: "product rule: `{}` is differentiated factor by factor, but each factor takes its turn in a term of its own",
        formula: "w*z",
        parts: product,
    },
    Slip {
        hint: "quotient rule: the top and bottom of `{}` are differentiated separately",
        formula: "w/z",
        parts: quotient,
    },
    Slip {
        hint: "quotient rule: for `{}`, the two terms of the numerator are the wrong way round, which flips the sign",
        formula: "(u*z - w*v)/v^2",
        parts: quotient,
    },
    Slip {
        hint: "quotient rule: for `{}`, the denominator is not squared",
        formula: "(w*v - u*z)/v",
        parts: quotient,
    },
    Slip {
        hint: "quotient rule: for `{}`, the terms of the numerator are added, not subtracted",
        formula: "(w*v + u*z)/v^2",
        parts: quotient,
    },
    Slip {
        hint: "the power rule does not apply to the exponential `{}`, whose variable is in the exponent",
        formula: "v*u^(v - 1)",
        parts: exponential,
    },
    Slip {
        hint: "the power rule does not apply to the exponential `{}`, whose variable is in the exponent",
        formula: "v*u^(v - 1)*z",
        parts: exponential,
    },
    Slip {
        hint: "the power rule does not apply to `{}`, whose exponent varies too",
        formula: "v*u^(v - 1)*w",
        parts: general_power,
    },
    Slip {
        hint: "the exponential rule does not apply to `{}`, whose base varies too; it needs the general power rule",
        formula: "u^v*ln(u)*z",
        parts: general_power,
    },
    Slip {
        hint: "power rule: the exponent of `{}` is not lowered",
        formula: "v*u^v*w",
        parts: power,
    },
    Slip {
        hint: "power rule: the exponent of `{}` is raised, not lowered",
        formula: "v*u^(v + 1)*w",
        parts: power,
    },
    Slip {
        hint: "power rule: the exponent of `{}` is not brought down as a factor",
        formula: "u^(v - 1)*w",
        parts: power,
    },
    Slip {
        hint: "exponential rule: for `{}`, the factor ln of the base is missing",
        formula: "u^v*z",
        parts: exponential,
    },
    Slip {
        hint: "the logarithm `{}` is not the natural one, so its derivative needs ln of the base",
        formula: "z/v",
        parts: |engine, place| {
            call_of(place, &[Func::Log, Func::Log2, Func::Log10])?;
            engine.arena.args(place.id).last().map(|&operand| [operand; 2])
        },
    },
    Slip {
        hint: WRONG_SIGN,
        formula: "-w",
        parts: |_, place| {
            use Func::*;
            call_of(place, &[Cos, Cot, Csc, Sin, Acos, Acot, Cosh])
        },
    },
    Slip {
        hint: "product rule: for `{}`, one of the terms is dropped",
        formula: "w*v",
        parts: product,
    },
    Slip {
        hint: "product rule: for `{}`, one of the terms is dropped",
        formula: "u*z",
        parts: product,
    },
    Slip {
        hint: "product rule: for `{}`, the terms are subtracted, not added",
        formula: "w*v - u*z",
        parts: product,
    },
    Slip {
        hint: "constant rule: `{}` is a constant term, so it is not kept",
        formula: "u",
        parts: |_, place| (place.is_term && place.case == Case::Constant).then_some([place.id; 2]),
    },
    Slip {
        hint: "the term `{}` is dropped, but the sum rule differentiates every term",
        formula: "0",
        parts: |_, place| (place.is_term && place.case != Case::Constant).then_some([place.id; 2]),
    },
    Slip {
        hint: "the constant factor of `{}` is lost; it stays in the derivative",
        formula: "z",
        parts: |_, place| match place.case {
            Case::ConstantFactor { constant, inner }
            | Case::ConstantDivisor { inner, constant } => Some([constant, inner]),
            _ => None,
        },
    },
    Slip {
        hint: "`{}` is copied without being differentiated",
        formula: "u",
        parts: |_, place| (place.case != Case::Constant).then_some([place.id; 2]),
    },
    Slip {
        hint: "chain rule: in `{}`, the inner expression is replaced by its derivative; it should stay, and the derivative multiply",
        formula: "v",
        parts: |engine, place| {
            let [_, inner] = composite(engine, place)?;
            let Case::Function { func, .. } = place.case else { return None };
            let slope = Differentiator::new(place.var)
                .raw(engine, inner)
                .ok()
                .filter(|_| func.arity() == 1)?;
            Some([inner, engine.instantiate(func.row().slopes[0], &[slope])])
        },
    },
];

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
