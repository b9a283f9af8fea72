//! Searches one band of lengths, reading only where such a region can start and end.

use std::ops::RangeInclusive;

use crate::density::{
    Best, Span, Walk, accelerated,
    paper::{
        dist_matrix::{self, DistMatrix},
        position_sweep::PositionSweep,
        skip_mismatch,
    },
    tuned::outline::Outline,
    walk::Ends,
};

/// A step through the matrix costs about as much as reading this many positions.
const MATRIX_COST: usize = 4;

#[derive(Default)]
pub(super) struct Band {
    floor: usize,
    ceiling: usize,
    windows: Vec<Ends>,
    /// The positions that [`search`](Self::search) will read.
    pub cost: usize,
    pub needs_large_matrix: bool,
    sweep: PositionSweep,
    matrix: DistMatrix,
}

impl Band {
    /// Finds the windows in which a region with one of `lengths` can start and end.
    pub fn plan(&mut self, walk: Walk, outline: &Outline, lengths: RangeInclusive<usize>) {
        (self.floor, self.ceiling) = lengths.into_inner();
        self.find_starts(walk, outline);
        (self.cost, self.needs_large_matrix) = (0, false);
        let uses_matrix = self.uses_matrix(walk);
        for windows in &mut self.windows {
            let Ends { starts, ends, rise } = windows;
            *ends = starts.start + self.floor..outline.span.end.min(starts.end + self.ceiling);
            *rise = outline.distance_at(walk, ends.start) - outline.distance_at(walk, starts.start);
            if uses_matrix {
                let steps = dist_matrix::steps(walk, windows);
                self.cost += MATRIX_COST * steps;
                self.needs_large_matrix |= steps > walk.slope.tuning.large_matrix;
            } else {
                self.cost += starts.len() + ends.len();
            }
        }
    }

    /// Starts within the band's width of each other would share their ends, so they are joined.
    fn find_starts(&mut self, walk: Walk, outline: &Outline) {
        let (last_start, width) = (outline.span.end - self.floor, self.ceiling - self.floor);
        self.windows.clear();
        for index in outline.blocks_that_reach(self.floor, walk.slope.exact) {
            let starts = outline.position(index)..outline.position(index + 1).min(last_start);
            match self.windows.last_mut() {
                _ if starts.start > last_start => break,
                Some(Ends { starts: last, .. })
                    if starts.start <= last.end + width
                        && starts.end - last.start <= walk.slope.tuning.max_starts.max(width) =>
                {
                    last.end = starts.end;
                }
                _ => self.windows.push(Ends::anywhere_in(starts)),
            }
        }
    }

    fn uses_matrix(&self, walk: Walk) -> bool {
        walk.slope.exact
            && self.ceiling - self.floor
                >= walk.slope.tuning.few_lengths * walk.slope.period() as usize
    }

    /// The best region with a length in the band, if there is one and none is longer; otherwise at
    /// most a shorter one.
    pub fn search(&mut self, walk: Walk) -> Best {
        (walk.slope.tuning.on_read)(self.cost);
        let (mut best, uses_matrix) = (Best::default(), self.uses_matrix(walk));
        for windows in &self.windows {
            best.extend(if uses_matrix {
                self.matrix.longest(walk, windows)
            } else if walk.slope.exact {
                let lengths = self.floor..=self.ceiling;
                accelerated(
                    #[inline(always)]
                    || skip_mismatch::longest_between(walk, windows, lengths),
                )
            } else {
                self.sweep.longest(walk, windows)
            });
            if best.len() == self.ceiling {
                break;
            }
        }
        best
    }

    /// The longest region of `span` in any band, for the bounded problem.
    pub fn sweep_whole(&mut self, walk: Walk, span: Span) -> Option<Span> {
        (walk.slope.tuning.on_read)(2 * span.len());
        self.sweep.longest(walk, &Ends::anywhere_in(span))
    }
}
