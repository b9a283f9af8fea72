//! Reads FASTQ. Runs of ordinary four-line records go through needletail. Any other record, and
//! every error, is left to the line-by-line reader, which defines what is accepted.

mod by_line;

use needletail::parser::{FastqReader, FastxReader};

use crate::input::{
    decode::text::Text,
    fault::Fault,
    names::{Names, first_word},
};
use crate::sequence::{Batch, Packer, Taken};

pub(crate) struct Fastq {
    packer: Packer,
    header: Vec<u8>,
    separator: Vec<u8>,
    /// Needletail has had its turn at the text before this offset.
    tried_until: u64,
}

impl Fastq {
    pub fn new(packer: Packer) -> Self {
        Self { packer, header: Vec::new(), separator: Vec::new(), tried_until: 0 }
    }

    /// Reads one or more records, and says whether more may follow.
    pub fn read(
        &mut self,
        text: &mut Text,
        names: &mut Names,
        batch: &mut Batch,
    ) -> Result<bool, Fault> {
        if skip_to_record(text, names)?.is_some() && text.offset() >= self.tried_until {
            self.tried_until = text.offset() + text.buffered().len() as u64;
            let taken = self.read_ordinary(text.buffered(), text.line(), names, batch);
            text.advance(taken);
        }
        self.read_by_line(text, names, batch)
    }

    /// Reads the ordinary records that `bytes` starts with.
    fn read_ordinary(
        &self,
        bytes: &[u8],
        line: u64,
        names: &mut Names,
        batch: &mut Batch,
    ) -> Taken {
        let mut taken = Taken::default();
        let mut reader = FastqReader::with_capacity(bytes, 32 << 10);
        while let Some(Ok(record)) = reader.next() {
            let (header, sequence, all) = (record.id(), record.raw_seq(), record.all());
            let end = taken.bytes + all.len();
            let quality = record.qual().unwrap_or_default();
            let ordinary = bytes.get(end) == Some(&b'\n')
                && is_one_line(header)
                && separator(all, header, sequence)
                    .is_some_and(|text| is_one_line(text) && repeats(text, header))
                && quality.iter().fold(true, |valid, byte| valid & byte.is_ascii_graphic());
            if ordinary {
                self.packer.pack(sequence, &mut batch.open);
            }
            if !ordinary || batch.open.bases() != sequence.len() as u64 {
                batch.discard_open();
                break;
            }
            names.begin(header, line + taken.line_ends);
            batch.close(&names.current);
            taken = Taken { bytes: end + 1, line_ends: taken.line_ends + 4 };
        }
        taken
    }
}

/// A surplus line of quality can begin with `#` or `;`, so comments here are noted.
fn skip_to_record(text: &mut Text, names: &mut Names) -> Result<Option<u8>, Fault> {
    text.skip_filler(|line| names.notes.comments.add(|| format!("line {line}")))
}

fn is_one_line(text: &[u8]) -> bool {
    text.is_empty() || memchr::memchr2(b'\r', 0, text).is_none()
}

/// What follows the `+` of a four-line record, which needletail does not look at.
fn separator<'a>(record: &'a [u8], header: &[u8], sequence: &[u8]) -> Option<&'a [u8]> {
    let next_line =
        |text: &'a [u8], len: usize| text.get(len + 1 + usize::from(*text.get(len)? == b'\r')..);
    let rest = next_line(next_line(record, 1 + header.len())?, sequence.len())?;
    let line = rest.get(1..rest.iter().position(|&byte| byte == b'\n')?)?;
    Some(line.strip_suffix(b"\r").unwrap_or(line))
}

/// Whether the text after a `+` is blank or repeats the name in `header`.
fn repeats(separator: &[u8], header: &[u8]) -> bool {
    let name = first_word(separator);
    name.is_empty() || name == first_word(header)
}
