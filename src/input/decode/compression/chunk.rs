//! The unit in which decompressed text passes from one thread to another.

use std::{io, ops::Range};

use super::checksum::Trailer;

/// The greatest size of a chunk's buffer. Each chunk of gzip costs a few copies of 32 KiB and a
/// handover between threads, so large chunks make that cost small.
pub(super) const CHUNK_SIZE: usize = 512 << 10;

#[derive(Default)]
pub(super) struct Chunk {
    pub buffer: Vec<u8>,
    /// Where the chunk's text is in `buffer`.
    pub text: Range<usize>,
    /// Whole BGZF blocks that are still to be inflated into `buffer`.
    pub bgzf_blocks: Vec<u8>,
    pub gzip_part: Option<GzipPart>,
    /// Whether BGZF data before this point stopped after a whole block, without the empty block
    /// that marks its end. Such a chunk has no text.
    pub lacks_bgzf_marker: bool,
    /// Set if no more text follows this chunk.
    pub end: Option<StreamEnding>,
}

/// Which part of an ordinary gzip member a chunk holds. The thread that consumes the chunk adds
/// its text to the checksum, or compares the checksum with its trailer.
#[derive(Clone, Copy)]
pub(super) enum GzipPart {
    Text,
    Trailer(Trailer),
}

/// How compressed data ended.
pub(super) enum StreamEnding {
    Complete,
    Failed(io::Error),
}

impl Chunk {
    /// Empties the chunk, and keeps its buffers.
    pub fn clear(&mut self) {
        self.text = 0..0;
        self.bgzf_blocks.clear();
        self.gzip_part = None;
        self.lacks_bgzf_marker = false;
        self.end = None;
    }

    pub fn is_empty(&self) -> bool {
        self.text.is_empty()
            && self.bgzf_blocks.is_empty()
            && self.gzip_part.is_none()
            && self.end.is_none()
    }
}

/// The first `len` bytes of a chunk's buffer, to be overwritten. A shorter buffer is replaced.
pub(super) fn room(buffer: &mut Vec<u8>, len: usize) -> &mut [u8] {
    if buffer.len() < len {
        *buffer = vec![0; len];
    }
    &mut buffer[..len]
}
