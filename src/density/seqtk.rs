//! The rule of `seqtk gc`, for results that must equal published ones.
//!
//! A one, or *hit*, scores (1 − f) / f and a zero scores −1. A region runs from the hit at which
//! the score left 0 to the score's peak. It closes when the score goes under 0 or too far below the
//! peak, and the scan resumes just after the peak. A score that lands on exactly 0 moves the start
//! but keeps the peak. What follows the last peak that stays open is not scanned again.
//!
//! This search alone uses floating point. seqtk adds its scores as doubles, base by base, and their
//! rounding decides whether a score is 0 or just beside it, and which of two equal peaks is the
//! higher. Exact arithmetic gives other regions, so the same sums are made here in the same order.
//!
//! They are made only where a region may be: a walk in integers that is never under the score
//! finds those places. A peak kept from a place that was passed over changes no result. Either a
//! higher one replaces it, or the scan goes back to it and comes forward again without it. The one
//! exception is the region still open at the end, which is checked by a scan that skips nothing.
//!
//! Cost: a step for each byte, and one for each bit in those places. A bit is scanned again once
//! for each distinct height among the peaks that it follows, so repeats take linear time.

mod ceiling;
#[cfg(test)]
mod tests;

use std::hint::select_unpredictable;

use super::{Bits, Find, SearchError, Span, Spread};
use ceiling::Ceiling;

/// The bits in a piece, if there is a cut to be had.
const PIECE: usize = 1 << 20;
/// A scan that closes this far past its peak is remembered.
const LONG_DESCENT: usize = 64;

/// Refuses a fraction of 0, which gives a hit an infinite score: seqtk then prints nothing but a
/// record's first hit. Every other fraction and every drop has a meaning, if only "no region".
pub(crate) fn check(fraction: f64, _drop: f64) -> Result<(), SearchError> {
    if hit_score(fraction) == f64::INFINITY {
        return Err(SearchError::new(
            "a fraction of 0 gives every hit an infinite score; use one above 0, such as 0.6",
        ));
    }
    Ok(())
}

fn hit_score(fraction: f64) -> f64 {
    (1.0 - fraction) / fraction
}

/// The regions of `seqtk gc`, in bits that are 1 for each hit of a whole record.
///
/// seqtk's fourth column is always the number of hits in the region. Its `-l 0` is `-l 1`. A
/// negative `-l` makes it print regions that end before they start, and has no counterpart here.
#[derive(Clone, Debug)]
pub(crate) struct SeqtkRule {
    hit: f64,
    drop: f64,
    min_len: usize,
    ceiling: Ceiling,
}

/// A scan from rest to where it closed, or to the end of the record.
#[derive(Clone, Copy)]
pub(crate) struct Scan {
    /// The last hit at which the score left 0. It lies past `peak` if that is a kept one.
    start: usize,
    /// The position just after the highest score, and that score.
    peak: usize,
    height: f64,
    /// The bit that closed it.
    closed: Option<usize>,
}

impl SeqtkRule {
    pub fn new(fraction: f64, drop: f64, min_len: usize) -> Self {
        let ceiling = Ceiling::new(fraction);
        // No fall exceeds either of these.
        let drop = if drop.is_nan() { f64::INFINITY } else { drop };
        Self { hit: hit_score(fraction), drop, min_len: min_len.max(1), ceiling }
    }

    fn region(&self, scan: Scan) -> Option<Span> {
        Some(scan.start..scan.peak).filter(|region| region.len() >= self.min_len)
    }

    /// Scans `span` from rest. Gives nothing if it has no hit.
    ///
    /// `descents` holds earlier scans that went on over this place, the innermost last. The score
    /// now is never above the score then. So if it reaches that scan's height the two are equal,
    /// and this scan would go on as that one did.
    fn scan(&self, bits: &Bits, span: Span, descents: &mut Vec<Scan>) -> Option<Scan> {
        let first = next_hit(bits, span.clone())?;
        while descents.last().is_some_and(|earlier| earlier.closed <= Some(first)) {
            descents.pop();
        }
        let known_height = descents.last().map_or(f64::NAN, |earlier| earlier.height);
        let steps = [-1.0, self.hit];
        // Scores above 0 are ordered as their bit patterns are, which compare without a branch.
        let (mut start, mut peak, mut height, mut score) = (first, first, 0_i64, 0.0);
        let (mut position, mut closed) = (first, None);
        while position < span.end {
            score += steps[(bits.words()[position / 64] >> (position % 64) & 1) as usize];
            position += 1;
            peak = select_unpredictable(score.to_bits() as i64 > height, position, peak);
            height = height.max(score.to_bits() as i64);
            let fall = f64::from_bits(height as u64) - score;
            if score > 0.0 && fall <= self.drop && score != known_height {
                continue;
            }
            if bits.get(position - 1) == Some(true) {
                let earlier = descents.last().filter(|earlier| earlier.height == score);
                if let Some(&earlier) = earlier.filter(|earlier| earlier.closed >= Some(position)) {
                    let start = if earlier.start >= position { earlier.start } else { start };
                    return Some(Scan { start, peak, ..earlier });
                }
            } else if score < 0.0 || fall > self.drop {
                closed = Some(position - 1);
                break;
            } else if score == 0.0 {
                let Some(hit) = next_hit(bits, position..span.end) else { break };
                (start, position) = (hit, hit);
            }
        }
        let scan = Scan { start, peak, height: f64::from_bits(height as u64), closed };
        if position - peak >= LONG_DESCENT {
            descents.push(scan);
        }
        Some(scan)
    }

    /// Emits the regions of `span`, from rest, and passes over what it can if `prune` is set.
    fn search(
        &self,
        bits: &Bits,
        span: Span,
        prune: bool,
        descents: &mut Vec<Scan>,
        emit: &mut dyn FnMut(Span),
    ) {
        descents.clear();
        let (mut rest, mut prune_from) = (span.start, if prune { 0 } else { usize::MAX });
        loop {
            let mut from = rest;
            if rest >= prune_from {
                let Some(start) = self.ceiling.next_start(bits, rest..span.end, self.min_len)
                else {
                    return;
                };
                // The ceiling was followed for `min_len` bits, which must not happen at every hit.
                (from, prune_from) = (start, start + self.min_len / 4);
            }
            let Some(scan) = self.scan(bits, from..span.end, descents) else { return };
            let region = self.region(scan);
            if scan.closed.is_none() && from > rest && region.is_some() && scan.height <= self.drop
            {
                // A peak that was passed over may have been kept, and would hide this one.
                return self.search(bits, rest..span.end, false, descents, emit);
            }
            region.into_iter().for_each(&mut *emit);
            if scan.closed.is_none() {
                return;
            }
            rest = scan.peak;
        }
    }

    fn pieces_of(&self, bits: &Bits, span: Span, size: usize) -> Vec<Span> {
        let (mut pieces, mut from) = (Vec::new(), span.start);
        for near in (span.start + size..span.end.saturating_sub(size / 2)).step_by(size) {
            let cut = self.ceiling.rest(bits, near..near + size / 2, self.hit, self.drop);
            pieces.extend(cut.map(|cut| std::mem::replace(&mut from, cut)..cut));
        }
        pieces.push(from..span.end);
        pieces
    }
}

impl Find for SeqtkRule {
    type Scratch = Vec<Scan>;

    fn pieces(&self, bits: &Bits, span: Span, _: impl Spread) -> Vec<Span> {
        self.pieces_of(bits, span, PIECE)
    }

    fn find(&self, bits: &Bits, span: Span, scratch: &mut Vec<Scan>, emit: &mut dyn FnMut(Span)) {
        if self.hit > 0.0 {
            self.search(bits, span, true, scratch, emit);
        }
    }
}

fn next_hit(bits: &Bits, span: Span) -> Option<usize> {
    let mut position = span.start;
    while position < span.end {
        match bits.word_at(position) {
            0 => position += 64,
            word => {
                return Some(position + word.trailing_zeros() as usize).filter(|&at| at < span.end);
            }
        }
    }
    None
}
