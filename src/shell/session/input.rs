//! Lines from files and pipes as people save them: UTF-8 or UTF-16, with or without a byte-order
//! mark, ending in LF, CRLF or CR. Bytes that are not text become U+FFFD, which fails their line.

use std::io::{self, BufRead, BufReader, Read};

use crate::kernel::work::limits;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
}

impl Encoding {
    /// Without a mark, UTF-16 shows in its high bytes, which for Latin and Greek letters are
    /// control codes that no other text has.
    fn of(start: &[u8]) -> Encoding {
        let units = &start[..start.len().min(256) & !1];
        let controls =
            |side: usize| units.iter().skip(side).step_by(2).filter(|&&byte| byte < b'\t').count();
        let is_high = |side: usize| {
            controls(side) >= 2.max(units.len() / 4) && controls(1 - side) * 4 <= controls(side)
        };
        match start {
            [0xff] | [0xff, 0xfe, ..] | [0x80..=0xff, 3] => Encoding::Utf16(u16::from_le_bytes),
            [0xfe, 0xff, ..] | [3, 0x80..=0xff] => Encoding::Utf16(u16::from_be_bytes),
            _ if is_high(1) => Encoding::Utf16(u16::from_le_bytes),
            _ if is_high(0) => Encoding::Utf16(u16::from_be_bytes),
            _ => Encoding::Utf8,
        }
    }
}

/// A whole file from a spreadsheet, which may also be in Windows-1252.
pub fn decoded(bytes: &[u8]) -> String {
    let encoding = match Encoding::of(bytes) {
        Encoding::Utf16(unit) if unit([1, 0]) == 1 => encoding_rs::UTF_16LE,
        Encoding::Utf16(_) => encoding_rs::UTF_16BE,
        Encoding::Utf8 if str::from_utf8(bytes).is_ok() => encoding_rs::UTF_8,
        Encoding::Utf8 => encoding_rs::WINDOWS_1252,
    };
    encoding.decode(bytes).0.into_owned()
}

pub struct LineReader<R> {
    source: BufReader<R>,
    encoding: Option<Encoding>,
    /// The last line ended in CR, so an LF that comes next belongs to it.
    after_return: bool,
}

/// Enough to tell that a line is over the limit, without holding all of it.
const KEPT: usize = limits::LINE_BYTES + 1;

impl<R: Read> LineReader<R> {
    pub fn new(source: R) -> LineReader<R> {
        LineReader {
            source: BufReader::with_capacity(1 << 16, source),
            encoding: None,
            after_return: false,
        }
    }

    /// Whether the next line is already here, so that reading it cannot wait.
    pub fn has_line_ready(&self) -> bool {
        let waiting = self.source.buffer();
        let waiting = waiting.strip_prefix(b"\n").filter(|_| self.after_return).unwrap_or(waiting);
        matches!(self.encoding, Some(Encoding::Utf8))
            && waiting.iter().any(|&byte| byte == b'\n' || byte == b'\r')
    }

    pub fn next_line(&mut self) -> io::Result<Option<String>> {
        let encoding = match self.encoding {
            Some(encoding) => encoding,
            None => Encoding::of(self.source.fill_buf()?),
        };
        self.encoding = Some(encoding);
        let mut line = match encoding {
            Encoding::Utf8 => self.narrow_line()?,
            Encoding::Utf16(unit) => self.wide_line(unit)?,
        };
        // Joining files leaves a mark at the start of any line.
        if let Some(line) = line.as_mut().filter(|line| line.starts_with('\u{feff}')) {
            line.remove(0);
        }
        Ok(line)
    }

    fn narrow_line(&mut self) -> io::Result<Option<String>> {
        let mut bytes = Vec::new();
        loop {
            let waiting = self.source.fill_buf()?;
            if std::mem::take(&mut self.after_return) && waiting.first() == Some(&b'\n') {
                self.source.consume(1);
                continue;
            }
            let end = waiting.iter().position(|&byte| byte == b'\n' || byte == b'\r');
            let length = end.unwrap_or(waiting.len());
            if waiting.is_empty() && bytes.is_empty() {
                return Ok(None);
            }
            bytes.extend_from_slice(&waiting[..length.min(KEPT - bytes.len())]);
            self.after_return = end.is_some_and(|end| waiting[end] == b'\r');
            let is_done = end.is_some() || waiting.is_empty();
            self.source.consume(length + usize::from(end.is_some()));
            if is_done {
                let lossy = |problem: std::string::FromUtf8Error| {
                    String::from_utf8_lossy(problem.as_bytes()).into_owned()
                };
                return Ok(Some(String::from_utf8(bytes).unwrap_or_else(lossy)));
            }
        }
    }

    fn wide_line(&mut self, unit: fn([u8; 2]) -> u16) -> io::Result<Option<String>> {
        let mut units = Vec::new();
        loop {
            if self.source.fill_buf()?.is_empty() {
                return Ok((!units.is_empty()).then(|| String::from_utf16_lossy(&units)));
            }
            let mut pair = [0; 2];
            let code = self.source.read_exact(&mut pair).map_or(0xfffd, |()| unit(pair));
            match (code, std::mem::replace(&mut self.after_return, code == 13)) {
                (10, true) => {}
                (10 | 13, _) => return Ok(Some(String::from_utf16_lossy(&units))),
                _ if units.len() < KEPT => units.push(code),
                _ => {}
            }
        }
    }
}

impl<R: Read> Iterator for LineReader<R> {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_line().transpose()
    }
}
