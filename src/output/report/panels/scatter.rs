//! Plots the GC of each record or file against its length. Contigs from another organism usually
//! form a separate cluster.

use std::collections::BTreeMap;

use askama::Template;

use super::{OpenPanel, Panel, RowSource};
use crate::{
    output::{
        RunInfo, RunTotals,
        drawing::{
            axis::{LEFT, RIGHT, Scale, Tick, gc_percent, range_with_margin, round_to_tenths},
            label::{ShortName, count_with_noun, percentage},
        },
    },
    scan::Vocabulary,
    sequence::Region,
};

const TOP: f64 = 10.0;
const BOTTOM: f64 = 360.0;
/// Rows that fall in one cell of a grid share a point, which bounds the size of the page.
const CELLS_PER_POWER_OF_TEN: f64 = 24.0;
const CELLS_FROM_0_TO_100_PERCENT: f64 = 250.0;
/// Only this many points, those of the longest rows, show a name when the mouse is over them.
const MAX_NAMED_POINTS: usize = 1500;

pub(super) fn open(run: &RunInfo) -> OpenPanel<'_> {
    let layout = &run.description.layout;
    let merges_similar = layout.per_file.is_none() || run.inputs.len() > MAX_NAMED_POINTS;
    layout.is_whole_record.then_some(Box::new(Scatter {
        run,
        points: BTreeMap::new(),
        merges_similar,
    }))
}

struct Scatter<'a> {
    run: &'a RunInfo,
    points: BTreeMap<Cell, Point>,
    /// Whether rows in the same cell share a point. It is false if the rows are files and there are
    /// at most `MAX_NAMED_POINTS`, because genomes of one species are so alike that they would all
    /// merge.
    merges_similar: bool,
}

#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Cell {
    column: u32,
    row: u32,
    /// Keeps the points of one cell apart, if they are not to be merged.
    serial_number: usize,
}

/// The first row in a cell, and how many rows the cell holds.
struct Point {
    name: ShortName,
    region: Region,
    count: u64,
}

fn log_length(region: &Region) -> f64 {
    (region.len() as f64).log10()
}

impl Point {
    fn describe(&self, terms: Vocabulary) -> String {
        let length = terms.length(self.region.len());
        let gc = percentage(self.region.gc_count, self.region.counted_bases());
        let text = format!("{}: {length}, {} {gc}", self.name.text, terms.measure);
        match self.count {
            1 => text,
            _ => format!("{text}; {} like it", count_with_noun(self.count - 1, "other")),
        }
    }
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "scatter.html")]
struct Section<'a> {
    run: &'a RunInfo,
    dots: Vec<Dot>,
    x_ticks: Vec<Tick>,
    y_ticks: Vec<Tick>,
}

struct Dot {
    x: f64,
    y: f64,
    radius: f64,
    description: Option<String>,
}

impl Panel for Scatter<'_> {
    fn add_rows(&mut self, source: RowSource, rows: &[Region]) {
        for region in rows {
            let cell = Cell {
                column: (log_length(region) * CELLS_PER_POWER_OF_TEN) as u32,
                row: (gc_percent(region) / 100.0 * CELLS_FROM_0_TO_100_PERCENT) as u32,
                serial_number: if self.merges_similar { 0 } else { self.points.len() },
            };
            let first = || Point { name: source.short_name(), region: *region, count: 0 };
            self.points.entry(cell).or_insert_with(first).count += 1;
        }
    }

    fn render(self: Box<Self>, _: &RunTotals) -> askama::Result<String> {
        let Self { run, points, .. } = *self;
        if points.is_empty() {
            return Ok(String::new());
        }
        let regions = || points.values().map(|point| &point.region);
        let logs =
            range_with_margin(regions().map(log_length).flat_map(|log| [log - 0.3, log + 0.3]));
        let percentages =
            range_with_margin(regions().map(gc_percent).flat_map(|gc| [gc - 3.0, gc + 3.0]));
        let x = Scale { values: logs, pixels: LEFT..RIGHT };
        let values = percentages.start.max(0.0)..percentages.end.min(100.0);
        let step = if values.end - values.start > 25.0 { 10 } else { 2 };
        let y = Scale { values, pixels: BOTTOM..TOP };
        // If there are few points, they are drawn larger so that they are easy to hover over. Many
        // points of that size would hide each other.
        let least_radius = if points.len() <= 200 { 4.5 } else { 2.5 };
        let dot = |(rank, point): (usize, &Point)| Dot {
            x: x.at(log_length(&point.region)),
            y: y.at(gc_percent(&point.region)),
            radius: round_to_tenths(least_radius + (point.count as f64).log10() * 1.5),
            description: (rank < MAX_NAMED_POINTS).then(|| point.describe(run.terms)),
        };
        let dots = points.values().rev().enumerate().map(dot).collect();
        Section { run, dots, x_ticks: x.length_ticks(), y_ticks: y.percent_ticks(step) }.render()
    }
}
