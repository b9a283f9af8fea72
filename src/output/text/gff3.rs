//! Writes rows as GFF3. The attributes are an ID, the row's BED name, a domain's colour, and the
//! columns that a table has after the coordinates.

use std::{
    io::{self, Write},
    sync::atomic::{AtomicU64, Ordering::Relaxed},
};

use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};

use super::{TextStream, buffer_for_chunk, columns::RowColumns, fields::EscapedText};
use crate::{
    output::{
        Destination, OutputPlan, RowWriter, RunInfo,
        drawing::colour,
        own_files::{GFF3_HEADER, WRITER},
        track_rows::push_bed_name,
    },
    scan::{Description, OrderedStep, RecordSection, RowChunk},
    sequence::{Region, split_at_origin},
};

/// The characters that GFF3 requires to be escaped in the name of a record.
const ESCAPED_IN_RECORD: &AsciiSet = &{
    let mut set = NON_ALPHANUMERIC.union(AsciiSet::EMPTY);
    let mut allowed: &[u8] = b".:^*$@!+_?-|";
    while let [first, rest @ ..] = allowed {
        set = set.remove(*first);
        allowed = rest;
    }
    set
};

pub(super) struct Gff3Writer<'r> {
    stream: TextStream,
    description: &'r Description,
    columns: RowColumns<'r>,
    /// An ID is this word and the number of the row, since two rows may have the same locus.
    id_prefix: String,
    rows_written: AtomicU64,
}

impl<'r> Gff3Writer<'r> {
    pub fn new(stream: TextStream, plan: &OutputPlan, run: &'r RunInfo) -> io::Result<Self> {
        stream.write(format!("{GFF3_HEADER}\n").as_bytes())?;
        Ok(Self {
            stream,
            description: &run.description,
            columns: RowColumns::new(&[], plan, run),
            id_prefix: run.description.row_noun.replace(' ', "_"),
            rows_written: AtomicU64::new(0),
        })
    }

    /// Chunks must come in input order.
    fn write_chunk(&self, chunk: &RowChunk) -> io::Result<()> {
        let mut text = buffer_for_chunk(chunk, 200);
        let mut chrom = EscapedText::default();
        for (section, rows) in chunk.iter().filter(|(_, rows)| !rows.is_empty()) {
            self.columns.format.escape(section.name, &mut chrom);
            let record = utf8_percent_encode(section.name, ESCAPED_IN_RECORD).to_string();
            let kind = self.description.feature_type;
            // GFF3 cannot express a row with no bases.
            for row in rows.iter().filter(|row| !row.is_empty()) {
                let attributes = self.attributes(section, &chrom, row)?;
                let number = self.rows_written.fetch_add(1, Relaxed) + 1;
                // A row across the origin is two features. IGV would draw an end past the record's
                // length off the record, and two lines with one ID across the whole of it.
                let [before, after] = split_at_origin(row.start..row.end, section.length);
                let sides = [(before, if after.is_empty() { "" } else { ".1" }), (after, ".2")];
                for (side, suffix) in sides.into_iter().filter(|(side, _)| !side.is_empty()) {
                    write!(text, "{record}\t{WRITER}\t{kind}\t{}\t{}", side.start + 1, side.end)?;
                    write!(text, "\t.\t.\t.\tID={}_{number}{suffix}", self.id_prefix)?;
                    text.extend_from_slice(&attributes);
                }
            }
        }
        self.stream.write(&text)
    }

    /// The attributes after the ID, and the line end.
    fn attributes(
        &self,
        section: &RecordSection,
        chrom: &EscapedText,
        row: &Region,
    ) -> io::Result<Vec<u8>> {
        let mut text = Vec::new();
        if row.counted_bases() > 0 {
            let mut name = Vec::new();
            push_bed_name(&mut name, self.description.bed_fields, row);
            text.extend_from_slice(b";Name=");
            self.columns.format.push_unclosed(&mut text, &String::from_utf8_lossy(&name));
        }
        if let Some(class) = row.domain_class() {
            write!(text, ";color={}", colour::in_hex(colour::of_class(class)))?;
        }
        self.columns.push(self.columns.format.begin_row(&mut text), section, chrom, row);
        Ok(text)
    }
}

impl RowWriter for Gff3Writer<'_> {
    fn prepare<'a>(&'a self, chunk: &RowChunk<'a>) -> OrderedStep<'a> {
        let chunk = chunk.clone();
        OrderedStep::new(chunk.weight(), move || self.write_chunk(&chunk))
    }

    fn compress_pending(&self) -> io::Result<()> {
        self.stream.compress_pending()
    }

    fn finish(self: Box<Self>) -> io::Result<Vec<Destination>> {
        Ok(vec![self.stream.finish()?.0])
    }
}
