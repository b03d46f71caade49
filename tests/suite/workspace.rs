//! Definitions, `_`, and the commands that manage them.

use gradus::Session;

use crate::support::{answer, assert_answers, assert_contains, assert_errors, reply, text_of};

#[test]
fn a_name_means_what_it_meant_then() {
    assert_answers(&[
        ("f = x^2\nf = f + 1\n:simplify f", "x^2 + 1"),
        ("f = x^2\nx = 3\nf", "9"),
        ("f = x^2\nx = 3\n:diff f, x", "2*x"),
        ("f = x^2*y\n:vars f", "x, y"),
    ]);
}

#[test]
fn definitions_can_be_called_and_primed() {
    assert_answers(&[
        ("g(t) = t^3\ng''(2)", "12"),
        ("g(t) = t^3\ng(2*x)", "x: 24*x^2"),
        ("g(t) = a*t^2\ng'", "2*a*t"),
        ("f = x^2\nf(3)", "9"),
        ("h(x, y) = x - y\n:simplify h(y, x)", "y - x"),
        ("f = x^3*y^2\ndiff(f, x, 2, y)", "12*x*y"),
    ]);
    assert_errors(&[
        ("h = x*y\nh(2)", "several variables"),
        ("h = x*y\nh'", "exactly one variable"),
        ("sin = 2", "built in"),
        ("g(t, t) = t", "named twice"),
    ]);
}

#[test]
fn the_last_answer_is_kept_if_it_was_one_expression() {
    assert_answers(&[
        ("x^3\n_", "x: 6*x"),
        ("x^3\n:diff", "6*x"),
        ("x^2-x^4\n:factor _/x", "2*(1 - 2*x^2)"),
    ]);
    assert_errors(&[("_", "last answer"), ("x*y\n_", "last answer")]);
}

#[test]
fn changes_can_be_undone() {
    assert_answers(&[
        ("f = x\ng = y\n:unset f\n:vars", "g = y"),
        ("f = x\n:reset\n:undo\n:vars", "f = x"),
        ("f = x\nf = y\nx^2\n:undo\n:vars", "f = x"),
        (":set simplify none\n:undo\nx^2", "x: 2*x"),
    ]);
    assert_errors(&[(":undo", "nothing to undo"), ("f = x\n:unset f g", "`g`")]);
}

#[test]
fn a_failed_line_changes_nothing() {
    let mut session = Session::new();
    text_of(&mut session, "f = x^2");
    text_of(&mut session, "x^3");
    for line in ["f = 1/0", "f = (", ":unset f nothing", ":set simplify more"] {
        assert!(session.run(line).error().is_some(), "{line}");
    }
    assert_eq!(text_of(&mut session, ":simplify f + _"), "4*x^2");
}

#[test]
fn a_variable_that_is_absent_or_defined_gets_a_note() {
    assert_contains(&reply(":diff x^2, z").notes().concat(), "`z` does not occur");
    assert_contains(&reply("x = 3\nx^2").notes().concat(), "`:unset x`");
}

#[test]
fn every_command_has_help_with_an_example() {
    let overview = answer(":help");
    let names: Vec<&str> =
        overview.split_whitespace().filter_map(|word| word.strip_prefix(':')).collect();
    assert!(names.len() >= 45 && overview.lines().count() < 24, "{overview}");
    for name in names {
        assert_contains(&answer(&format!(":help {name}")), &format!("> :{name}"));
    }
}
