//! The GC of each record against its length, where a contaminant stands apart as a cloud of its own.

use std::collections::BTreeMap;

use askama::Template;

use super::{
    axis::{Scale, Tick, padded, tenths},
    label::{Name, count, percentage},
};
use crate::{scan::Terms, sequence::Region};

const LEFT: f64 = 48.0;
const RIGHT: f64 = 1080.0;
const TOP: f64 = 10.0;
const BOTTOM: f64 = 360.0;
/// Records that share one of these cells share a point: so many to each power of ten, and from 0
/// to 100%. That bounds the size of the page.
const CELLS: (f64, f64) = (24.0, 250.0);
/// Only so many points, those of the longest records, say what they stand for.
const DESCRIBED: usize = 1500;

/// By cell: the first record in it, and how many it holds.
#[derive(Default)]
pub(super) struct Points(BTreeMap<(u32, u32), (Name, Region, u64)>);

/// The logarithm of a record's length, and its percentage.
fn place(record: &Region) -> (f64, f64) {
    (
        ((record.end - record.start) as f64).log10(),
        100.0 * record.gc_count as f64 / record.counted() as f64,
    )
}

impl Points {
    pub fn add(&mut self, name: &str, record: &Region) {
        let (log, percent) = place(record);
        let cell = ((log * CELLS.0) as u32, (percent / 100.0 * CELLS.1) as u32);
        self.0.entry(cell).or_insert_with(|| (Name::new(name), *record, 0)).2 += 1;
    }
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "scatter.html")]
pub(super) struct Scatter {
    caption: String,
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

impl Scatter {
    /// `None` if there are no points.
    pub fn new(Points(points): &Points, terms: Terms) -> Option<Self> {
        let places = || points.values().map(|(_, record, _)| place(record));
        let logs = padded(places().flat_map(|(log, _)| [log - 0.3, log + 0.3]));
        let percentages = padded(places().flat_map(|(_, percent)| [percent - 3.0, percent + 3.0]));
        let x = Scale { values: logs, pixels: LEFT..RIGHT };
        let values = percentages.start.max(0.0)..percentages.end.min(100.0);
        let step = if values.end - values.start > 25.0 { 10 } else { 2 };
        let y = Scale { values, pixels: BOTTOM..TOP };
        let dot = |(rank, (name, record, records)): (usize, &(Name, Region, u64))| Dot {
            x: x.at(place(record).0),
            y: y.at(place(record).1),
            radius: tenths(2.5 + (*records as f64).log10() * 1.5),
            description: (rank < DESCRIBED).then(|| {
                let (length, share) = (
                    terms.length(record.end - record.start),
                    percentage(record.gc_count, record.counted()),
                );
                let more = if *records > 1 {
                    format!("; {} like it", count(records - 1, "other"))
                } else {
                    String::new()
                };
                format!("{}: {length}, {} {share}{more}", name.text, terms.measure)
            }),
        };
        (!points.is_empty()).then(|| Self {
            caption: format!("Length in {}s, on a logarithmic axis", terms.unit),
            dots: points.values().rev().enumerate().map(dot).collect(),
            x_ticks: x.length_ticks(),
            y_ticks: y.percent_ticks(step),
        })
    }
}
