//! Turns the encodings that Windows programs write, UTF-16 and Windows-1252, into UTF-8.

use std::{borrow::Cow, io::Read};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::input::{InputError, TextReader};

/// The byte-order mark of UTF-8.
pub(crate) const BYTE_ORDER_MARK: &[u8] = b"\xef\xbb\xbf";

/// Decodes `bytes` as UTF-8, or else as Windows-1252. The text is borrowed only if it was UTF-8.
#[inline]
pub(crate) fn decode_text(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => text.into(),
        Err(_) => WINDOWS_1252.decode_without_bom_handling(bytes).0.into_owned().into(),
    }
}

/// The byte order of a text that is UTF-16, or `None` for any other text.
pub(crate) fn detect_utf16(text: &mut TextReader) -> Result<Option<&'static Encoding>, InputError> {
    let head = text.peek(8)?;
    // Each of our text formats starts with ASCII characters. So if there is no byte-order mark, the
    // byte order is the one in which the first four characters are ASCII.
    let starts_with_ascii = |order: fn([u8; 2]) -> u16| {
        let is_ascii = |&pair: &[u8; 2]| matches!(order(pair), 0x09 | 0x0a | 0x0d | 0x20..0x7f);
        head.first_chunk::<8>().is_some_and(|start| start.as_chunks().0.iter().all(is_ascii))
    };
    Ok(match head {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(InputError::new("this is UTF-32 text; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] | [b'>' | b'@', 0, 1..=0x7f, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, b'>' | b'@', 0, 1..=0x7f, ..] => Some(UTF_16BE),
        _ if starts_with_ascii(u16::from_le_bytes) => Some(UTF_16LE),
        _ if starts_with_ascii(u16::from_be_bytes) => Some(UTF_16BE),
        _ => None,
    })
}

pub(crate) fn to_utf8(text: impl Read + Send + 'static, encoding: &'static Encoding) -> TextReader {
    TextReader::new(Box::new(DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(text)))
}
