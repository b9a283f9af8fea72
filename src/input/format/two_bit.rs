//! Reads UCSC's 2bit: an index, then for each record its length, its N blocks, its mask blocks and
//! its bases.
//!
//! Every count is held to the room before the next record, and only the bases that are wanted are
//! read from a plain file.

mod bytes;
mod index;

use std::{fs::File, ops::Range};

use crate::input::{
    Observer,
    decode::text::Text,
    fault::{Fault, excerpt},
    names::Names,
};
use crate::sequence::{Alphabet, Coordinate, Packed, join_overlaps};
use bytes::Bytes;
use index::{Index, damaged};

/// The bases read at a time.
const PIECE: u64 = 1 << 19;

pub(crate) struct TwoBit {
    bytes: Bytes,
    index: Index,
    alphabet: Alphabet,
    next: usize,
    record: Record,
    codes: Vec<u8>,
}

#[derive(Default)]
struct Record {
    /// As a message shows it.
    name: String,
    length: u64,
    /// The ambiguous bases.
    hidden: Vec<Range<Coordinate>>,
    /// Where its bases are in the file.
    codes: Range<u64>,
    /// Where the next record starts.
    limit: u64,
}

impl TwoBit {
    /// `text` is at its start. `file` is the same bytes, if they are a plain file.
    pub fn open(
        text: &mut Text,
        file: Option<File>,
        alphabet: Alphabet,
        observer: &Observer,
    ) -> Result<Self, Fault> {
        let mut bytes = Bytes::new(text, file, observer)?;
        let index = Index::read(&mut bytes, text)?;
        Ok(Self { bytes, index, alphabet, next: 0, record: Record::default(), codes: Vec::new() })
    }

    /// Moves to the next record, names it and returns its length.
    pub fn next_record(
        &mut self,
        text: &mut Text,
        names: &mut Names,
    ) -> Result<Option<u64>, Fault> {
        if self.next > 0 {
            self.bytes.go_to(text, self.record.codes.end)?;
            self.bytes.skip_padding(text, self.record.limit)?;
        }
        let Some((name, room)) = self.index.get(self.next) else { return Ok(None) };
        self.next += 1;
        names.begin(name, 1);
        names.check_unique(1);
        self.record = Record {
            name: excerpt(&names.current).into_owned(),
            limit: room.end,
            ..Record::default()
        };

        self.bytes.go_to(text, room.start)?;
        self.record.length = self.bytes.number(text, 4)?;
        self.read_blocks(text, "N", true)?;
        self.read_blocks(text, "mask", self.alphabet.mask_lowercase)?;
        let _reserved = self.bytes.number(text, 4)?;
        let length = self.record.length;
        let end = self.make_room(length.div_ceil(4), || format!("{length} bases"))?;
        self.record.codes = self.bytes.position..end;
        self.record.hidden.retain(|block| !block.is_empty());
        join_overlaps(&mut self.record.hidden);
        Ok(Some(length))
    }

    /// The offset after `bytes` more, if they end before the next record.
    fn make_room(&self, bytes: u64, what: impl Fn() -> String) -> Result<u64, Fault> {
        let (Record { name, limit, .. }, end) = (&self.record, self.bytes.position + bytes);
        if end > *limit {
            let what = what();
            return Err(damaged(format!(
                "record '{name}' has {what}, which run past byte {limit}"
            )));
        }
        Ok(end)
    }

    /// A count, that many starts, and that many lengths.
    fn read_blocks(&mut self, text: &mut Text, kind: &str, hide: bool) -> Result<(), Fault> {
        let count = self.bytes.number(text, 4)?;
        let end = self.make_room(8 * count, || format!("{count} {kind} blocks"))?;
        let Record { name, length, hidden, .. } = &mut self.record;
        let misfit =
            || damaged(format!("the {kind} blocks of '{name}' do not fit its {length} bases"));
        if count > *length + 1 {
            return Err(misfit());
        }
        if !hide {
            return self.bytes.go_to(text, end);
        }
        let first = hidden.len();
        for _ in 0..count {
            let start = self.bytes.number(text, 4)?;
            hidden.push(start..start);
        }
        for block in &mut hidden[first..] {
            block.end += self.bytes.number(text, 4)?;
        }
        if hidden[first..].iter().any(|block| block.end > *length) { Err(misfit()) } else { Ok(()) }
    }

    /// Adds `range` of the current record to `out`. Ranges come from left to right, and never
    /// share a byte.
    pub fn pack(
        &mut self,
        text: &mut Text,
        range: Range<Coordinate>,
        out: &mut Packed,
    ) -> Result<(), Fault> {
        self.bytes.go_to(text, self.record.codes.start + range.start / 4)?;
        self.codes.resize(PIECE as usize / 4 + 3, 0);
        let mut start = range.start;
        while start < range.end {
            let end = range.end.min(start / 4 * 4 + PIECE);
            self.bytes.fill(text, &mut self.codes[..(end.div_ceil(4) - start / 4) as usize])?;
            out.push_two_bit(&self.codes, start..end, &self.record.hidden, self.alphabet.letters);
            out.anticipate();
            start = end;
        }
        Ok(())
    }
}
