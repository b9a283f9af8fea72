//! Finds the stretches that can hold a region of a given length, so that the rest is never
//! searched.
//!
//! A region of at least that length ends `k` or more blocks after the one it starts in. So for
//! every `k + 1` neighbouring blocks of it, the bounds on everything up to the first of them reach
//! the bounds on everything from the last of them on. Marking each window of blocks that passes
//! this test marks all of every such region, and each run of marked blocks can be searched alone.
//!
//! Cost: constant for each block. A long span is first outlined coarsely, which tells each chunk
//! what lies before and after it, so that chunks are independent and their outlines stay in cache.

use crate::density::{
    Serial, Span, Spread, Walk,
    tuned::outline::{Bounds, Outline},
};

const COARSE: usize = if cfg!(test) { 256 } else { 4096 };
const CHUNK: usize = if cfg!(test) { 1 << 11 } else { 1 << 17 };
/// A shorter segment is searched whole.
const WORTH_PRUNING: usize = if cfg!(test) { 32 } else { 512 };
const CHUNKS_PER_JOB: usize = 8;

/// The working memory of pruning.
#[derive(Default)]
pub(crate) struct Pruner {
    outline: Outline,
}

impl Pruner {
    /// Calls `search` for each of the [`stretches`] of `span`, in order.
    pub fn for_each_stretch(
        &mut self,
        walk: Walk,
        span: Span,
        min_len: usize,
        search: &mut dyn FnMut(Span),
    ) {
        match span.len() {
            len if len < min_len => {}
            ..WORTH_PRUNING => search(span),
            _ => stretches(walk, span, min_len, &mut self.outline, Serial)
                .into_iter()
                .for_each(search),
        }
    }
}

/// Disjoint parts of `span`, in order, such that each region of `min_len` or more is inside one.
pub(crate) fn stretches(
    walk: Walk,
    span: Span,
    min_len: usize,
    outline: &mut Outline,
    spread: impl Spread,
) -> Vec<Span> {
    let size = match min_len {
        ..=128 => 8,
        129..2048 => 64,
        _ => 1 << (min_len / 8).ilog2(),
    };
    let mut found = Vec::new();
    if span.len() <= CHUNK || size >= COARSE {
        outline.trace_whole(walk, span, size, spread);
        mark(outline, Bounds::EMPTY, min_len, walk.slope.exact, &mut found);
        return found;
    }

    outline.trace_whole(walk, span.clone(), COARSE, spread);
    let coarse = &*outline;
    let mut before = vec![Bounds::EMPTY];
    for chunk in coarse.blocks.chunks(CHUNK / COARSE) {
        let so_far = before[before.len() - 1];
        before.push(chunk.iter().fold(so_far, |all, block| all.union(block.bounds)));
    }
    let jobs = spread.pieces(span.clone(), CHUNK * CHUNKS_PER_JOB, |job| {
        let (mut fine, mut found) = (Outline::default(), Vec::new());
        for start in job.step_by(CHUNK) {
            // Look far enough past the chunk to test the last window that starts in it.
            let first = coarse.index(start);
            let next = first + (CHUNK + min_len).div_ceil(COARSE);
            let beyond = coarse.onward.get(next).copied().unwrap_or(Bounds::EMPTY);
            let distance = coarse.blocks[first].start;
            fine.trace(walk, start..coarse.position(next), size, distance, beyond);
            let windows = CHUNK / size + fine.blocks_apart(min_len);
            fine.onward.truncate(windows);
            let before = before[(start - span.start) / CHUNK];
            mark(&fine, before, min_len, walk.slope.exact, &mut found);
        }
        found
    });
    jobs.into_iter().flatten().for_each(|stretch| join(&mut found, stretch));
    found
}

fn mark(outline: &Outline, mut before: Bounds, min_len: usize, exact: bool, out: &mut Vec<Span>) {
    let apart = outline.blocks_apart(min_len);
    let after = outline.onward.get(apart..).unwrap_or_default();
    for (index, (block, &after)) in outline.blocks.iter().zip(after).enumerate() {
        before = before.union(block.bounds);
        if before.reaches(after, exact) {
            join(out, outline.position(index)..outline.position(index + apart + 1));
        }
    }
}

/// Appends `span`, which ends last of all so far, merging it with a neighbour that it touches.
#[inline]
pub(crate) fn join(spans: &mut Vec<Span>, span: Span) {
    match spans.last_mut() {
        Some(last) if span.start <= last.end => last.end = span.end,
        _ => spans.push(span),
    }
}
