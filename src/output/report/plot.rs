//! Lays out the profile of one record.

use std::ops::Range;

use askama::Template;

use super::{
    axis::{Scale, Tick, padded, tenths},
    label::{count, grouped, percentage, rounded},
    lane::Lane,
    profile::{Line, Profile},
};
use crate::{output::Run, scan::Layout};

const LEFT: f64 = 48.0;
const TOP: f64 = 8.0;
/// The least height at which a bar is seen.
const MIN_HEIGHT: f64 = 1.5;

/// What all the plots of a page share, so that they can be compared.
pub(super) struct Frame {
    /// Whether two plots stand side by side.
    pub is_narrow: bool,
    thresholds: Vec<f64>,
    percentages: Range<f64>,
    /// The range for values other than GC.
    values: Range<f64>,
    /// The coverage that fills the lane, if that is drawn. If one plot needs it, all use it:
    /// single regions, each a pixel wide, would make a poorer record look richer.
    pub peak_coverage: Option<f64>,
}

impl Frame {
    pub fn new(profiles: &[Profile], thresholds: &[f64]) -> Self {
        let points = profiles.iter().flat_map(Profile::lines).flat_map(|line| line.points);
        let values: Vec<_> =
            points.map(|(_, value)| value).chain(thresholds.iter().copied()).collect();
        let least = values.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let most = values.iter().copied().reduce(f64::max).unwrap_or(100.0);
        let (low, high) = (((least - 1.0) / 5.0).floor() * 5.0, ((most + 1.0) / 5.0).ceil() * 5.0);
        let regions = profiles.iter().flat_map(|profile| &profile.lane);
        let is_crowded = regions.clone().any(|regions| regions.each.is_none());
        let coverage = regions.flat_map(|regions| &regions.coverage).filter(|_| is_crowded);
        Self {
            is_narrow: profiles.len() > 4,
            thresholds: thresholds.into(),
            values: padded(values.into_iter().chain([0.0])),
            percentages: low.max(0.0)..high.min(100.0),
            peak_coverage: coverage.map(|(_, share)| *share).reduce(f64::max),
        }
    }
}

#[derive(Template)]
#[template(config = "src/output/report/askama.toml", path = "plot.html")]
pub(super) struct Plot {
    title: String,
    facts: String,
    width: f64,
    right: f64,
    /// The bottom of the line's area, and of the lane.
    floor: f64,
    bottom: f64,
    x_ticks: Vec<Tick>,
    y_ticks: Vec<Tick>,
    thresholds: Vec<f64>,
    /// The least and the greatest of a running total.
    turns: Vec<Turn>,
    /// SVG paths.
    line: String,
    gaps: String,
    regions: String,
}

struct Turn {
    x: f64,
    y: f64,
    name: &'static str,
    /// Where its name stands.
    label_x: f64,
    label_y: f64,
}

impl Plot {
    pub fn new(profile: &Profile, frame: &Frame, run: &Run) -> Self {
        let (width, floor) = if frame.is_narrow { (540.0, 92.0) } else { (1104.0, 180.0) };
        let right = width - 24.0;
        // Regions have a lane under the line.
        let lane = if frame.peak_coverage.is_some() { floor / 4.0 } else { 18.0 };
        let bottom = floor + if profile.lane.is_some() { lane + 6.0 } else { 0.0 };
        let values = profile.range.start as f64..profile.range.end as f64;
        let x = Scale { values, pixels: LEFT..right };
        let extremes = profile.extremes();
        let values = match (&profile.curve, extremes) {
            // Running totals follow a record's length, so each has a scale of its own.
            (_, Some([(_, least), (_, most)])) => padded([least, most, 0.0].into_iter()),
            (Some(_), _) => frame.values.clone(),
            _ => frame.percentages.clone(),
        };
        let y = Scale { values, pixels: floor..TOP };
        let points_per_label = 18.0 * (y.values.end - y.values.start) / (floor - TOP);
        let y_step = [5, 10, 20].into_iter().find(|&step| step as f64 >= points_per_label);
        let turn = |((at, value), (name, shift)): ((u64, f64), (_, f64))| {
            let (x, y) = (x.at(at as f64), y.at(value));
            let label_x = tenths(x.clamp(LEFT + 30.0, right - 30.0));
            Turn { x, y, name, label_x, label_y: tenths(y + shift) }
        };

        let gaps = profile.cells.iter().map(|cell| {
            let length = cell.range.end - cell.range.start;
            (cell.range.clone(), (length - cell.counted) as f64 / length as f64)
        });
        let regions = match (&profile.lane, frame.peak_coverage) {
            (Some(Lane { coverage, .. }), Some(peak)) => {
                coverage.iter().map(|(range, share)| (range.clone(), share / peak)).collect()
            }
            (Some(Lane { each: Some(each), .. }), None) => {
                each.iter().map(|range| (range.clone(), 1.0)).collect()
            }
            _ => Vec::new(),
        };
        Self {
            title: match profile.is_part {
                true => profile.name.locus(profile.range.clone()),
                false => profile.name.text.clone(),
            },
            facts: facts(profile, run),
            width,
            right,
            floor,
            bottom,
            x_ticks: x.coordinate_ticks(),
            y_ticks: match profile.curve {
                Some(_) => y.number_ticks(20.0),
                None => y.percent_ticks(y_step.unwrap_or(25)),
            },
            thresholds: frame.thresholds.iter().map(|&percent| y.at(percent)).collect(),
            turns: extremes
                .into_iter()
                .flatten()
                .zip([("minimum", -12.0), ("maximum", 20.0)])
                .map(turn)
                .collect(),
            line: profile.lines().iter().filter_map(|line| path(line, &x, &y)).collect(),
            gaps: bars(gaps, &x, TOP, floor - TOP),
            regions: bars(regions, &x, bottom, -lane),
        }
    }
}

fn facts(profile: &Profile, Run { description, terms, .. }: &Run) -> String {
    let statistics = &profile.statistics;
    let share = percentage(statistics.gc_count, statistics.gc_count + statistics.at_count);
    let mut facts = vec![terms.length(statistics.length), format!("{} {share}", terms.measure)];
    if !matches!(description.layout, Layout::Whole) {
        facts.push(count(statistics.regions, description.item));
    }
    facts.push(format!("{} per point", terms.length(profile.resolution)));
    let turns = profile.extremes().into_iter().flatten().zip(["minimum", "maximum"]);
    facts.extend(
        turns.map(|((at, value), name)| {
            format!("{name} {} at {}", rounded(value, 1.0), grouped(at))
        }),
    );
    facts.join(" · ")
}

/// Runs level from each end of the stretch to the nearest point, so that one point shows too.
fn path(line: &Line, x: &Scale, y: &Scale) -> Option<String> {
    let (start, end) = (x.at(line.range.start as f64), x.at(line.range.end as f64));
    let mut path = format!("M{start} {}", y.at(line.points.first()?.1));
    if line.points.len() > 1 {
        path.extend(
            line.points.iter().map(|&(at, value)| format!("L{} {}", x.at(at), y.at(value))),
        );
    }
    Some(format!("{path}H{end}"))
}

/// A bar on each range, from `base` to its share of `reach`. Equal neighbours become one.
fn bars(
    shares: impl IntoIterator<Item = (Range<u64>, f64)>,
    x: &Scale,
    base: f64,
    reach: f64,
) -> String {
    let height = |share: f64| (share * reach.abs()).round().max(MIN_HEIGHT).copysign(reach);
    let shown = shares.into_iter().filter(|(_, share)| *share > 0.0);
    let mut bars: Vec<_> = shown.map(|(range, share)| (range, height(share))).collect();
    bars.dedup_by(|next, kept| {
        let joins = kept.0.end == next.0.start && kept.1 == next.1;
        if joins {
            kept.0.end = next.0.end;
        }
        joins
    });
    // A lone sliver is easy to miss, while a crowd of wide ones would run together.
    let min_width = if bars.len() > 30 { 1.0 } else { 2.0 };
    let bar = |(range, height): (Range<u64>, f64)| {
        let start = x.at(range.start as f64);
        let width = tenths(x.at(range.end as f64) - start).max(min_width);
        format!("M{start} {base}v{height}h{width}V{base}")
    };
    bars.into_iter().map(bar).collect()
}
