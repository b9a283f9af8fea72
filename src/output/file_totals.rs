//! Adds up the rows of each input file, for a run that reports one row for each file.

use std::{mem, ops::Range, sync::Arc};

use serde::Serialize;

use super::RunInfo;
use crate::{
    scan::{GcFilter, RowChunk},
    sequence::{Detail, Region},
};

/// The summed counts of the records of one input file.
#[derive(Clone, Copy, Default, Serialize)]
pub struct FileTotal {
    pub records: u64,
    pub length: u64,
    pub gc_count: u64,
    pub at_count: u64,
}

impl FileTotal {
    pub fn ambiguous(&self) -> u64 {
        self.length - self.gc_count - self.at_count
    }

    /// The file as if it were one record, for code that filters, ranks or formats rows.
    pub fn as_region(&self) -> Region {
        let Self { length, gc_count, at_count, .. } = *self;
        Region { start: 0, end: length, gc_count, at_count, detail: Detail::None }
    }
}

/// A total for every input, including those that turn out to have no record.
pub struct FileTotals {
    paths: Arc<[String]>,
    /// Decides which files have a row.
    filter: GcFilter,
    totals: Vec<FileTotal>,
    /// The number of inputs that `take_rows` has passed.
    taken: usize,
}

impl FileTotals {
    /// Returns `None` unless the run has one row for each file.
    pub fn new(run: &RunInfo) -> Option<Self> {
        let filter = run.description.layout.per_file?;
        let totals = vec![FileTotal::default(); run.inputs.len()];
        Some(Self { paths: Arc::clone(&run.inputs), filter, totals, taken: 0 })
    }

    /// Each row of `chunk` is a whole record.
    pub fn add_chunk(&mut self, chunk: &RowChunk) {
        for (section, rows) in chunk.iter() {
            let total = &mut self.totals[section.input];
            for row in rows {
                total.records += 1;
                total.length += row.len();
                total.gc_count += row.gc_count;
                total.at_count += row.at_count;
            }
        }
    }

    /// The path and the total of each file that passes the filter.
    pub fn rows(&self) -> impl Iterator<Item = (&str, &FileTotal)> {
        self.rows_of(0..self.totals.len())
    }

    /// The rows of the inputs before `end` that no earlier call has given.
    pub fn take_rows(&mut self, end: usize) -> impl Iterator<Item = (&str, &FileTotal)> {
        let start = mem::replace(&mut self.taken, end.min(self.totals.len()));
        self.rows_of(start..self.taken)
    }

    fn rows_of(&self, inputs: Range<usize>) -> impl Iterator<Item = (&str, &FileTotal)> {
        let all = inputs.map(|input| (self.paths[input].as_str(), &self.totals[input]));
        all.filter(|(_, total)| self.filter.keeps(&total.as_region()))
    }
}
