//! Adds up the rows of each input file, for a run that reports one row for each file.

use std::{mem, ops::Range, sync::Arc};

use super::{RunInfo, statistics::BaseTotals};
use crate::scan::{GcFilter, RowChunk};

/// A total for every input, including those that turn out to have no record.
pub struct FileTotals {
    paths: Arc<[String]>,
    /// Decides which files have a row.
    filter: GcFilter,
    totals: Vec<BaseTotals>,
    /// The number of inputs that `take_rows` has passed.
    taken: usize,
}

impl FileTotals {
    /// Returns `None` unless the run has one row for each file.
    pub fn new(run: &RunInfo) -> Option<Self> {
        let filter = run.description.layout.per_file?;
        let totals = vec![BaseTotals::default(); run.inputs.len()];
        Some(Self { paths: Arc::clone(&run.inputs), filter, totals, taken: 0 })
    }

    /// Each row of `chunk` is a whole record.
    pub fn add_chunk(&mut self, chunk: &RowChunk) {
        for (section, rows) in chunk.iter() {
            let total = &mut self.totals[section.input];
            rows.iter().for_each(|row| total.add(BaseTotals::of_record(row)));
        }
    }

    /// The path and the total of each file that passes the filter.
    pub fn rows(&self) -> impl Iterator<Item = (&str, &BaseTotals)> {
        self.rows_of(0..self.totals.len())
    }

    /// The rows of the inputs before `end` that no earlier call has given.
    pub fn take_rows(&mut self, end: usize) -> impl Iterator<Item = (&str, &BaseTotals)> {
        let start = mem::replace(&mut self.taken, end.min(self.totals.len()));
        self.rows_of(start..self.taken)
    }

    fn rows_of(&self, inputs: Range<usize>) -> impl Iterator<Item = (&str, &BaseTotals)> {
        let all = inputs.map(|input| (self.paths[input].as_str(), &self.totals[input]));
        all.filter(|(_, total)| self.filter.keeps(&total.as_region()))
    }
}
