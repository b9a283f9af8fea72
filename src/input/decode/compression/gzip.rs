//! Reads the members of a gzip file, and notices BGZF that was cut between two blocks.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

use super::{PIECE, bgzf};
use crate::input::decode::text::Text;

pub(super) struct Gzip {
    decoder: GzDecoder<Text>,
    member_has_data: bool,
    /// Whether BGZF blocks have been read that no empty block has closed.
    open_bgzf: bool,
}

impl Gzip {
    pub fn new(source: Text) -> Self {
        // A new decoder reads a header at once, and one that is reset waits to be asked.
        let mut decoder = GzDecoder::new(Text::default());
        decoder.reset(source);
        Self { decoder, member_has_data: false, open_bgzf: false }
    }

    pub fn source(&mut self) -> &mut Text {
        self.decoder.get_mut()
    }

    pub fn lacks_end_marker(&self) -> bool {
        self.open_bgzf
    }

    pub fn no_end_marker() -> io::Error {
        io::Error::new(io::ErrorKind::UnexpectedEof, "no BGZF end marker")
    }

    /// Copies the BGZF blocks that come next, up to a piece of text, and says whether there were
    /// any. It waits for the source only for the first.
    pub fn take_blocks(&mut self, blocks: &mut Vec<u8>) -> io::Result<bool> {
        let source = self.decoder.get_mut();
        let Some(len) = bgzf::claimed_len(source.peek(bgzf::HEADER)?) else { return Ok(false) };
        let (bytes, mut taken, mut text) = (source.peek(len + bgzf::HEADER)?, 0, 0);
        while let Some(block) = bgzf::confirmed(&bytes[taken..])
            && text + bgzf::text_len(block) <= PIECE
        {
            (taken, text) = (taken + block.len(), text + bgzf::text_len(block));
            self.open_bgzf = bgzf::text_len(block) > 0;
        }
        blocks.extend_from_slice(&bytes[..taken]);
        source.consume(taken);
        Ok(taken > 0)
    }

    /// Begins a member. Resetting keeps the inflater's memory.
    pub fn restart(&mut self) {
        let source = std::mem::take(self.source());
        self.decoder.reset(source);
    }

    /// Reads on in the member, and returns 0 at its end.
    pub fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        let bytes = self.decoder.read(out)?;
        if bytes > 0 {
            self.member_has_data = true;
            return Ok(bytes);
        }
        let extra = self.decoder.header().and_then(|header| header.extra());
        let is_bgzf = extra.is_some_and(|extra| extra.starts_with(b"BC\x02\0"));
        if self.open_bgzf && !is_bgzf {
            return Err(Self::no_end_marker());
        }
        self.open_bgzf = is_bgzf & std::mem::take(&mut self.member_has_data);
        Ok(0)
    }
}
