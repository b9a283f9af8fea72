//! A scanned record, as the caller sees it.

use std::{fmt, ops::Range};

use super::{
    Background,
    command::{
        LazyRows,
        windows::{WindowIterator, Windows},
    },
};
use crate::sequence::{Contig, Region};

/// A record of an input, or a part of one that was asked for, and what was found in it.
pub struct Record<'a> {
    pub(super) contig: Contig<'a>,
    pub(super) found: &'a [Region],
    pub(super) lazy_rows: Option<&'a dyn LazyRows>,
    pub(super) background: Option<Background>,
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
    /// a scan. Other searches have none, and neither has a scan with no counted base.
    pub fn background(&self) -> Option<Background> {
        self.background
    }

    /// What the search found, in order of start.
    pub fn regions(&self) -> impl Iterator<Item = Region> {
        let computed = self.lazy_rows.map(|lazy_rows| lazy_rows.rows(&self.contig));
        self.found.iter().copied().chain(computed.into_iter().flatten())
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
