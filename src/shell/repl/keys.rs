//! Single keys: running a screen, and pausing in a lesson.

use std::io::{self, Write};

use crossterm::style::Print;
use crossterm::terminal::{Clear, ClearType};
use crossterm::{cursor, execute, queue};

use super::terminal::{RawMode, has_key_waiting, next_key};
use crate::language::notation::Role;
use crate::output::render::Text;
use crate::shell::console::Console;
use crate::shell::screens::{Flow, Key, Screen};

/// Waits for a key, and says whether to go on.
pub fn pause(console: &mut Console) -> io::Result<bool> {
    console.flush()?;
    let _raw = RawMode::enter(false)?;
    write!(io::stdout(), "{}", console.styled(&Text::of(Role::Faint, "[space] go on  [q] quit")))?;
    io::stdout().flush()?;
    let key = std::iter::repeat_with(|| next_key(crossterm::terminal::size().ok())).find(|key| {
        !key.as_ref().is_ok_and(|&key| {
            !key.is_next() && !matches!(key, Key::Quit | Key::Right | Key::Down | Key::End)
        })
    });
    execute!(io::stdout(), cursor::MoveToColumn(0), Clear(ClearType::CurrentLine))?;
    write!(io::stdout(), "\r\n")?;
    Ok(key.transpose()? != Some(Key::Quit))
}

/// Fills the window with a screen until it is left.
pub fn run(screen: &mut dyn Screen, console: &mut Console) -> io::Result<()> {
    console.flush()?;
    let raw = RawMode::enter(true)?;
    loop {
        let size = crossterm::terminal::size().ok();
        // A key that is held down must not leave a queue of frames.
        if !has_key_waiting() {
            draw(&screen.frame(console.view()), console)?;
        }
        if screen.press(next_key(size)?, console.view()) == Flow::Leave {
            break;
        }
    }
    drop(raw);
    console.print(&screen.remains(console.view()))
}

/// Writes over the last frame without clearing it first, which would flicker.
fn draw(lines: &[Text], console: &Console) -> io::Result<()> {
    let (width, mut frame) = (console.view().width(), Vec::new());
    for (row, line) in (0..).zip(lines.iter().take(console.view().height())) {
        let line = line.clone().cut(width);
        queue!(frame, cursor::MoveTo(0, row), Print(console.styled(&line)))?;
        if line.width() < width {
            queue!(frame, Clear(ClearType::UntilNewLine))?;
        }
    }
    if lines.len() < console.view().height() {
        queue!(frame, cursor::MoveToNextLine(1), Clear(ClearType::FromCursorDown))?;
    }
    io::stdout().write_all(&frame)?;
    io::stdout().flush()
}
