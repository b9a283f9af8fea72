//! Adds up the records of each input file, for a run that reports one row for each file.

use std::{mem, ops::Range, sync::Arc};

use super::{RunInfo, statistics::BaseTotals};
use crate::{scan::FileRows, sequence::Batch};

/// A total for every input, including those that turn out to have no record.
pub struct FileTotals {
    paths: Arc<[String]>,
    rules: FileRows,
    totals: Vec<BaseTotals>,
    /// The number of inputs that `take_rows` has passed.
    taken: usize,
}

impl FileTotals {
    /// Returns `None` unless the run has one row for each file.
    pub fn new(run: &RunInfo) -> Option<Self> {
        let rules = run.description.layout.per_file?;
        let totals = vec![BaseTotals::default(); run.inputs.len()];
        Some(Self { paths: Arc::clone(&run.inputs), rules, totals, taken: 0 })
    }

    /// Neighbouring records are counted together, which is much faster for short reads.
    pub fn add_batch(&mut self, batch: &Batch) {
        let min_length = self.rules.min_record_length;
        let is_too_short =
            |&index: &usize| (batch.extent(index..index + 1).0.len() as u64) < min_length;
        let mut first = 0;
        while first < batch.len() {
            let input = batch.get(first).input;
            let end_of_input = batch.end_of_input(input);
            for end in (first..end_of_input).filter(is_too_short).chain([end_of_input]) {
                self.totals[input].add(BaseTotals::of_records(batch, first..end));
                first = end_of_input.min(end + 1);
            }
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
        all.filter(|(_, total)| self.rules.filter.keeps(&total.as_region()))
    }
}
