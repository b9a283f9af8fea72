//! One packed record, and what its bits mean in coordinates.

use std::ops::Range;

use super::{
    Coordinate, Counts, Cursor, Detail, Region,
    gaps::{Mark, Runs},
};
use crate::density::{Bits, Span};

#[derive(Clone)]
pub(crate) struct Contig<'a> {
    pub name: &'a str,
    /// The bits of the whole batch, of which `span` is this record's.
    pub bits: &'a Bits,
    /// At the same positions, 1 for G. Empty unless C was told from G.
    pub guanine: &'a Bits,
    pub span: Span,
    /// Counted from `range.start`.
    pub(super) marks: &'a [Mark],
    /// The coordinates that were read: all of the record, or a part that was asked for.
    pub range: Range<Coordinate>,
    pub full_length: u64,
}

/// *Offsets* are coordinates counted from `range.start`.
impl<'a> Contig<'a> {
    /// The bases that were read, of any kind.
    pub fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    #[inline]
    pub fn cursor(&self) -> Cursor<'a> {
        Cursor::new(self.marks, self.span.start)
    }

    /// The offsets of the runs of ambiguous bases.
    pub fn gaps(&self) -> impl Iterator<Item = Range<Coordinate>> + use<'a> {
        Runs::new(self.marks)
    }

    /// The spans between ambiguous runs longer than `max_gap`.
    #[inline]
    pub fn segments(&self, max_gap: u64) -> impl Iterator<Item = Span> + use<'a> {
        self.cursor().segments(self.span.clone(), max_gap)
    }

    /// All that was read, as one region.
    pub fn whole(&self) -> Region {
        self.region(0..self.len(), self.counts(self.span.clone()))
    }

    /// The region that `span` stands for. It is not empty, and not before `cursor`.
    #[inline]
    pub fn locate(&self, cursor: &mut Cursor, span: Span) -> Region {
        let offsets = cursor.coordinate(span.start)..cursor.coordinate(span.end - 1) + 1;
        self.region(offsets, self.counts(span))
    }

    /// The same for a span that may run on past the last bit, into the first ones.
    pub fn locate_on_circle(&self, span: Span) -> Region {
        let mut cursor = self.cursor();
        let Some(over) = span.end.checked_sub(self.span.end).filter(|&over| over > 0) else {
            return self.locate(&mut cursor, span);
        };
        let head = self.locate(&mut cursor, self.span.start..self.span.start + over);
        let tail = self.locate(&mut cursor, span.start..self.span.end);
        Region {
            end: self.full_length + head.end,
            gc_count: tail.gc_count + head.gc_count,
            at_count: tail.at_count + head.at_count,
            ..tail
        }
    }

    /// The counts of the bases at `offsets`, which are not before `cursor`.
    #[inline]
    pub fn count(&self, cursor: &mut Cursor, offsets: &Range<Coordinate>) -> Counts {
        self.counts(cursor.position(offsets.start)..cursor.position(offsets.end))
    }

    #[inline]
    fn counts(&self, span: Span) -> Counts {
        let ones = |plane: &Bits| plane.count_ones(span.clone()) as u64;
        let guanine = if self.guanine.is_empty() { 0 } else { ones(self.guanine) };
        Counts { counted: span.len() as u64, gc: ones(self.bits), guanine }
    }

    #[inline]
    pub fn region(&self, offsets: Range<Coordinate>, counts: Counts) -> Region {
        Region {
            start: self.range.start + offsets.start,
            end: self.range.start + offsets.end,
            gc_count: counts.gc,
            at_count: counts.counted - counts.gc,
            detail: Detail::None,
        }
    }
}
