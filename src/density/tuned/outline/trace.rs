//! Works out the bounds of blocks.
//!
//! Blocks of 8 bits get their extremes from a table, and blocks of 64 from the kernel for words.
//! Larger blocks get looser bounds from counts of ones, which is several times quicker.

use std::array::from_fn;

use super::{Block, Bounds};
use crate::density::{Span, Walk, accelerated, low_bits, slope::Shape, tuned::words::Words};

/// Appends the blocks of `span`, where the distance begins at `start`, and returns where it ends.
pub(super) fn trace(walk: Walk, span: Span, size: usize, start: i64, out: &mut Vec<Block>) -> i64 {
    accelerated(
        #[inline(always)]
        move || {
            let mut distance = start;
            match size {
                8 => by_bytes(walk, span, &mut distance, out),
                64 => by_words(walk, span, &mut distance, out),
                ..2048 => by_counts::<1>(walk, span, size, &mut distance, out),
                _ => by_counts::<4>(walk, span, size, &mut distance, out),
            }
            distance
        },
    )
}

/// The block that starts at `distance`, which moves to its end.
#[inline(always)]
fn place(distance: &mut i64, net: i32, low: i32, high: i32) -> Block {
    let start = std::mem::replace(distance, *distance + i64::from(net));
    Block { start, bounds: Bounds { low: start + i64::from(low), high: start + i64::from(high) } }
}

#[inline(always)]
fn by_bytes(walk: Walk, span: Span, distance: &mut i64, out: &mut Vec<Block>) {
    let mut block = |byte: Shape| place(distance, byte.net, byte.low, byte.high);
    let words = span.len() / 64;
    out.reserve(span.len().div_ceil(8));
    for word in walk.bits.words_at(span.start, words) {
        let steps = word ^ walk.slope.flip;
        out.extend(from_fn::<_, 8, _>(|index| {
            block(walk.slope.bytes[usize::from((steps >> (8 * index)) as u8)])
        }));
    }
    out.extend(walk.byte_shapes(span.start + 64 * words..span.end).map(|(_, byte)| block(byte)));
}

#[inline(always)]
fn by_words(walk: Walk, mut span: Span, distance: &mut i64, out: &mut Vec<Block>) {
    let mut words = Words::default();
    while span.len() >= 64 {
        let (count, mut at) = (Words::MOST.min(span.len() / 64), *distance);
        words.trace::<true>(walk, span.start, count);
        let shapes = words.net[..count].iter().zip(&words.fall).zip(&words.rise);
        out.extend(shapes.map(move |((&net, &fall), &rise)| place(&mut at, net, -fall, rise)));
        *distance = out[out.len() - 1].start + i64::from(words.net[count - 1]);
        span.start += 64 * count;
    }
    let bytes =
        walk.byte_shapes(span).map(|(_, byte)| place(distance, byte.net, byte.low, byte.high));
    out.extend(
        bytes.reduce(|block, byte| Block { bounds: block.bounds.union(byte.bounds), ..block }),
    );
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
