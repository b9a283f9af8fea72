//! Takes the FASTA records that lie whole in a buffer and need no judgement. A file of reads or of
//! small contigs has little else.

use crate::input::names::{Names, plain_header};
use crate::sequence::{Batch, Packer, Taken};

/// Adds to `batch` the plain records that `bytes`, which starts on `line`, starts with. Each has
/// another header after it.
pub(super) fn read(
    bytes: &[u8],
    line: u64,
    packer: Packer,
    names: &mut Names,
    batch: &mut Batch,
) -> Taken {
    // The last record may run on past the buffer, so it is not begun.
    let limit = memchr::memrchr(b'>', bytes).map_or(0, |at| at + 1);
    let (mut taken, mut lines) = (Taken::default(), Vec::new());
    batch.close_many(|out| {
        let (name, sequence) = plain_header(bytes[..limit].get(taken.bytes + 1..)?)?;
        let start = limit - sequence.len();
        let packed = packer.pack(&bytes[start..], out);
        let end = start + packed.bytes;
        bytes[end - 1..].starts_with(b"\n>").then(|| {
            lines.push(line + taken.line_ends);
            taken = Taken { bytes: end, line_ends: taken.line_ends + 1 + packed.line_ends };
            name
        })
    });
    let added = batch.len() - lines.len()..batch.len();
    names.pass(batch, added.len());
    names.check_all_unique(added.map(|index| batch.get(index).name), &lines);
    taken
}
