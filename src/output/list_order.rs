//! Writes the rows of measured intervals in the order in which the user's file lists the intervals.
//!
//! The scan gives the rows record by record, in order of start, so they are held until the scan
//! ends and then written in the user's order. bedGraph, the binary formats and indexed files must
//! stay sorted by start, so their rows are passed straight on.

use std::{collections::HashMap, io, ops::Range, sync::Mutex};

use super::{Destination, Format, OutputPlan, RowWriter, into_value, lock};
use crate::{
    input::Intervals,
    scan::{OrderedStep, RecordSection, RowChunk},
    sequence::{Detail, MeasuredInterval, RecordGenes, Region},
};

const ROWS_PER_CHUNK: usize = 1024;

/// Whether the rows of measured intervals are written in the order of their list.
pub(super) fn follows_list(plan: &OutputPlan) -> bool {
    let format = plan.encoding.format;
    !(format == Format::BedGraph || format.is_binary() || plan.index)
}

/// Wraps `rows` in a writer that restores the order of `intervals`, if the format allows any order.
pub(super) fn in_list_order<'r>(
    rows: Box<dyn RowWriter + 'r>,
    intervals: &Intervals,
    plan: &OutputPlan,
) -> io::Result<Box<dyn RowWriter + 'r>> {
    let is_graph = matches!(plan.encoding.format, Format::BedGraph | Format::BigWig);
    if is_graph && let Some([first, second]) = intervals.find_overlap() {
        return Err(io::Error::other(overlap_message(intervals, first, second)));
    }
    if !follows_list(plan) {
        return Ok(rows);
    }
    let by_interval = vec![StoredRow::Missing; intervals.len()];
    let found = FoundRows { by_interval, full: Vec::new(), genes: HashMap::new() }.into();
    Ok(Box::new(ListOrderWriter { rows, intervals: intervals.clone(), found }))
}

fn overlap_message(intervals: &Intervals, first: usize, second: usize) -> String {
    const REASON: &str = "and bedGraph and bigWig hold one value for each base";
    let first_place = intervals.file_and_line(first);
    let second_place = intervals.file_and_line(second);
    if intervals.has_blocks() {
        return format!(
            "{second_place}: from its first base to its last, '{}' overlaps '{}' ({first_place}), \
             {REASON}; use BED, bigBed or a table",
            intervals.name(second),
            intervals.name(first)
        );
    }
    format!(
        "{second_place}: this overlaps the interval at {first_place}, {REASON}; use BED, bigBed \
         or a table, or join the intervals with `sort -k1,1 -k2,2n FILE | bedtools merge`"
    )
}

struct ListOrderWriter<'r> {
    rows: Box<dyn RowWriter + 'r>,
    intervals: Intervals,
    found: Mutex<FoundRows>,
}

struct FoundRows {
    by_interval: Vec<StoredRow>,
    full: Vec<FullRow>,
    /// The genes of each record that has rows, by its name.
    genes: HashMap<Box<str>, RecordGenes>,
}

/// The stored row of one interval. There may be millions, so most keep only their input and two
/// counts, and take the rest from the interval when they are written.
///
/// This type owns no heap memory. Overwriting a slot therefore need not read the old value to drop
/// it, which would often be a cache miss.
#[derive(Clone, Copy)]
enum StoredRow {
    Missing,
    Plain {
        input: u32,
        gc_count: u64,
        at_count: u64,
    },
    /// An index into `FoundRows::full`.
    Full(usize),
}

/// A row that cannot be rebuilt from its interval and two counts, so it is stored whole. That is a
/// row with several blocks, with ends clipped to its record, or with a metric other than GC.
#[derive(Clone, Copy)]
struct FullRow {
    row: Region,
    record_length: u64,
    input: usize,
}

/// Rebuilds the row of interval `index` from its counts. This is right only for an interval that is
/// a single block and lies within its record.
#[inline]
fn plain_row(range: Range<u64>, index: usize, gc_count: u64, at_count: u64) -> Region {
    let length = range.end - range.start;
    let interval = MeasuredInterval { index: index as u32, length, ..Default::default() };
    let detail = Detail::Interval(interval);
    Region { start: range.start, end: range.end, gc_count, at_count, detail }
}

impl RowWriter for ListOrderWriter<'_> {
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        let FoundRows { by_interval, full, genes } = &mut *lock(&self.found);
        // If no interval has blocks and none can be clipped, every row has exactly the range of its
        // interval. That saves looking up each interval to compare the two.
        let is_plain_list = !self.intervals.has_blocks() && !self.intervals.origin().clips;
        for (section, rows) in chunk.iter() {
            if let Some(own) = section.genes.filter(|_| !rows.is_empty()) {
                genes.insert(section.name.into(), own.clone());
            }
            for row in rows {
                let Some(index) = row.interval() else { continue };
                let Region { gc_count, at_count, .. } = *row;
                let has_plain_range = is_plain_list
                    || (row.end <= section.length
                        && *row
                            == plain_row(self.intervals.range(index), index, gc_count, at_count));
                by_interval[index] = match has_plain_range && row.g_count().is_none() {
                    true => StoredRow::Plain { input: section.input as u32, gc_count, at_count },
                    false => {
                        let record_length = section.length;
                        full.push(FullRow { row: *row, record_length, input: section.input });
                        StoredRow::Full(full.len() - 1)
                    }
                };
            }
        }
        OrderedStep::new(0, || Ok(()))
    }

    fn compress_pending(&self) -> io::Result<()> {
        Ok(())
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let Self { rows, intervals, found } = *self;
        let FoundRows { by_interval, full, genes } = into_value(found);
        let mut chunk = RowChunk::default();
        for (stored_rows, first) in
            by_interval.chunks(ROWS_PER_CHUNK).zip((0..).step_by(ROWS_PER_CHUNK))
        {
            chunk.clear();
            for (index, stored) in (first..).zip(stored_rows) {
                let FullRow { row, record_length: length, input } = match *stored {
                    StoredRow::Missing => continue,
                    StoredRow::Plain { input, gc_count, at_count } => {
                        let row = plain_row(intervals.range(index), index, gc_count, at_count);
                        FullRow { row, record_length: row.end, input: input as usize }
                    }
                    StoredRow::Full(position) => full[position],
                };
                let position = chunk.regions.len();
                chunk.regions.push(row);
                chunk.sections.push(RecordSection {
                    rows: position..position + 1,
                    genes: genes.get(intervals.chrom(index)),
                    ..RecordSection::whole(
                        intervals.chrom(index),
                        input,
                        length,
                        row.start..row.end.min(length),
                    )
                });
                if row.end > length {
                    chunk.add_origin_row(row);
                }
            }
            (rows.prepare(&chunk).run)().and_then(|()| rows.compress_pending())?;
        }
        rows.finish()
    }
}
