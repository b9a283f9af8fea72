//! The bytes of a 2bit input: a plain file, which can seek, or a stream, which can only go on.

use std::{
    fs::File,
    io::{self, BufReader, Read, Seek},
};

use crate::input::{Observer, decode::text::Text, fault::Fault};

/// More zeros than these are no alignment, but what an unfinished download leaves.
const MAX_PADDING: u64 = 8;

pub(super) struct Bytes {
    pub position: u64,
    pub is_big_endian: bool,
    file: Option<Plain>,
}

struct Plain {
    reader: BufReader<File>,
    len: u64,
    observer: Observer,
    /// The observer was told of the bytes before this when the format was recognised.
    reported: u64,
}

impl Bytes {
    /// `text` is at its start. If it comes straight from `file`, that is read in its place.
    pub fn new(text: &Text, file: Option<File>, observer: &Observer) -> io::Result<Self> {
        let file = file.map(|mut file| -> io::Result<_> {
            let (len, reported) = (file.metadata()?.len(), text.buffered().len() as u64);
            file.rewind()?;
            Ok(Plain { reader: BufReader::new(file), len, observer: observer.clone(), reported })
        });
        Ok(Self { position: 0, is_big_endian: false, file: file.transpose()? })
    }

    /// The length, if it is known before the end is reached.
    pub fn len(&self) -> Option<u64> {
        self.file.as_ref().map(|file| file.len)
    }

    /// Reads at least one byte, unless there are no more.
    pub fn read_some(&mut self, text: &mut Text, out: &mut [u8]) -> io::Result<usize> {
        let count = match &mut self.file {
            None => text.read(out)?,
            Some(file) => {
                let count = file.reader.read(out)?;
                let past = (self.position + count as u64).saturating_sub(file.reported);
                file.observer.read(count.min(past as usize));
                count
            }
        };
        self.position += count as u64;
        Ok(count)
    }

    pub fn fill(&mut self, text: &mut Text, mut out: &mut [u8]) -> Result<(), Fault> {
        while !out.is_empty() {
            match self.read_some(text, out)? {
                0 => return Err(cut_short(self.position)),
                count => out = &mut out[count..],
            }
        }
        Ok(())
    }

    /// An unsigned number of `width` bytes, up to 8.
    pub fn number(&mut self, text: &mut Text, width: usize) -> Result<u64, Fault> {
        let mut bytes = [0; 8];
        self.fill(text, &mut bytes[..width])?;
        if self.is_big_endian {
            bytes[..width].reverse();
        }
        Ok(u64::from_le_bytes(bytes))
    }

    /// Moves to `offset`, which is inside a plain file or ahead in a stream.
    pub fn go_to(&mut self, text: &mut Text, offset: u64) -> Result<(), Fault> {
        if let Some(file) = &mut self.file {
            file.reader.seek_relative(offset as i64 - self.position as i64)?;
            self.position = offset;
        } else {
            self.position += io::copy(&mut text.take(offset - self.position), &mut io::sink())?;
        }
        if self.position < offset { Err(cut_short(self.position)) } else { Ok(()) }
    }

    /// Moves on to `limit` or the end. Only a few zeros, or a line end that some copy added, may be
    /// there.
    pub fn skip_padding(&mut self, text: &mut Text, limit: u64) -> Result<(), Fault> {
        let (start, mut byte) = (self.position, [0]);
        while self.position < limit && self.read_some(text, &mut byte)? > 0 {
            if !b"\0\r\n".contains(&byte[0]) || self.position - start > MAX_PADDING {
                return Err(Fault::new(format!(
                    "byte {} belongs to no record: the 2bit file is damaged, or another was \
                     joined to it",
                    self.position - 1
                )));
            }
        }
        Ok(())
    }
}

fn cut_short(len: u64) -> Fault {
    Fault::new(format!("the 2bit data is cut short at {len} bytes; copy or download it again"))
}
