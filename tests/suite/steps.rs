//! Which steps are shown. That each keeps the value is among the properties.

use crate::support::{answer, assert_contains, assert_errors, json};

fn rules(line: &str) -> Vec<String> {
    let reply = json(&format!(":steps {line}"));
    let steps = reply["steps"].as_array().unwrap();
    steps.iter().map(|step| step["rule"].as_str().unwrap().to_owned()).collect()
}

#[test]
fn steps_start_from_what_was_typed() {
    assert_eq!(rules("x/sin(x)")[0], "quotient rule");
    assert_eq!(rules("x*x")[0], "product rule");
}

#[test]
fn a_table_entry_takes_one_line_unless_every_rule_is_wanted() {
    assert_eq!(rules("x^4 + 3*x^3 + 7"), ["power rule"]);
    let fine = answer(":set steps every\n:steps x^4 + 3*x^3 + 7");
    for rule in ["sum rule", "constant factor", "constant rule", "power rule"] {
        assert_contains(&fine, rule);
    }
}

#[test]
fn the_method_is_a_teachers() {
    for (line, first) in [
        ("5/x^3", "rewrite as a power"),
        ("ln(x^(3/4)*sqrt(x^2+1)/(3x+2)^5)", "laws of logarithms"),
        ("x^sin(x)", "take logarithms"),
        (":implicit x^2+y^2=25, y, x, 2", "differentiate both sides"),
    ] {
        assert_eq!(rules(line)[0], first, "{line}");
    }
    assert!(!rules("sin(x)/3").contains(&"quotient rule".to_owned()));
    assert!(rules(":tangent x^2, x=3").contains(&"point-slope form".to_owned()));
    assert!(rules(":taylor e^x, x=0, 2").contains(&"Taylor's formula".to_owned()));
}

#[test]
fn a_letter_that_the_steps_bring_in_is_not_one_of_the_problems() {
    for (lines, expected) in [
        (":steps x^x", "ln(y) = x*ln(x)"),
        (":steps y^y", "ln(f) = y*ln(y)"),
        (":unknown y\n:steps y(x)^x", "ln(f) = x*ln(y(x))"),
        (":unknown y(x), f\n:steps y^f(x)", "ln(w) = "),
        (":definition h^2", "(h + k)^2"),
        (":steps sin(u^2)", "v = u^2"),
        (":unknown l(t), w(t), h(t)\n:steps diff(l*w*h, t)", "u = l, v = w, p = h"),
    ] {
        assert_contains(&answer(lines), expected);
    }
}

#[test]
fn a_textbook_synonym_finds_a_rule() {
    for name in ["constant multiple rule", "implicit differentiation", "distributive law"] {
        assert_contains(&answer(&format!(":rules {name}")), " = ");
    }
}

#[test]
fn moves_come_in_the_order_and_under_the_names_that_a_teacher_uses() {
    assert_eq!(rules("sin(x)/(1+cos(x))")[2..], ["multiply out", "Pythagorean identity", "cancel"]);
    assert!(
        rules("ln(x+sqrt(x^2+1))").ends_with(&["common denominator", "cancel"].map(String::from))
    );
    let second = rules(":diff x/(x^2+1), x, 2");
    assert!(second.contains(&"cancel".into()) && !second.contains(&"factor".into()), "{second:?}");
    assert!(rules("sec(x)/(1+tan(x))").len() <= 5);
    assert_eq!(rules("x^3*ln(8*x^2+2*x)").last().unwrap(), "take out the common factor");
    assert_eq!(rules("sin(x) - x*cos(x)").last().unwrap(), "collect like terms");
    assert_eq!(
        rules(":simplify x*sqrt(4-x^2)*(4-(4-x^2))"),
        ["remove brackets", "collect like terms"]
    );
}

#[test]
fn a_step_says_what_it_assumes() {
    for (line, assumption) in [
        (":simplify (x^2-1)/(x-1)", "cancel, for x ≠ 1"),
        (":simplify x/x", "x ≠ 0"),
        (":simplify sqrt(2*x)/sqrt(x)", "for x > 0"),
        ("x^x", "x > 0"),
        (":simplify cosh(acosh(x))", "for x ≥ 1"),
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
    let steps = &json(":steps :implicit x*y=1, y, x")["steps"];
    assert_eq!(steps[0]["equation"], "diff(x*y, x) = diff(1, x)");
    assert_eq!(steps.as_array().unwrap().last().unwrap()["result"], "-y/x");
}

#[test]
fn a_line_that_has_an_answer_has_steps() {
    assert_eq!(json(":steps :diff ln(x/x)^y*(0.5/ln(x/x)^y), x")["result"], "0");
}
