//! The longest exact region, where the walk keeps to so few distances that they index a table.
//!
//! One pass from the right writes each position at its distance, so the first visit is what stays.
//! A second pass pairs each position with that visit. It reads only what the first pass wrote,
//! so the table is never cleared.
//!
//! Cost: linear, with no branch on the bits, and four bytes for each distance.

use crate::density::{Span, Walk, accelerated, tuned::outline::Bounds};

#[derive(Default)]
pub(super) struct ByLevel {
    first_visits: Vec<u32>,
}

impl ByLevel {
    /// Whether the table can serve `len` bits whose distances lie within `all`.
    pub fn fits(walk: Walk, len: usize, all: Bounds) -> bool {
        len < u32::MAX as usize && all.high - all.low < walk.slope.tuning.table_levels as i64
    }

    /// Needs a span that [`fits`](Self::fits) and has at least `min_len` bits.
    pub fn longest(&mut self, walk: Walk, span: Span, min_len: usize, all: Bounds) -> Option<Span> {
        (walk.slope.tuning.on_read)(span.len());
        let levels = (all.high - all.low) as usize + 1;
        if self.first_visits.len() < levels {
            self.first_visits = vec![0; levels.next_power_of_two()];
        }
        let first_visits = &mut self.first_visits[..];
        accelerated(
            #[inline(always)]
            || {
                let last = walk.rise(span.clone()) - all.low;
                for_each_leftward(walk, span.clone(), last, |offset, level| {
                    first_visits[level] = offset;
                });
                // The length, and then the end turned over, so that the greatest is the leftmost.
                let mut best = 0;
                for_each_leftward(walk, span.start + min_len..span.end, last, |offset, level| {
                    let end = offset + min_len as u32;
                    best = best.max(u64::from(end - first_visits[level]) << 32 | u64::from(!end));
                });
                let (len, end) = ((best >> 32) as usize, span.start + !(best as u32) as usize);
                (len >= min_len).then(|| end - len..end)
            },
        )
    }
}

/// Visits each position of `span`, both ends included, as its offset and its level. The last has
/// the level `last`.
#[inline(always)]
fn for_each_leftward(walk: Walk, span: Span, last: i64, mut visit: impl FnMut(u32, usize)) {
    let (slope, whole) = (walk.slope, span.len() / 8);
    let byte = |index: usize| usize::from(walk.word_at(span.start + 8 * index) as u8);
    let rest = &slope.offsets[byte(whole)][..=span.len() % 8];
    let mut level = last - i64::from(rest[rest.len() - 1]);
    for (step, &offset) in rest.iter().enumerate().rev() {
        visit((8 * whole + step) as u32, (level + i64::from(offset)) as usize);
    }
    for index in (0..whole).rev() {
        let byte = byte(index);
        level -= i64::from(slope.bytes[byte].net);
        for (step, &offset) in slope.offsets[byte].iter().enumerate().rev() {
            visit((8 * index + step) as u32, (level + i64::from(offset)) as usize);
        }
    }
}
