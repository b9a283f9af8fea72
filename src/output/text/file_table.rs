//! Writes the table that has one row for each input file.

use std::{io, sync::Mutex};

use super::{TextStream, fields::TableFormat};
use crate::{
    output::{Destination, FileTotal, FileTotals, Format, RowWriter, into_value},
    parallel::lock,
    scan::{OrderedStep, RowChunk},
};

const COLUMNS: [&str; 7] =
    ["file", "records", "length", "gc_count", "at_count", "ambiguous", "gc_fraction"];

/// Writes each file's row as soon as the rows of a later file arrive, so that the reader of a pipe
/// need not wait for the end of a long run.
pub(super) struct FileTableWriter {
    stream: TextStream,
    format: TableFormat,
    state: Mutex<FileProgress>,
}

struct FileProgress {
    totals: FileTotals,
    /// The number of inputs whose rows have been written.
    written: usize,
}

impl FileTableWriter {
    pub fn new(stream: TextStream, format: Format, totals: FileTotals) -> io::Result<Self> {
        let format = TableFormat::new(format, &COLUMNS);
        stream.write(format.header.as_bytes())?;
        Ok(Self { stream, format, state: Mutex::new(FileProgress { totals, written: 0 }) })
    }
}

impl FileProgress {
    /// Formats the rows of the inputs from `self.written` up to but not including `end`, and marks
    /// those inputs as written.
    fn take_rows(&mut self, end: usize, format: &TableFormat) -> Vec<u8> {
        let mut text = Vec::new();
        for (path, total) in self.totals.rows_of(self.written..end) {
            let mut row = format.begin_row(&mut text);
            row.add_escaped(&format.escape_path(path));
            row.add_integer(total.records);
            row.add_integer(total.length);
            row.add_integer(total.gc_count);
            row.add_integer(total.at_count);
            row.add_integer(total.ambiguous());
            row.gc_fraction(&total.as_region());
            row.finish();
        }
        self.written = end;
        text
    }
}

impl RowWriter for FileTableWriter {
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a, io::Error> {
        let parts = FileTotal::of_chunk(chunk);
        OrderedStep::new(size_of_val(&parts[..]), move || {
            let mut state = lock(&self.state);
            state.totals.add(&parts);
            let Some(unfinished) = parts.last() else { return Ok(()) };
            self.stream.write(&state.take_rows(unfinished.input, &self.format))
        })
    }

    fn compress_pending(&self) -> io::Result<()> {
        self.stream.compress_pending()
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let mut state = into_value(self.state);
        self.stream.write(&state.take_rows(state.totals.input_count(), &self.format))?;
        Ok(vec![self.stream.finish()?.0])
    }
}
