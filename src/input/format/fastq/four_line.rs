//! The fast path for FASTQ records that have four lines and nothing to warn about.
//!
//! Most records have LF line ends and a bare `+`. In those, the packer finds the end of the
//! sequence, which gives the position of everything else, so no byte is searched twice. Needletail
//! parses the rest, such as the SRA's records, which repeat the name, and those saved on Windows.

use needletail::parser::{FastqReader, FastxReader};

use crate::input::names::{ascii_name_and_next_lines, first_word, is_clean_name};
use crate::sequence::{Batch, ConsumedText, PackedBases, Packer};

/// Adds records from the start of `bytes`, until one is unusual or incomplete.
pub(super) fn read(bytes: &[u8], packer: Packer, batch: &mut Batch) -> ConsumedText {
    let before = batch.len();
    let mut rest = bytes;
    batch.push_records(|out| {
        let (name, after) = pack_simple_record(rest, packer, out)?;
        rest = after;
        Some(name)
    });
    // Usually all that is left is one record that the end of the buffer has cut. So needletail is
    // started only if at least four whole lines remain.
    if memchr::memchr_iter(b'\n', rest).nth(3).is_some() {
        rest = &rest[read_with_needletail(rest, packer, batch)..];
        batch.discard_open();
    }
    ConsumedText { bytes: bytes.len() - rest.len(), line_ends: 4 * (batch.len() - before) as u64 }
}

/// Packs one record with LF line ends and a bare `+`. Returns its name and what follows it.
#[inline(always)]
fn pack_simple_record<'a>(
    bytes: &'a [u8],
    packer: Packer,
    out: &mut PackedBases,
) -> Option<(&'a [u8], &'a [u8])> {
    let (name, sequence) = ascii_name_and_next_lines(bytes.strip_prefix(b"@")?)?;
    let len = packer.pack_bases(sequence, out);
    let (quality, rest) = sequence[len..].strip_prefix(b"\n+\n")?.split_at_checked(len)?;
    Some((name, rest.strip_prefix(b"\n").filter(|_| is_graphic(quality))?))
}

/// Adds records from the start of `bytes`, and returns how many bytes they took. Needletail accepts
/// more than the line-by-line reader does, so each record is checked again here.
fn read_with_needletail(bytes: &[u8], packer: Packer, batch: &mut Batch) -> usize {
    let mut reader = FastqReader::with_capacity(bytes, 32 << 10);
    let mut taken = 0;
    while let Some(Ok(record)) = reader.next() {
        let header = record.id();
        let sequence = record.raw_seq();
        let whole = record.all();
        let word = first_word(header);
        let Ok(name) = str::from_utf8(word) else { break };
        let is_valid_repeat =
            |text| is_one_line(text) && (first_word(text).is_empty() || first_word(text) == word);
        let is_ordinary = bytes.get(taken + whole.len()) == Some(&b'\n')
            && ((!word.is_empty() && is_graphic(word)) || is_clean_name(name))
            && is_one_line(header)
            && text_after_plus(whole, header, sequence).is_some_and(is_valid_repeat)
            && is_graphic(record.qual().unwrap_or_default())
            // The packer is given the rest of the buffer, and not just `sequence`. It is faster
            // when it may load bytes beyond the last base.
            && after_line(&bytes[taken..], 1 + header.len())
                .is_some_and(|line| packer.pack_bases(line, &mut batch.packed) == sequence.len());
        if !is_ordinary {
            break;
        }
        batch.close(name);
        taken += whole.len() + 1;
    }
    taken
}

/// Whether every byte is from `!` to `~`. So that the loop can be vectorised, it keeps the maximum
/// of `byte - b'!'` in each of 16 lanes, and compares those with the limit only at the end.
#[inline(always)]
fn is_graphic(text: &[u8]) -> bool {
    let Some(last) = text.last_chunk::<16>() else { return text.iter().all(u8::is_ascii_graphic) };
    let mut highest = last.map(|byte| byte.wrapping_sub(b'!'));
    for block in text.as_chunks::<16>().0 {
        for (highest, byte) in highest.iter_mut().zip(block) {
            *highest = byte.wrapping_sub(b'!').max(*highest);
        }
    }
    highest.iter().fold(true, |all, &highest| all & (highest <= b'~' - b'!'))
}

/// Whether `text` has neither a CR nor a NUL. Needletail allows both inside a line, but our
/// line-by-line reader ends the line at a CR and refuses a NUL.
fn is_one_line(text: &[u8]) -> bool {
    text.is_empty() || memchr::memchr2(b'\r', 0, text).is_none()
}

/// What follows the first line of `text`, which has `len` bytes before its LF or CRLF.
fn after_line(text: &[u8], len: usize) -> Option<&[u8]> {
    text.get(len + 1 + usize::from(*text.get(len)? == b'\r')..)
}

/// The rest of the `+` line of a four-line record, which needletail does not look at.
fn text_after_plus<'a>(record: &'a [u8], header: &[u8], sequence: &[u8]) -> Option<&'a [u8]> {
    let rest = after_line(after_line(record, 1 + header.len())?, sequence.len())?;
    let line = rest.get(1..memchr::memchr(b'\n', rest)?)?;
    Some(line.strip_suffix(b"\r").unwrap_or(line))
}
