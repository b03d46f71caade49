//! The terminal's modes, which are put back however the program ends, and its single keys.

use std::io;
use std::sync::atomic::{AtomicBool, Ordering};

use crossterm::terminal::{self, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use rustix::event::{PollFd, PollFlags, Timespec, poll};

use crate::shell::screens::Key;

static HAS_OWN_SCREEN: AtomicBool = AtomicBool::new(false);

/// Raw mode, which ends when this is dropped.
pub struct RawMode;

impl RawMode {
    pub fn enter(has_own_screen: bool) -> io::Result<RawMode> {
        let mode = RawMode;
        terminal::enable_raw_mode()?;
        if has_own_screen {
            HAS_OWN_SCREEN.store(true, Ordering::SeqCst);
            execute!(io::stdout(), EnterAlternateScreen, cursor::Hide)?;
        }
        Ok(mode)
    }
}

impl Drop for RawMode {
    fn drop(&mut self) {
        if HAS_OWN_SCREEN.swap(false, Ordering::SeqCst) {
            let _ = execute!(io::stdout(), cursor::Show, LeaveAlternateScreen);
        }
        let _ = terminal::disable_raw_mode();
    }
}

/// Reads one key and not a byte more, so that what is typed after it reaches the prompt.
/// Another size of window than the one given counts as a key.
#[cfg(unix)]
pub fn next_key(size: Option<(u16, u16)>) -> io::Result<Key> {
    /// An escape with nothing after it for this long is the Escape key.
    const PATIENCE_MS: i64 = 50;
    let (input, mut bytes) = (io::stdin(), Vec::new());
    while !has_input_within(PATIENCE_MS) {
        if terminal::size().ok() != size {
            return Ok(Key::Other);
        }
    }
    loop {
        let mut byte = [0];
        match rustix::io::read(&input, &mut byte) {
            Err(rustix::io::Errno::INTR) => return Ok(Key::Other),
            Ok(0) => return Err(io::ErrorKind::BrokenPipe.into()),
            other => other?,
        };
        bytes.extend(byte);
        let goes_on =
            matches!(bytes[..], [0x1b] | [0x1b, b'[' | b'O'] | [0x1b, b'[', .., b' '..=b'?']);
        if !goes_on || !has_input_within(PATIENCE_MS) {
            return Ok(Key::of(&bytes));
        }
    }
}

#[cfg(unix)]
fn has_input_within(milliseconds: i64) -> bool {
    let patience = Timespec { tv_sec: 0, tv_nsec: milliseconds * 1_000_000 };
    poll(&mut [PollFd::new(&io::stdin(), PollFlags::IN)], Some(&patience))
        .is_ok_and(|ready| ready > 0)
}

#[cfg(not(unix))]
fn has_input_within(milliseconds: u64) -> bool {
    crossterm::event::poll(std::time::Duration::from_millis(milliseconds)).unwrap_or(false)
}

/// Waits until a line has been typed or the flag is set.
pub fn is_interrupted_before_input(cancel: &AtomicBool) -> bool {
    while cfg!(unix) && !cancel.load(Ordering::Relaxed) && !has_input_within(50) {}
    cancel.load(Ordering::Relaxed)
}

pub fn has_key_waiting() -> bool {
    has_input_within(0)
}

#[cfg(not(unix))]
pub fn next_key(_size: Option<(u16, u16)>) -> io::Result<Key> {
    use crossterm::event::{self, Event, KeyCode, KeyModifiers};
    let Event::Key(key) = event::read()? else { return Ok(Key::Other) };
    Ok(match key.code {
        _ if key.is_release() => Key::Other,
        KeyCode::Char('c' | 'd') if key.modifiers.contains(KeyModifiers::CONTROL) => Key::Quit,
        KeyCode::Char(letter) => Key::of(letter.to_string().as_bytes()),
        KeyCode::Esc => Key::Quit,
        KeyCode::Enter => Key::Enter,
        KeyCode::Tab => Key::Tab,
        KeyCode::Backspace => Key::Backspace,
        KeyCode::Up => Key::Up,
        KeyCode::Down => Key::Down,
        KeyCode::Left => Key::Left,
        KeyCode::Right => Key::Right,
        KeyCode::PageUp => Key::PageUp,
        KeyCode::PageDown => Key::PageDown,
        KeyCode::End => Key::End,
        _ => Key::Other,
    })
}

/// Has a signal that ends the program put the terminal back first.
#[cfg(unix)]
pub fn restore_on_signals() -> io::Result<()> {
    use rustix::termios::{OptionalActions, tcgetattr, tcsetattr};
    use signal_hook::consts::{SIGHUP, SIGQUIT, SIGTERM};
    let modes = tcgetattr(io::stdin())?;
    // Under `nohup` a hang-up is ignored, and should stay so.
    let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
    let ignored = status
        .lines()
        .find_map(|line| u64::from_str_radix(line.strip_prefix("SigIgn:")?.trim(), 16).ok());
    let is_wanted =
        |&signal: &i32| ignored.map_or(signal != SIGHUP, |mask| mask >> (signal - 1) & 1 == 0);
    let mut signals = signal_hook::iterator::Signals::new(
        [SIGTERM, SIGQUIT, SIGHUP].into_iter().filter(is_wanted),
    )?;
    let watch = move || {
        if let Some(signal) = signals.forever().next() {
            let screen =
                if HAS_OWN_SCREEN.load(Ordering::SeqCst) { "\x1b[?25h\x1b[?1049l" } else { "" };
            let _ = rustix::io::write(io::stdout(), format!("{screen}\x1b[?2004l").as_bytes());
            let _ = tcsetattr(io::stdin(), OptionalActions::Now, &modes);
            let _ = signal_hook::low_level::emulate_default_handler(signal);
        }
    };
    std::thread::Builder::new().stack_size(1 << 16).spawn(watch).map(drop)
}

#[cfg(not(unix))]
pub fn restore_on_signals() -> io::Result<()> {
    Ok(())
}
