//! Single keys: running a screen, and pausing in a lesson.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::{Duration, Instant};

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

/// Lets a screen work until it has finished, a key comes, the window changes or the time is up. Says
/// whether it had work.
fn work_until_key(screen: &mut dyn Screen, most: Duration) -> bool {
    let Some(interrupt) = screen.unfinished_work() else { return false };
    let (start, size, is_done) =
        (Instant::now(), crossterm::terminal::size().ok(), AtomicBool::new(false));
    std::thread::scope(|scope| {
        let watch = || {
            while !is_done.load(Ordering::Relaxed) {
                if has_key_waiting()
                    || start.elapsed() > most
                    || crossterm::terminal::size().ok() != size
                {
                    return interrupt.store(true, Ordering::Relaxed);
                }
                std::thread::park_timeout(Duration::from_millis(3));
            }
        };
        // Without a watcher the work still ends at its budget.
        let watcher = std::thread::Builder::new().spawn_scoped(scope, watch);
        screen.work();
        is_done.store(true, Ordering::Relaxed);
        watcher.iter().for_each(|own| own.thread().unpark());
    });
    interrupt.store(false, Ordering::Relaxed);
    true
}

/// Fills the window with a screen until it is left.
pub fn run(screen: &mut dyn Screen, console: &mut Console) -> io::Result<()> {
    console.flush()?;
    let raw = RawMode::enter(true)?;
    loop {
        let size = crossterm::terminal::size().ok();
        // A key that is held down must not leave a queue of frames.
        if !has_key_waiting() {
            // Most work is done before the eye could see a frame without it.
            work_until_key(screen, Duration::from_millis(15));
            draw(&screen.frame(console.view()), console)?;
            if work_until_key(screen, Duration::MAX) && !has_key_waiting() {
                draw(&screen.frame(console.view()), console)?;
            }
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
