//! A buffered reader that knows its line number. A line ends at LF, CR or CRLF.

mod bytes;
mod lines;
mod position;

use std::{
    io::{self, BufRead, Read},
    ops::Range,
};

use crate::sequence::ConsumedText;
pub(crate) use bytes::{count_leading, is_line_end, is_space_or_tab};
pub(crate) use position::PositionDelta;

/// How many bytes are read at a time. It is small enough that the bytes stay in the processor's
/// cache between being read and being packed.
pub(crate) const BUFFER_SIZE: usize = 128 << 10;
const PAGE_SIZE: usize = 4096;

/// Grows `buffer` to hold the `len` bytes of a file from `offset` on, and returns the range of
/// `buffer` to read them into. The range gives each byte the same offset within a memory page as it
/// has within a page of the file, because the kernel then copies several times faster.
pub(crate) fn page_aligned_range(buffer: &mut Vec<u8>, offset: u64, len: usize) -> Range<usize> {
    buffer.resize(buffer.len().max(PAGE_SIZE + len), 0);
    let start = (offset as usize).wrapping_sub(buffer.as_ptr().addr()) % PAGE_SIZE;
    start..start + len
}

/// A source that fills buffers of its own and hands them over, which saves copying the text.
pub(crate) trait BufferSource: Send {
    /// Exchanges `buffer` for one that holds the next text, and returns where that text is. The
    /// range is empty at the end.
    fn next_buffer(&mut self, buffer: &mut Vec<u8>) -> io::Result<Range<usize>>;

    /// Lets other threads fill buffers before they are asked for.
    fn work_ahead(&mut self);
}

#[derive(Default)]
pub(crate) struct TextReader {
    source: Source,
    buffer: Vec<u8>,
    /// The unread bytes are `buffer[start..end]`.
    start: usize,
    end: usize,
    /// The offset and line number that the bytes consumed so far have reached.
    position: PositionDelta,
}

#[derive(Default)]
enum Source {
    Reader(Box<dyn Read + Send>),
    Buffers(Box<dyn BufferSource>),
    #[default]
    Ended,
}

impl TextReader {
    pub fn new(source: Box<dyn Read + Send>) -> Self {
        Self { source: Source::Reader(source), ..Self::default() }
    }

    pub fn from_buffers(source: impl BufferSource + 'static) -> Self {
        Self { source: Source::Buffers(Box::new(source)), ..Self::default() }
    }

    /// Lets other threads decompress ahead. The input must be a regular file, since a pipe could
    /// keep those threads waiting.
    pub fn decompress_ahead(&mut self) {
        if let Source::Buffers(source) = &mut self.source {
            source.work_ahead();
        }
    }

    /// The line of the next byte, counted from 1.
    pub fn line(&self) -> u64 {
        self.position.line_ends + 1
    }

    /// The number of bytes before the next one.
    pub fn offset(&self) -> u64 {
        self.position.bytes
    }

    /// The offset of the first byte that is not yet in the buffer.
    pub fn buffer_end_offset(&self) -> u64 {
        self.offset() + self.buffered().len() as u64
    }

    /// Whether the current line has only spaces and tabs, or nothing, before the next byte.
    pub fn at_line_start(&self) -> bool {
        self.position.ends_line.unwrap_or(true)
    }

    pub fn after_white_space(&self) -> bool {
        is_space_or_tab(self.position.last_byte) || self.at_line_start()
    }

    /// The unread bytes that are in the buffer.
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
                Source::Reader(source) => {
                    let unread = self.end - self.start;
                    let size = BUFFER_SIZE.max(wanted);
                    let range = page_aligned_range(&mut self.buffer, self.position.bytes, size);
                    if self.start != range.start {
                        self.buffer.copy_within(self.start..self.end, range.start);
                    }
                    self.start = range.start;
                    self.end = range.start + unread;
                    let added = match source.read(&mut self.buffer[self.end..range.end]) {
                        Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                        result => result?,
                    };
                    self.end += added;
                    added
                }
                Source::Buffers(source) if self.start == self.end => {
                    let text = source.next_buffer(&mut self.buffer)?;
                    self.start = text.start;
                    self.end = text.end;
                    text.len()
                }
                Source::Buffers(source) => {
                    let mut next = Vec::new();
                    let text = source.next_buffer(&mut next)?;
                    self.extend(&next[text.clone()]);
                    text.len()
                }
            };
            if added == 0 {
                self.source = Source::Ended;
            }
        }
        Ok(())
    }

    /// Adds the source's next bytes to the buffer, when the caller has read them in some other way.
    pub fn extend(&mut self, bytes: &[u8]) {
        self.buffer.copy_within(self.start..self.end, 0);
        let unread = self.end - self.start;
        self.start = 0;
        self.end = unread + bytes.len();
        self.buffer.resize(self.buffer.len().max(self.end), 0);
        self.buffer[unread..self.end].copy_from_slice(bytes);
    }

    /// The next byte, which stays unread.
    #[inline]
    pub fn next_byte(&mut self) -> io::Result<Option<u8>> {
        Ok(self.peek(1)?.first().copied())
    }

    /// Moves past bytes of the buffer.
    #[inline]
    pub fn advance(&mut self, taken: ConsumedText) {
        self.position = self.position.followed_by(PositionDelta::new(self.buffered(), taken));
        self.start += taken.bytes;
    }

    /// Moves the offset and line number past bytes that were read without going through the buffer.
    pub fn advance_position(&mut self, delta: PositionDelta) {
        self.position = self.position.followed_by(delta);
    }
}

impl Read for TextReader {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let bytes = self.fill_buf()?.read(out)?;
        self.consume(bytes);
        Ok(bytes)
    }
}

/// Decoders of binary data read through this. Consuming bytes here advances the offset, but does
/// not count lines.
impl BufRead for TextReader {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.peek(1)
    }

    fn consume(&mut self, bytes: usize) {
        self.start += bytes;
        self.position.bytes += bytes as u64;
    }
}
