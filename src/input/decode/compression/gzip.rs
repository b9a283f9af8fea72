//! Reads the members of a gzip file, and notices BGZF that was cut between two blocks.
//!
//! Only one thread at a time can inflate an ordinary member, so that thread limits the speed. To
//! spare it work, the checksum is computed by the thread that consumes the text.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

use super::{
    bgzf,
    chunk::{CHUNK_SIZE, Chunk, GzipPart, room},
    inflate::{Inflater, WINDOW_LEN},
};
use crate::input::{TextReader, decode::text::BUFFER_SIZE, error::damaged_data};

pub(super) struct GzipDecoder {
    pub source: TextReader,
    inflater: Inflater,
    /// The size of the next chunk's buffer. It starts small and doubles, because making a large
    /// buffer takes longer than inflating a tiny file.
    buffer_len: usize,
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
        Self {
            source,
            inflater: Inflater::new(BUFFER_SIZE),
            buffer_len: 2 * WINDOW_LEN,
            member_is_bgzf: false,
            member_has_text: false,
            awaits_end_marker: false,
        }
    }

    pub fn awaits_end_marker(&self) -> bool {
        self.awaits_end_marker
    }

    /// Copies the next BGZF blocks, still compressed, for as long as their text would fit in one
    /// chunk. Returns whether there were any. It waits for input only for the first block, and
    /// takes the others only if they are already buffered, so a slow pipe cannot hold back blocks
    /// that have arrived.
    pub fn copy_bgzf_blocks(&mut self, blocks: &mut Vec<u8>) -> io::Result<bool> {
        let source = &mut self.source;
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
        let mut parser = GzDecoder::new(&mut self.source);
        let Some(header) = parser.header() else {
            // flate2 reports a bad header only when it is first read from.
            return Err(parser.read(&mut []).err().unwrap_or(io::ErrorKind::InvalidInput.into()));
        };
        self.member_is_bgzf = header.extra().and_then(bgzf::stated_block_len).is_some();
        self.inflater.begin_stream();
        Ok(())
    }

    /// Gives `chunk` the next text of the member or, at its end, its trailer.
    pub fn decode_into(&mut self, chunk: &mut Chunk) -> io::Result<()> {
        let source = &mut self.source;
        while !self.inflater.is_done() {
            // Take all the text that buffered input gives before reading more, because a read from
            // a slow pipe may block.
            let buffer = room(&mut chunk.buffer, self.buffer_len);
            let used = self.inflater.inflate(source.buffered(), buffer, &mut chunk.text)?;
            source.consume(used);
            if !chunk.text.is_empty() {
                chunk.gzip_part = Some(GzipPart::Text);
                self.member_has_text = true;
                self.buffer_len = CHUNK_SIZE.min(2 * self.buffer_len);
                return Ok(());
            }
            if !self.inflater.is_done() && source.fill_buf()?.is_empty() {
                return Err(io::Error::new(
                    io::ErrorKind::UnexpectedEof,
                    "incomplete deflate stream",
                ));
            }
        }
        let trailer = *source.peek(8)?.first_chunk().ok_or(io::ErrorKind::UnexpectedEof)?;
        source.consume(8);
        chunk.gzip_part = Some(GzipPart::Trailer(trailer));
        chunk.lacks_bgzf_marker = self.awaits_end_marker && !self.member_is_bgzf;
        self.awaits_end_marker = self.member_is_bgzf && self.member_has_text;
        self.member_has_text = false;
        Ok(())
    }
}
