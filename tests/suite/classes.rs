//! Handouts, worksheets, and marking a class.

use serde_json::{Value, json};

use crate::support::{Folder, assert_contains};

#[test]
fn a_handout_has_the_work_with_its_steps() {
    let folder = Folder::with(&[]);
    folder.run(&[
        "f = x*sin(x)  # <b>`bold`</b>",
        "f'",
        "x+",
        ":check f, cos(x)",
        ":hessian x*y",
        ":handout out.md",
    ]);
    insta::assert_snapshot!(folder.read("out.md"));
}

#[test]
fn a_line_that_asked_for_its_steps_has_them_in_a_handout() {
    let folder = Folder::with(&[]);
    folder.output(&[":steps x^2*sin x", ":steps", ":handout out.md"]);
    assert_contains(&folder.read("out.md"), r"\text{product rule}");
}

#[test]
fn a_handouts_maths_is_ascii_so_that_any_latex_takes_it() {
    let folder = Folder::with(&[]);
    folder.output(&["g(θ) = θ^2", ":implicit θ*é=1, θ, é", ":handout out.md"]);
    let handout = folder.read("out.md");
    assert!(handout.split("$$").skip(1).step_by(2).all(str::is_ascii), "{handout}");
    assert_contains(&handout, r"\theta");
}

#[test]
fn a_handout_keeps_its_title_and_comments_and_suits_any_renderer() {
    let folder = Folder::with(&[]);
    let wide = ":jacobian a+b+c+d+f+g+h+i+j+k+l";
    folder.output(&["#= Week 3", "# Slopes first.", "erf(x)", wide, ":handout out.md"]);
    let handout = folder.read("out.md");
    assert_contains(&handout, "# Week 3\n");
    assert_contains(&handout, "Slopes first.");
    assert!(!handout.contains("operatorname") && !handout.contains("matrix}"), "{handout}");
}

#[test]
fn a_seed_always_gives_the_same_worksheet_and_no_question_twice() {
    let folder = Folder::with(&[("taken.md", b"my essay")]);
    folder.output(&[":worksheet all, 60, 7, one.md", ":worksheet all, 60, 7, two.md"]);
    folder.output(&[":worksheet all, 60, 8, other.md", ":worksheet chain, 3, 1, paper.tex"]);
    let sheet = folder.read("one.md");
    assert!(sheet == folder.read("two.md") && sheet != folder.read("other.md"));
    let questions = sheet.lines().filter_map(|line| line.split_once(".** "));
    let distinct: std::collections::HashSet<_> = questions.map(|(_, question)| question).collect();
    assert_eq!(distinct.len(), 60, "{sheet}");
    assert_contains(&folder.read("one-key.md"), "chain rule");
    assert_contains(&folder.read("paper-key.tex"), r"\end{document}");
    assert_eq!(folder.run(&[":worksheet chain, 3, 1, taken.md"]).status, 1);
    assert_eq!(folder.read("taken.md"), "my essay");
}

fn marks(file: &[u8]) -> Vec<Value> {
    let printed = Folder::with(&[("class.csv", file)]).output(&["--json", ":mark class.csv"]);
    let reply: Value = serde_json::from_str(&printed).unwrap();
    reply["marks"].as_array().unwrap().clone()
}

#[test]
fn a_class_is_read_however_it_was_saved() {
    let plain = "student,problem,answer\nZoé,x^2,2x\nZoé,sin(3x),cos(3x)\n";
    let expected = marks(plain.as_bytes());
    assert_eq!(
        expected[0],
        json!({"student": "Zoé", "problem": "x^2", "answer": "2x", "equal": true, "points": 1})
    );
    assert_contains(expected[1]["hint"].as_str().unwrap(), "chain rule");
    let saved: [Vec<u8>; 6] = [
        plain.replace(',', ";").replace('\n', "\r\n").into(),
        format!("\u{feff}{}", plain.replace(',', "\t"))
            .encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect(),
        plain.chars().map(|letter| u8::try_from(letter).unwrap()).collect(),
        format!("Week 3,,\n,,\n{plain},,\n").into(),
        "ANSWER,Student,Problem\n2x,Zoé,x^2\ncos(3x),Zoé,sin(3x)\n".into(),
        "student,x^2,sin(3x)\nZoé,2x,cos(3x)\n".into(),
    ];
    for file in saved {
        assert_eq!(marks(&file), expected, "{}", String::from_utf8_lossy(&file));
    }
}

#[test]
fn a_bad_answer_fails_its_own_row_and_is_not_called_wrong() {
    let file = "student,x^2\nA,\nB,2x+\nC,:reset\nD,f = 1/0\nE,(x+y+z+a+b)^900/(x+y+z+a+1)^900-x\nF,2x\nG,x\n";
    let marked = marks(file.as_bytes());
    for mark in &marked[..4] {
        assert!(mark["equal"].is_null() && mark["error"].is_string(), "{mark}");
    }
    assert_ne!(marked[4]["equal"], true);
    assert_eq!([&marked[5]["equal"], &marked[6]["equal"]], [true, false]);
}

#[test]
fn results_stay_text_and_replace_only_earlier_results() {
    let file = b"student,problem,answer\n=cmd(),cos(x),-sin x\n";
    let folder = Folder::with(&[("class.csv", file)]);
    folder.output(&[":mark class.csv, out.csv", ":mark class.csv, out.csv"]);
    assert_contains(&folder.read("out.csv"), "'=cmd(),cos(x),'-sin x,right");
    assert_eq!(folder.run(&[":mark class.csv, class.csv"]).status, 1);
    assert_eq!(folder.read("class.csv").as_bytes(), file);
}

fn names_in(folder: &Folder) -> Vec<String> {
    let entries = std::fs::read_dir(folder.path("")).unwrap();
    let mut names: Vec<_> =
        entries.map(|entry| entry.unwrap().file_name().into_string().unwrap()).collect();
    names.sort();
    names
}

#[test]
fn a_file_that_was_edited_is_kept_and_one_that_was_not_is_replaced() {
    for (first, second, file, kept) in [
        (":mark a.csv, out.csv", ":mark b.csv, out.csv", "out.csv", "out-edited.csv"),
        (
            ":worksheet power, 3, 1, s.md",
            ":worksheet power, 3, 2, s.md",
            "s-key.md",
            "s-key-edited.md",
        ),
        (":handout h.md", ":handout h.md", "h.md", "h-edited.md"),
    ] {
        let folder = Folder::with(&[("a.csv", b"name,x^2\nA,x\n"), ("b.csv", b"name,x^2\nA,2x\n")]);
        folder.output(&["x^2", first, "x^3", second]);
        assert!(!folder.path(kept).exists(), "{kept}");
        let edited = folder.read(file) + "my own line\n";
        std::fs::write(folder.path(file), &edited).unwrap();
        assert_contains(&folder.run(&["x^2", first]).err, kept);
        assert_eq!(folder.read(kept), edited);
        assert!(!folder.read(file).contains("my own line"));
    }
}

#[test]
fn a_worksheet_and_its_key_change_together_or_not_at_all() {
    let folder = Folder::with(&[]);
    folder.output(&[":worksheet power, 3, 1, s.md"]);
    let sheet = folder.read("s.md");
    let mut locked = std::fs::metadata(folder.path("s-key.md")).unwrap().permissions();
    locked.set_readonly(true);
    std::fs::set_permissions(folder.path("s-key.md"), locked).unwrap();
    assert_eq!(folder.run(&[":worksheet chain, 3, 2, s.md"]).status, 1);
    assert_eq!(folder.read("s.md"), sheet);
    assert_eq!(names_in(&folder), ["s-key.md", "s.md"]);
}
