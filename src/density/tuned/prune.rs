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
    Span, Spread, Walk,
    tuned::outline::{Bounds, Outline},
};

const COARSE: usize = if cfg!(test) { 256 } else { 4096 };
const CHUNK: usize = if cfg!(test) { 1 << 11 } else { 1 << 17 };
/// A shorter segment is searched whole.
const WORTH_PRUNING: usize = if cfg!(test) { 32 } else { 512 };
const CHUNKS_PER_JOB: usize = 8;
const SEGMENTS_PER_WAVE: usize = if cfg!(test) { 4 } else { 1 << 14 };
const STRETCHES_PER_JOB: usize = if cfg!(test) { 2 } else { 64 };

/// Runs `search` on each stretch of each segment, and joins what it finds in order.
pub(crate) fn search_stretches<S: Default>(
    walk: Walk,
    segments: impl Iterator<Item = Span>,
    min_len: usize,
    spread: impl Spread,
    search: impl Fn(&mut S, Span, &mut Vec<Span>) + Sync + Send,
) -> Vec<Span> {
    let mut found = Vec::new();
    let mut outline = Outline::default();
    let mut segments = segments.filter(|segment| segment.len() >= min_len).peekable();
    while segments.peek().is_some() {
        let mut wave = Vec::new();
        for segment in segments.by_ref().take(SEGMENTS_PER_WAVE) {
            match segment.len() {
                ..WORTH_PRUNING => wave.push(segment),
                _ => wave.append(&mut stretches(walk, segment, min_len, &mut outline, spread)),
            }
        }
        let jobs = spread.pieces(0..wave.len(), STRETCHES_PER_JOB, |job| {
            let (mut scratch, mut found) = (S::default(), Vec::new());
            wave[job].iter().for_each(|stretch| search(&mut scratch, stretch.clone(), &mut found));
            found
        });
        drop(wave);
        jobs.into_iter().for_each(|job| found.extend(job));
    }
    found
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
