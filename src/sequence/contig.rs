//! A view of one packed record, which turns spans of its bits into regions with coordinates.

use std::ops::Range;

use super::{
    BaseCounts, Coordinate, CoordinateCursor, Detail, Region,
    gaps::{GapEntry, GapRuns},
};
use crate::density::{Bits, Span};

/// One record of a batch, or the part of a record that was selected.
#[derive(Clone)]
pub(crate) struct Contig<'a> {
    pub name: &'a str,
    /// Which of the scan's inputs the record is from, counted from 0.
    pub input: usize,
    /// The GC plane of the whole batch.
    pub bits: &'a Bits,
    /// The guanine plane of the whole batch. It is empty unless C was distinguished from G.
    pub guanine: &'a Bits,
    /// The positions in the planes that belong to this record.
    pub span: Span,
    /// The record's gaps, in coordinates that count from `range.start`.
    pub(super) gap_entries: &'a [GapEntry],
    /// The coordinates that were read: the whole record, or the part that was selected.
    pub range: Range<Coordinate>,
    /// The length of the whole record, even if only a part was read.
    pub full_length: u64,
}

/// In these methods, an *offset* is a coordinate that counts from `range.start`.
impl<'a> Contig<'a> {
    /// The number of bases that were read, including the ambiguous ones.
    pub fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    #[inline]
    pub fn cursor(&self) -> CoordinateCursor<'a> {
        CoordinateCursor::new(self.gap_entries, self.span.start)
    }

    /// The offsets of each gap, in order.
    pub fn gaps(&self) -> impl Iterator<Item = Range<Coordinate>> + use<'a> {
        GapRuns::new(self.gap_entries)
    }

    /// The record's *segments*: the spans of bits between gaps of more than `max_gap` bases.
    #[inline]
    pub fn segments(&self, max_gap: u64) -> impl Iterator<Item = Span> + use<'a> {
        self.cursor().segments(self.span.clone(), max_gap)
    }

    /// One region that covers all the bases that were read from this record.
    #[inline(always)]
    pub fn as_region(&self) -> Region {
        self.region(0..self.len(), self.counts_in_span(self.span.clone()))
    }

    /// Converts a span of bits to a region. The span must not be empty, and `cursor` must not have
    /// passed its start.
    #[inline(always)]
    pub fn region_of_span(&self, cursor: &mut CoordinateCursor, span: Span) -> Region {
        let offsets = cursor.coordinate(span.start)..cursor.coordinate(span.end - 1) + 1;
        self.region(offsets, self.counts_in_span(span))
    }

    /// Converts a span of bits to a region of a circular record. The span may extend past the last
    /// bit, in which case it continues from the first.
    pub fn region_of_circular_span(&self, span: Span) -> Region {
        let mut cursor = self.cursor();
        let Some(past_origin) =
            span.end.checked_sub(self.span.end).filter(|&past_origin| past_origin > 0)
        else {
            return self.region_of_span(&mut cursor, span);
        };
        let head = self.region_of_span(&mut cursor, self.span.start..self.span.start + past_origin);
        let tail = self.region_of_span(&mut cursor, span.start..self.span.end);
        Region {
            end: self.full_length + head.end,
            gc_count: tail.gc_count + head.gc_count,
            at_count: tail.at_count + head.at_count,
            ..tail
        }
    }

    /// Counts the bases at `offsets`. The cursor must not have passed their start.
    #[inline]
    pub fn counts_at_offsets(
        &self,
        cursor: &mut CoordinateCursor,
        offsets: &Range<Coordinate>,
    ) -> BaseCounts {
        self.counts_in_span(cursor.position(offsets.start)..cursor.position(offsets.end))
    }

    #[inline(always)]
    fn counts_in_span(&self, span: Span) -> BaseCounts {
        let gc = self.bits.count_ones(span.clone()) as u64;
        let guanine =
            if self.guanine.is_empty() { 0 } else { self.guanine.count_ones(span.clone()) };
        BaseCounts { counted: span.len() as u64, gc, guanine: guanine as u64 }
    }

    /// Builds the region at `offsets`, in the coordinates of the whole record.
    #[inline]
    pub fn region(&self, offsets: Range<Coordinate>, counts: BaseCounts) -> Region {
        Region {
            start: self.range.start + offsets.start,
            end: self.range.start + offsets.end,
            gc_count: counts.gc,
            at_count: counts.counted - counts.gc,
            detail: Detail::None,
        }
    }
}
