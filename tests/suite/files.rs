//! Files as people save them, saved workspaces, borrowed scripts and handouts.

use std::fs;

use tempfile::TempDir;

use crate::support::{Run, assert_contains, program, run, run_command};

/// A folder that is the program's working folder and its home.
struct Folder(TempDir);

impl Folder {
    fn with(files: &[(&str, &[u8])]) -> Folder {
        let folder = tempfile::tempdir().unwrap();
        for (name, bytes) in files {
            fs::write(folder.path().join(name), bytes).unwrap();
        }
        Folder(folder)
    }

    fn run(&self, arguments: &[&str]) -> Run {
        let path = self.0.path();
        run_command(program().current_dir(path).env("HOME", path).args(arguments), b"")
    }

    #[track_caller]
    fn output(&self, arguments: &[&str]) -> String {
        let done = self.run(arguments);
        assert_eq!(done.status, 0, "{}", done.err);
        done.out
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }
}

#[test]
fn every_way_of_saving_a_script_gives_the_same_answers() {
    let clean = "f = θ² + x\nf\n:diff f, x\n";
    let marked = format!("\u{feff}{}", clean.replace('\n', "\r\n"));
    let saved: [Vec<u8>; 9] = [
        clean.into(),
        marked.clone().into(),
        clean.replace('\n', "\r").into(),
        clean.trim_end().into(),
        clean.replace(' ', "\t").into(),
        clean.replace('\n', "  # why\n").into(),
        marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        clean.encode_utf16().flat_map(u16::to_le_bytes).collect(),
    ];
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
    let cases: [(&[&str], &[&str]); 8] = [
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
    assert!(!folder.0.path().join("made").exists());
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
fn a_handouts_maths_is_ascii_so_that_any_latex_takes_it() {
    let folder = Folder::with(&[]);
    folder.output(&["g(θ) = θ^2", ":implicit θ*é=1, θ, é", ":handout out.md"]);
    let handout = folder.read("out.md");
    assert!(handout.split("$$").skip(1).step_by(2).all(str::is_ascii), "{handout}");
    assert_contains(&handout, r"\frac{\partial }{\partial ");
}
