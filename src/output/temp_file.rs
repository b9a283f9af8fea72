//! A temporary file whose errors name its folder, which the user may need to change.

use std::{
    fs::File,
    io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write},
    ops::Range,
};

const BUFFER_SIZE: usize = 1 << 16;

/// A buffered temporary file. It must be written completely and flushed before it has a `reader`.
pub(super) struct TempFile {
    file: BufWriter<File>,
    len: u64,
}

impl TempFile {
    pub fn new() -> io::Result<Self> {
        let file = tempfile::tempfile().map_err(temp_file_error)?;
        Ok(Self { file: BufWriter::with_capacity(BUFFER_SIZE, file), len: 0 })
    }

    pub fn len(&self) -> u64 {
        self.len
    }

    /// Gives `take` the bytes of `range`, in pieces. More may be appended afterwards.
    pub fn read_range(
        &mut self,
        range: Range<u64>,
        mut take: impl FnMut(&[u8]) -> io::Result<()>,
    ) -> io::Result<()> {
        let mut buffer = Vec::new();
        self.file.seek(SeekFrom::Start(range.start)).map_err(temp_file_error)?;
        for start in range.clone().step_by(BUFFER_SIZE) {
            buffer.resize(BUFFER_SIZE.min((range.end - start) as usize), 0);
            self.file.get_ref().read_exact(&mut buffer).map_err(temp_file_error)?;
            take(&buffer)?;
        }
        self.file.seek(SeekFrom::End(0)).map(drop).map_err(temp_file_error)
    }

    pub fn append(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.len += bytes.len() as u64;
        self.file.write_all(bytes).map_err(temp_file_error)
    }

    pub fn flush(&mut self) -> io::Result<()> {
        self.file.flush().map_err(temp_file_error)
    }

    /// Reads from the start. Readers share one position, so only the newest may be used.
    pub fn reader(&self) -> io::Result<Reader<'_>> {
        let mut file = self.file.get_ref();
        file.rewind().map_err(temp_file_error)?;
        Ok(Reader(BufReader::with_capacity(BUFFER_SIZE, file)))
    }
}

pub(super) struct Reader<'a>(BufReader<&'a File>);

impl Reader<'_> {
    pub fn read_exact(&mut self, bytes: &mut [u8]) -> io::Result<()> {
        self.0.read_exact(bytes).map_err(temp_file_error)
    }

    pub fn copy(&mut self, size: u64, to: &mut impl Write) -> io::Result<()> {
        let mut buffer = vec![0; BUFFER_SIZE];
        for done in (0..size).step_by(BUFFER_SIZE) {
            let part = &mut buffer[..BUFFER_SIZE.min((size - done) as usize)];
            self.read_exact(part)?;
            to.write_all(part)?;
        }
        Ok(())
    }
}

pub(super) fn temp_file_error(cause: impl std::fmt::Display) -> io::Error {
    let folder = std::env::temp_dir();
    io::Error::other(format!(
        "a temporary file in {} failed: {cause}; set TMPDIR to use another folder",
        folder.display()
    ))
}
