//! The unit in which decompressed text passes from one thread to another.

use std::io;

/// The most bytes of text in a chunk. Inflating is slower for the first 32 KiB of each chunk, so
/// large chunks make that cost small.
pub(super) const CHUNK_SIZE: usize = 512 << 10;

#[derive(Default)]
pub(super) struct Chunk {
    /// The chunk's text is the first `len` bytes of this buffer.
    pub buffer: Vec<u8>,
    pub len: usize,
    /// Whole BGZF blocks that are still to be inflated into `buffer`.
    pub bgzf_blocks: Vec<u8>,
    pub gzip_part: Option<GzipPart>,
    /// Whether BGZF data before this point stopped after a whole block, without the empty block
    /// that marks its end. Such a chunk has no text.
    pub lacks_bgzf_marker: bool,
    /// Set if no more text follows this chunk.
    pub end: Option<StreamEnding>,
}

/// Which part of an ordinary gzip member a chunk holds. This tells `Checksum` whether to add the
/// chunk's text to the CRC, or to compare the CRC with the trailer.
#[derive(Clone, Copy)]
pub(super) enum GzipPart {
    Text,
    /// The member's last eight bytes: the CRC of its text, and then the length.
    Trailer(u64),
}

/// How compressed data ended.
pub(super) enum StreamEnding {
    Complete,
    Failed(io::Error),
}

impl Chunk {
    /// Empties the chunk, and keeps its buffers.
    pub fn clear(&mut self) {
        self.len = 0;
        self.bgzf_blocks.clear();
        self.gzip_part = None;
        self.lacks_bgzf_marker = false;
        self.end = None;
    }

    pub fn is_empty(&self) -> bool {
        self.len == 0
            && self.bgzf_blocks.is_empty()
            && self.gzip_part.is_none()
            && self.end.is_none()
    }

    /// The part of the buffer that holds no text yet.
    pub fn free_space(&mut self) -> &mut [u8] {
        match self.buffer.len() {
            // Unlike `resize`, this touches no memory until text is written there.
            0 => self.buffer = vec![0; CHUNK_SIZE],
            _ => self.buffer.resize(CHUNK_SIZE, 0),
        }
        &mut self.buffer[self.len..]
    }
}
