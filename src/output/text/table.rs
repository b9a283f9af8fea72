//! CSV and TSV.

use std::io;

use crate::{Record, Region};

use super::Channel;
use crate::output::{
    Destination, Rows,
    decimal::{push_fraction, push_integer},
};

const COLUMNS: [&str; 8] =
    ["chrom", "start", "end", "length", "gc_count", "at_count", "gc_fraction", "locus"];

/// The values of the columns from `start` to `at_count`.
pub(super) fn integers(region: Region) -> impl Iterator<Item = (&'static str, u64)> {
    let Region { start, end, gc_count, at_count, .. } = region;
    COLUMNS[1..].iter().copied().zip([start, end, end - start, gc_count, at_count])
}

/// What follows the name in a locus: 1-based and inclusive, for a browser's search box.
pub(super) fn push_locus_range(line: &mut Vec<u8>, region: Region) {
    line.push(b':');
    push_integer(line, region.start + 1);
    line.push(b'-');
    push_integer(line, region.end);
}

pub(super) struct Table {
    writer: csv::Writer<Channel>,
    name: Vec<u8>,
    field: Vec<u8>,
}

impl Table {
    pub fn new(channel: Channel, delimiter: u8) -> io::Result<Self> {
        let mut writer = csv::WriterBuilder::new().delimiter(delimiter).from_writer(channel);
        writer.write_record(COLUMNS).map_err(io_error)?;
        Ok(Self { writer, name: Vec::new(), field: Vec::new() })
    }

    fn write_row(&mut self, region: Region) -> csv::Result<()> {
        self.writer.write_field(&self.name)?;
        for (_, value) in integers(region) {
            self.writer.write_field(itoa::Buffer::new().format(value))?;
        }
        self.field.clear();
        push_fraction(&mut self.field, region);
        self.writer.write_field(&self.field)?;
        self.field.clone_from(&self.name);
        push_locus_range(&mut self.field, region);
        self.writer.write_record([&self.field])
    }
}

/// Keeps the kind of the error, by which a closed pipe is known.
fn io_error(error: csv::Error) -> io::Error {
    match error.kind() {
        csv::ErrorKind::Io(cause) => io::Error::new(cause.kind(), cause.to_string()),
        _ => error.into(),
    }
}

impl Rows for Table {
    fn begin(&mut self, record: &Record) -> io::Result<Option<String>> {
        self.name.clear();
        // A spreadsheet would run such a name as a formula.
        if record.name().starts_with(['=', '+', '-', '@']) {
            self.name.push(b'\'');
        }
        self.name.extend_from_slice(record.name().as_bytes());
        Ok(None)
    }

    fn write(&mut self, _: &Record, region: Region) -> io::Result<()> {
        self.write_row(region).map_err(io_error)
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let channel = self.writer.into_inner().map_err(csv::IntoInnerError::into_error)?;
        Ok(vec![channel.finish()?])
    }
}
