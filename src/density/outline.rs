//! The walk seen from afar: for each block, bounds on the distance anywhere in it.
//!
//! Block `i` holds the positions `i·size ..= (i + 1)·size`, so neighbours share one. Blocks of 8
//! and 64 bits get their true extremes from a table of bytes. Larger blocks get looser bounds from
//! the count of ones in each word, which is several times quicker. Pruning needs only that no
//! distance lies outside its block's bounds.

mod dispatch;

use super::{Span, Spread, Walk, low_bits, walk::Shape};

/// The bits that one job outlines. A multiple of every block size that is smaller.
const JOB: usize = if cfg!(test) { 1 << 12 } else { 1 << 21 };

/// An interval of distances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bounds {
    pub low: i64,
    pub high: i64,
}

impl Bounds {
    pub const EMPTY: Self = Self { low: i64::MAX, high: i64::MIN };

    #[inline(always)]
    pub fn union(self, other: Self) -> Self {
        Self { low: self.low.min(other.low), high: self.high.max(other.high) }
    }

    /// Whether a region could start at a distance in `self` and end at a distance in `end`.
    #[inline(always)]
    pub fn reaches(self, end: Self, exact: bool) -> bool {
        (self.low <= end.high) & (!exact | (self.high >= end.low))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Block {
    /// The distance at the block's first position.
    pub start: i64,
    pub bounds: Bounds,
}

#[derive(Default)]
pub(super) struct Outline {
    pub span: Span,
    /// Bits to a block: 8, or 64 times a power of two.
    pub size: usize,
    pub blocks: Vec<Block>,
    /// For each block, bounds on it and all that follows it.
    pub onward: Vec<Bounds>,
}

impl Outline {
    /// Outlines `span`, where the distance starts at `start` and `beyond` bounds what follows.
    pub fn trace(&mut self, walk: Walk, span: Span, size: usize, start: i64, beyond: Bounds) {
        self.blocks.clear();
        dispatch::trace(walk, span.clone(), size, start, &mut self.blocks);
        self.finish(span, size, beyond);
    }

    /// Outlines `span` on its own, a long one in several jobs.
    pub fn trace_whole(&mut self, walk: Walk, span: Span, size: usize, spread: impl Spread) {
        if span.len() <= JOB {
            return self.trace(walk, span, size, 0, Bounds::EMPTY);
        }
        let pieces = spread.pieces(span.clone(), JOB.max(size), |piece| {
            let mut blocks = Vec::new();
            (dispatch::trace(walk, piece, size, 0, &mut blocks), blocks)
        });
        self.blocks.clear();
        let mut offset = 0;
        for (rise, blocks) in pieces {
            self.blocks.extend(blocks.iter().map(|Block { start, bounds }| Block {
                start: start + offset,
                bounds: Bounds { low: bounds.low + offset, high: bounds.high + offset },
            }));
            offset += rise;
        }
        self.finish(span, size, Bounds::EMPTY);
    }

    fn finish(&mut self, span: Span, size: usize, mut beyond: Bounds) {
        (self.span, self.size) = (span, size);
        self.onward.resize(self.blocks.len(), Bounds::EMPTY);
        for (onward, block) in self.onward.iter_mut().zip(&self.blocks).rev() {
            beyond = beyond.union(block.bounds);
            *onward = beyond;
        }
    }

    /// The block that `position` is the start of or lies inside.
    #[inline]
    pub fn index(&self, position: usize) -> usize {
        (position - self.span.start) >> self.size.trailing_zeros()
    }

    /// The first position of block `index`, or the end of the span if there is no such block.
    #[inline]
    pub fn position(&self, index: usize) -> usize {
        self.span.end.min(self.span.start + index * self.size)
    }

    /// A region of at least `len` bits ends at least this many blocks after the one it starts in.
    #[inline]
    pub fn blocks_apart(&self, len: usize) -> usize {
        (len - 1) >> self.size.trailing_zeros()
    }

    pub fn distance_at(&self, walk: Walk, position: usize) -> i64 {
        let index = self.index(position).min(self.blocks.len() - 1);
        self.blocks[index].start + walk.rise(self.position(index)..position)
    }
}

/// Appends the blocks of `span` and returns the distance at its end.
#[inline(always)]
fn trace(walk: Walk, span: Span, size: usize, mut distance: i64, blocks: &mut Vec<Block>) -> i64 {
    let slope = walk.slope;
    let byte_shape =
        |word: u64, index: usize| slope.bytes[usize::from((word >> (8 * index)) as u8)];
    let mut place = |shape: Shape| {
        let start = distance;
        distance += i64::from(shape.net);
        let (low, high) = (start + i64::from(shape.low), start + i64::from(shape.high));
        Block { start, bounds: Bounds { low, high } }
    };
    let words = walk.bits.words_at(span.start, span.len() / 64).map(|word| word ^ slope.flip);
    let left = span.len() % 64;
    let last_word = walk.word_at(span.end - left) & low_bits(left);
    let last_bytes = (0..left.div_ceil(8)).map(|index| match left - 8 * index {
        8.. => byte_shape(last_word, index),
        count => slope.shape_by_bits(last_word >> (8 * index), count),
    });

    match size {
        8 => {
            blocks.reserve(span.len().div_ceil(8));
            for word in words {
                blocks.extend((0..8).map(|index| place(byte_shape(word, index))));
            }
            blocks.extend(last_bytes.map(place));
        }
        64 => {
            blocks.extend(words.map(|word| {
                let rest = (1..8).map(|index| byte_shape(word, index));
                place(rest.fold(byte_shape(word, 0), Shape::then))
            }));
            blocks.extend(last_bytes.reduce(Shape::then).map(place));
        }
        _ => {
            for start in span.clone().step_by(size) {
                blocks.push(count_block(walk, start..span.end.min(start + size), &mut distance));
            }
        }
    }
    distance
}

/// Bounds a block as if, in each word, all the steps up came first, or all came last.
#[inline(always)]
fn count_block(walk: Walk, span: Span, distance: &mut i64) -> Block {
    let (start, slope) = (*distance, walk.slope);
    let mut bounds = Bounds::EMPTY;
    let mut add = |word: u64, len: usize| {
        let ups = i64::from(word.count_ones());
        let (gain, loss) = (ups * slope.up, (len as i64 - ups) * slope.down);
        bounds = bounds.union(Bounds { low: *distance - loss, high: *distance + gain });
        *distance += gain - loss;
    };
    walk.bits.words_at(span.start, span.len() / 64).for_each(|word| add(word ^ slope.flip, 64));
    let left = span.len() % 64;
    if left > 0 {
        add(walk.word_at(span.end - left) & low_bits(left), left);
    }
    Block { start, bounds }
}
