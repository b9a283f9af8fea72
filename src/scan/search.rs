//! What to look for in each record.

use std::ops::RangeInclusive;

use crate::{
    density::{
        Algorithm, Best, Extreme, SearchError, Searcher, Slope, Span, Spread, Threshold, Walk,
        check_cores, cores_in, densest_in, length_limits, longest_in, regions_in,
    },
    sequence::Contig,
};

/// What a [`Scan`](crate::Scan) looks for in each record.
///
/// Lengths count the bases that are not ambiguous. A region starts and ends on such a base.
#[derive(Clone, Debug)]
pub struct Search(Kind);

#[derive(Clone, Debug)]
enum Kind {
    Longest(Algorithm, Bounded),
    Regions(Bounded),
    Cores(Bounded),
    Densest(Extreme, RangeInclusive<usize>),
    Windows { size: u64, step: u64 },
}

#[derive(Clone, Debug)]
struct Bounded {
    slope: Box<Slope>,
    min_len: usize,
}

impl Bounded {
    fn new(threshold: Threshold, min_length: u64) -> Self {
        Self { slope: Box::new(Slope::new(threshold)), min_len: min_length.max(1) as usize }
    }

    fn walk<'a>(&'a self, contig: &Contig<'a>) -> Walk<'a> {
        Walk { bits: contig.bits, slope: &self.slope }
    }
}

impl Search {
    /// The [`longest`](crate::longest()) region, if it has at least `min_length` bases.
    pub fn longest(threshold: Threshold, min_length: u64) -> Self {
        Self(Kind::Longest(Algorithm::Auto, Bounded::new(threshold, min_length)))
    }

    /// The same as [`Search::longest`], found by `algorithm`. Fails if that does not solve the
    /// problem.
    pub fn longest_by(
        algorithm: Algorithm,
        threshold: Threshold,
        min_length: u64,
    ) -> Result<Self, SearchError> {
        algorithm.check_problem(threshold)?;
        Ok(Self(Kind::Longest(algorithm, Bounded::new(threshold, min_length))))
    }

    /// All [`regions`](crate::regions()) of at least `min_length` bases.
    pub fn regions(threshold: Threshold, min_length: u64) -> Self {
        Self(Kind::Regions(Bounded::new(threshold, min_length)))
    }

    /// All [`cores`](crate::cores()) of at least `min_length` bases. Fails for an exact threshold.
    pub fn cores(threshold: Threshold, min_length: u64) -> Result<Self, SearchError> {
        check_cores(threshold)?;
        Ok(Self(Kind::Cores(Bounded::new(threshold, min_length))))
    }

    /// The [`densest`](crate::densest()) region. Fails if `min_length` is 0 or above `max_length`.
    pub fn densest(
        extreme: Extreme,
        min_length: u64,
        max_length: Option<u64>,
    ) -> Result<Self, SearchError> {
        let lengths = length_limits(min_length as usize, max_length.map(|max| max as usize))?;
        Ok(Self(Kind::Densest(extreme, lengths)))
    }

    /// The record's [`windows`](crate::Record::windows). Fails if `size` or `step` is 0.
    pub fn windows(size: u64, step: u64) -> Result<Self, SearchError> {
        if size == 0 || step == 0 {
            return Err(SearchError::new("a window's size or step is 0; use 1 or more"));
        }
        Ok(Self(Kind::Windows { size, step }))
    }

    /// The size and step, if the regions are windows, which are made as they are read.
    pub(super) fn as_windows(&self) -> Option<(u64, u64)> {
        match self.0 {
            Kind::Windows { size, step } => Some((size, step)),
            _ => None,
        }
    }

    /// The algorithm and its slope, if it is one that runs with no pruning.
    pub(super) fn as_unpruned(&self) -> Option<(Algorithm, &Slope)> {
        match &self.0 {
            Kind::Longest(algorithm, by) if *algorithm != Algorithm::Auto => {
                Some((*algorithm, &by.slope))
            }
            _ => None,
        }
    }

    /// What is found in `contig`, in order.
    pub(super) fn find(
        &self,
        contig: &Contig,
        max_gap: u64,
        searcher: &mut Searcher,
        spread: impl Spread,
    ) -> Vec<Span> {
        let segments = contig.segments(max_gap);
        Vec::from_iter(match &self.0 {
            Kind::Regions(by) => return regions_in(by.walk(contig), segments, by.min_len, spread),
            Kind::Cores(by) => return cores_in(by.walk(contig), segments, by.min_len, spread),
            Kind::Longest(Algorithm::Auto, by) => {
                longest_in(by.walk(contig), segments, by.min_len, searcher, spread)
            }
            Kind::Longest(algorithm, by) => {
                let mut best = Best::default();
                best.extend(segments.filter_map(|segment| algorithm.run(by.walk(contig), segment)));
                best.get().filter(|best| best.len() >= by.min_len)
            }
            Kind::Densest(extreme, lengths) => {
                densest_in(contig.bits, segments, *extreme, lengths, spread)
            }
            Kind::Windows { .. } => None,
        })
    }
}
