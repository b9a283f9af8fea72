//! Takes an input out of its compression and its text encoding.

use std::io::{self, Read};

use super::{
    decode::{compression, encoding, text::Text},
    fault::Fault,
};

/// How far to read on in a compressed file, after a fault in its text, for a failed checksum.
const CHECKSUM_SEARCH: u64 = 256 << 20;

pub(crate) struct Unwrapped {
    pub text: Text,
    compressed: bool,
    decoded: bool,
}

impl Unwrapped {
    /// The bytes as they are.
    pub fn raw(bytes: Box<dyn Read + Send>) -> Self {
        Self { text: Text::new(bytes), compressed: false, decoded: false }
    }

    pub fn new(bytes: Box<dyn Read + Send>) -> Result<Self, Fault> {
        let (text, compressed) = compression::decompress(Text::new(bytes))?;
        let (text, decoded) = encoding::decode(with_mark(text)?)?;
        Ok(Self { text, compressed, decoded })
    }

    /// Whether the text is the input's very bytes.
    pub fn is_plain(&self) -> bool {
        !self.compressed && !self.decoded
    }

    /// Damaged compressed data can decode to nonsense well before its checksum is reached.
    pub fn root_cause(&mut self, fault: Fault) -> Fault {
        if !self.compressed || fault.is_io {
            return fault;
        }
        io::copy(&mut (&mut self.text).take(CHECKSUM_SEARCH), &mut io::sink())
            .map_or_else(Fault::from, |_| fault)
    }
}

/// Gives UTF-16 the byte-order mark that it lacks. Each of our formats starts with ASCII.
fn with_mark(mut text: Text) -> io::Result<Text> {
    let Some(&start) = text.peek(8)?.first_chunk::<8>() else { return Ok(text) };
    let (pairs, _) = start.as_chunks();
    let is_ascii = |order: fn([u8; 2]) -> u16| {
        pairs.iter().all(|&pair| matches!(order(pair), 0x09 | 0x0a | 0x0d | 0x20..0x7f))
    };
    let mark: &[u8] = match (is_ascii(u16::from_le_bytes), is_ascii(u16::from_be_bytes)) {
        (true, _) => b"\xff\xfe",
        (_, true) => b"\xfe\xff",
        _ => return Ok(text),
    };
    Ok(Text::new(Box::new(mark.chain(text))))
}
