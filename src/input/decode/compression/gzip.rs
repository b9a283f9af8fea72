//! Reads the members of a gzip file, and notices BGZF that was cut between two blocks.
//!
//! Inflating cannot be shared, so the checksum is left to the thread that takes the text.

use std::io::{self, BufRead, Read};

use flate2::bufread::{DeflateDecoder, GzDecoder};
use libdeflater::Crc;

use super::{PIECE, Piece, bgzf};
use crate::input::decode::text::{BUFFER, Text};

pub(super) struct Gzip {
    decoder: DeflateDecoder<Text>,
    member_is_bgzf: bool,
    member_has_data: bool,
    /// Whether BGZF blocks have been read that no empty block has closed.
    open_bgzf: bool,
}

impl Gzip {
    pub fn new(source: Text) -> Self {
        let decoder = DeflateDecoder::new(source);
        Self { decoder, member_is_bgzf: false, member_has_data: false, open_bgzf: false }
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

    /// Reads the header of a member.
    pub fn begin(&mut self) -> io::Result<()> {
        let mut parser = GzDecoder::new(self.decoder.get_mut());
        let Some(header) = parser.header() else {
            // It keeps the reason for its first reader.
            return Err(parser.read(&mut []).err().unwrap_or(io::ErrorKind::InvalidInput.into()));
        };
        self.member_is_bgzf = header.extra().is_some_and(|extra| extra.starts_with(b"BC\x02\0"));
        let source = std::mem::take(self.source());
        self.decoder.reset(source);
        Ok(())
    }

    /// Makes `piece` the next text of the member, or else its trailer.
    pub fn fill(&mut self, piece: &mut Piece) -> io::Result<()> {
        let before = self.decoder.total_out();
        piece.len = self.decoder.read(piece.room()).inspect_err(|_| {
            // The text places the error, but the last of it may be nonsense.
            piece.len = (self.decoder.total_out() - before) as usize / BUFFER * BUFFER;
        })?;
        if piece.len > 0 {
            (piece.check, self.member_has_data) = (Some(Check::Text), true);
            return Ok(());
        }
        let source = self.decoder.get_mut();
        let trailer = *source.peek(8)?.first_chunk().ok_or(io::ErrorKind::UnexpectedEof)?;
        source.consume(8);
        piece.check = Some(Check::Trailer(u64::from_le_bytes(trailer)));
        if self.open_bgzf && !self.member_is_bgzf {
            return Err(Self::no_end_marker());
        }
        self.open_bgzf = self.member_is_bgzf & std::mem::take(&mut self.member_has_data);
        Ok(())
    }
}

/// What a piece of a member is to its checksum.
#[derive(Clone, Copy)]
pub(super) enum Check {
    Text,
    Trailer(u64),
}

/// The CRC and the length of a member's text so far.
#[derive(Default)]
pub(super) struct Checksum(Crc, u32);

impl Checksum {
    pub fn take(&mut self, piece: &Piece) -> io::Result<()> {
        match piece.check {
            None => {}
            Some(Check::Text) => {
                self.0.update(&piece.buffer[..piece.len]);
                self.1 = self.1.wrapping_add(piece.len as u32);
            }
            Some(Check::Trailer(trailer)) => {
                let Self(crc, len) = std::mem::take(self);
                if trailer != u64::from(len) << 32 | u64::from(crc.sum()) {
                    let cause = "corrupt gzip stream does not have a matching checksum";
                    return Err(io::Error::new(io::ErrorKind::InvalidInput, cause));
                }
            }
        }
        Ok(())
    }
}
