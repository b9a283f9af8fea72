//! Summarises the walk within each word of 64 bits. Pruning spends most of its time here.
//!
//! The vector kernels follow eight words at once, using the approximate steps in [`SmallSteps`].
//! They look up each half byte in a table, and combine neighbours into bytes, pairs of bytes, half
//! words and words. Each word's greatest fall and rise are then scaled back to real steps, and
//! increased by the approximation's error, which is 0 for most thresholds that people use. A
//! threshold that is too close to 0 or 1 has no such approximation. But one of its two steps is
//! then so small that a word's count of ones bounds the walk just as well.
//!
//! Invariant: `net` is exact, and the walk never falls further than `fall` or rises further than
//! `rise`.
//!
//! Cost: constant time for each word.
#![allow(unsafe_code)]

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;

use crate::density::{InstructionSet, Supported, Walk, with_cpu_features};

/// The summaries of some consecutive words, relative to the start of each word.
pub(in crate::density) struct WordSummaries {
    /// The net change of the walk.
    pub net: [i32; Self::MAX_WORDS],
    /// A bound on how far the walk falls.
    pub fall: [i32; Self::MAX_WORDS],
    /// A bound on how far the walk rises.
    pub rise: [i32; Self::MAX_WORDS],
}

impl Default for WordSummaries {
    fn default() -> Self {
        Self { net: [0; Self::MAX_WORDS], fall: [0; Self::MAX_WORDS], rise: [0; Self::MAX_WORDS] }
    }
}

impl WordSummaries {
    /// The most words that can be summarised at a time.
    pub const MAX_WORDS: usize = 256;

    /// Summarises `count` words from the position `start`. Unless `RISE` is set, `rise` may keep
    /// its old values.
    pub fn compute<const RISE: bool>(&mut self, walk: Walk, start: usize, count: usize) {
        self.compute_with::<RISE>(Supported::fastest(), walk, start, count);
    }

    /// Does the work of [`Self::compute`] with the kernel for `set`.
    #[inline]
    pub fn compute_with<const RISE: bool>(
        &mut self,
        set: Supported,
        walk: Walk,
        start: usize,
        count: usize,
    ) {
        let Some(steps) = walk.scoring.small_steps else {
            return self.bound_by_counts(walk, start, count);
        };
        let groups = count / 8;
        // SAFETY: each kernel is compiled for features of the set that it is matched with, and
        // `Supported` proves that the processor has that set.
        unsafe {
            match set.get() {
                #[cfg(target_arch = "x86_64")]
                InstructionSet::Avx512 => avx512::compute::<RISE>(walk, steps, start, groups, self),
                #[cfg(target_arch = "x86_64")]
                InstructionSet::Avx2 { .. } => {
                    avx2::compute::<RISE>(walk, steps, start, groups, self)
                }
                #[cfg(target_arch = "aarch64")]
                InstructionSet::Neon => neon::compute::<RISE>(walk, steps, start, groups, self),
                InstructionSet::Portable => self.compute_portably(walk, start, 0..8 * groups),
            }
        }
        self.compute_portably(walk, start, 8 * groups..count);
    }

    /// Computes exact summaries of the words at `indices`, from the table of bytes.
    pub fn compute_portably(&mut self, walk: Walk, start: usize, indices: std::ops::Range<usize>) {
        for index in indices {
            let mut net = 0;
            let mut low = 0;
            let mut high = 0;
            for byte in walk.word_at(start + 64 * index).to_le_bytes() {
                let summary = walk.scoring.byte_summaries[usize::from(byte)];
                low = low.min(net + summary.low);
                high = high.max(net + summary.high);
                net += summary.net;
            }
            self.net[index] = net;
            self.fall[index] = -low;
            self.rise[index] = high;
        }
    }

    /// Bounds each word by assuming that all its steps up come first, or last.
    fn bound_by_counts(&mut self, walk: Walk, start: usize, count: usize) {
        let up = walk.scoring.up as i32;
        let down = walk.scoring.down as i32;
        let complement_mask = walk.scoring.complement_mask;
        with_cpu_features(
            #[inline(always)]
            || {
                let summaries = self.net.iter_mut().zip(&mut self.fall).zip(&mut self.rise);
                for (((net, fall), rise), word) in summaries.zip(walk.bits.words_at(start, count)) {
                    let ups = (word ^ complement_mask).count_ones() as i32;
                    *fall = (64 - ups) * down;
                    *rise = ups * up;
                    *net = *rise - *fall;
                }
            },
        );
    }
}
