//! Combines the regions found at each threshold into strata of GC, by GIAB's recipe.

use std::ops::Range;

use super::sets::{IntervalSet, merge, subtract, union};

/// The thresholds. The first four are upper limits on GC, and the others are lower limits.
pub(super) const PERCENTAGES: [u64; 11] = [15, 20, 25, 30, 55, 60, 65, 70, 75, 80, 85];
pub(super) const MIN_LENGTH: usize = 100;
/// The recipe leaves seqtk's `-x` at its default.
pub(super) const SEQTK_DROP: f64 = 10.0;
/// Each region is widened by this much on both sides.
const SLOP: u64 = 50;
/// Runs of ambiguous bases that are at most this many bases apart are merged into one gap.
const GAP_DISTANCE: u64 = 100;

pub(super) const STRATA: [&str; 14] = [
    "gc15",
    "gc15to20",
    "gc20to25",
    "gc25to30",
    "gc30to55",
    "gc55to60",
    "gc60to65",
    "gc65to70",
    "gc70to75",
    "gc75to80",
    "gc80to85",
    "gc85",
    "gclt25orgt65",
    "gclt30orgt55",
];

/// Returns the intervals of each of [`STRATA`] in a record of `length` bases. `regions` holds the
/// regions that were found at each of [`PERCENTAGES`].
pub(super) fn from_regions(
    regions: Vec<Vec<Range<u64>>>,
    ambiguous: impl Iterator<Item = Range<u64>>,
    length: u64,
) -> Vec<IntervalSet> {
    let gaps = merge(ambiguous, GAP_DISTANCE);
    let widen =
        |region: Range<u64>| region.start.saturating_sub(SLOP)..length.min(region.end + SLOP);
    let without_gaps = |regions: Vec<_>| subtract(&merge(regions.into_iter().map(widen), 0), &gaps);
    let by_threshold: Vec<IntervalSet> = regions.into_iter().map(without_gaps).collect();
    let (poor, rich) = by_threshold.split_at(4);

    let extremes = union(&poor[3], &rich[0]);
    let mut strata = vec![poor[0].clone()];
    strata.extend(poor.windows(2).map(|pair| subtract(&pair[1], &pair[0])));
    strata.push(subtract(&merge(Some(0..length), 0), &union(&extremes, &gaps)));
    strata.extend(rich.windows(2).map(|pair| subtract(&pair[0], &pair[1])));
    strata.extend([rich[6].clone(), union(&poor[2], &rich[2]), extremes]);
    strata
}
