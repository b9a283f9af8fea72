//! Opens the writer for a text format, which may be compressed as BGZF.

mod columns;
mod fields;
mod file_table;
mod gff3;
mod index;
mod table;
mod track;
mod wig;

use std::{io, sync::Mutex};

use super::{
    Destination, Format, OutputPlan, OutputTarget, RowWriter, RunInfo, RunTotals,
    text_stream::TextStream,
};
use crate::{
    input::Observer,
    scan::{RowChunk, WindowGrid},
};
use table::TableWriter;

pub(super) fn open<'r>(
    target: &OutputTarget,
    plan: &OutputPlan,
    run: &'r RunInfo,
    totals: &'r Mutex<RunTotals>,
    observer: &Observer,
) -> io::Result<Box<dyn RowWriter + 'r>> {
    let stream = TextStream::new(Destination::open(target)?, plan.encoding.compressed);
    let format = plan.encoding.format;
    let description = &run.description;
    if description.layout.per_file.is_some() {
        return Ok(Box::new(file_table::FileTableWriter::new(stream, format, totals)?));
    }
    if let Some(name) = &plan.track {
        let kind = match format {
            Format::BedGraph => "type=bedGraph ",
            Format::Wig => "type=wiggle_0 ",
            _ => "",
        };
        let has_colours = format == Format::Bed && !description.classes.is_empty();
        let colours = if has_colours { " itemRgb=\"On\"" } else { "" };
        let line = format!("track {kind}name=\"{name}\"{colours}\n");
        stream.write(line.as_bytes())?;
    }
    Ok(match (format, description.layout.grid) {
        _ if format.is_table() => Box::new(TableWriter::new(stream, plan, run)?),
        (Format::Gff3, _) => Box::new(gff3::Gff3Writer::new(stream, plan, run)?),
        (Format::Wig, Some(WindowGrid { size, .. })) => {
            Box::new(wig::WigWriter::new(stream, size, description.metric_column))
        }
        _ => Box::new(track::TrackWriter::new(stream, target, plan, description, observer)?),
    })
}

/// An empty buffer with room for the text of `chunk`, at `bytes` for each row.
fn buffer_for_chunk(chunk: &RowChunk, bytes: usize) -> Vec<u8> {
    Vec::with_capacity(chunk.regions.len() * bytes)
}
