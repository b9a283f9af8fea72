//! A temporary file whose errors say where it is.

use std::{
    fs::File,
    io::{self, BufReader, BufWriter, Read, Seek, Write},
};

const BUFFER: usize = 1 << 16;

/// Written first, then flushed, then read any number of times.
pub(super) struct Scratch(BufWriter<File>);

impl Scratch {
    pub fn new() -> io::Result<Self> {
        Ok(Self(BufWriter::with_capacity(BUFFER, tempfile::tempfile().map_err(named)?)))
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.0.write_all(bytes).map_err(named)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.0.flush().map_err(named)
    }

    /// Reads from the start. Only the newest reader may be used.
    pub fn reader(&self) -> io::Result<Reader<'_>> {
        let mut file = self.0.get_ref();
        file.rewind().map_err(named)?;
        Ok(Reader(BufReader::with_capacity(BUFFER, file)))
    }
}

pub(super) struct Reader<'a>(BufReader<&'a File>);

impl Reader<'_> {
    pub fn fill(&mut self, bytes: &mut [u8]) -> io::Result<()> {
        self.0.read_exact(bytes).map_err(named)
    }

    pub fn copy(&mut self, size: u64, to: &mut impl Write) -> io::Result<()> {
        let mut buffer = vec![0; BUFFER];
        for done in (0..size).step_by(BUFFER) {
            let part = &mut buffer[..BUFFER.min((size - done) as usize)];
            self.fill(part)?;
            to.write_all(part)?;
        }
        Ok(())
    }
}

pub(super) fn named(error: impl std::fmt::Display) -> io::Error {
    let folder = std::env::temp_dir();
    io::Error::other(format!(
        "a temporary file in {} failed: {error}; set TMPDIR to use another folder",
        folder.display()
    ))
}
