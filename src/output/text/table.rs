//! Writes rows as CSV, TSV or JSON Lines, which all have the same columns.

use std::io;

use super::{TextStream, buffer_for_chunk, columns::RowColumns, fields::EscapedText};
use crate::{
    output::{Destination, OutputPlan, RowWriter, RunInfo},
    scan::{OrderedStep, RecordSection, RowChunk},
    sequence::Region,
};

pub(super) struct TableWriter<'r> {
    stream: TextStream,
    columns: RowColumns<'r>,
}

impl<'r> TableWriter<'r> {
    pub fn new(stream: TextStream, plan: &OutputPlan, run: &'r RunInfo) -> io::Result<Self> {
        let columns = RowColumns::new(&["chrom", "start", "end"], plan, run);
        stream.write(columns.format.header.as_bytes())?;
        Ok(Self { stream, columns })
    }

    /// With `text` as an argument, the compiler knows that nothing else points to it. That saves a
    /// tenth of the time.
    #[inline]
    fn push_row(
        &self,
        text: &mut Vec<u8>,
        section: &RecordSection,
        chrom: &EscapedText,
        row: &Region,
    ) {
        let mut fields = self.columns.format.begin_row(text);
        fields.add_escaped(chrom);
        fields.add_integer(row.start);
        fields.add_integer(row.end);
        self.columns.push(fields, section, chrom, row);
    }
}

impl RowWriter for TableWriter<'_> {
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        let mut text = buffer_for_chunk(chunk, 80);
        let mut chrom = EscapedText::default();
        for (section, rows) in chunk.iter().filter(|(_, rows)| !rows.is_empty()) {
            self.columns.format.escape(section.name, &mut chrom);
            rows.iter().for_each(|row| self.push_row(&mut text, section, &chrom, row));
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
