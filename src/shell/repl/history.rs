//! History across runs, in rustyline's format. Each line is appended as it is typed, so two REPLs
//! keep each other's. The file is never rewritten in place, so a failed write loses only one line.

use std::fs::{self, File, OpenOptions};
use std::io::{self, ErrorKind, Read, Write};
use std::path::{Path, PathBuf};

use super::editing::LineEditor;
use crate::shell::session::{Access, write_atomically};

pub const MOST_LINES: usize = 10_000;
/// The file is trimmed once it has this many more.
const SLACK: usize = 1000;
/// A longer line is generated rather than typed, and would slow every start.
const LONGEST_LINE: usize = 1 << 16;
/// A file that starts with this line has its backslashes and line ends escaped.
const HEADER: &[u8] = b"#V2\n";

pub struct History {
    path: Option<PathBuf>,
    /// About how many lines the file has.
    lines: usize,
    /// The file has failed once, has been warned about, and is left alone.
    is_broken: bool,
}

fn unescaped(line: &str) -> String {
    line.split("\\\\").map(|part| part.replace("\\n", "\n")).collect::<Vec<_>>().join("\\")
}

fn entries(content: &[u8]) -> Vec<&[u8]> {
    content
        .strip_prefix(HEADER)
        .unwrap_or(content)
        .split(|&byte| byte == b'\n')
        .filter(|line| !line.is_empty())
        .collect()
}

/// Opens the file for this REPL alone. Another may have replaced it while this one waited.
fn locked(path: &Path) -> io::Result<File> {
    loop {
        let mut options = OpenOptions::new();
        #[cfg(unix)]
        std::os::unix::fs::OpenOptionsExt::mode(&mut options, 0o600);
        let file = options.read(true).append(true).create(true).open(path)?;
        if file.lock().is_err() || file.metadata()?.len() == fs::metadata(path)?.len() {
            return Ok(file);
        }
    }
}

impl History {
    pub fn new() -> History {
        let usual = || {
            Some(dirs::state_dir().or_else(dirs::data_local_dir)?.join("gradus").join("history"))
        };
        let chosen = std::env::var_os("GRADUS_HISTORY").filter(|path| !path.is_empty());
        History { path: chosen.map(PathBuf::from).or_else(usual), lines: 0, is_broken: false }
    }

    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref()
    }

    fn warning(&mut self, trouble: &dyn std::fmt::Display) -> Option<String> {
        self.is_broken = true;
        Some(format!("history is not being saved to {}: {trouble}", self.path.as_ref()?.display()))
    }

    /// Gives a warning if the file cannot be used. A line that is not text is passed over.
    pub fn load(&mut self, editor: &mut LineEditor) -> Option<String> {
        let path = self.path.clone()?;
        if path.exists() && !path.is_file() {
            self.is_broken = true;
            return path.is_dir().then(|| self.warning(&"it is a folder")).flatten();
        }
        let content = match fs::read(&path) {
            Err(trouble) if trouble.kind() == ErrorKind::NotFound => {
                return fs::create_dir_all(path.parent()?)
                    .err()
                    .and_then(|trouble| self.warning(&trouble));
            }
            Err(trouble) => return self.warning(&trouble),
            Ok(content) => content,
        };
        let lines = entries(&content);
        self.lines = lines.len();
        for line in lines[lines.len().saturating_sub(MOST_LINES)..]
            .iter()
            .filter_map(|line| str::from_utf8(line).ok())
        {
            let line = line.trim_end_matches('\r');
            let _ = editor.add_history_entry(if content.starts_with(HEADER) {
                unescaped(line)
            } else {
                line.to_owned()
            });
        }
        None
    }

    fn append(&mut self, path: &Path, line: &str) -> io::Result<()> {
        use io::Seek;
        let (mut file, mut start, mut end) = (locked(path)?, Vec::new(), [b'\n']);
        (&file).take(HEADER.len() as u64).read_to_end(&mut start)?;
        if !start.is_empty() {
            file.seek(io::SeekFrom::End(-1))?;
            file.read_exact(&mut end)?;
        }
        let is_escaped = start.is_empty() || start == HEADER;
        // A write that failed may have left half a line.
        let opening: &[u8] = if start.is_empty() {
            HEADER
        } else if end == [b'\n'] {
            b""
        } else {
            b"\n"
        };
        let entry = if is_escaped { line.replace('\\', "\\\\") } else { line.to_owned() };
        file.write_all(&[opening, entry.as_bytes(), b"\n"].concat())?;
        self.lines += 1;
        if self.lines > MOST_LINES + SLACK {
            // Windows lets only the handle that holds the lock read the file.
            let mut content = Vec::new();
            file.rewind()?;
            file.read_to_end(&mut content)?;
            let lines = entries(&content);
            let kept = lines[lines.len().saturating_sub(MOST_LINES)..].join(&b'\n');
            self.lines = MOST_LINES;
            // If there is no room for a trimmed copy, the long file still has everything.
            let _ = write_atomically(
                path,
                &[if is_escaped { HEADER } else { b"" }, &kept, b"\n"].concat(),
                Access::Private,
            );
        }
        Ok(())
    }

    pub fn add(&mut self, editor: &mut LineEditor, line: &str) -> Option<String> {
        let is_kept = !line.trim().is_empty()
            && line.len() <= LONGEST_LINE
            && !line.contains(|c: char| c.is_control() && c != '\t');
        if !is_kept || !editor.add_history_entry(line).unwrap_or(false) || self.is_broken {
            return None;
        }
        self.append(&self.path.clone()?, line).err().and_then(|trouble| self.warning(&trouble))
    }
}
