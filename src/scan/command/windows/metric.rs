//! What can be measured in a window.

use crate::{
    scan::{Column, Number},
    sequence::Region,
};

/// What [`Search::windows_of`](crate::Search::windows_of) measures. For all but `Gc`, S is
/// ambiguous.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Metric {
    /// G and C over the counted bases.
    #[default]
    Gc,
    /// (G − C) / (G + C), from [`Region::g_count`].
    Skew,
    /// [`Region::cumulative_skew`].
    CumulativeSkew,
    /// CpG × counted bases / (C × G), from [`Region::cpg_count`] and [`Region::g_count`].
    CpgRatio,
}

const SKEW: Column = Column::new("skew", "GC skew", |window| {
    let twice_g = 2 * window.g_count().unwrap_or_default();
    Number::Quotient(i128::from(twice_g) - i128::from(window.gc_count), window.gc_count.into())
});

const CUMULATIVE_SKEW: Column = Column {
    is_cumulative: true,
    ..Column::new("cumulative_skew", "cumulative GC skew", |window| {
        Number::Whole(window.cumulative_skew().unwrap_or_default())
    })
};

const CPG_RATIO: Column =
    Column::new("cpg_ratio", "CpG ratio", |window| cpg_ratio(window, window.counted()));

/// The CpG of `region`, over what independent letters would give in so many `bases`.
pub(in crate::scan) fn cpg_ratio(region: &Region, bases: u64) -> Number {
    let observed = i128::from(region.cpg_count().unwrap_or_default()) * i128::from(bases);
    let g_count = region.g_count().unwrap_or_default();
    Number::Quotient(observed, u128::from(g_count) * u128::from(region.gc_count - g_count))
}

impl Metric {
    pub(crate) const ALL: [Self; 4] = [Self::Gc, Self::Skew, Self::CumulativeSkew, Self::CpgRatio];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Gc => "gc",
            Self::Skew => "skew",
            Self::CumulativeSkew => "cumulative-skew",
            Self::CpgRatio => "cpg-ratio",
        }
    }

    /// What the name of a line of BED begins with.
    pub(super) fn prefix(self) -> &'static str {
        match self {
            Self::Gc => "GC=",
            Self::Skew => "skew=",
            Self::CumulativeSkew => "cumulative_skew=",
            Self::CpgRatio => "cpg_ratio=",
        }
    }

    pub(super) fn columns(self) -> &'static [Column] {
        match self {
            Self::Gc => &[],
            Self::Skew => &[SKEW],
            Self::CumulativeSkew => &[CUMULATIVE_SKEW],
            Self::CpgRatio => &[CPG_RATIO],
        }
    }
}
