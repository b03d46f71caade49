//! A teacher's own problems: drawing them, the sheet, the handout's markup, and the marks.

use serde_json::Value;

use crate::support::{Folder, answer, assert_contains};

const WEEK: &str = "#= Week 7
#> A farmer has `L` metres of fence. Find the largest area.
#? L = pick(40); :extrema x*(L - 2*x), x=0..L/2  # 3 marks, exact
#> Differentiate $\\sin(kx)$.
#? k = pick(2..9); sin(k*x)
";

fn with_set(set: &str) -> Folder {
    Folder::with(&[("set.gradus", set.as_bytes())])
}

fn sheet(set: &str, seed: u64) -> String {
    let folder = with_set(set);
    folder.output(&[&format!(":worksheet set.gradus, {seed}, out.md")]);
    folder.read("out.md")
}

/// The verdict on each of some answers to one problem.
fn verdicts(problem: &str, answers: &[&str]) -> Vec<String> {
    let rows: String = (1..).zip(answers).map(|(id, own)| format!("{id},\"{own}\"\n")).collect();
    let (set, class) = (format!("{problem}\n"), format!("id,Q1\n{rows}"));
    let folder = Folder::with(&[("set.gradus", set.as_bytes()), ("a.csv", class.as_bytes())]);
    folder.output(&[":mark a.csv, out.csv, set.gradus, 1"]);
    let results = folder.read("out.csv");
    let records = csv::Reader::from_reader(results.as_bytes()).into_records();
    records.map(|record| record.unwrap()[3].to_owned()).collect()
}

#[test]
fn the_wording_shows_what_was_drawn_and_a_seed_draws_the_same() {
    let first = sheet(WEEK, 1);
    assert_contains(
        &first,
        "**1.** A farmer has 40 metres of fence. Find the largest area. (3 marks, exact)",
    );
    assert_contains(&first, "Total: 4 marks");
    assert!(!first.contains("40 - 2") && !first.contains("kx"), "{first}");
    assert_eq!(first, sheet(WEEK, 1));
    let without_title = |seed| sheet(WEEK, seed).lines().skip(2).collect::<String>();
    assert!((2..8).any(|seed| without_title(seed) != without_title(1)));
}

#[test]
fn a_problem_is_printed_whole_and_neatly() {
    for (problem, printed) in [
        (":extrema x^2, x=-1..2", r"for $-1 \le x \le 2$"),
        (":extrema x*y, x^2 + y^2 = 1", "for $x^{2} + y^{2} = 1$"),
        ("a = pick(-2, -2); b = pick(1, 1); :factor b*x^2 + a*x + (b - 1)", "$x^{2} - 2 x$"),
    ] {
        assert_contains(&sheet(&format!("#? {problem}"), 1), printed);
    }
}

#[test]
fn an_unsound_draw_is_skipped() {
    for seed in 1..6 {
        assert_contains(&sheet("#? k = pick(0, 0, 0, 3); sin(k*x)", seed), "3 x");
        assert_contains(
            &sheet("#? a = pick(-1, 0, 4); :eval diff(ln(x), x)/sqrt(a), x=a", seed),
            "4",
        );
        assert_contains(&sheet("#? c = pick(1, 2, -9); :factor x^2 + c", seed), "x^{2} - 9");
    }
}

#[test]
fn a_set_that_cannot_be_answered_is_refused_with_its_line() {
    for (problem, reason) in [
        ("k = pick(0, 0); k*x", "nothing to work out"),
        ("x^2 +", "set.gradus:2"),
        (":solve sin(1/x) = 0", "whole answer"),
        ("k = pick(9..2); k*x", "no range"),
        ("sin(pick(2, 3)*x)", "in a definition"),
    ] {
        let folder = with_set(&format!("#? x^2\n#? {problem}\n"));
        let run = folder.run(&[":worksheet set.gradus, out.md"]);
        assert_contains(&run.err, reason);
        assert_contains(&run.err, "set.gradus:2");
        assert!(!folder.path("out.md").exists());
    }
}

#[test]
fn a_set_is_a_quiz_with_marks_and_a_lesson_draws_too() {
    let printed = with_set(WEEK).output(&[":quiz set.gradus, 1", "200", "skip"]);
    assert_contains(&printed, "Question 1 of 2 (3 marks, exact):\nA farmer has 40 metres");
    assert_contains(&printed, "Score: 1 of 2, for 3 of 4 marks");
    assert_contains(&with_set(WEEK).output(&[":lesson set.gradus", "quit"]), "has 40 metres");
    assert_contains(&with_set("#? pick = 2; pick*x").output(&[":quiz set.gradus", "2"]), "Right");
}

#[test]
fn an_answer_earns_only_if_it_does_what_was_asked() {
    let largest = "#> Find the largest area.\n#? :extrema x*(40 - 2*x), x=0..20";
    for (problem, answers, expected) in [
        (
            "#? :factor x^2 - 1",
            &["x^2-1", "(x-1)(x+1)", "(x-1)^2"][..],
            &["unfinished", "right", "wrong"][..],
        ),
        ("#? :expand (x + 1)^2", &["(x+1)^2"], &["unfinished"]),
        (
            "#? :eval sin(x), x=pi/6",
            &["sin(pi/6)", "1/2", "0,5"],
            &["unfinished", "right", "right"],
        ),
        ("#? 9*x^4", &["9*4x^3"], &["right"]),
        (
            "#? x^2/4",
            &["0,5x", "0,6x", "1/2/2026", "2-Jan", "#NAME?"],
            &["right", "wrong", "unreadable", "unreadable", "unreadable"],
        ),
        ("#? :solve x^2 - 5*x + 6 = 0", &["2,3", "2,4"], &["right", "wrong"]),
        ("#? :solve x/2 = 500", &["1,000"], &["right"]),
        ("#? :solve x + 1 = 2", &["1,000"], &["wrong"]),
        ("#? :solve e^x = 5  # exact", &["1.609", "ln 5"], &["wrong", "right"]),
        (
            largest,
            &["200", "max 200 at x = 10", "x = 10", "0"],
            &["right", "right", "unfinished", "wrong"],
        ),
    ] {
        assert_eq!(verdicts(problem, answers), expected, "{problem}");
    }
}

#[test]
fn marking_a_drawn_set_needs_its_seed_and_gives_points() {
    let folder =
        Folder::with(&[("set.gradus", WEEK.as_bytes()), ("a.csv", b"name,Q1,Q2\nA,200,x\n")]);
    assert_contains(&folder.run(&[":mark a.csv, set.gradus"]).err, "give the seed");
    let reply: Value =
        serde_json::from_str(&folder.output(&["--json", ":mark a.csv, set.gradus, 1"])).unwrap();
    assert_eq!([&reply["marks"][0]["points"], &reply["marks"][1]["points"]], [3, 0]);
}

#[test]
fn a_files_ending_picks_its_markup() {
    let folder = Folder::with(&[]);
    let lines = [
        "#= Slopes of $x^2$",
        "#> Take $x_1$ and",
        "#> $x_2$.",
        ":study x^3 - 3*x",
        ":tree x*sin(x)",
    ];
    folder.output(&[&lines[..], &[":handout a.tex", ":handout a.md"]].concat());
    let (latex, markdown) = (folder.read("a.tex"), folder.read("a.md"));
    for part in [
        r"\section*{Slopes of $x^2$}",
        "Take $x_1$ and $x_2$.",
        r"\begin{aligned}",
        r"\begin{array}",
    ] {
        assert_contains(&latex, part);
    }
    assert_eq!(latex.matches(r"\begin{tikzpicture}").count(), 2);
    assert_contains(&markdown, "Take $x _ 1$ and $x _ 2$.");
    assert_contains(&markdown, "![Picture 2](a-2.svg)");
    assert_contains(&folder.read("a-2.svg"), "product rule");
    assert_contains(&folder.run(&["x^2", ":handout a.pdf"]).err, "`.md` for Markdown, or `.tex`");
    assert!(!folder.path("a.pdf").exists());
}

#[test]
fn narration_runs_no_command_of_its_own() {
    for words in [
        r"\input{notes}",
        r"$\input{notes}$",
        r"$\text{\input{notes}}$",
        r"$^^5cinput{notes}$",
        r"$\begin{input}{notes}$",
        r"$x\) \input{notes} \(y$",
        r"$\csname input\endcsname{notes}$",
        r"`\input{notes}`",
    ] {
        let folder = Folder::with(&[]);
        folder.output(&[&format!("#> {words}"), "x^2", ":handout a.tex"]);
        let latex = folder.read("a.tex");
        assert_contains(&latex, "notes");
        let commands = [r"\input", "^^", r"\begin{input}", r"\csname", r"\)"];
        assert!(!commands.iter().any(|command| latex.contains(command)), "{latex}");
    }
}

#[test]
fn after_steps_the_latex_is_the_aligned_steps() {
    for lines in [":steps x^2*sin(x)\n:export latex", "x^2*sin(x)\n:steps\n:export latex"] {
        assert_contains(&answer(lines), r"\text{product rule}");
    }
    assert_eq!(answer(":steps x^3\n:export latex, _"), "3 x^{2}");
    assert_eq!(answer(":steps x^3\nx^4\n:export latex"), "4 x^{3}");
}

#[test]
fn an_answer_as_a_student_types_it_earns_its_marks() {
    for (problem, answers) in [
        ("#? :solve x^2 = 2, x=0..2", &["sqrt(2) ≈ 1.414", "Sqrt(2)"][..]),
        ("#? :extrema x*(18 - 2*x)^2, x=0..9  # max", &["432cm3", "432 when x=3"]),
        ("#? x^3", &["Dy/dx = 3x^2", "3X^2"]),
        ("#? :eval 20*pi", &["20 Pi"]),
        ("#? :domain 1/(x - 1)", &["R\\{1}"]),
        ("#? :solve x^2 > 6*x", &["(-inf,0)U(6,inf)"]),
        ("#? :limit 1/x^2, x=0", &["Infinity"]),
    ] {
        assert_eq!(verdicts(problem, answers), vec!["right"; answers.len()], "{problem}");
    }
}

#[test]
fn an_answer_to_less_than_the_wording_asks_is_unfinished() {
    let classify = "#> Find and classify the critical points.\n#? :critical x^3 - 3*x";
    let answers = ["x = -1, x = 1", "max at x = -1, min at x = 1"];
    assert_eq!(verdicts(classify, &answers), ["unfinished", "right"]);
    let largest = "#> Find the largest area.\n#? :extrema x*(40 - 2*x), x=0..20";
    assert_eq!(verdicts(largest, &["10", "200"]), ["unfinished", "right"]);
    assert_eq!(verdicts("#? :approx sqrt(x), x=4, 4.1", &["2.025", "2.02"])[0], "right");
    assert_ne!(verdicts("#? :approx sqrt(x), x=4, 4.1", &["2.02"]), ["right"]);
}

#[test]
fn a_wrong_answer_that_may_be_misread_is_put_before_the_teacher() {
    let class = b"id,e^(6x)\n1,6e^6x\n2,6e^(6t)\n3,e^(6x)\n";
    let reply = Folder::with(&[("a.csv", class)]).output(&["--json", ":mark a.csv"]);
    let reply: Value = serde_json::from_str(&reply).unwrap();
    let marks = reply["marks"].as_array().unwrap();
    let flags: Vec<bool> = marks.iter().map(|mark| mark["flagged"] == true).collect();
    assert_eq!(flags, [true, true, false]);
}

#[test]
fn a_reason_after_a_no_is_not_judged() {
    let answers = ["no, a corner", "No, it has a corner", "no, the slopes differ", "yes"];
    let marks = verdicts("#? :differentiable abs(x), x=0", &answers);
    assert_eq!(marks, ["right", "right", "right", "wrong"]);
}

#[test]
fn a_wording_with_its_own_formula_is_not_repeated() {
    let problem = "#? c = pick(6); :solve x^2 - c*x > 0";
    let count = |wording: &str| sheet(&format!("#> {wording}\n{problem}"), 1).matches("x^").count();
    assert_eq!(count("Solve $x^2 - cx > 0$."), 1);
    assert_eq!(count("Solve, for the speed `c`."), 1);
}
