//! A moving view of a plain or BGZF file. Reads that go forward never decode a block twice.

use std::{
    fs::File,
    io::{self, BufReader, Read, Seek, SeekFrom},
    path::Path,
};

use noodles::bgzf::{self, gzi};

use super::{fresh_index, require, require_match};

/// The empty block that ends a BGZF file.
const BGZF_END: &[u8; 28] =
    b"\x1f\x8b\x08\x04\0\0\0\0\0\xff\x06\0BC\x02\0\x1b\0\x03\0\0\0\0\0\0\0\0\0";
/// Reading on through this many bytes is cheaper than a seek.
const NEAR: u64 = 1 << 15;
const LEAST_READ: u64 = 1 << 12;

pub(super) struct Window {
    source: Source,
    /// The uncompressed offset of `held`, at whose end `source` stands.
    start: u64,
    held: Vec<u8>,
}

enum Source {
    Plain(File),
    Bgzf(bgzf::io::Reader<BufReader<File>>, gzi::Index),
}

impl Window {
    pub fn open(path: &Path) -> io::Result<Self> {
        Ok(Self { source: Source::open(path)?, start: 0, held: Vec::new() })
    }

    /// The `len` uncompressed bytes from `offset` on, or as many as there are.
    pub fn get(&mut self, offset: u64, len: usize) -> io::Result<&[u8]> {
        if offset < self.start || offset - self.start > self.held.len() as u64 + NEAR {
            self.source.seek(offset)?;
            self.start = offset;
            self.held.clear();
        }
        let mut from = (offset - self.start) as usize;
        if from + len > self.held.len() {
            let (passed, more) = (from.min(self.held.len()), from + len - self.held.len());
            self.held.drain(..passed);
            (self.start, from) = (self.start + passed as u64, from - passed);
            let reader: &mut dyn Read = match &mut self.source {
                Source::Plain(file) => file,
                Source::Bgzf(reader, _) => reader,
            };
            reader.take(LEAST_READ.max(more as u64)).read_to_end(&mut self.held)?;
        }
        let rest = self.held.get(from..).unwrap_or_default();
        Ok(&rest[..rest.len().min(len)])
    }
}

impl Source {
    fn open(path: &Path) -> io::Result<Self> {
        let mut file = File::open(path)?;
        let (mut start, mut end) = ([0; 2], [0; BGZF_END.len()]);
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
                let lead = u64::from(position.uncompressed());
                require_match(io::copy(&mut reader.take(lead), &mut io::sink())? == lead)
            }
        }
    }
}
