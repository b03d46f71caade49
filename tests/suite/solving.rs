//! Equations, domains, extrema and studied curves.

use serde_json::{Value, json};

use crate::oracle::Formula;
use crate::random::curves;
use crate::support::{Tried, answer, assert_answers, assert_contains, for_all, json};

/// Each point exactly, or else to six places.
fn points(list: &Value) -> Vec<String> {
    let shown = |point: &Value| match point["exact"].as_str() {
        Some(exact) => exact.to_owned(),
        None => format!("{:.6}", point["value"].as_f64().unwrap()),
    };
    list.as_array().unwrap().iter().map(shown).collect()
}

/// The ends of each interval.
fn ends(list: &Value) -> Vec<[f64; 2]> {
    let end = |point: &Value, far| point["value"].as_f64().unwrap_or(far);
    let both = |stretch: &Value| {
        [end(&stretch["from"], f64::NEG_INFINITY), end(&stretch["to"], f64::INFINITY)]
    };
    list.as_array().map_or(Vec::new(), |all| all.iter().map(both).collect())
}

#[test]
fn every_root_is_found_and_no_false_one() {
    let cases: [(&str, &[&str]); 12] = [
        ("x^3 - 2*x = 0", &["-sqrt(2)", "0", "sqrt(2)"]),
        ("x^5 - x = 1", &["1.167304"]),
        ("x^2 + 1 = 0", &[]),
        ("(x^2 - 1)/(x - 1) = 2", &[]),
        ("sqrt(x + 2) = x", &["2"]),
        ("e^(2*x) - 3*e^x + 2 = 0", &["0", "ln(2)"]),
        ("ln(x) + ln(x - 3) = ln(4)", &["4"]),
        ("exp(x) = e*x", &["1"]),
        ("cosh(x) = 1", &["0"]),
        ("abs(x - 1) = 2*x", &["1/3"]),
        ("cases(x^2 if x < 1, 5 - x otherwise) = 4", &["-2", "1"]),
        ("sin(x) = cos(x), x=0..2*pi", &["pi/4", "5*pi/4"]),
    ];
    for (equation, roots) in cases {
        let found = json(&format!(":solve {equation}"));
        assert_eq!(points(&found["solutions"]), roots, "{equation}");
        assert_eq!(found["complete"], true, "{equation}");
    }
    assert_eq!(json(":solve tan(x) = 1")["solutions"][0]["period"], "pi");
    assert_eq!(json(":solve sin(1/x) = 0")["complete"], false);
}

#[test]
fn inequalities_and_domains_are_sets() {
    assert_answers(&[
        (":solve (x - 1)/(x + 2) >= 0", "x < -2 or x ≥ 1"),
        (":domain ln(4 - x^2)", "-2 < x < 2"),
    ]);
    assert_eq!(json(":domain sqrt(x)")["domain"][0]["closed"], json!([true, false]));
}

#[test]
fn a_study_does_not_cross_a_pole_or_invent_a_turn() {
    let pole = json(":study x/(x-2)");
    assert_eq!(ends(&pole["decreasing"]), [[f64::NEG_INFINITY, 2.0], [2.0, f64::INFINITY]]);
    assert_eq!(points(&pole["asymptotes"]["vertical"]), ["2"]);
    assert_eq!(json(":study (x^2+1)/x")["asymptotes"]["right"], "x");
    assert_eq!(json(":study x - sin(x)")["critical"][0]["kind"], "neither");
    assert_eq!(points(&json(":study e^(-x^2/2)")["inflections"]), ["-1", "1"]);
    assert_contains(&answer(":study (x^2-1)/(x-1)"), "(1, 2)");
    assert_eq!(json(":study x^2*cot(x), x=-2..3")["complete"], true);
    assert!(answer(":study x^4 - 4*x^3").lines().all(|line| line.chars().count() <= 80));
}

#[test]
fn an_extremum_is_attained_or_absent() {
    let open = json(":extrema 1/x, x=1..inf");
    assert!(open["max"]["y"]["exact"] == "1" && open["min"].is_null(), "{open}");
    assert_eq!(points(&json(":extrema abs(x) - x^2, x=-1..2")["max"]["at"]), ["-1/2", "1/2"]);
    assert_eq!(json(":extrema x + y, x^2 + y^2 = 1")["max"]["y"]["exact"], "sqrt(2)");
    assert_eq!(json(":critical x^4 + y^4")["critical"][0]["kind"], "undecided");
    assert_contains(&answer(":critical (x - y)^2"), "infinitely many");
}

#[test]
fn newtons_method_says_when_it_fails() {
    assert_eq!(json(":newton x^2 - 2, x=1, 1")["iterates"], json!([1.0, 1.5]));
    assert_contains(&answer(":newton x^3 - 2*x + 2, x=0"), "cycle");
    assert_contains(&answer(":newton x^2 + 1, x=0"), "level");
    assert_eq!(json(":table 1/x, x=0, 2")["rows"], json!([[0.0, null], [2.0, 0.5]]));
}

#[test]
fn signs_and_roots_agree_with_a_dense_scan() {
    for_all(150, (curves(), curves()), |(left, right)| {
        let gap = format!("{left} - {right}");
        let [above, zeros] =
            [">", "="].map(|sign| json(&format!(":solve {gap} {sign} 0, x=-4..4")));
        if above["complete"] != true || zeros["complete"] != true {
            return Ok(Tried::Skipped);
        }
        let (formula, stretches) = (Formula::parse(&gap), ends(&above["intervals"]));
        let value = |x| formula.value(&[("x", x)]).ok();
        // The points are off every simple number, where an end might fall.
        for x in (-400..400).map(|step| f64::from(step) / 100.0 + 0.00314) {
            let is_listed = stretches.iter().any(|&[from, to]| from < x && x < to);
            let sign = value(x).and_then(|height| height.sign().ok());
            if sign.is_some_and(|sign| is_listed != (sign > 0.0)) {
                return Err(format!("the sign at {x} is {sign:?}"));
            }
        }
        for root in
            zeros["solutions"].as_array().unwrap().iter().filter_map(|root| root["value"].as_f64())
        {
            let sizes =
                [root - 1e-9, root, root + 1e-9].map(|x| value(x).map(|height| height.value));
            let is_far = |bound: f64| {
                sizes.iter().all(|size| size.is_some_and(|height| height * bound > 0.01))
            };
            // A jump can have a root of its own, which floats would miss.
            if (is_far(1.0) || is_far(-1.0)) && !gap.contains("sign") {
                return Err(format!("{root} is no root"));
            }
        }
        Ok(Tried::Checked)
    });
}

#[test]
fn a_huge_power_loses_no_root() {
    for exponent in [5000, 2_000_000, 1_000_000_000] {
        let reply = json(&format!(":solve x^{exponent} = x + 1"));
        let roots = reply["solutions"].as_array().unwrap();
        let values: Vec<f64> = roots.iter().map(|root| root["value"].as_f64().unwrap()).collect();
        let is_both = matches!(values[..], [low, high] if (low + 1.0).abs() < 0.01 && (high - 1.0).abs() < 0.01);
        assert!(is_both && reply["complete"] == true, "{reply}");
    }
}

#[test]
fn digits_are_never_passed_off_as_an_exact_root() {
    for lines in [
        ":solve x^3 + 10^3000*x = 1",
        ":solve x^3 + 1e9999*x = 1",
        ":set digits 10000\n:solve cos(x) = x",
    ] {
        let mut session = gradus::Session::new();
        let reply = lines.lines().map(|line| session.run(line)).last().unwrap();
        assert!(reply.text().starts_with("x ≈ ") || reply.error().is_some(), "{}", reply.text());
    }
}

#[test]
fn an_open_range_is_a_range() {
    assert_contains(&answer(":extrema a*x*(1 - x), 0 < x < 1"), "a/4");
    assert_eq!(json(":solve tan(x) > x, 0 < x < pi/2")["complete"], true);
}
