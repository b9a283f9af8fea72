//! A walk in integers that seqtk's score is never above.
//!
//! The *ceiling* is the distance above the lowest point so far, under a threshold a millionth below
//! the fraction. Each hit gains more over the score than rounding can give back in 2³⁰ bits. So
//! wherever the ceiling is 0 the score is too, in every scan that passes there.

use std::hint::select_unpredictable;

use crate::density::{Bits, Ratio, Slope, Span, Threshold, Walk, low_bits};

/// The most bits for which the ceiling is trusted to stay above the score.
const TRUSTED: usize = 1 << 30;
/// The most bits that are read in search of a place of rest.
const REST_WITHIN: usize = 1 << 14;
/// A greater score for a hit could round by more than a step in that many bits.
const GREATEST_HIT: f64 = 60.0;

#[derive(Clone, Debug)]
pub(super) struct Ceiling(Box<Slope>);

impl Ceiling {
    pub fn new(fraction: f64) -> Self {
        let millionths = ((fraction.min(1.0) * 1e6) as usize).saturating_sub(1);
        Self(Box::new(Slope::new(Threshold::AtLeast(Ratio::floor(millionths, 1_000_000)))))
    }

    /// A position where the score is 0, before which no region of `min_len` bits starts. The scan
    /// must be at rest at the start of `span`. Gives nothing if there is no such region at all.
    pub fn next_start(&self, bits: &Bits, span: Span, min_len: usize) -> Option<usize> {
        if span.len() < min_len {
            return None;
        }
        let (mut start, mut height) = (span.start, 0);
        let (mut position, reach) = (span.start, min_len.min(TRUSTED));
        // Bits past the end can only move the start to where no region fits, or leave it.
        while position < span.end {
            for byte in bits.word_at(position).to_le_bytes() {
                let shape = self.0.bytes[usize::from(byte)];
                if position + 8 >= start + reach {
                    return (span.end.saturating_sub(start) >= min_len).then_some(start);
                }
                let returns = height + i64::from(shape.low) <= 0;
                start =
                    select_unpredictable(returns, position + usize::from(shape.last_low), start);
                height = (height + i64::from(shape.net)).max(i64::from(shape.net - shape.low));
                position += 8;
            }
        }
        None
    }

    /// A position early in `span` that every scan reaches at rest, whatever lies before `span`.
    ///
    /// A fall of more than `drop` ends whatever was open, so the ceiling holds from there on. A
    /// score of 0 may still keep a peak. But a lone hit from 0, followed by enough zeros, takes the
    /// score under 0 and closes the scan, unless a hit scores a whole number.
    pub fn rest(&self, bits: &Bits, span: Span, hit: f64, drop: f64) -> Option<usize> {
        if !(0.0..GREATEST_HIT).contains(&hit) || hit.fract() == 0.0 {
            return None;
        }
        let (zeros, fall) = (hit.ceil() as usize, (drop.max(0.0) + 1.0) * self.0.down as f64);
        let last = span.end.min(span.start + REST_WITHIN).checked_sub(zeros + 1)?;
        if last < span.start {
            return None;
        }
        let mut lowest = 0;
        let mut points = Walk { bits, slope: &self.0 }.distances(span.start..last);
        points.find_map(|(position, distance)| {
            lowest = distance.min(lowest);
            let is_zero = distance == lowest && -distance as f64 > fall;
            let is_lone_hit = bits.word_at(position) & low_bits(zeros + 1) == 1;
            (is_zero && is_lone_hit).then_some(position + zeros + 1)
        })
    }
}
