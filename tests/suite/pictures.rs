//! Default windows, families, contours, and pictures for the page.

use crate::support::{Folder, answer, assert_contains, assert_errors, json_of};

/// The numbers under a plot's axis.
fn ticks(lines: &str) -> Vec<f64> {
    let drawn = answer(lines);
    let row = drawn.lines().skip_while(|line| !line.contains('└')).nth(1).unwrap();
    let value = |tick: &str| match tick.strip_suffix('π') {
        Some(count) => {
            std::f64::consts::PI * count.parse().unwrap_or(if count == "-" { -1.0 } else { 1.0 })
        }
        None => tick.parse().unwrap(),
    };
    row.split_whitespace().map(value).collect()
}

/// The points of each line that an exported picture draws with its first pen.
fn first_curve(lines: &str) -> Vec<Vec<[f64; 2]>> {
    let svg = answer(&format!("{lines}\n:export svg"));
    let point = |pair: &str| {
        let (across, down) = pair.split_once(',').unwrap();
        [across.parse().unwrap(), down.parse().unwrap()]
    };
    let rows = svg.lines().filter(|row| row.starts_with("<polyline") && row.contains("#0072B2"));
    let mut paths: Vec<Vec<[f64; 2]>> =
        rows.map(|row| row.rsplit('"').nth(1).unwrap().split(' ').map(point).collect()).collect();
    // The last one is the sample in the legend.
    paths.pop();
    paths
}

#[test]
fn the_default_window_holds_every_landmark() {
    for (lines, places) in [
        (":tangent x^2, x=1\n:plot x^2, _", [0.0, 1.0]),
        (":tangent x^2, x=40\n:plot x^2, _", [0.0, 40.0]),
        (":plot x/10 + sin(x) - 1", [1.2, 14.0]),
        (":plot tanh(x/50)", [-100.0, 100.0]),
        (":plot x^2, x=20", [0.0, 20.0]),
        (":plot (x^2 + y^2 - 1)*((x - 20)^2 + y^2 - 1) = 0", [0.0, 20.0]),
        (":plot e^x, 10 - x", [2.07, 10.0]),
        (":plot (x - 30)/(x - 50)", [30.0, 50.0]),
        (":plot x*y - 6*x = 4", [-1.0, 1.0]),
        (":plot (x - 20)^2 - (y - 5)^2 = 1", [19.0, 21.0]),
        (":plot (x - 9)^2 + (y + 7)^4", [9.0, 9.0]),
    ] {
        let ticks = ticks(lines);
        assert!(ticks[0] <= places[0] && places[1] <= ticks[ticks.len() - 1], "{lines}: {ticks:?}");
    }
}

#[test]
fn what_is_too_far_away_is_named() {
    let drawn = answer(":plot (x-1)*(x-2)*(x-3)/(x-1000)");
    assert_contains(&drawn, "outside: vertical asymptote at x = 1000");
    assert!(!answer(":plot x^3 - 3*x").contains("outside"));
}

#[test]
fn no_pole_or_jump_is_bridged_and_no_branch_is_lost() {
    for (line, branches) in [
        (":plot 1/(x^2 - 1), x=-3..3", 3),
        (":plot tan(x), x=-4..4", 3),
        (":plot floor(x), x=0.5..3.5", 4),
        (":plot x*y - 6*x = 4", 2),
        (":plot y/(x - 1)^3 = 1/(x - 1)^4, x=-3..3, y=-3..3", 2),
        (":plot (1/t, t), t=-2..2", 2),
        (":plot x^2 + y^2 = 4", 1),
        (":plot x^2 - 2*x*y + y^2 = 0", 1),
        (":plot r = 1 + cos(theta)", 1),
        (":plot x = cos(t), y = sin(t)", 1),
    ] {
        let is_long =
            |path: &&Vec<[f64; 2]>| path.iter().any(|at| (at[0] - path[0][0]).abs() > 5.0);
        assert_eq!(first_curve(line).iter().filter(is_long).count(), branches, "{line}");
    }
}

#[test]
fn a_circle_is_round_and_a_narrow_spike_is_seen() {
    let circle = first_curve(":plot x^2 + y^2 = 4").concat();
    let span = |points: &[[f64; 2]], axis: usize| {
        let all = points.iter().map(|at| at[axis]);
        all.clone().fold(f64::MIN, f64::max) - all.fold(f64::MAX, f64::min)
    };
    assert!((span(&circle, 0) - span(&circle, 1)).abs() < 1.0);
    let spike = first_curve(":plot e^(-10^9*(x - 0.3)^2), 0, x=-1..1, y=0..1").concat();
    assert!(span(&spike, 1) > 180.0);
}

#[test]
fn holes_and_lone_points_are_marked() {
    assert_contains(&answer(":plot (x^2 - 1)/(x - 1)"), "o hole");
    for line in [":plot y^2 = x^2*(x - 1)", ":plot x^2, (1, 5)"] {
        assert_contains(&answer(line), "•");
    }
}

#[test]
fn families_and_contours_are_labelled() {
    let family = answer(":plot x^3 - 3*a*x, a=-1, 0, 1, x=-2..2");
    for entry in ["a = -1: x^3 + 3*x", "a = 0: x^3", "a = 1: x^3 - 3*x"] {
        assert_contains(&family, entry);
    }
    let contours = answer(":plot x^2 + y^2 = c, c=1, 4, 9.5\n:export tikz");
    for label in ["{$1$}", "{$4$}", "{$9.5$}", "contours of $x^{2} + y^{2}$"] {
        assert_contains(&contours, label);
    }
    assert_contains(&answer(":plot x^3 - 3*x + y^2"), "m min  S saddle");
    assert_errors(&[
        (":plot a*x, a=1, 2, 3, 4, 5, 6, 7", "at most 6 curves"),
        (":plot a*x*y", "give `a` a value"),
    ]);
}

#[test]
fn off_a_terminal_exploring_prints_its_first_frame() {
    for (line, status) in [
        (":explore x^3 - 3*x, x=2", "x = 2   f = 2   f' = 9   f'' = 12"),
        (":explore sin(x), x=pi/3", "x = pi/3   f = sqrt(3)/2   f' = 0.5"),
        (":explore abs(x), x=0", "f = 0   f' does not exist   f'' does not exist"),
        (":explore ln(x), x=-1", "f does not exist   f' does not exist"),
        (":explore abs(x)^3, x=0", "f = 0   f' = 0   f'' = 0"),
        (":explore y = a*t^2, a=3, t=1", "t = 1   f = 3   f' = 6"),
        (":explore x^2*y, x=1, y=2", "x = 1   y = 2   f = 2   f_x = 4   f_y = 1"),
    ] {
        assert_contains(&answer(line), status);
    }
    assert_errors(&[
        (":explore x^2 + y^2 = 1", "`:plot` draws an equation"),
        (":explore x^2, b=0..1", "`b` does not occur"),
        (":unknown f\n:explore f(x)", "unknown function"),
    ]);
}

#[test]
fn the_last_picture_is_exported() {
    assert_contains(&answer(":plot x^2\n:tree x*sin(x)\nx^5\n:export tikz"), "product rule");
    assert_contains(&answer(":study x^3 - 3*x\n:export svg"), "(−1, 2)");
    assert_contains(&answer(":plot cases(1 if x < 0, x otherwise)\n:export svg"), "&lt;");
    let mut session = gradus::Session::new();
    session.run(":plot x^2");
    assert_contains(json_of(&mut session, ":export svg")["result"].as_str().unwrap(), "</svg>");
    assert_errors(&[
        (":export svg", "no picture yet"),
        (":plot x\n:export svg, x^2", "ends in `.svg`"),
    ]);
}

#[test]
fn a_picture_replaces_no_file_of_the_users() {
    let folder = Folder::with(&[("paper.tex", b"\\documentclass{article}")]);
    folder.output(&[":plot x", ":export svg, graph.svg", ":plot x^2", ":export svg, graph.svg"]);
    assert_contains(&folder.read("graph.svg"), "2x");
    assert_eq!(folder.run(&[":plot x", ":export tikz, paper.tex"]).status, 1);
    assert_eq!(folder.read("paper.tex"), "\\documentclass{article}");
}

#[test]
fn a_derivative_that_lies_beyond_its_function_is_still_in_view() {
    assert_contains(&answer(":plot acos(2*x)"), "-2 ┤");
}
