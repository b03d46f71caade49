//! Definitions that keep their names.

use gradus::Session;
use serde_json::{Value, json};

use crate::support::{
    Folder, answer, assert_answers, assert_contains, assert_errors, json_of, reply, text_of,
};

const NETWORK: &str = "z = w*x + b\np = sigmoid(z)\nL = -y*ln(p) - (1 - y)*ln(1 - p)\n";

fn last_json(lines: &str) -> Value {
    let mut session = Session::new();
    lines.lines().map(|line| json_of(&mut session, line)).reduce(|_, last| last).unwrap()
}

#[test]
fn a_lines_own_variable_stands_for_itself() {
    assert_answers(&[
        ("u = x^2 + 1\ndiff(u^3, u)", "3*u^2"),
        ("z = w*x + b\nL = z^2\ndiff(L, z)", "2*z"),
        ("z = w*x + b\nL = z^2\ng = diff(L, z)\ndiff(g, w)", "2*x"),
        ("x = 4\n:solve x^2 = 25, x", "x = -5\nx = 5"),
        ("x = 4\n:solve x^2 = 25", "x = -5\nx = 5"),
        ("x = 4\nf = x^2\nf'", "2*x"),
        ("x = 4\nu = x^2\ng(x) = u + 1\ng(3)", "10"),
        ("f = x^2\nx = 4\nf(3) + f'(x)", "17"),
        (":unknown y(x)\ndiff(y^3 + 5*y, y)", "3*y^2 + 5"),
        (":unknown q(t)\ndiff(3*q'^2 - q^4, q')", "6*q'"),
        (":unknown q(t)\nL = q'^2/2 - q^2\ndiff(L, q', t) - diff(L, q)", "2*q + q''"),
        ("m = 2\ndiff(sin(3*x), x, m)", "-9*sin(3*x)"),
        ("m = 2\n:diff sin(3*x), x, m", "-9*sin(3*x)"),
    ]);
}

#[test]
fn a_free_letter_takes_a_later_definition() {
    assert_answers(&[
        ("y = sin(u)\nu = x^3\nd/dx y", "3*x^2*cos(x^3)"),
        ("y = sin(u)\ng = diff(y, x)\nu = x^2\n:simplify g", "2*x*cos(x^2)"),
        ("A = pi*r^2\n:unknown r(t)\nA'", "2*pi*r*r'"),
    ]);
    let drawn = answer(":plot 2*cos(t)");
    let picture = |text: &str| text.lines().take(8).collect::<String>();
    for lines in [
        "s(t) = A*cos(t)\nA = 2\n:plot s",
        "x(t) = A*cos(t)\nA = 2\n:plot x(t)",
        "s(t) = A*cos(t)\n:plot s, A=2",
    ] {
        assert_eq!(picture(&answer(lines)), picture(&drawn), "{lines}");
    }
    assert_errors(&[("a = b\nb = a + 1", "circle"), ("a = b\nb = c\nc = sin(a)", "circle")]);
}

#[test]
fn a_definition_keeps_what_it_had_until_it_is_updated() {
    let made = "a = 2\nf = a*x\nf = f + 1\na = 3";
    assert_contains(&reply("a = 2\nf = a*x\na = 3").notes().concat(), "`f` still has `a = 2`");
    assert_eq!(answer(&format!("{made}\n:simplify f")), "2*x + 1");
    assert_eq!(answer(&format!("{made}\n:update\n:simplify f")), "3*x + 1");
    assert_eq!(answer(&format!("{made}\n:update f\n:undo\n:simplify f")), "2*x + 1");
}

#[test]
fn the_last_answer_has_parts() {
    assert_answers(&[
        (":solve 2*v = 6\nw = _\n:vars", "w = 3"),
        (":solve x^2 = 4\n_1 + 2*_2", "2"),
        ("x*y^2\n:simplify _y", "2*x*y"),
        (":extrema x*(10 - x)\n_", "25"),
    ]);
}

#[test]
fn answers_and_steps_use_the_names() {
    let found = last_json(&format!("{NETWORK}:diff L, w"));
    assert_eq!([&found["named"], &found["result"]], ["x*(p - y)", "x*(sigmoid(w*x + b) - y)"]);
    assert_eq!(last_json(&format!("{NETWORK}L"))["named"]["b"], "p - y");
    assert_eq!(last_json(&format!("{NETWORK}:vars"))["written"]["p"], "sigmoid(z)");
    assert_contains(&answer(&format!("{NETWORK}:steps :diff L, w")), "∂L/∂w = ∂L/∂p*∂p/∂z*∂z/∂w");
    assert_contains(&answer(&format!("{NETWORK}:tree L, w")), "p = sigmoid(z)");
    assert_contains(&answer(&format!("{NETWORK}:export numpy, L")), "z = w * x + b");
    let nodes = &last_json(&format!("{NETWORK}:backprop L, w=1, x=2, b=0, y=1"))["nodes"];
    assert!(nodes.as_array().unwrap().iter().any(|node| node["name"] == "p"));
}

#[test]
fn saving_keeps_every_meaning() {
    for (work, question) in [
        ("a = 2;f = a*x;a = 3", ":simplify f"),
        ("a = 2;f = a*x;:unset a;g = a + f", ":simplify g"),
        ("y = sin(u);u = x^3;g = y';u = t", ":simplify g"),
        (":unknown f;g = f'(x^2);f(t) = t^3", ":simplify g"),
        ("x = 4;:diff x^3, x;g = _", "g"),
    ] {
        let (folder, work) = (Folder::with(&[]), Vec::from_iter(work.split(';')));
        let before = folder.output(&[&work[..], &[":save w", question]].concat());
        assert!(before.ends_with(&folder.output(&[":load w", question])), "{}", folder.read("w"));
    }
}

#[test]
fn a_long_chain_of_names_is_written_out() {
    let mut session = Session::new();
    text_of(&mut session, "f = 0");
    text_of(&mut session, "u0 = x");
    for count in 1..=3000 {
        text_of(&mut session, &format!("f = f + x^{count}"));
    }
    for count in 1..=1000 {
        text_of(&mut session, &format!("u{count} = sin(u{}) + x", count - 1));
    }
    assert_eq!(text_of(&mut session, "f'(1)"), "4501500");
    assert_eq!(text_of(&mut session, "u1000'(0)"), "1001");
}

#[test]
fn a_gradient_at_a_point_has_decimals() {
    let line = ":grad 4*pi^2*L/T^2, L=1.00, T=2.006";
    assert_contains(&answer(line), "≈ 9.81065219207");
    assert!(
        last_json(line)["values"]["T"].as_f64().is_some_and(|slope| (slope + 9.7813).abs() < 1e-4)
    );
    assert!(!answer(":backprop -ln(1-sigmoid(z)), z=60").contains("NaN"));
    assert_eq!(last_json(":grad x*y, x=1, y=2")["values"], json!({"x": 2.0, "y": 1.0}));
}

#[test]
fn derivatives_by_names_that_depend_on_each_other_obey_the_chain_rule() {
    assert_answers(&[
        ("u = x^2\ny = u^3\ndiff(y, u)*diff(u, x)", "6*x^5"),
        ("u = x^2\ny = u^3\nc = diff(y, u)*diff(u, x)\n:simplify c", "6*x^5"),
        ("u = x^2\ny = u^3\n:simplify diff(y, x)/diff(y, u)", "2*x"),
        ("u = x^2\nb = diff(u, x)\n:eval b, u=4, x=2", "4"),
        ("u = x^2\n:eval diff(u^3, u), x=2", "48"),
        ("x = cos(t)\nv = diff(x, t)\ndiff(x*v, x)", "-sin(t)"),
        (
            "x = cos(t)\nv = diff(x, t)\nL = 3*v^2/2 - x^2/2\n:simplify diff(diff(L, v), t) - diff(L, x)",
            "-2*cos(t)",
        ),
        ("x = 3\nf = x^2\nf(2) + f'(5)", "14"),
    ]);
}

#[test]
fn a_named_form_is_as_true_as_the_answer() {
    let pieces = last_json("u = sqrt(x)\nf = cases(u if x > 0, -x if x <= 0)\n:diff f, x");
    assert!(pieces["named"].as_str().is_none_or(|named| named.contains("-1 if")), "{pieces}");
    assert_eq!(last_json("r = sqrt(x^2 + y^2)\n:diff 1/r, x")["named"], "-x/r^3");
    assert!(!answer("u = x^2\nw = x^2\nf = sin(u)*w\n:tree f").contains("sin(u)*u"));
}

#[test]
fn a_part_that_only_looks_like_a_name_is_not_taken_for_it() {
    let steps = answer("x = t\ny = t^2\nf = x^2 + y^2\n:steps :diff f, t");
    assert!(!steps.contains("df/dy") && steps.contains("= 4*t^3 + 2*t"), "{steps}");
}
