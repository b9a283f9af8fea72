//! A scanned record, as the caller sees it.

use std::{fmt, ops::Range};

use super::{
    Background, RecordSection,
    command::{
        LazyRows,
        windows::{WindowIterator, Windows},
    },
};
use crate::input::Intervals;
use crate::sequence::{Contig, Gene, Letters, RecordGenes, Region};

/// A record of an input, or a part of one that was asked for, and what was found in it.
pub struct Record<'a> {
    pub(super) contig: Contig<'a>,
    pub(super) found: &'a [Region],
    pub(super) lazy_rows: Option<&'a dyn LazyRows>,
    pub(super) background: Option<Background>,
    /// The letters of the record's batch, if the scan keeps them, and the record's range in them.
    pub(super) letters: (&'a Letters, Range<usize>),
    pub(super) genes: Option<&'a RecordGenes>,
    /// The intervals that the search measures.
    pub(super) intervals: Option<&'a Intervals>,
}

impl Record<'_> {
    /// The header up to its first white space. Never empty, and free of control characters.
    pub fn name(&self) -> &str {
        self.contig.name
    }

    /// Which of the scan's inputs the record is from, counted from 0.
    pub fn input_index(&self) -> usize {
        self.contig.input
    }

    /// The number of bases in the whole record, ambiguous ones included.
    pub fn length(&self) -> u64 {
        self.contig.full_length
    }

    /// The coordinates that were scanned: `0..length`, unless only a part was asked for.
    pub fn range(&self) -> Range<u64> {
        self.contig.range.clone()
    }

    /// The number of bases in [`range`](Self::range) that are not ambiguous.
    pub fn counted_bases(&self) -> u64 {
        self.contig.span.len() as u64
    }

    /// The number of G, C and S in [`range`](Self::range). The number is not cached, so each call
    /// counts them again.
    pub fn gc_count(&self) -> u64 {
        self.contig.bits.count_ones(self.contig.span.clone()) as u64
    }

    /// What [domains](crate::Search::domains) are compared with. It is the same for every record of
    /// an assembly. Other searches have none, and neither has an assembly with no counted base.
    pub fn background(&self) -> Option<Background> {
        self.background
    }

    /// What the search found, in order of start.
    pub fn regions(&self) -> impl Iterator<Item = Region> {
        let computed = self.lazy_rows.map(|lazy_rows| lazy_rows.rows(&self.contig));
        self.found.iter().copied().chain(computed.into_iter().flatten())
    }

    /// The genes that share a base with `region`, in order of start and then of the annotation.
    /// There are none unless the scan has [`genes`](crate::Scan::genes). For a measured interval
    /// with several blocks, only the bases in the blocks count.
    pub fn genes(&self, region: &Region) -> impl ExactSizeIterator<Item = Gene<'_>> + use<'_> {
        self.section().genes_in(region, self.intervals).into_iter()
    }

    /// The letters of `region` from its start to its end, on the forward strand and in their own
    /// case. GenBank and EMBL give upper case.
    ///
    /// It is `None` if the scan does not [keep the sequence](crate::Scan::keep_sequence), or if the
    /// region does not lie in this record's [`range`](Self::range).
    pub fn sequence(&self, region: &Region) -> Option<Vec<u8>> {
        let (letters, own) = &self.letters;
        let sides = self.section().letter_offsets(region);
        let is_inside = region.start >= self.contig.range.start
            && sides.iter().all(|side| side.start <= side.end && side.end <= self.contig.len());
        (is_inside && own.end <= letters.len()).then(|| {
            let pieces = |side: Range<u64>| {
                letters.pieces(own.start + side.start as usize..own.start + side.end as usize)
            };
            sides.into_iter().flat_map(pieces).collect::<Vec<_>>().concat()
        })
    }

    fn section(&self) -> RecordSection<'_> {
        RecordSection::of_contig(&self.contig, self.genes)
    }

    /// Windows of `size` bases, one every `step` bases from the start of [`range`](Self::range). A
    /// window that would pass the end of the range is cut short there. Windows with only ambiguous
    /// bases are left out.
    ///
    /// # Panics
    ///
    /// If `size` or `step` is 0.
    pub fn windows(&self, size: u64, step: u64) -> impl Iterator<Item = Region> {
        assert!(size > 0 && step > 0, "a window's size and step must be 1 or more");
        WindowIterator::new(Windows { size, step, ..Windows::default() }, &self.contig)
    }
}

impl fmt::Debug for Record<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut record = f.debug_struct("Record");
        record.field("name", &self.name()).field("range", &self.range()).finish_non_exhaustive()
    }
}
