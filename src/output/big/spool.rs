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

/// A row is its start, its end and the length of its text, then the text. No row ends at 0, so a
/// row of zeros is the end mark.
const HEAD: usize = 9;

pub(super) struct Spool {
    file: BufWriter<File>,
    written: u64,
    sequences: BTreeMap<String, Sequence>,
    needs_mark: bool,
}

impl Spool {
    pub fn new() -> io::Result<Self> {
        let file = BufWriter::new(tempfile::tempfile()?);
        Ok(Self { file, written: 0, sequences: BTreeMap::new(), needs_mark: false })
    }

    pub fn sequences(&self) -> &BTreeMap<String, Sequence> {
        &self.sequences
    }

    /// Starts a sequence, and says whether its name is new.
    pub fn begin(&mut self, name: &str, length: u32) -> bool {
        self.needs_mark = true;
        self.sequences
            .insert(name.into(), Sequence { length, offset: self.written + HEAD as u64 })
            .is_none()
    }

    pub fn add(&mut self, start: u32, end: u32, text: &[u8]) -> io::Result<()> {
        if std::mem::take(&mut self.needs_mark) {
            self.add(0, 0, &[])?;
        }
        self.written += (HEAD + text.len()) as u64;
        let parts = [&start.to_le_bytes(), &end.to_le_bytes(), &[text.len() as u8][..], text];
        parts.iter().try_for_each(|part| self.file.write_all(part))
    }

    pub fn finish(&mut self) -> io::Result<&Self> {
        self.add(0, 0, &[])?;
        self.file.flush().map(|()| &*self)
    }

    /// Each row as `make` builds it from its start, end and text.
    pub fn replay<T>(
        &self,
        make: impl Fn(u32, u32, String) -> io::Result<T> + Copy,
    ) -> impl Iterator<Item = io::Result<(&str, T)>> {
        self.sequences.iter().flat_map(move |(name, sequence)| {
            let mut reader = BufReader::new(self.file.get_ref());
            let mut start = Some(SeekFrom::Start(sequence.offset));
            let mut next_row = move || {
                start.take().map(|start| reader.seek(start)).transpose()?;
                let mut head = [0; HEAD];
                reader.read_exact(&mut head)?;
                let number = |at: usize| u32::from_le_bytes(std::array::from_fn(|i| head[at + i]));
                let text = io::read_to_string((&mut reader).take(head[8].into()))?;
                (number(4) > 0)
                    .then(|| Ok((name.as_str(), make(number(0), number(4), text)?)))
                    .transpose()
            };
            std::iter::from_fn(move || next_row().transpose())
        })
    }
}
