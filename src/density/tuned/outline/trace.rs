//! Works out the bounds of blocks.
//!
//! Blocks of 8 and 64 bits get their extremes from a table of bytes, or from a vector kernel.
//! Larger blocks get looser bounds from counts of ones, which is several times quicker.

use super::{Block, Bounds};
use crate::density::{Span, Walk, low_bits, walk::Shape};

/// Appends the blocks of `span`, where the distance begins at `start`, and returns where it ends.
pub(super) fn trace(walk: Walk, span: Span, size: usize, start: i64, out: &mut Vec<Block>) -> i64 {
    #[cfg(target_arch = "x86_64")]
    if size > 8
        && let Some(end) = super::avx2::trace(walk, span.clone(), size, start, out)
    {
        return end;
    }
    trace_portably(walk, span, size, start, out)
}

#[inline(always)]
pub(crate) fn trace_portably(
    walk: Walk,
    span: Span,
    size: usize,
    start: i64,
    out: &mut Vec<Block>,
) -> i64 {
    let mut distance = start;
    match size {
        8 | 64 => return by_table(walk, span, size, start, out),
        ..2048 => by_counts::<1>(walk, span, size, &mut distance, out),
        _ => by_counts::<4>(walk, span, size, &mut distance, out),
    }
    distance
}

fn by_table(walk: Walk, span: Span, size: usize, mut distance: i64, out: &mut Vec<Block>) -> i64 {
    let mut place = |shape: Shape| {
        let start = distance;
        distance += i64::from(shape.net);
        let (low, high) = (start + i64::from(shape.low), start + i64::from(shape.high));
        Block { start, bounds: Bounds { low, high } }
    };
    if size == 8 {
        out.extend(walk.byte_shapes(span).map(|(_, shape)| place(shape)));
    } else {
        out.extend(span.clone().step_by(size).filter_map(|first| {
            let bytes =
                walk.byte_shapes(first..span.end.min(first + size)).map(|(_, shape)| place(shape));
            bytes.reduce(|block, byte| Block { bounds: block.bounds.union(byte.bounds), ..block })
        }));
    }
    distance
}

/// Bounds each block as if, in every `WORDS` words of it, all the steps up came first, or last.
#[inline(always)]
fn by_counts<const WORDS: usize>(
    walk: Walk,
    span: Span,
    size: usize,
    distance: &mut i64,
    out: &mut Vec<Block>,
) {
    let (slope, words) = (walk.slope, walk.bits.words());
    let ones_below = |word: u64| (word & low_bits(span.start % 64)).count_ones();
    for first in span.clone().step_by(size) {
        let block = first..span.end.min(first + size);
        let (start, mut bounds) = (*distance, Bounds::EMPTY);
        let mut add = |ones: usize, len: usize| {
            let ups = if slope.flip == 0 { ones } else { len - ones };
            let (gain, loss) = (ups as i64 * slope.up, (len - ups) as i64 * slope.down);
            bounds = bounds.union(Bounds { low: *distance - loss, high: *distance + gain });
            *distance += gain - loss;
        };
        // Whole words are counted where they lie, and corrected for the bits before the position.
        let (count, words) = (block.len() / (64 * WORDS), &words[first / 64..]);
        let (groups, _) = words[..count * WORDS].as_chunks::<WORDS>();
        let mut before = ones_below(words[0]);
        for (index, group) in groups.iter().enumerate() {
            let after = ones_below(words[(index + 1) * WORDS]);
            let whole: u32 = group.iter().map(|word| word.count_ones()).sum();
            add((whole + after - before) as usize, 64 * WORDS);
            before = after;
        }
        let rest = first + 64 * WORDS * count..block.end;
        if !rest.is_empty() {
            add(walk.bits.count_ones(rest.clone()), rest.len());
        }
        out.push(Block { start, bounds });
    }
}
