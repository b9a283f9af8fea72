//! Copies parts of a packed record into new records, and can make chosen bases ambiguous on the
//! way.

#[cfg(test)]
mod tests;

use std::{iter::Peekable, ops::Range};

use super::{
    Batch, Contig, Coordinate, PackedBases,
    cursor::CoordinateCursor,
    gaps::{GapEntry, GapRuns},
};
use crate::density::low_bits;

impl Batch {
    /// Adds one record for each of `parts` of the record at `index` in `source`. The bases in
    /// `excluded` become ambiguous, but keep their letters. Both lists use the coordinates of the
    /// whole record, and each must be sorted and free of overlaps.
    pub fn push_parts(
        &mut self,
        source: &Self,
        index: usize,
        parts: &[Range<Coordinate>],
        excluded: &[Range<Coordinate>],
    ) {
        let contig = &source.get(index);
        let first_letter = source.letter_range(index).start;
        let gaps = GapRuns::new(contig.gap_entries).peekable();
        let mut copier = PartCopier { contig, cursor: contig.cursor(), gaps };
        let first_coordinate = contig.range.start;
        for part in parts {
            let mut gap_writer = GapWriter::default();
            for (Range { start, end }, is_excluded) in split_by_exclusion(part.clone(), excluded) {
                match is_excluded {
                    true => gap_writer.append_ambiguous_bases(end - start, &mut self.packed),
                    false => copier.copy(
                        start - first_coordinate..end - first_coordinate,
                        &mut gap_writer,
                        &mut self.packed,
                    ),
                }
            }
            gap_writer.flush(&mut self.packed);
            let [start, end] =
                [part.start, part.end].map(|at| first_letter + (at - first_coordinate) as usize);
            self.packed.letters.extend_from(&source.packed.letters, start..end);
            self.close_part(contig.name, part.start, contig.full_length);
        }
    }
}

/// Copies intervals out of one record, from left to right.
struct PartCopier<'a> {
    contig: &'a Contig<'a>,
    cursor: CoordinateCursor<'a>,
    gaps: Peekable<GapRuns<'a>>,
}

impl PartCopier<'_> {
    /// Appends the bases and gaps at `offsets` to the open record of `out`.
    fn copy(
        &mut self,
        offsets: Range<Coordinate>,
        gap_writer: &mut GapWriter,
        out: &mut PackedBases,
    ) {
        let Range { start: from, end: to } = offsets;
        let span = self.cursor.position(from)..self.cursor.position(to);
        if !self.contig.guanine.is_empty() {
            out.guanine.extend_from(self.contig.guanine, span.clone());
        }
        out.bits.extend_from(self.contig.bits, span);
        while let Some(gap) = self.gaps.peek().filter(|gap| gap.start < to) {
            if gap.end > from {
                let start = gap.start.clamp(from, to) - from;
                let end = gap.end.clamp(from, to) - from;
                gap_writer.add_gap(out.bases + start..out.bases + end, out);
            }
            // A gap that extends past this interval is kept, because the next interval may overlap
            // it too.
            if self.gaps.next_if(|gap| gap.end <= to).is_none() {
                break;
            }
        }
        out.bases += to - from;
    }
}

/// Writes gap entries from left to right. Short gaps that lie close together share one mask entry,
/// as they do when the packer writes them.
#[derive(Default)]
pub(super) struct GapWriter {
    /// The coordinate of the lowest bit of `mask`.
    start: Coordinate,
    /// The ambiguous bases that have not been written yet.
    mask: u64,
}

impl GapWriter {
    /// Appends `bases` ambiguous bases to the open record.
    pub fn append_ambiguous_bases(&mut self, bases: u64, out: &mut PackedBases) {
        self.add_gap(out.bases..out.bases + bases, out);
        out.bases += bases;
    }

    fn add_gap(&mut self, gap: Range<Coordinate>, out: &mut PackedBases) {
        if self.mask == 0 || gap.end > self.start + 64 {
            self.flush(out);
            self.start = gap.start;
        }
        match gap.end - gap.start {
            len @ ..=64 => self.mask |= low_bits(len as usize) << (gap.start - self.start),
            _ => out.gap_entries.push(GapEntry::from_run(gap)),
        }
    }

    /// Writes the pending mask. It must be called before the record is closed.
    pub fn flush(&mut self, out: &mut PackedBases) {
        if self.mask != 0 {
            out.gap_entries.push(GapEntry::mask(self.start, std::mem::take(&mut self.mask)));
        }
    }
}

/// Splits `range` at the edges of the `excluded` ranges, and says of each part whether it is
/// excluded. No part is empty. The excluded ranges must be sorted, non-empty and free of overlaps.
pub(super) fn split_by_exclusion(
    mut range: Range<Coordinate>,
    excluded: &[Range<Coordinate>],
) -> impl Iterator<Item = (Range<Coordinate>, bool)> {
    let mut excluded = &excluded[excluded.partition_point(|next| next.end <= range.start)..];
    std::iter::from_fn(move || {
        let (end, is_excluded) = match excluded.first() {
            _ if range.is_empty() => return None,
            Some(next) if next.start <= range.start => (excluded.split_off_first()?.end, true),
            next => (next.map_or(range.end, |next| next.start), false),
        };
        let end = end.min(range.end);
        Some((std::mem::replace(&mut range.start, end)..end, is_excluded))
    })
}
