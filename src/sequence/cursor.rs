//! Turns bit positions into coordinates and back, moving only rightward.

use std::ops::Range;

use super::{
    Coordinate,
    gaps::{Mark, Runs},
};
use crate::density::Span;

const NO_GAP: Range<Coordinate> = Coordinate::MAX..Coordinate::MAX;

/// Its coordinates count from the first base that was read of the record.
#[derive(Clone)]
pub(crate) struct Cursor<'a> {
    /// The first gap that has not been passed, and those after it.
    gap: Range<Coordinate>,
    later: Runs<'a>,
    /// The position of the contig's first bit.
    first: usize,
    /// The ambiguous bases in the gaps already passed.
    passed: u64,
}

impl<'a> Cursor<'a> {
    #[inline]
    pub(super) fn new(marks: &'a [Mark], first: usize) -> Self {
        let mut later = Runs::new(marks);
        Self { gap: later.next().unwrap_or(NO_GAP), later, first, passed: 0 }
    }

    /// Moves past a gap, and returns its length.
    #[inline(always)]
    fn pass(&mut self) -> u64 {
        let gap = std::mem::replace(&mut self.gap, self.later.next().unwrap_or(NO_GAP));
        self.passed += gap.end - gap.start;
        gap.end - gap.start
    }

    /// Out of line, to keep the loops over rows small; and on a copy, which stays in registers.
    #[inline(never)]
    fn pass_while(&mut self, is_behind: impl Fn(&Self) -> bool) {
        let mut cursor = self.clone();
        while is_behind(&cursor) {
            cursor.pass();
        }
        *self = cursor;
    }

    /// The coordinate of the base whose bit follows `position`.
    #[inline(always)]
    pub fn coordinate(&mut self, position: usize) -> Coordinate {
        let counted = (position - self.first) as u64;
        if self.gap.start <= counted + self.passed {
            self.pass_while(|cursor| cursor.gap.start <= counted + cursor.passed);
        }
        counted + self.passed
    }

    /// The position after the bits of all bases before `coordinate`.
    #[inline(always)]
    pub fn position(&mut self, coordinate: Coordinate) -> usize {
        if self.gap.end <= coordinate {
            self.pass_while(|cursor| cursor.gap.end <= coordinate);
        }
        self.first + (self.gap.start.min(coordinate) - self.passed) as usize
    }

    /// The parts of `span` between ambiguous runs longer than `max_gap`. None is empty.
    #[inline]
    pub fn segments(
        mut self,
        mut span: Span,
        max_gap: u64,
    ) -> impl Iterator<Item = Span> + use<'a> {
        std::iter::from_fn(move || {
            while !span.is_empty() {
                let ahead = (self.gap.start - self.passed) as usize;
                let end = span.end.min(self.first.saturating_add(ahead));
                if (end == span.end || self.pass() > max_gap) && end > span.start {
                    return Some(std::mem::replace(&mut span.start, end)..end);
                }
            }
            None
        })
    }
}
