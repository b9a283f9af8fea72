//! Reads FASTQ. Runs of ordinary four-line records are taken whole, on several threads in a plain
//! file. Any other record, and every error, is left to the line-by-line reader, which defines what
//! is accepted.

mod by_line;
mod ordinary;
mod slices;

use crate::input::{
    decode::{ahead::Ahead, text::Text},
    fault::Fault,
    names::Names,
};
use crate::sequence::{Batch, Packer};
use slices::Slices;

pub(crate) struct Fastq {
    packer: Packer,
    slices: Option<Slices>,
    name: Vec<u8>,
    repeated_name: Vec<u8>,
    /// The text before this offset is not worth trying as ordinary records again.
    tried_until: u64,
}

impl Fastq {
    pub fn new(packer: Packer, ahead: Option<Ahead>) -> Self {
        let slices = ahead.map(|ahead| Slices::new(ahead, packer));
        Self { packer, slices, name: Vec::new(), repeated_name: Vec::new(), tried_until: 0 }
    }

    /// Reads any number of records, and says whether more may follow.
    pub fn read(
        &mut self,
        text: &mut Text,
        names: &mut Names,
        batch: &mut Batch,
    ) -> Result<bool, Fault> {
        let before = batch.len();
        if let Some(slices) = self.slices.as_mut().filter(|slices| slices.is_running()) {
            slices.read(text, batch)?;
        } else if skip_to_record(text, names)?.is_some() && text.offset() >= self.tried_until {
            self.tried_until = text.offset() + text.buffered().len() as u64;
            text.advance(ordinary::read(text.buffered(), self.packer, batch));
            if let Some(slices) = self.slices.as_mut().filter(|_| batch.len() > before) {
                slices.start(text);
            }
        } else {
            return self.read_by_line(text, names, batch);
        }
        names.pass(batch, batch.len() - before);
        Ok(true)
    }
}

/// A surplus line of quality can begin with `#` or `;`, so comments here are noted.
fn skip_to_record(text: &mut Text, names: &mut Names) -> Result<Option<u8>, Fault> {
    text.skip_filler(|line| names.notes.comments.add(|| format!("line {line}")))
}
