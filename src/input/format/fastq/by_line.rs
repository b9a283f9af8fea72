//! Reads one FASTQ record of any layout.
//!
//! A quality line may begin with `@` or `+`, so nothing marks the end of the quality. It ends when
//! it is as long as the sequence.

use crate::input::{
    InputError, MAX_READ_BASES, TextReader,
    decode::text::{count_leading, is_line_end},
    error::describe_byte,
    format::{Reading, invalid_base},
    is_space_or_tab,
    names::{RecordNames, name_from_header},
    shorten,
};
use crate::sequence::{Batch, ConsumedText, Packer, base::is_base};

/// Moves to the next record, and returns its first byte. Comments on the way get a warning, because
/// a surplus line of quality can also begin with `#` or `;`.
pub(super) fn skip_to_record(
    text: &mut TextReader,
    names: &mut RecordNames,
) -> Result<Option<u8>, InputError> {
    let comments = &mut names.warnings.fastq_comments;
    text.skip_blanks_and_comments(|line| comments.add_occurrence(|| format!("line {line}")))
}

pub(super) struct LineByLineReader {
    packer: Packer,
    name: Vec<u8>,
    /// The name that may follow the `+`.
    repeated_name: Vec<u8>,
}

impl LineByLineReader {
    pub fn new(packer: Packer) -> Self {
        Self { packer, name: Vec::new(), repeated_name: Vec::new() }
    }

    /// Reads the next record, and returns whether there was one.
    pub fn read(&mut self, Reading { text, names, batch }: Reading) -> Result<bool, InputError> {
        let Some(first) = skip_to_record(text, names)? else { return Ok(false) };
        let line = text.line();
        if first != b'@' {
            let cause = format!(
                "a FASTQ record starts with '@', not {}; \
                 the quality of '{}' before it may have the wrong length",
                describe_byte(first),
                shorten(&names.current)
            );
            return Err(InputError::on_line(line, cause));
        }
        text.read_name(&mut self.name)?;
        names.begin_record(&self.name, line);
        self.read_body(text, batch)
            .map_err(|error| error.in_record(&names.current, text.line()))?;
        batch.close(&names.current);
        Ok(true)
    }

    fn read_body(&mut self, text: &mut TextReader, batch: &mut Batch) -> Result<(), InputError> {
        loop {
            match text.skip_white_space()? {
                None => {
                    return Err(InputError::new(
                        "the file is cut short before this record's '+' line",
                    ));
                }
                Some(b'+') => break,
                Some(_) => self.read_sequence_line(text, batch)?,
            }
        }
        text.read_name(&mut self.repeated_name)?;
        let repeated_name = name_from_header(&self.repeated_name);
        if !repeated_name.is_empty() && repeated_name != name_from_header(&self.name) {
            return Err(InputError::new("the '+' line names another record"));
        }
        read_quality(text, batch.packed.open_record_len())
    }

    fn read_sequence_line(
        &self,
        text: &mut TextReader,
        batch: &mut Batch,
    ) -> Result<(), InputError> {
        loop {
            let bases = self.packer.pack_bases(text.peek(1)?, &mut batch.packed);
            text.advance(ConsumedText { bytes: bases, line_ends: 0 });
            if batch.packed.open_record_len() > MAX_READ_BASES {
                return Err(InputError::new(
                    "the read is over the limit of 256 Mb for FASTQ; use FASTA",
                ));
            }
            match text.next_byte()? {
                Some(byte) if is_base(byte) => {}
                Some(byte) if is_space_or_tab(byte) => return for_trimmed_line(text, |_| Ok(())),
                Some(byte) if !is_line_end(byte) => {
                    return Err(invalid_base::in_fasta_or_fastq(text, byte, batch));
                }
                _ => return Ok(()),
            }
        }
    }
}

fn read_quality(text: &mut TextReader, bases: u64) -> Result<(), InputError> {
    let mut count = 0;
    let mut last_line = text.line();
    while count < bases {
        let wrong_length = move |problem: &str| {
            InputError::on_line(
                last_line,
                format!("{problem}: {count} characters for {bases} bases"),
            )
        };
        let Some(first) = text.skip_white_space()? else {
            return Err(wrong_length("the file is cut short, or the quality has the wrong length"));
        };
        // If the quality was too short, this line may really be the next record's header. An error
        // in it is then reported as a quality of the wrong length.
        let may_be_header = first == b'@' && count > 0;
        last_line = text.line();
        match for_trimmed_line(text, |piece| count_quality(piece, &mut count, bases)) {
            Err(error) if may_be_header && !error.is_read_failure() => {
                return Err(wrong_length("the quality has the wrong length"));
            }
            result => result?,
        }
    }
    Ok(())
}

/// Adds the length of a piece of a quality line to `count`. If the piece both has an invalid byte
/// and makes the quality too long, the error is for whichever comes first in the text. So the
/// message does not depend on where the line was divided into pieces.
fn count_quality(piece: &[u8], count: &mut u64, bases: u64) -> Result<(), InputError> {
    let valid = count_leading(piece, |byte| byte.is_ascii_graphic());
    *count += piece.len().min(valid + 1) as u64;
    match piece.get(valid) {
        _ if *count > bases => Err(InputError::new(format!(
            "the quality has the wrong length: it is longer than the {bases} bases"
        ))),
        Some(&byte) => Err(InputError::new(format!("{} is not a quality", describe_byte(byte)))),
        None => Ok(()),
    }
}

/// Gives `take` the rest of the line in pieces, without the blanks at its end. A blank anywhere
/// else is an error.
fn for_trimmed_line(
    text: &mut TextReader,
    mut take: impl FnMut(&[u8]) -> Result<(), InputError>,
) -> Result<(), InputError> {
    let mut has_seen_blank = false;
    text.for_each_piece_of_line(|piece| {
        let len = match has_seen_blank {
            true => 0,
            false => memchr::memchr2(b' ', b'\t', piece).unwrap_or(piece.len()),
        };
        has_seen_blank |= len < piece.len();
        take(&piece[..len])?;
        match len + count_leading(&piece[len..], is_space_or_tab) == piece.len() {
            true => Ok(()),
            false => Err(InputError::new("a space or tab inside a FASTQ sequence or quality")),
        }
    })
}
