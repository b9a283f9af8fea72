//! SkipMisMatch (Boztaş, Puglisi and Turpin): the longest region of density exactly θ = α/β.
//!
//! Such a region has kβ bits and kα ones. Try each k from the greatest down, sliding a window of
//! that length. One move changes its count of ones by at most 1, so a window that is off by ε can
//! skip ε places.
//!
//! Cost: quadratic in the worst case, and slowest when θ is the density of the input itself.

use std::ops::RangeInclusive;

use crate::density::{Span, Walk, walk::Ends};

/// The paper's form, on a rank table of 4 bytes for each bit.
pub(in crate::density) fn longest(walk: Walk, span: Span) -> Option<Span> {
    let rank = walk.rank_table(span.clone());
    let (alpha, beta) = (walk.slope.down as usize, walk.slope.period() as usize);
    for k in (1..=span.len() / beta).rev() {
        let mut start = 0;
        while let Some(&before_end) = rank.get(start + k * beta) {
            match ((before_end - rank[start]) as usize).abs_diff(k * alpha) {
                0 => return Some(span.start + start..span.start + start + k * beta),
                error => start += error,
            }
        }
    }
    None
}

/// The same for a few `lengths`, the least of which leads from the first start to the first end.
/// It counts only the bits that enter and leave the window, so it needs no table.
#[inline(always)]
pub(in crate::density) fn longest_between(
    walk: Walk,
    Ends { starts, ends, rise }: &Ends,
    lengths: RangeInclusive<usize>,
) -> Option<Span> {
    let (alpha, beta) = (walk.slope.down, walk.slope.period() as usize);
    let mut len = (*lengths.end()).min((ends.end - starts.start) / beta * beta);
    // How many ones too many the first window holds.
    let mut first_error = (rise + walk.rise(ends.start..starts.start + len)) / beta as i64;
    loop {
        let (mut start, mut error) = (starts.start, first_error);
        while error != 0 {
            let next = start + error.unsigned_abs() as usize;
            if next > starts.end.min(ends.end - len) {
                break;
            }
            error += walk.ups(start + len..next + len) as i64 - walk.ups(start..next) as i64;
            start = next;
        }
        if error == 0 {
            return Some(start..start + len);
        }
        if len == *lengths.start() {
            return None;
        }
        len -= beta;
        first_error -= walk.ups(starts.start + len..starts.start + len + beta) as i64 - alpha;
    }
}
