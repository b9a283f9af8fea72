//! Pruning for the bounded problem with blocks of one bit, for regions too short for larger ones.
//!
//! It keeps just the bits that lie in some region, so it parts even the tiniest from each other.

use super::{Chunk, join};
use crate::density::{
    Span, Walk, accelerated,
    tuned::{
        extremes::{Extremes, FAR, LANES},
        outline::{Bounds, Outline},
    },
};

/// The greatest minimum length that this serves.
pub(super) const LONGEST: usize = 128;
/// The starts that are taken at a time. With `LONGEST` more they fit 32 bits at any threshold.
const STARTS: usize = 768;

/// Adds the stretches of `chunk`, which `outline` covers by words, and returns a low bound on all
/// up to its end.
pub(super) fn mark(
    walk: Walk,
    chunk: &Chunk,
    outline: &Outline,
    min_len: usize,
    extremes: &mut Extremes,
    kept: &mut Vec<Span>,
) -> Bounds {
    let mut low = chunk.before.low;
    for start in (chunk.span.start..chunk.end).step_by(STARTS) {
        let starts = STARTS.min(chunk.end - start);
        let (first, next) = (outline.index(start), outline.index(start + starts + min_len + 63));
        let span = start..outline.position(next);
        if span.len() < min_len {
            break;
        }
        let distance = outline.blocks[first].start;
        let high = outline.onward.get(next).unwrap_or(&chunk.after).high;
        let near = |far: i64| far.saturating_sub(distance).clamp((-FAR).into(), FAR.into()) as i32;
        let (before, after, slack) = (near(low), near(high), span.len() - min_len);
        accelerated(
            #[inline(always)]
            || {
                let rise = walk.rise(span.clone()) as i32;
                extremes.fill(walk, span, min_len, rise, before, after);
                for offset in (0..starts.min(slack + 1)).step_by(LANES) {
                    let mut marks = u64::from(extremes.reaching(offset, 0));
                    while marks != 0 {
                        // Adding its lowest bit clears a run and sets the bit after it.
                        let carried = marks + (marks & marks.wrapping_neg());
                        let [from, to] = [marks, carried]
                            .map(|bits| start + offset + bits.trailing_zeros() as usize);
                        join(kept, from..to - 1 + min_len);
                        marks &= carried;
                    }
                }
            },
        );
        low = low.min(distance + i64::from(extremes.low(starts.min(slack))));
    }
    Bounds { low, high: i64::MAX }
}
