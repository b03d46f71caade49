//! Standard output and standard error: what they are connected to, and writing replies to them.

use std::io::{self, BufWriter, IsTerminal, Stdout, Write};

use crate::output::render::{Text, View};
use crate::shell::session::{Block, Reply};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, clap::ValueEnum)]
pub enum Colour {
    #[default]
    Auto,
    Always,
    Never,
}

/// Whether the terminal can neither colour nor move its cursor.
pub fn is_dumb() -> bool {
    std::env::var_os("TERM").is_some_and(|term| {
        ["dumb", "emacs", "cons25"].iter().any(|name| term.eq_ignore_ascii_case(name))
    })
}

impl Colour {
    fn applies_to(self, stream: &impl IsTerminal) -> bool {
        let is_refused =
            || is_dumb() || std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        self == Colour::Always || (self == Colour::Auto && stream.is_terminal() && !is_refused())
    }
}

pub struct Console {
    out: BufWriter<Stdout>,
    is_terminal: bool,
    colours_out: bool,
    colours_asides: bool,
    ascii: bool,
}

impl Console {
    pub fn new(colour: Colour, ascii: bool) -> Console {
        #[cfg(windows)]
        let _ = nu_ansi_term::enable_ansi_support();
        Console {
            out: BufWriter::with_capacity(1 << 16, io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            colours_out: colour.applies_to(&io::stdout()),
            colours_asides: colour.applies_to(&io::stderr()),
            ascii,
        }
    }

    /// The view as it is now, since a window can be resized.
    pub fn view(&self) -> View {
        let size = || {
            crossterm::terminal::size()
                .ok()
                .filter(|&(columns, rows)| columns > 0 && rows > 0)
                .unwrap_or((80, 24))
        };
        let screen =
            self.is_terminal.then(size).map(|(columns, rows)| (columns.into(), rows.into()));
        View { screen, ascii: self.ascii, colour: self.colours_out }
    }

    pub fn styled(&self, text: &Text) -> String {
        if self.colours_out { text.painted() } else { text.plain.clone() }
    }

    pub fn print(&mut self, text: &Text) -> io::Result<()> {
        match self.colours_out {
            true => self.out.write_all(text.painted().as_bytes())?,
            false => self.out.write_all(text.plain.as_bytes())?,
        }
        self.out.write_all(b"\n")
    }

    /// Earlier answers go out first, so that the two streams stay in order where they meet.
    pub fn aside(&mut self, text: &Text) -> io::Result<()> {
        self.flush()?;
        let line = if self.colours_asides { text.painted() } else { text.plain.clone() } + "\n";
        // A closed error stream is no reason to stop answering.
        let _ = io::stderr().write_all(line.as_bytes());
        Ok(())
    }

    /// Shows a block that does not wait for keys.
    pub fn show(&mut self, block: &Block) -> io::Result<()> {
        match block {
            Block::Out(text) => self.print(text),
            Block::Aside(text) => self.aside(text),
            Block::Screen | Block::Pause => Ok(()),
        }
    }

    pub fn show_all(&mut self, reply: &Reply) -> io::Result<()> {
        reply.json.iter().try_for_each(|json| writeln!(self.out, "{json}"))?;
        reply.blocks.iter().try_for_each(|block| self.show(block))
    }

    /// A person sees each answer before the next line is worked on. A pipe gets them in bulk.
    pub fn flush_terminal(&mut self) -> io::Result<()> {
        if self.is_terminal { self.flush() } else { Ok(()) }
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.out.flush()
    }
}
