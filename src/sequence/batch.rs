//! Stores many packed records in a few shared arrays, so that short reads need no allocation each.
//!
//! A reader adds bases to the batch's *open* record, and then *closes* the record by giving its
//! name.

use std::ops::Range;

use super::{Contig, Coordinate, Letters, RecordGenes, gaps::GapEntry};
use crate::density::{Bits, Span};

/// A record that reaches this many bases is probably a chromosome.
const LONG_RECORD_BASES: u64 = 1 << 19;
/// The capacity that is reserved for a probable chromosome.
const CHROMOSOME_BASES: usize = 1 << 28;

/// The planes and gaps of some records. New bases are added to the last record, which is open.
#[derive(Clone, Default)]
pub(crate) struct PackedBases {
    /// The GC plane.
    pub(super) bits: Bits,
    /// The guanine plane. It is empty unless C is distinguished from G.
    pub(super) guanine: Bits,
    /// The gaps of each record, in coordinates that count from that record's first base.
    pub(super) gap_entries: Vec<GapEntry>,
    /// The letter of every base, including the ambiguous ones. It is empty unless they are kept.
    pub letters: Letters,
    /// The number of bases in the open record, including the ambiguous ones.
    pub(super) bases: Coordinate,
}

impl PackedBases {
    /// The number of bases in the open record, including the ambiguous ones.
    pub fn open_record_len(&self) -> u64 {
        self.bases
    }

    fn plane_count(&self) -> u64 {
        1 + u64::from(!self.guanine.is_empty())
    }

    pub fn clear(&mut self) {
        self.truncate(BEFORE_FIRST);
    }

    /// Keeps the bases up to the end of `last`, and starts a new open record.
    fn truncate(&mut self, last: &RecordEntry) {
        self.bits.truncate(last.bits_end);
        self.guanine.truncate(last.bits_end.min(self.guanine.len()));
        self.gap_entries.truncate(last.gap_entries_end);
        self.letters.truncate(last.bases_end as usize);
        self.bases = 0;
    }

    /// Reserves room for a whole chromosome once the open record is long, and compacts any letters.
    /// Growing the vectors in steps would move them in memory, and break up the operating system's
    /// huge pages that hold them. Reserving too much is harmless, because the room takes no memory
    /// until it is written.
    pub fn reserve_if_long(&mut self) {
        if self.bases >= LONG_RECORD_BASES {
            self.bits.reserve_total(CHROMOSOME_BASES);
            if !self.guanine.is_empty() {
                self.guanine.reserve_total(CHROMOSOME_BASES);
            }
            self.letters.reserve_total(CHROMOSOME_BASES);
            self.letters.compact();
        }
    }

    /// Appends all of `other` to the open record.
    pub fn append(&mut self, other: &Self) {
        self.bits.extend_from(&other.bits, 0..other.bits.len());
        self.guanine.extend_from(&other.guanine, 0..other.guanine.len());
        self.gap_entries.extend(other.gap_entries.iter().map(|entry| entry.shifted(self.bases)));
        self.letters.extend_from(&other.letters, 0..other.letters.len());
        self.bases += other.bases;
    }

    /// Appends the bits of `bytes` to the open record, high bit first.
    pub fn push_bytes(&mut self, bytes: &[u8]) {
        self.bits.push_bytes(bytes);
        self.bases += 8 * bytes.len() as u64;
    }

    /// Appends `values` to the open record. There must be no more than `max_count` of them.
    pub fn push_bits(&mut self, max_count: usize, values: impl Iterator<Item = bool>) {
        let previous = self.bits.len();
        self.bits.append(max_count, |bits| values.for_each(|value| bits.push(value.into(), 1)));
        self.bases += (self.bits.len() - previous) as u64;
    }
}

/// Where a closed record ends in each of the batch's arrays, and which part of the original record
/// it holds.
#[derive(Clone)]
struct RecordEntry {
    input: usize,
    name_end: usize,
    bits_end: usize,
    gap_entries_end: usize,
    bases_end: u64,
    start: Coordinate,
    full_length: u64,
}

const BEFORE_FIRST: &RecordEntry = &RecordEntry {
    input: 0,
    name_end: 0,
    bits_end: 0,
    gap_entries_end: 0,
    bases_end: 0,
    start: 0,
    full_length: 0,
};

/// Some closed records, followed by one open record that may be empty.
#[derive(Clone, Default)]
pub(crate) struct Batch {
    /// The bases of all the records. Readers append to it to extend the open record.
    pub packed: PackedBases,
    /// The number of the input that is being read, which is stored with each record that is added.
    pub current_input: usize,
    /// The names of the closed records, with no separator.
    names: String,
    entries: Vec<RecordEntry>,
    bases: u64,
    longest_record: u64,
    /// For each record, its id among the intervals that the scan measures, or `None` if none lies
    /// on it. The vector ends at the last id, so it stays empty if no intervals are measured.
    record_ids: Vec<Option<u32>>,
    /// For each record, its genes. The vector ends at the last record that has any.
    genes: Vec<Option<RecordGenes>>,
    /// Whether the reader has skipped bases that the scan does not measure. If so, adding up the
    /// records does not give the totals of the whole input.
    pub has_skipped_bases: bool,
}

impl Batch {
    pub fn len(&self) -> usize {
        self.entries.len()
    }

    pub fn bits(&self) -> &Bits {
        &self.packed.bits
    }

    /// The number of bases in all closed records.
    pub fn bases(&self) -> u64 {
        self.bases
    }

    /// The memory that the batch holds, in units of one packed base, which is one bit. A base that
    /// is stored in two planes counts twice.
    pub fn memory_bits(&self) -> u64 {
        self.bases * self.packed.plane_count()
            + 8 * (self.names.len() + size_of_val(&self.entries[..]) + self.packed.letters.size())
                as u64
    }

    /// The size of the longest record's planes, in the units of [`Self::memory_bits`].
    pub fn largest_record_size(&self) -> u64 {
        self.longest_record * self.packed.plane_count()
    }

    pub fn clear(&mut self) {
        self.packed.clear();
        self.names.clear();
        self.entries.clear();
        self.bases = 0;
        self.longest_record = 0;
        self.record_ids.clear();
        self.genes.clear();
        self.has_skipped_bases = false;
    }

    #[inline]
    pub fn record_id(&self, index: usize) -> Option<u32> {
        self.record_ids.get(index).copied().flatten()
    }

    /// Calls must come in increasing order of `index`.
    #[inline]
    pub fn set_record_id(&mut self, index: usize, record_id: Option<u32>) {
        if record_id.is_some() {
            self.record_ids.resize(index, None);
            self.record_ids.push(record_id);
        }
    }

    #[inline]
    pub fn genes(&self, index: usize) -> Option<&RecordGenes> {
        self.genes.get(index)?.as_ref()
    }

    /// Calls must come in increasing order of `index`.
    pub fn set_genes(&mut self, index: usize, genes: RecordGenes) {
        self.genes.resize(index, None);
        self.genes.push(Some(genes));
    }

    /// Where the record at `index` lies among the batch's letters, if those are kept.
    pub fn letter_range(&self, index: usize) -> Range<usize> {
        self.entry_before(index).bases_end as usize..self.entries[index].bases_end as usize
    }

    /// The positions of some neighbouring records, and the sum of their lengths.
    pub fn extent(&self, records: Range<usize>) -> (Span, u64) {
        let [start, end] = [records.start, records.end].map(|index| self.entry_before(index));
        (start.bits_end..end.bits_end, end.bases_end - start.bases_end)
    }

    #[inline(always)]
    fn entry_before(&self, index: usize) -> &RecordEntry {
        self.entries[..index].last().unwrap_or(BEFORE_FIRST)
    }

    /// The index that follows the last record of `input`.
    pub fn end_of_input(&self, input: usize) -> usize {
        self.entries.partition_point(|entry| entry.input <= input)
    }

    /// Closes the open record under `name`.
    #[inline]
    pub fn close(&mut self, name: &str) {
        self.close_part(name, 0, self.packed.bases);
    }

    /// Closes the open record as a part of a longer one. The part begins at `start`, and the whole
    /// has `full_length` bases.
    #[inline]
    pub fn close_part(&mut self, name: &str, start: Coordinate, full_length: u64) {
        self.names.push_str(name);
        self.push_entry(self.names.len(), start, full_length);
    }

    /// Adds many records quickly. Each call of `pack` appends the bases of one record and returns
    /// its name, which must be ASCII. When it returns `None`, whatever that last call appended is
    /// discarded.
    #[inline]
    pub fn push_records<'a>(&mut self, mut pack: impl FnMut(&mut PackedBases) -> Option<&'a [u8]>) {
        // The names are validated as UTF-8 all at once, because validating each one would take half
        // as long as packing its read.
        let mut names = Vec::new();
        while let Some(name) = pack(&mut self.packed) {
            names.extend_from_slice(name);
            self.push_entry(self.names.len() + names.len(), 0, self.packed.bases);
        }
        self.names.push_str(str::from_utf8(&names).expect("the names are ASCII"));
        self.discard_open();
    }

    #[inline(always)]
    fn push_entry(&mut self, name_end: usize, start: Coordinate, full_length: u64) {
        let bases = std::mem::take(&mut self.packed.bases);
        self.entries.push(RecordEntry {
            input: self.current_input,
            name_end,
            bits_end: self.packed.bits.len(),
            gap_entries_end: self.packed.gap_entries.len(),
            bases_end: self.bases + bases,
            start,
            full_length,
        });
        self.bases += bases;
        self.longest_record = self.longest_record.max(bases);
    }

    /// Appends the records of `other`. The open record of both batches must be empty.
    pub fn append(&mut self, other: &Self) {
        let names = self.names.len();
        let bits = self.packed.bits.len();
        let gap_entries = self.packed.gap_entries.len();
        self.entries.extend(other.entries.iter().map(|entry| RecordEntry {
            input: self.current_input,
            name_end: names + entry.name_end,
            bits_end: bits + entry.bits_end,
            gap_entries_end: gap_entries + entry.gap_entries_end,
            bases_end: self.bases + entry.bases_end,
            ..entry.clone()
        }));
        self.names.push_str(&other.names);
        self.packed.append(&other.packed);
        self.bases += other.bases;
        self.longest_record = self.longest_record.max(other.longest_record);
    }

    /// The number of counted bases in the open record.
    pub fn counted_in_open(&self) -> usize {
        self.packed.bits.len() - self.entries.last().map_or(0, |last| last.bits_end)
    }

    /// Removes the bases of the open record.
    pub fn discard_open(&mut self) {
        self.packed.truncate(self.entries.last().unwrap_or(BEFORE_FIRST));
    }

    #[inline(always)]
    pub fn get(&self, index: usize) -> Contig<'_> {
        let previous = self.entry_before(index);
        let entry = &self.entries[index];
        Contig {
            name: &self.names[previous.name_end..entry.name_end],
            input: entry.input,
            bits: &self.packed.bits,
            guanine: &self.packed.guanine,
            span: previous.bits_end..entry.bits_end,
            gap_entries: &self.packed.gap_entries[previous.gap_entries_end..entry.gap_entries_end],
            range: entry.start..entry.start + (entry.bases_end - previous.bases_end),
            full_length: entry.full_length,
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = Contig<'_>> {
        (0..self.len()).map(|index| self.get(index))
    }
}
