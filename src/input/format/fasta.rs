//! Reads FASTA as a stream: the packer takes all it can, and the byte it stops at is judged here.

mod ahead;

use crate::input::{
    decode::text::Text,
    fault::Fault,
    names::{Names, Notes},
};
use crate::sequence::{Batch, Packed, Packer};
pub(crate) use ahead::Ahead;

pub(crate) struct Fasta {
    packer: Packer,
    ahead: Option<Ahead>,
    header: Vec<u8>,
}

impl Fasta {
    pub fn new(packer: Packer, ahead: Option<Ahead>) -> Self {
        Self { packer, ahead, header: Vec::new() }
    }

    /// Reads the record whose `>` is next, and says whether another follows.
    pub fn read(
        &mut self,
        text: &mut Text,
        names: &mut Names,
        batch: &mut Batch,
    ) -> Result<bool, Fault> {
        let line = text.line();
        text.read_line(&mut self.header)?;
        names.begin(&self.header[1..], line);
        names.check_unique(line);
        let more = self.read_sequence(text, &mut names.notes, &mut batch.open);
        let more = more.map_err(|fault| fault.in_record(&names.current, text.line()))?;
        batch.close(&names.current);
        Ok(more)
    }

    fn read_sequence(
        &mut self,
        text: &mut Text,
        notes: &mut Notes,
        out: &mut Packed,
    ) -> Result<bool, Fault> {
        let mut first_number = None;
        let more = loop {
            self.pack_until_stopped(text, out)?;
            let line = text.line();
            match text.next_byte()? {
                None => break false,
                Some(b'>') if text.at_line_start() => break true,
                Some(b';' | b'#') if text.at_line_start() => text.read_line(&mut self.header)?,
                Some(digit @ b'0'..=b'9') if text.after_white_space() => {
                    while text.next_byte()?.is_some_and(|byte| byte.is_ascii_digit()) {
                        text.skip_byte();
                    }
                    if text.next_byte()?.is_some_and(|byte| !byte.is_ascii_whitespace()) {
                        return Err(Fault::not_a_base(line, digit));
                    }
                    first_number.get_or_insert(line);
                    notes.numbers.add(|| format!("line {line}"));
                }
                Some(byte) => {
                    let was_mark = text.skip_byte_order_mark()?;
                    if !was_mark {
                        return Err(Fault::not_a_base(line, byte));
                    }
                }
            }
        };
        match first_number {
            Some(line) if out.bases() == 0 => Err(Fault::on_line(
                line,
                "the record has numbers and no bases; is this a file of qualities or of bits?",
            )),
            _ => Ok(more),
        }
    }

    /// Packs up to the end of the text or a byte that is not sequence.
    fn pack_until_stopped(&mut self, text: &mut Text, out: &mut Packed) -> Result<(), Fault> {
        let start = text.offset();
        loop {
            let bytes = text.peek(1)?;
            let (available, taken) = (bytes.len(), self.packer.pack(bytes, out));
            text.advance(taken);
            out.anticipate();
            if taken.bytes == available
                && available > 0
                && let Some(ahead) = &mut self.ahead
            {
                ahead.pack(text, text.offset() - start, self.packer, out)?;
            }
            Fault::check_record_length(out.bases())?;
            if taken.bytes < available || available == 0 {
                return Ok(());
            }
        }
    }
}
