//! A buffered stream that knows its line number. A line ends at LF, CR or CRLF.

mod lines;
mod passage;

use std::{
    io::{self, BufRead, Read},
    ops::Range,
};

use super::compression::Decoded;
use crate::sequence::Taken;
pub(crate) use passage::Passage;

/// Small enough to stay in cache between being read and being packed.
pub(crate) const BUFFER: usize = 128 << 10;
const PAGE: usize = 4096;

/// Makes `buffer` fit for the `len` bytes of a file from `offset` on, and says where they go. The
/// kernel copies several times faster when a byte keeps its place in a page.
pub(crate) fn place_for(buffer: &mut Vec<u8>, offset: u64, len: usize) -> Range<usize> {
    buffer.resize(buffer.len().max(PAGE + len), 0);
    let start = (offset as usize).wrapping_sub(buffer.as_ptr().addr()) % PAGE;
    start..start + len
}

#[inline]
pub(crate) fn is_blank(byte: u8) -> bool {
    (byte == b' ') | (byte == b'\t')
}

#[inline]
pub(crate) fn is_line_end(byte: u8) -> bool {
    (byte == b'\n') | (byte == b'\r')
}

/// How many bytes at the start of `bytes` pass `test`. A test with no branch runs on vectors.
#[inline(always)]
pub(crate) fn leading(bytes: &[u8], test: impl Fn(u8) -> bool) -> usize {
    let (blocks, _) = bytes.as_chunks::<32>();
    let passes = |block: &&[u8; 32]| block.iter().fold(true, |all, &byte| all & test(byte));
    let whole = 32 * blocks.iter().take_while(passes).count();
    whole + bytes[whole..].iter().take_while(|&&byte| test(byte)).count()
}

#[derive(Default)]
pub(crate) struct Text {
    source: Source,
    buffer: Vec<u8>,
    start: usize,
    end: usize,
    passed: Passage,
}

#[derive(Default)]
enum Source {
    Bytes(Box<dyn Read + Send>),
    /// Hands over whole buffers, which saves a copy.
    Decoded(Box<Decoded>),
    #[default]
    Ended,
}

impl Text {
    pub fn new(source: Box<dyn Read + Send>) -> Self {
        Self { source: Source::Bytes(source), ..Self::default() }
    }

    pub(super) fn decoded(source: Decoded) -> Self {
        Self { source: Source::Decoded(Box::new(source)), ..Self::default() }
    }

    /// Lets other workers decompress ahead. Only for a regular file, which never keeps one waiting.
    pub fn decode_ahead(&mut self) {
        if let Source::Decoded(decoded) = &mut self.source {
            decoded.call_helpers();
        }
    }

    pub fn line(&self) -> u64 {
        self.passed.line_ends + 1
    }

    /// The number of bytes before the next one.
    pub fn offset(&self) -> u64 {
        self.passed.bytes
    }

    /// Whether the line so far is blank.
    pub fn at_line_start(&self) -> bool {
        self.passed.ends_line.unwrap_or(true)
    }

    pub fn after_white_space(&self) -> bool {
        is_blank(self.passed.last) || self.at_line_start()
    }

    #[inline]
    pub fn buffered(&self) -> &[u8] {
        &self.buffer[self.start..self.end]
    }

    /// The next bytes: `wanted` or more of them, unless the text ends first.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> io::Result<&[u8]> {
        if self.end - self.start < wanted {
            self.refill(wanted)?;
        }
        Ok(self.buffered())
    }

    fn refill(&mut self, wanted: usize) -> io::Result<()> {
        while self.end - self.start < wanted {
            let added = match &mut self.source {
                Source::Ended => break,
                Source::Bytes(source) => {
                    let (held, size) = (self.end - self.start, BUFFER.max(wanted));
                    let place = place_for(&mut self.buffer, self.passed.bytes, size);
                    if self.start != place.start {
                        self.buffer.copy_within(self.start..self.end, place.start);
                    }
                    (self.start, self.end) = (place.start, place.start + held);
                    let added = match source.read(&mut self.buffer[self.end..place.end]) {
                        Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                        result => result?,
                    };
                    self.end += added;
                    added
                }
                Source::Decoded(source) if self.start == self.end => {
                    let added = source.next(&mut self.buffer)?;
                    (self.start, self.end) = (0, added);
                    added
                }
                Source::Decoded(source) => {
                    let mut piece = Vec::new();
                    let added = source.next(&mut piece)?;
                    self.extend(&piece[..added]);
                    added
                }
            };
            if added == 0 {
                self.source = Source::Ended;
            }
        }
        Ok(())
    }

    /// Adds to the buffer the source's next bytes, which were read by other means.
    pub fn extend(&mut self, bytes: &[u8]) {
        self.buffer.copy_within(self.start..self.end, 0);
        let held = self.end - self.start;
        (self.start, self.end) = (0, held + bytes.len());
        self.buffer.resize(self.buffer.len().max(self.end), 0);
        self.buffer[held..self.end].copy_from_slice(bytes);
    }

    #[inline]
    pub fn next_byte(&mut self) -> io::Result<Option<u8>> {
        Ok(self.peek(1)?.first().copied())
    }

    /// Moves past bytes of the buffer.
    #[inline]
    pub fn advance(&mut self, taken: Taken) {
        self.passed = self.passed.then(Passage::new(self.buffered(), taken));
        self.start += taken.bytes;
    }

    /// Accounts for bytes that were read from the source by other means while the buffer was empty.
    pub fn account(&mut self, passage: Passage) {
        self.passed = self.passed.then(passage);
    }
}

impl Read for Text {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let bytes = self.fill_buf()?.read(out)?;
        self.consume(bytes);
        Ok(bytes)
    }
}

/// For decoders, which have no use for line numbers.
impl BufRead for Text {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, bytes: usize) {
        self.start += bytes;
        self.passed.bytes += bytes as u64;
    }
}
