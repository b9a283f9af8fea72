//! Counts the bases of many intervals of one record, each of which may have several blocks.
//!
//! A block is one contiguous part of an interval, such as an exon. A *running count* is the number
//! of bases of some kind before an offset, so a block's count is the running count at its end minus
//! that at its start. One pass over the record takes the running counts at the ends of the blocks,
//! and another takes those at the starts. So the cost is that of passing over the record plus that
//! of sorting the blocks, however long they are and however much they overlap.
//!
//! To keep the working memory small, the intervals are taken in order of start and counted one
//! group at a time. Each such group is called a *round*.

use std::ops::Range;

use crate::{
    density::Bits,
    input::Intervals,
    scan::Metric,
    sequence::{
        BaseFeature, Contig, Coordinate, Detail, MeasuredInterval, Region, RunningCounts,
        RunningOnes,
    },
};

/// The usual number of intervals in a round. It is small enough for their working data to fit in
/// the processor's cache.
const INTERVALS_PER_ROUND: usize = 1 << 12;
/// The most rounds for one record. A single long interval can make its round pass over the whole
/// record, so this limit also bounds the number of such passes. A record with very many intervals
/// gets larger rounds instead.
const MAX_ROUNDS: usize = 32;

/// The blocks of one round, as offsets from the first base that was read of their record.
struct Blocks {
    offsets: Vec<Range<Coordinate>>,
    /// The start of each block with its index, sorted, and the same for the ends.
    starts: Vec<(Coordinate, u32)>,
    ends: Vec<(Coordinate, u32)>,
}

impl Blocks {
    fn new(offsets: Vec<Range<Coordinate>>) -> Self {
        let mut starts: Vec<_> = offsets.iter().map(|block| block.start).zip(0..).collect();
        let mut ends: Vec<_> = offsets.iter().map(|block| block.end).zip(0..).collect();
        // The blocks are already nearly in order, and the standard stable sort is fast on such
        // input.
        starts.sort_by_key(|&(start, _)| start);
        ends.sort_by_key(|&(end, _)| end);
        Self { offsets, starts, ends }
    }

    fn first_start(&self) -> Option<Coordinate> {
        self.starts.first().map(|&(start, _)| start)
    }

    /// Counts `N` kinds of base in each block, leaving out the block's last `trim` bases.
    ///
    /// `running` returns the counts before an offset, and can only move right. So one copy of it
    /// visits the sorted ends, and another visits the sorted starts.
    #[inline]
    fn count<const N: usize>(
        &self,
        trim: u64,
        mut running: impl FnMut(Coordinate) -> [u64; N] + Clone,
    ) -> Vec<[u64; N]> {
        let mut counts = vec![[0; N]; self.offsets.len()];
        let mut running_to_ends = running.clone();
        for &(end, index) in &self.ends {
            counts[index as usize] = running_to_ends(end - trim);
        }
        for &(start, index) in &self.starts {
            let before = running(start);
            counts[index as usize].iter_mut().zip(before).for_each(|(count, less)| *count -= less);
        }
        counts
    }

    /// The number of counted bases and of GC bases in each block. `running` must not have advanced
    /// past the start of the first block.
    fn counted_and_gc(&self, mut running: RunningCounts) -> Vec<[u64; 2]> {
        self.count(0, move |offset| {
            let before = running.advance(offset);
            [before.counted, before.gc]
        })
    }

    fn guanine(&self, mut running: RunningCounts) -> Vec<[u64; 1]> {
        self.count(0, move |offset| [running.advance(offset).guanine])
    }

    /// The number of CpGs in each block. Both bases must be in the block, so a CpG that starts on
    /// the block's last base is left out.
    fn cpg(&self, cpg_starts: &Bits) -> Vec<[u64; 1]> {
        let mut running = RunningOnes::starting_at(self.first_start().unwrap_or(0));
        self.count(1, move |offset| [running.advance(cpg_starts, offset)])
    }
}

/// Where one interval lies on its record, and which range of the round's blocks belongs to it.
struct PlacedInterval {
    index: u32,
    outer: Range<Coordinate>,
    blocks: Range<u32>,
}

/// Measures the intervals that lie in one record, or in a stretch of it.
pub(super) struct IntervalCounter<'a> {
    intervals: &'a Intervals,
    contig: &'a Contig<'a>,
    /// The indices in `intervals` of the intervals to measure, in order of start.
    indices: &'a [u32],
    intervals_per_round: usize,
    counts_guanine: bool,
    cpg_starts: Option<Bits>,
}

impl<'a> IntervalCounter<'a> {
    pub fn new(
        intervals: &'a Intervals,
        record_id: u32,
        contig: &'a Contig,
        metric: Metric,
    ) -> Self {
        let indices = intervals.in_stretch(record_id, contig.full_length, &contig.range);
        // Each round resumes the running counts from the previous round's first block, and those
        // counts can only move right. On a circular record, an interval near the end can wrap
        // around to the start, which they would already have passed. So all the intervals of a
        // circular record are counted together, in one round.
        let rounds = if intervals.is_circular(record_id) { 1 } else { MAX_ROUNDS };
        Self {
            intervals,
            contig,
            indices,
            intervals_per_round: INTERVALS_PER_ROUND.max(indices.len().div_ceil(rounds)),
            counts_guanine: metric != Metric::Gc,
            cpg_starts: (metric == Metric::CpgRatio)
                .then(|| contig.feature_bits(BaseFeature::CpgStart)),
        }
    }

    /// A row for each interval, in order of start.
    pub fn rows(&self) -> impl Iterator<Item = Region> {
        let mut running = RunningCounts::new(self.contig);
        self.indices.chunks(self.intervals_per_round).flat_map(move |indices| {
            let round = self.count_round(indices, &mut running);
            (0..indices.len()).map(move |number| round.row(&round.placed[number]))
        })
    }

    /// Counts the blocks of the intervals at `indices`, which make up one round. Leaves `running`
    /// at the start of the round's first block, so that the next round can resume from there.
    fn count_round(&self, indices: &[u32], running: &mut RunningCounts) -> CountedIntervals {
        let Self { intervals, contig, .. } = self;
        // The ranges are scattered in memory. Fetching them in a separate, short loop lets the
        // processor wait for several cache misses at once.
        let fetch = |&index: &u32| PlacedInterval {
            index,
            outer: intervals.range(index as usize),
            blocks: 0..0,
        };
        let mut placed: Vec<_> = indices.iter().map(fetch).collect();
        let mut offsets = Vec::with_capacity(indices.len());
        for PlacedInterval { index, outer, blocks } in &mut placed {
            let first = offsets.len() as u32;
            *outer = intervals.place_on_record(*index as usize, contig.full_length, &mut offsets);
            *blocks = first..offsets.len() as u32;
        }
        // The intervals came in order of start. But one that lies wholly past the end of a circular
        // record has now been wrapped around to its beginning, and may be out of order.
        if !placed.is_sorted_by_key(|interval| interval.outer.start) {
            placed.sort_by_key(|interval| interval.outer.start);
        }
        for block in &mut offsets {
            *block = block.start - contig.range.start..block.end - contig.range.start;
        }

        let blocks = Blocks::new(offsets);
        if let Some(start) = blocks.first_start() {
            running.advance(start);
        }
        CountedIntervals {
            placed,
            counted_and_gc: blocks.counted_and_gc(running.clone()),
            guanine: self.counts_guanine.then(|| blocks.guanine(running.clone())),
            cpg: self.cpg_starts.as_ref().map(|starts| blocks.cpg(starts)),
            offsets: blocks.offsets,
        }
    }
}

/// The intervals of one round, and the counts of their blocks.
struct CountedIntervals {
    /// In order of start.
    placed: Vec<PlacedInterval>,
    /// This vector and the three below have one item for each block. `guanine` and `cpg` are `None`
    /// unless the metric needs them.
    offsets: Vec<Range<Coordinate>>,
    counted_and_gc: Vec<[u64; 2]>,
    guanine: Option<Vec<[u64; 1]>>,
    cpg: Option<Vec<[u64; 1]>>,
}

impl CountedIntervals {
    #[inline(always)]
    fn row(&self, interval: &PlacedInterval) -> Region {
        let mut measured = MeasuredInterval {
            index: interval.index,
            has_g_count: self.guanine.is_some(),
            has_cpg_count: self.cpg.is_some(),
            ..MeasuredInterval::default()
        };
        let mut gc_count = 0;
        let mut at_count = 0;
        for block in interval.blocks.start as usize..interval.blocks.end as usize {
            let [counted, gc] = self.counted_and_gc[block];
            gc_count += gc;
            at_count += counted - gc;
            measured.length += self.offsets[block].end - self.offsets[block].start;
            measured.g_count += self.guanine.as_ref().map_or(0, |counts| counts[block][0]);
            measured.cpg_count += self.cpg.as_ref().map_or(0, |counts| counts[block][0]);
        }
        let Range { start, end } = interval.outer;
        Region { start, end, gc_count, at_count, detail: Detail::Interval(measured) }
    }
}

/// One row for all that was read of a record.
#[inline(always)]
pub(super) fn measure_whole_record(contig: &Contig, metric: Metric) -> Region {
    let row = contig.as_region();
    if metric == Metric::Gc {
        return row;
    }
    Region { detail: metric_counts(contig, metric, row.gc_count), ..row }
}

fn metric_counts(contig: &Contig, metric: Metric, gc_count: u64) -> Detail {
    let g_count = contig.guanine.count_ones(contig.span.clone()) as u64;
    if metric == Metric::CpgRatio {
        let starts = contig.feature_bits(BaseFeature::CpgStart);
        Detail::Cpg { g_count, cpg_count: starts.count_ones(0..starts.len()) as u64 }
    } else {
        Detail::Skew { g_count, total: 2 * g_count as i64 - gc_count as i64 }
    }
}
