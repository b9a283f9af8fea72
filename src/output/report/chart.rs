//! Lays out a histogram.

use askama::Template;

use super::{
    axis::{Scale, Tick, padded, tenths},
    histogram::{Bin, Values},
    label::{compact, count, grouped, rounded},
};

const LEFT: f64 = 48.0;
const RIGHT: f64 = 1080.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 190.0;
/// A bin with one item stays visible beside a bin with millions.
const MIN_HEIGHT: f64 = 2.0;
/// How far a count stands from the marker, so that it is not struck through.
const CLEARANCE: f64 = 18.0;
/// A narrower bar has no room for its count.
const LABEL_WIDTH: f64 = 20.0;

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "chart.html")]
pub(super) struct Chart {
    /// What is measured along the bottom.
    caption: String,
    bars: Vec<Bar>,
    ticks: Vec<Tick>,
    markers: Vec<Tick>,
}

struct Bar {
    x: f64,
    width: f64,
    height: f64,
    label: Option<Tick>,
    description: String,
}

impl Chart {
    /// Region lengths on a logarithmic axis. `None` if there are none.
    pub fn of_lengths(bins: &[Bin], chance: Option<u64>, thing: &str, unit: &str) -> Option<Self> {
        let (first, last) = (bins.first()?.values.start, bins.last()?.values.end);
        let (least, most) = (first.min(chance.unwrap_or(first)), last.max(chance.unwrap_or(last)));
        let log = |length: u64| (length as f64).log10();
        let margin = f64::max(0.1, (1.0 - log(most) + log(least)) / 2.0);
        let scale = Scale { values: log(least) - margin..log(most) + margin, pixels: LEFT..RIGHT };
        let at = |length| scale.at(log(length));
        let describe = |bin: &Bin| {
            let (start, end) = (grouped(bin.values.start), grouped(bin.values.end - 1));
            format!("{start} to {end} {unit}s: {}", count(bin.count, thing))
        };
        let markers = Vec::from_iter(chance.map(|length| Tick {
            at: at(length),
            label: format!("chance length {}", grouped(length)),
        }));
        Some(Self {
            caption: format!("Number of {thing}s by length in {unit}s, on a logarithmic axis"),
            bars: bars(bins, &markers, at, describe),
            ticks: scale.length_ticks(),
            markers,
        })
    }

    /// The percentages of some `thing`s. `None` if there are none.
    pub fn of_shares(bins: &[Bin], thresholds: &[f64], thing: &str, measure: &str) -> Option<Self> {
        let (first, last) = (bins.first()?.values.start as f64, bins.last()?.values.end as f64);
        let least = thresholds.iter().copied().fold(first, f64::min) - 6.0;
        let most = thresholds.iter().copied().fold(last, f64::max) + 6.0;
        let scale = Scale { values: least.max(0.0)..most.min(100.0), pixels: LEFT..RIGHT };
        let describe = |bin: &Bin| {
            format!("{}% to {}%: {}", bin.values.start, bin.values.end, count(bin.count, thing))
        };
        let label = if thresholds.len() == 1 { "threshold" } else { "" };
        let markers: Vec<_> =
            thresholds.iter().map(|&at| Tick { at: scale.at(at), label: label.into() }).collect();
        Some(Self {
            caption: format!("Number of {thing}s by {measure}"),
            bars: bars(bins, &markers, |percent| scale.at(percent as f64), describe),
            ticks: scale.percent_ticks(if most - least > 30.0 { 10 } else { 2 }),
            markers,
        })
    }

    /// The value called `name` of some `thing`s. `None` if there are none.
    pub fn of_values(values: &Values, thing: &str, name: &str) -> Option<Self> {
        let (&first, &last) =
            (values.counts.first_key_value()?.0, values.counts.last_key_value()?.0);
        let edge = |bin: u64| (first + bin as i64) as f64 * values.width;
        let bin = |(&bin, &count): (&i64, &u64)| Bin {
            values: (bin - first) as u64..(bin - first + 1) as u64,
            count,
        };
        let bins: Vec<_> = values.counts.iter().map(bin).collect();
        let ends = [0, (last - first + 1) as u64].map(edge);
        let scale = Scale { values: padded(ends.into_iter()), pixels: LEFT..RIGHT };
        let describe = |bin: &Bin| {
            let [start, end] = [bin.values.start, bin.values.end].map(|at| rounded(edge(at), 0.01));
            format!("{start} to {end}: {}", count(bin.count, thing))
        };
        Some(Self {
            caption: format!("Number of {thing}s by {name}"),
            bars: bars(&bins, &[], |bin| scale.at(edge(bin)), describe),
            ticks: scale.number_ticks(70.0),
            markers: Vec::new(),
        })
    }
}

fn bars(
    bins: &[Bin],
    markers: &[Tick],
    at: impl Fn(u64) -> f64,
    describe: impl Fn(&Bin) -> String,
) -> Vec<Bar> {
    let tallest = bins.iter().map(|bin| bin.count).max().unwrap_or(1);
    let bar = |bin: &Bin| {
        let (x, end) = (at(bin.values.start), at(bin.values.end));
        let height = (BOTTOM - TOP) * bin.count as f64 / tallest as f64;
        let mut centre = (x + end) / 2.0;
        if let Some(Tick { at, .. }) =
            markers.iter().find(|marker| x < marker.at && marker.at < end)
        {
            centre = at + (centre - at).abs().max(CLEARANCE).copysign(centre - at);
        }
        Bar {
            x,
            width: tenths(end - x),
            height: tenths(height.max(MIN_HEIGHT)),
            label: (end - x >= LABEL_WIDTH)
                .then(|| Tick { at: tenths(centre), label: compact(bin.count) }),
            description: describe(bin),
        }
    };
    bins.iter().map(bar).collect()
}
