//! Counts for one record or for many.

use super::{Extremes, decimal::scaled_share};
use crate::sequence::Region;

#[derive(Clone, Default)]
pub struct Statistics {
    pub records: u64,
    /// Bases scanned, of any kind.
    pub length: u64,
    pub gc_count: u64,
    pub at_count: u64,
    pub regions: u64,
    /// Bases inside at least one region.
    pub bases_covered: u64,
    /// The first region with the most counted bases, and its record's name.
    pub longest: Option<(String, Region)>,
    /// The largest end of a region so far, so that overlapping regions are not counted twice.
    pub covered_to: u64,
    /// Where a running total, such as cumulative skew, is lowest and highest. It is set only in the
    /// statistics of a single record whose rows hold such a total.
    pub extremes: Option<Extremes>,
}

/// GC over counted bases, rounded to six decimals.
pub fn gc_fraction(gc_count: u64, at_count: u64) -> Option<f64> {
    let total = gc_count + at_count;
    (total > 0).then(|| scaled_share(gc_count, total, 1_000_000) as f64 / 1e6)
}

impl Statistics {
    /// Adds a region of the record called `name`. Regions must come in order of start.
    pub fn add_row(&mut self, name: &str, row: &Region) {
        self.regions += 1;
        self.bases_covered += row.end.saturating_sub(row.start.max(self.covered_to));
        self.covered_to = self.covered_to.max(row.end);
        match &mut self.longest {
            Some((_, longest)) if row.counted_bases() > longest.counted_bases() => *longest = *row,
            None if row.counted_bases() > 0 => self.longest = Some((name.into(), *row)),
            _ => {}
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.records += other.records;
        self.length += other.length;
        self.gc_count += other.gc_count;
        self.at_count += other.at_count;
        self.regions += other.regions;
        self.add_coverage(other);
    }

    /// Adds only the covered bases and the longest region of `other`.
    pub fn add_coverage(&mut self, other: &Self) {
        self.bases_covered += other.bases_covered;
        let length = |statistics: &Self| {
            statistics.longest.as_ref().map(|(_, region)| region.counted_bases())
        };
        if length(other) > length(self) {
            self.longest.clone_from(&other.longest);
        }
    }

    pub fn counted(&self) -> u64 {
        self.gc_count + self.at_count
    }

    pub fn ambiguous(&self) -> u64 {
        self.length - self.counted()
    }

    pub fn gc_fraction(&self) -> Option<f64> {
        gc_fraction(self.gc_count, self.at_count)
    }
}
