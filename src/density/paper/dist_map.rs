//! DistMap: the longest region of density exactly θ.
//!
//! An ordered map holds the first position of each distance; meeting a distance again closes a
//! region. Cost: O(n log n) time, and one entry for each distinct distance.

use std::collections::BTreeMap;

use crate::density::{Best, Span, Walk};

pub(in crate::density) fn longest(walk: Walk, span: Span) -> Option<Span> {
    let mut first_seen = BTreeMap::new();
    let mut best = Best::default();
    for (position, distance) in walk.distances(span) {
        best.offer(*first_seen.entry(distance).or_insert(position)..position);
    }
    best.get()
}
