//! Lays out a histogram.

use askama::Template;

use super::histogram::{Bin, GcHistogram, ValueHistogram, Weight};
use crate::{
    output::drawing::{
        axis::{LEFT, RIGHT, Scale, Tick, range_with_margin, round_to_tenths},
        label::{count_with_noun, format_compact, format_tick, with_commas},
    },
    scan::Vocabulary,
};

const TOP: f64 = 44.0;
const BOTTOM: f64 = 190.0;
/// The least height of a bar in pixels, so that a bin with one item stays visible beside a bin with
/// millions.
const MIN_HEIGHT: f64 = 2.0;
/// The least distance from the label of a bar to a marker line, which would otherwise cross it.
const CLEARANCE: f64 = 18.0;
/// A bar is labelled with its count only if it has this many pixels of width for each character.
const CHARACTER_WIDTH: f64 = 6.6;

/// The height of a bar from its count, both as shares of those of the tallest bar.
type BarHeight = fn(f64) -> f64;
const LINEAR: BarHeight = |share| share;

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "chart.html")]
pub(super) struct Chart {
    /// The title of the horizontal axis.
    caption: String,
    bars: Vec<Bar>,
    ticks: Vec<Tick>,
    /// Vertical lines, for thresholds and the chance length.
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
    /// A histogram of lengths on a logarithmic axis. `None` if it is empty.
    pub fn of_lengths(
        bins: &[Bin],
        chance: Option<u64>,
        row_noun: &str,
        unit: &str,
    ) -> Option<Self> {
        let first = bins.first()?.values.start;
        let last = bins.last()?.values.end;
        let least = first.min(chance.unwrap_or(first));
        let most = last.max(chance.unwrap_or(last));
        let log = |length: u64| (length as f64).log10();
        let margin = f64::max(0.1, (1.0 - log(most) + log(least)) / 2.0);
        let scale = Scale { values: log(least) - margin..log(most) + margin, pixels: LEFT..RIGHT };
        let at = |length| scale.at(log(length));
        let describe = |bin: &Bin| {
            let start = with_commas(bin.values.start);
            let end = with_commas(bin.values.end - 1);
            format!("{start} to {end} {unit}s: {}", count_with_noun(bin.count, row_noun))
        };
        let markers = Vec::from_iter(chance.map(|length| Tick {
            at: at(length),
            label: format!("chance length {}", with_commas(length)),
        }));
        Some(Self {
            caption: format!("Number of {row_noun}s by length in {unit}s, on a logarithmic axis"),
            bars: bars(bins, &markers, at, LINEAR, describe),
            ticks: scale.length_ticks(),
            markers,
        })
    }

    /// A histogram of GC percentages, in which `row_noun` names a row. `None` if it is empty.
    pub fn of_gc(
        histogram: &GcHistogram,
        thresholds: &[f64],
        row_noun: &str,
        terms: Vocabulary,
    ) -> Option<Self> {
        let Vocabulary { unit, measure, .. } = terms;
        let (counted, height, caption): (_, BarHeight, _) = match histogram.weight {
            Weight::Rows => (row_noun, LINEAR, format!("Number of {row_noun}s by {measure}")),
            // A second peak may hold a hundredth of the bases, which a linear scale would hide.
            Weight::Bases => (
                unit,
                f64::sqrt,
                format!(
                    "Number of {unit}s by the {measure} of their {row_noun}, on a square-root scale"
                ),
            ),
        };
        let bins = &histogram.bins();
        let first = bins.first()?.values.start as f64;
        let last = bins.last()?.values.end as f64;
        let least = thresholds.iter().copied().fold(first, f64::min) - 6.0;
        let most = thresholds.iter().copied().fold(last, f64::max) + 6.0;
        let scale = Scale { values: least.max(0.0)..most.min(100.0), pixels: LEFT..RIGHT };
        let describe = |bin: &Bin| {
            format!(
                "{}% to {}%: {}",
                bin.values.start,
                bin.values.end,
                count_with_noun(bin.count, counted)
            )
        };
        let label = if thresholds.len() == 1 { "threshold" } else { "" };
        let markers: Vec<_> =
            thresholds.iter().map(|&at| Tick { at: scale.at(at), label: label.into() }).collect();
        Some(Self {
            caption,
            bars: bars(bins, &markers, |percent| scale.at(percent as f64), height, describe),
            ticks: scale.percent_ticks(if most - least > 30.0 { 10 } else { 2 }),
            markers,
        })
    }

    /// A histogram of the metric called `name`. `None` if it is empty.
    pub fn of_values(values: &ValueHistogram, row_noun: &str, name: &str) -> Option<Self> {
        let &first = values.counts.first_key_value()?.0;
        let &last = values.counts.last_key_value()?.0;
        let edge = |bin: u64| (first + bin as i64) as f64 * values.width;
        let bin = |(&bin, &count): (&i64, &u64)| Bin {
            values: (bin - first) as u64..(bin - first + 1) as u64,
            count,
        };
        let bins: Vec<_> = values.counts.iter().map(bin).collect();
        let ends = [0, (last - first + 1) as u64].map(edge);
        let scale = Scale { values: range_with_margin(ends.into_iter()), pixels: LEFT..RIGHT };
        let describe = |bin: &Bin| {
            let [start, end] =
                [bin.values.start, bin.values.end].map(|at| format_tick(edge(at), 0.01));
            format!("{start} to {end}: {}", count_with_noun(bin.count, row_noun))
        };
        Some(Self {
            caption: format!("Number of {row_noun}s by {name}"),
            bars: bars(&bins, &[], |bin| scale.at(edge(bin)), LINEAR, describe),
            ticks: scale.number_ticks(70.0),
            markers: Vec::new(),
        })
    }
}

fn bars(
    bins: &[Bin],
    markers: &[Tick],
    at: impl Fn(u64) -> f64,
    height: BarHeight,
    describe: impl Fn(&Bin) -> String,
) -> Vec<Bar> {
    let tallest = bins.iter().map(|bin| bin.count).max().unwrap_or(1);
    let bar = |bin: &Bin| {
        let x = at(bin.values.start);
        let end = at(bin.values.end);
        let height = (BOTTOM - TOP) * height(bin.count as f64 / tallest as f64);
        let mut centre = (x + end) / 2.0;
        if let Some(Tick { at, .. }) =
            markers.iter().find(|marker| x < marker.at && marker.at < end)
        {
            centre = at + (centre - at).abs().max(CLEARANCE).copysign(centre - at);
        }
        let label = format_compact(bin.count);
        Bar {
            x,
            width: round_to_tenths(end - x),
            height: round_to_tenths(height.max(MIN_HEIGHT)),
            label: (end - x >= CHARACTER_WIDTH * label.len() as f64)
                .then(|| Tick { at: round_to_tenths(centre), label }),
            description: describe(bin),
        }
    };
    bins.iter().map(bar).collect()
}
