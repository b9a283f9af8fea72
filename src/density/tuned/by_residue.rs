//! The longest exact region, in one pass whose memory does not depend on the denominator β.
//!
//! The two ends of an exact region are a multiple of β apart. So the positions fall into β classes
//! that are searched one after another, and within a class the distances are multiples of β apart
//! and index a plain table.
//!
//! Cost: linear, with no pruning of time. Only starts that the outline allows are entered, so only
//! distances that the walk comes back to take memory: about two bytes a bit at worst.

use crate::density::{Best, Walk, accelerated, low_bits, tuned::outline::Outline};

/// The best region of the outlined span if it has at least `min_len` bits; otherwise at most a
/// shorter one.
pub(in crate::density) fn longest(walk: Walk, outline: &Outline, min_len: usize) -> Best {
    (walk.slope.tuning.on_read)(outline.span.len());
    accelerated(
        #[inline(always)]
        || search(walk, outline, min_len),
    )
}

#[inline(always)]
fn search(walk: Walk, outline: &Outline, min_len: usize) -> Best {
    let (span, slope) = (outline.span.clone(), walk.slope);
    let period = slope.period() as usize;
    let mut can_start = vec![false; outline.blocks.len() + 1];
    outline.blocks_that_reach(min_len, true).for_each(|index| can_start[index] = true);

    let mut ups = 0;
    let ups_before_word: Vec<usize> = (span.start..=span.end)
        .step_by(64)
        .map(|at| {
            let before = ups;
            ups += walk.word_at(at).count_ones() as usize;
            before
        })
        .collect();
    let ups_before = |offset: usize| {
        let word = walk.word_at(span.start + offset / 64 * 64) & low_bits(offset % 64);
        (ups_before_word[offset / 64] + word.count_ones() as usize) as i64
    };

    // Positions are numbered as they are visited, so an entry of an earlier class is just too small.
    let all = outline.onward[0];
    let mut first_visits = vec![0; (all.high - all.low) as usize / period + 1];
    let (mut best, mut visits) = (Best::default(), 1);
    // The positions of a class lie far apart in memory. With a long period, the ups before each and
    // the steps after it are fetched once for 64 classes.
    let mut fetched = Vec::new();
    for residue in 0..period.min(span.len() + 1 - period) {
        let offsets = (residue..span.len() + 1).step_by(period);
        if period >= 64 && residue % 64 == 0 {
            fetched.clear();
            fetched
                .extend(offsets.clone().map(|at| (ups_before(at), walk.word_at(span.start + at))));
        }
        let first_of_class = visits;
        // The distance is β·ups − α·offset, and this is its second term in multiples of β.
        let mut level = (-(residue as i64) * slope.down - all.low).div_euclid(period as i64);
        for (index, offset) in offsets.enumerate() {
            let ups = match fetched.get(index) {
                Some((ups, steps)) => {
                    ups + i64::from((steps & low_bits(residue % 64)).count_ones())
                }
                None => ups_before(offset),
            };
            let (first, end) = (&mut first_visits[(level + ups) as usize], span.start + offset);
            if *first >= first_of_class {
                best.offer(end - (visits - *first) * period..end);
            } else if can_start[outline.index(end)] {
                *first = visits;
            }
            (level, visits) = (level - slope.down, visits + 1);
        }
    }
    best
}
