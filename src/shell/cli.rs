//! The command line: flags, then arguments, files, a pipe or the REPL.

use std::ffi::OsString;
use std::fs::File;
use std::io::{self, IsTerminal, Read};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

use super::session::Script;
use super::workspace::saved_length;
use crate::language::syntax::{Diagnostic, Piece};
use crate::output::render::problem;
use crate::shell::console::{Colour, Console};
use crate::shell::repl;
use crate::shell::session::{self, LineReader, Session, with_deep_stack};
use crate::shell::waiting::Waiting;
use crate::shell::workspace::saved_format;

const EXAMPLES: &str = "Examples:
  gradus                                  open the REPL; there, try :lesson tour
  gradus 'a+b^c*d'                        the derivative by each variable
  gradus 'f = x^2*sin(x)' \"f''\"           lines share one workspace
  gradus ':steps x/(x^2+1)'               one named rule at a time
  gradus ':check sin(3x), cos(3x)'        find the slip in an answer
  echo 'x^x' | gradus --json              one JSON object for each line";

/// Derivatives, explained one rule at a time.
#[derive(Parser)]
#[command(version, after_help = EXAMPLES, args_override_self = true)]
struct Flags {
    /// Lines to run. With none, lines come from the REPL or from a pipe
    #[arg(value_name = "LINE")]
    lines: Vec<OsString>,
    /// Run the lines of a file first
    #[arg(long, value_name = "FILE")]
    file: Vec<PathBuf>,
    /// Print one JSON object for each line
    #[arg(long)]
    json: bool,
    /// When to use colour
    #[arg(long, value_name = "WHEN", default_value = "auto")]
    color: Colour,
    /// Draw with ASCII characters only
    #[arg(long)]
    ascii: bool,
    /// Change a setting, as :set does
    #[arg(long, value_name = "KEY=VALUE")]
    set: Vec<String>,
}

/// Moves lines behind a `--`, so that `-x+1` is not taken for a flag and flags may follow lines.
fn sorted(mut arguments: impl Iterator<Item = OsString>) -> Vec<OsString> {
    let mut flags: Vec<OsString> = arguments.next().into_iter().collect();
    let mut lines = vec![OsString::from("--")];
    while let Some(argument) = arguments.next() {
        let text = argument.to_str().unwrap_or_default();
        let name = text.strip_prefix("--").and_then(|flag| flag.split('=').next());
        let is_long = name.is_some_and(|name| {
            name.len() > 1 && name.bytes().all(|byte| byte.is_ascii_alphabetic() || byte == b'-')
        });
        if text == "--" {
            lines.extend(arguments.by_ref());
        } else if is_long || text == "-h" || text == "-V" {
            let takes_value = ["--file", "--color", "--set"].contains(&text);
            flags.push(argument);
            flags.extend(takes_value.then(|| arguments.next()).flatten());
        } else {
            lines.push(argument);
        }
    }
    [flags, lines].concat()
}

const BAD_USAGE: u8 = 2;

/// Runs the `gradus` program on this process's arguments, and gives its exit status.
pub fn run_command_line() -> ExitCode {
    let flags = Flags::parse_from(sorted(std::env::args_os()));
    // A file over the size limit then fails to be written, and its draft is removed.
    #[cfg(unix)]
    let _ = signal_hook::flag::register(signal_hook::consts::SIGXFSZ, Default::default());
    let session = Session::new();
    let mut script = Runner {
        waiting: Waiting::new(session.workspace.gauge().clone()),
        console: Console::new(flags.color, flags.ascii),
        session,
        is_json: flags.json,
        has_failed: false,
        has_quit: false,
    };
    let outcome = with_deep_stack(|| script.run(&flags));
    match outcome.unwrap_or_else(|problem| Err(io::Error::other(problem.message))) {
        Ok(status) => status.into(),
        Err(trouble) if trouble.kind() == io::ErrorKind::BrokenPipe => {
            u8::from(script.has_failed).into()
        }
        Err(trouble) => {
            let _ = script.complain(&Diagnostic::new(trouble.to_string()), "");
            ExitCode::FAILURE
        }
    }
}

struct Runner {
    console: Console,
    session: Session,
    waiting: Waiting,
    is_json: bool,
    has_failed: bool,
    has_quit: bool,
}

impl Runner {
    fn complain(&mut self, complaint: &Diagnostic, line: &str) -> io::Result<u8> {
        self.console.aside(&problem(complaint, line, self.console.view())).map(|()| BAD_USAGE)
    }

    fn run(&mut self, flags: &Flags) -> io::Result<u8> {
        self.session.view = self.console.view();
        for assignment in &flags.set {
            let outcome = match Piece::whole(assignment).split_once("=") {
                Some((key, value)) => self.session.workspace.state.settings.set(key, value),
                None => Err(Diagnostic::new("--set takes KEY=VALUE, as in --set simplify=basic")),
            };
            if let Err(complaint) = outcome {
                return self.complain(&complaint, assignment);
            }
        }
        let mut files = Vec::new();
        for path in &flags.file {
            match File::open(path).and_then(|file| {
                if path.is_dir() { Err(io::ErrorKind::IsADirectory.into()) } else { Ok(file) }
            }) {
                Ok(file) => files.push((file, path.to_string_lossy())),
                Err(trouble) => {
                    return self.complain(
                        &session::trouble("read", &path.to_string_lossy(), &trouble),
                        "",
                    );
                }
            }
        }
        let has_no_lines = files.is_empty() && flags.lines.is_empty();
        if has_no_lines && !flags.json && io::stdin().is_terminal() && io::stdout().is_terminal() {
            return repl::run(&mut self.session, &mut self.console, &self.waiting).map(|()| 0);
        }
        for (file, name) in files {
            self.lines_from(file, Some(&name))?;
        }
        for argument in &flags.lines {
            argument.to_string_lossy().lines().try_for_each(|line| self.line(line, None))?;
        }
        if has_no_lines {
            self.lines_from(io::stdin().lock(), None)?;
        }
        if !self.is_json {
            self.console.show_all(&self.session.end_activity())?;
        }
        self.console.flush()?;
        Ok(self.has_failed.into())
    }

    fn lines_from(&mut self, source: impl Read, name: Option<&str>) -> io::Result<()> {
        let mut reader = LineReader::new(source);
        for number in 1.. {
            // Another program may be waiting for the last answer before it sends the next line.
            if !reader.has_line_ready() || self.session.view.screen.is_some() {
                self.console.flush()?;
            }
            match if self.has_quit { None } else { reader.next_line()? } {
                Some(first) if number == 1 && saved_format(&first).is_some() => {
                    return self.restore(first, reader, name);
                }
                Some(line) => self.line(&line, name.map(|name| (name, number)))?,
                None => break,
            }
        }
        Ok(())
    }

    /// A saved workspace runs only if it is all there, and the lines after it only if it did.
    fn restore(
        &mut self,
        first: String,
        reader: LineReader<impl Read>,
        name: Option<&str>,
    ) -> io::Result<()> {
        let mut lines: Vec<String> =
            [Ok(first)].into_iter().chain(reader).collect::<io::Result<_>>()?;
        let shown = name.unwrap_or("the input").to_owned();
        let later = lines.split_off(saved_length(&lines, &shown).unwrap_or(lines.len()));
        let numbers = lines.len() + 1..;
        let reply =
            self.session.restore(&Script { lines, name: shown, folder: None }, self.is_json);
        self.has_quit = reply.error().is_some();
        self.has_failed |= self.has_quit;
        self.console.show_all(&reply)?;
        later
            .iter()
            .zip(numbers)
            .try_for_each(|(line, number)| self.line(line, name.map(|name| (name, number))))
    }

    fn line(&mut self, line: &str, place: Option<(&str, usize)>) -> io::Result<()> {
        if self.has_quit {
            return Ok(());
        }
        self.console.flush_terminal()?;
        let reply = self.waiting.during(|| self.session.reply(line, self.is_json, place));
        self.has_failed |= reply.error().is_some();
        self.has_quit = reply.quits;
        self.console.show_all(&reply)
    }
}
