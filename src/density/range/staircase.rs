//! The longest region in a range from A to B, by one sweep under both bounds.
//!
//! Give each position its distance under A and its *room* under B, which is the distance under B
//! turned over. A region is in range when neither is lower at its end than at its start. Positions
//! are visited in order of distance, so that every one seen so far passes the first test as a start.
//!
//! Invariant: the starts that are kept have ever less room and lie ever further right. Any other
//! has no less room than one to its left, which serves better. So the best start for an end is the
//! first with no more room than it has.
//!
//! Cost: O(n log n), for the sort. The positions are sorted in batches, a bounded number of them,
//! so as to take about two bytes a bit. The starts kept differ in distance, so there are at most a
//! million for each whole step of the walk.

use std::{collections::VecDeque, ops::RangeInclusive};

use super::Limits;
use crate::density::{Best, Bits, Span};

/// The positions that are always sorted at once. More are, up to an eighth of them all.
const BATCH: usize = 1 << 22;
/// The length of a tile, in lengths of the longest region that it may hold.
const TILE: usize = 6;

/// Positions at which a region may start or end, both ends included.
pub(crate) struct Window {
    pub span: Span,
    /// The ones before it, counted from the same place for every window of a search.
    pub ones: usize,
}

/// The working memory of the sweep.
#[derive(Default)]
pub(crate) struct Staircase {
    batch: Vec<(i64, usize)>,
    starts: VecDeque<Start>,
}

struct Start {
    distance: i64,
    position: usize,
    room: i128,
}

impl Staircase {
    /// The longest region of `span` if its length is in `lengths`, which none passes.
    pub(super) fn longest_by_tiles(
        &mut self,
        bits: &Bits,
        span: Span,
        limits: Limits,
        lengths: RangeInclusive<usize>,
    ) -> Option<Span> {
        let ((min_len, ceiling), mut best) = (lengths.into_inner(), Best::default());
        for start in span.clone().step_by((TILE - 1) * ceiling) {
            let end = span.end.min(start + TILE * ceiling);
            best.extend(self.longest(bits, &[Window { span: start..end, ones: 0 }], limits));
            if end == span.end || best.len() == ceiling {
                break;
            }
        }
        best.get().filter(|best| best.len() >= min_len)
    }

    /// The longest region with both ends in `windows`, and the leftmost of those.
    pub fn longest(&mut self, bits: &Bits, windows: &[Window], limits: Limits) -> Option<Span> {
        let positions: usize = windows.iter().map(|window| window.span.len()).sum();
        self.sweep(bits, windows, limits, BATCH.max(positions / 8))
    }

    /// The same, in batches of at most `batch` positions, which must be 8 or more.
    pub(super) fn sweep(
        &mut self,
        bits: &Bits,
        windows: &[Window],
        limits: Limits,
        batch: usize,
    ) -> Option<Span> {
        let [low, high] = limits.fractions();
        // Room is scaled by A's denominator, so that it follows from position and distance.
        let width = i128::from(high.0 * low.1 - low.0 * high.1);
        let longest = windows.last()?.span.end - windows[0].span.start;
        let furthest_rise = (width * longest as i128 / i128::from(high.1)) as i64;

        self.starts.clear();
        let (mut best, mut from) = (Best::default(), i64::MIN);
        while from < i64::MAX {
            from = self.gather(bits, windows, limits, from, batch);
            let starts = &mut self.starts;
            for &(distance, position) in &self.batch {
                let room = width * position as i128 - i128::from(high.1) * i128::from(distance);
                while starts.front().is_some_and(|start| distance - start.distance > furthest_rise)
                {
                    starts.pop_front();
                }
                if starts.back().is_some_and(|last| last.room <= room) {
                    let first = starts.partition_point(|start| start.room > room);
                    best.offer(starts[first].position..position);
                } else {
                    while starts.back().is_some_and(|last| last.position > position) {
                        starts.pop_back();
                    }
                    starts.push_back(Start { distance, position, room });
                }
            }
        }
        best.get()
    }

    /// Sorts the positions whose distance is `from` or more, as many as fit. Returns the least
    /// distance that was left out, or `i64::MAX`.
    fn gather(
        &mut self,
        bits: &Bits,
        windows: &[Window],
        limits: Limits,
        from: i64,
        most: usize,
    ) -> i64 {
        let [low, _] = limits.fractions();
        let (down, period) = (low.0 as i64, low.1 as i64);
        let (batch, mut to) = (&mut self.batch, i64::MAX);
        batch.clear();
        for Window { span, ones } in windows {
            let mut distance = *ones as i64 * period - span.start as i64 * down;
            for position in span.start..=span.end {
                if (from..to).contains(&distance) {
                    batch.push((distance, position));
                    if batch.len() == most {
                        to = to.min(thin(batch));
                    }
                }
                distance += i64::from(bits.get(position) == Some(true)) * period - down;
            }
        }
        batch.sort_unstable();
        to
    }
}

/// Frees half of `batch`, and returns the least distance that it lost, or `i64::MAX`. Of the
/// positions at one distance, only the first and the last are of use.
fn thin(batch: &mut Vec<(i64, usize)>) -> i64 {
    batch.sort_unstable();
    let (half, mut kept) = (batch.len() / 2, 0);
    for index in 0..batch.len() {
        kept -= usize::from(kept >= 2 && batch[kept - 2].0 == batch[index].0);
        batch[kept] = batch[index];
        kept += 1;
    }
    batch.truncate(kept);
    let lost = batch.get(half).map_or(i64::MAX, |point| point.0);
    batch.retain(|point| point.0 < lost);
    lost
}
