//! Joins ranges of coordinates that overlap or touch.

use std::ops::Range;

use super::Coordinate;

/// Sorts `ranges` and merges those that overlap. Returns how many ranges the merging removed.
pub(crate) fn join_overlaps(ranges: &mut Vec<Range<Coordinate>>) -> usize {
    let before = ranges.len();
    sort_and_join(ranges, |earlier, later| later.start < earlier.end);
    before - ranges.len()
}

/// Turns `blocks` into their union: ranges in order that are not empty and do not touch.
pub(crate) fn merge_blocks(blocks: &mut Vec<Range<Coordinate>>) {
    blocks.retain(|block| !block.is_empty());
    sort_and_join(blocks, |earlier, later| later.start <= earlier.end);
}

/// The parts of `range` before and after the origin of a circle. Either may be empty.
pub(crate) fn split_at_origin(range: Range<Coordinate>, length: u64) -> [Range<Coordinate>; 2] {
    let after = range.start.saturating_sub(length)..range.end.saturating_sub(length);
    [range.start..range.end.min(length), after]
}

fn sort_and_join(
    ranges: &mut Vec<Range<Coordinate>>,
    should_join: impl Fn(&Range<Coordinate>, &Range<Coordinate>) -> bool,
) {
    ranges.sort_unstable_by_key(|range| range.start);
    ranges.dedup_by(|next, kept| {
        let joins = should_join(kept, next);
        if joins {
            kept.end = kept.end.max(next.end);
        }
        joins
    });
}
