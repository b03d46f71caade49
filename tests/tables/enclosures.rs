//! Balls and intervals must contain the true value, here from another library at 600 bits.

use dashu_float::FBig;
use dashu_int::IBig;

use crate::algebra::eval::{ball_at, bounds_over};
use crate::kernel::expr::Arena;
use crate::kernel::number::{Decimal, Interval, Number, Precision};
use crate::kernel::work::Meter;
use crate::language::syntax::read_builtin;

const ORACLE_BITS: usize = 600;

/// A formula in `u`, the same in the oracle's terms, and the range of `u`.
struct Case(&'static str, fn(&FBig) -> FBig, [f64; 2]);

const WIDE: [f64; 2] = [-40.0, 40.0];
const UNIT: [f64; 2] = [0.0, 1.0];

const CASES: &[Case] = &[
    Case("exp(u)", |u| u.exp(), WIDE),
    Case("ln(u)", |u| u.ln(), [0.0, 1e9]),
    Case("ln(1 + u)", |u| (u + 1u8).ln(), UNIT),
    Case("sin(u)", |u| u.sin(), [-1e12, 1e12]),
    Case("cos(u)", |u| u.cos(), WIDE),
    Case("tan(u)", |u| u.tan(), WIDE),
    Case("atan(u)", |u| u.atan(), WIDE),
    Case("asin(u)", |u| u.asin(), UNIT),
    Case("sinh(u)", |u| u.sinh(), WIDE),
    Case("asinh(u)", |u| u.asinh(), WIDE),
    Case("asech(u)", |u| (((1u8 - u * u).sqrt() + 1u8) / u).ln(), UNIT),
    Case("atanh(u)", |u| ((u + 1u8) / (1u8 - u)).ln() / 2u8, UNIT),
    Case("u^(2/7)", |u| (u * u).nth_root(7), WIDE),
    Case("u^u", |u| u.powf(u), [0.0, 9.0]),
    Case("sigmoid(u)", |u| 1u8 / ((-u).exp() + 1u8), WIDE),
    Case("exp(u) - 1 - u", |u| u.exp() - 1u8 - u, UNIT),
];

/// Seeded points, half of them crowded at the range's ends, where floats lose the most.
fn points([low, high]: [f64; 2]) -> impl Iterator<Item = f64> {
    let mut dice = fastrand::Rng::with_seed(1);
    (0..60).map(move |count| {
        let gap = (high - low) * 0.5f64.powi(dice.i32(1..52));
        match count % 4 {
            0 => low + gap,
            1 => high - gap,
            _ => low + (high - low) * dice.f64(),
        }
    })
}

fn truth(Case(_, oracle, _): &Case, point: f64) -> Number {
    let value = oracle(&FBig::try_from(point).unwrap().with_precision(ORACLE_BITS).value());
    let (digits, exponent): (IBig, isize) = value.into_repr().into_parts();
    &Number::from(digits) * &Number::integer(2).pow(exponent as i64)
}

#[test]
fn balls_contain_the_true_value() {
    let (mut arena, meter) = (Arena::default(), Meter::default());
    for (case, bits) in CASES.iter().flat_map(|case| [(case, 64), (case, 200)]) {
        let (id, var) = (read_builtin(&mut arena, case.0), arena.variable("u"));
        let mut compared = 0;
        for point in points(case.2) {
            let at = [(var, Number::from_f64(point).unwrap())];
            let Ok(ball) = ball_at(&arena, id, &at, Precision { bits, meter: &meter }) else {
                continue;
            };
            let error = (&ball.middle().unwrap() - &truth(case, point)).abs();
            let radius = Number::integer(2).pow(ball.error_top().max(-500));
            assert!(error <= radius, "{} at {point} with {bits} bits", case.0);
            compared += 1;
        }
        assert!(compared >= 50, "{}", case.0);
    }
}

#[test]
fn intervals_contain_the_true_value() {
    let mut arena = Arena::default();
    for case in CASES {
        let id = read_builtin(&mut arena, case.0);
        let mut bounded = 0;
        for (point, other) in points(case.2).zip(points(case.2).skip(1)) {
            let truth = truth(case, point);
            for stretch in [[point, point], [point.min(other), point.max(other)]] {
                let [low, high] =
                    stretch.map(|end| Interval::exactly(&Number::from_f64(end).unwrap()));
                let values = bounds_over(&arena, id, |_| low.hull(high)).unwrap().values;
                let is_above = Number::from_f64(values.low).is_none_or(|low| low <= truth);
                let is_below = Number::from_f64(values.high).is_none_or(|high| truth <= high);
                assert!(is_above && is_below, "{} on {stretch:?}: {values:?}", case.0);
                bounded += usize::from(values.is_bounded());
            }
        }
        assert!(bounded >= 50, "{}", case.0);
    }
}

#[test]
fn the_error_function_matches_its_table() {
    let precision = Precision { bits: 160, meter: &Meter::default() };
    let value = precision.erf(&precision.number(&Number::ONE).unwrap()).unwrap();
    let digits = Decimal::of_ball(&value, 30, precision).unwrap().to_string();
    assert_eq!(digits, "0.842700792949714869341220635083");
}
