//! Reads one FASTQ record of any layout. Quality lines may begin with `@` or `+`, so the quality
//! ends by count: when it is as long as the sequence.

use super::{Fastq, repeats, skip_to_record};
use crate::{
    input::{
        MAX_READ,
        decode::text::{Text, is_blank, is_line_end},
        fault::{Fault, describe, excerpt},
        names::Names,
    },
    sequence::{Batch, Packed, base::is_base},
};

impl Fastq {
    /// Reads the next record, if there is one.
    pub(super) fn read_by_line(
        &mut self,
        text: &mut Text,
        names: &mut Names,
        batch: &mut Batch,
    ) -> Result<bool, Fault> {
        let Some(first) = skip_to_record(text, names)? else { return Ok(false) };
        let line = text.line();
        if first != b'@' {
            let (found, name) = (describe(first), excerpt(&names.current));
            return Err(Fault::on_line(
                line,
                format!(
                    "a FASTQ record starts with '@', not {found}; \
                 the quality of '{name}' before it may have the wrong length"
                ),
            ));
        }
        text.read_line(&mut self.header)?;
        names.begin(&self.header[1..], line);
        self.read_body(text, &mut batch.open)
            .map_err(|fault| fault.in_record(&names.current, text.line()))?;
        batch.close(&names.current);
        Ok(true)
    }

    fn read_body(&mut self, text: &mut Text, out: &mut Packed) -> Result<(), Fault> {
        loop {
            match next_line(text)? {
                None => {
                    return Err(Fault::new("the file is cut short before this record's '+' line"));
                }
                Some(b'+') => break,
                Some(_) => self.read_sequence_line(text, out)?,
            }
        }
        text.read_line(&mut self.separator)?;
        if !repeats(&self.separator[1..], &self.header[1..]) {
            return Err(Fault::new("the '+' line names another record"));
        }
        read_quality(text, out.bases())
    }

    fn read_sequence_line(&self, text: &mut Text, out: &mut Packed) -> Result<(), Fault> {
        let line = text.line();
        for_word(text, |piece| {
            let before = out.bases();
            self.packer.pack(piece, out);
            if out.bases() - before < piece.len() as u64 {
                let stray = piece.iter().copied().find(|&byte| !is_base(byte));
                return Err(Fault::not_a_base(line, stray.unwrap_or_default()));
            }
            match out.bases() {
                ..=MAX_READ => Ok(()),
                _ => Err(Fault::new("the read is over the limit of 256 Mb for FASTQ; use FASTA")),
            }
        })
    }
}

fn read_quality(text: &mut Text, bases: u64) -> Result<(), Fault> {
    let (mut count, mut last_line) = (0, text.line());
    while count < bases {
        let Some(first) = next_line(text)? else {
            return Err(Fault::on_line(
                last_line,
                format!(
                    "the file is cut short, or the quality has the wrong length: \
                 {count} characters for {bases} bases"
                ),
            ));
        };
        // A line that does not fit may be the next header, after a quality that was too short.
        let too_short = (first == b'@' && count > 0).then_some((last_line, count));
        last_line = text.line();
        for_word(text, |piece| {
            count += piece.len() as u64;
            match piece.iter().find(|byte| !byte.is_ascii_graphic()) {
                _ if count > bases => Err(Fault::new(format!(
                    "the quality has the wrong length: it is longer than the {bases} bases"
                ))),
                Some(&byte) => Err(Fault::new(format!("{} is not a quality", describe(byte)))),
                None => Ok(()),
            }
        })
        .map_err(|fault| match too_short {
            Some((line, count)) if !fault.is_io => Fault::on_line(
                line,
                format!("the quality has the wrong length: {count} characters for {bases} bases"),
            ),
            _ => fault,
        })?;
    }
    Ok(())
}

/// Moves past white space, and returns the byte after it.
fn next_line(text: &mut Text) -> Result<Option<u8>, Fault> {
    while text.next_byte()?.is_some_and(|byte| is_blank(byte) || is_line_end(byte)) {
        text.skip_byte();
    }
    Ok(text.next_byte()?)
}

/// Gives `take` the rest of the line in pieces. Blanks are allowed only at its end.
fn for_word(
    text: &mut Text,
    mut take: impl FnMut(&[u8]) -> Result<(), Fault>,
) -> Result<(), Fault> {
    let mut ended = false;
    text.for_line(|piece| {
        let len =
            if ended { 0 } else { memchr::memchr2(b' ', b'\t', piece).unwrap_or(piece.len()) };
        ended |= len < piece.len();
        take(&piece[..len])?;
        match piece[len..].iter().all(|&byte| is_blank(byte)) {
            true => Ok(()),
            false => Err(Fault::new("a space or tab inside a FASTQ sequence or quality")),
        }
    })
}
