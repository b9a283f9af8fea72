//! Writes BED or bedGraph, with a track line and an index if they are asked for.

use std::io::{self, Write};

use crate::{Record, Region};

use super::{Channel, bed, bedgraph, index::Index};
use crate::output::{
    Destination, Format, Plan, Rows,
    decimal::{push_fraction, push_integer},
};

pub(super) struct Track {
    channel: Channel,
    is_graph: bool,
    windows: Option<(u64, u64)>,
    index: Option<Index>,
    line: Vec<u8>,
    warned_of_name: bool,
    warned_of_bins: bool,
}

impl Track {
    pub fn new(mut channel: Channel, plan: &Plan, windows: Option<(u64, u64)>) -> io::Result<Self> {
        let is_graph = plan.encoding.format == Format::BedGraph;
        if let Some(name) = &plan.track {
            let settings = if is_graph { "type=bedGraph " } else { "" };
            writeln!(channel, "track {settings}name=\"{name}\"")?;
        }
        let index =
            plan.index.then(|| Index::open(&plan.rows, plan.track.is_some())).transpose()?;
        let (line, warned_of_name, warned_of_bins) = (Vec::new(), false, false);
        Ok(Self { channel, is_graph, windows, index, line, warned_of_name, warned_of_bins })
    }
}

impl Rows for Track {
    fn begin(&mut self, record: &Record) -> io::Result<Option<String>> {
        let name = record.name();
        if let Some(index) = &mut self.index {
            index.begin(record)?;
        }
        let looks_like_header =
            ["#", "track", "browser"].iter().any(|start| name.starts_with(start));
        if looks_like_header && !std::mem::replace(&mut self.warned_of_name, true) {
            return Ok(Some(format!(
                "other tools may take the lines of record '{name}' for headers and skip them"
            )));
        }
        Ok(bedgraph::too_short(
            record,
            self.windows.filter(|_| self.is_graph),
            &mut self.warned_of_bins,
        ))
    }

    fn write(&mut self, record: &Record, region: Region) -> io::Result<()> {
        let windows = self.windows.filter(|_| self.is_graph);
        let Some(interval) = bedgraph::bin(record, region, windows) else { return Ok(()) };
        let line = &mut self.line;
        line.clear();
        line.extend_from_slice(record.name().as_bytes());
        for coordinate in [interval.start, interval.end] {
            line.push(b'\t');
            push_integer(line, coordinate);
        }
        line.push(b'\t');
        match self.is_graph {
            true => push_fraction(line, region),
            false => bed::push_attributes(line, region),
        }
        line.push(b'\n');

        let Some(index) = &mut self.index else { return self.channel.write_all(line) };
        let before = self.channel.virtual_position();
        self.channel.write_all(line)?;
        index.add(interval, before..self.channel.virtual_position())
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let data = self.channel.finish()?;
        // The index comes second, so that it is never older than its data.
        let index = self.index.map(Index::finish).transpose()?;
        Ok([data].into_iter().chain(index).collect())
    }
}
