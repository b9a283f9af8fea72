//! Moves through a text by lines, and past what carries no sequence.

use std::io;

use super::{Passage, Text, is_blank, is_line_end, leading};
use crate::input::{MAX_HEADER, fault::Fault};
use crate::sequence::Taken;

const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";
/// The longest line that is skipped and not held. It stops only an input that has no end.
const MAX_SKIPPED: usize = 1 << 30;

/// The line ends in `bytes`, counted in pieces whose sums fit a byte, and so a vector's lane.
fn line_ends(bytes: &[u8]) -> u64 {
    let Some((&first, rest)) = bytes.split_first() else { return 0 };
    let ends = |(&before, &byte)| u8::from((byte == b'\r') | (byte == b'\n') & (before != b'\r'));
    let pieces = bytes.chunks(192).zip(rest.chunks(192));
    let sums =
        pieces.map(|(before, piece)| before.iter().zip(piece).map(ends).fold(0, u8::wrapping_add));
    u64::from(is_line_end(first)) + sums.map(u64::from).sum::<u64>()
}

impl Text {
    /// Moves past the bytes that pass `test`, and returns the byte after them.
    #[inline]
    pub fn skip_while(&mut self, test: impl Fn(u8) -> bool) -> io::Result<Option<u8>> {
        loop {
            match self.next_byte()? {
                Some(byte) if test(byte) => {}
                other => return Ok(other),
            }
            let bytes = match *self.buffered() {
                // Most often there is one line end to pass.
                [_, next, ..] if !test(next) => 1,
                _ => leading(self.buffered(), &test),
            };
            self.advance(Taken { bytes, line_ends: line_ends(&self.buffered()[..bytes]) });
        }
    }

    /// Moves past blanks and line ends, and returns the byte after them.
    pub fn skip_white_space(&mut self) -> io::Result<Option<u8>> {
        self.skip_while(|byte| is_blank(byte) | is_line_end(byte))
    }

    /// Moves past the next byte.
    pub fn skip_byte(&mut self) {
        self.advance(Taken { bytes: 1, line_ends: is_line_end(self.buffered()[0]).into() });
    }

    /// Moves past a byte-order mark, which leaves the line as blank as it was.
    pub fn skip_byte_order_mark(&mut self) -> io::Result<bool> {
        let found = self.next_byte()? == Some(0xef) && self.peek(3)?.starts_with(BYTE_ORDER_MARK);
        if found {
            self.start += BYTE_ORDER_MARK.len();
            self.account(Passage::new(
                b"   ",
                Taken { bytes: BYTE_ORDER_MARK.len(), line_ends: 0 },
            ));
        }
        Ok(found)
    }

    /// Moves past blank lines, byte-order marks and comments, and returns the byte after them.
    /// `on_comment` gets the line of each comment.
    pub fn skip_filler(&mut self, mut on_comment: impl FnMut(u64)) -> Result<Option<u8>, Fault> {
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

    /// Gives `take` the rest of the line in pieces, and stops at its end.
    pub fn for_line(
        &mut self,
        mut take: impl FnMut(&[u8]) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        loop {
            let bytes = self.peek(1)?;
            let end = memchr::memchr2(b'\n', b'\r', bytes);
            let len = end.unwrap_or(bytes.len());
            take(&bytes[..len])?;
            self.advance(Taken { bytes: len, line_ends: 0 });
            if end.is_some() || len == 0 {
                return Ok(());
            }
        }
    }

    /// As `for_line`, for a line that is free text.
    fn for_free_line(
        &mut self,
        mut take: impl FnMut(&[u8]) -> Result<(), &'static str>,
    ) -> Result<(), Fault> {
        let (line, mut passed) = (self.line(), 0);
        loop {
            let bytes = self.peek(1)?;
            let end = memchr::memchr3(b'\n', b'\r', 0, bytes);
            let len = end.unwrap_or(bytes.len());
            passed += len;
            match bytes.get(len) {
                Some(0) => Err("a NUL byte: the file is damaged or is not text"),
                _ if passed > MAX_SKIPPED => Err("a header or comment is over the limit of 1 GiB"),
                _ => take(&bytes[..len]),
            }
            .map_err(|cause| Fault::on_line(line, cause))?;
            self.advance(Taken { bytes: len, line_ends: 0 });
            if end.is_some() || len == 0 {
                return Ok(());
            }
        }
    }

    /// Passes over the rest of a comment, and stops at its end.
    pub fn skip_line(&mut self) -> Result<(), Fault> {
        self.for_free_line(|_| Ok(()))
    }

    /// Reads the rest of a title line, and stops at its end.
    pub fn read_line(&mut self, line: &mut Vec<u8>) -> Result<(), Fault> {
        line.clear();
        self.for_free_line(|piece| {
            line.extend_from_slice(piece);
            if line.len() > MAX_HEADER { Err("a line is over the limit of 1 MiB") } else { Ok(()) }
        })
    }

    /// Reads the first word after the `>`, `@` or `+` that is next, and passes over the rest of
    /// its line, where a long read has its tags.
    pub fn read_name(&mut self, name: &mut Vec<u8>) -> Result<(), Fault> {
        name.clear();
        self.skip_byte();
        let mut is_complete = false;
        self.for_free_line(|piece| {
            if !is_complete {
                let piece = if name.is_empty() { piece.trim_ascii_start() } else { piece };
                let end = piece.iter().position(u8::is_ascii_whitespace);
                name.extend_from_slice(&piece[..end.unwrap_or(piece.len())]);
                is_complete = end.is_some();
            }
            if name.len() > MAX_HEADER { Err("a name is over the limit of 1 MiB") } else { Ok(()) }
        })
    }
}
