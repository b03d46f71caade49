//! Each question of the rest of a course agrees with `:eval`.

use serde_json::Value;

use crate::replay::filled;
use crate::support::{Tried, for_all, json};

/// Each is smooth for `x` from 1 to 5.
const SMOOTH: &[&str] = &[
    "x^3 - A*x^2 + B*x",
    "sqrt(A*x + B)",
    "A/(x + B)",
    "x*e^(-x/C)",
    "ln(x + A) - x/C",
    "A*sin(x) + x/C",
];

const BROKEN: &[&str] = &[
    "(x - A)/((x - B)*(x + C))",
    "abs(x - A)/(x - B)",
    "cases(x^2 if x < A, B*x otherwise)",
    "abs(x^2 - A^2)*(x - B)",
    "cases(A*x if x < C, x^2 - B otherwise)/(x - A)",
];

const IN_THE_PLANE: &[&str] = &[
    "x^A*y^B/(x^2 + y^2)",
    "x^A*y^B/(x^4 + C*y^2)",
    "(x^2 + A*y^C)/(x^2 + y^2)",
    "sin(x^A*y)/(x^2 + B*y^2)",
    "B + x^A*ln(x^2 + y^2)",
];

fn value(formula: &str, at: &str) -> Option<f64> {
    json(&format!(":eval {formula}, {at}"))["value"].as_f64()
}

fn at(formula: &str, x: f64) -> f64 {
    value(formula, &format!("x={x:.12}")).unwrap_or(f64::NAN)
}

fn slope(formula: &str, x: f64) -> f64 {
    (at(formula, x + 1e-5) - at(formula, x - 1e-5)) / 2e-5
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap_or(f64::NAN)
}

fn is_close(left: f64, right: f64) -> bool {
    (left - right).abs() <= 1e-4 * (1.0 + left.abs())
}

fn holds(is_so: bool, reply: &Value) -> Result<Tried, String> {
    if is_so { Ok(Tried::Checked) } else { Err(reply.to_string()) }
}

#[test]
fn breaks_are_where_values_or_slopes_part() {
    for_all(40, filled(BROKEN), |curve| {
        let [continuous, smooth] =
            ["continuous", "differentiable"].map(|name| json(&format!(":{name} {curve}")));
        let agrees = |x: f64| {
            let is_listed = |reply: &Value| {
                reply["breaks"].as_array().unwrap().iter().any(|own| number(&own["value"]) == x)
            };
            let [left, here, right] = [-1e-7, 0.0, 1e-7].map(|step| at(&curve, x + step));
            let is_joined = is_close(here, left) && is_close(here, right);
            let is_straight = is_joined && ((right - here) - (here - left)).abs() < 1e-9;
            is_listed(&continuous) != is_joined && is_listed(&smooth) != is_straight
        };
        holds((-5..=5).map(f64::from).all(agrees), &smooth)
    });
}

#[test]
fn a_delta_keeps_the_function_within_epsilon() {
    for_all(24, filled(SMOOTH), |curve| {
        let greatest = json(&format!(":delta {curve}, x=2, 0.01"));
        let (delta, limit) = (number(&greatest["value"]), at(&curve, 2.0));
        let error = |delta: f64| {
            [-delta, delta]
                .map(|step| (at(&curve, 2.0 + step) - limit).abs())
                .into_iter()
                .fold(0.0, f64::max)
        };
        let proved = json(&format!(":delta {curve}, x=2"));
        let own = value(text(&proved["result"]), "ε=0.01").unwrap_or(f64::NAN);
        holds(
            is_close(100.0 * error(delta), 1.0) && 0.0 < own && own <= delta * (1.0 + 1e-9),
            &proved,
        )
    });
}

#[test]
fn secants_normals_and_mean_values_have_their_slopes() {
    for_all(24, filled(SMOOTH), |curve| {
        let [secant, mean] =
            ["secant", "mvt"].map(|name| json(&format!(":{name} {curve}, x=1..4")));
        let meets =
            [1.0, 4.0].into_iter().all(|x| is_close(at(text(&secant["result"]), x), at(&curve, x)));
        let (average, points) =
            ((at(&curve, 4.0) - at(&curve, 1.0)) / 3.0, mean["solutions"].as_array().unwrap());
        let is_parallel = |own: &Value| is_close(slope(&curve, number(&own["value"])), average);
        let normal = json(&format!(":normal {curve}, x=2"));
        let is_normal = normal["result"] == "x = 2"
            || is_close(slope(text(&normal["result"]), 2.0) * slope(&curve, 2.0), -1.0);
        holds(meets && is_normal && !points.is_empty() && points.iter().all(is_parallel), &mean)
    });
}

#[test]
fn estimates_are_as_good_as_they_say() {
    for_all(24, (filled(SMOOTH), 1..4), |(curve, degree)| {
        let estimate = json(&format!(":approx {curve}, x=2, 2.3, {degree}"));
        let off = (number(&estimate["value"]) - at(&curve, 2.3)).abs();
        let change = json(&format!(":differential {curve}, x=2, dx=0.3"));
        let measured = json(&format!(":eval {curve}, x=2±0.3"));
        let step = 0.3 * slope(&curve, 2.0);
        let is_bounded =
            is_close(off, number(&estimate["off"])) && off <= number(&estimate["bound"]) + 1e-12;
        let is_spread = step.abs() < 1e-6 || is_close(number(&measured["uncertainty"]), step.abs());
        holds(is_bounded && is_spread && is_close(number(&change["value"]), step), &estimate)
    });
}

#[test]
fn distance_is_the_sum_of_small_steps() {
    for_all(12, filled(SMOOTH), |curve| {
        let motion = json(&format!(":motion {curve}, x=1..5"));
        let places: Vec<f64> =
            (0..=100).map(|step| at(&curve, 1.0 + f64::from(step) / 25.0)).collect();
        let walked: f64 = places.windows(2).map(|pair| (pair[1] - pair[0]).abs()).sum();
        let distance = at(text(&motion["distance"]), 0.0);
        holds(
            (distance - walked).abs() < 0.02
                && is_close(at(text(&motion["velocity"]), 3.0), slope(&curve, 3.0)),
            &motion,
        )
    });
}

#[test]
fn a_limit_in_the_plane_is_met_along_other_paths() {
    for_all(40, filled(IN_THE_PLANE), |surface| {
        let found = json(&format!(":limit {surface}, x=0, y=0"));
        if found["error"].is_object() {
            return Ok(Tried::Skipped);
        }
        let paths =
            [("1", "0"), ("0", "1"), ("3", "-7"), ("1", "5/10^8"), ("1", "1"), ("2/10^8", "1")];
        let near = paths.map(|(x, y)| value(&surface, &format!("x={x}/10^8, y={y}/10^8")).unwrap());
        let agree = |with: f64| near.iter().all(|&own| is_close(with, own));
        holds(
            found["result"].as_str().map_or(!agree(near[0]), |limit| agree(at(limit, 0.0))),
            &found,
        )
    });
}
