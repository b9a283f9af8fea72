//! Reads a table one line at a time, and stops an input that goes on without any data.

use std::io::BufRead;

use crate::input::{BYTE_ORDER_MARK, InputError, Line, MAX_LINE_BYTES, NUL_IN_TEXT, TextReader};

/// Limits on a run of lines with no data, such as blank lines and comments, so that an endless
/// input is stopped. They are high because a spreadsheet can save a million empty rows.
const MAX_IDLE_LINES: u64 = 10_000_000;
const MAX_IDLE_BYTES: usize = 1 << 30;

/// A line ends at LF, CR or CRLF.
pub(super) struct LineReader<'a> {
    text: &'a mut TextReader,
    lines_read: u64,
    /// How many bytes of the latest line, including its line end, are still in the buffer of
    /// `text`.
    unconsumed: usize,
    /// A copy of the latest line, if it spanned more than one buffer. Otherwise this is empty.
    joined: Vec<u8>,
    follows_carriage_return: bool,
    /// How many lines and bytes have been read since the latest line of data.
    lines_without_data: u64,
    bytes_without_data: usize,
}

impl<'a> LineReader<'a> {
    pub fn new(text: &'a mut TextReader) -> Self {
        Self {
            text,
            lines_read: 0,
            unconsumed: 0,
            joined: Vec::new(),
            follows_carriage_return: false,
            lines_without_data: 0,
            bytes_without_data: 0,
        }
    }

    /// The next line that is not blank.
    #[inline]
    pub fn next_line(&mut self) -> Result<Option<Line<'_>>, InputError> {
        while self.advance()? {
            self.lines_without_data += 1;
            self.bytes_without_data += self.unconsumed + self.joined.len();
            if self.lines_without_data > MAX_IDLE_LINES || self.bytes_without_data > MAX_IDLE_BYTES
            {
                return Err(InputError::on_line(
                    self.lines_read,
                    "the file is over the limit of 10,000,000 lines or 1 GiB in a row with no data",
                ));
            }
            if !self.current().trim_ascii_start().is_empty() {
                return Ok(Some(Line { number: self.lines_read, bytes: self.current() }));
            }
        }
        Ok(None)
    }

    /// Records that the latest line held data, as against a comment or empty cells.
    pub fn found_data(&mut self) {
        self.lines_without_data = 0;
        self.bytes_without_data = 0;
    }

    /// Lets a fast path parse lines straight from the buffer. `take` gets the buffered text from
    /// the start of the next line, and that line's number. It must either move the slice past one
    /// whole line of data that ends in a line feed and return `true`, or leave the slice alone and
    /// return `false`. It is called until it returns `false`.
    #[inline]
    pub fn take_buffered_lines(
        &mut self,
        mut take: impl FnMut(&mut &[u8], u64) -> Result<bool, InputError>,
    ) -> Result<(), InputError> {
        self.finish_line()?;
        let first = self.lines_read;
        let mut rest = self.text.buffered();
        while take(&mut rest, self.lines_read + 1)? {
            self.lines_read += 1;
        }
        self.unconsumed = self.text.buffered().len() - rest.len();
        if self.lines_read > first {
            self.found_data();
        }
        Ok(())
    }

    /// Reads on, through lines of any length, and returns the number of the first that has `tabs`
    /// tabs. Here only a line feed ends a line.
    pub fn find_line_with_tabs(mut self, tabs: usize) -> Result<Option<u64>, InputError> {
        self.finish_line()?;
        let mut line = self.lines_read + 1;
        let mut tabs_in_line = 0;
        loop {
            let buffered = self.text.peek(1)?;
            if buffered.is_empty() {
                return Ok(None);
            }
            for index in memchr::memchr2_iter(b'\t', b'\n', buffered) {
                let is_tab = buffered[index] == b'\t';
                tabs_in_line = if is_tab { tabs_in_line + 1 } else { 0 };
                line += u64::from(!is_tab);
                if tabs_in_line == tabs {
                    return Ok(Some(line));
                }
            }
            let len = buffered.len();
            self.text.consume(len);
        }
    }

    /// The latest line, without its line end or any byte-order marks at its start. Files that were
    /// joined with `cat` can have such a mark on any line.
    #[inline]
    fn current(&self) -> &[u8] {
        let mut line = match self.joined.is_empty() {
            true => &self.text.buffered()[..self.unconsumed.saturating_sub(1)],
            false => &self.joined[..],
        };
        while let Some(rest) = line.strip_prefix(BYTE_ORDER_MARK) {
            line = rest;
        }
        line
    }

    /// Moves past the latest line and all of its line end.
    #[inline]
    fn finish_line(&mut self) -> Result<(), InputError> {
        self.text.consume(std::mem::take(&mut self.unconsumed));
        self.joined.clear();
        if std::mem::take(&mut self.follows_carriage_return)
            && self.text.next_byte()? == Some(b'\n')
        {
            self.text.consume(1);
        }
        Ok(())
    }

    /// Finds the next line, and says whether there is one.
    #[inline]
    fn advance(&mut self) -> Result<bool, InputError> {
        self.finish_line()?;
        self.lines_read += 1;
        loop {
            let buffered = self.text.peek(1)?;
            if buffered.is_empty() {
                return Ok(!self.joined.is_empty());
            }
            let end = memchr::memchr3(b'\n', b'\r', 0, buffered);
            let len = end.unwrap_or(buffered.len());
            let error = |cause| Err(InputError::on_line(self.lines_read, cause));
            if self.joined.len() + len > MAX_LINE_BYTES {
                return error("the line is over the limit of 1 MiB");
            }
            if end.is_none() || !self.joined.is_empty() {
                self.joined.extend_from_slice(&buffered[..len]);
            }
            match buffered.get(len) {
                None => self.text.consume(len),
                Some(0) => return error(NUL_IN_TEXT),
                Some(&line_end) => {
                    self.follows_carriage_return = line_end == b'\r';
                    self.unconsumed = len + 1;
                    return Ok(true);
                }
            }
        }
    }
}
