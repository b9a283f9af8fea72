//! `longest`: the longest region of each record.

mod cost_check;
mod memory;

use std::sync::OnceLock;

use super::{BatchCheck, Command, RecordSearcher, Search, StreamingCommand, Task};
use crate::{
    density::{
        Algorithm, Bits, Executor, LongestSearcher, LongestSoFar, MultiResultSearch, Ratio,
        Scoring, SearchError, Span, Threshold, Walk,
        circle::Circle,
        longest_in,
        range::{DensityCondition, RangeSearch},
    },
    input::Observer,
    scan::{
        Description, GcFilter, Setting, Vocabulary,
        one_region::{self, OneRegion},
        target::ScanTarget,
        wording::SearchWords,
    },
    sequence::Region,
};
use cost_check::CostCheck;

impl Search {
    /// The [`longest`](crate::longest()) region, if it has at least `min_length` bases.
    pub fn longest(threshold: Threshold, min_length: u64) -> Self {
        Self::streaming(Longest::with_threshold(Algorithm::Auto, threshold, min_length))
    }

    /// The same as [`Search::longest`], found by `algorithm`. Fails if that algorithm cannot search
    /// for this kind of threshold.
    pub fn longest_by(
        algorithm: Algorithm,
        threshold: Threshold,
        min_length: u64,
    ) -> Result<Self, SearchError> {
        algorithm.check_problem(threshold)?;
        Ok(Self::streaming(Longest::with_threshold(algorithm, threshold, min_length)))
    }

    /// The longest region with GC from `least` to `most`, both included, if it has at least
    /// `min_length` bases. Fails if `least` is the greater.
    ///
    /// ```
    /// use gcsweep::{Input, Scan, ScanError, Search};
    ///
    /// let search = Search::longest_between("45%".parse()?, "55%".parse()?, 1)?;
    /// Scan::new(search).run([Input::reader("in", &b">a\nGGGGGGGGATGAT\n"[..])], |record| {
    ///     assert!(record.regions().map(|region| (region.start, region.end)).eq([(5, 13)]));
    ///     Ok::<(), ScanError>(())
    /// })?;
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn longest_between(
        least: Ratio,
        most: Ratio,
        min_length: u64,
    ) -> Result<Self, SearchError> {
        GcFilter::new(Some(least), Some(most))?;
        let condition = DensityCondition::Between(least, most);
        let min_len = min_length.max(1) as usize;
        let method = Method::Range(RangeSearch::new(least, most, min_len).into());
        Ok(Self::streaming(Longest { method, condition, min_len, circle_search: OnceLock::new() }))
    }
}

#[derive(Debug)]
struct Longest {
    method: Method,
    condition: DensityCondition,
    min_len: usize,
    /// The search for regions across the origin. It is built when the first circular record comes,
    /// so that a scan of linear records does not pay for its lookup tables.
    circle_search: OnceLock<RangeSearch>,
}

#[derive(Debug)]
enum Method {
    Threshold(Algorithm, Box<Scoring>),
    Range(Box<RangeSearch>),
}

impl Longest {
    fn with_threshold(algorithm: Algorithm, threshold: Threshold, min_length: u64) -> Self {
        Self {
            method: Method::Threshold(algorithm, Scoring::new(threshold).into()),
            condition: DensityCondition::Threshold(threshold),
            min_len: min_length.max(1) as usize,
            circle_search: OnceLock::new(),
        }
    }

    fn paper_algorithm(&self) -> Option<(Algorithm, &Scoring)> {
        match &self.method {
            Method::Threshold(Algorithm::Auto, _) | Method::Range(_) => None,
            Method::Threshold(algorithm, scoring) => Some((*algorithm, scoring)),
        }
    }
}

impl OneRegion for Longest {
    type Scratch = (LongestSearcher, <RangeSearch as MultiResultSearch>::Scratch);

    #[inline]
    fn best_in_segments(
        &self,
        bits: &Bits,
        segments: impl Iterator<Item = Span>,
        scratch: &mut Self::Scratch,
        executor: impl Executor,
    ) -> Option<Span> {
        match &self.method {
            Method::Threshold(Algorithm::Auto, scoring) => {
                longest_in(Walk { bits, scoring }, segments, self.min_len, &mut scratch.0, executor)
            }
            Method::Threshold(algorithm, scoring) => {
                let mut best = LongestSoFar::default();
                best.extend(
                    segments.filter_map(|segment| algorithm.run(Walk { bits, scoring }, segment)),
                );
                best.get().filter(|best| best.len() >= self.min_len)
            }
            Method::Range(search) => search.longest(bits, segments, &mut scratch.1, executor),
        }
    }

    fn best_across_origin(&self, circle: &Circle, executor: impl Executor) -> Option<Span> {
        let search = self
            .circle_search
            .get_or_init(|| RangeSearch::for_condition(self.condition, self.min_len));
        circle.longest(search, executor)
    }

    fn is_better(&self, region: &Region, other: &Region) -> bool {
        region.counted_bases() > other.counted_bases()
    }
}

impl Command for Longest {
    fn describe(&self, terms: Vocabulary) -> Description {
        let words = SearchWords {
            command: "longest",
            plural: "regions",
            sentence_start: "In each record, the longest region",
        };
        let mut description = terms.describe_search(words, self.condition, self.min_len as u64);
        let algorithm = self.paper_algorithm().map_or(Algorithm::Auto, |(algorithm, _)| algorithm);
        description.settings.push(("algorithm", Setting::Text(algorithm.to_string())));
        if algorithm != Algorithm::Auto {
            description.refuses_circles =
                Some("the paper's algorithms search lines; for circles use auto");
        }
        description
    }
}

impl StreamingCommand for Longest {
    fn record_searcher(&self) -> RecordSearcher<'_> {
        one_region::record_searcher(self)
    }

    fn split<'a>(&'a self, target: &ScanTarget<'a>) -> Vec<Task<'a>> {
        one_region::split(self, target)
    }

    fn batch_check<'a>(&'a self, observer: &'a Observer) -> BatchCheck<'a> {
        let mut check = self
            .paper_algorithm()
            .map(|(algorithm, scoring)| CostCheck::new(algorithm, scoring, observer));
        Box::new(move |targets| {
            check
                .as_mut()
                .map_or(Ok(true), |check| check.allows_parallel(targets.batch, targets.max_gap()))
        })
    }
}
