//! A buffered stream that knows its line number. A line ends at LF, CR or CRLF.

use std::io::{self, BufRead, Read};

use crate::input::{MAX_HEADER, fault::Fault};
use crate::sequence::Taken;

/// Small enough to stay in cache between being read and being packed.
pub(crate) const BUFFER: usize = 128 << 10;
const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// The kernel copies fastest into whole pages.
#[repr(align(4096))]
pub(crate) struct Buffer(pub [u8; BUFFER]);

/// What passing over some bytes does to the place in a text.
#[derive(Clone, Copy, Default)]
pub(crate) struct Passage {
    pub bytes: u64,
    line_ends: u64,
    first: u8,
    last: u8,
    /// Whether the last byte that is not blank ends a line, if there is such a byte.
    ends_line: Option<bool>,
}

impl Passage {
    pub fn new(text: &[u8], Taken { bytes, line_ends }: Taken) -> Self {
        let text = &text[..bytes];
        let (Some(&first), Some(&last)) = (text.first(), text.last()) else {
            return Self::default();
        };
        let ends_line = text.iter().rfind(|&&byte| !is_blank(byte)).map(|&byte| is_line_end(byte));
        Self { bytes: bytes as u64, line_ends, first, last, ends_line }
    }

    pub fn then(self, next: Self) -> Self {
        match (self.bytes, next.bytes) {
            (0, _) => next,
            (_, 0) => self,
            _ => Self {
                bytes: self.bytes + next.bytes,
                line_ends: self.line_ends + next.line_ends
                    - u64::from((self.last, next.first) == (b'\r', b'\n')),
                first: self.first,
                last: next.last,
                ends_line: next.ends_line.or(self.ends_line),
            },
        }
    }
}

pub(crate) fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t')
}

pub(crate) fn is_line_end(byte: u8) -> bool {
    matches!(byte, b'\n' | b'\r')
}

pub(crate) struct Text {
    source: Box<dyn Read + Send>,
    buffer: Box<Buffer>,
    start: usize,
    end: usize,
    at_end: bool,
    passed: Passage,
}

impl Text {
    pub fn new(source: Box<dyn Read + Send>) -> Self {
        let buffer = Box::new(Buffer([0; BUFFER]));
        Self { source, buffer, start: 0, end: 0, at_end: false, passed: Passage::default() }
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

    pub fn buffered(&self) -> &[u8] {
        &self.buffer.0[self.start..self.end]
    }

    /// The next bytes: `wanted` or more of them, unless the text ends first.
    #[inline]
    pub fn peek(&mut self, wanted: usize) -> io::Result<&[u8]> {
        if self.end - self.start < wanted && !self.at_end {
            self.refill(wanted)?;
        }
        Ok(self.buffered())
    }

    fn refill(&mut self, wanted: usize) -> io::Result<()> {
        self.buffer.0.copy_within(self.start..self.end, 0);
        (self.start, self.end) = (0, self.end - self.start);
        while self.end < wanted && !self.at_end {
            match self.source.read(&mut self.buffer.0[self.end..]) {
                Ok(bytes) => (self.end, self.at_end) = (self.end + bytes, bytes == 0),
                Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
                Err(error) => return Err(error),
            }
        }
        Ok(())
    }

    pub fn next_byte(&mut self) -> io::Result<Option<u8>> {
        Ok(self.peek(1)?.first().copied())
    }

    /// Moves past bytes of the buffer.
    pub fn advance(&mut self, taken: Taken) {
        self.passed = self.passed.then(Passage::new(self.buffered(), taken));
        self.start += taken.bytes;
    }

    /// Accounts for bytes that were read from the source by other means while the buffer was empty.
    pub fn account(&mut self, passage: Passage) {
        self.passed = self.passed.then(passage);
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
            match self.next_byte()? {
                Some(b' ' | b'\t' | b'\n' | b'\r') => self.skip_byte(),
                Some(b';' | b'#') => {
                    on_comment(self.line());
                    self.read_line(&mut Vec::new())?;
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

    /// Reads the rest of a header, comment or title line, and stops at its end.
    pub fn read_line(&mut self, line: &mut Vec<u8>) -> Result<(), Fault> {
        let number = self.line();
        line.clear();
        self.for_line(|piece| {
            line.extend_from_slice(piece);
            if memchr::memchr(0, piece).is_some() {
                Err(Fault::on_line(number, "a NUL byte: the file is damaged or is not text"))
            } else if line.len() > MAX_HEADER {
                Err(Fault::on_line(number, "a header or comment is over the limit of 1 MiB"))
            } else {
                Ok(())
            }
        })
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
    }
}
