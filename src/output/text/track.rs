//! Writes BED and bedGraph, with an index if one is asked for.

use std::{io, ops::Range, sync::Mutex};

use super::{TextStream, buffer_for_chunk, index::Index};
use crate::{
    input::Observer,
    output::{
        Destination, Format, OutputPlan, OutputTarget, RowWriter, into_value, lock,
        track_rows::{OnceWarning, TrackRows, push_bed_fields, push_coordinates, push_value},
    },
    scan::{BedFields, Column, Description, OrderedStep, RecordSection, RowChunk},
};

pub(super) struct TrackWriter {
    stream: TextStream,
    /// What follows the coordinates in a line of BED. It is `None` for bedGraph.
    bed_fields: Option<BedFields>,
    metric_column: Option<Column>,
    track_rows: TrackRows,
    index: Option<Mutex<Index>>,
    /// Warns of a record whose name starts with `#`, `track` or `browser`. Other tools may take its
    /// lines for headers and skip them.
    header_warning: OnceWarning,
}

/// The positions of the lines of one chunk, for the index.
#[derive(Default)]
struct LinePositions<'a> {
    /// Each section, with the range of `lines` that belongs to it.
    sections: Vec<(RecordSection<'a>, Range<usize>)>,
    /// The interval of each line, and where its text ends.
    lines: Vec<(Range<u64>, usize)>,
}

impl LinePositions<'_> {
    /// Adds the chunk's lines to `index`. `first` is the offset of the chunk's text in the whole
    /// uncompressed file.
    fn add_to(&self, index: &mut Index, first: u64) -> io::Result<()> {
        let mut start = first;
        for (section, lines) in &self.sections {
            index.begin_section(section, !lines.is_empty())?;
            for (interval, end) in &self.lines[lines.clone()] {
                let end = first + *end as u64;
                index.add_line(interval, std::mem::replace(&mut start, end)..end)?;
            }
        }
        Ok(())
    }
}

impl TrackWriter {
    pub fn new(
        stream: TextStream,
        target: &OutputTarget,
        plan: &OutputPlan,
        description: &Description,
        observer: &Observer,
    ) -> io::Result<Self> {
        let is_graph = plan.encoding.format == Format::BedGraph;
        let index = plan.index.then(|| Index::open(target, plan.track.is_some())).transpose()?;
        Ok(Self {
            stream,
            bed_fields: (!is_graph).then_some(description.bed_fields),
            metric_column: description.metric_column,
            track_rows: TrackRows::new(description, is_graph, observer),
            index: index.map(Mutex::new),
            header_warning: OnceWarning::new(observer, |name| {
                format!(
                    "other tools may take the lines of record '{name}' for headers and skip them"
                )
            }),
        })
    }
}

impl RowWriter for TrackWriter {
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        let mut text = buffer_for_chunk(chunk, 48);
        let mut indexed = self.index.as_ref().map(|_| LinePositions::default());
        for (index, section) in chunk.sections.iter().enumerate() {
            self.track_rows.for_each(chunk, index, |interval, row| {
                push_coordinates(&mut text, section.name, &interval);
                text.push(b'\t');
                match self.bed_fields {
                    Some(bed_fields) => push_bed_fields(&mut text, bed_fields, row),
                    None => push_value(&mut text, self.metric_column, row),
                }
                text.push(b'\n');
                if let Some(indexed) = &mut indexed {
                    indexed.lines.push((interval, text.len()));
                }
            });
            if let Some(LinePositions { sections, lines }) = &mut indexed {
                let first = sections.last().map_or(0, |(_, lines)| lines.end);
                sections.push((section.clone(), first..lines.len()));
            }
        }
        let is_like_header = |section: &RecordSection| {
            ["#", "track", "browser"].iter().any(|start| section.name.starts_with(start))
        };
        let warnings = [
            self.header_warning.defer_for_first_match(chunk, is_like_header),
            self.track_rows.deferred_bin_warning(chunk),
        ];
        OrderedStep::new(
            text.capacity() + indexed.as_ref().map_or(0, |_| chunk.weight()),
            move || {
                if let Some((index, lines)) = self.index.as_ref().zip(indexed) {
                    lines.add_to(&mut lock(index), self.stream.offset())?;
                }
                warnings.into_iter().for_each(|warn| warn());
                self.stream.write(&text)
            },
        )
    }

    fn compress_pending(&self) -> io::Result<()> {
        self.stream.compress_pending()
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let (data, offsets) = self.stream.finish()?;
        // The index is written and committed after the data, so that it is never the older file.
        let index = self.index.map(|index| into_value(index).finish(&offsets)).transpose()?;
        Ok([data].into_iter().chain(index).collect())
    }
}
