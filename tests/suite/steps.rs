//! Which steps are shown. That each keeps the value is among the properties.

use crate::support::{answer, assert_contains, assert_errors, json};

fn rules(line: &str) -> Vec<String> {
    let reply = json(&format!(":steps {line}"));
    let steps = reply["steps"].as_array().unwrap();
    steps.iter().map(|step| step["rule"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn steps_start_from_what_was_typed() {
    assert_eq!(rules("3*x^2"), ["constant factor", "power rule"]);
    assert_eq!(rules("x/sin(x)")[0], "quotient rule");
    assert_eq!(rules("x*x")[0], "product rule");
}

#[test]
fn siblings_share_a_step() {
    assert_eq!(rules("x^4 + x^3 + x^2"), ["sum rule", "power rule"]);
    assert_eq!(rules("x + 7"), ["sum rule", "variable rule and constant rule"]);
}

#[test]
fn moves_come_in_the_order_and_under_the_names_that_a_teacher_uses() {
    let last_two = ["Pythagorean identity", "quotient and reciprocal identities"];
    assert!(rules("sin(x)/cos(x)").ends_with(&last_two.map(String::from)));
    assert_eq!(rules("sqrt(x)/(x + 1)").last().unwrap(), "common denominator");
}

#[test]
fn a_step_says_what_it_assumes() {
    for (line, assumption) in [
        (":simplify (x^2-1)/(x-1)", "cancel, for x ≠ 1"),
        (":simplify x/x", "x ≠ 0"),
        (":simplify sqrt(2*x)/sqrt(x)", "for x > 0"),
        ("x^x", "x > 0"),
    ] {
        assert_contains(&answer(&format!(":steps {line}")), assumption);
    }
}

#[test]
fn steps_alone_explain_the_last_answer() {
    assert_eq!(answer("x*sin(x)\n:steps"), answer(":steps x*sin(x)"));
    assert_eq!(answer(":step x*sin(x)"), answer(":steps x*sin(x)"));
    assert_errors(&[(":steps :vars", "no steps")]);
}

#[test]
fn higher_and_implicit_derivatives_have_steps() {
    assert_eq!(rules(":diff sin(x), x, 2"), ["derivative of sin", "derivative of cos"]);
    assert_eq!(rules(":implicit x^2+y^2=25, y, x")[0], "implicit differentiation");
    assert_contains(&answer(":steps :implicit x*y=1, y, x"), "∂/∂y[x*y - 1]");
}

#[test]
fn a_line_that_has_an_answer_has_steps() {
    assert_eq!(json(":steps :diff ln(x/x)^y*(0.5/ln(x/x)^y), x")["result"], "0");
}
