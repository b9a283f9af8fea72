//! `longest`: the longest region of each record.

use std::sync::OnceLock;

use super::{Command, Finder, Search, Task, between};
use crate::{
    density::{
        Algorithm, Best, Bits, Find, Ratio, SearchError, Searcher, Slope, Span, Spread, Threshold,
        Walk,
        circle::Circle,
        longest_in,
        range::{Between, Condition},
    },
    scan::{
        Description, Setting, Terms,
        single::{self, Single},
        subject::Subject,
    },
    sequence::Region,
};

impl Search {
    /// The [`longest`](crate::longest()) region, if it has at least `min_length` bases.
    pub fn longest(threshold: Threshold, min_length: u64) -> Self {
        Self::new(Longest::by(Algorithm::Auto, threshold, min_length))
    }

    /// The same as [`Search::longest`], found by `algorithm`. Fails if that does not solve the
    /// problem.
    pub fn longest_by(
        algorithm: Algorithm,
        threshold: Threshold,
        min_length: u64,
    ) -> Result<Self, SearchError> {
        algorithm.check_problem(threshold)?;
        Ok(Self::new(Longest::by(algorithm, threshold, min_length)))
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
        let (condition, min_len) = (between(least, most)?, min_length.max(1) as usize);
        let method = Method::Between(Between::new(least, most, min_len).into());
        Ok(Self::new(Longest { method, condition, min_len, on_circles: OnceLock::new() }))
    }
}

#[derive(Debug)]
struct Longest {
    method: Method,
    condition: Condition,
    min_len: usize,
    on_circles: OnceLock<Between>,
}

#[derive(Debug)]
enum Method {
    Walk(Algorithm, Box<Slope>),
    Between(Box<Between>),
}

impl Longest {
    fn by(algorithm: Algorithm, threshold: Threshold, min_length: u64) -> Self {
        Self {
            method: Method::Walk(algorithm, Slope::new(threshold).into()),
            condition: Condition::Threshold(threshold),
            min_len: min_length.max(1) as usize,
            on_circles: OnceLock::new(),
        }
    }
}

impl Single for Longest {
    type Scratch = (Searcher, <Between as Find>::Scratch);

    #[inline]
    fn on_lines(
        &self,
        bits: &Bits,
        segments: impl Iterator<Item = Span>,
        scratch: &mut Self::Scratch,
        spread: impl Spread,
    ) -> Option<Span> {
        match &self.method {
            Method::Walk(Algorithm::Auto, slope) => {
                longest_in(Walk { bits, slope }, segments, self.min_len, &mut scratch.0, spread)
            }
            Method::Walk(algorithm, slope) => {
                let mut best = Best::default();
                best.extend(
                    segments.filter_map(|segment| algorithm.run(Walk { bits, slope }, segment)),
                );
                best.get().filter(|best| best.len() >= self.min_len)
            }
            Method::Between(between) => between.longest(bits, segments, &mut scratch.1, spread),
        }
    }

    fn on_circle(&self, circle: &Circle, spread: impl Spread) -> Option<Span> {
        let between =
            self.on_circles.get_or_init(|| Between::meeting(self.condition, self.min_len));
        circle.longest(between, spread)
    }

    fn beats(&self, region: &Region, other: &Region) -> bool {
        region.counted() > other.counted()
    }
}

impl Command for Longest {
    fn describe(&self, terms: Terms) -> Description {
        let words = ["longest", "regions", "In each record, the longest region"];
        let mut description = terms.describe_search(words, self.condition, self.min_len as u64);
        let algorithm = self.unpruned().map_or(Algorithm::Auto, |(algorithm, _)| algorithm);
        description.settings.push(("algorithm", Setting::Text(algorithm.to_string())));
        description
    }

    fn finder(&self) -> Finder<'_> {
        single::finder(self)
    }

    fn split<'a>(&'a self, subject: &Subject<'a>) -> Vec<Task<'a>> {
        single::split(self, subject)
    }

    fn unpruned(&self) -> Option<(Algorithm, &Slope)> {
        match &self.method {
            Method::Walk(Algorithm::Auto, _) | Method::Between(_) => None,
            Method::Walk(algorithm, slope) => Some((*algorithm, slope)),
        }
    }
}
