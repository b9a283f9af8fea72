//! One record, reduced to what a drawing of it can show.

use std::ops::Range;

use crate::Record;

use super::{axis::round_up, label::Name};
use crate::output::statistics::Statistics;

/// The most points on a line.
const MAX_POINTS: u64 = 350;
/// Gaps are placed on cells, which are this much finer than points.
const CELLS_PER_POINT: u64 = 5;
/// More regions than this would run together, so their coverage is drawn.
const MAX_REGIONS: u64 = 300;

pub(super) struct Profile {
    pub name: Name,
    pub range: Range<u64>,
    pub is_part: bool,
    pub statistics: Statistics,
    /// About how many bases each point stands for.
    pub resolution: u64,
    pub cells: Vec<Cell>,
    pub regions: Option<Regions>,
}

pub(super) struct Cell {
    pub range: Range<u64>,
    pub gc_count: u64,
    pub counted: u64,
}

pub(super) struct Regions {
    /// `None` if there are too many.
    pub each: Option<Vec<Range<u64>>>,
    /// Equal stretches, and the share of each that lies in regions.
    pub coverage: Vec<(Range<u64>, f64)>,
}

/// A stretch between gaps, and the coordinate and percentage of each point on it.
pub(super) struct Line {
    pub range: Range<u64>,
    pub points: Vec<(f64, f64)>,
}

impl Profile {
    pub fn new(record: &Record, statistics: Statistics, has_regions: bool) -> Self {
        let (range, length) = (record.range(), statistics.length);
        // A short record gets fewer points, or each would be mostly noise.
        let resolution = round_up(length.div_ceil(MAX_POINTS).max(length.isqrt() / 2));
        let size = resolution.div_ceil(CELLS_PER_POINT);
        let mut cells: Vec<_> =
            divide(&range, size).map(|range| Cell { range, gc_count: 0, counted: 0 }).collect();
        for window in record.windows(size, size) {
            let cell = &mut cells[((window.start - range.start) / size) as usize];
            (cell.gc_count, cell.counted) = (window.gc_count, window.gc_count + window.at_count);
        }
        let regions = has_regions.then(|| Regions {
            each: (statistics.regions <= MAX_REGIONS)
                .then(|| record.regions().map(|region| region.start..region.end).collect()),
            coverage: coverage(record, resolution),
        });
        let (name, is_part) = (Name::new(record.name()), length < record.length());
        Self { name, range, is_part, statistics, resolution, cells, regions }
    }

    /// The GC along the record, broken at each cell that has no counted base.
    pub fn lines(&self) -> Vec<Line> {
        let per_point = self.resolution.min(CELLS_PER_POINT) as usize;
        // A few bases alone in a gap would make a spike that sets the scale for everything else.
        let least = self.cells.iter().map(|cell| cell.counted).max().unwrap_or(0).div_ceil(2);
        let point = |cells: &[Cell]| {
            let (gc_count, counted) = cells
                .iter()
                .fold((0, 0), |sum, cell| (sum.0 + cell.gc_count, sum.1 + cell.counted));
            let range = span(cells)?;
            let centre = (range.start + range.end) as f64 / 2.0;
            (counted >= least).then(|| (centre, 100.0 * gc_count as f64 / counted as f64))
        };
        let line = |cells: &[Cell]| {
            // Cells left over are shared among the points, so that none stands on too few.
            let parts = (cells.len() / per_point).max(1);
            let edge = |part: usize| part * cells.len() / parts;
            let points = (0..parts).filter_map(|part| point(&cells[edge(part)..edge(part + 1)]));
            Some(Line { range: span(cells)?, points: points.collect() })
        };
        self.cells.split(|cell| cell.counted == 0).filter_map(line).collect()
    }
}

fn span(cells: &[Cell]) -> Option<Range<u64>> {
    Some(cells.first()?.range.start..cells.last()?.range.end)
}

fn divide(range: &Range<u64>, size: u64) -> impl Iterator<Item = Range<u64>> {
    range.clone().step_by(size as usize).map(move |start| start..range.end.min(start + size))
}

fn coverage(record: &Record, size: u64) -> Vec<(Range<u64>, f64)> {
    let range = record.range();
    let mut stretches: Vec<_> = divide(&range, size).map(|stretch| (stretch, 0.0)).collect();
    let index = |coordinate: u64| ((coordinate - range.start) / size) as usize;
    for region in record.regions() {
        for (stretch, share) in &mut stretches[index(region.start)..=index(region.end - 1)] {
            let overlap = stretch.end.min(region.end) - stretch.start.max(region.start);
            *share += overlap as f64 / size as f64;
        }
    }
    stretches
}
