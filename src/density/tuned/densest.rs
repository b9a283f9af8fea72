//! The densest region whose length is from L to U (after Goldwasser, Kao and Lu, 2005, and Chung
//! and Lu, 2004).
//!
//! Plot each position against the ones before it: a region's density is the slope between two
//! points. Cut the starts into blocks of U − L + 1. The starts allowed for one end are then the
//! head of one block and the tail of the block before, so two passes over each block, one from
//! either side, only ever *add* starts. A [`Hull`] keeps those that can still beat the best slope.
//! With the best slope known, the same passes find the leftmost and shortest region that has it.
//!
//! Cost: linear whatever L and U are. Slopes are compared as 128-bit products. Before all this, a
//! sample of windows gives a density that is surely reached, and the span is pruned against it.
//! Once the best has settled, only the tiles that can beat it go through the hull.

mod beyond;
mod hull;
mod pairs;
mod ties;

use std::ops::RangeInclusive;

use crate::density::{
    Bits, Ratio, SearchError, Slope, Span, Spread, Threshold, Tuning, Walk, accelerated,
    tuned::prune::stretches,
};
use beyond::{Beyond, next_above};
use hull::{Density, Hull};
use ties::Ties;

/// Which end of the scale [`densest`](crate::densest()) looks for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Extreme {
    /// The greatest share of ones, or of G and C.
    Highest,
    /// The least.
    Lowest,
}

/// The lengths that need searching. A region of twice the least length has a half that is as
/// dense, and that half wins the tie.
pub(crate) fn length_limits(
    min: usize,
    max: Option<usize>,
) -> Result<RangeInclusive<usize>, SearchError> {
    match max.unwrap_or(usize::MAX) {
        _ if min == 0 => Err(SearchError::new("the minimum length is 0; use 1 or more")),
        max if max < min => Err(SearchError::new(format!(
            "the maximum length ({max}) is under the minimum ({min}); \
             use a maximum of {min} or more, or none"
        ))),
        max => Ok(min..=max.min(min.saturating_add(min - 1))),
    }
}

/// The densest region in any segment; leftmost, then shortest, on a tie.
pub(crate) fn densest_in(
    bits: &Bits,
    segments: impl Iterator<Item = Span>,
    extreme: Extreme,
    lengths: &RangeInclusive<usize>,
    spread: impl Spread,
) -> Option<Span> {
    Search::new(bits, extreme, lengths, &Tuning::SHIPPED).densest(segments, spread)
}

pub(in crate::density) struct Search<'a> {
    bits: &'a Bits,
    lowest: bool,
    min_len: usize,
    max_len: usize,
    tuning: &'static Tuning,
}

impl<'a> Search<'a> {
    pub fn new(
        bits: &'a Bits,
        extreme: Extreme,
        lengths: &RangeInclusive<usize>,
        tuning: &'static Tuning,
    ) -> Self {
        let (min_len, max_len) = lengths.clone().into_inner();
        Self { bits, lowest: extreme == Extreme::Lowest, min_len, max_len, tuning }
    }

    pub fn densest(
        &self,
        segments: impl Iterator<Item = Span>,
        spread: impl Spread,
    ) -> Option<Span> {
        let (mut hull, mut beyond) = (Hull::default(), None::<Box<Beyond>>);
        // From the start of the tile that gave the best density to the end of its stretch.
        let mut place = None;
        // The bits that have gone through the hull since then. Testing tiles needs a new slope for
        // each density, which pays only once that has stopped rising.
        let mut in_vain = 0;
        for segment in segments.filter(|segment| segment.len() >= self.min_len) {
            for stretch in self.prune(segment, hull.best(), spread) {
                let max_len = self.max_len.min(stretch.len());
                let stride = self.tuning.densest_tile.max(4 * max_len);
                for start in stretch.clone().step_by(stride) {
                    let (tile, so_far) =
                        (start..stretch.end.min(start + stride + max_len), hull.best());
                    if let Some(best) = so_far
                        && in_vain >= self.tuning.densest_tile
                        && !self.may_beat(best, tile.clone(), beyond.get_or_insert_default())
                    {
                        continue;
                    }
                    in_vain += tile.len();
                    self.for_each_pair(tile, &mut hull);
                    if so_far
                        .is_none_or(|so_far| hull.best().is_some_and(|best| best.exceeds(so_far)))
                    {
                        (place, in_vain) = (Some(start..stretch.end), 0);
                    }
                }
            }
        }
        let mut ties = Ties::with(hull.best()?);
        self.for_each_pair(place?, &mut ties);
        ties.first.map(|(start, end)| start..end)
    }

    fn may_beat(&self, best: Density, tile: Span, beyond: &mut Beyond) -> bool {
        best.ones < best.len && {
            let ratio = next_above(best, self.max_len);
            beyond.is_met(self.bits, tile, self.min_len, ratio, |ratio| self.slope(ratio))
        }
    }

    /// The slope of the regions that are at least as extreme as `ratio`.
    fn slope(&self, ratio: Ratio) -> Slope {
        let threshold = match self.lowest {
            true => Threshold::AtMost(ratio.complement()),
            false => Threshold::AtLeast(ratio),
        };
        Slope::tuned(threshold, self.tuning)
    }

    /// The bits of `span` that count towards its density.
    #[inline(always)]
    fn count(&self, span: Span) -> usize {
        let (len, ones) = (span.len(), self.bits.count_ones(span));
        if self.lowest { len - ones } else { ones }
    }

    fn prune(&self, span: Span, so_far: Option<Density>, spread: impl Spread) -> Vec<Span> {
        if span.len() < self.tuning.densest_tile {
            return vec![span];
        }
        let sampled = accelerated(
            #[inline(always)]
            || self.sample(span.clone()),
        );
        let reached = so_far.filter(|so_far| so_far.exceeds(sampled)).unwrap_or(sampled);
        let slope = self.slope(Ratio::floor(reached.ones, reached.len));
        stretches(Walk { bits: self.bits, slope: &slope }, span, self.min_len, spread)
    }

    /// The densest of the shortest windows that start at every 64th bit.
    #[inline(always)]
    fn sample(&self, span: Span) -> Density {
        let steps = (span.len() - self.min_len) / 64;
        let leaving = self.bits.words_at(span.start, steps);
        let entering = self.bits.words_at(span.start + self.min_len, steps);
        let (mut change, mut least, mut most) = (0, 0, 0);
        for (leaves, enters) in leaving.zip(entering) {
            change += enters.count_ones() as isize - leaves.count_ones() as isize;
            (least, most) = (least.min(change), most.max(change));
        }
        let gain = if self.lowest { -least } else { most } as usize;
        Density {
            ones: self.count(span.start..span.start + self.min_len) + gain,
            len: self.min_len,
        }
    }
}
