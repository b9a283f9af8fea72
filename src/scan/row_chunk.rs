//! Passes rows from a search to its sink, a few thousand at a time.
//!
//! The rows of a record are never all held at once, so memory does not grow with their number.

use std::ops::Range;

use super::Background;
use crate::sequence::{Batch, Contig, Coordinate, DomainClass, RecordGenes, Region};

/// A chunk is passed on when its rows would make about this much text, which still fits in the
/// cache.
const BYTES_PER_CHUNK: usize = 128 << 10;
/// The usual length of a row as text, without its record's name.
const BYTES_PER_ROW: usize = 40;

/// The part of a chunk that belongs to one record. A long record has sections in many chunks.
#[derive(Clone)]
pub(crate) struct RecordSection<'a> {
    pub name: &'a str,
    /// Which of the scan's inputs the record is from, counted from 0.
    pub input: usize,
    /// The length of the whole record.
    pub length: u64,
    /// The part of the record that was scanned.
    pub range: Range<Coordinate>,
    /// What the record's rows are compared with, if anything.
    pub background: Option<&'a Background>,
    /// The record's genes, if the scan lists them and it has any.
    pub genes: Option<&'a RecordGenes>,
    /// Whether the record is the first of an assembly, for a command that searches those.
    pub begins_assembly: bool,
    /// Whether this is the record's first section.
    pub is_first: bool,
    /// Whether this is the record's last section.
    pub is_last: bool,
    /// The range of the chunk's `regions` that holds this section's rows.
    pub rows: Range<usize>,
}

impl<'a> RecordSection<'a> {
    /// A section that is both the first and the last of its record. It has no rows yet.
    #[inline]
    pub fn whole(name: &'a str, input: usize, length: u64, range: Range<Coordinate>) -> Self {
        Self {
            name,
            input,
            length,
            range,
            background: None,
            genes: None,
            begins_assembly: false,
            is_first: true,
            is_last: true,
            rows: 0..0,
        }
    }

    /// A section for the whole of the record at `index`.
    #[inline(always)]
    pub(super) fn of(batch: &'a Batch, index: usize) -> Self {
        Self::of_contig(&batch.get(index), batch.genes(index))
    }

    #[inline(always)]
    pub(super) fn of_contig(contig: &Contig<'a>, genes: Option<&'a RecordGenes>) -> Self {
        let whole =
            Self::whole(contig.name, contig.input, contig.full_length, contig.range.clone());
        Self { genes, ..whole }
    }

    pub fn scanned_bases(&self) -> u64 {
        self.range.end - self.range.start
    }
}

/// Consecutive rows, of one record or of many, that are formatted and written together.
#[derive(Clone, Default)]
pub(crate) struct RowChunk<'a> {
    pub sections: Vec<RecordSection<'a>>,
    pub regions: Vec<Region>,
    /// Copies of the rows that cross the origin of a circular record, each with the index of the
    /// record's first section. Such rows sort last in their record. But a track, such as BED,
    /// splits each in two and must write the half that starts at 0 first, so it needs them early.
    origin_rows: Vec<(usize, Region)>,
    /// For each class that was not asked for, the counted bases of the rows that it would have had.
    pub left_out_bases: [u64; DomainClass::ALL.len()],
}

impl<'a> RowChunk<'a> {
    pub fn iter(&self) -> impl Iterator<Item = (&RecordSection<'a>, &[Region])> {
        self.sections.iter().map(|section| (section, &self.regions[section.rows.clone()]))
    }

    /// The rows that cross the origin of a record. `index` is the place of that record's first
    /// section in `sections`.
    #[inline]
    pub fn origin_rows(&self, index: usize) -> impl Iterator<Item = &Region> {
        let first = self.origin_rows.partition_point(|&(section, _)| section < index);
        let own =
            self.origin_rows[first..].iter().take_while(move |(section, _)| *section == index);
        own.map(|(_, row)| row)
    }

    /// Stores an early copy of a row that crosses the origin. The section that was added last must
    /// be the first section of the row's record.
    pub fn add_origin_row(&mut self, row: Region) {
        self.origin_rows.push((self.sections.len() - 1, row));
    }

    /// About how many bytes of memory the chunk's sections and rows take.
    pub fn weight(&self) -> usize {
        size_of_val(&self.sections[..]) + size_of_val(&self.regions[..])
    }

    pub fn clear(&mut self) {
        self.sections.clear();
        self.regions.clear();
        self.origin_rows.clear();
        self.left_out_bases.fill(0);
    }
}

/// Collects the rows of a search, which must come in order of start, and passes on each full chunk.
pub(super) struct RowBuffer<'a, 'b> {
    chunk: &'b mut RowChunk<'a>,
    /// Receives each chunk, and whether it is the last of its job.
    deliver: &'b dyn Fn(&RowChunk<'a>, bool),
    /// About how much text the chunk will make.
    text_bytes: usize,
    /// About how much text each row of the current record will make.
    bytes_per_row: usize,
}

impl<'a, 'b> RowBuffer<'a, 'b> {
    pub fn new(chunk: &'b mut RowChunk<'a>, deliver: &'b dyn Fn(&RowChunk<'a>, bool)) -> Self {
        chunk.clear();
        Self { chunk, deliver, text_bytes: 0, bytes_per_row: 0 }
    }

    /// Adds `section` to the chunk, with the rows that `find` pushes.
    #[inline]
    pub fn fill_section(&mut self, section: RecordSection<'a>, find: impl FnOnce(&mut Self)) {
        let first = self.chunk.regions.len();
        let is_last = section.is_last;
        self.bytes_per_row = BYTES_PER_ROW + section.name.len();
        self.chunk.sections.push(RecordSection { is_last: false, rows: first..first, ..section });
        find(self);
        self.end_section().is_last = is_last;
        self.text_bytes += BYTES_PER_ROW;
        if self.text_bytes >= BYTES_PER_CHUNK {
            self.flush(false);
        }
    }

    /// Gives the sink an early copy of a row that crosses the record's origin. This must be called
    /// before any row of the record is pushed. The row itself must still be pushed, in order of
    /// start.
    pub fn add_origin_row(&mut self, row: Region) {
        self.chunk.add_origin_row(row);
    }

    /// Counts the `bases` of a row that is left out for its class.
    pub fn leave_out(&mut self, class: DomainClass, bases: u64) {
        self.chunk.left_out_bases[class as usize] += bases;
    }

    #[inline(always)]
    pub fn push(&mut self, region: Region) {
        self.chunk.regions.push(region);
        self.text_bytes += self.bytes_per_row;
        if self.text_bytes >= BYTES_PER_CHUNK {
            self.continue_in_next_chunk();
        }
    }

    /// Passes on the chunk, and continues the current record in an empty one.
    #[cold]
    fn continue_in_next_chunk(&mut self) {
        let rest = RecordSection { is_first: false, rows: 0..0, ..self.end_section().clone() };
        self.flush(false);
        self.chunk.sections.push(rest);
    }

    #[inline]
    fn end_section(&mut self) -> &mut RecordSection<'a> {
        let section = self.chunk.sections.last_mut().expect("rows are pushed inside a section");
        section.rows.end = self.chunk.regions.len();
        section
    }

    pub fn flush(&mut self, ends_job: bool) {
        (self.deliver)(self.chunk, ends_job);
        self.chunk.clear();
        self.text_bytes = 0;
    }
}

impl Extend<Region> for RowBuffer<'_, '_> {
    #[inline(always)]
    fn extend<I: IntoIterator<Item = Region>>(&mut self, regions: I) {
        for region in regions {
            self.push(region);
        }
    }
}
