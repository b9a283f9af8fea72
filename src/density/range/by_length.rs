//! The longest region in a range, by trying one length after another.
//!
//! A window's count of ones changes by at most one as it slides by a bit. So a window that is k
//! ones out of range can slide by k at once, as in the paper's SkipMismatch. And the count passes
//! through every value between its extremes, so a length just under the ceiling seldom fails.
//!
//! Cost: up to a window for each bit and each length, so the caller limits the windows tried.

use std::ops::RangeInclusive;

use super::Limits;
use crate::density::{Bits, Span};

/// The longest region of `span` with one of `lengths`, and the leftmost of those. Fails once it has
/// tried over `tries` windows, with the lengths that are left.
pub(super) fn longest(
    bits: &Bits,
    span: Span,
    limits: Limits,
    lengths: RangeInclusive<usize>,
    tries: usize,
) -> Result<Option<Span>, RangeInclusive<usize>> {
    let mut tried = 0;
    for len in limits.lengths_down(lengths.clone()) {
        if tried > tries {
            return Err(*lengths.start()..=len);
        }
        if let Some(found) = slide(bits, span.clone(), limits, len, &mut tried) {
            return Ok(Some(found));
        }
    }
    Ok(None)
}

/// The leftmost region of `span` that has `len` bits, which `span` must have too.
pub(crate) fn first_of_length(bits: &Bits, span: Span, limits: Limits, len: usize) -> Option<Span> {
    slide(bits, span, limits, len, &mut 0)
}

fn slide(bits: &Bits, span: Span, limits: Limits, len: usize, tried: &mut usize) -> Option<Span> {
    let (least, most) = limits.counts(len).into_inner();
    let (mut start, mut ones) = (span.start, bits.count_ones(span.start..span.start + len));
    *tried += 1 + len / 64;
    loop {
        let (end, skip) = (start + len, least.saturating_sub(ones).max(ones.saturating_sub(most)));
        if skip == 0 {
            return Some(start..end);
        }
        if end + skip > span.end {
            return None;
        }
        ones = ones + bits.count_ones(end..end + skip) - bits.count_ones(start..start + skip);
        start += skip;
        *tried += 1 + skip / 64;
    }
}
