//! Tells whether a span can hold a region strictly denser than the best so far.
//!
//! In a repeat every window ties with the best, so pruning against the best keeps them all. But no
//! region has a density between the best and the next fraction whose denominator is an allowed
//! length, and against that fraction the ties fail.

use super::hull::Density;
use crate::density::{Bits, Ratio, Searcher, Serial, Slope, Span, Walk};

#[derive(Default)]
pub(super) struct Beyond {
    slope: Option<(Ratio, Slope)>,
    searcher: Searcher,
}

impl Beyond {
    /// Whether `span` has a region of at least `min_len` bits that meets `slope_of(ratio)`.
    pub fn is_met(
        &mut self,
        bits: &Bits,
        span: Span,
        min_len: usize,
        ratio: Ratio,
        slope_of: impl FnOnce(Ratio) -> Slope,
    ) -> bool {
        self.slope.take_if(|(known, _)| *known != ratio);
        let (_, slope) = self.slope.get_or_insert_with(|| (ratio, slope_of(ratio)));
        self.searcher.longest(Walk { bits, slope }, span, min_len, Serial).is_some()
    }
}

/// A ratio that every density above `best` of at most `max_len` bits meets. Needs `best` under 1.
pub(super) fn next_above(best: Density, max_len: usize) -> Ratio {
    // Euclid's algorithm gives the s for which s·p + 1 is a multiple of q, where p/q is `best`.
    let (mut a, mut b, mut x, mut y) = (best.len as i128, best.ones as i128, 0, 1);
    while b != 0 {
        (a, b, x, y) = (b, a % b, y, x - a / b * y);
    }
    let (p, q, most) = (best.ones as i128 / a, best.len as i128 / a, max_len as i128);
    // The greatest such s is the denominator of the neighbour in the Farey sequence.
    let s = most - (most + x).rem_euclid(q);
    let (ones, len) = (((s * p + 1) / q) as usize, s as usize);
    Ratio::new(ones as u64, len as u64).unwrap_or_else(|_| Ratio::floor(ones, len))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_next_fraction_is_the_least_above() {
        for max_len in 1..30 {
            let all =
                (1..=max_len).flat_map(|len| (0..=len).map(move |ones| Density { ones, len }));
            for best in all.clone().filter(|best| best.ones < best.len) {
                let above = all.clone().filter(|other| other.exceeds(best));
                let least = above.reduce(|a, b| if a.exceeds(b) { b } else { a }).unwrap();
                assert_eq!(
                    Ok(next_above(best, max_len)),
                    Ratio::new(least.ones as u64, least.len as u64)
                );
            }
        }
    }
}
