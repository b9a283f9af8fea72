//! One packed record, and what its bits mean in coordinates.

use std::ops::Range;

use super::{
    Coordinate,
    cursor::Cursor,
    gaps::{Mark, Runs},
};
use crate::density::{Bits, Span};

/// A stretch of a record, with at least one counted base. Coordinates are 0-based and half-open.
///
/// Ambiguous bases make up whatever `gc_count + at_count` leaves of `end - start`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Region {
    /// The first base.
    pub start: u64,
    /// One past the last base.
    pub end: u64,
    /// The number of G, C and S; in a bitstream, of ones.
    pub gc_count: u64,
    /// The number of A, T, U and W; in a bitstream, of zeros.
    pub at_count: u64,
}

pub(crate) struct Contig<'a> {
    pub name: &'a str,
    /// The bits of the whole batch, of which `span` is this record's.
    pub bits: &'a Bits,
    /// 1 for G, at the positions of `bits`. Empty unless C was told from G.
    pub guanine: &'a Bits,
    pub span: Span,
    /// Counted from `range.start`.
    pub(super) marks: &'a [Mark],
    /// The coordinates that were read: all of the record, or a part that was asked for.
    pub range: Range<Coordinate>,
    pub full_length: u64,
}

impl<'a> Contig<'a> {
    pub(super) fn cursor(&self) -> Cursor<'a> {
        Cursor::new(self.marks, self.span.start)
    }

    /// The spans between ambiguous runs longer than `max_gap`. Some may be empty.
    pub fn segments(&self, max_gap: u64) -> impl Iterator<Item = Span> + use<'a> {
        let (first, mut start, mut passed) = (self.span.start, self.span.start, 0);
        let cuts = Runs::new(self.marks).filter_map(move |gap| {
            let position = first + (gap.start - passed) as usize;
            passed += gap.end - gap.start;
            (gap.end - gap.start > max_gap).then_some(position)
        });
        cuts.chain([self.span.end]).map(move |end| std::mem::replace(&mut start, end)..end)
    }

    /// The regions that `spans` stand for. They must be in order, not empty and not overlapping.
    pub fn locate(&self, spans: &[Span]) -> impl Iterator<Item = Region> {
        let mut cursor = self.cursor();
        spans.iter().map(move |span| {
            let start = cursor.coordinate(span.start);
            let end = cursor.coordinate(span.end - 1) + 1;
            self.region(start..end, span.len(), self.bits.count_ones(span.clone()))
        })
    }

    /// The windows that hold a counted base. Each edge only moves right, so the cost is linear
    /// however much they overlap.
    pub fn windows(&self, size: u64, step: u64) -> impl Iterator<Item = Region> {
        let len = self.range.end - self.range.start;
        let (mut left, mut right) = (self.cursor(), self.cursor());
        let (mut last, mut ones) = (self.span.start..self.span.start, 0);
        (0..len).step_by(step as usize).filter_map(move |start| {
            let end = len.min(start.saturating_add(size));
            let span = left.position(start)..right.position(end);
            ones = if span.start < last.end {
                let entering = self.bits.count_ones(last.end..span.end);
                ones + entering - self.bits.count_ones(last.start..span.start)
            } else {
                self.bits.count_ones(span.clone())
            };
            last = span;
            (!last.is_empty()).then(|| self.region(start..end, last.len(), ones))
        })
    }

    fn region(&self, offsets: Range<Coordinate>, counted: usize, ones: usize) -> Region {
        Region {
            start: self.range.start + offsets.start,
            end: self.range.start + offsets.end,
            gc_count: ones as u64,
            at_count: (counted - ones) as u64,
        }
    }
}
