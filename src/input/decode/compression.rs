//! Recognises compression by content, and decodes every member or stream.

use std::io::{self, Read};

use crate::input::{
    decode::{gzip::Members, text::Text},
    fault::Fault,
};

/// A download is sometimes compressed again on its way.
const MAX_LAYERS: usize = 3;

/// The text inside any compression, and whether there was some.
pub(crate) fn decompress(mut text: Text) -> Result<(Text, bool), Fault> {
    for layer in 0..=MAX_LAYERS {
        let (format, inner): (_, Box<dyn Read + Send>) = match text.peek(6)? {
            [0x1f, 0x8b, ..] => ("gzip", Box::new(Members::new(text))),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => {
                ("bzip2", Box::new(bzip2::bufread::MultiBzDecoder::new(text)))
            }
            [0xfd, b'7', b'z', b'X', b'Z', ..] => {
                ("xz", Box::new(liblzma::bufread::XzDecoder::new_multi_decoder(text)))
            }
            // The second is a skippable frame, with which `pzstd` begins.
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => {
                let mut decoder = zstd::Decoder::with_buffer(text)?;
                decoder.window_log_max(31)?;
                ("zstd", Box::new(decoder))
            }
            _ => return Ok((text, layer > 0)),
        };
        text = Text::new(Box::new(Decoder { format, inner }));
    }
    Err(Fault::new(format!("it is compressed more than {MAX_LAYERS} times over; unpack it first")))
}

/// Says what a decoder's errors mean.
struct Decoder {
    format: &'static str,
    inner: Box<dyn Read + Send>,
}

impl Read for Decoder {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.inner.read(buffer).map_err(|error| {
            let state = match error.kind() {
                _ if error.raw_os_error().is_some() => return error,
                io::ErrorKind::Interrupted => return error,
                io::ErrorKind::UnexpectedEof => "cut short",
                _ => "corrupt",
            };
            let format = self.format;
            let cause =
                format!("the {format} data is {state} ({error}); copy or download it again");
            io::Error::new(error.kind(), cause)
        })
    }
}
