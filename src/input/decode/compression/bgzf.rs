//! BGZF blocks. They are gzip members that state their own length, so they can be found without
//! being inflated, and then be inflated on any thread.
//!
//! A stated length is trusted only if another block starts where it points. Every other member,
//! including the last, is read as ordinary gzip.

use std::io;

use sirocco::{Format, inflate::Decoder};

use super::{
    checksum::{Checksum, Trailer},
    chunk::{CHUNK_SIZE, Chunk, StreamEnding, room},
    inflate::corrupt_stream,
};

/// The bytes of a gzip header before its extra field.
const FIXED_HEADER_LEN: usize = 12;
/// The length of a header whose only subfield is `BC`, as nearly all are.
pub(super) const USUAL_HEADER_LEN: usize = 18;
const TRAILER_LEN: usize = size_of::<Trailer>();
const MAX_TEXT_LEN: usize = 1 << 16;

pub(super) struct Header {
    pub len: usize,
    /// The length of the whole block, as the header states it.
    pub block_len: usize,
}

impl Header {
    /// Returns `None` unless `bytes` starts with a whole BGZF header.
    pub fn parse(bytes: &[u8]) -> Option<Self> {
        let [0x1f, 0x8b, 8, 4, _, _, _, _, _, _, low, high, ..] = *bytes else { return None };
        let len = FIXED_HEADER_LEN + usize::from(u16::from_le_bytes([low, high]));
        let block_len = stated_block_len(bytes.get(FIXED_HEADER_LEN..len)?)?;
        Some(Self { len, block_len })
    }
}

/// Finds the `BC` subfield among any others in the extra field of a gzip header, and returns the
/// length that it states. Each subfield has two letters, a 16-bit length and that many bytes.
pub(super) fn stated_block_len(mut extra: &[u8]) -> Option<usize> {
    loop {
        match *extra {
            [b'B', b'C', 2, 0, low, high, ..] => {
                return Some(usize::from(u16::from_le_bytes([low, high])) + 1);
            }
            [_, _, low, high, ref rest @ ..] => {
                extra = rest.get(usize::from(u16::from_le_bytes([low, high]))..)?;
            }
            _ => return None,
        }
    }
}

/// The block that `bytes` starts with, if the header of another block follows it.
pub(super) fn confirmed_block(bytes: &[u8]) -> Option<&[u8]> {
    let header = Header::parse(bytes)?;
    let (block, rest) = bytes.split_at_checked(header.block_len)?;
    Header::parse(rest)?;
    (block.len() >= header.len + TRAILER_LEN && text_len(block) <= MAX_TEXT_LEN).then_some(block)
}

/// The length of the text in `block`, as its trailer states it.
pub(super) fn text_len(block: &[u8]) -> usize {
    block.last_chunk().map_or(0, |&word| u32::from_le_bytes(word) as usize)
}

/// Turns the blocks of `chunk` into its text, up to the first block that is damaged.
pub(super) fn inflate(chunk: &mut Chunk) {
    if !chunk.bgzf_blocks.is_empty() {
        chunk.end = inflate_blocks(chunk).err().map(StreamEnding::Failed);
    }
}

fn inflate_blocks(chunk: &mut Chunk) -> io::Result<()> {
    let mut decoder = Box::new(Decoder::new(Format::Deflate));
    let buffer = room(&mut chunk.buffer, CHUNK_SIZE);
    let mut rest = &chunk.bgzf_blocks[..];
    while let Some(header) = Header::parse(rest) {
        let body = &rest[header.len..header.block_len];
        let (deflated, &trailer) = body.split_last_chunk().ok_or_else(corrupt_stream)?;
        // If the decoder knew that no input follows, it would withhold the text of a stream that
        // does not end. That text gives the error its line number.
        let progress = decoder.decompress(deflated, &mut buffer[chunk.text.end..], false);
        let progress = progress.map_err(|_| corrupt_stream())?;
        chunk.text.end += progress.output.len();
        let mut checksum = Checksum::default();
        checksum.add(progress.output);
        checksum.verify(trailer)?;
        // If the stated length is damaged, the trailer may be that of an identical later block.
        if !progress.done || progress.consumed < deflated.len() {
            return Err(corrupt_stream());
        }
        rest = &rest[header.block_len..];
    }
    Ok(())
}
