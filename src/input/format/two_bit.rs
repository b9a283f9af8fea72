//! Reads UCSC's 2bit format. A file has an index, and then for each record its length, its blocks
//! of N, its blocks of lower case, and its bases at four to a byte.
//!
//! Every count is checked against the space before the next record, so a damaged count cannot cause
//! a huge allocation. From a plain file, only the bases that are wanted are read.

mod byte_reader;
mod index;

use std::{fs::File, mem, ops::Range};

use crate::input::{InputError, Observer, TextReader, names::RecordNames, shorten};
use crate::sequence::{Alphabet, Coordinate, PackedBases, join_overlaps};
use byte_reader::ByteReader;
use index::{Index, damaged};

/// This many bases are read at a time.
const BASES_PER_READ: u64 = 1 << 19;

pub(crate) struct TwoBitReader {
    bytes: ByteReader,
    index: Index,
    alphabet: Alphabet,
    records_read: usize,
    record: Record,
    /// A buffer for bases as the file stores them.
    codes: Vec<u8>,
}

#[derive(Default)]
struct Record {
    /// Shortened for messages.
    name: String,
    length: u64,
    /// The blocks of N, and the blocks of lower case if the scan needs them.
    unknown: Vec<Range<Coordinate>>,
    lower_case: Vec<Range<Coordinate>>,
    /// The blocks that get no bits.
    ambiguous: Vec<Range<Coordinate>>,
    /// The byte offsets in the file of the record's packed bases.
    codes: Range<u64>,
    /// Where the next record starts.
    limit: u64,
}

impl TwoBitReader {
    /// Reads the index from the start of `text`. If the input is a plain file, `file` is its
    /// handle.
    pub fn open(
        text: &mut TextReader,
        file: Option<File>,
        alphabet: Alphabet,
        observer: &Observer,
    ) -> Result<Self, InputError> {
        let mut bytes = ByteReader::new(text, file, observer)?;
        let index = Index::read(&mut bytes, text)?;
        Ok(Self {
            bytes,
            index,
            alphabet,
            records_read: 0,
            record: Record::default(),
            codes: Vec::new(),
        })
    }

    /// Moves to the next record, names it and returns its length.
    pub fn next_record(
        &mut self,
        text: &mut TextReader,
        names: &mut RecordNames,
    ) -> Result<Option<u64>, InputError> {
        if self.records_read > 0 {
            self.bytes.seek(text, self.record.codes.end)?;
            self.bytes.skip_padding(text, self.record.limit)?;
        }
        let Some((name, extent)) = self.index.get(self.records_read) else { return Ok(None) };
        self.records_read += 1;
        names.begin_and_check_duplicate(name, 1);
        self.record = Record {
            name: shorten(&names.current).into_owned(),
            limit: extent.end,
            ..Record::default()
        };

        self.bytes.seek(text, extent.start)?;
        self.record.length = self.bytes.read_number(text, 4)?;
        let Alphabet { mask_lowercase, keeps_letters, .. } = self.alphabet;
        self.record.unknown = self.read_blocks(text, "N", true)?;
        self.record.lower_case = self.read_blocks(text, "mask", mask_lowercase || keeps_letters)?;
        let _reserved = self.bytes.read_number(text, 4)?;
        let length = self.record.length;
        let end = self.checked_end(length.div_ceil(4), || format!("{length} bases"))?;
        self.record.codes = self.bytes.position..end;
        let Record { unknown, lower_case, ambiguous, .. } = &mut self.record;
        if mask_lowercase {
            *ambiguous = if keeps_letters { lower_case.clone() } else { mem::take(lower_case) };
        }
        ambiguous.extend_from_slice(unknown);
        join_overlaps(ambiguous);
        Ok(Some(length))
    }

    /// Returns the file offset that lies `bytes` bytes ahead, or fails if that is past the start of
    /// the next record. `what` describes the content of those bytes for the error message.
    fn checked_end(&self, bytes: u64, what: impl Fn() -> String) -> Result<u64, InputError> {
        let Record { name, limit, .. } = &self.record;
        let end = self.bytes.position + bytes;
        if end > *limit {
            let what = what();
            return Err(damaged(format!(
                "record '{name}' has {what}, which run past byte {limit}"
            )));
        }
        Ok(end)
    }

    /// Reads a list of blocks: a count, that many starts, and that many lengths. Unless it
    /// `is_needed`, it is skipped. The blocks that are returned are in order and do not overlap.
    fn read_blocks(
        &mut self,
        text: &mut TextReader,
        kind: &str,
        is_needed: bool,
    ) -> Result<Vec<Range<Coordinate>>, InputError> {
        let count = self.bytes.read_number(text, 4)?;
        let end = self.checked_end(8 * count, || format!("{count} {kind} blocks"))?;
        let Record { name, length, .. } = &self.record;
        let out_of_range =
            || damaged(format!("the {kind} blocks of '{name}' do not fit its {length} bases"));
        if count > *length + 1 {
            return Err(out_of_range());
        }
        let mut blocks = Vec::new();
        if !is_needed {
            return self.bytes.seek(text, end).map(|()| blocks);
        }
        for _ in 0..count {
            let start = self.bytes.read_number(text, 4)?;
            blocks.push(start..start);
        }
        for block in &mut blocks {
            block.end += self.bytes.read_number(text, 4)?;
        }
        if blocks.iter().any(|block| block.end > *length) {
            return Err(out_of_range());
        }
        blocks.retain(|block| !block.is_empty());
        join_overlaps(&mut blocks);
        Ok(blocks)
    }

    /// Adds `range` of the current record to `out`. A stream cannot go back, so the ranges of
    /// successive calls must be in order and must not share a byte of the file.
    pub fn pack(
        &mut self,
        text: &mut TextReader,
        range: Range<Coordinate>,
        out: &mut PackedBases,
    ) -> Result<(), InputError> {
        self.bytes.seek(text, self.record.codes.start + range.start / 4)?;
        self.codes.resize(BASES_PER_READ as usize / 4 + 3, 0);
        let mut start = range.start;
        while start < range.end {
            let end = range.end.min(start / 4 * 4 + BASES_PER_READ);
            self.bytes
                .read_exact(text, &mut self.codes[..(end.div_ceil(4) - start / 4) as usize])?;
            out.push_two_bit(
                &self.codes,
                start..end,
                &self.record.ambiguous,
                self.alphabet.letters,
            );
            if self.alphabet.keeps_letters {
                let Record { unknown, lower_case, .. } = &self.record;
                out.letters.push_two_bit(&self.codes, start..end, unknown, lower_case);
            }
            out.reserve_if_long();
            start = end;
        }
        Ok(())
    }
}
