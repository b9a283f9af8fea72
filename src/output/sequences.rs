//! Writes the sequence of each row as FASTA.
//!
//! A row may be a whole chromosome, so its text is never held at once. It is written in pieces, in
//! the step that runs in input order.

mod letter_queue;

use std::{io, ops::Range, sync::Arc};

use super::{
    Destination, OutputPlan, OutputTarget,
    format::is_compressed,
    list_order::follows_list,
    own_files::WRITER,
    temp_file::TempFile,
    text_stream::TextStream,
    track_rows::{push_bed_name, push_locus_range},
};
use crate::{
    scan::{BedFields, Description, RecordSection, RowChunk},
    sequence::{Batch, Region},
};
use letter_queue::LetterQueue;

const LETTERS_PER_LINE: usize = 60;
/// The text is passed on in pieces of about this many bytes.
const PIECE_SIZE: usize = 1 << 16;

pub(super) struct SequenceWriter {
    bed_fields: BedFields,
    letters: LetterQueue,
    text: FastaText,
}

struct FastaText {
    stream: TextStream,
    /// What has not been passed on yet, and how many letters its last line has.
    piece: Vec<u8>,
    column: usize,
    held: Option<HeldRecords>,
}

/// The FASTA records of measured intervals, which wait here to be written in the order of the list.
struct HeldRecords {
    file: TempFile,
    /// Where the record of each interval lies in `file`.
    by_interval: Vec<Range<u64>>,
}

impl SequenceWriter {
    pub fn open(target: &OutputTarget, plan: &OutputPlan, rows: &Description) -> io::Result<Self> {
        let mut destination = Destination::open(target)?;
        destination.remove_indexes_on_commit(["fai", "gzi"]);
        let stream = TextStream::new(destination, is_compressed(target));
        let held = match rows.layout.intervals.as_ref().filter(|_| follows_list(plan)) {
            Some(intervals) => Some(HeldRecords {
                file: TempFile::new()?,
                by_interval: vec![0..0; intervals.len()],
            }),
            None => None,
        };
        let text = FastaText { stream, piece: Vec::new(), column: 0, held };
        Ok(Self { bed_fields: rows.bed_fields, letters: LetterQueue::default(), text })
    }

    pub fn add_batch(&mut self, batch: &Arc<Batch>) {
        self.letters.add_batch(batch);
    }

    pub fn release_batch(&mut self) -> io::Result<()> {
        self.letters.release_batch()
    }

    /// Chunks must come in input order.
    pub fn add_chunk(&mut self, chunk: &RowChunk) -> io::Result<()> {
        for (section, rows) in chunk.iter() {
            rows.iter().try_for_each(|row| self.add_row(section, row))?;
            if section.is_last {
                self.letters.pass_record(section.scanned_bases());
            }
        }
        Ok(())
    }

    fn add_row(&mut self, section: &RecordSection, row: &Region) -> io::Result<()> {
        let is_whole_record = row.start == 0 && row.end == section.length;
        // An empty interval has no locus to be named by.
        if row.is_empty() && !is_whole_record {
            return Ok(());
        }
        let text = &mut self.text;
        let start = text.held_len();
        text.piece.push(b'>');
        text.piece.extend_from_slice(section.name.as_bytes());
        if !is_whole_record {
            push_locus_range(&mut text.piece, row);
        }
        text.piece.push(b' ');
        text.piece.extend_from_slice(WRITER.as_bytes());
        if row.counted_bases() > 0 {
            text.piece.push(b' ');
            push_bed_name(&mut text.piece, self.bed_fields, row);
        }
        text.piece.push(b'\n');
        for offsets in section.letter_offsets(row) {
            self.letters.read(offsets, |letters| text.push_letters(letters))?;
        }
        text.end_record()?;
        let end = text.held_len();
        if let Some((held, index)) = text.held.as_mut().zip(row.interval()) {
            held.by_interval[index] = start..end;
        }
        Ok(())
    }

    /// Writes all that is left.
    pub fn finish(self) -> io::Result<Destination> {
        let mut text = self.text;
        text.pass_on()?;
        if let Some(HeldRecords { mut file, by_interval }) = text.held {
            for range in by_interval {
                file.read_range(range, |piece| write(&text.stream, piece))?;
            }
        }
        Ok(text.stream.finish()?.0)
    }
}

impl FastaText {
    /// The length of all the text so far, if it is held.
    fn held_len(&self) -> u64 {
        self.held.as_ref().map_or(0, |held| held.file.len() + self.piece.len() as u64)
    }

    fn push_letters(&mut self, mut letters: &[u8]) -> io::Result<()> {
        while let Some(rest_of_line) = letters.split_off(..LETTERS_PER_LINE - self.column) {
            self.piece.extend_from_slice(rest_of_line);
            self.piece.push(b'\n');
            self.column = 0;
            self.pass_on_if_full()?;
        }
        self.piece.extend_from_slice(letters);
        self.column += letters.len();
        Ok(())
    }

    fn end_record(&mut self) -> io::Result<()> {
        if std::mem::take(&mut self.column) > 0 {
            self.piece.push(b'\n');
        }
        self.pass_on_if_full()
    }

    #[inline]
    fn pass_on_if_full(&mut self) -> io::Result<()> {
        if self.piece.len() >= PIECE_SIZE { self.pass_on() } else { Ok(()) }
    }

    fn pass_on(&mut self) -> io::Result<()> {
        let passed = match &mut self.held {
            Some(held) => held.file.append(&self.piece),
            None => write(&self.stream, &self.piece),
        };
        self.piece.clear();
        passed
    }
}

/// Compresses as it goes, so that the blocks of a long row do not pile up.
fn write(stream: &TextStream, text: &[u8]) -> io::Result<()> {
    stream.write(text).and_then(|()| stream.compress_pending())
}
