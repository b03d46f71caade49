//! Limits, the definition of the derivative, pieces, and slopes at awkward points.

use proptest::sample::select;
use serde_json::{Value, json};

use crate::random::curves;
use crate::support::{
    Tried, answer, assert_answers, assert_contains, assert_errors, for_all, json, reply,
};

/// An expression, where `x` goes, the limit, and a method that its steps must use.
const LIMITS: &[[&str; 4]] = &[
    ["(x + 1)/(x^2 + 2)", "1", "2/3", "substitute the point"],
    ["(x^2 - 9)/(x - 3)", "3", "6", "cancel"],
    ["(sqrt(x + 9) - 3)/x", "0", "1/6", "multiply by the conjugate"],
    ["sqrt(x^2 + x) - x", "inf", "1/2", "multiply by the conjugate"],
    ["(2*x + 1)/sqrt(x^2 + 5)", "-inf", "-2", "divide by the leading power"],
    ["x^3 - x", "inf", "inf", "take out the leading term"],
    ["tan(3*x)/sin(2*x)", "0", "3/2", "standard limit"],
    ["(1 + 2/x)^x", "inf", "e^2", "standard limit"],
    ["x^2*cos(1/x)", "0", "0", "squeeze theorem"],
    ["(x + sin(x))/x", "inf", "1", "squeeze theorem"],
    ["3^x/2^(2*x)", "inf", "0", "same exponent"],
    ["x^x", "0+", "1", "take logarithms"],
    ["x^3/e^x", "inf", "0", "L'Hôpital's rule"],
    ["1/ln(x) - 1/(x - 1)", "1", "1/2", "L'Hôpital's rule"],
    ["abs(x - 3)/(x - 3)", "3-", "-1", "on this side"],
    ["e^x*(e^(1/x - e^(-x)) - e^(1/x))", "inf", "-1", "leading terms of the series"],
];

#[test]
fn each_method_reaches_the_limit_by_steps_that_keep_it() {
    for [body, point, limit, method] in LIMITS {
        let found = json(&format!(":steps :limit {body}, x={point}"));
        assert_eq!(found["result"], *limit, "{body}");
        let steps = found["steps"].as_array().unwrap();
        assert!(steps.iter().any(|step| step["rule"] == *method), "{found}");
        for line in steps.iter().map(|step| step["result"].as_str().unwrap()) {
            let found = json(&format!(":limit {line}, x={point}"));
            assert!(line == *limit || found["result"] == *limit, "{body}: {found}");
        }
    }
}

#[test]
fn a_missing_limit_has_its_sides_and_its_reason() {
    let sides = |line| ["result", "left", "right"].map(|key| json(line)[key].clone());
    assert_eq!(sides(":limit 1/x, x->0"), [Value::Null, json!("-inf"), json!("inf")]);
    assert_eq!(sides(":limit cbrt(x)/abs(x)^(1/3), x=0"), [Value::Null, json!("-1"), json!("1")]);
    assert_eq!(sides(":limit sin(1/x), x=0"), [Value::Null, Value::Null, Value::Null]);
    assert_contains(&answer(":limit x*sin(x), x→∞"), "oscillates");
    for line in [":eval 1/x, x=inf", "lim sin(x)/x"] {
        assert_contains(reply(line).error().unwrap(), "`:limit");
    }
}

#[test]
fn the_values_beside_a_point_close_in_on_its_limit() {
    let approaches = select(&[["0+", "1/10^N"], ["1-", "1 - 1/10^N"], ["inf", "10^N"]][..]);
    for_all(250, (curves(), curves(), approaches), |(top, bottom, [point, near])| {
        let body = format!("({top})/({bottom})");
        let value = |line: String| json(&line)["value"].as_f64();
        let values = ["30", "300"]
            .map(|power| value(format!(":eval {body}, x={}", near.replace('N', power))));
        let found = json(&format!(":limit {body}, x={point}"));
        let (Some(limit), [Some(near), Some(nearer)]) = (found["result"].as_str(), values) else {
            return Ok(Tried::Skipped);
        };
        let gap = |height: f64| match limit {
            "inf" => 1.0 / height.max(0.0),
            "-inf" => 1.0 / (-height).max(0.0),
            _ => value(format!(":eval {limit}"))
                .map_or(0.0, |limit| (height - limit).abs() / (1.0 + limit.abs())),
        };
        // A logarithm closes in too slowly for any point to be near, but it must be on its way.
        let is_slow = body.contains("ln(") || body.contains("log(");
        let enough = if is_slow { gap(near).max(0.1) } else { (gap(near) / 2.0).max(1e-4) };
        match gap(nearer) < enough {
            true => Ok(Tried::Checked),
            false => Err(format!("{near} and {nearer} do not tend to {limit}")),
        }
    });
}

#[test]
fn the_definition_uses_no_derivative_rule() {
    for body in
        ["3*x^2 - x", "x/(x + 1)", "sqrt(2*x + 1)", "abs(x)", "sin(x)", "cos(2*x)", "e^x", "ln(x)"]
    {
        let found = json(&format!(":definition {body}"));
        let check = format!(":check {body}, {}", found["result"].as_str().unwrap());
        assert_eq!(json(&check)["equal"], true, "{check}");
        let steps = found["steps"].as_array().unwrap();
        assert!(
            steps.iter().all(|step| !step["rule"].as_str().unwrap().contains("rule")),
            "{found}"
        );
    }
}

#[test]
fn pieces_are_evaluated_and_differentiated() {
    assert_answers(&[
        (":eval cases(ln(x) if x > 0, 1/x if x < 0, 7 otherwise), x=0", "7"),
        (":eval min(x, 2) + max(x, 2), x=5", "7"),
        (":diff max(x, 0)", "cases(1 if x > 0, 0 if x < 0)"),
        (r":eval \begin{cases} x & x < 0 \\ x^2 & \text{otherwise} \end{cases}, x=3", "9"),
        ("min*max", "max: min\nmin: max"),
    ]);
    assert_contains(&answer(":export latex, cases(1 if x < 0, 2 otherwise)"), r"\begin{cases}");
}

#[test]
fn a_slope_at_an_awkward_point_comes_from_the_definition() {
    assert_answers(&[
        (":tangent x*abs(x), x=0", "0"),
        (":taylor abs(x)^2, x=0, 2", "x^2"),
        ("f = cases((e^x-1)/x if x != 0, 1 otherwise)\nf''(0)", "1/3"),
    ]);
    assert_errors(&[
        (":eval diff(abs(x), x), x=0", "corner"),
        (":eval diff(cbrt(x), x), x=0", "vertical tangent"),
        (":tangent x^(2/3), x=0", "cusp"),
        ("f = cases(x^2 if x < 1, 2*x otherwise)\nf'(1)", "jump"),
    ]);
    assert_contains(&answer(":taylor e^x, x=0, 100"), "x^100/9332621544");
}

#[test]
fn the_definition_assumes_nothing_of_a_polynomial() {
    assert!(gradus::Session::new().run(":definition x^7").notes().is_empty());
}
