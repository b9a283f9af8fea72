//! Counts the bases of a record in *cells*, which are equal stretches from the start of a range.
//! Pictures are drawn from these counts, so that the bases need not be kept.

use std::ops::Range;

use crate::{
    density::with_cpu_features,
    sequence::{BaseCounts, Contig, RunningCounts},
};

/// Calls `take` with the counts of each cell of `size` bases in `range`, which is in the
/// coordinates of the whole record. The last cell may be shorter.
pub fn count_bases_in_cells(
    contig: &Contig,
    range: &Range<u64>,
    size: u64,
    mut take: impl FnMut(BaseCounts),
) {
    let offsets = range.start - contig.range.start..range.end - contig.range.start;
    let mut running = RunningCounts::new(contig);
    with_cpu_features(
        #[inline(always)]
        move || {
            let mut before = running.advance(offsets.start);
            for start in offsets.clone().step_by(size as usize) {
                let through = running.advance(offsets.end.min(start + size));
                take(through - before);
                before = through;
            }
        },
    );
}
