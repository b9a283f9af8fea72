//! Reads any bytes of a plain or BGZF file by their uncompressed offset.
//!
//! The latest bytes stay in a buffer, so reads that move forward never decode a block twice.

use std::{
    fs::File,
    io::{self, BufReader, Read, Seek, SeekFrom},
    path::Path,
};

use noodles::bgzf::{self, gzi};

use super::checks::{fresh_index, require, require_match};
use crate::input::change::ChangeWatch;

/// The empty block that ends a BGZF file.
const BGZF_END: &[u8; 28] =
    b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";
/// Reading on through this many bytes is cheaper than a seek.
const MAX_READ_THROUGH_BYTES: u64 = 1 << 15;
const MIN_READ_BYTES: u64 = 1 << 12;

pub(super) struct FileView {
    source: SeekableFile,
    pub watch: ChangeWatch,
    /// The uncompressed offset of the first byte of `buffer`. The next read from `source` gives the
    /// byte that follows the end of `buffer`.
    start: u64,
    buffer: Vec<u8>,
}

enum SeekableFile {
    Plain(File),
    Bgzf(bgzf::io::Reader<BufReader<File>>, gzi::Index),
}

impl FileView {
    pub fn open(path: &Path) -> io::Result<Self> {
        let file = File::open(path)?;
        let watch = ChangeWatch::new(&file)?;
        Ok(Self { source: SeekableFile::new(file, path)?, watch, start: 0, buffer: Vec::new() })
    }

    pub fn is_compressed(&self) -> bool {
        matches!(self.source, SeekableFile::Bgzf(..))
    }

    /// The `len` uncompressed bytes from `offset` on, or as many as there are.
    pub fn get(&mut self, offset: u64, len: usize) -> io::Result<&[u8]> {
        if offset < self.start
            || offset - self.start > self.buffer.len() as u64 + MAX_READ_THROUGH_BYTES
        {
            self.source.seek(offset)?;
            self.start = offset;
            self.buffer.clear();
        }
        let mut from = (offset - self.start) as usize;
        if from + len > self.buffer.len() {
            let passed = from.min(self.buffer.len());
            let more = from + len - self.buffer.len();
            self.buffer.drain(..passed);
            self.start += passed as u64;
            from -= passed;
            let reader: &mut dyn Read = match &mut self.source {
                SeekableFile::Plain(file) => file,
                SeekableFile::Bgzf(reader, _) => reader,
            };
            reader.take(MIN_READ_BYTES.max(more as u64)).read_to_end(&mut self.buffer)?;
        }
        let rest = self.buffer.get(from..).unwrap_or_default();
        Ok(&rest[..rest.len().min(len)])
    }
}

impl SeekableFile {
    fn new(mut file: File, path: &Path) -> io::Result<Self> {
        let mut start = [0; 2];
        let mut end = [0; BGZF_END.len()];
        file.read_exact(&mut start)?;
        if start != BGZF_END[..2] {
            return file.rewind().map(|()| Self::Plain(file));
        }
        file.seek(SeekFrom::End(-(end.len() as i64)))?;
        file.read_exact(&mut end)?;
        require(&end == BGZF_END, "the file is not complete BGZF")?;
        let blocks = gzi::fs::read(fresh_index(path, "gzi")?)?;
        file.rewind()?;
        Ok(Self::Bgzf(bgzf::io::Reader::new(BufReader::new(file)), blocks))
    }

    fn seek(&mut self, offset: u64) -> io::Result<()> {
        match self {
            Self::Plain(file) => file.seek(SeekFrom::Start(offset)).map(drop),
            Self::Bgzf(reader, blocks) => {
                let position = blocks.query(offset)?;
                let block = bgzf::VirtualPosition::new(position.compressed(), 0);
                reader.seek(block.ok_or(io::ErrorKind::InvalidData)?)?;
                let offset_in_block = u64::from(position.uncompressed());
                require_match(
                    io::copy(&mut reader.take(offset_in_block), &mut io::sink())?
                        == offset_in_block,
                )
            }
        }
    }
}
