//! `longest`: the longest region of each record.

mod cost_check;
mod memory;

use super::{BatchCheck, Command, Search, goal::Goal};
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
        one_region::{OneRegion, OneRegionDriver},
        wording::SearchWords,
    },
    sequence::Region,
};
use cost_check::CostCheck;

impl Search {
    /// The [`longest`](crate::longest()) region, if it has at least `min_length` bases.
    pub fn longest(threshold: Threshold, min_length: u64) -> Self {
        Longest::search(Algorithm::Auto, threshold, min_length)
    }

    /// The same as [`Search::longest`], found by `algorithm`. Fails if that algorithm cannot search
    /// for this kind of threshold.
    pub fn longest_by(
        algorithm: Algorithm,
        threshold: Threshold,
        min_length: u64,
    ) -> Result<Self, SearchError> {
        algorithm.check_problem(threshold)?;
        Ok(Longest::search(algorithm, threshold, min_length))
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
        let goal = Goal::new(DensityCondition::Between(least, most), min_length);
        let method = Method::Range(RangeSearch::new(least, most, goal.min_len).into());
        Ok(Self::driven_by(Longest { method, goal }, OneRegionDriver))
    }
}

#[derive(Debug)]
struct Longest {
    method: Method,
    goal: Goal,
}

#[derive(Debug)]
enum Method {
    Threshold(Algorithm, Box<Scoring>),
    Range(Box<RangeSearch>),
}

impl Longest {
    fn search(algorithm: Algorithm, threshold: Threshold, min_length: u64) -> Search {
        let goal = Goal::new(DensityCondition::Threshold(threshold), min_length);
        let method = Method::Threshold(algorithm, Scoring::new(threshold).into());
        Search::driven_by(Self { method, goal }, OneRegionDriver)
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
        let min_len = self.goal.min_len;
        match &self.method {
            Method::Threshold(Algorithm::Auto, scoring) => {
                longest_in(Walk { bits, scoring }, segments, min_len, &mut scratch.0, executor)
            }
            Method::Threshold(algorithm, scoring) => {
                let mut best = LongestSoFar::default();
                best.extend(
                    segments.filter_map(|segment| algorithm.run(Walk { bits, scoring }, segment)),
                );
                best.get().filter(|best| best.len() >= min_len)
            }
            Method::Range(search) => search.longest(bits, segments, &mut scratch.1, executor),
        }
    }

    fn best_across_origin(&self, circle: &Circle, executor: impl Executor) -> Option<Span> {
        circle.longest(self.goal.circle_search(), executor)
    }

    fn is_better(&self, region: &Region, other: &Region) -> bool {
        region.counted_bases() > other.counted_bases()
    }

    fn batch_check<'a>(&'a self, observer: &'a Observer) -> Option<BatchCheck<'a>> {
        let (algorithm, scoring) = self.paper_algorithm()?;
        let mut check = CostCheck::new(algorithm, scoring, observer);
        Some(Box::new(move |targets| check.allows_parallel(targets.batch, targets.scan.max_gap)))
    }
}

impl Command for Longest {
    fn describe(&self, terms: Vocabulary) -> Description {
        let words = SearchWords {
            command: "longest",
            plural: "regions",
            sentence_start: "In each record, the longest region",
        };
        let Goal { condition, min_len, .. } = self.goal;
        let mut description = terms.describe_search(words, condition, min_len as u64);
        let algorithm = self.paper_algorithm().map_or(Algorithm::Auto, |(algorithm, _)| algorithm);
        description.settings.push(("algorithm", Setting::Text(algorithm.to_string())));
        if algorithm != Algorithm::Auto {
            description.refuses_circles =
                Some("the paper's algorithms search lines; for circles use auto");
        }
        description
    }
}
