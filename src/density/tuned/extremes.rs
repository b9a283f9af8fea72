//! The bounded problem on a short span, with no outline and few branches.
//!
//! Write down the lowest distance up to each start and the highest from each end on, eight at a
//! time from a table. A region of at least some length exists when a low is no higher than the high
//! that length further on, which vector instructions test for many starts at once. The greatest
//! such length is found by bisection, and there the low and the high are the region's own ends.
//!
//! Cost: O(s log s), where s is what the span has over the least length. The middle is only counted.

use std::{array::from_fn, hint::select_unpredictable};

use crate::density::{Span, Walk, accelerated};

/// The starts that are tested at once.
pub(super) const LANES: usize = 32;
/// Further from 0 than any distance in a span that [`fits`].
pub(super) const FAR: i32 = i32::MAX / 2;

/// Whether the distances of `len` bits, and of a word more, lie within [`FAR`].
#[inline]
pub(super) fn fits(walk: Walk, len: usize) -> bool {
    len + 64 < FAR as usize && (len as i64 + 64) * walk.slope.period() < FAR.into()
}

/// Distances are from the span's start.
#[derive(Default)]
pub(super) struct Extremes {
    /// For each start, the lowest distance up to it.
    lows: Vec<i32>,
    /// For each start, the highest distance from the least length past it on.
    highs: Vec<i32>,
}

impl Extremes {
    /// Needs a span that [`fits`] and has at least `min_len` bits.
    #[inline]
    pub fn longest(&mut self, walk: Walk, span: Span, min_len: usize) -> Option<Span> {
        accelerated(
            #[inline(always)]
            || {
                let (rise, slack) = (walk.rise(span.clone()), span.len() - min_len);
                if rise >= 0 {
                    return Some(span);
                }
                if rise + slack as i64 * walk.slope.down < 0 {
                    return None;
                }
                self.fill(walk, span.clone(), min_len, rise as i32, FAR, -FAR);
                let (mut start, mut extra) = (self.first_lanes(0, 0, slack)?, 0);
                // The whole span does not qualify, so `extra` is under `slack`.
                let mut step = slack.next_power_of_two() / 2;
                while step > 0 {
                    let trial = slack.min(extra + step);
                    let found = self.first_lanes(start, trial, slack);
                    extra = select_unpredictable(found.is_some(), trial, extra);
                    start = found.unwrap_or(start);
                    step /= 2;
                }
                let start =
                    span.start + start + self.reaching(start, extra).trailing_zeros() as usize;
                Some(start..start + min_len + extra)
            },
        )
    }

    /// Covers `span`, which ends at the distance `rise`. `low` bounds what comes before it, and
    /// `high` what comes after.
    #[inline(always)]
    pub fn fill(&mut self, walk: Walk, span: Span, min_len: usize, rise: i32, low: i32, high: i32) {
        let (slope, slack) = (walk.slope, span.len() - min_len);
        let words = slack / 64 + 1;
        if self.lows.len() < 64 * words + LANES {
            self.lows.resize(64 * words + LANES, 0);
            self.highs.resize(64 * words + LANES, 0);
        }

        // Each lane holds the same, so that the state stays in vectors.
        let (mut distance, mut low) = ([0; 8], [low; 8]);
        for (index, lows) in self.lows.as_chunks_mut::<64>().0[..words].iter_mut().enumerate() {
            let (word, lows) = (walk.word_at(span.start + 64 * index), lows.as_chunks_mut().0);
            for (index, lows) in lows.iter_mut().enumerate() {
                let byte = usize::from((word >> (8 * index)) as u8);
                let (offsets, shape) = (slope.lowest_so_far[byte], slope.bytes[byte]);
                *lows = from_fn::<_, 8, _>(|lane| low[lane].min(distance[lane] + offsets[lane]));
                low = from_fn(|lane| low[lane].min(distance[lane] + shape.low));
                distance = from_fn(|lane| distance[lane] + shape.net);
            }
        }

        // Steps down fill the last word, and raise no high.
        let mut distance = [rise - (64 * words - slack) as i32 * slope.down as i32; 8];
        let (mut high, highs) = ([high; 8], &mut self.highs.as_chunks_mut::<64>().0[..words]);
        for (index, highs) in highs.iter_mut().enumerate().rev() {
            let word = walk.word_before(span.start + min_len + 64 * index, span.end);
            for index in (0..8).rev() {
                let byte = usize::from((word >> (8 * index)) as u8);
                let (offsets, shape) = (slope.highest_onward[byte], slope.bytes[byte]);
                distance = from_fn(|lane| distance[lane] - shape.net);
                highs.as_chunks_mut::<8>().0[index] =
                    from_fn(|lane| high[lane].max(distance[lane] + offsets[lane]));
                high = from_fn(|lane| high[lane].max(distance[lane] + shape.high));
            }
        }
        self.highs[slack + 1..][..LANES].fill(-FAR - 1);
    }

    /// The lowest distance up to the start at `offset`.
    #[inline(always)]
    pub fn low(&self, offset: usize) -> i32 {
        self.lows[offset]
    }

    /// A bit for each of the starts from `offset` on: whether a region holds it and the least
    /// length and `extra` bits that follow.
    #[inline(always)]
    pub fn reaching(&self, offset: usize, extra: usize) -> u32 {
        let mut misses = 0;
        for (lane, rise) in self.rises(offset, extra).enumerate() {
            misses |= (rise >> 31) as u32 & 1 << lane;
        }
        !misses
    }

    /// The first `offset`, in steps of [`LANES`], for which [`reaching`](Self::reaching) is not 0.
    #[inline(always)]
    fn first_lanes(&self, mut offset: usize, extra: usize, slack: usize) -> Option<usize> {
        while offset + extra <= slack {
            let mut signs = -1;
            for rise in self.rises(offset, extra) {
                signs &= rise;
            }
            if signs >= 0 {
                return Some(offset);
            }
            offset += LANES;
        }
        None
    }

    #[inline(always)]
    fn rises(&self, offset: usize, extra: usize) -> impl Iterator<Item = i32> {
        let (lows, highs) = (&self.lows[offset..][..LANES], &self.highs[offset + extra..][..LANES]);
        lows.iter().zip(highs).map(|(low, high)| high - low)
    }
}
