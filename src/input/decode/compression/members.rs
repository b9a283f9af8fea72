//! Decodes the members of a compressed file one after another, and checks what lies between them.
//!
//! A member is gzip's word for a part that was compressed on its own. bzip2 and xz call it a
//! stream, and zstd a frame. Joining two files with `cat` gives a file with the members of both.

use std::{
    io::{self, BufRead, Read},
    mem,
};

use bzip2::bufread::BzDecoder;
use liblzma::bufread::XzDecoder;
use zstd::stream::raw::{DParameter, Decoder as ZstdDecoder, Operation};

use super::{
    chunk::{Chunk, StreamEnding, room},
    codec::Codec,
    gzip::{self, GzipDecoder},
};
use crate::input::{
    TextReader,
    decode::text::{BUFFER_SIZE, count_leading},
    error::damaged_data,
};

pub(super) struct MemberDecoder {
    codec: Codec,
    decoder: Decoder,
    state: MemberStage,
    /// Whether this is the outer layer of compression. Only then is an offset in the compressed
    /// data also an offset in the user's file, which an error message can quote.
    is_outermost: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum MemberStage {
    BetweenMembers,
    InMember,
    Ended,
}

/// The decoder for each codec. Every one of them stops at the end of a member.
enum Decoder {
    Gzip(Box<GzipDecoder>),
    Bzip2(BzDecoder<TextReader>),
    Xz(XzDecoder<TextReader>),
    Zstd { decoder: ZstdDecoder<'static>, source: TextReader, frame_has_ended: bool },
}

impl MemberDecoder {
    pub fn new(codec: Codec, source: TextReader, is_outermost: bool) -> io::Result<Self> {
        let decoder = match codec {
            Codec::Gzip => Decoder::Gzip(Box::new(GzipDecoder::new(source))),
            Codec::Bzip2 => Decoder::Bzip2(BzDecoder::new(source)),
            Codec::Xz => Decoder::Xz(XzDecoder::new(source)),
            Codec::Zstd => {
                let mut decoder = ZstdDecoder::new()?;
                // Genomes are often compressed with `zstd --long`, which can need a larger window
                // than the decoder allows by default.
                decoder.set_parameter(DParameter::WindowLogMax(31))?;
                Decoder::Zstd { decoder, source, frame_has_ended: false }
            }
        };
        Ok(Self { codec, decoder, state: MemberStage::BetweenMembers, is_outermost })
    }

    /// Gives `chunk` the next text, the next BGZF blocks, or the end of the data.
    pub fn decode_into(&mut self, chunk: &mut Chunk) {
        chunk.clear();
        while chunk.is_empty() {
            self.state = self.step(chunk).unwrap_or_else(|error| {
                chunk.end = Some(StreamEnding::Failed(error));
                MemberStage::Ended
            });
        }
    }

    fn step(&mut self, chunk: &mut Chunk) -> io::Result<MemberStage> {
        match self.state {
            MemberStage::BetweenMembers => self.find_member(chunk),
            MemberStage::InMember => {
                self.decoder.decode_into(chunk)?;
                let has_ended = chunk.text.is_empty();
                Ok(if has_ended { MemberStage::BetweenMembers } else { MemberStage::InMember })
            }
            MemberStage::Ended => {
                chunk.end = Some(StreamEnding::Complete);
                Ok(MemberStage::Ended)
            }
        }
    }

    fn find_member(&mut self, chunk: &mut Chunk) -> io::Result<MemberStage> {
        let source = self.decoder.source();
        let previous_end = source.offset();
        // Tapes and some archivers pad with zeros.
        while let zeros @ 1.. = count_leading(source.fill_buf()?, |byte| byte == 0) {
            source.consume(zeros);
        }
        let is_padded = source.offset() > previous_end;
        let head = source.peek(Codec::MAGIC_LEN)?;
        let is_end = head.is_empty();
        let is_member = self.codec.may_start_member(head);
        match &mut self.decoder {
            Decoder::Gzip(gzip) if gzip.awaits_end_marker() && is_end => {
                // An unfinished download can leave zeros where the rest of the file should be. So
                // zeros in place of the end marker are an error, even if the marker is optional.
                if is_padded {
                    return Err(gzip::no_end_marker());
                }
                chunk.lacks_bgzf_marker = true;
                return Ok(MemberStage::Ended);
            }
            _ if is_end => return Ok(MemberStage::Ended),
            // If BGZF has not yet reached its end marker, unknown bytes are a damaged block and not
            // another file that was appended. They go to the gzip decoder, which reports that.
            Decoder::Gzip(gzip) if is_member || gzip.awaits_end_marker() => {
                if gzip.copy_bgzf_blocks(&mut chunk.bgzf_blocks)? {
                    return Ok(MemberStage::BetweenMembers);
                }
            }
            _ if is_member => {}
            _ => return Err(self.trailing_bytes_error(previous_end)),
        }
        self.decoder.begin_member()?;
        Ok(MemberStage::InMember)
    }

    /// The error for bytes that follow a whole member but do not start another. The member ended at
    /// offset `end`.
    fn trailing_bytes_error(&self, end: u64) -> io::Error {
        let codec = self.codec.name();
        let remedy = match self.is_outermost {
            true => format!(
                "`head -c {end} FILE` gives the {codec} data alone, and `tail -c +{} FILE` the rest",
                end + 1
            ),
            false => "they are inside another layer of compression, so unpack that first".into(),
        };
        damaged_data(format!(
            "the {codec} data is followed by trailing bytes that are not {codec}: a file that \
             was joined on, stray text or a damaged part; {remedy}"
        ))
    }
}

impl Decoder {
    fn source(&mut self) -> &mut TextReader {
        match self {
            Self::Gzip(gzip) => &mut gzip.source,
            Self::Bzip2(decoder) => decoder.get_mut(),
            Self::Xz(decoder) => decoder.get_mut(),
            Self::Zstd { source, .. } => source,
        }
    }

    fn begin_member(&mut self) -> io::Result<()> {
        match self {
            Self::Gzip(gzip) => gzip.read_member_header()?,
            Self::Bzip2(decoder) => *decoder = BzDecoder::new(mem::take(decoder.get_mut())),
            Self::Xz(decoder) => *decoder = XzDecoder::new(mem::take(decoder.get_mut())),
            Self::Zstd { frame_has_ended, .. } => *frame_has_ended = false,
        }
        Ok(())
    }

    /// Gives `chunk` the next text of the member, which is none at its end.
    ///
    /// The bzip2, xz and zstd decoders lose all the text of a call that fails. So they are asked
    /// for only `BUFFER_SIZE` bytes at a time, which keeps an error's line number close to the
    /// damage.
    fn decode_into(&mut self, chunk: &mut Chunk) -> io::Result<()> {
        match self {
            Self::Gzip(gzip) => gzip.decode_into(chunk)?,
            Self::Bzip2(bzip2) => {
                chunk.text.end = bzip2.read(room(&mut chunk.buffer, BUFFER_SIZE))?
            }
            Self::Xz(xz) => chunk.text.end = xz.read(room(&mut chunk.buffer, BUFFER_SIZE))?,
            Self::Zstd { decoder, source, frame_has_ended } => {
                while !*frame_has_ended && chunk.text.is_empty() {
                    // Take all the text that the decoder can make from buffered input before
                    // reading more, because a read from a slow pipe may block.
                    let out = room(&mut chunk.buffer, BUFFER_SIZE);
                    let status = decoder.run_on_buffers(source.buffered(), out)?;
                    source.consume(status.bytes_read);
                    chunk.text.end = status.bytes_written;
                    *frame_has_ended = status.remaining == 0;
                    if chunk.text.is_empty() && !*frame_has_ended && source.fill_buf()?.is_empty() {
                        let kind = io::ErrorKind::UnexpectedEof;
                        return Err(io::Error::new(kind, "incomplete frame"));
                    }
                }
            }
        }
        Ok(())
    }
}
