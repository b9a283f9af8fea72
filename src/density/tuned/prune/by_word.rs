//! Pruning for the bounded problem with blocks of one word, in a single pass.
//!
//! A region can end in a word only if the word's high reaches the lowest bound of all that is far
//! enough back. Few words do. From one that does, a stretch runs back to the first word whose low
//! it reaches. All that follows the chunk counts as one more word.

use super::{Chunk, join};
use crate::density::{
    Span, Walk,
    tuned::{outline::Bounds, words::Words},
};

#[derive(Default)]
pub(super) struct ByWord {
    /// For each word, the lowest bound up to it, after as many that nothing reaches as a region's
    /// ends are words apart.
    lows: Vec<i64>,
}

impl ByWord {
    /// Adds the stretches of `chunk`, and returns a low bound on all up to its end.
    pub fn mark(
        &mut self,
        walk: Walk,
        chunk: &Chunk,
        min_len: usize,
        kept: &mut Vec<Span>,
    ) -> Bounds {
        let (span, apart) = (&chunk.span, (min_len - 1) / 64);
        let count = span.len().div_ceil(64);
        self.lows.resize(apart + count, 0);
        self.lows[..apart].fill(i64::MAX);
        let mut keep = |words: Span| {
            let stretch = span.start + 64 * words.start..span.end.min(span.start + 64 * words.end);
            // The next chunk sees further, and will judge better.
            if !words.is_empty() && stretch.start < chunk.end {
                join(kept, stretch);
            }
        };
        let mut open = 0..0;
        let mut reach_back = |lows: &[i64], mut first: usize, end: usize, high: i64| {
            match first <= open.end && !Span::is_empty(&open) {
                true => first = first.min(open.start),
                false => keep(open.clone()),
            }
            while lows[apart + first - 1] <= high {
                first -= 1;
            }
            open = first..end;
        };

        let (mut words, mut distance, mut low) =
            (Words::default(), chunk.distance, chunk.before.low);
        for first in (0..count).step_by(Words::MOST) {
            let batch = Words::MOST.min(count - first);
            words.trace::<true>(walk, span.start + 64 * first, batch);
            let (mut ends, mut highs, mut passed) = ([0u8; Words::MOST], [0; Words::MOST], 0);
            let lows = std::cell::Cell::from_mut(&mut self.lows[first..]).as_slice_of_cells();
            for (index, (far, near)) in lows[..batch].iter().zip(&lows[apart..]).enumerate() {
                low = low.min(distance - i64::from(words.fall[index]));
                near.set(low);
                let high = distance + i64::from(words.rise[index]);
                if far.get() <= high {
                    (ends[passed], highs[passed]) = (index as u8, high);
                    passed += 1;
                }
                distance += i64::from(words.net[index]);
            }
            for (&index, &high) in ends[..passed].iter().zip(&highs) {
                let end = first + usize::from(index);
                reach_back(&self.lows, end - apart, end + 1, high);
            }
        }
        if low <= chunk.after.high {
            reach_back(&self.lows, count - 1, count, chunk.after.high);
        }
        keep(open);
        let last = (chunk.end - span.start).div_ceil(64) - 1;
        Bounds { low: self.lows[apart + last], high: i64::MAX }
    }
}
