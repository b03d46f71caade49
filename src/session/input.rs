//! Lines from files and pipes as people save them: UTF-8 or UTF-16, with or without a byte-order
//! mark, ending in LF, CRLF or CR. Bytes that are not text become U+FFFD, which fails their line.

use std::io::{self, BufRead, BufReader, Read};

use crate::expr::limits;

#[derive(Clone, Copy)]
enum Encoding {
    Utf8,
    Utf16(fn([u8; 2]) -> u16),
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

    fn sniff(&mut self) -> io::Result<Encoding> {
        Ok(match self.source.fill_buf()? {
            [0xff] | [0xff, 0xfe, ..] | [1..0x80, 0, 1..=0xff, 0, ..] => {
                Encoding::Utf16(u16::from_le_bytes)
            }
            [0xfe, 0xff, ..] | [0, 1..0x80, 0, 1..=0xff, ..] => Encoding::Utf16(u16::from_be_bytes),
            _ => Encoding::Utf8,
        })
    }

    pub fn next_line(&mut self) -> io::Result<Option<String>> {
        let encoding = match self.encoding {
            Some(encoding) => encoding,
            None => self.sniff()?,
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
