//! Single keys.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Key {
    Letter(char),
    Enter,
    Tab,
    Backspace,
    Up,
    Down,
    Left,
    Right,
    PageUp,
    PageDown,
    End,
    /// `q`, Escape, Ctrl-C or Ctrl-D.
    Quit,
    /// Any other key, or a new size of the window.
    Other,
}

impl Key {
    /// The key that sends these bytes.
    pub fn of(bytes: &[u8]) -> Key {
        match bytes {
            b"q" | b"\x1b" | b"\x03" | b"\x04" => Key::Quit,
            b"\r" | b"\n" => Key::Enter,
            b"\t" => Key::Tab,
            b"\x7f" | b"\x08" => Key::Backspace,
            [0x1b, _, b'A'] => Key::Up,
            [0x1b, _, b'B'] => Key::Down,
            [0x1b, _, b'C'] => Key::Right,
            [0x1b, _, b'D'] => Key::Left,
            b"\x1b[5~" => Key::PageUp,
            b"\x1b[6~" => Key::PageDown,
            [0x1b, _, b'F'] | b"\x1b[4~" | b"\x1b[8~" => Key::End,
            &[letter @ b' '..=b'~'] => Key::Letter(letter.into()),
            _ => Key::Other,
        }
    }

    /// Whether it means "go on". A projector's clicker sends Page Down and Page Up.
    pub fn is_next(self) -> bool {
        matches!(self, Key::Letter(' ' | 'n') | Key::Enter | Key::PageDown)
    }

    pub fn is_back(self) -> bool {
        matches!(self, Key::Letter('b' | 'p') | Key::Backspace | Key::PageUp)
    }
}
