//! Reads the bytes of a 2bit input, from a plain file that can seek or a stream that cannot.

use std::{
    fs::File,
    io::{self, BufReader, Read, Seek},
};

use crate::input::{InputError, Observer, TextReader};

/// The most bytes of padding between records. Writers may align records with a few zeros, but a
/// longer run of zeros suggests an unfinished download.
const MAX_PADDING_BYTES: u64 = 8;

pub(super) struct ByteReader {
    pub position: u64,
    pub is_big_endian: bool,
    file: Option<PlainFile>,
}

struct PlainFile {
    reader: BufReader<File>,
    len: u64,
    observer: Observer,
    /// The bytes before this offset were reported to the observer while the format was detected.
    reported: u64,
}

impl ByteReader {
    /// `text` must be at its start. If `file` is given, all bytes are read from it and none from
    /// `text`, so that the reader can seek.
    pub fn new(text: &TextReader, file: Option<File>, observer: &Observer) -> io::Result<Self> {
        let file = file.map(|mut file| -> io::Result<_> {
            let len = file.metadata()?.len();
            let reported = text.buffered().len() as u64;
            file.rewind()?;
            Ok(PlainFile {
                reader: BufReader::new(file),
                len,
                observer: observer.clone(),
                reported,
            })
        });
        Ok(Self { position: 0, is_big_endian: false, file: file.transpose()? })
    }

    /// The length of the input in bytes. It is known only for a plain file.
    pub fn len(&self) -> Option<u64> {
        self.file.as_ref().map(|file| file.len)
    }

    /// Reads at least one byte, unless there are no more.
    pub fn read_some(&mut self, text: &mut TextReader, out: &mut [u8]) -> io::Result<usize> {
        let count = match &mut self.file {
            None => text.read(out)?,
            Some(file) => {
                let count = file.reader.read(out)?;
                let unreported = (self.position + count as u64).saturating_sub(file.reported);
                file.observer.read(count.min(unreported as usize));
                count
            }
        };
        self.position += count as u64;
        Ok(count)
    }

    pub fn read_exact(
        &mut self,
        text: &mut TextReader,
        mut out: &mut [u8],
    ) -> Result<(), InputError> {
        while !out.is_empty() {
            match self.read_some(text, out)? {
                0 => return Err(cut_short(self.position)),
                count => out = &mut out[count..],
            }
        }
        Ok(())
    }

    /// Reads an unsigned number of `width` bytes, up to 8.
    pub fn read_number(&mut self, text: &mut TextReader, width: usize) -> Result<u64, InputError> {
        let mut bytes = [0; 8];
        self.read_exact(text, &mut bytes[..width])?;
        if self.is_big_endian {
            bytes[..width].reverse();
        }
        Ok(u64::from_le_bytes(bytes))
    }

    /// Moves to `offset`, which is inside a plain file or ahead in a stream.
    pub fn seek(&mut self, text: &mut TextReader, offset: u64) -> Result<(), InputError> {
        if let Some(file) = &mut self.file {
            file.reader.seek_relative(offset as i64 - self.position as i64)?;
            self.position = offset;
        } else {
            self.position += io::copy(&mut text.take(offset - self.position), &mut io::sink())?;
        }
        if self.position < offset { Err(cut_short(self.position)) } else { Ok(()) }
    }

    /// Moves on to `limit` or the end of the input. Fails unless the bytes on the way are a few
    /// zeros, or a line end that was added in copying the file.
    pub fn skip_padding(&mut self, text: &mut TextReader, limit: u64) -> Result<(), InputError> {
        let start = self.position;
        let mut byte = [0];
        while self.position < limit && self.read_some(text, &mut byte)? > 0 {
            if !b"\0\r\n".contains(&byte[0]) || self.position - start > MAX_PADDING_BYTES {
                return Err(InputError::new(format!(
                    "byte {} belongs to no record: the 2bit file is damaged, or another was \
                     joined to it",
                    self.position - 1
                )));
            }
        }
        Ok(())
    }
}

fn cut_short(len: u64) -> InputError {
    InputError::new(format!("the 2bit data is cut short at {len} bytes; copy or download it again"))
}
