//! `regions`: the longest region of a record, then the longest in what remains, and so on.

use std::sync::OnceLock;

use super::{Command, RecordSearcher, Search, StreamingCommand, Task};
use crate::{
    density::{
        Executor, MultiResultSearch, Ratio, RegionSearch, SearchError, Span, Threshold,
        circle::Circle,
        range::{DensityCondition, RangeSearch},
    },
    scan::{
        Description, GcFilter, Vocabulary,
        many_regions::{self, ManyRegions},
        target::ScanTarget,
        wording::SearchWords,
    },
};

impl Search {
    /// All [`regions`](crate::regions()) of at least `min_length` bases.
    pub fn regions(threshold: Threshold, min_length: u64) -> Self {
        let condition = DensityCondition::Threshold(threshold);
        let min_len = min_length.max(1) as usize;
        Self::streaming(Regions::new(RegionSearch::new(threshold, min_len), condition, min_len))
    }

    /// Like [`Search::regions`], for GC from `least` to `most`, both included. Fails if `least` is
    /// the greater.
    pub fn regions_between(
        least: Ratio,
        most: Ratio,
        min_length: u64,
    ) -> Result<Self, SearchError> {
        GcFilter::new(Some(least), Some(most))?;
        let condition = DensityCondition::Between(least, most);
        let min_len = min_length.max(1) as usize;
        Ok(Self::streaming(Regions::new(
            RangeSearch::new(least, most, min_len),
            condition,
            min_len,
        )))
    }
}

#[derive(Debug)]
struct Regions<F> {
    search: F,
    condition: DensityCondition,
    min_len: usize,
    /// The search for the region across the origin. It is built when the first circular record
    /// comes, so that a scan of linear records does not pay for its lookup tables.
    circle_search: OnceLock<RangeSearch>,
}

impl<F> Regions<F> {
    fn new(search: F, condition: DensityCondition, min_len: usize) -> Self {
        Self { search, condition, min_len, circle_search: OnceLock::new() }
    }
}

impl<F: MultiResultSearch> ManyRegions for Regions<F> {
    type MultiResultSearch = F;

    fn multi_result_search(&self) -> &F {
        &self.search
    }

    fn find_across_origin(&self, circle: &Circle, executor: impl Executor) -> Option<Span> {
        let search = self
            .circle_search
            .get_or_init(|| RangeSearch::for_condition(self.condition, self.min_len));
        circle.crossing_region(search, executor)
    }
}

impl<F: MultiResultSearch + super::SearchTraits> Command for Regions<F> {
    fn describe(&self, terms: Vocabulary) -> Description {
        let words = SearchWords {
            command: "regions",
            plural: "regions",
            sentence_start: "Non-overlapping regions",
        };
        terms.describe_search(words, self.condition, self.min_len as u64)
    }
}

impl<F: MultiResultSearch + super::SearchTraits> StreamingCommand for Regions<F> {
    fn record_searcher(&self) -> RecordSearcher<'_> {
        many_regions::record_searcher(self)
    }

    fn split<'a>(&'a self, target: &ScanTarget<'a>) -> Vec<Task<'a>> {
        many_regions::split(self, target)
    }
}
