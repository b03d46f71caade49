//! What users stored or shared with a release still opens. These fixtures are never regenerated.

use serde_json::Value;

use crate::support::{Folder, assert_contains};

#[test]
fn a_workspace_of_format_1_opens_whole() {
    let folder = Folder::with(&[("saved", include_bytes!("../fixtures/format-1.gradus"))]);
    let done = folder.run(&[":load saved", ":vars", "area", "field", ":eval slope, t=-1", ":set"]);
    for shown in [
        "area = x^2*y",
        "wave(t, k) = sin(k*t)/t",
        "x = 3",
        "x: 2*x*y",
        "e: 2*e",
        "simplify = basic",
    ] {
        assert_contains(&done.out, shown);
    }
    assert_contains(&done.err, "not smooth");
}

#[test]
fn a_workspace_of_format_2_opens_whole_or_not_at_all() {
    let saved = include_str!("../fixtures/format-2.gradus");
    let folder = Folder::with(&[("saved", saved.as_bytes())]);
    let shown =
        folder.output(&[":load saved", "h'(2)", "d/dx y^2", ":apply cubes, x^3 + 1", ":eval big"]);
    assert_eq!(shown, "5*g'(2)\n2*y*y'\n(x + 1)*(x^2 - x + 1)\n1234\n");
    let cut = &saved[..saved.find("1234").unwrap() + 2];
    let done = Folder::with(&[("cut", cut.as_bytes())]).run(&[":load cut", ":vars"]);
    assert_contains(&done.err, "cut short");
    assert!(!done.out.contains("big"), "{}", done.out);
}

#[test]
fn a_lesson_of_the_first_format_plays() {
    let folder = Folder::with(&[("old", include_bytes!("../fixtures/lesson-format-1.gradus"))]);
    let played = folder.output(&[":lesson old", "15(3x+1)^4", "2x/(x^2+1)", "8sin(4x)cos(4x)"]);
    for shown in ["The chain rule", "> :ast sin(x^2)", "Score: 3 of 3"] {
        assert_contains(&played, shown);
    }
}

#[test]
fn a_lesson_that_asks_commands_plays() {
    let folder =
        Folder::with(&[("old", include_bytes!("../fixtures/lesson-with-commands.gradus"))]);
    let played = folder.output(&[":lesson old", "2", "2x-1", "15", "-1, 1", "12x^2"]);
    assert_contains(&played, "Score: 5 of 5");
}

#[test]
fn class_files_of_both_shapes_are_marked() {
    for file in
        [include_str!("../fixtures/class-long.csv"), include_str!("../fixtures/class-wide.csv")]
    {
        let printed =
            Folder::with(&[("class.csv", file.as_bytes())]).output(&["--json", ":mark class.csv"]);
        let reply: Value = serde_json::from_str(&printed).unwrap();
        let marks = reply["marks"].as_array().unwrap().iter().map(|mark| mark["equal"].as_bool());
        assert_eq!(marks.collect::<Vec<_>>(), [Some(true), Some(true), Some(false), None]);
    }
}

#[test]
fn a_seed_keeps_its_questions() {
    let pinned = include_str!("../fixtures/quiz-questions.txt");
    for quiz in pinned.split("Quiz: ").skip(1) {
        let (title, questions) = quiz.split_once(")\n").unwrap();
        let mut lines = vec![title.split_once(" with ").unwrap().1];
        lines.extend(questions.lines().map(|_| "skip"));
        let played = Folder::with(&[]).output(&lines);
        let asked = played.lines().filter(|line| line.starts_with("Question"));
        assert_eq!(asked.collect::<Vec<_>>(), questions.lines().collect::<Vec<_>>());
    }
    let folder = Folder::with(&[]);
    folder.output(&[":worksheet all, 30, 7, sheet.md"]);
    for question in include_str!("../fixtures/worksheet-questions.txt").lines() {
        // The spacing of the markup, and the "Find" that makes a sentence, are no part of a question.
        let bare = |text: &str| text.replace(' ', "").to_lowercase().replace("find", "");
        assert_contains(&bare(&folder.read("sheet.md")), &bare(question));
    }
}

#[test]
fn a_letter_of_an_old_definition_stays_a_variable() {
    let saved =
        b"# gradus workspace, format 2\nf = a*x^2\nx = 3\n:set digits 12\n# end of workspace\n";
    let shown = Folder::with(&[("old", saved)]).output(&[
        ":load old",
        "a = 2",
        "f",
        ":save new",
        ":reset",
        ":load new",
        "f",
    ]);
    assert_eq!(shown, "x: 4*x\nx: 4*x\n");
}
