//! The shape of the walk within each word: the kernel that pruning spends its time in.
//!
//! Vector kernels follow eight words at once with the slope's small steps: each half byte is looked
//! up, and neighbours are joined into bytes, pairs, halves and words. The extremes are then scaled
//! back and widened by the slack, which is 0 for most thresholds that people use. A threshold too
//! near 0 or 1 for small steps has one step so slight that counts of ones bound the walk as well.
//!
//! Invariant: `net` is exact, and the walk never passes `fall` or `rise`.

#[cfg(target_arch = "x86_64")]
mod avx2;
#[cfg(target_arch = "x86_64")]
mod avx512;
#[cfg(target_arch = "aarch64")]
mod neon;

use crate::density::{Walk, accelerated, slope::SmallSteps};

/// Traces a number of groups of eight words from a position, and says whether the processor could.
pub(in crate::density) type Kernel = fn(Walk, SmallSteps, usize, usize, &mut Words) -> bool;

/// The kernels of this architecture, quickest first.
pub(in crate::density) fn kernels<const RISE: bool>() -> &'static [Kernel] {
    &[
        #[cfg(target_arch = "x86_64")]
        avx512::trace::<RISE>,
        #[cfg(target_arch = "x86_64")]
        avx2::trace::<RISE>,
        #[cfg(target_arch = "aarch64")]
        neon::trace::<RISE>,
    ]
}

/// For each of some successive words: where the walk ends, how far it may fall below its start,
/// and how far it may rise above.
pub(in crate::density) struct Words {
    pub net: [i32; Self::MOST],
    pub fall: [i32; Self::MOST],
    pub rise: [i32; Self::MOST],
}

impl Default for Words {
    fn default() -> Self {
        Self { net: [0; Self::MOST], fall: [0; Self::MOST], rise: [0; Self::MOST] }
    }
}

impl Words {
    pub const MOST: usize = 256;

    /// Traces `count` words from the position `start`. Without `RISE`, `rise` may be left stale.
    pub fn trace<const RISE: bool>(&mut self, walk: Walk, start: usize, count: usize) {
        self.trace_with(kernels::<RISE>(), walk, start, count);
    }

    /// The same, with the first of `kernels` that can run.
    #[inline]
    pub fn trace_with(&mut self, kernels: &[Kernel], walk: Walk, start: usize, count: usize) {
        let Some(small) = walk.slope.small else {
            return self.bound_by_counts(walk, start, count);
        };
        let groups = count / 8;
        let has_run = kernels.iter().any(|kernel| kernel(walk, small, start, groups, self));
        self.trace_portably(walk, start, if has_run { 8 * groups } else { 0 }..count);
    }

    /// Gives the words at `indices` their exact shapes, from the table of bytes.
    pub fn trace_portably(&mut self, walk: Walk, start: usize, indices: std::ops::Range<usize>) {
        for index in indices {
            let (mut net, mut low, mut high) = (0, 0, 0);
            for byte in walk.word_at(start + 64 * index).to_le_bytes() {
                let shape = walk.slope.bytes[usize::from(byte)];
                (low, high) = (low.min(net + shape.low), high.max(net + shape.high));
                net += shape.net;
            }
            (self.net[index], self.fall[index], self.rise[index]) = (net, -low, high);
        }
    }

    fn bound_by_counts(&mut self, walk: Walk, start: usize, count: usize) {
        let (up, down, flip) = (walk.slope.up as i32, walk.slope.down as i32, walk.slope.flip);
        accelerated(
            #[inline(always)]
            || {
                let shapes = self.net.iter_mut().zip(&mut self.fall).zip(&mut self.rise);
                for (((net, fall), rise), word) in shapes.zip(walk.bits.words_at(start, count)) {
                    let ups = (word ^ flip).count_ones() as i32;
                    (*fall, *rise) = ((64 - ups) * down, ups * up);
                    *net = *rise - *fall;
                }
            },
        );
    }
}
