//! "None", "complete" and "proved" are said only with a proof, and no float decides an answer.

use serde_json::Value;

use crate::support::{answer, assert_answers, assert_contains, assert_errors, json};

#[test]
fn a_tie_between_branches_leaves_no_gap_in_the_slope() {
    assert_answers(&[
        (":diff max(x,abs(x))*(x+2), x", "cases(-2*x - 2 if x < 0, 2*x + 2 if x > 0)"),
        (":eval diff(sqrt(max(x,0))*(x-1), x), x=-1", "0"),
    ]);
}

#[test]
fn numbers_that_share_a_float_stay_apart() {
    let pair = json(":solve (x-1)*(x-1-1/10^20)=0, y=1");
    assert_eq!(pair["solutions"].as_array().unwrap().len(), 2);
    let extremes = json(":extrema 10^20+x, x^2+y^2=1");
    assert_eq!(extremes["max"]["y"]["exact"], "100000000000000000001");
    assert_eq!(extremes["min"]["y"]["exact"], "99999999999999999999");
    assert_answers(&[
        (
            ":solve (x-1)*(x-1-1/10^20)>0",
            "x < 1 or x > 100000000000000000001/100000000000000000000",
        ),
        ("x*sign(asech(1-1/2^53) - 1.8e-8)", "x: -1"),
    ]);
}

#[test]
fn extrema_are_sought_on_every_edge_and_where_there_is_no_gradient() {
    for (problem, max, min) in [
        ("sqrt((x-1)^2+y^2), x^2+y^2<=4", Some("3"), Some("0")),
        ("e^(x*y), x^3+y^3=16", Some("e^4"), None),
        ("sqrt(x*y), x+y=10", Some("5"), Some("0")),
        ("3x+2y+z, x+y+z<=10, 2x+y<=8, x>=0, y>=0, z>=0", Some("18"), Some("0")),
        ("2x+3y, x+y>=4, x+3y>=6, x>=0, y>=0", None, Some("9")),
        ("x*y*z, 2*x*y+2*y*z+2*x*z=24, x>0, y>0, z>0", Some("8"), None),
        ("sin(x)+sin(y), x=0..pi, y=0..pi", Some("2"), Some("0")),
        ("x*y-x, x>=0, y>=0, x+y<=4", Some("9/4"), Some("-4")),
    ] {
        let found = json(&format!(":extrema {problem}"));
        let height = |key: &str| found[key]["y"]["exact"].as_str();
        assert_eq!((height("max"), height("min")), (max, min), "{problem}");
        assert_eq!(found["complete"], true, "{problem}");
    }
}

#[test]
fn a_search_says_where_it_looked() {
    let line = ":study 2+sin(x)+sin(sqrt(2)*x)";
    let found = json(line);
    assert_eq!(found["complete"], false);
    assert!(found["critical"].as_array().unwrap().len() > 10);
    assert_contains(&answer(line), "could not tell what happens on (-∞, -16)");
}

#[test]
fn commands_agree_on_where_a_power_has_a_value() {
    assert_answers(&[
        (":solve 0^x=0", "x > 0"),
        (":domain 0^x", "x > 0"),
        (":eval 0^x, x=2", "0"),
        (":solve (-2)^x=4", "x = 2"),
    ]);
}

#[test]
fn stretches_and_monotone_equations_are_solved_whole() {
    assert_answers(&[
        (":solve sqrt(x^2-2*x+1)+sqrt(x^2+4*x+4)=3", "-2 ≤ x ≤ 1"),
        (":solve sqrt(x+2*sqrt(x-1))+sqrt(x-2*sqrt(x-1))=2", "1 ≤ x ≤ 2"),
        (":solve 3^x+4^x=5^x", "x = 2"),
    ]);
    let found = json(":solve 9^x+15^x=25^x");
    assert_eq!(
        (found["solutions"].as_array().unwrap().len(), &found["complete"]),
        (1, &Value::Bool(true))
    );
}

#[test]
fn a_decimal_is_right_only_if_it_is_the_number_rounded() {
    assert_eq!(json(":check (:solve x^5-x=1), 1.1684")["equal"], false);
    let rounded = json(":check (:solve x^5-x=1), 1.1673");
    assert!(rounded["equal"] == true && rounded["proved"] != true, "{rounded}");
}

#[test]
fn the_signs_of_a_table_multiply_to_the_slopes() {
    let steps = answer(":steps :critical x^(3/5)*(4-x)");
    let signs = |row: &str| {
        row.split_once('│')
            .map(|(_, cells)| cells.matches(['+', '-']).next_back().map(str::to_owned))
    };
    let last: Vec<String> = steps.lines().filter_map(signs).skip(1).flatten().collect();
    assert_eq!(last, ["+", "-", "-"], "{steps}");
}

#[test]
fn second_derivatives_at_a_seam_come_from_the_definition() {
    let smooth = json(":hessian max(w*2,0)+ln(1+exp(-abs(w*2)))+b^2, w=0, b=1");
    assert_eq!(smooth["matrix"], serde_json::json!([["2", "0"], ["0", "1"]]));
    let mixed = json(":hessian cases(x*y^3/(x^2+y^2) if x^2+y^2>0, 0 otherwise), x=0, y=0");
    assert_eq!(mixed["matrix"], serde_json::json!([["0", "1"], ["0", "0"]]));
}

#[test]
fn an_empty_curve_has_no_slope() {
    assert_errors(&[(":implicit x^2+y^2=-1, y, x", "the curve has no points")]);
}

#[test]
fn a_derivative_is_right_at_its_seams_and_absent_at_its_corners() {
    for line in [
        ":check abs(x)*sign(x), sign(x)^2",
        ":check x*abs(x), cases(5 if x=0, 2*abs(x) otherwise)",
        ":check cases(x^2 if x<1, 2x-1 otherwise), cases(2x if x<1, 2 if x>1)",
    ] {
        assert_eq!(json(line)["equal"], false, "{line}");
    }
    assert_answers(&[
        (":solve diff(abs(x), x) >= 0", "x > 0"),
        (":solve diff(ln(x), x) = -1", "no real solutions"),
        (":solve diff(x*abs(x), x) = 0", "x = 0"),
        (":solve diff(abs(sin(x))*sign(x), x) = 0, x=-1..1", "no solutions in that range"),
    ]);
    assert_eq!(json(":table diff(abs(x), x), x=0")["rows"][0][1], Value::Null);
    assert_errors(&[
        (":rates y=abs(x), t, x'=1, x=0", "not smooth"),
        (":parametric t+abs(t)/2, t, t=0", "corner"),
        (":tangent 2y=abs(x), x=0, y=0", "not smooth"),
    ]);
}

#[test]
fn in_several_variables_nothing_is_read_from_a_sample() {
    assert!(!answer(":critical x^2+y^2+e^(x*y)").contains("infinitely"));
    assert_eq!(json(":critical x^2+y^2+2*x*abs(x)")["critical"][0]["kind"], "undecided");
    assert!(!answer(":extrema max(x^2+y, x*y)").contains("below, as x → -∞"));
    assert_eq!(json(":extrema x^2+y^2+0^(x^2), x=-1..1, y=-1..1")["min"], Value::Null);
}

#[test]
fn textbook_searches_are_complete() {
    for (line, expected) in [
        (":extrema sin(x)+sin(y)+sin(x+y), x=0..pi/2, y=0..pi/2", "max  3*sqrt(3)/2"),
        (":domain asin(x)+ln(cos(x))", "-1 ≤ x ≤ 1"),
        (":solve 2^x=x^16", "x ≈ 108.099444864"),
        (":critical sqrt(x^2+y^2)", "local min  (x, y) = (0, 0)"),
        (":solve e^x+e^y=5, e^(x+y)=6", "x = ln(3), y = ln(2)"),
        (":critical e^x*cos(y)", "no critical points"),
        (":solve atan(2x)+atan(3x)=pi/4", "x = 1/6"),
        (":extrema tan((x+exp(x))/9)+x^2, x=-3..3", "unbounded above"),
    ] {
        assert_contains(&answer(line), expected);
        assert_eq!(json(line)["complete"], true, "{line}");
    }
}
