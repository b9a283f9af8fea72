//! Reads a line of BED as programs write it, in one pass and without copying it from the buffer.

use std::ops::Range;

use crate::input::MAX_RECORD_BASES;
use crate::sequence::Coordinate;

/// The most digits that are read for a position. This is enough for any valid position, and too few
/// to overflow a `u64`.
const MAX_DIGITS: usize = 13;

pub(super) struct FastLine<'a> {
    pub record: &'a str,
    pub range: Range<Coordinate>,
    pub name: &'a str,
    /// The columns after the name, each with a tab before it.
    pub others: &'a [u8],
}

/// Takes the first line off `bytes` if it is whole and valid, with single tabs, printable names and
/// a line feed. `Row`, which parses all other lines, would give such a line the same meaning.
#[inline]
pub(super) fn take_line<'a>(bytes: &mut &'a [u8]) -> Option<FastLine<'a>> {
    let mut rest = *bytes;
    let record =
        take_word(&mut rest).filter(|record| !record.is_empty() && !record.starts_with('#'))?;
    let range = take_position(&mut rest)?..take_position(&mut rest)?;
    let mut name = "";
    let mut others: &[u8] = &[];
    if let [b'\t', after @ ..] = rest {
        rest = after;
        name = take_word(&mut rest)?;
        if rest.starts_with(b"\t") {
            others = rest.split_off(..memchr::memchr3(b'\n', b'\r', 0, rest)?)?;
        }
    }
    let ([b'\n', after @ ..] | [b'\r', b'\n', after @ ..]) = rest else { return None };
    (range.start <= range.end && range.end <= MAX_RECORD_BASES).then(|| {
        *bytes = after;
        FastLine { record, range, name, others }
    })
}

/// Takes printable characters other than quotes off `rest`.
#[inline]
fn take_word<'a>(rest: &mut &'a [u8]) -> Option<&'a str> {
    let len = rest.iter().position(|&byte| !byte.is_ascii_graphic() || byte == b'"')?;
    str::from_utf8(rest.split_off(..len)?).ok()
}

/// Takes a tab and a number off `rest`.
#[inline]
fn take_position(rest: &mut &[u8]) -> Option<Coordinate> {
    let digits = rest.strip_prefix(b"\t")?;
    let mut value = 0;
    let mut len = 0;
    while let Some(digit @ b'0'..=b'9') = digits.get(len).filter(|_| len < MAX_DIGITS) {
        value = 10 * value + u64::from(digit - b'0');
        len += 1;
    }
    *rest = &digits[len..];
    (len > 0).then_some(value)
}
