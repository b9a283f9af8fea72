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
//! Cost: linear. One band reads each position a bounded number of times, and the next band is as
//! wide as all the work so far, so the work doubles from band to band.

use std::ops::RangeInclusive;

use super::{
    Best, Serial, Span, Spread, Walk,
    dist_matrix::{self, DistMatrix},
    outline::Outline,
    position_sweep::PositionSweep,
    skip_mismatch,
    walk::Ends,
};

/// Spans up to these lengths are outlined in blocks of 8 and of 64 bits.
const BYTE_BLOCKS: usize = if cfg!(test) { 512 } else { 4096 };
const WORD_BLOCKS: usize = if cfg!(test) { 4096 } else { 1 << 18 };
/// The most blocks in the outline of a longer span.
const MAX_BLOCKS: usize = if cfg!(test) { 64 } else { 1 << 14 };
const TILES_PER_JOB: usize = if cfg!(test) { 2 } else { 64 };
/// The most starts that one call of an algorithm takes, unless the band is wider than this.
const MAX_STARTS: usize = if cfg!(test) { 128 } else { 1 << 16 };
/// A band may always be this wide, or 1/32 of the span. That bounds the memory of DistMatrix.
const WIDE_BAND: usize = if cfg!(test) { 1024 } else { 1 << 21 };
/// No band is wider, so that DistMatrix counts its steps in 32 bits.
const WIDEST_BAND: usize = 1 << 28;
/// A band with no more lengths than this is tried length by length, and needs no matrix.
const FEW_LENGTHS: usize = if cfg!(test) { 3 } else { 6 };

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
        best.extend(searcher.longest(walk, segment, min_len.max(best.len() + 1), spread));
    }
    best.get()
}

/// The working memory of a search, kept from one span to the next.
#[derive(Default)]
pub(crate) struct Searcher {
    outline: Outline,
    starts: Vec<Span>,
    sweep: PositionSweep,
    matrix: DistMatrix,
}

impl Searcher {
    pub(super) fn longest(
        &mut self,
        walk: Walk,
        span: Span,
        min_len: usize,
        spread: impl Spread,
    ) -> Option<Span> {
        // Every length that a region can have is a multiple of `unit`.
        let unit = if walk.slope.exact { walk.slope.period() as usize } else { 1 };
        if span.len() < min_len.max(unit) {
            return None;
        }
        #[cfg(test)]
        super::tests::cost::SEARCHED.with(|total| total.update(|total| total + span.len()));
        let size = block_size(span.len(), min_len);
        let resolution = if size == 8 { 1 } else { 4 * size };
        let least = min_len.max(resolution).next_multiple_of(unit);
        let widest = (span.len() / 32).clamp(WIDE_BAND, WIDEST_BAND);

        self.outline.trace_whole(walk, span.clone(), size, spread);
        if !self.has_enough_steps(walk, min_len.max(unit)) {
            return None;
        }
        let mut ceiling = self.ceiling(walk) / unit * unit;
        let (mut width, mut work) = (2 * size, 0);
        while ceiling >= least {
            let floor = ceiling.saturating_sub(width).max(least).next_multiple_of(unit);
            let (best, read) = self.search_band(walk, floor..=ceiling, unit);
            if best.len() >= floor {
                return best.get();
            }
            ceiling = floor - unit;
            work += read;
            width = (2 * width).max(work / 2).min(widest);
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

    /// Finds the best region with a length in `band`, if there is one and none is longer, and
    /// otherwise at most a shorter one. Also returns how many positions were read.
    fn search_band(
        &mut self,
        walk: Walk,
        band: RangeInclusive<usize>,
        unit: usize,
    ) -> (Best, usize) {
        let (floor, ceiling) = band.clone().into_inner();
        self.find_starts(walk, floor, ceiling - floor);
        let (mut best, mut read) = (Best::default(), 0);
        for starts in &self.starts {
            let ends = starts.start + floor..self.outline.span.end.min(starts.end + ceiling);
            read += starts.len() + ends.len();
            let distance_at = |position| self.outline.distance_at(walk, position);
            let rise = distance_at(ends.start) - distance_at(starts.start);
            let ends = Ends { starts: starts.clone(), ends, rise };
            best.extend(if !walk.slope.exact {
                self.sweep.longest(walk, &ends)
            } else if ceiling - floor < FEW_LENGTHS * unit || !dist_matrix::fits(walk, &ends) {
                skip_mismatch::longest_between(walk, &ends, band.clone())
            } else {
                self.matrix.longest(walk, &ends)
            });
            if best.len() == ceiling {
                break;
            }
        }
        (best, read)
    }

    /// Collects where a region of `floor` bits or more can start. Places within `width` of each
    /// other would share their ends, so they are joined.
    fn find_starts(&mut self, walk: Walk, floor: usize, width: usize) {
        let outline = &self.outline;
        let last_start = outline.span.end - floor;
        let far_enough = &outline.onward[outline.blocks_apart(floor)..];
        self.starts.clear();
        for (index, (block, &end)) in outline.blocks.iter().zip(far_enough).enumerate() {
            if !block.bounds.reaches(end, walk.slope.exact) {
                continue;
            }
            let starts = outline.position(index)..outline.position(index + 1).min(last_start);
            match self.starts.last_mut() {
                _ if starts.start > last_start => break,
                Some(last)
                    if starts.start <= last.end + width
                        && starts.end - last.start <= MAX_STARTS.max(width) =>
                {
                    last.end = starts.end;
                }
                _ => self.starts.push(starts),
            }
        }
    }
}

fn block_size(span_len: usize, min_len: usize) -> usize {
    if span_len <= BYTE_BLOCKS {
        8
    } else if span_len <= WORD_BLOCKS && min_len < 2048 {
        64
    } else {
        (span_len / MAX_BLOCKS).next_power_of_two().max(256)
    }
}

/// The longest region, given that its length is within `lengths`, which is short beside `span`.
fn search_tiles(
    walk: Walk,
    span: Span,
    lengths: RangeInclusive<usize>,
    spread: impl Spread,
) -> Option<Span> {
    let (min_len, overlap) = lengths.into_inner();
    let tile = if span.len() <= WORD_BLOCKS && overlap <= 256 { BYTE_BLOCKS } else { WORD_BLOCKS };
    let tile = tile.min(span.len() / 2).max(2 * overlap);
    let stride = tile - overlap;
    let mut best = Best::default();
    let jobs = spread.pieces(span.clone(), stride * TILES_PER_JOB, |job| {
        let tiles = job.step_by(stride).map(|start| start..span.end.min(start + tile));
        longest_in(walk, tiles, min_len, &mut Searcher::default(), Serial)
    });
    best.extend(jobs.into_iter().flatten());
    best.get()
}
