//! The windows of one record. Each edge only moves right, so the cost is linear however much they
//! overlap.

use std::{ops::Range, sync::Arc};

use super::{Metric, Windows};
use crate::{
    density::{Bits, accelerated},
    scan::piece::Rows,
    sequence::{Contig, Coordinate, Counts, Detail, Edge, Feature, Region},
};

#[derive(Clone)]
pub(in crate::scan) struct Tiles<'a> {
    windows: Windows,
    contig: Contig<'a>,
    /// The offsets within which the windows that are left start.
    starts: Range<Coordinate>,
    left: Edge<'a>,
    right: Edge<'a>,
    /// Where the right edge is, and the counts before it.
    reached: (Coordinate, Counts),
    cpg: Option<Cpg>,
}

/// Where CpG start, and for each edge its offset and how many start before that.
#[derive(Clone)]
struct Cpg {
    marks: Arc<Bits>,
    edges: [(usize, u64); 2],
}

impl Cpg {
    /// The CpG whose G is inside `offsets` too.
    fn count(&mut self, offsets: &Range<Coordinate>) -> u64 {
        for ((at, before), to) in self.edges.iter_mut().zip([offsets.start, offsets.end - 1]) {
            *before +=
                self.marks.count_ones(std::mem::replace(at, to as usize)..to as usize) as u64;
        }
        self.edges[1].1 - self.edges[0].1
    }
}

impl<'a> Tiles<'a> {
    pub fn new(windows: Windows, contig: &Contig<'a>) -> Self {
        let cpg = (windows.metric == Metric::CpgRatio).then(|| {
            let mut marks = Bits::new();
            contig.mark(Feature::CpgStart, &mut marks);
            Cpg { marks: marks.into(), edges: [(0, 0); 2] }
        });
        let (left, right, reached) = (Edge::new(contig), Edge::new(contig), Default::default());
        Self { windows, contig: contig.clone(), starts: 0..contig.len(), left, right, reached, cpg }
    }

    /// Parts with the next `count` windows, if there are any.
    pub fn take_first(&mut self, count: u64) -> Option<Self> {
        if self.starts.is_empty() {
            return None;
        }
        let (mut first, step) = (self.clone(), self.windows.step);
        first.starts.end = self.starts.end.min(self.starts.start.saturating_add(count * step));
        // Measuring the last of them brings the edges there.
        self.window(first.starts.start + (first.starts.end - 1 - first.starts.start) / step * step);
        self.starts.start = first.starts.end;
        Some(first)
    }

    pub fn push_all(self, rows: &mut Rows) {
        let Windows { metric, size, step, filter } = self.windows;
        let is_plain = metric == Metric::Gc && size == step && !filter.is_set();
        if is_plain {
            return accelerated(
                #[inline(always)]
                move || self.push_plain(rows),
            );
        }
        accelerated(
            #[inline(always)]
            move || rows.extend(self),
        );
    }

    /// The commonest case, with nothing to decide: the GC of every window, each after the last.
    #[inline(always)]
    fn push_plain(self, rows: &mut Rows) {
        let Self { windows, contig, starts, right: mut edge, .. } = self;
        let (mut start, mut before) = (starts.start, edge.advance(starts.start));
        while start < starts.end {
            let end = contig.len().min(start.saturating_add(windows.size));
            let through = edge.advance(end);
            if through.counted > before.counted {
                rows.push(contig.region(start..end, through - before));
            }
            (start, before) = (end, through);
        }
    }

    /// The window at `start`, if it has a value.
    #[inline(always)]
    fn window(&mut self, start: Coordinate) -> Option<Region> {
        let offsets = start..self.contig.len().min(start.saturating_add(self.windows.size));
        let before =
            if self.reached.0 == start { self.reached.1 } else { self.advance_left(start) };
        let through = self.right.advance(offsets.end);
        self.reached = (offsets.end, through);
        let counts = through - before;
        let (g_count, total) = (counts.guanine, 2 * through.guanine as i64 - through.gc as i64);
        let (detail, has_value) = match self.windows.metric {
            Metric::Gc => (Detail::None, counts.counted > 0),
            Metric::Skew => (Detail::Skew { g_count, total }, counts.gc > 0),
            Metric::CumulativeSkew => (Detail::Skew { g_count, total }, counts.counted > 0),
            Metric::CpgRatio => {
                let cpg_count = self.cpg.as_mut().map_or(0, |cpg| cpg.count(&offsets));
                (Detail::Cpg { g_count, cpg_count }, 0 < g_count && g_count < counts.gc)
            }
        };
        has_value.then(|| Region { detail, ..self.contig.region(offsets, counts) })
    }

    /// Windows that do not overlap need only one edge.
    #[inline]
    fn advance_left(&mut self, to: Coordinate) -> Counts {
        let overlap = self.windows.step < self.windows.size;
        if overlap { self.left.advance(to) } else { self.right.advance(to) }
    }
}

impl Iterator for Tiles<'_> {
    type Item = Region;

    #[inline(always)]
    fn next(&mut self) -> Option<Region> {
        while !self.starts.is_empty() {
            let start = self.starts.start;
            self.starts.start = start.saturating_add(self.windows.step);
            if let Some(window) = self.window(start).filter(|row| self.windows.filter.keeps(row)) {
                return Some(window);
            }
        }
        None
    }
}
