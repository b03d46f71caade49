//! The questions of the rest of a course, each by its name.

use serde_json::{Value, json as object};

use crate::support::{answer, assert_answers, assert_contains, assert_errors, json};

fn breaks(line: &str) -> Vec<String> {
    let each = |own: &Value| {
        format!("{} {}", own["kind"].as_str().unwrap(), own["exact"].as_str().unwrap())
    };
    json(line)["breaks"].as_array().unwrap().iter().map(each).collect()
}

#[track_caller]
fn assert_close(found: &Value, expected: f64) {
    assert!((found.as_f64().unwrap() / expected - 1.0).abs() < 1e-5, "{found} is not {expected}");
}

#[test]
fn each_break_has_its_kind() {
    assert_eq!(breaks(":continuous x/(x^2-x)"), ["removable 0", "infinite 1"]);
    assert_eq!(breaks(":continuous abs(x-2)/(x-2)"), ["jump 2"]);
    assert_eq!(breaks(":continuous sin(1/x)"), ["oscillating 0"]);
    assert_eq!(breaks(":continuous x*floor(x), x=-1..2"), ["jump 1", "jump 2"]);
    assert_eq!(breaks(":continuous cases(x if x != 1, 5 otherwise), x=1"), ["removable 1"]);
    assert!(breaks(":continuous sqrt(x)").is_empty());
    assert_eq!(breaks(":differentiable abs(x-1) + cbrt(x)"), ["vertical 0", "corner 1"]);
    assert_eq!(breaks(":differentiable x^(2/3)"), ["cusp 0"]);
    assert!(breaks(":differentiable cases(x^2*sin(1/x) if x != 0, 0 otherwise)").is_empty());
}

#[test]
fn breaks_repeat_only_where_that_is_proved() {
    assert_eq!(json(":continuous floor(x)")["breaks"][0]["period"], "1");
    assert_eq!(json(":continuous x + tan(x)")["breaks"][0]["period"], "pi");
    let mixed = ":continuous x/sin(x)";
    assert_eq!(json(mixed)["complete"], false);
    assert!(breaks(mixed).contains(&"removable 0".to_owned()));
}

#[test]
fn parameters_join_the_pieces() {
    assert_answers(&[
        (":continuous cases(k*x^2 if x <= 2, 2x + k otherwise)", "k = 4/3"),
        (":differentiable cases(a*x + b if x < 1, x^2 otherwise)", "a = 2, b = -1"),
        (":continuous cases((x^2 - a)/(x - 2) if x != 2, b otherwise)", "a = 4, b = 4"),
        (":continuous cases(k/x if x > 0, 1 otherwise)", "no real solutions"),
    ]);
}

#[test]
fn delta_is_the_greatest_or_is_proved() {
    assert_close(&json(":delta x^2, x=2, 0.1")["value"], 4.1f64.sqrt() - 2.0);
    for (line, delta) in [
        ("5x+8, x=2", "ε/5"),
        ("x^2, x=2", "min(1, ε/5)"),
        ("sqrt(x), x=4", "min(1, 3*ε)"),
        ("sqrt(x), x=0+", "ε^2"),
        ("1/x, x=2", "min(1, 2*ε)"),
        ("-1/(x-2)^2, x=2", "1/sqrt(M)"),
    ] {
        assert_eq!(json(&format!(":delta {line}"))["result"], delta);
    }
    assert_contains(&answer(":delta ceil(x), x=0"), "no δ does for ε = 1/3");
}

#[test]
fn a_secant_has_its_line_its_slope_or_a_table() {
    let line = json(":secant x^2, x=1..3");
    assert_eq!([&line["result"], &line["slope"]], ["4*x - 3", "4"]);
    assert_eq!(
        json(":secant x^2, x=1, 1.1, 1.01")["rows"],
        object!([[1.1, 1.21, 2.1], [1.01, 1.0201, 2.01]])
    );
    assert_errors(&[
        (":secant 1/x, x=0..1", "no value at"),
        (":secant x^2, x=1..1", "two different"),
    ]);
}

#[test]
fn tangents_and_normals_take_points_surfaces_and_paths() {
    assert_answers(&[
        (":tangent x^2, (1, 1)", "2*x - 1"),
        (":tangent x^2 + y^2, (1, 2)", "2*x + 4*y - 5"),
        (":tangent x^2 + y^2 = 25, (5, 0)", "x = 5"),
        (":tangent x*y + y*z + z*x = 11, (1, 2, 3)", "-5*x/3 - 4*y/3 + 22/3"),
        (":tangent (t^2, t^3), t=1", "3*x/2 - 1/2"),
        (":normal x^2, x=1", "-x/2 + 3/2"),
        (":normal x^2, x=0", "x = 0"),
        (":normal x*y*z = 6, (1, 2, 3)", "(x, y, z) = (1 + 6*t, 2 + 3*t, 3 + 2*t)"),
    ]);
    assert_eq!(json(":tangent x^2, x=1")["equation"], "y = 2*x - 1");
    assert_errors(&[(":tangent x^2, (1, 2)", "not on the curve")]);
}

#[test]
fn an_estimate_has_its_error_and_a_bound() {
    let found = json(":approx sqrt(x), x=4, 4.1");
    assert_eq!(found["result"], "2.025");
    assert_close(&found["off"], 2.025 - 4.1f64.sqrt());
    assert_close(&found["bound"], 0.01 / 64.0);
    assert_close(&json(":approx e^x, x=0, 0.1, 2")["value"], 1.105);
    assert!(json(":approx 1/x, x=1, -1")["bound"].is_null());
}

#[test]
fn a_differential_estimates_a_change() {
    assert_answers(&[(":differential x^2*y", "2*x*y*dx + x^2*dy")]);
    let found = json(":differential 4/3*pi*r^3, r=21, dr=0.05");
    assert_close(&found["value"], 88.2 * std::f64::consts::PI);
    assert_close(&found["relative"], 0.15 / 21.0);
    assert_errors(&[(":differential x^2, x=1, dt=0.1", "neither a variable")]);
}

#[test]
fn a_measured_value_is_rounded_as_in_a_report() {
    let line = ":eval 4*pi^2*L/T^2, L=1.00±0.01, T=2.006±0.002";
    assert_contains(&answer(line), "9.81 ± 0.10");
    let found = json(line);
    let value = found["value"].as_f64().unwrap();
    assert_close(&found["uncertainty"], value * 0.01f64.hypot(0.004 / 2.006));
    assert_close(&found["worst"], value * (0.01 + 0.004 / 2.006));
    assert_close(&found["shares"]["L"], 1.0 / (1.0 + (0.4f64 / 2.006).powi(2)));
    assert_contains(&answer(":eval x*10^9, x=3.14159 +- 2%"), "(3.14 ± 0.06)e9");
}

#[test]
fn a_hypothesis_that_fails_is_an_answer() {
    let found = json(":mvt x^2, x=1..5");
    assert_eq!(
        [&found["applies"], &found["solutions"][0]["exact"]],
        [&object!(true), &object!("3")]
    );
    assert_contains(&answer(":mvt cos(2*pi*x), x=0..2"), "Rolle's theorem applies");
    for (line, why) in [
        ("1/x, x=-1..1", "not continuous on [-1, 1], as it has an infinite break at x = 0"),
        ("5 + abs(x), [-1, 1]", "not differentiable on (-1, 1), as it has a corner at x = 0"),
        ("ln(2x+3), x=-3/2..0", "no value at x = -3/2"),
        ("sqrt(x^2-1), x=-2..2", "values only where"),
    ] {
        assert_contains(&answer(&format!(":mvt {line}")), why);
        assert_eq!(json(&format!(":mvt {line}"))["applies"], false);
    }
    assert_eq!(json(":mvt sqrt(x), x=0..4")["applies"], true);
}

#[test]
fn distance_adds_up_the_legs() {
    let found = json(":motion t^3 - 6t^2 + 9t, t=0..5");
    assert_eq!(
        [&found["velocity"], &found["acceleration"], &found["distance"]],
        ["3*t^2 - 12*t + 9", "6*t - 12", "28"]
    );
    assert_contains(found["text"].as_str().unwrap(), "speeding up   1 < t < 2 or 3 < t ≤ 5");
    assert_eq!(json(":motion abs(t-1), t=0..3")["distance"], "3");
    assert!(json(":motion 1/(t-1), t=0..3")["distance"].is_null());
}

#[test]
fn a_limit_in_space_needs_a_proof_or_two_paths() {
    assert_answers(&[
        (":limit 4x*y/(x - 2y^2), x=1, y=1", "-4"),
        (":limit (x-y-1)/(sqrt(x-y)-1), (x, y) -> (2, 1)", "2"),
        (":limit x^2*y/(x^2+y^2), x=0, y=0", "0"),
        (":limit x*ln(x^2+y^2), x=0, y=0", "0"),
        (":limit sin(x*y)/x, x=0, y=2", "2"),
        (":limit x*y*z/(x^2+y^2+z^2), x=0, y=0, z=0", "0"),
        (
            ":limit x^2*y/(x^4+y^2), x=0, y=0",
            "no limit: along y = 0 it tends to 0, but along y = x^2 it tends to 1/2",
        ),
    ]);
    // Only the path y = x^7 gives another value.
    assert_errors(&[(":limit x^7*y/(x^14+y^2), x=0, y=0", "prove nothing")]);
}

#[test]
fn curves_that_are_equations_take_points() {
    assert_answers(&[
        (":implicit x^2+y^2=25, (3, 4)", "-3/4"),
        (":implicit x^2+y^2=25, y, x, 2, x=3, y=4", "-25/64"),
        (":implicit x^2+y^2+z^2=9, z, x, (1, 2, 2)", "-1/2"),
    ]);
    assert_errors(&[
        (":implicit x^2+y^2=25, (3, 5)", "do not satisfy"),
        (":implicit x^2+y^2=25, (5, 0)", "vertical"),
    ]);
    let found = json(":critical x^2 + x*y + y^2 = 3");
    assert_eq!(
        [&found["horizontal"][0]["x"]["exact"], &found["vertical"][0]["x"]["exact"]],
        ["-1", "-2"]
    );
    assert_eq!(json(":critical x^3 + y^3 = 6x*y")["complete"], false);
}

#[test]
fn rates_take_several_equations_conditions_and_what_is_sought() {
    assert_answers(&[
        (":rates z^2 = x^2+y^2, t, x=3, y=4, x'=4, y'=3, z>0", "24/5"),
        (":rates V = pi*r^2*h/3, r = h/2, t, V'=2, h=3, h'", "8/(9*pi)"),
        (":rates x^2+y^2 = 100, A = x*y/2, t, x=6, x'=1, y>0, dA/dt", "7/4"),
        (":rates V = 4/3*pi*r^3, t, r'=9, V'=9, r>0, r", "1/(2*sqrt(pi))"),
    ]);
}

#[test]
fn several_variables_have_series_and_directions() {
    assert_answers(&[
        (":taylor e^x*sin(y), x=0, y=0, 3", "y + x*y + x^2*y/2 - y^3/6"),
        (":directional x*y, 3i - 4j", "(3*y - 4*x)/5"),
        (":directional x*y, (1, 2), (3, -4)", "2/5"),
    ]);
    let steepest = json(":directional x*y, x=3, y=4");
    assert_eq!(
        [&steepest["result"], &steepest["direction"]],
        [&object!("5"), &object!(["4/5", "3/5"])]
    );
}

#[test]
fn open_ranges_and_the_functions_of_a_course_are_read() {
    assert_answers(&[
        (":solve sin(x) = 0, 0 < x < 2pi", "x = pi ≈ 3.14159265359"),
        (":eval floor(2.5) + ceil(2.5) + 3! + relu(-1) + 2*sin(30°)", "12"),
        (":diff softplus(x), x", "sigmoid(x)"),
        (":eval cases(1 if x < 0 or x > 2, 5 otherwise), x=3", "1"),
    ]);
    assert!(json(":extrema x + y, x^2 + y^2 < 1")["max"].is_null());
}

#[test]
fn help_fits_a_screen_and_leads_from_a_subject() {
    let overview = answer(":help");
    assert!(
        overview.lines().count() < 23 && overview.lines().all(|line| line.chars().count() <= 80)
    );
    for (subject, command) in [
        ("continuity", ":continuous"),
        ("optimisation", ":extrema"),
        ("mean value theorem", ":mvt"),
    ] {
        assert!(answer(&format!(":help {subject}")).trim_start().starts_with(command));
    }
}

#[test]
fn points_and_directions_are_read_as_they_are_meant() {
    assert_answers(&[
        (":tangent (t^2, t^3), (4, 8)", "3*x - 4"),
        (":tangent y = x^2, (1, 1)", "2*x - 1"),
        (":tangent x^(1/3), x=0", "x = 0"),
        (":directional x*y, y=1, x=2, 3i + 4j", "11/5"),
        (":differential V = x^3", "3*x^2*dx"),
        (":rates tan(a) = x/20, t, x'=4, x=15, 0 < a < pi/2, a'", "16/125"),
    ]);
}

#[test]
fn nothing_is_claimed_against_a_corner_a_condition_or_an_assumption() {
    assert_eq!(json(":critical y = abs(x)")["horizontal"], object!([]));
    assert_eq!(
        json(":differentiable cases(a*abs(x) + b if x < 1, x^2 otherwise)")["solutions"],
        object!([])
    );
    assert_contains(&answer(":assume a > 0\n:solve a + b = 0, b = 1, a, b"), "no real solutions");
    assert_contains(&answer(":steps :delta 1/(x-1), x=1-"), "0 < 1 - x < δ gives");
    assert_errors(&[
        (":rates x^2+y^2 = 100, t, x'=1, x=6, y=-8, y>0", "do not meet the condition"),
        (":rates y = x^2, y = 2*x, t, x'=1, x=2, y'", "the equations disagree"),
    ]);
}

#[test]
fn other_exercises_of_a_course_have_their_methods() {
    assert_close(
        &json(":newton e^x - 2, x=0..1")["iterates"][2],
        1.0 / (std::f64::consts::E - 1.0),
    );
    assert_close(
        &json(":steps :newton x = cos(x), x=0, 2, by iteration")["iterates"][2],
        1f64.cos(),
    );
    assert_contains(&answer(":steps :limit ((2+h)^4 - 16)/h, h=0, by derivative"), "f(x) = x^4");
    assert_contains(&answer(":critical 9 - x^4*y^4"), "each is a max, with value 9");
    assert_contains(&answer(":steps :inverse sqrt(x-4), y=2"), "tangent at (2, 8) is y = 4*x");
}
