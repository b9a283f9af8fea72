//! Matches a BED file with the records that go by.

use super::{
    intervals::Intervals,
    seen::{SeenNames, suggest},
};
use crate::input::{Observer, ScanError, fault::excerpt};

#[derive(Clone)]
pub(crate) struct Ledger<'a> {
    intervals: &'a Intervals,
    /// For each record that the file names, whether it has come.
    claimed: Vec<bool>,
    seen: SeenNames,
}

impl<'a> Ledger<'a> {
    pub fn new(intervals: &'a Intervals) -> Self {
        Self { intervals, claimed: vec![false; intervals.records()], seen: SeenNames::default() }
    }

    pub fn intervals(&self) -> &'a Intervals {
        self.intervals
    }

    /// The indices of the intervals on the next record of the input, by start, then end, then
    /// index. A later record of the same name has none.
    pub fn claim(&mut self, name: &str, length: u64) -> Result<&'a [u32], ScanError> {
        self.seen.add(name);
        let intervals = self.intervals;
        let Some(record) = self.awaited(name) else { return Ok(&[]) };
        self.claimed[record] = true;
        let indices = intervals.on_record(record);
        let end = |index: u32| intervals.range(index as usize).end;
        match indices.iter().copied().filter(|&index| end(index) > length).min() {
            None => Ok(indices),
            Some(index) => Err(ScanError::new(format!(
                "{}: the end, {}, is past the end of '{}', which has {length} bases; \
                 is the file for another assembly?",
                intervals.place(index as usize),
                end(index),
                excerpt(name),
            ))),
        }
    }

    /// The number of the record `name`, if the file names it and it has not come.
    pub(super) fn awaited(&self, name: &str) -> Option<usize> {
        self.intervals.record_named(name).filter(|&record| !self.claimed[record])
    }

    pub(super) fn is_complete(&self) -> bool {
        !self.claimed.contains(&false)
    }

    /// Fails at the first line whose record never came, or with `ignore_missing` warns of them all.
    pub fn finish(&self, ignore_missing: bool, observer: &Observer) -> Result<(), ScanError> {
        let intervals = self.intervals;
        let missing = (0..self.claimed.len()).filter(|&record| !self.claimed[record]);
        let missing = missing.flat_map(|record| intervals.on_record(record));
        let Some(&first) = missing.clone().min() else { return Ok(()) };
        let place = intervals.place(first as usize);
        let cause = suggest(intervals.chrom(first as usize), &self.seen);
        let (count, total) = (missing.count(), intervals.len());
        if ignore_missing {
            let lines = if total == 1 { "line" } else { "lines" };
            observer.warn(format!(
                "{place}: {cause}. Skipped {count} of {total} {lines} for a missing record"
            ));
            return Ok(());
        }
        // Skipping every line is not what anyone wants.
        let advice = if count < total { ". To skip such lines, use --ignore-missing" } else { "" };
        Err(ScanError::new(format!("{place}: {cause}{advice}")))
    }
}
