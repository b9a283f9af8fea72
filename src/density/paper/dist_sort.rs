//! DistSort: the longest region of density exactly θ, or at least θ.
//!
//! Sort the positions by distance, so that equal distances form clumps. A fixed region runs from
//! the first to the last position of one clump. A bounded region may start in any lower clump too.
//! Cost: O(n log n) time, 16 bytes for each bit.

use crate::density::{Best, Span, Walk};

pub(in crate::density) fn longest(walk: Walk, span: Span) -> Option<Span> {
    let mut points = Vec::with_capacity(span.len() + 1);
    points.extend(walk.distances(span));
    points.sort_unstable_by_key(|&(_, distance)| distance);

    let mut best = Best::default();
    let mut first = usize::MAX;
    for clump in points.chunk_by(|a, b| a.1 == b.1) {
        if walk.slope.exact {
            first = usize::MAX;
        }
        let mut last = 0;
        for &(position, _) in clump {
            (first, last) = (first.min(position), last.max(position));
        }
        best.offer(first..last);
    }
    best.get()
}
