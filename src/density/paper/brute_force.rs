//! Brute force: try every start with every end, for either problem.
//!
//! A rank table gives the ones in any region at once. Cost: quadratic time, 4 bytes for each bit.

use crate::density::{Best, Span, Walk};

pub(in crate::density) fn longest(walk: Walk, span: Span) -> Option<Span> {
    let rank = walk.rank_table(span.clone());
    let mut best = Best::default();
    for start in 0..span.len() {
        for end in start + 1..=span.len() {
            let ones = i64::from(rank[end] - rank[start]);
            let surplus = ones * walk.slope.period() - (end - start) as i64 * walk.slope.down;
            if surplus == 0 || (surplus > 0 && !walk.slope.exact) {
                best.offer(span.start + start..span.start + end);
            }
        }
    }
    best.get()
}
