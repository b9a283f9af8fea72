//! Collects what the main view draws: the GC of the longest records in short cells, their rows and
//! their genes. Each has a bound, so memory does not grow with the input.

mod json;
mod points;

use std::{cmp::Reverse, collections::BTreeMap, ops::Range};

use super::rows::rank_key;
use crate::{
    output::{RunInfo, drawing::label::ShortName, top_n::TopN},
    scan::RecordSection,
    sequence::{Batch, RecordGenes, Region},
};
use points::Points;

const MAX_RECORDS: usize = 20_000;
const MAX_ROWS: usize = 40_000;
/// A record's genes are kept if earlier records have fewer than this many, which is more than fit
/// in the page. A collection could otherwise keep the annotations of all its genomes in memory.
const MAX_GENES: usize = 150_000;
/// A point stands for this many bases, and for twice as many whenever the records would otherwise
/// have more than `MAX_POINTS`.
const FINEST_RESOLUTION: u64 = 100;
const MAX_POINTS: u64 = 1_000_000;

pub(super) struct ViewCollector<'a> {
    run: &'a RunInfo,
    /// The records in `longest`. Both go by a record's index in the run.
    records: BTreeMap<usize, ViewRecord>,
    longest: TopN<usize>,
    /// The number of records so far, and of those that have bases.
    record_count: usize,
    drawable_count: usize,
    /// The bases of `records`, and how many of them a point stands for.
    bases: u64,
    resolution: u64,
    gene_count: usize,
    /// The rows that may rank among the first `MAX_ROWS`. A later one must have a greater key than
    /// `least_key`.
    rows: Vec<ViewRow>,
    least_key: Option<u64>,
}

struct ViewRecord {
    name: ShortName,
    input: usize,
    range: Range<u64>,
    /// As a percentage.
    background: Option<f64>,
    points: Points,
    genes: Option<RecordGenes>,
    /// Whether it has genes that were not kept.
    lacks_genes: bool,
    row_count: usize,
}

struct ViewRow {
    key: u64,
    record: usize,
    region: Region,
}

impl ViewRecord {
    fn len(&self) -> u64 {
        self.range.end - self.range.start
    }
}

impl<'a> ViewCollector<'a> {
    pub fn new(run: &'a RunInfo) -> Self {
        Self {
            run,
            records: BTreeMap::new(),
            longest: TopN::new(MAX_RECORDS),
            record_count: 0,
            drawable_count: 0,
            bases: 0,
            resolution: FINEST_RESOLUTION,
            gene_count: 0,
            rows: Vec::new(),
            least_key: None,
        }
    }

    pub fn add_batch(&mut self, batch: &Batch) {
        if self.run.description.layout.per_file.is_some() {
            return;
        }
        for (place, contig) in batch.iter().enumerate().filter(|(_, contig)| contig.len() > 0) {
            self.drawable_count += 1;
            if !self.longest.would_keep(contig.len()) {
                continue;
            }
            let index = self.record_count + place;
            let shortest = self.longest.insert(contig.len(), index);
            if let Some(dropped) = shortest.and_then(|index| self.records.remove(&index)) {
                self.bases -= dropped.len();
                self.gene_count -= dropped.genes.map_or(0, |genes| genes.block_count());
            }
            let genes = batch.genes(place).filter(|_| self.gene_count < MAX_GENES).cloned();
            self.gene_count += genes.as_ref().map_or(0, RecordGenes::block_count);
            self.bases += contig.len();
            while self.bases > MAX_POINTS * self.resolution {
                self.halve_points();
            }
            let record = ViewRecord {
                name: ShortName::new(contig.name),
                input: contig.input,
                range: contig.range.clone(),
                background: None,
                points: Points::count(&contig, self.resolution),
                lacks_genes: genes.is_none() && batch.genes(place).is_some(),
                genes,
                row_count: 0,
            };
            self.records.insert(index, record);
        }
        self.record_count += batch.len();
    }

    fn halve_points(&mut self) {
        self.resolution *= 2;
        self.records.values_mut().for_each(|record| record.points.halve());
    }

    /// Takes some rows of the record at `index`.
    pub fn add_rows(&mut self, index: usize, section: &RecordSection, rows: &[Region]) {
        // Among millions of reads, nearly all come after the last that is kept.
        let may_be_kept = self.records.last_key_value().is_some_and(|(&last, _)| index <= last);
        let Some(record) = may_be_kept.then(|| self.records.get_mut(&index)).flatten() else {
            return;
        };
        record.background = section.background.map(|background| background.gc_percent());
        record.row_count += rows.len();
        for &region in rows {
            let key = if region.counted_bases() > 0 {
                rank_key(&self.run.description, &region)
            } else {
                0
            };
            if Some(key) > self.least_key {
                self.rows.push(ViewRow { key, record: index, region });
            }
            if self.rows.len() == 2 * MAX_ROWS {
                self.keep_top_rows();
                self.least_key = self.rows.last().map(|row| row.key);
            }
        }
    }

    /// Leaves the rows in order of rank. Ties are in input order, as they are in the table.
    fn keep_top_rows(&mut self) {
        self.rows.sort_by_key(|row| Reverse(row.key));
        self.rows.truncate(MAX_ROWS);
    }
}
