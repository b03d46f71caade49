//! Ways to run lines: in a session, as JSON, and through the built program.

use std::fs;
use std::io::Write;
use std::path::PathBuf;
use std::process::{Command, Stdio};

use gradus::{Reply, Session};
use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestRunner};
use serde_json::Value;
use tempfile::TempDir;

/// The reply to the last of some lines. The others must succeed.
pub fn reply(lines: &str) -> Reply {
    let mut session = Session::new();
    let (earlier, last) = lines.rsplit_once('\n').unwrap_or(("", lines));
    for line in earlier.lines() {
        text_of(&mut session, line);
    }
    session.run(last)
}

#[track_caller]
pub fn text_of(session: &mut Session, line: &str) -> String {
    let reply = session.run(line);
    assert_eq!(reply.error(), None, "{line}");
    reply.text().trim_end().to_owned()
}

#[track_caller]
pub fn answer(lines: &str) -> String {
    let reply = reply(lines);
    assert_eq!(reply.error(), None, "{lines}");
    reply.text().trim_end().to_owned()
}

#[track_caller]
pub fn assert_answers(cases: &[(&str, &str)]) {
    let wrong = cases.iter().map(|&(lines, expected)| (lines, answer(lines), expected));
    let wrong: Vec<_> = wrong.filter(|(_, found, expected)| found != expected).collect();
    assert!(wrong.is_empty(), "lines, answer, expected: {wrong:#?}");
}

#[track_caller]
pub fn assert_errors(cases: &[(&str, &str)]) {
    for (lines, expected) in cases {
        let reply = reply(lines);
        let message = reply.error().unwrap_or("no error");
        assert!(message.contains(expected), "{lines:.80}: {message}");
    }
}

#[track_caller]
pub fn assert_contains(text: &str, expected: &str) {
    assert!(text.contains(expected), "`{expected}` is not in:\n{text}");
}

pub fn json_of(session: &mut Session, line: &str) -> Value {
    serde_json::from_str(&session.run_json(line).expect("the line is not blank")).unwrap()
}

pub fn json(line: &str) -> Value {
    json_of(&mut Session::new(), line)
}

/// How many random cases to try. `GRADUS_CASES` asks for a longer run.
pub fn cases(usual: u64) -> std::ops::Range<u64> {
    let number = |name| std::env::var(name).ok().map(|value| value.parse::<u64>().unwrap());
    let first = number("GRADUS_SEED").unwrap_or(0);
    first..first + number("GRADUS_CASES").unwrap_or(usual)
}

/// The oracle recurses once for each term of a long sum.
const STACK_BYTES: usize = 1 << 30;

/// What became of a case that showed no fault.
#[derive(Clone, Copy, PartialEq)]
pub enum Tried {
    Checked,
    Skipped,
}

/// Checks seeded cases, and shrinks the first that fails. At least half must be checked.
#[track_caller]
pub fn for_all<S: Strategy>(
    usual: u64,
    strategy: S,
    check: impl Fn(S::Value) -> Result<Tried, String>,
) {
    let seeds = cases(usual);
    let count = seeds.end - seeds.start;
    let config = Config {
        cases: count.try_into().unwrap(),
        rng_seed: RngSeed::Fixed(seeds.start),
        failure_persistence: None,
        max_shrink_iters: 500,
        ..Config::default()
    };
    let checked = std::cell::Cell::new(0);
    let counted = |case| {
        let tried = check(case).map_err(TestCaseError::fail)?;
        checked.set(checked.get() + u64::from(tried == Tried::Checked));
        Ok(())
    };
    if let Err(failure) =
        stacker::grow(STACK_BYTES, || TestRunner::new(config).run(&strategy, counted))
    {
        panic!("{failure}");
    }
    assert!(2 * checked.get() >= count, "only {} of {count} cases were checked", checked.get());
}

pub struct Run {
    pub status: i32,
    pub out: String,
    pub err: String,
}

pub fn program() -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_gradus"));
    command
        .env_remove("NO_COLOR")
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

pub fn run_command(command: &mut Command, input: &[u8]) -> Run {
    let mut child = command.spawn().unwrap();
    let mut pipe = child.stdin.take().unwrap();
    let output = std::thread::scope(|scope| {
        // The program may rightly end without reading its input.
        scope.spawn(move || pipe.write_all(input).ok());
        child.wait_with_output().unwrap()
    });
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Run { status: output.status.code().expect("no signal ends it"), out, err }
}

pub fn run(arguments: &[&str], input: &[u8]) -> Run {
    run_command(program().args(arguments), input)
}

/// A folder that is the program's working folder and its home.
pub struct Folder(TempDir);

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Folder {
        let folder = tempfile::tempdir().unwrap();
        for (name, bytes) in files {
            fs::write(folder.path().join(name), bytes).unwrap();
        }
        Folder(folder)
    }

    pub fn run(&self, arguments: &[&str]) -> Run {
        let path = self.0.path();
        run_command(program().current_dir(path).env("HOME", path).args(arguments), b"")
    }

    #[track_caller]
    pub fn output(&self, arguments: &[&str]) -> String {
        let done = self.run(arguments);
        assert_eq!(done.status, 0, "{}", done.err);
        done.out
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    pub fn read(&self, name: &str) -> String {
        fs::read_to_string(self.path(name)).unwrap()
    }
}
