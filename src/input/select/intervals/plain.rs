//! Reads a line of BED as programs write it, in one pass and where it lies in the buffer.

use std::ops::Range;

use crate::input::MAX_RECORD;
use crate::sequence::Coordinate;

pub(super) struct Line<'a> {
    pub chrom: &'a str,
    pub range: Range<Coordinate>,
    pub name: &'a str,
}

/// Takes the first line off `bytes` if it is whole and valid, with single tabs, printable names
/// and a line feed. The general reader gives such a line the same meaning.
#[inline]
pub(super) fn take_line<'a>(bytes: &mut &'a [u8]) -> Option<Line<'a>> {
    let mut rest = *bytes;
    let chrom = word(&mut rest).filter(|chrom| !chrom.is_empty() && !chrom.starts_with('#'))?;
    let range = position(&mut rest)?..position(&mut rest)?;
    let mut name = "";
    if let [b'\t', after @ ..] = rest {
        rest = after;
        name = word(&mut rest)?;
        if rest.starts_with(b"\t") {
            rest = &rest[memchr::memchr3(b'\n', b'\r', 0, rest)?..];
        }
    }
    let ([b'\n', after @ ..] | [b'\r', b'\n', after @ ..]) = rest else { return None };
    (range.start <= range.end && range.end <= MAX_RECORD).then(|| {
        *bytes = after;
        Line { chrom, range, name }
    })
}

#[inline]
fn word<'a>(rest: &mut &'a [u8]) -> Option<&'a str> {
    let len = rest.iter().position(|&byte| !byte.is_ascii_graphic() || byte == b'"')?;
    str::from_utf8(rest.split_off(..len)?).ok()
}

/// A tab, then up to 13 digits.
#[inline]
fn position(rest: &mut &[u8]) -> Option<Coordinate> {
    let digits = rest.strip_prefix(b"\t")?;
    let (mut value, mut len) = (0, 0);
    while let Some(digit @ b'0'..=b'9') = digits.get(len).filter(|_| len < 13) {
        (value, len) = (10 * value + u64::from(digit - b'0'), len + 1);
    }
    *rest = &digits[len..];
    (len > 0).then_some(value)
}
