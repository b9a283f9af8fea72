//! PositionSweep: the longest region of density at least θ.
//!
//! The best region starts at a *minimal* position, one lower than all before it, and ends at a
//! *maximal* one, higher than all after it; otherwise it could be extended. From left to right both
//! kinds fall, so as the start moves right its furthest end never moves left, and one sweep pairs
//! them all.
//!
//! Cost: linear time, and memory for the maximal positions.

use super::{Best, Span, Walk, walk::Ends};

/// A position and its distance.
type Point = (usize, i64);

#[derive(Default)]
pub(super) struct PositionSweep {
    /// Collected from the right, so the leftmost is last.
    maximal: Vec<Point>,
}

impl PositionSweep {
    pub fn longest(&mut self, walk: Walk, ends: &Ends) -> Option<Span> {
        maximal_positions(walk, ends.ends.clone(), ends.rise, &mut self.maximal);
        let mut best = Best::default();
        let mut furthest = 0;
        for (start, distance) in minimal_positions(walk, ends.starts.clone()) {
            while let Some((end, _)) = self.maximal.pop_if(|&mut (_, end)| end >= distance) {
                furthest = end;
            }
            best.offer(start..furthest);
            if self.maximal.is_empty() {
                break;
            }
        }
        best.get()
    }
}

/// The minimal positions of `span`, from the left.
pub(super) fn minimal_positions(walk: Walk, span: Span) -> impl Iterator<Item = Point> {
    let mut lowest = i64::MAX;
    walk.distances(span).filter(move |&(_, distance)| {
        let minimal = distance < lowest;
        lowest = lowest.min(distance);
        minimal
    })
}

/// The maximal positions of `span`, from the right, where the distance starts at `start`.
pub(super) fn maximal_positions(walk: Walk, span: Span, start: i64, maximal: &mut Vec<Point>) {
    let mut distance = start + walk.rise(span.clone());
    let mut highest = distance;
    maximal.clear();
    maximal.push((span.end, distance));
    for (position, up) in span.clone().rev().zip(walk.steps(span).rev()) {
        distance -= walk.slope.step(up);
        if distance > highest {
            highest = distance;
            maximal.push((position, distance));
        }
    }
}
