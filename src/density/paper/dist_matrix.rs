//! DistMatrix: the longest region of density exactly θ.
//!
//! Walk the bits and remember where each distance was first seen; meeting it again closes a
//! region. The memory is the [`MappingMatrix`], which finds the next distance from the present one
//! in amortised constant time.
//!
//! When the starts and the ends lie far apart, the walk takes a short cut between them. Any α ones
//! with β − α zeros leave the distance where it was, so whole such groups are left out.
//!
//! Cost: linear time in the worst case, and at most one stored cell for each bit.

pub(in crate::density) mod mapping_matrix;

use std::iter::repeat_n;

use crate::density::{Best, Span, Walk, walk::Ends};
pub(in crate::density) use mapping_matrix::MappingMatrix;

#[derive(Default)]
pub(in crate::density) struct DistMatrix {
    matrix: MappingMatrix,
}

impl DistMatrix {
    /// Needs an exact slope.
    pub fn longest(&mut self, walk: Walk, windows: &Ends) -> Option<Span> {
        let Ends { starts, ends, .. } = windows;
        let (up, down) = (walk.slope.up as usize, walk.slope.down as usize);
        if ends.end - starts.start < up + down {
            return None;
        }
        let matrix = &mut self.matrix;
        matrix.reset(up, down);

        let (ones, zeros) = short_cut(walk, windows);
        walk.steps(starts.start..starts.end.min(ends.start))
            .chain(repeat_n(true, ones))
            .chain(repeat_n(false, zeros))
            .for_each(|one| _ = matrix.step(one));

        // A distance that was first seen after the starts may never have been seen on the real walk.
        let mut best = Best::default();
        let mut offer = |first: usize, end: usize| {
            if end - starts.start - first > best.len() && first <= starts.len() {
                best.offer(starts.start + first..end);
            }
        };
        offer(matrix.first_visit(), ends.start);
        for (one, end) in walk.steps(ends.clone()).zip(ends.start + 1..) {
            offer(matrix.step(one), end);
        }
        best.get()
    }
}

/// The most steps that [`DistMatrix::longest`] takes for `windows`.
pub(in crate::density) fn steps(walk: Walk, windows: &Ends) -> usize {
    let (ones, zeros) = short_cut(walk, windows);
    windows.starts.len() + ones + zeros + windows.ends.len()
}

/// The fewest ones and zeros that lead from the last start's distance to the first end's.
fn short_cut(walk: Walk, Ends { starts, ends, rise }: &Ends) -> (usize, usize) {
    let (up, down) = (walk.slope.up as usize, walk.slope.down as usize);
    let Some(len) = ends.start.checked_sub(starts.end) else { return (0, 0) };
    let ones = (rise - walk.rise(starts.clone()) + (len * down) as i64) as usize / (up + down);
    let groups = (ones / down).min((len - ones) / up);
    (ones - groups * down, len - ones - groups * up)
}

/// The longest run of steps up: the fixed problem for θ = 1, or for θ = 0 on the complement, where
/// the matrix would have no rows.
pub(in crate::density) fn longest_run(walk: Walk, span: Span) -> Option<Span> {
    let (mut best, mut start) = (Best::default(), span.start);
    for (up, end) in walk.steps(span.clone()).zip(span.start + 1..) {
        start = if up { start } else { end };
        best.offer(start..end);
    }
    best.get()
}
