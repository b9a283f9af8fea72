//! The longest region in a range, by trying one length after another.
//!
//! A window's count of ones changes by at most one as it slides by a bit. So a window that is k
//! ones out of range can slide by k at once, as in the paper's SkipMismatch. Nearer than that it
//! slides by a word, and stops only where the bit that enters differs from the one that leaves. The
//! count passes through every value between its extremes, so a length just under the ceiling seldom
//! fails.
//!
//! Cost: up to a window for each bit and each length, so the caller limits the windows tried.

use std::ops::RangeInclusive;

use super::Limits;
use crate::density::{Bits, Span, accelerated, low_bits};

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
    accelerated(
        #[inline(always)]
        || loop {
            let (end, off) =
                (start + len, least.saturating_sub(ones).max(ones.saturating_sub(most)));
            if off == 0 {
                return Some(start..end);
            }
            if end + off > span.end {
                return None;
            }
            if off >= 64 {
                ones = ones + bits.count_ones(end..end + off) - bits.count_ones(start..start + off);
                (start, *tried) = (start + off, *tried + off / 64);
                continue;
            }
            let step = 64.min(span.end - end);
            let [entering, leaving] = [end, start].map(|at| bits.word_at(at) & low_bits(step));
            let helpful = if ones < least { entering & !leaving } else { leaving & !entering };
            if helpful.count_ones() as usize >= off {
                let (mut changes, mut left) = (entering ^ leaving, off);
                *tried += changes.count_ones() as usize;
                while changes != 0 {
                    let at = changes.trailing_zeros() as usize;
                    left = left + 1 - 2 * (helpful >> at & 1) as usize;
                    if left == 0 {
                        return Some(start + at + 1..end + at + 1);
                    }
                    changes &= changes - 1;
                }
            }
            ones = ones + entering.count_ones() as usize - leaving.count_ones() as usize;
            (start, *tried) = (start + step, *tried + 1);
        },
    )
}
