//! Matches a file of intervals to the records of the input, and checks that the two agree.

use super::{intervals::Intervals, seen_names::SeenNames};
use crate::input::{Advice, Message, Observer, ScanError, shorten};

#[derive(Clone)]
pub(crate) struct IntervalMatcher<'a> {
    pub intervals: &'a Intervals,
    /// For each record that the file of intervals names, the latest round in which the input had
    /// it, or 0. Rounds count from 1, and each call to `apply_again` begins one.
    matched_in: Vec<u32>,
    round: u32,
    /// How many intervals were cut to their record, and the index of the first.
    clipped_count: usize,
    first_clipped: Option<usize>,
}

impl<'a> IntervalMatcher<'a> {
    pub fn new(intervals: &'a Intervals) -> Self {
        let matched_in = vec![0; intervals.record_count()];
        Self { intervals, matched_in, round: 1, clipped_count: 0, first_clipped: None }
    }

    /// Lets every interval match a record again.
    pub fn apply_again(&mut self) {
        self.round += 1;
    }

    /// Matches the next record of the input, and returns its id in `intervals` if any interval
    /// lies on it. Only the first record with a given name is matched, and a later one gets `None`.
    /// Fails if an interval does not fit the record, unless intervals may be clipped.
    pub fn match_record(&mut self, name: &str, length: u64) -> Result<Option<u32>, ScanError> {
        let Some(record_id) = self.unmatched_record(name) else { return Ok(None) };
        self.matched_in[record_id as usize] = self.round;
        let intervals = self.intervals;
        if let Some(stated) = intervals.circle_length(record_id).filter(|&stated| stated < length)
            && let Some(first) = intervals
                .out_of_bounds(record_id, stated)
                .find(|&it| intervals.range(it).end > stated)
        {
            let cause = crosses_other_circle(stated, name, length);
            return Err(ScanError::new(format!(
                "{}: {cause}",
                intervals.file_and_line_of_end(first)
            )));
        }
        let misfits =
            intervals.out_of_bounds(record_id, intervals.max_allowed_end(record_id, length));
        let Some(first) = misfits.clone().min() else { return Ok(Some(record_id)) };
        if !intervals.origin().clips {
            let cause = format!(
                "{}: {}; is the file for another assembly?",
                intervals.file_and_line_of_end(first),
                ends_past_record(intervals.range(first).end, name, length),
            );
            return Err(ScanError::new(Message::new(cause, Advice::ClipIfSameAssembly)));
        }
        self.clipped_count += misfits.count();
        self.first_clipped = Some(self.first_clipped.map_or(first, |earlier| earlier.min(first)));
        Ok(Some(record_id))
    }

    /// The id in `intervals` of the record `name`, if an interval lies on it and no record of
    /// that name has been matched yet.
    pub fn unmatched_record(&self, name: &str) -> Option<u32> {
        self.intervals.record_id(name).filter(|&id| self.matched_in[id as usize] < self.round)
    }

    pub fn has_any_match(&self) -> bool {
        self.matched_in.iter().any(|&round| round > 0)
    }

    pub fn is_complete(&self) -> bool {
        self.matched_in.iter().all(|&round| round == self.round)
    }

    /// Fails at the first interval whose record was not among the `seen` names, or with
    /// `ignore_missing` gives one warning for all such intervals.
    pub fn finish(
        &self,
        seen: &SeenNames,
        ignore_missing: bool,
        observer: &Observer,
    ) -> Result<(), ScanError> {
        let intervals = self.intervals;
        let total = intervals.len();
        let noun = intervals.origin().message_noun;
        let plural = if total == 1 { "" } else { "s" };
        if let Some(first) = self.first_clipped {
            observer.warn(format!(
                "{}: this runs past an end of its record. Clipped {} of {total} {noun}{plural}",
                intervals.file_and_line_of_end(first),
                self.clipped_count
            ));
        }

        let records = (0..).zip(&self.matched_in).filter(|(_, round)| **round == 0);
        let missing = records.flat_map(|(record_id, _)| intervals.on_record(record_id));
        let Some(&first) = missing.clone().min() else { return Ok(()) };
        let place = intervals.file_and_line(first as usize);
        let cause = seen.explain_missing(intervals.chrom(first as usize));
        let count = missing.count();
        if ignore_missing {
            observer.warn(format!(
                "{place}: {cause}. Skipped {count} of {total} {noun}{plural} for a missing record"
            ));
            return Ok(());
        }
        // It is no remedy to skip every line.
        let advice = (count < total).then_some(Advice::IgnoreMissing);
        Err(ScanError::new(Message::new(format!("{place}: {cause}"), advice)))
    }
}

pub(super) fn ends_past_record(end: u64, name: &str, length: u64) -> String {
    format!("the end, {end}, is past the end of '{}', which has {length} bases", shorten(name))
}

/// What is wrong with a feature across the origin of a circle of `stated` bases, if the record
/// `name` has `length` bases instead.
pub(super) fn crosses_other_circle(stated: u64, name: &str, length: u64) -> String {
    format!(
        "this crosses the origin of a circle of {stated} bases, and '{}' has {length}; is the file \
         for another assembly?",
        shorten(name)
    )
}
