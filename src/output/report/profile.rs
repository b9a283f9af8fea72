//! One record, reduced to what a drawing of it can show.

use std::ops::Range;

use super::{axis::round_up, curve::Curve, label::Name, lane::Lane};
use crate::{
    output::statistics::Statistics,
    scan::{Description, Layout},
    sequence::{Contig, Region},
};

/// The most points on a line.
const MAX_POINTS: u64 = 350;
/// Gaps are placed on cells, which are this much finer than points.
const CELLS_PER_POINT: u64 = 5;

pub(super) struct Profile {
    pub name: Name,
    pub range: Range<u64>,
    pub is_part: bool,
    pub statistics: Statistics,
    /// About how many bases each point stands for.
    pub resolution: u64,
    pub cells: Vec<Cell>,
    pub lane: Option<Lane>,
    /// What is drawn in place of GC.
    pub curve: Option<Curve>,
}

pub(super) struct Cell {
    pub range: Range<u64>,
    pub gc_count: u64,
    pub counted: u64,
}

/// A stretch between gaps, and the coordinate and value of each point on it.
pub(super) struct Line {
    pub range: Range<u64>,
    pub points: Vec<(f64, f64)>,
}

impl Profile {
    /// A record that has no rows or statistics yet.
    pub fn new(contig: &Contig, description: &Description) -> Self {
        let (range, length) = (contig.range.clone(), contig.len());
        // A short record gets fewer points, or each would be mostly noise.
        let resolution = round_up(length.div_ceil(MAX_POINTS).max(length.isqrt() / 2));
        let mut cursor = contig.cursor();
        let cell = |cell: Range<u64>| {
            let counts =
                contig.count(&mut cursor, &(cell.start - range.start..cell.end - range.start));
            Cell { range: cell, gc_count: counts.gc, counted: counts.counted }
        };
        let cells = divide(&range, resolution.div_ceil(CELLS_PER_POINT)).map(cell).collect();
        let step = if let Layout::Tiled { step, .. } = description.layout { step } else { 1 };
        let curve = description.graph.map(|graph| Curve::new(graph, resolution.max(step)));
        Self {
            name: Name::new(contig.name),
            is_part: length < contig.full_length,
            statistics: Statistics::default(),
            resolution: curve.as_ref().map_or(resolution, |curve| curve.resolution),
            cells,
            lane: has_lanes(description).then(|| Lane::new(range.clone(), resolution)),
            curve,
            range,
        }
    }

    pub fn add(&mut self, row: &Region) {
        self.lane.iter_mut().for_each(|lane| lane.add(row));
        self.curve.iter_mut().for_each(|curve| curve.add(row));
    }

    /// The least and the greatest value, each with its coordinate, if a running total is drawn.
    pub fn extremes(&self) -> Option<[(u64, f64); 2]> {
        self.curve.as_ref().filter(|curve| curve.column.is_cumulative)?.extremes
    }

    pub fn lines(&self) -> Vec<Line> {
        self.curve.as_ref().map_or_else(|| self.gc_lines(), Curve::lines)
    }

    /// The GC along the record, broken at each cell that has no counted base.
    fn gc_lines(&self) -> Vec<Line> {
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

pub(super) fn divide(range: &Range<u64>, size: u64) -> impl Iterator<Item = Range<u64>> {
    range.clone().step_by(size as usize).map(move |start| start..range.end.min(start + size))
}

/// Rows that fill their records would make a lane of one bar.
pub(super) fn has_lanes(description: &Description) -> bool {
    matches!(description.layout, Layout::Scattered | Layout::Listed(_))
}
