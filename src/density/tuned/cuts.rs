//! Cuts a span at positions that no region crosses, so that the pieces can be searched alone.
//!
//! No region crosses a position if the bounds on all before it do not reach the bounds on all
//! after it. Wherever the walk drifts, such positions are common. One is found by narrowing down:
//! a large block that no region spans, then a word of it that none spans, then a bit of that.
//!
//! Cost: one coarse outline, and a few blocks for each piece.

use crate::density::{
    Span, Spread, Walk,
    tuned::outline::{Bounds, Outline},
};

/// The most large blocks that are looked into for one cut.
const TRIES: usize = 4;

/// Consecutive pieces that make up `span`, such that each region lies inside one.
pub(in crate::density) fn pieces(walk: Walk, span: Span, spread: impl Spread) -> Vec<Span> {
    let (piece, size) = (walk.slope.tuning.piece, walk.slope.tuning.coarse_block);
    if span.len() < 2 * piece {
        return vec![span];
    }
    let (mut coarse, mut fine) = (Outline::default(), Outline::default());
    coarse.trace_whole(walk, span.clone(), size, spread);
    let (mut pieces, mut from, mut next, mut tries) = (Vec::new(), span.start, span.start, 0);
    for block in unspanned(&coarse, Bounds::EMPTY, Bounds::EMPTY, walk.slope.exact) {
        if block.span.start < next + piece || span.end - block.span.start < piece / 2 {
            continue;
        }
        fine.trace(walk, block.span.clone(), 64, block.distance, block.after);
        let cut = unspanned(&fine, block.before, block.after, walk.slope.exact)
            .find_map(|word| word.cut(walk));
        tries += 1;
        if cut.is_some() || tries == TRIES {
            (next, tries) = (block.span.start, 0);
        }
        pieces.extend(cut.map(|cut| std::mem::replace(&mut from, cut)..cut));
    }
    pieces.push(from..span.end);
    pieces
}

/// A block, the distance at its start, and bounds on all that lies to either side of it.
struct Surrounded {
    span: Span,
    distance: i64,
    before: Bounds,
    after: Bounds,
}

/// The blocks that no region runs right through.
fn unspanned(
    outline: &Outline,
    mut so_far: Bounds,
    beyond: Bounds,
    exact: bool,
) -> impl Iterator<Item = Surrounded> {
    outline.blocks.iter().enumerate().filter_map(move |(index, block)| {
        let (before, after) = (so_far, outline.onward.get(index + 1).copied().unwrap_or(beyond));
        so_far = so_far.union(block.bounds);
        let span = outline.position(index)..outline.position(index + 1);
        let block = Surrounded { span, distance: block.start, before, after };
        (!before.reaches(after, exact)).then_some(block)
    })
}

impl Surrounded {
    /// The first position inside this block, of at most 64 bits, that no region crosses.
    fn cut(&self, walk: Walk) -> Option<usize> {
        let mut points = [Bounds::EMPTY; 65];
        for (point, (_, rise)) in points.iter_mut().zip(walk.distances(self.span.clone())) {
            *point = Bounds { low: self.distance + rise, high: self.distance + rise };
        }
        let mut onward = [self.after; 66];
        for index in (0..=self.span.len()).rev() {
            onward[index] = onward[index + 1].union(points[index]);
        }
        let mut before = self.before;
        let offset = (1..self.span.len()).find(|&offset| {
            before = before.union(points[offset - 1]);
            !before.reaches(onward[offset + 1], walk.slope.exact)
        });
        offset.map(|offset| self.span.start + offset)
    }
}
