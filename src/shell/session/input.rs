//! Lines from files and pipes, which may end in LF, CRLF or CR. Bytes that are not text become
//! U+FFFD, which fails their line.

use std::io::{self, BufRead, BufReader, Read};

use crate::kernel::work::limits;

/// Enough to tell that a line is over the limit, without holding all of it.
const KEPT: usize = limits::LINE_BYTES + 1;

pub struct LineReader<R> {
    source: BufReader<R>,
    /// Reads UTF-8, or what a byte-order mark names. It is gone once the source has ended.
    decoder: Option<encoding_rs::Decoder>,
    text: String,
    /// How much of the text has been handed out.
    taken: usize,
    /// The last line ended in CR, so an LF that comes next belongs to it.
    after_return: bool,
}

impl<R: Read> LineReader<R> {
    pub fn new(source: R) -> LineReader<R> {
        LineReader {
            source: BufReader::with_capacity(1 << 16, source),
            decoder: Some(encoding_rs::UTF_8.new_decoder()),
            text: String::new(),
            taken: 0,
            after_return: false,
        }
    }

    fn waiting(&self) -> &str {
        let waiting = &self.text[self.taken..];
        waiting.strip_prefix('\n').filter(|_| self.after_return).unwrap_or(waiting)
    }

    /// Whether the next line is already here, so that reading it cannot wait.
    pub fn has_line_ready(&self) -> bool {
        self.waiting().contains(['\n', '\r'])
    }

    /// Replaces the text by what comes next. Says whether the source was still open.
    fn refill(&mut self) -> io::Result<bool> {
        self.after_return &= self.taken == self.text.len();
        (self.text, self.taken) = (String::new(), 0);
        let Some(decoder) = &mut self.decoder else { return Ok(false) };
        let bytes = self.source.fill_buf()?;
        self.text.reserve(decoder.max_utf8_buffer_length(bytes.len()).unwrap_or_default());
        let (_, read, _) = decoder.decode_to_string(bytes, &mut self.text, bytes.is_empty());
        self.decoder.take_if(|_| bytes.is_empty());
        self.source.consume(read);
        Ok(true)
    }

    pub fn next_line(&mut self) -> io::Result<Option<String>> {
        let mut line = String::new();
        loop {
            let waiting = self.waiting();
            let end = waiting.find(['\n', '\r']);
            if line.len() < KEPT {
                line += &waiting[..end.unwrap_or(waiting.len())];
            }
            if let Some(end) = end {
                (self.taken, self.after_return) =
                    (self.text.len() - waiting.len() + end + 1, waiting[end..].starts_with('\r'));
                break;
            } else if !self.refill()? {
                if line.is_empty() {
                    return Ok(None);
                }
                break;
            }
        }
        // Joining files leaves a mark at the start of any line.
        if line.starts_with('\u{feff}') {
            line.remove(0);
        }
        Ok(Some(line))
    }
}

impl<R: Read> Iterator for LineReader<R> {
    type Item = io::Result<String>;

    fn next(&mut self) -> Option<Self::Item> {
        self.next_line().transpose()
    }
}
