//! Goes from each member or stream of a compressed file to the next, and judges what lies between.

use std::io::{self, BufRead, Read};

use bzip2::bufread::BzDecoder;
use liblzma::bufread::XzDecoder;
use zstd::stream::raw::{DParameter, Decoder as ZstdDecoder, Operation};

use super::{Format, Piece, gzip::Gzip};
use crate::input::decode::text::{BUFFER, Text, leading};

pub(super) struct Members {
    format: Format,
    decoder: Decoder,
    state: State,
    /// Whether offsets in the compressed data are offsets in the input.
    is_outermost: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum State {
    Between,
    Inside,
    Ended,
}

/// Each stops at the end of a member.
enum Decoder {
    Gzip(Box<Gzip>),
    Bzip2(BzDecoder<Text>),
    Xz(XzDecoder<Text>),
    /// With whether the frame is complete.
    Zstd(ZstdDecoder<'static>, Text, bool),
}

/// Bytes after a sound member that start no other.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(super) struct Trailing(String);

impl Members {
    pub fn new(format: Format, source: Text, is_outermost: bool) -> io::Result<Self> {
        let decoder = match format {
            Format::Gzip => Decoder::Gzip(Box::new(Gzip::new(source))),
            Format::Bzip2 => Decoder::Bzip2(BzDecoder::new(source)),
            Format::Xz => Decoder::Xz(XzDecoder::new(source)),
            Format::Zstd => {
                let mut decoder = ZstdDecoder::new()?;
                decoder.set_parameter(DParameter::WindowLogMax(31))?;
                Decoder::Zstd(decoder, source, false)
            }
        };
        Ok(Self { format, decoder, state: State::Between, is_outermost })
    }

    /// Makes `piece` the next text, the next BGZF blocks or the end.
    pub fn fill(&mut self, piece: &mut Piece) {
        piece.len = 0;
        piece.blocks.clear();
        (piece.check, piece.end) = (None, None);
        while piece.is_blank() {
            if let Err(error) = self.step(piece) {
                (self.state, piece.end) = (State::Ended, Some(Err(error)));
            }
        }
    }

    fn step(&mut self, piece: &mut Piece) -> io::Result<()> {
        match self.state {
            State::Between => self.state = self.find_member(piece)?,
            State::Inside => {
                self.decoder.fill(piece)?;
                if piece.len == 0 {
                    self.state = State::Between;
                }
            }
            State::Ended => piece.end = Some(Ok(())),
        }
        Ok(())
    }

    fn find_member(&mut self, piece: &mut Piece) -> io::Result<State> {
        let source = self.decoder.source();
        let end = source.offset();
        // Tapes and some archivers pad with zeros.
        while let zeros @ 1.. = leading(source.fill_buf()?, |byte| byte == 0) {
            source.consume(zeros);
        }
        let head = source.peek(Format::HEAD)?;
        let (is_end, is_member) = (head.is_empty(), self.format.may_start(head));
        match &mut self.decoder {
            Decoder::Gzip(gzip) if gzip.lacks_end_marker() && is_end => {
                return Err(Gzip::no_end_marker());
            }
            _ if is_end => return Ok(State::Ended),
            // BGZF says where it ends, so whatever comes before that is damage.
            Decoder::Gzip(gzip) if is_member || gzip.lacks_end_marker() => {
                if gzip.take_blocks(&mut piece.blocks)? {
                    return Ok(State::Between);
                }
            }
            _ if is_member => {}
            _ => return Err(self.trailing(end)),
        }
        self.decoder.begin()?;
        Ok(State::Inside)
    }

    fn trailing(&self, end: u64) -> io::Error {
        let format = self.format.name();
        let remedy = match self.is_outermost {
            true => format!(
                "`head -c {end} FILE` gives the {format} data alone, and `tail -c +{} FILE` the rest",
                end + 1
            ),
            false => "they are inside another layer of compression, so unpack that first".into(),
        };
        io::Error::other(Trailing(format!(
            "the {format} data is followed by trailing bytes that are not {format}: a file that \
             was joined on, stray text or a damaged part; {remedy}"
        )))
    }
}

impl Decoder {
    fn source(&mut self) -> &mut Text {
        match self {
            Self::Gzip(gzip) => gzip.source(),
            Self::Bzip2(decoder) => decoder.get_mut(),
            Self::Xz(decoder) => decoder.get_mut(),
            Self::Zstd(_, source, _) => source,
        }
    }

    fn begin(&mut self) -> io::Result<()> {
        match self {
            Self::Gzip(gzip) => gzip.begin()?,
            Self::Bzip2(decoder) => *decoder = BzDecoder::new(std::mem::take(decoder.get_mut())),
            Self::Xz(decoder) => *decoder = XzDecoder::new(std::mem::take(decoder.get_mut())),
            Self::Zstd(_, _, is_complete) => *is_complete = false,
        }
        Ok(())
    }

    /// Gives `piece` the next text of the member, which is none at its end. A call that fails
    /// gives no text, so small steps place an error more closely.
    fn fill(&mut self, piece: &mut Piece) -> io::Result<()> {
        match self {
            Self::Gzip(gzip) => gzip.fill(piece)?,
            Self::Bzip2(decoder) => piece.len = decoder.read(&mut piece.room()[..BUFFER])?,
            Self::Xz(decoder) => piece.len = decoder.read(&mut piece.room()[..BUFFER])?,
            Self::Zstd(decoder, source, is_complete) => {
                while !*is_complete && piece.len == 0 {
                    // What the decoder holds comes first, since a pipe may be slow to give more.
                    let status =
                        decoder.run_on_buffers(source.buffered(), &mut piece.room()[..BUFFER])?;
                    source.consume(status.bytes_read);
                    (piece.len, *is_complete) = (status.bytes_written, status.remaining == 0);
                    if piece.len == 0 && !*is_complete && source.fill_buf()?.is_empty() {
                        return Err(io::Error::new(
                            io::ErrorKind::UnexpectedEof,
                            "incomplete frame",
                        ));
                    }
                }
            }
        }
        Ok(())
    }
}
