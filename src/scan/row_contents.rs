//! Finds what a row holds besides its counts: its genes and its letters.

use std::ops::Range;

use super::RecordSection;
use crate::input::Intervals;
use crate::sequence::{Gene, Region};

impl<'a> RecordSection<'a> {
    /// The genes that share a base with `row`. If it measures one of `intervals`, only the bases in
    /// that interval's blocks count.
    pub fn genes_in(&self, row: &Region, intervals: Option<&Intervals>) -> Vec<Gene<'a>> {
        let Some(genes) = self.genes else { return Vec::new() };
        match intervals.filter(|it| it.has_blocks()).zip(row.interval()) {
            Some((intervals, index)) => genes.overlapping(intervals.blocks(index)),
            None => genes.overlapping(std::slice::from_ref(&(row.start..row.end))),
        }
    }

    /// Where the letters of `row` lie among those of the scanned part of the record: before the
    /// origin, and after it. The second range is empty unless the row crosses the origin.
    pub fn letter_offsets(&self, row: &Region) -> [Range<u64>; 2] {
        let offset = |at: u64| at.saturating_sub(self.range.start);
        [
            offset(row.start)..offset(row.end.min(self.length)),
            0..row.end.saturating_sub(self.length),
        ]
    }
}
