//! What the formats made of lines and columns share.

use std::{borrow::Cow, io};

use crate::input::{
    decode::text::{Text, is_line_end},
    fault::{Fault, describe},
    printable,
};
use crate::sequence::Taken;

/// Moves past line ends and byte-order marks, and returns the first byte of the next line that is
/// not empty.
#[inline]
pub(crate) fn next_line(text: &mut Text) -> io::Result<Option<u8>> {
    loop {
        let first = text.skip_while(is_line_end)?;
        if !text.skip_byte_order_mark()? {
            return Ok(first);
        }
    }
}

/// Gives `take` the text up to the next tab or line end in pieces, and stops there.
pub(crate) fn for_column(
    text: &mut Text,
    mut take: impl FnMut(&[u8]) -> Result<(), Fault>,
) -> Result<(), Fault> {
    loop {
        let buffered = text.peek(1)?;
        let end = memchr::memchr3(b'\t', b'\n', b'\r', buffered);
        let bytes = end.unwrap_or(buffered.len());
        take(&buffered[..bytes])?;
        text.advance(Taken { bytes, line_ends: 0 });
        if end.is_some() || bytes == 0 {
            return Ok(());
        }
    }
}

/// Reads the rest of the line, however long, and keeps its first `most` bytes.
pub(crate) fn read_start(text: &mut Text, start: &mut Vec<u8>, most: usize) -> Result<(), Fault> {
    let line = text.line();
    start.clear();
    text.for_line(|piece| {
        start.extend_from_slice(&piece[..piece.len().min(most - start.len())]);
        check_text(piece, line)
    })
}

pub(crate) fn check_text(piece: &[u8], line: u64) -> Result<(), Fault> {
    match memchr::memchr(0, piece) {
        None => Ok(()),
        Some(_) => Err(Fault::on_line(line, "a NUL byte: the file is damaged or is not text")),
    }
}

/// A byte that is not a base, in a format to which the advice about FASTA headers does not apply.
pub(crate) fn not_a_base(line: u64, byte: u8) -> Fault {
    match byte {
        b'>' | b'@' | b'0'..=b'9' => {
            let found = describe(byte);
            Fault::on_line(
                line,
                format!("{found} in a sequence is not a base: the file is damaged"),
            )
        }
        _ => Fault::not_a_base(line, byte),
    }
}

/// The lines of `head` that are not blank, trimmed.
pub(crate) fn split(head: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let lines = head.split(|&byte| is_line_end(byte));
    let lines = lines.map(|line| line.strip_prefix(b"\xef\xbb\xbf").unwrap_or(line).trim_ascii());
    lines.filter(|line| !line.is_empty())
}

pub(crate) fn columns(line: &[u8]) -> Vec<&[u8]> {
    line.split(|&byte| byte == b'\t').collect()
}

pub(crate) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// The value of `digits`, or the greatest value if it is more than that.
#[inline]
pub(crate) fn number(digits: &[u8]) -> Option<u64> {
    let value = digits.iter().try_fold(0u64, |value, digit| {
        let digit = digit.is_ascii_digit().then(|| u64::from(digit - b'0'))?;
        Some(value.saturating_mul(10).saturating_add(digit))
    });
    value.filter(|_| !digits.is_empty())
}

pub(crate) fn is_number(word: &[u8]) -> bool {
    number(word).is_some()
}

/// Whether the second and third of `columns` are numbers, as in BED.
pub(crate) fn has_positions<'a>(columns: impl Iterator<Item = &'a [u8]>) -> bool {
    columns.skip(1).take(2).filter(|column| is_number(column)).count() == 2
}

/// `bytes` as the name of a record would be written.
#[inline]
pub(crate) fn spell(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) if bytes.iter().all(|byte| (b' '..=b'~').contains(byte)) => text.into(),
        Ok(text) => printable(text),
        Err(_) => {
            let (text, _) = encoding_rs::WINDOWS_1252.decode_without_bom_handling(bytes);
            printable(&text).into_owned().into()
        }
    }
}
