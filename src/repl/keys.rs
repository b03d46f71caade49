//! Single keys: walking through steps, and pausing in a lesson.

use std::io::{self, Write};
use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, LazyLock};
use std::time::Duration;

use crossterm::event::{self, Event, KeyCode, KeyEventKind, KeyModifiers};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, queue};
use signal_hook::consts::TERM_SIGNALS;

use crate::console::Console;
use crate::notation::Role;
use crate::render::{Frame, Text};

/// While the terminal is raw, a signal to end is held until it has been restored.
struct Signals {
    ends_at_once: Arc<AtomicBool>,
    held: Arc<AtomicUsize>,
}

static SIGNALS: LazyLock<Signals> = LazyLock::new(|| {
    let signals = Signals { ends_at_once: Arc::new(true.into()), held: Arc::default() };
    for &signal in TERM_SIGNALS.iter().filter(|&&signal| signal != signal_hook::consts::SIGINT) {
        let _ =
            signal_hook::flag::register_conditional_default(signal, signals.ends_at_once.clone());
        let _ = signal_hook::flag::register_usize(signal, signals.held.clone(), signal as usize);
    }
    signals
});

/// Raw mode, which ends when this is dropped, however that comes about.
struct RawMode {
    has_own_screen: bool,
}

impl RawMode {
    fn enter(has_own_screen: bool) -> io::Result<RawMode> {
        SIGNALS.ends_at_once.store(false, Ordering::SeqCst);
        let mode = RawMode { has_own_screen };
        terminal::enable_raw_mode()?;
        if has_own_screen {
            execute!(io::stdout(), EnterAlternateScreen, cursor::Hide)?;
        }
        Ok(mode)
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        if self.has_own_screen {
            let _ = execute!(io::stdout(), cursor::Show, LeaveAlternateScreen);
        }
        let _ = terminal::disable_raw_mode();
        SIGNALS.ends_at_once.store(true, Ordering::SeqCst);
        if let signal @ 1.. = SIGNALS.held.load(Ordering::SeqCst) {
            let _ = signal_hook::low_level::emulate_default_handler(signal as i32);
        }
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Key {
    Next,
    Back,
    Detail,
    End,
    Quit,
    Other,
}

fn next_key() -> io::Result<Key> {
    while !event::poll(Duration::from_millis(100))? {
        if SIGNALS.held.load(Ordering::SeqCst) != 0 {
            return Ok(Key::Quit);
        }
    }
    let Event::Key(key) = event::read()? else { return Ok(Key::Other) };
    Ok(match key.code {
        _ if key.kind == KeyEventKind::Release => Key::Other,
        KeyCode::Char('c' | 'd') if key.modifiers.contains(KeyModifiers::CONTROL) => Key::Quit,
        KeyCode::Char('q') | KeyCode::Esc => Key::Quit,
        // A projector's clicker sends Page Down and Page Up.
        KeyCode::Char(' ' | 'n' | 'j')
        | KeyCode::Enter
        | KeyCode::Right
        | KeyCode::Down
        | KeyCode::PageDown => Key::Next,
        KeyCode::Char('b' | 'p' | 'k')
        | KeyCode::Backspace
        | KeyCode::Left
        | KeyCode::Up
        | KeyCode::PageUp => Key::Back,
        KeyCode::Char('d') | KeyCode::Tab => Key::Detail,
        KeyCode::Char('e') | KeyCode::End => Key::End,
        _ => Key::Other,
    })
}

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
    let (mut place, mut is_open) = (1.min(last), false);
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
