//! Collects the regions of one record for the region track, which is the strip under the record's
//! GC line.

use std::ops::Range;

use crate::{
    output::drawing::coverage::Coverage,
    sequence::{Region, split_at_origin},
};

/// The most regions that are drawn separately. More would run together, so the track then shows
/// what share of each stretch they cover.
const MAX_REGIONS: usize = 300;

pub(super) struct RegionTrack {
    /// The single regions, or `None` if there are too many.
    pub regions: Option<Vec<Range<u64>>>,
    pub coverage: Coverage,
    end: u64,
}

impl RegionTrack {
    /// Coverage is computed for stretches of `stretch_size` bases.
    pub fn new(range: Range<u64>, stretch_size: u64) -> Self {
        Self {
            regions: Some(Vec::new()),
            end: range.end,
            coverage: Coverage::new(range, stretch_size),
        }
    }

    /// Adds a region. Regions must come in order of start. A region that crosses the origin is
    /// drawn as two parts, one at each end of the record.
    pub fn add_region(&mut self, region: &Region) {
        let parts = split_at_origin(region.start..region.end, self.end);
        self.regions.take_if(|regions| regions.len() >= MAX_REGIONS);
        if let Some(regions) = &mut self.regions {
            regions.extend(parts.iter().filter(|part| !part.is_empty()).cloned());
        }
        let [before_origin, after_origin] = parts;
        self.coverage.add_in_order(before_origin);
        self.coverage.add(after_origin);
    }
}
