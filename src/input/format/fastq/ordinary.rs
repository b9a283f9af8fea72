//! Takes the FASTQ records that need no judgement: four lines each, with nothing to warn about.
//!
//! The commonest have line feeds and a bare `+`. There the packer finds the end of the sequence,
//! which gives the place of all the rest, so no byte is searched twice. Needletail parses the
//! others, such as those of the SRA and of Windows.

use needletail::parser::{FastqReader, FastxReader};

use crate::input::names::{first_word, plain_header};
use crate::sequence::{Batch, Packed, Packer, Taken};

/// Adds to `batch` the ordinary records that `bytes` starts with.
pub(super) fn read(bytes: &[u8], packer: Packer, batch: &mut Batch) -> Taken {
    let (before, mut rest) = (batch.len(), bytes);
    batch.close_many(|out| {
        let name;
        (name, rest) = read_bare(rest, packer, out)?;
        Some(name)
    });
    // What is left is most often one record that the end of the buffer has cut.
    if memchr::memchr_iter(b'\n', rest).nth(3).is_some() {
        rest = &rest[read_four_lines(rest, packer, batch)..];
        batch.discard_open();
    }
    Taken { bytes: bytes.len() - rest.len(), line_ends: 4 * (batch.len() - before) as u64 }
}

/// Packs one record of the commonest kind, and returns its name and what follows it.
#[inline(always)]
fn read_bare<'a>(
    bytes: &'a [u8],
    packer: Packer,
    out: &mut Packed,
) -> Option<(&'a [u8], &'a [u8])> {
    let (name, sequence) = plain_header(bytes.strip_prefix(b"@")?)?;
    let len = packer.pack_bases(sequence, out);
    let (quality, rest) = sequence[len..].strip_prefix(b"\n+\n")?.split_at_checked(len)?;
    Some((name, rest.strip_prefix(b"\n").filter(|_| is_graphic(quality))?))
}

/// Reads the ordinary records that `bytes` starts with, and returns their length.
fn read_four_lines(bytes: &[u8], packer: Packer, batch: &mut Batch) -> usize {
    let (mut reader, mut taken) = (FastqReader::with_capacity(bytes, 32 << 10), 0);
    while let Some(Ok(record)) = reader.next() {
        let (header, sequence, all) = (record.id(), record.raw_seq(), record.all());
        let name = first_word(header);
        let Ok(text) = str::from_utf8(name) else { break };
        let repeats = |text| first_word(text).is_empty() || first_word(text) == name;
        let is_ordinary = bytes.get(taken + all.len()) == Some(&b'\n')
            && !name.is_empty()
            && (is_graphic(name) || !text.contains(char::is_control))
            && is_one_line(header)
            && separator(all, header, sequence).is_some_and(|text| is_one_line(text) && repeats(text))
            && is_graphic(record.qual().unwrap_or_default())
            // The packer is quicker with text to spare after the bases.
            && line_after(&bytes[taken..], 1 + header.len())
                .is_some_and(|line| packer.pack_bases(line, &mut batch.open) == sequence.len());
        if !is_ordinary {
            break;
        }
        batch.close(text);
        taken += all.len() + 1;
    }
    taken
}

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

fn is_one_line(text: &[u8]) -> bool {
    text.is_empty() || memchr::memchr2(b'\r', 0, text).is_none()
}

/// What follows a line of `len` bytes.
fn line_after(text: &[u8], len: usize) -> Option<&[u8]> {
    text.get(len + 1 + usize::from(*text.get(len)? == b'\r')..)
}

/// What follows the `+` of a four-line record, which needletail does not look at.
fn separator<'a>(record: &'a [u8], header: &[u8], sequence: &[u8]) -> Option<&'a [u8]> {
    let rest = line_after(line_after(record, 1 + header.len())?, sequence.len())?;
    let line = rest.get(1..memchr::memchr(b'\n', rest)?)?;
    Some(line.strip_suffix(b"\r").unwrap_or(line))
}
