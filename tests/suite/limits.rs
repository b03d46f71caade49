//! Past a limit comes an error that names it. Below the limits, things work.

use gradus::Session;

use crate::support::{answer, assert_answers, assert_contains, json, text_of};

fn nested(open: &str, close: &str, depth: usize) -> String {
    format!("{}x{}", open.repeat(depth), close.repeat(depth))
}

#[test]
fn a_refusal_names_the_limit_and_keeps_the_workspace() {
    let mut session = Session::new();
    text_of(&mut session, "f = x^2");
    let nestings = [("(", ")"), ("sin(", ")"), ("-", ""), ("x^", ""), ("|", "|"), (r"\sqrt{", "}")];
    let too_deep = nestings.map(|(open, close)| (nested(open, close, 100_000), "1,000 levels"));
    let others = [
        (":expand (a+b+c+d+g)^900".to_owned(), "work limit"),
        (":diff x, x, 100000000000".to_owned(), "limit of 1,000"),
        ("diff(x, x, 100000000000)".to_owned(), "limit of 1,000"),
        ("x+".repeat(10_000_000) + "x", "16 MB"),
    ];
    for (line, limit) in too_deep.into_iter().chain(others) {
        assert_contains(session.run(&line).error().unwrap_or("no error"), limit);
        assert_eq!(text_of(&mut session, "f"), "x: 2*x");
    }
}

#[test]
fn nesting_is_counted_through_definitions() {
    let mut session = Session::new();
    text_of(&mut session, &format!("f = {}", nested("sin(", ")", 600)));
    assert_contains(session.run("f(f(f(f(f(f(f))))))").error().unwrap(), "1,000 levels");
}

#[test]
fn a_definition_may_be_too_large_to_print() {
    let mut session = Session::new();
    for _ in 0..80 {
        text_of(&mut session, "f = sin(f)*cos(f)");
    }
    assert_contains(session.run("f").error().unwrap(), "limit");
    assert_eq!(text_of(&mut session, ":vars f"), "f");
}

#[test]
fn huge_powers_stay_unevaluated() {
    assert_answers(&[
        ("9^9^9^9", "9^(9^387420489)"),
        ("1e999999999", "10^999999999"),
        (":simplify (x^1000000000-1)/(x-1)", "(x^1000000000 - 1)/(x - 1)"),
    ]);
}

#[test]
fn big_input_below_the_limits_works() {
    assert_eq!(answer(&("x+".repeat(199_999) + "x")), "x: 200000");
    assert_eq!(answer(&("x*".repeat(19_999) + "x")), "x: 20000*x^19999");
    assert_eq!(answer(&nested("(", ")", 900)), "x: 1");
    assert_eq!(answer(&nested("sin(", ")", 900)).matches("cos").count(), 900);
    let digits = "7".repeat(10_000);
    assert_eq!(answer(&format!("{digits}*x")), format!("x: {digits}"));
    assert_eq!(answer(":diff e^x, x, 1000"), "e^x");
}

#[test]
fn factoring_copes_with_huge_coefficients() {
    let [root, square] = [200, 400].map(|zeros| format!("1{}", "0".repeat(zeros)));
    assert_eq!(answer(&format!(":factor x^2 - {square}")), format!("(x - {root})*(x + {root})"));
}

#[test]
fn a_wide_gradient_has_each_variables_own_terms() {
    let term = |i| format!("100*(x{}-x{i}^2)^2+(1-x{i})^2", i + 1);
    let gradient = &json(&(0..3000).map(term).collect::<Vec<_>>().join("+"))["gradient"];
    assert_eq!(gradient.as_object().unwrap().len(), 3001);
    assert_eq!(gradient["x3000"], "200*(x3000 - x2999^2)");
}

#[test]
fn a_high_order_is_hurried_and_a_hopeless_one_refused() {
    let mut session = Session::new();
    // The 101st derivative of the arctangent at 0 is 100!.
    text_of(&mut session, "g = diff(1/(1 + x^2), x, 100)");
    assert_eq!(text_of(&mut session, "g(0)/100!"), "1");
    assert_eq!(text_of(&mut session, ":eval diff(x/(1 + x + x^2), x, 60), x=0"), "0");
    assert_eq!(text_of(&mut session, ":diff (x + 1)^15*(x - 2)^15, x, 1000"), "0");
    assert_contains(session.run(":diff tan(x), x, 1000").error().unwrap(), "work limit");
}

#[test]
fn ordinary_long_numbers_are_within_the_work_limit() {
    for (line, decimal) in [
        (":eval 5000!", "4.22857792661e16325"),
        (":eval (1 + 1/n)^n, n=10000", "2.71814592683"),
        (":eval 1.00005^20000", "2.71821387453"),
        (":eval 1000*(1 + 0.05/365)^(365*30)", "4481.22868852"),
    ] {
        assert_eq!(json(line)["decimal"], decimal, "{line}");
    }
    assert_contains(&answer(":table (1 + x)^(1/x), x=-0.0001, 0.0001"), "2.71841775501");
}
