//! Rows on their way from a search to whoever takes them, a few thousand at a time.

use std::ops::Range;

use super::Step;
use crate::sequence::{Batch, Contig, Coordinate, Region};

/// About the bytes of text in a piece: few enough to stay in cache.
const PIECE: usize = 128 << 10;
/// About the bytes of a row, besides its record's name.
const ROW: usize = 40;

/// Takes the rows of a scan.
pub(crate) trait Sink<E>: Sync {
    /// Does what it can for `piece` on this worker, and returns what must be done in input order.
    fn prepare<'a>(&'a self, piece: &Piece<'a>, batch: &'a Batch) -> Step<'a, E>;

    /// Does work that the ordered steps have left for any worker.
    fn help(&self) -> Result<(), E> {
        Ok(())
    }
}

/// The rows that one piece has of one record.
#[derive(Clone)]
pub(crate) struct Section<'a> {
    pub name: &'a str,
    /// Of the whole record.
    pub length: u64,
    /// What was scanned.
    pub range: Range<Coordinate>,
    /// The record's place in its batch.
    pub index: usize,
    /// Whether this is the record's first section, and its last.
    pub opens: bool,
    pub closes: bool,
    /// Where the piece holds these rows.
    pub rows: Range<usize>,
}

#[derive(Clone, Default)]
pub(crate) struct Piece<'a> {
    pub sections: Vec<Section<'a>>,
    pub regions: Vec<Region>,
    /// The last row of each record that opens here and has a region across its origin, by section.
    /// A track needs that row's second half before all the others.
    crossings: Vec<(usize, Region)>,
}

impl<'a> Piece<'a> {
    pub fn iter(&self) -> impl Iterator<Item = (&Section<'a>, &[Region])> {
        self.sections.iter().map(|section| (section, &self.regions[section.rows.clone()]))
    }

    /// For the section at `index`, if it opens a record: the region across that record's origin.
    #[inline]
    pub fn crossing(&self, index: usize) -> Option<&Region> {
        let found = self.crossings.binary_search_by_key(&index, |&(section, _)| section);
        found.ok().map(|at| &self.crossings[at].1)
    }

    pub fn weight(&self) -> usize {
        size_of_val(&self.sections[..]) + size_of_val(&self.regions[..])
    }

    pub fn clear(&mut self) {
        self.sections.clear();
        self.regions.clear();
        self.crossings.clear();
    }
}

/// Where a search puts its rows, in order of start.
pub(super) struct Rows<'a, 'b> {
    piece: &'b mut Piece<'a>,
    /// Takes a piece, and whether it is the task's last.
    deliver: &'b dyn Fn(&Piece<'a>, bool),
    filled: usize,
    row_weight: usize,
}

impl<'a, 'b> Rows<'a, 'b> {
    pub fn new(piece: &'b mut Piece<'a>, deliver: &'b dyn Fn(&Piece<'a>, bool)) -> Self {
        piece.clear();
        Self { piece, deliver, filled: 0, row_weight: 0 }
    }

    /// Lets `find` push rows of `contig`: its first if `opens`, and its last if `closes`.
    #[inline]
    pub fn section(
        &mut self,
        (index, contig): (usize, &Contig<'a>),
        (opens, closes): (bool, bool),
        find: impl FnOnce(&mut Self),
    ) {
        let first = self.piece.regions.len();
        self.piece.sections.push(Section {
            name: contig.name,
            length: contig.full_length,
            range: contig.range.clone(),
            index,
            opens,
            closes: false,
            rows: first..first,
        });
        self.row_weight = ROW + contig.name.len();
        find(self);
        self.end_section().closes = closes;
        self.filled += ROW;
        if self.filled >= PIECE {
            self.hand_over(false);
        }
    }

    /// Tells of the record's last row, which crosses its origin, before any is pushed.
    pub fn foretell(&mut self, crossing: Region) {
        self.piece.crossings.push((self.piece.sections.len() - 1, crossing));
    }

    #[inline(always)]
    pub fn push(&mut self, region: Region) {
        self.piece.regions.push(region);
        self.filled += self.row_weight;
        if self.filled >= PIECE {
            self.break_section();
        }
    }

    #[cold]
    fn break_section(&mut self) {
        let rest = Section { opens: false, rows: 0..0, ..self.end_section().clone() };
        self.hand_over(false);
        self.piece.sections.push(rest);
    }

    #[inline]
    fn end_section(&mut self) -> &mut Section<'a> {
        let section = self.piece.sections.last_mut().expect("rows are pushed inside a section");
        section.rows.end = self.piece.regions.len();
        section
    }

    pub fn hand_over(&mut self, is_last: bool) {
        (self.deliver)(self.piece, is_last);
        self.piece.clear();
        self.filled = 0;
    }
}

impl Extend<Region> for Rows<'_, '_> {
    #[inline(always)]
    fn extend<I: IntoIterator<Item = Region>>(&mut self, regions: I) {
        for region in regions {
            self.push(region);
        }
    }
}
