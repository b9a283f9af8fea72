//! Writes the table that has one row for each input file.

use std::{io, sync::Mutex};

use super::{TextStream, fields::TableFormat};
use crate::{
    output::{Destination, Format, RowWriter, RunTotals},
    parallel::lock,
    scan::{OrderedStep, RowChunk},
    sequence::Batch,
};

const COLUMNS: [&str; 7] =
    ["file", "records", "length", "gc_count", "at_count", "ambiguous", "gc_fraction"];

/// Writes each file's row as soon as a record of a later file arrives, so that the reader of a pipe
/// need not wait for the end of a long run.
pub(super) struct FileTableWriter<'r> {
    stream: TextStream,
    format: TableFormat,
    totals: &'r Mutex<RunTotals>,
}

impl<'r> FileTableWriter<'r> {
    pub fn new(
        stream: TextStream,
        format: Format,
        totals: &'r Mutex<RunTotals>,
    ) -> io::Result<Self> {
        let format = TableFormat::new(format, &COLUMNS);
        stream.write(format.header.as_bytes())?;
        Ok(Self { stream, format, totals })
    }

    /// Writes the rows that are still to be written of the inputs before `end`.
    fn write_rows(&self, end: usize) -> io::Result<()> {
        let mut text = Vec::new();
        for (path, total) in
            lock(self.totals).files.iter_mut().flat_map(|files| files.take_rows(end))
        {
            let mut row = self.format.begin_row(&mut text);
            row.add_escaped(&self.format.escape_path(path));
            row.add_integer(total.records);
            row.add_integer(total.length);
            row.add_integer(total.gc_count);
            row.add_integer(total.at_count);
            row.add_integer(total.ambiguous());
            row.gc_fraction(&total.as_region());
            row.finish();
        }
        self.stream.write(&text)
    }
}

impl RowWriter for FileTableWriter<'_> {
    fn add_batch(&self, batch: &Batch) -> io::Result<()> {
        let Some(last) = batch.len().checked_sub(1) else { return Ok(()) };
        self.write_rows(batch.get(last).input)?;
        self.compress_pending()
    }

    /// The rows of the records add nothing to the totals, which come from the batches.
    fn prepare<'a>(&'a self, _: &RowChunk<'a>) -> OrderedStep<'a> {
        OrderedStep::new(0, || Ok(()))
    }

    fn compress_pending(&self) -> io::Result<()> {
        self.stream.compress_pending()
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        self.write_rows(usize::MAX)?;
        Ok(vec![self.stream.finish()?.0])
    }
}
