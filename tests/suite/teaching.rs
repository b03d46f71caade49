//! Judging answers, quizzes and lessons.

use gradus::Session;

use crate::support::{answer, assert_contains, json, json_of, reply, run, text_of};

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
        ("sin(x^2), cos(x^2)", "outside of `sin(x^2)`"),
        ("x^2*e^(3*x), 2*x*e^(3*x) + x^2*e^(3*x)", "outside of `e^(3*x)`"),
        ("x^2*ln(x), 2", "product rule"),
        ("sin(x)/x, cos(x)", "quotient rule"),
        ("x/(x+1), -1/(x+1)^2", "quotient rule"),
        ("2^x, x*2^(x-1)", "power rule"),
        ("5/x^3, -15/x^2", "`-3 - 1 = -4`"),
        ("x + cot(x), 1 + csc(x)^2", "sign"),
        ("x^2+pi^2, 2x+2pi", "constant rule"),
        ("e^(x^2), e^(2x)", "`e^(x^2)`"),
        ("ln(5x), 5/x", "`ln(5*x)`"),
        ("x^x, ln(x)+1", "logarithmic differentiation"),
        ("(x^2+1)/(x-3), (x^2-6x+1)/(x-3)^2", "minus sign"),
        ("e^(2x)/(x^2+1), e^(2x)(2x^2-2x+1)/(x^2+1)^2", "multiply out"),
        ("x*y, x + y, x", "`y`"),
        ("x^2, x^3/3", "antiderivative"),
    ] {
        let verdict = json(&format!(":check {arguments}"));
        assert_contains(verdict["hint"].as_str().unwrap_or(arguments), hint);
    }
    for line in [":check x^2, sinh(x)", ":check x*1e-20, 5"] {
        assert!(json(line)["hint"].is_null(), "{line}");
    }
    assert_eq!(
        json(":check sin(x^2)*e^(3x), cos(x^2)*e^(3x) + sin(x^2)*e^(3x)")["slips"]
            .as_array()
            .unwrap()
            .len(),
        2
    );
}

#[test]
fn any_command_can_be_the_problem() {
    for (problem, right, wrong) in [
        (":diff x^4, x, 2", "12x^2", "4x^3"),
        (":limit sin(3*x)/x, x=0", "3", "1"),
        (":tangent x^2, x=1", "y = 2x - 1", "2x"),
        (":simplify (x^2-1)/(x-1)", "x + 1", "x - 1"),
        (":implicit x^2+y^2=25, y, x", "dy/dx = -x/y", "x/y"),
    ] {
        let verdicts = [right, wrong]
            .map(|offered| json(&format!(":check ({problem}), {offered}"))["equal"].clone());
        assert_eq!(verdicts, [true, false], "{problem}");
    }
    assert!(reply(":check x^2*sin(3x), 2x sin(3x)+3x^2 cos(3x)").notes().is_empty());
    assert_eq!(json(":check x^2+x^3, 2x+3x^2 = x(2+3x) = 5x^2")["first_wrong"], 3);
}

#[test]
fn working_goes_on_from_the_last_good_line() {
    let mut session = Session::new();
    text_of(&mut session, ":work x*sin(2*x)");
    let mut verdict = |line| {
        let reply = json_of(&mut session, line);
        [&reply["equal"], &reply["done"]].map(|flag| flag.as_bool().unwrap())
    };
    assert_eq!(verdict("sin(2x) + x*d/dx[sin(2x)]"), [true, false]);
    assert_eq!(verdict("sin(2x) + x cos(2x)"), [false, false]);
    assert_contains(&text_of(&mut session, "hint"), "chain rule");
    assert_contains(&text_of(&mut session, "back"), "d/dx[x*sin(2*x)]");
    assert_eq!(json_of(&mut session, "sin(2x) + 2x cos(2x)")["done"], true);
    assert_eq!(text_of(&mut session, "x^2"), "x: 2*x");
}

#[test]
fn a_users_rule_acts_only_when_it_is_applied() {
    let rule = ":rule square: a^2 = (a - 1)*(a + 1) + 1";
    assert_eq!(answer(&format!("{rule}\n:simplify sin(x)^2")), "sin(x)^2");
    assert_eq!(
        answer(&format!("{rule}\n:apply square, sin(x)^2")),
        "(sin(x) - 1)*(sin(x) + 1) + 1"
    );
    assert_contains(&answer(&format!("{rule}\n:rules")), "square");
    assert_contains(reply(":rule stray: a + a = a + b").error().unwrap(), "`b`");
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
    for shown in [
        "did not lower it",
        "Right",
        "power rule",
        "Skipped",
        "Score: 1 of 3 (1 after another try)",
    ] {
        assert_contains(&done.out, shown);
    }
}

#[test]
fn every_lesson_plays_and_leaves_the_workspace_alone() {
    let listing = answer(":lesson");
    let rows = listing.lines().take_while(|row| !row.is_empty());
    let names: Vec<&str> = rows.filter_map(|row| row.split_whitespace().next()).collect();
    assert!(names.len() >= 14, "{listing}");
    for name in names {
        let mut session = Session::new();
        text_of(&mut session, "f = t^9");
        text_of(&mut session, "x = 3");
        let mut played = text_of(&mut session, &format!(":lesson {name}"));
        while !played.contains("Score: ") {
            played += &text_of(&mut session, "steps");
        }
        assert!(!played.contains("error:") && !played.contains("no single rule"), "{played}");
        assert_eq!(text_of(&mut session, ":vars"), "f = t^9\nx = 3");
    }
}
