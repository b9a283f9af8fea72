//! How much of each stretch of a record some ranges cover, for when they are too many to draw.

use std::ops::Range;

use super::axis::split_range;

pub struct Coverage {
    range: Range<u64>,
    stretch_size: u64,
    /// The covered bases of each stretch.
    covered: Vec<u64>,
    covered_to: u64,
}

impl Coverage {
    pub fn new(range: Range<u64>, stretch_size: u64) -> Self {
        let covered = vec![0; (range.end - range.start).div_ceil(stretch_size) as usize];
        Self { covered_to: range.start, range, stretch_size, covered }
    }

    /// Covers the bases of `part` that are not yet covered. Parts must come in order of start.
    pub fn add_in_order(&mut self, part: Range<u64>) {
        self.add(part.start.max(self.covered_to)..part.end);
        self.covered_to = self.covered_to.max(part.end);
    }

    /// Covers `part`, which must overlap no other.
    pub fn add(&mut self, part: Range<u64>) {
        let offset = |at: u64| at.clamp(self.range.start, self.range.end) - self.range.start;
        let mut start = offset(part.start);
        while start < offset(part.end) {
            let index = start / self.stretch_size;
            let end = offset(part.end).min((index + 1) * self.stretch_size);
            self.covered[index as usize] += end - start;
            start = end;
        }
    }

    /// Makes each stretch `factor` times as long.
    pub fn coarsen(&mut self, factor: usize) {
        self.covered = self.covered.chunks(factor).map(|run| run.iter().sum()).collect();
        self.stretch_size *= factor as u64;
    }

    /// Each stretch, and the share of it that is covered. The last may be cut short, and its share
    /// is still that of a whole one, so that a few bases make no tall bar.
    pub fn shares(&self) -> impl Iterator<Item = (Range<u64>, f64)> {
        let size = self.stretch_size.min(self.range.end - self.range.start);
        let shares = self.covered.iter().map(move |&covered| covered as f64 / size as f64);
        split_range(&self.range, size).zip(shares)
    }
}

/// Joins the bars that touch and have the same height.
pub fn join_level_bars(bars: &mut Vec<(Range<u64>, f64)>) {
    bars.dedup_by(|next, kept| {
        let joins = kept.0.end == next.0.start && kept.1 == next.1;
        if joins {
            kept.0.end = next.0.end;
        }
        joins
    });
}
