//! Counts for one record or for many.

use std::ops::Range;

use serde::{Serialize, Serializer, ser::SerializeMap};

use super::{Extremes, decimal::scaled_share};
use crate::scan::Background;
use crate::sequence::{Batch, Detail, Region};

/// The bases of a record, a file or a run.
#[derive(Clone, Copy, Default)]
pub struct BaseTotals {
    pub records: u64,
    /// Bases scanned, of any kind.
    pub length: u64,
    pub gc_count: u64,
    pub at_count: u64,
}

/// The fields that are serialised are a part of the summary's format.
#[derive(Clone, Default, Serialize)]
pub struct Statistics {
    #[serde(flatten)]
    pub bases: BaseTotals,
    pub regions: u64,
    /// Bases inside at least one region.
    pub bases_covered: u64,
    /// The sum of the regions' numbers of genes, if those are listed.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub gene_count: Option<u64>,
    /// The first region with the most counted bases, and its record's name.
    #[serde(rename = "longest_region", serialize_with = "serialize_longest")]
    pub longest: Option<(String, Region)>,
    /// The largest end of a region so far, so that overlapping regions are not counted twice.
    #[serde(skip)]
    pub covered_to: u64,
    /// Where a running total, such as cumulative skew, is lowest and highest. It is set only in the
    /// statistics of a single record whose rows hold such a total.
    #[serde(skip)]
    pub extremes: Option<Extremes>,
    /// What the rows of a single record are compared with, if anything.
    #[serde(skip)]
    pub background: Option<Background>,
}

fn serialize_longest<S: Serializer>(
    longest: &Option<(String, Region)>,
    serializer: S,
) -> Result<S::Ok, S::Error> {
    let Some((chrom, region)) = longest else { return serializer.serialize_none() };
    let mut map = serializer.serialize_map(None)?;
    map.serialize_entry("chrom", chrom)?;
    map.serialize_entry("start", &region.start)?;
    map.serialize_entry("end", &region.end)?;
    map.serialize_entry("length", &region.len())?;
    map.serialize_entry("gc_count", &region.gc_count)?;
    map.serialize_entry("at_count", &region.at_count)?;
    map.serialize_entry("gc_fraction", &gc_fraction(region.gc_count, region.at_count))?;
    map.end()
}

/// GC over counted bases, rounded to six decimals.
pub fn gc_fraction(gc_count: u64, at_count: u64) -> Option<f64> {
    let total = gc_count + at_count;
    (total > 0).then(|| scaled_share(gc_count, total, 1_000_000) as f64 / 1e6)
}

impl BaseTotals {
    /// The totals of the record that `whole` covers.
    pub fn of_record(whole: &Region) -> Self {
        Self { records: 1, length: whole.len(), gc_count: whole.gc_count, at_count: whole.at_count }
    }

    pub fn of_records(batch: &Batch, records: Range<usize>) -> Self {
        let (span, length) = batch.extent(records.clone());
        let gc_count = batch.bits().count_ones(span.clone()) as u64;
        Self {
            records: records.len() as u64,
            length,
            gc_count,
            at_count: span.len() as u64 - gc_count,
        }
    }

    /// The bases as if they were one record, for code that filters, ranks or formats rows.
    pub fn as_region(&self) -> Region {
        let Self { length, gc_count, at_count, .. } = *self;
        Region { start: 0, end: length, gc_count, at_count, detail: Detail::None }
    }

    pub fn add(&mut self, other: Self) {
        self.records += other.records;
        self.length += other.length;
        self.gc_count += other.gc_count;
        self.at_count += other.at_count;
    }

    pub fn counted(&self) -> u64 {
        self.gc_count + self.at_count
    }

    pub fn ambiguous(&self) -> u64 {
        self.length - self.counted()
    }
}

/// Leaves out `records`, which the summary does not give for a single record.
impl Serialize for BaseTotals {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut map = serializer.serialize_map(None)?;
        map.serialize_entry("length", &self.length)?;
        map.serialize_entry("gc_count", &self.gc_count)?;
        map.serialize_entry("at_count", &self.at_count)?;
        map.serialize_entry("ambiguous", &self.ambiguous())?;
        map.serialize_entry("gc_fraction", &gc_fraction(self.gc_count, self.at_count))?;
        map.end()
    }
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
        self.bases.add(other.bases);
        self.regions += other.regions;
        self.add_ordered_counts(other);
    }

    /// Adds only what is counted in input order: the covered bases, the genes and the longest
    /// region.
    pub fn add_ordered_counts(&mut self, other: &Self) {
        self.gene_count =
            other.gene_count.map(|it| it + self.gene_count.unwrap_or(0)).or(self.gene_count);
        self.bases_covered += other.bases_covered;
        let length = |statistics: &Self| {
            statistics.longest.as_ref().map(|(_, region)| region.counted_bases())
        };
        if length(other) > length(self) {
            self.longest.clone_from(&other.longest);
        }
    }
}
