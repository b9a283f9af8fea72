//! Collects the regions of one record for the region track, which is the strip under the record's
//! GC line.

use std::ops::Range;

use crate::{output::drawing::axis::split_range, sequence::Region};

/// The most regions that are drawn separately. More would run together, so the track then shows
/// what share of each stretch they cover.
const MAX_REGIONS: usize = 300;

pub(super) struct RegionTrack {
    /// The single regions, or `None` if there are too many.
    pub regions: Option<Vec<Range<u64>>>,
    /// Equal stretches, and the share of each that lies in regions.
    pub coverage: Vec<(Range<u64>, f64)>,
    range: Range<u64>,
    stretch_size: u64,
    covered_to: u64,
}

impl RegionTrack {
    /// Coverage is computed for stretches of `stretch_size` bases.
    pub fn new(range: Range<u64>, stretch_size: u64) -> Self {
        let coverage = split_range(&range, stretch_size).map(|stretch| (stretch, 0.0)).collect();
        Self { regions: Some(Vec::new()), coverage, range, stretch_size, covered_to: 0 }
    }

    /// Adds a region. Regions must come in order of start. A region that crosses the origin is
    /// drawn as two parts, one at each end of the record.
    pub fn add_region(&mut self, region: &Region) {
        let end = region.end.min(self.range.end);
        self.regions.take_if(|regions| regions.len() >= MAX_REGIONS);
        if let Some(regions) = &mut self.regions {
            regions.extend(
                [region.start..end, 0..region.end - end]
                    .into_iter()
                    .filter(|part| !part.is_empty()),
            );
        }
        self.add_coverage(region.start.max(self.covered_to)..end);
        self.add_coverage(0..region.end - end);
        self.covered_to = self.covered_to.max(end);
    }

    fn add_coverage(&mut self, part: Range<u64>) {
        if part.is_empty() {
            return;
        }
        let index =
            |coordinate: u64| ((coordinate - self.range.start) / self.stretch_size) as usize;
        for (stretch, share) in &mut self.coverage[index(part.start)..=index(part.end - 1)] {
            let overlap = stretch.end.min(part.end) - stretch.start.max(part.start);
            *share += overlap as f64 / self.stretch_size as f64;
        }
    }
}
