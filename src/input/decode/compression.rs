//! Recognises compression by content, and decodes every member or stream, a piece at a time.

mod bgzf;
mod gzip;
mod members;

use std::io;

use super::{
    relay::{Bottleneck, Relay},
    text::Text,
};
use crate::input::fault::Fault;
use gzip::{Check, Checksum};
use members::{Members, Trailing};

/// A download is sometimes compressed again on its way.
const MAX_LAYERS: usize = 3;
/// The most text in a piece. Inflating is slower in the first 32 KiB of each.
const PIECE: usize = 512 << 10;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Format {
    Gzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Format {
    /// Enough bytes to tell any format by.
    const HEAD: usize = 6;

    fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            // The second is a skippable frame, with which `pzstd` begins.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// Whether `head` starts a member, or would if the data were not cut short.
    fn may_start(self, head: &[u8]) -> bool {
        let magic: &[u8] = match self {
            Self::Gzip => b"\x1f\x8b",
            Self::Bzip2 => b"BZh1",
            Self::Xz => b"\xfd7zXZ",
            Self::Zstd => b"\x28\xb5\x2f\xfd",
        };
        Self::of(head) == Some(self) || magic.starts_with(head)
    }

    fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Bzip2 => "bzip2",
            Self::Xz => "xz",
            Self::Zstd => "zstd",
        }
    }

    /// Says what a decoder's error means.
    fn explain(self, error: io::Error) -> io::Error {
        let state = match error.kind() {
            _ if error.raw_os_error().is_some() => return error,
            _ if error.get_ref().is_some_and(|cause| cause.is::<Trailing>()) => return error,
            io::ErrorKind::UnexpectedEof => "cut short",
            _ => "corrupt",
        };
        let format = self.name();
        let cause = format!("the {format} data is {state} ({error}); copy or download it again");
        io::Error::new(error.kind(), cause)
    }
}

/// The text inside any compression, and whether there was some.
pub(crate) fn decompress(mut text: Text) -> Result<(Text, bool), Fault> {
    for layer in 0..=MAX_LAYERS {
        let Some(format) = Format::of(text.peek(Format::HEAD)?) else {
            return Ok((text, layer > 0));
        };
        let bottleneck = match bgzf::claimed_len(text.buffered()) {
            Some(_) => Bottleneck::SecondStage,
            None => Bottleneck::FirstStage,
        };
        let mut members = Members::new(format, text, layer == 0)?;
        let relay = Relay::new(bottleneck, move |piece| members.fill(piece), bgzf::inflate);
        text = Text::decoded(Decoded {
            format,
            relay,
            piece: Piece::default(),
            checksum: Checksum::default(),
        });
    }
    Err(Fault::new(format!("it is compressed more than {MAX_LAYERS} times over; unpack it first")))
}

#[derive(Default)]
struct Piece {
    /// The text is its first `len` bytes.
    buffer: Vec<u8>,
    len: usize,
    /// Whole BGZF blocks, whose text is still to be made.
    blocks: Vec<u8>,
    check: Option<Check>,
    /// What follows the text, if it is not more text.
    end: Option<io::Result<()>>,
}

impl Piece {
    fn is_blank(&self) -> bool {
        self.len == 0 && self.blocks.is_empty() && self.check.is_none() && self.end.is_none()
    }

    /// The part of the buffer that holds no text yet.
    fn room(&mut self) -> &mut [u8] {
        match self.buffer.len() {
            // Fresh zeros cost nothing until they are written over.
            0 => self.buffer = vec![0; PIECE],
            _ => self.buffer.resize(PIECE, 0),
        }
        &mut self.buffer[self.len..]
    }
}

/// The text of compressed data. Its pieces, and so the place of an error, are the same for any
/// number of threads.
pub(super) struct Decoded {
    format: Format,
    relay: Relay<Piece>,
    piece: Piece,
    checksum: Checksum,
}

impl Decoded {
    pub fn call_helpers(&mut self) {
        self.relay.call_helpers();
    }

    /// Exchanges `buffer` for one that starts with the next text, and returns how long that is.
    pub fn next(&mut self, buffer: &mut Vec<u8>) -> io::Result<usize> {
        while self.piece.len == 0 {
            match &mut self.piece.end {
                None => {
                    self.relay.next(&mut self.piece);
                    if let Err(error) = self.checksum.take(&self.piece) {
                        self.piece.end = Some(Err(error));
                    }
                }
                Some(Ok(())) => return Ok(0),
                Some(Err(error)) => {
                    let again = io::Error::new(error.kind(), error.to_string());
                    return Err(self.format.explain(std::mem::replace(error, again)));
                }
            }
        }
        std::mem::swap(buffer, &mut self.piece.buffer);
        Ok(std::mem::take(&mut self.piece.len))
    }
}
