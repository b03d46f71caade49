//! Answers in terms of letters, with their cases and assumptions.

use crate::support::{Folder, answer, assert_answers, assert_contains, assert_errors, json};

#[test]
fn an_answer_is_split_only_where_it_differs() {
    let conditions = |line: &str| {
        let cases = json(line)["cases"].as_array().cloned().unwrap_or_default();
        cases.iter().map(|case| case["if"][0].as_str().unwrap().to_owned()).collect::<Vec<_>>()
    };
    assert_eq!(conditions(":critical x^3 - 3*a*x, x"), ["a > 0", "a = 0", "a < 0"]);
    assert!(conditions(":critical x^2 - 2*a*x, x").is_empty());
}

#[test]
fn a_formula_is_rearranged_and_a_function_inverted() {
    assert_contains(&answer(":solve A = P*e^(r*t), t"), "t = ln(A/P)/r");
    assert_contains(&answer(":solve ln(k*x) = c, x"), "x = e^c/k");
    assert_eq!(json(":inverse (x+1)/(x-2)")["result"], "(2*y + 1)/(y - 1)");
    assert_eq!(json(":inverse x^2, x=0..inf")["result"], "sqrt(y)");
}

#[test]
fn the_nth_derivative_is_a_formula_or_a_refusal() {
    assert_eq!(json(":nth x*e^x")["result"], json("d^n/dx^n x*e^x")["result"]);
    assert_eq!(json(":nth e^(2*x)")["result"], "2^n*e^(2*x)");
    assert!(json(":nth tan(x)")["error"].is_object());
}

#[test]
fn an_assumption_holds_until_it_is_unset_or_undone() {
    assert_answers(&[
        (":assume L > 0\n:simplify sqrt(L^2)", "L"),
        (":assume L > 0\n:unset L\n:simplify sqrt(L^2)", "abs(L)"),
        (":assume L > 0\n:undo\n:simplify sqrt(L^2)", "abs(L)"),
        (":assume 0 < k < 1\n:limit k^x, x=inf", "0"),
        (":assume n integer\n:simplify cos(2*pi*n)", "1"),
    ]);
}

#[test]
fn what_breaks_an_assumption_is_refused() {
    assert_errors(&[
        (":assume a > 0\n:assume a < 0", "contradicts what is assumed"),
        (":assume a > 0\n:eval a^2, a=-1", "a > 0"),
    ]);
}

#[test]
fn assumptions_are_saved() {
    let folder = Folder::with(&[]);
    folder.output(&[":assume V > 0, n integer", ":save work.json"]);
    let listed = folder.output(&[":load work.json", ":vars"]);
    assert_contains(&listed, "V > 0");
    assert_contains(&listed, "n integer");
}

#[test]
fn the_classic_problems_are_answered_in_their_own_letters() {
    for (assumed, problem, wanted) in [
        ("L > 0", ":extrema x*(L - 2*x), x=0..L/2", "L^2/8"),
        ("a > 0", ":extrema x*(a - 2*x)^2, x=0..a/2", "2*a^3/27"),
        ("P > 0", ":extrema x*y, 2*x + 2*y = P", "P^2/16"),
        ("V > 0", ":extrema 2*pi*r^2 + 2*V/r, r=0..inf", "cbrt"),
        ("P > 0", ":extrema r*(P - 2*r - pi*r) + pi*r^2/2, r", "P/(pi + 4)"),
        ("a > 0, b > 0", ":extrema a/sin(t) + b/cos(t), t=0..pi/2", "a^(2/3) + b^(2/3)"),
        ("p > 1", ":extrema x^2 + (x^2 - p)^2, x", "p - 1/4"),
    ] {
        assert_contains(&answer(&format!(":assume {assumed}\n{problem}")), wanted);
        let steps = answer(&format!(":assume {assumed}\n:steps {problem}"));
        assert!(steps.lines().count() > 4, "{steps}");
    }
}

#[test]
fn a_power_of_zero_is_zero_at_the_border_of_a_limit() {
    let cases = answer(":assume n > 0\n:limit (x^n - 0^n)/x, x=0+");
    assert_contains(&cases, "if n = 1   1");
    assert_contains(&cases, "if n < 1   inf");
}

#[test]
fn no_solution_is_lost_to_a_formula() {
    assert_contains(&answer(":solve abs(x - a) = x - a, x"), "x ≥ a");
    assert_contains(&answer(":solve a*cos(x) = b*sin(x), x"), "this assumes b ≠ 0");
    assert_contains(&answer(":assume n integer, n > 0\n:solve x^(2*n) = 1, x"), "x = -1");
    assert_contains(&answer(":solve a*x + y = 1, x + a*y = 1, x, y"), "infinitely many");
}

#[test]
fn a_one_to_one_family_has_an_inverse() {
    assert_answers(&[
        (":assume a > 0\n:inverse a/x, x", "a/y"),
        (":assume a > 0\n:inverse a*sin(x), x=-pi/2..pi/2", "asin(y/a)"),
        (":assume a > 0\n:inverse sqrt(a^2 - x^2), x=0..a", "sqrt(a^2 - y^2)"),
    ]);
    assert_errors(&[(":assume a > 0\n:inverse a*x^2, x", "not one-to-one")]);
}

#[test]
fn waves_corners_and_boxes_have_extrema_in_their_letters() {
    for (problem, wanted) in [
        (":extrema a*sin(x) + b*cos(x), x", "max  sqrt(a^2 + b^2)"),
        (":critical abs(x - a), x", "x = a, where f(x) = 0, at a corner"),
        (":extrema x*y*z, x + y + z = a, x >= 0, y >= 0, z >= 0", "max  a^3/27"),
    ] {
        assert_contains(&answer(&format!(":assume a > 0, b > 0\n{problem}")), wanted);
    }
}

#[test]
fn the_nth_derivative_says_what_it_divides_by() {
    assert_eq!(json(":nth x^2*e^(a*x), x")["assumes"][0], "a != 0");
    assert_contains(&answer(":nth e^(2*x)*sin(x)"), "5^(n/2)");
}
