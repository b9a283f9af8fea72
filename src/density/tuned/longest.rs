//! The longest region, on the tuned path.
//!
//! An outline gives a ceiling that no region's length passes. The search then works down through
//! bands of lengths. A region whose length is in the band must start in a block that reaches far
//! enough, and ends one band-length further on, so the paper's algorithms read just those two
//! windows and never the middle. The first band that holds a region holds the answer.
//!
//! Once the ceiling is down to a few blocks the outline cannot tell starts apart. The span is then
//! cut into tiles that overlap by the ceiling, and each is searched with smaller blocks.
//!
//! Cost: linear. One band reads each position a bounded number of times, and the next one's width
//! is in proportion to all the work so far, so the work grows geometrically. Repeats can come close
//! to the threshold everywhere, so that nothing is pruned. The search gives up on bands when they
//! would cost about as much as one pass over the span, or need a large matrix. A short span gets its
//! one pass straight away.

mod band;

use std::ops::RangeInclusive;

use crate::density::{
    Best, Serial, Span, Spread, Tuning, Walk,
    tuned::{
        by_level::ByLevel,
        by_residue,
        extremes::{self, Extremes},
        outline::{Bounds, Outline},
    },
};
use band::Band;

/// What a pass by residues costs for each bit, in the units of [`Band::cost`].
const RESIDUE_COST: usize = 4;

/// The longest region of at least `min_len` bits in any segment, and the leftmost of those.
pub(crate) fn longest_in(
    walk: Walk,
    segments: impl Iterator<Item = Span>,
    min_len: usize,
    searcher: &mut Searcher,
    spread: impl Spread,
) -> Option<Span> {
    let mut best = Best::default();
    for segment in segments {
        let min_len = min_len.max(best.len() + 1);
        if segment.len() >= min_len {
            best.extend(searcher.longest(walk, segment, min_len, spread));
        }
    }
    best.get()
}

/// The working memory of a search, kept from one span to the next.
#[derive(Default)]
pub(crate) struct Searcher {
    outline: Outline,
    band: Band,
    extremes: Extremes,
    by_level: ByLevel,
}

impl Searcher {
    pub(crate) fn longest(
        &mut self,
        walk: Walk,
        span: Span,
        min_len: usize,
        spread: impl Spread,
    ) -> Option<Span> {
        if span.len() < min_len.max(walk.slope.unit()) {
            return None;
        }
        let (slope, len, min_len) = (walk.slope, span.len(), min_len.max(1));
        if !slope.exact && len - min_len <= slope.tuning.short_bounded && extremes::fits(walk, len)
        {
            return self.extremes.longest(walk, span, min_len);
        }
        if slope.exact && defeats_pruning(walk, span.clone()) {
            let all = Bounds { low: -(len as i64) * slope.down, high: len as i64 * slope.up };
            if ByLevel::fits(walk, len, all) {
                return self.by_level.longest(walk, span, min_len, all);
            }
        }
        let (size, lengths) = (block_size(slope.tuning, len, min_len), min_len..=len);
        self.search(walk, span, size, lengths, spread)
    }

    /// The longest region if its length is in `lengths`, which none passes, with blocks of `size`.
    fn search(
        &mut self,
        walk: Walk,
        span: Span,
        size: usize,
        lengths: RangeInclusive<usize>,
        spread: impl Spread,
    ) -> Option<Span> {
        let ((min_len, ceiling), unit) = (lengths.into_inner(), walk.slope.unit());
        let tuning = walk.slope.tuning;
        self.outline.trace_whole(walk, span.clone(), size, spread);
        if !self.has_enough_steps(walk, min_len.max(unit)) {
            return None;
        }
        let resolution = if size == 8 { 1 } else { 4 * size };
        let least = round_up(min_len.max(resolution), unit);
        let mut ceiling = round_up(ceiling.min(self.ceiling(walk)) + 1, unit) - unit;
        let (mut width, mut work) = (2 * size, 0);
        while ceiling >= least {
            let floor = round_up(ceiling.saturating_sub(width).max(least), unit);
            self.band.plan(walk, &self.outline, floor..=ceiling);
            work += self.band.cost;
            if size > tuning.fine_block && work > span.len() / tuning.outlined_per_read {
                return self.search(walk, span, tuning.fine_block, min_len..=ceiling, spread);
            }
            // One sweep reads each position twice. Bands that come near that have saved nothing.
            if !walk.slope.exact && work > 3 * span.len() / 2 {
                return self.band.sweep_whole(walk, span).filter(|best| best.len() >= min_len);
            }
            // The table takes about half as long for a bit as a band takes for a position.
            let all = self.outline.onward[0];
            if walk.slope.exact && work > span.len() / 2 && ByLevel::fits(walk, span.len(), all) {
                return self.by_level.longest(walk, span, min_len, all);
            }
            let too_costly = work > RESIDUE_COST * span.len() || self.band.needs_large_matrix;
            let (floor, best) = match walk.slope.exact && too_costly {
                true => (least, by_residue::longest(walk, &self.outline, least)),
                false => (floor, self.band.search(walk)),
            };
            if best.len() >= floor {
                return best.get();
            }
            ceiling = floor - unit;
            width = (2 * width).max(work / 8);
        }
        if ceiling < min_len {
            return None;
        }
        search_tiles(walk, span, min_len..=ceiling.min(resolution), spread)
    }

    /// Whether the outlined span has the steps that a region of `len` bits is made of. Neighbouring
    /// blocks always reach each other, so the outline alone never rules out the shortest regions.
    fn has_enough_steps(&self, walk: Walk, len: usize) -> bool {
        let (span, slope) = (&self.outline.span, walk.slope);
        let (rise, spare) = (self.outline.distance_at(walk, span.end), (span.len() - len) as i64);
        rise + spare * slope.down >= 0 && (!slope.exact || rise - spare * slope.up <= 0)
    }

    /// A length that no region in the outlined span passes.
    fn ceiling(&self, walk: Walk) -> usize {
        let Outline { blocks, onward, size, span } = &self.outline;
        let mut count = 1;
        for (index, block) in blocks.iter().enumerate() {
            let reaches = |end| block.bounds.reaches(end, walk.slope.exact);
            while onward.get(index + count).copied().is_some_and(reaches) {
                count += 1;
            }
        }
        span.len().min(count * size)
    }
}

/// Whether an outline of `span` would be wasted, for an exact threshold: it is short, or fairly
/// short and level. A long period leaves so few lengths that the bands do better even then.
fn defeats_pruning(walk: Walk, span: Span) -> bool {
    let (slope, len, short) = (walk.slope, span.len(), walk.slope.tuning.short_exact);
    let is_level = || 32 * walk.rise(span).abs() < len as i64 * slope.up.min(slope.down);
    len * slope.unit() <= 64 * short && (len <= short || (len <= 8 * short && is_level()))
}

/// Spares the division for the bounded problem, where it shows on short reads.
#[inline]
fn round_up(len: usize, unit: usize) -> usize {
    if unit == 1 { len } else { len.next_multiple_of(unit) }
}

fn block_size(tuning: &Tuning, span_len: usize, min_len: usize) -> usize {
    if span_len <= tuning.byte_blocks {
        8
    } else if span_len <= tuning.word_blocks && min_len < 2048 {
        64
    } else {
        let least = if span_len <= 8 * tuning.word_blocks { 256 } else { 2048 };
        (span_len / tuning.max_blocks).next_power_of_two().max(least)
    }
}

/// The longest region, given that its length is within `lengths`, which is short beside `span`.
fn search_tiles(
    walk: Walk,
    span: Span,
    lengths: RangeInclusive<usize>,
    spread: impl Spread,
) -> Option<Span> {
    let ((min_len, overlap), tuning) = (lengths.into_inner(), walk.slope.tuning);
    let tile = if span.len() <= tuning.word_blocks && overlap <= 256 {
        tuning.byte_blocks
    } else {
        tuning.word_blocks
    };
    let tile = tile.min(span.len() / 2).max(2 * overlap);
    let stride = tile - overlap;
    let mut best = Best::default();
    let jobs = spread.pieces(span.clone(), stride * tuning.tiles_per_job, |job| {
        let tiles = job.step_by(stride).map(|start| start..span.end.min(start + tile));
        longest_in(walk, tiles, min_len, &mut Searcher::default(), Serial)
    });
    best.extend(jobs.into_iter().flatten());
    best.get()
}
