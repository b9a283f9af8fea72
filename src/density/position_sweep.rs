//! PositionSweep: the longest region of density at least θ.
//!
//! The best region starts at a *minimal* position, one lower than all before it, and ends at a
//! *maximal* one, higher than all after it; otherwise it could be extended. From left to right both
//! kinds fall, so as the start moves right its furthest end never moves left, and one sweep pairs
//! them all.
//!
//! Cost: linear time, and one bit of memory for each position, to mark the maximal ones.

use super::{Best, Span, Walk, low_bits, walk::Ends};

/// A position and its distance.
type Point = (usize, i64);

#[derive(Default)]
pub(super) struct PositionSweep {
    marks: Vec<u64>,
}

impl PositionSweep {
    pub fn longest(&mut self, walk: Walk, ends: &Ends) -> Option<Span> {
        let mut maximal = maximal_positions(walk, ends.ends.clone(), ends.rise, &mut self.marks);
        let (mut best, mut furthest, mut next) = (Best::default(), 0, maximal.next());
        for (start, distance) in minimal_positions(walk, ends.starts.clone()) {
            while let Some((end, _)) = next.filter(|&(_, end)| end >= distance) {
                (furthest, next) = (end, maximal.next());
            }
            best.offer(start..furthest);
            if next.is_none() {
                break;
            }
        }
        best.get()
    }
}

/// The minimal positions of `span`, from the left.
#[inline]
pub(super) fn minimal_positions(walk: Walk, span: Span) -> impl Iterator<Item = Point> {
    // How far the walk is above its lowest so far.
    let (mut height, end) = (0, span.end);
    let marks = (span.start..=end).step_by(64).map(move |first| {
        let (steps, mut marks) = (walk.word_at(first), 0);
        for index in 0..(end + 1 - first).min(64) {
            marks |= u64::from(height < 0) << index;
            height = height.max(0) + walk.slope.step(steps >> index & 1 == 1);
        }
        marks | u64::from(first == span.start)
    });
    marked(walk, span.start, 0, marks)
}

/// The maximal positions of `span`, from the left, where the distance begins at `start`.
#[inline]
pub(super) fn maximal_positions(
    walk: Walk,
    span: Span,
    start: i64,
    marks: &mut Vec<u64>,
) -> impl Iterator<Item = Point> {
    marks.clear();
    marks.resize(span.len() / 64 + 1, 0);
    marks[span.len() / 64] = 1 << (span.len() % 64);
    // How far the walk, followed leftward, is below its highest so far.
    let mut depth = 0;
    for (word, marks) in marks.iter_mut().enumerate().rev() {
        let first = span.start + 64 * word;
        let (steps, mut found) = (walk.word_at(first), 0);
        for index in (0..(span.end - first).min(64)).rev() {
            depth = depth.max(0) + walk.slope.step(steps >> index & 1 == 1);
            found |= u64::from(depth < 0) << index;
        }
        *marks |= found;
    }
    marked(walk, span.start, start, marks.iter().copied())
}

/// The positions from `first` on that have a bit in `marks`, where the distance at `first` is given.
#[inline]
fn marked(
    walk: Walk,
    mut first: usize,
    mut distance: i64,
    mut marks: impl Iterator<Item = u64>,
) -> impl Iterator<Item = Point> {
    let (mut steps, mut left) = (walk.word_at(first), marks.next().unwrap_or(0));
    let rise = move |steps: u64, count: usize| {
        i64::from((steps & low_bits(count)).count_ones()) * walk.slope.period()
            - count as i64 * walk.slope.down
    };
    std::iter::from_fn(move || {
        while left == 0 {
            left = marks.next()?;
            (first, distance) = (first + 64, distance + rise(steps, 64));
            steps = walk.word_at(first);
        }
        let index = left.trailing_zeros() as usize;
        left &= left - 1;
        Some((first + index, distance + rise(steps, index)))
    })
}
