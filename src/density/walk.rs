//! The distance sequence of some bits under a threshold.

use super::{Bits, Slope, Span, low_bits, slope::Shape};

/// Some bits and the slope they are walked with.
#[derive(Clone, Copy)]
pub(crate) struct Walk<'a> {
    pub bits: &'a Bits,
    pub slope: &'a Slope,
}

impl Walk<'_> {
    /// The number of steps up in `span`.
    #[inline(always)]
    pub(super) fn ups(self, span: Span) -> usize {
        let (len, ones) = (span.len(), self.bits.count_ones(span));
        if self.slope.flip == 0 { ones } else { len - ones }
    }

    /// The distance at the end of `span` less the distance at its start.
    #[inline(always)]
    pub(super) fn rise(self, span: Span) -> i64 {
        -(span.len() as i64) * self.slope.down + self.ups(span) as i64 * self.slope.period()
    }

    /// The next 64 steps from `position`; a set bit is a step up.
    #[inline(always)]
    pub(super) fn word_at(self, position: usize) -> u64 {
        self.bits.word_at(position) ^ self.slope.flip
    }

    /// The same, with steps down from `end` on.
    #[inline(always)]
    pub(super) fn word_before(self, position: usize, end: usize) -> u64 {
        self.word_at(position) & low_bits(end - position)
    }

    /// Where each eight bits of `span` start, and their shape. The last may be fewer.
    #[inline(always)]
    pub(super) fn byte_shapes(self, span: Span) -> impl Iterator<Item = (usize, Shape)> {
        let mut word = 0;
        (0..span.len().div_ceil(8)).map(move |index| {
            let at = span.start + 8 * index;
            word = if index % 8 == 0 { self.word_at(at) } else { word >> 8 };
            (at, self.slope.shape_of(word, span.end - at))
        })
    }

    /// For each bit of `span`, whether it is a step up.
    #[inline]
    pub(super) fn steps(self, span: Span) -> impl DoubleEndedIterator<Item = bool> {
        self.bits.iter(span).map(move |bit| bit ^ (self.slope.flip != 0))
    }

    /// Each position of `span`, both ends included, with its distance from the start.
    #[inline]
    pub(super) fn distances(self, span: Span) -> impl Iterator<Item = (usize, i64)> {
        let mut distance = 0;
        let later = self.steps(span.clone()).map(move |up| {
            distance += self.slope.step(up);
            distance
        });
        (span.start..).zip(std::iter::once(0).chain(later))
    }

    /// The paper's rank table: the number of steps up before each position of `span`.
    pub(super) fn rank_table(self, span: Span) -> Vec<u32> {
        let mut rank = 0;
        let later = self.steps(span).map(|up| {
            rank += u32::from(up);
            rank
        });
        std::iter::once(0).chain(later).collect()
    }
}

/// Where a region may start and where it may end. Both ranges include their last position, and
/// `ends` neither begins nor finishes before `starts` does.
pub(super) struct Ends {
    pub starts: Span,
    pub ends: Span,
    /// The distance at `ends.start` less the distance at `starts.start`.
    pub rise: i64,
}

impl Ends {
    pub fn anywhere_in(span: Span) -> Self {
        Self { starts: span.clone(), ends: span, rise: 0 }
    }
}
