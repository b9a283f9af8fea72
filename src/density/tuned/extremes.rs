//! Finds the longest region of a short span under a bounded ("at least" or "at most") threshold,
//! with no block bounds and few branches.
//!
//! For each possible start it stores a *low*, the lowest distance at or before it. For each
//! possible end it stores a *high*, the highest distance at or after it. Both are computed eight at
//! a time from a table. Invariant: a region of at least n bits exists exactly when some low is no
//! higher than the high n positions further on. Vector instructions test this for many starts at
//! once. The greatest such n is found by adding 32 at a time and then by bisection, and at that
//! length the two positions are the region's own start and end.
//!
//! Cost: linear in the length of the span less the minimum length, because each trial goes on from
//! the last start that was found. Bits that lie between the last possible start and the first
//! possible end only have their ones counted.

use std::{array::from_fn, hint::select_unpredictable};

use crate::density::{Span, Walk, with_cpu_features};

/// The number of starts that are tested at once, called a *group*.
pub(super) const LANES: usize = 32;
/// A value further from 0 than any distance in a span that passes [`distances_fit`].
pub(super) const MAX_DISTANCE: i32 = i32::MAX / 2;

/// Whether the distances over `len` bits, and over one more word of padding, stay within
/// [`MAX_DISTANCE`].
#[inline]
pub(super) fn distances_fit(walk: Walk, len: usize) -> bool {
    len + 64 < MAX_DISTANCE as usize
        && (len as i64 + 64) * walk.scoring.denominator() < MAX_DISTANCE.into()
}

/// The running lows and highs of one span, relative to the distance at its start.
#[derive(Default)]
pub(super) struct RunningExtremes {
    /// For each start, the lowest distance up to it.
    lows: Vec<i32>,
    /// For each start, the highest distance at any end that is at least the minimum length away.
    highs: Vec<i32>,
}

/// The lowest distance before a span, and the highest distance after it.
pub(super) struct OutsideExtremes {
    pub low: i32,
    pub high: i32,
}

impl RunningExtremes {
    /// The longest region of at least `min_len` bits. The span must have that many bits, and must
    /// pass [`distances_fit`].
    #[inline]
    pub fn longest(&mut self, walk: Walk, span: Span, min_len: usize) -> Option<Span> {
        with_cpu_features(
            #[inline(always)]
            || {
                let net_change = walk.net_change(span.clone());
                let spare_len = span.len() - min_len;
                if net_change >= 0 {
                    return Some(span);
                }
                if net_change + spare_len as i64 * walk.scoring.down < 0 {
                    return None;
                }
                self.compute_for_span(
                    walk,
                    span.clone(),
                    min_len,
                    net_change as i32,
                    OutsideExtremes { low: MAX_DISTANCE, high: -MAX_DISTANCE },
                );
                let mut start = self.next_offset_with_viable_start(0, 0, spare_len)?;
                let mut extra = 0;
                // `extra` becomes the most bits by which a region exceeds `min_len`.
                while let Some(found) =
                    self.next_offset_with_viable_start(start, extra + LANES, spare_len)
                {
                    start = found;
                    extra += LANES;
                }
                let mut step = LANES / 2;
                while step > 0 {
                    let trial = extra + step;
                    let found = self.next_offset_with_viable_start(start, trial, spare_len);
                    extra = select_unpredictable(found.is_some(), trial, extra);
                    start = found.unwrap_or(start);
                    step /= 2;
                }
                let start =
                    span.start + start + self.viable_starts(start, extra).trailing_zeros() as usize;
                Some(start..start + min_len + extra)
            },
        )
    }

    /// Computes the lows and highs of `span`, over which the distance changes by `net_change`.
    /// `outside` gives the lowest distance before the span and the highest distance after it.
    #[inline(always)]
    pub fn compute_for_span(
        &mut self,
        walk: Walk,
        span: Span,
        min_len: usize,
        net_change: i32,
        outside: OutsideExtremes,
    ) {
        let OutsideExtremes { low, high } = outside;
        let scoring = walk.scoring;
        let spare_len = span.len() - min_len;
        let groups = spare_len / LANES + 1;
        if self.lows.len() < LANES * groups + LANES {
            self.lows.resize(LANES * groups + LANES, 0);
            self.highs.resize(LANES * groups + LANES, 0);
        }

        // The running values are repeated in all eight lanes, so that they can stay in vector
        // registers.
        let mut distance = [0; 8];
        let mut low = [low; 8];
        for (index, lows) in self.lows.as_chunks_mut::<LANES>().0[..groups].iter_mut().enumerate() {
            let word = walk.word_at(span.start + LANES * index);
            let lows = lows.as_chunks_mut().0;
            for (index, lows) in lows.iter_mut().enumerate() {
                let byte = usize::from((word >> (8 * index)) as u8);
                let offsets = scoring.lowest_so_far[byte];
                let summary = scoring.byte_summaries[byte];
                *lows = from_fn::<_, 8, _>(|lane| low[lane].min(distance[lane] + offsets[lane]));
                low = from_fn(|lane| low[lane].min(distance[lane] + summary.low));
                distance = from_fn(|lane| distance[lane] + summary.net);
            }
        }

        // The last group is padded with steps down, which cannot raise a high.
        let mut distance =
            [net_change - (LANES * groups - spare_len) as i32 * scoring.down as i32; 8];
        let mut high = [high; 8];
        let highs = &mut self.highs.as_chunks_mut::<LANES>().0[..groups];
        for (index, highs) in highs.iter_mut().enumerate().rev() {
            let word = walk.padded_word_at(span.start + min_len + LANES * index, span.end);
            for index in (0..LANES / 8).rev() {
                let byte = usize::from((word >> (8 * index)) as u8);
                let offsets = scoring.highest_onward[byte];
                let summary = scoring.byte_summaries[byte];
                distance = from_fn(|lane| distance[lane] - summary.net);
                highs.as_chunks_mut::<8>().0[index] =
                    from_fn(|lane| high[lane].max(distance[lane] + offsets[lane]));
                high = from_fn(|lane| high[lane].max(distance[lane] + summary.high));
            }
        }
        self.highs[spare_len + 1..][..LANES].fill(-MAX_DISTANCE - 1);
    }

    /// The lowest distance up to the start at `offset`.
    #[inline(always)]
    pub fn lowest_up_to(&self, offset: usize) -> i32 {
        self.lows[offset]
    }

    /// Returns one bit for each of the [`LANES`] starts from `offset` on. It is set if some region
    /// covers the `min_len + extra` bits that begin at that start.
    #[inline(always)]
    pub fn viable_starts(&self, offset: usize, extra: usize) -> u32 {
        let mut misses = 0;
        for (lane, difference) in self.best_gains(offset, extra).enumerate() {
            misses |= (difference >> 31) as u32 & 1 << lane;
        }
        !misses
    }

    /// Moves `offset` in steps of [`LANES`] until [`viable_starts`](Self::viable_starts) is not 0,
    /// and returns it.
    #[inline(always)]
    fn next_offset_with_viable_start(
        &self,
        mut offset: usize,
        extra: usize,
        spare_len: usize,
    ) -> Option<usize> {
        while offset + extra <= spare_len {
            let mut signs = -1;
            for difference in self.best_gains(offset, extra) {
                signs &= difference;
            }
            if signs >= 0 {
                return Some(offset);
            }
            offset += LANES;
        }
        None
    }

    /// For each of the [`LANES`] starts from `offset` on, the greatest net change of the walk over
    /// any span that covers the `min_len + extra` bits from that start.
    #[inline(always)]
    fn best_gains(&self, offset: usize, extra: usize) -> impl Iterator<Item = i32> {
        let lows = &self.lows[offset..][..LANES];
        let highs = &self.highs[offset + extra..][..LANES];
        lows.iter().zip(highs).map(|(low, high)| high - low)
    }
}
