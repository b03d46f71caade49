//! Writing the user's files, so that no failure and no second run loses what was there.

use std::fs::{self, File};
use std::hash::BuildHasher;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

use rustc_hash::FxBuildHasher;
use tempfile::NamedTempFile;

use super::files::{expanded, open, shown, trouble};
use super::input::LineReader;
use super::reply::Replier;
use crate::language::syntax::Diagnostic;
use crate::shell::workspace::{SavedFormat, Workspace, saved_format};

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
    let next = |link: &PathBuf| Some(link.parent()?.join(fs::read_link(link).ok()?));
    std::iter::successors(Some(path.to_owned()), next).take(MOST_LINKS).last().unwrap_or_default()
}

/// A file beside `path` that is ready to take its place. It is removed if it never does.
fn draft(path: &Path, content: &[u8], access: Access) -> io::Result<NamedTempFile> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let mut builder = tempfile::Builder::new();
    #[cfg(unix)]
    builder.permissions(std::os::unix::fs::PermissionsExt::from_mode(
        if access == Access::Private { 0o600 } else { 0o666 },
    ));
    let draft = builder.tempfile_in(folder).map_err(|problem| io::Error::from(problem.kind()))?;
    if let Ok(old) = fs::metadata(path) {
        if old.permissions().readonly() {
            return Err(io::ErrorKind::PermissionDenied.into());
        }
        if access == Access::Usual {
            draft.as_file().set_permissions(old.permissions())?;
        }
    }
    draft.as_file().write_all(content)?;
    draft.as_file().sync_all()?;
    Ok(draft)
}

/// Writes beside the file and then renames, so that a crash leaves the old file or the new one.
pub fn write_atomically(path: &Path, content: &[u8], access: Access) -> io::Result<()> {
    let path = target(path);
    draft(&path, content, access)?.persist(path).map(drop).map_err(|problem| problem.error)
}

/// A checksum, as a fraction of a second. It goes in a file's time stamp, since a CSV file has no
/// room for it. A copy or a coarse clock loses it, and the file then counts as edited, which is
/// the safe side.
fn seal(content: &[u8]) -> u32 {
    const TICKS: u64 = 10_000_000;
    (FxBuildHasher.hash_one(content) % TICKS) as u32 * 100
}

fn set_seal(file: &File, content: &[u8]) -> io::Result<()> {
    let seconds = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default().as_secs();
    file.set_modified(
        SystemTime::UNIX_EPOCH + Duration::new(seconds.saturating_sub(1), seal(content)),
    )
}

/// What a file held before it was replaced.
struct Earlier {
    content: Vec<u8>,
    is_edited: bool,
}

/// A place for a file that gradus writes.
pub struct Destination<'a> {
    pub typed: &'a str,
    /// What such a file is called, for a refusal.
    pub kind: &'a str,
    /// Whether a file that starts with this line is of the kind.
    pub is_ours: &'a dyn Fn(&str) -> bool,
}

impl Destination<'_> {
    fn failure(&self, problem: io::Error) -> Diagnostic {
        trouble("write", self.typed, &problem)
    }

    fn read(&self) -> io::Result<Earlier> {
        let (mut file, mut content) = (open(&expanded(self.typed))?, Vec::new());
        file.read_to_end(&mut content)?;
        let stamp = file.metadata()?.modified()?.duration_since(SystemTime::UNIX_EPOCH);
        let is_sealed = stamp.is_ok_and(|stamp| stamp.subsec_nanos() == seal(&content));
        Ok(Earlier { is_edited: !is_sealed && !content.is_empty(), content })
    }

    /// Fails if there is a file of another kind.
    fn earlier(&self) -> Result<Option<Earlier>, Diagnostic> {
        let earlier = match self.read() {
            Err(problem) if problem.kind() == io::ErrorKind::NotFound => return Ok(None),
            read => read.map_err(|problem| self.failure(problem))?,
        };
        match LineReader::new(&earlier.content[..]).next_line() {
            Ok(Some(first)) if !(self.is_ours)(&first) => Err(Diagnostic::new(format!(
                "`{}` exists and is not {}; remove it first, or choose another name",
                shown(self.typed),
                self.kind
            ))),
            _ => Ok(Some(earlier)),
        }
    }

    pub fn check(&self) -> Result<(), Diagnostic> {
        self.earlier().map(drop)
    }
}

/// Copies an edited file to the first free name of `NAME-edited.EXT`, `NAME-edited-2.EXT`, ...
fn keep(path: &Path, content: &[u8]) -> io::Result<PathBuf> {
    let stem = path.file_stem().unwrap_or_default().to_string_lossy();
    let extension = path.extension().map(|end| format!(".{}", end.display())).unwrap_or_default();
    let mut names = (1..).map(|count| match count {
        1 => path.with_file_name(format!("{stem}-edited{extension}")),
        _ => path.with_file_name(format!("{stem}-edited-{count}{extension}")),
    });
    let free = names.find(|name| name.symlink_metadata().is_err()).unwrap_or_default();
    draft(path, content, Access::Usual)?
        .persist_noclobber(&free)
        .map_err(|problem| problem.error)?;
    Ok(free)
}

/// Writes all the files or none. A file that was edited since gradus wrote it is kept under another
/// name, and a note says which.
pub fn write_together(
    files: &[(Destination, String)],
    replier: &mut Replier,
) -> Result<(), Diagnostic> {
    let mut ready = Vec::new();
    for (place, content) in files {
        let (earlier, path) = (place.earlier()?, target(&expanded(place.typed)));
        let draft = draft(&path, content.as_bytes(), Access::Usual)
            .map_err(|problem| place.failure(problem))?;
        // Without its seal the file only counts as edited.
        let _ = set_seal(draft.as_file(), content.as_bytes());
        ready.push((earlier, path, draft));
    }
    for ((place, content), (earlier, path, _)) in files.iter().zip(&ready) {
        if let Some(earlier) =
            earlier.as_ref().filter(|old| old.is_edited && old.content != content.as_bytes())
        {
            let kept = keep(path, &earlier.content).map_err(|problem| place.failure(problem))?;
            replier.note(format!(
                "`{}` was edited since gradus wrote it; that version is kept as `{}`",
                place.typed,
                kept.display()
            ));
        }
    }
    let mut replaced: Vec<(PathBuf, Option<Earlier>)> = Vec::new();
    for ((place, _), (earlier, path, draft)) in files.iter().zip(ready) {
        if let Err(problem) = draft.persist(&path) {
            for (path, earlier) in replaced {
                let _ = match earlier {
                    Some(earlier) => write_atomically(&path, &earlier.content, Access::Usual),
                    None => fs::remove_file(path),
                };
            }
            return Err(place.failure(problem.error));
        }
        replaced.push((path, earlier));
    }
    Ok(())
}

pub fn save(workspace: &Workspace, typed: &str, replier: &mut Replier) -> Result<(), Diagnostic> {
    let is_ours = &|first: &str| saved_format(first) == Some(SavedFormat::Known);
    let place =
        Destination { typed, kind: "a saved workspace that this version can read", is_ours };
    place.check()?;
    write_atomically(&expanded(typed), workspace.state.script()?.as_bytes(), Access::Usual)
        .map_err(|problem| place.failure(problem))?;
    replier.confirm(&format!("saved to {typed}"));
    Ok(())
}
