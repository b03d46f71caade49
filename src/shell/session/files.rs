//! Reading and writing the user's files. Only typed lines can write: a loaded file or a lesson
//! may come from someone else.

use std::fs::{self, File};
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};

use super::reply::Replier;
use super::{LineReader, placed, sibling};
use crate::language::syntax::{Diagnostic, excerpt};
use crate::output::answer::{Answer, Request};
use crate::shell::workspace::{SavedFormat, Workspace, check_saved, saved_format};
use crate::tutor::{LESSONS, Lesson};

/// How many files one `:load` may open, which also ends a file that loads itself.
const MOST_LOADS: usize = 16;
const LARGEST_FILE: u64 = 256 << 20;

fn expanded(typed: &str) -> PathBuf {
    let in_home = typed.strip_prefix("~/").or((typed == "~").then_some(""));
    in_home.and_then(|rest| Some(dirs::home_dir()?.join(rest))).unwrap_or_else(|| typed.into())
}

pub fn trouble(verb: &str, typed: &str, problem: &io::Error) -> Diagnostic {
    let reason = problem.to_string();
    let reason = reason.split(" (os error").next().unwrap_or_default().to_lowercase();
    let folder = expanded(typed)
        .parent()
        .filter(|own| !own.as_os_str().is_empty() && !own.exists())
        .map(Path::to_owned);
    let reason = match folder.filter(|_| problem.kind() == io::ErrorKind::NotFound) {
        Some(folder) => format!("there is no folder `{}`", shown(&folder.to_string_lossy())),
        None if problem.kind() == io::ErrorKind::NotFound => "no such file or directory".to_owned(),
        None => reason,
    };
    Diagnostic::new(format!("cannot {verb} `{}`: {reason}", shown(typed)))
}

fn shown(typed: &str) -> String {
    if typed.len() > 400 { excerpt(typed) } else { typed.to_owned() }
}

/// Opens only an ordinary file, since a device or a pipe may never end.
fn open(path: &Path) -> io::Result<File> {
    match fs::metadata(path)? {
        facts if !facts.is_file() => Err(io::Error::other("it is not an ordinary file")),
        facts if facts.len() > LARGEST_FILE => {
            Err(io::Error::other("it is over the limit of 256 MB"))
        }
        _ => File::open(path),
    }
}

fn read_lines(path: &Path, typed: &str) -> Result<Vec<String>, Diagnostic> {
    let read = || {
        let mut reader = LineReader::new(open(path)?);
        std::iter::from_fn(|| reader.next_line().transpose()).collect::<io::Result<_>>()
    };
    read().map_err(|problem| trouble("read", typed, &problem))
}

pub fn read_text(typed: &str) -> Result<String, Diagnostic> {
    let mut bytes = Vec::new();
    open(&expanded(typed))
        .and_then(|mut file| file.read_to_end(&mut bytes))
        .map_err(|problem| trouble("read", typed, &problem))?;
    Ok(super::input::decoded(&bytes))
}

/// Who may read a file.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Access {
    /// Whoever could before, or for a new file whoever the user's mask lets.
    Usual,
    Private,
}

/// Where a chain of symbolic links ends, whether or not there is a file there yet.
fn target(path: &Path) -> PathBuf {
    const MOST_LINKS: usize = 40;
    let next = |own: &PathBuf| Some(own.parent()?.join(fs::read_link(own).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

/// Writes beside the file and then renames, so that a crash leaves the old file or the new one.
pub fn write_atomically(path: &Path, content: &[u8], access: Access) -> io::Result<()> {
    let path = target(path);
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(
        if access == Access::Private { 0o600 } else { 0o666 },
    ));
    let mut draft =
        builder.tempfile_in(folder).map_err(|problem| io::Error::from(problem.kind()))?;
    if let Ok(old) = fs::metadata(&path) {
        if old.permissions().readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        if access == Access::Usual {
            draft.as_file().set_permissions(old.permissions())?;
        }
    }
    draft.write_all(content)?;
    draft.as_file().sync_all()?;
    draft.persist(path).map(drop).map_err(|problem| problem.error)
}

/// Fails if there is a file, unless it is empty or its first line `is_ours`.
pub fn check_replaceable(
    typed: &str,
    kind: &str,
    is_ours: impl Fn(&str) -> bool,
) -> Result<(), Diagnostic> {
    match open(&expanded(typed)).and_then(|old| LineReader::new(old.take(4096)).next_line()) {
        Ok(Some(first)) if !is_ours(&first) => Err(Diagnostic::new(format!(
            "`{}` exists and is not {kind}; remove it first, or choose another name",
            shown(typed)
        ))),
        Err(problem) if problem.kind() != io::ErrorKind::NotFound => {
            Err(trouble("write", typed, &problem))
        }
        _ => Ok(()),
    }
}

/// Writes a file, replacing only an empty one or one whose first line `is_ours`.
pub fn replace(
    typed: &str,
    kind: &str,
    is_ours: impl Fn(&str) -> bool,
    content: &str,
) -> Result<(), Diagnostic> {
    check_replaceable(typed, kind, is_ours)?;
    write_atomically(&expanded(typed), content.as_bytes(), Access::Usual)
        .map_err(|problem| trouble("write", typed, &problem))
}

pub fn save(workspace: &Workspace, typed: &str, replier: &mut Replier) -> Result<(), Diagnostic> {
    let is_ours = |first: &str| saved_format(first) == Some(SavedFormat::Known);
    replace(
        typed,
        "a saved workspace that this version can read",
        is_ours,
        &workspace.state.script()?,
    )?;
    replier.confirm(&format!("saved to {typed}"));
    Ok(())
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
    let mut trial = sibling(workspace);
    trial.state = workspace.state.clone();
    replier.is_narrating = true;
    let beside = script
        .and_then(folder_of)
        .map(|folder| folder.join(expanded(typed)))
        .filter(|own| own.exists());
    if let Err(problem) =
        run_file(&mut trial, &beside.unwrap_or_else(|| expanded(typed)), typed, &mut 0, replier)
    {
        replier.retract();
        return Err(Diagnostic {
            message: format!("{}; nothing was loaded", problem.message),
            ..problem
        });
    }
    workspace.adopt(line, trial.state, false, false);
    replier.confirm(&format!("loaded {typed}"));
    Ok(())
}

fn run_file(
    workspace: &mut Workspace,
    path: &Path,
    typed: &str,
    loads: &mut usize,
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    *loads += 1;
    if *loads > MOST_LOADS {
        return Err(Diagnostic::new(format!(
            "one line may load at most {MOST_LOADS} files; does a file load itself?"
        )));
    }
    let lines = read_lines(path, typed)?;
    let format = lines.first().and_then(|first| saved_format(first));
    check_saved(&lines, &shown(typed))?;
    // A saved workspace is rebuilt apart, so that the present definitions cannot leak into it.
    let mut apart = format.map(|_| sibling(workspace));
    for (index, line) in lines.iter().enumerate() {
        let outcome = match &mut apart {
            Some(apart) => {
                apart.restore_guard(line).and_then(|()| match apart.run(line).answer? {
                    Answer::Request(_) => Err(Diagnostic::new(
                        "a saved workspace holds only definitions and settings",
                    )),
                    _ => Ok(()),
                })
            }
            None => run_borrowed(workspace, line, path.parent(), loads, replier),
        };
        if let Err(problem) = outcome {
            let is_innermost = replier.failed_line.is_none();
            replier.failed_line.get_or_insert_with(|| line.clone());
            return Err(placed(problem, is_innermost.then_some((&shown(typed), index + 1))));
        }
    }
    if let Some(apart) = apart {
        workspace.state.overlay(&apart.state);
    }
    Ok(())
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
            run_file(workspace, &path, &typed, loads, replier)
        }
        Answer::Request(
            Request::Save(_) | Request::Handout(_) | Request::Worksheet(_) | Request::Mark { .. },
        ) => Err(Diagnostic::new("a lesson or a loaded file cannot write files, or mark them")),
        Answer::Request(Request::Quit) => Ok(()),
        Answer::Request(Request::Lesson(_) | Request::Quiz { .. } | Request::Work(_)) => {
            Err(Diagnostic::new(
                "a lesson or a loaded file cannot start a lesson or a quiz, or `:work`",
            ))
        }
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
    Ok(Lesson::parse(read_lines(&path, name)?.iter().map(String::as_str)))
}

pub fn folder_of(typed: &str) -> Option<PathBuf> {
    expanded(typed).parent().map(Path::to_owned)
}
