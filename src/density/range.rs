//! Regions whose density lies from A to B.
//!
//! A span that is out of range fails one bound, say A. Its longest region of at least A cannot be
//! lengthened, so with n bits that region's density is under A + A/n. It is therefore the answer
//! whenever n ≥ A / (B − A), and otherwise n is a ceiling on the answer's length. Under that
//! ceiling the lengths are tried one at a time, and if that proves slow a sweep under both bounds
//! at once takes over. Short regions in a narrow range can have only one density, so those are left
//! to the exact search.
//!
//! Cost: that of one threshold if the range is wide or the answer long, and O(n log n) at worst.

mod by_length;
mod limits;
mod staircase;
#[cfg(test)]
pub(super) mod tests;

use std::{cmp::Ordering, ops::RangeInclusive};

use super::{
    Best, Bits, Find, Ratio, Searcher, Serial, Slope, Span, Spread, Threshold, Walk,
    tuned::{cuts, greedy::take_greedily, prune::Pruner},
};
pub(super) use by_length::first_of_length;
pub(super) use limits::Limits;
pub(super) use staircase::{Staircase, Window};

/// The windows that may be tried for each bit of a span. A sweep costs several times as much.
const TRIES_PER_BIT: usize = 3;

/// What the density of a region must be.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Condition {
    Threshold(Threshold),
    /// From the first to the second, both included.
    Between(Ratio, Ratio),
}

/// The search for regions whose density lies in a range.
#[derive(Clone, Debug)]
pub(crate) struct Between {
    pub(super) limits: Limits,
    pub(super) min_len: usize,
    /// What a span that is under the range is searched with; one that is over it; and any, for regions
    /// of up to `simplest_alone` bits.
    slopes: Box<[Slope; 3]>,
    simplest_alone: usize,
}

/// The working memory of [`Between`].
#[derive(Default)]
pub(crate) struct Scratch {
    pruner: Pruner,
    search: Searchers,
}

#[derive(Default)]
struct Searchers {
    one_bound: Searcher,
    both_bounds: Staircase,
}

impl Between {
    /// Needs `low` to be no greater than `high`.
    pub fn new(low: Ratio, high: Ratio, min_len: usize) -> Self {
        let limits = Limits::new(low, high);
        let exact = Threshold::Exactly(limits.simplest());
        let thresholds = match low == high {
            true => [exact; 3],
            false => [Threshold::AtLeast(low), Threshold::AtMost(high), exact],
        };
        Self {
            limits,
            min_len: min_len.max(limits.simplest().denominator() as usize),
            slopes: Box::new(thresholds.map(Slope::new)),
            simplest_alone: limits.simplest_alone(),
        }
    }

    /// A threshold is a range too: one that ends at 0 or 1, or has no width.
    pub fn meeting(condition: Condition, min_len: usize) -> Self {
        let (none, all) = (Ratio::floor(0, 1), Ratio::floor(1, 1));
        let (low, high) = match condition {
            Condition::Threshold(Threshold::AtLeast(low)) => (low, all),
            Condition::Threshold(Threshold::AtMost(high)) => (none, high),
            Condition::Threshold(Threshold::Exactly(ratio)) => (ratio, ratio),
            Condition::Between(low, high) => (low, high),
        };
        Self::new(low, high, min_len)
    }

    /// The longest region in any segment, and the leftmost of those.
    pub fn longest(
        &self,
        bits: &Bits,
        segments: impl Iterator<Item = Span>,
        scratch: &mut Scratch,
        spread: impl Spread,
    ) -> Option<Span> {
        let mut best = Best::default();
        for segment in segments {
            best.extend(self.longest_from(bits, segment, best.len() + 1, scratch, spread));
        }
        best.get()
    }

    /// The longest region of `span`, if it has at least `min_len` bits.
    pub(super) fn longest_from(
        &self,
        bits: &Bits,
        span: Span,
        min_len: usize,
        scratch: &mut Scratch,
        spread: impl Spread,
    ) -> Option<Span> {
        self.search(bits, span, min_len.max(self.min_len)..=usize::MAX, &mut scratch.search, spread)
    }

    /// Calls `search` for disjoint parts of `span`, in order, that hold all of its regions.
    pub(super) fn for_each_stretch(
        &self,
        bits: &Bits,
        span: Span,
        pruner: &mut Pruner,
        search: &mut dyn FnMut(Span),
    ) {
        match self.failed_bound(bits, span.clone()) {
            Some(walk) => pruner.for_each_stretch(walk, span, self.min_len, search),
            None => search(span),
        }
    }

    /// The walk under the bound that `span` as a whole fails, if it fails one.
    fn failed_bound<'a>(&'a self, bits: &'a Bits, span: Span) -> Option<Walk<'a>> {
        match self.limits.place(bits.count_ones(span.clone()), span.len()) {
            Ordering::Less => Some(Walk { bits, slope: &self.slopes[0] }),
            Ordering::Equal => None,
            Ordering::Greater => Some(Walk { bits, slope: &self.slopes[1] }),
        }
    }

    /// The longest region if its length is in `lengths`, which none passes.
    fn search(
        &self,
        bits: &Bits,
        span: Span,
        lengths: RangeInclusive<usize>,
        searchers: &mut Searchers,
        spread: impl Spread,
    ) -> Option<Span> {
        let (min_len, ceiling) = lengths.into_inner();
        if span.len() < min_len {
            return None;
        }
        let Some(walk) = self.failed_bound(bits, span.clone()) else { return Some(span) };
        let Searchers { one_bound, both_bounds } = searchers;
        if ceiling.min(span.len()) > self.simplest_alone {
            let best = one_bound.longest(walk, span.clone(), min_len, spread)?;
            if self.failed_bound(bits, best.clone()).is_none() {
                return Some(best);
            }
            let lengths = min_len.max(self.simplest_alone + 1)..=ceiling.min(best.len());
            let tries = TRIES_PER_BIT * span.len();
            let found = by_length::longest(bits, span.clone(), self.limits, lengths, tries)
                .unwrap_or_else(|left| {
                    both_bounds.longest_by_tiles(bits, span.clone(), self.limits, left)
                });
            if found.is_some() || min_len > self.simplest_alone {
                return found;
            }
        }
        one_bound.longest(Walk { bits, slope: &self.slopes[2] }, span, min_len, spread)
    }
}

impl Find for Between {
    type Scratch = Scratch;

    fn pieces(&self, bits: &Bits, span: Span, spread: impl Spread) -> Vec<Span> {
        match self.failed_bound(bits, span.clone()) {
            Some(walk) => cuts::pieces(walk, span, spread),
            None => vec![span],
        }
    }

    fn find(&self, bits: &Bits, span: Span, scratch: &mut Scratch, emit: &mut dyn FnMut(Span)) {
        let Scratch { pruner, search } = scratch;
        self.for_each_stretch(bits, span, pruner, &mut |stretch| {
            let mut ceiling = usize::MAX;
            let longest = |span: Span, min_len| {
                let best = self.search(bits, span.clone(), min_len..=ceiling, search, Serial)?;
                if span == stretch {
                    ceiling = best.len();
                }
                Some(best)
            };
            take_greedily(stretch.clone(), self.min_len, longest, emit);
        });
    }
}
