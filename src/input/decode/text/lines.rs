//! Moves through a text by lines, and past the parts that hold no sequence.

use std::io;

use super::{
    TextReader,
    bytes::{count_leading, count_line_ends, is_line_end, is_space_or_tab},
    position::PositionDelta,
};
use crate::input::{BYTE_ORDER_MARK, InputError, MAX_HEADER_BYTES, NUL_IN_TEXT};
use crate::sequence::ConsumedText;

/// The longest header or comment, in bytes. Such lines are not held in memory, so the only purpose
/// of this limit is to stop at an input whose line never ends.
const MAX_FREE_TEXT_BYTES: usize = 1 << 30;

impl TextReader {
    /// Moves past the bytes that pass `test`, and returns the byte after them.
    #[inline]
    pub fn skip_while(&mut self, test: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        loop {
            match self.next_byte()? {
                Some(byte) if test(byte) => {}
                other => return Ok(other),
            }
            let bytes = match *self.buffered() {
                // The usual case is a single line end, which is not worth a vector loop.
                [_, next, ..] if !test(next) => 1,
                _ => count_leading(self.buffered(), &test),
            };
            self.advance(ConsumedText {
                bytes,
                line_ends: count_line_ends(&self.buffered()[..bytes]),
            });
        }
    }

    /// Moves past blanks and line ends, and returns the byte after them.
    pub fn skip_white_space(&mut self) -> io::Result<Option<u8>> {
        self.skip_while(|byte| is_space_or_tab(byte) | is_line_end(byte))
    }

    /// Moves past the next byte, which must be in the buffer.
    pub fn skip_byte(&mut self) {
        self.advance(ConsumedText { bytes: 1, line_ends: is_line_end(self.buffered()[0]).into() });
    }

    /// Moves past a byte-order mark if one is next, and returns whether one was.
    pub fn skip_byte_order_mark(&mut self) -> io::Result<bool> {
        let found = self.next_byte()? == Some(0xef) && self.peek(3)?.starts_with(BYTE_ORDER_MARK);
        if found {
            // The mark is counted as three spaces, so that `at_line_start` stays true and a `>`
            // after the mark still starts a header.
            let taken = ConsumedText { bytes: BYTE_ORDER_MARK.len(), line_ends: 0 };
            self.start += taken.bytes;
            self.advance_position(PositionDelta::new(b"   ", taken));
        }
        Ok(found)
    }

    /// Moves past blank lines, byte-order marks and comments, and returns the byte after them.
    /// `on_comment` gets the line number of each comment.
    pub fn skip_blanks_and_comments(
        &mut self,
        mut on_comment: impl FnMut(u64),
    ) -> Result<Option<u8>, InputError> {
        loop {
            match self.skip_white_space()? {
                Some(b';' | b'#') => {
                    on_comment(self.line());
                    self.skip_line()?;
                }
                _ if self.skip_byte_order_mark()? => {}
                other => return Ok(other),
            }
        }
    }

    /// Gives `take` the rest of the line, in as many pieces as the buffer needs, and stops before
    /// the line end.
    pub fn for_each_piece_of_line(
        &mut self,
        mut take: impl FnMut(&[u8]) -> Result<(), InputError>,
    ) -> Result<(), InputError> {
        loop {
            let bytes = self.peek(1)?;
            let end = memchr::memchr2(b'\n', b'\r', bytes);
            let len = end.unwrap_or(bytes.len());
            take(&bytes[..len])?;
            self.advance(ConsumedText { bytes: len, line_ends: 0 });
            if end.is_some() || len == 0 {
                return Ok(());
            }
        }
    }

    /// As `for_each_piece_of_line`, for a header, title or comment. These may hold any byte except
    /// NUL.
    fn for_free_text(
        &mut self,
        mut take: impl FnMut(&[u8]) -> Result<(), &'static str>,
    ) -> Result<(), InputError> {
        let line = self.line();
        let mut line_len = 0;
        loop {
            let bytes = self.peek(1)?;
            let end = memchr::memchr3(b'\n', b'\r', 0, bytes);
            let len = end.unwrap_or(bytes.len());
            line_len += len;
            match bytes.get(len) {
                Some(0) => Err(NUL_IN_TEXT),
                _ if line_len > MAX_FREE_TEXT_BYTES => {
                    Err("a header or comment is over the limit of 1 GiB")
                }
                _ => take(&bytes[..len]),
            }
            .map_err(|cause| InputError::on_line(line, cause))?;
            self.advance(ConsumedText { bytes: len, line_ends: 0 });
            if end.is_some() || len == 0 {
                return Ok(());
            }
        }
    }

    /// Skips the rest of a comment, and stops before the line end.
    pub fn skip_line(&mut self) -> Result<(), InputError> {
        self.for_free_text(|_| Ok(()))
    }

    /// Reads the rest of a title line, and stops before the line end.
    pub fn read_line(&mut self, line: &mut Vec<u8>) -> Result<(), InputError> {
        line.clear();
        self.for_free_text(|piece| {
            line.extend_from_slice(piece);
            if line.len() > MAX_HEADER_BYTES {
                Err("a line is over the limit of 1 MiB")
            } else {
                Ok(())
            }
        })
    }

    /// Reads the first word after the `>`, `@` or `+` that is next. The rest of the line is skipped
    /// and not stored, because the tags of a long read can take megabytes.
    pub fn read_name(&mut self, name: &mut Vec<u8>) -> Result<(), InputError> {
        name.clear();
        self.skip_byte();
        let mut is_complete = false;
        self.for_free_text(|piece| {
            if !is_complete {
                let piece = if name.is_empty() { piece.trim_ascii_start() } else { piece };
                let end = piece.iter().position(u8::is_ascii_whitespace);
                name.extend_from_slice(&piece[..end.unwrap_or(piece.len())]);
                is_complete = end.is_some();
            }
            if name.len() > MAX_HEADER_BYTES {
                Err("a name is over the limit of 1 MiB")
            } else {
                Ok(())
            }
        })
    }
}
