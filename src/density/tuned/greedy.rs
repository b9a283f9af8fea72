//! All regions without overlap: the longest, then the longest of what is left, and so on.
//!
//! Taking a region leaves two sides that are searched on their own. That is cheap while a side is
//! only a few times the length just taken. In a tandem repeat it is not: each tie falls at the left
//! edge, and searching all the rest again would be quadratic. So a long side is covered with
//! overlapping tiles, whose best regions wait in a heap. Taking one changes only the tiles that it
//! touches. The tiles give up every region down to a quarter of the last length, and the gaps
//! between those are searched afresh.
//!
//! The tiles cover one window at a time, so that memory does not follow the number of regions. What
//! is taken near a window's right edge might yield to a region beyond it, and is left to the next.
//!
//! Cost: O(n log n). Each level of the recursion is linear, and either shortens the span by a
//! ninth or quarters the longest length left.

use std::{
    cmp::Reverse,
    collections::{BTreeMap, BinaryHeap},
};

use crate::density::Span;

/// A side up to this many times the length just taken is searched whole.
const RESCAN: usize = 8;
/// A window starts at this many times the longest length left.
const WINDOW: usize = 64;

/// Calls `emit` for each region of the greedy choice in `span`, in order.
///
/// `longest(part, len)` must give the longest qualifying region of `part` if that has at least
/// `len` bits, and the leftmost of those. Whether a region qualifies must not depend on `part`.
pub(in crate::density) fn take_greedily(
    span: Span,
    min_len: usize,
    longest: impl FnMut(Span, usize) -> Option<Span>,
    emit: &mut dyn FnMut(Span),
) {
    Greedy { min_len, longest, emit }.take_all(span, usize::MAX);
}

struct Greedy<'a, F> {
    min_len: usize,
    longest: F,
    emit: &'a mut dyn FnMut(Span),
}

/// A tile and its best region. The greatest is the longest, and the leftmost of those.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    len: usize,
    start: Reverse<usize>,
    tile: (usize, usize),
}

impl<F: FnMut(Span, usize) -> Option<Span>> Greedy<'_, F> {
    /// Takes every region of `span`, in which none is longer than `ceiling`.
    fn take_all(&mut self, span: Span, ceiling: usize) {
        if span.len().min(ceiling) < self.min_len {
            return;
        }
        if span.len() / RESCAN > ceiling {
            self.take_by_windows(span, ceiling);
        } else if let Some(best) = (self.longest)(span.clone(), self.min_len) {
            self.take_all(span.start..best.start, best.len() - 1);
            (self.emit)(best.clone());
            self.take_all(best.end..span.end, best.len());
        }
    }

    fn take_by_windows(&mut self, span: Span, ceiling: usize) {
        let floor = (ceiling / 4).max(self.min_len);
        // All before `from` is emitted, and no region of `floor` bits is left to start before `next`.
        let (mut from, mut next, mut width) = (span.start, span.start, WINDOW * ceiling);
        while next < span.end {
            let window = next..span.end.min(next + width);
            let mut settled = if window.end < span.end { window.end - ceiling } else { span.end };
            for (start, end) in self.take_by_tiles(window, floor, ceiling, &mut settled) {
                if end > settled {
                    settled = settled.min(start);
                    break;
                }
                self.take_all(from..start, floor - 1);
                (self.emit)(start..end);
                from = end;
            }
            width = if settled < next + width / 2 { 2 * width } else { WINDOW * ceiling };
            next = next.max(settled);
        }
        self.take_all(from..span.end, floor - 1);
    }

    /// Takes the regions of `floor` bits or more, and returns their ends by their starts.
    ///
    /// Every such region that is still free lies inside a tile of the heap, whose candidate ranks
    /// no lower. So a candidate that comes out on top and is still free is the best one left.
    ///
    /// Whatever would be taken if `span` went on, and is not taken here, starts at `settled` or
    /// later. A region that passes it may be wrong, and may keep out one no longer than itself.
    fn take_by_tiles(
        &mut self,
        span: Span,
        floor: usize,
        ceiling: usize,
        settled: &mut usize,
    ) -> BTreeMap<usize, usize> {
        let mut taken = BTreeMap::new();
        let mut heap = BinaryHeap::new();
        for start in span.clone().step_by(3 * ceiling) {
            heap.extend(self.candidate(start..span.end.min(start + 4 * ceiling), floor));
        }
        while let Some(Candidate { len, start: Reverse(start), tile: (from, mut to) }) = heap.pop()
        {
            if taken.range(..start + len).next_back().is_none_or(|(_, &end)| end <= start) {
                taken.insert(start, start + len);
                if start + len > *settled {
                    *settled = start.saturating_sub(len).min(*settled);
                }
            }
            for (&start, &end) in taken.range(..to).rev().take_while(|&(_, &end)| end > from) {
                heap.extend(self.candidate(end..to, floor));
                to = start;
            }
            heap.extend(self.candidate(from..to, floor));
        }
        taken
    }

    fn candidate(&mut self, tile: Span, floor: usize) -> Option<Candidate> {
        let best = (self.longest)(tile.clone(), floor)?;
        Some(Candidate {
            len: best.len(),
            start: Reverse(best.start),
            tile: (tile.start, tile.end),
        })
    }
}
