//! The walk seen from afar: for each block, bounds on the distance anywhere in it.
//!
//! Block `i` holds the positions `i·size ..= (i + 1)·size`, so neighbours share one. Pruning needs
//! only that no distance lies outside its block's bounds; tighter bounds just discard more.

mod trace;

use crate::density::{Span, Spread, Walk};
use trace::trace;

/// An interval of distances.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::density) struct Bounds {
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
pub(in crate::density) struct Block {
    /// The distance at the block's first position.
    pub start: i64,
    pub bounds: Bounds,
}

#[derive(Default)]
pub(in crate::density) struct Outline {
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
        trace(walk, span.clone(), size, start, &mut self.blocks);
        self.finish(span, size, beyond);
    }

    /// Outlines `span` on its own, a long one in several jobs.
    pub fn trace_whole(&mut self, walk: Walk, span: Span, size: usize, spread: impl Spread) {
        let job = walk.slope.tuning.outline_job;
        if span.len() <= job {
            return self.trace(walk, span, size, 0, Bounds::EMPTY);
        }
        let pieces = spread.pieces(span.clone(), job.max(size), |piece| {
            let mut blocks = Vec::new();
            (trace(walk, piece, size, 0, &mut blocks), blocks)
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

    /// The blocks in which a region of at least `len` bits can start.
    #[inline]
    pub fn blocks_that_reach(&self, len: usize, exact: bool) -> impl Iterator<Item = usize> {
        let far_enough = self.onward.get(self.blocks_apart(len)..).unwrap_or_default();
        let pairs = self.blocks.iter().zip(far_enough).enumerate();
        pairs
            .filter(move |(_, (block, end))| block.bounds.reaches(**end, exact))
            .map(|(index, _)| index)
    }

    pub fn distance_at(&self, walk: Walk, position: usize) -> i64 {
        let index = self.index(position).min(self.blocks.len() - 1);
        self.blocks[index].start + walk.rise(self.position(index)..position)
    }
}
