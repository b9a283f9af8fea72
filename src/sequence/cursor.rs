//! Turns bit positions into coordinates and back, moving only rightward.

use std::iter::Peekable;

use super::{
    Coordinate,
    gaps::{Mark, Runs},
};

pub(super) struct Cursor<'a> {
    gaps: Peekable<Runs<'a>>,
    /// The position of the contig's first bit.
    first: usize,
    /// The ambiguous bases in the gaps already passed.
    passed: u64,
}

impl<'a> Cursor<'a> {
    pub fn new(marks: &'a [Mark], first: usize) -> Self {
        Self { gaps: Runs::new(marks).peekable(), first, passed: 0 }
    }

    /// The coordinate of the base whose bit follows `position`.
    pub fn coordinate(&mut self, position: usize) -> Coordinate {
        let counted = (position - self.first) as u64;
        while let Some(gap) = self.gaps.next_if(|gap| gap.start <= counted + self.passed) {
            self.passed += gap.end - gap.start;
        }
        counted + self.passed
    }

    /// The position after the bits of all bases before `coordinate`.
    pub fn position(&mut self, coordinate: Coordinate) -> usize {
        while let Some(gap) = self.gaps.next_if(|gap| gap.end <= coordinate) {
            self.passed += gap.end - gap.start;
        }
        let outside = self.gaps.peek().map_or(coordinate, |gap| gap.start.min(coordinate));
        self.first + (outside - self.passed) as usize
    }
}
