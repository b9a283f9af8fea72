//! The fast path for FASTA records that lie wholly inside the buffer and have nothing unusual in
//! them. Nearly every record in a file of reads or of small contigs is like that.

use crate::input::names::{RecordNames, ascii_name_and_next_lines};
use crate::sequence::{Batch, ConsumedText, Packer};

/// Adds records from the start of `bytes`, which is on `line`, until one is unusual or is not
/// followed by another header.
pub(super) fn read(
    bytes: &[u8],
    line: u64,
    packer: Packer,
    names: &mut RecordNames,
    batch: &mut Batch,
) -> ConsumedText {
    // The last record may continue past the buffer, so it is left alone.
    let limit = memchr::memrchr(b'>', bytes).map_or(0, |at| at + 1);
    let mut taken = ConsumedText::default();
    let mut header_lines = Vec::new();
    batch.push_records(|out| {
        let (name, sequence) = ascii_name_and_next_lines(bytes[..limit].get(taken.bytes + 1..)?)?;
        let start = limit - sequence.len();
        let packed = packer.pack(&bytes[start..], out);
        let end = start + packed.bytes;
        bytes[end - 1..].starts_with(b"\n>").then(|| {
            header_lines.push(line + taken.line_ends);
            taken = ConsumedText { bytes: end, line_ends: taken.line_ends + 1 + packed.line_ends };
            name
        })
    });
    let added = batch.len() - header_lines.len()..batch.len();
    names.count_added(batch, added.len());
    names.check_unique(added.map(|index| batch.get(index).name), &header_lines);
    taken
}
