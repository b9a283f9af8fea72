//! Reads the members of a gzip file, and notices BGZF that was cut between two blocks.
//!
//! Only one thread at a time can inflate an ordinary member, so that thread limits the speed. To
//! spare it work, the checksum is computed by the thread that consumes the text.

use std::{
    io::{self, BufRead, Read},
    mem,
};

use flate2::bufread::{DeflateDecoder, GzDecoder};
use libdeflater::Crc;

use super::{
    bgzf,
    chunk::{CHUNK_SIZE, Chunk, GzipPart},
};
use crate::input::{TextReader, decode::text::BUFFER_SIZE, error::damaged_data};

pub(super) struct GzipDecoder {
    decoder: DeflateDecoder<TextReader>,
    member_is_bgzf: bool,
    member_has_text: bool,
    /// Whether the last member was a BGZF block with text. BGZF ends with an empty block.
    awaits_end_marker: bool,
}

pub(super) fn no_end_marker() -> io::Error {
    damaged_data(
        "the gzip data is cut short (no BGZF end marker); copy or download it again, or if you \
         know that it is whole, pipe it in from `gzip -dc FILE`",
    )
}

impl GzipDecoder {
    pub fn new(source: TextReader) -> Self {
        let decoder = DeflateDecoder::new(source);
        Self { decoder, member_is_bgzf: false, member_has_text: false, awaits_end_marker: false }
    }

    pub fn source(&mut self) -> &mut TextReader {
        self.decoder.get_mut()
    }

    pub fn awaits_end_marker(&self) -> bool {
        self.awaits_end_marker
    }

    /// Copies the next BGZF blocks, still compressed, for as long as their text would fit in one
    /// chunk. Returns whether there were any. It waits for input only for the first block, and
    /// takes the others only if they are already buffered, so a slow pipe cannot hold back blocks
    /// that have arrived.
    pub fn copy_bgzf_blocks(&mut self, blocks: &mut Vec<u8>) -> io::Result<bool> {
        let source = self.decoder.get_mut();
        let Some(first) = bgzf::Header::parse(source.peek(bgzf::USUAL_HEADER_LEN)?) else {
            return Ok(false);
        };
        // A block is accepted only if the header of another follows it. So ask for this block and
        // one more header, which is probably as long as this block's header.
        let bytes = source.peek(first.block_len + first.len)?;
        let mut blocks_len = 0;
        let mut text_len = 0;
        while let Some(block) = bgzf::confirmed_block(&bytes[blocks_len..])
            && text_len + bgzf::text_len(block) <= CHUNK_SIZE
        {
            blocks_len += block.len();
            text_len += bgzf::text_len(block);
            self.awaits_end_marker = bgzf::text_len(block) > 0;
        }
        blocks.extend_from_slice(&bytes[..blocks_len]);
        source.consume(blocks_len);
        Ok(blocks_len > 0)
    }

    pub fn read_member_header(&mut self) -> io::Result<()> {
        let mut parser = GzDecoder::new(self.decoder.get_mut());
        let Some(header) = parser.header() else {
            // flate2 reports a bad header only when it is first read from.
            return Err(parser.read(&mut []).err().unwrap_or(io::ErrorKind::InvalidInput.into()));
        };
        self.member_is_bgzf = header.extra().and_then(bgzf::stated_block_len).is_some();
        let source = mem::take(self.source());
        self.decoder.reset(source);
        Ok(())
    }

    /// Gives `chunk` the next text of the member or, at its end, its trailer.
    pub fn decode_into(&mut self, chunk: &mut Chunk) -> io::Result<()> {
        let before = self.decoder.total_out();
        chunk.len = self.decoder.read(chunk.free_space()).inspect_err(|_| {
            // Keep the text that was decoded before the error, so that the error gets a line number
            // near the damage. The end of that text may be nonsense, so its length is rounded down
            // to a multiple of `BUFFER_SIZE`.
            chunk.len = (self.decoder.total_out() - before) as usize / BUFFER_SIZE * BUFFER_SIZE;
        })?;
        if chunk.len > 0 {
            chunk.gzip_part = Some(GzipPart::Text);
            self.member_has_text = true;
            return Ok(());
        }
        let source = self.decoder.get_mut();
        let trailer = *source.peek(8)?.first_chunk().ok_or(io::ErrorKind::UnexpectedEof)?;
        source.consume(8);
        chunk.gzip_part = Some(GzipPart::Trailer(u64::from_le_bytes(trailer)));
        chunk.lacks_bgzf_marker = self.awaits_end_marker && !self.member_is_bgzf;
        self.awaits_end_marker = self.member_is_bgzf && self.member_has_text;
        self.member_has_text = false;
        Ok(())
    }
}

/// The CRC and the length of a member's text so far.
#[derive(Default)]
pub(super) struct Checksum {
    crc: Crc,
    len: u32,
}

impl Checksum {
    /// Adds the text of `chunk`, or checks the text so far against its trailer.
    pub fn update(&mut self, chunk: &Chunk) -> io::Result<()> {
        match chunk.gzip_part {
            None => {}
            Some(GzipPart::Text) => {
                self.crc.update(&chunk.buffer[..chunk.len]);
                self.len = self.len.wrapping_add(chunk.len as u32);
            }
            Some(GzipPart::Trailer(trailer)) => {
                let Self { crc, len } = mem::take(self);
                if trailer != u64::from(len) << 32 | u64::from(crc.sum()) {
                    let cause = "corrupt gzip stream does not have a matching checksum";
                    return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
                }
            }
        }
        Ok(())
    }
}
