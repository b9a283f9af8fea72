//! Turns UTF-16, as PowerShell and Notepad write it, into UTF-8.

use encoding_rs::{UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use crate::input::{decode::text::Text, fault::Fault};

/// The text as single bytes, and whether it had to be decoded.
pub(crate) fn decode(mut text: Text) -> Result<(Text, bool), Fault> {
    let encoding = match text.peek(4)? {
        [0xff, 0xfe, 0, 0, ..] | [0, 0, 0xfe, 0xff, ..] => {
            return Err(Fault::new("this is UTF-32 text; save it as UTF-8"));
        }
        [0xff, 0xfe, ..] | [b'>' | b'@', 0, 1..=0x7f, 0, ..] => UTF_16LE,
        [0xfe, 0xff, ..] | [0, b'>' | b'@', 0, 1..=0x7f, ..] => UTF_16BE,
        _ => return Ok((text, false)),
    };
    let decoder = DecodeReaderBytesBuilder::new().encoding(Some(encoding)).build(text);
    Ok((Text::new(Box::new(decoder)), true))
}
