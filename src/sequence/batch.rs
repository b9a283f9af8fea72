//! Packed records, many to an allocation.

use std::ops::Range;

use super::{Contig, Coordinate, gaps::Mark};
use crate::density::Bits;

/// A record of this many bases is given room for [`CHROMOSOME`].
const LONG_RECORD: u64 = 1 << 19;
const CHROMOSOME: usize = 1 << 28;

/// Bits and gaps, to which the bases of one open record are being added.
#[derive(Default)]
pub(crate) struct Packed {
    pub(super) bits: Bits,
    /// 1 for G, at the positions of `bits`. Empty unless C is told from G.
    pub(super) guanine: Bits,
    pub(super) marks: Vec<Mark>,
    /// The bases in the open record. Its marks count from its first.
    pub(super) bases: Coordinate,
}

impl Packed {
    pub fn bases(&self) -> u64 {
        self.bases
    }

    fn planes(&self) -> u64 {
        1 + u64::from(!self.guanine.is_empty())
    }

    pub fn clear(&mut self) {
        self.rewind(0, 0);
    }

    fn rewind(&mut self, bits: usize, marks: usize) {
        self.bits.truncate(bits);
        self.guanine.truncate(bits.min(self.guanine.len()));
        self.marks.truncate(marks);
        self.bases = 0;
    }

    /// Makes room for a whole chromosome once the open record is long. Growing by steps would move
    /// the bits and split their huge pages, and room that is never written takes no memory.
    pub fn anticipate(&mut self) {
        if self.bases >= LONG_RECORD {
            self.bits.reserve_total(CHROMOSOME);
            if !self.guanine.is_empty() {
                self.guanine.reserve_total(CHROMOSOME);
            }
        }
    }

    /// Continues the open record with all of `other`.
    pub fn append(&mut self, other: &Self) {
        self.bits.extend_from(&other.bits, 0..other.bits.len());
        self.guanine.extend_from(&other.guanine, 0..other.guanine.len());
        self.marks.extend(other.marks.iter().map(|mark| mark.shifted(self.bases)));
        self.bases += other.bases;
    }

    /// Continues the open record with raw bits, high bit first.
    pub fn push_bytes(&mut self, bytes: &[u8]) {
        self.bits.push_bytes(bytes);
        self.bases += 8 * bytes.len() as u64;
    }

    /// Continues the open record with at most `most` single bits.
    pub fn push_bits(&mut self, most: usize, values: impl Iterator<Item = bool>) {
        let before = self.bits.len();
        self.bits.append(most, |bits| values.for_each(|value| bits.push(value.into(), 1)));
        self.bases += (self.bits.len() - before) as u64;
    }
}

/// Where a record ends in each of the batch's arrays, and what part of its source it is.
#[derive(Clone, Default)]
struct Entry {
    name_end: usize,
    bits_end: usize,
    marks_end: usize,
    range: Range<Coordinate>,
    full_length: u64,
}

#[derive(Default)]
pub(crate) struct Batch {
    pub open: Packed,
    names: String,
    entries: Vec<Entry>,
    bases: u64,
    longest: u64,
}

impl Batch {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn bits(&self) -> &Bits {
        &self.open.bits
    }

    /// The bases in all closed records.
    pub fn bases(&self) -> u64 {
        self.bases
    }

    /// A measure of the memory held, in bases. A base in two planes counts twice.
    pub fn weight(&self) -> u64 {
        self.bases * self.open.planes()
            + 8 * (self.names.len() + size_of_val(&self.entries[..])) as u64
    }

    /// The bases in the longest record, counted as in `weight`.
    pub fn longest(&self) -> u64 {
        self.longest * self.open.planes()
    }

    pub fn clear(&mut self) {
        self.open.clear();
        self.names.clear();
        self.entries.clear();
        (self.bases, self.longest) = (0, 0);
    }

    /// Ends the open record.
    #[inline]
    pub fn close(&mut self, name: &str) {
        self.close_part(name, 0, self.open.bases);
    }

    /// Ends the open record, which is the part from `start` on of one that is `full_length` long.
    #[inline]
    pub fn close_part(&mut self, name: &str, start: Coordinate, full_length: u64) {
        self.names.push_str(name);
        self.push_entry(self.names.len(), start, full_length);
    }

    /// Has `pack` add the bases of one record after another, and give each one's name, in ASCII.
    /// What it packs when it gives none is forgotten.
    #[inline]
    pub fn close_many<'a>(&mut self, mut pack: impl FnMut(&mut Packed) -> Option<&'a [u8]>) {
        // To check each short name as UTF-8 would take as long as to pack half of its read.
        let mut names = Vec::new();
        while let Some(name) = pack(&mut self.open) {
            names.extend_from_slice(name);
            self.push_entry(self.names.len() + names.len(), 0, self.open.bases);
        }
        self.names.push_str(str::from_utf8(&names).expect("the names are ASCII"));
        self.discard_open();
    }

    #[inline(always)]
    fn push_entry(&mut self, name_end: usize, start: Coordinate, full_length: u64) {
        let bases = std::mem::take(&mut self.open.bases);
        self.entries.push(Entry {
            name_end,
            bits_end: self.open.bits.len(),
            marks_end: self.open.marks.len(),
            range: start..start + bases,
            full_length,
        });
        self.bases += bases;
        self.longest = self.longest.max(bases);
    }

    /// Adds the records of `other`. Neither batch may have an open one.
    pub fn append(&mut self, other: &Self) {
        let (names, bits, marks) = (self.names.len(), self.open.bits.len(), self.open.marks.len());
        self.entries.extend(other.entries.iter().map(|entry| Entry {
            name_end: names + entry.name_end,
            bits_end: bits + entry.bits_end,
            marks_end: marks + entry.marks_end,
            ..entry.clone()
        }));
        self.names.push_str(&other.names);
        self.open.append(&other.open);
        self.bases += other.bases;
        self.longest = self.longest.max(other.longest);
    }

    /// The counted bases of the open record.
    pub fn counted_in_open(&self) -> usize {
        self.open.bits.len() - self.entries.last().map_or(0, |last| last.bits_end)
    }

    /// Forgets the bases of the open record.
    pub fn discard_open(&mut self) {
        let last = self.entries.last().cloned().unwrap_or_default();
        self.open.rewind(last.bits_end, last.marks_end);
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Contig<'_> {
        const START: &Entry =
            &Entry { name_end: 0, bits_end: 0, marks_end: 0, range: 0..0, full_length: 0 };
        let (before, entry) = (self.entries[..index].last().unwrap_or(START), &self.entries[index]);
        Contig {
            name: &self.names[before.name_end..entry.name_end],
            bits: &self.open.bits,
            guanine: &self.open.guanine,
            span: before.bits_end..entry.bits_end,
            marks: &self.open.marks[before.marks_end..entry.marks_end],
            range: entry.range.clone(),
            full_length: entry.full_length,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Contig<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }
}
