//! Finds the stretches that can hold a region of a given length, so that the rest is never
//! searched.
//!
//! A region of at least that length ends `k` or more blocks after the one it starts in. So for
//! every `k + 1` neighbouring blocks of it, the bounds on everything up to the first of them reach
//! the bounds on everything from the last of them on. Marking each window of blocks that passes
//! this test marks all of every such region, and each run of marked blocks can be searched alone.
//!
//! Cost: constant for each block. A long span is first outlined coarsely, which tells each chunk
//! what lies before and after it, so that a chunk's blocks stay in cache and its stretches can be
//! handed on at once.

mod by_bit;
mod by_word;

use crate::density::{
    Serial, Span, Spread, Walk,
    tuned::{
        cuts,
        extremes::Extremes,
        outline::{Bounds, Outline},
    },
};
use by_word::ByWord;

/// From this length on, counts of ones give bounds that are tight enough.
pub(super) const LONG: usize = 2048;

/// The working memory of pruning.
#[derive(Default)]
pub(in crate::density) struct Pruner {
    coarse: Outline,
    fine: Outline,
    by_word: ByWord,
    extremes: Extremes,
    /// The stretches of the present chunk, after the last one of those before.
    kept: Vec<Span>,
}

/// A part of the span, whose marks must cover whatever a region has in it.
struct Chunk {
    /// The part, and at least the least length more unless the span ends first.
    span: Span,
    /// Where the part ends.
    end: usize,
    /// The distance at its start.
    distance: i64,
    before: Bounds,
    after: Bounds,
}

impl Pruner {
    /// Calls `search` for disjoint parts of `span`, in order, such that each region of `min_len`
    /// bits or more is inside one.
    #[inline]
    pub fn for_each_stretch(
        &mut self,
        walk: Walk,
        span: Span,
        min_len: usize,
        search: &mut dyn FnMut(Span),
    ) {
        let min_len = min_len.max(walk.slope.unit());
        match span.len() {
            len if len < min_len => {}
            len if len < walk.slope.tuning.worth_pruning => search(span),
            _ => self.prune(walk, span, min_len, search),
        }
    }

    fn prune(&mut self, walk: Walk, span: Span, min_len: usize, search: &mut dyn FnMut(Span)) {
        let (size, chunk_len) = (walk.slope.tuning.coarse_block, walk.slope.tuning.chunk);
        let (mut before, after) = (Bounds::EMPTY, Bounds::EMPTY);
        if span.len() <= chunk_len || block_size(min_len) >= size {
            self.mark(walk, &Chunk { end: span.end, span, distance: 0, before, after }, min_len);
            return self.kept.drain(..).for_each(search);
        }
        self.coarse.trace_whole(walk, span.clone(), size, Serial);
        for start in span.step_by(chunk_len) {
            let (coarse, first) = (&self.coarse, self.coarse.index(start));
            let next = first + (chunk_len + min_len).div_ceil(size);
            let chunk = Chunk {
                span: start..coarse.position(next),
                end: coarse.position(first + chunk_len / size),
                distance: coarse.blocks[first].start,
                before,
                after: coarse.onward.get(next).copied().unwrap_or(after),
            };
            before = self.mark(walk, &chunk, min_len);
            self.kept.drain(..self.kept.len().saturating_sub(1)).for_each(&mut *search);
        }
        self.kept.drain(..).for_each(search);
    }

    /// Adds the stretches of `chunk`, and returns bounds on all up to its end.
    fn mark(&mut self, walk: Walk, chunk: &Chunk, min_len: usize) -> Bounds {
        let (exact, size) = (walk.slope.exact, block_size(min_len));
        if size == 64 && !exact {
            return self.by_word.mark(walk, chunk, min_len, &mut self.kept);
        }
        // Single bits are tested from one side only, which for an exact threshold is the worse
        // test unless the region can lie within a byte.
        let by_bit = size == 8 && (!exact || min_len <= 8);
        let size = if by_bit { 64 } else { size };
        self.fine.trace(walk, chunk.span.clone(), size, chunk.distance, chunk.after);
        if by_bit {
            by_bit::mark(walk, chunk, &self.fine, min_len, &mut self.extremes, &mut self.kept)
        } else {
            mark_blocks(chunk, &self.fine, min_len, exact, &mut self.kept)
        }
    }
}

/// All the stretches of `span`, pruned a piece to a job.
pub(in crate::density) fn stretches(
    walk: Walk,
    span: Span,
    min_len: usize,
    spread: impl Spread,
) -> Vec<Span> {
    let pieces = cuts::pieces(walk, span, spread);
    let jobs = spread.map(pieces.len(), |index| {
        let (piece, mut kept) = (pieces[index].clone(), Vec::new());
        Pruner::default().for_each_stretch(walk, piece, min_len, &mut |span| kept.push(span));
        kept
    });
    jobs.concat()
}

fn block_size(min_len: usize) -> usize {
    match min_len {
        ..=by_bit::LONGEST => 8,
        len if len < LONG => 64,
        _ => 1 << (min_len / 8).ilog2(),
    }
}

fn mark_blocks(
    chunk: &Chunk,
    outline: &Outline,
    min_len: usize,
    exact: bool,
    kept: &mut Vec<Span>,
) -> Bounds {
    let (apart, mut before) = (outline.blocks_apart(min_len), chunk.before);
    let blocks = &outline.blocks[..(chunk.end - chunk.span.start).div_ceil(outline.size)];
    let after = outline.onward.get(apart..).unwrap_or_default();
    let mut first = None;
    for (index, block) in blocks.iter().enumerate() {
        before = before.union(block.bounds);
        if after.get(index).is_some_and(|&after| before.reaches(after, exact)) {
            first = first.or(Some(index));
        } else if let Some(first) = first.take() {
            join(kept, outline.position(first)..outline.position(index + apart));
        }
    }
    if let Some(first) = first {
        join(kept, outline.position(first)..outline.position(blocks.len() + apart));
    }
    before
}

/// Appends `span`, merging it with all that it touches or comes before.
#[inline]
fn join(spans: &mut Vec<Span>, mut span: Span) {
    while let Some(last) = spans.pop_if(|last| span.start <= last.end) {
        span = last.start.min(span.start)..last.end.max(span.end);
    }
    spans.push(span);
}
