//! The regions of one record, reduced to what a lane under its line can show.

use std::ops::Range;

use super::profile::divide;
use crate::sequence::Region;

/// More regions than this would run together, so their coverage is drawn.
const MAX_REGIONS: usize = 300;

pub(super) struct Lane {
    /// `None` if there are too many.
    pub each: Option<Vec<Range<u64>>>,
    /// Equal stretches, and the share of each that lies in regions.
    pub coverage: Vec<(Range<u64>, f64)>,
    range: Range<u64>,
    size: u64,
    covered_to: u64,
}

impl Lane {
    /// Coverage is for stretches of `size`.
    pub fn new(range: Range<u64>, size: u64) -> Self {
        let coverage = divide(&range, size).map(|stretch| (stretch, 0.0)).collect();
        Self { each: Some(Vec::new()), coverage, range, size, covered_to: 0 }
    }

    /// Takes regions in order of start. One across the origin is drawn as its two parts.
    pub fn add(&mut self, region: &Region) {
        let end = region.end.min(self.range.end);
        self.each.take_if(|each| each.len() >= MAX_REGIONS);
        if let Some(each) = &mut self.each {
            each.extend(
                [region.start..end, 0..region.end - end]
                    .into_iter()
                    .filter(|part| !part.is_empty()),
            );
        }
        self.cover(region.start.max(self.covered_to)..end);
        self.cover(0..region.end - end);
        self.covered_to = self.covered_to.max(end);
    }

    fn cover(&mut self, part: Range<u64>) {
        if part.is_empty() {
            return;
        }
        let index = |coordinate: u64| ((coordinate - self.range.start) / self.size) as usize;
        for (stretch, share) in &mut self.coverage[index(part.start)..=index(part.end - 1)] {
            let overlap = stretch.end.min(part.end) - stretch.start.max(part.start);
            *share += overlap as f64 / self.size as f64;
        }
    }
}
