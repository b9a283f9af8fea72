//! JSON Lines, with the columns of the tables as fields.

use std::io::{self, Write};

use crate::{Record, Region};

use super::{Channel, table};
use crate::output::{
    Destination, Rows,
    decimal::{push_fraction, push_integer},
};

pub(super) struct JsonLines {
    channel: Channel,
    /// The record's name as a JSON string, without its closing quote.
    name: Vec<u8>,
    line: Vec<u8>,
}

impl JsonLines {
    pub fn new(channel: Channel) -> Self {
        Self { channel, name: Vec::new(), line: Vec::new() }
    }
}

impl Rows for JsonLines {
    fn begin(&mut self, record: &Record) -> io::Result<Option<String>> {
        self.name.clear();
        serde_json::to_writer(&mut self.name, record.name())?;
        self.name.pop();
        Ok(None)
    }

    fn write(&mut self, _: &Record, region: Region) -> io::Result<()> {
        let line = &mut self.line;
        line.clear();
        line.extend_from_slice(b"{\"chrom\":");
        line.extend_from_slice(&self.name);
        line.push(b'"');
        for (key, value) in table::integers(region) {
            [",\"", key, "\":"].iter().for_each(|text| line.extend_from_slice(text.as_bytes()));
            push_integer(line, value);
        }
        line.extend_from_slice(b",\"gc_fraction\":");
        push_fraction(line, region);
        line.extend_from_slice(b",\"locus\":");
        line.extend_from_slice(&self.name);
        table::push_locus_range(line, region);
        line.extend_from_slice(b"\"}\n");
        self.channel.write_all(line)
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        Ok(vec![self.channel.finish()?])
    }
}
