//! Reads one FASTQ record of any layout. Quality lines may begin with `@` or `+`, so the quality
//! ends by count: when it is as long as the sequence.

use super::{Fastq, skip_to_record};
use crate::{
    input::{
        MAX_READ,
        decode::text::{Text, is_blank, is_line_end, leading},
        fault::{Fault, describe, excerpt},
        format::fasta::stray_byte,
        names::Names,
    },
    sequence::{Batch, Taken, base::is_base},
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
        text.read_name(&mut self.name)?;
        names.begin(&self.name, line);
        self.read_body(text, batch)
            .map_err(|fault| fault.in_record(&names.current, text.line()))?;
        batch.close(&names.current);
        Ok(true)
    }

    fn read_body(&mut self, text: &mut Text, batch: &mut Batch) -> Result<(), Fault> {
        loop {
            match text.skip_white_space()? {
                None => {
                    return Err(Fault::new("the file is cut short before this record's '+' line"));
                }
                Some(b'+') => break,
                Some(_) => self.read_sequence_line(text, batch)?,
            }
        }
        text.read_name(&mut self.repeated_name)?;
        if !self.repeated_name.is_empty() && self.repeated_name != self.name {
            return Err(Fault::new("the '+' line names another record"));
        }
        read_quality(text, batch.open.bases())
    }

    fn read_sequence_line(&self, text: &mut Text, batch: &mut Batch) -> Result<(), Fault> {
        loop {
            let bases = self.packer.pack_bases(text.peek(1)?, &mut batch.open);
            text.advance(Taken { bytes: bases, line_ends: 0 });
            if batch.open.bases() > MAX_READ {
                return Err(Fault::new(
                    "the read is over the limit of 256 Mb for FASTQ; use FASTA",
                ));
            }
            match text.next_byte()? {
                Some(byte) if is_base(byte) => {}
                Some(byte) if is_blank(byte) => return for_word(text, |_| Ok(())),
                Some(byte) if !is_line_end(byte) => return Err(stray_byte(text, byte, batch)),
                _ => return Ok(()),
            }
        }
    }
}

fn read_quality(text: &mut Text, bases: u64) -> Result<(), Fault> {
    let (mut count, mut last_line) = (0, text.line());
    while count < bases {
        let Some(first) = text.skip_white_space()? else {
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
            // The first fault is named, so that the edges of pieces do not change the message.
            let sound = leading(piece, |byte| byte.is_ascii_graphic());
            count += piece.len().min(sound + 1) as u64;
            match piece.get(sound) {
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
        match len + leading(&piece[len..], is_blank) == piece.len() {
            true => Ok(()),
            false => Err(Fault::new("a space or tab inside a FASTQ sequence or quality")),
        }
    })
}
