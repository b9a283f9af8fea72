//! Counts rows in a bounded number of bins.

use std::{collections::BTreeMap, ops::Range};

/// A bin that is not empty.
pub(super) struct Bin {
    pub values: Range<u64>,
    pub count: u64,
}

/// Lengths, in six bins to each power of ten.
pub(super) struct LengthHistogram {
    edges: Vec<u64>,
    counts: Vec<u64>,
}

impl LengthHistogram {
    pub fn new() -> Self {
        let decade = |power| [10, 15, 20, 30, 50, 70].map(|tenths| 10u64.pow(power) * tenths / 10);
        let mut edges: Vec<_> = (0..15).flat_map(decade).collect();
        edges.dedup();
        Self { counts: vec![0; edges.len() - 1], edges }
    }

    pub fn add(&mut self, length: u64) {
        let bin = self.edges[1..self.counts.len()].partition_point(|&edge| edge <= length);
        self.counts[bin] += 1;
    }

    pub fn bins(&self) -> Vec<Bin> {
        non_empty_bins(&self.counts, |bin| self.edges[bin])
    }
}

/// A histogram of GC, in bins of two percentage points. The last bin includes 100%.
pub(super) struct GcHistogram {
    pub weight: Weight,
    counts: [u64; 50],
}

/// What the height of a bar counts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Weight {
    Rows,
    /// The counted bases of the rows.
    Bases,
}

impl GcHistogram {
    pub fn new(weight: Weight) -> Self {
        Self { weight, counts: [0; 50] }
    }

    /// Counts one row by its GC. A row with no counted base is skipped.
    pub fn add(&mut self, gc_count: u64, at_count: u64) {
        if let Some(bin) = (50 * gc_count).checked_div(gc_count + at_count) {
            self.counts[bin.min(49) as usize] += match self.weight {
                Weight::Rows => 1,
                Weight::Bases => gc_count + at_count,
            };
        }
    }

    pub fn bins(&self) -> Vec<Bin> {
        non_empty_bins(&self.counts, |bin| 2 * bin as u64)
    }
}

/// A histogram of values of any size or sign. The bins start narrow, and their width is doubled
/// whenever the values span more than `MAX_BINS` of them.
pub(super) struct ValueHistogram {
    pub width: f64,
    /// The count of each bin, keyed by its start divided by `width`.
    pub counts: BTreeMap<i64, u64>,
}

impl ValueHistogram {
    const MAX_BINS: i64 = 50;

    pub fn new() -> Self {
        Self { width: 0.01, counts: BTreeMap::new() }
    }

    pub fn add(&mut self, value: f64) {
        *self.counts.entry((value / self.width).floor() as i64).or_default() += 1;
        while let Some(((first, _), (last, _))) =
            self.counts.first_key_value().zip(self.counts.last_key_value())
            && last - first >= Self::MAX_BINS
        {
            self.width *= 2.0;
            for (bin, count) in std::mem::take(&mut self.counts) {
                *self.counts.entry(bin.div_euclid(2)).or_default() += count;
            }
        }
    }
}

fn non_empty_bins(counts: &[u64], edge: impl Fn(usize) -> u64) -> Vec<Bin> {
    let counts = counts.iter().enumerate().filter(|(_, count)| **count > 0);
    counts.map(|(bin, &count)| Bin { values: edge(bin)..edge(bin + 1), count }).collect()
}
