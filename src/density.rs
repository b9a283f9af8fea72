//! Searches on sequences of bits. This layer knows nothing about DNA, files or threads.
//!
//! Every search works on the same model. Write the threshold as α/β, and *walk* along the bits,
//! going up by β − α for a one and down by α for a zero. The height of the walk after `i` bits is
//! the *distance* at position `i`, as Burton's paper calls it. A range of bits has a density of at
//! least α/β when the distance at its end is no lower than at its start (the *bounded* problem),
//! and exactly α/β when the two are equal (the *exact* problem, which the paper calls "fixed"). For
//! example, under 3/5 the bits `10110` have the distances 0, 2, −1, 1, 3, 0, so all five together
//! have a density of exactly 3/5.
//!
//! These words keep one meaning throughout the layer:
//!
//! - A *position* lies between two bits. Position 0 is before the first bit.
//! - A *span* is any range of positions, and a *region* is a span that meets the threshold.
//! - A *segment* is a span that the caller wants searched on its own.
//! - A *block* is a short span that is summarised by bounds on its distances.
//! - A *kept span* is one that *pruning*, a quick test of where regions can lie, did not rule out.
//! - A *piece* is a span whose ends no region crosses, so a thread can search it alone.
//! - A *tile* is one of a series of overlapping spans that cover a longer one.

mod algorithm;
mod api;
mod bits;
pub(crate) mod chance;
pub(crate) mod circle;
mod cpu;
mod executor;
mod multi_result_search;
mod paper;
pub(crate) mod partition;
pub(crate) mod range;
mod ratio;
mod scoring;
pub(crate) mod seqtk;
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

pub(crate) use cpu::{InstructionSet, Supported, with_cpu_features};
pub(crate) use executor::{Executor, Serial};
pub(crate) use multi_result_search::MultiResultSearch;
pub(crate) use scoring::Scoring;
pub(crate) use tuned::cores::{CoreSearch, check_core_threshold};
pub(crate) use tuned::densest::{densest_in, densest_lengths};
pub(crate) use tuned::longest::{LongestSearcher, longest_in};
pub(crate) use tuned::regions::RegionSearch;
use tuning::Tuning;
pub(crate) use walk::Walk;

/// A range of bit positions.
pub(crate) type Span = std::ops::Range<usize>;

/// Keeps the longest of the spans that it is offered, and the leftmost on a tie. It ignores empty
/// spans.
#[derive(Default)]
pub(crate) struct LongestSoFar(Span);

impl LongestSoFar {
    #[inline]
    pub fn keep_if_longer(&mut self, span: Span) {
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

impl Extend<Span> for LongestSoFar {
    fn extend<I: IntoIterator<Item = Span>>(&mut self, spans: I) {
        spans.into_iter().for_each(|span| self.keep_if_longer(span));
    }
}
