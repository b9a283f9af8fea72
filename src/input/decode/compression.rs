//! Recognises compression by content, and decompresses it a chunk at a time.

mod bgzf;
mod checksum;
mod chunk;
mod codec;
mod gzip;
mod inflate;
mod members;
#[cfg(test)]
mod tests;

use std::{
    io, mem,
    ops::Range,
    sync::{
        Arc,
        atomic::{AtomicBool, Ordering::Relaxed},
    },
};

use super::text::{BufferSource, TextReader};
use crate::input::{InputError, error::damaged_data};
use crate::parallel::{Bottleneck, Prefetcher, reading_threads};
use checksum::Checksum;
use chunk::{Chunk, GzipPart, StreamEnding};
use codec::Codec;
use members::MemberDecoder;

/// The most layers of compression that are removed. There can be more than one, because a
/// compressed file is sometimes compressed again when it is downloaded.
const MAX_LAYERS: usize = 3;
/// How many chunks are decompressed ahead for formats other than BGZF. Only one thread can
/// decompress those, and this many chunks keep it busy while a batch is searched.
const SERIAL_CHUNKS_AHEAD: usize = 12;
const BGZF_CHUNKS_AHEAD_PER_THREAD: usize = 4;

/// Whether BGZF data may end without its end marker, and whether it did.
///
/// The marker is the only sign that a file was not cut between two blocks, so it is required by
/// default. It becomes optional if the text turns out to be FASTQ. That is known only after
/// decompression has begun, so the reader and the decompressor share these flags.
#[derive(Default)]
pub(crate) struct EndMarker {
    is_optional: AtomicBool,
    is_missing: AtomicBool,
}

impl EndMarker {
    pub fn make_optional(&self) {
        self.is_optional.store(true, Relaxed);
    }

    pub fn is_missing(&self) -> bool {
        self.is_missing.load(Relaxed)
    }

    /// Notes whether `chunk` shows a marker to be missing, and fails if it is required.
    fn check(&self, chunk: &Chunk) -> io::Result<()> {
        if chunk.lacks_bgzf_marker && !self.is_optional.load(Relaxed) {
            return Err(gzip::no_end_marker());
        }
        self.is_missing.fetch_or(chunk.lacks_bgzf_marker, Relaxed);
        Ok(())
    }
}

/// Removes every layer of compression. Returns the text and, if there was any compression, the end
/// marker of the innermost layer.
pub(crate) fn decompress(
    mut text: TextReader,
) -> Result<(TextReader, Option<Arc<EndMarker>>), InputError> {
    let mut innermost = None;
    for layer in 0..=MAX_LAYERS {
        let Some(codec) = Codec::detect(text.peek(Codec::MAGIC_LEN)?) else {
            return Ok((text, innermost));
        };
        let decompressor = Decompressor::new(codec, text, layer == 0)?;
        innermost = Some(Arc::clone(&decompressor.end_marker));
        text = TextReader::from_buffers(decompressor);
    }
    Err(InputError::new(format!(
        "it is compressed more than {MAX_LAYERS} times over; unpack it first"
    )))
}

/// Removes one layer of compression. The text is divided into chunks at the same places for any
/// number of threads, so an error is always reported at the same place.
struct Decompressor {
    codec: Codec,
    chunks: Prefetcher<Chunk>,
    chunks_ahead: usize,
    chunk: Chunk,
    checksum: Checksum,
    end_marker: Arc<EndMarker>,
}

impl Decompressor {
    fn new(codec: Codec, source: TextReader, is_outermost: bool) -> io::Result<Self> {
        let (bottleneck, chunks_ahead) = match bgzf::Header::parse(source.buffered()) {
            Some(_) => {
                (Bottleneck::ParallelStage, BGZF_CHUNKS_AHEAD_PER_THREAD * reading_threads())
            }
            None => (Bottleneck::SerialStage, SERIAL_CHUNKS_AHEAD),
        };
        let mut members = MemberDecoder::new(codec, source, is_outermost)?;
        Ok(Self {
            codec,
            chunks: Prefetcher::new(
                bottleneck,
                move |chunk| members.decode_into(chunk),
                bgzf::inflate,
            ),
            chunks_ahead,
            chunk: Chunk::default(),
            checksum: Checksum::default(),
            end_marker: Arc::default(),
        })
    }

    fn check_chunk(&mut self) -> io::Result<()> {
        let chunk = &self.chunk;
        match chunk.gzip_part {
            None => {}
            Some(GzipPart::Text) => self.checksum.add(&chunk.buffer[chunk.text.clone()]),
            Some(GzipPart::Trailer(trailer)) => self.checksum.verify(trailer)?,
        }
        self.end_marker.check(chunk)
    }
}

impl BufferSource for Decompressor {
    fn next_buffer(&mut self, buffer: &mut Vec<u8>) -> io::Result<Range<usize>> {
        while self.chunk.text.is_empty() {
            match &mut self.chunk.end {
                None => {
                    self.chunks.next(&mut self.chunk);
                    if let Err(error) = self.check_chunk() {
                        self.chunk.end = Some(StreamEnding::Failed(error));
                    }
                }
                Some(StreamEnding::Complete) => return Ok(0..0),
                Some(StreamEnding::Failed(error)) => {
                    // Every later call must fail too, but an `io::Error` cannot be cloned. So this
                    // call returns the error, and stores a new one with the same message.
                    let explained = self.codec.explain(mem::replace(error, io::Error::other("")));
                    *error = damaged_data(explained.to_string());
                    return Err(explained);
                }
            }
        }
        mem::swap(buffer, &mut self.chunk.buffer);
        Ok(mem::take(&mut self.chunk.text))
    }

    fn work_ahead(&mut self) {
        self.chunks.work_ahead(self.chunks_ahead);
    }
}
