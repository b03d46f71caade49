use super::{POINTS, POLE, is_close, pairs, slope};
use crate::algebra::eval::float_at;
use crate::kernel::expr::{Arena, Course, Family, Func, Parity, Requirement};
use crate::kernel::number::Sign;
use crate::language::syntax::read_builtin;

/// The value of a formula in `u` and `v`.
fn value(formula: &str, [u, v]: [f64; 2]) -> f64 {
    let mut arena = Arena::default();
    let id = read_builtin(&mut arena, formula);
    float_at(&arena, id, |var| if arena.name(var) == "u" { u } else { v })
}

fn call(func: Func, arguments: [f64; 2]) -> f64 {
    let letters = ["u", "v"][..func.arity()].join(", ");
    let found = value(&format!("{}({letters})", func.name()), arguments);
    if found.abs() < POLE { found } else { f64::NAN }
}

fn is_met(&Requirement(formula, relation): &Requirement, point: [f64; 2]) -> bool {
    let order = value(formula, point).partial_cmp(&0.0);
    order.is_some_and(|order| relation.allows(Sign::from(order)))
}

fn unary() -> impl Iterator<Item = Func> {
    Func::ALL.iter().copied().filter(|func| func.arity() == 1)
}

#[test]
fn slopes_agree_with_finite_differences() {
    // The counting functions have values at whole numbers only.
    for &func in Func::ALL.iter().filter(|func| func.row().family != Family::Counting) {
        for (place, formula) in func.row().slopes.iter().enumerate() {
            let mut compared = 0;
            // A power is smooth in both arguments only for a positive base.
            for point in pairs().filter(|point| func.name() != "pow" || point[0] > 0.0) {
                let along = |moved| {
                    let mut point = point;
                    point[place] = moved;
                    call(func, point)
                };
                let expected = slope(&along, point[place]);
                // A central difference gives a corner the mean of its slopes.
                let is_corner =
                    func.row().breaks_at.is_some_and(|edge| value(edge, point).abs() < 1e-9);
                if expected.is_finite() && !is_corner {
                    assert!(is_close(expected, value(formula, point)), "{formula} at {point:?}");
                    compared += 1;
                }
            }
            assert!(compared >= 20, "{formula}");
        }
    }
}

#[test]
fn definitions_give_the_same_values() {
    for &func in Func::ALL {
        let Some(definition) = func.row().definition else { continue };
        for point in pairs() {
            let [direct, defined] = [call(func, point), value(definition, point)];
            // The requirements are checked before a definition is used.
            let is_barred = |requirement: &Requirement| !is_met(requirement, point);
            let both_lack = direct.is_nan()
                && (defined.is_nan()
                    || defined.abs() > POLE
                    || func.row().requires.iter().any(is_barred));
            assert!(both_lack || is_close(direct, defined), "{definition} at {point:?}");
        }
    }
}

#[test]
fn exact_values_are_right() {
    for func in unary() {
        for (argument, exact) in func.row().values {
            let [argument, exact] = [argument, exact].map(|formula| value(formula, [0.0; 2]));
            assert!(is_close(exact, call(func, [argument; 2])), "{func:?} of {argument}");
        }
    }
}

#[test]
fn parities_and_inverses_hold() {
    for (func, u) in unary().flat_map(|func| POINTS.map(|u| (func, u))) {
        let [here, opposite] = [u, -u].map(|at| call(func, [at; 2]));
        if here.is_nan() {
            continue;
        }
        match func.row().parity {
            Parity::Even => assert!(is_close(here, opposite), "{func:?} at {u}"),
            Parity::Odd => assert!(is_close(here, -opposite), "{func:?} at {u}"),
            Parity::Neither => {}
        }
        if let Some(inverse) = func.row().inverse {
            let back = call(inverse, [here; 2]);
            assert!(is_close(here, call(func, [back; 2])), "{inverse:?} at {here}");
        }
    }
}

#[test]
fn domains_ranges_and_courses_hold() {
    for func in unary() {
        let row = func.row();
        let mut last = f64::NAN;
        for u in POINTS {
            let found = call(func, [u; 2]);
            let direct = (row.evaluate)(u, u);
            let is_allowed = row.requires.iter().all(|require| is_met(require, [u; 2]));
            assert!(!is_allowed || direct.is_finite(), "{func:?} at {u}");
            assert_eq!(is_allowed, !found.is_nan(), "{func:?} at {u}");
            if found.is_nan() {
                continue;
            }
            assert!(row.range.low <= found && found <= row.range.high, "{func:?} at {u}");
            assert!(!row.range.nonzero || found != 0.0, "{func:?} at {u}");
            let goes_back = match row.course {
                Course::Rises => found < last,
                Course::Falls => found > last,
                Course::Other => false,
            };
            assert!(!goes_back, "{func:?} at {u}");
            last = found;
        }
    }
}
