//! Working and answers are marked as a fair teacher would mark them.

use gradus::Session;
use proptest::prelude::*;
use serde_json::Value;

use crate::replay::{CURVES, LIMITS, OPTIMA, STATEMENTS, filled};
use crate::support::{Tried, answer, assert_contains, assert_errors, for_all, json, json_of};

/// What is said of a line, in a word, with the name of its slip if it has one.
fn mark(reply: &Value) -> String {
    let flag =
        ["done", "aside", "unfinished", "approximate"].into_iter().find(|key| reply[key] == true);
    match (&reply["equal"], reply["slips"][0]["rule"].as_str()) {
        _ if reply["error"].is_object() => format!("error: {}", reply["error"]["message"]),
        _ if !reply["gains"].is_null() && reply["slips"].is_array() => "gains, wrong".to_owned(),
        _ if !reply["gains"].is_null() => "gains".to_owned(),
        (Value::Bool(true), _) => flag.unwrap_or("right").to_owned(),
        (Value::Bool(false), slip) => slip.unwrap_or("wrong").to_owned(),
        _ => "undecided".to_owned(),
    }
}

#[track_caller]
fn assert_working(problem: &str, lines: &[(&str, &str)]) {
    let mut session = Session::new();
    json_of(&mut session, &format!(":work {problem}"));
    for (line, expected) in lines {
        assert_eq!(mark(&json_of(&mut session, line)), *expected, "{problem}: {line}");
    }
}

#[track_caller]
fn assert_marks(cases: &[(&str, &str, &str)]) {
    let marked = |&(problem, offered, expected): &(&str, &str, &str)| {
        let found = mark(&json(&format!(":check ({problem}), {offered}")));
        (found != expected).then(|| format!("{problem}, {offered}: {found}, not {expected}"))
    };
    let wrong: Vec<String> = cases.iter().filter_map(marked).collect();
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn a_true_remark_is_no_slip() {
    assert_working(
        "sqrt(1+x^2)",
        &[
            ("(1+x^2)^(1/2)", "aside"),
            ("u = x^2+1", "aside"),
            ("du/dx = 3x", "wrong"),
            ("u' = 2x", "aside"),
            ("u'/(2sqrt(u)) (chain rule)", "right"),
            ("x/sqrt(1+x^2)", "done"),
        ],
    );
    assert_working(
        "x^x",
        &[("y = x^x", "aside"), ("ln y = x ln x", "aside"), ("y' = y(ln x + 1)", "right")],
    );
}

#[test]
fn an_equation_may_gain_solutions_but_not_lose_them() {
    assert_working(
        ":solve x^2=3*x",
        &[
            ("divide by x", "dividing by what may be 0"),
            ("subtract 3x", "right"),
            ("x = 0, 3", "done"),
        ],
    );
    assert_working(
        ":solve sqrt(x+2)=x",
        &[
            ("x >= 0", "aside"),
            ("x + 2 = x^2", "gains"),
            ("x = 2 or x = -1", "right"),
            ("x = 2", "done"),
        ],
    );
    let chain = json(":check (:solve x^2=4), x^2 - 4 = 0 => x = 2");
    assert_eq!(chain["lines"][1]["loses"][0]["exact"], "-2");
    assert_eq!(chain["first_wrong"], 2);
}

#[test]
fn limits_slopes_and_extrema_are_worked_in_their_own_notation() {
    assert_working(
        ":limit (e^x-1)/x, x=0",
        &[
            ("0/0", "aside"),
            ("lim x->0 (x e^x - e^x + 1)/x^2", "the quotient rule for l'Hôpital's"),
            ("lim x->0 e^x", "right"),
            ("1", "done"),
        ],
    );
    assert_working(
        ":implicit x^2+y^2=25, y, x",
        &[("2x + 2y = 0", "forgetting y'"), ("2x + 2y dy/dx = 0", "right"), ("y' = -x/y", "done")],
    );
    assert_working(
        ":rates A=pi*r^2, t, r=5, r'=2",
        &[("dA/dt = 2 pi r", "forgetting y'"), ("A' = 2 pi r r'", "right"), ("20 pi", "done")],
    );
    assert_working(
        ":extrema x^3-3x, x=-2..3",
        &[
            ("f'(x) = 3x^2 - 3", "aside"),
            ("x = ±1", "right"),
            ("f(1) = 2", "wrong"),
            ("max 18", "right"),
            ("min -2", "done"),
        ],
    );
}

#[test]
fn answers_come_as_people_write_them() {
    assert_marks(&[
        (":solve x^2-4*x+1=0", "x=2+-sqrt(3)", "right"),
        (":solve x^2=4", "x1 = 2; x2 = -2", "right"),
        (":solve x^2=4", "{-2, 2}", "right"),
        (":solve 2x=4", "x - 2 = 0", "unfinished"),
        (":solve x^2<4", "(-2,2)", "right"),
        (":solve x^2>=4", "(-inf, -2] U [2, inf)", "right"),
        (":solve 2*sin(x)=1", "pi/6 + 2*pi*n or 5*pi/6 + 2*pi*n", "right"),
        (":solve 2*sin(x)=1, x=0..pi/2", "30°", "right"),
        (":solve x^2+y^2=25, x+y=7", "(3, 4), (4, 3)", "right"),
        (":domain 1/(x-1)", "x != 1", "right"),
        (":critical x^3-12*x+4", "(-2, 20), (2, -12)", "right"),
        (":critical x^3-3*a*x, x", "x = ±sqrt(a)", "right"),
        (":extrema x*y, x+y=10", "max 25 at (5, 5)", "right"),
        (":taylor sin(x), x=0, 3", "x-x^3/3!", "right"),
        (":tangent x^2, x=3", "y=6(x-3)+9", "right"),
        (":limit abs(x)/x, x=0", "doesn't exist", "right"),
        (":simplify (x^2-1)/(x-1)", "x + 1, x ≠ 1", "right"),
        (":hessian x^2*y", "((2y, 2x), (2x, 0))", "right"),
    ]);
}

#[test]
fn a_decimal_needs_three_digits() {
    assert_marks(&[
        (":solve e^x=5", "1.60943791243", "approximate"),
        (":solve e^x=5", "1.60", "approximate"),
        (":solve e^x=5", "1.6", "wrong"),
        (":solve e^x=5", "1.62", "wrong"),
        (":solve 2x=201", "100", "wrong"),
        (":rates A=pi*r^2, t, r=5, r'=2", "62.83 cm^2/s", "approximate"),
    ]);
}

#[test]
fn a_slip_is_named_only_where_it_gives_the_answer() {
    assert_marks(&[
        (":solve x^2=9", "3", "dropping the ±"),
        (":solve -2*x>6", "x > -3", "not turning an inequality"),
        (":solve 1/x<2", "x > 1/2", "multiplying by an unknown sign"),
        (":solve x^2>=4", "x < -2 or x > 2", "mistaking the ends"),
        (":solve sqrt(x+2)=x", "2, -1", "not checking"),
        (":solve 2*sin(x)=1, x=0..2*pi", "pi/6", "missing an angle"),
        (":solve x^2=9", "4", "wrong"),
        (":limit (x+2)/(x+1), x=0", "1", "l'Hôpital's rule on a settled form"),
        (":limit (1+2/x)^x, x=inf", "2", "leaving the logarithm"),
        (":limit abs(x)/x, x=0", "1", "one side only"),
        (":limit sin(3x)/x, x=0", "7", "wrong"),
        (":tangent x^2, x=3", "y = 6x + 9", "the form of a tangent"),
        (":critical x^(2/3)*(x-5)", "2", "missing where there is no slope"),
        (":extrema x^3-3*x, x=-2..3", "max 2, min -2", "forgetting the ends"),
    ]);
}

#[test]
fn a_hint_goes_on_from_the_students_own_line() {
    for (lines, wanted) in [
        (":work :solve x^2+6x=7\n(x+3)^2 = 16", "take roots"),
        (":work x^x\nln y = x ln x", "differentiate both sides"),
        (":work :limit (x^2-4)/(x-2), x=2\nlim x->2 2x", "substitute the point"),
        (":work :solve sqrt(x+2)=x\nx = 2 or x = -1", "check"),
    ] {
        assert_contains(&answer(&format!("{lines}\nhint")), wanted);
    }
    assert_errors(&[(":work x^2\nwhat now", "type a line of working")]);
}

const OTHERS: &[&str] = &[
    ":diff x^C*sin(A*x), x",
    ":diff (x + A)^x, x",
    ":diff A/(x^2 + B), x, 2",
    ":definition A*x^2 + B*x",
    ":simplify A/(x - B) - 1/(x^2 - B^2)",
    ":factor C*x^2 - A*C*x",
    ":expand (x + A)^C",
    ":eval x^2 + A/x, x=C",
    ":grad x^C*y + A*y^2",
    ":tangent x^C + A*x, x=B",
    ":tangent x^2 + y^2 = A^2 + B^2, x=A, y=B",
    ":taylor ln(x + A), x=0, 3",
    ":rates x^2 + y^2 = A^2 + B^2, t, x' = C, x = A, y = B",
    ":inverse (x + A)/(x - B)",
    ":inverse x^3 + A*x, x=B",
    ":nth x*e^(C*x)",
    ":parametric t^2 + A, t^3 - B*t, t",
    ":directional x^2*y, x=A, y=B, (3, 4)",
    ":domain sqrt(x + A)/(x - B)",
    ":domain ln(A - x^2)",
    ":solve 2*sin(C*x) = 1",
    ":solve a*x + A = B*x, x",
    ":critical x^2 + A*x*y + C*y^2 - x",
    ":extrema x^3 - 3*x, x=-A..C",
    ":study x^3 - A*x^2",
];

const COURSE: &[&str] = &[
    ":continuous (x - A)/(x^2 - B*x)",
    ":continuous cases(x^2 if x < A, B*x otherwise), x=A",
    ":continuous cases(k*x + A if x < C, x^2 otherwise)",
    ":differentiable abs(x^2 - A^2)",
    ":differentiable cases(a*x + b if x < C, A*x^2 otherwise)",
    ":delta C*x + A, x=B",
    ":delta x^2, x=A",
    ":delta x^2, x=A, 0.1",
    ":secant x^C + A*x, x=1..1+B",
    ":secant x^C, x=A, A.1, A.01",
    ":normal x^C + A*x, x=B",
    ":normal x^2 + y^2 = A^2 + B^2, (A, B)",
    ":tangent x*y*z = A*B*C, (A, B, C)",
    ":normal x*y*z = A*B*C, (A, B, C)",
    ":tangent (t^2, t^3 + A*t), t=B",
    ":approx sqrt(x), x=A^2, A^2 + 0.B",
    ":differential x^C*y + A*y",
    ":differential x^C, x=A, dx=0.B",
    ":eval x*y^C, x=A±0.1, y=B±0.02",
    ":mvt x^C - A*x, x=0..B",
    ":mvt A/x, x=-1..B",
    ":motion t^3 - 3*A^2*t, t=0..B",
    ":limit x^A*y/(x^2 + B*y^2), x=0, y=0",
    ":limit (x^2 - y^2)/(x - y), x=A, y=A",
    ":implicit x^2 + y^2 = A^2 + B^2, (A, B)",
    ":critical x^2 + C*y^2 = A^2",
    ":rates V = pi*r^2*h/3, r = h/C, t, V' = A, h = B, h'",
    ":rates V = x^3, t, V' = 3*A^2*B, x' = B, x > 0, x",
    ":taylor e^(A*x)*cos(y), x=0, y=0, 2",
    ":directional x^2*y, x=A, y=B",
];

/// An answer with a different value: its first number, or else all of it, is moved.
fn changed(answer: &str) -> String {
    match answer
        .split_once([',', '<', '>', '='])
        .map(|parts| parts.1)
        .filter(|_| !answer.starts_with('('))
    {
        None if answer.starts_with('(') && answer.contains(',') => {
            answer.replacen(',', " + 1/7,", 1)
        }
        _ if answer == "yes" || answer == "no" => {
            if answer == "no" { "yes" } else { "no" }.to_owned()
        }
        // A seventh more would be within the rounding of a measured value.
        _ if answer.contains('±') => format!("1000 + {answer}"),
        _ if answer.contains(": (") => answer.replacen("= ", "= 1/7 + ", 1),
        None if answer.contains("no solution") => "x = 1/7".to_owned(),
        _ if answer.starts_with("max ") && !answer.contains(" at ") => {
            answer.replacen(',', " + 1/7,", 1)
        }
        _ if answer.ends_with(')') && answer.contains(" at (") => {
            answer.replacen("at (", "at (1/7 + ", 1)
        }
        _ => format!("{answer} + 1/7"),
    }
}

fn round_trip(question: &str) -> Result<Tried, String> {
    let worked = json(&format!(":steps {question}"));
    let Some(answer) = worked["answer"].as_str() else { return Ok(Tried::Skipped) };
    let checked = |offered: &str| json(&format!(":check ({question}), {offered}"));
    if !["right", "approximate"].contains(&mark(&checked(answer)).as_str()) {
        return Err(format!("{question}: its answer {answer} is {}", mark(&checked(answer))));
    } else if checked(&changed(answer))["equal"] == true {
        return Err(format!("{question}: {} is accepted", changed(answer)));
    }
    let mut session = Session::new();
    json_of(&mut session, &format!(":work {question}"));
    let steps = worked["steps"].as_array().into_iter().flatten();
    for line in steps.filter_map(|step| step["line"].as_str()).chain([answer]) {
        match mark(&json_of(&mut session, line)).as_str() {
            "done" => return Ok(Tried::Checked),
            "right" | "aside" | "gains" | "approximate" => {}
            other => return Err(format!("{question}: its line {line} is {other}")),
        }
    }
    Err(format!("{question}: the work is never done"))
}

#[test]
fn every_questions_own_steps_and_answer_are_accepted() {
    let questions = prop_oneof![
        filled(LIMITS).prop_map(|own| format!(":limit {own}")),
        filled(STATEMENTS).prop_map(|own| format!(":solve {own}")),
        filled(CURVES).prop_map(|own| format!(":implicit {own} = 7, y, x")),
        filled(OPTIMA),
        filled(OTHERS),
        filled(OTHERS),
    ];
    for_all(240, questions.no_shrink(), |question| round_trip(&question));
}

#[test]
fn the_steps_and_answers_of_the_rest_of_a_course_are_accepted() {
    for_all(150, filled(COURSE).no_shrink(), |question| round_trip(&question));
}

#[test]
fn an_answer_in_parts_is_marked_part_by_part() {
    assert_marks(&[
        (":continuous x/(x^2-x)", "removable at x=0, infinite at x=1", "right"),
        (":continuous x/(x^2-x)", "x != 0 and x != 1", "right"),
        (":continuous x/(x^2-x)", "jump at x=0, infinite at x=1", "wrong"),
        (":continuous abs(x)/x, x=0", "no, jump", "right"),
        (":delta x^2, x=2", "min(1/2, eps/6)", "right"),
        (":delta x^2, x=2", "ε/5", "wrong"),
        (":secant x^2, x=1..3", "m = 4, y - 1 = 4(x - 1)", "right"),
        (":normal x*y*z = 6, (1, 2, 3)", "x = 7+12s, y = 5+6s, z = 5+4s", "right"),
        (":mvt 1/x, x=-1..1", "no, it is not continuous at 0", "right"),
        (":mvt x^2, x=0..2", "does not apply", "wrong"),
        (":motion t^2-2t, t=0..3", "v = 2t-2, a = 2, distance 3", "wrong"),
        (":motion t^2-2t, t=0..3", "v = 2t-2, a = 2", "wrong"),
        (":directional x*y, x=3, y=4", "5, direction (8, 6)", "right"),
        (":differentiable abs(x)", "discontinuous at x=0", "wrong"),
        (":differentiable abs(x), x=0", "continuous but not differentiable", "right"),
        (":delta 3*x, x=2", "0.0000000001", "wrong"),
        (":normal x^2, x=0", "0", "wrong"),
        (":normal x*y*z = 6, (1, 2, 3)", "(x-1)/6 = (y-2)/3 = (z-3)/2", "right"),
        (":approx sqrt(x), x=4, 4.1", "sqrt(4.1) ≈ 2.025", "right"),
        (":continuous cases(a*x + b if x < 1, x^2 otherwise)", "a + b = 1", "right"),
        (":rates V = r^2*h, r = h/2, t, V'=3, h=2, h'", "r' = 1", "wrong"),
    ]);
    assert_working(
        ":limit x*y/(x^2+y^2), x=0, y=0",
        &[("along y = 0: 0", "aside"), ("along y = x, limit = 1", "wrong"), ("DNE", "done")],
    );
    assert_working(
        ":limit x^2*y/(x^2+y^2), x=0, y=0",
        &[("|x^2*y/(x^2+y^2)| <= |y|", "aside"), ("r cos(θ)^2 sin(θ)", "right"), ("0", "done")],
    );
    assert_working(":delta 3*x+1, x=2", &[("abs(x-2) < 3ε", "wrong"), ("abs(x-2) < ε/3", "aside")]);
    assert_working(
        ":tangent (t^2, t^3), t=2",
        &[("dy/dx = 3t/2", "aside"), ("y = 3x - 4", "done")],
    );
    assert_working(
        ":motion t^3-3t",
        &[("v = 3t^2-3", "right"), ("a = 6", "power rule"), ("v = 0", "right"), ("a = 6t", "done")],
    );
}

#[test]
fn an_inequality_may_not_gain_solutions_that_it_could_have() {
    assert_working(
        ":solve (x+1)/(x-2)>=2",
        &[("x+1 >= 2(x-2)", "gains, wrong"), ("(x+1)(x-2) >= 2(x-2)^2", "gains")],
    );
    assert_working(":solve 2x+1<7", &[("x < 100", "gains, wrong"), ("-inf < x < 3", "done")]);
    assert_working(":solve ln(x)<ln(3)", &[("x < 3", "gains"), ("0 < x < 3", "done")]);
}

#[test]
fn lines_are_judged_within_their_case() {
    assert_working(
        ":solve abs(x-1)=2x+4",
        &[
            ("if x >= 1, x-1 = 2x+9", "wrong"),
            ("case 1: x-1 = 2x+4", "aside"),
            ("x = 5", "wrong"),
            ("x = -5", "aside"),
            ("x = -5 is extraneous", "aside"),
            ("x = -1 is extraneous", "wrong"),
            ("x = -5 (rejected) or x = -1", "done"),
        ],
    );
    assert_working(
        ":solve (x+1)/(x-2)>=2",
        &[
            ("if x > 2 then x+1 >= 2(x-2)", "aside"),
            ("x <= 6", "wrong"),
            ("x <= 5", "aside"),
            ("if x < 2, x+1 >= 2(x-2)", "wrong"),
            ("2 < x <= 5", "done"),
        ],
    );
    assert_working(
        ":solve x^2+y^2=13, y=x+1",
        &[("when x = 2, y = 3", "aside"), ("when x = -3, y = 2", "wrong")],
    );
}

#[test]
fn the_limit_of_a_part_does_not_end_the_work() {
    assert_working(
        ":limit x^2*cos(1/x), x=0",
        &[("lim x->0 -x^2 = 0", "aside"), ("lim x->0 x^2 = 0", "aside"), ("0", "done")],
    );
    assert_working(
        ":limit (1-cos(x))/x, x=0",
        &[("lim x->0 (1-cos x) = 0", "aside"), ("lim x->0 sin x = 0 (L'H)", "done")],
    );
}

#[test]
fn lines_after_the_answer_are_still_judged() {
    assert_working(
        ":solve 3x^2 - 4x - 2 = 0",
        &[("x = (4 ± √40)/6", "done"), ("x = (2 ± √10)/3", "done"), ("x = (2 ± √40)/3", "wrong")],
    );
    assert_working(":solve |5-2x| < 9", &[("7 > x > -2", "done"), ("x ∈ (-2, 7)", "done")]);
    assert_working(
        ":tangent x^3 - 4x + 1, x=2",
        &[("y - 1 = 8(x - 2)", "done"), ("= 8x - 16", "done"), ("8x - y = 15", "done")],
    );
}

#[test]
fn a_reason_after_a_line_is_a_comment() {
    let logarithms = ":solve ln(x) + ln(x-4) = ln(21)";
    assert_working(logarithms, &[("x = 7 since x > 4", "done")]);
    assert_working(logarithms, &[("x = 7 (since x > 4)", "done")]);
    assert_working(":limit x^2*cos(3/x), x=0", &[("L = 0 by the squeeze theorem", "done")]);
    assert_working(":limit (1-cos(4x))/x^2, x=0", &[("0/0 so use L'Hopital", "aside")]);
}

#[test]
fn working_is_read_as_students_write_it() {
    assert_working(":extrema x^3-6x^2+9x+2, x=0..5", &[("critical points: x = 1, 3", "right")]);
    assert_working(
        ":solve 3x^2-5x-1=0",
        &[("a = 3, b = -5, c = -1", "aside"), ("b^2-4ac = 25+12 = 37", "aside")],
    );
    assert_working(
        "ln(sqrt((1+x)/(1-x)))",
        &[("y = (ln(1+x) - ln(1-x))/2", "aside"), ("y' = (1/(1+x) - 1/(1-x))/2", "chain rule")],
    );
    assert_working(
        "cos(x)/(1+sin(x))",
        &[("(-sinx - sin²x - cos²x)/(1+sinx)²", "done"), ("= -1/(1+sin x)", "done")],
    );
    assert_marks(&[
        (":solve x^2<4", "{x | -2 < x < 2}", "right"),
        (":critical x^3-12x", "rel max (-2,16), rel min (2,-16)", "right"),
        (":critical x^3", "x = 0, neither max nor min", "right"),
        (":critical x^2", "x = 0, local max", "wrong"),
        (":limit ln(x), x=0+", "negative infinity", "right"),
        (":limit 1/x, x=0", "D.N.E.", "right"),
    ]);
}
