//! Values, matrices, series and backpropagation, against answers worked out on paper.

use serde_json::json;

use crate::support::{answer, assert_answers, assert_contains, assert_errors, json, reply};

#[test]
fn values_are_exact_and_decimal() {
    assert_answers(&[
        (":eval sin(x)^2, x=pi/3", "3/4 = 0.75"),
        (":eval x*y, x=2", "2*y"),
        (":eval x - y, x=y, y=x", "y - x"),
        (":eval cbrt(x), x=-27", "-3"),
        (":eval acot(x), x=-1", "3*pi/4 ≈ 2.35619449019"),
    ]);
    // In floating point this difference is lost.
    assert_eq!(json(":eval (sqrt(x^2 + 2) - x)*x, x=10^20")["value"], 1.0);
    assert_errors(&[(":eval 1/x, x=0", "undefined"), (":eval x/x, x=0", "undefined")]);
}

#[test]
fn a_derivative_outside_its_functions_domain_is_noted() {
    for lines in [
        ":eval diff(ln(x), x), x=-1",
        "g(t) = ln(t)\ng'(-2)",
        "g = diff(ln(x), x)\n:eval g, x=-1",
        "ln(x)\n:eval _, x=-1",
    ] {
        assert_contains(&reply(lines).notes().concat(), "undefined or not smooth");
    }
    for lines in [":eval 1/x, x=-1", ":eval diff(ln(x), x), x=2"] {
        assert!(reply(lines).notes().is_empty(), "{lines}");
    }
}

#[test]
fn higher_derivatives_do_not_swell() {
    assert_answers(&[
        (":diff ln(2*x+3), x, 8", "-1290240/(2*x + 3)^8"),
        (":diff x*e^x, x, 20", "(x + 20)*e^x"),
        (":diff sin(2*x), x, 11", "-2048*cos(2*x)"),
        (":diff x^2*y^3, x, y, 2", "12*x*y"),
        (":diff x^2, x, 0", "x^2"),
        (":set simplify basic\n:diff x*e^x, x, 7", "x*e^x + 7*e^x"),
    ]);
}

#[test]
fn matrices_have_every_partial_derivative() {
    assert_eq!(json(":hessian x^3*y")["matrix"], json!([["6*x*y", "3*x^2"], ["3*x^2", "0"]]));
    assert_eq!(json(":jacobian x*y, x+z")["matrix"], json!([["y", "x", "0"], ["1", "0", "1"]]));
}

#[test]
fn series_tangents_and_implicit_derivatives() {
    assert_answers(&[
        (":taylor sin(x), x=0, 5", "x - x^3/6 + x^5/120"),
        (":taylor 1/(1-x), x=0, 3", "1 + x + x^2 + x^3"),
        (":taylor sqrt(x), x=4, 2", "2 + (x - 4)/4 - (x - 4)^2/64"),
        (":tangent x^2, x=3", "6*x - 9"),
        (":tangent x*y, x=2, y=3", "3*x + 2*y - 6"),
        (":implicit x^2+y^2=25, y, x", "-x/y"),
        (":implicit x*y=1, y, x", "-y/x"),
        (":implicit sin(y)=x, y, x", "sec(y)"),
    ]);
    assert_errors(&[
        (":taylor ln(x), x=0, 2", "singular"),
        (":taylor sqrt(x), x=0, 1", "vertical tangent"),
        (":tangent abs(x), x=0", "corner"),
    ]);
}

#[test]
fn backpropagation_finds_the_value_and_gradient() {
    let found = json(":backprop ln(x1)+x1*x2-sin(x2), x1=2, x2=5");
    for (number, expected) in [
        (&found["value"], 2f64.ln() + 10.0 - 5f64.sin()),
        (&found["gradient"]["x1"], 5.5),
        (&found["gradient"]["x2"], 2.0 - 5f64.cos()),
    ] {
        assert!((number.as_f64().unwrap() - expected).abs() < 1e-12, "{number}");
    }
    assert_errors(&[(":backprop x*y, x=1", "`y`"), (":backprop ln(x), x=-1", "ln(")]);
}

#[test]
fn a_shared_node_appears_once() {
    let nodes = &json(":backprop sin(x)^2 + sin(x), x=1")["nodes"];
    let sines = nodes.as_array().unwrap().iter().filter(|node| node["formula"] == "sin(x)");
    assert_eq!(sines.count(), 1);
    assert_contains(&answer(":backprop sin(x)^2 + sin(x), x=1"), "sum of paths");
}
