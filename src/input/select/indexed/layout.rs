//! Reads a FASTA file where its .fai says, and fails wherever the file is not as described.

use std::{io, ops::Range};

use noodles::fasta::fai;

use super::{require_match, window::Window};
use crate::input::{format::lines, names::first_word};
use crate::sequence::{Coordinate, Packed, Packer, base::is_base};

/// The most bytes between one record's last base and the next one's first.
const MAX_JOINT: usize = 1 << 20;
const PIECE: usize = 128 << 10;

/// Where the index says that the base at `coordinate` is.
fn offset_of(entry: &fai::Record, coordinate: Coordinate) -> u64 {
    let (bases, width) = (entry.line_base_count().get(), entry.line_width().get());
    let in_record = (coordinate / bases).saturating_mul(width).saturating_add(coordinate % bases);
    entry.position().saturating_add(in_record)
}

/// Checks all that lies between the last base before entry `number` and its own first base, or the
/// end of the file if there is no such entry. Returns the names of the empty records there.
pub(super) fn check_joint(
    file: &mut Window,
    entries: &[fai::Record],
    number: usize,
) -> io::Result<Vec<String>> {
    let before = number.checked_sub(1).map(|number| &entries[number]);
    let start = before.map_or(0, |entry| offset_of(entry, entry.length() - 1));
    let entry = entries.get(number);
    let len = entry.map_or(MAX_JOINT as u64, |entry| entry.position().wrapping_sub(start));
    require_match(len <= MAX_JOINT as u64)?;

    let bytes = file.get(start, len as usize)?;
    let between = match (before, bytes) {
        (None, _) => bytes,
        (_, [last, rest @ ..]) if is_base(*last) => rest,
        _ => return require_match(false).map(|()| Vec::new()),
    };
    let headers = lines::split(between).map(|line| line.strip_prefix(b">").map(first_word));
    let mut names: Vec<_> = headers.collect();
    require_match(!names.contains(&None))?;
    require_match(match entry {
        None => bytes.len() < MAX_JOINT,
        Some(entry) => {
            let last_line =
                between.strip_suffix(b"\n").and_then(|s| s.rsplit(|&b| b == b'\n').next());
            last_line.is_some_and(|line| line.trim_ascii_start().starts_with(b">"))
                && names.pop().flatten().is_some_and(|name| name == entry.name())
        }
    })?;
    Ok(names.into_iter().flatten().map(|name| lines::spell(name).into_owned()).collect())
}

/// Packs `part` of a record, which is not empty, into `out`, which is.
pub(super) fn pack(
    file: &mut Window,
    entry: &fai::Record,
    part: Range<Coordinate>,
    packer: Packer,
    out: &mut Packed,
) -> io::Result<()> {
    let (start, end) = (offset_of(entry, part.start), offset_of(entry, part.end - 1));
    let width = entry.line_width().get();
    for offset in (start..=end).step_by(PIECE) {
        let len = (end - offset).min(PIECE as u64 - 1) as usize + 1;
        let piece = file.get(offset, len)?;
        let first_line_end = (width - 1 - (offset - entry.position()) % width) as usize;
        let mut line_ends = piece.iter().skip(first_line_end).step_by(width as usize);
        require_match(line_ends.all(|&byte| byte == b'\n'))?;
        require_match(packer.pack(piece, out).bytes == len)?;
        out.anticipate();
    }
    require_match(out.bases() == part.end - part.start)
}
