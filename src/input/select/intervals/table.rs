//! Stores intervals in the order of their file, with an index that sorts them within each record.

use std::{collections::HashMap, ops::Range};

use super::name_table::{NameTable, StringList};
use crate::input::{InputError, Message};
use crate::sequence::{Coordinate, merge_blocks};

/// The limit on intervals, and on the blocks of all intervals.
pub(crate) const MAX_INTERVALS: usize = 100_000_000;

#[derive(Default)]
pub(crate) struct IntervalTable {
    /// What messages call the file.
    pub file: String,
    pub origin: IntervalOrigin,
    /// What was unusual about the file, for a scan to warn of.
    pub warnings: Vec<Message>,
    pub warning_if_measured: Option<Message>,
    /// `ranges`, `source_lines` and `names` each have one item for each interval, in the file's
    /// order.
    pub ranges: Vec<Range<Coordinate>>,
    pub source_lines: Vec<SourceLine>,
    pub names: StringList,
    /// `None` if each interval is a single block.
    pub blocks: Option<Blocks>,
    pub records: NameTable,
    /// The records on which an interval may run past the end and wrap around, each with the length
    /// that the file states.
    pub circular_records: HashMap<Box<str>, u64>,
    /// The indices, in rising order, of the intervals whose negative start was clipped to 0.
    pub negative_starts: Vec<u32>,
    /// The index of every interval, sorted by record, then start, then end, then index.
    pub sorted: Vec<u32>,
    /// Where each record's intervals start in `sorted`, and where the last one's end.
    pub record_starts: Vec<u32>,
    /// For each record, the furthest end of an interval on it.
    pub furthest_ends: Vec<Coordinate>,
}

/// How some intervals were given, and what to call them.
pub(crate) struct IntervalOrigin {
    /// Whether an interval that does not fit its record is cut to it, and not refused.
    pub clips: bool,
    /// What a row that measures one of them is called, such as "gene".
    pub row_noun: &'static str,
    /// What a message calls one of them, and the place that gave it.
    pub message_noun: &'static str,
    pub place_noun: &'static str,
}

impl Default for IntervalOrigin {
    /// For intervals that a caller of the library gave as values.
    fn default() -> Self {
        Self { clips: false, row_noun: "interval", message_noun: "interval", place_noun: "index" }
    }
}

/// The line that gave an interval, and the id of the record that it names.
pub(crate) struct SourceLine {
    pub line: u32,
    pub record_id: u32,
}

/// The blocks of every interval. Those of one interval are in order and do not touch.
#[derive(Default)]
pub(crate) struct Blocks {
    ranges: Vec<Range<Coordinate>>,
    /// For each interval, where its blocks end in `ranges`.
    ends: Vec<u32>,
    /// For each interval, the line that gave its greatest end.
    pub end_lines: Vec<u32>,
}

impl Blocks {
    #[inline]
    pub fn get(&self, index: usize) -> &[Range<Coordinate>] {
        let first = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.ranges[first as usize..self.ends[index] as usize]
    }
}

pub(crate) struct NewInterval<'a> {
    pub line: u64,
    pub record: &'a str,
    pub range: Range<Coordinate>,
    pub name: &'a str,
}

pub(crate) fn over_limit(line: u64, limit: &str) -> InputError {
    InputError::on_line(line, format!("the file is over the limit of {limit}"))
}

/// `line` in the 32 bits that it is stored in.
#[inline]
pub(crate) fn line_number(line: u64) -> Result<u32, InputError> {
    line.try_into().map_err(|_| over_limit(line, "2^32 lines"))
}

impl IntervalTable {
    /// Notes that the next interval to be added was cut at the start of its record.
    pub fn note_negative_start(&mut self) {
        self.negative_starts.push(self.ranges.len() as u32);
    }

    /// Adds an interval that is the union of `blocks`, whose greatest end is on line `end_line`.
    /// `interval.range` is ignored unless all the blocks are empty, in which case the interval is
    /// empty and lies at its start. Either every interval of a table is added this way, or none is.
    pub fn push_blocks(
        &mut self,
        mut interval: NewInterval,
        blocks: &mut Vec<Range<Coordinate>>,
        end_line: u64,
    ) -> Result<(), InputError> {
        merge_blocks(blocks);
        interval.range = match (blocks.first(), blocks.last()) {
            (Some(first), Some(last)) => first.start..last.end,
            _ => interval.range.start..interval.range.start,
        };
        let all = self.blocks.get_or_insert_default();
        if all.ranges.len() + blocks.len() > MAX_INTERVALS {
            return Err(over_limit(interval.line, "100,000,000 blocks"));
        }
        all.ranges.append(blocks);
        all.ends.push(all.ranges.len() as u32);
        all.end_lines.push(line_number(end_line)?);
        self.push(interval)
    }

    #[inline]
    pub fn push(&mut self, interval: NewInterval) -> Result<(), InputError> {
        let over = |limit| over_limit(interval.line, limit);
        if self.ranges.len() == MAX_INTERVALS {
            return Err(over("100,000,000 intervals"));
        }
        self.names.push(interval.name).ok_or_else(|| over("4 GiB of names"))?;
        self.source_lines.push(SourceLine {
            line: line_number(interval.line)?,
            record_id: self
                .records
                .add(interval.record)
                .ok_or_else(|| over("4 GiB of record names"))?,
        });
        self.ranges.push(interval.range);
        Ok(())
    }

    /// Fills `sorted`, by a counting sort on the record and then a sort within each record.
    pub fn build_index(&mut self) {
        self.record_starts = vec![0; self.records.len() + 1];
        self.furthest_ends = vec![0; self.records.len()];
        for (source, range) in self.source_lines.iter().zip(&self.ranges) {
            let record = source.record_id as usize;
            self.record_starts[record] += 1;
            self.furthest_ends[record] = self.furthest_ends[record].max(range.end);
        }
        for record in 1..self.record_starts.len() {
            self.record_starts[record] += self.record_starts[record - 1];
        }
        self.sorted = vec![0; self.source_lines.len()];
        for (index, source) in self.source_lines.iter().enumerate().rev() {
            let start = &mut self.record_starts[source.record_id as usize];
            *start -= 1;
            self.sorted[*start as usize] = index as u32;
        }

        // A position needs at most 41 bits, so the start, end and index fit in one `u128`. Sorting
        // those keys is far faster than sorting indices and looking up each one's range.
        let key = |&index: &u32| {
            let Range { start, end } = self.ranges[index as usize];
            u128::from(start) << 80 | u128::from(end) << 32 | u128::from(index)
        };
        for bounds in self.record_starts.windows(2) {
            let indices = &mut self.sorted[bounds[0] as usize..bounds[1] as usize];
            if !indices.iter().map(key).is_sorted() {
                let mut keys: Vec<u128> = indices.iter().map(key).collect();
                keys.sort_unstable();
                indices.iter_mut().zip(keys).for_each(|(index, key)| *index = key as u32);
            }
        }
    }
}
