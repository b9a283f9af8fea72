//! What `longest` and `regions` ask of a region.

use std::sync::OnceLock;

use crate::density::range::{DensityCondition, RangeSearch};

#[derive(Debug)]
pub(super) struct Goal {
    pub condition: DensityCondition,
    pub min_len: usize,
    circle_search: OnceLock<RangeSearch>,
}

impl Goal {
    pub fn new(condition: DensityCondition, min_length: u64) -> Self {
        Self { condition, min_len: min_length.max(1) as usize, circle_search: OnceLock::new() }
    }

    /// The search for regions across the origin. It is built when the first circular record comes,
    /// so that a scan of linear records does not pay for its lookup tables.
    pub fn circle_search(&self) -> &RangeSearch {
        self.circle_search.get_or_init(|| RangeSearch::for_condition(self.condition, self.min_len))
    }
}
