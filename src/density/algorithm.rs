//! The algorithms by name: what each solves, what it costs, and running it.

use std::{fmt, str::FromStr};

use super::{
    Bits, Searcher, Serial, Slope, Span, Threshold, Walk,
    paper::{
        brute_force, dist_map,
        dist_matrix::{self, DistMatrix, MappingMatrix},
        dist_sort,
        position_sweep::PositionSweep,
        skip_mismatch,
    },
    tuned::outline::Outline,
    walk::Ends,
};

/// A search that cannot be run as it was asked for.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{0}")]
pub struct SearchError(String);

impl SearchError {
    pub(crate) fn new(message: impl Into<String>) -> Self {
        Self(message.into())
    }
}

/// A way to find the longest region. All give the same answer.
///
/// All but `Auto` run as Burton's paper gives them, with no pruning, on up to 2·10⁹ bits.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Algorithm {
    /// Prunes by blocks, then searches what is left. Any threshold, in linear time.
    #[default]
    Auto,
    /// At least or at most, in linear time.
    PositionSweep,
    /// Exact thresholds, in linear time.
    DistMatrix,
    /// Exact thresholds, in O(n log n) time.
    DistMap,
    /// Any threshold, in O(n log n) time.
    DistSort,
    /// Exact thresholds, in quadratic time at worst.
    SkipMismatch,
    /// Any threshold, in quadratic time.
    BruteForce,
}

impl Algorithm {
    pub(crate) const ALL: [Self; 7] = [
        Self::Auto,
        Self::PositionSweep,
        Self::DistMatrix,
        Self::DistMap,
        Self::DistSort,
        Self::SkipMismatch,
        Self::BruteForce,
    ];

    /// The longest region of `bits` that meets `threshold`, and the leftmost of those.
    ///
    /// Fails if this algorithm does not solve that problem, or cannot take so many bits.
    ///
    /// ```
    /// use gcsweep::{Algorithm, Bits, Threshold};
    ///
    /// let bits: Bits = "010110101100".chars().map(|digit| digit == '1').collect();
    /// let exact = Threshold::Exactly("0.6".parse()?);
    /// assert_eq!(Algorithm::DistMatrix.longest(&bits, exact)?, Some(0..10));
    /// assert!(Algorithm::PositionSweep.longest(&bits, exact).is_err());
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn longest(
        self,
        bits: &Bits,
        threshold: Threshold,
    ) -> Result<Option<std::ops::Range<usize>>, SearchError> {
        self.check_problem(threshold)?;
        self.check_length(bits.len())?;
        Ok(self.run(Walk { bits, slope: &Slope::new(threshold) }, 0..bits.len()))
    }

    fn name(self) -> &'static str {
        match self {
            Self::Auto => "auto",
            Self::PositionSweep => "position-sweep",
            Self::DistMatrix => "dist-matrix",
            Self::DistMap => "dist-map",
            Self::DistSort => "dist-sort",
            Self::SkipMismatch => "skip-mismatch",
            Self::BruteForce => "brute-force",
        }
    }

    fn names(wanted: impl Fn(Self) -> bool) -> String {
        let names: Vec<_> = Self::ALL.into_iter().filter(|&a| wanted(a)).map(Self::name).collect();
        names.join(", ")
    }

    pub(crate) fn solves(self, threshold: Threshold) -> bool {
        let fixed = matches!(threshold, Threshold::Exactly(_));
        match self {
            Self::Auto | Self::DistSort | Self::BruteForce => true,
            Self::PositionSweep => !fixed,
            Self::DistMatrix | Self::DistMap | Self::SkipMismatch => fixed,
        }
    }

    pub(crate) fn check_problem(self, threshold: Threshold) -> Result<(), SearchError> {
        if self.solves(threshold) {
            return Ok(());
        }
        let problem = match threshold {
            Threshold::Exactly(_) => "the fixed problem (an exact threshold)",
            _ => "the bounded problem (at least or at most)",
        };
        let others = Self::names(|algorithm| algorithm.solves(threshold));
        Err(SearchError(format!("{self} does not solve {problem}; these do: {others}")))
    }

    pub(crate) fn check_length(self, len: usize) -> Result<(), SearchError> {
        let most = MappingMatrix::MAX_STEPS;
        if self == Self::Auto || len <= most {
            return Ok(());
        }
        Err(SearchError(format!("{self} takes at most {most} bits, not {len}; use auto")))
    }

    /// The most windows that a quadratic algorithm may try on `len` bits; 0 for the others.
    pub(crate) fn quadratic_steps(self, slope: &Slope, len: usize) -> u128 {
        let pairs = (len as u128).pow(2) / 2;
        match self {
            Self::BruteForce => pairs,
            Self::SkipMismatch => pairs / slope.period() as u128,
            _ => 0,
        }
    }

    /// The most bytes that this algorithm may need for `span`.
    pub(crate) fn memory(self, walk: Walk, span: Span) -> usize {
        let positions = span.len() + 1;
        let distinct_distances = || {
            let mut outline = Outline::default();
            outline.trace_whole(walk, span.clone(), 1 << 16, Serial);
            let range = outline.onward.first().map_or(0, |all| all.high - all.low);
            positions.min(range as usize + 1)
        };
        match self {
            Self::Auto => 0,
            Self::BruteForce | Self::SkipMismatch => 4 * positions,
            Self::DistSort => 16 * positions,
            Self::PositionSweep => positions / 8,
            // A node of the tree may hold as few as 5 of its 11 entries.
            Self::DistMap => 45 * distinct_distances(),
            // Cells are stored only on either side of a zero, and at the two ends of each row.
            Self::DistMatrix => {
                let zeros = positions - walk.ups(span.clone());
                let sentinels = 2 * walk.slope.up as usize;
                MappingMatrix::CELL_BYTES * (distinct_distances().min(2 * zeros) + sentinels)
            }
        }
    }

    /// Needs a problem and a length that have been checked.
    pub(crate) fn run(self, walk: Walk, span: Span) -> Option<Span> {
        match self {
            Self::Auto => Searcher::default().longest(walk, span, 1, Serial),
            Self::PositionSweep => PositionSweep::default().longest(walk, &Ends::anywhere_in(span)),
            Self::DistMatrix if !walk.slope.exact => dist_matrix::longest_run(walk, span),
            Self::DistMatrix => DistMatrix::default().longest(walk, &Ends::anywhere_in(span)),
            Self::DistMap => dist_map::longest(walk, span),
            Self::DistSort => dist_sort::longest(walk, span),
            Self::SkipMismatch => skip_mismatch::longest(walk, span),
            Self::BruteForce => brute_force::longest(walk, span),
        }
    }
}

impl fmt::Display for Algorithm {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}

impl FromStr for Algorithm {
    type Err = SearchError;

    fn from_str(name: &str) -> Result<Self, SearchError> {
        let found = Self::ALL.into_iter().find(|algorithm| algorithm.name() == name);
        found.ok_or_else(|| SearchError(format!("the algorithms are {}", Self::names(|_| true))))
    }
}
