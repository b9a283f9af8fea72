//! Zoom levels: summaries of a bigWig's values, or of how many of a bigBed's rows cover each base.
//!
//! A level cuts each sequence into bins of one size, a power of four, which the format calls the
//! level's *reduction*. A bin with data gets one summary. That runs only from the bin's first
//! covered base to its last, so a browser still shows a wide gap in the data as empty.
//!
//! Each bin lies within one bin of the next coarser level. So the rows are read only once, for the
//! finest level, and each finished summary is added to the next level. This happens after the scan,
//! because which levels are worth having is known only after the last row.

mod counts;

use std::{cmp::Reverse, collections::BinaryHeap, io};

use super::{
    BbiFormat,
    block::{self, Block, Bounds},
    indexed_blocks::IndexedBlocks,
    items::Row,
    write_le,
};
use crate::output::temp_file;
pub(super) use counts::ZoomCounts;

pub(super) struct ZoomLevels {
    /// From the finest to the coarsest.
    pub levels: Vec<Level>,
    pub total: ZoomRecord,
}

/// Statistics of the values on some bases of one sequence. The default covers no bases.
#[derive(Clone, Copy, Default)]
pub(super) struct ZoomRecord {
    sequence: u32,
    start: u32,
    end: u32,
    pub bases: u64,
    pub min: f32,
    pub max: f32,
    pub sum: f64,
    pub squares: f64,
}

impl ZoomRecord {
    fn new(sequence: u32, Row { start, end, value }: Row) -> Self {
        let bases = u64::from(end - start);
        let sum = f64::from(end - start) * f64::from(value);
        let squares = sum * f64::from(value);
        Self { sequence, start, end, bases, min: value, max: value, sum, squares }
    }

    #[inline]
    fn extend(&mut self, next: Self) {
        if self.bases == 0 {
            *self = next;
            return;
        }
        self.min = self.min.min(next.min);
        self.max = self.max.max(next.max);
        self.end = next.end;
        self.bases += next.bases;
        self.sum += next.sum;
        self.squares += next.squares;
    }
}

pub(super) struct Level {
    pub reduction: u32,
    pub count: usize,
    pub blocks: IndexedBlocks,
    /// The summary of the bin that is being filled.
    open: ZoomRecord,
    /// The encoded summaries of the block that is not yet full.
    bytes: Vec<u8>,
    bounds: Option<Bounds>,
}

impl Level {
    fn new(reduction: u32) -> io::Result<Self> {
        let blocks = IndexedBlocks::new()?;
        let open = ZoomRecord::default();
        Ok(Self { reduction, count: 0, blocks, open, bytes: Vec::new(), bounds: None })
    }

    fn push(&mut self, summary: ZoomRecord) -> io::Result<()> {
        let ZoomRecord { sequence, start, end, bases, min, max, sum, squares } = summary;
        write_le!(
            self.bytes,
            sequence,
            start,
            end,
            bases as u32,
            min,
            max,
            sum as f32,
            squares as f32
        );
        let bounds = Bounds { start: (sequence, start), end: (sequence, end) };
        self.bounds = Some(self.bounds.map_or(bounds, |before| before.union(bounds)));
        self.count += 1;
        if self.count.is_multiple_of(block::MAX_ITEMS) { self.close_block() } else { Ok(()) }
    }

    fn close_block(&mut self) -> io::Result<()> {
        let Some(bounds) = self.bounds.take() else { return Ok(()) };
        let block = Block::new(bounds, &self.bytes);
        self.bytes.clear();
        self.blocks.push(&block)
    }
}

impl ZoomLevels {
    /// Adds a row that starts no earlier than the end of the one before.
    #[inline]
    fn add_row(&mut self, sequence: u32, mut row: Row) -> io::Result<()> {
        while row.start < row.end {
            let end = row.end.min((row.start | (self.levels[0].reduction - 1)) + 1);
            self.add(0, ZoomRecord::new(sequence, Row { end, ..row }))?;
            row.start = end;
        }
        Ok(())
    }

    /// Adds a summary that lies within one bin of level `number`.
    #[inline]
    fn add(&mut self, number: usize, summary: ZoomRecord) -> io::Result<()> {
        let Level { reduction, open, .. } = &self.levels[number];
        if open.sequence != summary.sequence || open.start ^ summary.start >= *reduction {
            self.close_bin(number)?;
        }
        self.levels[number].open.extend(summary);
        Ok(())
    }

    #[inline(never)]
    fn close_bin(&mut self, number: usize) -> io::Result<()> {
        let summary = std::mem::take(&mut self.levels[number].open);
        if summary.bases == 0 {
            return Ok(());
        }
        self.levels[number].push(summary)?;
        if number + 1 < self.levels.len() {
            return self.add(number + 1, summary);
        }
        self.total.extend(summary);
        Ok(())
    }
}

/// Turns features that may overlap into rows that do not, whose value is the number of features
/// that cover them.
#[derive(Default)]
struct CoverageSweep {
    sequence: u32,
    position: u32,
    /// The ends of the features that cover `position`.
    ends: BinaryHeap<Reverse<u32>>,
}

impl CoverageSweep {
    fn add(&mut self, zooms: &mut ZoomLevels, sequence: u32, feature: Row) -> io::Result<()> {
        self.advance(zooms, if sequence == self.sequence { feature.start } else { u32::MAX })?;
        self.sequence = sequence;
        self.position = feature.start;
        self.ends.push(Reverse(feature.end));
        Ok(())
    }

    fn advance(&mut self, zooms: &mut ZoomLevels, to: u32) -> io::Result<()> {
        while let Some(&Reverse(end)) = self.ends.peek() {
            let row = Row { start: self.position, end: end.min(to), value: self.ends.len() as f32 };
            zooms.add_row(self.sequence, row)?;
            self.position = row.end;
            if end > to {
                break;
            }
            self.ends.pop();
        }
        Ok(())
    }
}

/// Builds a zoom level for each of the bin sizes in `reductions`. The slice must be in rising
/// order, and not empty.
pub(super) fn summarise(
    kind: BbiFormat,
    data: &IndexedBlocks,
    reductions: &[u32],
) -> io::Result<ZoomLevels> {
    let levels = reductions.iter().map(|&bases| Level::new(bases)).collect::<Result<_, _>>()?;
    let mut zooms = ZoomLevels { levels, total: ZoomRecord::default() };
    let mut rows = Vec::new();
    let mut coverage = CoverageSweep::default();
    data.for_each_block(|bytes| {
        let sequence = block::decode(kind, bytes, &mut rows);
        let sequence = sequence.ok_or_else(|| temp_file::temp_file_error("it was altered"))?;
        match kind {
            BbiFormat::Bed { .. } => {
                rows.iter().try_for_each(|&row| coverage.add(&mut zooms, sequence, row))
            }
            BbiFormat::Wig => rows.iter().try_for_each(|&row| zooms.add_row(sequence, row)),
        }
    })?;
    coverage.advance(&mut zooms, u32::MAX)?;
    for number in 0..zooms.levels.len() {
        zooms.close_bin(number)?;
        zooms.levels[number].close_block()?;
        zooms.levels[number].blocks.finish(&[])?;
    }
    Ok(zooms)
}
