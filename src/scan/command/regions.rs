//! `regions`: the longest region of a record, then the longest in what remains, and so on.

use super::{Command, Search, SearchTraits, goal::Goal};
use crate::{
    density::{
        Executor, MultiResultSearch, Ratio, RegionSearch, SearchError, Span, Threshold,
        circle::Circle,
        range::{DensityCondition, RangeSearch},
    },
    scan::{
        Description, GcFilter, Vocabulary,
        many_regions::{ManyRegions, ManyRegionsDriver},
        wording::SearchWords,
    },
};

impl Search {
    /// All [`regions`](crate::regions()) of at least `min_length` bases.
    pub fn regions(threshold: Threshold, min_length: u64) -> Self {
        let goal = Goal::new(DensityCondition::Threshold(threshold), min_length);
        let search = RegionSearch::new(threshold, goal.min_len);
        Self::driven_by(Regions { search, goal }, ManyRegionsDriver)
    }

    /// Like [`Search::regions`], for GC from `least` to `most`, both included. Fails if `least` is
    /// the greater.
    pub fn regions_between(
        least: Ratio,
        most: Ratio,
        min_length: u64,
    ) -> Result<Self, SearchError> {
        GcFilter::new(Some(least), Some(most))?;
        let goal = Goal::new(DensityCondition::Between(least, most), min_length);
        let search = RangeSearch::new(least, most, goal.min_len);
        Ok(Self::driven_by(Regions { search, goal }, ManyRegionsDriver))
    }
}

#[derive(Debug)]
struct Regions<F> {
    search: F,
    goal: Goal,
}

impl<F: MultiResultSearch + SearchTraits> ManyRegions for Regions<F> {
    type MultiResultSearch = F;

    fn multi_result_search(&self) -> &F {
        &self.search
    }

    fn find_across_origin(&self, circle: &Circle, executor: impl Executor) -> Option<Span> {
        circle.crossing_region(self.goal.circle_search(), executor)
    }
}

impl<F: MultiResultSearch + SearchTraits> Command for Regions<F> {
    fn describe(&self, terms: Vocabulary) -> Description {
        let words = SearchWords {
            command: "regions",
            plural: "regions",
            sentence_start: "Non-overlapping regions",
        };
        terms.describe_search(words, self.goal.condition, self.goal.min_len as u64)
    }
}
