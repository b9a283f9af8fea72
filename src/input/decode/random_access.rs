//! Lets several threads read a plain file at any offset, ahead of its sequential reader.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom},
};

use super::text::page_aligned_range;
use crate::input::Observer;
use crate::parallel::reading_threads;

pub(crate) struct RandomAccessFile {
    /// Shares its offset with the handle of the sequential reader.
    file: File,
    observer: Observer,
}

impl RandomAccessFile {
    /// Returns `None` if there is only one thread, or if the system cannot read at an offset.
    pub fn new(file: File, observer: &Observer) -> Option<Self> {
        let is_useful = cfg!(unix) && reading_threads() > 1;
        is_useful.then(|| Self { file, observer: observer.clone() })
    }

    /// Reads up to `len` bytes at `offset`, and leaves the sequential reader where it was.
    pub fn read_at<'a>(
        &self,
        buffer: &'a mut Vec<u8>,
        offset: u64,
        len: usize,
    ) -> io::Result<&'a [u8]> {
        let range = page_aligned_range(buffer, offset, len);
        let bytes = &mut buffer[range];
        read_at(&self.file, bytes, offset).map(|len| &bytes[..len])
    }

    /// Reports as progress some bytes that were read with `read_at`. The sequential reader skips
    /// those bytes, so it will not report them.
    pub fn report_progress(&self, bytes: usize) {
        self.observer.read(bytes);
    }

    /// Makes the sequential reader continue from `offset`.
    pub fn resume_at(&self, offset: u64) -> io::Result<()> {
        (&self.file).seek(SeekFrom::Start(offset)).map(drop)
    }
}

#[cfg(unix)]
pub(super) fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    loop {
        match std::os::unix::fs::FileExt::read_at(file, buffer, offset) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

#[cfg(not(unix))]
pub(super) fn read_at(_: &File, _: &mut [u8], _: u64) -> io::Result<usize> {
    Err(io::ErrorKind::Unsupported.into())
}
