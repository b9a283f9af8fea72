//! Helpers for the text formats that are made of lines and columns.

use std::{borrow::Cow, io};

use crate::input::{
    BYTE_ORDER_MARK, InputError, NUL_IN_TEXT, TextReader, decode::text::is_line_end, decode_text,
    printable,
};
use crate::sequence::ConsumedText;

/// Moves past line ends and byte-order marks, and returns the first byte of the next line that is
/// not empty.
#[inline]
pub(crate) fn peek_next_line_start(text: &mut TextReader) -> io::Result<Option<u8>> {
    loop {
        let first = text.skip_while(is_line_end)?;
        if !text.skip_byte_order_mark()? {
            return Ok(first);
        }
    }
}

/// Gives `take` the text up to the next tab or line end in pieces, and stops before it.
pub(crate) fn for_column(
    text: &mut TextReader,
    mut take: impl FnMut(&[u8]) -> Result<(), InputError>,
) -> Result<(), InputError> {
    loop {
        let buffered = text.peek(1)?;
        let end = memchr::memchr3(b'\t', b'\n', b'\r', buffered);
        let bytes = end.unwrap_or(buffered.len());
        take(&buffered[..bytes])?;
        text.advance(ConsumedText { bytes, line_ends: 0 });
        if end.is_some() || bytes == 0 {
            return Ok(());
        }
    }
}

/// Reads the rest of the line, however long, and keeps up to `max_len` bytes of its start.
pub(crate) fn read_line_prefix(
    text: &mut TextReader,
    start: &mut Vec<u8>,
    max_len: usize,
) -> Result<(), InputError> {
    let line = text.line();
    start.clear();
    text.for_each_piece_of_line(|piece| {
        start.extend_from_slice(&piece[..piece.len().min(max_len - start.len())]);
        reject_nul(piece, line)
    })
}

/// Fails if `piece` has a NUL byte. `line` is the line number for the error.
pub(crate) fn reject_nul(piece: &[u8], line: u64) -> Result<(), InputError> {
    match memchr::memchr(0, piece) {
        None => Ok(()),
        Some(_) => Err(InputError::on_line(line, NUL_IN_TEXT)),
    }
}

/// The lines of `head` that are not blank, without white space or a byte-order mark around them.
pub(crate) fn non_blank_lines(head: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    let lines = head.split(|&byte| is_line_end(byte));
    let lines = lines.map(|line| line.strip_prefix(BYTE_ORDER_MARK).unwrap_or(line).trim_ascii());
    lines.filter(|line| !line.is_empty())
}

pub(crate) fn columns(line: &[u8]) -> Vec<&[u8]> {
    line.split(|&byte| byte == b'\t').collect()
}

pub(crate) fn words(line: &[u8]) -> impl Iterator<Item = &[u8]> + Clone {
    line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty())
}

/// What a message says to do about a no-break space.
pub(crate) const NO_BREAK_SPACE_REMEDY: &str =
    "it comes with text that is pasted from a web page, so remove it or type an ordinary space";

/// Whether `character` is the no-break space, or another space from outside ASCII.
pub(crate) fn is_no_break_space(character: char) -> bool {
    !character.is_ascii() && character.is_whitespace() && !character.is_control()
}

/// `line` with an ordinary space for each no-break space, or `None` if it has none.
pub(crate) fn with_ordinary_spaces(line: &[u8]) -> Option<Vec<u8>> {
    let text = decode_text(line);
    text.contains(is_no_break_space).then(|| text.replace(is_no_break_space, " ").into_bytes())
}

/// The value of `digits`, or `u64::MAX` if it is larger. Returns `None` unless all are digits.
#[inline]
pub(crate) fn parse_digits(digits: &[u8]) -> Option<u64> {
    let value = digits.iter().try_fold(0u64, |value, digit| {
        let digit = digit.is_ascii_digit().then(|| u64::from(digit - b'0'))?;
        Some(value.saturating_mul(10).saturating_add(digit))
    });
    value.filter(|_| !digits.is_empty())
}

pub(crate) fn is_number(word: &[u8]) -> bool {
    parse_digits(word).is_some()
}

/// Whether the second and third of `columns` are numbers, as in BED.
pub(crate) fn has_positions<'a>(columns: impl Iterator<Item = &'a [u8]>) -> bool {
    columns.skip(1).take(2).filter(|column| is_number(column)).count() == 2
}

/// Decodes a name in the same way as a record's name: as UTF-8, or else as Windows-1252, with
/// control characters written as escapes.
#[inline]
pub(crate) fn decode_name(bytes: &[u8]) -> Cow<'_, str> {
    match decode_text(bytes) {
        text if bytes.iter().fold(true, |all, byte| all & (b' '..=b'~').contains(byte)) => text,
        Cow::Borrowed(text) => printable(text),
        Cow::Owned(text) => printable(&text).into_owned().into(),
    }
}
