//! The two bounds of a range, as arithmetic on counts of ones.

use std::{cmp::Ordering, ops::RangeInclusive};

use crate::density::{Ratio, Threshold};

/// A numerator and a denominator.
type Fraction = (u64, u64);

/// The densities from `low` to `high`, both included.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limits {
    low: Ratio,
    high: Ratio,
}

impl Limits {
    pub fn new(low: Ratio, high: Ratio) -> Self {
        let limits = Self { low, high };
        let [low, high] = limits.fractions();
        assert!(low.0 * high.1 <= high.0 * low.1, "a range must not end before it starts");
        limits
    }

    /// The lower bound and the upper.
    #[inline]
    pub fn fractions(self) -> [Fraction; 2] {
        [self.low, self.high].map(|ratio| (ratio.numerator(), ratio.denominator()))
    }

    /// The bound that `ones` in `len` bits fails, if any.
    pub fn failed_by(self, ones: usize, len: usize) -> Option<Threshold> {
        match self.place(ones, len) {
            Ordering::Less => Some(Threshold::AtLeast(self.low)),
            Ordering::Equal => None,
            Ordering::Greater => Some(Threshold::AtMost(self.high)),
        }
    }

    /// Whether `ones` in `len` bits is under the range, in it or over it.
    #[inline]
    pub fn place(self, ones: usize, len: usize) -> Ordering {
        let ([low, high], ones, len) = (self.fractions(), ones as u64, len as u64);
        if ones * low.1 < len * low.0 {
            Ordering::Less
        } else if ones * high.1 > len * high.0 {
            Ordering::Greater
        } else {
            Ordering::Equal
        }
    }

    /// The counts of ones that put `len` bits in range. Under a narrow range most lengths have none.
    pub fn counts(self, len: usize) -> RangeInclusive<usize> {
        let [low, high] = self.fractions();
        let least = (len as u64 * low.0).div_ceil(low.1);
        least as usize..=(len as u64 * high.0 / high.1) as usize
    }

    /// Those of `lengths` that have [`counts`](Self::counts), longest first, with no division.
    pub fn lengths_down(self, lengths: RangeInclusive<usize>) -> impl Iterator<Item = usize> {
        let mut least = *self.counts(*lengths.end()).start();
        lengths.rev().filter(move |&len| {
            least -= usize::from(least > 0 && self.place(least - 1, len).is_ge());
            self.place(least, len).is_eq()
        })
    }

    /// The density in range that has the least terms. No region is shorter than its denominator.
    pub fn simplest(self) -> Ratio {
        let [low, high] = self.fractions();
        let (ones, len) = simplest(low, high);
        Ratio::new(ones, len).expect("its terms are no greater than a bound's")
    }

    /// A length up to which no region has another density than that one, p/q. Any other with n bits
    /// is at least 1/(qn) away.
    pub fn simplest_alone(self) -> usize {
        let (p, q) = (self.simplest().numerator(), self.simplest().denominator());
        let reach =
            |(above, below): Fraction| (below - 1).checked_div((above * q).abs_diff(below * p));
        self.fractions().into_iter().filter_map(reach).min().map_or(usize::MAX, |len| len as usize)
    }
}

/// The fraction with the least terms from `low` to `high`, by their continued fractions.
fn simplest(low: Fraction, high: Fraction) -> Fraction {
    let whole = low.0.div_ceil(low.1);
    if whole * high.1 <= high.0 {
        return (whole, 1);
    }
    let inverse_rest = |(above, below): Fraction| (below, above % below);
    let (above, below) = simplest(inverse_rest(high), inverse_rest(low));
    ((whole - 1) * above + below, above)
}
