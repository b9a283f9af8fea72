//! Writes rows as CSV, TSV or JSON Lines, which all have the same columns.

use std::io;

use super::{
    TextStream, buffer_for_chunk,
    fields::{EscapedText, TableFormat},
};
use crate::{
    input::Intervals,
    output::{
        Destination, OutputPlan, RowWriter, RunInfo,
        decimal::{push_integer, push_number},
    },
    scan::{Column, OrderedStep, RowChunk},
    sequence::Region,
};

const STANDARD_COLUMNS: [&str; 8] =
    ["chrom", "start", "end", "length", "gc_count", "at_count", "gc_fraction", "locus"];

pub(super) struct TableWriter {
    stream: TextStream,
    format: TableFormat,
    has_class_column: bool,
    value_columns: &'static [Column],
    has_name_column: bool,
    /// Where the names come from, if rows have any.
    intervals: Option<Intervals>,
    /// The path of each input, if there is a `file` column.
    files: Option<Vec<EscapedText>>,
}

impl TableWriter {
    pub fn new(stream: TextStream, plan: &OutputPlan, run: &RunInfo) -> io::Result<Self> {
        let description = &run.description;
        let has_class_column = !description.classes.is_empty();
        let has_name_column = description.layout.has_name_column;
        let mut columns = Vec::from(STANDARD_COLUMNS);
        columns.extend(has_class_column.then_some("class"));
        columns.extend(description.columns.iter().map(|column| column.key));
        columns.extend(has_name_column.then_some("name"));
        columns.extend(plan.file_column.then_some("file"));
        let format = TableFormat::new(plan.encoding.format, &columns);
        let escape = |path: &String| format.escape_path(path);
        let files = plan.file_column.then(|| run.inputs.iter().map(escape).collect());
        stream.write(format.header.as_bytes())?;
        Ok(Self {
            stream,
            format,
            has_class_column,
            value_columns: description.columns,
            has_name_column,
            intervals: description.layout.intervals.clone(),
            files,
        })
    }

    #[inline]
    fn push_row(&self, text: &mut Vec<u8>, chrom: &EscapedText, input: usize, row: &Region) {
        let mut fields = self.format.begin_row(text);
        fields.add_escaped(chrom);
        fields.add_integer(row.start);
        fields.add_integer(row.end);
        fields.add_integer(row.len());
        fields.add_integer(row.gc_count);
        fields.add_integer(row.at_count);
        fields.gc_fraction(row);
        // The locus counts from 1 and includes its end, for a browser's search box. That notation
        // cannot express a row with no bases, so its locus is empty.
        if row.start < row.end {
            fields.add_escaped_with(chrom, |locus| {
                locus.push(b':');
                push_integer(locus, row.start + 1);
                locus.push(b'-');
                push_integer(locus, row.end);
            });
        } else {
            fields.add_text("");
        }
        if self.has_class_column {
            fields.add_text(row.domain_class().map_or("", |class| class.name()));
        }
        for column in self.value_columns {
            match (column.value)(row) {
                value if value.is_defined() => push_number(fields.begin_field(), value),
                _ => fields.add_missing(),
            }
        }
        if self.has_name_column {
            let named = self.intervals.as_ref().zip(row.interval());
            fields.add_text(named.map_or("", |(intervals, index)| intervals.name(index)));
        }
        if let Some(files) = &self.files {
            fields.add_escaped(&files[input]);
        }
        fields.finish();
    }
}

impl RowWriter for TableWriter {
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        let mut text = buffer_for_chunk(chunk, 80);
        let mut chrom = EscapedText::default();
        for (section, rows) in chunk.iter().filter(|(_, rows)| !rows.is_empty()) {
            self.format.escape(section.name, &mut chrom);
            rows.iter().for_each(|row| self.push_row(&mut text, &chrom, section.input, row));
        }
        OrderedStep::new(text.capacity(), move || self.stream.write(&text))
    }

    fn compress_pending(&self) -> io::Result<()> {
        self.stream.compress_pending()
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        Ok(vec![self.stream.finish()?.0])
    }
}
