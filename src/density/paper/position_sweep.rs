//! PositionSweep: the longest region of density at least θ.
//!
//! The best region starts at a *minimal* position, one lower than all before it, and ends at a
//! *maximal* one, higher than all after it; otherwise it could be extended. From left to right both
//! kinds fall, so as the start moves right its furthest end never moves left, and one sweep pairs
//! them all.
//!
//! Cost: linear time, and one bit of memory for each position, to mark the maximal ones.

use crate::density::{Best, Slope, Span, Walk, accelerated, low_bits, walk::Ends};

/// A position and its distance.
type Point = (usize, i64);

#[derive(Default)]
pub(in crate::density) struct PositionSweep {
    marks: Vec<u64>,
}

impl PositionSweep {
    pub fn longest(&mut self, walk: Walk, ends: &Ends) -> Option<Span> {
        accelerated(
            #[inline(always)]
            || self.sweep(walk, ends),
        )
    }

    #[inline(always)]
    fn sweep(&mut self, walk: Walk, ends: &Ends) -> Option<Span> {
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
#[inline(always)]
pub(in crate::density) fn minimal_positions(walk: Walk, span: Span) -> impl Iterator<Item = Point> {
    let (mut height, mut first_is_minimal, end) = (0, 1, span.end);
    let marks = (span.start..=end).step_by(64).map(move |first| {
        let count = (end - first).min(64);
        let lows = new_lows(walk.slope, walk.word_at(first), count.div_ceil(8), &mut height);
        // A step leads to the position after its own.
        (lows & low_bits(count)) << 1 | std::mem::replace(&mut first_is_minimal, lows >> 63)
    });
    marked(walk, span.start, 0, marks)
}

/// The maximal positions of `span`, from the left, where the distance begins at `start`.
#[inline(always)]
pub(in crate::density) fn maximal_positions(
    walk: Walk,
    span: Span,
    start: i64,
    marks: &mut Vec<u64>,
) -> impl Iterator<Item = Point> {
    marks.clear();
    marks.resize(span.len() / 64 + 1, 0);
    marks[span.len() / 64] = 1 << (span.len() % 64);
    // They are the new lows of the same steps in reverse order. Steps down fill the last byte:
    // taken first, they leave the height at 0.
    let mut height = 0;
    for (word, marks) in marks[..span.len().div_ceil(64)].iter_mut().enumerate().rev() {
        let first = span.start + 64 * word;
        let count = (span.end - first).min(64);
        let (bytes, inside) = (count.div_ceil(8), low_bits(count));
        let reverse = |word: u64| word.reverse_bits() >> (64 - 8 * bytes);
        let lows = new_lows(walk.slope, reverse(walk.word_at(first) & inside), bytes, &mut height);
        *marks |= reverse(lows) & inside;
    }
    marked(walk, span.start, start, marks.iter().copied())
}

/// Takes the low `bytes` bytes of `steps` from `height` above the lowest point so far, and marks
/// each step that leads to a new low.
#[inline(always)]
fn new_lows(slope: &Slope, steps: u64, bytes: usize, height: &mut i64) -> u64 {
    let mut marks = 0;
    for index in 0..bytes {
        let byte = usize::from((steps >> (8 * index)) as u8);
        let room = (*height).min(i32::MAX.into()) as i32;
        let deeper = slope.depths[byte].map(|depth| u8::from(depth > room));
        // The product gathers the low bit of each byte into the top byte.
        marks |=
            (u64::from_le_bytes(deeper).wrapping_mul(0x0102_0408_1020_4080) >> 56) << (8 * index);
        let shape = slope.bytes[byte];
        *height = (*height).max(-i64::from(shape.low)) + i64::from(shape.net);
    }
    marks
}

/// The positions from `first` on that have a bit in `marks`, where the distance at `first` is given.
#[inline(always)]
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
