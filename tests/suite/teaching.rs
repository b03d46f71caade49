//! Judging answers, quizzes and lessons.

use gradus::Session;

use crate::support::{answer, assert_contains, json, reply, run, text_of};

#[test]
fn any_equal_form_is_right() {
    for line in [
        ":check tan(x), 1/cos(x)^2",
        ":check tan(x), 1 + tan(x)^2",
        ":check ln(x), 1/abs(x)",
        ":check abs(x), x/abs(x)",
        ":check x^2*y, x^2, y",
        ":equal (x+1)^2, x^2+2*x+1",
        ":equal ln(x-50), ln(2*x-100) - ln(2)",
        ":equal asin(20*x), pi/2 - acos(20*x)",
        ":equal (x + 10^20) - 10^20, x",
    ] {
        assert_eq!(json(line)["equal"], true, "{line}");
    }
}

#[test]
fn a_difference_is_found_with_a_counterexample() {
    for line in [
        ":equal sqrt(x^2), x",
        ":equal ln(x-50), ln(x-51)",
        ":equal asin(20*x), 20*x",
        ":equal abs(x - 1000), 1000 - x",
        ":equal atan(x) + atan(1/x), pi/2",
        ":check x^2, 2*x + 1/10^15",
        ":check x^2, 2*x^2/x",
        ":check ln(x^2), 2/sqrt(x)^2",
    ] {
        let verdict = json(line);
        assert!(verdict["equal"] == false && verdict["counterexample"].is_object(), "{verdict}");
    }
}

#[test]
fn a_verdict_says_how_sure_it_is() {
    assert_contains(&answer(":equal sin(2*x), 2*sin(x)*cos(x)"), "proved by rewriting");
    assert_contains(&answer(":equal atan(x) + atan(1/x), sign(x)*pi/2"), "agrees numerically");
    assert_contains(&answer(":equal sqrt(x - 1000), sqrt(-x)"), "Cannot decide");
    assert_contains(&reply(":equal ln(x^2), 2*ln(x)").notes().concat(), "domains differ");
}

#[test]
fn slips_written_out_directly_are_named() {
    for (arguments, hint) in [
        ("sin(x^2), cos(x^2)", "chain rule: in `sin(x^2)`"),
        ("x + (2*x+1)^3, 1 + 3*(2*x+1)^2", "chain rule: in `(2*x + 1)^3`"),
        ("x^2*e^(3*x), 2*x*e^(3*x) + x^2*e^(3*x)", "chain rule: in `e^(3*x)`"),
        ("x^2*ln(x), 2", "product rule"),
        ("sin(x)/x, cos(x)", "quotient rule: the top and bottom"),
        ("x/(x+1), -1/(x+1)^2", "wrong way round"),
        ("x/(x+1), 1/(x+1)", "not squared"),
        ("2^x, x*2^(x-1)", "the power rule does not apply"),
        ("x^5, 5*x^5", "not lowered"),
        ("3^x, 3^x", "ln of the base"),
        ("cos(x), sin(x)", "sign"),
        ("x + cot(x), 1 + csc(x)^2", "sign of the derivative of `cot(x)`"),
        ("x^2 + 7, 2*x + 7", "`7` is a constant"),
        ("x*y, x + y, x", "`y` is not held constant"),
        ("x^3 + sin(x), 3*x^2", "`sin(x)` is dropped"),
        ("x^2, x^3/3", "antiderivative"),
    ] {
        let verdict = json(&format!(":check {arguments}"));
        assert_contains(verdict["hint"].as_str().unwrap_or(arguments), hint);
    }
    assert!(json(":check x^2, sinh(x)")["hint"].is_null());
}

/// The problem of the last question in some text, as `EXPR, VAR`.
fn problem(text: &str) -> Option<String> {
    let question = text.lines().rfind(|line| line.starts_with("Question"))?;
    let (var, expression) = question.split_once("d/d")?.1.split_once('[')?;
    Some(format!("{}, {var}", expression.strip_suffix(']')?))
}

/// Starts a quiz or lesson and answers every question rightly.
fn play(session: &mut Session, start: &str) -> String {
    let mut latest = text_of(session, start);
    let mut whole = latest.clone();
    while let Some(problem) = problem(&latest) {
        latest = text_of(session, &answer(&format!(":diff {problem}")));
        whole = format!("{whole}\n{latest}");
    }
    whole
}

#[test]
fn a_seed_always_gives_the_same_quiz() {
    let played = |start| play(&mut Session::new(), start);
    assert_eq!(played(":quiz mixed, 7"), played(":quiz mixed, 7"));
    assert_ne!(problem(&answer(":quiz chain, 7")), problem(&answer(":quiz chain, 8")));
    assert_contains(&played(":quiz mixed, 7"), "Score: 7 of 7");
}

#[test]
fn a_quiz_works_from_a_pipe() {
    let done = run(&[], b":quiz power, 1\ndiff(9*x^4, x)\n36x^4\n36x^3\nsteps\nskip\n");
    assert_contains(&done.err, "asks for the derivative");
    for shown in
        ["not lowered", "Right", "power rule", "Skipped", "Score: 1 of 3 (1 after another try)"]
    {
        assert_contains(&done.out, shown);
    }
}

#[test]
fn every_lesson_plays_and_leaves_the_workspace_alone() {
    let listing = answer(":lesson");
    let rows = listing.lines().take_while(|row| !row.is_empty());
    let names: Vec<&str> = rows.filter_map(|row| row.split_whitespace().next()).collect();
    assert!(names.len() >= 7, "{listing}");
    for name in names {
        let mut session = Session::new();
        text_of(&mut session, "f = t^9");
        text_of(&mut session, "x = 3");
        let played = play(&mut session, &format!(":lesson {name}"));
        assert_contains(&played, "Score: ");
        assert!(!played.contains("Score: 0") && !played.contains("error:"), "{played}");
        assert_eq!(text_of(&mut session, ":vars"), "f = t^9\nx = 3");
    }
}
