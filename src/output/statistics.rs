//! Counts for one record or for many, and the region length that chance would give.

use serde::Serialize;

use super::decimal::scaled;
use crate::{
    density::{Ratio, Threshold},
    sequence::{Contig, Region},
};

/// The counts of one of several sets of regions.
#[derive(Serialize)]
pub struct Layer {
    pub name: &'static str,
    pub regions: u64,
    pub bases_covered: u64,
}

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
    /// The furthest that a region of this record has reached.
    pub covered_to: u64,
}

/// For display and estimates. No search uses it.
pub fn approximate(ratio: Ratio) -> f64 {
    ratio.numerator() as f64 / ratio.denominator() as f64
}

/// GC over counted bases, rounded to six decimals.
pub fn gc_fraction(gc_count: u64, at_count: u64) -> Option<f64> {
    let total = gc_count + at_count;
    (total > 0).then(|| scaled(gc_count, total, 1_000_000) as f64 / 1e6)
}

impl Statistics {
    /// A record that has no regions yet.
    pub fn of(contig: &Contig) -> Self {
        let Region { gc_count, at_count, .. } = contig.whole();
        Self { records: 1, length: contig.len(), gc_count, at_count, ..Self::default() }
    }

    /// Takes the regions of the record called `name`, in order of start.
    pub fn add_row(&mut self, name: &str, row: &Region) {
        self.regions += 1;
        self.bases_covered += row.end.saturating_sub(row.start.max(self.covered_to));
        self.covered_to = self.covered_to.max(row.end);
        match &mut self.longest {
            Some((_, longest)) if row.counted() > longest.counted() => *longest = *row,
            None if row.counted() > 0 => self.longest = Some((name.into(), *row)),
            _ => {}
        }
    }

    pub fn add(&mut self, other: &Self) {
        self.records += other.records;
        self.length += other.length;
        self.gc_count += other.gc_count;
        self.at_count += other.at_count;
        self.regions += other.regions;
        self.bases_covered += other.bases_covered;
        let length =
            |statistics: &Self| statistics.longest.as_ref().map(|(_, region)| region.counted());
        if length(other) > length(self) {
            self.longest.clone_from(&other.longest);
        }
    }

    pub fn ambiguous(&self) -> u64 {
        self.length - self.gc_count - self.at_count
    }

    pub fn gc_fraction(&self) -> Option<f64> {
        gc_fraction(self.gc_count, self.at_count)
    }

    /// The Erdős–Rényi length, ln n / KL(threshold ‖ GC): about how long the longest region is in
    /// n independent bases of this GC.
    ///
    /// The law is about rare stretches. It does not apply if the whole sequence meets the
    /// threshold, if it has only one kind of base, or if the result is longer than the sequence.
    pub fn chance_length(&self, threshold: Threshold) -> Option<f64> {
        let (ratio, n) = (threshold.ratio(), self.gc_count + self.at_count);
        let product = |a: u64, b: u64| u128::from(a) * u128::from(b);
        let mean = product(self.gc_count, ratio.denominator()).cmp(&product(n, ratio.numerator()));
        let is_rare = match threshold {
            Threshold::AtLeast(_) => mean.is_lt(),
            Threshold::AtMost(_) => mean.is_gt(),
            Threshold::Exactly(_) => mean.is_ne(),
        };
        if !is_rare || self.gc_count == 0 || self.at_count == 0 {
            return None;
        }
        let (theta, gc) = (approximate(ratio), self.gc_count as f64 / n as f64);
        let term = |p: f64, q: f64| if p == 0.0 { 0.0 } else { p * (p / q).ln() };
        let length = (n as f64).ln() / (term(theta, gc) + term(1.0 - theta, 1.0 - gc));
        (0.0..=n as f64).contains(&length).then(|| (length * 10.0).round() / 10.0)
    }
}
