//! What `domains` keeps of an assembly as it is read: the GC count of each cell of each segment.
//! A cell is a run of `resolution` counted bases. No domain crosses from one segment to the next.

use std::ops::Range;

use super::{
    background::BlockHistograms,
    gaps::{GapReader, GapWriter},
};
use crate::{
    density::partition::{CellCounts, Cells},
    sequence::{Contig, Coordinate},
};

pub(super) struct Segments {
    resolution: u64,
    /// The segments of all records, in order. A record with no counted base has an empty one.
    segments: Vec<StoredSegment>,
    cells: CellCounts,
    short_gaps: Vec<u8>,
}

struct StoredSegment {
    record: usize,
    /// The coordinate of its first counted base.
    start: Coordinate,
    counted: u64,
    first_cell: usize,
    /// Where its gaps end in `short_gaps`.
    gaps_end: usize,
}

pub(super) struct Segment<'a> {
    /// The index of the record that it lies in.
    pub record: usize,
    pub is_first_of_record: bool,
    pub is_last_of_record: bool,
    pub start: Coordinate,
    pub cells: Cells<'a>,
    pub gaps: GapReader<'a>,
}

impl Segments {
    pub fn new(resolution: u64) -> Self {
        Self {
            resolution,
            segments: Vec::new(),
            cells: CellCounts::new(resolution as usize),
            short_gaps: Vec::new(),
        }
    }

    /// Also adds the record's segments to `blocks`.
    pub fn add_record(&mut self, contig: &Contig, max_gap: u64, blocks: &mut BlockHistograms) {
        let record = self.segments.last().map_or(0, |last| last.record + 1);
        let mut cursor = contig.cursor();
        let mut gaps = contig.gaps().peekable();
        let no_bases = Some(contig.span.clone()).filter(Range::is_empty);
        for segment in contig.segments(max_gap).chain(no_bases) {
            let mut start = 0;
            if !segment.is_empty() {
                start = cursor.coordinate(segment.start);
                let last = cursor.coordinate(segment.end - 1);
                let mut writer = GapWriter::new(self.resolution);
                let mut ambiguous = 0;
                while let Some(gap) = gaps.next_if(|gap| gap.start < last) {
                    if gap.start > start {
                        let length = gap.end - gap.start;
                        writer.push(&mut self.short_gaps, gap.start - start - ambiguous, length);
                        ambiguous += length;
                    }
                }
                writer.flush(&mut self.short_gaps);
            }
            blocks.add_segment(contig.bits, segment.clone());
            self.segments.push(StoredSegment {
                record,
                start: contig.range.start + start,
                counted: segment.len() as u64,
                first_cell: self.cells.push(contig.bits, segment),
                gaps_end: self.short_gaps.len(),
            });
        }
    }

    /// The number of counted bases in each segment.
    pub fn lengths(&self) -> impl ExactSizeIterator<Item = u64> {
        self.segments.iter().map(|segment| segment.counted)
    }

    pub fn get(&self, index: usize) -> Segment<'_> {
        let stored = &self.segments[index];
        let previous = self.segments[..index].last();
        let gaps_start = previous.map_or(0, |previous| previous.gaps_end);
        let is_in_another_record = |other: &StoredSegment| other.record != stored.record;
        Segment {
            record: stored.record,
            is_first_of_record: previous.is_none_or(is_in_another_record),
            is_last_of_record: self.segments.get(index + 1).is_none_or(is_in_another_record),
            start: stored.start,
            cells: self.cells.get(stored.first_cell, stored.counted),
            gaps: GapReader::new(&self.short_gaps[gaps_start..stored.gaps_end]),
        }
    }
}
