//! Counts for one record or for many, and the region length that chance would give.

use crate::{Record, Region, Threshold};

use super::{decimal::scaled, parameters::approximate};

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
}

/// The length by which regions are ranked.
pub fn counted(region: Region) -> u64 {
    region.gc_count + region.at_count
}

/// GC over counted bases, rounded to six decimals.
pub fn gc_fraction(gc_count: u64, at_count: u64) -> Option<f64> {
    let total = gc_count + at_count;
    (total > 0).then(|| scaled(gc_count, total, 1_000_000) as f64 / 1e6)
}

impl Statistics {
    pub fn of(record: &Record) -> Self {
        let (range, gc_count) = (record.range(), record.gc_count());
        let (mut regions, mut bases_covered, mut covered_to) = (0, 0, 0);
        let mut longest = None;
        for region in record.regions() {
            regions += 1;
            bases_covered += region.end - region.start.max(covered_to);
            covered_to = region.end;
            if longest.is_none_or(|longest| counted(region) > counted(longest)) {
                longest = Some(region);
            }
        }
        Self {
            records: 1,
            length: range.end - range.start,
            gc_count,
            at_count: record.counted_bases() - gc_count,
            regions,
            bases_covered,
            longest: longest.map(|region| (record.name().into(), region)),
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
            |statistics: &Self| statistics.longest.as_ref().map(|(_, region)| counted(*region));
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
        let (theta, gc) = (approximate(threshold), self.gc_count as f64 / n as f64);
        let term = |p: f64, q: f64| if p == 0.0 { 0.0 } else { p * (p / q).ln() };
        let length = (n as f64).ln() / (term(theta, gc) + term(1.0 - theta, 1.0 - gc));
        (0.0..=n as f64).contains(&length).then(|| (length * 10.0).round() / 10.0)
    }
}
