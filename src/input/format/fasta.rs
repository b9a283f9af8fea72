//! Reads FASTA as a stream. The packer takes bases and white space for as long as it can, and this
//! file decides what the byte that stopped it means: a header, a comment, a number or an error.

mod short_records;
mod slices;

use super::invalid_base;
use crate::input::{
    InputError, TextReader, decode::random_access::RandomAccessFile, format::Reading,
    warnings::WarningCounts,
};
use crate::sequence::{Batch, PackedBases, Packer};

pub(crate) struct FastaReader {
    packer: Packer,
    /// Present if a long record can be packed on several threads.
    file: Option<RandomAccessFile>,
    name: Vec<u8>,
    /// The fast path for short records has already been tried on the text before this offset.
    tried_until: u64,
}

impl FastaReader {
    pub fn new(packer: Packer, file: Option<RandomAccessFile>) -> Self {
        Self { packer, file, name: Vec::new(), tried_until: 0 }
    }

    /// Reads any number of records from the `>` that is next, and returns whether another follows.
    pub fn read(&mut self, Reading { text, names, batch }: Reading) -> Result<bool, InputError> {
        if text.offset() >= self.tried_until {
            let line = text.line();
            self.tried_until = text.buffer_end_offset();
            text.advance(short_records::read(text.buffered(), line, self.packer, names, batch));
            return Ok(true);
        }
        let more = self.read_open_record(Reading { text, names, batch })?;
        batch.close(&names.current);
        Ok(more)
    }

    /// Reads one record from the `>` that is next, and leaves it open in `batch`. Returns whether
    /// another follows.
    pub(super) fn read_open_record(
        &mut self,
        Reading { text, names, batch }: Reading,
    ) -> Result<bool, InputError> {
        let line = text.line();
        text.read_name(&mut self.name)?;
        names.begin_and_check_duplicate(&self.name, line);
        let more = self.read_sequence(text, &mut names.warnings, batch);
        more.map_err(|error| error.in_record(&names.current, text.line()))
    }

    /// Adds the bases below a header to the open record, which is the one that `batch` is still
    /// building. Returns whether another header follows.
    pub(super) fn read_sequence(
        &self,
        text: &mut TextReader,
        warnings: &mut WarningCounts,
        batch: &mut Batch,
    ) -> Result<bool, InputError> {
        let mut first_numbered_line = None;
        let more = loop {
            self.pack_until_stopped(text, &mut batch.packed)?;
            let line = text.line();
            match text.next_byte()? {
                None => break false,
                Some(b'>') if text.at_line_start() => break true,
                Some(b';' | b'#') if text.at_line_start() => text.skip_line()?,
                Some(digit @ b'0'..=b'9') if text.after_white_space() => {
                    let after = text.skip_while(|byte| byte.is_ascii_digit())?;
                    if after.is_some_and(|byte| !byte.is_ascii_whitespace()) {
                        return Err(invalid_base::in_fasta_or_fastq(text, digit, batch));
                    }
                    first_numbered_line.get_or_insert(line);
                    warnings.position_numbers.add_occurrence(|| format!("line {line}"));
                }
                Some(byte) => {
                    if !text.skip_byte_order_mark()? {
                        return Err(invalid_base::in_fasta_or_fastq(text, byte, batch));
                    }
                }
            }
        };
        match first_numbered_line {
            Some(line) if batch.packed.open_record_len() == 0 => Err(InputError::on_line(
                line,
                "the record has numbers and no bases; is this a file of qualities or of bits, or \
                 SOLiD colour space?",
            )),
            _ => Ok(more),
        }
    }

    /// Packs up to the end of the text, or to a byte that is neither a base nor white space.
    fn pack_until_stopped(
        &self,
        text: &mut TextReader,
        out: &mut PackedBases,
    ) -> Result<(), InputError> {
        let start = text.offset();
        loop {
            let bytes = text.peek(1)?;
            let taken = self.packer.pack(bytes, out);
            let is_stopped = taken.bytes < bytes.len() || bytes.is_empty();
            text.advance(taken);
            out.reserve_if_long();
            if let Some(file) = &self.file
                && !is_stopped
                && text.offset() - start >= slices::SLICE_SIZE
            {
                slices::pack(file, text, self.packer, out)?;
            }
            InputError::check_record_length(out.open_record_len())?;
            if is_stopped {
                return Ok(());
            }
        }
    }
}
