//! A *profile* is the data for the plot of one record. The record is cut into a bounded number of
//! equal stretches, called cells, and only the base counts of each cell are kept.

use std::ops::Range;

use super::{
    curve::{Curve, Line},
    region_track::RegionTrack,
    steps::DomainStepPlot,
};
use crate::{
    output::{
        cells::count_bases_in_cells,
        drawing::{
            axis::{round_up_to_1_2_5, split_range},
            label::ShortName,
        },
        statistics::Statistics,
    },
    scan::Description,
    sequence::{BaseCounts, Contig, Region},
};

/// The most points on a line.
const MAX_POINTS: u64 = 350;
/// How many cells make one point of the GC line. Gaps are drawn cell by cell, so they are placed
/// more finely than the points.
const CELLS_PER_POINT: u64 = 5;

pub(super) struct Profile {
    /// The index of its record in the run.
    pub index: usize,
    pub name: ShortName,
    pub input: usize,
    pub range: Range<u64>,
    /// Whether only a part of the record was scanned.
    pub is_part: bool,
    pub statistics: Statistics,
    /// About how many bases each point stands for.
    pub resolution: u64,
    pub cells: Vec<CellCounts>,
    cells_per_point: usize,
    pub region_track: Option<RegionTrack>,
    /// The bars that show domains over the GC line. It is `None` for other rows.
    pub steps: Option<DomainStepPlot>,
    /// A metric to draw in place of GC.
    pub curve: Option<Curve>,
}

pub(super) struct CellCounts {
    pub range: Range<u64>,
    pub gc_count: u64,
    pub counted: u64,
}

impl Profile {
    /// Counts the bases of `contig`. Its rows and statistics are added later.
    pub fn new(index: usize, contig: &Contig, description: &Description) -> Self {
        let range = contig.range.clone();
        let length = contig.len();
        // A short record gets fewer points, because the GC of a point with few bases is mostly
        // noise.
        let resolution = round_up_to_1_2_5(length.div_ceil(MAX_POINTS).max(length.isqrt() / 2));
        let cell_size = resolution.div_ceil(CELLS_PER_POINT);
        let mut ranges = split_range(&range, cell_size);
        let mut cells = Vec::new();
        count_bases_in_cells(contig, &range, cell_size, |BaseCounts { gc, counted, .. }| {
            cells.extend(ranges.next().map(|range| CellCounts { range, gc_count: gc, counted }));
        });
        let step = description.layout.grid.map_or(1, |grid| grid.step);
        let curve =
            description.plotted_column().map(|column| Curve::new(column, resolution.max(step)));
        Self {
            index,
            name: ShortName::new(contig.name),
            input: contig.input,
            is_part: length < contig.full_length,
            statistics: Statistics::default(),
            resolution: curve.as_ref().map_or(resolution, |curve| curve.resolution),
            cells,
            cells_per_point: (resolution / cell_size) as usize,
            region_track: description
                .layout
                .has_region_track
                .then(|| RegionTrack::new(range.clone(), resolution)),
            steps: (!description.classes.is_empty()).then(|| DomainStepPlot::new(length)),
            curve,
            range,
        }
    }

    pub fn len(&self) -> u64 {
        self.range.end - self.range.start
    }

    /// Merges points until there are no more than `count`.
    pub fn limit_points(&mut self, count: u64) {
        let points = self.len().div_ceil(self.resolution);
        let factor = round_up_to_1_2_5(points.div_ceil(count));
        let merged = |cells: &[CellCounts]| {
            let gc_count = cells.iter().map(|cell| cell.gc_count).sum();
            let counted = cells.iter().map(|cell| cell.counted).sum();
            Some(CellCounts { range: range_of_cells(cells)?, gc_count, counted })
        };
        self.cells = self.cells.chunks(factor as usize).filter_map(merged).collect();
        self.resolution *= factor;
        self.curve.iter_mut().for_each(|curve| curve.coarsen(factor));
        self.region_track.iter_mut().for_each(|track| track.coverage.coarsen(factor as usize));
    }

    pub fn background_percent(&self) -> Option<f64> {
        self.statistics.background.map(|background| background.gc_percent())
    }

    pub fn add_row(&mut self, row: &Region) {
        self.region_track.iter_mut().for_each(|track| track.add_region(row));
        self.steps.iter_mut().for_each(|steps| steps.add_domain(row));
        self.curve.iter_mut().for_each(|curve| curve.add_window(row));
    }

    pub fn lines(&self) -> Vec<Line> {
        self.curve.as_ref().map_or_else(|| self.gc_lines(), Curve::lines)
    }

    /// The GC along the record, broken at each cell that has no counted base.
    fn gc_lines(&self) -> Vec<Line> {
        let per_point = self.cells_per_point;
        // A point is left out unless it has at least half as many counted bases as the fullest
        // cell. A few bases alone in a gap could have an extreme GC, and that spike would stretch
        // the vertical scale of every plot.
        let least = self.cells.iter().map(|cell| cell.counted).max().unwrap_or(0).div_ceil(2);
        let point = |cells: &[CellCounts]| {
            let (gc_count, counted) = cells
                .iter()
                .fold((0, 0), |sum, cell| (sum.0 + cell.gc_count, sum.1 + cell.counted));
            let range = range_of_cells(cells)?;
            let centre = (range.start + range.end) as f64 / 2.0;
            (counted >= least).then(|| (centre, 100.0 * gc_count as f64 / counted as f64))
        };
        let line = |cells: &[CellCounts]| {
            // The cells may not divide evenly into points. The remainder is spread over the points,
            // so that the line does not end with a point that averages too few cells.
            let parts = (cells.len() / per_point).max(1);
            let edge = |part: usize| part * cells.len() / parts;
            let points = (0..parts).filter_map(|part| point(&cells[edge(part)..edge(part + 1)]));
            Some(Line { range: range_of_cells(cells)?, points: points.collect() })
        };
        self.cells.split(|cell| cell.counted == 0).filter_map(line).collect()
    }
}

fn range_of_cells(cells: &[CellCounts]) -> Option<Range<u64>> {
    Some(cells.first()?.range.start..cells.last()?.range.end)
}
