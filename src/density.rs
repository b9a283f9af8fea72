//! Searches on bits. Nothing here knows of DNA, files or threads.
//!
//! A *position* is a `usize` that lies between two bits, and a region is a range of positions.
//! For a threshold α/β the *distance* at position `i` is β·(ones before `i`) − α·`i`. A region has
//! density at least α/β when the distance at its end is not below the distance at its start, and
//! exactly α/β when the two are equal. Every search is a search for such a pair.

mod algorithm;
mod api;
mod bits;
pub(crate) mod circle;
mod cpu;
mod find;
mod paper;
pub(crate) mod range;
mod ratio;
pub(crate) mod seqtk;
mod slope;
mod spread;
#[cfg(test)]
pub(crate) mod tests;
mod tuned;
mod tuning;
mod walk;

pub use algorithm::{Algorithm, SearchError};
pub use api::{cores, densest, longest, regions};
pub use bits::Bits;
pub use ratio::{Ratio, RatioError, Threshold};
pub use tuned::densest::Extreme;

pub(crate) use bits::low_bits;
pub(crate) use cpu::accelerated;
#[cfg(target_arch = "x86_64")]
pub(crate) use cpu::has_avx512;
pub(crate) use find::Find;
pub(crate) use slope::Slope;
pub(crate) use spread::{Serial, Spread};
pub(crate) use tuned::cores::{Cores, check_cores};
pub(crate) use tuned::densest::{densest_in, length_limits};
pub(crate) use tuned::longest::{Searcher, longest_in};
pub(crate) use tuned::regions::Regions;
use tuning::Tuning;
pub(crate) use walk::Walk;

/// A range of bit positions.
pub(crate) type Span = std::ops::Range<usize>;

/// The longest span offered, and the leftmost of those. An empty span never counts.
#[derive(Default)]
pub(crate) struct Best(Span);

impl Best {
    #[inline]
    pub fn offer(&mut self, span: Span) {
        if span.len() > self.0.len() || (span.len() == self.0.len() && span.start < self.0.start) {
            self.0 = span;
        }
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn get(self) -> Option<Span> {
        (!self.0.is_empty()).then_some(self.0)
    }
}

impl Extend<Span> for Best {
    fn extend<I: IntoIterator<Item = Span>>(&mut self, spans: I) {
        spans.into_iter().for_each(|span| self.offer(span));
    }
}
