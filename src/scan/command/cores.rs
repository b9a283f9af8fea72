//! `cores`: the stretches whose GC is above a minimum or below a maximum. Unlike a region, a core
//! does not grow into the DNA on either side that fails the threshold.

use super::{Command, Search};
use crate::{
    density::{
        self, Executor, SearchError, Span, Threshold, check_core_threshold, circle::Circle,
        range::DensityCondition,
    },
    scan::{
        Description, Vocabulary,
        many_regions::{ManyRegions, ManyRegionsDriver},
        wording::{SearchWords, format_ratio},
    },
};

impl Search {
    /// All [`cores`](crate::cores()) of at least `min_length` bases. Fails for an exact threshold.
    pub fn cores(threshold: Threshold, min_length: u64) -> Result<Self, SearchError> {
        check_core_threshold(threshold)?;
        let min_len = min_length.max(1) as usize;
        let search = density::CoreSearch::new(threshold, min_len);
        Ok(Self::driven_by(Cores { search, threshold, min_len }, ManyRegionsDriver))
    }
}

#[derive(Debug)]
struct Cores {
    search: density::CoreSearch,
    threshold: Threshold,
    min_len: usize,
}

impl ManyRegions for Cores {
    type MultiResultSearch = density::CoreSearch;

    fn multi_result_search(&self) -> &Self::MultiResultSearch {
        &self.search
    }

    fn find_across_origin(&self, circle: &Circle, executor: impl Executor) -> Option<Span> {
        circle.crossing_core(&self.search, executor)
    }
}

impl Command for Cores {
    fn describe(&self, terms: Vocabulary) -> Description {
        let words = SearchWords {
            command: "cores",
            plural: "cores",
            sentence_start: "Cores, the rich parts without their flanks,",
        };
        let condition = DensityCondition::Threshold(self.threshold);
        let side = if matches!(self.threshold, Threshold::AtMost(_)) { "below" } else { "above" };
        Description {
            criterion: Some(format!(
                "{side} {} {}",
                format_ratio(self.threshold.ratio()),
                terms.measure
            )),
            row_noun: "core",
            has_flanks: false,
            chance_model: Some(density::chance::of_core),
            ..terms.describe_search(words, condition, self.min_len as u64)
        }
    }
}
