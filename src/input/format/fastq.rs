//! Reads FASTQ.
//!
//! Runs of ordinary four-line records take a fast path, on several threads if the file is plain.
//! Any other record, and every error, is left to the line-by-line reader, which defines what is
//! accepted.

mod by_line;
mod four_line;
mod slices;

use crate::input::{InputError, decode::random_access::RandomAccessFile, format::Reading};
use crate::sequence::Packer;
use by_line::{LineByLineReader, skip_to_record};
use slices::SliceReader;

pub(crate) struct FastqReader {
    packer: Packer,
    line_reader: LineByLineReader,
    /// Present if the file can be read on several threads.
    slices: Option<SliceReader>,
    /// The fast path has already been tried on the text before this offset.
    tried_until: u64,
}

impl FastqReader {
    pub fn new(packer: Packer, file: Option<RandomAccessFile>) -> Self {
        let slices = file.map(|file| SliceReader::new(file, packer));
        Self { packer, line_reader: LineByLineReader::new(packer), slices, tried_until: 0 }
    }

    /// Reads any number of records, and returns whether more may follow.
    pub fn read(&mut self, Reading { text, names, batch }: Reading) -> Result<bool, InputError> {
        let before = batch.len();
        if let Some(slices) = self.slices.as_mut().filter(|slices| slices.is_running()) {
            slices.read(text, batch)?;
        } else if skip_to_record(text, names)?.is_some() && text.offset() >= self.tried_until {
            self.tried_until = text.buffer_end_offset();
            text.advance(four_line::read(text.buffered(), self.packer, batch));
            if let Some(slices) = self.slices.as_mut().filter(|_| batch.len() > before) {
                slices.start(text);
            }
        } else {
            return self.line_reader.read(Reading { text, names, batch });
        }
        names.count_added(batch, batch.len() - before);
        Ok(true)
    }
}
