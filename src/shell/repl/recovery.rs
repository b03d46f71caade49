//! Definitions are saved after every change, so that leaving or being killed loses none. Each run
//! has a file of its own, so neither a second REPL nor a fresh start overwrites another's.

use std::fs;
use std::io;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use crate::shell::session::{Access, write_atomically};
use crate::shell::workspace::State;

const KEPT_RUNS: usize = 20;

pub struct Recovery {
    folder: Option<PathBuf>,
    file: Option<PathBuf>,
    saved: State,
}

impl Recovery {
    /// The files go in a folder beside the history file.
    pub fn new(history: Option<&Path>) -> Recovery {
        let is_ordinary = |path: &&Path| !path.exists() || path.is_file();
        let folder =
            history.filter(is_ordinary).map(|history| history.with_added_extension("workspaces"));
        Recovery { folder, file: None, saved: State::default() }
    }

    /// The numbered files of earlier runs, oldest first.
    fn earlier(&self) -> Vec<(u64, PathBuf)> {
        let entries = self.folder.iter().flat_map(fs::read_dir).flatten().flatten();
        let numbered = |path: PathBuf| {
            Some((path.file_name()?.to_str()?.strip_suffix(".gradus")?.parse().ok()?, path))
        };
        let mut files: Vec<_> = entries.filter_map(|entry| numbered(entry.path())).collect();
        files.sort_by_key(|(number, path)| {
            (
                fs::metadata(path)
                    .and_then(|facts| facts.modified())
                    .unwrap_or(SystemTime::UNIX_EPOCH),
                *number,
            )
        });
        files
    }

    /// The line that brings back the definitions of the last run that had any.
    pub fn offer(&self) -> Option<String> {
        let (_, path) = self.earlier().pop()?;
        // No shell on Windows expands `~\`.
        let in_home = dirs::home_dir()
            .filter(|_| cfg!(unix))
            .and_then(|home| Some(Path::new("~").join(path.strip_prefix(home).ok()?)));
        let path = in_home.unwrap_or(path).display().to_string();
        let quote = if path.contains('"') { '\'' } else { '"' };
        Some(format!(":load {quote}{path}{quote}"))
    }

    /// Saves the state if it has changed. Gives a warning the first time that fails.
    pub fn keep(&mut self, state: &State) -> Option<String> {
        if state.has_same_content(&self.saved) || (state.is_empty() && self.file.is_none()) {
            return None;
        }
        self.saved = state.clone();
        let folder = self.folder.clone()?;
        let trouble = self.write(&folder, state).err()?;
        self.folder = None;
        Some(format!("definitions are not being kept for next time ({trouble}); use :save"))
    }

    fn write(&mut self, folder: &Path, state: &State) -> io::Result<()> {
        let script = state.script().map_err(|problem| io::Error::other(problem.message))?;
        let file = match self.file.take() {
            Some(file) if state.is_empty() => return fs::remove_file(file),
            Some(file) => file,
            None => self.claim(folder)?,
        };
        write_atomically(self.file.insert(file), script.as_bytes(), Access::Private)
    }

    /// Creates this run's file, and drops the oldest ones.
    fn claim(&self, folder: &Path) -> io::Result<PathBuf> {
        let mut builder = fs::DirBuilder::new();
        #[cfg(unix)]
        std::os::unix::fs::DirBuilderExt::mode(&mut builder, 0o700);
        builder.recursive(true).create(folder)?;
        let earlier = self.earlier();
        for (_, old) in earlier.iter().rev().skip(KEPT_RUNS - 1) {
            fs::remove_file(old)?;
        }
        let mut number = earlier.iter().map(|&(number, _)| number).max().unwrap_or(0);
        loop {
            number = number.wrapping_add(1);
            let path = folder.join(format!("{number}.gradus"));
            match fs::File::create_new(&path) {
                Err(trouble) if trouble.kind() == io::ErrorKind::AlreadyExists => {}
                created => return created.map(|_| path),
            }
        }
    }
}
