//! Zoom levels: summaries of a bigWig's values, or of the depth to which a bigBed covers each base.
//!
//! A level cuts each sequence into bins of its *reduction*, a power of four. A bin with data gets
//! one summary, from its first covered base to its last, so a gap that is wide enough to see stays
//! empty. Bins nest, so the rows are read once, for the finest level, and each summary is passed on
//! to the next. Which levels are worth having is known only after the last row.

mod census;

use std::{cmp::Reverse, collections::BinaryHeap, io};

use super::{
    Kind,
    block::{self, Block, Bounds},
    items::Row,
    put, scratch,
    section::Section,
};
pub(super) use census::Census;

pub(super) struct Zooms {
    /// From the finest to the coarsest.
    pub levels: Vec<Level>,
    pub total: Summary,
}

/// The values on some bases of one sequence. The default is that of no bases.
#[derive(Clone, Copy, Default)]
pub(super) struct Summary {
    sequence: u32,
    start: u32,
    end: u32,
    pub bases: u64,
    pub min: f32,
    pub max: f32,
    pub sum: f64,
    pub squares: f64,
}

impl Summary {
    fn new(sequence: u32, Row { start, end, value }: Row) -> Self {
        let (bases, sum) = (u64::from(end - start), f64::from(end - start) * f64::from(value));
        let squares = sum * f64::from(value);
        Self { sequence, start, end, bases, min: value, max: value, sum, squares }
    }

    #[inline]
    fn extend(&mut self, next: Self) {
        if self.bases == 0 {
            *self = next;
            return;
        }
        (self.min, self.max) = (self.min.min(next.min), self.max.max(next.max));
        self.end = next.end;
        self.bases += next.bases;
        self.sum += next.sum;
        self.squares += next.squares;
    }
}

pub(super) struct Level {
    pub reduction: u32,
    pub count: usize,
    pub section: Section,
    open: Summary,
    /// The block that is not yet full.
    bytes: Vec<u8>,
    bounds: Option<Bounds>,
}

impl Level {
    fn new(reduction: u32) -> io::Result<Self> {
        let (section, open) = (Section::new()?, Summary::default());
        Ok(Self { reduction, count: 0, section, open, bytes: Vec::new(), bounds: None })
    }

    fn record(&mut self, summary: Summary) -> io::Result<()> {
        let Summary { sequence, start, end, bases, min, max, sum, squares } = summary;
        put!(self.bytes, sequence, start, end, bases as u32, min, max, sum as f32, squares as f32);
        let bounds = Bounds { start: (sequence, start), end: (sequence, end) };
        self.bounds = Some(self.bounds.map_or(bounds, |before| before.join(bounds)));
        self.count += 1;
        if self.count.is_multiple_of(block::ROWS) { self.close_block() } else { Ok(()) }
    }

    fn close_block(&mut self) -> io::Result<()> {
        let Some(bounds) = self.bounds.take() else { return Ok(()) };
        let block = Block::new(bounds, &self.bytes);
        self.bytes.clear();
        self.section.push(&block)
    }
}

impl Zooms {
    /// Adds a row that starts no earlier than the end of the one before.
    #[inline]
    fn add_row(&mut self, sequence: u32, mut row: Row) -> io::Result<()> {
        while row.start < row.end {
            let end = row.end.min((row.start | (self.levels[0].reduction - 1)) + 1);
            self.add(0, Summary::new(sequence, Row { end, ..row }))?;
            row.start = end;
        }
        Ok(())
    }

    /// Adds what lies in one bin of level `number`.
    #[inline]
    fn add(&mut self, number: usize, summary: Summary) -> io::Result<()> {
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
        self.levels[number].record(summary)?;
        if number + 1 < self.levels.len() {
            return self.add(number + 1, summary);
        }
        self.total.extend(summary);
        Ok(())
    }
}

/// Turns features that may overlap into rows that do not, whose value is the depth of cover.
#[derive(Default)]
struct Depth {
    sequence: u32,
    position: u32,
    /// The ends of the features that cover `position`.
    ends: BinaryHeap<Reverse<u32>>,
}

impl Depth {
    fn add(&mut self, zooms: &mut Zooms, sequence: u32, feature: Row) -> io::Result<()> {
        self.advance(zooms, if sequence == self.sequence { feature.start } else { u32::MAX })?;
        (self.sequence, self.position) = (sequence, feature.start);
        self.ends.push(Reverse(feature.end));
        Ok(())
    }

    fn advance(&mut self, zooms: &mut Zooms, to: u32) -> io::Result<()> {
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

/// A level of `data` for each of `reductions`, which rise, and of which there is at least one.
pub(super) fn summarise(kind: Kind, data: &Section, reductions: &[u32]) -> io::Result<Zooms> {
    let levels = reductions.iter().map(|&bases| Level::new(bases)).collect::<Result<_, _>>()?;
    let mut zooms = Zooms { levels, total: Summary::default() };
    let (mut rows, mut depth) = (Vec::new(), Depth::default());
    data.replay(|bytes| {
        let sequence = block::decode(kind, bytes, &mut rows);
        let sequence = sequence.ok_or_else(|| scratch::named("it was altered"))?;
        match kind {
            Kind::Bed { .. } => {
                rows.iter().try_for_each(|&row| depth.add(&mut zooms, sequence, row))
            }
            Kind::Wig => rows.iter().try_for_each(|&row| zooms.add_row(sequence, row)),
        }
    })?;
    depth.advance(&mut zooms, u32::MAX)?;
    for number in 0..zooms.levels.len() {
        zooms.close_bin(number)?;
        zooms.levels[number].close_block()?;
        zooms.levels[number].section.flush()?;
    }
    Ok(zooms)
}
