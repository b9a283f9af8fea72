//! Copies parts of a packed record, and makes some of their bases ambiguous.

#[cfg(test)]
mod tests;

use std::{iter::Peekable, ops::Range};

use super::{
    Batch, Contig, Coordinate, Packed,
    cursor::Cursor,
    gaps::{Mark, Runs},
};
use crate::density::low_bits;

impl Batch {
    /// Adds a record for each of `parts`, in which the bases in `hidden` are ambiguous. Both are
    /// coordinates of the source of `contig`, in order and not overlapping.
    pub fn push_parts(
        &mut self,
        contig: &Contig,
        parts: &[Range<Coordinate>],
        hidden: &[Range<Coordinate>],
    ) {
        let gaps = Runs::new(contig.marks).peekable();
        let (mut source, origin) =
            (Source { contig, cursor: contig.cursor(), gaps }, contig.range.start);
        for part in parts {
            let mut marker = Marker::default();
            for (Range { start, end }, is_hidden) in stretches(part.clone(), hidden) {
                match is_hidden {
                    true => marker.push_gap(end - start, &mut self.open),
                    false => source.copy(start - origin..end - origin, &mut marker, &mut self.open),
                }
            }
            marker.flush(&mut self.open);
            self.close_part(contig.name, part.start, contig.full_length);
        }
    }
}

/// A record that is read from left to right.
struct Source<'a> {
    contig: &'a Contig<'a>,
    cursor: Cursor<'a>,
    gaps: Peekable<Runs<'a>>,
}

impl Source<'_> {
    fn copy(&mut self, offsets: Range<Coordinate>, marker: &mut Marker, out: &mut Packed) {
        let Range { start: from, end: to } = offsets;
        let span = self.cursor.position(from)..self.cursor.position(to);
        if !self.contig.guanine.is_empty() {
            out.guanine.extend_from(self.contig.guanine, span.clone());
        }
        out.bits.extend_from(self.contig.bits, span);
        while let Some(gap) = self.gaps.peek().filter(|gap| gap.start < to) {
            if gap.end > from {
                let [start, end] = [gap.start, gap.end].map(|at| at.clamp(from, to) - from);
                marker.mark(out.bases + start..out.bases + end, out);
            }
            // A gap that runs on may reach the next stretch too.
            if self.gaps.next_if(|gap| gap.end <= to).is_none() {
                break;
            }
        }
        out.bases += to - from;
    }
}

/// Records gaps from left to right. Short ones share a mask, as the packer's do.
#[derive(Default)]
pub(super) struct Marker {
    start: Coordinate,
    mask: u64,
}

impl Marker {
    /// Continues the open record with ambiguous bases.
    pub fn push_gap(&mut self, bases: u64, out: &mut Packed) {
        self.mark(out.bases..out.bases + bases, out);
        out.bases += bases;
    }

    fn mark(&mut self, gap: Range<Coordinate>, out: &mut Packed) {
        if self.mask == 0 || gap.end > self.start + 64 {
            self.flush(out);
            self.start = gap.start;
        }
        match gap.end - gap.start {
            len @ ..=64 => self.mask |= low_bits(len as usize) << (gap.start - self.start),
            _ => out.marks.push(Mark::run(gap)),
        }
    }

    pub fn flush(&mut self, out: &mut Packed) {
        if self.mask != 0 {
            out.marks.push(Mark::mask(self.start, std::mem::take(&mut self.mask)));
        }
    }
}

/// Splits `range` into stretches that are not empty, each with whether it is in `hidden`, whose
/// ranges are in order, not empty and not overlapping.
pub(super) fn stretches(
    mut range: Range<Coordinate>,
    hidden: &[Range<Coordinate>],
) -> impl Iterator<Item = (Range<Coordinate>, bool)> {
    let mut hidden = &hidden[hidden.partition_point(|next| next.end <= range.start)..];
    std::iter::from_fn(move || {
        let (end, is_hidden) = match hidden.first() {
            _ if range.is_empty() => return None,
            Some(next) if next.start <= range.start => (hidden.split_off_first()?.end, true),
            next => (next.map_or(range.end, |next| next.start), false),
        };
        let end = end.min(range.end);
        Some((std::mem::replace(&mut range.start, end)..end, is_hidden))
    })
}

/// Sorts `ranges` and joins each to any earlier one that it overlaps. Returns how many were joined.
pub(crate) fn join_overlaps(ranges: &mut Vec<Range<Coordinate>>) -> usize {
    let before = ranges.len();
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let overlaps = next.start < kept.end;
        if overlaps {
            kept.end = kept.end.max(next.end);
        }
        overlaps
    });
    before - ranges.len()
}
