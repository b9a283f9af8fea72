//! Reads FASTA as a stream: the packer takes all it can, and the byte it stops at is judged here.

mod slices;
mod whole;

use crate::input::{
    decode::{ahead::Ahead, text::Text},
    fault::Fault,
    names::{Names, Notes},
};
use crate::sequence::{Batch, Packed, Packer};

/// This much of a line is looked at to know colour space.
const COLOURS: usize = 16;

pub(crate) struct Fasta {
    packer: Packer,
    ahead: Option<Ahead>,
    name: Vec<u8>,
    /// The text before this offset is not worth trying as whole records again.
    tried_until: u64,
}

impl Fasta {
    pub fn new(packer: Packer, ahead: Option<Ahead>) -> Self {
        Self { packer, ahead, name: Vec::new(), tried_until: 0 }
    }

    /// Reads any number of records from the `>` that is next, and says whether another follows.
    pub fn read(
        &mut self,
        text: &mut Text,
        names: &mut Names,
        batch: &mut Batch,
    ) -> Result<bool, Fault> {
        let line = text.line();
        if text.offset() >= self.tried_until {
            self.tried_until = text.offset() + text.buffered().len() as u64;
            text.advance(whole::read(text.buffered(), line, self.packer, names, batch));
            return Ok(true);
        }
        text.read_name(&mut self.name)?;
        names.begin(&self.name, line);
        names.check_unique(line);
        let more = self.read_sequence(text, &mut names.notes, batch);
        let more = more.map_err(|fault| fault.in_record(&names.current, text.line()))?;
        batch.close(&names.current);
        Ok(more)
    }

    fn read_sequence(
        &mut self,
        text: &mut Text,
        notes: &mut Notes,
        batch: &mut Batch,
    ) -> Result<bool, Fault> {
        let mut first_number = None;
        let more = loop {
            self.pack_until_stopped(text, &mut batch.open)?;
            let line = text.line();
            match text.next_byte()? {
                None => break false,
                Some(b'>') if text.at_line_start() => break true,
                Some(b';' | b'#') if text.at_line_start() => text.skip_line()?,
                Some(digit @ b'0'..=b'9') if text.after_white_space() => {
                    let after = text.skip_while(|byte| byte.is_ascii_digit())?;
                    if after.is_some_and(|byte| !byte.is_ascii_whitespace()) {
                        return Err(stray_byte(text, digit, batch));
                    }
                    first_number.get_or_insert(line);
                    notes.numbers.add(|| format!("line {line}"));
                }
                Some(byte) => {
                    let was_mark = text.skip_byte_order_mark()?;
                    if !was_mark {
                        return Err(stray_byte(text, byte, batch));
                    }
                }
            }
        };
        match first_number {
            Some(line) if batch.open.bases() == 0 => Err(Fault::on_line(
                line,
                "the record has numbers and no bases; is this a file of qualities or of bits, or SOLiD colour space?",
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
                && let Some(ahead) = &self.ahead
            {
                slices::pack(ahead, text, text.offset() - start, self.packer, out)?;
            }
            Fault::check_record_length(out.bases())?;
            if taken.bytes < available || available == 0 {
                return Ok(());
            }
        }
    }
}

/// Why `byte`, at which `text` has stopped, cannot be in a sequence.
pub(super) fn stray_byte(text: &mut Text, byte: u8, batch: &Batch) -> Fault {
    let line = text.line();
    // Colour space has one base, the primer's last, and then a digit or a dot for each step.
    let is_colour = |byte: &u8| matches!(byte, b'0'..=b'4' | b'.');
    if is_colour(&byte) && batch.counted_in_open() <= 1 {
        let word = text.peek(COLOURS).unwrap_or_default().iter().take(COLOURS);
        let mut word = word.take_while(|byte| !byte.is_ascii_whitespace());
        if word.clone().count() >= 3 && word.all(is_colour) {
            return Fault::colour_space(line);
        }
    }
    Fault::not_a_base(line, byte)
}
