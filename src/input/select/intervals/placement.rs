//! Where intervals lie once the length of their record is known.
//!
//! An interval that runs past the end of a circular record continues at its start. On any other
//! record it is cut at the end; unless intervals may be clipped, the matcher has refused it.

use std::ops::Range;

use super::Intervals;
use crate::sequence::{Coordinate, merge_blocks, split_at_origin};

/// Measuring one interval takes longer than reading this many bases. So a record that has an
/// interval for each such stretch is read whole, because skipping parts of it would save little.
const BASES_READ_PER_INTERVAL: u64 = 500;

impl Intervals {
    /// The length that the file states for a record, if it marks that as a circle.
    pub(crate) fn circle_length(&self, record_id: u32) -> Option<u64> {
        self.0.circular_records.get(self.0.records.get(record_id)).copied()
    }

    pub(crate) fn is_circular(&self, record_id: u32) -> bool {
        self.circle_length(record_id).is_some()
    }

    /// Finds two intervals that overlap, counting the gaps between their blocks, and returns their
    /// indices with the lower first. This is called before any record is read, so the length of a
    /// circular record is taken from the annotation.
    pub(crate) fn find_overlap(&self) -> Option<[usize; 2]> {
        (0..self.record_count() as u32).find_map(|record_id| {
            let length = self.circle_length(record_id).unwrap_or(u64::MAX);
            let mut pieces = Vec::new();
            for &index in self.on_record(record_id) {
                let sides = split_at_origin(self.range(index as usize), length).into_iter();
                pieces.extend(sides.filter(|it| !it.is_empty()).map(|it| (it, index as usize)));
            }
            pieces.sort_by_key(|(range, _)| range.start);
            let pair = pieces.windows(2).find(|pair| pair[1].0.start < pair[0].0.end)?;
            Some([pair[0].1.min(pair[1].1), pair[0].1.max(pair[1].1)])
        })
    }

    /// How many bases lie in a block of any of the intervals at `indices`, which are all on one
    /// record of `length` bases.
    pub(crate) fn covered_bases(&self, indices: impl Iterator<Item = usize>, length: u64) -> u64 {
        let mut blocks = Vec::new();
        indices.for_each(|index| _ = self.place_on_record(index, length, &mut blocks));
        merge_blocks(&mut blocks);
        blocks.iter().map(|block| block.end - block.start).sum()
    }

    /// The greatest end that needs no clipping on a record of `length` bases. On
    /// a circular record an interval may wrap around once, so this is twice the length. But if the
    /// annotation states another length for the circle, it describes a different sequence, and the
    /// record is treated as linear.
    pub(crate) fn max_allowed_end(&self, record_id: u32, length: u64) -> Coordinate {
        if self.circle_length(record_id) == Some(length) { 2 * length } else { length }
    }

    /// Appends to `blocks` the bases that interval `index` covers on its record of `length` bases,
    /// as ranges in order that are not empty. Returns the range from the interval's start to its
    /// end, including any gaps between blocks.
    #[inline(always)]
    pub(crate) fn place_on_record(
        &self,
        index: usize,
        length: u64,
        blocks: &mut Vec<Range<Coordinate>>,
    ) -> Range<Coordinate> {
        let outer = self.range(index);
        if outer.end > length {
            return self.place_overhanging(index, length, blocks);
        }
        if !outer.is_empty() {
            match self.blocks(index) {
                [only] => blocks.push(only.clone()),
                several => blocks.extend_from_slice(several),
            }
        }
        outer
    }

    /// Does the work of `place_on_record` for an interval that runs past the end of its record. The
    /// interval wraps around if the record is circular, and is otherwise cut at the end.
    #[cold]
    fn place_overhanging(
        &self,
        index: usize,
        length: u64,
        blocks: &mut Vec<Range<Coordinate>>,
    ) -> Range<Coordinate> {
        let first_new = blocks.len();
        let limit = self.max_allowed_end(self.0.source_lines[index].record_id, length);
        let clipped = self.blocks(index).iter().map(|block| block.start..block.end.min(limit));
        blocks.extend(clipped.filter(|block| !block.is_empty()));
        let outer = match &blocks[first_new..] {
            [] => return length..length,
            [only] => only.clone(),
            [first, .., last] => first.start..last.end,
        };
        if outer.end <= length {
            return outer;
        }

        let mut wrapped: Vec<_> =
            blocks.drain(first_new..).flat_map(|block| split_at_origin(block, length)).collect();
        merge_blocks(&mut wrapped);
        blocks.extend(wrapped);
        if outer.start < length { outer } else { outer.start - length..outer.end - length }
    }

    /// Stretches of a record that hold all its intervals, in order and at least
    /// `distance` apart. A stretch may be empty, as an interval may.
    pub(crate) fn covering_ranges(
        &self,
        record_id: u32,
        length: u64,
        distance: u64,
    ) -> Vec<Range<Coordinate>> {
        let indices = self.on_record(record_id);
        if indices.len() as u64 * BASES_READ_PER_INTERVAL > length.max(distance) {
            return std::iter::once(0..length).collect();
        }
        let mut stretches: Vec<Range<Coordinate>> = Vec::new();
        for &index in indices {
            let Range { start, end } = self.range(index as usize);
            let wraps = end > length && self.is_circular(record_id);
            if wraps {
                return std::iter::once(0..length).collect();
            }
            let next = start.min(length)..end.min(length);
            match stretches.last_mut() {
                Some(last) if next.start < last.end + distance => last.end = last.end.max(next.end),
                _ => stretches.push(next),
            }
        }
        stretches
    }

    /// The indices of the intervals in `stretch`, in order of start. `stretch` must be either the
    /// whole of the record, which has `length` bases, or one of its
    /// [`covering_ranges`](Self::covering_ranges).
    pub(crate) fn in_stretch(
        &self,
        record_id: u32,
        length: u64,
        stretch: &Range<Coordinate>,
    ) -> &[u32] {
        let all = self.on_record(record_id);
        let start_of = |&index: &u32| self.range(index as usize).start.min(length);
        let first = all.partition_point(|index| start_of(index) < stretch.start);
        &all[first..all.partition_point(|index| start_of(index) <= stretch.end)]
    }
}
