//! Reads a FASTA file where its .fai says, and fails wherever the file is not as described.

use std::{collections::HashMap, io, ops::Range};

use noodles::fasta::fai;

use super::{checks::require_match, file_view::FileView};
use crate::input::{lines, names::first_word};
use crate::sequence::{Coordinate, PackedBases, Packer, base::is_base};

/// The most bytes between one record's last base and the next one's first.
const MAX_BOUNDARY_BYTES: usize = 1 << 20;
/// Enough bytes after a record for the name of the next one.
const HEADER_PREVIEW_BYTES: usize = 1 << 10;
const BYTES_PER_READ: usize = 128 << 10;

/// The offset in the file of the base at `coordinate`, according to the index.
fn offset_of(entry: &fai::Record, coordinate: Coordinate) -> u64 {
    let bases = entry.line_base_count().get();
    let width = entry.line_width().get();
    let in_record = (coordinate / bases).saturating_mul(width).saturating_add(coordinate % bases);
    entry.position().saturating_add(in_record)
}

/// Checks the text between the last base of the previous entry and the first base of entry
/// `number`. It must hold only headers and blank lines, and end with that entry's header. If
/// `number` is one past the last entry, the text up to the end of the file is checked. Returns the
/// names in any other headers there, which belong to empty records.
pub(super) fn check_boundary(
    file: &mut FileView,
    entries: &[fai::Record],
    number: usize,
) -> io::Result<Vec<String>> {
    let before = number.checked_sub(1).map(|number| &entries[number]);
    let start = before.map_or(0, |entry| offset_of(entry, entry.length() - 1));
    let entry = entries.get(number);
    let len = entry.map_or(MAX_BOUNDARY_BYTES as u64, |entry| entry.position().wrapping_sub(start));
    require_match(len <= MAX_BOUNDARY_BYTES as u64)?;

    let bytes = file.get(start, len as usize)?;
    let between = match (before, bytes) {
        (None, _) => bytes,
        (_, [last, rest @ ..]) if is_base(*last) => rest,
        _ => return require_match(false).map(|()| Vec::new()),
    };
    let headers =
        lines::non_blank_lines(between).map(|line| line.strip_prefix(b">").map(first_word));
    let mut names: Vec<_> = headers.collect();
    require_match(!names.contains(&None))?;
    require_match(match entry {
        None => bytes.len() < MAX_BOUNDARY_BYTES,
        Some(entry) => {
            let last_line =
                between.strip_suffix(b"\n").and_then(|s| s.rsplit(|&b| b == b'\n').next());
            last_line.is_some_and(|line| line.trim_ascii_start().starts_with(b">"))
                && names.pop().flatten().is_some_and(|name| name == entry.name())
        }
    })?;
    Ok(names.into_iter().flatten().map(|name| lines::decode_name(name).into_owned()).collect())
}

/// A name that two records have, if that explains why the index does not match the file. samtools
/// and seqkit leave the second record out of the index, and bedtools lists the first one twice.
pub(super) fn duplicate_name(file: &mut FileView, entries: &[fai::Record]) -> Option<String> {
    let mut listed = HashMap::<&[u8], usize>::new();
    let first_of_pair = entries.iter().enumerate().find_map(|(number, entry)| {
        listed.insert(entry.name(), number).or_else(|| {
            let after_last_base = offset_of(entry, entry.length() - 1).saturating_add(1);
            let following = file.get(after_last_base, HEADER_PREVIEW_BYTES).ok()?;
            listed
                .get(first_word(lines::non_blank_lines(following).next()?.strip_prefix(b">")?))
                .copied()
        })
    })?;
    // The name is a true duplicate only if its first record is where the index says. Otherwise that
    // record was renamed, and the index is merely stale.
    check_boundary(file, entries, first_of_pair).ok()?;
    Some(lines::decode_name(entries[first_of_pair].name()).into())
}

/// Packs `part` of a record into `out`. The part must have a base, and `out` must have none.
pub(super) fn pack(
    file: &mut FileView,
    entry: &fai::Record,
    part: Range<Coordinate>,
    packer: Packer,
    out: &mut PackedBases,
) -> io::Result<()> {
    let first = offset_of(entry, part.start);
    let last = offset_of(entry, part.end - 1);
    let width = entry.line_width().get();
    for offset in (first..=last).step_by(BYTES_PER_READ) {
        let len = (last - offset).min(BYTES_PER_READ as u64 - 1) as usize + 1;
        let piece = file.get(offset, len)?;
        let first_line_end = (width - 1 - (offset - entry.position()) % width) as usize;
        let mut line_ends = piece.iter().skip(first_line_end).step_by(width as usize);
        require_match(line_ends.all(|&byte| byte == b'\n'))?;
        require_match(packer.pack(piece, out).bytes == len)?;
        out.reserve_if_long();
    }
    require_match(out.open_record_len() == part.end - part.start)
}
