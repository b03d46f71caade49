//! Reading the user's files. A loaded file or a lesson may come from someone else, so it cannot
//! write any.

use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use super::input::LineReader;
use super::reply::Replier;
use crate::language::syntax::{Diagnostic, excerpt};
use crate::output::answer::{Answer, Request};
use crate::shell::workspace::{Recall, Workspace, saved_length};
use crate::tutor::{LESSONS, Lesson};

/// How many files one `:load` may open, which also ends a file that loads itself.
const MOST_LOADS: usize = 16;
const LARGEST_FILE: u64 = 256 << 20;

pub fn expanded(typed: &str) -> PathBuf {
    let in_home = typed.strip_prefix("~/").or((typed == "~").then_some(""));
    in_home.and_then(|rest| Some(dirs::home_dir()?.join(rest))).unwrap_or_else(|| typed.into())
}

pub fn trouble(verb: &str, typed: &str, problem: &io::Error) -> Diagnostic {
    let reason = problem.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
    let folder = expanded(typed)
        .parent()
        .filter(|folder| !folder.as_os_str().is_empty() && !folder.exists())
        .map(Path::to_owned);
    let reason = match folder.filter(|_| problem.kind() == io::ErrorKind::NotFound) {
        Some(folder) => format!("there is no folder `{}`", shown(&folder.to_string_lossy())),
        None if problem.kind() == io::ErrorKind::NotFound => "no such file or directory".to_owned(),
        None => reason,
    };
    Diagnostic::new(format!("cannot {verb} `{}`: {reason}", shown(typed)))
}

pub fn shown(typed: &str) -> String {
    if typed.len() > 400 { excerpt(typed) } else { typed.to_owned() }
}

/// Opens only an ordinary file, since a device or a pipe may never end.
pub fn open(path: &Path) -> io::Result<File> {
    match fs::metadata(path)? {
        facts if !facts.is_file() => Err(io::Error::other("it is not an ordinary file")),
        facts if facts.len() > LARGEST_FILE => {
            Err(io::Error::other("it is over the limit of 256 MB"))
        }
        _ => File::open(path),
    }
}

fn read_lines(path: &Path, typed: &str) -> Result<Vec<String>, Diagnostic> {
    open(path)
        .and_then(|file| LineReader::new(file).collect())
        .map_err(|problem| trouble("read", typed, &problem))
}

pub fn read_text(typed: &str, most_bytes: u64) -> Result<String, Diagnostic> {
    let mut bytes = Vec::new();
    if fs::metadata(expanded(typed)).is_ok_and(|facts| facts.len() > most_bytes) {
        let reason = io::Error::other(format!("it is over the limit of {} MB", most_bytes >> 20));
        return Err(trouble("read", typed, &reason));
    }
    open(&expanded(typed))
        .and_then(|mut file| file.read_to_end(&mut bytes))
        .map_err(|problem| trouble("read", typed, &problem))?;
    // A spreadsheet may save in its system's own code page.
    let mut detector = chardetng::EncodingDetector::new(chardetng::Iso2022JpDetection::Deny);
    detector.feed(&bytes, true);
    Ok(detector.guess(None, chardetng::Utf8Detection::Allow).decode(&bytes).0.into_owned())
}

/// Runs a file's lines as one change, which happens whole or not at all.
/// `script` is the file that the line is from, if any.
pub fn load(
    workspace: &mut Workspace,
    typed: &str,
    script: Option<&str>,
    line: &str,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    let beside = script.and_then(folder_of).map(|folder| folder.join(expanded(typed)));
    let path = beside.filter(|path| path.exists()).unwrap_or_else(|| expanded(typed));
    let script = Script::read(&path, typed).map_err(nothing_loaded)?;
    script.load(workspace, line, replier)
}

fn nothing_loaded(problem: Diagnostic) -> Diagnostic {
    Diagnostic { message: format!("{}; nothing was loaded", problem.message), ..problem }
}

/// The lines of a file, which may be a saved workspace.
pub struct Script {
    pub lines: Vec<String>,
    /// The file's name as it was typed.
    pub name: String,
    pub folder: Option<PathBuf>,
}

impl Script {
    fn read(path: &Path, typed: &str) -> Result<Script, Diagnostic> {
        Ok(Script {
            lines: read_lines(path, typed)?,
            name: shown(typed),
            folder: path.parent().map(Path::to_owned),
        })
    }

    /// Runs the lines as one change, the doing of `line`.
    pub fn load(
        &self,
        workspace: &mut Workspace,
        line: &str,
        replier: &mut Replier,
    ) -> Result<(), Diagnostic> {
        let mut trial = workspace.sibling();
        trial.state = workspace.state.clone();
        replier.is_narrating = true;
        if let Err(problem) = self.run(&mut trial, &mut 0, replier) {
            replier.retract();
            return Err(nothing_loaded(problem));
        }
        workspace.adopt(line, trial.state, Recall::Never);
        replier.confirm(&format!("loaded {}", self.name));
        Ok(())
    }

    fn run(
        &self,
        workspace: &mut Workspace,
        loads: &mut usize,
        replier: &mut Replier,
    ) -> Result<(), Diagnostic> {
        *loads += 1;
        if *loads > MOST_LOADS {
            return Err(Diagnostic::new(format!(
                "one line may load at most {MOST_LOADS} files; does a file load itself?"
            )));
        }
        let saved = saved_length(&self.lines, &self.name)?;
        let failed = |number: usize, problem: Diagnostic, replier: &mut Replier| {
            let is_innermost = replier.failed_line.is_none();
            replier.failed_line.get_or_insert_with(|| self.lines[number - 1].clone());
            problem.placed(is_innermost.then_some((&self.name, number)))
        };
        if saved > 0 {
            workspace
                .restore(&self.lines[..saved])
                .map_err(|bad| failed(bad.number, bad.problem, replier))?;
        }
        for (number, line) in (1..).zip(&self.lines).skip(saved) {
            run_borrowed(workspace, line, self.folder.as_deref(), loads, replier)
                .map_err(|problem| failed(number, problem, replier))?;
        }
        Ok(())
    }
}

/// Runs a line of someone else's file, whose own files are found in `folder`.
pub fn run_borrowed(
    workspace: &mut Workspace,
    line: &str,
    folder: Option<&Path>,
    loads: &mut usize,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    let response = workspace.run(line);
    match replier.respond(workspace, response)? {
        Answer::Request(Request::Load(typed)) => {
            let path = folder.unwrap_or(Path::new("")).join(expanded(&typed));
            Script::read(&path, &typed)?.run(workspace, loads, replier)
        }
        Answer::Request(
            Request::Save(_)
            | Request::Picture { .. }
            | Request::Handout(_)
            | Request::Worksheet(_)
            | Request::Mark(_),
        ) => Err(Diagnostic::new(
            "a lesson or a loaded file cannot write files, mark them, or export pictures",
        )),
        Answer::Request(Request::Quit) => Ok(()),
        Answer::Request(
            Request::Lesson(_) | Request::Quiz { .. } | Request::SetQuiz(_) | Request::Work(_),
        ) => Err(Diagnostic::new(
            "a lesson or a loaded file cannot start a lesson or a quiz, or `:work`",
        )),
        _ => Ok(()),
    }
}

/// A built-in lesson, or else one from a file.
pub fn lesson(name: &str) -> Result<Lesson, Diagnostic> {
    if let Some((_, script)) = LESSONS.iter().find(|(known, _)| *known == name) {
        return Ok(Lesson::parse(script.lines()));
    }
    let path = expanded(name);
    if !path.exists() {
        let problem =
            Diagnostic::new(format!("there is no lesson or file called `{}`", shown(name)));
        return Err(problem.suggesting(name, LESSONS.iter().map(|(known, _)| *known)));
    }
    lesson_file(name)
}

pub fn lesson_file(typed: &str) -> Result<Lesson, Diagnostic> {
    Ok(Lesson::parse(read_text(typed, LARGEST_FILE)?.replace("\r\n", "\n").split(['\n', '\r'])))
}

pub fn folder_of(typed: &str) -> Option<PathBuf> {
    expanded(typed).parent().map(Path::to_owned)
}
