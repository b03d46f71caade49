//! History across runs. Each line is appended as it is typed, so two REPLs keep each other's.

use std::fs;
use std::io::ErrorKind;
use std::path::{Path, PathBuf};

use rustyline::error::ReadlineError;

use super::LineEditor;

pub const MOST_LINES: usize = 10_000;
/// A longer line is generated rather than typed, and would slow every start.
const LONGEST_LINE: usize = 1 << 16;

pub struct History {
    path: Option<PathBuf>,
    /// The file has failed once, has been warned about, and is left alone.
    is_broken: bool,
}

impl History {
    pub fn new() -> History {
        let usual = || {
            Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("gradus").join("history"))
        };
        let chosen = std::env::var_os("GRADUS_HISTORY").filter(|path| !path.is_empty());
        History { path: chosen.map(PathBuf::from).or_else(usual), is_broken: false }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    fn warning(&mut self, trouble: &dyn std::fmt::Display) -> Option<String> {
        self.is_broken = true;
        Some(format!("history is not being saved to {}: {trouble}", self.path.as_ref()?.display()))
    }

    /// Gives a warning if the file cannot be used.
    pub fn load(&mut self, editor: &mut LineEditor) -> Option<String> {
        let path = self.path.clone()?;
        if path.exists() && !path.is_file() {
            self.is_broken = true;
            return path.is_dir().then(|| self.warning(&"it is a folder")).flatten();
        }
        match editor.load_history(&path) {
            Err(ReadlineError::Io(trouble)) if trouble.kind() == ErrorKind::NotFound => {
                fs::create_dir_all(path.parent()?).err().and_then(|trouble| self.warning(&trouble))
            }
            Err(trouble) => self.warning(&trouble),
            Ok(()) => None,
        }
    }

    pub fn add(&mut self, editor: &mut LineEditor, line: &str) -> Option<String> {
        let is_kept = !line.trim().is_empty()
            && line.len() <= LONGEST_LINE
            && !line.contains(|c: char| c.is_control() && c != '\t');
        if !is_kept || !editor.add_history_entry(line).unwrap_or(false) || self.is_broken {
            return None;
        }
        editor.append_history(self.path.as_ref()?).err().and_then(|trouble| self.warning(&trouble))
    }
}
