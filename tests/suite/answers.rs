//! Derivatives and simplified forms, to the letter.

use crate::oracle::{Formula, mismatch};
use crate::support::{answer, assert_answers, assert_errors, json};

#[track_caller]
fn assert_command(command: &str, cases: &[(&str, &str)]) {
    let lines: Vec<String> = cases.iter().map(|(typed, _)| format!("{command} {typed}")).collect();
    let expected = cases.iter().map(|&(_, expected)| expected);
    assert_answers(&lines.iter().map(String::as_str).zip(expected).collect::<Vec<_>>());
}

#[test]
fn the_main_job_lists_every_variable_in_byte_order() {
    assert_answers(&[
        ("a+b^c*d", "a: 1\nb: c*d*b^(c - 1)\nc: d*b^c*ln(b)\nd: b^c"),
        ("xx^2/xy*xy+a^a", "a: a^a*(ln(a) + 1)\nxx: 2*xx\nxy: 0"),
        ("θ + b + Z + E_n", "E_n: 1\nZ: 1\nb: 1\nθ: 1"),
        ("cosval*powln", "cosval: powln\npowln: cosval"),
        (":grad x*y*z, z, x", "z: x*y\nx: y*z"),
        ("2+3", "5"),
    ]);
}

#[test]
fn derivatives_are_in_the_house_style() {
    assert_command(
        ":diff",
        &[
            ("x^3-5*x^2+7*x-1", "3*x^2 - 10*x + 7"),
            ("x^3+x^2+x", "3*x^2 + 2*x + 1"),
            ("(3*x+1)^5", "15*(3*x + 1)^4"),
            ("x/(x^2+1)", "(1 - x^2)/(x^2 + 1)^2"),
            ("1/x", "-1/x^2"),
            ("sqrt(x)", "1/(2*sqrt(x))"),
            ("sqrt(1-x^2)", "-x/sqrt(1 - x^2)"),
            ("tan(x)", "sec(x)^2"),
            ("ln(cos(x))", "-tan(x)"),
            ("x*e^x", "(x + 1)*e^x"),
            ("x^x", "x^x*(ln(x) + 1)"),
            ("4.9*t^2", "9.8*t"),
            ("e^(x^2)", "2*x*e^(x^2)"),
            ("ln(sec(x)+tan(x))", "sec(x)"),
            ("ln(x+sqrt(x^2+1))", "1/sqrt(x^2 + 1)"),
            ("x*ln(x)-x", "ln(x)"),
            ("abs(x)", "sign(x)"),
            ("asin(2*x/(1+x^2))", "2*abs(x^2 - 1)/(1 - x^4)"),
        ],
    );
}

#[test]
fn form_comes_before_length() {
    assert_command(
        ":diff",
        &[
            ("e^(-x^2)", "-2*x*e^(-x^2)"),
            ("(x^2+1)/(x^3-2*x)", "(2 - 5*x^2 - x^4)/(x^2*(x^2 - 2)^2)"),
            ("(x^3-x+1)^4", "4*(x^3 - x + 1)^3*(3*x^2 - 1)"),
            ("(2+3/t)^2", "-6*(2 + 3/t)/t^2"),
            ("x^sqrt(x)", "x^sqrt(x)*(ln(x) + 2)/(2*sqrt(x))"),
            ("sqrt(7*x^4-4*x^2)", "2*(7*x^3 - 2*x)/sqrt(7*x^4 - 4*x^2)"),
            ("sigmoid(x)", "sigmoid(x)*(1 - sigmoid(x))"),
        ],
    );
}

#[test]
fn the_identities_of_a_course_are_known() {
    assert_command(
        ":simplify",
        &[
            ("(1-cos(2*x))/sin(2*x)", "tan(x)"),
            ("2*sin(x/2)^2 + cos(x)", "1"),
            ("(sin(x) + sin(3*x))/(cos(x) + cos(3*x))", "tan(2*x)"),
            ("sqrt(11+6*sqrt(2))", "3 + sqrt(2)"),
            ("x^ln(y) - y^ln(x)", "0"),
        ],
    );
    assert_command(
        ":expand",
        &[("ln(x*y)", "ln(abs(x)) + ln(abs(y))"), ("cos(a+b)", "cos(a)*cos(b) - sin(a)*sin(b)")],
    );
    assert_command(
        ":factor",
        &[
            ("x^3+y^3+z^3-3*x*y*z", "(x + y + z)*(x^2 - x*y - x*z + y^2 - y*z + z^2)"),
            ("x^4+4", "(x^2 - 2*x + 2)*(x^2 + 2*x + 2)"),
        ],
    );
}

#[test]
fn a_polynomial_is_never_nested() {
    assert_command(
        ":diff",
        &[
            ("exp(3*x^3+2*x^2-6*x)", "(9*x^2 + 4*x - 6)*e^(3*x^3 + 2*x^2 - 6*x)"),
            ("e^(6*x^2+3*x-9)", "3*(4*x + 1)*e^(6*x^2 + 3*x - 9)"),
            ("(x^2+1)^(2/3)*cbrt(x-1)", "(5*x^2 - 4*x + 1)/(3*(x - 1)^(2/3)*cbrt(x^2 + 1))"),
        ],
    );
}

#[test]
fn simplifying_cancels_and_uses_identities() {
    assert_command(
        ":simplify",
        &[
            ("(x^2-1)/(x-1)", "x + 1"),
            ("(x^3-8)/(x^2-4)", "(x^2 + 2*x + 4)/(x + 2)"),
            ("(x^3-y^3)/(x^2+x*y+y^2)", "x - y"),
            ("(x+1)^2-(x-1)^2", "4*x"),
            ("sin(x)^2+cos(x)^2", "1"),
            ("cosh(t)^2-sinh(t)^2", "1"),
            ("2*sin(x)*cos(x)", "sin(2*x)"),
            ("sin(a)*cos(b)+cos(a)*sin(b)", "sin(a + b)"),
            ("sqrt(12)", "2*sqrt(3)"),
            ("cos(-x)", "cos(x)"),
            ("sin(5*pi/6)", "1/2"),
            ("e^ln(x)", "x"),
            ("(-8)^(1/3)", "-2"),
            ("0^0", "1"),
            ("0.1+0.2", "0.3"),
            ("2^-1*5", "5/2"),
            ("2^100", "1267650600228229401496703205376"),
        ],
    );
}

#[test]
fn no_rewrite_narrows_the_domain() {
    assert_command(
        ":simplify",
        &[
            ("sqrt(x^2)", "abs(x)"),
            ("ln(x^2)", "ln(x^2)"),
            ("sqrt(x*y)", "sqrt(x*y)"),
            ("asin(sin(x))", "asin(sin(x))"),
            ("sqrt(x^2)*ln(x)", "x*ln(x)"),
            ("sqrt(1-sin(x)^2)", "abs(cos(x))"),
        ],
    );
}

#[test]
fn printing_drops_needless_brackets() {
    assert_answers(&[
        ("f = ((a + b) - c) + (d*g)*(h)^(2)\n:vars", "f = a + b - c + d*g*h^2"),
        ("f = a - (b + c)/(d*g)\n:vars", "f = a - (b + c)/(d*g)"),
    ]);
}

#[test]
fn expanding_and_factoring() {
    assert_command(
        ":expand",
        &[("(x-2)^3", "x^3 - 6*x^2 + 12*x - 8"), ("(a+b)*(a-b)", "a^2 - b^2")],
    );
    assert_command(
        ":factor",
        &[
            ("x^2-5*x+6", "(x - 3)*(x - 2)"),
            ("x^3+8", "(x + 2)*(x^2 - 2*x + 4)"),
            ("4*x^2+4*x+1", "(2*x + 1)^2"),
            ("x^2+1", "x^2 + 1"),
        ],
    );
}

#[test]
fn the_level_of_simplifying_is_a_setting() {
    let at = |level| answer(&format!(":set simplify {level}\n:diff x*e^x + 2"));
    assert_eq!(at("none"), "1*e^x + x*e^x + 0");
    assert_eq!(at("basic"), "x*e^x + e^x");
    assert_eq!(at("full"), "(x + 1)*e^x");
}

#[test]
fn e_is_a_variable_only_where_nothing_marks_it_as_a_number() {
    assert_eq!(answer("a+b*c-d/e").lines().count(), 5);
    assert_answers(&[
        ("e*x + e^x", "x: e^x + e"),
        ("x*ln(e)", "x: 1"),
        ("e*exp(x)", "e: exp(x)\nx: e*exp(x)"),
        (":diff e^2, e", "2*e"),
        (":eval e^2, e=3", "9"),
        (":set e constant\nd/e", "d: 1/e"),
        (":set e variable\ne^2", "e: 2*e"),
    ]);
}

#[test]
fn a_part_with_no_value_is_named() {
    assert_errors(&[
        ("1/0", "`1/0` is undefined"),
        ("0/0", "`0/0` is undefined"),
        ("x + 0*(1/0)", "`1/0` is undefined"),
        ("(x-x)/(x-x)", "division by zero"),
        ("1/((x+1)^2 - x^2 - 2*x - 1)", "division by zero"),
        ("x*ln(-1)", "`ln(-1)` is undefined"),
        ("sqrt(-4)", "not real"),
        ("tan(pi/2)", "undefined"),
        ("asin(2)", "undefined"),
    ]);
}

#[test]
fn formulas_that_trip_other_systems_are_right() {
    let mut dice = fastrand::Rng::with_seed(1);
    for typed in include_str!("../fixtures/formulas.txt").lines() {
        let simplified = json(&format!(":simplify {typed}"))["result"].clone();
        let gradient = json(typed)["gradient"].as_object().cloned().unwrap_or_default();
        let partials = gradient.iter().map(|(var, found)| (format!("diff({typed}, {var})"), found));
        for (source, found) in partials.chain([(typed.to_owned(), &simplified)]) {
            let [expected, found] = [&source, found.as_str().unwrap()].map(Formula::parse);
            let mut compared = 0;
            for _ in 0..60 {
                let mut somewhere = || f64::from(dice.i8(-24..=56)) / 8.0;
                let point: Vec<_> =
                    gradient.keys().map(|var| (var.as_str(), somewhere())).collect();
                if let Ok(value) = expected.value(&point) {
                    assert_eq!(mismatch(value, &found, &point), None, "{source}");
                    compared += 1;
                }
            }
            assert!(compared > 0, "{source}");
        }
    }
}
