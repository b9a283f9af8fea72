//! Turns rows into the items of a bigBed or bigWig, and passes them to the [`bbi`] writer.

use std::{io, ops::Range, sync::Mutex};

use super::{
    Destination, Format, OutputPlan, OutputTarget, RowWriter, bbi,
    decimal::{gc_millionths, single_precision},
    lock,
    track_rows::{SequenceStarts, TrackRows, push_bed_fields},
};
use crate::{
    input::Observer,
    scan::{BedFields, Column, Description, OrderedStep, RecordSection, RowChunk},
};

const AUTOSQL: &str = r#"table gcsweep
"Regions found by GC content"
(
string chrom; "Sequence"
uint chromStart; "Start, from 0"
uint chromEnd; "End, exclusive"
string name; "GC as a percentage"
uint score; "GC in thousandths, rounded down"
char[1] strand; "No strand"
)
"#;

const COLOURED_AUTOSQL: &str = r#"table gcsweepClasses
"Stretches classed by GC content"
(
string chrom; "Sequence"
uint chromStart; "Start, from 0"
uint chromEnd; "End, exclusive"
string name; "Class, and GC as a percentage"
uint score; "GC in thousandths, rounded down"
char[1] strand; "No strand"
uint thickStart; "The same as chromStart"
uint thickEnd; "The same as chromEnd"
uint reserved; "The colour of the class, as itemRgb"
)
"#;

pub(super) fn open(
    target: &OutputTarget,
    plan: &OutputPlan,
    description: &Description,
    observer: &Observer,
) -> io::Result<Box<dyn RowWriter>> {
    let destination = Destination::open(target)?;
    let is_graph = plan.encoding.format == Format::BigWig;
    let kind = match description.bed_fields {
        _ if is_graph => bbi::BbiFormat::Wig,
        BedFields::Gc => bbi::BbiFormat::Bed { columns: 6, autosql: AUTOSQL },
        BedFields::Class => bbi::BbiFormat::Bed { columns: 9, autosql: COLOURED_AUTOSQL },
        _ => bbi::BbiFormat::Bed {
            columns: 6,
            autosql: AUTOSQL.replace("GC as a percentage", "Label").leak(),
        },
    };
    Ok(Box::new(BigWriter {
        writer: bbi::Writer::new(kind).map_err(|error| destination.error(error))?,
        destination,
        bed_fields: (!is_graph).then_some(description.bed_fields),
        metric_column: description.metric_column,
        track_rows: TrackRows::new(description, is_graph, observer),
        state: Mutex::default(),
    }))
}

struct BigWriter {
    writer: bbi::Writer,
    destination: Destination,
    /// What follows the coordinates in a row of a bigBed. It is `None` for bigWig.
    bed_fields: Option<BedFields>,
    metric_column: Option<Column>,
    track_rows: TrackRows,
    state: Mutex<WriteProgress>,
}

#[derive(Default)]
struct WriteProgress {
    sequences: SequenceStarts,
    has_begun: bool,
}

impl BigWriter {
    /// Passes the rows of one chunk to the writer, and begins new sequences as needed. Each section
    /// comes with its range of `items`. Must be called in input order.
    fn add_sections(
        &self,
        sections: &[(RecordSection, Range<usize>)],
        items: &bbi::Items,
    ) -> io::Result<()> {
        let mut state = lock(&self.state);
        for (section, rows) in sections {
            // The first record is begun even without rows, so that an empty file lists a sequence.
            let is_first = section.length > 0 && !std::mem::replace(&mut state.has_begun, true);
            if state.sequences.begins_sequence(section, is_first || !rows.is_empty()) {
                self.writer
                    .begin_sequence(section.name, section.length)
                    .map_err(io::Error::other)?;
            }
            if !rows.is_empty() {
                self.writer.add_items(items, rows.clone())?;
            }
        }
        Ok(())
    }
}

impl RowWriter for BigWriter {
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        let mut items = bbi::Items::default();
        let mut sections = Vec::new();
        let mut text = Vec::new();
        for (index, section) in chunk.sections.iter().enumerate() {
            let first = items.len();
            // The casts to 32 bits below would truncate the coordinates of a very long record. That
            // is harmless, because the writer refuses such a record before it stores its items.
            self.track_rows.for_each(chunk, index, |interval, row| {
                let start = interval.start as u32;
                let end = interval.end as u32;
                match (self.bed_fields, self.metric_column) {
                    (Some(bed_fields), _) => {
                        text.clear();
                        push_bed_fields(&mut text, bed_fields, row);
                        items.push_feature(start, end, &text);
                    }
                    (_, Some(metric_column)) => {
                        items.push_value(start, end, single_precision((metric_column.value)(row)))
                    }
                    _ => items.push_value(start, end, gc_millionths(row) as f32 / 1e6),
                }
            });
            sections.push((section.clone(), first..items.len()));
        }
        let warn = self.track_rows.deferred_bin_warning(chunk);
        OrderedStep::new(chunk.weight(), move || {
            warn();
            self.add_sections(&sections, &items).map_err(|error| self.destination.error(error))
        })
    }

    fn compress_pending(&self) -> io::Result<()> {
        self.writer.compress_pending().map_err(|error| self.destination.error(error))
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        let Self { writer, mut destination, .. } = *self;
        writer.finish(&mut destination)?;
        Ok(vec![destination])
    }
}
