//! Where the ambiguous bases are, in at most 16 bytes for every 64 bases.

use std::ops::Range;

use super::Coordinate;

/// Set in `Mark::start` when `Mark::data` is a length and not a mask.
const RUN: u64 = 1 << 63;

/// Some ambiguous bases: an unbroken run of any length, or a mask over the next 64 coordinates.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Mark {
    start: Coordinate,
    data: u64,
}

impl Mark {
    pub fn run(run: Range<Coordinate>) -> Self {
        Self { start: run.start | RUN, data: run.end - run.start }
    }

    pub fn mask(start: Coordinate, mask: u64) -> Self {
        Self { start, data: mask }
    }

    pub fn shifted(self, by: u64) -> Self {
        Self { start: self.start + by, ..self }
    }

    /// Lengthens this mark if it is a run that `next` continues.
    pub fn absorb(&mut self, next: Self) -> bool {
        let continues = self.start & RUN != 0 && self.start + self.data == next.start;
        if continues {
            self.data += next.data;
        }
        continues
    }
}

/// The maximal runs of ambiguous bases that some marks describe, in order.
#[derive(Clone)]
pub(super) struct Runs<'a> {
    marks: std::slice::Iter<'a, Mark>,
    /// What is left of the mask being read.
    mask: Mark,
    ahead: Option<Range<Coordinate>>,
}

impl<'a> Runs<'a> {
    pub fn new(marks: &'a [Mark]) -> Self {
        Self { marks: marks.iter(), mask: Mark::mask(0, 0), ahead: None }
    }

    #[inline]
    fn next_piece(&mut self) -> Option<Range<Coordinate>> {
        while self.mask.data == 0 {
            let mark = *self.marks.next()?;
            if mark.start & RUN != 0 {
                return Some(mark.start - RUN..mark.start - RUN + mark.data);
            }
            self.mask = mark;
        }
        let Mark { start, data } = self.mask;
        // Adding the lowest set bit carries through the lowest run.
        let carried = data.wrapping_add(data & data.wrapping_neg());
        self.mask.data &= carried;
        Some(start + u64::from(data.trailing_zeros())..start + u64::from(carried.trailing_zeros()))
    }
}

impl Iterator for Runs<'_> {
    type Item = Range<Coordinate>;

    #[inline]
    fn next(&mut self) -> Option<Self::Item> {
        let mut run = self.ahead.take().or_else(|| self.next_piece())?;
        loop {
            self.ahead = self.next_piece();
            match &self.ahead {
                Some(piece) if piece.start == run.end => run.end = piece.end,
                _ => return Some(run),
            }
        }
    }
}
