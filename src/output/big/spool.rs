//! Rows that wait in a temporary file, to be read back in order of sequence name.

use std::{
    collections::BTreeMap,
    fs::File,
    io::{self, BufReader, BufWriter, Read, Seek, SeekFrom, Write},
};

/// A sequence, whose rows run from `offset` to the next end mark.
pub(super) struct Sequence {
    pub length: u32,
    offset: u64,
}

pub(super) struct Row {
    pub start: u32,
    pub end: u32,
    pub text: String,
}

/// A row is its start, its end and the length of its text, then the text. No row ends at 0, so a
/// row of zeros is the end mark.
const HEAD: usize = 9;

pub(super) struct Spool {
    file: BufWriter<File>,
    written: u64,
    sequences: BTreeMap<String, Sequence>,
    /// Where the last row ended; `None` before the first row of a sequence.
    reached: Option<u32>,
    pub rows: u64,
    /// How many rows start beyond the end of the one before.
    pub gaps: u64,
}

impl Spool {
    pub fn new() -> io::Result<Self> {
        let file = BufWriter::new(tempfile::tempfile()?);
        Ok(Self { file, written: 0, sequences: BTreeMap::new(), reached: None, rows: 0, gaps: 0 })
    }

    pub fn sequences(&self) -> &BTreeMap<String, Sequence> {
        &self.sequences
    }

    /// Starts a sequence, and says whether its name is new.
    pub fn begin(&mut self, name: &str, length: u32) -> bool {
        self.reached = None;
        self.sequences
            .insert(name.into(), Sequence { length, offset: self.written + HEAD as u64 })
            .is_none()
    }

    pub fn add(&mut self, start: u32, end: u32, text: &[u8]) -> io::Result<()> {
        match self.reached.replace(end) {
            Some(reached) => self.gaps += u64::from(reached < start),
            None => self.put(0, 0, &[])?,
        }
        self.rows += 1;
        self.put(start, end, text)
    }

    fn put(&mut self, start: u32, end: u32, text: &[u8]) -> io::Result<()> {
        self.written += (HEAD + text.len()) as u64;
        let parts = [&start.to_le_bytes(), &end.to_le_bytes(), &[text.len() as u8][..], text];
        parts.iter().try_for_each(|part| self.file.write_all(part))
    }

    pub fn finish(&mut self) -> io::Result<&Self> {
        self.put(0, 0, &[])?;
        self.file.flush().map(|()| &*self)
    }

    /// The rows of `sequence`. Only one sequence can be read at a time.
    pub fn replay(&self, sequence: &Sequence) -> io::Result<impl Iterator<Item = io::Result<Row>>> {
        let mut reader = BufReader::new(self.file.get_ref());
        reader.seek(SeekFrom::Start(sequence.offset))?;
        let mut next_row = move || {
            let mut head = [0; HEAD];
            reader.read_exact(&mut head)?;
            let number = |at: usize| u32::from_le_bytes(std::array::from_fn(|i| head[at + i]));
            let mut text = vec![0; head[8].into()];
            reader.read_exact(&mut text)?;
            let text = String::from_utf8(text).map_err(io::Error::other)?;
            Ok(Some(Row { start: number(0), end: number(4), text }).filter(|row| row.end > 0))
        };
        Ok(std::iter::from_fn(move || next_row().transpose()))
    }
}
