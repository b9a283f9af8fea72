//! A temporary file that keeps its first error for later.
//!
//! bigtools panics on some failed writes and overlooks others, so it is told of none.

use std::{
    fs::File,
    io::{self, Seek, SeekFrom, Write},
    sync::mpsc::{Receiver, SyncSender, sync_channel},
};

pub(super) struct Scratch {
    file: File,
    /// Both move as if every write had worked.
    position: u64,
    length: u64,
    errors: SyncSender<io::Error>,
}

impl Scratch {
    /// Wraps an empty file. Its first error goes to the receiver.
    pub fn new(file: File) -> (Self, Receiver<io::Error>) {
        let (errors, first) = sync_channel(1);
        (Self { file, position: 0, length: 0, errors }, first)
    }
}

impl Write for Scratch {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let placed = self.file.seek(SeekFrom::Start(self.position));
        if let Err(error) = placed.and_then(|_| self.file.write_all(bytes)) {
            _ = self.errors.try_send(error);
        }
        self.position += bytes.len() as u64;
        self.length = self.length.max(self.position);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

impl Seek for Scratch {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.position = match to {
            SeekFrom::Start(position) => position,
            SeekFrom::Current(offset) => self.position.saturating_add_signed(offset),
            SeekFrom::End(offset) => self.length.saturating_add_signed(offset),
        };
        Ok(self.position)
    }
}
