//! What can be measured in a window.

use crate::{
    scan::{BedFields, Column, Description, Number, Setting},
    sequence::{LetterRules, Region},
};

/// What [`Search::windows_of`](crate::Search::windows_of) measures. Every metric but `Gc` must tell
/// G from C, and so treats the letter S (G or C) as ambiguous.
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
    Column::new("cpg_ratio", "CpG ratio", |window| cpg_ratio(window, window.counted_bases()));

/// The ratio of observed to expected CpGs in `region`. The expected number is C × G / `bases`, as
/// it would be if the letters were independent.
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

    /// Which letters have to be told apart.
    pub(in crate::scan) fn letter_rules(self) -> LetterRules {
        if self == Self::Gc { LetterRules::Gc } else { LetterRules::DistinguishCFromG }
    }

    /// Adds this metric to the columns, the name in BED and the settings of `rows`.
    pub(in crate::scan) fn add_to_description(self, mut rows: Description) -> Description {
        let (columns, prefix): (&[Column], _) = match self {
            Self::Gc => return rows,
            Self::Skew => (&[SKEW], "skew="),
            Self::CumulativeSkew => (&[CUMULATIVE_SKEW], "cumulative_skew="),
            Self::CpgRatio => (&[CPG_RATIO], "cpg_ratio="),
        };
        rows.settings.push(("metric", Setting::Text(self.name().into())));
        let bed_fields = BedFields::Named(prefix, columns[0].value);
        Description { columns, metric_column: Some(columns[0]), bed_fields, ..rows }
    }
}
