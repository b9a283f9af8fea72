//! Takes the FASTQ records that need no judgement: four lines each, with nothing to warn about.
//!
//! The commonest have line feeds and a bare `+`. There the packer finds the end of the sequence,
//! which gives the place of all the rest, so no byte is searched twice. Needletail parses the
//! others, such as those of the SRA and of Windows.

use needletail::parser::{FastqReader, FastxReader};

use crate::input::names::first_word;
use crate::sequence::{Batch, Packer, Taken};

/// Adds to `batch` the ordinary records that `bytes` starts with.
pub(super) fn read(bytes: &[u8], packer: Packer, batch: &mut Batch) -> Taken {
    let (before, mut rest) = (batch.len(), bytes);
    while let Some(after) = read_bare(rest, packer, batch) {
        rest = after;
    }
    batch.discard_open();
    // What is left is most often one record that the end of the buffer has cut.
    if memchr::memchr_iter(b'\n', rest).nth(3).is_some() {
        rest = &rest[read_four_lines(rest, packer, batch)..];
        batch.discard_open();
    }
    Taken { bytes: bytes.len() - rest.len(), line_ends: 4 * (batch.len() - before) as u64 }
}

/// Reads one record of the commonest kind, and returns what follows it.
#[inline]
fn read_bare<'a>(bytes: &'a [u8], packer: Packer, batch: &mut Batch) -> Option<&'a [u8]> {
    let bytes = bytes.strip_prefix(b"@")?;
    let (name, rest) = bytes.split_at(graphic_len(bytes));
    let rest = match rest {
        [b' ' | b'\t', ..] => &rest[memchr::memchr3(b'\n', b'\r', 0, rest)?..],
        _ => rest,
    };
    let sequence = rest.strip_prefix(b"\n").filter(|_| !name.is_empty())?;
    let len = packer.pack_bases(sequence, &mut batch.open);
    let (quality, rest) = sequence[len..].strip_prefix(b"\n+\n")?.split_at_checked(len)?;
    let rest = rest.strip_prefix(b"\n").filter(|_| is_graphic(quality))?;
    batch.close(str::from_utf8(name).ok()?);
    Some(rest)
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

/// How many printable characters `bytes` starts with, found eight at a time.
#[inline]
fn graphic_len(bytes: &[u8]) -> usize {
    const ONES: u64 = u64::from_le_bytes([1; 8]);
    let (words, rest) = bytes.as_chunks();
    for (index, &word) in words.iter().enumerate() {
        // The top bit is set under '!' and from DEL on. A carry spoils only the bytes after that.
        let word = u64::from_le_bytes(word);
        let others = (word.wrapping_sub(ONES * 0x21) | word.wrapping_add(ONES) | word) & ONES << 7;
        if others != 0 {
            return 8 * index + others.trailing_zeros() as usize / 8;
        }
    }
    8 * words.len() + rest.iter().take_while(|byte| byte.is_ascii_graphic()).count()
}

#[inline]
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
