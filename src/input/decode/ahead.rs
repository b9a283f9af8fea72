//! A second way into a plain file, by which workers read what lies ahead of the ordinary reader.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom},
};

use super::{relay::workers, text::place_for};
use crate::input::Observer;

pub(crate) struct Ahead {
    /// Shares its offset with the ordinary reader.
    file: File,
    observer: Observer,
}

impl Ahead {
    /// `None` where there is only one thread, or no way to read at an offset.
    pub fn new(file: File, observer: &Observer) -> Option<Self> {
        let useful = cfg!(unix) && workers() > 1;
        useful.then(|| Self { file, observer: observer.clone() })
    }

    /// Reads up to `len` bytes at `offset`, and leaves the ordinary reader where it was.
    pub fn read_at<'a>(
        &self,
        buffer: &'a mut Vec<u8>,
        offset: u64,
        len: usize,
    ) -> io::Result<&'a [u8]> {
        let place = place_for(buffer, offset, len);
        let bytes = &mut buffer[place];
        read_at(&self.file, bytes, offset).map(|len| &bytes[..len])
    }

    /// Counts bytes as read, which the ordinary reader will not read.
    pub fn report(&self, bytes: usize) {
        self.observer.read(bytes);
    }

    /// Moves the ordinary reader's source.
    pub fn seek(&self, offset: u64) -> io::Result<()> {
        (&self.file).seek(SeekFrom::Start(offset)).map(drop)
    }
}

#[cfg(unix)]
fn read_at(file: &File, buffer: &mut [u8], offset: u64) -> io::Result<usize> {
    loop {
        match std::os::unix::fs::FileExt::read_at(file, buffer, offset) {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => {}
            result => return result,
        }
    }
}

#[cfg(not(unix))]
fn read_at(_: &File, _: &mut [u8], _: u64) -> io::Result<usize> {
    Err(io::ErrorKind::Unsupported.into())
}
