//! Single keys: walking through steps, and pausing in a lesson.

use std::io::{self, Write};

use crossterm::terminal::{Clear, ClearType};
use crossterm::{cursor, execute, queue};

use super::terminal::{Key, RawMode, next_key};
use crate::language::notation::Role;
use crate::output::render::{Frame, Text};
use crate::shell::console::Console;

/// Waits for a key, and says whether to go on.
pub fn pause(console: &mut Console) -> io::Result<bool> {
    console.flush()?;
    let _raw = RawMode::enter(false)?;
    write!(io::stdout(), "{}", console.styled(&Text::of(Role::Faint, "[space] go on  [q] quit")))?;
    io::stdout().flush()?;
    let key = std::iter::repeat_with(next_key)
        .find(|key| !matches!(key, Ok(Key::Other | Key::Back | Key::Detail)));
    execute!(io::stdout(), cursor::MoveToColumn(0), Clear(ClearType::CurrentLine))?;
    write!(io::stdout(), "\r\n")?;
    Ok(key.transpose()? != Some(Key::Quit))
}

/// Shows frames one key at a time, and leaves those that were seen in the scrollback.
pub fn step_through(frames: &[Frame], console: &mut Console) -> io::Result<()> {
    console.flush()?;
    let Some(last) = frames.len().checked_sub(1) else { return Ok(()) };
    let (mut place, mut is_open) = (0, false);
    let raw = RawMode::enter(true)?;
    loop {
        draw(&frames[..=place], last, is_open, console)?;
        match next_key()? {
            Key::Next if place < last => place += 1,
            Key::Back => place = place.saturating_sub(1),
            Key::Detail => is_open = !is_open,
            Key::End if place < last => place = last,
            Key::Next | Key::End | Key::Quit => break,
            Key::Other => {}
        }
    }
    drop(raw);
    frames[..=place].iter().try_for_each(|frame| console.print(&frame.text))
}

fn draw(shown: &[Frame], last: usize, is_open: bool, console: &Console) -> io::Result<()> {
    let (columns, rows) = console.view().screen.unwrap_or((80, 24));
    let place = shown.len() - 1;
    let next = if place == last { "finish" } else { "next" };
    let keys = format!("  [space] {next}  [b] back  [d] detail  [e] end  [q] quit");
    let status = Text::of(Role::Heading, &format!("{place}/{last}")).then(Role::Faint, &keys);
    let detail = Some(&shown[place].detail).filter(|detail| is_open && !detail.plain.is_empty());
    let recent =
        shown.iter().skip(shown.len().saturating_sub(rows)).map(|frame| frame.text.clone());
    let whole = Text::lines(
        recent.chain(detail.cloned()).chain([Text::default()]).chain(status.wrapped(columns, 2)),
    );
    let styled = console.styled(&whole);
    let lines: Vec<&str> = styled.lines().collect();
    let mut out = io::stdout().lock();
    queue!(out, cursor::MoveTo(0, 0), Clear(ClearType::All))?;
    write!(out, "{}", lines[lines.len().saturating_sub(rows)..].join("\r\n"))?;
    out.flush()
}
