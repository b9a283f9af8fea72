//! Reads every member of a gzip file, and notices BGZF that was cut between two blocks.

use std::io::{self, BufRead, Read};

use flate2::bufread::GzDecoder;

use crate::input::decode::text::Text;

pub(crate) struct Members {
    /// `None` after the last member.
    decoder: Option<GzDecoder<Box<dyn BufRead + Send>>>,
    member_has_data: bool,
    /// Whether BGZF blocks have been read that no empty block has closed.
    open_bgzf: bool,
}

impl Members {
    pub fn new(compressed: Text) -> Self {
        let decoder = Some(GzDecoder::new(Box::new(compressed) as _));
        Self { decoder, member_has_data: false, open_bgzf: false }
    }

    /// Moves on from a member that has been read to its end.
    fn next_member(&mut self) -> io::Result<()> {
        let Some(decoder) = &mut self.decoder else { return Ok(()) };
        let extra = decoder.header().and_then(|header| header.extra());
        let is_bgzf = extra.is_some_and(|extra| extra.starts_with(b"BC\x02\0"));
        let interrupted = self.open_bgzf && !is_bgzf;
        self.open_bgzf = is_bgzf & std::mem::take(&mut self.member_has_data);

        let more = skip_zeros(decoder.get_mut())?;
        if interrupted || (self.open_bgzf && !more) {
            return Err(io::Error::new(io::ErrorKind::UnexpectedEof, "no BGZF end marker"));
        }
        if more {
            // Resetting keeps the inflater's memory; BGZF has a member every 64 KiB.
            let rest = std::mem::replace(decoder.get_mut(), Box::new(io::empty()));
            decoder.reset(rest);
        } else {
            self.decoder = None;
        }
        Ok(())
    }
}

/// Skips the zeros that tapes and some archivers pad with, and says whether anything follows.
fn skip_zeros(source: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = source.fill_buf()?;
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => source.consume(zeros),
        }
    }
}

impl Read for Members {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(decoder) = &mut self.decoder {
            let bytes = decoder.read(buffer)?;
            if bytes > 0 || buffer.is_empty() {
                self.member_has_data |= bytes > 0;
                return Ok(bytes);
            }
            self.next_member()?;
        }
        Ok(0)
    }
}
