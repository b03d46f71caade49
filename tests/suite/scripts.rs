//! Arguments, pipes, flags, exit statuses and JSON.

use std::io::{BufRead, BufReader, Write};

use gradus::Session;
use serde_json::{Value, json};

use crate::support::{assert_contains, json_of, program, run, run_command};

#[test]
fn arguments_share_a_workspace_and_may_start_with_a_minus() {
    let done = run(&["f = x^3", "f''", "-x+-y*-y"], b"");
    assert_eq!(
        (done.status, done.out.as_str(), done.err.as_str()),
        (0, "6*x\nx: -1\ny: 2*y\n", "")
    );
}

#[test]
fn a_failing_line_does_not_stop_later_ones() {
    let done = run(&[], b"x+\n\n# a comment\nlog(x)\n");
    assert_eq!((done.status, done.out.as_str()), (1, "x: 1/x\n"));
    assert_contains(&done.err, "error: ");
    assert_contains(&done.err, "note: ");
}

#[test]
fn bad_usage_has_status_2() {
    for arguments in
        [&["--jsno"][..], &["--color", "red"], &["--set", "simplify=more"], &["--file"]]
    {
        let done = run(arguments, b"x\n");
        assert_eq!((done.status, done.out.as_str()), (2, ""), "{arguments:?}");
    }
}

#[test]
fn flags_take_effect() {
    assert_contains(&run(&["-h"], b"").out, "Examples:");
    assert_contains(&run(&["-V"], b"").out, env!("CARGO_PKG_VERSION"));
    assert_eq!(run(&["--set", "names=letters", "xy"], b"").out, "x: y\ny: x\n");
    assert_eq!(run(&["x", ":quit", "y"], b"").out, "x: 1\n");
    let drawings = [
        ":tree x*sin(x)",
        ":plot x^2",
        ":pretty sqrt(x)/x^2",
        ":steps :simplify x/x",
        ":backprop x^2, x=1",
    ];
    let done = run_command(program().arg("--ascii").args(drawings), b"");
    assert!(done.status == 0 && done.out.is_ascii(), "{}", done.out);
}

#[test]
fn a_pipe_has_colour_only_on_request() {
    assert_eq!(run(&["x^2"], b"").out, "x: 2*x\n");
    assert_contains(&run(&["--color", "always", "x^2"], b"").out, "\x1b[");
    assert!(!run(&["--color", "always", "--json", "x^2"], b"").out.contains('\x1b'));
}

#[test]
fn a_conversation_over_pipes_is_answered_line_by_line() {
    let mut child = program().spawn().unwrap();
    let mut answers = BufReader::new(child.stdout.take().unwrap()).lines();
    for (line, expected) in [("x^2", "x: 2*x"), ("_", "x: 2")] {
        writeln!(child.stdin.as_ref().unwrap(), "{line}").unwrap();
        assert_eq!(answers.next().unwrap().unwrap(), expected);
    }
    assert!(child.wait().unwrap().success());
}

#[test]
fn a_closed_pipe_ends_the_program_quietly() {
    let mut child = program().spawn().unwrap();
    drop(child.stdout.take());
    writeln!(child.stdin.as_ref().unwrap(), "x^2").unwrap();
    let output = child.wait_with_output().unwrap();
    assert!(output.status.success() && output.stderr.is_empty(), "{output:?}");
}

#[test]
fn each_line_gives_one_json_object() {
    let done = run(&["--json"], b"x*y\n\n# nothing\nf = x^2\nx+\n:lesson power\nquit\n\xff\n");
    let objects: Vec<Value> =
        done.out.lines().map(|line| serde_json::from_str(line).unwrap()).collect();
    assert_eq!((done.status, objects.len(), done.err.as_str()), (1, 6, ""));
    assert!(objects.iter().all(|object| object["input"].is_string()));
}

#[test]
fn json_has_the_documented_keys() {
    let mut session = Session::new();
    let power_rule = json!({"rule": "power rule", "result": "2*x", "line": "2*x", "by": "x"});
    for (line, mut expected) in [
        ("x*y", json!({"gradient": {"x": "y", "y": "x"}})),
        ("f = x^2*y", json!({"defined": "f"})),
        (":vars", json!({"definitions": {"f": "x^2*y"}, "written": {"f": "x^2*y"}})),
        (":vars f", json!({"variables": ["x", "y"]})),
        (":diff f, y", json!({"result": "x^2"})),
        (":eval f, x=1/2, y=1", json!({"result": "1/4", "value": 0.25, "decimal": "0.25"})),
        (":eval f, x=2", json!({"result": "4*y"})),
        (
            ":steps x^2",
            json!({"gradient": {"x": "2*x"}, "answer": "2*x", "steps": [power_rule], "methods": ["definition"]}),
        ),
        (":jacobian x*y", json!({"variables": ["x", "y"], "matrix": [["y", "x"]]})),
        (":check x^2, 2x", json!({"equal": true, "proved": true})),
        (":export latex, x/2", json!({"result": r"\frac{x}{2}"})),
    ] {
        expected["input"] = line.into();
        assert_eq!(json_of(&mut session, line), expected);
    }
    for line in [":tree f, x", ":ast f", ":plot x", ":pretty f", ":help", ":rules"] {
        assert!(json_of(&mut session, line)["text"].is_string(), "{line}");
    }
    assert_eq!(
        json_of(&mut session, ":steps x*sin(x)")["steps"][0]["result"],
        "diff(x, x)*sin(x) + x*diff(sin(x), x)"
    );
    assert_eq!(json_of(&mut session, "log(x)")["notes"].as_array().unwrap().len(), 1);
}

#[cfg(target_os = "linux")]
#[test]
fn a_small_address_space_is_enough_for_a_small_job() {
    let script = format!("ulimit -v 200000; exec '{}' 'x^2'", env!("CARGO_BIN_EXE_gradus"));
    let output = std::process::Command::new("sh").args(["-c", &script]).output().unwrap();
    assert_eq!(String::from_utf8_lossy(&output.stdout), "x: 2*x\n", "{output:?}");
}
