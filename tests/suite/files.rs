//! Files as people save them, saved workspaces and borrowed scripts.

use std::fs;

use crate::support::{Folder, assert_contains, run};

#[test]
fn every_way_of_saving_a_script_gives_the_same_answers() {
    let clean = "f = θ² + x\nf\n:diff f, x\n";
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let saved: [Vec<u8>; 8] = [
        clean.into(),
        marked.clone().into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        clean.replace(' ', "\t").into(),
        clean.replace('\n', "  # why\n").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
    ];
    let unmarked: Vec<u8> = clean.encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_contains(&run(&[], &unmarked).err, "byte-order mark");
    for bytes in saved {
        let folder = Folder::with(&[("script", &bytes)]);
        assert_eq!(folder.output(&["--file", "script"]), "x: 1\nθ: 2*θ\n1\n", "{bytes:?}");
        assert_eq!(run(&[], &bytes).out, "x: 1\nθ: 2*θ\n1\n", "{bytes:?}");
        assert_contains(&folder.output(&[":load script", ":vars"]), "f = θ^2 + x");
    }
}

#[test]
fn bad_bytes_fail_their_own_line_which_is_named() {
    let done =
        Folder::with(&[("script", b"x^2\nx\xff\xfe\n\x1b[2Jy\ny^2\n")]).run(&["--file", "script"]);
    assert_eq!((done.status, done.out.as_str()), (1, "x: 2*x\ny: 2*y\n"));
    assert_contains(&done.err, "script:2: ");
    assert!(!done.err.contains('\x1b'), "{}", done.err);
}

#[test]
fn a_saved_workspace_comes_back_exactly() {
    let cases: [(&[&str], &[&str]); 11] = [
        (&[":unknown f, y(x)", "f'(2) = 5", "h(t) = f(2*t)", "k = x*y'"], &[":vars", "h'(1)", "k"]),
        (
            &["f = cases(x^2 if 0 < x <= 1, max(x, 2) otherwise)", ":set digits 30"],
            &["f", ":eval f, x=pi"],
        ),
        (&[":rule root: sqrt(a^2) = a, if a > 0"], &[":vars", ":apply root, sqrt((e^x)^2)"]),
        (&["f = x", "f = f^2 + 0.50", "g(t, u) = t/u"], &[":vars", "g(1, x)"]),
        (&["f = x^2", "x = 3", "a = x + f"], &[":vars", "f", "a"]),
        (
            &["f = e^x", "g = d/e", ":set e variable", "h = e^2", ":set e auto"],
            &["f", "g", "h", ":vars"],
        ),
        (&["f = xy^2", ":set names letters", ":set simplify none"], &["f", "ab", ":set"]),
        (&["x = sin(e^x)", "a = diff(x, x)", ":set e variable"], &["x", "a"]),
        (&["a = (e*f)*ln(f)", "y = (2 + 2) - y*f"], &["a", ":eval y, x=1"]),
        (&["g = diff(ln(x), x)"], &[":eval g, x=-1"]),
        (&["f = sin(f)*cos(f)"; 40], &[":eval f, f=0", ":vars"]),
    ];
    for (work, questions) in cases {
        let folder = Folder::with(&[]);
        let last = |lines: &[&[&str]]| {
            let output = folder.output(&[&["--json"], &*lines.concat(), questions].concat());
            output.lines().rev().take(questions.len()).collect::<Vec<_>>().join("\n")
        };
        let before = last(&[work, &[":save my work"]]);
        assert_eq!(last(&[&[":load my work", ":save again"]]), before);
        assert_eq!(folder.read("again"), folder.read("my work"));
    }
}

#[test]
fn a_bad_question_is_named_and_the_lesson_goes_on() {
    let lesson = b"#> 1. One\n#> 2. Two\n#? x +\n#? :limit sin(2*x)/x, x=0\n";
    let done = Folder::with(&[("mine", lesson)]).run(&[":lesson mine", "2"]);
    assert_contains(&done.err, "mine:3: ");
    assert_contains(&done.out, "Score: 1 of 1");
    assert!(done.out.lines().any(|line| line.trim() == "2. Two"), "{}", done.out);
}

#[test]
fn a_script_loads_from_its_own_folder() {
    let folder = Folder::with(&[]);
    fs::create_dir(folder.path("sub")).unwrap();
    fs::write(folder.path("sub/main"), ":load part\nf\n").unwrap();
    fs::write(folder.path("sub/part"), "f = x^3\n").unwrap();
    assert_eq!(folder.output(&["--file", "sub/main"]), "x: 3*x^2\n");
    assert_contains(&folder.run(&["f = x", ":save nowhere/work"]).err, "folder");
}

#[cfg(unix)]
#[test]
fn saving_goes_through_a_link_that_leads_nowhere_yet() {
    let folder = Folder::with(&[]);
    std::os::unix::fs::symlink("target", folder.path("link")).unwrap();
    folder.output(&["f = x", ":save link"]);
    assert!(folder.path("link").is_symlink());
    assert_contains(&folder.read("target"), "f = x");
}

#[test]
fn a_newer_format_is_refused() {
    let done =
        Folder::with(&[("saved", b"# gradus workspace, format 99\nf = x\n")]).run(&[":load saved"]);
    assert_contains(&done.err, "newer");
}

#[test]
fn writing_never_replaces_another_kind_of_file() {
    let folder = Folder::with(&[("essay", b"my essay")]);
    for line in [":save essay", ":handout essay"] {
        assert_eq!(folder.run(&["x^2", line]).status, 1);
    }
    assert_eq!(folder.read("essay"), "my essay");
}

#[cfg(unix)]
#[test]
fn a_path_may_start_at_home() {
    let folder = Folder::with(&[]);
    folder.output(&["f = x", ":save ~/my work", "f = y", ":save ~/my work"]);
    assert_contains(&folder.read("my work"), "f = y");
}

#[test]
fn loading_is_all_or_nothing_and_can_be_undone() {
    let folder = Folder::with(&[("good", b"f = y\ng = z\n"), ("bad", b"f = y\ng = (\n")]);
    let failed = folder.run(&["f = x", ":load bad", ":vars"]);
    assert_eq!(failed.out, "f = x\n");
    assert_contains(&failed.err, "bad:2: ");
    assert_eq!(folder.output(&["f = x", ":load good", ":undo", ":vars"]), "f = x\n");
}

#[test]
fn a_borrowed_file_cannot_write_or_loop() {
    let folder = Folder::with(&[
        ("saves", b"f = x\n:save made\n"),
        ("hands", b"x^2\n:steps :handout made\n"),
        ("loops", b":load loops\n:load loops\n"),
        ("replays", b":lesson replays\n"),
    ]);
    for command in [":load", ":lesson"] {
        for file in ["saves", "hands", "loops", "replays"] {
            assert_contains(&folder.run(&[&format!("{command} {file}")]).err, "error: ");
        }
    }
    assert!(!folder.path("made").exists());
}

#[test]
fn a_teachers_own_lesson_plays() {
    let folder = Folder::with(&[("mine", b"#= Squares\n#> Watch\n#> this.\nx^2\n#.\n#? 3*x^2\n")]);
    let played = folder.output(&[":lesson mine", "6x"]);
    for shown in ["Squares", "Watch this.", "x: 2*x", "Score: 1 of 1"] {
        assert_contains(&played, shown);
    }
}

#[test]
fn a_saved_workspace_means_the_same_however_it_is_given() {
    let folder = Folder::with(&[]);
    folder.output(&["g = diff(ln(x), x)", ":save work"]);
    let piped = run(&[], (folder.read("work") + ":eval g, x=-1").as_bytes());
    for done in [
        folder.run(&["--file", "work", ":eval g, x=-1"]),
        folder.run(&[":load work", ":eval g, x=-1"]),
        piped,
    ] {
        assert_contains(&done.err, "the function is undefined");
    }
}
